"""Is the printed point a maximum, is there a better one, and what do the data determine?"""

import math
from dataclasses import dataclass

import numpy as np
import scipy.special

from lifeaudit.audit import consistency
from lifeaudit.audit.causes import Case
from lifeaudit.audit.fits import key_of, name_of
from lifeaudit.audit.reading import Reading
from lifeaudit.audit.recomputation import Agreement, Recomputation
from lifeaudit.audit.refits import Refit
from lifeaudit.audit.verdicts import Consequence, Finding, listed, shown
from lifeaudit.inference.fit import Fit, Point
from lifeaudit.inference.profile import profile_intervals
from lifeaudit.models.distribution import Distribution
from lifeaudit.models.nesting import embedding
from lifeaudit.models.plain import plain_log_density

# A gain in ℓ below this changes no information criterion by as much as 0.1.
_WORTH_TELLING = 0.05
_BREAKDOWN = 1e-3


@dataclass(frozen=True)
class ParameterInterval:
    """95 % intervals at the nearest maximum, in the paper's parameters."""

    parameter: str
    estimate: float
    wald: tuple[float, float]
    profile: tuple[float, float]
    is_identified: bool


@dataclass(frozen=True)
class Optimality:
    """`printed` is the printed point in the order and the parameters that reproduce the row.

    `position` is `maximum`, `boundary`, `ridge` (level, with no maximum) or `none`.
    """

    dataset: str
    row: str
    printed: Distribution | None
    is_reread: bool
    nll: float
    position: str
    nearest: Point | None
    best: Fit
    breakdown: str
    intervals: tuple[ParameterInterval, ...]


def on_real_data(case: Case) -> Recomputation:
    """The row as the causes read it, but on the data that the paper names."""
    stated, current = case.stated.reading, case.current.reading
    is_own = current.parameterisation.model == stated.parameterisation.model
    own = current.parameterisation if is_own else stated.parameterisation
    reading = Reading(
        stated.fit,
        own,
        stated.sample,
        stated.n,
        stated.conventions,
        current.places,
        current.truncated,
    )
    return case.stated.reread(reading) if case.steps else case.stated


def _breakdown(row: Recomputation) -> str:
    sample, printed = row.reading.sample, row.printed
    if not (sample and printed):
        return ""
    x = sample.x[sample.event]
    exact = printed.logpdf(x)
    with np.errstate(invalid="ignore"):
        errors = np.nan_to_num(np.abs(plain_log_density(printed, x) - exact), nan=np.inf)
    # A density that is itself too small for a double shows a bad fit, not a fragile formula.
    errors[exact < -700] = 0
    if errors.max() <= _BREAKDOWN:
        return ""
    worst = x[np.argmax(errors)]
    effect = "is not finite" if np.isinf(errors.max()) else "has fewer than three correct digits"
    return (
        f"At x = {worst:g} the baseline's cumulative hazard is "
        f"{-printed.baseline.logsf(worst):.3g}, and the "
        f"density in plain double precision {effect}."
    )


def _intervals(row: Recomputation) -> tuple[ParameterInterval, ...]:
    maximum, sample = row.maximum, row.reading.sample
    if maximum is None or sample is None:
        return ()
    own = row.reading.parameterisation.own_distribution(maximum.estimates)
    if not all(p.allows(value) for p, value in zip(own.model.parameters, own.values, strict=True)):
        return ()
    profiles = {interval.parameter: interval for interval in profile_intervals(own, sample)}
    halves = scipy.special.ndtri(0.975) * maximum.errors
    return tuple(
        ParameterInterval(
            name,
            float(estimate),
            (float(estimate - half), float(estimate + half)),
            (profiles[name].lower, profiles[name].upper),
            profiles[name].is_identified,
        )
        for name, estimate, half in zip(row.fit.names, maximum.estimates, halves, strict=True)
    )


def assess(case: Case, refit: Refit) -> Optimality:
    row = on_real_data(case)
    nearest = row.maximum.point if row.maximum else row.nearest
    estimates = [place for place in row.fit.cells if place[0] == "estimate"]
    position = "none"
    if nearest and estimates and row.tally(Agreement.NEAR, estimates) == len(estimates):
        position = {"regular": "maximum", "boundary": "boundary"}.get(nearest.status, "ridge")
    nll = row.at_printed[("nll",)].value if row.at_printed else math.nan
    is_reread = row.printed != case.stated.printed
    return Optimality(
        refit.dataset,
        refit.row,
        row.printed,
        is_reread,
        nll,
        position,
        nearest,
        refit.best,
        _breakdown(row),
        _intervals(row),
    )


def _in_their_terms(case: Case, point: Point) -> str:
    own = on_real_data(case).reading.parameterisation
    values = own.to_theirs(point.distribution.values)
    ours = np.array(point.distribution.values)
    # A coefficient such as rate^shape may be too small for a double.
    is_faithful = np.allclose(own.to_ours(values), ours, rtol=1e-6, atol=0)
    named = dict(zip(own.names, values, strict=True)) if is_faithful else point.params
    listing = ", ".join(f"{name} = {shown(value, 4)}" for name, value in named.items())
    return listing if is_faithful else f"{listing} of {own.model}"


def _not_a_maximum(case: Case, found: Optimality) -> Finding:
    fit, nearest = case.stated.fit, found.nearest
    gain = found.nll - nearest.nll if nearest else math.nan
    title, evidence = "the printed estimates lie outside the model.", ""
    if nearest and nearest.status == "no-maximum":
        title = "the printed estimates are not a maximum, and none lies uphill from them."
        evidence = (
            f"−ℓ is {found.nll:.3f} there, and falls along a ridge to {nearest.nll:.3f} or less."
        )
    elif nearest:
        amount = f"{gain:.2f}" if gain >= 0.1 else f"only {gain:.3f}"
        title = (
            f"the printed estimates are not a maximum; at the nearest one ℓ is higher by {amount}."
        )
        evidence = (
            f"−ℓ is {found.nll:.3f} there, and {nearest.nll:.3f} at "
            f"{_in_their_terms(case, nearest)}."
        )
    evidence += " This is with the estimates read as they reproduce the row." * found.is_reread
    consequence = Consequence.CAVEAT if gain < _WORTH_TELLING else Consequence.NOT_A_MAXIMUM
    size = gain if math.isfinite(gain) else 0.0
    return Finding(
        key_of(fit, "optimality"), consequence, f"{name_of(fit)}: {title}", evidence, size
    )


def optimality_findings(case: Case, found: Optimality) -> list[Finding]:
    fit, nearest, best = case.stated.fit, found.nearest, found.best
    findings = [_not_a_maximum(case, found)]

    def add(
        topic: str, consequence: Consequence, title: str, evidence: str, size: float = 0
    ) -> None:
        findings.append(
            Finding(
                key_of(fit, topic), consequence, f"{name_of(fit)}: {title}", evidence, size, True
            )
        )

    has_best = best.status != "no-maximum"
    if nearest and has_best and (gain := nearest.nll - best.nll) > _WORTH_TELLING:
        title = f"a better maximum lies elsewhere, with −ℓ {best.nll:.2f}."
        evidence = (
            f"It is at {_in_their_terms(case, best)}. At the printed estimates −ℓ is "
            f"{found.nll:.3f}."
        )
        add("better", Consequence.NOT_A_MAXIMUM, title, evidence, gain)
    if found.breakdown:
        title = "the printed estimates sit where plain double precision breaks down."
        add("precision", Consequence.CAVEAT, title, found.breakdown, 3)
    if best.unbounded:
        evidence = (
            f"As one Weibull term closes in on the largest value, −ℓ falls without end; it is "
            f"{best.unbounded.nll:.2f} at {_in_their_terms(case, best.unbounded)}. Every estimate "
            "for this model is therefore a local maximum."
        )
        add("unbounded", Consequence.CAVEAT, "the likelihood is unbounded.", evidence, 1)
    if loose := [interval.parameter for interval in found.intervals if not interval.is_identified]:
        evidence = "At the nearest maximum, the 95 % profile interval of each is open at an end."
        add(
            "identification",
            Consequence.CAVEAT,
            f"the data do not determine {listed(loose)}.",
            evidence,
            2,
        )
    return findings


def matrix_findings(case: Case) -> list[Finding]:
    fit = case.stated.fit
    negative = consistency.negative_eigenvalues(fit)
    if not negative.size:
        return []
    title = f"{name_of(fit)}: the printed covariance matrix has negative eigenvalues."
    evidence = f"They are {listed([shown(value, 3) for value in negative])}, beyond its rounding."
    return [Finding(key_of(fit, "eigenvalues"), Consequence.IMPOSSIBLE, title, evidence, 1, True)]


def nesting_findings(found: list[Optimality]) -> list[Finding]:
    """Rows whose printed point is worse on the data than that of a model that they contain."""
    findings = []
    for larger in found:
        beaten = [
            smaller
            for smaller in found
            if larger.nll - smaller.nll > _WORTH_TELLING
            and embedding(larger.best.model, smaller.best.model)
        ]
        if beaten and larger.position == "none":
            smaller = min(beaten, key=lambda row: row.nll)
            title = (
                f"{larger.row} on {larger.dataset} fits worse than its own sub-model {smaller.row}."
            )
            evidence = (
                f"At the printed estimates −ℓ is {larger.nll:.2f}, against {smaller.nll:.2f}."
            )
            key, gap = f"{larger.dataset}-{larger.row}-nesting", larger.nll - smaller.nll
            findings.append(Finding(key, Consequence.CAVEAT, title, evidence, 4 + gap, True))
    return findings
