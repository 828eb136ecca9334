"""How far from the true value an entry may be.

A large table has a million entries, so sizes here are integers over a shared ``unit``.
"""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache

from exactwls._balls import to_double
from exactwls._core import ArgumentError, Real, exact_real, short_real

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

    @cached_property
    def bounds(self) -> dict[str, Fraction]:
        """Those that are set, by name."""
        named = {"ulps": self.ulps, "rtol": self.rtol, "atol": self.atol}
        return {name: bound for name, bound in named.items() if bound is not None}

    def admits(self, value: Decimal | Fraction, error: int, size: int, unit: int) -> bool:
        """Whether ``value`` may err so where the true value has this size. A larger allows more."""
        if not self.bounds:
            return _at_most(error, unit, half_unit(value))
        return (
            (self.atol is not None and _at_most(error, unit, self.atol))
            or (self.rtol is not None and _at_most(error, size, self.rtol))
            or (self.ulps is not None and _at_most(*in_ulps(error, size, unit), self.ulps))
        )

    def hides(self, value: Decimal | Fraction, error: Fraction, size: Fraction) -> bool:
        """Whether the error is admitted, or is lost in the rounding of ``value``."""
        scaled = error.numerator * size.denominator, size.numerator * error.denominator
        unit = error.denominator * size.denominator
        return error <= half_unit(value) or self.admits(value, *scaled, unit)

    def __str__(self) -> str:
        parts = [f"{name} {short_real(bound)}" for name, bound in self.bounds.items()]
        if not parts:
            return "correctly rounded at the digits printed, or the nearest double"
        return "within " + " or ".join(parts)


def _check_bound(name: str, value: Real) -> Fraction | None:
    bound = None if value is None else exact_real(name, value)
    if bound is not None and bound < 0:
        raise ArgumentError(f"{name} must not be negative; got {short_real(bound)}")
    return bound


def _at_most(top: int, bottom: int, bound: Fraction) -> bool:
    numerator, denominator = bound.as_integer_ratio()
    return top * denominator <= numerator * bottom


def in_ulps(error: int, size: int, unit: int) -> tuple[int, int]:
    """The error over the spacing of the doubles at ``size``, carried on past the largest."""
    exponent = size.bit_length() - unit.bit_length()
    exponent += size >= unit << exponent if exponent > 0 else size << -exponent >= unit
    spacing = exponent - _DOUBLE_BITS  # now size/unit < 2**exponent <= 2 * size/unit
    if spacing < _LEAST_ULP_EXPONENT or not size:
        spacing = _LEAST_ULP_EXPONENT
    return (error, unit << spacing) if spacing > 0 else (error << -spacing, unit)


def half_unit(value: Decimal | Fraction) -> Fraction:
    """Half a unit in the last place given. A double has none, since 0x1p0 claims all 53 bits."""
    if isinstance(value, Decimal):
        return _half_power(value.as_tuple().exponent)
    if is_double(value) or value.denominator.bit_count() > 1:
        return _NONE
    return Fraction(value.numerator & -value.numerator, 2 * value.denominator)


_NONE = Fraction(0)


def is_double(value: Fraction) -> bool:
    top, bottom = value.as_integer_ratio()
    usual = top.bit_length() <= _DOUBLE_BITS and bottom.bit_length() <= -_LEAST_ULP_EXPONENT
    return bottom.bit_count() == 1 and (usual or to_double(value) == value)


@lru_cache(256)
def _half_power(exponent: int) -> Fraction:
    return Fraction(10) ** exponent / 2
