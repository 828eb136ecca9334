"""From a family and a shape to the module that has its moments of x."""

import math
from fractions import Fraction

import numpy as np

from exactwls._core import LimitError, Real, check_finite_means, check_shape
from exactwls._core.arrays import Floats, Integers
from exactwls.families import Family, Law
from exactwls.fast._floats import from_upper
from exactwls.fast._powers import _loglogistic, _weibull

_SHAPES = Fraction(1, 5), Fraction(1000)
_NEAREST_POLE = 1e-30
_MODULES = {Law.GUMBEL: _weibull, Law.LOGISTIC: _loglogistic}


def checked_shape(family: Family, shape: Real, removals: object) -> Fraction | None:
    exact = check_shape(family, shape, removals, _SHAPES, " in float64")
    if (
        exact
        and family.law is Law.LOGISTIC
        and 0 < math.ceil(2 / exact) - 2 / exact < _NEAREST_POLE
    ):
        raise LimitError(
            f"in float64, 2/shape must not be within {_NEAREST_POLE} below a whole number, where a "
            "moment becomes infinite. The reference layer goes to the edge"
        )
    return exact


def moments(family: Family, n: int, ranks: Integers, shape: Fraction) -> tuple[Floats, Floats]:
    with np.errstate(under="ignore"):
        mean, variance = _MODULES[family.law].moments(n, ranks, 1 / shape)
    return mean, variance


def covariance(family: Family, n: int, ranks: Integers, shape: Fraction) -> Floats:
    check_finite_means(family, n, ranks.tolist(), shape)
    with np.errstate(under="ignore"):
        matrix = from_upper(_MODULES[family.law].covariance_product(n, ranks, 1 / shape), ranks)
    np.fill_diagonal(matrix, moments(family, n, ranks, shape)[1])
    return matrix
