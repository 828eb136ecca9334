"""Checks on arguments that every layer shares."""

import math
import numbers
import reprlib
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from itertools import islice
from typing import Any, TypeAlias, TypeGuard

from exactwls._core._errors import ArgumentError, ArgumentTypeError, LimitError

Ranks: TypeAlias = int | Iterable[int] | None
Real: TypeAlias = Any
"""An int, str, Fraction, Decimal, mpf or float; mpmath has no types to name here."""

MAX_N = 10**7
MAX_DIGITS = 2000
MAX_REAL_DIGITS = 4000
"""The longest numerator or denominator of a real argument."""
_MAX_REAL_BITS = math.ceil(MAX_REAL_DIGITS * math.log2(10))


def brief(value: object) -> str:
    """``value`` as it appears in a message: its repr, cut short."""
    try:
        return reprlib.repr(value)
    except ValueError:  # Python refuses to print an integer of thousands of digits
        return "a number too long to print"


def is_many(value: object) -> TypeGuard[Iterable[Any]]:
    """Text is one value, and so is an array of no dimensions, which only claims to be iterable."""
    single = isinstance(value, str | bytes) or getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not single


def check_integer(name: str, value: object, low: int, limit: int, scope: str = "") -> int:
    """``value`` as an int from ``low`` to ``limit``; ``scope`` says what the limit is for."""
    allowed = f"{name} must be an integer from {low} to {limit}{' ' if scope else ''}{scope}"
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise ArgumentTypeError(f"{allowed}; got {brief(value)}")
    number = int(value)
    if not low <= number <= limit:
        error = ArgumentError if number < low else LimitError
        raise error(f"{allowed}; got {brief(number)}")
    return number


def check_n(n: object, limit: int = MAX_N, scope: str = "") -> int:
    return check_integer("n", n, 1, limit, scope)


def check_digits(digits: object) -> int:
    return check_integer("digits", digits, 1, MAX_DIGITS)


def check_seed(seed: object) -> int:
    return check_integer("seed", seed, 0, 2**64 - 1)


def check_rank(n: int, rank: object, name: str = "r") -> int:
    try:
        return check_integer(name, rank, 1, n, "(ranks count from 1 to n)")
    except LimitError as error:
        raise ArgumentError(str(error)) from None


def check_fractional_rank(n: int, rank: Real, name: str = "r") -> Fraction | int:
    exact = exact_real(name, rank)
    if not 1 <= exact <= n:
        raise ArgumentError(
            f"{name} must be a number from 1 to {n} (ranks count from 1 to n); "
            f"got {short_real(exact)}"
        )
    return exact if exact.denominator > 1 else exact.numerator


def check_ranks(
    n: int, ranks: Ranks, limit: int = MAX_N, scope: str = "", *, distinct: bool = False
) -> Sequence[int]:
    """The ranks in the order given, all of 1..n for None, and at most ``limit`` of them."""
    chosen: Sequence[Any]
    if ranks is None:
        chosen = range(1, n + 1)
    elif isinstance(ranks, range):
        chosen = ranks[: limit + 1]
    elif isinstance(ranks, numbers.Integral):
        chosen = [ranks]
    elif is_many(ranks):
        chosen = list(islice(ranks, limit + 1))
    else:
        raise ArgumentTypeError(f"ranks must be integers from 1 to {n} or None; got {brief(ranks)}")
    if not chosen:
        raise ArgumentError(f"ranks must hold at least one integer from 1 to {n}")
    if len(chosen) > limit:
        raise LimitError(
            f"at most {limit} ranks can be taken at once{' ' if scope else ''}{scope}: "
            f"with n={n}, choose fewer ranks"
        )
    if isinstance(chosen, range):
        for end in (chosen[0], chosen[-1]):
            check_rank(n, end, "each of ranks")
        return chosen
    checked = [check_rank(n, rank, "each of ranks") for rank in chosen]
    if distinct:
        check_distinct(checked)
    return checked


def check_distinct(ranks: Sequence[Any]) -> None:
    rank, count = Counter(ranks).most_common(1)[0]
    if count > 1:
        raise ArgumentError(f"ranks must be distinct; {short_real(rank)} is repeated")


def check_choice(name: str, value: object, choices: Sequence[str]) -> str:
    """One of ``choices``, in any letter case."""
    if isinstance(value, str) and value.lower() in choices:
        return value.lower()
    error = ArgumentError if isinstance(value, str) else ArgumentTypeError
    raise error(f"{name} must be one of {', '.join(choices)}; got {brief(value)}")


def exact_real(name: str, value: Real) -> Fraction:
    """The exact value of a finite real argument; a float is the binary number that it is."""
    types = "int, str, Fraction, Decimal, mpf or float"
    allowed = f"{name} must be a finite real number of type {types}"
    try:
        exact = _to_fraction(value)
    except TypeError:
        raise ArgumentTypeError(f"{allowed}; got {brief(value)}") from None
    except (ValueError, OverflowError, ZeroDivisionError, InvalidOperation):
        raise ArgumentError(f"{allowed}; got {brief(value)}") from None
    if exact is None or max(abs(exact.numerator), exact.denominator).bit_length() > _MAX_REAL_BITS:
        raise LimitError(
            f"{name} must be a ratio of integers of at most {MAX_REAL_DIGITS} digits; "
            f"got {brief(value)}"
        )
    return exact


def _to_fraction(value: Real) -> Fraction | None:
    """None where the exponent alone is too large to expand."""
    if isinstance(value, bool):
        raise TypeError
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str):
        value = Fraction(value) if "/" in value else Decimal(value)
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) > MAX_REAL_DIGITS:
        return None
    if hasattr(value, "as_integer_ratio") and not hasattr(value, "_mpf_"):
        return Fraction(*value.as_integer_ratio())
    # A constant such as mpmath.pi is callable, and its value depends on the caller's precision.
    if not hasattr(value, "_mpf_") or callable(value):
        raise TypeError
    sign, mantissa, exponent, _ = value._mpf_
    if exponent and not mantissa:  # mpmath's encoding of NaN and the infinities
        raise ValueError
    if abs(exponent) > _MAX_REAL_BITS:
        return None
    return int(-mantissa if sign else mantissa) * Fraction(2) ** int(exponent)


def short_real(value: Fraction) -> str:
    """``value`` as it appears in a message."""
    return f"{float(value):.15g}" if abs(value) < 1e300 else "a number beyond 1e300 in size"
