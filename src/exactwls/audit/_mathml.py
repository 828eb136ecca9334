"""Formulas as MathML, which browsers typeset with no script or font from elsewhere.

SymPy's printer does the work. The overrides give it the paper's notation.
"""

from typing import Any, TypeAlias

import sympy as sp
from sympy.printing.mathml import MathMLPresentationPrinter
from sympy.printing.precedence import PRECEDENCE

from exactwls._proof import Expr

Node: TypeAlias = Any

_PSI, _PRIME, _MINUS, _TIMES, _IMPLIES = "\u03c8", "\u2032", "\u2212", "\u00d7", "\u27f9"
_RAISED = {"inverse": f"{_MINUS}1", "star": "\u2217"}
_THIN = "0.17em"


class _Printer(MathMLPresentationPrinter):  # type: ignore[misc]
    def _node(self, tag: str, *children: Node | str, **attributes: str) -> Node:
        node = self.dom.createElement(tag)
        for child in children:
            node.appendChild(self.dom.createTextNode(child) if isinstance(child, str) else child)
        for name, value in attributes.items():
            node.setAttribute(name, value)
        return node

    def _name(self, name: str) -> Node:
        stem, _, suffix = name.partition("_")
        base = super()._print_Symbol(sp.Symbol(stem))
        if suffix == "hat":
            return self._node("mover", base, self._node("mo", "\u02c6"), accent="true")
        if suffix in _RAISED:
            return self._node("msup", base, self._node("mn", _RAISED[suffix]))
        if suffix.startswith("("):
            return self._node("msub", base, self._paren_comma_separated(sp.Symbol(suffix[1:-1])))
        return super()._print_Symbol(sp.Symbol(name))

    def _applied(self, name: Node, *arguments: Expr) -> Node:
        return self._node("mrow", name, self._paren_comma_separated(*arguments))

    def _joined(self, first: Expr, sign: str, second: Expr) -> Node:
        return self._node("mrow", self._print(first), self._node("mo", sign), self._print(second))

    def _print_Symbol(self, symbol: Expr, style: str = "plain") -> Node:
        return self._name(symbol.name)

    def _print_Digits(self, digits: Expr) -> Node:
        mantissa, _, exponent = digits.name.partition("e")
        if not exponent:
            return self._node("mn", mantissa)
        raised = self._node("mn", exponent.replace("-", _MINUS))
        power = self._node("msup", self._node("mn", "10"), raised)
        factor = () if mantissa == "1" else (self._node("mn", mantissa), self._node("mo", _TIMES))
        return self._node("mrow", *factor, power)

    def _print_AppliedUndef(self, call: Expr) -> Node:
        return self._applied(self._name(call.name), *call.args)

    def _print_Function(self, call: Expr) -> Node:
        if isinstance(call, sp.core.function.AppliedUndef):
            return self._print_AppliedUndef(call)
        return super()._print_Function(call)

    def _print_polygamma(self, call: Expr) -> Node:
        name, order = self._node("mi", _PSI), int(call.args[0])
        primed = self._node("msup", name, self._node("mo", _PRIME * order)) if order else name
        return self._applied(primed, call.args[1])

    def _print_beta(self, call: Expr) -> Node:
        return self._applied(self._node("mi", "B"), *call.args)

    def _print_RisingFactorial(self, call: Expr) -> Node:
        start, count = call.args
        return self._node("msub", self._paren_comma_separated(start), self._print(count))

    def _print_Implies(self, statement: Expr) -> Node:
        return self._joined(statement.args[0], _IMPLIES, statement.args[1])

    def _print_And(self, statement: Expr) -> Node:
        gap = self._node("mspace", width="1em")
        parts = sorted(statement.args, key=str)
        nodes = [each for part in parts for each in (self._print(part), gap.cloneNode(False))]
        return self._node("mrow", *nodes[:-1])

    def _print_Mul(self, product: Expr) -> Node:
        # An unevaluated number such as (-1)^2 is there to be seen.
        first, *rest = product.args
        if first.is_Pow and first.is_number and first.exp.is_Integer and first.base.is_Integer:
            return self._joined(first, "&InvisibleTimes;", sp.Mul(*rest))
        return super()._print_Mul(product)

    def parenthesize(self, item: Expr, level: int, strict: bool = False) -> Node:
        # A function brings its own brackets, and a sum or an integral ends its product.
        closed = isinstance(item, sp.Function | sp.Sum | sp.Integral)
        if closed and level < PRECEDENCE["Pow"]:
            return self._print(item)
        return super().parenthesize(item, level, strict)


def mathml(expr: Expr) -> str:
    body = str(_Printer().doprint(expr))
    body = body.replace("<mo>&InvisibleTimes;</mo>", f'<mspace width="{_THIN}"/>')
    body = body.replace("<mo>-</mo>", f"<mo>{_MINUS}</mo>")
    return f'<math displaystyle="true">{body}</math>'
