"""The printed numbers of fits that contradict the paper's others, whatever the data."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from lifeaudit.audit import consistency, tolerances
from lifeaudit.audit.causes import Case
from lifeaudit.audit.reading import LIKELIHOOD_KINDS
from lifeaudit.audit.recomputation import Agreement, Recomputation
from lifeaudit.audit.verdicts import shown
from lifeaudit.models.nesting import embedding
from lifeaudit.papers.paper import Quantity

_SOURCES = {
    "ks_p": "the printed KS statistic",
    "lower": "the printed estimate and error",
    "upper": "the printed estimate and error",
    "se": "the printed variance",
    "rc": "the printed estimates",
    "trc": "the printed estimates",
    "mrc": "the printed estimates",
    "ld": "the printed estimates",
}


@dataclass(frozen=True)
class Contradiction:
    """`topic` completes "The printed number …", and is shared by those that make one finding."""

    topic: str
    detail: str


def source_of(row: Recomputation, quantity: Quantity) -> str:
    if quantity[0] in LIKELIHOOD_KINDS:
        known = consistency.printed_nll(row.reading)
        return f"the printed {known[0] if known else 'likelihood'}"
    return _SOURCES[quantity[0]]


def _miscount(row: Recomputation, kind: str) -> str:
    size = len(row.fit.names)
    for k in filter(None, (size - 1, size + 1)):
        if (
            kind in consistency.consensus(implied := consistency.implied_nlls(row.reading, k))[1:]
            and next(iter(implied)) in LIKELIHOOD_KINDS[:3]
        ):
            return f"; it would follow with {k} parameters, where the model has {size}"
    return ""


def p_values_are_usual(cases: Sequence[Case]) -> bool:
    """A bootstrap p-value is right too, so one is only at fault among others of the usual kind."""
    rows = [case.stated for case in cases if ("ks_p",) in case.stated.fit.cells]
    usual = sum(row.consistency(("ks_p",)).agreement >= Agreement.NEAR for row in rows)
    has_statistics = all(("ks",) in row.fit.cells for row in rows)
    is_settled = any("ks_p" in row.reading.conventions for row in rows)
    return is_settled or not has_statistics or usual >= max(len(rows) / 2, 1)


def _worse_than_submodel(case: Case, cases: Sequence[Case]) -> dict[Quantity, Contradiction]:
    own = consistency.printed_nll(case.stated.reading)
    for other in cases if own else ():
        theirs = consistency.printed_nll(other.stated.reading)
        models = (c.stated.fit.model.parameterisation.model for c in (case, other))
        if not (own and theirs and own[1].low - theirs[1].high > tolerances.LOG_LIKELIHOOD):
            continue
        # If the data show that the sub-model's value is the wrong one, this row is not at fault.
        is_refuted = other.stated.standing((theirs[0],)).agreement == Agreement.DIFFERS
        if embedding(*models) and not is_refuted:
            printed = other.stated.fit.cells[(theirs[0],)].printed
            name = other.stated.fit.row
            detail = f"its sub-model {name} has {theirs[0]} {printed}, so this is not the maximum"
            return {(own[0],): Contradiction(f"is worse than that of the sub-model {name}", detail)}
    return {}


def contradictions(case: Case, cases: Sequence[Case]) -> dict[Quantity, Contradiction]:
    # Some journals truncate, and that must not turn into a contradiction.
    row = case.stated.reread(replace(case.stated.reading, truncated=True))
    found = {}
    for place in row.fit.cells:
        standing = row.consistency(place)
        is_checkable = place != ("ld",) and (place != ("ks_p",) or p_values_are_usual(cases))
        if standing.agreement == Agreement.DIFFERS and standing.value and is_checkable:
            source = source_of(row, place)
            detail = f"from {source} it is {shown(standing.value.value)}"
            detail += _miscount(row, place[0]) if place[0] in LIKELIHOOD_KINDS else ""
            found[place] = Contradiction(f"does not follow from {source}", detail)
    for i in range(len(row.fit.names)):
        if culprit := consistency.odd_one_out(row.reading, i, list(found)):
            del found["lower", i], found["upper", i]
            detail = "the printed interval fits the rest of the row, but not this number"
            found[culprit] = Contradiction("does not fit the printed interval", detail)
    for place, fault in consistency.out_of_range(row.reading).items():
        found[place] = Contradiction("is outside the range that any data allow", fault)
    return _worse_than_submodel(case, cases) | found
