"""A step is a theorem. Only this folder can make one, and each knows what it rests on."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeAlias

import sympy as sp

from exactwls._core import public_in
from exactwls.derivations import NOTEBOOKS
from exactwls.derivations.kernel._domain import Domain
from exactwls.derivations.kernel._terms import Expr, ProofError, Space, canonical, term

_SEAL = object()

Relation: TypeAlias = Literal["=", "~", "<", "<=", ">", ">=", "exists", "iff"]


@public_in("exactwls.derivations.tools")
class Standing(StrEnum):
    """How a step came to be accepted."""

    DEFINITION = "definition"
    PROVED = "proved"
    CHECKED = "checked"
    NUMERICAL = "numerical"
    ASSUMED = "assumed"


@public_in("exactwls.derivations.tools")
class Statement(NamedTuple):
    """Sides that are joined by one relation, which also says that each side is a real number.

    Only two relations say less. "~" says that if any side exists then all do, and they are equal.
    "iff" joins a side to the condition under which it exists. "exists" has one side.
    """

    sides: tuple[Expr, ...]
    relation: Relation = "="

    @property
    def free_symbols(self) -> set[Expr]:
        return set(sp.Tuple(*self.sides).free_symbols)


class Premise(NamedTuple):
    """What a theorem asks to be shown first, at every value of its own variables."""

    statement: Statement
    variables: Mapping[Expr, Space | None] = {}
    """Each with the space that it runs over, if it has one."""
    where: tuple[Expr, ...] = ()


@public_in("exactwls.derivations.tools")
@dataclass(frozen=True, init=False)
class Step:
    """Statements that hold throughout a domain, if all that the step rests on holds."""

    claim: str = ""
    result: Expr | None = None
    cases: str | None = None
    """The cases of an exact or numerical check, or None if there is no such restriction."""
    standing: Standing = Standing.PROVED
    statements: tuple[Statement, ...] = ()
    domain: Domain = field(default_factory=Domain)
    why: str = ""
    label: str = ""
    """A name to refer to it by, which stays when its number changes."""
    routine: bool = False
    notebook: str = field(default="", compare=False)
    position: int = 0
    """Its place in its notebook, or 0 for a link inside a proof."""
    written: Mapping[Expr, str] = field(default_factory=dict, compare=False, repr=False)
    """The LaTeX of symbols that are not shown under their own names."""
    premises: tuple[Premise, ...] = field(default=(), compare=False)
    """What must be shown before a classical theorem can be applied."""
    uses: tuple["Step", ...] = field(default=(), compare=False, repr=False)
    """The steps of the notebooks from which it was proved."""
    hypotheses: frozenset[Any] = field(default=frozenset(), compare=False, repr=False)
    """Inside an induction: a token for each open hypothesis, with the symbols that it fixes."""

    def __init__(self, *_: object, **__: object) -> None:
        raise ProofError("only a rule of the kernel can make a step")

    @cached_property
    def rests_on(self) -> tuple["Step", ...]:
        """The steps beneath it that are not proved, through every notebook, in the book's order."""
        beneath = (x for used in self.uses for x in (used, *used.rests_on))
        unproved = (x for x in beneath if x.standing not in (Standing.PROVED, Standing.DEFINITION))
        return _in_order(unproved)

    @cached_property
    def sides(self) -> tuple[Expr, ...]:
        """The meanings of the first and the last side of its one statement."""
        ((sides, _),) = self.statements
        return term(sides[0]), term(sides[-1])

    @property
    def relation(self) -> Relation:
        ((_, relation),) = self.statements
        return relation

    def _repr_markdown_(self) -> str:
        """How Jupyter displays it."""
        from exactwls.derivations.book import References, step_markdown

        return str(step_markdown(self, References()))


Prover: TypeAlias = Callable[[Statement, Domain], Step]
"""What a rule asks for the steps that it needs. It is not trusted."""


def _in_order(steps: Iterable[Step]) -> tuple[Step, ...]:
    def place(step: Step) -> tuple[int, int]:
        return (*NOTEBOOKS, step.notebook).index(step.notebook), step.position

    return tuple(sorted({id(step): step for step in steps}.values(), key=place))


def _is_a_link(step: Step) -> bool:
    return not step.position and step.standing is Standing.PROVED


def conclude(
    statements: Iterable[Statement], domain: Domain, used: Iterable[Step] = (), **fields: Any
) -> Step:
    """The one place where a step is made. Every caller is in this folder."""
    used = list(used)
    if any(vars(each).get("_seal") is not _SEAL for each in used):
        raise ProofError("a step that the kernel did not make cannot be used")
    if not domain.partial and any(each.domain.partial for each in used):
        raise ProofError("a step whose sides may be undefined cannot be used")
    cited = (x for each in used for x in (each.uses if _is_a_link(each) else [each]))
    step = object.__new__(Step)
    vars(step).update(
        _seal=_SEAL,
        statements=tuple(statements),
        domain=domain,
        written={},
        uses=_in_order(cited),
        hypotheses=frozenset().union(*(each.hypotheses for each in used)),
    )
    vars(step).update(fields)
    return step


def valid(steps: Iterable[Step], domain: Domain) -> list[Step]:
    """The steps, once each is known to hold throughout ``domain``."""
    steps = list(steps)
    for step in steps:
        if step.premises or step.standing is Standing.DEFINITION:
            raise ProofError("the step {} shows nothing as it stands", repr(step.claim))
        for condition in step.domain.conditions if step.domain != domain else ():
            if not domain.implies(condition):
                raise ProofError("the condition {} is not established", condition)
    return steps


def require_arbitrary(symbols: Iterable[Expr], step: Step) -> None:
    """A step holds for all values of a symbol only if no open hypothesis fixes it."""
    if any(set(symbols) & fixed for _, fixed in step.hypotheses):
        raise ProofError("the variable of an induction is fixed within its hypothesis")


def shows(step: Step, wanted: Statement) -> bool:
    """Whether a step of one statement says at least as much as ``wanted``, of at most two sides."""
    (first, last), relation = map(canonical, step.sides), step.relation
    low, high = canonical(term(wanted.sides[0])), canonical(term(wanted.sides[-1]))
    if wanted.relation == "exists":
        return relation not in ("~", "iff") and low in (first, last)
    if wanted.relation == "iff":
        return relation == "iff" and first == low and _margins(last) == _margins(high)
    if wanted.relation in "=~":
        return relation in ("=", wanted.relation) and {first, last} == {low, high}
    return relation == wanted.relation and (first, last) == (low, high)


def _margins(condition: Expr) -> set[Any]:
    parts = sp.And.make_args(condition)
    return {(sp.expand(x.gts - x.lts), "=" in x.rel_op) if x.is_Relational else x for x in parts}


def obtain(
    prove: Prover, wanted: Statement, domain: Domain, variables: Iterable[Expr] = ()
) -> Step:
    """A step that shows ``wanted`` for all values of ``variables``."""
    (step,) = valid([prove(wanted, domain)], domain)
    require_arbitrary(variables, step)
    if (
        len(wanted.sides) != 2 - (wanted.relation == "exists")
        or not shows(step, wanted)
        or step.domain.partial > domain.partial
    ):
        raise ProofError("{} was not shown", wanted.sides)
    return step
