"""Enclosed numbers as correctly rounded decimals, and the one rule for ties."""

import math
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from exactwls._balls import _elementary
from exactwls._balls._ball import Ball, Number, TooWideError
from exactwls._balls._precision import INFINITY, mpf_bits, refine
from exactwls._balls._rounding import ends, rounded, scaled_ends, scaled_text

Enclose: TypeAlias = Callable[[int], Sequence[Number]]

_TIE_GUARD = 1000
_TIE_DIGITS = 60  # A tie between two doubles has this many more digits, unless it is tiny.
_FAR_BITS = 2**15  # Past this, writing out a power of two costs more than dividing by ten's.
_NEAR_EXPONENT = -5000


def with_ties(enclose: Enclose, digits: int, inputs: Iterable[Fraction] | None) -> Enclose:
    """``enclose``, with the short decimal in place of a ball that has closed in on one.

    A linear solve or a logarithm can hide a fraction, and no ball can tell that from its
    neighbours. So it is taken for exact once it is enclosed far more tightly than ``digits`` ask,
    and than the ``inputs`` could have placed a number beside it. With None, nothing is.
    """
    if inputs is None:
        return enclose
    length = max(
        (abs(x.numerator).bit_length() + x.denominator.bit_length() for x in inputs), default=0
    )
    tight = mpf_bits(digits) + _TIE_GUARD + 2 * length

    def settled(number: Number) -> Number:
        if not isinstance(number, Ball) or not 0 < number.rad << tight < abs(number.mid):
            return number
        if is_far(number):
            return number
        low, high = ends(number)
        short = Fraction(rounded(low, digits + _TIE_DIGITS))
        return short if low <= short <= high else number

    return lambda bits: list(map(settled, enclose(bits)))


def to_text(
    enclose: Enclose, digits: int, inputs: Iterable[Fraction] | None = (), spare: int = 0
) -> list[str]:
    """Each number rounded to ``digits``, with ties to even.

    It starts from the enclosures that ``to_mpf`` asks for at ``digits + spare``.
    """
    settled = with_ties(enclose, digits + spare, inputs)
    return refine(settled, mpf_bits(digits + spare), lambda number: text_of(number, digits))


def text_of(number: Number, digits: int) -> str | None:
    """As a table's cell spells it, or None if the enclosure leaves a digit open."""
    if number is INFINITY:
        return "inf"
    if not (isinstance(number, Ball) and is_far(number)):
        return scaled_text(*scaled_ends(number), digits)
    near, shift = brought_near(number)
    text = text_of(near, digits)
    if text is None:
        return None
    leading, exponent = text.split("e")
    return f"{leading}e{Decimal(int(exponent) + shift):+f}"


def is_far(number: Number) -> bool:
    """Whether it is too large or too small to be written out as a fraction."""
    return isinstance(number, Ball) and abs(number.magnitude) > _FAR_BITS and bool(number.mid)


def brought_near(number: Ball) -> tuple[Ball, int]:
    """The number over 10**shift, which is about 1e-5000, and that shift."""
    if number.rad >= abs(number.mid):
        raise TooWideError("a ball that holds zero has no exponent")
    prec = number.prec + number.magnitude.bit_length() + 16
    log_2, log_10 = (_elementary.log(Ball.of(base, prec)) for base in (2, 10))
    shift = math.floor((number.magnitude * log_2 / log_10).midpoint) - _NEAR_EXPONENT
    factor = _elementary.exp(number.exp * log_2 - shift * log_10)
    return Ball(number.mid, number.rad, 0, number.prec) * factor, shift
