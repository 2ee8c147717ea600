"""Judging simulation tables: against themselves, and against Monte Carlo error where that works."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from lifeaudit.audit import tolerances
from lifeaudit.audit.replications import Run, StudyTable, true_distribution, true_values
from lifeaudit.audit.verdicts import (
    Consequence,
    Finding,
    Judgement,
    Outcome,
    judged,
    shown,
    table_name,
)
from lifeaudit.inference.simulation import cramer_rao
from lifeaudit.papers.paper import BootstrapRow, Cell, Paper, SimulationRow
from lifeaudit.papers.printed import Interval

# With more fits than this running away, a mean is set by where the optimiser was stopped.
_MOST_ASTRAY = 0.01
QUANTITIES = {
    "simulation": ("mean", "rmse"),
    "bootstrap": ("estimate", "bias", "error", "corrected"),
}


@dataclass(frozen=True)
class StudyLine:
    """One simulated number. The shares are of the fits, and for bootstrap numbers of the refits."""

    table: str
    row: str
    column: str
    sampler: str
    rule: str
    is_reference: bool
    replications: int
    mean: float
    monte_carlo_error: float
    median: float
    converged: float
    ran_away: float
    unsettled: float
    failed: float
    cramer_rao: float


def row_label(paper: Paper, table: StudyTable, index: int) -> str:
    truth = ", ".join(
        f"{name} = {value:g}" for name, value in true_values(paper, table, index).items()
    )
    return f"n = {table.rows[index].n}" + f", {truth}" * (table.kind == "simulation")


def _lines(paper: Paper, table: StudyTable, run: Run) -> Iterator[StudyLine]:
    bounds = cramer_rao(true_distribution(paper, table, run.row), table.rows[run.row].n)
    rule = "loose" if getattr(table, "gradient_tolerance", None) else "converged"
    is_reference = (run.sampler, run.rule) == (getattr(table, "sampled_with", "quantile"), rule)
    for quantity in QUANTITIES[table.kind]:
        tallies = run.outcome.tallies.get(quantity, run.outcome.tallies["estimate"])
        counts = (
            run.outcome.refits if quantity in ("bias", "error", "corrected") else run.outcome.fits
        )
        shares = [count / sum(counts.values()) for count in counts.values()]
        for name in true_values(paper, table, run.row):
            i = run.parameters.index(name)
            tally = tallies[i]
            summary = (
                (tally.rmse, tally.rmse_error, math.nan)
                if quantity == "rmse"
                else (tally.mean, tally.mean_error, tally.median)
            )
            place = run.table, row_label(paper, table, run.row), f"{quantity}({name})"
            yield StudyLine(
                *place,
                run.sampler,
                run.rule,
                is_reference,
                run.outcome.replications,
                *summary,
                shares[0],
                shares[1],
                shares[2],
                shares[3],
                float(bounds[i]),
            )


def _distance(a: Interval, b: Interval) -> float:
    """The least that |a − b| can be."""
    return max(a.low - b.high, b.low - a.high, 0.0)


def _contradiction(row: SimulationRow | BootstrapRow, quantity: str, i: int, truth: float) -> str:
    true = Interval(truth, truth)
    if isinstance(row, SimulationRow):
        bias = _distance(row.mean[i].interval(True), true)
        if quantity == "rmse" and row.rmse[i].interval(True).high < bias:
            bias = abs(row.mean[i].value - truth)
            return (
                f"an RMSE is at least the size of the bias, which the printed mean makes {bias:.4g}"
            )
    elif quantity == "corrected":
        estimate, size = row.estimate[i].interval(True), abs(row.bias[i].value) + row.bias[i].step
        # A column of biases may hold absolute values, or the distance from the truth.
        is_from_truth = any(
            abs(abs(number.value - truth) - abs(row.bias[i].value))
            <= number.step + row.bias[i].step
            for number in (row.estimate[i], row.corrected[i])
        )
        if _distance(estimate, row.corrected[i].interval(True)) > size and not is_from_truth:
            shift = abs(row.estimate[i].value - row.corrected[i].value)
            return (
                f"it is {shift:.4g} from the printed estimate, which is more than the printed "
                f"bias, {row.bias[i]}"
            )
    return ""


def _judge(cell: Cell, line: StudyLine, theirs: int, contradiction: str) -> Judgement:
    key = f"table-{cell.table}"
    if contradiction:
        return judged(cell, line.mean, "impossible", contradiction, finding=f"{key}-impossible")
    if not 1 - line.converged <= _MOST_ASTRAY:
        detail = (
            f"{1 - line.converged:.0%} of our fits run away or do not settle, so this "
            "average needs "
            "the paper's own optimiser, start and stopping point"
        ) + f"; our median is {shown(line.median, 4)}" * (not math.isnan(line.median))
        return judged(
            cell, line.mean, "unverifiable", detail, finding=f"{key}-runaway", is_simulated=True
        )
    error = line.monte_carlo_error * math.sqrt(1 + line.replications / theirs)
    gap = cell.printed.interval().gap(Interval(line.mean, line.mean))
    detail = (
        f"{gap / error if error else math.inf:.2g} Monte Carlo errors of {shown(error, 2)} apart"
    )
    if gap > tolerances.MONTE_CARLO_ERRORS * error:
        return judged(
            cell, line.mean, "mismatch", detail, finding=f"{key}-differs", is_simulated=True
        )
    return judged(cell, line.mean, "near" if gap else "match", detail, is_simulated=True)


def _findings(
    number: str, table: StudyTable, judgements: list[Judgement], lines: list[StudyLine]
) -> list[Finding]:
    name, key = table_name(number), f"table-{number}"
    wrong = [judgement for judgement in judgements if judgement.verdict == "impossible"]
    what = (
        "RMSEs are smaller than the bias beside them"
        if table.kind == "simulation"
        else "corrected estimates are further from the estimate than the bias allows"
    )
    count = len(judgements) // len(QUANTITIES[table.kind])
    example = "".join(f"At {j.row}, {j.column} is {j.published}: {j.detail}." for j in wrong[:1])
    astray = [1 - line.converged for line in lines if line.is_reference]
    largest = max(
        lines, key=lambda line: -line.cramer_rao if line.row == lines[-1].row else -math.inf
    )
    runaway = (
        f"Between {min(astray):.0%} and {max(astray):.0%} of our fits run away or do not "
        "settle. At "
        f"{largest.row}, the smallest Cramér-Rao bound on a standard deviation is "
        f"{shown(largest.cramer_rao, 3)}."
    )
    findings = [
        Finding(
            f"{key}-impossible",
            Consequence.IMPOSSIBLE,
            f"{name}: {len(wrong)} of {count} {what}.",
            example,
            len(wrong),
        ),
        Finding(
            f"{key}-runaway",
            Consequence.CAVEAT,
            f"{name}: many estimates run away, so that their averages cannot be checked.",
            runaway,
            400,
            is_simulated=True,
        ),
        Finding(
            f"{key}-differs",
            Consequence.UNREPRODUCED,
            f"{name}: simulated values differ by more than Monte Carlo error.",
            is_simulated=True,
        ),
    ]
    pairs = [
        (abs(abs(e.value - c.value) - abs(b.value)), e.step + b.step + c.step)
        for row in table.rows
        if isinstance(row, BootstrapRow)
        for e, b, c in zip(row.estimate, row.bias, row.corrected, strict=True)
    ]
    if unequal := sum(gap > slack for gap, slack in pairs):
        title = (
            f"{name}: in {unequal} of {count} cases the corrected estimate is not the estimate "
            "less its bias."
        )
        evidence = (
            "Averaging keeps that identity, unless the column holds the mean of absolute biases."
        )
        findings.append(Finding(f"{key}-identity", Consequence.CAVEAT, title, evidence, 450, True))
    return findings


def audit_simulation(
    paper: Paper, number: str, table: StudyTable, runs: list[Run]
) -> tuple[Outcome, list[StudyLine]]:
    lines = [line for run in runs if run.table == number for line in _lines(paper, table, run)]
    reference = {(line.row, line.column): line for line in lines if line.is_reference}
    judgements = []
    for index in range(len(table.rows)):
        row, label = table.rows[index], row_label(paper, table, index)
        for quantity in QUANTITIES[table.kind]:
            for i, (name, truth) in enumerate(true_values(paper, table, index).items()):
                cell = Cell(number, label, f"{quantity}({name})", getattr(row, quantity)[i])
                contradiction = _contradiction(row, quantity, i, truth)
                judgements.append(
                    _judge(cell, reference[label, cell.column], table.replications, contradiction)
                )
    return (judgements, _findings(number, table, judgements, lines)), lines
