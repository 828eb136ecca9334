"""Logistic covariances: by recurrences that give a + b pi**2, or at a large n by a series."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import accumulate, combinations_with_replacement
from operator import mul
from typing import TypeAlias

from mpmath.libmp import MPZ

from exactwls._balls import Ball, Functions
from exactwls._io import track
from exactwls.reference import _costs, _kernels
from exactwls.reference._costs import Route, cheapest

Wanted: TypeAlias = dict[int, set[int]]
"""For each rank r, some ranks s with r <= s <= n + 1 - r."""
Entries: TypeAlias = dict[tuple[int, int], Ball]

_ALWAYS_RECURRENCES = 2000
_LAST_RECURRENCES = 20_000  # Their memory grows with the square of n.


def method(n: int) -> str:
    recurrences = "recurrences for a hypergeometric sum"
    return recurrences + ", or a series of positive terms" * (n > _ALWAYS_RECURRENCES)


def route(n: int, ranks: Sequence[int], bits: int) -> Route[Entries]:
    """Cov(Z_r, Z_s) for r <= s among ascending ranks."""

    def run(way: partial[Entries]) -> Entries:
        pairs = list(combinations_with_replacement(ranks, 2))
        # Of a pair and its mirror image, only the one with r + s <= n + 1 is computed.
        mirrors = [(r, s) if r + s <= n + 1 else (n + 1 - s, n + 1 - r) for r, s in pairs]
        wanted = defaultdict(set)
        for r, s in mirrors:
            wanted[r].add(s)
        return dict(zip(pairs, map(way(wanted, bits).__getitem__, mirrors), strict=True))

    def recurrences() -> Route[Entries]:
        seconds = n * (len(ranks) + 30) * 3 * _costs.short_product(bits + 1.6 * n)
        seconds = seconds if n <= _LAST_RECURRENCES else math.inf
        return Route(seconds, partial(run, partial(by_recurrences, n)))

    def series() -> Route[Entries]:
        r, length = max(min(r, n + 1 - r) for r in ranks), 8
        while _log_ratio(n, r, length) > -bits * math.log(2):
            length *= 2
        seconds = len(ranks) * (length * (len(ranks) / 2 + 4) * _costs.product(bits))
        seconds += 2 * len(ranks) * _costs.special(bits)
        return Route(seconds, partial(run, partial(by_series, n)))

    return recurrences() if n <= _ALWAYS_RECURRENCES else cheapest(series, recurrences)


def _log_ratio(n: int, r: int, length: int) -> float:
    return (
        math.lgamma(r + length) - math.lgamma(r) - math.lgamma(n + 1 + length) + math.lgamma(n + 1)
    )


def by_series(n: int, wanted: Wanted, bits: int) -> Entries:
    """psi'(s) + the sum over l >= 1 of q_l [psi(s+l) - psi(s)]/l, where q_l = (r)_l/(n+1)_l."""
    lib, one = Functions(bits), MPZ(1) << bits
    rows = {r: list(_weights(n, r, one)) for r in wanted}
    longest = max(map(len, rows.values()))

    @cache
    def differences(s: int) -> list[int]:
        return list(accumulate(one // k for k in range(s, s + longest)))

    entries = {}
    for r, weights in track(rows.items(), "covariance"):
        # The l-th weight is within 2 units and at most 1/l; its factor is within l units and at
        # most l. The later terms are below the later q, whose sum is q_L (r + L)/(n - r), and the
        # last q_L is below L units. In practice the slack in the factors' bound covers those.
        last = len(weights)
        error = last * (last + 2) + last * (r + last) // (n - r) + 2
        for s in wanted[r]:
            total = sum(map(mul, weights, differences(s))) >> bits
            entries[r, s] = lib.polygamma(1, s) + Ball(int(total), error, -bits, bits)
    return entries


def _weights(n: int, r: int, ratio: int) -> Iterator[int]:
    """q_l/l in units, up to the first q_l that rounds to nothing. Each q_l loses under l units."""
    index = 0
    while ratio:
        ratio, index = ratio * (r + index) // (n + 1 + index), index + 1
        yield ratio // index


def by_recurrences(n: int, wanted: Wanted, bits: int) -> Entries:
    """Cov(Z_r, Z_s) = psi'(s) + psi'(n-r+1) - J(r, s)."""
    # Errors grow by at most C(n, r) down the diagonal and 2**(n-r) along a row: under 3**n.
    bits += math.ceil(n * math.log2(3))
    lib = Functions(bits)
    trigamma = {k: lib.polygamma(1, k).fixed(bits) for k in range(1, n + 1)}
    entries, diagonal = {}, _kernels.logistic_diagonal_start(n, lib)
    for r in track(range(1, max(wanted) + 1), "covariance"):
        constant, factor = _kernels.logistic_diagonal_step(n, r)
        diagonal = diagonal * factor + constant
        columns, (base, base_error) = wanted.get(r, ()), trigamma[n + 1 - r]
        for s, overlap, error in overlaps(n, r, max(columns, default=r), diagonal, bits):
            if s in columns:
                own, own_error = trigamma[s]
                radius = base_error + own_error + error
                entries[r, s] = Ball(base + own - overlap, radius, -bits, bits)
    return entries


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
        # Each floor costs a unit, in a value or in its bound. In practice the slack in the two
        # units that the start was given covers them, as it is magnified at least as much.
        overlap += r * series // s
        error += r * series_error // s + 2
        series = (one // (s + 1) - (n - s) * series) // (s + 1 - r)
        series_error = (1 + (n - s) * series_error) // (s + 1 - r) + 2
    yield last, overlap, error
