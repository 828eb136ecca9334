"""Moment generating functions in float64, by the trapezoid rule over the density."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from types import ModuleType

import numpy as np

from exactwls._core import (
    LimitError,
    Real,
    check_joint_mgf_domain,
    check_mgf_domain,
    check_n,
    check_pair,
    check_rank,
    exact_real,
    joint_mgf_domain,
    mgf_domain,
    short_real,
)
from exactwls._core.arrays import Floats
from exactwls.families import get_family
from exactwls.fast._laws import law_of

_MAX_JOINT_N = 10**4  # Past this, a value can leave the range of float64.
_MAX_T = 25
_MARGIN = 0.5  # The integrand's tails fall like exp(-margin |z|).
_NEGLIGIBLE = 40.0
_STEP = 0.15


def mgf(family: str, n: int, r: int, t: Real) -> float:
    """E[exp(t Z_r)], within 1e-12 relative.

    For n up to 10**7, |t| <= 25, and t at least 1/2 inside the domain of ``reference.mgf``.

    >>> round(mgf("weibull", 3, 3, 1), 10)  # 1/3 + 1/2 + 1
    1.8333333333
    """
    chosen, n = get_family(family), check_n(n)
    r, t = check_rank(n, r), exact_real("t", t)
    check_mgf_domain(chosen, n, r, t)
    _check_size("t", t)
    _check_margin("t", t, *mgf_domain(chosen, n, r))
    r, slope = chosen.law_rank(n, r), chosen.sign * float(t)
    return _expected_exp(law_of(chosen), [(r, n + 1 - r)], lambda z: slope * z, abs(slope))


def joint_mgf(family: str, n: int, r: int, s: int, t1: Real, t2: Real) -> float:
    """E[exp(t1 Z_r + t2 Z_s)] for r < s, within 1e-12 relative.

    For n up to 10**4 and |t1|, |t2| <= 25, with t1, t2 and t1 + t2 each at least 1/2 inside the
    domain of ``reference.joint_mgf``.

    >>> round(joint_mgf("loglogistic", 5, 2, 4, 0.3, 0.4), 10)
    1.2899916994
    """
    chosen, n = get_family(family), check_n(n, _MAX_JOINT_N, "for a float64 joint MGF")
    r, s = check_pair(n, r, s)
    t1, t2 = exact_real("t1", t1), exact_real("t2", t2)
    check_joint_mgf_domain(chosen, n, r, s, t1, t2)
    _check_size("t1", t1)
    _check_size("t2", t2)
    domain = joint_mgf_domain(chosen, n, r, s)
    for name, value in zip(domain, (t1, t2, t1 + t2), strict=True):
        _check_margin(name, value, *domain[name])
    r, s, t1, t2 = chosen.law_pair(n, r, s, t1, t2)
    law = law_of(chosen)

    def exponent(first: Floats, second: Floats) -> Floats:
        lower, upper = law.pair(first, second)
        total: Floats = float(t1) * lower + float(t2) * upper
        return total

    return _expected_exp(law, law.pair_parts(n, r, s), exponent, float(abs(t1) + abs(t2)))


def _check_size(name: str, value: Fraction) -> None:
    if abs(value) > _MAX_T:
        raise LimitError(
            f"{name} must be from -{_MAX_T} to {_MAX_T} in float64; got {short_real(value)}. "
            "The reference layer goes further"
        )


def _check_margin(name: str, value: Fraction, low: float, high: float) -> None:
    if not low + _MARGIN <= value <= high - _MARGIN:
        raise LimitError(
            f"{name} must be at least {_MARGIN} inside its domain ({low}, {high}) in float64; "
            f"got {short_real(value)}. The reference layer goes to the edge"
        )


def _expected_exp(
    law: ModuleType,
    parts: Sequence[tuple[int, int]],
    exponent: Callable[..., Floats],
    steepness: float,
) -> float:
    """E[exp(exponent(*Z))] over independent order statistics, each given as (r, m)."""
    with np.errstate(under="ignore"):
        total = _trapezoid_sum(law, parts, exponent, steepness)
        return total / math.prod(
            _trapezoid_sum(law, [part], np.zeros_like, steepness) for part in parts
        )


def _trapezoid_sum(
    law: ModuleType,
    parts: Sequence[tuple[int, int]],
    exponent: Callable[..., Floats],
    steepness: float,
) -> float:
    """The sum over a grid that grows at each edge until the integrand is negligible there."""
    steps = [_STEP / math.sqrt(law.spread(*part) ** -2 + steepness / 8) for part in parts]
    reach = np.full((len(parts), 2), 64)
    while True:
        axes = [step * np.arange(-a, b + 1) for step, (a, b) in zip(steps, reach, strict=True)]
        offsets = list(zip(parts, np.meshgrid(*axes, indexing="ij", sparse=True), strict=True))
        logs = exponent(*(law.quantile(*part) + offset for part, offset in offsets))
        logs = logs + sum(law.log_density(*part, offset) for part, offset in offsets)
        peak = logs.max()
        edges = [[logs.take(end, axis).max() for end in (0, -1)] for axis in range(len(parts))]
        alive = np.array(edges) > peak - _NEGLIGIBLE
        if not alive.any():
            return math.exp(peak) * float(np.exp(logs - peak).sum())
        reach[alive] += reach[alive] // 2
