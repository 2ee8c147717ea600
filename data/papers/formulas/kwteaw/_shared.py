"""The model in the paper's parameters, and what else several of its transcriptions use."""

from lifeaudit.audit.formulas.definitions import law


def Z(p):
    return p.alpha * p.theta * p.x ** (p.theta - 1) + p.gamma * p.beta * p.x ** (p.beta - 1)


def additive(p, c):
    return {
        "shape1": p.theta,
        "rate1": (c * p.alpha) ** (1 / p.theta),
        "shape2": p.beta,
        "rate2": (c * p.gamma) ** (1 / p.beta),
    }


def component(p, c):
    return law("additive_weibull", **additive(p, c))


def model(p):
    expression = "kumaraswamy(transmuted(exponentiated(additive_weibull)))"
    return law(expression, a=p.a, b=p.b, mix=p.lam, power=p.delta, **additive(p, 1))
