"""The pair (max(U₁, U₃), max(U₂, U₃)) of three independent values, which ties when U₃ wins."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.models.compiler.kernel import Floats
from lifeaudit.models.distribution import Distribution, distribution
from lifeaudit.models.properties import probability_largest


def _density_of_maximum(own: Distribution, shared: Distribution, x: ArrayLike) -> Any:
    own_pdf, _, own_cdf, _ = own.log_curves(x)
    shared_pdf, _, shared_cdf, _ = shared.log_curves(x)
    return np.exp(own_pdf + shared_cdf) + np.exp(own_cdf + shared_pdf)


@dataclass(frozen=True)
class BivariateMaxima:
    """X₁ = max(first, shared) and X₂ = max(second, shared).

    The law has a density on each side of the diagonal, and a singular part along it.
    """

    first: Distribution
    second: Distribution
    shared: Distribution

    def logcdf(self, x1: ArrayLike, x2: ArrayLike) -> Any:
        smaller = np.minimum(x1, x2)
        return self.first.logcdf(x1) + self.second.logcdf(x2) + self.shared.logcdf(smaller)

    def cdf(self, x1: ArrayLike, x2: ArrayLike) -> Any:
        """P(X₁ ≤ x1, X₂ ≤ x2). With the other at infinity, it is a marginal cdf."""
        return np.exp(self.logcdf(x1, x2))

    def pdf_first_smaller(self, x1: ArrayLike, x2: ArrayLike) -> Any:
        """The density where x1 < x2, and 0 elsewhere."""
        density = _density_of_maximum(self.first, self.shared, x1) * self.second.pdf(x2)
        return np.where(np.greater_equal(x1, x2), 0.0, density)[()]

    def pdf_second_smaller(self, x1: ArrayLike, x2: ArrayLike) -> Any:
        """The density where x2 < x1, and 0 elsewhere."""
        return BivariateMaxima(self.second, self.first, self.shared).pdf_first_smaller(x2, x1)

    def continuous_pdf(self, x1: ArrayLike, x2: ArrayLike) -> Any:
        """Both continuous parts. Its integral over the plane is 1 − `tie_probability()`."""
        return self.pdf_first_smaller(x1, x2) + self.pdf_second_smaller(x1, x2)

    def singular_pdf(self, x: ArrayLike) -> Any:
        """The density in x of X₁ = X₂ = x. Its integral is `tie_probability()`."""
        return np.exp(self.shared.logpdf(x) + self.first.logcdf(x) + self.second.logcdf(x))

    def tie_probability(self) -> float:
        """P(X₁ = X₂), the mass of the singular part."""
        return probability_largest(self.shared, self.first, self.second)

    def part_probabilities(self) -> tuple[float, float, float]:
        """P(X₁ < X₂), P(X₂ < X₁) and P(X₁ = X₂)."""
        return (
            probability_largest(self.second, self.first, self.shared),
            probability_largest(self.first, self.second, self.shared),
            self.tie_probability(),
        )

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Any = None) -> Floats:
        """Draws, with X₁ and X₂ along the last axis. `random_state` is a seed or a generator."""
        generator = np.random.default_rng(random_state)
        first, second, shared = (
            each.rvs(size, generator) for each in (self.first, self.second, self.shared)
        )
        return np.stack([np.maximum(first, shared), np.maximum(second, shared)], axis=-1)


def bivariate_kumaraswamy(
    baseline: str, /, b1: float, b2: float, b3: float, **common: float
) -> BivariateMaxima:
    """Three Kumaraswamy components that differ only in `b`, of which the third is shared.

    Over `exponential_weibull` this is the bivariate KwEW.
    """
    model = f"kumaraswamy({baseline})"
    return BivariateMaxima(*(distribution(model, b=b, **common) for b in (b1, b2, b3)))
