"""Expressions that a reader sees under a name, and that the checks see in full."""

import re

import sympy as sp
from sympy.core.symbol import Str

from exactwls.derivations.tools._basics import Expr

_SLOT = re.compile(r"#(\d)")


class Named(sp.Expr):  # type: ignore[misc]
    """What ``named`` returns. A substitution reaches both its value and the slots of its name."""

    is_commutative = True

    @property
    def value(self) -> Expr:
        return self.args[1]

    @property
    def slots(self) -> tuple[Expr, ...]:
        return tuple(self.args[2:])

    def standing_for(self, value: Expr) -> Expr:
        """The same name for another form of the value, once a step has shown them equal."""
        return Named(self.args[0], sp.sympify(value, strict=True), *self.slots)

    def _filled(self, printer: Expr) -> str:
        return _SLOT.sub(lambda m: printer._print(self.slots[int(m[1]) - 1]), self.args[0].name)

    _latex = _sympystr = _filled

    def _eval_derivative(self, symbol: Expr) -> None:
        return None  # stays on display as a derivative of the name


def named(name: str, value: Expr, *slots: Expr) -> Expr:
    """``value``, displayed as the LaTeX ``name`` with ``slots`` in place of #1, #2 and so on.

    >>> t = sp.Symbol("t")
    >>> at_zero = named("M(#1)", 1 / (1 - t), t).subs(t, 0)
    >>> at_zero, unfold(at_zero)
    (M(0), 1)
    """
    if {int(number) for number in _SLOT.findall(name)} != set(range(1, len(slots) + 1)):
        raise ValueError(f"the name {name!r} does not have {len(slots)} slots, from #1 on")
    return Named(Str(name), *(sp.sympify(each, strict=True) for each in (value, *slots)))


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
    return sp.Limit(inner, *rest).doit()


def _is_a_limit_process(expr: Expr) -> bool:
    sums = expr.atoms(sp.Sum, sp.Product)
    return expr.has(sp.Integral) or any(sp.Tuple(*each.limits).has(sp.oo, -sp.oo) for each in sums)
