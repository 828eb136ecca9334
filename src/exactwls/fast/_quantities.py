"""Means, variances, covariances and BLUE coefficients in float64."""

import numpy as np

from exactwls._core import Blue, Moments, Ranks, check_blue_ranks, check_n, check_ranks
from exactwls._core.arrays import Floats, Integers
from exactwls.families import Law, get_family
from exactwls.fast._floats import from_upper, rank_array
from exactwls.fast._laws import check_matrix, law_of, law_ranks


def moments(family: str, n: int, ranks: Ranks = None) -> Moments[Integers, Floats]:
    """E[Z_r], Var(Z_r) and the paper's weight 1/Var(Z_r) (its sections 2.1 and 2.2).

    For n from 1 to 10**7. With eps = 2**-52, a variance is within 4 eps relative, and a mean
    within 4 eps * max(1, |mean|).

    >>> moments("weibull", 1000, [1, 632]).variance.round(10)
    array([1.64493407, 0.00171927])
    """
    chosen, n = get_family(family), check_n(n)
    ranks = check_ranks(n, ranks)
    with np.errstate(under="ignore"):
        mean, variance = law_of(chosen).moments(n, law_ranks(chosen, n, ranks))
    mean *= chosen.sign
    return Moments(chosen.name, n, rank_array(ranks), "estimated", mean, variance, 1 / variance)


def covariance(family: str, n: int, ranks: Ranks = None) -> Floats:
    """The matrix of Cov(Z_r, Z_s), which the paper simulates, in the order of ``ranks``.

    For n up to 5000. It is exactly symmetric, and each entry is within 1e-14 relative.

    >>> covariance("loglogistic", 2).round(10)
    array([[2.28986813, 1.        ],
           [1.        , 2.28986813]])
    """
    chosen = get_family(family)
    n, ranks = check_matrix(n, ranks)
    law, under_law = law_of(chosen), law_ranks(chosen, n, ranks)
    with np.errstate(under="ignore"):
        matrix = from_upper(law.covariance_product(n, under_law), under_law)
        np.fill_diagonal(matrix, law.moments(n, under_law)[1])
    return matrix


def blue(family: str, n: int, ranks: Ranks = None) -> Blue[Integers, Floats, Floats]:
    """Lloyd's coefficients (A' S^-1 A)^-1 A' S^-1, with A = [1, mean] and S the covariance.

    For any two or more ranks of n up to 5000. Up to n = 100 each coefficient is within 1e-12
    absolute; beyond, within 1e-12 * (n/100)**2. So is their covariance, against max(1, |entry|).

    >>> blue("gumbel_max", 2).location.round(6)
    array([0.916373, 0.083627])
    """
    chosen = get_family(family)
    n, ranks = check_matrix(n, ranks)
    check_blue_ranks(ranks)
    location, scale, errors = _lloyd(moments(family, n, ranks).mean, covariance(family, n, ranks))
    array = rank_array(ranks)
    median = (2 * array == n + 1) & (chosen.law is Law.LOGISTIC)
    # Clear the rounding noise from what symmetry makes zero.
    if chosen.is_balanced(n, ranks):
        scale[median] = errors[0, 1] = errors[1, 0] = 0
    elif len(ranks) == 2 and median.any():
        location[:] = median
    return Blue(chosen.name, n, array, "estimated", location, scale, errors)


def _lloyd(mean: Floats, matrix: Floats) -> tuple[Floats, Floats, Floats]:
    # Centring the means keeps the 2 x 2 system well conditioned when the ranks are close.
    centre = mean.mean()
    design = np.column_stack([np.ones_like(mean), mean - centre])
    weighted = np.linalg.solve(matrix, design)
    errors = np.linalg.inv(weighted.T @ design)
    uncentre = np.array([[1, -centre], [0, 1]])
    location, scale = uncentre @ errors @ weighted.T
    errors = uncentre @ errors @ uncentre.T
    return location, scale, (errors + errors.T) / 2
