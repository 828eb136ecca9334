"""Means, variances, covariances and BLUE coefficients in float64."""

from collections.abc import Sequence

import numpy as np

from exactwls._core import (
    BLUE,
    COVARIANCE,
    MAX_FAST_MATRIX,
    MOMENTS,
    Blue,
    Moments,
    Ranks,
    Real,
    Removals,
    Scheme,
)
from exactwls._core.arrays import Floats, Integers
from exactwls.families import Family, Law
from exactwls.fast import _powers, _progressive
from exactwls.fast._floats import from_upper, rank_array
from exactwls.fast._laws import law_of, law_ranks


def moments(
    family: str, n: int, ranks: Ranks = None, *, removals: Removals = None, shape: Real = None
) -> Moments[Integers, Floats]:
    """E[Z_r], Var(Z_r) and the paper's weight 1/Var(Z_r) (its sections 2.1 and 2.2).

    For n from 1 to 10**7. With eps = 2**-52, a variance is within 4 eps relative, and a mean
    within 4 eps * max(|mean|, standard deviation).

    ``removals`` is the number of running units withdrawn at each observed failure, and ranks then
    count those failures. The bounds are then 1e-13 relative, and 1e-13 * max(1, |mean|).

    With a ``shape`` from 0.2 to 1000, they are the moments of x itself at scale 1, for ``weibull``
    and ``loglogistic``, within 1e-12 relative. An infinite one is ``inf``.

    >>> moments("weibull", 1000, [1, 632]).variance.round(10)
    array([1.64493407, 0.00171927])
    """
    case = MOMENTS.check("fast", family, n, ranks, removals=removals, shape=shape)
    chosen, scheme, n, ranks, shape = case.family, case.scheme, case.n, case.ranks, case.shape
    if shape:
        mean, variance = _powers.moments(chosen, n, rank_array(ranks), shape)
    else:
        mean, variance = _moments(chosen, scheme, ranks)
    figures = mean, variance, 1 / variance
    return Moments(
        chosen.name,
        n,
        rank_array(ranks),
        "estimated",
        *figures,
        removals=scheme.removals,
        shape=shape,
    )


def _moments(family: Family, scheme: Scheme, ranks: Sequence[int]) -> tuple[Floats, Floats]:
    if not scheme.keeps_ranks(ranks):
        return _progressive.moments(family, rank_array(scheme.at_risk), rank_array(ranks))
    with np.errstate(under="ignore"):
        mean, variance = law_of(family).moments(scheme.n, law_ranks(family, scheme.n, ranks))
    mean *= family.sign
    return mean, variance


def covariance(
    family: str, n: int, ranks: Ranks = None, *, removals: Removals = None, shape: Real = None
) -> Floats:
    """The matrix of Cov(Z_r, Z_s), which the paper simulates, in the order of ``ranks``.

    For n up to 5000. It is exactly symmetric, and each entry is within 1e-14 relative. With
    ``removals``, as in ``moments``, it is within 1e-13, for up to 5000 ranks of n up to 10**7.

    With a ``shape``, as in ``moments``, it is the covariance of x itself within 1e-12, for up to
    5000 ranks of n up to 10**7. An infinite entry is ``inf``, and a rank whose mean is infinite
    raises ``DomainError``.

    >>> covariance("loglogistic", 2).round(10)
    array([[2.28986813, 1.        ],
           [1.        , 2.28986813]])
    """
    case = COVARIANCE.check("fast", family, n, ranks, removals=removals, shape=shape)
    if case.shape:
        return _powers.covariance(case.family, case.n, rank_array(case.ranks), case.shape)
    return _covariance(case.family, case.scheme, case.ranks)


def _covariance(family: Family, scheme: Scheme, ranks: Sequence[int]) -> Floats:
    n = scheme.n
    if n > MAX_FAST_MATRIX or not scheme.keeps_ranks(ranks):
        array = rank_array(ranks)
        product = _progressive.covariance_product(family, rank_array(scheme.at_risk), array)
        return from_upper(product, array)
    law, under_law = law_of(family), law_ranks(family, n, ranks)
    with np.errstate(under="ignore"):
        matrix = from_upper(law.covariance_product(n, under_law), under_law)
        np.fill_diagonal(matrix, law.moments(n, under_law)[1])
    return matrix


def blue(
    family: str, n: int, ranks: Ranks = None, *, removals: Removals = None
) -> Blue[Integers, Floats, Floats]:
    """Lloyd's coefficients (A' S^-1 A)^-1 A' S^-1, with A = [1, mean] and S the covariance.

    For any two or more ranks of n up to 5000. Up to n = 100 each coefficient is within 1e-12
    absolute; beyond, within 1e-12 * (n/100)**2. So is their covariance, against max(1, |entry|).
    ``removals`` is as in ``covariance``, and the bound is then 10 times as wide.

    >>> blue("gumbel_max", 2).location.round(6)
    array([0.916373, 0.083627])
    """
    case = BLUE.check("fast", family, n, ranks, removals=removals)
    chosen, scheme, ranks = case.family, case.scheme, case.ranks
    mean, matrix = _moments(chosen, scheme, ranks)[0], _covariance(chosen, scheme, ranks)
    location, scale, errors = _lloyd(mean, matrix)
    n, array, complete = case.n, rank_array(ranks), case.complete
    median = (2 * array == n + 1) & (complete and chosen.law is Law.LOGISTIC)
    # Clear the rounding noise from what symmetry makes zero.
    if complete and chosen.is_balanced(n, ranks):
        scale[median] = errors[0, 1] = errors[1, 0] = 0
    elif len(ranks) == 2 and median.any():
        location[:] = median
    return Blue(
        chosen.name, n, array, "estimated", location, scale, errors, removals=scheme.removals
    )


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
