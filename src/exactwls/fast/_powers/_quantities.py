"""From a family and a shape to the module that has its moments of x."""

from fractions import Fraction

import numpy as np

from exactwls._core.arrays import Floats, Integers
from exactwls.families import Family, Law
from exactwls.fast._floats import from_upper
from exactwls.fast._powers import _loglogistic, _weibull

_MODULES = {Law.GUMBEL: _weibull, Law.LOGISTIC: _loglogistic}


def moments(family: Family, n: int, ranks: Integers, shape: Fraction) -> tuple[Floats, Floats]:
    with np.errstate(under="ignore"):
        mean, variance = _MODULES[family.law].moments(n, ranks, 1 / shape)
    return mean, variance


def covariance(family: Family, n: int, ranks: Integers, shape: Fraction) -> Floats:
    with np.errstate(under="ignore"):
        matrix = from_upper(_MODULES[family.law].covariance_product(n, ranks, 1 / shape), ranks)
    np.fill_diagonal(matrix, moments(family, n, ranks, shape)[1])
    return matrix
