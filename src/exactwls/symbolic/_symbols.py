"""The shared argument checks, widened to SymPy symbols."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from fractions import Fraction

import sympy as sp

from exactwls._core import (
    ArgumentError,
    ArgumentTypeError,
    Case,
    Law,
    Quantity,
    Real,
    Removals,
    Scheme,
    brief,
    check_integer,
    check_n,
    check_ranks,
    check_shape,
    exact_real,
)
from exactwls.derivations.tools import Expr


def is_symbolic(value: object) -> bool:
    return isinstance(value, sp.Expr) and bool(value.free_symbols)


def check_case(
    quantity: Quantity,
    laws: Collection[Law],
    family: str | None,
    n: Expr,
    *inputs: Expr,
    removals: Removals = None,
    shape: Real = None,
) -> Case:
    """``quantity.check``, with the arguments as SymPy's. The ``laws`` take symbols for n and r.

    With a symbol in it, the case has not been held to the domain.
    """
    ranks, *reals = inputs
    listed = ranks if quantity.listed and isinstance(ranks, list | tuple) else [ranks]
    counts = [n, *listed]
    if not any(map(is_symbolic, [*counts, *reals])):
        case = quantity.check("symbolic", family, n, *inputs, removals=removals, shape=shape)
        return replace(case, arguments=tuple(map(sp.Rational, case.arguments)))
    chosen = quantity.check_family(family)
    if any(map(is_symbolic, counts)) and (chosen.law not in laws or removals is not None):
        raise ArgumentTypeError(
            "n and the ranks must be integers here: symbols serve only the logistic law's moments "
            f"and MGF, in a complete sample; got {brief(next(filter(is_symbolic, counts)))}"
        )
    most, scope = quantity.most("n", "symbolic", chosen)
    n = _check_symbol("n", n, sp.oo) if is_symbolic(n) else check_n(n, most, scope)
    if not quantity.listed:
        checked: Sequence[Expr] = [_check_rank(quantity, n, ranks, most, "r")]
    elif ranks is None:
        raise ArgumentError(f"ranks must be given when n is a symbol; got n={n}")
    elif not any(map(is_symbolic, listed)):
        checked = check_ranks(most, ranks, most)
    elif len(listed) > most:
        raise ArgumentError(f"ranks must hold from 1 to {most} ranks; got {len(listed)}")
    else:
        checked = [_check_rank(quantity, n, r, most, "each of ranks") for r in listed]
    arguments = tuple(map(_check_real, quantity.arguments, reals))
    for name, value in zip(quantity.arguments, arguments, strict=True):
        if value.is_Rational:
            quantity.check_size("symbolic", chosen, name, Fraction(value.p, value.q))
    return Case(chosen, Scheme(n), checked, arguments, check_shape(chosen, shape))


def _check_rank(quantity: Quantity, n: Expr, r: Expr, limit: int, name: str) -> Expr:
    """A rank from 1 to n, as far as can be told; a number is at most ``limit``."""
    if is_symbolic(r):
        return _check_symbol(name, r, n)
    if is_symbolic(n):
        return check_integer(name, r, 1, limit, "when n is a symbol")
    return quantity.check_rank(n, r, name)


def _check_real(name: str, value: Real) -> Expr:
    """An exact rational, or an expression in symbols."""
    if not is_symbolic(value):
        return sp.Rational(exact_real(name, value))
    if value.has(sp.Float) or value.is_real is False:
        raise ArgumentError(f"{name} must be real and hold no float; got {brief(value)}")
    return value


def _check_symbol(name: str, value: Expr, high: Expr) -> Expr:
    outside = (value - 1).is_negative or (value - high).is_positive
    if value.has(sp.Float) or value.is_integer is False or outside:
        raise ArgumentError(
            f"{name} must stand for an integer from 1 to {high}; got {brief(value)}"
        )
    return value
