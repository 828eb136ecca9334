"""3F2(a, b, c; d, e; 1) with a proved bound on the tail.

The parameters are rational, all but a are positive, and so is the excess d + e - a - b - c.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import count, islice

from exactwls._balls import Ball, Functions, Number
from exactwls.reference import _costs, _kernels
from exactwls.reference._costs import Route

_LAST_EXACT = 64
_GAMMA_GUARD = 48  # log Gamma(n) reaches 1e8.


def terminates(a: Fraction) -> bool:
    return a <= 0 and a.denominator == 1


def route(parameters: Sequence[Fraction], bits: int) -> Route[Number]:
    """The sum, by whichever of Thomae's ten forms of it is the quickest."""
    given = Route(_seconds(parameters, bits), partial(sum_3f2, parameters, bits))
    overhead = 6 * _costs.special(bits)
    if given.seconds < 4 * overhead or (
        terminates(parameters[0]) and -parameters[0] <= _LAST_EXACT
    ):
        return given
    seconds, form = min((_seconds(form, bits) + overhead, form) for form in thomae(parameters))
    if seconds >= given.seconds:
        return given
    return Route(seconds, lambda: sum_3f2(form, bits) * _thomae_factor(parameters, form, bits))


def thomae(parameters: Sequence[Fraction]) -> Iterator[tuple[Fraction, ...]]:
    """The forms that ``sum_3f2`` can take. The sum over Gamma(d) Gamma(e) Gamma(excess) is one."""
    *upper, d, e = parameters
    forms = [tuple(parameters)]
    for turn in range(3):
        a, b, c = upper[turn:] + upper[:turn]
        swapped = _kernels.thomae_step(a, b, c, e, d)
        forms += [_kernels.thomae_step(a, b, c, d, e), swapped]
        forms.append(_kernels.thomae_step(b, swapped[0], swapped[2], swapped[4], e))
    for form in forms:
        a, b, c = sorted(form[:3])
        if min(b, *form[3:], excess(form)) > 0:
            yield (a, b, c, *form[3:])


def _thomae_factor(given: Sequence[Fraction], form: Sequence[Fraction], bits: int) -> Ball:
    lib, factor = Functions(bits + _GAMMA_GUARD), Ball.of(1, bits + _GAMMA_GUARD)
    for top, bottom in zip((*given[3:], excess(given)), (*form[3:], excess(form)), strict=True):
        factor = factor * lib.gamma(top) / lib.gamma(bottom)
    return factor


def excess(parameters: Sequence[Fraction]) -> Fraction:
    """The terms fall like l**-(1 + excess)."""
    a, b, c, d, e = parameters
    return d + e - a - b - c


def _seconds(parameters: Sequence[Fraction], bits: int) -> float:
    """The sum ends once its terms are negligible, or are far enough out for the tail's relation."""
    a, b, c, d, e = (float(x) if abs(x) > 1e-300 else 1e-300 for x in parameters)
    each = 3e-6 + 8 * _costs.short_product(_precision(parameters[0], bits))
    if terminates(parameters[0]):
        return (1 - a) * each

    def log_term(index: float) -> float:
        above = math.lgamma(a + index) + math.lgamma(b + index) + math.lgamma(c + index)
        return above - math.lgamma(d + index) - math.lgamma(e + index) - math.lgamma(1 + index)

    stop = max(1, math.ceil(1 - a))
    peak, far = log_term(stop), max(bits, _spread(a, b, c, d, e) / bits)
    while stop < far and log_term(stop) > peak - bits * math.log(2):
        stop *= 2
        peak = max(peak, log_term(stop))
    relation = bits / 4 * (1e-4 + 8 * _costs.ball_product(2 * bits)) if stop >= far else 0
    return max(stop, bits) * each + relation + 1e-3


def _spread(a: float, b: float, c: float, d: float, e: float) -> float:
    return max(abs(a), b, c, d, e) ** 2


def _precision(a: Fraction, bits: int) -> int:
    # The first -a terms alternate, and the tail's recurrence widens balls as it goes.
    return 2 * bits + 64 + 2 * max(0, math.ceil(-a))


def sum_3f2(parameters: Sequence[Fraction], bits: int) -> Number:
    """The sum, aiming at ``bits`` correct bits; exact if it ends after a few terms."""
    a = parameters[0]
    prec = _precision(a, bits)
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
