"""Which moments of an estimate are infinite, so that no simulated average stands in for one."""

import math

import numpy as np

from exactwls.estimation._fitting import Estimator
from exactwls.families import Law

_STEP_VALUES = 2**18
_ROUNDING = 1e-9


def shape_moments(failures: int) -> int:
    """The number of finite moments of an estimated shape.

    The estimated spread s has a density like s**(failures - 2) near 0, and the shape is 1/s.
    """
    return failures - 2


def scale_growth(estimator: Estimator) -> float:
    """A rate g such that E[exp(t * estimated location of Z)] is infinite for t g >= 1.

    The lowest j failures lie a distance T below the rest with a probability like exp(-j T), and
    under the logistic law so do the last j units above them. By equivariance that moves the
    location by T times that of a unit step. Past 512 failures, only the first steps are tried.
    """
    n, at_risk = estimator.failures, estimator.pattern.at_risk
    below = np.arange(1, min(n, _STEP_VALUES // n + 2))
    locations, _ = estimator.at_failures(np.where(np.arange(n) < below[:, None], -1.0, 0.0))
    rates = [0.0, *(locations / below)]
    if estimator.family.law is Law.LOGISTIC:
        rates += [1 / at_risk[0], *((1 + locations) / at_risk[below])]
    return float(np.nanmax(rates))


def scale_moments(growth: float, shape: float) -> float:
    """No more moments than this are finite, of an estimated scale exp(location/shape)."""
    return math.floor(shape / growth * (1 - _ROUNDING)) if growth else math.inf
