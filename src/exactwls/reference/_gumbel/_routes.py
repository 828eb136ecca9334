"""The Gumbel law of the minimum, F(z) = 1 - exp(-exp(z)): SciPy's ``gumbel_l``.

Each function picks the cheapest of the proved routes, which aims at ``bits`` correct bits.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations
from typing import Any, TypeVar

from exactwls._balls import Ball, Number
from exactwls._io import track
from exactwls.reference import _costs, _kernels
from exactwls.reference._costs import Route, cheapest
from exactwls.reference._gumbel import _chain, _differences, _pairs, _printed_sums, _quadrature

T = TypeVar("T")
Entries = dict[tuple[int, int], Any]

METHODS = {
    "moments": "alternating sums of log integrals, or the trapezoid rule",
    "mgf": "an alternating sum of powers, or the trapezoid rule",
    "power_moments": "alternating sums of powers, or the trapezoid rule",
    "power_covariance": "alternating sums of a hypergeometric kernel, a series of positive terms, "
    "or the trapezoid rule in two variables",
}

_LAST_EXACT = 64  # Longer sums of fractions are left to balls.
_CANCELLATION_GUARD = 32  # A variance can be 1e-7 of the mean square that it is taken from.
_TRAPEZOID = "the trapezoid rule in two variables"


def moments_route(n: int, ranks: Sequence[int], bits: int) -> Route[list[tuple[Ball, Ball]]]:
    bits += n.bit_length() + 4  # A variance is at least 1/n.
    if n <= _printed_sums.LAST_MOMENTS_N:
        seconds = _printed_sums.moments_seconds(ranks, bits)
        return Route(seconds, partial(_printed_sums.moments, n, ranks, bits))

    def by_sums(low: Sequence[int]) -> Route[list[tuple[Ball, Ball]]]:
        seconds = _differences.moments_seconds(n, low[-1], len(low), bits)
        return Route(seconds, partial(_differences.moments, n, low, bits))

    def by_rule(high: Sequence[int]) -> Route[list[tuple[Ball, Ball]]]:
        route = _quadrature.raw_moments(n, high, (1, 2), bits)
        return route.then(lambda raw: [(mean, square - mean * mean) for mean, square in raw])

    return _by_rank(ranks, by_sums, by_rule, bits)


def _by_rank(
    ranks: Sequence[int],
    by_sums: Callable[[Sequence[int]], Route[list[T]]],
    by_rule: Callable[[Sequence[int]], Route[list[T]]],
    bits: int,
) -> Route[list[T]]:
    """The alternating sums for all ranks, or for the low ones, whose left tails are long."""
    ascending = sorted(set(ranks))

    def split(last: int) -> Route[list[T]]:
        low, high = [r for r in ascending if r <= last], [r for r in ascending if r > last]
        parts = [route(part) for route, part in ((by_sums, low), (by_rule, high)) if part]
        seconds = sum(part.seconds for part in parts)
        return Route(seconds, lambda: [value for part in parts for value in part.run()])

    def in_order(values: list[T]) -> list[T]:
        return list(map(dict(zip(ascending, values, strict=True)).__getitem__, ranks))

    lasts = sorted({min(last, ascending[-1]) for last in (ascending[-1], bits, 16 + bits // 16)})
    return cheapest(*(partial(split, last) for last in reversed(lasts))).then(in_order)


def raw_moment_route(n: int, r: int, order: int, bits: int) -> Route[Ball]:
    bits += _CANCELLATION_GUARD

    def by_sums(low: Sequence[int]) -> Route[list[Ball]]:
        seconds = _differences.means_seconds(n, r, 1, bits, (order - 1) // 2)
        return Route(
            seconds, partial(_differences.means, n, low, _printed_sums.LOG_INTEGRALS[order], bits)
        )

    def by_rule(high: Sequence[int]) -> Route[list[Ball]]:
        return _quadrature.raw_moments(n, high, [order], bits).then(lambda rows: rows[0])

    return _by_rank([r], by_sums, by_rule, bits).then(lambda values: values[0])


def mgf_route(n: int, r: int, t: Fraction, bits: int) -> Route[Any]:
    if _is_polynomial(r, t):
        return Route(0, lambda: _power_means(n, r, int(t))[-1])
    return cheapest(
        lambda: _mgf_sums(n, [r], t, bits).then(lambda values: values[0]),
        lambda: _quadrature.mgf(n, r, t, bits),
    )


def _mgf_sums(n: int, ranks: Sequence[int], t: Fraction, bits: int) -> Route[list[Ball]]:
    # The terms k**-t are largest at the top rank's rate, and the lowest rank leaves those out.
    bits += _CANCELLATION_GUARD + math.ceil(
        max(float(t), 0) * math.log2((n + 1 - ranks[0]) / (n + 1 - ranks[-1]))
    )
    term = partial(_mgf_term, t)
    if t < 0 and t.denominator > 1:
        # Near a pole of Gamma(1 + t), the sum is as near to a zero.
        bits += math.ceil(1 / abs(t - round(t))).bit_length() if round(t) else 0
    seconds = _differences.means_seconds(n, ranks[-1], len(ranks), bits, 1)
    return Route(seconds, partial(_differences.means, n, ranks, term, bits))


def _mgf_term(t: Fraction, k: int, lib: Any) -> Any:
    if t < 0 and t.denominator == 1:
        # Gamma(1 + t) has a pole here and the sum a zero, so each term gives its finite part.
        return _kernels.gumbel_mgf_pole_term(k, -int(t), lib)
    return _kernels.gumbel_mgf_term(k, t, lib)


def power_moments_route(
    n: int, ranks: Sequence[int], t: Fraction, bits: int
) -> Route[list[tuple[Number, Number]]]:
    """The mean and variance of exp(t Z_r) at each rank, for t > 0."""
    bits += _CANCELLATION_GUARD + _costs.flatness_bits(t)
    first, second = (_power_mean_route(n, ranks, power, bits) for power in (t, 2 * t))
    return Route(
        first.seconds + second.seconds,
        lambda: [(a, b - a * a) for a, b in zip(first.run(), second.run(), strict=True)],
    )


def _power_mean_route(n: int, ranks: Sequence[int], t: Fraction, bits: int) -> Route[list[Any]]:
    route = _by_rank(
        ranks,
        lambda low: _mgf_sums(n, low, t, bits),
        lambda high: _quadrature.mgfs(n, high, t, bits),
        bits,
    )
    return route.then(
        lambda balls: [
            _power_means(n, r, int(t))[-1] if _is_polynomial(r, t) else ball
            for r, ball in zip(ranks, balls, strict=True)
        ]
    )


def covariance_method(n: int, ranks: Sequence[int]) -> str:
    if _is_small_matrix(n, ranks):
        return "alternating sums of a dilogarithm kernel, or a series of positive terms"
    return f"alternating sums of a dilogarithm kernel, a series of positive terms, or {_TRAPEZOID}"


def _is_small_matrix(n: int, ranks: Sequence[int]) -> bool:
    """Whether the sums or the series are quick enough at any precision."""
    top = max(ranks)
    return n <= 2000 and (top <= max(100, n // 4) or top <= min(400, 6 * len(ranks)))


def covariance_route(n: int, ranks: Sequence[int], bits: int) -> Route[Entries]:
    """Cov(Z_r, Z_s) for r <= s among ascending ranks."""
    prec = bits + _CANCELLATION_GUARD
    if n <= _printed_sums.LAST_COVARIANCE_N:
        seconds = _printed_sums.covariances_seconds(ranks, prec)
        return Route(seconds, partial(_printed_sums.covariances, n, ranks, prec))

    def by_series(chosen: Sequence[int]) -> Route[Entries]:
        seconds = _chain.covariances_seconds(n, chosen, prec)
        return Route(seconds, partial(_chain.covariances, n, chosen, prec))

    def of_pair(marginal: dict[int, tuple[Ball, Ball]], r: int, s: int) -> Route[Ball]:
        return cheapest(
            lambda: by_series((r, s)).then(lambda entries: entries[r, s]),
            lambda: _pairs.covariance(n, r, s, lambda: marginal[r], prec),
        )

    def by_pairs() -> Route[Entries]:
        marginal: dict[int, tuple[Ball, Ball]] = {}
        diagonal = moments_route(n, ranks, bits)
        above = _pair_by_pair(ranks, partial(of_pair, marginal))

        def run() -> Entries:
            marginal.update(zip(ranks, diagonal.run(), strict=True))
            return {(r, r): marginal[r][1] for r in ranks} | above.run()

        return Route(diagonal.seconds + above.seconds, run)

    table = Route(
        _differences.pairs_seconds(n, ranks, prec),
        partial(_differences.covariances, n, ranks, prec),
    )
    whole = cheapest(lambda: table, partial(by_series, ranks))
    return whole if _is_small_matrix(n, ranks) else cheapest(lambda: whole, by_pairs)


def _pair_by_pair(ranks: Sequence[int], route: Callable[[int, int], Route[Any]]) -> Route[Entries]:
    pairs = list(combinations(ranks, 2))
    return Route(
        _costs.total(lambda pair: route(*pair).seconds, pairs),
        lambda: {pair: route(*pair).run() for pair in track(pairs, "covariance")},
    )


def power_covariance_route(n: int, ranks: Sequence[int], t: Fraction, bits: int) -> Route[Entries]:
    """Cov(exp(t Z_r), exp(t Z_s)) for r <= s among ascending ranks, and t > 0."""
    diagonal = power_moments_route(n, ranks, t, bits)
    prec = bits + _CANCELLATION_GUARD + _costs.flatness_bits(t)
    products: Route[Entries] = cheapest(
        lambda: Route(
            _differences.pairs_seconds(n, ranks, prec, t),
            partial(_differences.power_products, n, ranks, t, prec),
        ),
        lambda: _pair_by_pair(ranks, lambda r, s: joint_mgf_route(n, r, s, t, t, prec)),
    )

    def run() -> Entries:
        mean, variance = (
            dict(zip(ranks, row, strict=True)) for row in zip(*diagonal.run(), strict=True)
        )
        if t == 1:  # The wait from r to s is independent of rank r.
            return {(r, s): variance[r] for r in ranks for s in ranks if r <= s}
        entries = products.run() | _exact_products(n, ranks, t)
        above = {(r, s): product - mean[r] * mean[s] for (r, s), product in entries.items()}
        return {(r, r): variance[r] for r in ranks} | above

    return Route(diagonal.seconds + (products.seconds if t != 1 else 0), run)


def _exact_products(n: int, ranks: Sequence[int], t: Fraction) -> Entries:
    """The short fractions among the product moments. One may be a rounding tie."""
    short = [r for r in ranks if _is_polynomial(r * int(t), t)]
    return {
        (r, s): _polynomial_joint_mgf(n, r, s, int(t), int(t)) for r, s in combinations(short, 2)
    }


def joint_mgf_method(n: int, r: int, s: int, t1: Fraction, t2: Fraction) -> str:
    return "a series of positive terms" + f", or {_TRAPEZOID}" * (not _is_small_pair(n, s, t1, t2))


def _is_small_pair(n: int, s: int, t1: Fraction, t2: Fraction) -> bool:
    """Whether the series is quick enough at any precision."""
    return n <= 2000 and s <= max(100, n // 4) and max(abs(t1), abs(t2)) <= 10


def joint_mgf_route(n: int, r: int, s: int, t1: Fraction, t2: Fraction, bits: int) -> Route[Any]:
    if _is_polynomial(s, t1) and _is_polynomial(s, t2):
        return Route(0, partial(_polynomial_joint_mgf, n, r, s, int(t1), int(t2)))
    arguments = n, r, s, t1, t2, bits
    series = Route(_chain.joint_mgf_seconds(*arguments), partial(_chain.joint_mgf, *arguments))
    if _is_small_pair(n, s, t1, t2):
        return series
    return cheapest(lambda: series, partial(_pairs.joint_mgf, *arguments))


def _is_polynomial(r: int, t: Fraction) -> bool:
    return t.denominator == 1 and 0 <= t <= _LAST_EXACT and r <= _LAST_EXACT


def _polynomial_joint_mgf(n: int, r: int, s: int, p: int, q: int) -> Number:
    """exp(Z_s) is exp(Z_r) plus an independent order statistic of the other n - r."""
    lower, gap = _power_means(n, r, p + q), _power_means(n - r, s - r, q)
    return sum(math.comb(q, j) * lower[p + j] * gap[q - j] for j in range(q + 1))


def _power_means(n: int, r: int, top: int) -> list[Fraction]:
    """E[exp(Z_r)**p] for p = 0..top: p! times a complete symmetric polynomial in 1/rate."""
    rates = range(n, n - r, -1)
    common, complete = math.lcm(*rates), [1] + [0] * top
    for rate in rates:
        for p in range(1, top + 1):
            complete[p] += complete[p - 1] * (common // rate)
    return [Fraction(math.factorial(p) * value, common**p) for p, value in enumerate(complete)]
