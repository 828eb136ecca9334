"""What a user asks about a formula, checked before any work."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from exactwls._core import (
    ArgumentError,
    ArgumentTypeError,
    Family,
    LimitError,
    brief,
    check_choice,
    get_family,
)
from exactwls.audit._notation import listed
from exactwls.derivations.tools import Expr

SYMBOLS = {"mean": "nr", "variance": "nr", "covariance": "nrs", "mgf": "nrt"}
"""The names of the symbols that each quantity takes."""
MOST_PARTS = 2000
MOST_NESTING = 40
MOST_BITS = 4000
SHORT_DECIMAL = 12
"""A float of up to so many digits is the decimal that it spells."""


@dataclass(frozen=True)
class Question:
    family: Family
    quantity: str


def checked(expression: Any, family: Any, quantity: Any) -> tuple[Expr, Question]:
    question = Question(get_family(family), check_choice("quantity", quantity, list(SYMBOLS)))
    expr = _as_expression(expression)
    _check_size(expr)
    allowed = SYMBOLS[question.quantity]
    unknown = {str(each) for each in expr.free_symbols if _name(each) not in tuple(allowed)}
    if unknown:
        raise ArgumentError(
            f"expression has the unknown symbol{'s' * (len(unknown) > 1)} "
            f"{listed(map(brief, sorted(unknown)[:5]))}: a formula for the {question.quantity} "
            f"may use {listed(allowed)}. For constants use SymPy's own, such as pi and EulerGamma"
        )
    if undefined := sorted(call.name for call in expr.atoms(AppliedUndef)):
        raise ArgumentError(
            f"expression has the undefined function {brief(undefined[0])}: use SymPy's own, such "
            "as gamma and polygamma"
        )
    return expr, question


def _name(symbol: Expr) -> str | None:
    return symbol.name if symbol.is_Symbol and not symbol.is_Matrix else None


def _as_expression(expression: Any) -> Expr:
    if isinstance(expression, int | float | Fraction) and not isinstance(expression, bool):
        return sp.sympify(expression, strict=True)
    if isinstance(expression, sp.Expr) and not expression.is_Matrix:
        return expression
    advice = "; text is never evaluated" if isinstance(expression, str | bytes) else ""
    raise ArgumentTypeError(
        "expression must be a scalar SymPy expression or a number; "
        f"got {type(expression).__name__}{advice}"
    )


def _check_size(expr: Expr) -> None:
    """Without recursion, and without visiting more parts than are allowed."""
    waiting, seen = [(expr, 0)], 0
    while waiting:
        part, depth = waiting.pop()
        seen += 1
        if seen > MOST_PARTS or depth > MOST_NESTING:
            raise LimitError(
                f"expression may have {MOST_PARTS} parts, nested {MOST_NESTING} deep, and has more"
            )
        if _bits(part) > MOST_BITS:
            raise LimitError(f"a number in expression may have {MOST_BITS} bits, and one has more")
        waiting += [(each, depth + 1) for each in part.args]


def _bits(part: Expr) -> int:
    if part.is_Float:
        _, _, exponent, size = part._mpf_
        return int(max(abs(exponent), abs(exponent + size), part._prec))
    return int(max(abs(part.p), part.q)).bit_length() if part.is_Rational else 0


def spelled(number: Expr) -> Fraction | None:
    """The short decimal of which a float is the nearest, if there is one."""
    text = str(sp.Float(number, SHORT_DECIMAL))
    return Fraction(text) if sp.Float(text, precision=number._prec) == number else None
