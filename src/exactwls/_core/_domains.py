"""Where each quantity exists, and the limits that are more than a number."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NoReturn

from exactwls._core._arguments import short_real
from exactwls._core._errors import DomainError, LimitError
from exactwls._core._families import Family, Law
from exactwls._core._quantity import Case
from exactwls._core._shapes import shape_text

_MARGIN = 0.5  # The tails of the float64 integrand fall like exp(-margin |z|).
_NEAREST_POLE = 1e-30
_MAX_SHAPE_TERM = 1000  # A root of a higher order makes SymPy write integers of as many digits.


def refusal(message: str) -> Callable[[Case], None]:
    def refuse(case: Case) -> NoReturn:
        raise LimitError(message)

    return refuse


def mgf_domain(family: Family, n: Any, r: Any) -> tuple[Any, Any]:
    """The open interval of t on which E[exp(t Z_r)] is finite."""
    heavy = family.law is Law.LOGISTIC
    return (
        -r if heavy or not family.mirrored else -math.inf,
        n + 1 - r if heavy or family.mirrored else math.inf,
    )


def _mgf_intervals(case: Case) -> dict[str, tuple[float, Fraction, float]]:
    """Each argument, and the sum of two, between the ends of the open interval that it needs."""
    (low_r, high_r), *later = (mgf_domain(case.family, case.n, r) for r in case.ranks)
    if not later:
        return {"t": (low_r, case.arguments[0], high_r)}
    (low_s, high_s), (t1, t2) = later[0], case.arguments
    return {
        "t1": (low_r, t1, math.inf),
        "t2": (-math.inf, t2, high_s),
        "t1 + t2": (low_s, t1 + t2, high_r),
    }


def check_mgf(case: Case) -> None:
    intervals = _mgf_intervals(case)
    for name, (low, value, high) in intervals.items():
        if not low < value < high:
            ranks = ", ".join(f"{key}={rank}" for key, rank in zip("rs", case.ranks, strict=False))
            conditions = (_interval(key, ends[0], ends[2]) for key, ends in intervals.items())
            raise DomainError(
                f"the {case.family.name} {'joint ' * (len(case.ranks) - 1)}MGF at n={case.n}, "
                f"{ranks} exists only for {' and '.join(filter(None, conditions))}; "
                f"got {name} = {short_real(value)}"
            )


def _interval(name: str, low: float, high: float) -> str:
    if high == math.inf:
        return "" if low == -math.inf else f"{name} > {low}"
    return f"{name} < {high}" if low == -math.inf else f"{low} < {name} < {high}"


def check_mgf_margin(case: Case) -> None:
    for name, (low, value, high) in _mgf_intervals(case).items():
        if not low + _MARGIN <= value <= high - _MARGIN:
            raise LimitError(
                f"{name} must be at least {_MARGIN} inside its domain ({low}, {high}) in float64; "
                f"got {short_real(value)}. The reference layer goes to the edge"
            )


def check_finite_means(case: Case) -> None:
    """A covariance of x is not defined where a mean is infinite."""
    family, n, shape = case.family, case.n, case.shape
    if shape and family.law is Law.LOGISTIC and (n + 1 - max(case.ranks)) * shape <= 1:
        last = n - shape.denominator // shape.numerator
        advice = f"choose ranks up to {last}" if last > 0 else "no rank has a finite mean"
        raise DomainError(
            f"the {family.name} covariance of x at n={n} and shape {shape_text(shape)} is not "
            f"defined at rank {max(case.ranks)}, whose mean is infinite: {advice}"
        )


def check_far_from_a_pole(case: Case) -> None:
    if case.shape and 0 < math.ceil(2 / case.shape) - 2 / case.shape < _NEAREST_POLE:
        raise LimitError(
            f"in float64, 2/shape must not be within {_NEAREST_POLE} below a whole number, where a "
            "moment becomes infinite. The reference layer goes to the edge"
        )


def check_short_shape(case: Case) -> None:
    if case.shape and (longer := max(case.shape.as_integer_ratio())) > _MAX_SHAPE_TERM:
        raise LimitError(
            "for closed forms in a table, the shape's numerator and denominator must be at most "
            f"{_MAX_SHAPE_TERM}; got {short_real(Fraction(longer))}"
        )
