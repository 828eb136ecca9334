"""The points at which a step is claimed: the signs that can be shown there, and what is defined."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from typing import Any, NamedTuple

import sympy as sp

from exactwls.derivations.kernel._algebra import Algebra
from exactwls.derivations.kernel._terms import (
    Binder,
    Dilogarithm,
    Expr,
    OrderStatistic,
    ProofError,
    Space,
    atoms,
    free,
    is_atom,
    is_whole,
    substitute,
    term,
)

Signs = frozenset[int]
"""The signs that a term may have, where it is defined."""

_ANY, _POSITIVE, _NONNEGATIVE = Signs({-1, 0, 1}), Signs({1}), Signs({0, 1})
_ALLOWED = {">": {1}, ">=": {0, 1}, "<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}}
_LONG = 30
_MOST_ROWS = 300
_MOST_FACTORS = 3
_MOST_MONOMIALS = 12
_BOUNDED = (sp.Symbol, OrderStatistic, sp.exp, sp.cos, sp.sin)
"""What may be known to be at most 1."""


def conditions(where: Expr | Iterable[Expr]) -> tuple[Expr, ...]:
    """One condition, a conjunction or several, as a flat tuple without the trivial ones."""
    given = [where] if isinstance(where, sp.Basic | bool) else where
    flat = [part for each in given for part in sp.ordered(sp.And.make_args(sp.S(each)))]
    if sp.false in flat:
        raise ProofError("the conditions of a step cannot be met")
    return tuple(dict.fromkeys(each for each in flat if each is not sp.true))


def positive(margin: Expr, *, strictly: bool = True) -> Expr:
    """The condition as it stands, which SymPy does not try to decide."""
    return (sp.Gt if strictly else sp.Ge)(margin, 0, evaluate=False)


def margin(condition: Expr) -> Expr:
    return term(condition.lhs) - term(condition.rhs)


def moved(condition: Expr, values: Mapping[Expr, Expr]) -> Expr:
    """A condition with these values in place."""
    if _is_fractional(condition):
        return ~sp.Contains(substitute(term(condition.args[0].args[0]), values), sp.S.Integers)
    if not condition.is_Relational:
        return substitute(term(condition), values)
    return condition.func(*(substitute(term(x), values) for x in condition.args), evaluate=False)


@dataclass(frozen=True)
class Domain:
    """The symbols' own assumptions, these conditions, and (0, 1) for the symbols in ``unit``."""

    where: tuple[Expr, ...] = ()
    unit: tuple[Expr, ...] = ()
    partial: bool = False
    """Whether it is cut down to the points where all is defined. No rule builds on such a step."""

    @property
    def conditions(self) -> tuple[Expr, ...]:
        return (*self.where, *(positive(x) for each in self.unit for x in (each, 1 - each)))

    @property
    def algebra(self) -> Algebra:
        return _knowledge(self).algebra

    def within(self, *where: Expr, unit: Iterable[Expr] = ()) -> "Domain":
        units = tuple(dict.fromkeys((*self.unit, *unit)))
        return Domain(conditions((*self.where, *where)), units, self.partial)

    def without(self, symbol: Expr) -> "Domain":
        """For a place where ``symbol`` is bound, and so means something else."""
        where = tuple(each for each in self.where if symbol not in free(each))
        return Domain(where, tuple(each for each in self.unit if each != symbol), self.partial)

    def over(self, variable: Expr, space: Space) -> "Domain":
        """With ``variable`` inside a range, which must ascend. An integral's ends are left out."""
        if variable in free(space):
            raise ProofError("{} is an end of its own range", variable)
        if space.kind in ("mean", "measure"):
            return self.without(variable)
        first, last = space.ends
        whole, finite = space.kind != "integral", [x for x in space.ends if not x.is_infinite]
        ascends = len(finite) < 2 or self.is_nonnegative(last - first + int(whole))
        fits = all(self.is_defined(end) and (end.is_integer or not whole) for end in finite)
        if first is sp.oo or last is -sp.oo or not (ascends and fits):
            raise ProofError("the range from {} to {} is not shown to ascend", first, last)
        margins = [variable - first] * (first in finite) + [last - variable] * (last in finite)
        return self.without(variable).within(*(positive(x, strictly=not whole) for x in margins))

    def signs(self, expr: Expr) -> Signs:
        return _knowledge(self).signs(term(sp.S(expr)))

    def is_positive(self, expr: Expr) -> bool:
        """False means only "not shown", here and below."""
        return self.signs(expr) <= _POSITIVE

    def is_nonnegative(self, expr: Expr) -> bool:
        return self.signs(expr) <= _NONNEGATIVE

    def is_nonzero(self, expr: Expr) -> bool:
        return 0 not in self.signs(expr)

    def is_fractional(self, expr: Expr) -> bool:
        known = [each.args[0].args[0] for each in self.where if _is_fractional(each)]
        shifts = (expr + sign * each for each in known for sign in (1, -1))
        constant, rest = expr.as_coeff_Add(rational=True)
        return (constant.q > 1 and is_whole(rest)) or any(map(is_whole, shifts))

    def avoids_poles(self, expr: Expr) -> bool:
        """Whether ``expr`` is never 0, -1, -2, ..., where the gamma function is infinite."""
        return self.is_positive(expr) or self.is_fractional(expr)

    def can_be_moved(self, expr: Expr) -> bool:
        """Whether ``expr`` is linear in a symbol that can vary about every point of the domain."""
        return any(
            symbol.is_integer is None
            and not (symbol.is_zero or symbol.is_rational)
            and all(is_open(each) for each in self.where if symbol in free(each))
            and not any(
                symbol in free(other) for other in set(expr.as_coefficients_dict()) - {symbol}
            )
            for symbol in expr.as_coefficients_dict()
            if symbol.is_Symbol
        )

    def implies(self, condition: Expr) -> bool:
        if condition is sp.true or condition in self.conditions:
            return True
        if _is_fractional(condition):
            return self.is_fractional(term(condition.args[0].args[0]))
        if not condition.is_Relational or not self.is_defined(margin(condition)):
            return False
        return self.signs(margin(condition)) <= _ALLOWED[condition.rel_op]

    def admits(self, symbol: Expr, value: Expr) -> bool:
        """Whether ``value`` has all that is assumed of ``symbol``."""
        sign = {"positive": True} if symbol.is_positive else {"nonnegative": symbol.is_nonnegative}
        usual = sp.Dummy(real=symbol.is_real, integer=symbol.is_integer, **sign)
        return bool(
            usual.assumptions0 == symbol.assumptions0
            and (value.is_integer or not symbol.is_integer)
            and (not symbol.is_nonnegative or self.is_nonnegative(value))
            and (not symbol.is_positive or self.is_positive(value))
        )

    def is_real(self, expr: Expr) -> bool:
        """Whether it is real wherever it has a value. A normal form may hold any logarithm."""
        if self.partial:
            return is_of_reals(expr) and Domain(self.where, self.unit).is_defined(expr)
        return is_of_reals(expr) and all(map(self.is_positive, _logged(expr)))

    def is_defined(self, expr: Expr) -> bool:
        """Whether a term is a real number at every point, with no help from any step."""
        known = _knowledge(self).defined
        if expr not in known:
            known[expr] = self._is_defined(expr)
        return known[expr]

    def _is_defined(self, expr: Expr) -> bool:
        if self.partial:
            return True
        if isinstance(expr, Binder):
            if not expr.space.is_finite_sum:
                return False
            index = sp.Dummy(integer=True)
            try:
                return self.over(index, expr.space).is_defined(expr.at(index))
            except ProofError:
                return False
        inner = operands(expr)
        return not is_atom(expr) and all(map(self.is_defined, inner)) and self.accepts(expr, inner)

    def accepts(self, node: Expr, arguments: list[Expr]) -> bool:
        """Whether the outermost function of ``node`` is defined at these ``operands``.

        Apart from the absolute value, each function is then analytic in its real arguments.
        """
        if self.partial:
            return True
        if node.is_Atom:
            return bool(node.is_real)
        first, last = arguments[0], arguments[-1]
        if node.is_Pow and not _is_reciprocal_gamma(node):
            if not is_whole(last):
                return self.is_positive(first)
            return self.is_nonnegative(last) or self.is_nonzero(first)
        match node:
            case sp.log():
                return self.is_positive(first)
            case sp.tan():
                return self.is_nonzero(sp.cos(first))
            case Dilogarithm():
                return self.is_positive(1 - first)
            case OrderStatistic():
                whole = all(each.is_integer for each in arguments[:2])
                return (
                    whole and self.is_positive(first) and self.is_nonnegative(arguments[1] - first)
                )
            case sp.gamma() | sp.beta():
                return all(map(self.avoids_poles, arguments))
            case sp.polygamma():
                return first.is_integer and self.is_nonnegative(first) and self.avoids_poles(last)
            case sp.factorial() | sp.harmonic():
                return len(arguments) == 1 and self.avoids_poles(first + 1)
            case sp.RisingFactorial() | sp.binomial():
                top = first + (last if isinstance(node, sp.RisingFactorial) else 1)
                return (is_whole(last) and self.is_nonnegative(last)) or self.avoids_poles(top)
        return True

    def in_odds(self, expr: Expr) -> Expr:
        """With u = odds/(1 + odds), which makes u and 1 - u products of positive factors."""
        odds = {symbol: sp.Dummy(positive=True) for symbol in self.unit}
        return expr.xreplace({symbol: y / (1 + y) for symbol, y in odds.items()})


def operands(node: Expr) -> list[Expr]:
    """What must be defined for ``node`` to be. The reciprocal of Gamma is entire."""
    return list(node.base.args if _is_reciprocal_gamma(node) else node.args)


@cache
def is_of_reals(expr: Expr) -> bool:
    return not expr.has(sp.I) and all(symbol.is_real for symbol in free(expr))


@cache
def _logged(expr: Expr) -> frozenset[Expr]:
    """The arguments of its logarithms, outside all atoms."""
    own = frozenset(expr.args if isinstance(expr, sp.log) else ())
    return own if is_atom(expr) else own.union(*map(_logged, expr.args))


def is_open(condition: Expr) -> bool:
    """Whether it goes on holding about any point where it holds."""
    is_strict = isinstance(condition, sp.Gt | sp.Lt | sp.Ne) and not any(atoms(margin(condition)))
    return is_strict or _is_fractional(condition)


def _is_reciprocal_gamma(node: Expr) -> bool:
    is_power = node.is_Pow and isinstance(node.base, sp.gamma)
    return bool(is_power and node.exp.is_Integer and node.exp < 0)


def _is_fractional(condition: Expr) -> bool:
    inner = condition.args[0] if isinstance(condition, sp.Not) else None
    return isinstance(inner, sp.Contains) and inner.args[1] is sp.S.Integers


class _Row(NamedTuple):
    """A sum of monomials that is positive if ``strict``, and otherwise at least zero."""

    terms: Mapping[Any, Fraction]
    strict: bool


@cache
def _terms(expr: Expr) -> dict[Expr, Fraction]:
    """Multiplied out, but not inside any function."""
    if expr.is_Add:
        parts = [pair for each in expr.args for pair in _terms(each).items()]
    elif expr.is_Mul or (expr.is_Pow and expr.exp in (2, 3, 4)):
        factors = expr.args if expr.is_Mul else [expr.base] * expr.exp
        rows = product(*(_terms(each).items() for each in factors))
        parts = [(sp.Mul(*(x for x, _ in row)), sp.prod(c for _, c in row)) for row in rows]
    else:
        parts = [(expr, Fraction(1))]
    total: dict[Expr, Fraction] = {}
    for part, weight in parts:
        number, monomial = part.as_coeff_Mul(rational=True)
        total[monomial] = total.get(monomial, Fraction(0)) + weight * Fraction(number.p, number.q)
    return {monomial: weight for monomial, weight in total.items() if weight}


@cache
def _length(expr: Expr) -> int:
    return 1 + sum(map(_length, expr.args))


def _rows(expr: Expr, signs: Iterable[int]) -> Iterator[_Row]:
    for side in (1, -1):
        if -side not in signs:
            tight = 0 not in signs and is_whole(expr)
            yield _Row(_terms(side * expr - int(tight)), 0 not in signs and not tight)


class _Knowledge:
    """What has been found on one domain."""

    def __init__(self, domain: Domain) -> None:
        self.domain, self.algebra = domain, Algebra(domain)
        self.defined: dict[Expr, bool] = {}
        self._signs: dict[Expr, Signs] = {}
        self._given: dict[Expr, Signs] = {}
        for each in (x for x in domain.conditions if x.is_Relational):
            forms = [margin(each)]
            if any(x.exp == -1 and x.base.is_Add for x in forms[0].atoms(sp.Pow)):
                top, bottom = forms[0].as_numer_denom()
                forms += [top] * Domain().is_positive(bottom)
            for expr, side in product(forms, (1, -1)):
                allowed = {side * x for x in _ALLOWED[each.rel_op]}
                self._given[side * expr] = self._given.get(side * expr, _ANY) & allowed
        halves = (pair for pair in self._given.items() if not pair[0].could_extract_minus_sign())
        short = (pair for pair in halves if len(_terms(pair[0])) <= _MOST_MONOMIALS)
        self._rows = [row for pair in short for row in _rows(*pair)]

    def signs(self, expr: Expr) -> Signs:
        if expr.is_Rational:
            return Signs({(expr.p > 0) - (expr.p < 0)})
        if expr not in self._signs:
            self._signs[expr] = self._given.get(expr, _ANY)  # It ends a circular search.
            for way in (self._by_shape, self._by_elimination, self._by_factors, self._by_exponent):
                # A weak sign of something long is seldom worth sharpening.
                if len(self._signs[expr]) > 1 + (_length(expr) > _LONG):
                    self._signs[expr] &= way(expr)
            if self.domain.is_fractional(expr):
                self._signs[expr] -= {0}
        return self._signs[expr]

    def _by_shape(self, expr: Expr) -> Signs:
        domain, parts = self.domain, expr.args
        if expr.is_Atom:
            tests = {1: expr.is_nonpositive, 0: expr.is_nonzero, -1: expr.is_nonnegative}
            return Signs(sign for sign, excluded in tests.items() if not excluded)
        if expr.is_Mul:
            signs = _POSITIVE
            for factor in parts:
                signs = Signs(x * y for x in signs for y in self.signs(factor))
            return signs
        if expr.is_Add:
            known = next((x for x in self._given if x.is_Add and set(x.args) < set(parts)), None)
            each = [
                self.signs(part) for part in (parts if known is None else (known, expr - known))
            ]
            for side in (1, -1):
                if all(-side not in signs for signs in each):
                    return Signs({side} | ({0} if all(0 in signs for signs in each) else set()))
        if expr.is_Pow:
            base, power = self.signs(expr.base), expr.exp
            if base == _POSITIVE and domain.is_real(power):
                return base
            if is_whole(power) and (not base >= {-1, 1} or domain.is_real(expr.base)):
                # A reciprocal of Gamma has zeros, and a zeroth power is 1.
                zero = {0} if 0 in base or _is_reciprocal_gamma(expr) else set()
                return Signs(zero | ({1} if power.is_even else base if power.is_odd else {1, -1}))
        match expr:
            case sp.exp() if domain.is_real(expr.exp):
                return _POSITIVE
            case sp.log() if domain.is_positive(parts[0]):
                return self.signs(parts[0] - 1)
            case sp.cos() if all(domain.is_positive(sp.pi / 2 + x * parts[0]) for x in (1, -1)):
                return _POSITIVE
            case sp.sin() if domain.is_fractional(parts[0] / sp.pi):
                return Signs({-1, 1})
            case sp.Abs():
                return _NONNEGATIVE - ({0} - self.signs(parts[0]))
            case OrderStatistic():
                return _POSITIVE
            case sp.gamma() | sp.beta() | sp.factorial() | sp.RisingFactorial() | sp.binomial():
                if all(map(domain.is_positive, _gamma_arguments(expr))):
                    return _POSITIVE
        return _ANY

    def _facts(self, monomial: Expr) -> Iterator[_Row]:
        """What is known of one monomial."""
        yield from _rows(monomial, self.signs(monomial))
        if monomial is sp.pi:
            yield from (*_rows(monomial - 3, {1}), *_rows(monomial - 4, {-1}))
        elif isinstance(monomial, OrderStatistic):
            yield from _rows(1 - monomial, {1})
        elif isinstance(monomial, sp.cos | sp.sin) and self.domain.is_real(monomial):
            yield from (*_rows(1 - monomial, {0, 1}), *_rows(1 + monomial, {0, 1}))
        elif monomial.is_Mul and len(monomial.args) <= _MOST_FACTORS:
            if any(each.is_Pow and each.exp == -1 for each in monomial.args):
                yield from _rows(1 - monomial, self._by_factors(1 - monomial))
            for factor in (x for x in monomial.args if isinstance(x, _BOUNDED)):
                rest = sp.Mul(*(each for each in monomial.args if each != factor))
                signs = product(self.signs(1 - factor), self.signs(rest))
                yield from (
                    _rows(rest - monomial, {x * y for x, y in signs}) if not rest.is_Add else ()
                )

    def _by_elimination(self, expr: Expr) -> Signs:
        """Fourier and Motzkin's method, with each monomial as an unknown."""
        if expr.is_Mul and not any(expr.as_coeff_Mul()[1] in row.terms for row in self._rows):
            return _ANY
        if len(goal := _terms(expr)) > _MOST_MONOMIALS:
            return _ANY
        rows = [_Row({**goal, None: Fraction(-1)}, False)]
        rows.append(_Row({key: -weight for key, weight in rows[0].terms.items()}, False))
        unknowns, rest = [key for key in goal if key != 1], self._rows
        for unknown in unknowns:  # The list grows as facts bring in more.
            near = [*(row for row in rest if unknown in row.terms), *self._facts(unknown)]
            rest = [row for row in rest if unknown not in row.terms]
            rows += near
            found = dict.fromkeys(key for row in near for key in row.terms if key != 1)
            unknowns += [key for key in found if key not in unknowns]
        logs = {x: log for x in (sp.S.One, *goal) if (log := self._logarithm(x)) is not None}
        for (first, low), (second, high) in combinations(logs.items(), 2):
            rows += _rows(second - first, self.signs(high - low))
        while unknowns and len(rows) < _MOST_ROWS:
            unknowns.sort(key=lambda key: -sum(key in row.terms for row in rows))
            rows = _eliminated(rows, unknowns.pop())
        signs = set(_ANY)
        for terms, strict in rows:
            slope, constant = (terms.get(key, Fraction(0)) for key in (None, sp.S.One))
            if slope and set(terms) <= {None, sp.S.One}:
                side, least = (1 if slope > 0 else -1), -constant / abs(slope)
                whole = is_whole(expr) and (least > -1 or (least == -1 and strict))
                signs -= {-side} if least >= 0 or whole else set()
                signs -= {0} if least > 0 or (least == 0 and strict) else set()
        return Signs(signs)

    def _logarithm(self, monomial: Expr) -> Expr | None:
        base, power = monomial.as_base_exp()
        is_power = not power.is_Integer and self.domain.is_positive(base)
        is_power = is_power and self.domain.is_real(power)
        return power * sp.log(base) if is_power else sp.S.Zero if monomial == 1 else None

    def _by_exponent(self, expr: Expr) -> Signs:
        """The sign of log(x) + y is that of x - exp(-y)."""
        logs = [each for each in _terms(expr) if isinstance(each, sp.log)]
        if not expr.is_Add or len(logs) != 1 or not self.domain.is_positive(logs[0].args[0]):
            return _ANY
        weight = sp.Rational(_terms(expr)[logs[0]])
        rest = sp.expand_mul(expr / weight, deep=False) - logs[0]
        if rest.has(sp.log) or not self.domain.is_real(rest):
            return _ANY
        return self.signs(sp.sign(weight) * (logs[0].args[0] - sp.exp(-rest)))

    def _by_factors(self, expr: Expr) -> Signs:
        if not expr.is_Add or expr in self._given or all(key.is_Atom for key in _terms(expr)):
            return _ANY
        number, factors = self.algebra.factors(self.algebra.form(expr), split=True)
        signs = self.signs(number)
        for factor, power in factors.items():
            value = self.algebra.value(factor)
            # A leaf may be a gamma function that the normal form has moved onto a pole.
            known = all(map(self.domain.avoids_poles, _poles(value))) and self.domain.is_real(value)
            own = self.signs(value) if known else _ANY
            if power < 0 and 0 in own:
                return _ANY
            signs = Signs(x * y ** abs(power) for x in signs for y in own) if known else _ANY
        return signs


def _poles(expr: Expr) -> Iterator[Expr]:
    return (each.args[-1] for each in expr.atoms(sp.gamma, sp.polygamma))


def _gamma_arguments(call: Expr) -> tuple[Expr, ...]:
    """Those of the gamma functions that make it up."""
    first, last = call.args[0], call.args[-1]
    return {
        sp.factorial: (first + 1,),
        sp.RisingFactorial: (first, first + last),
        sp.binomial: (last + 1, first - last + 1, first + 1),
    }.get(call.func, call.args)


def _eliminated(rows: list[_Row], unknown: Expr) -> list[_Row]:
    kept = [row for row in rows if unknown not in row.terms]
    lower, upper = ([x for x in rows if x.terms.get(unknown, 0) * side > 0] for side in (1, -1))
    for first, second in product(lower, upper):
        ratio = -first.terms[unknown] / second.terms[unknown]
        keys = {*first.terms, *second.terms}
        terms = {x: first.terms.get(x, 0) + ratio * second.terms.get(x, 0) for x in keys}
        kept.append(_Row({x: c for x, c in terms.items() if c}, first.strict or second.strict))
    return list({(frozenset(row.terms.items()), row.strict): row for row in kept}.values())


_knowledge = cache(_Knowledge)
