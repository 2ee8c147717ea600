"""Whether a paper's claims survive, and the tests that it left out."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lifeaudit.audit.causes import Case
from lifeaudit.audit.optimality import Optimality
from lifeaudit.audit.quantities import curve_statistics, from_nll
from lifeaudit.audit.reading import LIKELIHOOD_KINDS
from lifeaudit.audit.verdicts import Consequence, Finding, listed
from lifeaudit.inference.fit import Point
from lifeaudit.inference.significance import BootstrapTest, RatioTest, bootstrap_test, ratio_test
from lifeaudit.models.nesting import embedding
from lifeaudit.papers.paper import Claim

BASES = {
    "printed": "on the printed numbers",
    "nearest": "at the nearest maxima",
    "best": "at the best maxima",
}
NAMES = {"nll": "−ℓ", "deviance": "−2ℓ", "aicc": "AICc", "ad": "A", "cvm": "W"}


def statistic_name(kind: str) -> str:
    return NAMES.get(kind, kind.upper())


@dataclass(frozen=True)
class Comparison:
    """The claimed model against its strongest rival. `uses_witness` says that one of the two has
    no maximum, so that its value is taken where the search stopped."""

    basis: str
    statistic: str
    claimed: float
    rival: str
    rival_value: float
    holds: bool
    uses_witness: bool = False


@dataclass(frozen=True)
class Conclusion:
    claim: Claim
    comparisons: tuple[Comparison, ...]

    @property
    def statement(self) -> str:
        by = listed([statistic_name(kind) for kind in self.claim.by])
        return f"{self.claim.best} fits {self.claim.dataset} best (judged by {by})"

    def answer(self, basis: str) -> str:
        """`holds`, `partly`, `fails`, or `unchecked` where the numbers for it are missing."""
        results = {c.holds for c in self.comparisons if c.basis == basis}
        return (
            "unchecked"
            if not results
            else "partly"
            if len(results) > 1
            else "holds"
            if True in results
            else "fails"
        )

    def summary(self, basis: str) -> str:
        lost = [c for c in self.comparisons if c.basis == basis and not c.holds]
        rivals = {
            c.rival: [statistic_name(o.statistic) for o in lost if o.rival == c.rival] for c in lost
        }
        beaten = "; ".join(
            f"{rival} is better by {listed(kinds)}" for rival, kinds in rivals.items()
        )
        return beaten or ("holds" if self.answer(basis) == "holds" else "cannot be checked")


@dataclass(frozen=True)
class NestedTest:
    dataset: str
    larger: str
    smaller: str
    basis: str
    test: RatioTest


@dataclass(frozen=True)
class FitTest:
    dataset: str
    row: str
    basis: str
    status: str
    convention: str
    test: BootstrapTest


def _point(found: Optimality, basis: str) -> Point:
    return found.nearest if basis == "nearest" and found.nearest else found.best


def _recomputed(case: Case, point: Point, kind: str) -> float:
    reading = case.stated.reading
    if kind in LIKELIHOOD_KINDS:
        size = len(point.distribution.model.free_names)
        return float(from_nll(kind, np.array(point.nll), size, reading.n or 0))
    statistics = curve_statistics(reading, np.array([point.distribution.values]))
    return float(statistics.get((kind,), [math.nan])[0])


def judge_claim(claim: Claim, cases: Sequence[Case], found: dict[str, Optimality]) -> Conclusion:
    """A tie, within the printed digits or rounding error, counts for the claim."""
    by_row = {case.stated.fit.row: case for case in cases}
    comparisons = []
    for basis in BASES if found else ("printed",):
        points = {row: _point(found[row], basis) for row in by_row if basis != "printed"}
        for kind in claim.by:
            cells = {row: case.stated.fit.cells.get((kind,)) for row, case in by_row.items()}
            values = {row: cell.printed.value for row, cell in cells.items() if cell}
            slack = 0.0
            if basis != "printed":
                values = {
                    row: _recomputed(by_row[row], point, kind) for row, point in points.items()
                }
                slack = 1e-5
            rivals = {
                row: v for row, v in values.items() if row != claim.best and not math.isnan(v)
            }
            if rivals and not math.isnan(claimed := values.get(claim.best, math.nan)):
                rival = min(rivals, key=lambda row: round(rivals[row], 5))
                witness = any(
                    points[row].status == "no-maximum" for row in (claim.best, rival) if points
                )
                holds = claimed <= rivals[rival] + slack
                comparisons.append(
                    Comparison(basis, kind, claimed, rival, rivals[rival], holds, witness)
                )
    return Conclusion(claim, tuple(comparisons))


def conclusion_findings(conclusion: Conclusion) -> list[Finding]:
    failing = [basis for basis in BASES if conclusion.answer(basis) in ("partly", "fails")]
    if not failing:
        return []
    first = failing[0]
    verb = "fails" if conclusion.answer(first) == "fails" else "holds only in part"
    title = (
        f"The claim that {conclusion.statement} {verb} {BASES[first]}: {conclusion.summary(first)}."
    )
    sentences = [
        f"{BASES[basis].capitalize()}: {conclusion.summary(basis)}."
        for basis in BASES
        if basis != first
    ]
    lost = next(c for c in conclusion.comparisons if c.basis == first and not c.holds)
    sentences.insert(
        0,
        f"{statistic_name(lost.statistic)} is {lost.claimed:.6g} for {conclusion.claim.best} "
        f"and {lost.rival_value:.6g} for {lost.rival}.",
    )
    if any(c.uses_witness for c in conclusion.comparisons):
        sentences.append(
            "Where a model has no maximum, the highest point found on its ridge stands in."
        )
    key = (
        f"{conclusion.claim.dataset}-{conclusion.claim.best}-claim-{'-'.join(conclusion.claim.by)}"
    )
    return [
        Finding(
            key, Consequence.CONCLUSION, title, " ".join(sentences), -list(BASES).index(first), True
        )
    ]


def nested_tests(found: Sequence[Optimality]) -> list[NestedTest]:
    return [
        NestedTest(
            larger.dataset,
            larger.row,
            smaller.row,
            basis,
            ratio_test(
                larger.best.model, smaller.best.model, _point(larger, basis), _point(smaller, basis)
            ),
        )
        for larger in found
        for smaller in found
        if embedding(larger.best.model, smaller.best.model)
        for basis in ("nearest", "best")
    ]


def fit_tests(case: Case, found: Optimality, resamples: int, seed: int) -> list[FitTest]:
    """At the nearest maximum or the end of its ridge, and at the best if that is another."""
    reading = case.stated.reading
    if reading.sample is None or reading.sample.is_censored or not resamples:
        return []
    nearest, best = _point(found, "nearest"), found.best
    points = {"nearest": nearest} | (
        {"best": best} if best.nll < nearest.nll - 1e-4 or nearest.status == "no-maximum" else {}
    )
    convention = reading.convention("edf")
    return [
        FitTest(
            found.dataset,
            found.row,
            basis,
            point.status,
            convention,
            bootstrap_test(point.distribution, reading.sample, convention, resamples, seed),
        )
        for basis, point in points.items()
        if not point.is_spike and (basis == "nearest" or point.status != "no-maximum")
    ]
