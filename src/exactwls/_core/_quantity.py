"""What a quantity is: a record from which its checks, limits, flags and columns all follow."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from exactwls._core._arguments import (
    MAX_N,
    Real,
    check_fractional_rank,
    check_integer,
    check_n,
    check_rank,
    exact_real,
    short_real,
)
from exactwls._core._errors import ArgumentError, ArgumentTypeError, LimitError
from exactwls._core._families import ANY_FAMILY, FAMILIES, Family, get_family
from exactwls._core._schemes import Scheme, check_scheme
from exactwls._core._shapes import SHAPES, check_shape


@dataclass(frozen=True)
class Case:
    """Arguments that have been checked."""

    family: Family
    scheme: Scheme
    ranks: Sequence[Any]
    arguments: tuple[Any, ...] = ()
    shape: Fraction | None = None

    @property
    def n(self) -> int:
        return self.scheme.n

    @property
    def complete(self) -> bool:
        """Whether these failures have the ranks that they would have with no removals."""
        return self.scheme.keeps_ranks(self.ranks)


@dataclass(frozen=True)
class Argument:
    """A real argument. Its name is also a flag, a keyword and the key of a table."""

    name: str
    meaning: str
    aliases: str = ""
    """Other names for its column, in lower case and without separators."""
    largest: float = math.inf
    """Its greatest size in a table."""

    def in_table(self, value: Real) -> Fraction:
        exact = exact_real(self.name, value)
        if abs(exact) > self.largest:
            raise LimitError(
                f"in a table, |{self.name}| must be at most {self.largest}; got {short_real(exact)}"
            )
        return exact


@dataclass(frozen=True)
class Column:
    """A column of values."""

    name: str
    aliases: str = ""
    signed: bool = False
    """For Z it passes through zero, where what is left of terms near 1 is many ULPs."""
    power_of_scale: int = 0
    """For a moment of x, the power of the scale that multiplies it."""
    probability: bool = False
    """It lies between 0 and 1, so a table may give it in per cent."""
    root_of: str = ""
    """It is the square root of this column, and is checked but never tabulated."""


_FACTS = {
    # The layer. "cells" are the closed forms of a table, which have the symbolic limits too.
    "symbolic": "in closed form",
    "reference": "at high precision",
    "fast": "in float64",
    "cells": "as closed forms in a table",
    # The family
    "Gumbel": "",
    "logistic": "",
    "mirrored": "",
    # The request
    "shape": "with a shape",
    "Z": "",
    "removals": "under progressive censoring",
    "uncensored": "",
    "progressive": "under progressive censoring",  # a unit leaves before the last of the ranks
    "nonzero": "",  # no argument is zero
}
"""What a limit can depend on, and how a message says so."""


@dataclass(frozen=True)
class Limit:
    """The most that is allowed where all the facts in ``when`` hold."""

    when: str
    n: int = MAX_N
    ranks: int = MAX_N
    """How many can be taken at once."""
    last_rank: int = MAX_N
    size: float = math.inf
    """That of each argument."""
    shapes: tuple[Fraction, Fraction] = SHAPES
    rule: Callable[[Case], None] | None = None
    """It raises LimitError for whatever else is too much."""

    @cached_property
    def facts(self) -> frozenset[str]:
        return frozenset(self.when.split())

    def __post_init__(self) -> None:
        if unknown := self.facts - _FACTS.keys():
            raise ValueError(f"a limit cannot depend on {min(unknown)!r}")

    @property
    def scope(self) -> str:
        return " ".join(filter(None, (_FACTS[fact] for fact in self.when.split())))


def _unbounded(n: int, sizes: Sequence[Fraction], shape: Fraction | None) -> float:
    return math.inf


@dataclass(frozen=True, eq=False)
class Quantity:
    """``name`` is also that of the function in each layer.

    That takes the family, n, and then either a list of ranks, or single ranks and the arguments.
    """

    name: str
    title: str
    """Its name in a sentence."""
    values: tuple[Column, ...] = field(repr=False)
    ranks: tuple[str, ...] = ("r",)
    reals: tuple[Argument, ...] = field(default=(), repr=False)
    listed: bool = False
    """Its function takes a list of ranks, and gives the rows of them all."""
    distinct: bool = False
    """No rank may be repeated."""
    least_ranks: int = 1
    fractional: bool = False
    """A rank may be any number from 1 to n."""
    has_family: bool = True
    """Otherwise it is the same in every family, and its function takes none."""
    settings: tuple[str, ...] = ()
    """Which of the keywords ``removals`` and ``shape`` it takes."""
    domain: Callable[[Case], None] | None = field(default=None, repr=False)
    """It raises DomainError where the quantity does not exist."""
    limits: tuple[Limit, ...] = field(default=(), repr=False)
    reach: Callable[[int, Sequence[Fraction], Fraction | None], float] = field(
        default=_unbounded, repr=False
    )
    """Its range: roughly the most that |log value| can be, up to this n and these arguments."""
    since: int = 1
    """The first version of the table formats that has it."""

    @cached_property
    def arguments(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.reals)

    @cached_property
    def keys(self) -> tuple[str, ...]:
        return ("n", *self.ranks, *self.arguments)

    @cached_property
    def columns(self) -> tuple[str, ...]:
        """Those that are tabulated."""
        return tuple(each.name for each in self.values if not each.root_of)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Quantity) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __getstate__(self) -> dict[str, str]:
        return {"name": self.name}

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        """A pickle gets today's record, whatever fields its own release had."""
        from exactwls._core._quantities import QUANTITIES

        vars(self).update(vars(QUANTITIES[state["name"]]))

    def check(
        self,
        layer: str,
        family: str | Family | None,
        n: object,
        *inputs: Any,
        removals: object = None,
        shape: Real = None,
    ) -> Case:
        """The arguments of this layer's function, inside the domain and the layer's limits."""
        chosen = self.check_family(family)
        self.check_settings({"removals": removals, "shape": shape})
        facts = _facts(layer, chosen, removals, shape)
        tightest = _tightest(self, chosen.name, facts)
        exact = check_shape(chosen, shape, removals, *tightest["shapes"])
        scheme = check_scheme(check_n(n, *tightest["n"]), removals)
        if self.listed:
            ranks = scheme.check_ranks(inputs[0], *tightest["ranks"], distinct=self.distinct)
        else:
            ranks = self._single_ranks(scheme.n, inputs)
        self.check_rank_count(len(ranks))
        reals = inputs[1 if self.listed else len(ranks) :]
        case = Case(chosen, scheme, ranks, tuple(map(exact_real, self.arguments, reals)), exact)
        if self.domain:
            self.domain(case)
        found = {"progressive": not case.complete, "nonzero": all(case.arguments)}
        self._check_limits(case, facts.union(fact for fact, holds in found.items() if holds))
        return case

    def check_family(self, family: Any) -> Family:
        if family is None and self.has_family:
            names = ", ".join(each.name for each in FAMILIES)
            raise ArgumentTypeError(f"family must be a name, one of {names}; {self.name} needs one")
        return get_family(ANY_FAMILY if family is None else family)

    def check_rank(self, n: int, rank: Real, name: str = "r") -> Any:
        return (check_fractional_rank if self.fractional else check_rank)(n, rank, name)

    def check_settings(self, settings: Mapping[str, object]) -> None:
        for name, value in settings.items():
            if value is not None and name not in self.settings:
                from exactwls._core._quantities import QUANTITIES

                *others, last = (x.name for x in QUANTITIES.values() if name in x.settings)
                verb = "are" if name == "removals" else "is"
                raise ArgumentError(
                    f"{name} {verb} for {', '.join(others)} and {last}, not {self.name}"
                )

    def check_rank_count(self, count: int) -> None:
        if count < self.least_ranks:
            raise ArgumentError(f"{self.title} need n >= 2 and at least two ranks; got one rank")

    def check_size(self, layer: str, family: Family, argument: str, value: Fraction) -> None:
        _check_size(argument, value, *self.most("size", layer, family))

    def most(self, what: str, layer: str, family: Family) -> tuple[Any, str]:
        """A field of ``Limit`` for Z in a complete sample, and the words for where it holds."""
        return _tightest(self, family.name, _facts(layer, family, None, None))[what]

    def _single_ranks(self, n: int, inputs: Sequence[Any]) -> list[Any]:
        named = zip(inputs, self.ranks, strict=False)
        ranks = [self.check_rank(n, rank, name) for rank, name in named]
        if ranks[1:] and ranks[0] >= ranks[1]:
            raise ArgumentError(f"r must be less than s; got r={ranks[0]}, s={ranks[1]}")
        return ranks

    def _check_limits(self, case: Case, facts: frozenset[str]) -> None:
        tightest = _tightest(self, case.family.name, facts)
        check_n(case.n, *tightest["n"])
        if tightest["last_rank"][0] < case.n:
            check_integer("each of ranks", max(case.ranks), 1, *tightest["last_rank"])
        for name, value in zip(self.arguments, case.arguments, strict=True):
            _check_size(name, value, *tightest["size"])
        for limit in self.limits:
            if limit.rule and limit.facts <= facts:
                limit.rule(case)


def _check_size(name: str, value: Fraction, most: float, scope: str) -> None:
    if abs(value) > most:
        raise LimitError(f"{name} must be from -{most} to {most} {scope}; got {short_real(value)}")


def _facts(layer: str, family: Family, removals: object, shape: Real) -> frozenset[str]:
    return frozenset(
        (
            layer,
            "symbolic" if layer == "cells" else layer,
            family.law.value,
            "mirrored" if family.mirrored else layer,
            "Z" if shape is None else "shape",
            "uncensored" if removals is None else "removals",
        )
    )


@lru_cache(1024)
def _tightest(
    quantity: Quantity, family: str, facts: Collection[str]
) -> dict[str, tuple[Any, str]]:
    """Each field of the limits that apply, with the words for the one that sets it."""
    default = Limit("")
    limits = [default, *(each for each in quantity.limits if each.facts.issubset(facts))]
    found = {}
    for what in ("n", "ranks", "last_rank", "size", "shapes"):
        limit = min(limits, key=lambda x: x.shapes[1] if what == "shapes" else getattr(x, what))
        subject = f"{family} {quantity.title}" if quantity.has_family else quantity.title
        scope = "" if limit is default else f"for {subject} {limit.scope}"
        found[what] = getattr(limit, what), scope
    return found
