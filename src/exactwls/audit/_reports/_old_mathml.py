"""Formulas as MathML, which browsers typeset with no script or font from elsewhere.

SymPy's printer does the work. The overrides give it the paper's notation.
"""

from typing import Any, TypeAlias

import sympy as sp
from sympy.printing.mathml import MathMLPresentationPrinter

from exactwls.audit._notation import ordered_terms
from exactwls.derivations.tools import Expr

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

    def _as_ordered_terms(self, total: Expr, order: str | None = None) -> list[Expr]:
        return ordered_terms(total)

    def _print_exp(self, call: Expr) -> Node:
        return self._applied(self._node("mi", "exp"), *call.args)

    def _print_Pow(self, power: Expr) -> Node:
        if isinstance(power.base, sp.log) and power.exp.is_Integer and power.exp > 1:
            name = self._node("msup", self._node("mi", "log"), self._print(power.exp))
            return self._applied(name, *power.base.args)
        return super()._print_Pow(power)

    def _factors(self, factors: list[Expr]) -> Node:
        if len(factors) < 2:
            return self._print(factors[0] if factors else sp.S.One)
        return self._spaced([self._factor(each) for each in factors])

    def _factor(self, factor: Expr) -> Node:
        return self._paren_comma_separated(factor) if factor.is_Add else self._print(factor)

    def _spaced(self, nodes: list[Node]) -> Node:
        gaps = (self._node("mspace", width=_THIN) for _ in nodes)
        return self._node("mrow", *[x for pair in zip(gaps, nodes, strict=True) for x in pair][1:])

    def _print_Mul(self, product: Expr) -> Node:
        """One fraction, and then any sum or integral at full size."""
        coefficient, factors = product.as_coeff_mul()
        operators = [each for each in factors if isinstance(each, sp.Sum | sp.Integral)]
        above, below = ([each] if each != 1 else [] for each in abs(coefficient).as_numer_denom())
        for factor in sorted(set(factors) - set(operators), key=sp.default_sort_key):
            if factor.is_Pow and factor.exp.is_Number and factor.exp < 0:
                below.append(1 / factor)
            else:
                above.append(factor)
        nodes = [self._node("mo", _MINUS)] if coefficient < 0 else []
        if below:
            nodes.append(self._node("mfrac", self._factors(above), self._factors(below)))
        else:
            nodes += map(self._factor, above)
        return self._spaced([*nodes, *map(self._print, operators)])

    def _print_Sum(self, total: Expr) -> Node:
        ((index, first, last),) = total.limits
        sign = self._node("mo", "\u2211"), self._joined(index, "=", first), self._print(last)
        return self._node("mrow", self._node("munderover", *sign), self._factor(total.function))

    def _print_Integral(self, integral: Expr) -> Node:
        # SymPy's own has the differentials of a double integral in the wrong order.
        node = self._factor(integral.function)
        for variable, *ends in integral.limits:
            sign = self._node("msubsup", self._node("mo", "\u222b"), *map(self._print, ends))
            differential = self._node("mrow", self._node("mi", "d"), self._print(variable))
            node = self._spaced([sign, node, differential])
        return node


def mathml(expr: Expr) -> str:
    body = str(_Printer().doprint(expr))
    body = body.replace("<mo>&InvisibleTimes;</mo>", f'<mspace width="{_THIN}"/>')
    body = body.replace("<mo>-", f"<mo>{_MINUS}").replace("<mn>-", f"<mn>{_MINUS}")
    body = body.replace("<mo><</mo>", "<mo>&lt;</mo>")  # SymPy leaves it unescaped
    return f'<math displaystyle="true">{body}</math>'
