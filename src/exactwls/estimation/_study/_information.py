"""The variances of maximum likelihood in large samples, which an efficiency is measured by."""

import numpy as np

from exactwls._core.arrays import Floats, Pattern
from exactwls.estimation._fitting import StandardLaw, standard_law
from exactwls.estimation._intervals import block_sizes, draw_failures
from exactwls.families import Family

_FEWEST_VALUES = 2 * 10**6
_SEED = 2**64 + 1  # beyond users' seeds


def least_variances(family: Family, pattern: Pattern, samples: int) -> tuple[float, float]:
    """Of the location and the scale of Z: the diagonal of the inverse Fisher information."""
    if pattern.failures == pattern.n:
        cc, bc, bb = pattern.n * _of_one_value(standard_law(family))
    else:
        cc, bc, bb = _of_scheme(family, pattern, max(_FEWEST_VALUES, 10 * samples))
    determinant = cc * bb - bc * bc
    return float(bb / determinant), float(cc / determinant)


def _of_one_value(law: StandardLaw) -> Floats:
    """The mean curvature of the log density, by the trapezoid rule."""
    z = np.arange(-480, 481) / 8
    log_density, _, curvature = law.failed(z)
    with np.errstate(under="ignore"):
        weights = np.exp(log_density) * curvature / 8
    return np.array([weights.sum(), (weights * z).sum(), (weights * z * z).sum() + 1])


def _of_scheme(family: Family, pattern: Pattern, values: int) -> Floats:
    """The mean products of the log hazard's derivatives, summed over the failures.

    They are simulated from so many values that their error is small beside the study's own.
    """
    law, random, total = standard_law(family), np.random.default_rng(_SEED), np.zeros(3)
    samples = -(-values // pattern.failures)
    for size in block_sizes(samples, pattern.failures):
        z = draw_failures(random, family, pattern, size)
        by_c = law.failed(z)[1] - law.survived(z)[1]
        by_b = 1 + by_c * z
        total += (by_c * by_c).sum(), (by_c * by_b).sum(), (by_b * by_b).sum()
    return total / samples
