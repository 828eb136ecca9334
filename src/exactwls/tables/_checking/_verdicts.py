"""Whether one entry is right, decided by an enclosure of the true value."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from exactwls._balls import DOUBLE_DIGITS, Number, decimal_text, ends, nearest_double, to_double
from exactwls._core import ArgumentError, Real, exact_real, public_in, short_real
from exactwls.tables._checking._entries import Entry

_DOUBLE_BITS = 53
_LEAST_ULP_EXPONENT = -1074


@dataclass(frozen=True)
class Tolerance:
    """An entry is right if it is within any that is set. With none, its own digits are the test."""

    ulps: Fraction | None
    rtol: Fraction | None
    atol: Fraction | None

    @classmethod
    def of(cls, ulps: Real, rtol: Real, atol: Real) -> "Tolerance":
        return cls(
            _check_bound("ulps", ulps), _check_bound("rtol", rtol), _check_bound("atol", atol)
        )

    @property
    def is_set(self) -> bool:
        return (self.ulps, self.rtol, self.atol) != (None, None, None)

    def allowed(self, value: Decimal | Fraction, size: Fraction) -> Fraction:
        """The error allowed to ``value`` where the true value has this size; it never falls."""
        if not self.is_set:
            return half_unit(value)
        in_ulps = self.ulps * ulp(size) if self.ulps else 0
        return Fraction(max(in_ulps, (self.rtol or 0) * size, self.atol or 0))

    def __str__(self) -> str:
        parts = [f"{k} {short_real(bound)}" for k, bound in vars(self).items() if bound is not None]
        if not parts:
            return "correctly rounded at the digits printed, or the nearest double"
        return "within " + " or ".join(parts)


def _check_bound(name: str, value: Real) -> Fraction | None:
    bound = None if value is None else exact_real(name, value)
    if bound is not None and bound < 0:
        raise ArgumentError(f"{name} must not be negative; got {short_real(bound)}")
    return bound


@public_in("exactwls.tables")
@dataclass(frozen=True, slots=True)
class Verdict:
    """What became of one entry."""

    _entry: Entry
    right: bool
    expected: str
    """The true value, correctly rounded to the digits printed and to at least 17."""
    ulps: float
    """The error, in spacings of the doubles at the true value."""
    correct_digits: float
    """-log10 of the relative error, from 0 up; infinite where there is no error."""

    @property
    def column(self) -> str:
        return self._entry.column

    @property
    def inputs(self) -> dict[str, Any]:
        """n and r, and s, t, t1 and t2 where the column has them."""
        return dict(zip(self._entry.quantity.keys, self._entry.point, strict=True))

    @property
    def found(self) -> str:
        """The entry as it was printed."""
        return self._entry.text

    def __repr__(self) -> str:
        fields = ("column", "inputs", "found", "expected", "right")
        return f"Verdict({', '.join(f'{name}={getattr(self, name)!r}' for name in fields)})"


def ulp(size: Fraction) -> Fraction:
    """The spacing of the doubles at ``size``, carried on past the largest."""
    exponent = size.numerator.bit_length() - size.denominator.bit_length()
    exponent += size >= Fraction(2) ** exponent  # now size < 2**exponent <= 2 * size
    spacing = exponent - _DOUBLE_BITS if size else _LEAST_ULP_EXPONENT
    return Fraction(2) ** max(spacing, _LEAST_ULP_EXPONENT)


def half_unit(value: Decimal | Fraction) -> Fraction:
    """Half a unit in the last place given. A double has none, since 0x1p0 claims all 53 bits."""
    if isinstance(value, Decimal):
        return Fraction(10) ** int(value.as_tuple().exponent) / 2
    if to_double(value) == value or value.denominator.bit_count() > 1:
        return Fraction(0)
    return Fraction(value.numerator & -value.numerator, 2 * value.denominator)


def digits_given(entry: Entry) -> int:
    """The significant digits of the entry, and at least those of a double."""
    if isinstance(entry.value, Decimal):
        return max(DOUBLE_DIGITS, len(entry.value.as_tuple().digits))
    odd = entry.value.numerator if entry.value else 1
    return max(DOUBLE_DIGITS, math.ceil((odd // (odd & -odd)).bit_length() * math.log10(2)))


def decide(entry: Entry, tolerance: Tolerance, number: Number) -> Verdict | None:
    """None until ``number`` is so narrow that every value in it gives the same verdict."""
    low, high = ends(number)
    expected, double = decimal_text(low, high, digits_given(entry)), nearest_double(low, high)
    if expected is None or double is None:
        return None
    if entry.value is None:
        return Verdict(entry, False, expected, math.inf, 0)
    found = Fraction(entry.value)
    nearest, farthest = max(low - found, found - high), max(found - low, high - found)
    least, most = sorted((abs(low), abs(high)))  # they round alike, so they have one sign
    right = farthest <= tolerance.allowed(entry.value, least) or (
        not tolerance.is_set and _spells(entry.value, double)
    )
    if not right and nearest <= tolerance.allowed(entry.value, most):
        return None
    return Verdict(entry, right, expected, *error_figures(farthest, most))


def error_figures(error: Fraction, size: Fraction) -> tuple[float, float]:
    """The error in ULPs and as correct digits, where the true value has this size."""
    if not error:
        return 0, math.inf
    ratio = size / error
    digits = math.log10(ratio.numerator) - math.log10(ratio.denominator) if ratio > 1 else 0
    return to_double(error / ulp(size)), digits


def _spells(value: Decimal | Fraction, double: float) -> bool:
    """Whether ``value`` is how some program prints ``double``.

    Up to 17 digits it need only read back to it. Any further digits must be the double's own, or
    a 50-digit entry would pass with 17 right.
    """
    found = Fraction(value)
    if math.isinf(double) or to_double(found) != double:
        return False
    if isinstance(value, Decimal) and not any(value.as_tuple().digits[DOUBLE_DIGITS:]):
        return bool(double) or not found  # anything tiny reads back to zero
    return abs(found - Fraction(double)) <= half_unit(value)
