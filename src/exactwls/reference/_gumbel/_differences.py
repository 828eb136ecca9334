"""The paper's alternating sums for many ranks at once, by difference tables.

Values are integers in units of 2**-bits. Subtraction is exact, so a sum is wrong by at most the
inputs' error times the sum of its coefficients' sizes. These routines are tuned forms of the
kernels ``LOG_INTEGRALS`` and ``gumbel_product_kernel``.
"""

import math
from collections.abc import Iterator, Sequence
from operator import sub

from mpmath.libmp import MPZ

from exactwls._balls import Ball, Functions, _elementary
from exactwls._io import track

LOG_ERROR = 2
KERNEL_ERROR = 256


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


def alternating_sums(values: list[int]) -> Iterator[int]:
    """For d = 0, 1, ...: the sum over j of (-1)**j C(d, j) times the j-th of the last d + 1."""
    while values:
        yield values[-1]
        values = list(map(sub, values, values[1:]))


def moments(n: int, ranks: Sequence[int], prec: int) -> list[tuple[Ball, Ball]]:
    """The mean and variance at each rank."""
    top = max(ranks)
    constants = [n]
    for r in range(1, top):
        constants.append(constants[-1] * (n - r) // r)
    bits = prec + max(constants[r - 1].bit_length() + r for r in ranks)
    logs, rates = logarithms(n, bits), range(n - top + 1, n + 1)
    # The sums average Gumbel laws at -log k, so Euler's constant and pi^2/6 come out in front.
    # Each input is within (2 LOG_ERROR log k + 1)/k + 1 < 3 units.
    # Both tables ride in one integer, which halves the subtractions. At the ranks wanted, a sum
    # of the second is at most log(n)**2 + 2 in size and within 3 of that: below 2**9 with its sign.
    width = bits + 10
    packed = [(logs[k] // k << width) + (logs[k] * logs[k] >> bits) // k for k in rates]
    sums = []
    for both in track(alternating_sums(packed), "moments", top):
        first = (both + (1 << width - 1)) >> width
        sums.append((first, both - (first << width)))
    lib = Functions(prec)
    zeta2 = lib.pi * lib.pi / 6

    def at_rank(r: int) -> tuple[Ball, Ball]:
        constant = constants[r - 1]
        shift, square = (
            Ball(int(total * constant), 3 * constant << r - 1, -bits, prec) for total in sums[r - 1]
        )
        return -(lib.euler + shift), zeta2 + square - shift * shift

    return [at_rank(r) for r in ranks]


def covariances(n: int, ranks: Sequence[int], prec: int) -> dict[tuple[int, int], Ball]:
    """Cov(Z_r, Z_s) for r <= s among the ascending ``ranks``, with n <= 2000."""
    top, wanted = ranks[-1], set(ranks)
    # Coefficients of size n!/((r-1)! (s-r-1)! (n-s)!) 2**(s-2), largest near r = s/2.
    growth = max(math.comb(n, s) * s * s << 2 * s for s in ranks)
    bits = prec + (KERNEL_ERROR * growth).bit_length()
    kernel = ProductKernel(n, bits)
    rates = range(n - top + 1, n)
    columns = [
        list(alternating_sums([kernel(k, u) for k in range(u + 1, n + 1)]))
        for u in track(rates, "covariance kernel")
    ]
    marginal = dict(zip(ranks, moments(n, ranks, prec), strict=True))
    result = {(r, r): marginal[r][1] for r in ranks}
    for r in track(ranks, "covariance"):
        constant = r * math.comb(n, r) * (n - r)
        row = [column[r - 1] for column in columns[: top - r]]
        for s, total in enumerate(alternating_sums(row), r + 1):
            if s in wanted:
                product = Ball(int(total * constant), KERNEL_ERROR * constant << s - 2, -bits, prec)
                result[r, s] = product - marginal[r][0] * marginal[s][0]
            constant = constant * (n - s) // (s - r)
    return result


class ProductKernel:
    """``gumbel_product_kernel`` for u < k <= n <= 2000, within KERNEL_ERROR units."""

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
