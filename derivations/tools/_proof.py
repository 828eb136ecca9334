"""Machine checks for the steps of a derivation.

An identity is accepted only when the difference of its sides reduces to the zero polynomial.
Nothing is sampled or evaluated in floating point, and what cannot be reduced fails.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import sympy as sp

from exactwls._core import ExactWLSError, public_in

Expr: TypeAlias = Any
"""A SymPy object; SymPy has no types to name here."""


@public_in("exactwls.derivations.tools")
class ProofError(ExactWLSError, ArithmeticError):
    """A step of a derivation could not be established."""


@public_in("exactwls.derivations.tools")
@dataclass(frozen=True)
class Step:
    """A step that passed its check."""

    claim: str
    result: Expr | None
    cases: str | None = None
    """The range of an exact check, or None if the step holds for symbolic arguments."""


@public_in("exactwls.derivations.tools")
class Proof:
    """The steps of one notebook. Each method records a step or raises ``ProofError``.

    >>> x = sp.Symbol("x")
    >>> Proof().equal("Gamma's recurrence", sp.gamma(x + 1) / sp.gamma(x), x)
    x
    """

    def __init__(self) -> None:
        self.steps: list[Step] = []

    def equal(self, claim: str, left: Expr, right: Expr, *, unit: Sequence[Expr] = ()) -> Expr:
        """``right``, once it is shown to equal ``left``; the symbols in ``unit`` lie in (0, 1)."""
        _require_equal(claim, left, right, unit)
        self.steps.append(Step(claim, right))
        return right

    def equal_over(self, claim: str, cases: str, sides: Iterable[tuple[Expr, Expr]]) -> None:
        """Check each pair of ``sides`` exactly; ``cases`` says which range they cover."""
        pairs = list(sides)
        if not pairs:
            raise ProofError(f"{claim}: there are no cases to check")
        for left, right in pairs:
            _require_equal(claim, left, right, ())
        self.steps.append(Step(claim, None, cases))

    def holds(self, claim: str, condition: Expr) -> None:
        """Check that SymPy has decided ``condition``, and found it true."""
        if condition is not True and condition is not sp.true:
            raise ProofError(f"{claim}: could not establish {condition}")
        self.steps.append(Step(claim, None))


def _require_equal(claim: str, left: Expr, right: Expr, unit: Sequence[Expr]) -> None:
    if not are_equal(left, right, unit=unit):
        raise ProofError(f"{claim}: could not establish that {left} equals {right}")


def are_equal(left: Expr, right: Expr, *, unit: Sequence[Expr] = ()) -> bool:
    """True if the sides agree wherever both are defined. False means only "not shown".

    Tuples and matrices are compared entry by entry. The symbols in ``unit`` lie in (0, 1).
    """
    if isinstance(left, tuple):
        pairs = zip(left, right, strict=False)
        return len(left) == len(right) and all(are_equal(*pair, unit=unit) for pair in pairs)
    difference = sp.sympify(left - right, strict=True)
    if isinstance(difference, sp.MatrixBase):
        return all(are_equal(entry, 0, unit=unit) for entry in difference)
    if isinstance(difference, sp.MatrixExpr):
        return bool(difference.doit().expand().doit().is_ZeroMatrix)
    if any(sp.sympify(side).has(sp.Float, sp.nan, sp.zoo) for side in (left, right)):
        return False
    # As u = odds/(1 + odds), both u and 1 - u are products of factors known to be positive.
    odds = {symbol: sp.Dummy(positive=True) for symbol in unit}
    difference = difference.xreplace({symbol: y / (1 + y) for symbol, y in odds.items()})
    divisors = (power.base for power in difference.atoms(sp.Pow) if power.exp.is_negative)
    return _vanishes(difference) and not any(map(_vanishes, divisors))


def _vanishes(expr: Expr) -> bool:
    return bool(sp.expand(sp.numer(sp.together(rational_form(expr)))) == 0)


def rational_form(expr: Expr) -> Expr:
    """``expr`` as a rational function of symbols, and of functions in a standard form."""
    gamma = sp.gamma
    expr = (
        expr.replace(sp.binomial, lambda a, b: gamma(a + 1) / (gamma(b + 1) * gamma(a - b + 1)))
        .replace(sp.factorial, lambda a: gamma(a + 1))
        .replace(sp.RisingFactorial, lambda a, b: gamma(a + b) / gamma(a))
        .replace(sp.beta, lambda a, b: gamma(a) * gamma(b) / gamma(a + b))
        .replace(gamma, lambda a: sp.expand_func(gamma(sp.expand(a))))
        .replace(sp.polygamma, lambda m, a: sp.expand_func(sp.polygamma(m, sp.expand(a))))
        .replace(sp.polylog, lambda m, a: sp.expand_func(sp.polylog(m, sp.factor(a))))
        .replace(sp.log, _split_log)
    )
    names: dict[tuple[Expr, Expr], Expr] = {}
    return _name_powers(expr, names)


def _split_log(argument: Expr) -> Expr:
    return sp.expand_log(sp.log(sp.factor(sp.expand_power_exp(argument))))


def _is_transcendental_power(expr: Expr) -> bool:
    return isinstance(expr, sp.exp) or bool(expr.is_Pow and not expr.exp.is_Integer)


def _name_powers(expr: Expr, names: dict[tuple[Expr, Expr], Expr]) -> Expr:
    """Split each power b**e into whole powers of (factor of b)**(term of e), and name those."""
    if not _is_transcendental_power(expr):
        if expr.is_Add or expr.is_Mul or expr.is_Pow:
            return expr.func(*(_name_powers(argument, names) for argument in expr.args))
        return expr
    # log(b) splits only where the symbols' assumptions allow, so b**e = exp(e log b) stays exact.
    exponent = expr.exp * _split_log(expr.base)
    result = sp.S.One
    for term in sp.Add.make_args(sp.expand(exponent, log=False, power_exp=False)):
        coefficient, rest = term.as_coeff_Mul(rational=True)
        if coefficient.is_Integer and (isinstance(rest, sp.log) or rest == sp.log(-1)):
            result *= _name_powers(sp.exp(rest), names) ** coefficient
        else:
            result *= names.setdefault((rest, coefficient.q), sp.Dummy()) ** coefficient.p
    return result
