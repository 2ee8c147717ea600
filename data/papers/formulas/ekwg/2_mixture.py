"""Silva et al., the exponentiated Kumaraswamy-G class: the mixture and what is built on it.

Model-transcribed from the text extracted from the paper's PDF. A formula for any baseline G is
checked with the exponential, whose rate is λ.
"""

from mpmath import beta, ceil, harmonic, inf, log

from lifeaudit.audit.formulas.definitions import at_x, law
from lifeaudit.audit.formulas.numerics import (
    binomial_series,
    integral,
    is_whole,
    remembered,
    series,
    signed_binomial,
)
from lifeaudit.audit.formulas.transcription import Condition, Formula, points, when

# Whole b and c end every sum. A large b makes the sum over k converge fast without ending.
SHAPES = points(
    a=(2, 1.5, 0.8, 2, 1), b=(2, 1, 9.5, 2, 3), c=(2, 3, 2, 1.5, 0.6), lam=(0.7, 2.4, 1.2, 0.7, 1)
)
ENDING = points(SHAPES, b=(2, 1, 3, 2, 3))
AT_X = points(SHAPES, b=(2, 1, 2.5, 2, 3), x=(1.1, 0.4, 0.5, 1.1, 0.6))
MGF = points(SHAPES, t=(0.1, -0.3, 0.2, 0.1, 0.3))
ENTROPY = points(a=(2, 1.5, 3), b=(2, 1, 4.25), c=(2, 1.5, 2), lam=(0.7, 2.4, 1.2))
KERNEL = points(a=(2, 1.5, 3), gamma=(2, 1.5, 3.2), k=(0, 1, 4))
PAIRS = points(
    a1=(2, 1.5, 0.8, 2),
    b1=(3, 1, 2, 2),
    c1=(2, 3, 1.5, 1),
    a2=(2, 0.7, 2.5, 1),
    b2=(3, 2, 1, 2),
    c2=(1, 2, 2, 1.5),
)
C_IS_ONE = when("c = 1", c=1)
WHOLE_C = Condition("c is a whole number", lambda p: {"c": ceil(p.c)})
FIX_V = "Write C(c, j + 1) for C(c − 1, j) in v_j."
FIX_W = "Multiply w_k by c, as in section 9."
FIX_T = "Multiply each term of t_k by j + 1."
BASELINE = "The baseline is exponential with rate λ."


def baseline(p):
    return law("exponential", rate=p.lam)


def kumaraswamy(p, b):
    return law("kumaraswamy(exponential)", a=p.a, b=b, rate=p.lam)


def model(p):
    return law("exponentiated(kumaraswamy(exponential))", power=p.c, a=p.a, b=p.b, rate=p.lam)


def over_v(p, function):
    def term(j):
        v = p.either(signed_binomial(p.c - 1, j), -signed_binomial(p.c, j + 1))
        return v * getattr(kumaraswamy(p, (j + 1) * p.b), function)(p.x)

    return series(term, last=p.c - 1)


@remembered
def inner_sum(k, b, c):
    """(−1)^k Σ (−1)^j C(c − 1, j) C((j + 1)b − 1, k), which w_k and p_k share."""
    return binomial_series(c - 1, lambda j: signed_binomial((j + 1) * b - 1, k))


def over_k(b, c, coefficient, term):
    return series(lambda k: coefficient(k) * term(k + 1), b * c - 1 if is_whole(b, c) else inf)


def over_w(p, term):
    """Σ w_k term((k + 1)a)."""
    scale = p.b * p.either(1, p.c)
    return over_k(
        p.b, p.c, lambda k: scale / (k + 1) * inner_sum(k, p.b, p.c), lambda n: term(n * p.a)
    )


def over_p(a, b, c, term):
    """Σ p_k term((k + 1)a)."""
    return over_k(b, c, lambda k: a * b * c * inner_sum(k, b, c), lambda n: term(n * a))


@remembered
def t_sum(k, b, c, weighted):
    def term(j):
        weight = j + 1 if weighted else 1
        return -weight * signed_binomial(c, j + 1) * signed_binomial((j + 1) * b - 1, k)

    return series(term, last=c - 1)


def over_t(p, term):
    """Σ t_k term((k + 1)a)."""
    return over_k(
        p.b, p.c, lambda k: p.a * p.b * t_sum(k, p.b, p.c, p.corrected), lambda n: term(n * p.a)
    )


def G(p):
    return baseline(p).cdf(p.x)


def g(p):
    return baseline(p).pdf(p.x)


def quantile_integral(p, power, s, upto=1):
    """∫ Q_G(u)^power u^s du."""
    return integral(lambda u: (-log(1 - u) / p.lam) ** power * u**s, 0, upto)


def weighted_moment(p, s):
    """τ(r, s). The first is in closed form, which lets a series of them run long."""
    return harmonic(s + 1) / ((s + 1) * p.lam) if p.r == 1 else quantile_integral(p, p.r, s)


def rho(p, s):
    """∫ exp(t Q_G(u)) u^s du."""
    return beta(s + 1, 1 - p.t / p.lam)


def mean_deviation(p):
    mean = model(p).moment(1)
    return 2 * mean * model(p).cdf(mean) - 2 * model(p).moment(1, mean)


def K_exponential(p, k):
    return p.lam ** (p.gamma - 1) * beta((p.gamma + k) * p.a - p.gamma + 1, p.gamma)


def density_power(p):
    def over_k(j):
        return binomial_series((j + p.gamma) * p.b - p.gamma, lambda k: K_exponential(p, k))

    return (p.a * p.b * p.c) ** p.gamma * binomial_series((p.c - 1) * p.gamma, over_k)


def kernel(name, printed, density_at_quantile, where, **options):
    def definition(p):
        power = (p.k + p.gamma) * p.a - p.gamma
        return integral(lambda u: density_at_quantile(p, u) ** (p.gamma - 1) * u**power, 0, 1)

    subject = "integral in the Rényi series"
    return Formula(f"§8 K {name}", subject, printed, definition, where, **options)


def mean_log(p, function):
    return model(p).expect(lambda x: log(getattr(kumaraswamy(p, p.b), function)(x)))


def shannon(p):
    last = p.either(-p.c * (p.c - 1) / (p.c + 1), (p.c - 1) / p.c)
    return -log(p.c) - mean_log(p, "pdf") + last


def reliability(p):
    def over_q(first):
        return over_p(p.a2, p.b2, p.c2, lambda second: 1 / (second * (first + second)))

    return over_p(p.a1, p.b1, p.c1, over_q)


def true_reliability(p):
    strength = model(p.but(a=p.a1, b=p.b1, c=p.c1, lam=1))
    return strength.expect(model(p.but(a=p.a2, b=p.b2, c=p.c2, lam=1)).cdf)


def mixture(equation, subject, printed, definition, where, correction, limit=WHOLE_C):
    return Formula(
        equation, subject, printed, definition, where, [C_IS_ONE], correction, limit, BASELINE
    )


def mgf(p):
    return model(p).mgf(p.t)


PDF, CDF = at_x(model, "pdf"), at_x(model, "cdf")

FORMULAS = [
    mixture("6", "mixture of Kw-G densities", lambda p: over_v(p, "pdf"), PDF, AT_X, FIX_V, None),
    mixture("7", "mixture of Kw-G cdfs", lambda p: over_v(p, "cdf"), CDF, AT_X[:3], FIX_V, None),
    mixture(
        "8",
        "mixture of Exp-G densities",
        lambda p: over_w(p, lambda power: power * g(p) * G(p) ** (power - 1)),
        PDF,
        AT_X,
        FIX_W,
    ),
    mixture(
        "9",
        "mixture of Exp-G cdfs",
        lambda p: over_w(p, lambda power: G(p) ** power),
        CDF,
        AT_X,
        FIX_W,
    ),
    Formula(
        "16",
        "probability weighted moments",
        lambda p: quantile_integral(p, p.r, p.s),
        lambda p: baseline(p).expect(lambda y: y**p.r * baseline(p).cdf(y) ** p.s),
        points(lam=(0.7, 2.4, 1.2), r=(1, 2, 3), s=(1, 0.5, 3.2)),
    ),
    Formula(
        "21",
        "moment series",
        lambda p: over_p(p.a, p.b, p.c, lambda power: weighted_moment(p, power - 1)),
        lambda p: model(p).moment(p.r),
        points(SHAPES, r=(2, 3, 1, 1, 1)),
        [WHOLE_C],
        note=BASELINE,
    ),
    Formula(
        "22",
        "incomplete moment series",
        lambda p: over_p(
            p.a, p.b, p.c, lambda n: quantile_integral(p, p.h, n - 1, baseline(p).cdf(p.z))
        ),
        lambda p: model(p).moment(p.h, p.z),
        points(ENDING, h=(1, 2, 1, 1, 2), z=(1.1, 0.4, 0.5, 1.1, 0.6)),
        [WHOLE_C],
        note=BASELINE,
    ),
    mixture(
        "§6 mgf with w_k",
        "mgf series",
        lambda p: over_w(p, lambda power: power * rho(p, power - 1)),
        mgf,
        MGF,
        FIX_W,
    ),
    mixture(
        "23",
        "expansion of the density",
        lambda p: g(p) * over_t(p, lambda power: G(p) ** (power - 1)),
        PDF,
        AT_X,
        FIX_T,
    ),
    mixture(
        "§6 mgf with t_k",
        "mgf series",
        lambda p: over_t(p, lambda power: rho(p, power - 1)),
        mgf,
        MGF,
        FIX_T,
    ),
    Formula(
        "§7 δ1",
        "mean deviation about the mean",
        mean_deviation,
        lambda p: model(p).mean_deviation(model(p).moment(1)),
        SHAPES[:3],
    ),
    Formula(
        "§7 δ2",
        "mean deviation about the median",
        lambda p: model(p).moment(1) - 2 * model(p).moment(1, model(p).median),
        lambda p: model(p).mean_deviation(model(p).median),
        SHAPES[:3],
    ),
    Formula(
        "25",
        "series for the Rényi entropy",
        density_power,
        lambda p: model(p).density_power_integral(p.gamma),
        points(ENTROPY, gamma=(2, 4, 2)),
        note="It is summed at points where (c − 1)γ is a whole number.",
    ),
    kernel(
        "exponential",
        lambda p: K_exponential(p, p.k),
        lambda p, u: p.lam * (1 - u),
        points(KERNEL, lam=(0.7, 2.4, 1.2)),
    ),
    kernel(
        "logistic",
        lambda p: p.nu ** (p.gamma - 1) * beta((p.gamma + p.k) * p.a, p.gamma),
        lambda p, u: p.nu * u * (1 - u),
        points(KERNEL, nu=(0.7, 2.4, 1.2)),
        note="The cdf is read as the standard logistic, with + where the text has −.",
    ),
    kernel(
        "Pareto",
        lambda p: (
            p.nu ** (p.gamma - 1)
            * beta((p.gamma + p.k) * p.a - p.gamma + 1, (1 + 1 / p.nu) * (p.gamma - 1) + 1)
        ),
        lambda p, u: p.nu * (1 - u) ** (1 + 1 / p.nu),
        points(KERNEL, nu=(0.7, 2.4, 1.2)),
    ),
    Formula(
        "§8 Shannon",
        "Shannon entropy as expectations",
        lambda p: -log(p.c) - mean_log(p, "pdf") - (p.c - 1) * mean_log(p, "cdf"),
        lambda p: model(p).entropy(),
        ENTROPY,
    ),
    Formula(
        "§8 E[H]",
        "mean of the Kw-G cdf",
        lambda p: p.c / (p.c + 1),
        lambda p: model(p).expect(kumaraswamy(p, p.b).cdf),
        ENTROPY,
    ),
    mixture(
        "26",
        "Shannon entropy",
        shannon,
        lambda p: model(p).entropy(),
        ENTROPY,
        "Write +(c − 1)/c for −c(c − 1)/(c + 1).",
        None,
    ),
    Formula(
        "27",
        "reliability series",
        reliability,
        true_reliability,
        PAIRS,
        [Condition("c1 and c2 are whole numbers", lambda p: {"c1": ceil(p.c1), "c2": ceil(p.c2)})],
        note="Both coefficients use the w of section 9, which has the factor c.",
    ),
]
