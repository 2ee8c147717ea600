"""The verdict on each printed number of a fit, and the findings that group them."""

import math
from collections.abc import Sequence
from dataclasses import replace

from lifeaudit.audit.causes import Case, Explanation
from lifeaudit.audit.contradictions import (
    Contradiction,
    contradictions,
    p_values_are_usual,
    source_of,
)
from lifeaudit.audit.reading import DESCRIPTIONS, GOVERNS
from lifeaudit.audit.recomputation import Agreement, Recomputation, Standing
from lifeaudit.audit.verdicts import (
    Consequence,
    Finding,
    Judgement,
    Outcome,
    Verdict,
    judged,
    listed,
    shown,
)
from lifeaudit.papers.paper import PrintedFit, Quantity

_VERDICTS: dict[Agreement, Verdict] = {Agreement.MATCH: "match", Agreement.NEAR: "near"}
_NOUNS = {"se": "standard errors", "cov": "covariances", "lower": "intervals", "upper": "intervals"}


def key_of(fit: PrintedFit, topic: str) -> str:
    return f"{fit.dataset}-{fit.label}-{topic}"


def name_of(fit: PrintedFit) -> str:
    return f"{fit.label} on {fit.dataset}"


def _basis(row: Recomputation, place: Quantity, standing: Standing) -> str:
    """Where a recomputed value comes from."""
    value, printed = standing.value, row.fit.cells[place].printed
    if standing.basis == "derived":
        return f"from {source_of(row, row.quantities[place])}"
    if standing.basis == "ridge" or value is None:
        if row.printed is None:
            return "the printed estimates lie outside the model"
        return "the likelihood has no maximum uphill from the printed estimates"
    if standing.basis == "printed" and math.isnan(value.value):
        return (
            "undefined at the printed estimates, where the information gives no positive variance"
        )
    if standing.basis == "printed":
        is_wide = bool(value.range.width > 4 * printed.step)
        span = f", whose rounding allows {shown(value.range.low)} to {shown(value.range.high)}"
        return "at the printed estimates" + span * is_wide
    if row.quantities[place][0] != "estimate":
        is_apart = row.following(place).agreement < Agreement.NEAR
        return "at the maximum" + ", though not at the printed estimates" * is_apart
    if standing.agreement == Agreement.MATCH or not value.scale > 0:
        return "at the maximum" + ", which has no Wald error here" * (not value.scale > 0)
    return f"{abs(printed.value - value.value) / value.scale:.2g} standard errors from the maximum"


def _notes(row: Recomputation, place: Quantity, stated: dict[str, str]) -> list[str]:
    return [
        f"the paper states no convention; {DESCRIPTIONS[family, name]} fits its table"
        for family, name in row.reading.conventions.items()
        if place[0] in GOVERNS[family] and family not in stated
    ]


def _explained(case: Case, place: Quantity) -> tuple[Explanation, Standing] | None:
    """The first cause that makes a number match or, failing that, brings it near."""
    before = case.stated.standing(place).agreement
    for grade in (Agreement.MATCH, Agreement.NEAR):
        for explanation, row in case.steps if before < grade else ():
            if (standing := row.standing(place)).agreement >= grade:
                return _main_cause(case, place, explanation), standing
    return None


def _main_cause(case: Case, place: Quantity, explanation: Explanation) -> Explanation:
    """Where truncation only supplies the last digit, the cause before it is the one to name."""
    if explanation.cause != "truncation" or len(case.steps) < 2:
        return explanation
    alone = case.stated.reread(replace(case.stated.reading, truncated=True)).standing(place)
    return explanation if alone.agreement == Agreement.MATCH else case.steps[-2][0]


def _right_value(case: Case, place: Quantity) -> float:
    """From the printed estimates, unless the number belongs with the maximum."""
    standing, explained = case.stated.standing(place), _explained(case, place)
    value = standing.value
    # At estimates in the wrong order, scale or row, a statistic is no reference for anything.
    is_misplaced = _is_reread(case) or (explained and explained[1].basis == "maximum")
    if is_misplaced and standing.basis == "printed" and standing.agreement < Agreement.NEAR:
        value = case.stated.at_maximum.get(place)
    return value.value if value else math.nan


def _is_reread(case: Case) -> bool:
    return case.current.printed != case.stated.printed


def _differing(case: Case, place: Quantity) -> tuple[str, Finding]:
    """The detail and the finding for a number that nothing reproduces."""
    row, fit = case.current, case.stated.fit
    standing = row.standing(place)
    detail = _basis(row, place, standing)
    if case.steps and standing.value and not math.isnan(standing.value.value):
        changes = listed([explanation.change for explanation, _ in case.steps])
        detail = f"{changes}: {shown(standing.value.value)}, {detail}"
    if standing.basis != "derived" and row.consistency(place).agreement >= Agreement.NEAR:
        detail += f"; it follows from {source_of(row, row.quantities[place])}"
    if place[0] == "estimate":
        return detail, Finding(key_of(fit, "optimality"), Consequence.NOT_A_MAXIMUM, "")
    noun = _NOUNS.get(place[0], "statistics")
    title = f"{name_of(fit)}: printed {noun} do not follow from the printed estimates."
    evidence = "No other order, parameterisation, convention or copy of the data reproduces them."
    return detail, Finding(key_of(fit, noun), Consequence.UNREPRODUCED, title, evidence)


def _judge(
    case: Case,
    place: Quantity,
    against: Contradiction | None,
    stated: dict[str, str],
    keys: dict[Explanation, str],
    is_usual: bool,
) -> tuple[Judgement, Finding | None]:
    row, fit = case.stated, case.stated.fit
    cell, standing, value = fit.cells[place], row.standing(place), _right_value(case, place)
    is_confirmed = standing.basis != "derived" or against is None
    if explained := _explained(case, place):
        explanation, under = explained
        detail = f"{shown(under.value.value) if under.value else 'level'} {explanation.change}"
        detail += f"; as printed, {against.detail}" if against and under.basis != "derived" else ""
        return judged(
            cell, value, "explained", detail, cause=explanation.cause, finding=keys[explanation]
        ), None
    if standing.agreement in _VERDICTS and is_confirmed:
        detail = "; ".join([_basis(row, place, standing), *_notes(row, place, stated)])
        return judged(cell, value, _VERDICTS[standing.agreement], detail), None
    if against:
        title = f"{name_of(fit)}: the printed {cell.column}, {cell.printed}, {against.topic}."
        finding = Finding(
            key_of(fit, against.topic),
            Consequence.IMPOSSIBLE,
            title,
            f"{against.detail[0].upper()}{against.detail[1:]}.",
        )
        return judged(cell, value, "impossible", against.detail, finding=finding.key), finding
    if standing.basis == "derived" and place[0] not in ("ks_p", "ld"):
        detail = (
            f"{_basis(row, place, standing)}, if last digits are cut off or another number is at "
            "fault"
        )
        return judged(cell, value, "near", detail), None
    if row.reading.sample is None:
        detail = f"needs the data: supply data/raw/{fit.dataset}.csv"
        return judged(cell, math.nan, "unverifiable", detail), None
    if place == ("ks_p",) and not is_usual:
        detail = "needs the paper's method: its p-values are not those of a fixed distribution"
        return judged(cell, value, "unverifiable", detail), None
    if standing.agreement == Agreement.UNKNOWN:
        missing = (
            "a definition for censored data" if row.reading.sample.is_censored else "estimates"
        )
        return judged(cell, math.nan, "unverifiable", f"needs {missing} to compute it from"), None
    detail, finding = _differing(case, place)
    return judged(
        cell, value, "mismatch", detail, finding=finding.key
    ), finding if finding.title else None


def _cause_finding(
    key: str, explanation: Explanation, cases: Sequence[Case], judgements: list[Judgement]
) -> Finding:
    rows = {judgement.row for judgement in judgements if judgement.finding == key}
    fits = [case.stated.fit for case in cases if any(e is explanation for e, _ in case.steps)]
    fits = [fit for fit in fits if fit.row in rows] or fits
    subject = f"{listed([fit.label for fit in fits])} on {fits[0].dataset}"
    evidence = (
        f"{explanation.numbers} independent numbers follow with this change and not without it"
    )
    evidence += (
        f", the best of {explanation.tried:,} changes tried." if explanation.tried > 1 else "."
    )
    if any(fit.model.assumed for fit in fits) and explanation.cause in (
        "permutation",
        "parameterisation",
    ):
        evidence += " The paper states no density for this model, so the first reading was ours."
    title = f"{subject}: printed numbers reproduce {explanation.change}."
    size = explanation.numbers * (explanation.cause != "truncation")
    return Finding(
        key, Consequence.EXPLAINED, title, evidence, size, explanation.cause != "truncation"
    )


def judge_cases(cases: Sequence[Case], stated: dict[str, str]) -> Outcome:
    keys: dict[Explanation, str] = {}
    for case in cases:
        for explanation, _ in case.steps:
            keys.setdefault(
                explanation, key_of(case.stated.fit, f"{explanation.cause}-{len(keys) + 1}")
            )
    judgements = []
    findings: dict[str, Finding] = {}
    is_usual = p_values_are_usual(cases)
    for case in cases:
        against = contradictions(case, cases)
        for place in case.stated.fit.cells:
            judgement, finding = _judge(case, place, against.get(place), stated, keys, is_usual)
            judgements.append(judgement)
            if finding:
                findings.setdefault(finding.key, finding)
    causes = [
        _cause_finding(key, explanation, cases, judgements) for explanation, key in keys.items()
    ]
    return judgements, [*findings.values(), *causes]
