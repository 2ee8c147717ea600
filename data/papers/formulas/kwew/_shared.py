"""The model in the paper's parameters, and what else several of its transcriptions use."""

from mpmath import exp

from lifeaudit.audit.formulas.definitions import law


def model(p):
    rate = p.beta ** (1 / p.k)
    return law(
        "kumaraswamy(exponential_weibull)", a=p.alpha, b=p.gamma, lam=p.lam, shape=p.k, rate=rate
    )


def e(p):
    return exp(-p.lam * p.x - p.beta * p.x**p.k)


def z(p, x):
    return p.lam + p.beta * p.k * x ** (p.k - 1)
