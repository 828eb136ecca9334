"""Correct rounding to decimal and to float64, decided by the ends of an enclosure.

Long integers become text through Decimal, which Python's limit on ``str(int)`` does not touch.
"""

import math
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction

from exactwls._balls._ball import Ball, Number

DOUBLE_DIGITS = 17
_LEAST_POSITIONAL = -5


def ends(number: Number) -> tuple[Fraction, Fraction]:
    """The least and the greatest value that ``number`` may have."""
    if not isinstance(number, Ball):
        return Fraction(number), Fraction(number)
    mid, rad, unit = int(number.mid), int(number.rad), Fraction(2) ** int(number.exp)
    return (mid - rad) * unit, (mid + rad) * unit


def rounded(value: Fraction, digits: int) -> Decimal:
    """``value`` to ``digits`` significant digits, with ties to even."""
    context = Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, traps=[])
    return context.divide(Decimal(int(value.numerator)), Decimal(int(value.denominator)))


def decimal_text(low: Fraction, high: Fraction, digits: int) -> str | None:
    """What all from ``low`` to ``high`` rounds to, trailing zeros shown; None if they differ."""
    value = rounded(low, digits)
    if value != rounded(high, digits):
        return None
    if not value:
        return "0"
    if _LEAST_POSITIONAL <= value.adjusted() < digits:
        return f"{value:.{digits - 1 - value.adjusted()}f}"
    return f"{value:.{digits - 1}e}"


def to_double(value: Fraction) -> float:
    """The nearest double, or an infinity past the largest."""
    try:
        return float(value)  # Python divides integers with a single rounding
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
