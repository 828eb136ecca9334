"""The paper's alternating sums for a small sample, with every factor from a generated kernel.

Ball arithmetic bounds the error, so nothing here is argued by hand. The tuned routes, which take
over at larger sizes, are tested against these sums.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations, product

from exactwls._balls import Ball, Functions
from exactwls.reference import _costs, _kernels

LAST_MOMENTS_N = 30
LAST_COVARIANCE_N = 10

LOG_INTEGRALS = {
    int(name.rpartition("_")[2]): kernel
    for name, kernel in vars(_kernels).items()
    if name.startswith("gumbel_log_integral_")
}
"""By the power of the logarithm."""


def _functions(n: int, prec: int) -> Functions:
    return Functions(prec + 3 * n + 16)  # The coefficients of a pair add up to less than 8**n.


def moments(n: int, ranks: Sequence[int], prec: int) -> list[tuple[Ball, Ball]]:
    """The mean and variance at each rank."""
    lib = _functions(n, prec)
    integral = cache(lambda order, rate: lib.ball(LOG_INTEGRALS[order](rate, lib)))

    def at_rank(r: int) -> tuple[Ball, Ball]:
        terms = [_kernels.gumbel_term(n, r, j) for j in range(r)]
        mean, square = (
            lib.ball(sum(coefficient * integral(order, rate) for coefficient, rate in terms))
            for order in (1, 2)
        )
        return mean, square - mean * mean

    return list(map(at_rank, ranks))


def covariances(n: int, ranks: Sequence[int], prec: int) -> dict[tuple[int, int], Ball]:
    """Cov(Z_r, Z_s) for r <= s among the ascending ``ranks``."""
    lib, marginal = _functions(n, prec), dict(zip(ranks, moments(n, ranks, prec), strict=True))
    kernel = cache(lambda total, upper: lib.ball(_kernels.gumbel_product_kernel(total, upper, lib)))
    entries = {(r, r): variance for r, (_, variance) in marginal.items()}
    for r, s in combinations(ranks, 2):
        indices = product(range(r), range(s - r))
        terms = (_kernels.gumbel_pair_term(n, r, s, i, j, lib) for i, j in indices)
        total = sum(coefficient * kernel(*rates) for coefficient, *rates in terms)
        entries[r, s] = total - marginal[r][0] * marginal[s][0]
    return entries


def moments_seconds(ranks: Sequence[int], prec: int) -> float:
    return 2 * max(ranks) * _costs.elementary(prec) + 4 * sum(ranks) * _costs.ball_product(prec)


def covariances_seconds(ranks: Sequence[int], prec: int) -> float:
    # A dilogarithm takes about one product for each bit.
    top = ranks[-1]
    return moments_seconds(ranks, prec) + (top**2 * prec / 2 + top**4 / 6) * _costs.ball_product(
        prec
    )
