"""The language of the proof kernel: what an expression means, and how to substitute into it.

A *term* is a SymPy expression in which every name is unfolded and every operator is a ``Binder``.
An *atom* is a binder, or a call of a function that the kernel knows nothing of. Only an atom's
existence cannot be read off its arguments.
"""

from collections.abc import Mapping
from functools import cache
from itertools import permutations
from typing import Any, TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.symbol import Str

from exactwls._core import ExactWLSError, public_in

Expr: TypeAlias = Any
"""A SymPy object; SymPy has no types to name here."""

WHOLE = ("sum", "product", "sequence")
"""The kinds of space whose variable is an integer."""
MEASURES = ("integral", "sum", "mean", "measure")
LIMITS = ("above", "below", "sequence")

_LONGEST_SUM = 1000


@public_in("exactwls.derivations.tools")
class ProofError(ExactWLSError, ArithmeticError):
    """A step of a derivation could not be established."""

    def __str__(self) -> str:
        # A search catches most of these, and SymPy is slow to print.
        return self.args[0].format(*self.args[1:]) if self.args[1:] else super().__str__()


class Space(sp.Basic):  # type: ignore[misc]
    """What a bound variable runs over, or the point at which it is looked at.

    - ``integral`` and ``sum``, with two ends: Lebesgue's integral, and an absolutely convergent
      sum. Their body need exist only almost everywhere, which for a sum is everywhere.
    - ``mean``: the integral over the outcomes of a probability space.
    - ``measure``, with a symbol: any of those three.
    - ``product``, with two ends.
    - ``derivative``, with the point and the order; ``above`` and ``below``, limits at a point;
      ``sequence``, the limit at infinity through the integers.
    - ``analytic`` and ``entire``, with a point: the value there, which exists only if the body is
      analytic about that point, or extends to an entire function.
    """

    @property
    def kind(self) -> str:
        return str(self.args[0].name)

    @property
    def ends(self) -> tuple[Expr, ...]:
        return tuple(self.args[1:])

    @property
    def is_finite_sum(self) -> bool:
        return self.kind == "sum" and not any(end.is_infinite for end in self.ends)


def space(kind: str, *ends: Expr) -> Space:
    return Space(Str(kind), *(sp.S(end) for end in ends))


class Binder(sp.Expr):  # type: ignore[misc]
    """An operator on a body. Its variable is real or whole, and has no other assumption."""

    is_commutative = True
    body = property(lambda self: self.args[0])
    variable = property(lambda self: self.args[1])
    space = property(lambda self: self.args[2])

    @property
    def free_symbols(self) -> set[Expr]:
        return set(free(self.body) - {self.variable} | free(self.space))

    def at(self, value: Expr) -> Expr:
        return _opened(self, value)

    def _sympystr(self, printer: Expr) -> str:
        parts = map(printer._print, (self.body, self.variable, *self.space.ends))
        return f"{self.space.kind}({', '.join(parts)})"


class OrderStatistic(sp.Function):  # type: ignore[misc]
    """At the arguments r, n and an outcome: the r-th smallest of n uniform variables on (0, 1)."""

    is_positive = True


class Dilogarithm(sp.Function):  # type: ignore[misc]
    """SymPy's own samples its argument at random each time that it is rebuilt."""

    @classmethod
    def eval(cls, x: Expr) -> Expr:
        return sp.expand_func(sp.polylog(2, x)) if x in (-1, 0, sp.S.Half, 1) else None

    def fdiff(self, argindex: int = 1) -> Expr:
        return -sp.log(1 - self.args[0]) / self.args[0]


class Modulus(sp.Function):  # type: ignore[misc]
    """The size of an entire function at a complex point, in terms of real functions."""

    @classmethod
    def eval(cls, x: Expr) -> Expr:
        if x.atoms(AppliedUndef) or not all(each.is_real for each in x.free_symbols):
            return None
        if not x.has(sp.I):
            return sp.Abs(x, evaluate=x.is_number)
        if x.is_Mul:
            return sp.Mul(*map(cls, x.args))
        if x.is_Pow and x.exp.is_integer:
            return cls(x.base) ** x.exp
        real, imaginary = (x.exp if isinstance(x, sp.exp) else x).as_real_imag()
        return sp.exp(real) if isinstance(x, sp.exp) else sp.sqrt(real**2 + imaginary**2)


KNOWN = (
    *(sp.exp, sp.log, sp.sin, sp.cos, sp.tan, sp.Abs, Dilogarithm, OrderStatistic),
    *(sp.gamma, sp.factorial, sp.RisingFactorial, sp.binomial, sp.beta, sp.polygamma, sp.harmonic),
)
"""The functions whose domains the kernel knows."""


class Notation(sp.Basic):  # type: ignore[misc]
    """An abbreviation. It stands for ``meaning()``, however it is displayed."""

    def meaning(self) -> Expr:
        raise NotImplementedError


@cache
def _opened(binder: Binder, value: Expr) -> Expr:
    return substitute(binder.body, {binder.variable: value}, faithful=True)


@cache
def free(expr: Expr) -> frozenset[Expr]:
    if expr.is_Add or expr.is_Mul or expr.is_Pow or expr.is_Function:
        return frozenset().union(*map(free, expr.args))
    return frozenset(expr.free_symbols)


@cache
def is_whole(expr: Expr) -> bool:
    """Whether it is built from integers alone. SymPy takes long to say that it cannot tell."""
    return all(each.is_integer for each in free(expr)) and bool(expr.is_integer)


@cache
def is_atom(expr: Expr) -> bool:
    if isinstance(expr, sp.zeta):
        return not expr.is_number
    return isinstance(expr, Binder) or (expr.is_Function and not isinstance(expr, KNOWN))


@cache
def atoms(expr: Expr) -> tuple[Expr, ...]:
    """Those that are not under a binder."""
    inner = () if isinstance(expr, Binder) else (x for each in expr.args for x in atoms(each))
    return tuple(dict.fromkeys([*[expr] * is_atom(expr), *inner]))


def plain(name: str, whole: bool, avoid: frozenset[Expr] = frozenset()) -> Expr:
    """A variable to bind."""
    symbol = sp.Symbol(name, integer=True) if whole else sp.Symbol(name, real=True)
    return plain(f"{name}'", whole, avoid) if symbol in avoid else symbol


def bind(body: Expr, variable: Expr, over: Space, name: str = "") -> Expr:
    """The term for an operator. The assumptions of ``variable`` play no part in its meaning."""
    kind, ends = over.kind, over.ends
    if kind in ("sum", "product"):
        count = sp.expand(ends[1] - ends[0] + 1)
        if count.is_Integer and 0 <= count <= _LONGEST_SUM:
            places = ({variable: ends[0] + index} for index in range(count))
            terms = (substitute(body, place, faithful=True) for place in places)
            return (sp.Add if kind == "sum" else sp.Mul)(*terms)
    if kind == "derivative":
        if ends[1] == 0:
            return substitute(body, {variable: ends[0]}, faithful=True)
        if not ends[1].is_Integer and ends[1].is_Add and (ends[1] - 1).is_nonnegative:
            body = bind(body, variable, space(kind, variable, ends[1] - 1))
            return bind(body, variable, space(kind, ends[0], 1), name)
    if (body == 0 and kind != "product") or (kind == "mean" and variable not in free(body)):
        return body
    whole = kind in WHOLE
    own = plain(name or variable.name, whole, free(body) - {variable})
    return Binder(substitute(body, {variable: own}, faithful=True), own, over)


def term(expr: Expr) -> Expr:
    """What a SymPy expression means."""
    # SymPy takes two derivatives at the origin for equal, whichever variable each is taken in.
    return (_term.__wrapped__ if _has_subs(expr) else _term)(expr)


@cache
def _has_subs(expr: Expr) -> bool:
    return bool(expr.has(sp.Subs))


@cache
def _term(expr: Expr) -> Expr:
    if isinstance(expr, Notation):
        return expr.meaning()
    if expr.is_Float or expr in (sp.nan, sp.zoo) or isinstance(expr, sp.AccumBounds):
        raise ProofError("{} is not an exact number", expr)
    if isinstance(expr, sp.MatrixBase):
        return expr.applyfunc(term)
    if not expr.args or isinstance(expr, Binder | sp.MatrixSymbol):
        return expr
    if isinstance(expr, sp.Integral | sp.Sum | sp.Product):
        *inner, (variable, *ends) = expr.limits
        if len(ends) != 2:
            raise ProofError("{} has no range", expr)
        body = expr.func(expr.function, *inner) if inner else expr.function
        return binding(body, variable, space(type(expr).__name__.lower(), *map(term, ends)))
    if isinstance(expr, sp.Derivative):
        *inner, (variable, order) = expr.variable_count
        if not variable.is_Symbol:
            raise ProofError("{} is not a derivative in a variable", expr)
        body = sp.Derivative(expr.expr, *inner) if inner else expr.expr
        return binding(body, variable, space("derivative", variable, order))
    if isinstance(expr, sp.Subs):
        if any(
            x in free(y) for (x, _), (_, y) in permutations(zip(*expr.args[1:], strict=True), 2)
        ):
            raise ProofError("the order of the substitutions in {} matters", expr)
        return instance(expr.expr, dict(zip(expr.variables, expr.point, strict=True)))
    if isinstance(expr, sp.Limit):
        body, variable, target, side = expr.args
        kind = "sequence" if variable.is_integer else {"+": "above", "-": "below"}.get(str(side))
        if kind is None or (variable.is_integer and target is not sp.oo):
            raise ProofError("{} is not a limit from one side", expr)
        return binding(body, variable, space(kind, term(target)))
    if isinstance(expr, sp.hyper):
        index = plain("l", True, free(expr))
        rows = expr.ap, (sp.S.One, *expr.bq)
        above, below = ([sp.rf(term(x), index) for x in row] for row in rows)
        body = sp.Mul(*above) / sp.Mul(*below) * term(expr.argument) ** index
        return bind(body, index, space("sum", 0, sp.oo))
    parts = list(map(term, expr.args))
    if isinstance(expr, Modulus):
        return Modulus(*parts)
    if isinstance(expr, sp.polylog) and parts[0] in (1, 2):
        return Dilogarithm(parts[1]) if parts[0] == 2 else -sp.log(1 - parts[1])
    return _rebuilt(expr, parts)


def binding(body: Expr, variable: Expr, over: Space) -> Expr:
    """``bind``, for a body that is not yet a term.

    The variable loses its assumptions first, so that no name is unfolded under them.
    """
    whole = over.kind in WHOLE and bool(variable.is_integer)
    own = plain(variable.name, whole, frozenset(body.atoms(sp.Symbol) - {variable}))
    return bind(term(body.xreplace({variable: own})), own, over, variable.name)


def instance(expr: Expr, values: Mapping[Expr, Expr]) -> Expr:
    """What ``expr`` means at these values, which need not meet their symbols' assumptions."""
    bare = {symbol: _bare(symbol) for symbol in values}
    general = term(expr.xreplace(bare))
    return substitute(general, {bare[symbol]: term(value) for symbol, value in values.items()})


@cache
def _bare(symbol: Expr) -> Expr:
    return symbol if symbol.is_Matrix else sp.Dummy(symbol.name)


def substitute(expr: Expr, values: Mapping[Expr, Expr], *, faithful: bool = False) -> Expr:
    """A term with these values in place all at once, and with no variable captured.

    A symbol takes a term, or a ``Space`` if it stands for a measure. A function takes a
    ``Lambda``. A string takes another, which renames the bound variables of that name.
    SymPy cancels A - A, so ``faithful`` refuses a result that has lost an atom.
    """
    if isinstance(expr, sp.Symbol | sp.MatrixSymbol):
        return values.get(expr, expr)
    if all(isinstance(x, sp.Basic) and (x not in free(expr) or x == y) for x, y in values.items()):
        return expr
    if isinstance(expr, sp.MatrixBase):
        return expr.applyfunc(lambda entry: substitute(entry, values))
    if isinstance(expr, Space) and expr.kind == "measure":
        return values.get(expr.ends[0], expr)
    if isinstance(expr, Binder):
        over = substitute(expr.space, values, faithful=faithful)
        whole = over.kind in WHOLE
        inner = {key: x for key, x in values.items() if key != expr.variable}
        taken = (free(x) for key, x in inner.items() if not isinstance(key, str))
        own = plain(expr.variable.name, whole, (free(expr.body) - {expr.variable}).union(*taken))
        body = substitute(expr.body, inner | {expr.variable: own}, faithful=faithful)
        return bind(body, own, over, values.get(expr.variable.name, expr.variable.name))
    if not expr.args:
        return expr
    parts = [substitute(each, values, faithful=faithful) for each in expr.args]
    if isinstance(expr, AppliedUndef) and expr.func in values:
        variables, body = values[expr.func].variables, values[expr.func].expr
        return substitute(body, dict(zip(variables, parts, strict=True)), faithful=faithful)
    result = _rebuilt(expr, parts)
    if faithful and _loses_an_atom(parts, result):
        raise ProofError("a part of {} that may not exist would be cancelled", expr)
    return result


def _loses_an_atom(parts: list[Expr], result: Expr) -> bool:
    return bool({atom for part in parts for atom in atoms(part)} - set(atoms(result)))


def _rebuilt(expr: Expr, parts: list[Expr]) -> Expr:
    return expr if parts == list(expr.args) else _applied(expr.func, *parts)


@cache
def _applied(function: Any, *parts: Expr) -> Expr:
    if function in (sp.Abs, sp.binomial):  # SymPy takes long to leave these as they are.
        return function(*parts, evaluate=parts[-1].is_number)
    result = function(*parts)
    if result.is_Atom and result in (sp.nan, sp.zoo) and function is not sp.gamma:
        raise ProofError("{} has no value at {}", function, parts)
    return result


@cache
def canonical(expr: Expr) -> Expr:
    """The same for any two terms that differ only in the names of their bound variables."""
    if not expr.has(Binder):
        return expr
    parts = list(map(canonical, expr.args))
    if not isinstance(expr, Binder):
        result = _rebuilt(expr, parts)
        return expr if _loses_an_atom(parts, result) else result
    body, variable, over = parts
    inner = (each.variable.name for each in body.atoms(Binder))
    own = plain(max(inner, key=len, default="") + "#", bool(variable.is_integer))
    return Binder(body.xreplace({variable: own}), own, over)
