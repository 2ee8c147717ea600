"""The audit of what needs no data: computed tables, sub-model tables and printed formulas."""

from dataclasses import dataclass, field
from pathlib import Path

from lifeaudit.audit.computed_tables import audit_computed_table
from lifeaudit.audit.formulas import FormulaCheck, check_formulas
from lifeaudit.audit.submodel_tables import SubmodelCheck, check_submodels, submodel_findings
from lifeaudit.audit.verdicts import Consequence, Finding, Judgement, listed
from lifeaudit.papers.paper import Paper, PropertiesTable, SubmodelsTable


@dataclass
class TheoryAudit:
    judgements: list[Judgement] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    submodels: list[SubmodelCheck] = field(default_factory=list)
    formulas: list[FormulaCheck] = field(default_factory=list)


def _formula_findings(checks: list[FormulaCheck]) -> list[Finding]:
    counts = {
        "hold only in a special case": sum(check.verdict == "holds only if" for check in checks),
        "differ from the definition": sum(check.verdict == "differs" for check in checks),
        "diverge": sum(check.verdict == "diverges" for check in checks),
    }
    if not any(counts.values()):
        return []
    failing = listed([f"{count} {words}" for words, count in counts.items() if count])
    title = (
        f"Of {len(checks)} printed formulas, {sum(c.verdict == 'holds' for c in checks)} hold, "
        f"while {failing}."
    )
    evidence = (
        "These rest on the text extracted from the PDF, in which a single symbol may be the "
        "extraction's fault, and many inherit one coefficient."
    )
    return [Finding("formulas", Consequence.CAVEAT, title, evidence, 500, True)]


def audit_theory(paper: Paper, transcriptions: Path | None = None) -> TheoryAudit:
    """`transcriptions` is the folder of printed formulas, which are Python and are run."""
    audit = TheoryAudit()
    for number, table in paper.tables_of(PropertiesTable):
        judgements, findings = audit_computed_table(number, table, paper.models[table.model])
        audit.judgements += judgements
        audit.findings += findings
    for number, listing in paper.tables_of(SubmodelsTable):
        checks = check_submodels(paper, number, listing)
        audit.submodels += checks
        audit.findings += submodel_findings(checks)
    audit.formulas = check_formulas(transcriptions, paper.id) if transcriptions else []
    audit.findings += _formula_findings(audit.formulas)
    return audit
