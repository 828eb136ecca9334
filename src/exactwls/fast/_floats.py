"""Float64 building blocks that avoid cancellation and accumulated rounding."""

import math
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]

# At |x| = 1/2 the first term left out is 2e-19 of the sum.
_EXP_TAYLOR = [1 / math.factorial(power) for power in range(16, 1, -1)]


def rank_array(ranks: Sequence[int]) -> Integers:
    if isinstance(ranks, range) and len(ranks) > 1:
        return np.arange(ranks.start, ranks.stop, ranks.step, dtype=np.int64)
    return np.array(ranks, dtype=np.int64)


def horner(coefficients: Sequence[float], x: Floats) -> Floats:
    """The polynomial with these coefficients, highest power first."""
    total = np.full_like(x, coefficients[0])
    for coefficient in coefficients[1:]:
        total *= x
        total += coefficient
    return total


def exp_remainder(x: Floats) -> Floats:
    """exp(x) - 1 - x, with a small relative error near 0 too."""
    near = np.clip(x, -0.5, 0.5)
    return np.where(near == x, horner(_EXP_TAYLOR, near) * (near * near), np.expm1(x) - x)


def _split(values: Floats, bound: float) -> tuple[Floats, Floats]:
    """Leading parts whose sums are exact while they stay below ``bound``, and what is left."""
    offset = 4 * bound
    leading = (values + offset) - offset
    return leading, values - leading


def sum_rows(values: Floats, bound: float) -> Floats:
    """Row sums with one rounding each, where the sum of |values| is at most ``bound``."""
    leading, rest = _split(values, bound)
    total: Floats = leading.sum(axis=-1) + rest.sum(axis=-1)
    return total


def running_sums(values: Floats, bound: float) -> Floats:
    """Cumulative sums down the columns, as accurate as ``sum_rows``."""
    leading, rest = _split(values, bound)
    return np.cumsum(leading, axis=0) + np.cumsum(rest, axis=0)


def from_upper(product: Floats, ranks: Integers) -> Floats:
    """The symmetric matrix that agrees with ``product`` where the row's rank is the lower."""
    return np.where(ranks[:, None] <= ranks, product, product.T)
