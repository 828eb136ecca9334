"""Looking for the smallest case in which a formula differs from the reference layer's value.

In ``Search`` both sides are balls, so a difference that is found is proved.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import sympy as sp

from exactwls._balls import Ball, TooWideError, bits_for
from exactwls._core import LimitError
from exactwls.audit._formula._cases import Case, cases, truths
from exactwls.audit._formula._enclosure import (
    Allowance,
    Enclosure,
    NoValueError,
    OutOfReachError,
    Values,
)
from exactwls.audit._formula._estimating import LEVELS, Estimate, depth
from exactwls.audit._formula._question import Question, spelled
from exactwls.audit._records import Counterexample
from exactwls.derivations.tools import Expr

_LEAST_DIGITS, _MOST_DIGITS = 50, 300
_FLOAT_DIGITS = 8
"""The agreement that is asked of a formula with rounded floats."""
_WORK = 1_000_000
_DOUBLINGS = 4
_SCANNED = 100
"""A failing size up to this is searched in every rank."""
_ESTIMATING_WORK = 2_000_000
_DOUBT = 1000
"""An estimate is taken to be right to within so many times its last change."""


class Plan(NamedTuple):
    every_rank: int
    """Every case is tried up to this n."""
    sizes: tuple[int, ...]
    """Then the extreme and middle ranks of these."""
    largest: int
    """So are those of any n up to this that a number in the formula points to."""


def _plan(question: Question) -> Plan:
    if "s" in question.roles:
        return Plan(5, (8, 13), 100) if question.of_x else Plan(8, (13, 30, 100), 1000)
    if len(question.roles) == 2:
        return Plan(20, (33, 50, 100, 1000, 100_000), 10**7)
    return Plan(6, (13, 30, 100, 1000), 1000)


class Search:
    """One formula's search. Its fields say what ``run`` covered."""

    bound = "proved"
    _unsettled = "too many digits cancel in it"

    def __init__(self, expr: Expr, question: Question, plan: Plan | None = None) -> None:
        self.expr, self.question, self.plan = expr, question, plan or _plan(question)
        decimals = [spelled(each) for each in expr.atoms(sp.Float)]
        numbers = [
            Fraction(int(each.p), int(each.q))
            for each in sp.Tuple(expr, question.condition).atoms(sp.Rational)
        ]
        numbers += filter(None, decimals)
        integers = {abs(part) for each in numbers for part in each.as_integer_ratio()}
        # A fault as small as the formula's own numbers can spell must still show.
        longest = max(integers, default=1).bit_length() * 3 // 10
        self.precision = min(_LEAST_DIGITS + 10 + longest, _MOST_DIGITS)
        self.digits = _FLOAT_DIGITS if None in decimals else self.precision - 10
        pointed = sorted(x for x in integers if self.plan.every_rank <= x < self.plan.largest)
        extra = {size for each in (*pointed[:2], *pointed[-2:]) for size in (each, each + 1)}
        self.sizes = sorted({*self.plan.sizes, *extra} - {self.plan.every_rank})
        self.obstacles: dict[int, str] = {}
        """For each n with a case that could not be decided, the reason."""
        self.passed: set[int] = set()
        """Each n with a case in which the two agree."""
        allowance = Allowance(_WORK)
        self._enclosure = cache(lambda doubling: self._at_precision(doubling, allowance))

    def _at_precision(self, doubling: int, allowance: Allowance) -> Enclosure:
        return Enclosure(bits_for(self.precision + 10) << doubling, allowance)

    def run(self) -> Counterexample | None:
        for n in range(1, self.plan.every_rank + 1):
            if example := self._first_failure(n, range(1, n + 1)):
                return example
        if self.obstacles and not self.passed:
            return None
        clean = self.plan.every_rank
        for n in self.sizes:
            if example := self._first_failure(n, _outer_and_middle(n)):
                return self._narrowed(clean, n, example)
            clean = n
        return None

    def _narrowed(self, clean: int, failing: int, example: Counterexample) -> Counterexample:
        while failing - clean > 1:
            middle = (clean + failing) // 2
            if found := self._first_failure(middle, _outer_and_middle(middle)):
                failing, example = middle, found
            else:
                clean = middle
        if failing > (_SCANNED if "s" not in self.question.roles else _SCANNED // 4):
            return example
        return self._first_failure(failing, range(1, failing + 1)) or example

    def _first_failure(self, n: int, ranks: Sequence[int]) -> Counterexample | None:
        try:
            tried = cases(self.question, n, ranks)
            for case, true in truths(self.question, tried, self.precision):
                if example := self._compared(case, true):
                    return example
        except LimitError:
            self.obstacles.setdefault(n, "the true value is past the reference layer's limits")
        return None

    def _compared(self, case: Case, true: Ball) -> Counterexample | None:
        values = {symbol: case[symbol.name] for symbol in self.expr.free_symbols}
        where = ", ".join(f"{name} = {value}" for name, value in case.items())
        quantity = f"the {self.question.quantity.replace('mgf', 'MGF').replace('_', ' ')}"
        enough = max(true.magnitude, 0) - bits_for(self.digits)
        reason = self._unsettled
        try:
            for given in self._narrowing(values, max(true.magnitude, 0)):
                gap = given - true
                if gap.is_positive or (-gap).is_positive:
                    shared = min(true.magnitude, given.magnitude) - gap.magnitude
                    digits = 6 + max(shared, 0) * 3 // 10
                    shown = _shown(given, digits), _shown(true, digits)
                    return Counterexample(where, quantity, *shown)
                if gap.magnitude <= enough:
                    self.passed.add(int(case["n"]))
                    return None
        except OutOfReachError as obstacle:
            reason = str(obstacle)
        except NoValueError:
            if case.get("t", Fraction(1, 2)).denominator == 1:
                return None  # as t/sin(pi t) is at 0, it may have a limit there
            return Counterexample(where, quantity, "no finite value", _shown(true, 6))
        self.obstacles.setdefault(int(case["n"]), reason)
        return None

    def _narrowing(self, values: Values, magnitude: int) -> Iterator[Ball]:
        """Ever narrower balls about the formula's value, whose true one has this ``magnitude``."""
        for enclosure in map(self._enclosure, range(_DOUBLINGS + 1)):
            with suppress(TooWideError):
                yield enclosure.lib.ball(enclosure(self.expr, values))


class EstimatingSearch(Search):
    """For a formula with an infinite series or an integral, whose error is only estimated."""

    bound = "estimated"
    _unsettled = "its series or integrals do not settle"

    def __init__(self, expr: Expr, question: Question) -> None:
        is_nested = depth(expr) > 1
        super().__init__(expr, question, Plan(3, (4,), 0) if is_nested else Plan(4, (7, 12), 50))
        self.digits = min(self.digits, 6 if is_nested else 12)
        self._has_floats = None in map(spelled, expr.atoms(sp.Float))
        allowance = Allowance(_ESTIMATING_WORK * (1 + is_nested))
        self._estimate = cache(lambda level: Estimate(expr, level, allowance))

    def _narrowing(self, values: Values, magnitude: int) -> Iterator[Ball]:
        last, size = None, Fraction(2) ** magnitude
        for level in range(LEVELS):
            estimate = self._estimate(level)
            try:
                value = estimate(values)
            except NoValueError:  # it may be only a node that falls on a removable singularity
                raise OutOfReachError("a part of it has no finite value") from None
            # Until two levels nearly agree, their difference says little of the error.
            if last is not None and abs(value - last) * 10**6 < abs(value) + 1:
                floor = size / 10 ** (self.digits + 1 if self._has_floats else 12 + 3 * level)
                centre = Ball.of(value, bits_for(self.precision))
                yield centre.widened(Ball.of(abs(value - last) * _DOUBT + floor, 64))
            last = value


def _outer_and_middle(n: int) -> list[int]:
    return sorted({1, 2, (n + 1) // 2, n - 1, n})


def _shown(value: Ball, digits: int) -> str:
    """No more digits than the ball has."""
    if not (value.is_positive or (-value).is_positive):
        return "0" if not value.rad else f"0 to within 1e{value.magnitude * 3 // 10 + 1}"
    known = (abs(value.mid) // value.rad).bit_length() * 3 // 10 if value.rad else digits
    wide = Context(prec=digits + 10, Emax=10**9, Emin=-(10**9))
    number = wide.multiply(Decimal(value.mid), wide.power(2, value.exp))
    return f"{number:.{max(min(digits, known), 1)}g}"
