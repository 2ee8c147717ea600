"""Tables of sub-models: is each restriction the model that it names, and how many are distinct?"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from lifeaudit.audit.verdicts import Consequence, Finding, listed, table_name
from lifeaudit.inference.fit import DEFAULT_SEED, Fit, Fitter
from lifeaudit.inference.sample import Sample
from lifeaudit.models.families import Family, family
from lifeaudit.models.identifiability import typical
from lifeaudit.models.model import Model, parse_model
from lifeaudit.models.nesting import standard_models
from lifeaudit.papers.paper import Paper, Submodel, SubmodelsTable


@dataclass(frozen=True)
class SubmodelCheck:
    """`model` is the plainest expression for the restriction or, in a garbled row, for the name.

    `verdict` is `as named`, `another model`, `garbled`, or `unnamed` where no meaning is given.
    `same_as` is the first row, counted from 1, that is the same family.
    """

    table: str
    row: int
    name: str
    fixed: dict[str, float]
    named: Model | None
    model: Model | None
    verdict: str
    same_as: int | None
    note: str


def _plainest(candidates: Iterable[Model]) -> dict[Family, Model]:
    ordered = sorted(candidates, key=lambda model: (len(model.names), len(model.fixed)))
    return {family(model): model for model in reversed(ordered)}


def check_submodels(paper: Paper, number: str, table: SubmodelsTable) -> list[SubmodelCheck]:
    own = paper.models[table.model].parameterisation

    def meaning(row: Submodel) -> Model | None:
        return parse_model(row.means, paper.definitions) if row.means else None

    def restricted(row: Submodel) -> Model | None:
        model = own.restricted(row.fixed)
        return model if np.isfinite(typical(model).ppf(0.5)) else None

    readings = [meaning(row) if row.garbled else restricted(row) for row in table.rows]
    plainest = _plainest(filter(None, [*standard_models(), *map(meaning, table.rows), *readings]))
    first: dict[Family, int] = {}
    checks = []
    for i, (row, reading) in enumerate(zip(table.rows, readings, strict=True), start=1):
        named, found = meaning(row), reading and family(reading)
        verdict = "as named" if named and family(named) == found else "another model"
        verdict = "garbled" if row.garbled else verdict if named else "unnamed"
        model, same_as = (plainest[found], first.setdefault(found, i)) if found else (None, i)
        checks.append(
            SubmodelCheck(
                number,
                i,
                row.name,
                row.fixed,
                named,
                model,
                verdict,
                same_as if same_as != i else None,
                row.garbled,
            )
        )
    return checks


def submodel_findings(checks: list[SubmodelCheck]) -> list[Finding]:
    table, findings = checks[0].table, []
    if other := [check for check in checks if check.verdict == "another model"]:
        title = (
            f"{table_name(table)}: in {len(other)} of {len(checks)} rows the restriction is not "
            "the model that the row names."
        )
        evidence = "; ".join(
            f"row {c.row}, {c.name}, is {c.model or 'no distribution'}, not {c.named}"
            for c in other
        )
        evidence = (
            f"{evidence[0].upper()}{evidence[1:]}. This rests on the extracted text, and on our "
            "reading of the names."
        )
        findings.append(
            Finding(f"table-{table}-names", Consequence.CAVEAT, title, evidence, 10, True)
        )
    readable = [check for check in checks if check.model]
    if (distinct := sum(check.same_as is None for check in readable)) < len(readable):
        title = (
            f"{table_name(table)}: its {len(checks)} sub-models are {distinct} distinct families."
        )
        evidence = "Powers of a power merge, and so do terms of the hazard with the same shape."
        if garbled := [str(check.row) for check in checks if check.verdict == "garbled"]:
            evidence += (
                f" Rows {listed(garbled)} are garbled in the extracted text, and are taken by "
                "their names"
            )
            evidence += (
                f"; {len(checks) - len(readable)} that is lost is not counted."
                if readable != checks
                else "."
            )
        findings.append(
            Finding(f"table-{table}-distinct", Consequence.CAVEAT, title, evidence, 9, True)
        )
    return findings


@dataclass(frozen=True)
class SubmodelFit:
    paper: str
    dataset: str
    names: tuple[str, ...]
    fit: Fit


def fit_submodels(
    paper: Paper,
    samples: Mapping[str, Sample],
    league: Mapping[str, list[Fit]],
    seed: int = DEFAULT_SEED,
) -> list[SubmodelFit]:
    """Each distinct sub-model, and the full model, on each data set. The league's fits stand."""
    names: dict[Model, list[str]] = {}
    for number, table in paper.tables_of(SubmodelsTable):
        names.setdefault(paper.models[table.model].parameterisation.model, [table.model])
        for check in check_submodels(paper, number, table):
            if check.model:
                names.setdefault(check.model, []).append(check.name)
    fitters = {name: Fitter(s, seed, names, league.get(name, ())) for name, s in samples.items()}
    return [
        SubmodelFit(paper.id, dataset, tuple(names[fit.model]), fit)
        for dataset, fitter in fitters.items()
        for fit in fitter.each(names)[0]
    ]
