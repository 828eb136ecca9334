"""The paper's alternating sums for many ranks at once, by difference tables.

Values are integers in units of 2**-bits. Subtraction is exact, so a sum is wrong by at most the
inputs' error times the sum of its coefficients' sizes. ``moments`` is a tuned form of the sums in
``_printed_sums``.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from operator import mul, sub

from mpmath.libmp import MPZ

from exactwls._balls import Ball, Functions, Number
from exactwls._io import track
from exactwls.reference import _costs
from exactwls.reference._gumbel._integrals import (
    KERNEL_ERROR,
    MAX_KERNEL_N,
    PowerKernel,
    ProductKernel,
    logarithms,
    run_of_logarithms,
)
from exactwls.reference._gumbel._nodes import Fixed

_PRODUCT_PER_SUBTRACTION = 100
_LAST_PAIR_TABLE = 1000  # Its memory grows with the cube of the top rank.


def alternating_sums(values: list[int]) -> Iterator[int]:
    """For d = 0, 1, ...: the sum over j of (-1)**j C(d, j) times the j-th of the last d + 1."""
    while values:
        yield values[-1]
        values = list(map(sub, values, values[1:]))


def _at_ranks(values: list[int], ranks: Sequence[int]) -> list[int]:
    """``alternating_sums`` at d = r - 1. For a few ranks, each sum is cheaper than the table."""
    if len(ranks) * _PRODUCT_PER_SUBTRACTION > len(values):
        sums = list(track(alternating_sums(values), "moments", len(values)))
        return [sums[r - 1] for r in ranks]
    return [sum(map(mul, _signed_binomials(r - 1), values[-r:])) for r in ranks]


def _signed_binomials(d: int) -> Iterator[int]:
    return accumulate(range(d), lambda value, j: value * (j - d) // (j + 1), initial=MPZ(1))


def _constants(n: int, ranks: Sequence[int]) -> list[int]:
    """1/B(r, n - r + 1) at each rank."""
    every = list(accumulate(range(1, max(ranks)), lambda c, r: c * (n - r) // r, initial=n))
    return [every[r - 1] for r in ranks]


def lost_bits(n: int, top: int) -> float:
    """About how many bits the sums up to this rank cancel."""
    r = min(top, 2 * n // 3 + 1)
    return r + (math.lgamma(n + 1) - math.lgamma(r) - math.lgamma(n + 2 - r)) / math.log(2)


def sums_seconds(top: int, count: int, bits: float) -> float:
    """For ``count`` ranks up to ``top``, once the terms are known."""
    table = top * top / 2 * _costs.subtraction(bits)
    if count * _PRODUCT_PER_SUBTRACTION <= top:
        table = count * top * _costs.product(bits)
    return table + count * _costs.ball_product(bits)


def moments(n: int, ranks: Sequence[int], prec: int) -> list[tuple[Ball, Ball]]:
    """The mean and variance at each rank."""
    top, constants = max(ranks), _constants(n, ranks)
    bits = prec + max(c.bit_length() + r for r, c in zip(ranks, constants, strict=True))
    rates = range(n - top + 1, n + 1)
    logs = logarithms(n, bits)[rates.start :] if n <= 3 * top else run_of_logarithms(rates, bits)
    # The sums average Gumbel laws at -log k, so Euler's constant and pi^2/6 come out in front.
    # Each input is within (2 LOG_ERROR log k + 1)/k + 1 < 3 units.
    # Both tables ride in one integer, which halves the subtractions. At the ranks wanted, a sum
    # of the second is at most log(n)**2 + 2 in size and within 3 of that: below 2**9 with its sign.
    width = bits + 10
    packed = [
        (log // k << width) + (log * log >> bits) // k for k, log in zip(rates, logs, strict=True)
    ]
    lib = Functions(prec)
    zeta2 = lib.pi * lib.pi / 6

    def at_rank(r: int, constant: int, both: int) -> tuple[Ball, Ball]:
        first = (both + (1 << width - 1)) >> width
        shift, square = (
            Ball(int(total * constant), 3 * constant << r - 1, -bits, prec)
            for total in (first, both - (first << width))
        )
        return -(lib.euler + shift), zeta2 + square - shift * shift

    return list(map(at_rank, ranks, constants, _at_ranks(packed, ranks)))


def moments_seconds(n: int, top: int, count: int, prec: int) -> float:
    bits = prec + lost_bits(n, top)
    series = min(top, n / math.log(n + 1)) * bits / math.log2(n + 1) * _costs.short_product(bits)
    return series + top * _costs.product(bits) + sums_seconds(top, count, 2 * bits)


def means(
    n: int, ranks: Sequence[int], term: Callable[[int, Functions], Number], prec: int
) -> list[Ball]:
    """1/B(r, m) times the sum over j of (-1)**j C(r-1, j) term(m + j), at each rank.

    Each is within about 2**-prec of the largest term.
    """
    constants = _constants(n, ranks)
    lib = Functions(prec + max(c.bit_length() + r for r, c in zip(ranks, constants, strict=True)))
    rates = track(range(n - max(ranks) + 1, n + 1), "alternating sum")
    values, error, bits = Fixed.scaled([lib.ball(term(k, lib)) for k in rates], lib.prec)
    return [
        Ball(int(total * constant), error * constant << r - 1, -bits, prec)
        for r, constant, total in zip(ranks, constants, _at_ranks(values, ranks), strict=True)
    ]


def means_seconds(n: int, top: int, count: int, prec: int, specials: int) -> float:
    """``specials`` counts the gamma and zeta values that all the terms share."""
    bits = prec + lost_bits(n, top)
    terms = top * (2 * _costs.elementary(bits) + (4 + 8 * specials) * _costs.ball_product(bits))
    return terms + specials * _costs.special(bits) + sums_seconds(top, count, bits)


def covariances(n: int, ranks: Sequence[int], prec: int) -> dict[tuple[int, int], Ball]:
    """Cov(Z_r, Z_s) for r <= s among the ascending ``ranks``, with n <= MAX_KERNEL_N."""
    bits = prec + (KERNEL_ERROR * _pair_growth(n, ranks)).bit_length()
    kernel = ProductKernel(n, bits)

    def column(u: int) -> Fixed:
        return Fixed([kernel(k, u) for k in range(u + 1, n + 1)], KERNEL_ERROR, bits)

    marginal = dict(zip(ranks, moments(n, ranks, prec), strict=True))
    return {(r, r): marginal[r][1] for r in ranks} | {
        (r, s): product - marginal[r][0] * marginal[s][0]
        for r, s, product in _double_sums(n, ranks, column, prec)
    }


def power_products(
    n: int, ranks: Sequence[int], t: Fraction, prec: int
) -> dict[tuple[int, int], Ball]:
    """E[exp(t Z_r + t Z_s)] for r < s among the ascending ``ranks``, and t > 0."""
    kernel = PowerKernel(n, ranks[-1], t, _power_bits(n, ranks, t, prec))
    return {(r, s): x * kernel.factor for r, s, x in _double_sums(n, ranks, kernel.column, prec)}


def _power_bits(n: int, ranks: Sequence[int], t: Fraction, prec: int) -> int:
    # The kernel's largest values are (n/m)**(2t+2) times those that the lowest ranks take in.
    spread = (2 * t + 2) * (math.log2(n / (n + 1 - ranks[-1])) + 1)
    return prec + _pair_growth(n, ranks).bit_length() + math.ceil(spread) + 16


def pairs_seconds(n: int, ranks: Sequence[int], prec: int, t: Fraction | None = None) -> float:
    """Of ``covariances``, or with t of ``power_products``."""
    top = ranks[-1]
    if top > _LAST_PAIR_TABLE or (t is None and n > MAX_KERNEL_N):
        return math.inf
    bits = prec + lost_bits(n, top) + 1.3 * top + float(t or 0) * 2 * math.log2(n)
    if t is None:
        each = bits / (2 * math.log2(12 * n / top)) * _costs.product(bits) * (1 - top / n / 1.6)
        each += 3 * _costs.product(bits)
    else:
        each = bits / math.log2(3 * n / top) * _costs.short_product(bits) * (1 - top / n / 1.6)
        each += 8 * _costs.ball_product(bits)
    subtractions = top**3 / 6 + sum((top - r) ** 2 for r in ranks) / 2
    return top * top / 2 * each + subtractions * _costs.subtraction(bits)


def _pair_growth(n: int, ranks: Sequence[int]) -> int:
    """Coefficients have the size n!/((r-1)! (s-r-1)! (n-s)!) 2**(s-2), largest near r = s/2."""
    return max(math.comb(n, s) * s * s << 2 * s for s in ranks)


def _double_sums(
    n: int, ranks: Sequence[int], column: Callable[[int], Fixed], prec: int
) -> Iterator[tuple[int, int, Ball]]:
    """r, s and the product moment for r < s, from the kernel at k = u+1..n for each rate u."""
    top, wanted = ranks[-1], set(ranks)
    columns, error, bits = [], 0, 0
    for u in track(range(n - top + 1, n), "covariance kernel"):
        values, column_error, bits = column(u)
        sums = enumerate(alternating_sums(values), 1)
        columns.append({r: total for r, total in sums if r in wanted})
        error = max(error, column_error)
    for r in track(ranks, "covariance"):
        constant = r * math.comb(n, r) * (n - r)
        for s, total in enumerate(
            alternating_sums([each[r] for each in columns[: top - r]]), r + 1
        ):
            if s in wanted:
                yield r, s, Ball(int(total * constant), error * constant << s - 2, -bits, prec)
            constant = constant * (n - s) // (s - r)
