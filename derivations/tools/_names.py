"""Expressions that a reader sees under a name, and that the kernel sees in full."""

import re
from collections import defaultdict
from functools import cached_property

import sympy as sp
from sympy.core.symbol import Str

from exactwls.derivations import kernel
from exactwls.derivations.kernel import Expr, Notation, ProofError, Step, term

_SLOT = re.compile(r"#(\d)")

STATED: dict[Expr, list[tuple[Expr, Step]]] = defaultdict(list)
"""For each name, the forms that it has been equated with, and the steps that did so."""
REBOUND: dict[tuple[Expr, Expr], Step] = {}
"""The step behind each rebinding of a name to a form."""


class Definition(sp.Atom):  # type: ignore[misc]
    """What a name stands for, in terms of its parameters. No substitution reaches into it."""

    template: str
    value: Expr
    slots: tuple[Expr, ...]
    shown: tuple[Expr, Expr] | None
    """After a rebinding: the name as it was then, and the form that it was shown to have."""

    def __new__(cls, *content: Expr) -> "Definition":
        made: Definition = sp.Atom.__new__(cls)
        made.template, made.value, made.slots, made.shown = content
        return made

    def __getnewargs__(self) -> tuple[Expr, ...]:
        return self.template, self.value, self.slots, self.shown

    def _hashable_content(self) -> tuple[Expr, ...]:
        return self.template, self.value, sp.Tuple(*self.slots), sp.Tuple(*self.shown or ())

    def _sympystr(self, printer: Expr) -> str:
        return self.template

    @cached_property
    def parameters(self) -> tuple[Expr, ...]:
        return tuple(sp.ordered(sp.Tuple(self.value, *self.slots).free_symbols))


class Named(Notation):  # type: ignore[misc]
    """What ``named`` returns: a definition, and the values of its parameters.

    A substitution reaches only those values, so a name cannot come to mean something else.
    """

    def __new__(cls, definition: Expr, *arguments: Expr) -> "Named":
        if isinstance(definition, Str):  # as an older pickle has it
            return named(definition.name, *arguments)  # type: ignore[no-any-return]
        return sp.Basic.__new__(cls, definition, *map(sp.S, arguments))  # type: ignore[no-any-return]

    @property
    def definition(self) -> Definition:
        return self.args[0]  # type: ignore[no-any-return]

    @property
    def arguments(self) -> dict[Expr, Expr]:
        """The parameters that have been given other values."""
        pairs = zip(self.definition.parameters, self.args[1:], strict=True)
        return {parameter: value for parameter, value in pairs if parameter != value}

    def meaning(self) -> Expr:
        return kernel.instance(self.definition.value, self.arguments)

    @property
    def value(self) -> Expr:
        """What it was defined as, or else the form that it was last shown to have."""
        if self.definition.shown is None:
            return _put(self.definition.value, self.arguments)
        return _put(self.definition.shown[1], self.rebinding)

    @property
    def rebinding(self) -> dict[Expr, Expr]:
        """The values that take the name as it was rebound to this one, where those are plain."""
        before = (self.definition.shown or [self])[0]
        pairs = zip(before.args[1:], self.args[1:], strict=True)
        return {old: new for old, new in pairs if old != new and old.is_Symbol}

    @property
    def slots(self) -> tuple[Expr, ...]:
        return tuple(_put(slot, self.arguments) for slot in self.definition.slots)

    @property
    def unbound(self) -> Expr:
        """The name with no rebinding."""
        known = self.definition
        return self.func(Definition(known.template, known.value, known.slots, None), *self.args[1:])

    def standing_for(self, value: Expr) -> Expr:
        """The same name for another form of its value, which a step must have shown it to equal.

        The name keeps its meaning. Any later step that needs the new form cites that step, and so
        must meet its conditions.
        """
        value, known = sp.sympify(value, strict=True), self.definition
        stated = reversed(STATED[self.unbound])
        showing = (step for form, step in stated if value == form or value == unfold(form))
        if step := next(showing, None):
            REBOUND[self.unbound, value] = step
        else:
            try:
                kernel.algebra(self, value, kernel.Domain(partial=True))
            except ProofError:
                raise ProofError(f"no step shows that {self} equals {value}") from None
        rebound = Definition(known.template, known.value, known.slots, (self.unbound, value))
        return self.func(rebound, *self.args[1:])

    @property
    def is_loose(self) -> bool:
        """Whether the name ends open, as "E Z" does, so that a power of it needs brackets."""
        name = self.definition.template
        spaced = " " in name and not name.endswith((")", "]"))
        return "^" in name.partition("(")[0] or spaced or bool(self._unseen)

    @property
    def _unseen(self) -> dict[Expr, Expr]:
        """The changed parameters that no slot shows. They are printed after the name."""
        seen = sp.Tuple(*self.definition.slots).free_symbols
        return {key: value for key, value in self.arguments.items() if key not in seen}

    def primed(self, printer: Expr, variable: Expr, count: Expr, at: Expr) -> str | None:
        """Its derivative as in M''(0), if its name is that of a function of ``variable``."""
        call = re.fullmatch(r"([^\s^]*)\(#(\d)\)", self.definition.template)
        if not call or self._unseen or self.slots[int(call[2]) - 1] != variable:
            return None
        marks = "'" * int(count) if count in (1, 2) else f"^{{({printer._print(count)})}}"
        return rf"{self._filled(printer, call[1])}{marks}\left({printer._print(at)}\right)"

    def _filled(self, printer: Expr, name: str) -> str:
        return _SLOT.sub(lambda m: printer._print(self.slots[int(m[1]) - 1]), name)

    def _sympystr(self, printer: Expr) -> str:
        return self._filled(printer, self.definition.template) + self._places(printer, "|{}")

    def _latex(self, printer: Expr) -> str:
        call = r"(?<!\\left)\((.*#\d.*)(?<!\\right)\)$"
        name = self._filled(printer, re.sub(call, r"\\left(\1\\right)", self.definition.template))
        places = self._places(printer, r" \right|_{{{}}}")
        return rf"\left. {name}{places}" if places else name

    def _places(self, printer: Expr, form: str) -> str:
        places = (" = ".join(map(printer._print, pair)) for pair in self._unseen.items())
        return form.format(", ".join(places)) if self._unseen else ""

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
    value, *parts = (sp.sympify(each, strict=True) for each in (value, *slots))
    definition = Definition(name, value, tuple(parts), None)
    return (_NamedMatrix if value.is_Matrix else _NamedScalar)(definition, *definition.parameters)


def _put(expr: Expr, values: dict[Expr, Expr]) -> Expr:
    binds = expr.has(sp.Integral, sp.Sum, sp.Product, sp.Derivative, sp.Limit, sp.Subs)
    return expr.subs(values, simultaneous=True) if binds and values else expr.xreplace(values)


def unfold(expr: Expr) -> Expr:
    """``expr`` without names, and with its derivatives, substitutions and limits carried out.

    None of these is taken inside a mean, an integral or an infinite sum: that would be an
    interchange. A limit is taken only if the kernel can find it. This proves nothing.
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
    try:
        return kernel.evaluate(term(sp.Limit(inner, *rest)), kernel.Domain()).sides[1]
    except ProofError:
        return sp.Limit(inner, *rest)


def _is_a_limit_process(expr: Expr) -> bool:
    sums = expr.atoms(sp.Sum, sp.Product)
    infinite = any(sp.Tuple(*each.limits).has(sp.oo, -sp.oo) for each in sums)
    return infinite or bool(expr.has(sp.Integral, Notation))
