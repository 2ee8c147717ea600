"""Numbers that nothing else reproduces, but that stand in another row, table or paper."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from lifeaudit.audit.evidence import Evidence
from lifeaudit.audit.reading import LIKELIHOOD_KINDS
from lifeaudit.audit.verdicts import Consequence, Finding, Judgement, Outcome, listed, table_name
from lifeaudit.papers.printed import Printed

Row = tuple[str, str, str]
_STATISTICS = (*LIKELIHOOD_KINDS, "ks", "ks_p", "ad", "cvm")


def _slots(row: Sequence[Judgement]) -> dict[tuple[str, int], Judgement]:
    """A row's numbers by kind and position, since two papers name their parameters differently."""
    slots: dict[tuple[str, int], Judgement] = {}
    for judgement in row:
        kind = judgement.column.partition("(")[0]
        kind = kind if kind in _STATISTICS or "(" in judgement.column else "estimate"
        slots[kind, sum(known == kind for known, _ in slots)] = judgement
    return slots


def _shared(
    row: Sequence[Judgement], other: Sequence[Judgement]
) -> tuple[list[Judgement], Evidence]:
    theirs, found, chances = _slots(other), [], {}
    for slot, judgement in _slots(row).items():
        if judgement.verdict in ("mismatch", "impossible") and slot in theirs:
            here, there = Printed(judgement.published), Printed(theirs[slot].published)
            window = max(here.step, there.step)
            if (
                abs(here.value - there.value) <= window / 2
                and theirs[slot].verdict != "unverifiable"
            ):
                found.append(judgement)
                # Rows of one table are alike, so the first two digits are no evidence.
                chance = min(1.0, 100 * window / (abs(here.value) or window))
                chances["nll" if slot[0] in LIKELIHOOD_KINDS else slot] = chance
    telling = [chance for chance in chances.values() if chance < 1]
    return found, Evidence(len(telling), 0, sum(map(math.log, telling)))


def explain_copies(paper: str, judgements: Mapping[str, Sequence[Judgement]]) -> Outcome:
    """One paper's judgements, with those that are copies explained, given every paper's."""
    rows: dict[Row, list[Judgement]] = defaultdict(list)
    for name, listing in judgements.items():
        for judgement in listing:
            rows[name, judgement.table, judgement.row].append(judgement)
    changed, findings = {}, []
    for here in (key for key in rows if key[0] == paper):
        candidates = [(there, *_shared(rows[here], rows[there])) for there in rows if there != here]
        candidates = [c for c in candidates if c[1]]
        there, found, evidence = min(
            candidates, key=lambda c: c[2].log_chance, default=(here, [], None)
        )
        if evidence and evidence.is_enough(tried=1):
            where = f"{there[2]} in {table_name(there[1])}" + f" of {there[0]}" * (
                there[0] != paper
            )
            key = f"table-{here[1]}-{here[2]}-copied"
            title = f"{here[2]} in {table_name(here[1])}: printed numbers are those of {where}."
            columns = listed([f"{j.column} = {j.published}" for j in found])
            text = (
                f"{columns} do not hold here, and agree with that row to every digit that both "
                "print."
            )
            findings.append(Finding(key, Consequence.EXPLAINED, title, text, 10 + len(found)))
            for old in found:
                detail = f"the same as for {where}"
                changed[id(old)] = replace(
                    old, verdict="explained", cause="copied", detail=detail, finding=key
                )
    return [changed.get(id(judgement), judgement) for judgement in judgements[paper]], findings
