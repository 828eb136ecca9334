"""One unit's log-likelihood as balls, with bounds in place of the closed forms in the far tails."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from exactwls._balls import Ball, Functions
from exactwls.families import Family, Law
from exactwls.reference import _kernels

Terms: TypeAlias = tuple[Any, ...]
"""The value if it was asked for, the derivative in z, and minus the second derivative."""
Term: TypeAlias = Callable[[Ball, Functions, bool], Terms]

_FAR_BITS = 20


class LawTerms(NamedTuple):
    density: Term
    cdf: Term
    survival: Term
    shares: tuple[int, int, int]
    """log(F(z2) - F(z1)) is log(1 - F(z1 - p k)) + log F(z2 + q k) + r k, for the ``gap`` k."""


def _negligible(lib: Functions) -> Ball:
    return Ball(0, 1, -(2**_FAR_BITS), lib.prec)


def _exceeds(x: Ball, bound: int) -> bool:
    return x.mid > 0 and x.magnitude >= bound.bit_length() and (x - bound).is_positive


def _exp(z: Ball, lib: Functions) -> Ball:
    far = z.magnitude > _FAR_BITS and _exceeds(-z, 2**_FAR_BITS)
    return _negligible(lib) if far else lib.exp(z)


def gap(w: Ball, lib: Functions, valued: bool) -> Terms:
    """Of k = log(1 - exp(-w)), for w > 0."""
    if _exceeds(w, 2**_FAR_BITS):  # All three are below 2 exp(-w) < 2**-w in size.
        return _negligible(lib), _negligible(lib), _negligible(lib)
    m = lib.expm1(w)
    return valued and _kernels.gap(m, lib), *_kernels.gap_slopes(m)


def _gumbel_density(z: Ball, lib: Functions, valued: bool) -> Terms:
    t = _exp(z, lib)
    return valued and _kernels.gumbel_log_density(t, z), *_kernels.gumbel_log_density_slopes(t)


def _gumbel_survival(z: Ball, lib: Functions, valued: bool) -> Terms:
    t = _exp(z, lib)
    return valued and _kernels.gumbel_log_survival(t), *_kernels.gumbel_log_survival_slopes(t)


def _gumbel_cdf(z: Ball, lib: Functions, valued: bool) -> Terms:
    if _exceeds(z, 14):  # Then t = exp(z) > 2**20, and all three are below 2 t**2 exp(-t) < 2**-t.
        return _negligible(lib), _negligible(lib), _negligible(lib)
    t = _exp(z, lib)
    if t.magnitude < -lib.prec:  # F/t and t/(exp(t) - 1) both lie between 1 - t/2 and 1.
        return z.widened(t), lib.ball(1).widened(t), lib.ball(0).widened(t)
    m = lib.expm1(t)
    return valued and _kernels.gumbel_log_cdf(m, lib), *_kernels.gumbel_log_cdf_slopes(m, t)


def _logistic_tails(z: Ball, lib: Functions) -> tuple[Ball, Ball]:
    """F and 1 - F, each with a small relative error."""
    odds, one = _exp(z, lib), Ball(1, 0, 0, lib.prec)
    above = one / (one + odds)
    return odds * above, above


def _logistic_density(z: Ball, lib: Functions, valued: bool) -> Terms:
    below, above = _logistic_tails(z, lib)
    value = valued and _kernels.logistic_log_density(above, z, lib)
    return value, *_kernels.logistic_log_density_slopes(below, above)


def _logistic_survival(z: Ball, lib: Functions, valued: bool) -> Terms:
    below, above = _logistic_tails(z, lib)
    value = valued and _kernels.logistic_log_survival(above, lib)
    return value, *_kernels.logistic_log_survival_slopes(below, above)


def _mirrored(term: Term, z: Ball, lib: Functions, valued: bool) -> Terms:
    value, slope, curvature = term(-z, lib, valued)
    return value, -slope, curvature


_MINIMUM = LawTerms(_gumbel_density, _gumbel_cdf, _gumbel_survival, (0, 1, 0))
_MAXIMUM = LawTerms(
    partial(_mirrored, _gumbel_density),
    partial(_mirrored, _gumbel_survival),
    partial(_mirrored, _gumbel_cdf),
    (1, 0, 0),
)
_LOGISTIC = LawTerms(
    _logistic_density, partial(_mirrored, _logistic_survival), _logistic_survival, (0, 0, 1)
)


def law_terms(family: Family) -> LawTerms:
    return _LOGISTIC if family.law is Law.LOGISTIC else _MAXIMUM if family.mirrored else _MINIMUM
