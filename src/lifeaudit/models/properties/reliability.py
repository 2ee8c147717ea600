"""Which of several independent values is the largest."""

import numpy as np

from lifeaudit.models.compiler.kernel import Floats
from lifeaudit.models.distribution import Distribution
from lifeaudit.models.properties.axis import Curves, curves, landmarks
from lifeaudit.models.properties.quadrature import integrate


def probability_largest(d: Distribution, *rivals: Distribution) -> float:
    """The probability that a value from `d` exceeds one from each of the rivals."""

    def log_integrand(at: Curves) -> Floats:
        return sum((curves(rival, at).log_cdf for rival in rivals), at.log_pdf)

    everyone = (d, *rivals)
    low = max(each.support()[0] for each in everyone)
    breaks = np.concatenate([landmarks(each) for each in everyone])
    return min(integrate(d, log_integrand, low=low, breaks=breaks).value, 1.0)


def stress_strength(strength: Distribution, stress: Distribution) -> float:
    """P(stress < strength), for independent values."""
    return probability_largest(strength, stress)
