"""Drawing a figure's plots, each with its legend in a strip of its own underneath."""

import math
import textwrap
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeaudit.audit.figures.content import FigureContent, Plot, Series
from lifeaudit.files import write_text
from lifeaudit.present.style import COLOURS, DASHES, GREY, INCH, MARKERS, Style
from lifeaudit.present.text import write_rows

_CHARACTER = 0.58 / 72  # inches for each point of font size
_HANDLE = 8  # a legend's line and gaps, in characters


def _draw_series(axes: Axes, series: Series) -> Any:
    x, y, at = series.x, series.y, series.style % len(COLOURS)
    match series.mark:
        case "bars":
            edges = np.array(x)
            return axes.bar(
                edges[:-1],
                y,
                np.diff(edges),
                align="edge",
                color="#e4e4e4",
                edgecolor="#b0b0b0",
                linewidth=0.4,
            )
        case "empirical":
            return axes.plot(x, y, drawstyle="steps-post", color="#a0a0a0", linewidth=1.8)[0]
        case "guide":
            return axes.plot(x, y, color=GREY, linewidth=0.6, linestyle=DASHES[3])[0]
        case "position":
            return axes.axvline(x[0], color=GREY, linewidth=0.9, linestyle=DASHES[3])
        case "stems":
            axes.vlines(x, 0, y, color=COLOURS[at], linewidth=0.5)
        case "line":
            return axes.plot(x, y, color=COLOURS[at], linestyle=DASHES[at])[0]
    face = "white" if at else COLOURS[at]
    return axes.plot(
        x,
        y,
        MARKERS[at],
        color=COLOURS[at],
        markersize=2.4,
        markeredgewidth=0.6,
        markerfacecolor=face,
    )[0]


def label_log_axis(axis: Any) -> None:
    axis.set_major_formatter(
        ticker.FuncFormatter(lambda value, _: f"{value:g}".replace("e-0", "e-").replace("e+0", "e"))
    )
    axis.set_minor_formatter(ticker.NullFormatter())


def _draw_plot(axes: Axes, plot: Plot, title: str) -> list[tuple[Any, str]]:
    handles = [(_draw_series(axes, series), series.label) for series in plot.series]
    axes.set(xlabel=plot.x_label, ylabel=plot.y_label, title=title)
    if plot.is_log_x:
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(ticker.LogLocator(numticks=5))
        label_log_axis(axes.xaxis)
    if not any(series.mark in ("stems", "points") for series in plot.series):
        axes.margins(x=0)
    if (
        not plot.is_log_x
        and plot.series
        and 0 < min(plot.series[-1].x) < 0.01 * max(plot.series[-1].x)
        and not plot.notes
    ):
        axes.set_xlim(left=0)
    axes.set_ylim(*plot.y_limits)
    for x, y, text in plot.notes:
        axes.annotate(
            text, (x, y), (3, 0), textcoords="offset points", va="center", fontsize="small"
        )
    if not plot.series:
        axes.set_axis_off()
    return [(handle, label) for handle, label in handles if label]


def _legend_shape(plot: Plot, room: int) -> tuple[int, int]:
    """Its columns, and its lines of text, with `room` characters across."""
    labels = [series.label for series in plot.series if series.label]
    columns = max(min(room // (max(map(len, labels), default=0) + _HANDLE), len(labels)), 1)
    lines = sum(len(textwrap.wrap(label, room - _HANDLE)) for label in labels)
    rows = math.ceil(lines / columns)
    return math.ceil(len(labels) / rows) if columns > 1 else 1, rows


def draw(content: FigureContent, style: Style) -> Figure:
    plots = content.plots
    columns = len(plots) if len(plots) < 4 else 2 if len(plots) == 4 else 3
    rows = math.ceil(len(plots) / columns)
    width = (style.column_mm if columns == 1 else style.page_mm) / INCH
    room = max(int((width / columns - 0.45) / (_CHARACTER * (style.font_size - 1))), _HANDLE + 10)
    line = 1.42 * style.font_size / 72
    letters = [f"({chr(97 + i)}) " * (len(plots) > 1) for i in range(len(plots))]
    # A line may break only between settings, never inside "a = 1".
    titles = [
        textwrap.fill((letter + p.title).replace(" = ", "\u00a0=\u00a0"), room - 3)
        for letter, p in zip(letters, plots, strict=True)
    ]
    shapes = [_legend_shape(plot, room) for plot in plots]
    strips = [
        max(lines for _, lines in shapes[at : at + columns]) * line + 0.01
        for at in range(0, len(plots), columns)
    ]
    height = min(0.58 * width / columns, 2.0) * (1.15 if columns == 3 else 1)
    trim = (3 + max(len(title.splitlines()) for title in titles)) * line
    figure = Figure(
        (width, rows * (height + trim) + sum(strips) + 1.5 * line * bool(content.marks)),
        layout="constrained",
    )
    figure.get_layout_engine().set(h_pad=0.02, hspace=0.0)  # type: ignore[union-attr, call-arg]
    cells = figure.add_gridspec(
        2 * rows, columns, height_ratios=[h for strip in strips for h in (height, strip)]
    )
    for i, (plot, title) in enumerate(zip(plots, titles, strict=True)):
        row, column = 2 * (i // columns), i % columns
        entries = _draw_plot(figure.add_subplot(cells[row, column]), plot, title)
        strip = figure.add_subplot(cells[row + 1, column])
        strip.set_axis_off()
        if entries:
            handles, labels = zip(*entries, strict=True)
            wrapped = [textwrap.fill(label, room - _HANDLE) for label in labels]
            legend = strip.legend(
                handles,
                wrapped,
                loc="upper center",
                ncols=shapes[i][0],
                borderpad=0,
                borderaxespad=0.1,
                columnspacing=1.2,
            )
            legend.set_in_layout(False)
    if content.marks:
        figure.suptitle(
            "; ".join(content.marks),
            x=0.99,
            ha="right",
            color=GREY,
            style="italic",
            fontsize="small",
        )
    return figure


def write_figure(
    content: FigureContent, stem: Path, style: Style, previews: Path | None = None
) -> None:
    """The figure in each format, its plotted numbers as CSV, and its caption as text."""
    with style.applied():
        style.save(draw(content, style), stem, previews)
    note = "; ".join(content.marks)
    numbers = (
        (chr(97 + i), series.label, series.mark, float(f"{x:.8g}"), float(f"{y:.8g}"), note)
        for i, plot in enumerate(content.plots)
        for series in plot.series
        for x, y in zip(series.x, (*series.y, math.nan), strict=False)
    )
    write_rows(
        stem.with_name(f"{stem.name}.csv"),
        [("panel", "series", "mark", "x", "y", "note"), *numbers],
    )
    write_text(stem.with_name(f"{stem.name}.txt"), content.caption + "\n")
