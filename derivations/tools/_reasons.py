"""The reasons that a step may give: earlier steps, theorems, changes of variable and telescoping.

Nothing here is trusted. A reason only proposes what to ask of the kernel.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef

from exactwls.derivations import kernel
from exactwls.derivations.kernel import Binder, Expr, ProofError, Statement, Step, free, term
from exactwls.derivations.tools._operators import Range, outcome

Values: TypeAlias = dict[Any, Any]


@dataclass(frozen=True, eq=False)
class Citation:
    """A step at some values. ``by`` has more reasons, for the premises of a theorem."""

    step: Step
    values: Mapping[Any, Any] = field(default_factory=dict)
    by: Sequence["Reason"] = ()
    instances: dict[Any, list[tuple[Values, int, Statement]]] = field(default_factory=dict)
    """Its claims, as far as they have been worked out among some bound variables."""
    proved: dict[Any, list[Step]] = field(default_factory=dict)
    """The same, as far as the kernel has accepted them on some domains."""

    @cached_property
    def claims(self) -> list[Statement]:
        return list(kernel.claims(self.step))

    @cached_property
    def is_general(self) -> bool:
        """Whether it has a function whose value is yet to be found."""
        calls = sp.Tuple(*(side for each in self.claims for side in each.sides)).atoms(AppliedUndef)
        return bool(self.step.notebook) and any(call.func not in self.values for call in calls)

    @cached_property
    def rewrites_a_call(self) -> bool:
        return any(
            x.sides[0].is_Function and not any(kernel.atoms(x.sides[0])) for x in self.claims
        )

    @property
    def sides(self) -> tuple[Expr, ...]:
        """Those of the step's first statement, as they are displayed, at these values."""
        return tuple(side.xreplace(self.values) for side in self.step.statements[0].sides)

    @cached_property
    def symbols(self) -> frozenset[Expr]:
        """Those of the step, its premises included."""
        premises = self.step.premises
        stated = [*self.step.statements, *(each.statement for each in premises)]
        parts = [*(term(side) for each in stated for side in each.sides)]
        parts += [*self.step.domain.conditions, *(x for each in premises for x in each.where)]
        own = {variable for each in premises for variable in each.variables}
        general = frozenset().union(*(free(term(x)) for y in self.step.statements for x in y.sides))
        return general | (frozenset().union(*map(free, parts)) - own)


@dataclass(frozen=True, eq=False)
class Substitution:
    """In an integral over ``old``, put ``value`` for it. ``inverse`` undoes that."""

    old: Expr
    value: Expr
    new: Range
    inverse: Expr


@dataclass(frozen=True, eq=False)
class Telescoping:
    """A sum's term at ``index`` is ``primitive`` there, less ``primitive`` at the next index."""

    index: Expr
    primitive: Expr


Reason: TypeAlias = Citation | Substitution | Telescoping


def citation(step: Step, by: Sequence[Reason], given: Mapping[str, Any]) -> Citation:
    """``given`` has values by the names of the step's symbols, functions and measures.

    A function's value is written in the function's own variables. A measure's ``Range`` names the
    variable that runs over it, and any other bound variable is renamed by giving it a symbol.
    """
    stated = [*step.statements, *(each.statement for each in step.premises)]
    terms = sp.Tuple(*(term(side) for each in stated for side in each.sides))
    symbols = {each.name: each for each in Citation(step).symbols}
    calls = sorted(
        sp.ordered(terms.atoms(AppliedUndef)),
        key=lambda call: [(x.is_Symbol, x not in symbols.values()) for x in call.args],
    )
    functions = {call.name: call for call in calls}
    bound = {name: x for name, x in given.items() if name not in symbols | functions}
    for each in terms.atoms(Binder):
        measure = given.get(each.space.ends[0].name) if each.space.kind == "measure" else None
        bound |= {each.variable.name: measure.variable} if measure else {}
    values: Values = {name: symbol.name for name, symbol in bound.items()}
    for name, value in given.items():
        if isinstance(value, Range):
            values[symbols[name]] = value.space
        elif name in functions:
            if not isinstance(value, sp.Lambda):
                value, own = sp.S(value), [bound.get(x.name, x) for x in functions[name].args]
                present = {x.name: x for x in value.free_symbols}
                value = sp.Lambda(tuple(present.get(x.name, x) for x in own), value)
            values[functions[name].func] = sp.Lambda(value.variables, term(value.expr))
        elif name in symbols:
            values[symbols[name]] = term(sp.S(value))
        elif name not in {x.name for x in terms.atoms(sp.Symbol)}:
            raise ProofError(f"{step.claim!r} has nothing called {name}")
    return Citation(step, values, by)


def renamed(values: Values, symbols: frozenset[Expr], local: Mapping[str, Expr]) -> Values:
    """The values, with each symbol taken for the bound variable of its name, if there is one."""

    def inside(value: Any) -> Any:
        if not isinstance(value, sp.Basic):
            return value
        places = {x: local[x.name] for x in free(value) if x.name in local}
        if isinstance(value, sp.Lambda):
            return sp.Lambda(value.variables, kernel.substitute(value.expr, places))
        return kernel.substitute(value, places)

    every = {symbol: symbol for symbol in symbols} | values
    return {key: new for key, value in every.items() if (new := inside(value)) != key}


def patterns(pattern: Expr, atom: Expr, values: Values) -> Iterator[Values]:
    """Values of the functions and measures that would make ``pattern`` the operator ``atom``."""
    found, variables = dict(values), {}
    while isinstance(pattern, Binder):
        if not isinstance(atom, Binder):
            return
        if pattern.space.kind == "measure":
            found.setdefault(pattern.space.ends[0], atom.space)
        elif pattern.space.kind != atom.space.kind:
            return
        if found.setdefault(pattern.variable.name, atom.variable.name) != atom.variable.name:
            return
        variables[pattern.variable] = atom.variable
        pattern, atom = pattern.body, atom.body
    if not isinstance(pattern, AppliedUndef) or pattern.func in values:
        return
    if set(pattern.args) == set(variables):
        yield found | {pattern.func: sp.Lambda(tuple(map(variables.get, pattern.args)), atom)}
        return
    # The mean of a function of order statistics.
    statistics = sorted(
        atom.atoms(kernel.OrderStatistic), key=lambda each: sp.default_sort_key(each)
    )
    if not all(isinstance(x, kernel.OrderStatistic) for x in pattern.args):
        return
    for actual in (statistics, statistics[::-1])[: len(statistics)]:
        if len(actual) == len(pattern.args):
            places = {x: kernel.plain(f"@{place}", False) for place, x in enumerate(actual)}
            function = sp.Lambda(tuple(places.values()), atom.xreplace(places))
            pairs = zip(pattern.args, actual, strict=True)
            ranks = {x: y for own, other in pairs for x, y in zip(own.args[:2], other.args[:2])}  # noqa: B905
            if outcome not in free(function):
                yield found | ranks | {pattern.func: function}
