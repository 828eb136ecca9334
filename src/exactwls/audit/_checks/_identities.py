"""Deciding formulas: by a symbolic proof, or else by a search for a smallest counterexample."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from itertools import product
from typing import NamedTuple, TypeAlias

import sympy as sp

from exactwls.audit._lab import Lab
from exactwls.audit._notation import Digits, equation, exact, listed, plain, significant
from exactwls.audit._records import Amendment, Counterexample, Evidence, Outcome, Statement, Verdict
from exactwls.audit._sources import derivation
from exactwls.derivations.symbols import n, r, s
from exactwls.derivations.tools import Expr, are_equal

Case: TypeAlias = dict[Expr, Expr]

_LARGEST_N = 4
_DIGITS = 40
_APART = sp.Rational(1, 10**20)
_IN_UNIT = (sp.S.Half, sp.Rational(1, 4), sp.Rational(3, 4))
_POSITIVE = (sp.S.One, sp.Integer(2), sp.Integer(3))
_REAL = (sp.S.Zero, sp.S.Half, -sp.S.Half)


def _own_sides(printed: Expr) -> tuple[str, Expr, Expr]:
    return plain(printed.lhs), printed.lhs, printed.rhs


class Invariant(NamedTuple):
    """Where two functions of ``variable`` need agree only in some respect: a number that must."""

    name: str
    variable: Expr
    of: Callable[[Expr], Expr]


@dataclass(frozen=True)
class Identity:
    """Checks equations, once each name in them is replaced by what a notebook derives."""

    steps: str
    """The steps that derive it, each as "notebook.label", with spaces between."""
    meaning: Callable[[], Mapping[Expr, Expr]]
    unit: Sequence[Expr] = ()
    """The symbols that lie in (0, 1)."""
    domain: Callable[[], Expr] | None = None
    values: Mapping[Expr, Sequence[Expr]] = field(default_factory=dict)
    """What to try for a symbol in the search, where the usual values will not do."""
    sides: Callable[[Expr], tuple[str, Expr, Expr]] = _own_sides
    """For an equation that is not itself an identity: a quantity, its value and its claimed one."""
    invariant: Invariant | None = None

    def __call__(self, printed: Statement, lab: Lab) -> Outcome:
        return replace(self._outcome(printed), steps=tuple(self.steps.split()))

    def _outcome(self, printed: Statement) -> Outcome:
        meaning = self.meaning()
        outcomes = [self._decide(each, meaning) for each in printed]
        found = [each.counterexample for each in outcomes if each.counterexample]
        source = derivation(self.steps)
        if found:
            derived = tuple(
                each if outcome.verdict.holds else equation(each.lhs, each.lhs.xreplace(meaning))
                for each, outcome in zip(printed, outcomes, strict=True)
            )
            text = " ".join([f"Evaluated exactly, it differs from {source}.", *map(str, found[1:])])
            suggestion = Amendment(derived, "it differs from the derived formula")
            return Outcome(Verdict.REFUTED, Evidence(text), found[0], suggestion)
        if not all(each.verdict.holds for each in outcomes):
            text = f"SymPy could not reduce it to {source}, and no small case tells them apart."
            return Outcome(Verdict.UNDECIDED, Evidence(text))
        if constants := [each.evidence.text for each in outcomes if each.evidence.text]:
            text = " ".join([f"To its printed digits, it is {source}.", *constants])
            return Outcome(Verdict.CONFIRMED, Evidence(text))
        domain = f" Its domain is {_conditions(self.domain())}." if self.domain else ""
        text = f"For symbolic arguments, SymPy reduces it to {source}.{domain}"
        return Outcome(Verdict.PROVED, Evidence(text))

    def _decide(self, printed: Expr, meaning: Mapping[Expr, Expr]) -> Outcome:
        quantity, left, right = self.sides(printed)
        actual, claimed = left.xreplace(meaning), right.xreplace(meaning)
        if claimed.has(Digits):
            return self._decide_constant(quantity, actual, claimed)
        if _same(actual, claimed, self.unit):
            return Outcome(Verdict.PROVED, Evidence(""))
        if self.invariant:
            quantity = f"the {self.invariant.name} from {quantity}"
        unreal = None
        for case in self._cases(actual, claimed):
            true, given = (self._value(side, case) for side in (actual, claimed))
            if _differ(true, given):
                example = Counterexample(_describe(case), quantity, _shown(given), _shown(true))
                return Outcome(Verdict.REFUTED, Evidence(""), example)
            if not unreal and _is_finite(true) and _is_complex(given):
                unreal = Counterexample(_describe(case), quantity, "no real value", _shown(true))
        return Outcome(Verdict.REFUTED if unreal else Verdict.UNDECIDED, Evidence(""), unreal)

    def _decide_constant(self, quantity: str, actual: Expr, claimed: Expr) -> Outcome:
        """For a formula with a decimal factor, which may be rounded or truncated."""
        (digits,) = claimed.atoms(Digits)
        rest = claimed.subs(digits, 1)
        if not are_equal(claimed, digits * rest):
            return Outcome(Verdict.UNDECIDED, Evidence(""))
        constant = sp.factor(actual / rest)
        if constant.is_number and (how := _shortening(constant, digits.name)):
            text = f"{digits} is {plain(constant)} = {significant(constant, 8)}, {how}."
            return Outcome(Verdict.CONFIRMED, Evidence(text))
        for case in self._cases(actual, rest):
            value = constant.xreplace(case)
            if _is_finite(value) and not _shortening(value, digits.name):
                given, true = (
                    significant(side.xreplace(case)) for side in (exact(claimed), actual)
                )
                example = Counterexample(_describe(case), quantity, given, true)
                return Outcome(Verdict.REFUTED, Evidence(""), example)
        return Outcome(Verdict.UNDECIDED, Evidence(""))

    def _cases(self, *sides: Expr) -> Iterator[Case]:
        """By n, then by rank, then from the simplest values of the other symbols."""
        symbols = set().union(*(side.free_symbols for side in sides))
        symbols -= {self.invariant.variable} if self.invariant else set()
        others = sorted(symbols - {n, r, s}, key=str)
        choices = [list(enumerate(self._tried(symbol))) for symbol in others]
        points = sorted(product(*choices), key=lambda point: sum(index for index, _ in point))
        domain = self.domain() if self.domain else sp.true
        for ranks, point in product(_ranks(symbols), points):
            case = ranks | {symbol: value for symbol, (_, value) in zip(others, point, strict=True)}
            if domain.subs(case) is sp.true:
                yield case

    def _tried(self, symbol: Expr) -> Sequence[Expr]:
        usual = _IN_UNIT if symbol in self.unit else _POSITIVE if symbol.is_positive else _REAL
        return [sp.sympify(value, strict=True) for value in self.values.get(symbol, usual)]

    def _value(self, side: Expr, case: Case) -> Expr:
        value = side.xreplace(case).replace(lambda part: isinstance(part, sp.Sum), _summed)
        if not value.has(sp.Sum):
            value = value.doit()
        return self.invariant.of(value) if self.invariant else value


@dataclass(frozen=True)
class Region:
    """Checks conditions against derived ones, up to their boundaries."""

    steps: str
    """The steps that derive it, each as "notebook.label", with spaces between."""
    conditions: Callable[[], Mapping[str, Expr]]
    """In the order of the printed ones, each under the name of what it decides."""
    points: Sequence[Case]
    renamed: Mapping[Expr, Expr] = field(default_factory=dict)

    def __call__(self, printed: Statement, lab: Lab) -> Outcome:
        return replace(self._outcome(printed), steps=tuple(self.steps.split()))

    def _outcome(self, printed: Statement) -> Outcome:
        derived = self.conditions()
        source = derivation(self.steps)
        pairs = zip(derived.items(), (each.xreplace(self.renamed) for each in printed), strict=True)
        unlike = [(*true, given) for true, given in pairs if _margins(true[1]) != _margins(given)]
        if not unlike:
            text = f"For symbolic arguments, its inequalities are {source}."
            return Outcome(Verdict.PROVED, Evidence(text))
        for (name, *conditions), point in product(unlike, self.points):
            true, given = (str(bool(each.subs(point))).lower() for each in conditions)
            if true != given:
                example = Counterexample(_describe(point), f'"{name}"', given, true)
                suggestion = Amendment(tuple(derived.values()), "it differs from the derived range")
                text = f"At an exact point it differs from {source}."
                return Outcome(Verdict.REFUTED, Evidence(text), example, suggestion)
        text = f"Its inequalities are not {source}, but no point tried tells them apart."
        return Outcome(Verdict.UNDECIDED, Evidence(text))


def _conditions(domain: Expr) -> str:
    return listed(sorted(map(plain, sp.And.make_args(domain))))


def _margins(condition: Expr) -> set[Expr]:
    return {sp.expand(each.gts - each.lts) for each in sp.And.make_args(condition)}


def _describe(case: Case) -> str:
    return ", ".join(f"{plain(symbol)} = {plain(value)}" for symbol, value in case.items())


def _same(left: Expr, right: Expr, unit: Sequence[Expr]) -> bool:
    ranks = [r <= n, r < s, s <= n] if sp.Tuple(left, right).has(s) else [r <= n]
    return bool(are_equal(left, right, unit=unit, where=ranks))


def _ranks(symbols: set[Expr]) -> list[Case]:
    sizes = [sp.Integer(size) for size in range(1, _LARGEST_N + 1)]
    if s in symbols:
        return [{n: a, r: b, s: c} for a, b, c in product(sizes, repeat=3) if b < c <= a]
    if r in symbols:
        return [{n: a, r: b} for a, b in product(sizes, repeat=2) if b <= a]
    return [{n: size} for size in sizes] if n in symbols else [{}]


def _summed(total: Expr) -> Expr:
    """A sum written out, if it is finite or a rising factorial ends it."""
    ((index, first, last),) = total.limits
    for factor in sp.Mul.make_args(total.function):
        if isinstance(factor, sp.RisingFactorial) and factor.args[1] == index:
            start = factor.args[0]
            last = min(last, -start) if start.is_Integer and start <= 0 else last
    if not last.is_Integer:
        return total
    return sp.Add(*(total.function.subs(index, each) for each in range(first, last + 1)))


def _is_finite(value: Expr) -> bool:
    # An unevaluated sum or integral is never handed to evalf, which carries no bound there.
    if value.is_Matrix or value.has(sp.Sum, sp.Integral):
        return False
    number = sp.N(value, _DIGITS)
    return bool(number.is_Number and number.is_finite)


def _is_complex(value: Expr) -> bool:
    return bool(value.is_number and _is_finite(sp.im(value)) and _differ(sp.im(value), sp.S.Zero))


def _differ(true: Expr, given: Expr) -> bool:
    if isinstance(true, sp.MatrixBase):
        return any(_differ(*pair) for pair in zip(true, given, strict=True))
    if not (_is_finite(true) and _is_finite(given)):
        return False
    return bool(abs(sp.N(true, _DIGITS) - sp.N(given, _DIGITS)) > _APART)


def _shown(value: Expr) -> str:
    if isinstance(value, sp.MatrixBase):
        return f"({', '.join(map(_shown, value))})"
    value = sp.expand(value)
    if value.is_Rational:
        return plain(value)
    if abs(sp.N(value, _DIGITS)) < _APART and are_equal(value, 0):
        return "0"
    form = plain(value)
    return f"{form} = {significant(value)}" if len(form) <= 24 else significant(value)


def _shortening(constant: Expr, digits: str) -> str | None:
    """How ``digits`` comes from ``constant``, if it does."""
    full, short = Decimal(str(sp.N(constant, _DIGITS))), Decimal(digits)
    for name, rule in (("rounded", ROUND_HALF_UP), ("truncated", ROUND_DOWN)):
        if full.quantize(short, rule) == short:
            return name
    return None
