"""The law of one order statistic in float64: its density, its two tails and its quantiles."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from exactwls._core import (
    CDF,
    PDF,
    POSITION,
    QUANTILE,
    SURVIVAL,
    ArgumentError,
    Case,
    Law,
    Quantity,
    Real,
    is_many,
)
from exactwls._core.arrays import Floats, log_ratio
from exactwls.fast import _beta

Numbers: TypeAlias = Any
"""One number, or an array or nested lists of them. A result is a float or an array to match."""

_FARTHEST = 1e4  # of z and of the hazard. Every tail is zero by here, and so is any density of x.


def pdf(family: str, n: int, r: Numbers, z: Numbers, *, shape: Real = None) -> Numbers:
    """The density of Z_r at z, r C(n, r) F**(r-1) (1 - F)**(n-r) f, within the bound of ``cdf``.

    With a ``shape`` from 0.2 to 1000, ``z`` holds values x >= 0 of x itself, at scale 1.

    >>> pdf("logistic", 3, [1, 2], 0).round(10)
    array([0.1875, 0.375 ])
    """
    return _over_arrays(PDF, _density, family, n, r, z, shape)


def cdf(family: str, n: int, r: Numbers, z: Numbers, *, shape: Real = None) -> Numbers:
    """P(Z_r <= z), for n up to 10**7. The ranks and ``z`` are broadcast against each other.

    The relative error is below 1e-12 * max(1, sqrt(n/1000)) in both tails, down to the least normal
    double. Below that the value fades to 0. ``shape`` is as in ``pdf``.

    >>> print(f"{cdf('weibull', 50, 50, -10):.10e}")
    7.1164946429e-218
    """
    return _over_arrays(CDF, partial(_tail, False), family, n, r, z, shape)


def survival(family: str, n: int, r: Numbers, z: Numbers, *, shape: Real = None) -> Numbers:
    """P(Z_r > z), with the arguments and the bound of ``cdf``.

    >>> print(f"{survival('weibull', 10, 1, 5, shape=2):.10e}")  # exp(-250)
    2.6691902155e-109
    """
    return _over_arrays(SURVIVAL, partial(_tail, True), family, n, r, z, shape)


def quantile(family: str, n: int, r: Numbers, p: Numbers, *, shape: Real = None) -> Numbers:
    """The z at which ``cdf`` is p, within 8 eps * max(1, |z|), for p and 1 - p down to 1e-300.

    With a ``shape``, as in ``pdf``, it is the quantile of x itself, and the bound is on
    shape * log(x), with one more eps of x. A value past the range of float64 is 0 or ``inf``.

    >>> quantile("weibull", 5, 3, [0.05, 0.5, 0.95]).round(6)
    array([-1.56159 , -0.366513,  0.50962 ])
    """
    return _over_arrays(QUANTILE, _quantile, family, n, r, p, shape)


def position(n: int, r: Numbers, p: Numbers) -> Numbers:
    """The p-quantile of F(Z_r), within 8 eps relative. It is the same in every family.

    At p = 0.5 it is the median rank, and at 0.05 and 0.95 the 5% and 95% ranks. A rank may be any
    number from 1 to n, as Johnson's adjusted ranks are. ``p`` is as in ``quantile``.

    >>> position(5, [1, 2, 2.5, 3], 0.5).round(6)
    array([0.129449, 0.31381 , 0.406845, 0.5     ])
    """
    return _over_arrays(POSITION, _position, None, n, r, p, None)


def _over_arrays(
    quantity: Quantity,
    function: Callable[[Case, Floats, Floats, Floats, Floats], Floats],
    family: str | None,
    n: int,
    ranks: Numbers,
    arguments: Numbers,
    shape: Real,
) -> Numbers:
    """``function`` of the case, the ranks from below and from above, the argument and 1 less it."""
    check = partial(quantity.check, "fast", family, n, shape=shape)
    case = check(1, Fraction(1, 2))  # all but the arrays
    inputs = (
        *_checked("r", ranks, partial(quantity.check_rank, case.n), case.n + 1),
        *_checked(quantity.arguments[0], arguments, lambda x: check(1, x).arguments[0], 1),
    )
    try:
        arrays = np.broadcast_arrays(*inputs)
    except ValueError:
        raise ArgumentError(
            f"r and {quantity.arguments[0]} must have shapes that broadcast together; "
            f"got {inputs[0].shape} and {inputs[2].shape}"
        ) from None
    flat, result = [each.ravel() for each in arrays], np.empty(arrays[0].size)
    with np.errstate(under="ignore", over="ignore", divide="ignore"):
        for at in range(0, len(result), _beta.BLOCK):
            part = slice(at, at + _beta.BLOCK)
            result[part] = function(case, *(each[part] for each in flat))
    return result.reshape(arrays[0].shape) if arrays[0].ndim else float(result[0])


def _checked(
    name: str, values: Numbers, check: Callable[[Any], Fraction | int], whole: int
) -> tuple[Floats, Floats]:
    """The values, and ``whole`` less them, each rounded once from what was given."""
    if np.ma.is_masked(values):
        raise ArgumentError(f"{name} must hold no masked value")
    if isinstance(values, range):
        for end in (*values[:1], *values[-1:]):
            check(end)
        values = np.arange(values.start, values.stop, values.step)
    elif not hasattr(values, "__array__"):
        # As objects, since NumPy would make numbers of True, and text of a number beside text.
        values = np.array(list(values) if is_many(values) else values, dtype=object)
        if set(map(type, values.flat)) in ({int}, {float}):
            values = np.array(values.tolist())
    array = np.asarray(values)
    if array.dtype.kind not in "iuf":
        exact = list(map(check, array.ravel().tolist()))
        both = np.array([(float(x), float(whole - x)) for x in exact]).reshape(*array.shape, 2)
        return both[..., 0], both[..., 1]
    if array.size:  # What is allowed is an interval, and NaN is both the least and the greatest.
        for end in {array.min().item(), array.max().item()}:
            check(end)
    floats = array.astype(np.float64)
    return floats, whole - floats


def _point(case: Case, argument: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """F, 1 - F, the log of the smaller, and the log of the slope of log(F/(1 - F)) in z."""
    if case.shape:
        z = float(case.shape) * np.log(argument)
        z, growth = np.clip(z, -_FARTHEST, _FARTHEST), _power(argument, case.shape)
    else:
        z = np.clip(case.family.sign * argument, -_FARTHEST, _FARTHEST)
        growth = np.exp(z)
    if case.family.law is Law.LOGISTIC:
        odds = np.minimum(growth, 1 / growth)
        least, most = odds / (1 + odds), 1 / (1 + odds)
        return np.where(z > 0, most, least), np.where(z > 0, least, most), -np.abs(z), 0 * z
    hazard = np.clip(growth, _beta.TINY / 2, _FARTHEST)
    below, above = -np.expm1(-hazard), np.exp(-hazard)
    log_least, log_slope = np.where(z < 0, z, -hazard), np.log(hazard / below)
    if case.family.mirrored:
        return above, below, log_least, log_slope
    return below, above, log_least, log_slope


def _power(base: Floats, exponent: Fraction) -> Floats:
    """The rounding of the exponent would be magnified by the size of the result's logarithm."""
    leading = float(exponent)
    logs = np.clip(np.log(base), -_FARTHEST, _FARTHEST)
    power: Floats = base**leading * (1 + float(exponent - Fraction(leading)) * logs)
    return power


def _density(case: Case, a: Floats, b: Floats, argument: Floats, _: Floats) -> Floats:
    x, y, log_least, log_slope = _point(case, argument)
    logs = _beta.log_slope(a, b, x, y, log_least) + log_slope
    if not case.shape:
        return np.exp(logs)
    density = np.exp(logs - np.log(np.where(argument > 0, argument, 1)) + math.log(case.shape))
    for place in np.flatnonzero(argument == 0):  # Near 0 it is r C(n, r) shape x**(r shape - 1).
        r = int(a[place])
        power = r * case.shape - 1
        density[place] = 0 if power > 0 else math.inf if power else math.comb(case.n, r)
    return density


def _tail(upper: bool, case: Case, a: Floats, b: Floats, argument: Floats, _: Floats) -> Floats:
    return _beta.tails(a, b, *_point(case, argument)[:3])[upper]


def _quantile(case: Case, a: Floats, b: Floats, p: Floats, q: Floats) -> Floats:
    x, y = _beta.quantile(a, b, p, q)
    if case.family.mirrored:
        x, y = y, x
    logistic = case.family.law is Law.LOGISTIC
    growth = x / y if logistic else np.log1p(x / y)
    if case.shape:
        return _power(growth, 1 / case.shape)
    return log_ratio(x, y) if logistic else case.family.sign * np.log(growth)


def _position(case: Case, a: Floats, b: Floats, p: Floats, q: Floats) -> Floats:
    return _beta.quantile(a, b, p, q)[0]
