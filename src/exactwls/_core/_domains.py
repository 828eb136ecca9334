"""Where each quantity exists, and the limits that are more than a number."""

import math
import sys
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
_FARTHEST_Z = 5000  # The exponent of exp(-exp(z)) then has over 2000 digits.
_LEAST_FAST_LEVEL = 1e-300  # A position is then a normal double.
_FARTHEST_EXACT_Z = 20_000  # For n |z|, and n exp(z): the size of a power that a table can read.
_LAST_ROOT_N = 30
_LONGEST_RADICAND = 10_000  # bits. SymPy clears a root from a denominator, and factors the result.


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
            "for this closed form, the shape's numerator and denominator must be at most "
            f"{_MAX_SHAPE_TERM}; got {short_real(Fraction(longer))}. Give a decimal as text"
        )


def check_point(case: Case) -> None:
    if case.shape and case.arguments[0] < 0:
        raise DomainError(
            "with a shape, z is a value of x, which must not be negative; "
            f"got {short_real(case.arguments[0])}"
        )


def check_level(case: Case) -> None:
    if not 0 < (p := case.arguments[0]) < 1:
        advice = ". For a percentage, divide by 100" * (1 < p < 100)
        raise DomainError(
            f"p must lie between 0 and 1, and be neither; got {short_real(p)}{advice}"
        )


def standard_value(case: Case) -> Any:
    """Roughly the value of Z at the argument. It is 0 for x = 0, where nothing is computed."""
    (x,) = case.arguments
    if not (case.shape and x):
        return x
    return case.shape * (math.log(x.numerator) - math.log(x.denominator))


def check_near_enough(case: Case) -> None:
    if abs(z := standard_value(case)) > _FARTHEST_Z:
        raise LimitError(
            f"{'shape * log(x)' if case.shape else 'z'} must be from -{_FARTHEST_Z} to "
            f"{_FARTHEST_Z}; got {short_real(z)}"
        )


def check_double(case: Case) -> None:
    (z,) = case.arguments
    if abs(z) > sys.float_info.max or (case.shape and z and not float(z)):
        raise LimitError("z must be within the range of float64. The reference layer goes further")


def check_fast_level(case: Case) -> None:
    if float(min(case.arguments[0], 1 - case.arguments[0])) < _LEAST_FAST_LEVEL:
        raise LimitError(
            f"in float64, p and 1 - p must be at least {_LEAST_FAST_LEVEL}. "
            "The reference layer goes further"
        )


def check_short_powers(case: Case) -> None:
    """A closed form holds n-th powers of exp(z) or of x**shape, and SymPy multiplies them out."""
    (x,), z = case.arguments, case.family.sign * standard_value(case)
    size = case.shape * math.log(x.numerator * x.denominator or 1) if case.shape else abs(z)
    if case.family.law is Law.GUMBEL:
        size = max(size, math.exp(min(z, 100)))
    if case.n * size > _FARTHEST_EXACT_Z:
        raise LimitError(
            f"at n={case.n} and z={short_real(x)}, the closed form would hold a power beyond "
            f"exp({_FARTHEST_EXACT_Z}): choose a smaller n, or a z that is shorter or less far out"
        )


def _is_elementary(case: Case) -> bool:
    (r,), (p,) = case.ranks, case.arguments
    return bool(r in (1, case.n) or (2 * r == case.n + 1 and 2 * p == 1))


_ELEMENTARY = "r = 1, r = n and the median of the middle rank"


def check_algebraic(case: Case) -> None:
    bottom = case.arguments[0].denominator
    odd = bottom // math.gcd(bottom, 10 ** bottom.bit_length())
    if case.n * odd.bit_length() > _LONGEST_RADICAND:
        raise LimitError(
            f"at n={case.n}, p has too long a denominator for a closed form: give it as a decimal"
        )
    if not _is_elementary(case) and (case.n > _LAST_ROOT_N or case.ranks[0].denominator > 1):
        raise LimitError(
            f"a quantile has a closed form only for {_ELEMENTARY}, or as the root of a polynomial "
            f"at a whole rank of n <= {_LAST_ROOT_N}; got n={case.n}, r={short_real(case.ranks[0])}"
        )


def check_elementary(case: Case) -> None:
    if not _is_elementary(case):
        raise LimitError(
            f"a table has closed forms of quantiles only for {_ELEMENTARY}; got n={case.n}, "
            f"r={short_real(case.ranks[0])}: choose other ranks, or leave out exact"
        )
