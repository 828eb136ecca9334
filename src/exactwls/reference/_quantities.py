"""The public functions: each checks its arguments, then rounds a computation to mpf."""

from typing import Any, TypeAlias

import mpmath

from exactwls._balls import Computation, Mpf, _linear, to_mpf
from exactwls._core import (
    Blue,
    Moments,
    Ranks,
    Real,
    Removals,
    check_digits,
    check_shape,
    get_family,
)
from exactwls.reference import _computations

Matrix: TypeAlias = Any
Vector: TypeAlias = tuple[Mpf, ...]


class _Matrix(mpmath.matrix):  # type: ignore[misc]
    """mpmath 1.3's own matrix cannot be pickled, so it could not leave a worker process."""

    def __reduce__(self) -> tuple[type, tuple[list[list[Mpf]]]]:
        return _Matrix, (self.tolist(),)


def _evaluate(computation: Computation, digits: int) -> Vector:
    _computations.check_cost(computation, digits)
    return tuple(to_mpf(computation.enclose, check_digits(digits)))


def _matrix(upper_triangle: Vector) -> Matrix:
    # mpmath stores an mpf as it is, without rounding it to mp.dps.
    return _Matrix(_linear.symmetric(upper_triangle))


def moments(
    family: str,
    n: int,
    ranks: Ranks = None,
    *,
    removals: Removals = None,
    shape: Real = None,
    digits: int = 50,
) -> Moments[tuple[int, ...], Vector]:
    """E[Z_r], Var(Z_r) and the paper's weight 1/Var(Z_r), each within 10**-digits relative.

    Logistic law: psi(r) - psi(n-r+1) and psi'(r) + psi'(n-r+1) (paper, section 2.1). Gumbel law:
    the alternating sums of section 2.2. For n up to 10**7, and at most 5000 ranks at once
    (100,000 for the logistic law).

    ``removals`` is the number of running units withdrawn at each observed failure, and ranks then
    count those failures. For n up to 20,000.

    >>> from mpmath import nstr
    >>> nstr(moments("weibull", 1000, [1000]).variance[0], 30)
    '0.0263898284647775739191829097227'
    """
    shape = check_shape(get_family(family), shape, removals)
    chosen, scheme, ranks = _computations.moment_arguments(family, n, ranks, removals)
    values = _evaluate(_computations.moments(family, n, ranks, scheme.removals, shape), digits)
    columns = values[::3], values[1::3], values[2::3]
    return Moments(
        chosen.name,
        scheme.n,
        tuple(ranks),
        "proved",
        *columns,
        removals=scheme.removals,
        shape=shape,
    )


def raw_moment(
    family: str, n: int, r: int, order: int, *, shape: Real = None, digits: int = 50
) -> Mpf:
    """E[Z_r**order] within 10**-digits relative, for orders 0 to 8 and n up to 10**7.

    >>> from mpmath import nstr
    >>> nstr(raw_moment("logistic", 1, 1, 4), 20)  # 7 pi^4/15
    '45.457575815867804044'
    """
    return _evaluate(_computations.raw_moment(family, n, r, order, shape), digits)[0]


def mgf(family: str, n: int, r: int, t: Real, *, digits: int = 50) -> Mpf:
    """E[exp(t Z_r)] within 10**-digits relative, for n and |t| up to 10**7.

    Logistic law: B(r+t, n-r+1-t)/B(r, n-r+1), for -r < t < n-r+1 (paper, section 2.1, corrected).
    Gumbel law: for t > -r, or for t < n-r+1 in ``gumbel_max``.

    >>> from mpmath import nstr
    >>> nstr(mgf("weibull", 2, 2, -1), 20)  # 2 log 2, at a removable singularity
    '1.3862943611198906188'
    """
    return _evaluate(_computations.mgf(family, n, r, t), digits)[0]


def joint_mgf(family: str, n: int, r: int, s: int, t1: Real, t2: Real, *, digits: int = 50) -> Mpf:
    """E[exp(t1 Z_r + t2 Z_s)] within 10**-digits relative, for r < s <= n <= 2000.

    Logistic law: the series of the paper's section 2.1, for t1 > -r, t2 < n-s+1 and
    -s < t1 + t2 < n-r+1, with |t1|, |t2| <= 10,000. Gumbel law: for t1 > -r and t1 + t2 > -s
    (mirrored in ``gumbel_max``), with |t1|, |t2| <= 100 and an estimated 8 GB of memory.

    >>> from mpmath import nstr
    >>> nstr(joint_mgf("loglogistic", 15, 14, 15, "0.7", "0.45"), 30)
    '43.0442588878503607331123699003'
    """
    return _evaluate(_computations.joint_mgf(family, n, r, s, t1, t2), digits)[0]


def covariance(
    family: str,
    n: int,
    ranks: Ranks = None,
    *,
    removals: Removals = None,
    shape: Real = None,
    digits: int = 50,
) -> Matrix:
    """The ``mpmath.matrix`` of Cov(Z_r, Z_s), each entry within 10**-digits relative.

    Rows follow the order of ``ranks``. For n up to 2000, at most 400 ranks, and an estimated
    8 GB of memory, which only Gumbel ranks in the light tail reach, at hundreds of digits.
    ``removals`` is as in ``moments``, for ranks up to 300 and n up to 2000 (600 in ``gumbel_max``).

    >>> from mpmath import nstr
    >>> nstr(covariance("weibull", 2)[0, 1], 20)  # log(2)^2
    '0.48045301391820142467'
    """
    return _matrix(_evaluate(_computations.covariance(family, n, ranks, removals, shape), digits))


def determinant(family: str, n: int, ranks: Ranks = None, *, digits: int = 50) -> Mpf:
    """The determinant of ``covariance``, within 10**-digits relative and under the same limits.

    >>> from mpmath import nstr
    >>> nstr(determinant("loglogistic", 2), 15)  # (pi^2/3 - 1)^2 - 1
    '4.24349606971848'
    """
    return _evaluate(_computations.of_covariance(_linear.determinant, family, n, ranks), digits)[0]


def condition_number(family: str, n: int, ranks: Ranks = None, *, digits: int = 50) -> Mpf:
    """The largest eigenvalue of ``covariance`` over its smallest, within 10**-digits relative.

    >>> from mpmath import nstr
    >>> nstr(condition_number("loglogistic", 2), 15)  # pi^2/(pi^2 - 6)
    '2.55054609673043'
    """
    computation = _computations.of_covariance(_linear.condition_number, family, n, ranks)
    return _evaluate(computation, digits)[0]


def blue(
    family: str, n: int, ranks: Ranks = None, *, removals: Removals = None, digits: int = 50
) -> Blue[tuple[int, ...], Vector, Matrix]:
    """Lloyd's coefficients (A' S^-1 A)^-1 A' S^-1, with A = [1, mean] and S the covariance.

    For 2 to 400 ranks of n up to 2000. Each number is within 10**-digits relative. ``removals``
    is as in ``covariance``.

    >>> from mpmath import nstr
    >>> nstr(blue("logistic", 3).scale, 10)
    '(-0.3333333333, 0.0, 0.3333333333)'
    """
    chosen, scheme, ranks = _computations.matrix_arguments(family, n, ranks, removals)
    values = _evaluate(_computations.blue(family, n, ranks, scheme.removals), digits)
    parts = values[:-3:2], values[1:-3:2], _matrix(values[-3:])
    return Blue(chosen.name, scheme.n, tuple(ranks), "proved", *parts, removals=scheme.removals)
