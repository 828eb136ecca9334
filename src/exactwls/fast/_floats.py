"""Float64 building blocks that avoid cancellation and accumulated rounding."""

import math
from collections.abc import Sequence
from decimal import Context
from fractions import Fraction

import numpy as np

from exactwls._core.arrays import Floats, Integers

# At |u| = 0.172 the first term of atanh(u) left out is 2e-20 of the sum.
_ATANH_TAYLOR = [1 / power for power in range(23, 1, -2)]
_LAST_SPLIT_PRODUCT = 256
_LOG2_LEADING = round(math.log(2) * 2**32) / 2**32
_LOG2_REST = float(Fraction(Context(prec=40).ln(2)) - Fraction(_LOG2_LEADING))


def rank_array(ranks: Sequence[int]) -> Integers:
    if isinstance(ranks, range) and len(ranks) > 1:
        return np.arange(ranks.start, ranks.stop, ranks.step, dtype=np.int64)
    return np.array(ranks, dtype=np.int64)


def horner(coefficients: Sequence[float | Floats], x: Floats) -> Floats:
    """The polynomial with these coefficients, highest power first."""
    total = coefficients[0] * x + coefficients[1]
    for coefficient in coefficients[2:]:
        total *= x
        total += coefficient
    return total


def exp_remainder(x: Floats) -> Floats:
    """exp(x) - 1 - x, with a small relative error near 0 too.

    There it is x q/(1 - q), where q = y - (y coth y - 1) and y = x/2. Cut at 13, Lambert's
    continued fraction for y coth y is within 1e-19 up to |x| = 1/2.
    """
    near = np.minimum(np.maximum(x, -0.5), 0.5)
    y = 0.5 * near
    square = y * y
    fraction = square * (1 / 13)
    for odd in (11.0, 9.0, 7.0, 5.0, 3.0):
        fraction += odd
        fraction = square / fraction
    y -= fraction
    small, inside = near * y / (1 - y), near == x
    return small if inside.all() else np.where(inside, small, np.expm1(x) - x)


def _quotient_error(quotient: Floats, a: Floats, b: Floats) -> Floats:
    """``quotient`` less the true a/b that it rounds, for whole numbers below 2**26."""
    leading = quotient.astype(np.float32).astype(np.float64)  # short enough for exact products
    return ((leading * b - a) + (quotient - leading) * b) / b


def log_error(x: Floats, a: Floats, b: Floats) -> Floats:
    """x less the true log(a/b) that it approximates, for whole numbers b < a < 2**24."""
    doublings = np.rint(x / math.log(2))
    near = np.ldexp(b, doublings.astype(np.int32))
    u = (a - near) / (a + near)  # the log is doublings * log(2) + 2 atanh(u)
    rest = u * u * u * horner(_ATANH_TAYLOR, u * u) - _quotient_error(u, a - near, a + near)
    error: Floats = ((x - doublings * _LOG2_LEADING) - 2 * u) - (doublings * _LOG2_REST + 2 * rest)
    return error


def _split(values: Floats, bound: float | Floats) -> tuple[Floats, Floats]:
    """Leading parts whose sums are exact while they stay below ``bound``, and what is left."""
    offset = 4 * bound
    leading = (values + offset) - offset
    return leading, values - leading


def running_sums(values: Floats, bound: float) -> Floats:
    """Cumulative sums down the columns, with one rounding each while they stay below ``bound``."""
    leading, rest = _split(values, bound)
    return np.cumsum(leading, axis=0) + np.cumsum(rest, axis=0)


def row_products(a: Floats, b: Floats) -> Floats:
    """a @ b.T for positive entries and up to 1024 columns.

    BLUE coefficients of close ranks magnify its rounding a thousandfold, so where it is cheap the
    leading parts are multiplied exactly.
    """
    if len(a) > _LAST_SPLIT_PRODUCT:
        return a @ b.T
    (a_leading, a_rest), (b_leading, b_rest) = (
        _split(x, x.max(axis=1, keepdims=True) * 2.0**31) for x in (a, b)
    )
    return a_leading @ b_leading.T + (a_leading @ b_rest.T + a_rest @ b.T)


def from_upper(product: Floats, ranks: Integers) -> Floats:
    """The symmetric matrix that agrees with ``product`` where the row's rank is the lower."""
    return np.where(ranks[:, None] <= ranks, product, product.T)
