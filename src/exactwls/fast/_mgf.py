"""Moment generating functions in float64, by the trapezoid rule over the density."""

import math
from collections.abc import Callable, Sequence
from types import ModuleType

import numpy as np

from exactwls._core import (
    JOINT_MGF,
    MGF,
    Real,
)
from exactwls._core.arrays import Floats
from exactwls.fast._laws import law_of

_NEGLIGIBLE = 40.0
_STEP = 0.15


def mgf(family: str, n: int, r: int, t: Real) -> float:
    """E[exp(t Z_r)], within 1e-12 relative.

    For n up to 10**7, |t| <= 25, and t at least 1/2 inside the domain of ``reference.mgf``.

    >>> round(mgf("weibull", 3, 3, 1), 10)  # 1/3 + 1/2 + 1
    1.8333333333
    """
    case = MGF.check("fast", family, n, r, t)
    chosen, n, (r,), (t,) = case.family, case.n, case.ranks, case.arguments
    r, slope = chosen.law_rank(n, r), chosen.sign * float(t)
    return _expected_exp(law_of(chosen), [(r, n + 1 - r)], lambda z: slope * z, abs(slope))


def joint_mgf(family: str, n: int, r: int, s: int, t1: Real, t2: Real) -> float:
    """E[exp(t1 Z_r + t2 Z_s)] for r < s, within 1e-12 relative.

    For n up to 10**4 and |t1|, |t2| <= 25, with t1, t2 and t1 + t2 each at least 1/2 inside the
    domain of ``reference.joint_mgf``.

    >>> round(joint_mgf("loglogistic", 5, 2, 4, 0.3, 0.4), 10)
    1.2899916994
    """
    case = JOINT_MGF.check("fast", family, n, r, s, t1, t2)
    chosen, n, (r, s), (t1, t2) = case.family, case.n, case.ranks, case.arguments
    r, s, t1, t2 = chosen.law_pair(n, r, s, t1, t2)
    law = law_of(chosen)

    def exponent(first: Floats, second: Floats) -> Floats:
        lower, upper = law.pair(first, second)
        total: Floats = float(t1) * lower + float(t2) * upper
        return total

    return _expected_exp(law, law.pair_parts(n, r, s), exponent, float(abs(t1) + abs(t2)))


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
