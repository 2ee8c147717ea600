"""Nofal et al., the Kumaraswamy transmuted exponentiated additive Weibull: functions and scores.

Model-transcribed from the text extracted from the paper's PDF.
"""

from mpmath import binomial, exp, log, sign, sqrt

from lifeaudit.audit.formulas.definitions import at_x, law, log_likelihood, over_data
from lifeaudit.audit.formulas.transcription import Condition, Formula, points, when

from ._shared import Z

TEAW = points(
    alpha=(0.7, 0.4, 1.2),
    beta=(1.6, 2.3, 0.6),
    gamma=(1.3, 0.9, 0.5),
    theta=(0.8, 0.5, 2.5),
    delta=(1.4, 2.2, 0.7),
    lam=(0.6, -0.4, 0.25),
)
KW = points(TEAW, a=(2.5, 0.8, 3.2), b=(1.7, 2.4, 0.8))
X = (0.5, 1.4, 0.3)
AT_X = points(KW, x=X)
SAMPLES = points(KW, data=[(0.4, 0.9, 1.7)] * 3)
BETA_FOR_THETA = "Where the text shows γx^θ, it is read as γx^β."
LOST_MINUS = "Where the text shows exp(S), it is read as exp(−S)."
B_IS_ONE, LAM_IS_ZERO = when("b = 1", b=1), when("λ = 0", lam=0)


def _parameters(p):
    return {
        "mix": p.lam,
        "power": p.delta,
        "shape1": p.theta,
        "rate1": p.alpha ** (1 / p.theta),
        "shape2": p.beta,
        "rate2": p.gamma ** (1 / p.beta),
    }


def baseline(p):
    return law("transmuted(exponentiated(additive_weibull))", **_parameters(p))


def model(p):
    expression = "kumaraswamy(transmuted(exponentiated(additive_weibull)))"
    return law(expression, a=p.a, b=p.b, **_parameters(p))


def S(p):
    return p.alpha * p.x**p.theta + p.gamma * p.x**p.beta


def e(p):
    return exp(-S(p))


def G(p):
    return 1 - e(p)


def Q(p):
    return 1 + p.lam - p.lam * G(p) ** p.delta


def K(p):
    return 1 + p.lam - 2 * p.lam * G(p) ** p.delta


def U(p):
    return 1 - G(p) ** (p.a * p.delta) * Q(p) ** p.a


def slope(p):
    """The density without its power of U."""
    powers = G(p) ** (p.a * p.delta - 1) * Q(p) ** (p.a - 1)
    return p.a * p.b * p.delta * e(p) * Z(p) * K(p) * powers


def kumaraswamy_density(p):
    G, g = baseline(p).cdf(p.x), baseline(p).pdf(p.x)
    return p.a * p.b * g * G ** (p.a - 1) * (1 - G**p.a) ** p.either(p.b, p.b - 1)


def quantile_equation(p):
    m = (1 - (1 - p.q) ** (1 / p.b)) ** (1 / p.a)
    root = (1 + p.lam - sqrt((1 + p.lam) ** 2 - 4 * p.lam * m)) / (2 * p.lam)
    return S(p.but(x=model(p).quantile(p.q))) + log(1 - root ** (1 / p.delta))


def order_density(p):
    last = (U(p) ** p.either(p.b, 1)) ** (p.b * (p.n - p.i + 1) - 1)
    return p.either(1, p.i) * binomial(p.n, p.i) * slope(p) * (1 - U(p) ** p.b) ** (p.i - 1) * last


def log_density(p):
    return (
        log(p.a)
        + log(p.b)
        + log(p.delta)
        + (p.a * p.delta - 1) * log(G(p))
        + log(Z(p))
        - S(p)
        + log(K(p))
        + (p.a - 1) * log(Q(p))
        + (p.b - 1) * log(U(p))
    )


def tail(p):
    """Q^(a − 1) [2λG^δ − (1 + λ)] / U, which five of the scores share."""
    return Q(p) ** (p.a - 1) * (2 * p.lam * G(p) ** p.delta - (1 + p.lam)) / U(p)


def score_alpha(p):
    power, inner = p.x**p.theta, p.lam * p.delta * e(p) * G(p) ** (p.delta - 1)
    last = p.a * p.delta * e(p) * power * G(p) ** (p.a * p.delta - 1) * tail(p)
    return (
        (p.a * p.delta - 1) * e(p) * power / G(p)
        + p.theta * p.x ** (p.theta - 1) / Z(p)
        - 2 * inner * power / K(p)
        - (p.a - 1) * inner * power / Q(p)
        - power
        + (p.either(p.a, p.b) - 1) * last
    )


def log_with(p, exponent):
    return p.either(log(p.x * G(p) ** exponent), log(p.x) * G(p) ** exponent)


def score_beta(p):
    power = p.x**p.beta
    inner = p.delta * p.lam * power * e(p) * log_with(p, p.delta - 1)
    return p.gamma * (
        (p.a * p.delta - 1) * power * e(p) * log(p.x) / G(p)
        + p.x ** (p.beta - 1) * (p.beta * log(p.x) + 1) / Z(p)
        - (p.a - 1) * inner / Q(p)
        + p.a * p.delta * (p.b - 1) * power * e(p) * tail(p) * log_with(p, p.a * p.delta - 1)
        - power * log(p.x)
        - 2 * inner / K(p)
    )


def score_gamma(p):
    power = p.x**p.beta
    inner = p.delta * p.lam * power * e(p) * G(p) ** (p.delta - 1)
    return (
        (p.a * p.delta - 1) * e(p) * power / G(p)
        + p.beta * p.x ** (p.beta - 1) / Z(p)
        - power
        - (p.a - 1) * inner / Q(p)
        + p.a * p.delta * (p.b - 1) * power * e(p) * G(p) ** (p.a * p.delta - 1) * tail(p)
        + p.either(2, -2) * inner / K(p)
    )


def score_delta(p):
    inner = p.lam * G(p) ** p.delta * log(G(p))
    return (
        1 / p.delta
        + p.a * log(G(p))
        - 2 * inner / K(p)
        - (p.a - 1) * inner / Q(p)
        + p.a * (p.b - 1) * G(p) ** (p.a * p.delta) * tail(p) * log(G(p))
    )


def score_theta(p):
    power = p.x**p.theta
    inner = p.lam * p.delta * power * e(p) * log_with(p, p.delta - 1)
    last = p.either(1, power) * e(p) * tail(p) * log_with(p, p.a * p.delta - 1)
    return p.alpha * (
        (p.a * p.delta - 1) * e(p) * power * p.either(1, log(p.x)) / G(p)
        - (p.a - 1) * inner / p.either(K(p), Q(p))
        + p.x ** (p.theta - 1) * (p.theta * log(p.x) + 1) / Z(p)
        - power * log(p.x)
        - 2 * inner / K(p)
        + p.a * p.delta * (p.b - 1) * last
    )


def score_lam(p):
    power = G(p) ** (p.a * p.delta)
    numerator = Q(p) ** (p.a - 1) * power * (1 - G(p) ** p.either(1, p.delta))
    return (
        (p.a - 1) * (1 - G(p) ** p.delta) / Q(p)
        + p.a * (p.b - 1) * numerator / (Q(p) ** p.a * power - p.either(0, 1))
        + (1 - 2 * G(p) ** p.delta) / K(p)
    )


def score_a(p):
    inner = G(p) ** p.delta * Q(p)
    numerator = p.either(p.delta * inner * log(G(p) * Q(p)), inner**p.a * log(inner))
    return 1 / p.a + p.delta * log(G(p)) + log(Q(p)) - (p.b - 1) * numerator / U(p)


def deviance_residual(p):
    r = 1 + log(U(p) ** p.b)
    return sign(r) * (-2 * (r + log(1 - r))) ** p.either(1, 0.5)


def true_deviance_residual(p):
    """The signed root of twice the gap to the saturated log-likelihood, for one failure."""
    H = -log(model(p).survival(p.x))
    return sign(1 - H) * sqrt(2 * (H - 1 - log(H)))


def pointwise(equation, subject, printed, definition, where=AT_X, note=BETA_FOR_THETA, **options):
    return Formula(equation, subject, printed, definition, where, note=note, **options)


def likelihood(equation, subject, term, *by, **options):
    return Formula(
        equation, subject, over_data(term), log_likelihood(model, *by), SAMPLES, **options
    )


FORMULAS = [
    pointwise("1", "cdf", lambda p: 1 - U(p) ** p.b, at_x(model, "cdf")),
    pointwise(
        "2",
        "baseline cdf",
        lambda p: G(p) ** p.delta * Q(p),
        at_x(baseline, "cdf"),
        points(TEAW, x=X),
    ),
    pointwise(
        "3",
        "baseline density",
        lambda p: p.delta * Z(p) * e(p) * G(p) ** (p.delta - 1) * K(p),
        at_x(baseline, "pdf"),
        points(TEAW, x=X),
        note=f"{BETA_FOR_THETA} The exponent shown as δ⁻¹ is read as δ − 1.",
    ),
    Formula(
        "4",
        "Kw-G cdf",
        lambda p: 1 - (1 - baseline(p).cdf(p.x) ** p.a) ** p.b,
        at_x(model, "cdf"),
        AT_X,
    ),
    Formula(
        "5",
        "Kw-G density",
        kumaraswamy_density,
        at_x(model, "pdf"),
        AT_X,
        correction="Write b − 1 for the last exponent, as in (6).",
    ),
    pointwise("6", "density", lambda p: slope(p) * U(p) ** (p.b - 1), at_x(model, "pdf")),
    pointwise("§2 R(x)", "survival function", lambda p: U(p) ** p.b, at_x(model, "survival")),
    pointwise("§2 h(x)", "hazard", lambda p: slope(p) / U(p), at_x(model, "hazard")),
    pointwise(
        "7",
        "cumulative hazard",
        lambda p: -log(U(p) ** p.b),
        lambda p: -log(model(p).survival(p.x)),
    ),
    Formula(
        "12",
        "equation for the quantile",
        quantile_equation,
        lambda p: 0,
        points(KW, q=(0.25, 0.6, 0.95)),
        note="The value compared is the left side at the true quantile.",
    ),
    pointwise(
        "23",
        "density of an order statistic",
        order_density,
        lambda p: model(p).order_pdf(p.i, p.n, p.x),
        points(AT_X, i=(2, 1, 3), n=(3, 4, 5)),
        correction="Multiply by i, and drop the inner power b from the last factor.",
    ),
    likelihood(
        "26",
        "log-likelihood",
        log_density,
        note=f"{LOST_MINUS} A plus sign is supplied before b − 1.",
    ),
    likelihood(
        "27",
        "score for α",
        score_alpha,
        "alpha",
        conditions=[Condition("a = b", lambda p: {"a": p.b})],
        correction="Write b − 1 for a − 1 before the last sum.",
        note=LOST_MINUS,
    ),
    likelihood(
        "28",
        "score for β",
        score_beta,
        "beta",
        correction="Move each power of 1 − exp(−S) out of its logarithm, to multiply ln x.",
        note="The x^θ in it is read as x^β.",
    ),
    likelihood(
        "29",
        "score for γ",
        score_gamma,
        "gamma",
        conditions=[LAM_IS_ZERO],
        correction="Subtract the last sum instead of adding it.",
        note="Each x^θ in it is read as x^β.",
    ),
    likelihood("30", "score for δ", score_delta, "delta"),
    likelihood(
        "31",
        "score for θ",
        score_theta,
        "theta",
        correction="Multiply the first summand by ln x and the last by x^θ, and write Q for K in "
        "the second. Move each power of 1 − exp(−S) out of its logarithm, to multiply ln x.",
        note=LOST_MINUS,
    ),
    likelihood(
        "32",
        "score for λ",
        score_lam,
        "lam",
        conditions=[B_IS_ONE],
        correction="In the second sum, subtract 1 from the denominator, and raise the last "
        "1 − exp(−S) of the numerator to the power δ.",
    ),
    likelihood(
        "33",
        "score for a",
        score_a,
        "a",
        correction="With V = Q (1 − exp(−S))^δ, write the last term as "
        "−(b − 1) Σ V^a ln V/(1 − V^a).",
        note="Its last logarithm is read as that of the product with Q.",
    ),
    likelihood(
        "34",
        "score for b",
        lambda p: 1 / p.b + log(1 - G(p) ** (p.a * p.delta) * Q(p) ** p.either(1, p.a)),
        "b",
        conditions=[when("a = 1", a=1), LAM_IS_ZERO],
        correction="Raise Q to the power a.",
        note="A plus sign is supplied after n/b.",
    ),
    pointwise(
        "39",
        "martingale residual",
        lambda p: 1 + log(U(p) ** p.b),
        lambda p: 1 + log(model(p).survival(p.x)),
    ),
    Formula(
        "40",
        "deviance residual",
        deviance_residual,
        true_deviance_residual,
        AT_X,
        correction="Take the square root of the bracket.",
    ),
]
