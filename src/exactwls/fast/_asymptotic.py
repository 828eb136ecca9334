"""Plotting positions, and the paper's large-sample approximations at them."""

import numpy as np

from exactwls._core import (
    COVARIANCE,
    MOMENTS,
    POSITIONS,
    Moments,
    Ranks,
    check_n,
    check_positions,
    check_ranks,
)
from exactwls._core.arrays import Floats, Integers
from exactwls.fast import _beta
from exactwls.fast._floats import from_upper, rank_array
from exactwls.fast._laws import law_of, law_ranks


def levels(n: int, from_below: Floats, from_above: Floats, name: str) -> tuple[Floats, Floats]:
    """The positions p and 1 - p at ranks that may be fractional, counted from either end."""
    positions = POSITIONS[name]
    below, above = np.empty((2, len(from_below)))
    exact = np.full(len(from_below), True)
    if positions.offset is not None:
        # In these units, both ends of the ratio are exact at a whole rank.
        offset, unit = positions.offset.as_integer_ratio()
        total = unit * (n + 1) - 2 * offset
        below, above = ((unit * ranks - offset) / total for ranks in (from_below, from_above))
        exact = (np.minimum(from_below, from_above) == 1) & positions.exact_ends
    if exact.any():
        below[exact], above[exact] = _beta.medians(from_below[exact], from_above[exact])
    return below, above


def _positions(n: int, ranks: Integers, positions: str) -> tuple[Floats, Floats]:
    from_below = ranks.astype(np.float64)
    return levels(n, from_below, n + 1 - from_below, check_positions(positions))


def plotting_positions(n: int, ranks: Ranks = None, *, positions: str = "mean") -> Floats:
    """Estimates of F(x_(r)), by the name in ``positions``.

    "mean" is r/(n + 1), and "median" the exact median rank, as in ``position``. The rest are
    (r - a)/(n + 1 - 2a), where a is 0.3 for "benard", 0.375 for "blom", 0.5 for "hazen" and 0.3175
    for "filliben", which takes the exact median at r = 1 and r = n.

    >>> plotting_positions(3)
    array([0.25, 0.5 , 0.75])
    >>> plotting_positions(3, positions="median").round(6)
    array([0.206299, 0.5     , 0.793701])
    """
    n = check_n(n)
    return _positions(n, rank_array(check_ranks(n, ranks)), positions)[0]


def asymptotic_moments(
    family: str, n: int, ranks: Ranks = None, *, positions: str = "mean"
) -> Moments[Integers, Floats]:
    """The quantile at each plotting position p, and the variance p (1 - p)/(n f**2) there.

    This is the paper's equation 7 for the logistic law, with f the density. It approximates
    ``moments``, and at the extreme ranks the error does not shrink as n grows.

    >>> asymptotic_moments("loglogistic", 3).weight
    array([0.5625, 0.75  , 0.5625])
    """
    case = MOMENTS.check("fast", family, n, ranks)
    chosen, n, ranks = case.family, case.n, case.ranks
    below, above = _positions(n, law_ranks(chosen, n, ranks), positions)
    law = law_of(chosen)
    lower, upper = law.asymptotic_factors(below, above)
    mean, variance = chosen.sign * law.quantile(below, above), lower * upper / n
    return Moments(chosen.name, n, rank_array(ranks), "none", mean, variance, 1 / variance)


def asymptotic_covariance(
    family: str, n: int, ranks: Ranks = None, *, positions: str = "mean"
) -> Floats:
    """p_r (1 - p_s)/(n f_r f_s) for r <= s: the paper's equation 8 for the logistic law.

    For n up to 5000. It approximates ``covariance``.

    >>> asymptotic_covariance("loglogistic", 2).round(10)
    array([[2.25 , 1.125],
           [1.125, 2.25 ]])
    """
    case = COVARIANCE.check("fast", family, n, ranks)
    chosen, n, ranks = case.family, case.n, case.ranks
    under_law = law_ranks(chosen, n, ranks)
    below, above = _positions(n, under_law, positions)
    lower, upper = law_of(chosen).asymptotic_factors(below, above)
    return from_upper(np.outer(lower / n, upper), under_law)
