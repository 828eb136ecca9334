"""The beta law under proved bounds: its tails and its quantiles.

F(Z_r) has the beta law with a = r and b = n + 1 - r, so a and b are at least 1 and their sum is
whole. A point x is given by its odds w = x/(1 - x), which hold both x and 1 - x to a small relative
error. The notebook ``rank_distribution`` derives the series, and the slopes behind the bounds.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from mpmath.libmp import MPZ

from exactwls._balls import Ball, Functions, Number, TooWideError, ends
from exactwls.reference import _costs, _kernels

HALF = Fraction(1, 2)
_EXACT_LENGTH = 16
"""A rational value is found exactly while it is at most this many times as long as a ball."""
_LAST_EXACT_BINOMIAL = 2000
_FIRST_BITS = 150
_MOST_STEPS = 100


def is_short(length: float, bits: int) -> bool:
    """Whether a fraction of this many bits is worth its cost. A tie raises ``bits`` until it is."""
    return length <= _EXACT_LENGTH * bits


@dataclass(frozen=True)
class Beta:
    """Each method aims at ``bits`` correct bits, and is exact where a short fraction will do."""

    a: Fraction | int
    b: Fraction | int

    @cached_property
    def n(self) -> int:
        return int(self.a + self.b) - 1

    @property
    def is_whole(self) -> bool:
        return self.a.denominator == 1

    @property
    def guard(self) -> int:
        """Powers, sums of many terms and the gamma function each lose about log2(n) bits."""
        return 2 * self.n.bit_length() + 20

    @cached_property
    def mirrored(self) -> "Beta":
        """The law of 1 - x."""
        return Beta(self.b, self.a)

    def slope(self, w: Number, bits: int) -> Number:
        """x**a (1 - x)**b/B(a, b), which is the density of log w."""
        if not isinstance(w, Ball) and self._is_exact_at(w, bits):
            return self._exact_constant * Fraction(w) ** int(self.a) / (1 + w) ** (self.n + 1)
        lib = Functions(bits + self.guard)
        return self._slope(lib.ball(w), self._constant(lib), lib)

    def below(self, w: Number, bits: int) -> Number:
        """The probability of lying below the point, for a whole rank."""
        if not isinstance(w, Ball):
            if w == 1 and self.a == self.b:
                return HALF
            if self._is_exact_at(w, bits):
                return self._exactly_below(Fraction(w))
        lib = Functions(bits + self.guard)
        odds = lib.ball(w)
        return self._below(odds, self._slope(odds, self._constant(lib), lib))

    def quantile(self, p: Fraction, bits: int) -> Number:
        return Fraction(1) / (1 + Fraction(1) / self.odds_at(p, bits + 4))

    def odds_at(self, p: Fraction, bits: int) -> Number:
        """The odds of the p-quantile."""
        if p > HALF:
            return Fraction(1) / self.mirrored.odds_at(1 - p, bits)
        if p == HALF and self.a == self.b:
            return 1
        return self._rational_root(root := self._root(p, bits), p) or root

    def seconds(self, bits: int, p: Fraction | None = None) -> float:
        """The cost of ``below``, or of ``odds_at`` this p."""
        if p is not None and not self.is_whole:
            bits += 3 * _depth(min(p, 1 - p))
        terms = bits + math.sqrt(2 * bits * min(self.a, self.b))
        once = terms * (_costs.product(bits + self.a.denominator.bit_length()) + 3e-7)
        gammas = 2 * _costs.special(bits) * (1 if self.is_whole else 4)
        return once * (1 if p is None else 2) + gammas

    def _is_exact_at(self, w: Fraction | int, bits: int) -> bool:
        return self.is_whole and is_short(self.n * (w.numerator + w.denominator).bit_length(), bits)

    @cached_property
    def _exact_constant(self) -> int:
        constant: int = _kernels.order_statistic_constant(self.n, int(self.a))
        return constant

    def _constant(self, lib: Functions) -> Ball:
        """1/B(a, b)."""
        if self.is_whole and min(self.a, self.b) <= _LAST_EXACT_BINOMIAL:
            return lib.ball(self._exact_constant)
        return lib.ball(_kernels.beta_constant(self.a, self.b, lib))

    def _slope(self, w: Ball, constant: Ball, lib: Functions) -> Ball:
        return constant * lib.power(w, self.a) / (1 + w) ** (self.n + 1)

    def _exactly_below(self, w: Fraction) -> Fraction:
        if self.b > self.a:
            return 1 - self.mirrored._exactly_below(1 / w)
        # The terms C(n, j) top**j bottom**(n - j), from j = n down to a.
        (top, bottom), n = w.as_integer_ratio(), self.n
        total = term = top**n
        for j in range(n, int(self.a), -1):
            term = term * (j * bottom) // ((n + 1 - j) * top)
            total += term
        return Fraction(total, (top + bottom) ** n)

    def _below(self, w: Ball, slope: Ball) -> Ball:
        """A whole rank sums the smaller tail. A fractional one sums the side where x <= 1/2."""
        turned = (w * self.b - self.a if self.is_whole else w - 1).is_positive
        law, odds = (self.mirrored, 1 / w) if turned else (self, w)
        if self.is_whole:
            series = law._series(_kernels.binomial_ratio, odds) * (1 + odds)
        else:
            series = law._series(_kernels.beta_series_ratio, odds / (1 + odds))
        tail = slope * series / law.a
        return 1 - tail if turned else tail

    def _series(self, ratio: Callable[..., Any], v: Ball) -> Ball:
        """t_0 + t_1 + ..., where t_0 = 1 and t_(k+1) = t_k v top/bottom, with the ``ratio`` at k.

        The ratios never rise, so the terms are log-concave, and the least of t_0..t_k is at an end.
        """
        bits, scale = v.prec, self.a.denominator
        top, bottom, next_top, next_bottom = (
            int(part * scale) for k in (0, 1) for part in ratio(self.a, self.b, k)
        )
        top_step, bottom_step = next_top - top, next_bottom - bottom
        factor, spread = v.fixed(bits)
        largest, factor = factor + spread, MPZ(max(factor - spread, 0))
        total, term, count = 0, MPZ(1) << bits, 0
        while term:
            total += term
            term = (term * top * factor >> bits) // bottom
            top, bottom, count = top + top_step, bottom + bottom_step, count + 1
        # The sum is short of the truth. A step rounds down by under a unit, which has grown by at
        # most max(1, t_k) at term k. It also takes v too low, by 2 spread units at most, which
        # costs term k that times t_k/v. Now t_k/v <= n + 1 if the terms have only fallen, and
        # 1/v <= n + 1 if they first rose. So term k is short by under k lost max(1, t_k) units.
        lost = 1 + 2 * spread * (self.n + 1)
        if lost * count << 2 > 1 << bits or top * largest >= bottom << bits:
            raise TooWideError("the series cannot be bounded")
        # So max(1, t_k) is under twice 1 + its computed value, which is zero for the first term
        # left out. A geometric series covers those after that one.
        rest = (bottom << bits) // ((bottom << bits) - max(top, 0) * largest) + 1
        error = 2 * count * lost * ((int(total) >> bits) + 1 + count + rest)
        return Ball(int(total), error, -bits, bits)

    def _root(self, p: Fraction, bits: int) -> Ball:
        """For p <= 1/2: Halley's steps at rising precision, then Newton's with a bound."""
        size, log_w = (self.n + 1).bit_length(), _rough_log_odds(float(self.a), float(self.b), p)
        # Where the tail is taken from 1, as many bits cancel as p is small.
        spare = self.guard + (0 if self.is_whole or log_w < -1e-6 else _depth(p))
        constant, aim = self._constant(Functions(bits + spare)), min(bits, _FIRST_BITS)
        doublings, part = divmod(log_w / math.log(2), 1)
        w = Ball(round(2 ** (part + 52)), 0, int(doublings) - 52, 64)
        for _ in range(_MOST_STEPS):
            lib = Functions(aim + spare)
            w = lib.ball(w).centre()
            slope = self._slope(w, lib.ball(constant), lib)
            step = (p - self._below(w, slope)) / slope
            known = -step.magnitude - size
            if step.magnitude > -2:
                raise TooWideError("the step towards a quantile is too long or too wide")
            if aim == bits and (2 * known >= max(bits - size, 4) or abs(step.mid) <= step.rad):
                break
            bend = 1 - self.a + (self.n + 1) * w / (1 + w)
            w *= 1 + step + bend * step * step / 2
            aim = min(bits, max(aim, 3 * min(aim, 3 * known + size)))
        else:
            raise TooWideError("the search for a quantile did not settle")
        # The log of the slope changes by at most n + 1 for each unit of log w. If (n + 1)|step|
        # <= 1/4, the root lies within 3 (n + 1) step**2 of log w + step, and exp adds 3 step**2.
        if known < 2:
            raise TooWideError("the quantile is not yet enclosed")
        return w * (1 + step).widened(5 * (self.n + 1) * step * step)

    def _rational_root(self, w: Ball, p: Fraction) -> Fraction | None:
        """The odds, if they are a fraction. The denominator of p is then about its n-th power."""
        length = p.denominator.bit_length()
        if not self.is_whole or self.n > length + 64 or not w.is_positive:
            return None
        low, high = ends(w / (1 + w))
        x = low.limit_denominator(self.n << length // self.n + 1)
        if not (low <= x <= high and 0 < x < 1):
            return None
        return x / (1 - x) if self._exactly_below(x / (1 - x)) == p else None


def _depth(p: Fraction) -> int:
    return p.denominator.bit_length() - p.numerator.bit_length() + 1


def _rough_log_odds(a: float, b: float, p: Fraction) -> float:
    """In floats, for p <= 1/2. The log of the tail is concave, so Newton's method cannot stray."""
    log_p = math.log(p.numerator) - math.log(p.denominator)
    log_constant = math.lgamma(a + b) - math.lgamma(a) - math.lgamma(b)
    u = math.log(a / b)
    for _ in range(_MOST_STEPS):
        log_x = min(u, 0) - math.log1p(math.exp(-abs(u)))
        span = _rough_span(a, b, math.exp(log_x))
        miss = log_constant + a * log_x + b * (log_x - u) + math.log(span) - log_p
        u -= miss * span
        if abs(miss) < 1e-6:
            break
    return u


def _rough_span(a: float, b: float, x: float) -> float:
    """The tail over its slope, up to the median: the continued fraction, by Lentz's method."""
    upper, lower = 1.0, 1 / (1 - (a + b) * x / (a + 1))
    value = lower
    for m in range(1, 10_000):
        last, even = value, a + 2 * m
        for part in m * (b - m) / (even - 1), -(a + m) * (a + b + m) / (even + 1):
            upper, lower = 1 + part * x / (even * upper), 1 / (1 + part * x * lower / even)
            value *= upper * lower
        if abs(value - last) < 1e-13 * value:
            break
    return value / a
