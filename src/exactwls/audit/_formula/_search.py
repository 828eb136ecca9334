"""Looking for the smallest case in which a formula differs from the reference layer's value.

Both sides are balls, so a difference that is found is proved.
"""

from collections.abc import Iterator, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import Any, NamedTuple

import sympy as sp

from exactwls import reference
from exactwls._balls import Ball, TooWideError, bits_for
from exactwls._core import DomainError, LimitError
from exactwls.audit._formula._enclosure import Allowance, Enclosure, NoValueError, OutOfReachError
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
_TILTS = tuple(map(Fraction, ("0", "1/2", "-1/2", "1", "7/3")))


class Plan(NamedTuple):
    every_rank: int
    """Every case is tried up to this n."""
    sizes: tuple[int, ...]
    """Then the extreme and middle ranks of these."""
    largest: int
    """So are those of any n up to this that a number in the formula points to."""


_PLANS = {
    "mean": Plan(20, (33, 50, 100, 1000, 100_000), 10**7),
    "variance": Plan(20, (33, 50, 100, 1000, 100_000), 10**7),
    "covariance": Plan(8, (13, 30, 100), 1000),
    "mgf": Plan(6, (13, 30, 100, 1000), 1000),
}


class Search:
    """One formula's search. Its fields say what ``run`` covered."""

    def __init__(self, expr: Expr, question: Question) -> None:
        self.expr, self.question, self.plan = expr, question, _PLANS[question.quantity]
        decimals = [spelled(each) for each in expr.atoms(sp.Float)]
        numbers = [Fraction(int(each.p), int(each.q)) for each in expr.atoms(sp.Rational)]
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
        self.passed = 0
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
        if failing > (_SCANNED if self.question.quantity != "covariance" else _SCANNED // 4):
            return example
        return self._first_failure(failing, range(1, failing + 1)) or example

    def _first_failure(self, n: int, ranks: Sequence[int]) -> Counterexample | None:
        try:
            for case, true in self._truths(n, ranks):
                if example := self._compared(case, _ball(true, self.precision)):
                    return example
        except LimitError:
            self.obstacles.setdefault(n, "the true value is past the reference layer's limits")
        return None

    def _truths(self, n: int, ranks: Sequence[int]) -> Iterator[tuple[dict[str, Any], Any]]:
        family, quantity, digits = self.question.family.name, self.question.quantity, self.precision
        if quantity == "covariance":
            matrix = reference.covariance(family, n, ranks, digits=digits)
            for (row, r), (column, s) in combinations(enumerate(ranks), 2):
                yield {"n": n, "r": r, "s": s}, matrix[row, column]
        elif quantity == "mgf":
            for r in ranks:
                for t in (*_TILTS, Fraction(1, 3) - r, n - r + Fraction(2, 3)):
                    try:
                        true = reference.mgf(family, n, r, t, digits=digits)
                    except DomainError:
                        continue
                    yield {"n": n, "r": r, "t": t}, true
        else:
            moments = getattr(reference.moments(family, n, ranks, digits=digits), quantity)
            yield from (({"n": n, "r": r}, true) for r, true in zip(ranks, moments, strict=True))

    def _compared(self, case: dict[str, Any], true: Ball) -> Counterexample | None:
        values = {symbol: Fraction(case[symbol.name]) for symbol in self.expr.free_symbols}
        where = ", ".join(f"{name} = {value}" for name, value in case.items())
        quantity = f"the {self.question.quantity.replace('mgf', 'MGF')}"
        enough = max(true.magnitude, 0) - bits_for(self.digits)
        reason = "too many digits cancel in it"
        for doubling in range(_DOUBLINGS + 1):
            enclosure = self._enclosure(doubling)
            try:
                given = enclosure.lib.ball(enclosure(self.expr, values))
            except TooWideError:
                continue
            except OutOfReachError as obstacle:
                reason = str(obstacle)
                break
            except NoValueError:
                if case.get("t", Fraction(1, 2)).denominator == 1:
                    return None  # as t/sin(pi t) is at 0, it may have a limit there
                return Counterexample(where, quantity, "no finite value", _shown(true, 6))
            gap = given - true
            if gap.is_positive or (-gap).is_positive:
                digits = 6 + max(min(true.magnitude, given.magnitude) - gap.magnitude, 0) * 3 // 10
                return Counterexample(where, quantity, _shown(given, digits), _shown(true, digits))
            if gap.magnitude <= enough:
                self.passed += 1
                return None
        self.obstacles.setdefault(case["n"], reason)
        return None


def _outer_and_middle(n: int) -> list[int]:
    return sorted({1, 2, (n + 1) // 2, n - 1, n})


def _ball(value: Any, digits: int) -> Ball:
    mantissa, exponent = value.man_exp
    centre = Ball(int(mantissa) * (-1 if value < 0 else 1), 0, int(exponent), bits_for(2 * digits))
    return centre.widened(centre * Fraction(2, 10**digits))


def _shown(value: Ball, digits: int) -> str:
    """No more digits than the ball has."""
    if not (value.is_positive or (-value).is_positive):
        return "0" if not value.rad else f"0 to within 1e{value.magnitude * 3 // 10 + 1}"
    known = (abs(value.mid) // value.rad).bit_length() * 3 // 10 if value.rad else digits
    wide = Context(prec=digits + 10, Emax=10**9, Emin=-(10**9))
    number = wide.multiply(Decimal(value.mid), wide.power(2, value.exp))
    return f"{number:.{max(min(digits, known), 1)}g}"
