"""The public functions: each checks its arguments, then rounds a computation to mpf or to text."""

from typing import Any, TypeAlias

import mpmath

from exactwls._balls import Mpf, _linear, lossless
from exactwls._core import (
    BLUE,
    MOMENTS,
    Blue,
    Moments,
    Ranks,
    Real,
    Removals,
)
from exactwls.reference import _computations
from exactwls.reference._computations import evaluate

Matrix: TypeAlias = Any
Vector: TypeAlias = tuple[Mpf, ...]


class _Matrix(mpmath.matrix):  # type: ignore[misc]
    """mpmath 1.3 cannot pickle its own matrix, and 1.4 rounds the entries that it unpickles."""

    def __getitem__(self, key: Any) -> Any:
        return lossless(super().__getitem__(key))

    def __reduce__(self) -> tuple[type, tuple[list[list[Mpf]]]]:
        return _Matrix, (self.tolist(),)


def _matrix(upper_triangle: Vector, as_text: bool) -> Matrix:
    rows = _linear.symmetric(upper_triangle)
    # mpmath stores an mpf as it is, without rounding it to mp.dps.
    return tuple(map(tuple, rows)) if as_text else _Matrix(rows)


def moments(
    family: str,
    n: int,
    ranks: Ranks = None,
    *,
    removals: Removals = None,
    shape: Real = None,
    digits: int = 50,
    as_text: bool = False,
) -> Moments[tuple[int, ...], Vector]:
    """E[Z_r], Var(Z_r) and the paper's weight 1/Var(Z_r), each within 10**-digits relative.

    Logistic law: psi(r) - psi(n-r+1) and psi'(r) + psi'(n-r+1) (paper, section 2.1). Gumbel law:
    the alternating sums of section 2.2. For n up to 10**7, and at most 100,000 ranks at once.

    ``removals`` is the number of running units withdrawn at each observed failure, and ranks then
    count those failures. For n up to 20,000.

    With a ``shape`` from 0.01 to 10**6, they are the moments of X_r = exp(Z_r/shape), which is x
    itself at scale 1 in ``weibull`` and ``loglogistic``. An infinite one is ``mpmath.inf``.

    With ``as_text``, each number is a string, correctly rounded to ``digits``.

    >>> moments("weibull", 1000, [1000], digits=30, as_text=True).variance
    ('0.0263898284647775739191829097227',)
    >>> moments("loglogistic", 3, shape=1, digits=3, as_text=True).mean
    ('0.500', '2.00', 'inf')
    """
    case = MOMENTS.check("reference", family, n, ranks, removals=removals, shape=shape)
    removals, shape = case.scheme.removals, case.shape
    computation = _computations.moments(family, n, case.ranks, removals, shape)
    values = evaluate(computation, digits, as_text)
    columns = values[::3], values[1::3], values[2::3]
    heading = case.family.name, case.n, tuple(case.ranks)
    return Moments(*heading, "proved", *columns, removals=removals, shape=shape)


def raw_moment(
    family: str,
    n: int,
    r: int,
    order: int,
    *,
    shape: Real = None,
    digits: int = 50,
    as_text: bool = False,
) -> Mpf:
    """E[Z_r**order] within 10**-digits relative, for orders 0 to 8 and n up to 10**7.

    With a ``shape``, as in ``moments``, it is E[X_r**order]. In ``loglogistic`` that is infinite
    once order/shape reaches n - r + 1.

    >>> raw_moment("logistic", 1, 1, 4, digits=20, as_text=True)  # 7 pi^4/15
    '45.457575815867804044'
    """
    computation = _computations.raw_moment(family, n, r, order, shape)
    return evaluate(computation, digits, as_text)[0]


def mgf(family: str, n: int, r: int, t: Real, *, digits: int = 50, as_text: bool = False) -> Mpf:
    """E[exp(t Z_r)] within 10**-digits relative, for n and |t| up to 10**7.

    Logistic law: B(r+t, n-r+1-t)/B(r, n-r+1), for -r < t < n-r+1 (paper, section 2.1, corrected).
    Gumbel law: for t > -r, or for t < n-r+1 in ``gumbel_max``.

    >>> mgf("weibull", 2, 2, -1, digits=20, as_text=True)  # 2 log 2, at a removable singularity
    '1.3862943611198906188'
    """
    return evaluate(_computations.mgf(family, n, r, t), digits, as_text)[0]


def joint_mgf(
    family: str,
    n: int,
    r: int,
    s: int,
    t1: Real,
    t2: Real,
    *,
    digits: int = 50,
    as_text: bool = False,
) -> Mpf:
    """E[exp(t1 Z_r + t2 Z_s)] within 10**-digits relative, for r < s <= n <= 10**7.

    Logistic law: the series of the paper's section 2.1, for t1 > -r, t2 < n-s+1 and
    -s < t1 + t2 < n-r+1, with |t1|, |t2| <= 10,000. Gumbel law: for t1 > -r and t1 + t2 > -s
    (mirrored in ``gumbel_max``), with |t1|, |t2| <= 100.

    >>> joint_mgf("loglogistic", 15, 14, 15, "0.7", "0.45", digits=30, as_text=True)
    '43.0442588878503607331123699003'
    """
    return evaluate(_computations.joint_mgf(family, n, r, s, t1, t2), digits, as_text)[0]


def covariance(
    family: str,
    n: int,
    ranks: Ranks = None,
    *,
    removals: Removals = None,
    shape: Real = None,
    digits: int = 50,
    as_text: bool = False,
) -> Matrix:
    """The ``mpmath.matrix`` of Cov(Z_r, Z_s), each entry within 10**-digits relative.

    Rows follow the order of ``ranks``. For n up to 10**7, and at most 400 ranks. A request that
    would take over ten minutes or so is refused at once, with its estimated cost.
    ``removals`` is as in ``moments``, for ranks up to 300 and n up to 2000 (600 in ``gumbel_max``).

    With a ``shape``, as in ``moments``, it is Cov(X_r, X_s). An infinite entry is ``mpmath.inf``,
    and a rank whose mean is infinite raises ``DomainError``.

    >>> covariance("weibull", 2, digits=20, as_text=True)[0][1]  # log(2)^2
    '0.48045301391820142467'
    """
    computation = _computations.covariance(family, n, ranks, removals, shape)
    return _matrix(evaluate(computation, digits, as_text), as_text)


def determinant(
    family: str, n: int, ranks: Ranks = None, *, digits: int = 50, as_text: bool = False
) -> Mpf:
    """The determinant of ``covariance``, within 10**-digits relative and under the same limits.

    >>> determinant("loglogistic", 2, digits=15, as_text=True)  # (pi^2/3 - 1)^2 - 1
    '4.24349606971848'
    """
    computation = _computations.of_covariance(_linear.determinant, family, n, ranks)
    return evaluate(computation, digits, as_text)[0]


def condition_number(
    family: str, n: int, ranks: Ranks = None, *, digits: int = 50, as_text: bool = False
) -> Mpf:
    """The largest eigenvalue of ``covariance`` over its smallest, within 10**-digits relative.

    >>> condition_number("loglogistic", 2, digits=15, as_text=True)  # pi^2/(pi^2 - 6)
    '2.55054609673043'
    """
    computation = _computations.of_covariance(_linear.condition_number, family, n, ranks)
    return evaluate(computation, digits, as_text)[0]


def blue(
    family: str,
    n: int,
    ranks: Ranks = None,
    *,
    removals: Removals = None,
    digits: int = 50,
    as_text: bool = False,
) -> Blue[tuple[int, ...], Vector, Matrix]:
    """Lloyd's coefficients (A' S^-1 A)^-1 A' S^-1, with A = [1, mean] and S the covariance.

    For two or more ranks, under the limits of ``covariance``, whose ``removals`` it takes too. Each
    number is within 10**-digits relative.

    >>> blue("logistic", 3, digits=10, as_text=True).scale
    ('-0.3333333333', '0', '0.3333333333')
    """
    case = BLUE.check("reference", family, n, ranks, removals=removals)
    removals = case.scheme.removals
    values = evaluate(_computations.blue(family, n, case.ranks, removals), digits, as_text)
    parts = values[:-3:2], values[1:-3:2], _matrix(values[-3:], as_text)
    return Blue(case.family.name, case.n, tuple(case.ranks), "proved", *parts, removals=removals)
