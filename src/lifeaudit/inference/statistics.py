"""Information criteria and goodness-of-fit statistics, in each convention in use."""

import math
from collections.abc import Callable

import numpy as np
import scipy.special

from lifeaudit.inference.sample import Sample
from lifeaudit.models.compiler.kernel import Floats
from lifeaudit.models.distribution import Distribution

# What each criterion adds to 2·(−ℓ), for k parameters and n values.
PENALTIES: dict[str, Callable[[int, int], float]] = {
    "deviance": lambda k, n: 0.0,
    "aic": lambda k, n: 2 * k,
    "aicc": lambda k, n: 2 * k * n / (n - k - 1) if n > k + 1 else math.nan,
    "bic": lambda k, n: k * math.log(n),
    "hqic": lambda k, n: 2 * k * math.log(math.log(n)) if n > 2 else math.nan,
}
EDF_CONVENTIONS = ("plain", "stephens", "chen-balakrishnan")
KS_P_CONVENTIONS = ("exact", "asymptotic", "stephens")


def criteria(nll: float, k: int, n: int) -> dict[str, float]:
    return {"nll": nll} | {name: 2 * nll + penalty(k, n) for name, penalty in PENALTIES.items()}


def edf_statistics(log_cdf: Floats, log_sf: Floats, convention: str) -> tuple[Floats, Floats]:
    """Anderson-Darling and Cramér-von Mises, from both tails at the sorted values (last axis).

    `stephens` multiplies the plain statistics by small-sample factors. `chen-balakrishnan` does
    so too, after it has standardised the normal scores of the cdf's values.
    """
    n = log_cdf.shape[-1]
    odd = np.arange(1, 2 * n, 2)
    with np.errstate(all="ignore"):
        if convention == "chen-balakrishnan":
            scores = np.where(log_cdf < log_sf, 1, -1) * scipy.special.ndtri_exp(
                np.minimum(log_cdf, log_sf)
            )
            scores = scores - scores.mean(-1, keepdims=True)
            scores /= np.sqrt(np.sum(scores**2, -1, keepdims=True) / (n - 1))
            log_cdf, log_sf = scipy.special.log_ndtr(scores), scipy.special.log_ndtr(-scores)
        ad = -n - np.mean(odd * (log_cdf + log_sf[..., ::-1]), -1)
        cvm = np.sum((np.exp(log_cdf) - odd / (2 * n)) ** 2, -1) + 1 / (12 * n)
    if convention == "plain":
        return ad, cvm
    return ad * (1 + 0.75 / n + 2.25 / n**2), cvm * (1 + 0.5 / n)


def ks_distance(log_cdf: Floats, convention: str = "two-sided") -> Floats:
    """The largest gap to the empirical cdf: on both sides of its steps, or only after or before."""
    n = log_cdf.shape[-1]
    after = np.arange(1, n + 1) / n - np.exp(log_cdf)
    before = 1 / n - after
    gaps = {"two-sided": np.maximum(after, before), "after-steps": after, "before-steps": before}
    return np.abs(gaps[convention]).max(-1)


def ks_p_value(distance: float, n: int, convention: str = "exact") -> float:
    """The p-value for a distribution fixed beforehand; for a fitted one it is too large."""
    if convention == "exact":
        from scipy.stats import kstwo  # half a second to import, and seldom needed

        return float(kstwo.sf(distance, n))
    root = math.sqrt(n)
    factor = root + 0.12 + 0.11 / root if convention == "stephens" else root
    return float(scipy.special.kolmogorov(factor * distance))


def goodness_of_fit(distribution: Distribution, sample: Sample) -> dict[str, float]:
    """KS, and A and W in every convention. They need a complete sample, and are NaN otherwise."""
    _, _, log_cdf, log_sf = distribution.log_curves(np.sort(sample.x))
    values = {"ks": float(ks_distance(log_cdf))}
    values["ks_p"] = ks_p_value(values["ks"], len(sample))
    for convention, suffix in zip(EDF_CONVENTIONS, ("plain", "stephens", "star"), strict=True):
        ad, cvm = edf_statistics(log_cdf, log_sf, convention)
        values |= {f"a_{suffix}": float(ad), f"w_{suffix}": float(cvm)}
    return dict.fromkeys(values, math.nan) if sample.is_censored else values
