"""Other readings of one row: another order, another parameterisation, the formula as printed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, permutations

import numpy as np
import sympy

from lifeaudit.audit.consistency import printed_nll
from lifeaudit.audit.quantities import curve_statistics
from lifeaudit.audit.reading import Reading
from lifeaudit.audit.verdicts import listed
from lifeaudit.errors import InputError
from lifeaudit.models.component import Component
from lifeaudit.models.formula import Expr
from lifeaudit.models.model import Model
from lifeaudit.papers.paper import Quantity
from lifeaudit.papers.parameterisation import Parameterisation

_MOST_MOVED = 6
_SHORTLIST = 3


@dataclass(frozen=True)
class Hypothesis:
    """`change` completes the sentence "These numbers reproduce …"."""

    cause: str
    change: str
    reading: Reading


def _orders(size: int) -> Iterator[tuple[int, ...]]:
    """Every other order, or for many parameters those that move at most four."""
    if size <= _MOST_MOVED:
        yield from list(permutations(range(size)))[1:]
        return
    for count in (2, 3, 4):
        for moved in combinations(range(size), count):
            for targets in permutations(moved):
                if all(a != b for a, b in zip(moved, targets, strict=True)):
                    yield tuple(
                        dict(zip(moved, targets, strict=True)).get(i, i) for i in range(size)
                    )


def _reordered(reading: Reading, order: tuple[int, ...], kinds: tuple[str, ...]) -> Reading:
    """The value for parameter i is taken from position order[i], for these kinds of number."""
    places = dict(reading.places)
    for kind, *at in reading.fit.cells:
        moved: Quantity = (kind, *(order[i] for i in at))
        if kind in kinds and moved not in reading.fit.cells:
            return reading
        if kind in kinds:
            places[(kind, *at)] = reading.place(moved)
    return replace(reading, places=places)


def _describe_order(reading: Reading, order: tuple[int, ...], what: str) -> str:
    names = reading.fit.names
    printed_order = ", ".join(names[order.index(position)] for position in range(len(names)))
    return f"with the {what} read in the order ({printed_order}), not ({', '.join(names)})"


def _shortlist(reading: Reading, ours: np.ndarray) -> list[int]:
    """The rows of `ours` with the best likelihood, and those nearest a printed statistic."""
    statistics = curve_statistics(reading, ours)
    targets = {q: interval.middle for q in statistics if (interval := reading.interval(q))}
    if known := printed_nll(reading):
        targets[("nll",)] = known[1].middle
    distances = [statistics[("nll",)]]
    with np.errstate(all="ignore"):
        distances += [np.abs(statistics[q] - target) for q, target in targets.items()]
    chosen = (
        int(i)
        for d in distances
        for i in np.argsort(d, kind="stable")[:_SHORTLIST]
        if np.isfinite(d[i])
    )
    return list(dict.fromkeys(chosen))


def permuted_estimates(reading: Reading) -> tuple[int, list[Hypothesis]]:
    """How many hypotheses were tried, and the few that deserve a close look."""
    orders = list(_orders(len(reading.fit.names)))
    if not orders:
        return 1, []
    found = []
    for i in _shortlist(
        reading, reading.parameterisation.to_ours(reading.estimates[np.array(orders)])
    ):
        change = _describe_order(reading, orders[i], "estimates")
        everything = ("estimate", "se", "lower", "upper", "cov")
        found.append(Hypothesis("permutation", change, _reordered(reading, orders[i], everything)))
        if any(quantity[0] in everything[1:] for quantity in reading.fit.cells):
            alone = _reordered(reading, orders[i], ("estimate",))
            found.append(
                Hypothesis("permutation", f"{change}, and their errors left in place", alone)
            )
    return 2 * len(orders), found


def permuted_statistics(reading: Reading, errors: list[float]) -> tuple[int, list[Hypothesis]]:
    """Two statistics in each other's columns, or standard errors in the order nearest `errors`."""
    cells = reading.fit.cells
    found = [
        Hypothesis(
            "permutation",
            f"with {listed([a[0], b[0]])} in each other's place",
            replace(reading, places=reading.places | {a: reading.place(b), b: reading.place(a)}),
        )
        for a, b in ((("ad",), ("cvm",)), (("ks",), ("ks_p",)), (("aic",), ("bic",)))
        if a in cells and b in cells
    ]
    printed = [
        cells[reading.place(("se", i))].printed.value
        for i in range(len(errors))
        if ("se", i) in cells
    ]
    if len(printed) == len(errors) > 1:
        order = tuple(np.argsort(printed)[np.argsort(np.argsort(errors))].tolist())
        change = _describe_order(reading, order, "standard errors")
        found.append(Hypothesis("permutation", change, _reordered(reading, order, ("se",))))
    return len(found) + len(list(_orders(len(errors)))), found


def _meanings(own: Expr, others: list[Expr]) -> Iterator[tuple[Expr, Expr]]:
    """(What the printed value may be, in the stated parameter; the way back from it.)"""
    half = sympy.Rational(1, 2)
    yield from ((1 / own, 1 / own), (-own, -own), (2 * own, own / 2), (own / 2, 2 * own))
    yield from ((own**2, own**half), (own**half, own**2))
    yield from ((sympy.log(own), sympy.exp(own)), (sympy.exp(own), sympy.log(own)))
    for other in others:
        for power in (other, -other, 1 / other, -1 / other):
            yield own**power, own ** (1 / power)


def reparameterised(reading: Reading) -> tuple[int, list[Hypothesis]]:
    """One printed value taken as a reciprocal, a power, a log or a multiple of the stated one."""
    stated = reading.parameterisation
    candidates = [
        (symbol.name, meaning, stated.replacing(symbol.name, back))
        for symbol in stated.symbols
        for meaning, back in _meanings(
            symbol, [other for other in stated.symbols if other != symbol]
        )
    ]
    found = []
    for i in _shortlist(
        reading, np.array([own.to_ours(reading.estimates) for *_, own in candidates])
    ):
        name, meaning, own = candidates[i]
        try:
            _ = own.inverse, own.own_model
        except InputError:
            continue
        change = f"with the value under {name} read as {str(meaning).replace('**', '^')}"
        found.append(Hypothesis("parameterisation", change, replace(reading, parameterisation=own)))
    return len(candidates), found


def as_printed(reading: Reading) -> tuple[int, list[Hypothesis]]:
    """The cdf as the paper prints it, where that is not the model's."""
    printed, model = reading.fit.model.printed_cdf, reading.parameterisation.own_model
    if printed is None:
        return 1, []
    parameters = tuple(model.parameters[model.names.index(name)] for name in reading.fit.names)
    component = Component("as_printed", str(printed.formula), parameters, "", model.on_real_line)
    own = Parameterisation(Model((component,)), reading.fit.names, reading.parameterisation.symbols)
    change = f"with the cdf as printed in ({printed.equation}), which rests on the extracted text"
    return 1, [Hypothesis("printed-formula", change, replace(reading, parameterisation=own))]
