"""A reading: one way to take a printed row. The paper states one, and each cause is another."""

from dataclasses import dataclass, field, replace

import numpy as np

from lifeaudit.inference.sample import Sample
from lifeaudit.models.compiler.kernel import Floats
from lifeaudit.papers.paper import PrintedFit, Quantity
from lifeaudit.papers.parameterisation import Parameterisation
from lifeaudit.papers.printed import Interval

# For each family of statistics, the definitions in use, the commonest first.
CONVENTIONS = {
    "edf": ("plain", "stephens", "chen-balakrishnan"),
    "ks": ("two-sided", "after-steps", "before-steps"),
    "ks_p": ("exact", "asymptotic", "stephens"),
    "se": ("observed", "outer-product", "diagonal"),
    "interval": ("normal", "student"),
    "relative_change": ("full-fit", "refit"),
}
# These can reproduce a number, but are no definition that makes it right.
DEPARTURES = {"se": ("sign-reversed",)}
GOVERNS = {
    "edf": ("ad", "cvm"),
    "ks": ("ks",),
    "ks_p": ("ks_p",),
    "se": ("se", "cov"),
    "interval": ("lower", "upper"),
    "relative_change": ("rc", "trc", "mrc"),
}
DESCRIPTIONS = {
    ("edf", "plain"): "the plain A² and W²",
    ("edf", "stephens"): "A² and W² times Stephens' factors",
    ("edf", "chen-balakrishnan"): "Chen and Balakrishnan's A* and W*",
    ("ks", "two-sided"): "the two-sided KS distance",
    ("ks", "after-steps"): "the KS distance taken only after each step",
    ("ks", "before-steps"): "the KS distance taken only before each step",
    ("ks_p", "exact"): "the exact KS p-value",
    ("ks_p", "asymptotic"): "the asymptotic KS p-value",
    ("ks_p", "stephens"): "Stephens' approximation of the KS p-value",
    ("se", "observed"): "the inverse of the observed information",
    ("se", "outer-product"): "the outer product of the scores",
    ("se", "diagonal"): "the diagonal of the information alone",
    (
        "se",
        "sign-reversed",
    ): "the sign of the inverse information reversed, whose variances are negative",
    ("interval", "normal"): "a normal quantile",
    ("interval", "student"): "Student's t quantile with n degrees of freedom",
    ("relative_change", "full-fit"): "the full fit's estimate as denominator",
    ("relative_change", "refit"): "the refitted estimate as denominator",
}
LIKELIHOOD_KINDS = ("nll", "loglik", "deviance", "aic", "aicc", "bic", "hqic")


@dataclass(frozen=True)
class Value:
    """A recomputed number, its range over the rounding of its inputs, and the size to which a
    relative tolerance applies."""

    value: float
    range: Interval
    scale: float

    @classmethod
    def over(cls, values: Floats, scale: float | None = None) -> "Value":
        """From its values at the printed inputs, first, and elsewhere in their intervals."""
        known = values[np.isfinite(values)]
        span = Interval(known.min(), known.max()) if known.size else Interval(np.nan, np.nan)
        return cls(float(values[0]), span, float(values[0]) if scale is None else scale)


@dataclass(frozen=True, eq=False)
class Reading:
    """`sample` is None where the data are missing. `places` says in which cell a quantity is
    taken to stand, where that is not its own."""

    fit: PrintedFit
    parameterisation: Parameterisation
    sample: Sample | None
    n: int | None
    conventions: dict[str, str] = field(default_factory=dict)
    places: dict[Quantity, Quantity] = field(default_factory=dict)
    truncated: bool = False

    def convention(self, family: str) -> str:
        return self.conventions.get(family, CONVENTIONS[family][0])

    def under(self, family: str, convention: str) -> "Reading":
        return replace(self, conventions=self.conventions | {family: convention})

    def place(self, quantity: Quantity) -> Quantity:
        return self.places.get(quantity, quantity)

    def interval(self, quantity: Quantity) -> Interval | None:
        """What the number printed for a quantity stands for, if one is printed."""
        cell = self.fit.cells.get(self.place(quantity))
        return cell.printed.interval(self.truncated) if cell else None

    @property
    def estimates(self) -> Floats:
        """In the order of the parameters, and empty if the paper prints none."""
        places = (self.place(("estimate", i)) for i in range(len(self.fit.estimates)))
        return np.array([self.fit.cells[place].printed.value for place in places])

    @property
    def box(self) -> Floats:
        """The lower and the upper ends of the estimates' rounding intervals."""
        places = (self.place(("estimate", i)) for i in range(len(self.fit.estimates)))
        return np.array([self.fit.cells[place].printed.interval() for place in places]).T


def independent(quantity: Quantity) -> tuple[object, ...]:
    """The same for numbers that follow from one another, such as −ℓ and AIC."""
    kind, *positions = quantity
    if kind in LIKELIHOOD_KINDS:
        return ("nll",)
    if kind in ("se", "lower", "upper", "cov"):
        return ("se", *sorted(set(positions)))
    return ("ks",) if kind == "ks_p" else quantity
