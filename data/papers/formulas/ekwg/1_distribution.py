"""Silva et al., the exponentiated Kumaraswamy-G class: functions, quantiles and likelihood.

Model-transcribed from the text extracted from the paper's PDF. A formula for any baseline G is
checked with the Weibull.
"""

from mpmath import exp, gamma, gammainc, log

from lifeaudit.audit.formulas.definitions import at_x, derivative, law, log_likelihood, over_data
from lifeaudit.audit.formulas.transcription import Formula, points

SHAPES = points(a=(2.5, 0.8, 3.2), b=(1.7, 2.4, 0.8), c=(0.6, 1.9, 3.1))
TWO = points(alpha=(1.6, 0.6, 2.5), beta=(0.7, 2.4, 1.2))
THREE = points(TWO, a=(2.5, 0.8, 3.2))
WEIBULL = [shapes | own for shapes, own in zip(SHAPES, TWO, strict=True)]
GUMBEL = points(SHAPES, mu=(0.3, 2, -1), sigma=(0.7, 2.4, 1.2))
BURR = points(SHAPES, s=(0.7, 2.4, 1.2), k=(1.3, 3, 0.5), p=(1.6, 0.6, 2.5))
X, U = (0.5, 1.4, 0.9), (0.25, 0.6, 0.95)
AT_X = points(WEIBULL, x=X)
SAMPLES = points(WEIBULL, data=[(0.4, 0.9, 1.7)] * 3)


def ekw(p, baseline, **values):
    return law(f"exponentiated(kumaraswamy({baseline}))", power=p.c, a=p.a, b=p.b, **values)


def weibull(p):
    return law("weibull", shape=p.alpha, rate=p.beta)


def kw_weibull(p):
    return law("kumaraswamy(weibull)", a=p.a, b=p.b, shape=p.alpha, rate=p.beta)


def ekw_weibull(p):
    return ekw(p, "weibull", shape=p.alpha, rate=p.beta)


def ekw_gumbel(p):
    return ekw(p, "gumbel", location=p.mu, scale=p.sigma)


def ekw_gamma(p):
    return ekw(p, "gamma", shape=p.alpha, rate=p.beta)


def ekw_burr(p):
    return ekw(p, "burr12", shape=p.p, rate=1 / p.s, tail=p.k)


G, g = at_x(weibull, "cdf"), at_x(weibull, "pdf")


def H(p, G):
    return 1 - (1 - G**p.a) ** p.b


def h(p, G, g):
    return p.a * p.b * g * G ** (p.a - 1) * (1 - G**p.a) ** (p.b - 1)


def density(p, G, g):
    return p.c * h(p, G, g) * H(p, G) ** (p.c - 1)


def three_functions(labels, name, family, where, G, g):
    """A cdf, density and hazard printed as those of the class, with G and g written out."""
    printed = (
        ("cdf", "cdf", lambda p: H(p, G(p)) ** p.c),
        ("density", "pdf", lambda p: density(p, G(p), g(p))),
        ("hazard", "hazard", lambda p: density(p, G(p), g(p)) / (1 - H(p, G(p)) ** p.c)),
    )
    return [
        Formula(label, f"{name} {subject}", formula, at_x(family, function), points(where, x=X))
        for label, (subject, function, formula) in zip(labels, printed, strict=True)
    ]


def weibull_cdf(p):
    return 1 - exp(-((p.beta * p.x) ** p.alpha))


def weibull_pdf(p):
    return p.alpha * p.beta**p.alpha * p.x ** (p.alpha - 1) * exp(-((p.beta * p.x) ** p.alpha))


def gumbel_density(p):
    z = (p.x - p.mu) / p.sigma
    rest = 1 - exp(-p.a * exp(-z))
    first = p.a * p.b * p.c / p.sigma * exp(-z - p.a * exp(-z))
    return first * rest ** (p.b - 1) * (1 - rest**p.b) ** (p.c - 1)


def burr_base(p):
    return 1 + (p.x / p.s) ** p.p


def inner_quantile(p, u):
    return (1 - (1 - u ** (1 / p.c)) ** (1 / p.b)) ** (1 / p.a)


def log_density(p):
    return (
        log(p.a)
        + log(p.b)
        + log(p.c)
        + log(g(p))
        + (p.a - 1) * log(G(p))
        + (p.b - 1) * log(1 - G(p) ** p.a)
        + (p.c - 1) * log(H(p, G(p)))
    )


def score_a(p):
    power = G(p) ** p.a
    return (
        1 / p.a
        + log(G(p))
        - (p.b - 1) * power * log(G(p)) / (1 - power)
        + p.b * (p.c - 1) * power * (1 - power) ** (p.b - 1) * log(G(p)) / H(p, G(p))
    )


def score_b(p):
    rest = 1 - G(p) ** p.a
    return 1 / p.b + log(rest) - (p.c - 1) * rest**p.b * log(rest) / H(p, G(p))


def score_baseline(p):
    moved, rest = derivative(G, "alpha")(p), 1 - G(p) ** p.a
    return (
        derivative(g, "alpha")(p) / g(p)
        + (p.a - 1) * moved / G(p)
        - p.a * (p.b - 1) * G(p) ** (p.a - 1) / rest * moved
        + p.a * p.b * (p.c - 1) * G(p) ** (p.a - 1) * rest ** (p.b - 1) / H(p, G(p)) * moved
    )


def gpw_density(p):
    base = 1 + p.alpha * p.x**p.beta
    return p.a * p.alpha * p.beta * p.x ** (p.beta - 1) * base ** (p.a - 1) * exp(1 - base**p.a)


def gpw(p):
    return law(
        "generalized_power_weibull", exponent=p.a, shape=p.beta, rate=p.alpha ** (1 / p.beta)
    )


def nh_survival(p):
    return exp(1 - (1 + p.beta * p.x) ** p.alpha)


def nh_density(p):
    return p.alpha * p.beta * (1 + p.beta * p.x) ** (p.alpha - 1) * nh_survival(p)


def fw_density(p):
    inner = exp(p.alpha * p.x + p.either(1, -1) * p.beta / p.x)
    return (p.alpha + p.beta / p.x**2) * inner * exp(-inner)


def likelihood(equation, subject, term, *by):
    return Formula(equation, subject, over_data(term), log_likelihood(ekw_weibull, *by), SAMPLES)


def competitor(name, printed, family, where, **options):
    subject = "competitor's density"
    return Formula(
        f"§12 {name}", subject, printed, at_x(family, "pdf"), points(where, x=X), **options
    )


def section(number):
    return [f"§{number} {function}" for function in ("cdf", "pdf", "hrf")]


FORMULAS = [
    Formula("1", "Kw-G cdf", lambda p: H(p, G(p)), at_x(kw_weibull, "cdf"), AT_X),
    Formula("2", "Kw-G density", lambda p: h(p, G(p), g(p)), at_x(kw_weibull, "pdf"), AT_X),
    *three_functions(("3", "4", "§1 hrf"), "EKw-G", ekw_weibull, WEIBULL, G, g),
    *three_functions(
        ("§2.1 cdf", "5", "§2.1 hrf"), "EKw Weibull", ekw_weibull, WEIBULL, weibull_cdf, weibull_pdf
    ),
    Formula(
        "§2.2 cdf",
        "EKw Gumbel cdf",
        lambda p: (1 - (1 - exp(-p.a * exp(-(p.x - p.mu) / p.sigma))) ** p.b) ** p.c,
        at_x(ekw_gumbel, "cdf"),
        points(GUMBEL, x=(0.5, 1.4, -0.2)),
    ),
    Formula(
        "§2.2 pdf",
        "EKw Gumbel density",
        gumbel_density,
        at_x(ekw_gumbel, "pdf"),
        points(GUMBEL, x=(0.5, 1.4, -0.2)),
    ),
    *three_functions(
        section("2.3"),
        "EKw gamma",
        ekw_gamma,
        WEIBULL,
        lambda p: gammainc(p.alpha, 0, p.beta * p.x) / gamma(p.alpha),
        lambda p: p.beta**p.alpha / gamma(p.alpha) * p.x ** (p.alpha - 1) * exp(-p.beta * p.x),
    ),
    *three_functions(
        section("2.4"),
        "EKw Burr XII",
        ekw_burr,
        BURR,
        lambda p: 1 - burr_base(p) ** -p.k,
        lambda p: p.p * p.k * p.s**-p.p * p.x ** (p.p - 1) * burr_base(p) ** (-p.k - 1),
    ),
    Formula(
        "10",
        "quantile function",
        lambda p: weibull(p).quantile(inner_quantile(p, p.u)),
        lambda p: ekw_weibull(p).quantile(p.u),
        points(WEIBULL, u=U),
    ),
    Formula(
        "11",
        "EKw Burr XII quantile function",
        lambda p: p.s * ((1 - inner_quantile(p, p.u)) ** (-1 / p.k) - 1) ** (1 / p.p),
        lambda p: ekw_burr(p).quantile(p.u),
        points(BURR, u=U),
    ),
    Formula(
        "24",
        "median",
        lambda p: weibull(p).quantile((1 - (1 - 2 ** (-1 / p.c)) ** (1 / p.b)) ** (1 / p.a)),
        lambda p: ekw_weibull(p).median,
        WEIBULL,
    ),
    likelihood("28", "log-likelihood", log_density),
    likelihood("§10 U_a", "score for a", score_a, "a"),
    likelihood("§10 U_b", "score for b", score_b, "b"),
    likelihood("§10 U_c", "score for c", lambda p: 1 / p.c + log(H(p, G(p))), "c"),
    likelihood("§10 U_η", "score for a baseline parameter", score_baseline, "alpha"),
    competitor(
        "EW",
        lambda p: p.a * weibull_pdf(p) * weibull_cdf(p) ** (p.a - 1),
        lambda p: law("exponentiated(weibull)", power=p.a, shape=p.alpha, rate=p.beta),
        THREE,
    ),
    competitor("GPW", gpw_density, gpw, THREE),
    competitor(
        "ENH",
        lambda p: p.a * nh_density(p) * (1 - nh_survival(p)) ** (p.a - 1),
        lambda p: law(
            "exponentiated(nadarajah_haghighi)", power=p.a, exponent=p.alpha, rate=p.beta
        ),
        THREE,
    ),
    competitor(
        "FW",
        fw_density,
        lambda p: law("flexible_weibull", growth=p.alpha, delay=p.beta),
        points(alpha=(0.6, 1.3, 0.25), beta=(0.2, 0.4, 2.1)),
        correction="Write αx − β/x for αx + β/x in both places.",
    ),
    competitor(
        "NH", nh_density, lambda p: law("nadarajah_haghighi", exponent=p.alpha, rate=p.beta), TWO
    ),
]
