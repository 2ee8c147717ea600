"""The audit of everything that a paper printed about its fits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from lifeaudit.audit import conclusions, consistency, optimality
from lifeaudit.audit.causes import Case, investigate
from lifeaudit.audit.conclusions import Conclusion, FitTest, NestedTest
from lifeaudit.audit.fits import judge_cases
from lifeaudit.audit.optimality import Optimality
from lifeaudit.audit.reading import Reading
from lifeaudit.audit.recomputation import Recomputation
from lifeaudit.audit.refits import Refit, sample_for
from lifeaudit.audit.verdicts import Consequence, Finding, Judgement
from lifeaudit.inference.fit import DEFAULT_SEED
from lifeaudit.inference.sample import Sample
from lifeaudit.papers.paper import FitsTable, Paper


@dataclass
class FitsAudit:
    judgements: list[Judgement] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    optimality: list[Optimality] = field(default_factory=list)
    conclusions: list[Conclusion] = field(default_factory=list)
    nested_tests: list[NestedTest] = field(default_factory=list)
    fit_tests: list[FitTest] = field(default_factory=list)


def _size(paper: Paper, dataset: str, sample: Sample | None) -> tuple[int | None, str]:
    """The size of a data set, and a note if the paper's numbers suggest something about it."""
    stated = next(
        (t.n for _, t in paper.tables_of(FitsTable) if t.dataset == dataset and t.n), None
    )
    if sample is not None:
        differs = stated not in (None, len(sample))
        return len(
            sample
        ), f"The paper states n = {stated}, and the file has {len(sample)}." * differs
    inferred = stated or consistency.infer_n(
        f for f in paper.fits if f.dataset == dataset and not f.without
    )
    return (
        inferred,
        f"Its criteria imply about {inferred} values." if inferred and not stated else "",
    )


def examine(
    paper: Paper, dataset: str, sample: Sample | None, refits: Sequence[Refit]
) -> list[list[Case]]:
    """The rows of one data set, grouped by the observations left out, with their causes found."""
    n, _ = _size(paper, dataset, sample)
    maxima = {refit.row: refit.best.maxima for refit in refits if refit.dataset == dataset}
    fits = [fit for fit in paper.fits if fit.dataset == dataset]
    groups = []
    full: dict[str, Reading] = {}
    for without in sorted({fit.without for fit in fits}):
        group = [fit for fit in fits if fit.without == without]
        part = sample and sample_for(group[0], sample)
        rows = [
            Recomputation(
                Reading(
                    fit, fit.model.parameterisation, part, n and n - len(without), paper.conventions
                ),
                maxima.get(fit.label, ()),
                full.get(fit.row) if without else None,
            )
            for fit in group
        ]
        groups.append(investigate(rows, paper.conventions))
        full = full if without else {row.fit.row: row.reading for row in rows}
    return groups


def _data_findings(paper: Paper, dataset: str, sample: Sample | None) -> list[Finding]:
    note = _size(paper, dataset, sample)[1]
    if sample is None:
        title = (
            f"The {dataset} data are not available, so these fits are checked only against "
            "themselves."
        )
        note = f"Supply data/raw/{dataset}.csv to have them refitted. {note}".strip()
    elif note:
        title = f"The {dataset} data are not of the size that the paper states."
    else:
        return []
    return [Finding(f"{dataset}-data", Consequence.CAVEAT, title, note, 1000, True)]


def audit_fits(
    paper: Paper,
    samples: Mapping[str, Sample],
    refits: Sequence[Refit],
    resamples: int = 199,
    seed: int = DEFAULT_SEED,
) -> FitsAudit:
    """Ask the five questions of each fitted row. A data set missing from `samples` is allowed."""
    audit = FitsAudit()
    by_row = {(refit.dataset, refit.row): refit for refit in refits}
    for dataset in paper.datasets:
        sample = samples.get(dataset)
        audit.findings += _data_findings(paper, dataset, sample)
        for cases in examine(paper, dataset, sample, refits):
            judgements, findings = judge_cases(cases, paper.conventions)
            audit.judgements += judgements
            audit.findings += findings
            found = {}
            for case in cases:
                fit = case.stated.fit
                audit.findings += optimality.matrix_findings(case)
                if sample is not None:
                    found[fit.row] = row = optimality.assess(case, by_row[dataset, fit.label])
                    audit.findings += optimality.optimality_findings(case, row)
                    audit.fit_tests += conclusions.fit_tests(case, row, resamples, seed)
            audit.optimality += found.values()
            audit.findings += optimality.nesting_findings(list(found.values()))
            audit.nested_tests += conclusions.nested_tests(list(found.values()))
            for claim in paper.claims if not cases[0].stated.fit.without else ():
                if claim.dataset == dataset:
                    audit.conclusions.append(conclusions.judge_claim(claim, cases, found))
                    audit.findings += conclusions.conclusion_findings(audit.conclusions[-1])
    return audit
