"""Correct rounding to decimal and to float64, decided by the ends of an enclosure.

Long integers become text through Decimal, which Python's limit on ``str(int)`` does not touch.
"""

import math
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from functools import lru_cache

from exactwls._balls._ball import Ball, Number

DOUBLE_DIGITS = 17
_LEAST_POSITIONAL = -5


def scaled_ends(number: Number) -> tuple[int, int, int]:
    """The least and the greatest value that ``number`` may have, as integers over the third."""
    if not isinstance(number, Ball):
        return int(number.numerator), int(number.numerator), int(number.denominator)
    mid, rad, exp = int(number.mid), int(number.rad), int(number.exp)
    if exp < 0:
        return mid - rad, mid + rad, 1 << -exp
    return (mid - rad) << exp, (mid + rad) << exp, 1


def ends(number: Number) -> tuple[Fraction, Fraction]:
    """The least and the greatest value that ``number`` may have."""
    low, high, unit = scaled_ends(number)
    return Fraction(low, unit), Fraction(high, unit)


@lru_cache(64)
def _context(digits: int) -> Context:
    return Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, traps=[])


def rounded(value: Fraction, digits: int) -> Decimal:
    """``value`` to ``digits`` significant digits, with ties to even."""
    return _context(digits).divide(int(value.numerator), int(value.denominator))


def decimal_text(low: Fraction, high: Fraction, digits: int) -> str | None:
    """What all from ``low`` to ``high`` rounds to, trailing zeros shown; None if they differ."""
    value = rounded(low, digits)
    return _spelled(value, digits) if value == rounded(high, digits) else None


def scaled_text(low: int, high: int, unit: int, digits: int) -> str | None:
    """``decimal_text`` for ``scaled_ends``, which need not be brought to lowest terms."""
    divide, denominator = _context(digits).divide, Decimal(unit)
    value = divide(low, denominator)
    return _spelled(value, digits) if value == divide(high, denominator) else None


def _spelled(value: Decimal, digits: int) -> str:
    if not value:
        return "0"
    if _LEAST_POSITIONAL <= (leading := value.adjusted()) < digits:
        return f"{value:.{digits - 1 - leading}f}"
    return f"{value:.{digits - 1}e}"


def to_double(value: Fraction | int, unit: int = 1) -> float:
    """The nearest double to ``value`` over a positive ``unit``, or an infinity past the largest."""
    top, bottom = value.as_integer_ratio()
    try:
        return int(top) / int(bottom * unit)  # with a single rounding
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def nearest_double(low: Fraction, high: Fraction) -> float | None:
    """The double nearest to all from ``low`` to ``high``; None if they differ."""
    double = to_double(low)
    return double if double == to_double(high) else None


def terminating_text(value: Fraction) -> str | None:
    """``value`` as an exact decimal, if it has one."""
    # A denominator 2^a 5^b adds at most max(a, b) digits.
    exact = rounded(value, value.numerator.bit_length() + value.denominator.bit_length())
    return f"{exact:f}" if Fraction(exact) == value else None
