"""Points and numbers as a reader of the report sees them."""

import re

from mpmath import mp

from lifeaudit.audit.formulas.numerics import Number
from lifeaudit.audit.formulas.transcription import Values

_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "eta": "η", "theta": "θ", "kappa": "κ",
    "lam": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "rho": "ρ", "sigma": "σ", "phi": "φ",
}  # fmt: skip


def number(value: Number) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(number, value))})"
    if mp.im(value):
        return "not a real number"
    return mp.nstr(mp.mpf(mp.re(value)), 6).removesuffix(".0")


def place(values: Values) -> str:
    def symbol(name: str) -> str:
        return re.sub("[a-z]+", lambda word: _GREEK.get(word[0], word[0]), name)

    return ", ".join(f"{symbol(name)} = {number(value)}" for name, value in values.items())
