"""Panels that show data with their fits: as printed, and the best found where that differs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lifeaudit.audit.figures.content import Part, Plot, Series, ShapeCheck, series, symbol
from lifeaudit.audit.figures.curves import FUNCTIONS, ceiling
from lifeaudit.audit.optimality import Optimality
from lifeaudit.inference.fit import Point
from lifeaudit.inference.influence import kaplan_meier, total_time_on_test
from lifeaudit.inference.profile import profile_curve
from lifeaudit.models.distribution import Distribution
from lifeaudit.papers.datasets import Dataset
from lifeaudit.papers.paper import Panel
from lifeaudit.papers.parameterisation import Parameterisation

_VISIBLE = 0.05  # a difference in −ℓ


@dataclass(frozen=True)
class Fitted:
    label: str
    printed: Distribution | None
    best: Point


def empirical(show: str, data: Dataset) -> list[Series]:
    sample = data.sample
    if show == "pdf" and not sample.is_censored:
        bins = int(np.clip(len(np.histogram_bin_edges(sample.x, "auto")) - 1, 9, 24))
        heights, edges = np.histogram(sample.x, bins, (0, sample.x.max()), density=True)
        return [series("Data", "bars", edges, heights)]
    if show in ("cdf", "sf"):
        times, survival = kaplan_meier(sample)
        survival = np.append(1, survival)
        return [
            series(
                "Data", "empirical", np.append(0, times), survival if show == "sf" else 1 - survival
            )
        ]
    return []


def data_plot(
    title: str, show: str, data: Dataset, curves: Sequence[tuple[str, Distribution, int]]
) -> Plot:
    x = np.linspace(0, 1.04 * data.sample.x.max(), 801)[1:]
    heights = [getattr(at, show)(x) for _, at, _ in curves]
    base = empirical(show, data)
    lines = [
        series(label, "line", x, y, style)
        for (label, _, style), y in zip(curves, heights, strict=True)
    ]
    top = None
    if show in ("pdf", "hazard") and heights:
        top = ceiling(heights, max(base[0].y) if base else 0.0)
    return Plot(title, data.axis_label, FUNCTIONS[show], (*base, *lines), (0, top))


def best_label(label: str, best: Point) -> str:
    return f"{label} (no maximum)" if best.status == "no-maximum" else label


def fits_panel(show: str, data: Dataset, rows: Sequence[Fitted]) -> Part:
    sample = data.sample
    printed = [(row.label, row.printed, i) for i, row in enumerate(rows) if row.printed]
    best = [
        (best_label(row.label, row.best), row.best.distribution, i) for i, row in enumerate(rows)
    ]
    differs = any(
        row.printed is None or row.printed.nll(sample.x, sample.event) - row.best.nll > _VISIBLE
        for row in rows
    )
    remark = "A model with no maximum is drawn at the highest point found on its ridge."
    remark *= any(row.best.status == "no-maximum" for row in rows)
    if not differs:
        return Part((data_plot("Printed fit, which is also the best", show, data, printed),))
    if len(rows) == 1:
        both = [(f"{label}, printed", at, 0) for label, at, _ in printed]
        both += [
            (best_label(f"{r.label}, best found", r.best), r.best.distribution, 1) for r in rows
        ]
        return Part((data_plot("", show, data, both),), remark)
    sides = (("Printed fits", printed), ("Best fits found", best))
    return Part(
        tuple(data_plot(title, show, data, curves) for title, curves in sides if curves), remark
    )


def ttt_plot(data: Dataset, title: str = "") -> Plot:
    lines = (
        series("Constant hazard", "guide", [0, 1], [0, 1]),
        series("Data", "line", *total_time_on_test(data.sample)),
    )
    return Plot(title, "Share failed", "Scaled total time on test", lines, (0, 1.02))


def profile_panel(panel: Panel, data: Dataset, own: Parameterisation, found: Optimality) -> Part:
    theirs = own.to_theirs((found.printed or found.best.distribution).values)
    centre, name = own.own_distribution(theirs), panel.parameter
    parameter, value = centre.model.parameters[centre.model.names.index(name)], centre.params[name]
    is_log = parameter.is_positive and value > 0
    ends = (
        max(parameter.lower + 1e-3, value - 1 - abs(value)),
        min(parameter.upper - 1e-3, value + 1 + abs(value)),
    )
    grid = value * np.geomspace(1 / 8, 8, 61) if is_log else np.linspace(*ends, 61)
    refitted, held = profile_curve(centre, data.sample, name, grid)
    lines = (
        series("Others fitted again (profile)", "line", grid, refitted, 0),
        series("Others held as printed", "line", grid, held, 1),
        series("Printed estimate", "position", [value], [0]),
    )
    top = float(np.nanmax(refitted))
    plot = Plot(
        "", symbol(name), "Log-likelihood", lines, (min(top, np.nanmax(held)) - 10, top + 1), is_log
    )
    if not (panel.claim and panel.claim.always):
        return Part((plot,))

    def has_one_peak(values: np.ndarray) -> bool:
        peak = int(np.nanargmax(values))
        is_inner = values[peak] > max(values[0], values[-1]) + 0.01
        return bool(
            is_inner
            and np.all(np.diff(values[: peak + 1]) > -0.01)
            and np.all(np.diff(values[peak:]) < 0.01)
        )

    is_met = has_one_peak(refitted) and abs(top - held.max()) < 1
    detail = (
        "With the other parameters held as printed the curve has "
        f"{'one peak' if has_one_peak(held) else 'no single peak'}. "
        f"With them fitted again it is highest at {symbol(name)} = "
        f"{grid[np.nanargmax(refitted)]:.2g}, "
        f"where the paper prints {value:g}"
        + ("." if has_one_peak(refitted) else ", and has no single peak in this range.")
    )
    claim = f"The profile of {symbol(name)} has one maximum, at the estimate"
    return Part((plot,), checks=(ShapeCheck(claim, "holds" if is_met else "fails", detail),))
