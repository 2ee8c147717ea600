"""Figures for a review article that are no set of curves: a heat map, a tree and a dot plot."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure

from lifeaudit.audit.assembly import PaperAudit
from lifeaudit.audit.league import League
from lifeaudit.models.model import Model
from lifeaudit.present.drawing import label_log_axis
from lifeaudit.present.style import COLOURS, GREY, INCH, Style

_STATUS_MARKS = {"regular": "", "boundary": " b", "no-maximum": " †"}
_BANDS = (0, 2, 4, 10, 20, 50)
_SHADES = ("#08519c", "#4292c6", "#9ecae1", "#d2e3f3", "#f0f6fc", "#ffffff")


@dataclass(frozen=True)
class Drawn:
    figure: Figure
    caption: str
    numbers: list[Sequence[Any]]


def heat_map(leagues: Sequence[League], models: Sequence[Model], style: Style) -> Drawn:
    fits = [{fit.model: fit for fit in league.fits} for league in leagues]
    gaps = np.array(
        [
            [
                league.behind(own[m]) if m in own else np.nan
                for league, own in zip(leagues, fits, strict=True)
            ]
            for m in models
        ]
    )
    figure = Figure(
        (style.page_mm / INCH, 0.9 + len(models) * style.font_size / 44), layout="constrained"
    )
    axes = figure.add_subplot()
    colours = ListedColormap(_SHADES)
    mesh = axes.pcolormesh(
        np.maximum(gaps, 0),
        cmap=colours,
        norm=BoundaryNorm(_BANDS, len(_SHADES), extend="max"),
        edgecolors="#dddddd",
        linewidth=0.3,
    )
    numbers: list[Sequence[Any]] = [("model", "dataset", "aic_behind_best", "status")]
    for (i, j), gap in np.ndenumerate(gaps):
        if fit := fits[j].get(models[i]):
            text = f"{gap:.1f}{_STATUS_MARKS[fit.status]}".replace("-", "−")
            axes.text(
                j + 0.5,
                i + 0.55,
                text,
                ha="center",
                va="center",
                fontsize="small",
                color="white" if gap < 2 else "black",
            )
            numbers.append((str(models[i]), leagues[j].dataset, float(gap), fit.status))
    axes.set_yticks(np.arange(len(models)) + 0.5, [str(model) for model in models])
    axes.set_xticks(np.arange(len(leagues)) + 0.5, [league.dataset for league in leagues])
    axes.tick_params(length=0, labeltop=True, labelbottom=False)
    axes.invert_yaxis()
    axes.spines[:].set_visible(False)
    figure.colorbar(
        mesh,
        location="bottom",
        aspect=35,
        pad=0.01,
        label="AIC behind the best (b: boundary, †: no maximum)",
    )
    caption = (
        "Each model's AIC less the lowest among the models with a maximum. A value marked † is "
        "taken on a ridge and is no estimate, so it can be negative."
    )
    return Drawn(figure, caption, numbers)


def _heights(layers: list[list[Model]], parents: Mapping[Model, list[Model]]) -> dict[Model, float]:
    """Order each layer by the mean height of its neighbours, which untangles most crossings."""
    neighbours = {m: [*parents[m], *(o for o in parents if m in parents[o])] for m in parents}
    heights = {m: (i + 0.5) / len(layer) for layer in layers for i, m in enumerate(layer)}
    for layer in (layers + layers[::-1]) * 6:
        ordered = sorted(
            layer, key=lambda m: float(np.mean([heights[o] for o in (m, *neighbours[m])]))
        )
        heights |= {m: (i + 0.5) / len(layer) for i, m in enumerate(ordered)}
    return heights


def tree(contained: Mapping[Model, list[Model]], style: Style) -> Drawn:
    sizes = sorted({len(model.names) for model in contained})
    layers = [[model for model in contained if len(model.names) == size] for size in sizes]
    heights = _heights(layers, contained)
    figure = Figure((style.page_mm / INCH, style.page_mm / INCH * 0.85), layout="constrained")
    axes = figure.add_subplot(
        xlim=(-0.45, len(sizes) - 0.55), ylim=(1, 0), yticks=[], xlabel="Parameters"
    )
    axes.set_xticks(range(len(sizes)), map(str, sizes))
    axes.spines["left"].set_visible(False)
    boxes = {
        model: axes.text(
            sizes.index(len(model.names)),
            height,
            "\n".join(
                component.name.replace("_", " ")
                if len(component.name) < 21
                else "\n".join(component.name.replace("_", " ").rsplit(" ", 1))
                for component in model.components
            ),
            ha="center",
            va="center",
            fontsize=style.font_size - 2.5,
            bbox={
                "boxstyle": "round,pad=0.3",
                "facecolor": "#f0f6fc",
                "edgecolor": COLOURS[0],
                "linewidth": 0.5,
            },
        )
        for model, height in heights.items()
    }
    numbers: list[Sequence[Any]] = [("model", "contains")]
    for model, inside in contained.items():
        for smaller in inside:
            arrow = {
                "arrowstyle": "-|>,head_width=0.15,head_length=0.35",
                "color": GREY,
                "linewidth": 0.5,
                "shrinkA": 2,
                "shrinkB": 2,
            }
            axes.annotate(
                "",
                (1, 0.5),
                (0, 0.5),
                xycoords=boxes[smaller],
                textcoords=boxes[model],
                arrowprops=arrow,
                zorder=1,
            )
            numbers.append((str(model), str(smaller)))
    caption = (
        "Which model contains which. An arrow runs from a model to one that it reduces to, with "
        "none of the others in between. Each box lists generators from the outside in, then the baseline."
    )
    return Drawn(figure, caption, numbers)


def printed_against_best(audits: Sequence[PaperAudit], style: Style) -> Drawn:
    rows = [
        (audit.paper.id, row)
        for audit in audits
        for row in audit.fits.optimality
        if np.isfinite(row.nll)
    ]
    figure = Figure(
        (style.page_mm / INCH, 1 + len(rows) * style.font_size / 52), layout="constrained"
    )
    axes = figure.add_subplot(xlabel="−ℓ at the printed estimates, less the best found")
    gaps = np.array([row.nll - row.best.nll for _, row in rows])
    has_maximum = np.array([row.best.status != "no-maximum" for _, row in rows], dtype=bool)
    at = np.arange(len(rows))
    axes.hlines(at, 0, gaps, color="#bbbbbb", linewidth=0.7)
    axes.plot(
        gaps[has_maximum],
        at[has_maximum],
        "o",
        color=COLOURS[0],
        markersize=4,
        clip_on=False,
        label="Best maximum",
    )
    axes.plot(
        gaps[~has_maximum],
        at[~has_maximum],
        "D",
        color=COLOURS[1],
        markerfacecolor="white",
        markersize=4,
        clip_on=False,
        label="Highest point on a ridge (no maximum)",
    )
    axes.set_xscale("symlog", linthresh=0.1, linscale=0.5)
    label_log_axis(axes.xaxis)
    axes.set_yticks(at, [f"{paper}: {row.row}, {row.dataset}" for paper, row in rows])
    axes.set(xlim=(0, None), ylim=(len(rows) - 0.3, -0.7))
    axes.grid(axis="x", color="#eeeeee")
    axes.set_axisbelow(True)
    figure.legend(loc="outside lower center", ncols=2)
    numbers: list[Sequence[Any]] = [
        ("paper", "dataset", "row", "nll_printed_point", "nll_best", "status")
    ]
    numbers += [(paper, r.dataset, r.row, r.nll, r.best.nll, r.best.status) for paper, r in rows]
    caption = (
        "How much likelihood each published fit leaves. The axis is logarithmic above 0.1. Estimates "
        "are read in the order and the parameters that reproduce their row."
    )
    return Drawn(figure, caption, numbers)
