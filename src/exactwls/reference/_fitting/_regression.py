"""The regressions between ordered values u and the means of the standard order statistics."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any, TypeAlias

from exactwls._balls import Ball, Functions, Number, TooWideError, _linear, ends, first_attempt
from exactwls._core import POSITIONS, LimitError, Positions, RankRegression
from exactwls._core.arrays import Pattern
from exactwls._io import track
from exactwls.families import Family, Law
from exactwls.reference import _computations, _costs, _kernels
from exactwls.reference._beta import HALF, Beta

Numbers: TypeAlias = Sequence[Number]
Solver: TypeAlias = Callable[[Numbers, Functions], tuple[Any, Any]]
"""From the values u to their location and scale, each a ball or a fraction."""

_LARGE_SAMPLE = {
    Law.GUMBEL: (_kernels.gumbel_quantile, _kernels.gumbel_asymptotic_variance),
    Law.LOGISTIC: (_kernels.logistic_quantile, _kernels.logistic_asymptotic_variance),
}


def regression(family: Family, method: str, pattern: Pattern, digits: int) -> Solver:
    """The regression on the failures of this pattern. Its limits are checked at once."""
    n, failures, removals = pattern.running, pattern.failures, pattern.removals
    ranks = range(1, failures + 1)
    balanced = removals is None and family.is_balanced(n, ranks)
    if options := RankRegression.of(method):
        return _rank_regression(family, options, pattern, digits)
    if method == "asymptotic":
        return lambda u, lib: _diagonal(*_large_sample(family, pattern, lib), u, balanced)
    by_matrix = {"gls": _computations.covariance, "blue": _computations.blue}.get(method)
    joint = by_matrix(family.name, n, ranks, removals) if by_matrix else None
    marginal = _computations.moments(family.name, n, ranks, removals)
    _computations.check_cost(joint or marginal, digits)

    def solve(u: Numbers, lib: Functions) -> tuple[Any, Any]:
        moments, ones = marginal.enclose(lib.prec), [1] * failures
        means, weights = moments[::3], ones if method == "ols" else moments[2::3]
        if line := _exact_line(means, u):
            return line
        if joint is None:
            return _diagonal(means, weights, u, balanced)
        if method == "blue":
            coefficients = joint.enclose(lib.prec)[:-3]
            return _dot(coefficients[::2], u), _dot(coefficients[1::2], u)
        matrix = _linear.symmetric(joint.enclose(lib.prec + _linear.GUARD))
        by_ones, by_values = _linear.solve(matrix, [ones, u], lib.prec)
        return _line(means, by_ones, by_values, u, balanced)

    return solve


def _exact_line(means: Sequence[Any], u: Sequence[Any]) -> tuple[Fraction, Fraction] | None:
    """The line that exact points all lie on, whatever the weights. Its location may be zero."""
    if any(isinstance(number, Ball) for number in (*means, *u)):
        return None
    scale = Fraction(u[-1] - u[0], means[-1] - means[0])
    locations = {value - scale * mean for mean, value in zip(means, u, strict=True)}
    return (locations.pop(), scale) if len(locations) == 1 else None


def _mean_levels(pattern: Pattern, lib: Functions) -> Iterator[Any]:
    """E F at each failure, which is Johnson's adjusted rank over n + 1. Exact while it is short."""
    above: Any = Fraction(1)
    for running in track(pattern.at_risk.tolist(), "quantiles"):
        above *= Fraction(running, running + 1)
        if isinstance(above, Fraction) and above.denominator.bit_length() > lib.prec:
            above = lib.ball(above)
        yield 1 - above


def standard_quantile(family: Family, p: Any, lib: Functions) -> Any:
    if family.law is Law.LOGISTIC and p == Fraction(1, 2):
        return 0
    return family.sign * _LARGE_SAMPLE[family.law][0](1 - p if family.mirrored else p, lib)


def _large_sample(family: Family, pattern: Pattern, lib: Functions) -> tuple[Numbers, Numbers]:
    """The means and weights at the plotting positions, which are r/(n + 1) in a complete sample.

    Removals widen the variance by the ratio of Greenwood's sum to that of a complete sample.
    """
    variance, n = _LARGE_SAMPLE[family.law][1], pattern.running
    levels = list(_mean_levels(pattern, lib))
    weights = [1 / variance(n, 1 - p if family.mirrored else p, lib) for p in levels]
    if pattern.removals is not None:
        sums = accumulate(lib.ball(Fraction(1, g * (g + 1))) for g in pattern.at_risk.tolist())
        weights = [
            w * p / ((1 - p) * total) for w, p, total in zip(weights, levels, sums, strict=True)
        ]
    return [standard_quantile(family, p, lib) for p in levels], weights


def _rank_regression(
    family: Family, options: RankRegression, pattern: Pattern, digits: int
) -> Solver:
    """The unweighted line between the values and the quantiles at their plotting positions."""
    n, k, positions = pattern.n, pattern.failures, POSITIONS[options.positions]
    balanced = k == n and family.is_balanced(n, range(1, n + 1))
    if positions.offset is None:
        _check_cost_of_medians(pattern, digits)

    def solve(u: Numbers, lib: Functions) -> tuple[Any, Any]:
        ranks = ((n + 1) * level for level in _mean_levels(pattern, lib))
        z = [standard_quantile(family, _position(positions, n, r, lib), lib) for r in ranks]
        if k == 2 and 0 in z:  # The line passes through the point at the median.
            return u[z.index(0)], (u[1] - u[0]) / (z[1] - z[0])
        if options.regress == "y":
            return _diagonal(z, [1] * k, u, balanced)
        location, scale = _kernels.wls_line(k, sum(z), sum(u), _dot(z, z), _dot(z, u))
        return sum(u) / n if balanced else location, scale

    return solve


def _position(positions: Positions, n: int, rank: Any, lib: Functions) -> Any:
    offset = positions.offset
    if offset is not None and not (positions.exact_ends and rank in (1, n)):
        return (rank - offset) / (n + 1 - 2 * offset)
    if not isinstance(rank, Ball):
        return Beta(rank, n + 1 - rank).quantile(HALF, lib.prec)
    # The median rises with the rank, since the ratio of two such densities is monotone.
    low, high = ends(rank)
    if low < 1 or high > n:
        raise TooWideError("an adjusted rank is not known to lie from 1 to n")
    return Ball.between(*(lib.ball(_position(positions, n, end, lib)) for end in (low, high)))


def _check_cost_of_medians(pattern: Pattern, digits: int) -> None:
    n, bits = pattern.n, first_attempt(digits)
    # An adjusted rank is about as long as the precision, and both of its ends may be needed.
    part, times = (0, 1) if pattern.has_known_ranks else (Fraction(1, 2**bits), 2)
    r = (min(pattern.failures, n // 2) + 1) // 2 + part  # a rank of about the mean cost
    seconds = times * pattern.failures * Beta(r, n + 1 - r).seconds(bits, HALF)
    if seconds > _costs.MAX_FIT_SECONDS:
        raise LimitError(
            f"at {digits} digits, exact median ranks for {pattern.failures} failures would take "
            f"about {math.ceil(seconds / 60)} minutes, and the limit is "
            f"{_costs.MAX_FIT_SECONDS // 60}: ask for fewer digits, or for other positions"
        )


def _dot(a: Numbers, b: Numbers) -> Any:
    return sum(x * y for x, y in zip(a, b, strict=True))


def _diagonal(means: Numbers, weights: Numbers, u: Numbers, balanced: bool) -> tuple[Any, Any]:
    by_values = [weight * value for weight, value in zip(weights, u, strict=True)]
    return _line(means, weights, by_values, u, balanced)


def _line(
    means: Numbers, by_ones: Numbers, by_values: Numbers, u: Numbers, balanced: bool
) -> tuple[Any, Any]:
    """The paper's direction, mean = intercept + slope * u, from W 1 and W u."""
    total, first, second = sum(by_ones), _dot(by_ones, u), _dot(by_values, u)
    intercept, slope = _kernels.wls_line(
        total, first, _dot(by_ones, means), second, _dot(by_values, means)
    )
    # Balanced means average to 0. The location is then exact if the weights are, and may be zero.
    return first / total if balanced else -intercept / slope, 1 / slope
