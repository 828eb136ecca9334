"""The paper's notation as SymPy objects, and formulas as plain text.

A name such as ``Var(u_r)`` has no value of its own. Each check says what it stands for.
"""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import sympy as sp
from sympy.printing.str import StrPrinter

from exactwls._typesetting import ordered_terms
from exactwls.derivations.symbols import n
from exactwls.derivations.tools import Expr

E, Var, Cov, F, f, M = map(sp.Function, ("E", "Var", "Cov", "F", "f", "M"))
bias, MSE = map(sp.Function, ("bias", "MSE"))

u_r, u_s, z_r, mu_r = sp.symbols("u_r u_s z_r mu_r", real=True)
x_r, alpha_hat, beta_hat = sp.symbols("x_(r) alpha_hat beta_hat", positive=True)
uniform_z = sp.Symbol("z", positive=True)
"""The paper also writes z for a value of F, which lies in (0, 1)."""
wls, ml, gls = sp.symbols("wls ml gls")
design, weights = sp.MatrixSymbol("X", n, 2), sp.MatrixSymbol("W", n, n)
response, theta = sp.MatrixSymbol("y", n, 1), sp.MatrixSymbol("theta", 2, 1)
theta1, theta2 = sp.symbols("theta1 theta2", real=True)


class Digits(sp.Symbol):  # type: ignore[misc]
    """A decimal that keeps its printed digits, such as ``Digits("0.608")``."""

    def _latex(self, printer: Expr) -> str:
        mantissa, _, exponent = self.name.partition("e")
        if not exponent:
            return str(mantissa)
        factor = "" if mantissa == "1" else rf"{mantissa} \times "
        return f"{factor}10^{{{exponent}}}"


def exact(expr: Expr) -> Expr:
    """``expr`` with each printed decimal as the fraction that it spells."""
    return expr.xreplace({each: sp.Rational(each.name) for each in expr.atoms(Digits)})


def equation(left: Expr, right: Expr) -> Expr:
    return sp.Eq(left, right, evaluate=False)


def significant(value: Any, digits: int = 6) -> str:
    """A real number of any size, rounded to so many significant digits."""
    number = Decimal(str(sp.N(value, 30)))
    return f"{number:.{digits}g}" if abs(number) >= Decimal("1e-4") else f"{number:.{digits - 1}e}"


def listed(items: Iterable[object]) -> str:
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last


class _Printer(StrPrinter):  # type: ignore[misc]
    def _as_ordered_terms(self, total: Expr, order: str | None = None) -> list[Expr]:
        return ordered_terms(total)

    def _print_Relational(self, expr: Expr) -> str:
        sign = "=" if expr.rel_op == "==" else expr.rel_op
        return f"{self._print(expr.lhs)} {sign} {self._print(expr.rhs)}"

    def _print_And(self, expr: Expr) -> str:
        return " and ".join(sorted(map(self._print, expr.args)))

    def _print_Implies(self, expr: Expr) -> str:
        return "if {} then {}".format(*map(self._print, expr.args))

    def _print_polygamma(self, expr: Expr) -> str:
        order, argument = expr.args
        if order not in range(4):
            return f"polygamma({self.stringify(expr.args, ', ')})"
        return "psi" + "'" * int(order) + f"({self._print(argument)})"

    def _print_Function(self, expr: Expr) -> str:
        name = {sp.gamma: "Gamma", sp.beta: "B", sp.Abs: "abs"}.get(expr.func, expr.func.__name__)
        return f"{name}({self.stringify(expr.args, ', ')})"

    def _print_Transpose(self, expr: Expr) -> str:
        return f"{self._print(expr.arg)}'"


def plain(expr: Expr) -> str:
    return str(_Printer().doprint(expr)).replace("**", "^")
