"""A point of a domain. Without one, a step would be true only because it says nothing."""

from collections.abc import Iterator
from functools import cache

import sympy as sp

from exactwls.derivations.kernel import Domain, Expr, free, term

_USUAL = [sp.Rational(x) for x in "1 2 1/2 3 0 5 -1 1/4 -1/2 8 3/4 -3 20 1/100".split()]  # noqa: SIM905
_MOST_TRIALS = 5000


@cache
def witness(domain: Domain) -> dict[Expr, Expr] | None:
    """Rational values at which every condition is true, or None if none were found."""
    stated = [term(each) for each in domain.conditions]
    symbols = sorted(set().union(*map(free, stated)), key=lambda x: (not x.is_integer, x.name))
    trials = iter(range(_MOST_TRIALS))

    def search(rest: list[Expr], point: dict[Expr, Expr]) -> dict[Expr, Expr] | None:
        if len(point) == len(symbols):
            return point if all(each is sp.true for each in rest) else None
        symbol = symbols[len(point)]
        for value in _candidates(symbol, rest):
            if next(trials, None) is None:
                break
            try:
                left = [each.xreplace({symbol: value}) for each in rest]
            except TypeError:  # A side is not real there.
                continue
            if (
                sp.false not in left
                and (found := search(left, point | {symbol: value})) is not None
            ):
                return found
        return None

    return search(stated, {})


def _candidates(symbol: Expr, conditions: list[Expr]) -> Iterator[Expr]:
    """Usual values, and then those at and about the ends that the conditions give the symbol."""
    ends = []
    for each in conditions:
        gap = each.lhs - each.rhs if each.is_Relational and symbol in free(each) else sp.S.Zero
        gap = gap.xreplace(dict.fromkeys(free(gap) - {symbol}, sp.S.One))
        if (slope := gap.diff(symbol)).is_Rational and slope and gap.subs(symbol, 0).is_Rational:
            ends.append(-gap.subs(symbol, 0) / slope)
    near = [x for end in ends for x in (end, sp.floor(end) + 1, sp.ceiling(end) - 1, end + 9)]
    between = [(first + second) / 2 for first in ends for second in ends]
    wanted = symbol.assumptions0.items()
    for value in dict.fromkeys((*_USUAL, *near, *between)):
        if all(getattr(value, f"is_{name}") is truth for name, truth in wanted):
            yield value
