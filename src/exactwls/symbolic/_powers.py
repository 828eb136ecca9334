"""The order statistics of x itself, exp(Z/shape), from the MGF and the joint MGF of Z."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

import sympy as sp

from exactwls._core import mgf_domain
from exactwls._io import track
from exactwls.derivations.tools import Expr
from exactwls.families import Family
from exactwls.symbolic._laws import law_of


def raw_moment(family: Family, n: Expr, r: Expr, order: int, shape: Fraction) -> Expr:
    """With n or r a symbol, the formula holds where the moment is finite."""
    t = sp.Rational(order / shape)
    if (mgf_domain(family, n, r)[1] - t).is_nonpositive:
        return sp.oo
    return law_of(family).mgf(n, r, t)


def moments(family: Family, n: Expr, r: Expr, shape: Fraction) -> tuple[Expr, Expr]:
    mean, square = (raw_moment(family, n, r, order, shape) for order in (1, 2))
    return mean, sp.oo if square is sp.oo else square - mean**2


def covariance(family: Family, n: int, ranks: Sequence[int], shape: Fraction) -> Expr:
    marginal, t = {r: moments(family, n, r, shape) for r in ranks}, sp.Rational(1 / shape)
    entries = {(r, r): variance for r, (_, variance) in marginal.items()}
    for r, s in track(list(combinations(sorted(ranks), 2)), "exact covariance"):
        if entries[r, r] is sp.oo:
            entries[r, s] = sp.oo
        else:
            product = law_of(family).power_product(n, r, s, t)
            entries[r, s] = product - marginal[r][0] * marginal[s][0]
    return sp.ImmutableMatrix([[entries[min(r, s), max(r, s)] for s in ranks] for r in ranks])
