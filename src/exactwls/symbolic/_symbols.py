"""The shared argument checks, widened to SymPy symbols."""

from collections.abc import Sequence

import sympy as sp

from exactwls._core import (
    ArgumentError,
    ArgumentTypeError,
    Ranks,
    Real,
    brief,
    check_integer,
    check_n,
    check_ranks,
    exact_real,
)
from exactwls._core import check_rank as check_whole_rank
from exactwls.derivations.tools import Expr


def is_symbolic(value: object) -> bool:
    return isinstance(value, sp.Expr) and bool(value.free_symbols)


def check_size(n: Expr, limit: int, scope: str, *, symbols: bool) -> Expr:
    if not is_symbolic(n):
        return check_n(n, limit, scope)
    return _check_symbol("n", n, sp.oo, symbols)


def check_rank(n: Expr, r: Expr, limit: int, name: str = "r", *, symbols: bool) -> Expr:
    """A rank from 1 to n, as far as can be told; a number is at most ``limit``."""
    if is_symbolic(r):
        return _check_symbol(name, r, n, symbols)
    if is_symbolic(n):
        return check_integer(name, r, 1, limit, "when n is a symbol")
    return check_whole_rank(n, r, name)


def check_rank_list(n: Expr, ranks: Ranks, limit: int, *, symbols: bool) -> Sequence[Expr]:
    listed = [ranks] if isinstance(ranks, sp.Expr | int) else ranks
    if isinstance(listed, list | tuple) and any(map(is_symbolic, [n, *listed])):
        if not 1 <= len(listed) <= limit:
            raise ArgumentError(f"ranks must hold from 1 to {limit} ranks; got {len(listed)}")
        return [check_rank(n, r, limit, "each of ranks", symbols=symbols) for r in listed]
    if not is_symbolic(n):
        return check_ranks(n, listed, limit)
    if ranks is None:
        raise ArgumentError(f"ranks must be given when n is a symbol; got n={n}")
    return check_ranks(limit, ranks, limit)


def check_real(name: str, value: Real) -> Expr:
    """An exact rational, or an expression in symbols."""
    if not is_symbolic(value):
        return sp.Rational(*exact_real(name, value).as_integer_ratio())
    if value.has(sp.Float) or value.is_real is False:
        raise ArgumentError(f"{name} must be real and hold no float; got {brief(value)}")
    return value


def _check_symbol(name: str, value: Expr, high: Expr, allowed: bool) -> Expr:
    if not allowed:
        raise ArgumentTypeError(
            f"{name} must be an integer: symbols serve only the logistic law's moments and MGF; "
            f"got {brief(value)}"
        )
    outside = (value - 1).is_negative or (value - high).is_positive
    if value.has(sp.Float) or value.is_integer is False or outside:
        raise ArgumentError(
            f"{name} must stand for an integer from 1 to {high}; got {brief(value)}"
        )
    return value
