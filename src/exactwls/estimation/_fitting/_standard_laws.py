"""The standard variable Z of each family: its quantiles and its log-likelihood.

Right-censoring does not survive a mirror, so the Gumbel law of the maximum stands on its own.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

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
    mean: float
    deviation: float

    def quantile(self, p: Floats) -> Floats:
        return self.from_hazard(-np.log1p(-p))


def _minimum_failed(z: Floats) -> Terms:
    hazard = np.exp(z)
    return z - hazard, 1 - hazard, hazard


def _minimum_survived(z: Floats) -> Terms:
    hazard = np.exp(z)
    return -hazard, -hazard, hazard


def _maximum_from_hazard(hazard: Floats) -> Floats:
    return -np.log(np.log1p(1 / np.expm1(hazard)))


def _maximum_failed(z: Floats) -> Terms:
    value, slope, curvature = _minimum_failed(-z)
    return value, -slope, curvature


def _maximum_survived(z: Floats) -> Terms:
    # Beyond these ends the hazard is 0 or 1 to the last bit, and log(1 - F) is 0 or -z.
    t = np.exp(-np.clip(z, -6.55, 50))
    hazard = t / np.expm1(t)
    value = np.log(-np.expm1(-t)) - np.maximum(z - 50, 0)
    hazard[z < -6.55] = 0
    return value, -hazard, hazard * (hazard + t - 1)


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
        np.log, _minimum_failed, _minimum_survived, -np.euler_gamma, _GUMBEL_DEVIATION
    ),
    (Law.GUMBEL, True): StandardLaw(
        _maximum_from_hazard, _maximum_failed, _maximum_survived, np.euler_gamma, _GUMBEL_DEVIATION
    ),
    (Law.LOGISTIC, False): StandardLaw(
        _logistic_from_hazard, _logistic_failed, _logistic_survived, 0, math.pi / math.sqrt(3)
    ),
}


def standard_law(family: Family) -> StandardLaw:
    return _LAWS[family.law, family.mirrored]


def tail_probabilities(family: Family, z: Floats) -> dict[str, Floats]:
    """F and 1 - F, each with a small relative error."""
    hazard = cumulative_hazard(family, z)
    with np.errstate(under="ignore"):
        return {"cdf": -np.expm1(-hazard), "survival": np.exp(-hazard)}
