"""Each figure that a paper file declares, from the audit's results."""

from collections.abc import Mapping

from lifeaudit.audit.figures import curves, diagnostics, fitted
from lifeaudit.audit.figures.content import FigureContent, Part, Plot
from lifeaudit.audit.fitted_tables import FitsAudit
from lifeaudit.audit.studies import StudiesAudit
from lifeaudit.audit.verdicts import Consequence, Finding
from lifeaudit.papers.coherence import MEASURES
from lifeaudit.papers.datasets import Dataset
from lifeaudit.papers.paper import Panel, Paper


def _missing(dataset: str) -> Part:
    return Part((Plot(f"Needs data/raw/{dataset}.csv", "", "", ()),))


class _Sources:
    def __init__(
        self, paper: Paper, datasets: Mapping[str, Dataset], fits: FitsAudit, studies: StudiesAudit
    ) -> None:
        self.paper, self.datasets, self.studies = paper, datasets, studies
        self.found = {(row.dataset, row.row): row for row in fits.optimality}
        self.stand_ins = {(s.dataset, s.row): s.fit for s in studies.stand_ins}
        self.used = {s.dataset: s.used for s in studies.stand_ins}

    def _fitted(self, dataset: str, row: str) -> fitted.Fitted:
        if found := self.found.get((dataset, row)):
            return fitted.Fitted(row, found.printed, found.best)
        return fitted.Fitted(row, None, self.stand_ins[dataset, row])

    def part(self, panel: Panel, are_ours: bool) -> Part:
        if panel.show == "posterior":
            marginals = {(m.table, m.parameter): m for m in self.studies.marginals}
            marginal = marginals.get((panel.table, panel.parameter))
            return (
                diagnostics.posterior_panel(marginal)
                if marginal
                else _missing(getattr(self.paper.tables[panel.table], "dataset", ""))
            )
        if not panel.dataset:
            own = self.paper.models[panel.model].parameterisation
            return (
                curves.measure_panel(panel, own)
                if panel.show in MEASURES
                else curves.model_panel(panel, own, are_ours)
            )
        data = self.datasets.get(self.used.get(panel.dataset, panel.dataset))
        found = self.found.get((panel.dataset, panel.model))
        if data is None or (panel.show == "profile" and found is None):
            return _missing(panel.dataset)
        if panel.show == "ttt":
            return Part((fitted.ttt_plot(data),))
        if panel.show == "profile" and found:
            return fitted.profile_panel(
                panel, data, self.paper.models[panel.model].parameterisation, found
            )
        if panel.rows:
            return fitted.fits_panel(
                panel.show, data, [self._fitted(panel.dataset, row) for row in panel.rows]
            )
        diagnosis = next(
            d for d in self.studies.diagnoses if (d.dataset, d.row) == (panel.dataset, panel.model)
        )
        return diagnostics.influence_panel(panel.show, diagnosis, data)


def paper_figures(
    paper: Paper, datasets: Mapping[str, Dataset], fits: FitsAudit, studies: StudiesAudit
) -> list[FigureContent]:
    sources, contents = _Sources(paper, datasets, fits, studies), []
    for number, figure in paper.figures.items():
        parts = [sources.part(panel, figure.illustrative) for panel in figure.panels]
        marks = ["Illustrative parameters"] * figure.illustrative
        marks += [
            f"Stand-in data: {used}, not the paper's {dataset}"
            for dataset, used in sources.used.items()
            if any(panel.dataset == dataset for panel in figure.panels)
        ]
        remarks = [part.remark for part in parts]
        remarks += [
            f"{row} is drawn with its estimates read as they reproduce the printed statistics."
            for panel in figure.panels
            for row in panel.rows
            if (found := sources.found.get((panel.dataset, row))) and found.is_reread
        ]
        sentences = [
            f"{figure.caption.rstrip('.')}.",
            *(f"{mark}." for mark in marks),
            *dict.fromkeys(remarks),
        ]
        plots = tuple(plot for part in parts for plot in part.plots)
        checks = tuple(check for part in parts for check in part.checks)
        contents.append(
            FigureContent(number, " ".join(filter(None, sentences)), plots, tuple(marks), checks)
        )
    return contents


def figure_findings(contents: list[FigureContent]) -> list[Finding]:
    findings = []
    for content in contents:
        if failed := [check for check in content.checks if check.verdict == "fails"]:
            title = f"Figure {content.name} does not show a shape that is claimed for it."
            evidence = " ".join(
                f"Claim: {check.claim[0].lower()}{check.claim[1:]}. {check.detail}"
                for check in failed
            )
            findings.append(
                Finding(f"figure-{content.name}", Consequence.CAVEAT, title, evidence, 8, True)
            )
    return findings
