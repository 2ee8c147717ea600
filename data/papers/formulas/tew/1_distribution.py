"""Saboor, Kamal and Ahmad, the transmuted exponential-Weibull: functions and likelihood.

Model-transcribed from the text extracted from the paper's PDF.
"""

from mpmath import diff, exp, factorial, gamma, log, sqrt

from lifeaudit.audit.formulas.definitions import at_x, law, log_likelihood, over_data
from lifeaudit.audit.formulas.transcription import Formula, Unreadable, points, when

BASE = points(lam=(0.7, 0.4, 1.2), beta=(1.3, 0.9, 0.5), k=(1.6, 0.6, 2.5))
TEW = points(BASE, alpha=(0.6, -0.4, 0.25))
X = (0.5, 1.4, 0.3)
AT_X = points(TEW, x=X)
QUANTILES = points(TEW, p=(0.25, 0.6, 0.95))
SAMPLES = points(TEW, data=[(0.4, 0.9, 1.7)] * 3)
COEFFICIENTS = points(b1=(2, 0.7, 1.5), b2=(0.3, -1.1, 2), b3=(1.2, 0.4, -1), b4=(-0.8, 2, 0.6))
ALPHA_0, ALPHA_1 = when("α = 0", alpha=0), when("α = 1", alpha=1)
FIX_SIGN = "Write 1 − α for α − 1."
AS_HESSIAN = "J is read as the second derivative of ℓ, not as its negative."
STRAY_LOG = "A logarithm stands before α − 1, which is never positive."


def baseline(p):
    return law("exponential_weibull", lam=p.lam, shape=p.k, rate=p.beta ** (1 / p.k))


def model(p):
    rate = p.beta ** (1 / p.k)
    return law("transmuted(exponential_weibull)", mix=p.alpha, lam=p.lam, shape=p.k, rate=rate)


def E(p):
    return exp(p.lam * p.x + p.beta * p.x**p.k)


def G(p):
    return 1 - 1 / E(p)


def z(p):
    return p.lam + p.beta * p.k * p.x ** (p.k - 1)


def B(p):
    return E(p) * (1 - p.alpha) + 2 * p.alpha


def Z(p):
    return p.lam * p.x + p.k * p.beta * p.x**p.k


def transmuted(p, G):
    return (p.alpha + 1) * G - p.alpha * G**2


def density(p):
    first = p.lam * p.x + p.beta * p.k * p.x ** p.either(p.k - 1, p.k)
    return first * B(p) / E(p) ** 2 / p.x


def hazard(p):
    denominator = p.either(
        p.x * (p.alpha + E(p) * (-1 - 3 * p.alpha + 2 * E(p) * (1 + p.alpha))),
        (p.alpha + (1 - p.alpha) * E(p)) / E(p) ** 2,
    )
    return z(p) * B(p) / E(p) ** 2 / denominator


def root(p, leading):
    return (leading - sqrt((1 + p.alpha) ** 2 - 4 * p.p * p.alpha)) / (2 * p.alpha)


def baseline_at_quantile(p):
    return baseline(p).cdf(model(p).quantile(p.p))


def reversion(n, printed, **options):
    def by_lagrange(p):
        def power(x):
            return (p.b1 + p.b2 * x + p.b3 * x**2 + p.b4 * x**3) ** -n

        return diff(power, 0, n - 1) / factorial(n)

    subject = "coefficient of the reverted series"
    return Formula(f"§2 c{n}", subject, printed, by_lagrange, COEFFICIENTS, **options)


def signed(p):
    return p.either(p.alpha - 1, 1 - p.alpha)


def score(p, power, rate_part):
    """The scores for λ and β differ in a power of x and in the numerator over λx + kβx^k."""
    middle = E(p) * signed(p) * power / (E(p) * signed(p) + 2 * p.alpha)
    return -2 * power + middle + rate_part / Z(p)


def score_k(p):
    moved = p.beta * p.x**p.k * log(p.x)
    return (
        -2 * moved - (p.alpha - 1) * moved * E(p) / B(p) + (p.beta * p.x**p.k + p.k * moved) / Z(p)
    )


def curvature(p, factor, sign=-1):
    """The bracket that most elements of J share."""
    ratio = E(p) * (p.alpha - 1) / B(p)
    return factor * (-(ratio**2) + sign * ratio)


def by_lam_k(p):
    power = p.x**p.k
    last = p.x * (p.beta * power + p.k * p.beta * log(p.x) * power) / Z(p) ** 2
    return curvature(p, p.beta * log(p.x) * p.x * power) - last


def by_lam_alpha(p):
    return E(p) * (2 - E(p)) * (p.alpha - 1) * p.x / B(p) ** 2 - E(p) * p.x / B(p)


def gee_density(p):
    base = 1 - exp(-p.lam * p.x)
    shown = p.lam * p.alpha**p.delta * base ** (p.alpha - 1) * (-log(base)) ** (p.delta - 1)
    return shown / gamma(p.delta) * p.either(1, exp(-p.lam * p.x))


def gee(p):
    expression = "ristic_balakrishnan(exponentiated(exponential))"
    return law(expression, delta=p.delta, power=p.alpha, rate=p.lam)


def extended_weibull_density(p):
    exponent = -p.c / p.x - p.a * p.x**p.b * exp(-p.c / p.x)
    return p.a * (p.c + p.b * p.x) * p.x ** (p.b - 2) * exp(exponent)


def kwmw_density(p):
    H = p.alpha * p.x**p.gamma * exp(p.lam * p.x)
    g = p.alpha * p.x ** (p.gamma - 1) * (p.gamma + p.lam * p.x) * exp(p.lam * p.x - H)
    return p.a * p.b * g * (1 - exp(-H)) ** (p.a - 1) * (1 - (1 - exp(-H)) ** p.a) ** (p.b - 1)


def kwmw(p):
    rate = p.alpha ** (1 / p.gamma)
    return law("kumaraswamy(modified_weibull)", a=p.a, b=p.b, shape=p.gamma, rate=rate, lam=p.lam)


def pointwise(equation, subject, printed, function, **options):
    return Formula(equation, subject, printed, at_x(model, function), AT_X, **options)


def of_baseline(equation, subject, printed, function):
    return Formula(equation, subject, printed, at_x(baseline, function), points(BASE, x=X))


def likelihood(equation, subject, term, *by, **options):
    return Formula(
        equation, subject, over_data(term), log_likelihood(model, *by), SAMPLES, **options
    )


def information(label, term, *by, note="", **options):
    subject, note = "element of the information matrix", f"{AS_HESSIAN} {note}".strip()
    return likelihood(f"Appendix B J{label}", subject, term, *by, note=note, **options)


def competitor(name, printed, family, where, **options):
    subject = "competitor's density"
    return Formula(
        f"§4 {name}", subject, printed, at_x(family, "pdf"), points(where, x=X), **options
    )


FORMULAS = [
    pointwise("1", "transmuted cdf", lambda p: transmuted(p, baseline(p).cdf(p.x)), "cdf"),
    of_baseline("2", "baseline cdf", G, "cdf"),
    of_baseline("3", "baseline density", lambda p: z(p) / E(p), "pdf"),
    pointwise("4", "cdf", lambda p: transmuted(p, G(p)), "cdf"),
    pointwise(
        "5", "density", density, "pdf", correction="Write x^k for x^(k − 1), as in (16) and (24)."
    ),
    pointwise(
        "19",
        "survival function",
        lambda p: 1 - (p.alpha + 1) * G(p) + p.either(-1, 1) * p.alpha * G(p) ** 2,
        "survival",
        conditions=[ALPHA_0],
        correction="Add the last term instead of subtracting it.",
    ),
    pointwise(
        "20",
        "hazard",
        hazard,
        "hazard",
        correction="With H = λx + βx^k, use the denominator exp(−2H) (α + (1 − α) exp(H)).",
        note="The lone λ in its denominator is read as α.",
    ),
    Formula(
        "§2 quantile roots",
        "root of the quadratic for the quantile",
        lambda p: root(p, 1 + p.alpha),
        baseline_at_quantile,
        QUANTILES,
        note="Of the two roots, the one with the minus sign is compared.",
    ),
    Formula(
        "§2 quantile equation",
        "baseline cdf at the quantile",
        lambda p: root(p, p.either(1 - p.alpha, 1 + p.alpha)),
        baseline_at_quantile,
        QUANTILES,
        correction="Begin the numerator with 1 + α, not 1 − α.",
    ),
    Unreadable(
        "§2 quantile series",
        "power series of the quantile",
        "Its variable z is not defined, and its coefficients hold factorials of negative numbers.",
    ),
    reversion(2, lambda p: -p.b2 / p.b1**3),
    reversion(3, lambda p: (2 * p.b2**2 - p.b1 * p.b3) / p.b1**5),
    reversion(
        4,
        lambda p: (5 * p.b1 * p.b2 * p.b3 - p.b1**2 * p.either(p.b2, p.b4) - 5 * p.b2**3) / p.b1**7,
        correction="Write b1² b4 for b1² b2.",
    ),
    likelihood(
        "24", "log-likelihood", lambda p: log(B(p)) + log(E(p) ** -2) + log(Z(p)) + log(1 / p.x)
    ),
    likelihood(
        "§3.1 score λ",
        "score for λ",
        lambda p: score(p, p.x, p.x),
        "lam",
        conditions=[ALPHA_0, ALPHA_1],
        correction=FIX_SIGN,
    ),
    likelihood(
        "§3.1 score β",
        "score for β",
        lambda p: score(p, p.x**p.k, p.k * p.x**p.k),
        "beta",
        conditions=[ALPHA_0, ALPHA_1],
        correction=FIX_SIGN,
    ),
    likelihood("§3.1 score k", "score for k", score_k, "k"),
    likelihood(
        "§3.1 score α",
        "score for α",
        lambda p: (2 - E(p)) / (E(p) * signed(p) + 2 * p.alpha),
        "alpha",
        conditions=[ALPHA_1],
        correction=FIX_SIGN,
    ),
    competitor(
        "Gamma",
        lambda p: p.x ** (p.xi - 1) * exp(-p.x / p.phi) / (p.phi**p.xi * gamma(p.xi)),
        lambda p: law("gamma", shape=p.xi, rate=1 / p.phi),
        points(xi=(1.6, 0.6, 7.5), phi=(0.7, 2.4, 0.3)),
    ),
    competitor(
        "Weibull",
        lambda p: p.k / p.lam * (p.x / p.lam) ** (p.k - 1) * exp(-((p.x / p.lam) ** p.k)),
        lambda p: law("weibull", shape=p.k, rate=1 / p.lam),
        points(k=(1.6, 0.6, 2.5), lam=(0.7, 2.4, 1.2)),
    ),
    competitor(
        "GEE",
        gee_density,
        gee,
        points(lam=(0.7, 2.4, 1.2), alpha=(1.6, 0.6, 2.5), delta=(2.2, 1.3, 0.7)),
        correction="Multiply by exp(−λx).",
    ),
    competitor("EW", lambda p: z(p) / E(p), baseline, BASE),
    competitor(
        "ExtW",
        extended_weibull_density,
        lambda p: law("extended_weibull", coefficient=p.a, shape=p.b, delay=p.c),
        points(a=(0.7, 2.4, 1.2), b=(1.6, 0.6, 2.5), c=(0.3, 1.1, 0.2)),
    ),
    competitor(
        "KwMW",
        kwmw_density,
        kwmw,
        points(
            alpha=(1.3, 0.9, 0.5),
            gamma=(1.6, 0.6, 2.5),
            lam=(0.7, 0.4, 1.2),
            a=(2.5, 3.2, 0.8),
            b=(1.7, 0.8, 2.4),
        ),
        note="The two exponents shown as α are read as a, which they resemble.",
    ),
    information(
        "λλ",
        lambda p: curvature(p, p.x**2, p.either(1, -1)) - p.x**2 / Z(p) ** 2,
        "lam",
        "lam",
        conditions=[ALPHA_1],
        correction="Subtract the second fraction instead of adding it.",
    ),
    information(
        "λβ",
        lambda p: -p.k * p.x ** (1 + p.k) / Z(p) ** 2 + curvature(p, p.x ** (1 + p.k)),
        "lam",
        "beta",
    ),
    information("λk", by_lam_k, "lam", "k", note="The × between its two sums is read as +."),
    information("λα", by_lam_alpha, "lam", "alpha"),
    information(
        "ββ",
        lambda p: -(p.k**2) * p.x ** (2 * p.k) / Z(p) ** 2 + curvature(p, p.x ** (2 * p.k)),
        "beta",
        "beta",
    ),
    Unreadable("Appendix B Jβk", "element of the information matrix", "Its v is not defined."),
    Unreadable("Appendix B Jkk", "element of the information matrix", STRAY_LOG),
    Unreadable("Appendix B Jkα", "element of the information matrix", STRAY_LOG),
    information("αα", lambda p: -((2 - E(p)) ** 2) / B(p) ** 2, "alpha", "alpha"),
]
