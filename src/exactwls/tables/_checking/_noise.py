"""Errors that are only the noise of float64 arithmetic, and the tolerance that allows them."""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from exactwls._balls import rounded, terminating_text
from exactwls._core import short_real
from exactwls.tables._checking._tolerance import Tolerance, half_unit
from exactwls.tables._checking._verdicts import Verdict

NOISE_ULPS = 1000
_NOISE_NEAR_ZERO = NOISE_ULPS * 2.0**-53
_LEAST_NORMAL = Decimal("2.3e-308")
"""Below this, a double has lost digits or is zero, and only an absolute tolerance suits."""
_MARGIN = Fraction(1001, 1000)


def is_noise(verdict: Verdict) -> bool:
    signed = verdict._entry.kind.signed and verdict._entry.setting.shape is None
    return verdict.ulps < NOISE_ULPS or (signed and verdict.absolute_error < _NOISE_NEAR_ZERO)


def passing_tolerance(verdicts: Sequence[Verdict], tolerance: Tolerance) -> dict[str, str]:
    """Bounds that all the entries meet. Those that were given stay, so that none gets tighter."""
    open_ = [v for v in verdicts if (v.ulps or not v.right) and not (v.right and tolerance.bounds)]
    near_zero = [
        v for v in open_ if abs(v._true) < _LEAST_NORMAL or (v.ulps >= NOISE_ULPS and is_noise(v))
    ]
    needed = {"atol": max(map(_error_bound, near_zero))} if near_zero else {}
    # The rest include any right entries that were printed with few digits.
    others = [v for v in open_ if not near_zero or _error_bound(v) > needed["atol"]]
    if others:
        ulps = max(verdict.ulps for verdict in others)
        if ulps < NOISE_ULPS and tolerance.rtol is None:
            needed["ulps"] = max(Fraction(ulps), Fraction(1, 2))
        else:
            needed["rtol"] = max(_error_bound(v) / abs(Fraction(v.expected)) for v in others)
    bounds = dict(tolerance.bounds)
    bounds |= {name: _rounded_up(size * _MARGIN) for name, size in needed.items()}
    return {name: _text(bounds[name]) for name in ("ulps", "rtol", "atol") if name in bounds}


def _error_bound(verdict: Verdict) -> Fraction:
    true = verdict._true
    error = abs(Fraction(verdict._entry.value or 0) - Fraction(true))
    return max(error + half_unit(true) if true else error, Fraction(_LEAST_NORMAL))


def _rounded_up(size: Fraction) -> Fraction:
    """To one significant digit."""
    step = Fraction(10) ** rounded(size, 3).adjusted()
    return math.ceil(size / step) * step


def _text(bound: Fraction) -> str:
    """Short, unless that would change it."""
    short = short_real(bound)
    if bound < 10**300 and Fraction(short) == bound:
        return short
    return terminating_text(bound) or str(bound)
