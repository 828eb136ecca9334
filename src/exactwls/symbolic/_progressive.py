"""Exact moments under progressive censoring, as mixtures of a complete sample's."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache

import sympy as sp

from exactwls._io import track
from exactwls.derivations.tools import Expr


def moments(
    complete: Callable[[int], tuple[Expr, Expr]], at_risk: Sequence[int], ranks: Sequence[int]
) -> list[tuple[Expr, Expr]]:
    """The mean and variance at these failures, from those of a complete sample by rank."""
    from exactwls.derivations.progressive_censoring import later_ranks

    laws, complete = later_ranks(at_risk[: max(ranks)], 0, 0), cache(complete)
    square = cache(lambda j: complete(j)[1] + _product(complete(j)[0], complete(j)[0]))
    pairs = []
    for r in track(ranks, "exact moments"):
        mean = _mixed((chance, complete(j)[0]) for j, chance in laws[r - 1].items())
        second = _mixed((chance, square(j)) for j, chance in laws[r - 1].items())
        pairs.append((mean, second - _product(mean, mean)))
    return pairs


def covariances(
    means: Sequence[Expr], matrix: Expr, at_risk: Sequence[int], ranks: Sequence[int]
) -> Mapping[tuple[int, int], Expr]:
    """Cov(Z_r, Z_s) for r <= s among ascending ranks, from a complete sample's means and matrix."""
    from exactwls.derivations.progressive_censoring import later_ranks

    at_risk = at_risk[: ranks[-1]]
    laws = later_ranks(at_risk, 0, 0)
    mixed = [_mixed((chance, means[j - 1]) for j, chance in law.items()) for law in laws]
    product = cache(lambda j, k: matrix[j - 1, k - 1] + _product(means[j - 1], means[k - 1]))
    entries = {}
    for r in track(ranks, "exact covariance"):
        given = {j: [{j: Fraction(1)}, *later_ranks(at_risk, r, j)] for j in laws[r - 1]}
        for s in ranks[ranks.index(r) :]:
            moment = _mixed(
                (chance * conditional, product(j, k))
                for j, chance in laws[r - 1].items()
                for k, conditional in given[j][s - r].items()
            )
            entries[r, s] = moment - _product(mixed[r - 1], mixed[s - 1])
    return entries


def _product(first: Expr, second: Expr) -> Expr:
    return sp.Add(*(a * b for a in sp.Add.make_args(first) for b in sp.Add.make_args(second)))


def _mixed(terms: Iterable[tuple[Fraction, Expr]]) -> Expr:
    total: dict[Expr, Fraction] = defaultdict(Fraction)
    for chance, value in terms:
        for monomial, weight in _coefficients(value):
            total[monomial] += chance * weight
    return sp.Add(*(sp.Rational(weight) * monomial for monomial, weight in total.items()))


def _coefficients(value: Expr) -> list[tuple[Expr, Fraction]]:
    return [(key, Fraction(x.p, x.q)) for key, x in value.as_coefficients_dict().items()]
