"""The public functions: each checks its arguments, then asks the family's law."""

from collections.abc import Sequence
from typing import TypeAlias

import sympy as sp

from exactwls._core import (
    BLUE,
    COVARIANCE,
    MGF,
    MOMENTS,
    RAW_MOMENT,
    Blue,
    DomainError,
    Law,
    Moments,
    Ranks,
    Real,
    Removals,
    Scheme,
    check_integer,
    mgf_domain,
)
from exactwls._io import track
from exactwls.derivations.tools import Expr
from exactwls.families import Family
from exactwls.symbolic import _powers, _progressive
from exactwls.symbolic._blue import lloyd
from exactwls.symbolic._laws import law_of
from exactwls.symbolic._symbols import check_case

Vector: TypeAlias = tuple[Expr, ...]

_MAX_ORDER = 8
_IN_SYMBOLS = (Law.LOGISTIC,)
"""The laws whose moments and MGF take symbols for n and r."""


def moments(
    family: str, n: Expr, ranks: Ranks = None, *, removals: Removals = None, shape: Real = None
) -> Moments[Vector, Vector]:
    """E[Z_r], Var(Z_r) and the paper's weight 1/Var(Z_r), exactly.

    Logistic law: psi(r) - psi(n-r+1) and psi'(r) + psi'(n-r+1) (paper, section 2.1), for n up to
    1000; n and the ranks may be SymPy symbols. Gumbel law: the alternating sums of section 2.2,
    for n up to 100.

    ``removals`` is the number of running units withdrawn at each observed failure, and ranks then
    count those failures. For whole numbers n up to 100.

    With a ``shape`` from 0.01 to 10**6, they are the moments of x itself at scale 1, for
    ``weibull`` and ``loglogistic``. An infinite one is ``sympy.oo``.

    >>> moments("weibull", 2).variance
    (pi**2/6, -2*log(2)**2 + pi**2/6)
    >>> moments("loglogistic", sp.Symbol("n"), sp.Symbol("r")).mean
    (polygamma(0, r) - polygamma(0, n - r + 1),)
    """
    case = check_case(MOMENTS, _IN_SYMBOLS, family, n, ranks, removals=removals, shape=shape)
    chosen, scheme, n, checked, shape = case.family, case.scheme, case.n, case.ranks, case.shape

    def complete(r: Expr) -> tuple[Expr, Expr]:
        if shape:
            return _powers.moments(chosen, n, r, shape)
        mean, variance = law_of(chosen).moments(n, chosen.law_rank(n, r))
        return chosen.sign * mean, variance

    if case.complete:
        pairs = [complete(r) for r in track(checked, "exact moments")]
    else:
        pairs = _progressive.moments(complete, scheme.at_risk, checked)
    mean, variance = zip(*pairs, strict=True)
    columns = mean, variance, tuple(1 / value for value in variance)
    return Moments(
        chosen.name, n, tuple(checked), "exact", *columns, removals=scheme.removals, shape=shape
    )


def raw_moment(family: str, n: Expr, r: Expr, order: int, *, shape: Real = None) -> Expr:
    """E[Z_r**order] exactly, for orders 0 to 8, with n and r as in ``moments``.

    From order 3 on it may hold zeta at odd integers. With a ``shape``, it is E[X_r**order].

    >>> raw_moment("logistic", 1, 1, 4)
    7*pi**4/15
    """
    case = check_case(RAW_MOMENT, _IN_SYMBOLS, family, n, r, shape=shape)
    chosen, n, (r,), shape = case.family, case.n, case.ranks, case.shape
    order = check_integer("order", order, 0, _MAX_ORDER)
    if shape:
        return _powers.raw_moment(chosen, n, r, order, shape)
    return chosen.sign**order * law_of(chosen).raw_moment(n, chosen.law_rank(n, r), order)


def mgf(family: str, n: Expr, r: Expr, t: Real) -> Expr:
    """E[exp(t Z_r)] exactly, with n and r as in ``moments``; t is a real number or a symbol.

    Logistic law: B(r+t, n-r+1-t)/B(r, n-r+1), for -r < t < n-r+1 (paper, section 2.1, corrected).
    Gumbel law: Gamma(1+t) times a sum of powers, for t > -r (t < n-r+1 in ``gumbel_max``) and
    |t| <= 100. Where that gamma function has a pole, a numeric t gives the limit. A formula in
    symbols holds only inside the domain.

    >>> mgf("weibull", 2, 2, -1)
    2*log(2)
    >>> mgf("loglogistic", 3, 2, "1/2")
    3*pi/8
    """
    case = check_case(MGF, _IN_SYMBOLS, family, n, r, t)
    chosen, n, (r,), (t,) = case.family, case.n, case.ranks, case.arguments
    low, high = mgf_domain(chosen, n, r)
    if (t - low).is_nonpositive or (high - t).is_nonpositive:  # as far as symbols let it be told
        raise DomainError(
            f"the {chosen.name} MGF at n={n}, r={r} exists only for {low} < t < {high}; got t = {t}"
        )
    return law_of(chosen).mgf(n, chosen.law_rank(n, r), chosen.sign * t)


def covariance(
    family: str, n: int, ranks: Ranks = None, *, removals: Removals = None, shape: Real = None
) -> Expr:
    """The ``sympy.ImmutableMatrix`` of Cov(Z_r, Z_s), exactly, in the order of ``ranks``.

    Logistic law: each entry is a + b pi**2 with a and b rational, for n up to 100. Gumbel law:
    in pi, logarithms and dilogarithms, for n up to 20. The paper only simulates this matrix.
    ``removals`` is as in ``moments``, and the logistic law then goes to n = 30.

    With a ``shape``, it is the covariance of x itself, for n up to 20. An infinite entry is
    ``sympy.oo``, and a rank whose mean is infinite raises ``DomainError``.

    >>> covariance("loglogistic", 5)[1, 3]
    -695/36 + 2*pi**2
    >>> covariance("weibull", 2)[0, 1]
    log(2)**2
    """
    case = check_case(COVARIANCE, (), family, n, ranks, removals=removals, shape=shape)
    if case.shape:
        return _powers.covariance(case.family, case.n, case.ranks, case.shape)
    return _covariance(case.family, case.scheme, case.ranks)


def _covariance(family: Family, scheme: Scheme, ranks: Sequence[int]) -> Expr:
    n = scheme.n
    if scheme.keeps_ranks(ranks):
        keys = [family.law_rank(n, r) for r in ranks]
        entries = law_of(family).covariances(n, sorted(keys))
    else:
        keys, complete = list(ranks), _covariance(family, Scheme(n), range(1, n + 1))
        means = moments(family.name, n).mean
        entries = _progressive.covariances(means, complete, scheme.at_risk, sorted(keys))
    return sp.ImmutableMatrix([[entries[min(r, s), max(r, s)] for s in keys] for r in keys])


def blue(
    family: str, n: int, ranks: Ranks = None, *, removals: Removals = None
) -> Blue[tuple[int, ...], Vector, Expr]:
    """Lloyd's coefficients (A' S^-1 A)^-1 A' S^-1, with A = [1, mean] and S the covariance.

    Logistic law: rational functions of pi**2 in lowest terms, for two or more ranks of n up
    to 20. Gumbel law: for two to four ranks of n up to 10; these are long, and not simplified.
    ``removals`` is as in ``moments``.

    >>> blue("logistic", 3).location
    (1/4, 1/2, 1/4)
    """
    case = check_case(BLUE, (), family, n, ranks, removals=removals)
    chosen, scheme, n, checked = case.family, case.scheme, case.n, case.ranks
    means = moments(family, n, checked, removals=scheme.removals).mean
    coefficients, errors = lloyd(means, _covariance(chosen, scheme, checked))
    location, scale = (tuple(coefficients[:, column]) for column in range(2))
    return Blue(
        chosen.name, n, tuple(checked), "exact", location, scale, errors, removals=scheme.removals
    )
