"""A Gumbel order statistic's density on a grid of multiples of a step, as balls."""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from mpmath.libmp import MPZ

from exactwls._balls import Ball, Functions, _elementary
from exactwls._io import track
from exactwls.reference import _costs, _kernels

SERIES_BITS = 4
"""A power series is summed where its variable is at most 2**-SERIES_BITS."""
_ROUNDING_GUARD = 56  # The exponent reaches n log n, and x is a product of many factors.
_LAST_EXACT_CONSTANT = 1000


class Node(NamedTuple):
    x: Ball
    survival: Ball
    failure: Ball
    log: Ball
    """Of f(z) exp(t z), without the density's constant."""


class Fixed(NamedTuple):
    """Numbers in units of 2**-bits, each within ``error`` units."""

    values: list[int]
    error: int
    bits: int

    @classmethod
    def of(cls, balls: Iterable[Ball], bits: int) -> "Fixed":
        pairs = [ball.fixed(bits) for ball in balls]
        return cls([MPZ(mid) for mid, _ in pairs], max((rad for _, rad in pairs), default=0), bits)

    @classmethod
    def scaled(cls, balls: Sequence[Ball], prec: int) -> "Fixed":
        """With the largest just below 2**prec."""
        return cls.of(balls, prec - max((ball.magnitude for ball in balls), default=0))

    def at_most_one(self) -> list[int]:
        """The values of numbers from 0 to 1, with any that rounding put outside moved back."""
        return [max(0, min(value, 1 << self.bits)) for value in self.values]


def precision(bits: float, low: float) -> int:
    """For nodes down to ``low``, where 1 - exp(-x) cancels."""
    return math.ceil(bits + _ROUNDING_GUARD - min(low, 0) / math.log(2))


def node_seconds(prec: int) -> float:
    return 3 * _costs.elementary(prec) + 12 * _costs.ball_product(prec)


def nodes(
    n: int, r: int, t: Fraction, step: Fraction, indices: range, lib: Functions
) -> Iterator[Node]:
    """At z = index * step."""
    x, factor = lib.exp(indices.start * step), lib.exp(indices.step * step)
    slope, one = lib.ball((1 + t) * step), lib.ball(1)
    for index in track(indices, "quadrature"):
        survival = _elementary.exp(-x)
        failure, log = one - survival, slope * index + x * (r - n - 1)
        yield Node(x, survival, failure, log + _elementary.log(failure) * (r - 1))
        x *= factor


def constant(n: int, r: int, lib: Functions) -> Ball:
    """The density's constant, 1/B(r, n - r + 1)."""
    if min(r, n - r) <= _LAST_EXACT_CONSTANT:
        return lib.ball(_kernels.order_statistic_constant(n, r))
    return lib.ball(lib.gamma(n + 1)) / lib.ball(lib.gamma(r)) / lib.ball(lib.gamma(n + 1 - r))


def series_edge(n: int) -> float:
    """Left of this z, ``LeftTail`` converges quickly."""
    return -math.log(n) - SERIES_BITS * math.log(2)


def series_length(prec: int) -> int:
    """A J with 2**(-SERIES_BITS J)/J! below 2**-prec."""
    length, gained = 0, 0.0
    while gained < prec:
        length += 1
        gained += SERIES_BITS + math.log2(length)
    return length


class LeftTail:
    """Sums over the nodes from index ``first`` down, which can be far too many to visit.

    Without its constant, f(z) exp(t z) is x**(r+t) E exp(-x S), where S is m plus r - 1 uniform
    variables on (0, 1). Each power of x in its Taylor series has a geometric sum over the nodes.
    As S <= n, the remainder after J terms is at most (n x)**J/J!.
    """

    def __init__(
        self, n: int, r: int, t: Fraction, step: Fraction, first: int, length: int, lib: Functions
    ) -> None:
        self._power, self._step, self._first, self._lib = r + t, step, first, lib
        self.x = lib.exp(first * step)
        self._scale = lib.exp(self._power * first * step)
        remainder = (self.x * n) ** length / math.factorial(length)
        self._terms = [*_taylor_terms(n, r, self.x, length), lib.ball(0).widened(remainder)]

    def sums(self, count: int, origin: Ball | None = None) -> list[Ball]:
        """Of f(z) exp(t z) (x/self.x)**k for k < count, times z - origin if that is given.

        The origin must lie to the right, so that the remainder's weights all have one sign.
        """
        lib, step, size = self._lib, self._step, len(self._terms)
        rise, factor = lib.expm1(lib.ball(self._power * step)), lib.expm1(lib.ball(step))
        series = []
        for _ in range(count + size - 1):
            later = 1 / rise  # the sum of exp(-(power + l) step j) over j >= 1
            weight = 1 if origin is None else self._first * step - origin - later * step
            series.append((1 + later) * weight)
            rise += factor * (1 + rise)
        return [
            self._scale * sum(a * b for a, b in zip(self._terms, series[k:], strict=False))
            for k in range(count)
        ]


def _taylor_terms(n: int, r: int, x: Ball, length: int) -> list[Ball]:
    """The terms of exp(-m x) u**(r-1), with u = (1 - exp(-x))/x.

    Its logarithm's derivative gives u y' = ((r - 1) u' - m u) y, and so each term from the earlier.
    """
    u = [Ball.of(1, x.prec)]
    for k in range(1, length):
        u.append(-u[-1] * x / (k + 1))
    terms, above = u[:1], n + 1 - r
    for j in range(1, length):
        # x u_(k-1) = -(k + 1) u_k, so all that multiplies u_k is an integer.
        parts = (u[k] * (r * k - j + above * (k + 1)) * terms[j - k] for k in range(1, j + 1))
        terms.append(sum(parts, Ball.of(0, x.prec)) / j)
    return terms
