"""The logistic law, F(z) = 1/(1 + exp(-z)): SciPy's ``logistic``.

Each function aims at ``bits`` correct bits.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement

from exactwls._balls import Ball, Functions, Number
from exactwls._io import track
from exactwls.reference import _kernels
from exactwls.reference._logistic._hypergeometric import sum_3f2, terminates

MAX_RANKS = 100_000
MAX_JOINT_T = 10_000
METHODS = {
    "moments": "polygamma functions",
    "mgf": "gamma functions",
    "covariance": "recurrences for a hypergeometric sum",
    "joint_mgf": "a 3F2 series with a bounded tail",
}

_LAST_EXACT = 64  # Longer sums and products of fractions are left to balls.
_CANCELLATION_GUARD = 48  # log Gamma(n) reaches 1e8, and a mean can be 1e-8 of psi(r).


def moments(n: int, ranks: Sequence[int], bits: int) -> Sequence[tuple[Number, Number]]:
    lib = Functions(bits + _CANCELLATION_GUARD)
    return [(_cumulant(n, r, 1, lib), _cumulant(n, r, 2, lib)) for r in track(ranks, "moments")]


def _cumulant(n: int, r: int, order: int, lib: Functions) -> Number:
    low, high = sorted((r, n + 1 - r))
    if order % 2 and high - low <= _LAST_EXACT:
        # The polygammas differ by a short sum, which may be zero or a rounding tie.
        size = math.factorial(order - 1) * sum(Fraction(1, k**order) for k in range(low, high))
        return size if r == high else -size
    return lib.ball(_kernels.logistic_cumulant(n, r, order, lib))


def raw_moment(n: int, r: int, order: int, bits: int) -> Number:
    if order % 2 and 2 * r == n + 1:
        return 0
    lib = Functions(bits + _CANCELLATION_GUARD)
    cumulants = [_cumulant(n, r, k + 1, lib) for k in range(order)]
    raw: list[Number] = [1]
    for k in range(order):
        raw.append(sum(math.comb(k, j) * cumulants[j] * raw[k - j] for j in range(k + 1)))
    return raw[order]


def mgf(n: int, r: int, t: Fraction, bits: int) -> Number:
    if t.denominator == 1 and abs(t) <= _LAST_EXACT:
        rising, falling = (r, n + 1 - r) if t > 0 else (n + 1 - r, r)
        return math.prod(Fraction(rising + j, falling - 1 - j) for j in range(abs(int(t))))
    value: Number = _kernels.logistic_mgf(n, r, t, Functions(bits + _CANCELLATION_GUARD))
    return value


def joint_mgf(n: int, r: int, s: int, t1: Fraction, t2: Fraction, bits: int) -> Number:
    """The paper's series, or that of the mirrored pair if it ends or falls faster.

    Their terms fall like l**-(1 + excess), and the two excesses add up to more than n + 1.
    """

    def merit(arguments: tuple[int, int, Fraction, Fraction]) -> tuple[bool, Fraction]:
        a, b, c, d, e = _kernels.logistic_joint_mgf_parameters(n, *arguments)
        return terminates(a), d + e - a - b - c

    arguments = max((r, s, t1, t2), (n + 1 - s, n + 1 - r, -t2, -t1), key=merit)
    lib = Functions(bits + _CANCELLATION_GUARD)
    first: Number = _kernels.logistic_joint_mgf_first_term(n, *arguments, lib)
    return first * sum_3f2(_kernels.logistic_joint_mgf_parameters(n, *arguments), bits)


def covariances(n: int, ranks: Sequence[int], bits: int) -> dict[tuple[int, int], Ball]:
    """Cov(Z_r, Z_s) = psi'(s) + psi'(n-r+1) - J(r, s) for r <= s among ascending ranks."""
    # Errors grow by at most C(n, r) down the diagonal and 2**(n-r) along a row: under 3**n.
    bits += _CANCELLATION_GUARD + math.ceil(n * math.log2(3))
    lib, pairs = Functions(bits), list(combinations_with_replacement(ranks, 2))
    # Of a pair and its mirror image, only the one with r + s <= n + 1 is computed.
    mirrors = [(r, s) if r + s <= n + 1 else (n + 1 - s, n + 1 - r) for r, s in pairs]
    wanted = defaultdict(set)
    for r, s in mirrors:
        wanted[r].add(s)
    trigamma = {k: lib.polygamma(1, k).fixed(bits) for k in range(1, n + 1)}
    entries, diagonal = {}, _kernels.logistic_diagonal_start(n, lib)
    for r in track(range(1, max(wanted) + 1), "covariance"):
        constant, factor = _kernels.logistic_diagonal_step(n, r - 1)
        diagonal = diagonal * factor + constant
        columns, (base, base_error) = wanted[r], trigamma[n + 1 - r]
        for s, overlap, error in overlaps(n, r, max(columns, default=r), diagonal, bits):
            if s in columns:
                own, own_error = trigamma[s]
                radius = base_error + own_error + error
                entries[r, s] = Ball(base + own - overlap, radius, -bits, bits)
    return dict(zip(pairs, map(entries.__getitem__, mirrors), strict=True))


def overlaps(
    n: int, r: int, last: int, diagonal: Ball, bits: int
) -> Iterator[tuple[int, int, int]]:
    """s, J(r, s) and its error in units of 2**-bits for s = r..last, given S(r, r).

    This is a tuned form of the kernels ``logistic_overlap_increment`` and ``logistic_row_step``,
    in the variable S(r, s)/((s + 1)(n + 1 - r)).
    """
    series, series_error = (diagonal / ((r + 1) * (n + 1 - r))).fixed(bits)
    one, overlap, error = 1 << bits, 0, 0
    for s in range(r, last):
        yield s, overlap, error
        # Each floor costs a unit, in a value or in its bound.
        overlap += r * series // s
        error += r * series_error // s + 2
        series = (one // (s + 1) - (n - s) * series) // (s + 1 - r)
        series_error = (1 + (n - s) * series_error) // (s + 1 - r) + 2
    yield last, overlap, error
