"""Tables of moments, entropies and the like: recomputed from the definition, and judged."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from lifeaudit.audit import tolerances
from lifeaudit.audit.evidence import TELLING, Evidence, chance
from lifeaudit.audit.truncation import is_truncated
from lifeaudit.audit.verdicts import (
    Consequence,
    Finding,
    Judgement,
    Outcome,
    judged,
    shown,
    table_name,
)
from lifeaudit.models import formula, properties
from lifeaudit.papers.paper import Cell, PaperModel, PropertiesTable
from lifeaudit.papers.printed import Interval

_FROM_QUANTILES = ("bowley_skewness", "moors_kurtosis", "median")
_TRUNCATION = "with the last digit cut off, not rounded"


def printed_quantile(model: PaperModel, values: dict[str, float]) -> Callable[[Any], Any]:
    printed = model.printed_quantile
    assert printed is not None
    return lambda u: formula.evaluate(printed.formula, values | {"u": u})


def _compute(model: PaperModel, name: str, settings: dict[str, float]) -> float:
    """NaN where the quantity does not exist."""
    arguments: list[Any] = [model.parameterisation.at(settings)]
    if name == "stress_strength":
        stress = {
            k.removeprefix("stress_"): v for k, v in settings.items() if k.startswith("stress_")
        }
        arguments.append(model.parameterisation.at(settings | stress))
    elif name in ("moment", "renyi_entropy"):
        arguments.append(settings["order"])
    try:
        return float(getattr(properties, name)(*arguments))
    except properties.DoesNotExist:
        return math.nan


def _from_printed_quantile(model: PaperModel, name: str, settings: dict[str, float]) -> float:
    if name not in _FROM_QUANTILES:
        return math.nan
    quantile = printed_quantile(model, settings)
    return float(
        quantile(0.5)
        if name == "median"
        else getattr(properties, name)(SimpleNamespace(ppf=quantile))
    )


@dataclass(frozen=True)
class _Rival:
    """Other values for the table, which a cause would have produced."""

    cause: str
    change: str
    values: list[float]


def _gap(cell: Cell, value: float, truncated: bool = False) -> float:
    return cell.printed.interval(truncated).gap(Interval(value, value))


def _is_supported(cells: list[Cell], right: list[float], rival: _Rival, tried: int) -> bool:
    chances, lost = {}, 0
    for cell, true, other in zip(cells, right, rival.values, strict=True):
        if _gap(cell, true) and not _gap(cell, other):
            chances[cell.printed.text] = chance(
                cell.printed, 0, true
            )  # a repeated value counts once
        lost += (
            not _gap(cell, true) and _gap(cell, other) > cell.printed.step and not math.isnan(other)
        )
    telling = [value for value in chances.values() if value < TELLING]
    return Evidence(len(telling), lost, sum(map(math.log, telling))).is_enough(tried)


def row_label(table: PropertiesTable, index: int) -> str:
    return ", ".join(f"{n} = {v}" for n, v in zip(table.inputs, table.rows[index].at, strict=True))


def audit_computed_table(number: str, table: PropertiesTable, model: PaperModel) -> Outcome:
    cells, requests = [], []
    for i, row in enumerate(table.rows):
        for (heading, column), printed in zip(table.columns.items(), row.values, strict=True):
            cells.append(Cell(number, row_label(table, i), heading, printed))
            requests.append((column.property, table.settings(row, column)))
    right = [_compute(model, *request) for request in requests]

    rivals = []
    if model.printed_quantile:
        change = f"with the quantile as printed in ({model.printed_quantile.equation})"
        rivals.append(
            _Rival("printed-formula", change, [_from_printed_quantile(model, *r) for r in requests])
        )
    if len(table.rows) == len(table.columns) > 1:
        transposed = np.reshape(right, (len(table.rows), -1)).T.ravel().tolist()
        rivals.append(_Rival("permutation", "with rows and columns exchanged", transposed))
    rivals = [rival for rival in rivals if _is_supported(cells, right, rival, len(rivals))]
    if is_truncated((cell.printed, Interval(v, v)) for cell, v in zip(cells, right, strict=True)):
        rivals.append(_Rival("truncation", _TRUNCATION, right))

    def judge(i: int) -> Judgement:
        cell, true = cells[i], right[i]
        if not _gap(cell, true):
            return judged(cell, true, "match", "from the definition")
        for rival in rivals:
            if not _gap(cell, rival.values[i], truncated=True):
                detail, key = (
                    f"{shown(rival.values[i])} {rival.change}",
                    f"table-{number}-{rival.cause}",
                )
                return judged(cell, true, "explained", detail, cause=rival.cause, finding=key)
        if math.isnan(true):
            return judged(
                cell, true, "impossible", "it does not exist", finding=f"table-{number}-missing"
            )
        if _gap(cell, true) <= tolerances.COMPUTED_ENTRY * abs(true):
            return judged(cell, true, "near", "from the definition")
        return judged(
            cell, true, "mismatch", "from the definition", finding=f"table-{number}-differs"
        )

    judgements = [judge(i) for i in range(len(cells))]
    return judgements, [
        _finding(key, judgements, rivals)
        for key in dict.fromkeys(j.finding for j in judgements)
        if key
    ]


def _finding(key: str, judgements: list[Judgement], rivals: list[_Rival]) -> Finding:
    own = [judgement for judgement in judgements if judgement.finding == key]
    worst = max(own, key=lambda j: round(abs(float(j.published) - j.recomputed), 9))
    subject = f"{table_name(worst.table)}: {len(own)} of its {len(judgements)} entries"
    evidence = (
        f"At {worst.row}, under “{worst.column}”, the paper prints {worst.published} and the "
        f"definition gives {shown(worst.recomputed, 4)}."
    )
    if worst.verdict == "explained":
        change = next(rival.change for rival in rivals if rival.cause == worst.cause)
        evidence += " This rests on the extracted text." * (worst.cause == "printed-formula")
        size = len(own) * (worst.cause != "truncation")
        return Finding(
            key, Consequence.EXPLAINED, f"{subject} reproduce only {change}.", evidence, size
        )
    if worst.verdict == "impossible":
        return Finding(
            key,
            Consequence.IMPOSSIBLE,
            f"{subject} are for quantities that do not exist.",
            size=len(own),
        )
    return Finding(
        key,
        Consequence.UNREPRODUCED,
        f"{subject} {'do' if len(own) > 1 else 'does'} not follow from the definition.",
        evidence,
        len(own),
    )
