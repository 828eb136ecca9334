"""exp, log and constants on balls: all that the bounds take on trust from mpmath.

mpmath aims at one unit in the last place. We ask it for ``_GUARD`` more bits than we keep, so
the bounds hold unless it is wrong by a million units. Its precision is passed with each call,
so ``mp.dps`` plays no part.
"""

import threading
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import Any

from mpmath import libmp

from exactwls._balls._ball import Ball, TooWideError

_GUARD = 20
# mpmath grows its caches of constants and Bernoulli numbers in several unguarded steps.
_LOCK = threading.Lock()


def _trusted(function: Callable[..., Any], prec: int, *arguments: Any) -> Ball:
    with _LOCK:
        sign, mantissa, exponent, size = function(*arguments, prec + _GUARD)
    shift = prec + _GUARD - size
    mid = int(-mantissa if sign else mantissa) << shift
    # Dropping the guard bits adds two units and needs one, so the other covers this radius too.
    return Ball(mid, 1 << _GUARD if mid else 0, int(exponent) - shift, prec)


def exp(x: Ball) -> Ball:
    if x.rad and x.rad.bit_length() + x.exp > 0:
        raise TooWideError("exp of a ball of radius 1 or more")
    value = _trusted(libmp.mpf_exp, x.prec, libmp.from_man_exp(x.mid, x.exp))
    # |e^d - 1| <= 2 |d| for |d| <= 1.
    spread = (2 * x.rad * (value.mid + value.rad) >> -x.exp) + 1 if x.rad else 0
    return Ball(value.mid, value.rad + spread, value.exp, x.prec)


def log(x: Ball) -> Ball:
    if x.mid <= 2 * x.rad:
        raise TooWideError("log of a ball that reaches towards zero")
    # mpmath 1.3 mistakes 1/4 + tiny for 1 + tiny, but only in an argument longer than the
    # precision asked for, which a midpoint never is.
    value = _trusted(libmp.mpf_log, x.prec, libmp.from_man_exp(x.mid, x.exp))
    # |log(1 + d)| <= 2 |d| for |d| <= 1/2, and the midpoint is at least its leading bit.
    return value.widened(Ball(0, x.rad, 2 - x.mid.bit_length(), x.prec)) if x.rad else value


def pi(prec: int) -> Ball:
    return _trusted(libmp.mpf_pi, prec)


def euler(prec: int) -> Ball:
    return _trusted(libmp.mpf_euler, prec)


@cache
def bernoulli(index: int) -> Fraction:
    with _LOCK:
        numerator, denominator = libmp.bernfrac(index)
    return Fraction(int(numerator), int(denominator))
