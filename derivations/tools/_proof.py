"""The steps of a notebook: each is put to the kernel, and kept under its number."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple, TypeAlias, TypedDict, Unpack

import sympy as sp

from exactwls._core import public_in
from exactwls.derivations import NOTEBOOKS, kernel
from exactwls.derivations.kernel import (
    Domain,
    Expr,
    Premise,
    ProofError,
    Prover,
    Standing,
    Statement,
    Step,
    conditions,
    term,
)
from exactwls.derivations.tools._evaluation import value_at
from exactwls.derivations.tools._names import REBOUND, STATED, Named, unfold
from exactwls.derivations.tools._reasons import Citation, Reason, citation
from exactwls.derivations.tools._solver import Solver
from exactwls.derivations.tools._witness import witness

Point: TypeAlias = Mapping[Expr, Expr]
Reasons: TypeAlias = Iterable[Reason | Step | str]


class Kernel(NamedTuple):
    """A function of ``reference`` that is printed from a proved step.

    It returns ``parts``, which the step must display, or else the step's right sides.
    """

    name: str
    arguments: Sequence[Expr]
    parts: Sequence[Expr] = ()


class Details(TypedDict, total=False):
    """What any step may be given by keyword."""

    where: Expr | Iterable[Expr]
    """Conditions beyond the notebook's own."""
    unit: Sequence[Expr]
    """More symbols that lie in (0, 1)."""
    by: Reasons
    """The earlier steps, by label or from ``cite``, and the other reasons that prove it."""
    links: Sequence[Reasons]
    """More reasons, for each link of a chain in turn."""
    citing: Sequence[Step | str]
    """Steps that it is to rest on although its equations do not need them."""
    induction: tuple[Expr, Expr]
    """The variable of an induction, and its first value."""
    split: Expr
    """A strict inequality, under which and under whose opposite it is proved apart."""
    why: str
    """The reason in words, as Markdown."""
    label: str
    routine: bool
    """Whether the book may fold the step away."""
    kernel: Kernel | Sequence[Kernel]


@public_in("exactwls.derivations.tools")
class Proof:
    """The steps of one notebook. Each method records a step or raises ``ProofError``.

    ``symbols`` says what each symbol, or tuple of symbols, means, and ``written`` has the LaTeX
    of any that is not shown under its own name. A condition in ``given``, or a symbol in ``unit``,
    applies to each step that has all of its symbols.

    A step also shows that its sides are defined. Outside the book, one that cannot is accepted for
    the points where they are, and then no other step can cite it.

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
        self.kernels: list[tuple[Kernel, Step]] = []
        self.lines: list[int] = []
        """For each step, the line of the notebook's top level that made it."""

    def __getitem__(self, label: str) -> Step:
        """A step of this notebook, or "notebook.label" for one of another."""
        notebook, _, own = label.rpartition(".")
        if notebook and notebook != self.notebook:
            return import_module(f"exactwls.derivations.{notebook}").proof[own]
        for step in self.steps:
            if own in (step.label, str(step.position)):
                return step
        raise KeyError(f"{self.notebook} has no step with the label {label!r}")

    def cite(self, step: Step | str, /, by: Reasons = (), **values: Any) -> Citation:
        """A step or a theorem as a reason, with values for its symbols, functions and measures."""
        return citation(self[step] if isinstance(step, str) else step, self._reasons(by), values)

    def define(self, claim: str, name: Expr, **details: Unpack[Details]) -> Expr:
        """Display what a name from ``named``, or each of a tuple, stands for. Returns ``name``."""
        names = name if isinstance(name, tuple) else (name,)
        if not all(isinstance(each, Named) for each in names):
            raise ProofError(f"{claim}: only a name can be defined")
        pairs = [(each, each.unbound.value) for each in names]
        domain = self._domain([Statement(pair) for pair in pairs], details)
        self._record(claim, details, lambda **words: kernel.define(pairs, domain, **words))
        return name

    def equal(
        self,
        claim: str,
        left: Expr,
        right: Expr,
        *more: Expr,
        if_defined: bool = False,
        **details: Unpack[Details],
    ) -> Expr:
        """Prove each side equal to the next, and return the last without its names.

        Tuples of sides are several equations in one step. With ``if_defined`` the sides need not
        exist, but if one does then all do.
        """
        statements = _chains(claim, "~" if if_defined else "=", left, right, *more)
        result = unfold((right, *more)[-1])
        self._prove(claim, statements, details, result=result)
        return result

    def holds(
        self, claim: str, condition: Expr, *, form: Expr = (), **details: Unpack[Details]
    ) -> None:
        """Prove an inequality. Give a side a name, or SymPy may decide it before it is shown.

        ``form`` is the gap between the sides, written so that its sign can be seen.
        """
        statements = _inequalities(condition)
        if not (statements or condition is True or condition is sp.true):
            raise ProofError(f"{claim}: could not establish {condition}")
        self._prove(claim, statements, details, form)

    def at_most(
        self, claim: str, *sides: Expr, form: Expr = (), **details: Unpack[Details]
    ) -> None:
        """Prove that each side is at most the next. ``form`` is as for ``holds``, or a tuple."""
        self._prove(claim, _chains(claim, "<=", *sides), details, form)

    def exists(self, claim: str, *sides: Expr, **details: Unpack[Details]) -> None:
        """Prove that each of these is a real number: a series converges, or a mean is finite."""
        self._prove(claim, tuple(Statement((side,), "exists") for side in sides), details)

    def converges(self, claim: str, integral: Expr, **details: Unpack[Details]) -> Expr:
        """Find and return the condition under which an integral or a mean is finite."""
        asked = Statement((term(integral), sp.true), "iff")
        solver = self._solver([Statement((integral,))], details)
        try:
            condition = solver(asked, self._domain([asked], details)).sides[1]
        except ProofError as error:
            raise _failure(claim, error, solver) from None
        self._prove(claim, (Statement((integral, condition), "iff"),), details, result=condition)
        return condition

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
        statements = _chains(claim, "=", left, right)
        domain, used = self._domain(statements, details), []
        for point in _some(claim, points):
            there = Domain(conditions(each.subs(point) for each in domain.where), domain.unit)
            special = [Statement(tuple(x.subs(point) for x in each.sides)) for each in statements]
            used.append(self._stated(claim, special, there, details))
        result = unfold(right)
        self._postulate(claim, Standing.CHECKED, statements, details, used, cases, result)
        return result

    def equal_over(
        self, claim: str, cases: str, sides: Iterable[tuple[Expr, Expr]], **details: Unpack[Details]
    ) -> None:
        """Check and display each pair of ``sides``, for cases that no one equation covers."""
        statements = tuple(x for pair in _some(claim, sides) for x in _chains(claim, "=", *pair))
        used = [self._stated(claim, statements, self._domain(statements, details), details)]
        self._postulate(claim, Standing.CHECKED, statements, details, used, cases)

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
        statements = _chains(claim, "=", left, right)
        for point in _some(claim, points):
            for sides, _ in statements:
                first, second = (value_at(side, point) for side in sides)
                if not abs(first - second) < abs(second) / 10**digits:
                    raise ProofError(f"{claim}: at {point} the sides are {first} and {second}")
        cases = f"{cases}, to {digits} digits"
        self._postulate(claim, Standing.NUMERICAL, statements, details, cases=cases)

    def assume(self, claim: str, *sides: Expr, **details: Unpack[Details]) -> Expr:
        """Record what no machine checks: equal sides, one inequality, or only words.

        ``why`` must name the theorem or the argument. Returns the last side without its names.
        """
        statements = _inequalities(*sides) if len(sides) == 1 else _chains(claim, "=", *sides)
        if sides and not statements:
            raise ProofError(f"{claim}: one side alone must be an undecided inequality")
        result = unfold(sides[-1]) if len(sides) > 1 else None
        self._postulate(claim, Standing.ASSUMED, statements, details, result=result)
        return result

    def theorem(
        self,
        claim: str,
        *statements: Statement,
        premises: Sequence[Premise] = (),
        **details: Unpack[Details],
    ) -> None:
        """State a classical theorem. A notebook can apply it once it has shown the premises."""
        self._postulate(claim, Standing.ASSUMED, statements, details, premises=premises)

    def _reasons(self, given: Reasons) -> list[Reason]:
        return [self.cite(x) if isinstance(x, str | Step) else x for x in given]

    def _solver(self, statements: Sequence[Statement], details: Details, form: Expr = ()) -> Solver:
        given = self._reasons(details.get("by", ()))
        names = _names(sp.Tuple(*(side for each in statements for side in each.sides)))
        reasons = [x for each in given for x in _at_names(each, names)]
        for name in (each for each in names if each.definition.shown):
            if step := REBOUND.get(name.definition.shown):
                reasons.append(Citation(step, _terms(name.rebinding)))
        return Solver(_distinct(reasons), form if isinstance(form, tuple) else (form,))

    def _stated(
        self,
        claim: str,
        /,
        statements: Sequence[Statement],
        domain: Domain,
        details: Details,
        form: Expr = (),
        **words: Any,
    ) -> Step:
        """The kernel's step. Outside the book, it may be one for where the sides are defined."""
        solver = Solver()
        try:
            solver, by_link = self._solver(statements, details, form), {}
            for statement in statements if "links" in details else ():
                for link, more in zip(kernel.links(statement), details["links"], strict=True):
                    given = Details(by=[*more, *details.get("by", ())])
                    own = self._solver(statements, given, form)
                    by_link[link.sides] = replace(own, setbacks=solver.setbacks)
            try:
                prove = _prover(solver, by_link, details)
                debts = [self[x] if isinstance(x, str) else x for x in details.get("citing", ())]
                return kernel.state(statements, domain, prove, debts, **words)
            except ProofError:
                if self.notebook in NOTEBOOKS:
                    raise
                return kernel.state(statements, replace(domain, partial=True), solver, **words)
        except ProofError as error:
            raise _failure(claim, error, solver) from None

    def _prove(
        self,
        claim: str,
        statements: Sequence[Statement],
        details: Details,
        form: Expr = (),
        **more: Any,
    ) -> None:
        domain = self._domain(statements, details)

        def make(**words: Any) -> Step:
            return self._stated(claim, statements, domain, details, form, **more, **words)

        self._record(claim, details, make)

    def _postulate(
        self,
        claim: str,
        standing: Standing,
        statements: Sequence[Statement],
        details: Details,
        used: Sequence[Step] = (),
        cases: str | None = None,
        result: Expr | None = None,
        premises: Sequence[Premise] = (),
    ) -> None:
        if standing is Standing.ASSUMED and not details.get("why"):
            raise ProofError(f"{claim}: an assumption needs its reason")
        domain = self._domain(statements, details)
        domain = replace(domain, partial=any(each.domain.partial for each in used))
        cited = (x.step for x in self._reasons(details.get("by", ())) if isinstance(x, Citation))
        given = statements, domain, standing, premises, [*used, *cited]
        self._record(
            claim,
            details,
            lambda **words: kernel.postulate(*given, cases=cases, result=result, **words),
        )

    def _domain(self, statements: Iterable[Statement], details: Details) -> Domain:
        own = conditions(details.get("where", ()))
        present = set().union(*(each.free_symbols for each in (*statements, *own)))
        given = (each for each in self.domain.where if each.free_symbols <= present)
        unit = (each for each in (*self.domain.unit, *details.get("unit", ())) if each in present)
        return Domain().within(*given, *own, unit=unit)

    def _record(self, claim: str, details: Details, make: Callable[..., Step]) -> None:
        if unknown := set(details) - set(Details.__annotations__):
            raise TypeError(f"{claim}: a step has no option {', '.join(sorted(unknown))}")
        label = details.get("label", "")
        if label and any(step.label == label for step in self.steps):
            raise ProofError(f"{claim}: the label {label!r} is already in use")
        given = details.get("kernel", ())
        kernels = [given] if isinstance(given, Kernel) else list(given)
        becomes = " and ".join(f"`{each.name}`" for each in kernels)
        becomes = f" It gives the kernel{'s' * bool(kernels[1:])} {becomes}." * bool(kernels)
        step = make(
            claim=claim,
            why=(details.get("why", "") + becomes).strip(),
            label=label,
            routine=details.get("routine", False),
            notebook=self.notebook,
            position=len(self.steps) + 1,
            written=self.written,
        )
        if any(
            witness(step.domain.within(*x)) is None for x in ((), *(y.where for y in step.premises))
        ):
            raise ProofError(f"{claim}: no point was found that meets all of its conditions")
        self.kernels += [(each, step) for each in kernels]
        for (first, *others), relation in step.statements:
            if isinstance(first, Named) and relation in "=~":
                STATED[first.unbound] += [(side, step) for side in others]
        self.steps.append(step)
        self.lines.append(_line())
        if self.notebook == "__main__" and "ipykernel" in sys.modules:
            sys.modules["IPython.display"].display(step)

    def _repr_markdown_(self) -> str:
        """How Jupyter displays it."""
        return "\n\n".join(step._repr_markdown_() for step in self.steps)


def are_equal(
    left: Expr, right: Expr, *, unit: Sequence[Expr] = (), where: Expr | Iterable[Expr] = ()
) -> bool:
    """True if the sides agree wherever both are defined. False means only "not shown".

    Tuples and matrices are compared entry by entry. The symbols in ``unit`` lie in (0, 1), and
    the conditions in ``where`` hold. They must not contradict each other.
    """
    domain = Domain(conditions(where), tuple(unit), partial=True)
    try:
        statements = _chains("", "=", left, right)
        kernel.state(statements, domain, Proof()._solver(statements, {}))
    except ProofError:
        return False
    return witness(domain) is not None


def margins(step: Step) -> list[Expr]:
    """The strict conditions of a step, each as an expression that exceeds 0."""
    return [x.gts - x.lts > 0 for x in step.domain.where if isinstance(x, sp.Gt | sp.Lt)]


def rational_form(expr: Expr, domain: Domain = Domain()) -> Expr:  # noqa: B008
    """``expr`` as a rational function of symbols, and of functions in a standard form."""
    return domain.algebra.value(domain.algebra.form(term(expr)))


def _prover(solver: Solver, by_link: Mapping[Any, Solver], details: Details) -> Prover:
    def with_hypothesis(known: Sequence[Step]) -> Prover:
        return replace(solver, reasons=[*map(Citation, known), *solver.reasons])

    def prove(wanted: Statement, domain: Domain) -> Step:
        if wanted.relation == "~" and {"induction", "split"} & set(details):
            wanted = Statement(wanted.sides)
        if "induction" in details:
            variable, start = details["induction"]
            return kernel.induction(wanted, domain, variable, sp.S(start), with_hypothesis)
        if "split" in details:
            return kernel.cases(wanted, domain, details["split"], solver)
        return by_link.get(wanted.sides, solver)(wanted, domain)

    return prove


def _failure(claim: str, error: ProofError, solver: Solver) -> ProofError:
    setbacks = "".join(
        f"\n- {each[:400]}" for each in dict.fromkeys(map(str, solver.setbacks[-9:]))
    )
    return ProofError(
        f"{claim}: could not establish it, as {error}" + f"\nOn the way:{setbacks}" * bool(setbacks)
    )


def _line() -> int:
    frame: Any = sys._getframe()
    while frame.f_back and frame.f_code.co_name != "<module>":
        frame = frame.f_back
    return int(frame.f_lineno)


@cache
def _names(expr: Expr) -> tuple[Expr, ...]:
    """Every name in ``expr``, and in what those names stand for."""
    if not isinstance(expr, Named):
        return tuple(dict.fromkeys(name for each in expr.args for name in _names(each)))
    known = expr.definition
    inner = (*_names(known.value), *_names(known.shown[1] if known.shown else sp.S.Zero))
    found = (expr, *_names(sp.Tuple(*expr.args)), *(x.xreplace(expr.arguments) for x in inner))
    return tuple(dict.fromkeys(found))


def _at_names(reason: Reason, names: Sequence[Expr]) -> Iterator[Reason]:
    """A step about a name is also cited at each of the name's values that is in sight."""
    yield reason
    if isinstance(reason, Citation) and not reason.values:
        for first in (each.sides[0] for each in reason.step.statements):
            for name in names if isinstance(first, Named) else ():
                if name.unbound.definition == first.unbound.definition:
                    pairs = zip(first.args[1:], name.args[1:], strict=True)
                    values = {old: new for old, new in pairs if old != new and old.is_Symbol}
                    yield Citation(reason.step, _terms(values), reason.by)


def _terms(values: Mapping[Expr, Expr]) -> dict[Expr, Expr]:
    return {symbol: term(value) for symbol, value in values.items()}


def _distinct(reasons: Iterable[Reason]) -> list[Reason]:
    def key(reason: Reason) -> object:
        is_cited = isinstance(reason, Citation)
        return (id(reason.step), frozenset(reason.values.items())) if is_cited else id(reason)

    return list({key(reason): reason for reason in reasons}.values())


def _some(claim: str, cases: Iterable[Expr]) -> list[Expr]:
    if listed := list(cases):
        return listed
    raise ProofError(f"{claim}: there are no cases to check")


def _chains(claim: str, relation: Any, *sides: Expr) -> tuple[Statement, ...]:
    if not any(isinstance(side, tuple) for side in sides):
        exact = tuple(sp.sympify(side, strict=True) for side in sides)
        return (Statement(exact, relation),) * bool(sides)
    if not all(isinstance(side, tuple) and len(side) == len(sides[0]) > 0 for side in sides):
        raise ProofError(f"{claim}: the sides do not have the same number of entries")
    return tuple(x for row in zip(*sides, strict=True) for x in _chains(claim, relation, *row))


def _inequalities(condition: Expr) -> tuple[Statement, ...]:
    parts = list(sp.ordered(condition.args)) if isinstance(condition, sp.And) else [condition]
    if not all(isinstance(each, sp.Lt | sp.Le | sp.Gt | sp.Ge) for each in parts):
        return ()
    return tuple(Statement(each.args, each.rel_op) for each in parts)
