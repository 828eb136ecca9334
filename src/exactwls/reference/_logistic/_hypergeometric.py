"""3F2(a, b, c; d, e; 1) with a proved bound on the tail.

The parameters are rational, all but a are positive, and so is the excess d + e - a - b - c.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count, islice

from exactwls._balls import Ball, Number
from exactwls.reference import _kernels

_LAST_EXACT = 64


def terminates(a: Fraction) -> bool:
    return a <= 0 and a.denominator == 1


def sum_3f2(parameters: Sequence[Fraction], bits: int) -> Number:
    """The sum, aiming at ``bits`` correct bits; exact if it ends after a few terms."""
    a = parameters[0]
    # The first -a terms alternate, and the tail's recurrence widens balls as it goes.
    prec = 2 * bits + 64 + 2 * max(0, math.ceil(-a))
    if terminates(a):
        one = Fraction(1) if -a <= _LAST_EXACT else Ball.of(1, prec)
        return sum(islice(_terms(parameters, one), 1 - int(a)))
    terms = _terms(parameters, Ball.of(1, prec))
    total, start, stop = Ball.of(0, prec), 0, bits
    while True:
        total += sum(islice(terms, stop - start))
        first = Ball.of(next(terms), prec)
        if _falls_from(parameters, stop):
            tail = _tail(parameters, stop, first, (total + first).magnitude - bits)
            if tail is not None:
                return total + tail
        total, start, stop = total + first, stop + 1, 2 * stop


def _terms(parameters: Sequence[Fraction], term: Ball | Fraction) -> Iterator[Number]:
    scale = math.lcm(*(value.denominator for value in parameters))
    a, b, c, d, e = (int(value * scale) for value in parameters)
    for x in count(0, scale):
        yield term
        term = term * ((a + x) * (b + x) * (c + x)) / ((scale + x) * (d + x) * (e + x))


def _falls_from(parameters: Sequence[Fraction], start: int) -> bool:
    """Whether the term ratio lies in [0, 1] at every index from ``start`` on.

    Its denominator less its numerator is a quadratic in the index that opens upwards, so it is
    enough that the value and the slope are not negative at ``start``.
    """
    a, b, c, d, e = (value + start for value in parameters)
    f = start + 1
    return a > 0 and d * e * f >= a * b * c and d * e + (d + e) * f >= a * b + (a + b) * c


def _tail(parameters: Sequence[Fraction], start: int, first: Ball, negligible: int) -> Ball | None:
    """The terms T_l from l = N = ``start`` on, or None if N is too early to reach 2**negligible.

    Let S_j be the sum of T_l/(l+1)_j. A telescoping relation trades S_j for a known term and the
    next three sums. While the terms fall, |S_j| <= |T_N|/((j-1) (N+1)_(j-1)).
    """
    a, b, c, d, e = parameters
    known = start * (start + d - 1) * (start + e - 1)
    total = zero = first * 0
    u0, u1, u2 = zero + 1, zero, zero  # the tail is total + u0 S_j + u1 S_(j+1) + u2 S_(j+2)
    scaled = first / (start + 1)  # T_N/(N+1)_(j+1)
    for j in range(start):
        weights: Sequence[Fraction] = _kernels.series_tail_relation(a, b, c, d, e, j)
        w0, w1, w2, w3 = weights
        share, following = u0 / w0, scaled / (start + j + 2)
        total += share * following * known
        u0, u1, u2 = u1 - share * w1, u2 - share * w2, -share * w3
        if j:  # The sums left are S_(j+1) to S_(j+3).
            sizes = (u0 * scaled * (start + j + 1), u1 * scaled, u2 * following)
            rest = zero.widened(sizes[0]).widened(sizes[1]).widened(sizes[2]) / j
            if rest.magnitude < negligible:
                return total + rest
        scaled = following
    return None
