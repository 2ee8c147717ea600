"""Correct papers made with SciPy alone, from known models and seeded data, and errors to plant.

No number in them comes from lifeaudit, so that the audit cannot agree with them by construction.
"""

import copy
from dataclasses import dataclass, field
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, Decimal
from itertools import permutations

import numpy as np
import scipy.optimize
import scipy.special as sp
import scipy.stats as st


@dataclass(frozen=True)
class Known:
    """`cdf` and `logpdf` take x and then the paper's parameters. `start` is for data near 1."""

    entry: dict
    cdf: object
    logpdf: object
    start: tuple
    truth: tuple


def _entry(model, parameters, **mapping):
    return {"model": model, "parameters": parameters.split(), "mapping": mapping}


MODELS = {
    "W": Known(
        _entry("weibull", "k s", shape="k", rate="1/s"),
        lambda x, k, s: -np.expm1(-((x / s) ** k)),
        lambda x, k, s: np.log(k / x) + k * np.log(x / s) - (x / s) ** k,
        (1.2, 2.0),
        (1.7, 3.0),
    ),
    "Ga": Known(
        _entry("gamma", "a r", shape="a", rate="r"),
        lambda x, a, r: sp.gammainc(a, r * x),
        lambda x, a, r: a * np.log(r * x) - r * x - np.log(x) - sp.gammaln(a),
        (1.5, 0.7),
        (2.6, 0.7),
    ),
    "GE": Known(
        _entry("exponentiated(exponential)", "c r", power="c", rate="r"),
        lambda x, c, r: (-np.expm1(-r * x)) ** c,
        lambda x, c, r: np.log(c * r) - r * x + (c - 1) * np.log(-np.expm1(-r * x)),
        (1.5, 0.5),
        (3.0, 0.6),
    ),
    "EW": Known(
        _entry("exponentiated(weibull)", "c k r", power="c", shape="k", rate="r"),
        lambda x, c, k, r: (-np.expm1(-((r * x) ** k))) ** c,
        lambda x, c, k, r: (
            np.log(c * k / x)
            + k * np.log(r * x)
            - (r * x) ** k
            + (c - 1) * np.log(-np.expm1(-((r * x) ** k)))
        ),
        (1.0, 1.4, 0.35),
        (1.8, 1.2, 0.4),
    ),
    "FW": Known(
        _entry("flexible_weibull", "a b", growth="a", delay="b"),
        lambda x, a, b: -np.expm1(-np.exp(a * x - b / x)),
        lambda x, a, b: np.log(a + b / x**2) + a * x - b / x - np.exp(a * x - b / x),
        (0.2, 1.5),
        (0.3, 3.0),
    ),
    "MOW": Known(
        _entry("marshall_olkin(weibull)", "t k r", tilt="t", shape="k", rate="r"),
        lambda x, t, k, r: -np.expm1(-((r * x) ** k)) / (1 - (1 - t) * np.exp(-((r * x) ** k))),
        lambda x, t, k, r: (
            np.log(t * k / x)
            + k * np.log(r * x)
            - (r * x) ** k
            - 2 * np.log(1 - (1 - t) * np.exp(-((r * x) ** k)))
        ),
        (1.0, 1.5, 0.3),
        (0.5, 1.9, 0.25),
    ),
}
# A Weibull cdf with a misprint, its density, and the way a paper file would give it.
MISPRINTED = Known(
    {"equation": "7", "formula": "1 - exp(-x^k/s - x/(4*s))"},
    lambda x, k, s: -np.expm1(-(x**k) / s - x / (4 * s)),
    lambda x, k, s: np.log(k * x ** (k - 1) / s + 1 / (4 * s)) - x**k / s - x / (4 * s),
    (1.5, 5.0),
    (),
)
CRITERIA = ("nll", "aic", "aicc", "bic", "hqic")


def _hessian(function, point):
    steps = np.diag(1e-4 * np.abs(point))
    return np.array(
        [
            [
                (
                    function(point + a + b)
                    - function(point + a - b)
                    - function(point - a + b)
                    + function(point - a - b)
                )
                / (4 * a.sum() * b.sum())
                for a in steps
            ]
            for b in steps
        ]
    )


def maximise(known, x):
    def nll(logs):
        with np.errstate(all="ignore"):
            return np.nan_to_num(-known.logpdf(x, *np.exp(logs)).sum(), nan=1e30)

    options = {"xatol": 1e-9, "fatol": 1e-12, "maxfev": 4000}
    found = scipy.optimize.minimize(nll, np.log(known.start), method="Nelder-Mead", options=options)
    return np.exp(found.x)


def results(known, x, point, convention):
    """Everything that a paper might print about one fit, unrounded."""
    x, n, k = np.sort(x), len(x), len(point)

    def nll(at):
        return -known.logpdf(x, *at).sum()

    with np.errstate(all="ignore"):
        # In relative terms, or a runaway fit's tiny curvatures are dropped and its errors are zero.
        information = _hessian(nll, point) * np.outer(point, point)
        se = point * np.sqrt(np.diag(np.linalg.pinv(information, rcond=0)))
        u, i = known.cdf(x, *point), np.arange(1, n + 1)
        ks = st.kstest(u, "uniform", method="exact")
        if convention == "chen-balakrishnan":
            u = st.norm.cdf(st.zscore(st.norm.ppf(u), ddof=1))
        ad = -n - np.mean((2 * i - 1) * np.log(u) + (2 * n + 1 - 2 * i) * np.log1p(-u))
    cvm = np.sum((u - (2 * i - 1) / (2 * n)) ** 2) + 1 / (12 * n)
    if convention != "plain":
        ad, cvm = ad * (1 + 0.75 / n + 2.25 / n**2), cvm * (1 + 0.5 / n)
    deviance, z = 2 * nll(point), st.norm.ppf(0.975)
    return {
        "estimates": list(point),
        "se": list(se),
        "lower": list(point - z * se),
        "upper": list(point + z * se),
        "nll": deviance / 2,
        "aic": deviance + 2 * k,
        "aicc": deviance + 2 * k + 2 * k * (k + 1) / (n - k - 1),
        "bic": deviance + k * np.log(n),
        "hqic": deviance + 2 * k * np.log(np.log(n)),
        "ks": ks.statistic,
        "ks_p": ks.pvalue,
        "ad": ad,
        "cvm": cvm,
    }


def _is_well_determined(row):
    estimates = np.array(row["estimates"])
    # Far out on a ridge, the rounding error of the plain formulas passes for a maximum.
    is_in_range = np.all(np.abs(np.log10(estimates)) < 6)
    return is_in_range and np.all(row["se"] < 1.5 * estimates) and np.isfinite(row["ad"])


@dataclass
class Manuscript:
    x: np.ndarray
    rows: dict
    columns: list
    convention: str
    states_convention: bool
    decimals: int
    rounding: str = ROUND_HALF_EVEN
    misprints: dict = field(default_factory=dict)
    printed_cdf: bool = False

    def text(self, key, value):
        decimals = self.decimals - (key in CRITERIA)
        return f"{Decimal(float(value)).quantize(Decimal(10) ** -decimals, self.rounding):f}"

    def cells(self):
        """{(row, key, position): (text, unrounded)}"""
        return {
            (label, key, i): (self.misprints.get((label, key, i), self.text(key, value)), value)
            for label, row in self.rows.items()
            for key in self.columns
            for i, value in enumerate(np.atleast_1d(row[key]))
        }

    def paper_file(self):
        rows = {label: {} for label in self.rows}
        for (label, key, _), (text, _) in self.cells().items():
            is_list = isinstance(self.rows[label][key], list)
            rows[label][key] = [*rows[label].get(key, []), text] if is_list else text
        models = {label: dict(MODELS[label].entry) for label in self.rows}
        if self.printed_cdf:
            models["W"]["printed_cdf"] = MISPRINTED.entry
        return {
            "version": 1,
            "citation": {"authors": ["Anonymous"], "title": "A generated paper"},
            "models": models,
            "conventions": {"edf": self.convention} if self.states_convention else {},
            "tables": {"1": {"kind": "fits", "dataset": "simulated", "rows": rows}},
        }


def correct_manuscript(rng):
    source = MODELS[rng.choice(list(MODELS))]
    grid = np.geomspace(1e-3, 200, 20_000)
    with np.errstate(all="ignore"):
        x = np.interp(rng.random(rng.integers(40, 200)), source.cdf(grid, *source.truth), grid)
    x = np.maximum(np.round(x, 2), 0.01)
    convention = str(rng.choice(["plain", "stephens", "chen-balakrishnan"]))
    rows = {}
    for label in ["W", *map(str, rng.permutation(list(MODELS)[1:]))]:
        if len(rows) < 4:
            row = results(MODELS[label], x, maximise(MODELS[label], x), convention)
            rows |= {label: row} if _is_well_determined(row) else {}
    optional = [["se"], ["lower", "upper"], ["aicc", "hqic"], ["ks", "ks_p"]]
    columns = ["estimates", "nll", "aic", "bic", "ad", "cvm"]
    columns += [
        key
        for keys, share in zip(optional, (0.8, 0.2, 0.3, 0.6), strict=True)
        if rng.random() < share
        for key in keys
    ]
    return Manuscript(
        x, rows, columns, convention, bool(rng.random() < 0.5), int(rng.integers(3, 6))
    )


def _any_row(paper, rng):
    return str(rng.choice(list(paper.rows)))


def _mistype(paper, rng):
    cells = paper.cells()
    place = list(cells)[rng.integers(len(cells))]
    text = cells[place][0]
    at = rng.choice([i for i, character in enumerate(text) if character.isdigit()])
    digit = rng.choice([d for d in "0123456789" if d != text[at]])
    paper.misprints[place] = text[:at] + digit + text[at + 1 :]


def _stop_early(paper, rng):
    label = _any_row(paper, rng)
    known, best = MODELS[label], np.array(paper.rows[label]["estimates"])
    covariance = np.linalg.inv(_hessian(lambda at: -known.logpdf(paper.x, *at).sum(), best))
    direction = rng.normal(size=len(best))
    step = np.linalg.cholesky(covariance) @ direction / np.linalg.norm(direction)
    row = results(
        known, paper.x, best * np.exp(rng.uniform(0.3, 1.2) * step / best), paper.convention
    )
    paper.rows[label] = row if np.isfinite(row["se"]).all() else paper.rows[label]


def _truncate(paper, rng):
    paper.rounding = ROUND_DOWN


def _other_convention(paper, rng):
    others = [
        name for name in ("plain", "stephens", "chen-balakrishnan") if name != paper.convention
    ]
    paper.convention, paper.states_convention = str(rng.choice(others)), True


def _reparameterise(paper, rng):
    label = _any_row(paper, rng)
    known, point = MODELS[label], np.array(paper.rows[label]["estimates"])
    i = len(point) - 1
    power = point[i - 1] if label in ("W", "EW", "MOW") and rng.random() < 0.5 else None

    def stated(printed):
        return (*printed[:i], printed[i] ** (1 / printed[i - 1]) if power else 1 / printed[i])

    other = Known(
        {},
        lambda x, *p: known.cdf(x, *stated(p)),
        lambda x, *p: known.logpdf(x, *stated(p)),
        (),
        (),
    )
    point[i] **= power or -1
    paper.rows[label] = results(other, paper.x, point, paper.convention)


def _permute(paper, rng):
    row = paper.rows[_any_row(paper, rng)]
    orders = list(permutations(range(len(row["estimates"]))))[1:]
    order = orders[rng.integers(len(orders))]
    for key in ("estimates", "se", "lower", "upper"):
        row[key] = [row[key][i] for i in order]


def _vary_data(paper, rng):
    x, i, how = paper.x.copy(), rng.integers(len(paper.x)), rng.integers(4)
    if how < 2:
        x[i] = max(round(x[i] * np.exp(rng.choice([-1, 1]) * rng.uniform(0.1, 0.8)), 2), 0.01)
    else:
        x = np.delete(x, i) if how == 2 else np.append(x, x[i])
    paper.rows = {
        n: results(MODELS[n], x, maximise(MODELS[n], x), paper.convention) for n in paper.rows
    }


def _copy(paper, rng):
    source, target = rng.choice(list(paper.rows), 2, replace=False)
    for key in ("nll", "aic", "aicc", "bic", "hqic", "ks", "ks_p", "ad", "cvm"):
        paper.rows[target][key] = paper.rows[source][key]


def _use_misprinted_formula(paper, rng):
    paper.printed_cdf = True
    paper.rows["W"] = results(MISPRINTED, paper.x, maximise(MISPRINTED, paper.x), paper.convention)


# Name: (how to plant it, the cause that the audit should give).
ERRORS = {
    "mistyped digit": (_mistype, ""),
    "stopped early": (_stop_early, ""),
    "truncation": (_truncate, "truncation"),
    "convention": (_other_convention, "convention"),
    "parameterisation": (_reparameterise, "parameterisation"),
    "permutation": (_permute, "permutation"),
    "data-variant": (_vary_data, "data-variant"),
    "copied": (_copy, "copied"),
    "printed-formula": (_use_misprinted_formula, "printed-formula"),
}


def with_error(paper, name, rng):
    planted = copy.deepcopy(paper)
    ERRORS[name][0](planted, rng)
    return planted
