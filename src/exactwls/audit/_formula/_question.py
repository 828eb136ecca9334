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
    check_integer,
    exact_real,
    get_family,
)
from exactwls.audit._notation import listed
from exactwls.derivations.tools import Expr

SYMBOLS = {
    "mean": "nr",
    "variance": "nr",
    "covariance": "nrs",
    "mgf": "nrt",
    "raw_moment": "nrm",
    "product_moment": "nrs",
}
"""The names of the symbols that each quantity takes."""
MOST_ORDER = 8
MOST_PARTS = 2000
MOST_NESTING = 40
MOST_BITS = 4000
SHORT_DECIMAL = 12
"""A float of up to so many digits is the decimal that it spells."""


@dataclass(frozen=True)
class Question:
    family: Family
    quantity: str
    of_x: tuple[str, ...] = ()
    """For a moment of x itself: "shape", and "scale" if the formula has it."""
    condition: Expr = sp.true

    @property
    def roles(self) -> tuple[str, ...]:
        return *SYMBOLS[self.quantity], *self.of_x

    @property
    def pins(self) -> dict[str, Expr]:
        """Each linear equation of the condition, solved for the last symbol in it."""
        found: dict[str, Expr] = {}
        for each in sp.ordered(sp.And.make_args(self.condition)):
            if isinstance(each, sp.Eq) and each.free_symbols:
                last = max(each.free_symbols, key=lambda x: self.roles.index(x.name))
                if (slope := (each.lhs - each.rhs).diff(last)).is_Rational and slope:
                    found.setdefault(last.name, -(each.lhs - each.rhs).xreplace({last: 0}) / slope)
        return found


def checked(
    expression: Any, family: Any, quantity: Any, order: Any, shape: Any, where: Any
) -> tuple[Expr, Question]:
    """The formula with its symbols named by their roles, and what is asked of it."""
    chosen, quantity = get_family(family), check_choice("quantity", quantity, list(SYMBOLS))
    expr, condition = _as_expression(expression), _as_condition(where)
    for each in (expr, condition):
        _check_size(each)
    symbols = expr.free_symbols | condition.free_symbols
    names = {_name(each) for each in symbols}
    roles = {name: name for name in SYMBOLS[quantity]}
    if quantity == "raw_moment" and "m" not in names:
        roles["k"] = "m"
    if shape is not None or "shape" in names:
        if not chosen.logarithmic or quantity == "mgf":
            what = "an MGF" if chosen.logarithmic else chosen.name
            raise ArgumentError(f"a shape is for the moments of x in a positive family, not {what}")
        name = shape.name if isinstance(shape, sp.Symbol) else "shape"
        if name in (*SYMBOLS[quantity], "scale"):
            raise ArgumentError(f"shape cannot be the symbol {name}, which has another meaning")
        roles |= {name: "shape"} | ({"scale": "scale"} if "scale" in names else {})
    if unknown := {str(each) for each in symbols if _name(each) not in roles}:
        raise ArgumentError(
            f"expression has the unknown symbol{'s' * (len(unknown) > 1)} "
            f"{listed(map(brief, sorted(unknown)[:5]))}: a formula for the {quantity} "
            f"may use {listed(roles)}. For constants use SymPy's own, such as pi and EulerGamma, "
            "and for a moment of x name the shape's symbol in shape="
        )
    if undefined := sorted(call.name for call in sp.Tuple(expr, condition).atoms(AppliedUndef)):
        raise ArgumentError(
            f"expression has the undefined function {brief(undefined[0])}: use SymPy's own, such "
            "as gamma and polygamma"
        )
    renamed = {x: sp.Dummy(roles[x.name]) for x in expr.free_symbols if roles[x.name] != x.name}
    condition = condition.xreplace({x: sp.Symbol(roles[x.name]) for x in condition.free_symbols})
    if order is not None:
        if quantity != "raw_moment":
            raise ArgumentError(f"order is for a raw_moment, and not for the {quantity}")
        condition &= sp.Eq(sp.Symbol("m"), check_integer("order", order, 1, MOST_ORDER))
    elif quantity == "raw_moment" and not names & {"m", "k"} & roles.keys():
        raise ArgumentError("a raw_moment needs an order: give order=, or use the symbol m or k")
    if shape is not None and not isinstance(shape, sp.Symbol):
        condition &= sp.Eq(sp.Symbol("shape"), _as_shape(shape))
    of_x = tuple(role for role in ("shape", "scale") if role in roles.values())
    return _with_free_renamed(expr, renamed), Question(chosen, quantity, of_x, condition)


def _with_free_renamed(expr: Expr, renamed: dict[Expr, Expr]) -> Expr:
    """A bound symbol is renamed along with a free one that it shares, which keeps the meaning."""
    taken = {each.name for each in expr.atoms(sp.Symbol)}
    return expr.xreplace(
        {old: new if new.name in taken else sp.Symbol(new.name) for old, new in renamed.items()}
    )


def _as_shape(shape: Any) -> Expr:
    is_sympy = isinstance(shape, sp.Rational)
    value = exact_real("shape", Fraction(int(shape.p), int(shape.q)) if is_sympy else shape)
    if value <= 0:
        raise ArgumentError(f"shape must be a SymPy symbol or positive; got {brief(shape)}")
    return sp.Rational(value)


def _as_condition(where: Any) -> Expr:
    if where is None:
        return sp.true
    if not isinstance(where, sp.Rel | sp.And | sp.Or | sp.Not):
        raise ArgumentTypeError(
            f"where must be a SymPy relation such as Eq(r, 1) or r < n; got {brief(where)}"
        )
    return where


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
