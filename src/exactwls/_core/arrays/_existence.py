"""Whether a sample has an estimate, decided from its values and never by a solver's failure.

With z = b y + c the log-likelihood is concave in (b, c). So it has one maximum with b > 0, unless
it never falls as c runs away, or as b grows, or unless it is highest at b = 0.
"""

import math
from collections.abc import Mapping
from decimal import Context, Decimal, localcontext
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from exactwls._core import (
    ArgumentError,
    ArgumentTypeError,
    DataError,
    Family,
    Law,
    brief,
    exact_real,
    short_real,
)
from exactwls._core.arrays._observations import Censoring, Group, Observations

_TIE_DIGITS = 60


class Fixed(NamedTuple):
    """A parameter that is held at a known value."""

    name: str
    value: Any
    is_slope: bool
    """Whether it sets b. Otherwise it is the x at which z is 0."""

    @classmethod
    def of(cls, family: Family, name: str, value: Any) -> "Fixed":
        return cls(name, value, name == ("shape" if family.logarithmic else "scale"))


def check_fixed(fixed: object, family: Family, method: str) -> Fixed | None:
    """The caller's ``fixed``, with its value taken exactly."""
    if fixed is None:
        return None
    names = family.parameters
    if not isinstance(fixed, Mapping):
        raise ArgumentTypeError(
            f"fixed must be a mapping such as {{'{names[0]}': 2}}; got {brief(fixed)}"
        )
    if not fixed:
        return None
    if len(fixed) > 1 or next(iter(fixed)) not in names:
        raise ArgumentError(
            f"one parameter of {family.name} can be fixed, {' or '.join(names)}; "
            f"got {', '.join(map(brief, fixed))}"
        )
    if method != "ml":
        raise ArgumentError(f"a fixed parameter needs the method 'ml'; got '{method}'")
    ((name, given),) = fixed.items()
    value = exact_real(f"the fixed {name}", given)
    if name != "location" and value <= 0:
        raise ArgumentError(f"the fixed {name} must be positive; got {short_real(value)}")
    return Fixed.of(family, name, value)


def check_estimate(data: Observations, family: Family, method: str, fixed: Fixed | None) -> None:
    """Raise ``DataError``, with the reason, unless ``method`` has an estimate."""
    if reason := _why_no_maximum(data, family, fixed):
        raise DataError(f"no estimate exists: {reason}")
    if method == "ml":
        return
    if not data.is_right_censored:
        raise DataError(
            f"the method '{method}' is a regression on ordered failures, so it cannot use left- or "
            "interval-censored values. The method 'ml' can"
        )
    if data.groups[0].rows < 2:
        raise DataError(
            f"no {method} estimate exists: a line needs two distinct failures. The method 'ml' "
            "has one here, since it also uses the censoring times"
        )


def _why_no_maximum(data: Observations, family: Family, fixed: Fixed | None) -> str | None:
    if data.groups and data.groups[0].kind is Censoring.EXACT and data.groups[0].rows > 1:
        return None
    n = data.n
    if n < (1 if fixed else 2):
        need = "a parameter needs a value" if fixed else "two parameters need at least two values"
        return f"{need}, and the sample has {n}"
    if len(data.groups) == 1 and data.groups[0].kind is Censoring.RIGHT:
        return "every value is censored, and at least one failure is needed"
    if len(data.groups) == 1 and data.groups[0].kind is Censoring.LEFT:
        return "every value is left-censored, so nothing bounds them from below"
    if fixed and fixed.is_slope:
        return None
    low, high = (each.item() for each in data.extremes())
    if fixed and high <= fixed.value <= low:
        return f"every value could equal the fixed {fixed.name}, so the sample shows no spread"
    if not fixed and high <= low:
        return _why_no_spread(data, high)
    if data.is_pass_or_fail and not _fails_more_later(data, family, fixed):
        beside = f", judged from the fixed {fixed.name}" if fixed else ""
        return (
            f"units that were checked later had not failed more often{beside}, so the likelihood "
            "rises as the law spreads without limit"
        )
    return None


def _why_no_spread(data: Observations, common: Any) -> str:
    k = data.failures
    if not data.is_right_censored:
        return (
            f"every value could equal {short_real(Fraction(common))}, which lies within the bounds "
            "of each, so the sample shows no spread"
        )
    if k == data.n:
        return f"all {k} values are equal, so they show no spread"
    which = "the only failure is" if k == 1 else f"all {k} failures are at"
    return f"{which} the largest time, so the sample shows no spread"


def _fails_more_later(data: Observations, family: Family, fixed: Fixed | None) -> bool:
    """Whether the likelihood rises from b = 0, where every unit has one chance F of failing.

    Its slope there has the sign of (1 - F) sum(y of the failed) - F sum(y of the passed), with y
    measured from the fixed parameter if there is one. Rational sums are exact. Logarithms are
    taken for equal once they agree to far more digits than the data have.
    """
    failed, passed = data.groups
    origin = Fraction(fixed.value if fixed else failed.values[0])
    if failed.values.dtype != object and (rough := _rough_slope(failed, passed, family, fixed)):
        return rough > 0
    values = [list(map(Fraction, group.values.tolist())) for group in (failed, passed)]
    length = max(Decimal(x.numerator * x.denominator).adjusted() for x in chain([origin], *values))
    for digits in (30, 2 * (length + _TIE_DIGITS)):
        with localcontext(Context(digits, Emin=-(10**9), Emax=10**9)):
            odds = _odds(failed, passed, family, fixed, Decimal)
            terms = [
                factor * count * _distance(x, origin, family)
                for factor, group, xs in zip((1, -odds), (failed, passed), values, strict=True)
                for x, count in zip(xs, group.weights.tolist(), strict=True)
            ]
            # A logarithm's error does not shrink with its size.
            size = sum(map(abs, terms)) + family.logarithmic * (failed.units + odds * passed.units)
            if abs(slope := sum(terms)) > size * Decimal(10) ** (10 - digits):
                return bool(slope > 0)
    return False


def _rough_slope(failed: Group, passed: Group, family: Family, fixed: Fixed | None) -> float:
    """The same in float64, or 0 where rounding could have set its sign."""
    origin, odds = fixed.value if fixed else failed.values[0], _odds(failed, passed, family, fixed)
    weights = np.concatenate([failed.weights, -odds * passed.weights])
    y = np.concatenate([failed.values, passed.values, [origin]])
    with np.errstate(all="ignore"):
        y = np.log(y) if family.logarithmic else y
        slope = (weights * (y[:-1] - y[-1])).sum()
        error = 1e-12 * (np.abs(weights) * (np.abs(y[:-1]) + abs(y[-1]) + 1e-290)).sum()
    return float(slope) if abs(slope) > error else 0.0


def _odds(
    failed: Group, passed: Group, family: Family, fixed: Fixed | None, number: Any = float
) -> Any:
    """F/(1 - F) where the likelihood is highest on b = 0."""
    if not fixed:
        return number(failed.units) / passed.units
    if family.law is Law.LOGISTIC:
        return number(1)
    return ((Decimal(1).exp() if number is Decimal else math.e) - 1) ** family.sign


def _distance(x: Fraction, origin: Fraction, family: Family) -> Decimal:
    exact = x / origin if family.logarithmic else x - origin
    near = Decimal(exact.numerator) / exact.denominator
    return near.ln() if family.logarithmic else near
