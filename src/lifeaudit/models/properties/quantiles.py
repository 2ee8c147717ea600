"""Measures that need only quantiles, and so always exist."""

from typing import Any, Protocol

import numpy as np


class HasQuantiles(Protocol):
    def ppf(self, q: Any, /) -> Any: ...


def median(d: HasQuantiles) -> float:
    return float(d.ppf(0.5))


def bowley_skewness(d: HasQuantiles) -> float:
    q1, q2, q3 = d.ppf(np.arange(1, 4) / 4)
    return float((q3 - 2 * q2 + q1) / (q3 - q1))


def moors_kurtosis(d: HasQuantiles) -> float:
    e1, e2, e3, _, e5, e6, e7 = d.ppf(np.arange(1, 8) / 8)
    return float((e7 - e5 + e3 - e1) / (e6 - e2))
