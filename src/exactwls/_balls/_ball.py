"""Ball arithmetic: a binary midpoint with a radius that is sure to hold the true value.

mpmath's own intervals keep their precision in a shared context and round an approximation of
exp or log outwards as if it were exact, so they cannot carry our promise. Here + - * / are
proved in integer arithmetic, and each ball carries its own precision.
"""

from fractions import Fraction
from typing import TypeAlias


class TooWideError(ArithmeticError):
    """A ball is too wide for an operation. More precision may cure it."""


class Ball:
    """The reals within ``rad * 2**exp`` of ``mid * 2**exp``, kept to ``prec`` bits.

    Balls are never changed once made. They mix with int and Fraction, and never with float.
    """

    __slots__ = ("exp", "mid", "prec", "rad")

    def __init__(self, mid: int, rad: int, exp: int, prec: int) -> None:
        excess = (abs(mid) | rad).bit_length() - prec
        if excess > 0:
            # Each of the two shifts drops less than one new unit.
            mid, rad, exp = mid >> excess, (rad >> excess) + 2, exp + excess
        self.mid, self.rad, self.exp, self.prec = mid, rad, exp, prec

    @classmethod
    def of(cls, value: "Number", prec: int) -> "Ball":
        """``value`` as a ball of ``prec`` bits."""
        if isinstance(value, Ball):
            return cls(value.mid, value.rad, value.exp, prec)
        whole = cls(value.numerator, 0, 0, prec)
        return whole if value.denominator == 1 else whole / value.denominator

    @classmethod
    def between(cls, low: "Ball", high: "Ball") -> "Ball":
        """A ball that holds both, and all that lies between."""
        return ((low + high) / 2).widened((high - low) / 2)

    @property
    def midpoint(self) -> Fraction:
        return self.mid * Fraction(2) ** self.exp

    @property
    def radius(self) -> Fraction:
        return self.rad * Fraction(2) ** self.exp

    @property
    def magnitude(self) -> int:
        """An m with |x| < 2**m for every x in the ball."""
        return (abs(self.mid) + self.rad).bit_length() + self.exp

    @property
    def is_positive(self) -> bool:
        """Whether every x in the ball is positive."""
        return self.mid > self.rad

    def centre(self) -> "Ball":
        """The midpoint, as an exact ball."""
        return Ball(self.mid, 0, self.exp, self.prec)

    def widened(self, error: "Number") -> "Ball":
        """The ball with the largest |error| added to its radius."""
        bound = error if isinstance(error, Ball) else Ball.of(error, self.prec)
        size, shift = abs(bound.mid) + bound.rad, self.exp - bound.exp
        if shift > 0 and self.rad:  # One more unit is little beside a radius that is there already.
            return Ball(self.mid, self.rad + (size >> shift) + 1, self.exp, self.prec)
        return self + Ball(0, size, bound.exp, self.prec)

    def fixed(self, bits: int) -> tuple[int, int]:
        """The midpoint and radius in units of 2**-bits."""
        shift = self.exp + bits
        if shift >= 0:
            return self.mid << shift, self.rad << shift
        return self.mid >> -shift, (self.rad >> -shift) + 2

    def __neg__(self) -> "Ball":
        return Ball(-self.mid, self.rad, self.exp, self.prec)

    def __add__(self, other: "Number") -> "Ball":
        if not isinstance(other, Ball):
            other = Ball.of(other, self.prec)
        prec = max(self.prec, other.prec)
        high, low = (self, other) if self.exp >= other.exp else (other, self)
        if not (high.mid or high.rad):
            return Ball(low.mid, low.rad, low.exp, prec)
        # Bits of the smaller term that lie far below the precision are not worth aligning.
        exp = max(low.exp, high.exp - prec)
        mid, rad = low.fixed(-exp) if low.mid or low.rad else (0, 0)
        shift = high.exp - exp
        return Ball((high.mid << shift) + mid, (high.rad << shift) + rad, exp, prec)

    __radd__ = __add__

    def __sub__(self, other: "Number") -> "Ball":
        return self + -other

    def __rsub__(self, other: "Number") -> "Ball":
        return -self + other

    def __mul__(self, other: "Number") -> "Ball":
        if isinstance(other, Ball):
            rad = (abs(self.mid) + self.rad) * other.rad + abs(other.mid) * self.rad
            return Ball(self.mid * other.mid, rad, self.exp + other.exp, max(self.prec, other.prec))
        top = other.numerator
        product = Ball(self.mid * top, self.rad * abs(top), self.exp, self.prec)
        return product if other.denominator == 1 else product / other.denominator

    __rmul__ = __mul__

    def __truediv__(self, other: "Number") -> "Ball":
        if isinstance(other, Ball):
            return self._divided(other.mid, other.rad, other.exp, max(self.prec, other.prec))
        if other == 0:
            raise ZeroDivisionError("division of a ball by zero")
        scaled = self if other.denominator == 1 else self * other.denominator
        return scaled._divided(other.numerator, 0, 0, self.prec)

    def _divided(self, mid: int, rad: int, exp: int, prec: int) -> "Ball":
        least = abs(mid) - rad
        if least <= 0:
            raise TooWideError("division by a ball that holds zero")
        size = max(self.mid.bit_length(), self.rad.bit_length())
        shift = max(0, prec + mid.bit_length() - size - 1)
        quotient, remainder = divmod(self.mid << shift, mid)
        # |(a + e)/(b + f) - a/b| <= (|e| + |a/b| |f|) / (|b| - |f|), rounded up.
        inexact = int(remainder != 0)
        spread = (self.rad << shift) + (abs(quotient) + inexact) * rad
        radius = -(-spread // least) + inexact
        return Ball(quotient, radius, self.exp - exp - shift, prec)

    def __rtruediv__(self, other: "Number") -> "Ball":
        return Ball.of(other, self.prec) / self

    def __pow__(self, exponent: int) -> "Ball":
        if exponent < 0:
            return 1 / self**-exponent
        result = self if exponent else Ball(1, 0, 0, self.prec)
        for bit in bin(exponent)[3:]:
            result = result * result * self if bit == "1" else result * result
        return result

    def __repr__(self) -> str:
        return f"Ball({self.mid:#x}, {self.rad:#x}, {self.exp}, {self.prec})"


Number: TypeAlias = Ball | Fraction | int
"""A real number: enclosed by a ball, or known exactly."""
