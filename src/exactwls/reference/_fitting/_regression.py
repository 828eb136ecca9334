"""The regressions between ordered values u and the means of the standard order statistics."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any, TypeAlias

from exactwls._balls import Ball, Functions, Number, _linear
from exactwls._core.arrays import Pattern
from exactwls._io import track
from exactwls.families import Family, Law
from exactwls.reference import _computations, _kernels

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
    if method == "mrr":
        return lambda u, lib: _median_ranks(family, pattern, u, lib)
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


def _median_ranks(family: Family, pattern: Pattern, u: Numbers, lib: Functions) -> tuple[Any, Any]:
    """The values on the quantiles at Benard's positions, (rank - 0.3)/(n + 0.4), unweighted."""
    n = pattern.n
    positions = ((10 * (n + 1) * p - 3) / (10 * n + 4) for p in _mean_levels(pattern, lib))
    z = [standard_quantile(family, p, lib) for p in positions]
    if len(z) == 2 and 0 in z:  # The line passes through the point at the median.
        return u[z.index(0)], (u[1] - u[0]) / (z[1] - z[0])
    location, scale = _kernels.wls_line(len(z), sum(z), sum(u), _dot(z, z), _dot(z, u))
    balanced = pattern.failures == n and family.is_balanced(n, range(1, n + 1))
    return sum(u) / n if balanced else location, scale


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
