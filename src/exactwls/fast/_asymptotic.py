"""The paper's large-sample approximations."""

import numpy as np

from exactwls._core import COVARIANCE, MOMENTS, Moments, Ranks, check_choice, check_n, check_ranks
from exactwls._core.arrays import Floats, Integers
from exactwls.fast._floats import from_upper, rank_array
from exactwls.fast._laws import law_of, law_ranks

# A position is (r - a)/(n + 1 - 2a). With a in tenths, both ends of the ratio are exact.
_TENTHS = {"mean": 0, "benard": 3}


def _positions(n: int, ranks: Integers, positions: str) -> tuple[Floats, Floats, int]:
    """p and 1 - p as whole numbers, and their sum."""
    tenths = _TENTHS[check_choice("positions", positions, list(_TENTHS))]
    below, total = 10.0 * ranks - tenths, 10 * (n + 1) - 2 * tenths
    return below, total - below, total


def plotting_positions(n: int, ranks: Ranks = None, *, positions: str = "mean") -> Floats:
    """Estimates of F(x_(r)): r/(n + 1) for "mean", (r - 0.3)/(n + 0.4) for "benard".

    >>> plotting_positions(3)
    array([0.25, 0.5 , 0.75])
    """
    n = check_n(n)
    below, _, total = _positions(n, rank_array(check_ranks(n, ranks)), positions)
    return below / total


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
    below, above, total = _positions(n, law_ranks(chosen, n, ranks), positions)
    law = law_of(chosen)
    lower, upper = law.asymptotic_factors(below / total, above / total)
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
    below, above, total = _positions(n, under_law, positions)
    lower, upper = law_of(chosen).asymptotic_factors(below / total, above / total)
    return from_upper(np.outer(lower / n, upper), under_law)
