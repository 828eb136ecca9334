"""The logistic law, F(z) = 1/(1 + exp(-z)): SciPy's ``logistic``.

Each function imports its own notebook, since an import checks every step in it.
"""

from collections.abc import Sequence

import sympy as sp

from exactwls._io import track
from exactwls.derivations import symbols
from exactwls.derivations.tools import Expr


def _at(formula: Expr, n: Expr, r: Expr, s: Expr = symbols.s, t: Expr = symbols.t) -> Expr:
    values = {symbols.n: n, symbols.r: r, symbols.s: s, symbols.t: t}
    return formula.xreplace({symbol: sp.sympify(value) for symbol, value in values.items()})


def moments(n: Expr, r: Expr) -> tuple[Expr, Expr]:
    from exactwls.derivations import logistic_moments

    return _at(logistic_moments.mean, n, r), _at(logistic_moments.variance, n, r)


def raw_moment(n: Expr, r: Expr, order: int) -> Expr:
    from exactwls.derivations import calculus, logistic_moments

    cumulants = (logistic_moments.cumulant.subs(symbols.order, m + 1) for m in range(order))
    return calculus.raw_moments([_at(cumulant, n, r) for cumulant in cumulants])[order]


def mgf(n: Expr, r: Expr, t: Expr) -> Expr:
    from exactwls.derivations import logistic_moments

    return _at(logistic_moments.mgf, n, r, t=t)


def power_product(n: int, r: int, s: int, t: Expr) -> Expr:
    """E[exp(t Z_r + t Z_s)] for r < s, where it is finite."""
    from exactwls.derivations import loglogistic_moments

    return loglogistic_moments.product_moment(n, r, s, t)


def covariances(n: int, ranks: Sequence[int]) -> dict[tuple[int, int], Expr]:
    """Cov(Z_r, Z_s) for r <= s among ascending ranks, by the recurrences for J and S."""
    from exactwls.derivations import logistic_covariance, logistic_recurrences

    def advance(step: Sequence[Expr], value: Expr, r: int, s: int) -> Expr:
        constant, factor = (_at(part, n, r, s) for part in step)
        return constant + factor * value

    entries, diagonal = {}, _at(logistic_recurrences.diagonal_start, n, 0)
    for r in track(range(1, ranks[-1] + 1), "exact covariance"):
        diagonal = advance(logistic_recurrences.diagonal_step, diagonal, r - 1, r - 1)
        if r not in ranks:
            continue
        series, overlap = diagonal, sp.S.Zero
        for s in range(r, ranks[-1] + 1):
            if s in ranks:
                entries[r, s] = _at(logistic_covariance.ends, n, r, s) - overlap
            overlap += _at(logistic_recurrences.overlap_increment, n, r, s) * series
            series = advance(logistic_recurrences.row_step, series, r, s)
    return entries
