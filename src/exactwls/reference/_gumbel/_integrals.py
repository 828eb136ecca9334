"""The terms of the alternating sums, in fixed point: logarithms, and the kernels of a pair.

These are tuned forms of ``gumbel_product_kernel``, and of the step "weibull_moments.kernel".
"""

import math
from bisect import bisect_left
from fractions import Fraction
from functools import cache
from itertools import accumulate

from mpmath.libmp import MPZ

from exactwls._balls import Ball, Functions, _elementary
from exactwls.reference import _kernels
from exactwls.reference._gumbel._nodes import Fixed

LOG_ERROR = 2
KERNEL_ERROR = 256
MAX_KERNEL_N = 2000


def logarithms(n: int, bits: int) -> list[int]:
    """log k at index k = 1..n, each within LOG_ERROR units."""
    # A prime's series errs by under c = 4 (bits + guard) units, so log k by under (k - 1) c.
    guard = (8 * n * (bits + 64)).bit_length()
    logs = [MPZ(0)] * (n + 1)
    factors = [0] * (n + 1)
    for k in range(2, n + 1):
        if factors[k]:
            logs[k] = logs[factors[k]] + logs[k // factors[k]]
        else:
            factors[k::k] = [k] * (n // k)
            logs[k] = logs[k - 1] + 2 * _inverse_atanh(2 * k - 1, bits + guard)
    return [value >> guard for value in logs]


def run_of_logarithms(rates: range, bits: int) -> list[int]:
    """log k at each of these consecutive k, within LOG_ERROR units as above."""
    guard = (8 * (len(rates) + 1) * (bits + 64)).bit_length()
    first = Functions(bits + guard + 8).log(rates.start).fixed(bits + guard)[0]
    steps = (2 * _inverse_atanh(2 * k - 1, bits + guard) for k in rates[1:])
    return [value >> guard for value in accumulate(steps, initial=MPZ(first))]


def _inverse_atanh(q: int, bits: int) -> int:
    """atanh(1/q) for q >= 3, losing under two units a term."""
    total = power = (MPZ(1) << bits) // q
    square, odd = q * q, 1
    while power:
        power //= square
        odd += 2
        total += power // odd
    result: int = total
    return result


class ProductKernel:
    """``gumbel_product_kernel`` for u < k <= n <= MAX_KERNEL_N, within KERNEL_ERROR units."""

    def __init__(self, n: int, bits: int) -> None:
        self._bits = bits
        self._logs = logarithms(n, bits)
        lib = Functions(bits + 16)
        self._zeta2 = (lib.pi * lib.pi / 6).fixed(bits)[0]
        euler = lib.euler.fixed(bits)[0]
        self._shifted = [value + euler for value in self._logs]
        self._dilogs: dict[tuple[int, int], int] = {}
        self._series = []
        for index in range(2, 2 * self._terms(math.log(2)) + 1, 2):
            top, bottom = _elementary.bernoulli(index).as_integer_ratio()
            self._series.append(MPZ((top << bits) // (bottom * math.factorial(index + 1))))

    def __call__(self, k: int, u: int) -> int:
        # Each g is below 9 and within 4 units, so their product is within 146 k units. The
        # dilogarithm adds 60 k and zeta(2) adds 2 k, and the divisor is at least k.
        g_k, g_u = self._shifted[k], self._shifted[u]
        product = g_k * (k * g_u - u * g_k) >> self._bits
        return (self._zeta2 * (k - u) - k * self._dilog(k - u, k) + product) // (k * u * (k - u))

    def _dilog(self, p: int, q: int) -> int:
        """Li2(p/q): within 16 units up to 1/2, and within 60 by reflection above."""
        logs = self._logs
        if 2 * p > q:
            product = (logs[q] - logs[p]) * (logs[q] - logs[q - p]) >> self._bits
            return self._zeta2 - product - self._dilog(q - p, q)
        common = math.gcd(p, q)
        key = p // common, q // common
        if key not in self._dilogs:
            terms = self._terms(math.log(q / (q - p)))
            self._dilogs[key] = self._bernoulli_series(logs[q] - logs[q - p], terms)
        return self._dilogs[key]

    def _terms(self, w: float) -> int:
        # |B_2j|/(2j+1)! < 2/(2 pi)**(2j), so what follows this many terms is below one unit.
        return math.ceil(self._bits / (2 * math.log2(2 * math.pi / w))) + 1

    def _bernoulli_series(self, w: int, terms: int) -> int:
        """Li2(1 - exp(-w)) = w - w**2/4 + the sum of B_2j w**(2j+1)/(2j+1)!, for w <= log 2.

        Its slope is below 1, so w brings 4 units. Horner's rule loses 3 a step, and each later
        step halves them.
        """
        bits = self._bits
        square, total = w * w >> bits, 0
        for coefficient in self._series[terms - 1 :: -1]:
            total = (total + coefficient) * square >> bits
        return w - (square >> 2) + (w * total >> bits)


class PowerKernel:
    """The integral of (x y)**t exp(-(k - u) x - u y) over 0 < x < y, over ``factor``, for t > 0.

    It is 2F1(1, 2t + 2; t + 2; w)/k**(2t+2) at w = 1 - u/k. Past w = 1/2 we take it from the
    integral over all x and y, less the kernel with the two rates swapped.
    """

    def __init__(self, n: int, top: int, t: Fraction, bits: int) -> None:
        lib, least = Functions(bits), n + 1 - top
        self.factor = lib.ball(lib.gamma(2 * t + 2)) / (t + 1)
        self._n, self._bits = n, bits
        self._whole = lib.ball(lib.gamma(t + 1)) ** 2 / self.factor
        self._power = cache(lambda k: lib.power(k, -t - 1))
        self._series = cache(self._hypergeometric)
        self._unit = bits - 2 * self._power(least).magnitude
        # c_j = (2t+2)_j/((t+2)_j 2**j). Its ratios fall from below 1 towards 1/2, so the terms
        # from any one on add up to at most t + 2 times it.
        coefficients, self._rest = [lib.ball(1)], math.ceil(t + 2)
        while coefficients[-1].magnitude > -bits:
            j = len(coefficients) - 1
            coefficients.append(coefficients[-1] * _kernels.weibull_series_ratio(t, j) / 2)
        self._coefficients = Fixed.of(coefficients, bits)
        self._magnitudes = [value.magnitude for value in coefficients]

    def column(self, u: int) -> Fixed:
        return Fixed.of((self(k, u) for k in range(u + 1, self._n + 1)), self._unit)

    def __call__(self, k: int, u: int) -> Ball:
        part = self._series(Fraction(min(u, k - u), k)) * self._power(k) * self._power(k)
        return part if 2 * u >= k else self._whole * self._power(k - u) * self._power(u) - part

    def _hypergeometric(self, w: Fraction) -> Ball:
        """The sum of c_j (2w)**j, up to the first term that is below two units."""
        p, q, (values, error, bits) = 2 * w.numerator, w.denominator, self._coefficients
        fall, sizes = math.log2(q / p), self._magnitudes
        length = bisect_left(range(len(sizes)), True, key=lambda j: sizes[j] - j * fall <= -bits)
        total = 0
        for coefficient in reversed(values[:length]):
            total = total * p // q + coefficient
        # In practice the terms' allowance covers the rest too: each loses under one of its units.
        return Ball(int(total), length * (error + 1) + 2 * self._rest, -bits, bits)
