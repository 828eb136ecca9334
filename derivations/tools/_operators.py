"""Operators that SymPy lacks: means, integrals against any measure, and analyticity."""

from typing import NamedTuple

import sympy as sp

from exactwls.derivations import kernel
from exactwls.derivations.kernel import Expr, Notation, Space, binding, space, term

outcome = sp.Symbol("omega", real=True)
"""A random variable is a function of this, which is never printed."""


class _Operator(Notation, sp.Expr):  # type: ignore[misc]
    is_commutative = True

    def _eval_derivative(self, symbol: Expr) -> None:
        return None


class Mean(_Operator):
    """``Mean(X)`` is the expected value of a random variable."""

    @property
    def free_symbols(self) -> set[Expr]:
        return set(self.args[0].free_symbols) - {outcome}

    def meaning(self) -> Expr:
        return binding(self.args[0], outcome, space("mean"))

    def doit(self, **hints: bool) -> Expr:
        """As an integral, for SymPy to work on. This proves nothing."""
        from exactwls.derivations.tools._evaluation import as_integral

        return as_integral(self).doit(**hints)

    def _eval_evalf(self, prec: int) -> Expr:
        return self.doit(integrals=False)._eval_evalf(prec)

    def _latex(self, printer: Expr) -> str:
        return rf"\operatorname{{E}}\left[{printer._print(self.args[0])}\right]"


class Against(_Operator):
    """``Against(f, x, mu)`` is a sum, an integral or a mean of f: whichever ``mu`` is taken for."""

    is_loose, slots = True, ()  # It is printed last in a product.

    @property
    def free_symbols(self) -> set[Expr]:
        return set(self.args[0].free_symbols) - {self.args[1]} | {self.args[2]}

    def meaning(self) -> Expr:
        return binding(self.args[0], self.args[1], space("measure", self.args[2]))

    def _latex(self, printer: Expr) -> str:
        body, variable, measure = map(printer._print, self.args)
        return rf"\int {body} \, d{measure}({variable})"


class Analytic(_Operator):
    """``Analytic(f, x)`` exists where f is analytic in x."""

    kind, words = "analytic", "is analytic at"

    def meaning(self) -> Expr:
        return binding(self.args[0], self.args[1], space(self.kind, self.args[1]))

    def _latex(self, printer: Expr) -> str:
        body, variable = map(printer._print, self.args)
        return rf"{body} \text{{ {self.words} }} {variable}"


class Entire(Analytic):
    """``Entire(f, x)`` exists if f extends to all complex x."""

    kind, words = "entire", "is an entire function of"


class Hazard(sp.Function):  # type: ignore[misc]
    """``Hazard(j, outcome)`` is a random variable of which only a classical theorem knows."""

    def _latex(self, printer: Expr) -> str:
        return f"X_{{{printer._print(self.args[0])}}}"


class Running(sp.Function):  # type: ignore[misc]
    """``Running(j)`` is the number of units that the same test has running after that failure."""

    def _latex(self, printer: Expr) -> str:
        return f"g_{{{printer._print(self.args[0])}}}"


def uniform(rank: Expr, size: Expr) -> Expr:
    """The order statistic of that rank among so many independent variables on (0, 1)."""
    return kernel.OrderStatistic(rank, size, outcome)


class Range(NamedTuple):
    """A measure to apply a theorem to, with the variable that runs over it."""

    variable: Expr
    space: Space


def over(variable: Expr, first: Expr, last: Expr) -> Range:
    """A sum if the variable is whole, and otherwise an integral."""
    kind = "sum" if variable.is_integer else "integral"
    return Range(variable, space(kind, term(sp.S(first)), term(sp.S(last))))


outcomes = Range(outcome, space("mean"))
"""The measure of a mean."""
