"""What a baseline or a generator is: its parameters and its cdf."""

import math
from dataclasses import dataclass
from functools import cached_property

from lifeaudit.models import formula
from lifeaudit.models.formula import Expr


@dataclass(frozen=True)
class Parameter:
    """A parameter's range, and how it changes with the unit of the data.

    `closed` ends belong to the range. `unit` is the power of the data's unit that it carries, as
    a formula. A rate names in `raised_to` the shape that it is raised to. The search keeps the
    log of the unit-free value within ±`reach`, inside which the likelihood keeps its precision.
    """

    name: str
    lower: float = 0.0
    upper: float = math.inf
    closed: bool = False
    unit: str = "0"
    raised_to: str | None = None
    reach: float = 16.0
    neutral: float | None = None  # the value at which a generator changes nothing

    @property
    def edges(self) -> tuple[float, ...]:
        ends = (self.lower, self.upper) if self.closed else ()
        return tuple(end for end in ends if math.isfinite(end))

    @property
    def is_positive(self) -> bool:
        return self.lower == 0 and self.upper == math.inf

    def allows(self, value: float) -> bool:
        return self.lower < value < self.upper or value in self.edges

    @property
    def interval(self) -> str:
        left = "[" if self.lower in self.edges else "("
        right = "]" if self.upper in self.edges else ")"
        return f"{left}{self.lower:g}, {self.upper:g}{right}"


@dataclass(frozen=True)
class Component:
    """A baseline, whose `cdf` is a formula in x, or a generator, whose `cdf` is one in G."""

    name: str
    cdf: str
    parameters: tuple[Parameter, ...]
    source: str = ""
    on_real_line: bool = False

    @cached_property
    def formula(self) -> Expr:
        positive = {p.name for p in self.parameters if p.lower >= 0} | {"G"}
        real = {p.name for p in self.parameters} - positive
        (real if self.on_real_line else positive).add("x")
        return formula.parse(self.cdf, positive, real)

    @cached_property
    def is_generator(self) -> bool:
        return any(symbol.name == "G" for symbol in self.formula.free_symbols)
