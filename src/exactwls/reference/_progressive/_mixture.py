"""Means and variances as mixtures of a complete sample's.

The i-th observed failure is the J-th of all n lifetimes, and J is independent of their values.
With i - 1 failures seen, the j-th lifetime is seen with probability at_risk[i - 1]/(n - j + 1).
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from exactwls._balls import Ball, Number
from exactwls._io import track

MOMENTS_METHOD = "a mixture of the complete sample's moments"
GUARD = 64
"""For the mass that rounding loses, and for the variance's cancellation."""
_LAST_EXACT_N = 64  # So far the logistic means are fractions, and a mixture may be 0 or a tie.


def moments(
    complete: Sequence[tuple[Number, Number]], at_risk: Sequence[int], bits: int
) -> list[tuple[Number, Number]]:
    """The mean and variance at each failure, from those of all n ranks."""
    means = [mean for mean, _ in complete]
    squares = [variance + mean * mean for mean, variance in complete]
    first, second = _mixed([means, squares], at_risk, bits + GUARD)
    if len(means) <= _LAST_EXACT_N and not any(isinstance(mean, Ball) for mean in means):
        first = _mixed_exactly(means, at_risk)
    mixed = [(mean, square - mean * mean) for mean, square in zip(first, second, strict=True)]
    # Until the first removal J is i, and an exact mean stays exact.
    return [complete[i] if at_risk[i] == len(means) - i else mixed[i] for i in range(len(at_risk))]


def rank_law(at_risk: Sequence[int], one: int) -> Iterator[tuple[int, slice, Any]]:
    """For each lifetime j from 0: some failures, and the chance that each is j, in 1/one.

    Every step rounds down, so no chance is too large. None is rounded if n! divides ``one``.
    """
    n, rates = at_risk[0], np.array(at_risk, dtype=object)
    waiting = np.array([one] + [0] * len(at_risk), dtype=object)
    low, high = 0, 1
    for j in track(range(n), "mixture"):
        window, left = slice(low, high), n - j
        seen = waiting[window] * rates[window] // left
        waiting[window] = waiting[window] * (left - rates[window]) // left
        waiting[low + 1 : high + 1] += seen
        yield j, window, seen
        high += high < len(at_risk) and waiting[high] > 0
        while low < high and not waiting[low]:
            low += 1
        if low == high:
            return


def _mixed(columns: list[list[Number]], at_risk: Sequence[int], bits: int) -> list[list[Number]]:
    fixed = [[Ball.of(value, bits + 16).fixed(bits) for value in column] for column in columns]
    one, totals = 1 << bits, np.zeros((len(columns) + 1, len(at_risk)), dtype=object)
    for j, window, seen in rank_law(at_risk, one):
        totals[-1, window] += seen
        for total, column in zip(totals, fixed, strict=False):
            total[window] += seen * column[j][0]
    mixed: list[list[Number]] = []
    for total, column in zip(totals, fixed, strict=False):
        # The true chances sum to 1, so the mass that was lost is known, and its value is bounded.
        radius, size = max(rad for _, rad in column), max(abs(mid) for mid, _ in column)
        errors = one * radius + (one - totals[-1]) * size
        mixed.append([Ball(*pair, -2 * bits, bits) for pair in zip(total, errors, strict=True)])
    return mixed


def _mixed_exactly(values: Sequence[Number], at_risk: Sequence[int]) -> list[Number]:
    one, total = math.factorial(at_risk[0]), np.zeros(len(at_risk), dtype=object)
    for j, window, seen in rank_law(at_risk, one):
        total[window] += seen * values[j]
    return [Fraction(value, one) for value in total]
