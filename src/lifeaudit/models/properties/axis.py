"""The coordinate in which a distribution is integrated and scanned, and its curves there."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.models import kernels
from lifeaudit.models.compiler.kernel import Floats, padded
from lifeaudit.models.distribution import Distribution

# Values of log(−log S), from F = 1e-300 to S = 1e-300, closest where the probability is.
LANDMARKS = np.concatenate([[-690.0], -(2.0 ** np.arange(8, 1, -1)), np.arange(-3, 6.6, 0.5)])
_LOG_OF_NOTHING = -1e18


@dataclass(frozen=True)
class Points:
    """Values of x with log |x|, which stays exact where x itself overflows or underflows."""

    x: Floats
    log_size: Floats

    def log_distance(self, origin: float) -> Floats:
        """log |x − origin|."""
        if origin == 0:
            return self.log_size
        return np.where(np.isfinite(self.x), np.log(np.abs(self.x - origin)), self.log_size)


@dataclass(frozen=True)
class Curves(Points):
    log_pdf: Floats
    log_hazard: Floats
    log_cdf: Floats
    log_sf: Floats


def curves(d: Distribution, at: Points) -> Curves:
    """As `Distribution.log_curves`, but also where only log x fits in a double.

    A moment close to diverging has nearly all of its weight out there.
    """
    kernel = kernels.curves_kernel(d.model.unrestricted)
    block = padded(at.x.ravel(), at.log_size.ravel())
    values = kernel(d.values, block)[:, : at.x.size].reshape(4, *at.x.shape)
    log_pdf, log_hazard, log_cdf, log_sf = values
    if not d.model.on_real_line:
        below = (at.x < 0) | (at.log_size == -np.inf)
        log_cdf[below], log_sf[below] = -np.inf, 0.0
    # The terms of a density overflow a little before those of its tail do.
    lost = np.fmin(log_cdf, log_sf) < _LOG_OF_NOTHING
    log_pdf[lost | np.isnan(log_pdf) & np.isinf(at.x)] = -np.inf
    return Curves(at.x, at.log_size, log_pdf, log_hazard, log_cdf, log_sf)


@dataclass(frozen=True)
class Axis:
    """x = exp(position), or on the real line centre + spread · sinh(position)."""

    on_real_line: bool
    centre: float = 0.0
    spread: float = 1.0

    def points(self, position: ArrayLike) -> Points:
        position = np.atleast_1d(np.asarray(position, dtype=float))
        with np.errstate(all="ignore"):
            if not self.on_real_line:
                return Points(np.exp(position), position)
            x = self.centre + self.spread * np.sinh(position)
            return Points(x, np.log(np.abs(x)))

    def position(self, x: ArrayLike) -> Floats:
        x = np.asarray(x, dtype=float)
        with np.errstate(all="ignore"):
            if self.on_real_line:
                return np.arcsinh((x - self.centre) / self.spread)
            return np.log(np.maximum(x, 0))

    def log_stretch(self, position: Floats) -> Floats:
        """log dx/d(position)."""
        if self.on_real_line:
            return np.log(self.spread / 2) + np.logaddexp(position, -position)
        return position


@lru_cache(maxsize=64)
def axis_of(d: Distribution) -> Axis:
    if not d.model.on_real_line:
        return Axis(on_real_line=False)
    lower, centre, upper = d.ppf([0.25, 0.5, 0.75])
    return Axis(True, float(centre), float(upper - lower))


@lru_cache(maxsize=64)
def landmarks(d: Distribution) -> Floats:
    """Quantiles between which the density has no surprises."""
    return np.asarray(d.at_log_cumulative_hazard(LANDMARKS))
