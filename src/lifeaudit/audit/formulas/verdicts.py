"""From the values of a formula and of its definition to a verdict."""

from collections.abc import Sequence
from dataclasses import dataclass

from mpmath import mp

from lifeaudit.audit.formulas.numerics import Diverges, Number, Unsettled
from lifeaudit.audit.formulas.transcription import Condition, Formula, Point, Unreadable
from lifeaudit.audit.formulas.wording import number, place

DIGITS = 50
CONFIRMING_DIGITS = 70
FEWEST_POINTS = 3
# Relative differences. One between the two supports no verdict.
AGREES, DISAGREES = 1e-8, 1e-5
CAVEAT = "This rests on the extracted text."


@dataclass(frozen=True)
class FormulaCheck:
    paper: str
    equation: str
    subject: str
    verdict: str
    detail: str
    correction: str


@dataclass(frozen=True)
class _Comparison:
    point: Point
    agrees: bool
    printed: Number = None
    true: Number = None
    divergence: str = ""


def _difference(value: Number, reference: Number) -> Number:
    return abs(value - reference) / (abs(reference) or 1)


def _compare(formula: Formula, point: Point) -> _Comparison:
    try:
        try:
            printed = formula.printed(point)
        except Diverges as error:
            return _Comparison(point, agrees=False, divergence=str(error))
        true = formula.definition(Point(point.values))
        if mp.im(true) or not mp.isfinite(true):
            raise Unsettled("the definition has no real value")
        difference = _difference(printed, true)
        if not (difference <= AGREES or DISAGREES <= difference < mp.inf):
            raise Unsettled(f"the relative difference is {number(difference)}")
    except (Diverges, Unsettled, ZeroDivisionError) as error:
        raise Unsettled(f"{str(error) or 'it divides by zero'} at {place(point.values)}") from None
    return _Comparison(point, difference <= AGREES, printed, true)


def _holds_at(formula: Formula, points: Sequence[Point]) -> bool:
    return all(_compare(formula, point).agrees for point in points)


def _counter_example(formula: Formula, failure: _Comparison) -> str:
    where = place(failure.point.values)
    if failure.divergence:
        return f"At {where}, {failure.divergence}."
    with mp.workdps(CONFIRMING_DIGITS):
        again = formula.printed(failure.point)
    if not _difference(again, failure.printed) <= AGREES:
        raise Unsettled(f"the printed value depends on the working precision at {where}")
    # What is left of an exact zero is rounding error, and no part of the finding.
    printed = mp.chop(failure.printed, tol=abs(failure.true) * 1e-25)
    return (
        f"At {where}, the printed value is {number(printed)} "
        f"and the true value is {number(failure.true)}."
    )


def _evidence(formula: Formula, failures: list[_Comparison]) -> list[str]:
    """One finite counter-example and one divergence, as far as there are any."""
    finite = [failure for failure in failures if not failure.divergence]
    infinite = [failure for failure in failures if failure.divergence]
    return [_counter_example(formula, failure) for failure in finite[:1] + infinite[:1]]


def _confirmed_conditions(formula: Formula, comparisons: list[_Comparison]) -> list[Condition]:
    """The candidates inside which it holds, provided that it holds nowhere outside them."""
    sufficient = [
        condition
        for condition in formula.conditions
        if _holds_at(formula, [condition.imposed_on(c.point) for c in comparisons])
    ]
    explained = all(
        any(condition.is_met_by(c.point) for condition in sufficient)
        for c in comparisons
        if c.agrees
    )
    return sufficient if explained else []


def _confirmed_correction(formula: Formula, points: list[Point]) -> str:
    limit = formula.corrected_if
    inside = [limit.imposed_on(point) if limit else point for point in points]
    corrected = [Point(point.values, corrected=True) for point in inside]
    if not formula.correction or not _holds_at(formula, corrected):
        return ""
    return f"{formula.correction} It then holds if {limit.text}." if limit else formula.correction


def _finding(formula: Formula, comparisons: list[_Comparison]) -> tuple[str, str]:
    failures = [comparison for comparison in comparisons if not comparison.agrees]
    count = f"{len(failures)} of {len(comparisons)} points"
    if conditions := _confirmed_conditions(formula, comparisons):
        text = ", or if ".join(condition.text for condition in conditions)
        return "holds only if", (
            f"Holds only if {text}. It agrees at every point tried that meets this, "
            "and at no other."
        )
    if all(failure.divergence for failure in failures):
        return "diverges", f"Has no finite value at {count}."
    return "differs", f"Fails at {count}."


def _judge(formula: Formula) -> tuple[str, list[str], str]:
    points = [Point(values) for values in formula.points]
    if len(points) < FEWEST_POINTS:
        raise Unsettled(f"it has fewer than {FEWEST_POINTS} points")
    comparisons = [_compare(formula, point) for point in points]
    failures = [comparison for comparison in comparisons if not comparison.agrees]
    if not failures:
        return "holds", [f"Agrees with the definition at {len(points)} points.", formula.note], ""
    verdict, summary = _finding(formula, comparisons)
    sentences = [summary, *_evidence(formula, failures), formula.note, CAVEAT]
    return verdict, sentences, _confirmed_correction(formula, points)


def judge(paper: str, formula: Formula | Unreadable) -> FormulaCheck:
    """Raises `Unsettled` where the numbers support no verdict, so that none is ever guessed."""
    if isinstance(formula, Unreadable):
        verdict, sentences, correction = "unreadable", [formula.reason, CAVEAT], ""
    else:
        with mp.workdps(DIGITS):
            verdict, sentences, correction = _judge(formula)
    detail = " ".join(filter(None, sentences))
    return FormulaCheck(paper, formula.equation, formula.subject, verdict, detail, correction)
