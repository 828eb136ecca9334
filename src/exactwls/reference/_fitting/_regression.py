"""The regressions between ordered values u and the means of the standard order statistics."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from exactwls._balls import Ball, Functions, Number, _linear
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


def regression(family: Family, method: str, n: int, failures: int) -> Solver:
    """The regression on the first ``failures`` ranks of n. Its limits are checked at once."""
    ranks = range(1, failures + 1)
    balanced = family.is_balanced(n, ranks)
    if method == "asymptotic":
        return lambda u, lib: _diagonal(*_large_sample(family, n, ranks, lib), u, balanced)
    by_matrix = {"gls": _computations.covariance, "blue": _computations.blue}.get(method)
    joint = by_matrix(family.name, n, ranks) if by_matrix else None
    marginal = _computations.moments(family.name, n, ranks)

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


def _large_sample(family: Family, n: int, ranks: range, lib: Functions) -> tuple[Numbers, Numbers]:
    """The means and weights at the plotting positions r/(n + 1)."""
    quantile, variance = _LARGE_SAMPLE[family.law]
    positions = [Fraction(family.law_rank(n, r), n + 1) for r in ranks]
    means = [family.sign * quantile(p, lib) for p in track(positions, "quantiles")]
    return means, [1 / variance(n, p, lib) for p in positions]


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
