"""Covariances by partial fractions, in integers of 2**-bits.

The cumulative hazard at a failure, and the wait from there to a later one, are independent sums of
exponentials with distinct rates. Each is therefore a signed mixture of single exponentials, and a
product moment is a double divided difference of those of a scheme with two failures.
"""

import math
from collections.abc import Iterator, Sequence

from exactwls._balls import Ball, Number
from exactwls._io import track
from exactwls.families import Family
from exactwls.reference._progressive._two_failures import product_moments

COVARIANCE_METHOD = "divided differences of the product moments of two failures"
_CANCELLATION_GUARD = 32


def covariances(
    family: Family,
    at_risk: Sequence[int],
    marginal: Sequence[tuple[Number, Number]],
    ranks: Sequence[int],
    prec: int,
) -> dict[tuple[int, int], Number]:
    """Cov(Z_r, Z_s) for r <= s among ascending ranks, given each failure's mean and variance."""
    n, top, prec = at_risk[0], ranks[-1], prec + _CANCELLATION_GUARD
    entries: dict[tuple[int, int], Number] = {(r, r): marginal[r - 1][1] for r in ranks}
    growth = [-(-((2 * n) ** level) // math.factorial(level)) for level in range(top)]
    worst = max((growth[level] * growth[top - 2 - level] for level in range(top - 1)), default=1)
    columns, error, bits = product_moments(family, at_risk[:top], prec + (top * worst).bit_length())
    columns = [list(_averages(column, at_risk)) for column in columns]
    for r in track(ranks[:-1], "covariance"):
        row = [column[r - 1] for column in columns[r:]]
        for s, total in enumerate(_averages(row, at_risk[r:]), r + 1):
            if s in ranks:
                radius = (error + s) * growth[r - 1] * growth[s - r - 1]
                product = Ball(int(total), radius, -bits, prec)
                entries[r, s] = product - marginal[r - 1][0] * marginal[s - 1][0]
    return entries


def _averages(values: list[int], rates: Sequence[int]) -> Iterator[int]:
    """From means under single exponentials to those under the sums of the first 1, 2, ...

    Rates ``level`` apart differ by that much at least. So a level multiplies the error by at most
    2 n/level, which exceeds 1, and its floor adds a unit.
    """
    for level in range(1, len(values) + 1):
        yield values[0]
        spans = zip(values, values[1:], rates, rates[level:], strict=False)
        values = [
            (fast * late - slow * early) // (fast - slow) for early, late, fast, slow in spans
        ]
