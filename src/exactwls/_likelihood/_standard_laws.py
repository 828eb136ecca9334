"""The standard variable Z of each family: its quantiles and its log-likelihood.

A mirror exchanges left- and right-censoring, so the Gumbel law of the maximum stands on its own.
Each term keeps a small relative error in both tails, since a count may multiply it by 10**12.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from exactwls._core.arrays import Floats, cumulative_hazard
from exactwls.families import Family, Law

Terms: TypeAlias = tuple[Floats, Floats, Floats]
"""A log-likelihood at each z, its derivative, and minus its second derivative."""


@dataclass(frozen=True)
class StandardLaw:
    from_hazard: Callable[[Floats], Floats]
    """The z at which -log(1 - F(z)) takes this value."""
    failed: Callable[[Floats], Terms]
    """Of the density."""
    survived: Callable[[Floats], Terms]
    """Of 1 - F."""
    failed_before: Callable[[Floats], Terms]
    """Of F."""
    shares: tuple[int, int, int]
    """The (p, q, r) for which log(F(z2) - F(z1)) is log(1 - F(z1 - p k)) + log F(z2 + q k) + r k,
    where k is ``gap(z2 - z1)``. Nothing in that sum cancels."""
    mean: float
    deviation: float

    def quantile(self, p: Any) -> Floats:
        return self.from_hazard(-np.log1p(-p))


def gap(w: Floats) -> Terms:
    """k = log(1 - exp(-w)) for w > 0, with w k' and -w**2 k''."""
    w = np.minimum(w, 800)  # all three are 0 from here on
    above, below = np.exp(-w), -np.expm1(-w)
    ratio = w * above / below
    value = np.where(w < 0.7, np.log(below), np.log1p(-np.minimum(above, 0.5)))
    return value, ratio, ratio * (ratio + w)


def _mirrored(terms: Callable[[Floats], Terms], z: Floats) -> Terms:
    value, slope, curvature = terms(-z)
    return value, -slope, curvature


def _minimum_failed(z: Floats) -> Terms:
    hazard = np.exp(z)
    return z - hazard, 1 - hazard, hazard


def _minimum_survived(z: Floats) -> Terms:
    hazard = np.exp(z)
    return -hazard, -hazard, hazard


def _minimum_failed_before(z: Floats) -> Terms:
    t = np.exp(np.clip(z, -700, 7))
    value, ratio, _ = gap(t)
    square = t * t
    # ratio + t - 1 cancels for a small t, where Bernoulli's series gives it.
    series = 1 / 12 - square * (1 / 720 - square * (1 / 30240 - square / 1209600))
    excess = np.where(t < 0.1, t / 2 + square * series, ratio + t - 1)
    return value + np.minimum(z + 700, 0), ratio, ratio * excess


def _maximum_from_hazard(hazard: Floats) -> Floats:
    return -np.log(np.log1p(1 / np.expm1(hazard)))


def _logistic_from_hazard(hazard: Floats) -> Floats:
    return np.log(np.expm1(hazard))


def _logistic_failed(z: Floats) -> Terms:
    size = np.abs(z)
    odds = np.exp(-size)
    total = 1 + odds
    slope = np.copysign((1 - odds) / total, -z)
    return -2 * np.log(total) - size, slope, 2 * odds / (total * total)


def _logistic_survived(z: Floats) -> Terms:
    odds = np.exp(-np.abs(z))
    total = 1 + odds
    below = np.where(z < 0, odds, 1) / total
    return -np.log1p(odds) - np.maximum(z, 0), -below, odds / (total * total)


_GUMBEL_DEVIATION = math.pi / math.sqrt(6)
_LAWS = {
    (Law.GUMBEL, False): StandardLaw(
        from_hazard=np.log,
        failed=_minimum_failed,
        survived=_minimum_survived,
        failed_before=_minimum_failed_before,
        shares=(0, 1, 0),
        mean=-np.euler_gamma,
        deviation=_GUMBEL_DEVIATION,
    ),
    (Law.GUMBEL, True): StandardLaw(
        from_hazard=_maximum_from_hazard,
        failed=partial(_mirrored, _minimum_failed),
        survived=partial(_mirrored, _minimum_failed_before),
        failed_before=partial(_mirrored, _minimum_survived),
        shares=(1, 0, 0),
        mean=np.euler_gamma,
        deviation=_GUMBEL_DEVIATION,
    ),
    (Law.LOGISTIC, False): StandardLaw(
        from_hazard=_logistic_from_hazard,
        failed=_logistic_failed,
        survived=_logistic_survived,
        failed_before=partial(_mirrored, _logistic_survived),
        shares=(0, 0, 1),
        mean=0,
        deviation=math.pi / math.sqrt(3),
    ),
}


def standard_law(family: Family) -> StandardLaw:
    return _LAWS[family.law, family.mirrored]


def tail_probabilities(family: Family, z: Floats) -> dict[str, Floats]:
    """F and 1 - F, each with a small relative error."""
    hazard = cumulative_hazard(family, z)
    with np.errstate(under="ignore"):
        return {"cdf": -np.expm1(-hazard), "survival": np.exp(-hazard)}
