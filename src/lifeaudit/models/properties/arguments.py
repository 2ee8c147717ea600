"""Checks of the arguments that several properties share."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.errors import InputError


def whole(name: str, value: float, least: int) -> int:
    if not (value >= least and float(value).is_integer()):
        raise InputError(f"{name} must be a whole number of at least {least}, not {value}")
    return int(value)


def finite(name: str, value: float, above: float = -np.inf) -> float:
    if not above < value < np.inf:
        bound = f" and above {above:g}" if above > -np.inf else ""
        raise InputError(f"{name} must be finite{bound}, not {value}")
    return float(value)


def elementwise(function: Callable[[float], float], values: ArrayLike) -> Any:
    """A function of one number at each of `values`, in their shape."""
    values = np.asarray(values, dtype=float)
    if np.isnan(values).any():
        raise InputError("a property cannot be evaluated at NaN")
    return np.reshape([function(float(value)) for value in values.flat], values.shape)[()]
