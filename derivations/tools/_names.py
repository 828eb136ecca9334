"""Expressions that a reader sees under a name, and that the checks see in full."""

import re

import sympy as sp
from sympy.core.symbol import Str

from exactwls.derivations.tools._basics import Expr

_SLOT = re.compile(r"#(\d)")


class Named(sp.Basic):  # type: ignore[misc]
    """What ``named`` returns. A substitution reaches both its value and the slots of its name."""

    @property
    def value(self) -> Expr:
        return self.args[1]

    @property
    def slots(self) -> tuple[Expr, ...]:
        return tuple(self.args[2:])

    def standing_for(self, value: Expr) -> Expr:
        """The same name for another form of the value, once a step has shown them equal."""
        return self.func(self.args[0], sp.sympify(value, strict=True), *self.slots)

    @property
    def is_loose(self) -> bool:
        """Whether the name ends open, as "E Z" does, so that a power of it needs brackets."""
        name = self.args[0].name
        return "^" in name.partition("(")[0] or (" " in name and not name.endswith((")", "]")))

    def primed(self, printer: Expr, variable: Expr, count: Expr, at: Expr) -> str | None:
        """Its derivative as in M''(0), if its name is that of a function of ``variable``."""
        call = re.fullmatch(r"([^\s^]*)\(#(\d)\)", self.args[0].name)
        if not call or self.slots[int(call[2]) - 1] != variable:
            return None
        marks = "'" * int(count) if count in (1, 2) else f"^{{({printer._print(count)})}}"
        return rf"{self._filled(printer, call[1])}{marks}\left({printer._print(at)}\right)"

    def _filled(self, printer: Expr, name: str) -> str:
        return _SLOT.sub(lambda m: printer._print(self.slots[int(m[1]) - 1]), name)

    def _sympystr(self, printer: Expr) -> str:
        return self._filled(printer, self.args[0].name)

    def _latex(self, printer: Expr) -> str:
        name = re.sub(
            r"(?<!\\left)\((.*#\d.*)(?<!\\right)\)$", r"\\left(\1\\right)", self.args[0].name
        )
        return self._filled(printer, name)

    def _eval_derivative(self, symbol: Expr) -> None:
        return None  # stays on display as a derivative of the name


class _NamedScalar(Named, sp.Expr):  # type: ignore[misc]
    is_commutative = True


class _NamedMatrix(Named, sp.MatrixExpr):  # type: ignore[misc]
    @property
    def shape(self) -> Expr:
        return self.value.shape

    def doit(self, **hints: bool) -> Expr:
        return self  # SymPy calls this on each product, which would cancel inside the name


def named(name: str, value: Expr, *slots: Expr) -> Expr:
    """``value``, displayed as the LaTeX ``name`` with ``slots`` in place of #1, #2 and so on.

    >>> t = sp.Symbol("t")
    >>> at_zero = named("M(#1)", 1 / (1 - t), t).subs(t, 0)
    >>> at_zero, unfold(at_zero)
    (M(0), 1)
    """
    if {int(number) for number in _SLOT.findall(name)} != set(range(1, len(slots) + 1)):
        raise ValueError(f"the name {name!r} does not have {len(slots)} slots, from #1 on")
    parts = [sp.sympify(each, strict=True) for each in (value, *slots)]
    return (_NamedMatrix if parts[0].is_Matrix else _NamedScalar)(Str(name), *parts)


def unfold(expr: Expr) -> Expr:
    """``expr`` without names, and with its derivatives, substitutions and limits carried out.

    None of these is taken inside an integral or an infinite sum: that would be an interchange.
    """
    if isinstance(expr, tuple):
        return tuple(map(unfold, expr))
    if isinstance(expr, sp.MatrixBase):
        return expr.applyfunc(unfold)
    if not isinstance(expr, sp.Basic) or not expr.has(Named, sp.Derivative, sp.Subs, sp.Limit):
        return expr
    if isinstance(expr, Named):
        return unfold(expr.value)
    inner, *rest = map(unfold, expr.args)
    if not isinstance(expr, sp.Derivative | sp.Subs | sp.Limit) or _is_a_limit_process(inner):
        return expr.func(inner, *rest)
    if isinstance(expr, sp.Derivative):
        return inner.diff(*rest)
    if isinstance(expr, sp.Subs):
        return inner.subs(list(zip(*rest, strict=True)), simultaneous=len(rest[0]) > 1)
    return _limit(inner, *rest)


def _limit(inner: Expr, variable: Expr, target: Expr, side: Expr) -> Expr:
    if target is sp.oo and inner.is_rational_function(variable):  # SymPy is slow at these
        top, bottom = (sp.Poly(each, variable) for each in sp.together(inner).as_numer_denom())
        if top.degree() == bottom.degree():
            return top.LC() / bottom.LC()
    return sp.Limit(inner, variable, target, side).doit()


def _is_a_limit_process(expr: Expr) -> bool:
    sums = expr.atoms(sp.Sum, sp.Product)
    return expr.has(sp.Integral) or any(sp.Tuple(*each.limits).has(sp.oo, -sp.oo) for each in sums)
