"""All that was found about each paper, in one place, with findings ranked by consequence."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from lifeaudit.audit.copies import explain_copies
from lifeaudit.audit.figures.content import FigureContent
from lifeaudit.audit.figures.papers import figure_findings
from lifeaudit.audit.fitted_tables import FitsAudit
from lifeaudit.audit.refits import Refit
from lifeaudit.audit.studies import StudiesAudit
from lifeaudit.audit.theory import TheoryAudit
from lifeaudit.audit.verdicts import HOLDS, Finding, Judgement
from lifeaudit.papers.paper import Paper


@dataclass(frozen=True)
class PaperAudit:
    """`judgements` and `findings` are those of all the parts, once `assemble` has filled them."""

    paper: Paper
    refits: list[Refit]
    fits: FitsAudit
    theory: TheoryAudit
    studies: StudiesAudit
    figures: list[FigureContent]
    judgements: tuple[Judgement, ...] = ()
    findings: tuple[Finding, ...] = ()

    @property
    def counts(self) -> Counter[str]:
        return Counter(judgement.verdict for judgement in self.judgements)

    @property
    def holding(self) -> int:
        return sum(self.counts[verdict] for verdict in HOLDS)

    @property
    def survival(self) -> str:
        """Whether the paper's claims survive: `yes`, `partly`, `no` or `unchecked`."""
        answers = set()
        for conclusion in self.fits.conclusions:
            own = {conclusion.answer(basis) for basis in ("printed", "nearest", "best")} - {
                "unchecked"
            }
            is_checked = conclusion.answer("best") != "unchecked" or own - {"holds"}
            answers.add(
                "unchecked"
                if not is_checked
                else "yes"
                if own == {"holds"}
                else "no"
                if own == {"fails"}
                else "partly"
            )
        return "unchecked" if not answers else answers.pop() if len(answers) == 1 else "partly"

    def judgements_of(self, finding: Finding) -> list[Judgement]:
        return [judgement for judgement in self.judgements if judgement.finding == finding.key]


def _anchor(paper: str, key: str, taken: set[str]) -> str:
    """A name that is safe in a link, and unique."""
    anchor = re.sub("[^a-z0-9]+", "-", f"{paper}-{key}".lower()).strip("-")
    while anchor in taken:
        anchor += "-2"
    taken.add(anchor)
    return anchor


def assemble(audits: Sequence[PaperAudit]) -> list[PaperAudit]:
    """Look for copies across the papers, and rank each paper's findings."""
    everyone = {
        audit.paper.id: [
            j for part in (audit.fits, audit.theory, audit.studies) for j in part.judgements
        ]
        for audit in audits
    }
    assembled, taken = [], set[str]()
    for audit in audits:
        judgements, findings = explain_copies(audit.paper.id, everyone)
        findings += [f for part in (audit.fits, audit.theory, audit.studies) for f in part.findings]
        findings += figure_findings(audit.figures)
        used = {judgement.finding for judgement in judgements}
        findings = [finding for finding in findings if finding.stands_alone or finding.key in used]
        findings.sort(key=lambda finding: (finding.consequence, -round(finding.size, 1)))
        anchors = {finding.key: _anchor(audit.paper.id, finding.key, taken) for finding in findings}
        order = list(audit.paper.tables)
        judgements.sort(key=lambda judgement: order.index(judgement.table))
        assembled.append(
            replace(
                audit,
                judgements=tuple(
                    replace(j, finding=anchors.get(j.finding, "")) for j in judgements
                ),
                findings=tuple(replace(finding, key=anchors[finding.key]) for finding in findings),
            )
        )
    return assembled
