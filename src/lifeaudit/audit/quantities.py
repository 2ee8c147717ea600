"""Every statistic that a paper may print for a fit, at any number of points at once."""

import numpy as np
import scipy.special

from lifeaudit.audit.reading import LIKELIHOOD_KINDS, Reading, Value
from lifeaudit.inference.statistics import PENALTIES, edf_statistics, ks_distance, ks_p_value
from lifeaudit.models.compiler.kernel import Floats
from lifeaudit.models.distribution import Distribution
from lifeaudit.papers.paper import Quantity
from lifeaudit.papers.printed import Interval

ERROR_KINDS = ("se", "cov", "lower", "upper")


def from_nll(kind: str, nll: Floats, k: int, n: int) -> Floats:
    if kind in ("nll", "loglik"):
        return nll if kind == "nll" else -nll
    return 2 * nll + PENALTIES[kind](k, n)


def p_value_of(distance: Value, n: int, convention: str) -> Value:
    distances = (distance.value, *distance.range)
    return Value.over(np.array([ks_p_value(float(d), n, convention) for d in distances]))


def multiplier(reading: Reading) -> float:
    """The number of standard errors in half an interval."""
    probability = (1 + reading.fit.level) / 2
    if reading.convention("interval") == "student" and reading.n:
        return float(scipy.special.stdtrit(reading.n, probability))
    return float(scipy.special.ndtri(probability))


def with_clipping(reading: Reading, quantity: Quantity, end: Value) -> Value:
    """An interval's end, or the end of the parameter's range if that is printed in its place."""
    model, cell = reading.parameterisation.own_model, reading.fit.cells.get(reading.place(quantity))
    parameter = model.parameters[model.names.index(reading.fit.names[quantity[1]])]
    bound = parameter.lower if quantity[0] == "lower" else parameter.upper
    if cell is None or cell.printed.value != bound:
        return end
    low, value, high = np.clip(
        [end.range.low, end.value, end.range.high], parameter.lower, parameter.upper
    )
    return Value(float(value), Interval(low, high), end.scale)


def curve_statistics(reading: Reading, ours: Floats) -> dict[Quantity, Floats]:
    """−ℓ, KS, A and W at each row of our parameters, and NaN at one outside the model."""
    sample, model = reading.sample, reading.parameterisation.model
    assert sample is not None
    order = np.argsort(sample.x)
    x, curves = sample.x[order], np.full((len(ours), 4, len(sample)), np.nan)
    for target, values in zip(curves, ours.tolist(), strict=True):
        if all(p.allows(value) for p, value in zip(model.parameters, values, strict=True)):
            target[:] = Distribution(model, tuple(values)).log_curves(x)
    log_pdf, _, log_cdf, log_sf = np.moveaxis(curves, 1, 0)
    found: dict[Quantity, Floats] = {
        ("nll",): -np.sum(np.where(sample.event[order], log_pdf, log_sf), axis=1)
    }
    if not sample.is_censored:
        found[("ks",)] = ks_distance(log_cdf, reading.convention("ks"))
        found[("ad",)], found[("cvm",)] = edf_statistics(log_cdf, log_sf, reading.convention("edf"))
    return found


def _inverse(matrix: Floats) -> Floats:
    scale = np.sqrt(np.abs(np.diag(matrix)))
    try:
        return np.linalg.inv(matrix / np.outer(scale, scale)) / np.outer(scale, scale)
    except np.linalg.LinAlgError:
        return np.full(matrix.shape, np.nan)


def relative_covariances(reading: Reading, theirs: Floats, convention: str) -> Floats:
    """At each row, the covariance of the estimates, each in units of itself. A parameter that is
    exactly zero is taken as fixed there."""
    own, sample = reading.parameterisation, reading.sample
    assert sample is not None
    with np.errstate(all="ignore"):
        if convention == "outer-product":
            scores = np.array(
                [own.relative_scores(point, sample.x, sample.event) for point in theirs]
            )
            information = scores.mT @ scores
        else:
            information = own.relative_information(theirs, sample)
        covariances = np.full(information.shape, np.nan)
        for point, matrix, target in zip(theirs, information, covariances, strict=True):
            free = np.ix_(point != 0, point != 0)
            target[free] = _inverse(
                np.diag(np.diag(matrix[free])) if convention == "diagonal" else matrix[free]
            )
            if convention == "sign-reversed":
                target *= -1 if (np.diag(target[free]) < 0).all() else 1
                np.fill_diagonal(target, np.abs(np.diag(target)))
    return covariances


def _error_statistics(reading: Reading, theirs: Floats) -> dict[Quantity, Value]:
    relative = relative_covariances(reading, theirs, reading.convention("se"))
    found: dict[Quantity, Value] = {}
    with np.errstate(all="ignore"):
        errors = np.sqrt(np.diagonal(relative, axis1=1, axis2=2)) * np.abs(theirs)
        covariances = relative * theirs[:, None] * theirs[:, :, None]
        spreads = np.sqrt(np.abs(np.diag(covariances[0])))
    halves = multiplier(reading) * errors
    for i in range(theirs.shape[1]):
        found["se", i] = Value.over(errors[:, i])
        for kind, ends in (("lower", theirs - halves), ("upper", theirs + halves)):
            found[kind, i] = with_clipping(reading, (kind, i), Value.over(ends[:, i], halves[0, i]))
        for j in range(theirs.shape[1] if ("cov", 0, 0) in reading.fit.cells else 0):
            found["cov", i, j] = Value.over(covariances[:, i, j], spreads[i] * spreads[j])
    return found


def values_at(
    reading: Reading, theirs: Floats, ours: Floats, more: dict[Quantity, list[float]] | None = None
) -> dict[Quantity, Value]:
    """Each printed statistic at the first point, with its range over all and over `more`."""
    kinds = {quantity[0] for quantity in reading.fit.cells}
    size, n = len(reading.fit.names), reading.n or 0
    curves = {
        quantity: np.append(values, (more or {}).get(quantity, []))
        for quantity, values in curve_statistics(reading, ours).items()
    }
    found = {quantity: Value.over(values) for quantity, values in curves.items()}
    for kind in kinds.intersection(LIKELIHOOD_KINDS):
        found[(kind,)] = Value.over(from_nll(kind, curves[("nll",)], size, n))
    if "ks_p" in kinds and ("ks",) in found:
        found[("ks_p",)] = p_value_of(found[("ks",)], n, reading.convention("ks_p"))
    if kinds.intersection(ERROR_KINDS):
        found |= _error_statistics(reading, theirs)
    return found
