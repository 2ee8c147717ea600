"""What a figure holds, apart from how it is drawn."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

Mark = Literal["line", "empirical", "bars", "points", "stems", "guide", "position"]
_GREEK = dict(
    zip(
        [
            "alpha",
            "beta",
            "gamma",
            "delta",
            "epsilon",
            "zeta",
            "eta",
            "theta",
            "kappa",
            "lambda",
            "mu",
            "nu",
            "xi",
            "rho",
            "sigma",
            "tau",
            "phi",
            "psi",
            "omega",
        ],
        "αβγδεζηθκλμνξρστφψω",
        strict=True,
    )
)


def symbol(name: str) -> str:
    return _GREEK.get(name, name)


def setting(values: dict[str, float]) -> str:
    return ", ".join(
        f"{symbol(name)} = {value:g}".replace("-", "−") for name, value in values.items()
    )


@dataclass(frozen=True)
class Series:
    """`style` picks a colour and a dash. Bars have one more x, their last edge, than heights."""

    label: str
    mark: Mark
    x: tuple[float, ...]
    y: tuple[float, ...]
    style: int = 0


def series(label: str, mark: Mark, x: ArrayLike, y: ArrayLike, style: int = 0) -> Series:
    columns = (tuple(np.asarray(values, dtype=float).tolist()) for values in (x, y))
    return Series(label, mark, next(columns), next(columns), style)


@dataclass(frozen=True)
class Plot:
    """`notes` label single points, as (x, y, text). A limit of None is left to the data."""

    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    y_limits: tuple[float | None, float | None] = (None, None)
    is_log_x: bool = False
    notes: tuple[tuple[float, float, str], ...] = ()


@dataclass(frozen=True)
class ShapeCheck:
    """`verdict` is `holds`, `fails`, `ambiguous`, or `not shown` where the parameters are ours."""

    claim: str
    verdict: str
    detail: str


@dataclass(frozen=True)
class FigureContent:
    """`marks` are warnings that are printed on the figure itself."""

    name: str
    caption: str
    plots: tuple[Plot, ...]
    marks: tuple[str, ...] = ()
    checks: tuple[ShapeCheck, ...] = ()


@dataclass(frozen=True)
class Part:
    """What one declared panel adds to its figure."""

    plots: tuple[Plot, ...]
    remark: str = ""
    checks: tuple[ShapeCheck, ...] = ()
