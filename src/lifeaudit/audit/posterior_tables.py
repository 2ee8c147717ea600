"""Judging a table of posterior summaries: by a theorem, and by chains of our own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy.special

from lifeaudit.audit import tolerances
from lifeaudit.audit.verdicts import (
    Consequence,
    Finding,
    Judgement,
    Outcome,
    judged,
    listed,
    shown,
    table_name,
)
from lifeaudit.inference.chains import ChainSummary, hpd_interval, summarise
from lifeaudit.inference.fit import Point
from lifeaudit.inference.metropolis import metropolis
from lifeaudit.inference.sample import Sample
from lifeaudit.models.compiler.kernel import Floats
from lifeaudit.models.distribution import Distribution
from lifeaudit.papers.paper import Cell, PosteriorTable
from lifeaudit.papers.parameterisation import Parameterisation
from lifeaudit.papers.printed import Interval

COLUMNS = ("mean", "sd", "lower", "upper", "rhat")
_DISPERSED, _BATCHES, _BINS = 4, 10, 80


@dataclass(frozen=True)
class Marginal:
    """One parameter. `own` is from the paper's number of chains, started at its printed means.
    `densities` are histograms of log₁₀ of the draws on `edges`: those chains', then the others'."""

    table: str
    parameter: str
    printed_mean: float
    own: ChainSummary
    dispersed: ChainSummary
    edges: tuple[float, ...]
    densities: tuple[tuple[float, ...], ...]


def conditional_shape(
    at: Distribution, sample: Sample, name: str, prior_shape: float
) -> float | None:
    """The shape of a parameter's full conditional, if that is a gamma distribution.

    It is one when ℓ = d log θ − cθ for d events, that is, when θ² ∂²(−ℓ)/∂θ² = d throughout.
    """
    i, events = at.model.names.index(name), int(sample.event.sum())
    for factors in np.exp(np.random.default_rng(0).normal(0, 0.3, (4, len(at.values)))):
        values = np.array(at.values) * factors
        hessian = Distribution(at.model, tuple(values)).nll_derivatives(sample.x, sample.event)[1]
        if not math.isclose(hessian[i, i] * values[i] ** 2, events, rel_tol=1e-8):
            return None
    return events + prior_shape


def _most_probability(shape: float, ratio: float) -> float:
    """That a gamma variable, of any scale, lies in an interval whose ends have this ratio."""
    lower = shape * math.log(ratio) / (ratio - 1)
    return float(
        scipy.special.gammainc(shape, ratio * lower) - scipy.special.gammainc(shape, lower)
    )


def _contradictions(table: PosteriorTable, i: int, shape: float | None) -> dict[str, str]:
    mean, sd, lower, upper = (getattr(table, column)[i].interval(True) for column in COLUMNS[:4])
    found = {}
    if upper.high < lower.low:
        return dict.fromkeys(("lower", "upper"), "the interval's ends are the wrong way round")
    if upper.low - lower.high > 2 * sd.high / math.sqrt(1 - table.level):
        found["sd"] = "by Chebyshev's inequality it is too small for an HPD interval this long"
    if shape:
        premise = f"given the other parameters this one is gamma-distributed with shape {shape:g}"
        # The interval bounds the mean from below too, so a misprinted mean is not held against it.
        if sd.high < min(mean.low, table.level * lower.low) / math.sqrt(shape):
            least = table.mean[i].value / math.sqrt(shape)
            found["sd"] = (
                f"{premise}, so its SD is at least its mean over √{shape:g}, which is {least:.3g}"
            )
        if (
            lower.low > 0
            and (most := _most_probability(shape, upper.high / lower.low)) < table.level / 2
        ):
            found |= dict.fromkeys(
                ("lower", "upper"), f"{premise}, so this interval holds at most {most:.0%}"
            )
    return found


def _starts(
    own: Parameterisation, means: Floats, maxima: Sequence[Point], seed: int
) -> list[Floats]:
    """The likelihood's maxima, where a double holds them, and then points far from the means."""
    with np.errstate(all="ignore"):
        peaks = [own.to_theirs(point.distribution.values) for point in maxima]
    peaks = [peak for peak in peaks if np.all((peak > 1e-300) & (peak < 1e300))][: _DISPERSED // 2]
    spread = np.random.default_rng(seed).normal(0, 1.5, (_DISPERSED - len(peaks), len(means)))
    return [*peaks, *(means * np.exp(spread))]


def _errors(draws: Floats, level: float) -> dict[str, float]:
    """Monte Carlo errors, from batches of each chain."""
    batches = [batch for chain in draws for batch in np.array_split(chain, _BATCHES)]
    values = [(batch.mean(), batch.std(), *hpd_interval(batch, level)) for batch in batches]
    # The end of a shortest interval converges only as the cube root of the number of draws.
    rates = len(batches) ** np.array([1 / 2, 1 / 2, 1 / 3, 1 / 3])
    return dict(zip(COLUMNS, np.std(values, axis=0, ddof=1) / rates, strict=False)) | {
        "rhat": 0.0025
    }


def _judge(
    cell: Cell, value: float, error: float, has_mixed: bool, contradiction: str
) -> Judgement:
    key = f"table-{cell.table}"
    if contradiction:
        return judged(
            cell, value, "impossible", contradiction, finding=f"{key}-{cell.row}-impossible"
        )
    if not has_mixed:
        detail = (
            "our chains do not mix, so this needs the paper's own starting points and proposals"
        )
        return judged(
            cell, value, "unverifiable", detail, finding=f"{key}-mixing", is_simulated=True
        )
    gap, error = cell.printed.interval().gap(Interval(value, value)), math.sqrt(2) * error
    detail = f"{gap / error:.2g} Monte Carlo errors of {shown(error, 2)} apart"
    if gap > tolerances.MONTE_CARLO_ERRORS * error:
        return judged(cell, value, "mismatch", detail, finding=f"{key}-differs", is_simulated=True)
    return judged(cell, value, "near" if gap else "match", detail, is_simulated=True)


def _marginal(
    number: str, name: str, mean: float, own: Floats, others: Floats, level: float
) -> Marginal:
    logs = np.log10(own), np.log10(others)
    span = (
        np.quantile(logs[0], [0.1, 0.999])
        if np.ptp(logs[0]) > 12
        else np.quantile(logs[0], [0.001, 0.999])
    )
    low, high = (
        min(span[0], math.log10(mean)),
        max(span[1], math.log10(mean), *np.median(logs[1], axis=1)),
    )
    edges = np.linspace(max(low, high - 12) - 0.1, high + 0.3, _BINS + 1)
    densities = [np.histogram(part, edges)[0] / part.size / (edges[1] - edges[0]) for part in logs]
    summaries = summarise(own, level), summarise(np.vstack([own, others]), level)
    return Marginal(
        number,
        name,
        mean,
        *summaries,
        tuple(edges.tolist()),
        tuple(tuple(d.tolist()) for d in densities),
    )


def audit_posterior(
    number: str,
    table: PosteriorTable,
    own: Parameterisation,
    sample: Sample | None,
    maxima: Sequence[Point],
    seed: int,
) -> tuple[Outcome, list[Marginal]]:
    means = np.array([printed.value for printed in table.mean])
    centre, draws, marginals = own.own_distribution(means), np.empty(0), []
    if sample is not None:
        prior, schedule = (
            (table.prior["shape"], table.prior["rate"]),
            (table.iterations, table.burn_in, table.thin),
        )
        starts = [means] * table.chains + _starts(own, means, maxima, seed)
        draws = np.array(
            [
                metropolis(
                    centre.model,
                    sample,
                    prior,
                    np.array(own.own_distribution(start).values),
                    schedule,
                    (seed, i),
                )
                for i, start in enumerate(starts)
            ]
        )[:, :, [centre.model.names.index(name) for name in own.names]]
        marginals = [
            _marginal(
                number,
                name,
                means[i],
                draws[: table.chains, :, i],
                draws[table.chains :, :, i],
                table.level,
            )
            for i, name in enumerate(own.names)
        ]
    has_mixed = all(marginal.dispersed.has_mixed for marginal in marginals)
    judgements, findings = [], []
    for i, name in enumerate(own.names):
        shape = conditional_shape(centre, sample, name, table.prior["shape"]) if sample else None
        against = _contradictions(table, i, shape)
        errors = _errors(draws[: table.chains, :, i], table.level) if marginals else {}
        for column in COLUMNS:
            cell = Cell(number, name, column, getattr(table, column)[i])
            if marginals or column in against:
                value = getattr(marginals[i].own, column) if marginals else math.nan
                judgements.append(
                    _judge(cell, value, errors.get(column, 0), has_mixed, against.get(column, ""))
                )
            else:
                detail = f"needs the data: supply data/raw/{table.dataset}.csv"
                judgements.append(judged(cell, math.nan, "unverifiable", detail))
        if against:
            title = f"{table_name(number)}: no posterior has the spread that is printed for {name}."
            detail = next(iter(against.values()))
            evidence = f"{detail[0].upper()}{detail[1:]}."
            findings.append(
                Finding(
                    f"table-{number}-{name}-impossible",
                    Consequence.IMPOSSIBLE,
                    title,
                    evidence,
                    len(against),
                )
            )
    return (judgements, findings + _chain_findings(number, marginals)), marginals


def _chain_findings(number: str, marginals: list[Marginal]) -> list[Finding]:
    def rhats(which: str) -> str:
        return listed([f"{getattr(m, which).rank_rhat:.2f} for {m.parameter}" for m in marginals])

    name = table_name(number)
    evidence = (
        f"Rank-normalised R-hat from the printed means is {rhats('own')}. With dispersed starts "
        f"too it is {rhats('dispersed')}."
    )
    return [
        Finding(
            f"table-{number}-mixing",
            Consequence.CAVEAT,
            f"{name}: under the paper's priors, our chains do not mix.",
            evidence,
            420,
            is_simulated=True,
        ),
        Finding(
            f"table-{number}-differs",
            Consequence.UNREPRODUCED,
            f"{name}: posterior summaries differ by more than Monte Carlo error.",
            evidence,
            is_simulated=True,
        ),
    ]
