"""The cases in which a formula is tried, and the reference layer's value in each."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from typing import Any, TypeAlias

import mpmath

from exactwls import reference
from exactwls._balls import Ball, TooWideError, bits_for
from exactwls._core import DomainError
from exactwls.audit._formula._enclosure import Allowance, Enclosure, NoValueError, OutOfReachError
from exactwls.audit._formula._question import Question
from exactwls.derivations.tools import Expr

Case: TypeAlias = dict[str, Fraction]

_TRIED = {
    "t": ("0", "1/2", "-1/2", "1", "7/3"),
    "m": ("1", "2", "3", "4"),
    "shape": ("1", "2", "1/2", "7/2"),
    "scale": ("1", "3/2"),
}


def cases(question: Question, n: int, ranks: Sequence[int]) -> list[Case]:
    """Those that meet the condition. An equation in it gives the value of its symbol."""
    found: list[Case] = [{"n": Fraction(n)}]
    pins = question.pins
    for role in question.roles[1:]:
        found = [
            case | {role: value}
            for case in found
            for value in (_exactly(pins[role], case) if role in pins else _usual(role, case, ranks))
            if _is_allowed(role, value, case)
        ]
    return [case for case in found if any(_exactly(question.condition, case))]


def _usual(role: str, case: Case, ranks: Sequence[int]) -> list[Fraction]:
    if role in ("r", "s"):
        return list(map(Fraction, ranks))
    values = list(map(Fraction, _TRIED[role]))
    if role == "t":  # near both ends of the domain
        values += [Fraction(1, 3) - case["r"], case["n"] - case["r"] + Fraction(2, 3)]
    return values


def _is_allowed(role: str, value: Fraction, case: Case) -> bool:
    if role in ("r", "s"):
        return value.denominator == 1 and (case["r"] if role == "s" else 0) < value <= case["n"]
    return role == "t" or (value > 0 and (role != "m" or value.denominator == 1))


def _exactly(expr: Expr, case: Case) -> list[Fraction]:
    """Its value, if it has a rational one."""
    with suppress(NoValueError, OutOfReachError, TooWideError):
        value = Enclosure(100, Allowance(10_000))(
            expr, {x: case[x.name] for x in expr.free_symbols}
        )
        return [] if isinstance(value, Ball) else [Fraction(value)]
    return []


def truths(question: Question, tried: list[Case], digits: int) -> Iterator[tuple[Case, Ball]]:
    """For cases of one n. Those in which the quantity is infinite are left out."""
    family, quantity = question.family.name, question.quantity
    ranks = sorted({int(case[role]) for case in tried for role in "rs" if role in case})

    @cache
    def of_all_ranks(function: Any, n: int, shape: Fraction | None) -> Any:
        return function(family, n, ranks, shape=shape, digits=digits)

    def terms(case: Case) -> list[list[Any]]:
        """The factors of each term of the true value."""
        n, r, shape = int(case["n"]), int(case["r"]), case.get("shape")
        if quantity == "mgf":
            return [[reference.mgf(family, n, r, case["t"], digits=digits)]]
        if quantity == "raw_moment":
            return [
                [reference.raw_moment(family, n, r, int(case["m"]), shape=shape, digits=digits)]
            ]
        if "s" not in case:
            return [[getattr(of_all_ranks(reference.moments, n, shape), quantity)[ranks.index(r)]]]
        row, column = ranks.index(r), ranks.index(int(case["s"]))
        covariance = [of_all_ranks(reference.covariance, n, shape)[row, column]]
        if quantity == "covariance":
            return [covariance]
        means = of_all_ranks(reference.moments, n, shape).mean
        return [covariance, [means[row], means[column]]]

    for case in tried:
        try:
            parts = terms(case)
        except DomainError:
            continue
        if all(mpmath.isfinite(factor) for term in parts for factor in term):
            balls = [[_ball(factor, digits) for factor in term] for term in parts]
            first, *rest = (term[0] * term[1] if term[1:] else term[0] for term in balls)
            degree = int(case.get("m", 1 if quantity == "mean" else 2))
            yield case, sum(rest, first) * case.get("scale", Fraction(1)) ** degree


def _ball(value: Any, digits: int) -> Ball:
    mantissa, exponent = value.man_exp
    centre = Ball(int(mantissa) * (-1 if value < 0 else 1), 0, int(exponent), bits_for(2 * digits))
    return centre.widened(centre * Fraction(2, 10**digits))
