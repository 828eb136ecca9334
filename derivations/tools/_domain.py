"""The points at which a step is claimed, and the signs that can be established there."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement
from typing import NamedTuple

import sympy as sp

from exactwls.derivations.tools._basics import Expr, ProofError

_MOST_FACTS = 4


class _Fact(NamedTuple):
    """A sum of monomials that is positive if ``strict``, and otherwise at least zero."""

    terms: dict[Expr, Expr]
    strict: bool


def conditions(where: Expr | Iterable[Expr]) -> tuple[Expr, ...]:
    """One condition, a conjunction or several, as a flat tuple without the trivial ones."""
    given = [where] if isinstance(where, sp.Basic | bool) else where
    flat = [part for each in given for part in sp.ordered(sp.And.make_args(sp.S(each)))]
    if sp.false in flat:
        raise ProofError("the conditions of a step cannot be met")
    return tuple(dict.fromkeys(each for each in flat if each is not sp.true))


@dataclass(frozen=True)
class Domain:
    """The symbols' own assumptions, these conditions, and (0, 1) for the symbols in ``unit``."""

    where: tuple[Expr, ...] = ()
    unit: tuple[Expr, ...] = ()

    def within(self, *where: Expr, unit: Iterable[Expr] = ()) -> "Domain":
        return Domain(conditions((*self.where, *where)), tuple(dict.fromkeys((*self.unit, *unit))))

    def without(self, symbol: Expr) -> "Domain":
        """For a place where ``symbol`` is bound, and so means something else."""
        where = tuple(each for each in self.where if not each.has(symbol))
        return Domain(where, tuple(each for each in self.unit if each != symbol))

    def in_odds(self, expr: Expr) -> Expr:
        """With u = odds/(1 + odds), which makes u and 1 - u products of positive factors."""
        odds = {symbol: sp.Dummy(positive=True) for symbol in self.unit}
        return expr.xreplace({symbol: y / (1 + y) for symbol, y in odds.items()})

    def is_positive(self, expr: Expr) -> bool:
        """False means only "not shown", here and below."""
        return self._exceeds_zero(sp.S(expr), strict=True)

    def is_nonnegative(self, expr: Expr) -> bool:
        return self._exceeds_zero(sp.S(expr), strict=False)

    def avoids_poles(self, expr: Expr) -> bool:
        """Whether ``expr`` is never 0, -1, -2, ..., where the gamma function is infinite."""
        return expr.is_integer is False or self.is_positive(expr)

    def can_be_moved(self, expr: Expr) -> bool:
        """Whether ``expr`` is linear in a symbol that can vary about every point of the domain."""
        pinned = [each for each in self.where if not isinstance(each, sp.Gt | sp.Lt | sp.Ne)]
        return any(
            symbol.is_integer is None
            and symbol.is_zero is not True
            and not any(each.has(symbol) for each in pinned)
            and (slope := expr.diff(symbol)).is_Rational
            and slope != 0
            for symbol in expr.free_symbols
        )

    @cached_property
    def _facts(self) -> list[_Fact]:
        ordered = (each for each in self.where if isinstance(each, sp.Gt | sp.Ge | sp.Lt | sp.Le))
        margins = [(each.gts - each.lts, isinstance(each, sp.Gt | sp.Lt)) for each in ordered]
        margins += [(margin, True) for symbol in self.unit for margin in (symbol, 1 - symbol)]
        return [
            _Fact(_terms(margin - 1), False)
            if strict and margin.is_integer
            else _Fact(_terms(margin), strict)
            for margin, strict in margins
        ]

    def _exceeds_zero(self, expr: Expr, strict: bool) -> bool:
        if self._follows(expr, strict):
            return True
        forms = (expr, self.in_odds(expr)) if expr.has(*self.unit) else (expr,)
        return any(self._sign_by_factors(sp.factor(form), strict) == 1 for form in forms)

    def _sign_by_factors(self, expr: Expr, strict: bool) -> int:
        """1 or -1, or 0 if it is not established."""
        sign = 1
        for factor in sp.Mul.make_args(expr):
            base, power = factor.as_base_exp()
            if self._follows(factor, strict) or (power.is_real and self._follows(base, True)):
                continue
            if isinstance(factor, sp.gamma) and self.is_positive(factor.args[0]):
                continue
            if isinstance(base, sp.gamma) and power.is_real and self.is_positive(base.args[0]):
                continue
            if not (power.is_Integer and self._follows(-base, strict or power < 0)):
                return 0
            sign *= -1 if power % 2 else 1
        return sign

    def _follows(self, expr: Expr, strict: bool) -> bool:
        """Whether ``expr`` is a sum of a few facts, and of terms whose signs SymPy knows."""
        if expr.is_positive if strict else expr.is_nonnegative:
            return True
        terms = _terms(expr)
        for count in range(_MOST_FACTS + 1):
            for used in combinations_with_replacement(self._facts, count):
                rest = Counter(terms)
                for fact in used:
                    rest.subtract(fact.terms)
                if _plainly_exceeds_zero(rest, strict and not any(fact.strict for fact in used)):
                    return True
        return False


def _terms(expr: Expr) -> dict[Expr, Expr]:
    return dict(sp.expand(expr).as_coefficients_dict())


def _plainly_exceeds_zero(terms: dict[Expr, Expr], strict: bool) -> bool:
    least, above = 0, False
    for monomial, weight in terms.items():
        if monomial == 1:
            least += weight
        elif weight:
            if weight < 0 or not monomial.is_nonnegative:
                return False
            if monomial.is_positive and monomial.is_integer:
                least += weight
            elif monomial.is_positive:
                above = True
    return bool(least > 0 or (least == 0 and (above or not strict)))
