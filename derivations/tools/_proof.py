"""Recording the steps of a derivation, each once its check has passed."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import TypeAlias, TypedDict, Unpack

import sympy as sp

from exactwls._core import public_in
from exactwls.derivations.tools import _euler
from exactwls.derivations.tools._basics import Expr, ProofError
from exactwls.derivations.tools._domain import Domain, conditions
from exactwls.derivations.tools._evaluation import value_at
from exactwls.derivations.tools._names import Named, unfold
from exactwls.derivations.tools._prover import agree, exceeds, is_established
from exactwls.derivations.tools._steps import Standing, Statement, Step

Point: TypeAlias = Mapping[Expr, Expr]


class Details(TypedDict, total=False):
    """What any step may be given by keyword."""

    where: Expr | Iterable[Expr]
    """Conditions beyond the notebook's own."""
    unit: Sequence[Expr]
    """More symbols that lie in (0, 1)."""
    why: str
    """The reason, as Markdown."""
    label: str
    routine: bool
    """Whether the book may fold the step away."""


@public_in("exactwls.derivations.tools")
class Proof:
    """The steps of one notebook. Each method records a step or raises ``ProofError``.

    ``symbols`` says what each symbol, or tuple of symbols, means, and ``written`` has the LaTeX
    of any that is not shown under its own name. A condition in ``given``, or a symbol in ``unit``,
    applies to each step that has all of its symbols.

    >>> x = sp.Symbol("x")
    >>> Proof().equal("Gamma's recurrence", sp.gamma(x + 1) / sp.gamma(x), x)
    x
    """

    def __init__(
        self,
        module: str = "",
        *,
        symbols: Mapping[Expr, str] | None = None,
        written: Mapping[Expr, str] | None = None,
        given: Iterable[Expr] = (),
        unit: Sequence[Expr] = (),
    ) -> None:
        self.notebook = module.rpartition(".")[2]
        self.symbols, self.written = dict(symbols or {}), dict(written or {})
        self.domain = Domain(conditions(given), tuple(unit))
        self.steps: list[Step] = []

    def __getitem__(self, label: str) -> Step:
        for step in self.steps:
            if step.label == label:
                return step
        raise KeyError(f"{self.notebook} has no step with the label {label!r}")

    def define(self, claim: str, name: Expr, **details: Unpack[Details]) -> Expr:
        """Display what a name from ``named``, or each of a tuple, stands for. Returns ``name``."""
        names = name if isinstance(name, tuple) else (name,)
        if not all(isinstance(each, Named) for each in names):
            raise ProofError(f"{claim}: only a name can be defined")
        statements = tuple(Statement((each, each.value)) for each in names)
        self._record(claim, Standing.DEFINITION, statements, details)
        return name

    def equal(
        self, claim: str, left: Expr, right: Expr, *more: Expr, **details: Unpack[Details]
    ) -> Expr:
        """Prove each side equal to the next, and return the last without its names.

        Tuples of sides are several equations in one step.
        """
        statements = _equations(claim, left, right, *more)
        _require_equal(claim, statements, self._domain(statements, details))
        result = unfold((right, *more)[-1])
        self._record(claim, Standing.PROVED, statements, details, result=result)
        return result

    def equal_at(
        self,
        claim: str,
        left: Expr,
        right: Expr,
        *,
        points: Iterable[Point],
        cases: str,
        **details: Unpack[Details],
    ) -> Expr:
        """Check a general equation exactly at ``points``, which ``cases`` describes.

        Symbols that a point leaves out stay symbolic. Returns ``right`` without its names.
        """
        statements = _equations(claim, left, right)
        domain = self._domain(statements, details)
        for point in _some(claim, points):
            there = Domain(conditions(each.subs(point) for each in domain.where), domain.unit)
            special = (Statement(tuple(x.subs(point) for x in each.sides)) for each in statements)
            _require_equal(claim, special, there)
        result = unfold(right)
        self._record(claim, Standing.CHECKED, statements, details, result=result, cases=cases)
        return result

    def equal_over(
        self, claim: str, cases: str, sides: Iterable[tuple[Expr, Expr]], **details: Unpack[Details]
    ) -> None:
        """Check and display each pair of ``sides``, for cases that no one equation covers."""
        statements = tuple(x for pair in _some(claim, sides) for x in _equations(claim, *pair))
        _require_equal(claim, statements, self._domain(statements, details))
        self._record(claim, Standing.CHECKED, statements, details, cases=cases)

    def holds(self, claim: str, condition: Expr, **details: Unpack[Details]) -> None:
        """Prove an inequality. Give a side a name, or SymPy may decide it before it is shown."""
        statements = _inequalities(condition)
        domain = self._domain(statements, details)
        shown = all(
            exceeds(*(sides if ">" in sign else sides[::-1]), domain, strictly="=" not in sign)
            for sides, sign in statements
        )
        if not (shown if statements else condition is True or condition is sp.true):
            raise ProofError(f"{claim}: could not establish {condition}")
        self._record(claim, Standing.PROVED, statements, details)

    def converges(self, claim: str, integral: Expr, **details: Unpack[Details]) -> Expr:
        """Find and return the condition under which one of Euler's integrals is finite."""
        domain = self._domain([Statement((integral,))], details)
        needed = conditions(_euler.evaluated(unfold(integral)).condition)
        condition = sp.And(*(each for each in needed if not is_established(each, domain)))
        statements = (Statement((integral, condition), "iff"),)
        self._record(claim, Standing.PROVED, statements, details, result=condition)
        return condition

    def close(
        self,
        claim: str,
        left: Expr,
        right: Expr,
        *,
        points: Iterable[Point],
        cases: str,
        digits: int,
        **details: Unpack[Details],
    ) -> None:
        """Check numerically that the sides agree to ``digits`` at ``points``, which fix them."""
        statements = _equations(claim, left, right)
        for point in _some(claim, points):
            for sides, _ in statements:
                first, second = (value_at(side, point) for side in sides)
                if not abs(first - second) < abs(second) / 10**digits:
                    raise ProofError(f"{claim}: at {point} the sides are {first} and {second}")
        cases = f"{cases}, to {digits} digits"
        self._record(claim, Standing.NUMERICAL, statements, details, cases=cases)

    def assume(self, claim: str, *sides: Expr, **details: Unpack[Details]) -> Expr:
        """Record what no machine checks: equal sides, one inequality, or only words.

        ``why`` must name the theorem or the argument. Returns the last side without its names.
        """
        if not details.get("why"):
            raise ProofError(f"{claim}: an assumption needs its reason")
        statements = _inequalities(*sides) if len(sides) == 1 else _equations(claim, *sides)
        if sides and not statements:
            raise ProofError(f"{claim}: one side alone must be an undecided inequality")
        result = unfold(sides[-1]) if len(sides) > 1 else None
        self._record(claim, Standing.ASSUMED, statements, details, result=result)
        return result

    def _domain(self, statements: Iterable[Statement], details: Details) -> Domain:
        own = conditions(details.get("where", ()))
        present = set().union(*(each.free_symbols for each in (*statements, *own)))
        given = (each for each in self.domain.where if each.free_symbols <= present)
        unit = (each for each in (*self.domain.unit, *details.get("unit", ())) if each in present)
        return Domain().within(*given, *own, unit=unit)

    def _record(
        self,
        claim: str,
        standing: Standing,
        statements: tuple[Statement, ...],
        details: Details,
        *,
        result: Expr | None = None,
        cases: str | None = None,
    ) -> None:
        if unknown := set(details) - set(Details.__annotations__):
            raise TypeError(f"{claim}: a step has no option {', '.join(sorted(unknown))}")
        label = details.get("label", "")
        if label and any(step.label == label for step in self.steps):
            raise ProofError(f"{claim}: the label {label!r} is already in use")
        step = Step(
            claim,
            result,
            cases,
            standing,
            statements,
            self._domain(statements, details),
            details.get("why", ""),
            label,
            details.get("routine", False),
            self.notebook,
            len(self.steps) + 1,
            self.written,
        )
        self.steps.append(step)
        if self.notebook == "__main__" and "ipykernel" in sys.modules:
            sys.modules["IPython.display"].display(step)

    def _repr_markdown_(self) -> str:
        """How Jupyter displays it."""
        return "\n\n".join(step._repr_markdown_() for step in self.steps)


def _some(claim: str, cases: Iterable[Expr]) -> list[Expr]:
    if listed := list(cases):
        return listed
    raise ProofError(f"{claim}: there are no cases to check")


def _equations(claim: str, *sides: Expr) -> tuple[Statement, ...]:
    if not any(isinstance(side, tuple) for side in sides):
        return (Statement(tuple(sp.sympify(side, strict=True) for side in sides)),) * bool(sides)
    if not all(isinstance(side, tuple) and len(side) == len(sides[0]) > 0 for side in sides):
        raise ProofError(f"{claim}: the sides do not have the same number of entries")
    return tuple(x for row in zip(*sides, strict=True) for x in _equations(claim, *row))


def _inequalities(condition: Expr) -> tuple[Statement, ...]:
    parts = list(sp.ordered(condition.args)) if isinstance(condition, sp.And) else [condition]
    if not all(isinstance(each, sp.Lt | sp.Le | sp.Gt | sp.Ge) for each in parts):
        return ()
    return tuple(Statement(each.args, each.rel_op) for each in parts)


def _require_equal(claim: str, statements: Iterable[Statement], domain: Domain) -> None:
    for left, right in (pair for statement in statements for pair in pairwise(statement.sides)):
        if not agree(left, right, domain):
            raise ProofError(f"{claim}: could not establish that {left} equals {right}")
