"""Moments of exp(t Z_r) for t > 0: the log-logistic order statistics of x, at t = 1/shape.

With m = n - r + 1, the mean is finite if m > t. The mean square is if m > 2 t, and so is the
product with a higher rank whose own mean is finite.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from exactwls._balls import INFINITY, Number
from exactwls._io import track
from exactwls.reference import _costs, _kernels
from exactwls.reference._costs import Route
from exactwls.reference._logistic._routes import CANCELLATION_GUARD, joint_mgf_route, mgf

_STEPS_PER_START = 100  # about what a value from scratch costs, in steps of a recurrence


def power_moments_route(
    n: int, ranks: Sequence[int], t: Fraction, bits: int
) -> Route[list[tuple[Number, Number]]]:
    """The mean and variance at each rank."""
    bits += CANCELLATION_GUARD + _costs.flatness_bits(t)
    ascending = sorted(set(ranks))

    def run() -> list[tuple[Number, Number]]:
        first, second = (dict(_means(n, ascending, power, bits)) for power in (t, 2 * t))
        return [
            (first.get(r, INFINITY), second[r] - first[r] ** 2 if r in second else INFINITY)
            for r in ranks
        ]

    gaps = [high - low for low, high in pairwise(ascending)]
    starts, steps = 1 + sum(gap > _STEPS_PER_START for gap in gaps), len(ranks) * _STEPS_PER_START
    steps = min(steps, ascending[-1] - ascending[0])
    return Route(8 * starts * _costs.special(bits) + 100 * steps * _costs.short_product(bits), run)


def _means(n: int, ranks: Sequence[int], t: Fraction, bits: int) -> Iterator[tuple[int, Any]]:
    """Each rank at which E exp(t Z_r) is finite, with that mean."""
    last, value = 0, None
    for r in track([r for r in ranks if n + 1 - r > t], "moments"):
        if value is None or r - last > _STEPS_PER_START:
            value = mgf(n, r, t, bits)
        else:
            for k in range(last, r):
                value *= _kernels.logistic_mgf_step(n, k, t)
        last = r
        yield r, value


def power_covariance_route(
    n: int, ranks: Sequence[int], t: Fraction, bits: int
) -> Route[dict[tuple[int, int], Number]]:
    """The covariances for r <= s among ascending ranks, whose means must be finite."""
    diagonal = power_moments_route(n, ranks, t, bits)
    bits += CANCELLATION_GUARD + _costs.flatness_bits(t)

    def run() -> dict[tuple[int, int], Number]:
        moments = dict(zip(ranks, diagonal.run(), strict=True))
        entries: dict[tuple[int, int], Number] = {}
        for index, r in enumerate(track(ranks, "covariance")):
            (mean, variance), higher = moments[r], ranks[index + 1 :]
            if variance is INFINITY:
                entries |= {(r, s): INFINITY for s in ranks[index:]}
                continue
            entries[r, r] = variance
            for s, product in zip(higher, _products(n, r, higher, t, bits).run(), strict=True):
                entries[r, s] = product - mean * moments[s][0]
        return entries

    def row_seconds(index: int) -> float:
        r = ranks[index]
        return _products(n, r, ranks[index + 1 :], t, bits).seconds if n + 1 - r > 2 * t else 0

    return Route(diagonal.seconds + _costs.total(row_seconds, range(len(ranks))), run)


def _products(n: int, r: int, higher: Sequence[int], t: Fraction, bits: int) -> Route[list[Number]]:
    """E[exp(t Z_r + t Z_s)] at each of the higher ranks: by a series each, or by one for all."""

    def series(s: int, prec: int = bits) -> Route[Number]:
        return joint_mgf_route(n, r, s, t, t, prec)

    apart = Route(
        _costs.total(lambda s: series(s).seconds, higher, samples=2),
        lambda: [series(s).run() for s in higher],
    )
    if len(higher) < 2 or higher[-1] - r > _STEPS_PER_START * len(higher):
        return apart
    # The recurrence widens the balls by about a binomial coefficient.
    steps = min(higher[-1] - r, (n - r) // 2)
    growth = steps * math.log2(math.e * (n - r) / steps) + 3 * t * math.log2(higher[-1] / r)
    prec = bits + math.ceil(growth)
    start = series(r + 1, prec)

    def run() -> list[Number]:
        value = start.run()
        excess = value - mgf(n, r, 2 * t, prec) * _kernels.logistic_product_drift(n, r, t)
        products = {r + 1: value}
        for s in range(r + 1, higher[-1]):
            kept, gained = _kernels.logistic_product_step(n, r, s, t)
            excess = excess * kept + value * gained
            products[s + 1] = value = value * _kernels.logistic_product_drift(n, s, t) + excess
        return [products[s] for s in higher]

    seconds = start.seconds + (higher[-1] - r) * (8e-5 + 40 * _costs.short_product(prec))
    return Route(seconds, run) if seconds < apart.seconds else apart
