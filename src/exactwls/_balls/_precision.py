"""Raising the working precision until the bounds decide every result."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any, TypeAlias, TypeVar

import mpmath
from mpmath import libmp

from exactwls._balls._ball import Ball, Number, TooWideError
from exactwls._core import PrecisionError

T = TypeVar("T")
Mpf: TypeAlias = Any

INFINITY: Any = math.inf
"""What a computation gives in place of an enclosure, for a moment that is infinite."""

_FIRST_GUARD = 40
_MAX_GUARD = 2**16
_LEAST_DIGITS = 20  # mpmath prints up to 17 by default, however few were asked for.


@dataclass(frozen=True)
class Computation:
    """Some numbers whose arguments have been checked, but which are not yet evaluated."""

    enclose: Callable[[int], Sequence[Number]]
    """Enclosures that aim at this many correct bits. They are right even if they fall short."""
    method: str
    seconds: Callable[[int], float] = lambda bits: 0.0
    """About what ``enclose`` will cost. Finding that out evaluates nothing."""
    size: int = 1
    """How many numbers ``enclose`` gives."""
    inputs: Sequence[Fraction] | None = ()
    """The real arguments, for the rule on ties. None says that no ball hides a rational value."""


def bits_for(digits: int) -> int:
    return math.ceil(digits * math.log2(10))


def mpf_bits(digits: int) -> int:
    return bits_for(max(digits, _LEAST_DIGITS)) + 10


def first_attempt(digits: int) -> int:
    """The bits that ``to_mpf`` first asks for, which nearly always suffice."""
    return mpf_bits(digits) + _FIRST_GUARD


def refine(
    enclose: Callable[[int], Sequence[Number]], bits: int, decide: Callable[[Number], T | None]
) -> list[T]:
    """``decide`` of each number, at a precision raised from ``bits`` until none gives None."""
    decided: dict[int, T] = {}
    guard = _FIRST_GUARD
    while guard <= _MAX_GUARD:
        with suppress(TooWideError):
            # Entries that are equal by symmetry share a ball.
            numbers, decide_once = enclose(bits + guard), cache(decide)
            for index, number in enumerate(numbers):
                if index not in decided and (outcome := decide_once(number)) is not None:
                    decided[index] = outcome
            if len(decided) == len(numbers):
                return [decided[index] for index in range(len(numbers))]
        guard *= 3
    raise PrecisionError(
        f"the error bound did not settle the result with {guard // 3} guard bits: "
        "it may be exactly zero, or exactly halfway between two roundings"
    )


def to_mpf(enclose: Callable[[int], Sequence[Number]], digits: int) -> list[Mpf]:
    """Each number as an mpf with a relative error below 10**-digits.

    They are rounded to the nearest at a length that depends on ``digits`` alone, so the route
    and mpmath's backend leave no trace in the last bits.
    """
    bits = mpf_bits(digits)
    return refine(enclose, bits, lambda number: _nearest(number, bits))


def _nearest(number: Number, bits: int) -> Mpf | None:
    if number is INFINITY:
        return mpmath.inf
    ball = number if isinstance(number, Ball) else Ball.of(number, 2 * bits + 2 * _FIRST_GUARD)
    size, rad = abs(ball.mid), ball.rad
    drop = max(size.bit_length() - bits, 0)
    half = (1 << drop) >> 1
    nearest = (size + rad + half) >> drop
    # A ball this narrow that still straddles a tie is taken for one: either side is accurate.
    if (size - rad + half) >> drop != nearest and rad << (bits + 3 * _FIRST_GUARD // 2) > size:
        return None
    mantissa = -nearest if ball.mid < 0 else nearest
    return mpmath.mp.make_mpf(libmp.from_man_exp(mantissa, ball.exp + drop))
