"""Whether one entry is right, decided by an enclosure of the true value."""

import math
import re
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from exactwls._balls import (
    DOUBLE_DIGITS,
    INFINITY,
    Ball,
    Number,
    brought_near,
    is_far,
    scaled_ends,
    scaled_text,
    text_of,
    to_double,
)
from exactwls._core import public_in
from exactwls._io.reading import parse_number
from exactwls.tables._checking._entries import LONG_EXPONENT, Entry, Value
from exactwls.tables._checking._tolerance import Tolerance, half_unit, in_ulps
from exactwls.tables._column_names import EXACT, EXACT_INFINITE, INFINITE

UNDEFINED = "undefined"
_LOG10_2 = math.log10(2)
_FAR_TAIL = re.compile(r"e-[0-9]{5}")
_NEAR = range(-5400, -4500)
"""Exponents around that of ``brought_near``, which are all below any double or tolerance."""
_POSITIONAL = re.compile(r"-?(?:[1-9][0-9]{0,15}\.|0\.0{0,4}[1-9])[0-9]{1,600}")
"""As we spell a value, and no longer than ``int`` can be made to refuse."""


@public_in("exactwls.tables")
@dataclass(frozen=True, slots=True)
class Verdict:
    """What became of one entry."""

    _entry: Entry
    right: bool
    expected: str
    """The true value, correctly rounded to the digits printed and to at least 17. A moment or
    a density of x may also be "inf", and a covariance of x "undefined"."""
    ulps: float
    """The error, in spacings of the doubles at the true value. A true zero has none, so
    any error there is infinite: see ``absolute_error``."""
    correct_digits: float
    """-log10 of the relative error, from 0 up; infinite where there is no error."""

    @property
    def column(self) -> str:
        return self._entry.column

    @property
    def inputs(self) -> dict[str, Any]:
        """n and r, and s or arguments such as t, z and p where the column has them."""
        return dict(zip(self._entry.quantity.keys, self._entry.point, strict=True))

    @property
    def found(self) -> str:
        """The entry as it was printed."""
        return self._entry.text

    @property
    def absolute_error(self) -> float:
        """The distance from the true value; infinite where the entry is no number."""
        if self.correct_digits == math.inf:
            return 0
        if self._entry.value is None or self.expected in (INFINITE, UNDEFINED):
            return math.inf
        if self.correct_digits:  # ``expected`` is rounded too coarsely for a small error
            return to_double(abs(Fraction(self._true))) * 10**-self.correct_digits
        return to_double(abs(Fraction(self._entry.value) - Fraction(self._true)))

    @property
    def _true(self) -> Decimal:
        """``expected`` where that is finite, or zero for a tail too far out to calculate with."""
        return Decimal(0 if _FAR_TAIL.search(self.expected) else self.expected)

    def __repr__(self) -> str:
        fields = ("column", "inputs", "found", "expected", "right")
        return f"Verdict({', '.join(f'{name}={getattr(self, name)!r}' for name in fields)})"


def digits_given(value: Value) -> int:
    """The significant digits of an entry, and at least those of a double."""
    if isinstance(value, Decimal):
        return max(DOUBLE_DIGITS, len(value.as_tuple().digits))
    odd = (value and value.numerator) or 1
    return max(DOUBLE_DIGITS, math.ceil((odd // (odd & -odd)).bit_length() * _LOG10_2))


def decide(entry: Entry, digits: int, tolerance: Tolerance, number: Number) -> Verdict | None:
    """None until ``number`` is so narrow that every value in it gives the same verdict."""
    if number is INFINITY:
        return verdict_of_word(entry, INFINITE, is_infinite(entry))
    if entry.factor != 1:
        number *= entry.factor
    if isinstance(number, Ball) and is_far(number) and number.magnitude < 0:
        return _decide_far_tail(entry, digits, tolerance, number)
    return _decide(entry, digits, tolerance, number)


def _decide_far_tail(entry: Entry, digits: int, tolerance: Tolerance, tail: Ball) -> Verdict | None:
    """The tail is scaled up to where it can be written out, and a tiny entry with it."""
    (near, shift), value = brought_near(tail), entry.value
    if isinstance(value, Decimal) and value.adjusted() < _NEAR.stop:
        long = LONG_EXPONENT.fullmatch(entry.text)
        leading = (int(Decimal(long[2])) if long else value.adjusted()) - shift
        sign, figures, _ = value.as_tuple()
        leading = min(max(leading, _NEAR.start), _NEAR.stop)
        value = Decimal((sign, figures, leading + 1 - len(figures)))
    verdict = _decide(replace(entry, text="", value=value), digits, tolerance, near)
    expected = text_of(tail, digits)
    return replace(verdict, _entry=entry, expected=expected) if verdict and expected else None


def _decide(entry: Entry, digits: int, tolerance: Tolerance, number: Number) -> Verdict | None:
    low, high, unit = scaled_ends(number)
    expected, value = scaled_text(low, high, unit, digits), entry.value
    if expected is None:
        return None
    if value is None:
        return Verdict(entry, False, expected, math.inf, 0)
    top, bottom = value.as_integer_ratio()
    found, low, high, unit = top * unit, low * bottom, high * bottom, unit * bottom
    farthest = found - low if 2 * found > low + high else high - found
    least, most = (low, high) if high > 0 else (-high, -low)  # they round alike: one sign
    if tolerance.bounds:
        spelled: bool | None = False
    else:
        spelled = expected == entry.text or _is_nearest_double(value, low, high, unit)
    right = spelled or tolerance.admits(value, farthest, least, unit)
    if not right:
        nearest = max(low - found, found - high)
        if spelled is None or tolerance.admits(value, nearest, most, unit):
            return None
    return Verdict(entry, right, expected, *error_figures(farthest, most, unit))


def confirm(entry: Entry, number: Number) -> Verdict | None:
    """A short cut to ``decide`` for an entry of over 17 digits that is plainly right, by default.

    Such an entry is its own ``expected``, unless it is a power of ten: the digits below are finer.
    """
    text = entry.text
    if number is INFINITY or not _POSITIONAL.fullmatch(text) or text.endswith("000"):
        return None
    if entry.factor != 1 or is_far(number):
        return None
    whole, _, part = text.partition(".")
    top, bottom = int(whole + part), 10 ** len(part)
    low, high, unit = scaled_ends(number)
    found, low, high = top * unit, low * bottom, high * bottom
    farthest = found - low if 2 * found > low + high else high - found
    if 2 * farthest >= unit:
        return None
    ulps, digits = error_figures(farthest, high if top > 0 else -low, unit * bottom)
    return Verdict(entry, True, text, ulps, digits)


def is_infinite(entry: Entry) -> bool:
    if entry.column.endswith(EXACT):
        return entry.text == EXACT_INFINITE
    printed = parse_number(entry.text)
    return printed is not None and printed.value.is_infinite() and printed.value > 0


def verdict_of_word(entry: Entry, expected: str, right: bool) -> Verdict:
    """Where the truth is no finite number, no tolerance applies."""
    return Verdict(entry, right, expected, *((0, math.inf) if right else (math.inf, 0)))


def error_figures(error: int, size: int, unit: int) -> tuple[float, float]:
    """The error in ULPs and as correct digits, where the true value has this size."""
    if not error:
        return 0, math.inf
    if not size:
        return math.inf, 0
    digits = math.log10(size) - math.log10(error) if size > error else 0
    return to_double(*in_ulps(error, size, unit)), digits


def _is_nearest_double(value: Decimal | Fraction, low: int, high: int, unit: int) -> bool | None:
    """Whether ``value`` is how some program prints the nearest double; None if that is open.

    Up to 17 digits it need only read back to it. Any further digits must be the double's own, or
    a 50-digit entry would pass with 17 right.
    """
    double, ratio = to_double(low, unit), value.as_integer_ratio()
    if double != to_double(high, unit):
        return None
    if math.isinf(double):
        return False
    if ratio == double.as_integer_ratio():
        return True
    if to_double(*ratio) != double:
        return False
    if isinstance(value, Decimal) and not any(value.as_tuple().digits[DOUBLE_DIGITS:]):
        return bool(double)  # anything tiny reads back to zero
    return abs(Fraction(value) - Fraction(double)) <= half_unit(value)
