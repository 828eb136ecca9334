"""Pairs of Gumbel order statistics by a series of positive terms, under a proved bound.

exp(Z_r) is G(N_r)/n, where G(a) is the a-th arrival of a unit Poisson process and N_r is the
number of draws that a collector needs to see r of n coupons. Given the counts, expectations are
ratios of gamma functions, so only the law of the counts has to be followed. Nothing cancels.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate, chain, count, islice, repeat
from operator import mul

from exactwls._balls import Ball, Functions
from exactwls._io import track
from exactwls.reference import _costs

_MAX_BYTES = 8e9


class _Weight:
    """A function of the count l, in units: at most l**power, and within 3 l**(power+1) units."""

    def __init__(self, values_from_one: Iterator[int], power: int) -> None:
        self._source, self._values, self.power = values_from_one, [0], power

    def window(self, start: int, stop: int) -> list[int]:
        self._values += islice(self._source, max(0, stop - len(self._values)))
        return self._values[start:stop]


@dataclass(frozen=True)
class _Counts:
    """The law of N_seen, perhaps times a weight, as masses in units of 2**-bits.

    Every step rounds down, so it only loses mass, and we count what is lost. Mass lost at a count
    below ``reach`` would have ended below reach + N', with N' no larger in law than N_n.
    """

    n: int
    bits: int
    seen: int
    start: int
    masses: list[int]
    reach: int = 1
    lost: int = 0
    power: int = 0

    @classmethod
    def first(cls, n: int, bits: int) -> "_Counts":
        return cls(n, bits, 1, 1, [1 << bits])

    def until(self, seen: int) -> "_Counts":
        counts = self
        for _ in track(range(self.seen, seen), "series"):
            counts = counts._after_next_coupon()
        return counts

    def _after_next_coupon(self) -> "_Counts":
        n, old, new, mass = self.n, self.seen, self.n - self.seen, 0
        masses = [mass := (old * mass + new * arriving) // n for arriving in self.masses]
        while mass := old * mass // n:
            masses.append(mass)
        reach = max(self.reach, self.start + len(masses) + 2)
        while masses and not masses[-1]:
            masses.pop()
        skip = next((index for index, value in enumerate(masses) if value), 0)
        lost = self.lost + sum(self.masses) - sum(masses)
        start, masses = self.start + 1 + skip, masses[skip:]
        return replace(self, seen=old + 1, start=start, masses=masses, reach=reach, lost=lost)

    def times(self, weight: _Weight) -> "_Counts":
        values = weight.window(self.start, self.start + len(self.masses))
        masses = [product >> self.bits for product in map(mul, self.masses, values)]
        # A floor for each mass, and the weight's own error. The second is bounded at the furthest
        # count, and in practice its slack covers the first.
        lost = self.lost + len(masses) + 3 * self.reach
        return replace(self, masses=masses, lost=lost, power=self.power + weight.power)

    def total(self) -> Ball:
        # The p-norm of a geometric wait is at most p times its mean, and E N_n < n (1 + log n).
        furthest = self.reach + self.power * self.n * (1 + self.n.bit_length())
        return Ball(sum(self.masses), self.lost * furthest**self.power, -self.bits, self.bits)


def _working_bits(n: int, power: int, prec: int) -> int:
    """Enough for the lost mass, and for the weights' growth out to the furthest count."""
    return prec + (power + 2) * (n * (prec + 64 * power)).bit_length()


def _seconds(n: int, ranks: Sequence[int], passes: Sequence[int], bits: int) -> float:
    """For a pass from each of ``passes`` to the top rank, and a weight at each rank on the way."""
    nats, top = bits * math.log(2), ranks[-1]

    def length(r: int) -> float:
        # The masses are about normal near their peak, and then fall by (r - 1)/n a count.
        repeats = n * math.log(n / (n + 1 - r)) + 1 - r
        return nats / math.log(n / max(r - 1, 0.5)) + 2 * math.sqrt(nats * max(repeats, 0))

    # A list is kept for each rank, and the weights and the work take four more of the longest.
    kept = _costs.total(length, ranks) + 4 * (length(top) + top)
    if kept * (bits / 8 + 48) > _MAX_BYTES:
        return math.inf

    def one_pass(start: int) -> float:
        steps = _costs.total(length, range(start, top)) + length(top) + 20 * (top - start)
        weighted = _costs.total(length, [r for r in ranks if r >= start]) + top
        return 2 * steps * _costs.short_product(bits) + weighted * _costs.ball_product(bits) / 4

    return _costs.total(one_pass, passes)


def covariances_seconds(n: int, ranks: Sequence[int], prec: int) -> float:
    return _seconds(n, ranks, [1, *ranks], _working_bits(n, 2, prec))


def joint_mgf_seconds(n: int, r: int, s: int, t1: Fraction, t2: Fraction, prec: int) -> float:
    return _seconds(n, (r, s), [1], _joint_bits(n, s, t1, t2, prec))


def _joint_bits(n: int, s: int, t1: Fraction, t2: Fraction, prec: int) -> int:
    # A negative t makes the result small, but never smaller than the least counts' own term.
    growth, fall = (sum(max(math.ceil(sign * t), 0) for t in (t1, t2)) for sign in (1, -1))
    least = s * math.log2(n) - (math.lgamma(n + 1) - math.lgamma(n + 1 - s)) / math.log(2)
    return _working_bits(n, growth, prec) + min(math.ceil(least), fall * (64 * n).bit_length())


def covariances(n: int, ranks: Sequence[int], prec: int) -> dict[tuple[int, int], Ball]:
    """Cov(Z_r, Z_s) = E psi'(N_s) + Cov(psi(N_r), psi(N_s)) for r <= s among ascending ranks."""
    bits = _working_bits(n, 2, prec)
    one, zeta2 = 1 << bits, Functions(bits + 32).zeta(2).fixed(bits)[0]
    harmonic = _Weight(accumulate((one // k for k in count(1)), initial=0), 1)
    trigamma = _Weight(accumulate((-(one // (k * k)) for k in count(1)), initial=zeta2), 1)
    counts, rows = _Counts.first(n, bits), []
    for r in ranks:
        counts = counts.until(r)
        rows.append((counts.times(harmonic), counts.times(trigamma).total()))
    means = [weighted.total() for weighted, _ in rows]
    result = {}
    for i, r in enumerate(track(ranks, "covariance")):
        weighted = rows[i][0]
        for j, s in enumerate(ranks[i:], i):
            weighted = weighted.until(s)
            result[r, s] = rows[j][1] + weighted.times(harmonic).total() - means[i] * means[j]
    return result


def joint_mgf(n: int, r: int, s: int, t1: Fraction, t2: Fraction, prec: int) -> Ball:
    """n**-(t1+t2) E[Gamma(N_r + t1)/Gamma(N_r) * Gamma(N_s + t1 + t2)/Gamma(N_s + t1)]."""
    bits = _joint_bits(n, s, t1, t2, prec)
    lower = _Counts.first(n, bits).until(r).times(_gamma_ratio(r, Fraction(0), t1, bits))
    total = lower.until(s).times(_gamma_ratio(s, t1, t2, bits)).total()
    lib = Functions(prec + 32)
    first = lib.ball(lib.gamma(r + t1)) / lib.gamma(r) * lib.gamma(s + t1 + t2) / lib.gamma(s + t1)
    return total * first * lib.power(n, -t1 - t2)


def _gamma_ratio(start: int, offset: Fraction, t: Fraction, bits: int) -> _Weight:
    """Gamma(l + offset + t)/Gamma(l + offset), scaled to 1 at l = start.

    As start + offset >= 1, it grows by at most l**ceil(t) from any count to l, as do its errors.
    """
    scale = math.lcm(offset.denominator, t.denominator)
    shift = int(t * scale)
    values = accumulate(
        count(int((start + offset) * scale), scale),
        lambda value, x: value * (x + shift) // x,
        initial=1 << bits,
    )
    return _Weight(chain(repeat(0, start - 1), values), max(0, math.ceil(t)))
