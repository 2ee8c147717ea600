"""Panels of influence, residuals and posteriors."""

import numpy as np

from lifeaudit.audit.figures.content import Part, Plot, series, symbol
from lifeaudit.audit.figures.fitted import best_label, data_plot
from lifeaudit.audit.posterior_tables import Marginal
from lifeaudit.audit.studies import Diagnosis
from lifeaudit.audit.verdicts import listed
from lifeaudit.inference.influence import PERTURBATION, Distances
from lifeaudit.papers.datasets import Dataset


def _distance_plot(distances: Distances, show: str) -> Part:
    is_cook = "cook" in show
    values, settled = (
        np.array(distances.cook if is_cook else distances.likelihood),
        np.array(distances.has_maximum),
    )
    index = np.arange(1, len(values) + 1)
    values = np.where(settled, values, 0.0)  # a refit that ran off has no distance to show
    groups = (("Distance", settled, 0), ("The refit has no maximum", ~settled, 1))
    stems = [
        series(label, "stems", index[kept], values[kept], style)
        for label, kept, style in groups
        if kept.any()
    ]
    largest = [i for i in np.argsort(values)[-2:] if settled[i]]
    notes = tuple((float(i + 1), float(values[i]), str(i + 1)) for i in largest)
    label = "Cook's distance" if is_cook else "Likelihood distance"
    remark = f"Each value in turn is raised by {PERTURBATION:g} standard deviations." * (
        "perturbed" in show
    )
    return Part((Plot("", "Observation", label, tuple(stems), notes=notes),), remark)


def influence_panel(show: str, diagnosis: Diagnosis, data: Dataset) -> Part:
    part, fitted = _influence_part(show, diagnosis, data), diagnosis.influence.fitted
    kind = "a point on a ridge" if fitted.status == "no-maximum" else "a local maximum"
    remark = f"The fit is {kind}, with −ℓ {fitted.nll:.2f}. {part.remark}"
    return Part(part.plots, remark.strip())


def _influence_part(show: str, diagnosis: Diagnosis, data: Dataset) -> Part:
    found = diagnosis.influence
    if show.endswith("distance"):
        return _distance_plot(found.perturbation if "perturbed" in show else found.deletion, show)
    if show.endswith("residual"):
        kind = show.removesuffix("_residual")
        values = getattr(found, kind)
        marks = (
            series("", "guide", [1, len(values)], [0, 0]),
            series("", "points", range(1, len(values) + 1), values),
        )
        return Part((Plot("", "Observation", f"{kind.capitalize()} residual", marks),))
    removed = listed([str(number) for number in found.removed])
    curves = [
        (
            best_label(f"{diagnosis.row} without {removed}", found.refitted),
            found.refitted.distribution,
            0,
        ),
        (best_label(f"{diagnosis.row} on all values", found.fitted), found.fitted.distribution, 1),
    ]
    remark = (
        f"Without observations {removed}: TRC {found.total_relative_change:.3g}, "
        f"MRC {found.most_relative_change:.3g}, LD {found.displacement:.3g}."
    )
    return Part((data_plot("", "sf", data, curves),), remark)


def posterior_panel(marginal: Marginal) -> Part:
    edges = np.array(marginal.edges)
    x = 10 ** ((edges[1:] + edges[:-1]) / 2)
    lines = (
        series("Chains from the printed means", "line", x, marginal.densities[0], 0),
        series("Chains from dispersed starts", "line", x, marginal.densities[1], 1),
        series("Printed mean", "position", [marginal.printed_mean], [0]),
    )
    name = symbol(marginal.parameter)
    plot = Plot(
        f"R-hat of all chains: {marginal.dispersed.rank_rhat:.2f}",
        name,
        f"Density of log₁₀ {name}",
        lines,
        (0, None),
        True,
    )
    remark = "The chains do not mix, so these curves show where they went, not the posterior."
    return Part((plot,), remark * (not marginal.dispersed.has_mixed))
