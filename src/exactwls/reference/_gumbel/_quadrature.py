"""One Gumbel order statistic at any n, by the trapezoid rule under a proved bound.

With x = exp(z) and m = n - r + 1, the density is f(z) = C (1 - exp(-x))**(r-1) exp(-m x) x. It is
entire and log-concave. If the integral of |g| along every line within a of the real axis is at
most M, its Fourier transform at w is at most M exp(-a |w|). So by Poisson's summation formula the
rule with step h errs on g by at most 2 M/(exp(2 pi a/h) - 1).
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count

from exactwls._balls import Ball, Functions
from exactwls._io import track

_STRIPS = [2 ** (-level / 4) for level in range(60)]
_ROUNDING_GUARD = 64  # The exponent reaches n log n, and x is a product of many factors.
_TAIL_CHECK_EVERY = 8


def raw_moments(n: int, r: int, orders: Sequence[int], bits: int) -> list[Ball]:
    """E[Z_r**k] for each order k, to about 2**-bits absolute."""
    # On a line in the strip, |z|**k is at most (|Z| + 2)**k <= 2**k k! exp(1 + |Z|/2) for a Z
    # whose density is at most n times the Gumbel one, and E exp(|Z|/2) < 3 for that.
    top = max(orders)
    weight = 9 * n * 2**top * math.factorial(top)
    strips = [*_sector_strips(r), _upper_rank_strip(n, r)]
    step = _step(strips, bits + weight.bit_length())
    sums = _Trapezoid(n, r, Fraction(0), step, bits).sums(orders)
    return [total.widened(Fraction(1, 2**bits)) for total in sums]


def mgf(n: int, r: int, t: Fraction, bits: int) -> Ball:
    """E[exp(t Z_r)], to about 2**-bits relative."""
    step = _step(_sector_strips(float(r + t)), bits + 1)
    (total,) = _Trapezoid(n, r, t, step, bits).sums([0])
    return total.widened(total / 2**bits)


def _sector_strips(power: float) -> list[tuple[float, float]]:
    """Pairs (a, log of the growth of the integral) for the integrand f(z) exp(t z), power = r + t.

    |1 - exp(-x e^ib)| <= (1 - exp(-x cos b))/cos b, so |f(z + ib)| <= f(z + log cos b)/cos(b)**r.
    """
    return [(a, -power * math.log(math.cos(a))) for a in _STRIPS]


def _upper_rank_strip(n: int, r: int) -> tuple[float, float]:
    """A pair that is far better when r is close to a large n.

    With y = x cos b, |1 - exp(-x e^ib)| is at most 1 while y tan b <= pi/3, and at most
    1 + exp(-y) always. So its (r-1)-th power stays below e, and the rest is C(n, m)/cos a times
    the density of the least of m.
    """
    a = math.atan(math.pi / (3 * math.log(r + 2)))
    log_binomial = math.lgamma(n + 1) - math.lgamma(r) - math.lgamma(n - r + 2)
    return a, 1 + log_binomial - math.log(math.cos(a))


def _step(strips: list[tuple[float, float]], bits: int) -> Fraction:
    """A short binary step with 2 growth/(exp(2 pi a/h) - 1) < 2**-bits, and e to spare."""
    best = max(2 * math.pi * a / (bits * math.log(2) + growth + 2) for a, growth in strips)
    fraction, exponent = math.frexp(best)
    return int(256 * fraction) * Fraction(2) ** (exponent - 8)


def _mode(n: int, r: int, t: float) -> Fraction:
    """Near the integrand's peak. The walk is right from any start, and shortest from here."""
    low, high = -40.0, 20.0
    for _ in range(50):
        z = (low + high) / 2
        x = math.exp(z)
        slope = (r - 1) * x * math.exp(-x) / -math.expm1(-x) - (n - r + 1) * x + 1 + t
        low, high = (z, high) if slope > 0 else (low, z)
    return Fraction(round(low * 2**32), 2**32)


class _Trapezoid:
    """Sums of h f(z) exp(t z) z**k over the whole infinite grid."""

    def __init__(self, n: int, r: int, t: Fraction, step: Fraction, bits: int) -> None:
        self.n, self.r, self.t, self.step, self.bits = n, r, t, step, bits
        self.lib = Functions(bits + _ROUNDING_GUARD)

    def sums(self, orders: Sequence[int]) -> list[Ball]:
        start = _mode(self.n, self.r, float(self.t))
        right = self._half(start, self.step, orders)
        left = self._half(start - self.step, -self.step, orders)
        lib, n, r = self.lib, self.n, self.r
        constant = lib.gamma(n + 1) / (lib.gamma(r) * lib.gamma(n - r + 1)) * self.step
        return [(a + b) * constant for a, b in zip(left, right, strict=True)]

    def _nodes(self, start: Fraction, step: Fraction) -> Iterator[tuple[Ball, Ball, Ball]]:
        """z, exp(z) and the integrand without its constant."""
        lib, r, above = self.lib, self.r, self.n - self.r + 1
        z, x, slope = lib.ball(start), lib.exp(start), lib.ball(1 + self.t)
        increment, factor = lib.ball(step), lib.exp(step)
        for _ in track(count(), "quadrature"):
            yield z, x, lib.exp(lib.log(-lib.expm1(-x)) * (r - 1) - x * above + z * slope)
            z, x = z + increment, x * factor

    def _half(self, start: Fraction, step: Fraction, orders: Sequence[int]) -> list[Ball]:
        nodes = self._nodes(start, step)
        z, x, term = next(nodes)
        totals, peak = [term * z**k for k in orders], term.magnitude
        while True:
            for _ in range(_TAIL_CHECK_EVERY):
                previous, (z, x, term) = term, next(nodes)
                totals = [total + term * z**k for total, k in zip(totals, orders, strict=True)]
                peak = max(peak, term.magnitude)
            if step < 0 and not any(orders) and (x * self.n).magnitude < -self.bits:
                return [totals[0] + self._power_law_tail(x, term)]
            gap = 1 - term / previous
            if gap.is_positive and term.magnitude < peak - self.bits:
                tails = [self._geometric_tail(z, term, gap, k) for k in orders]
                if max(tail.magnitude for tail in tails) < peak - self.bits:
                    return [total.widened(tail) for total, tail in zip(totals, tails, strict=True)]

    def _geometric_tail(self, z: Ball, term: Ball, gap: Ball, k: int) -> Ball:
        """A bound on the later terms. By log-concavity each is at most 1 - gap times the last.

        The sum of (1 + j)**k (1 - gap)**j is at most k!/gap**(k+1).
        """
        reach = self.lib.ball(2 ** max(z.magnitude, 0)) + self.step
        return term * reach**k * math.factorial(k) / gap ** (k + 1)

    def _power_law_tail(self, x: Ball, term: Ball) -> Ball:
        """The terms further left, which fall too slowly to sum when t is close to -r.

        They are x**(r+t) times a factor that rises from exp(-n x) or more towards 1.
        """
        tail = term / self.lib.expm1(self.lib.ball((self.r + self.t) * self.step))
        return tail.widened(tail * x * (2 * self.n))
