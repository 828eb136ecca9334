"""Print SymPy expressions as Python functions that stay exact on int, Fraction and Ball."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from exactwls.derivations.kernel import Expr

_WIDTH = 100
_INDENT = " " * 4
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_CONSTANTS = {sp.pi: "lib.pi", sp.EulerGamma: "lib.euler"}
_FUNCTIONS = {
    sp.exp: "lib.exp",
    sp.log: "lib.log",
    sp.gamma: "lib.gamma",
    sp.polygamma: "lib.polygamma",
    sp.zeta: "lib.zeta",
    sp.binomial: "math.comb",
}


@dataclass(frozen=True)
class Formula:
    """A function that returns ``value``, an expression or a tuple of them."""

    summary: str
    arguments: Sequence[Expr]
    value: Expr


def function(name: str, kernel: Formula) -> str:
    """The source of the kernel. Its last argument, ``lib``, supplies the special functions."""
    values = kernel.value if isinstance(kernel.value, tuple) else (kernel.value,)
    shared, results = _share(values)
    body = [_statement(f"{symbol} = ", [part]) for symbol, part in shared]
    text = "\n".join([*body, _statement("return ", results)])
    if unbound := sp.Tuple(*values).free_symbols - set(kernel.arguments):
        raise ValueError(f"{name} has no argument for {', '.join(sorted(map(str, unbound)))}")
    signature = ", ".join(f"{argument}: Any" for argument in kernel.arguments)
    signature += ", lib: Any" if "lib." in text else ", lib: Any = None"
    return f'def {name}({signature}) -> Any:\n{_INDENT}"""{kernel.summary}"""\n{text}\n'


def _share(values: Sequence[Expr]) -> tuple[list[tuple[Expr, Expr]], list[Expr]]:
    """Name the calls and the longer sums that occur more than once, innermost first."""
    shared: list[tuple[Expr, Expr]] = []
    results = sp.Tuple(*values)
    while True:
        nodes = list(sp.postorder_traversal(results, keys=sp.default_sort_key))
        part = next((node for node in nodes if _is_costly(node) and nodes.count(node) > 1), None)
        if part is None:
            return shared, list(results)
        symbol = sp.Symbol(f"x{len(shared)}")
        shared.append((symbol, part))
        results = results.xreplace({part: symbol})


def _is_costly(node: Expr) -> bool:
    compound = node.is_Add or node.is_Mul
    return bool(node.is_Function or (compound and (node.has(*_CONSTANTS) or node.count_ops() > 2)))


def _statement(start: str, values: Sequence[Expr]) -> str:
    texts = [_print(value) for value in values]
    line = _INDENT + start + ", ".join(texts)
    if len(line) <= _WIDTH:
        return line
    comma, inner = "," if len(texts) > 1 else "", 2 * _INDENT
    rows = (
        textwrap.fill(text + comma, _WIDTH, initial_indent=inner, subsequent_indent=inner)
        for text in texts
    )
    return "\n".join([f"{_INDENT}{start}(", *rows, f"{_INDENT})"])


def _print(expr: Expr, least: int = _SUM) -> str:
    """``expr``, in brackets if it binds less tightly than ``least``."""
    text, binding = _translate(expr)
    return text if binding >= least else f"({text})"


def _translate(expr: Expr) -> tuple[str, int]:
    if expr in _CONSTANTS:
        return _CONSTANTS[expr], _ATOM
    if expr.is_Symbol or expr.is_Integer:
        return str(expr), _PRODUCT if expr.is_Integer and expr < 0 else _ATOM
    if expr.is_Add:
        terms = sorted(expr.as_ordered_terms(), key=lambda term: term.as_coeff_Mul()[0].is_negative)
        return " + ".join(map(_print, terms)).replace(" + -", " - "), _SUM
    if expr.is_Mul or expr.is_Rational or _is_reciprocal(expr):
        return _quotient(expr), _PRODUCT
    if expr.is_Pow and expr.exp.is_integer and expr.exp.is_nonnegative:
        return f"{_print(expr.base, _ATOM)} ** {_print(expr.exp, _ATOM)}", _POWER
    if expr.is_Pow:
        return _call("lib.power", expr.args), _ATOM
    if isinstance(expr, sp.polylog) and expr.args[0] == 2:
        return _call("lib.dilog", expr.args[1:]), _ATOM
    if expr.func in _FUNCTIONS:
        return _call(_FUNCTIONS[expr.func], expr.args), _ATOM
    raise ValueError(f"{expr} cannot be printed as an exact kernel")


def _call(name: str, arguments: Sequence[Expr]) -> str:
    return f"{name}({', '.join(map(_print, arguments))})"


def _is_reciprocal(expr: Expr) -> bool:
    return bool(expr.is_Pow and expr.exp.is_Integer and expr.exp < 0)


def _quotient(expr: Expr) -> str:
    coefficient, factors = expr.as_coeff_mul()
    ordered = sorted(factors, key=sp.default_sort_key)
    above = [abs(coefficient.p), *(f for f in ordered if not _is_reciprocal(f))]
    below = [coefficient.q, *(f.base**-f.exp for f in ordered if _is_reciprocal(f))]
    sign = "-" if coefficient < 0 else ""
    if below == [1]:
        return sign + _product(above, _POWER)
    return f"{sign}_ratio({_product(above, _SUM)}, {_product(below, _SUM)})"


def _product(factors: Sequence[Expr], least_alone: int) -> str:
    kept = [sp.sympify(factor) for factor in factors if factor != 1] or [sp.S.One]
    return " * ".join(_print(factor, _POWER if len(kept) > 1 else least_alone) for factor in kept)
