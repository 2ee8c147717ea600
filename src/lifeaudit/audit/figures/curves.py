"""Panels that show a model at given parameters, and the shapes claimed for them."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from lifeaudit.audit.figures.content import Part, Plot, ShapeCheck, series, setting, symbol
from lifeaudit.audit.verdicts import listed
from lifeaudit.models import properties
from lifeaudit.models.compiler.kernel import Floats
from lifeaudit.models.distribution import Distribution
from lifeaudit.models.identifiability import typical_value
from lifeaudit.papers.paper import Panel, ShapeClaim
from lifeaudit.papers.parameterisation import Parameterisation

FUNCTIONS = {
    "pdf": "Density",
    "cdf": "Distribution function",
    "sf": "Survival function",
    "hazard": "Hazard",
}
_MEASURES = {"bowley_skewness": "Bowley's skewness", "moors_kurtosis": "Moors' kurtosis"}
# A claim about a picture is judged on the range that a picture could show.
_SEEN = (1e-4, 1 - 1e-4)
_SEARCHED = 300


def ceiling(curves: Sequence[Floats], floor: float = 0.0) -> float | None:
    """A top for the axis where a curve shoots up, and would flatten the others."""
    bulk = max(floor, *(float(np.nanquantile(y[np.isfinite(y)], 0.88)) for y in curves))
    inner = [y[1:-1][(y[1:-1] > y[:-2]) & (y[1:-1] > y[2:])] for y in curves]
    top = max(1.5 * bulk, *(1.08 * p for peaks in inner for p in peaks if p < 4 * bulk), 0.0)
    return top if max(np.nanmax(y) for y in curves) > 1.2 * top else None


def _shape(show: str, at: Distribution) -> str:
    return (properties.hazard_shape if show == "hazard" else properties.density_shape)(
        at, between=_SEEN
    )


def _trend(values: list[float]) -> str:
    steps = {float(np.sign(round(b - a, 9))) for a, b in pairwise(values)}
    return "increases" if steps == {1} else "decreases" if steps == {-1} else "is not monotone"


def _mode_check(panel: Panel, claim: ShapeClaim, curves: list[Distribution]) -> ShapeCheck:
    modes = [properties.mode(at) for at in curves]
    heights = [float(at.pdf(mode)) for at, mode in zip(curves, modes, strict=True)]
    detail = (
        f"The mode is at {listed([f'{m:.3g}' for m in modes])}, with heights "
        f"{listed([f'{h:.3g}' for h in heights])}."
    )
    values, claimed = modes if claim.mode else heights, claim.mode or claim.peak
    verdict = "holds" if _trend(values) == claimed else "fails"
    if verdict == "fails" and _trend([values[0], values[-1]]) == claimed:
        verdict, detail = "ambiguous", f"{detail} It holds from first to last, not at every step."
    if verdict == "fails" and claim.mode == _trend(heights):
        verdict, detail = (
            "ambiguous",
            f"{detail} It holds for the mode's height, not for its position.",
        )
    what = f"The mode {claim.mode}" if claim.mode else f"The density's peak {claim.peak}"
    return ShapeCheck(
        f"{what} with {listed([symbol(name) for name in panel.vary])}", verdict, detail
    )


def _search_for(shape: str, show: str, own: Parameterisation) -> dict[str, float] | None:
    rng, model = np.random.default_rng(0), own.own_model
    for _ in range(_SEARCHED):
        values = {
            p.name: float(f"{typical_value(p, rng.random()) ** (4 if p.is_positive else 1):.2g}")
            for p in model.parameters
        }
        if _shape(show, own.at(values)) == shape:
            return values
    return None


def _shape_checks(
    panel: Panel,
    claim: ShapeClaim,
    curves: list[Distribution],
    own: Parameterisation,
    are_ours: bool,
) -> list[ShapeCheck]:
    noun, shapes = FUNCTIONS[panel.show].lower(), [_shape(panel.show, at) for at in curves]
    found = (
        f"Between the quantiles {_SEEN[0]:g} and {_SEEN[1]:g}, the plotted shapes are: "
        f"{', '.join(shapes)}."
    )
    checks = []
    for shape in claim.shows:
        verdict, detail = "holds" if shape in shapes else "fails", found
        if verdict == "fails" and are_ours:
            values = _search_for(shape, panel.show, own)
            verdict = "holds" if values else "not shown"
            detail = (
                f"It does at {setting(values)}."
                if values
                else (
                    f"None of {_SEARCHED} points that we tried has it; the paper's own "
                    "parameters are not known."
                )
            )
        checks.append(
            ShapeCheck(f"The {noun} {'can be' if are_ours else 'is'} {shape}", verdict, detail)
        )
    if claim.always:
        verdict, detail = "holds" if set(shapes) == {claim.always} else "fails", found
        if are_ours and (values := _search_for("other", panel.show, own)):
            # The claim may be meant only for the curves that the paper drew.
            verdict, detail = (
                "ambiguous",
                f"It can be, but turns more than once at {setting(values)}.",
            )
        elif are_ours and verdict == "fails":
            verdict = "not shown"
        checks.append(ShapeCheck(f"The {noun} is {claim.always}", verdict, detail))
    return checks


def model_panel(panel: Panel, own: Parameterisation, are_ours: bool) -> Part:
    curves = [own.at(panel.at | variant) for variant in panel.variants]
    ends = np.array([at.ppf([0.002, 0.999 if len(curves) == 1 else 0.99]) for at in curves])
    top = ends[:, 1].max() if panel.show != "hazard" else np.median(ends[:, 1])
    x = np.linspace(ends[:, 0].min() if own.model.on_real_line else 0, top, 501)[1:]
    heights = [getattr(at, panel.show)(x) for at in curves]
    lines = [
        series(setting(variant), "line", x, y, style)
        for style, (variant, y) in enumerate(zip(panel.variants, heights, strict=True))
    ]
    limit = ceiling(heights) if panel.show in ("pdf", "hazard") else None
    checks = []
    if claim := panel.claim:
        checks = _shape_checks(panel, claim, curves, own, are_ours)
        checks += [_mode_check(panel, claim, curves)] if claim.mode or claim.peak else []
    plot = Plot(setting(panel.at), "x", FUNCTIONS[panel.show], tuple(lines), (0, limit))
    return Part((plot,), checks=tuple(checks))


def measure_panel(panel: Panel, own: Parameterisation) -> Part:
    ((name, ends),) = panel.across.items()
    grid, measure = np.linspace(*ends, 49), getattr(properties, panel.show)
    lines = [
        series(
            setting(variant),
            "line",
            grid,
            [measure(own.at(panel.at | variant | {name: v})) for v in grid],
            style,
        )
        for style, variant in enumerate(panel.variants)
    ]
    return Part((Plot(setting(panel.at), symbol(name), _MEASURES[panel.show], tuple(lines)),))
