"""Nofal et al., the Kumaraswamy transmuted exponentiated additive Weibull: order statistics.

Model-transcribed from the text extracted from the paper's PDF.
"""

from mpmath import binomial, legendre

from lifeaudit.audit.formulas.numerics import binomial_series, total
from lifeaudit.audit.formulas.transcription import Formula, Unreadable, points

from ._shared import component, model

BASE = points(alpha=(0.7, 0.4, 0.3), beta=(0.8, 2, 0.7), gamma=(0.3, 0.2, 0.5), theta=(2, 0.8, 1.5))
# Whole a, b and δ end most of the sums.
WHOLE = points(BASE, delta=(2, 3, 2), lam=(0.4, -0.2, 0.25), a=(1, 1, 2), b=(2, 1, 1))
ORDERS = points(BASE, delta=(1, 1, 2), lam=(0.4, -0.2, 0.25), a=(1, 2, 1), b=(1, 1, 2))
FIX_VARSIGMA = (
    "In ς, multiply by i, and write C(1, w) for C(al + 1, w) and C(al + a − 1, m) for C(a − 1, m)."
)


def varsigma_sum(p, term):
    """Σ ς(j, l, w, m, h) term(h + 1)."""
    ratio = p.lam / (1 + p.lam)

    def over_w(ell):
        top = p.a * (ell + 1)

        def over_h(count):
            inner = binomial_series(p.delta * (top + count) - 1, lambda h: term(h + 1) / (h + 1))
            return ratio**count * inner

        def over_m(w):
            return 2**w * binomial_series(p.either(p.a, top) - 1, lambda m: over_h(w + m))

        return (1 + p.lam) ** top * binomial_series(p.either(p.a * ell + 1, 1), over_m)

    value = binomial_series(
        p.i - 1, lambda j: binomial_series(p.b * (j + p.n - p.i + 1) - 1, over_w)
    )
    return p.either(1, p.i) * p.a * p.b * p.delta * binomial(p.n, p.i) * value


def l_moment(p):
    weights = {2: (-1, 1), 3: (1, -2, 1), 4: (-1, 3, -3, 1)}[int(p.r)]
    return total(lambda i: weights[i - 1] * model(p).order_moment(i, p.r, 1), 1, p.r) / p.r


def true_l_moment(p):
    """E[X P(F(X))], with P the shifted Legendre polynomial of degree r − 1."""
    return model(p).expect(lambda x: x * legendre(int(p.r) - 1, 2 * model(p).cdf(x) - 1))


FORMULAS = [
    Formula(
        "24",
        "mixture for an order statistic",
        lambda p: varsigma_sum(p, lambda c: component(p, c).pdf(p.x)),
        lambda p: model(p).order_pdf(p.i, p.n, p.x),
        points(ORDERS, i=(2, 1, 2), n=(2, 2, 3), x=(0.9, 1.4, 1.2)),
        correction=FIX_VARSIGMA,
    ),
    Formula(
        "25",
        "moments of an order statistic",
        lambda p: varsigma_sum(p, lambda c: component(p, c).moment(p.q)),
        lambda p: model(p).order_moment(p.i, p.n, p.q),
        points([ORDERS[0]] * 3, a=(1, 1, 2), i=(2, 1, 1), n=(2, 2, 2), q=(1, 2, 1)),
        correction=FIX_VARSIGMA,
        note="It uses ς of (24).",
    ),
    Unreadable(
        "§4 L-moments",
        "L-moments in general",
        "It takes the order statistic r − d from a sample of size d, which may be smaller.",
    ),
    Formula("§4 λ2 to λ4", "first L-moments", l_moment, true_l_moment, points(WHOLE, r=(2, 3, 4))),
]
