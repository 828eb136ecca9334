"""Lloyd's best linear unbiased estimators, from enclosed means and covariances."""

from collections.abc import Sequence
from fractions import Fraction

from exactwls._balls import Ball, Number, _linear
from exactwls.reference import _kernels

_ONE = Fraction(1)


def lloyd(
    means: Sequence[Number], matrix: Sequence[Sequence[Number]], bits: int, *, balanced: bool
) -> list[Number]:
    """Location and scale coefficients rank by rank, then the estimators' three covariances.

    ``balanced`` says that the law is symmetric, and the ranks too.
    """
    by_ones, by_means = _linear.solve(matrix, [[1] * len(means), means], bits)
    cross = 0 if balanced else sum(by_means)
    square = sum(weight * mean for weight, mean in zip(by_means, means, strict=True))
    errors = _kernels.blue_covariance(sum(by_ones), cross, square)
    location = [errors[0] * a + errors[1] * b for a, b in zip(by_ones, by_means, strict=True)]
    scale = [errors[1] * a + errors[2] * b for a, b in zip(by_ones, by_means, strict=True)]
    # Where unbiasedness alone fixes a coefficient it can be zero or a short fraction, which no
    # ball of positive radius can round.
    if len(means) == 2:
        slope = _ONE / (means[1] - means[0])
        location, scale = [means[1] * slope, -means[0] * slope], [-slope, slope]
    elif balanced:
        for index, mean in enumerate(means):
            if mean == 0:
                scale[index] = 0
            elif len(means) == 3:
                scale[index] = _ONE / (2 * mean)
    coefficients = [value for pair in zip(location, scale, strict=True) for value in pair]
    return [0 if _is_zero(value) else value for value in (*coefficients, *errors)]


def _is_zero(value: Number) -> bool:
    return isinstance(value, Ball) and not (value.mid or value.rad)
