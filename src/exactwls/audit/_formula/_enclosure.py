"""The value of a user's formula at one point: exactly, or in a ball that is proved to hold it.

The expression is only walked. Each step is charged for, so that no formula can run on.
"""

import math
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

import sympy as sp

from exactwls._balls import Ball, Functions, Number
from exactwls.audit._formula._question import spelled
from exactwls.derivations.tools import Expr

Values: TypeAlias = Mapping[Expr, Fraction]

_MOST_TERMS = 2000
_MOST_EXACT_BITS = 20_000
_MOST_MAGNITUDE = 10**8
_MOST_ORDER = 50
_FLOAT_SLACK = 3
"""The last bits of a float that are taken as rounding error."""
ON_EXACT: dict[Any, Callable[..., Any]] = {
    sp.floor: math.floor,
    sp.ceiling: math.ceil,
    sp.Abs: abs,
    sp.Min: min,
    sp.Max: max,
    sp.Mod: operator.mod,
    sp.sign: lambda x: (x > 0) - (x < 0),
    sp.KroneckerDelta: operator.eq,
    sp.Eq: operator.eq,
    sp.Ne: operator.ne,
    sp.Lt: operator.lt,
    sp.Le: operator.le,
    sp.Gt: operator.gt,
    sp.Ge: operator.ge,
    sp.And: lambda *parts: all(parts),
    sp.Or: lambda *parts: any(parts),
    sp.Not: operator.not_,
}


class NoValueError(Exception):
    """The formula is infinite or undefined at the point."""


class OutOfReachError(Exception):
    """The value cannot be enclosed, for the reason given."""


class Allowance:
    """The work that is left, in units of about one operation on short balls."""

    def __init__(self, units: int) -> None:
        self.units = units

    def spend(self, units: int) -> None:
        if units > self.units:
            raise OutOfReachError("it takes too much work")
        self.units -= units


class Enclosure:
    """Evaluates at one precision."""

    def __init__(self, prec: int, allowance: Allowance) -> None:
        self.lib, self.allowance, self.unit = Functions(prec), allowance, 1 + prec // 1000
        self._known: dict[tuple[Any, ...], Number] = {}
        self._functions: dict[Any, Callable[..., Number]] = {
            sp.exp: self._exp,
            sp.log: self._log,
            sp.gamma: self._gamma,
            sp.loggamma: lambda x: self._log(self._gamma(x)),
            sp.factorial: lambda x: self._gamma(x + 1),
            sp.beta: lambda a, b: self._gamma(a) * self._gamma(b) * self._over_gamma(a + b),
            sp.RisingFactorial: self._rising,
            sp.FallingFactorial: lambda x, count: self._rising(x - count + 1, count),
            sp.binomial: self._binomial,
            sp.polygamma: self._polygamma,
            sp.zeta: self._zeta,
            sp.harmonic: self._harmonic,
            sp.polylog: self._polylog,
        }

    def __call__(self, expr: Expr, values: Values) -> Number:
        self.allowance.spend(self.unit)
        try:
            return self._kept_small(self._value(expr, values))
        except ZeroDivisionError:
            raise NoValueError from None

    def _kept_small(self, value: Number) -> Number:
        if isinstance(value, Ball):
            if abs(value.magnitude) > _MOST_MAGNITUDE:
                raise OutOfReachError("a part of it is too large or too small")
            return value
        return self.lib.ball(value) if _bits(value) > _MOST_EXACT_BITS else Fraction(value)

    def _value(self, expr: Expr, values: Values) -> Number:
        if expr.is_Symbol:
            return values[expr]
        if expr.is_Atom:
            return self._constant(expr)
        if isinstance(expr, sp.Sum | sp.Product):
            return self._over_range(expr, expr.limits, values)
        if isinstance(expr, sp.Piecewise):
            for piece, condition in expr.args:
                if self(condition, values):
                    return self(piece, values)
            raise NoValueError
        if isinstance(expr, sp.UnevaluatedExpr):
            return self(expr.args[0], values)
        if isinstance(expr, sp.sin | sp.cos):
            return self._sine(expr, values)
        if expr.is_Pow and isinstance(expr.base, sp.gamma) and expr.exp.is_Integer and expr.exp < 0:
            reciprocal = self._over_gamma(self(expr.base.args[0], values))
            return self._power(reciprocal, -self(expr.exp, values))
        is_known = expr.func in self._functions or expr.func in ON_EXACT
        if not (is_known or expr.is_Add or expr.is_Mul or expr.is_Pow):
            raise OutOfReachError(f"there is no error bound for {type(expr).__name__}")
        parts = [self(each, values) for each in expr.args]
        if expr.is_Add or expr.is_Mul:
            return self._combined(operator.add if expr.is_Add else operator.mul, parts)
        if expr.is_Pow:
            return self._power(*parts)
        if expr.func in ON_EXACT:
            return Fraction(ON_EXACT[expr.func](*map(_exact, parts)))
        if any(isinstance(part, Ball) for part in parts):
            return self._functions[expr.func](*parts)
        key = expr.func, *parts
        if key not in self._known:
            self._known[key] = self._functions[expr.func](*parts)
        return self._known[key]

    def _combined(self, operation: Callable[[Any, Any], Number], parts: list[Number]) -> Number:
        def step(left: Number, right: Number) -> Number:
            self.allowance.spend(self.unit + (_bits(left) + _bits(right)) // 500)
            return self._kept_small(operation(left, right))

        return reduce(step, parts)

    def _constant(self, atom: Expr) -> Number:
        if atom.is_Rational:
            return Fraction(int(atom.p), int(atom.q))
        if atom.is_Float:
            if (decimal := spelled(atom)) is not None:
                return decimal
            ball = self.lib.ball(self._constant(sp.Rational(atom)))
            return ball.widened(ball / 2 ** (atom._prec - _FLOAT_SLACK))
        if atom in (sp.true, sp.false):
            return int(bool(atom))
        if atom in (sp.oo, -sp.oo, sp.zoo, sp.nan):
            raise NoValueError
        if atom not in (sp.pi, sp.EulerGamma, sp.E):
            raise OutOfReachError(f"there is no error bound for {atom}")
        return self.lib.pi if atom is sp.pi else self.lib.exp(1) if atom is sp.E else self.lib.euler

    def _over_range(self, expr: Expr, limits: Expr, values: Values) -> Number:
        if not limits:
            return self(expr.function, values)
        *inner, (index, *ends) = limits
        if any(end in (sp.oo, -sp.oo) for end in ends):
            raise OutOfReachError("there is no error bound for an infinite sum or product")
        first, last = (_whole(self(end, values)) for end in ends)
        # SymPy's convention: a range that runs backwards undoes the terms that it skips.
        indices = range(first, last + 1) if last >= first - 1 else range(last + 1, first)
        if indices.stop - indices.start > _MOST_TERMS:
            raise OutOfReachError(f"a sum or product in it has over {_MOST_TERMS} terms")
        terms = [self._over_range(expr, inner, {**values, index: Fraction(k)}) for k in indices]
        if isinstance(expr, sp.Sum):
            return self._combined(operator.add, [0, *terms]) * (1 if last >= first else -1)
        product = self._combined(operator.mul, [Fraction(1), *terms])
        return product if last >= first else Fraction(1) / product

    def _power(self, base: Number, exponent: Number) -> Number:
        if isinstance(exponent, Ball) or exponent.denominator != 1:
            if base == 0 and self.lib.ball(exponent).is_positive:
                return 0
            return self._exp(self._log(base) * exponent)
        count = exponent.numerator
        if not isinstance(base, Ball) and abs(base) in (0, 1):
            return Fraction(base) ** (count and (2 + count % 2) * (1 if count > 0 else -1))
        if not isinstance(base, Ball) and _bits(base) * abs(count) <= _MOST_EXACT_BITS:
            return Fraction(base) ** count
        if abs(count) > _MOST_MAGNITUDE:
            raise OutOfReachError("a power in it is too large")
        self.allowance.spend(self.unit * count.bit_length())
        return self.lib.ball(base) ** count

    def _exp(self, x: Number) -> Number:
        if self.lib.ball(x).magnitude > _MOST_MAGNITUDE.bit_length():
            raise OutOfReachError("an exponential in it is too large or too small")
        self.allowance.spend(10 * self.unit**2)
        return self.lib.exp(x)

    def _log(self, x: Number) -> Number:
        if x == 0:
            raise NoValueError
        if (-self.lib.ball(x)).is_positive:
            raise OutOfReachError("a part of it is not real")
        self.allowance.spend(10 * self.unit**2)
        return 0 if x == 1 else self.lib.log(x)

    def _special_argument(self, x: Number) -> Fraction:
        """Charges for Stirling's series, and for the steps up to where it is used."""
        x = _exact(x)
        if _is_pole(x):
            raise NoValueError
        if abs(x) > _MOST_MAGNITUDE or _bits(x) > 200:
            raise OutOfReachError("an argument of a gamma function in it is too large")
        self.allowance.spend(self.unit * (self.lib.prec + max(0, -int(x))))
        return x

    def _gamma(self, x: Number) -> Number:
        if not isinstance(x, Ball) and x.denominator == 1 and 0 < x <= _MOST_TERMS:
            return Fraction(math.factorial(x.numerator - 1))
        return self.lib.gamma(self._special_argument(x))

    def _over_gamma(self, x: Number) -> Number:
        key = "over gamma", _exact(x)
        if key not in self._known:
            self._known[key] = 0 if _is_pole(key[1]) else Fraction(1) / self._gamma(x)
        return self._known[key]

    def _rising(self, x: Number, count: Number) -> Number:
        if _exact(count).denominator != 1 or abs(_whole(count)) > _MOST_TERMS:
            return self._gamma(x + count) * self._over_gamma(x)
        steps = _whole(count)
        factors = [x + m for m in range(min(steps, 0), max(steps, 0))]
        product = self._combined(operator.mul, [Fraction(1), *factors])
        return product if steps >= 0 else Fraction(1) / product

    def _binomial(self, a: Number, b: Number) -> Number:
        a, b = _exact(a), _exact(b)
        if a.denominator == b.denominator == 1 and 0 <= a <= 10 * _MOST_TERMS:
            return math.comb(int(a), int(b)) if b >= 0 else 0
        return 0 if _is_pole(b + 1) else self._rising(a - b + 1, b) * self._over_gamma(b + 1)

    def _polygamma(self, order: Number, x: Number) -> Number:
        if not 0 <= _whole(order) <= _MOST_ORDER:
            raise OutOfReachError(f"the order of a polygamma function must be 0 to {_MOST_ORDER}")
        return self.lib.polygamma(_whole(order), self._special_argument(x))

    def _zeta(self, power: Number, start: Number = 1) -> Number:
        if _whole(power) < 2:
            raise OutOfReachError("there is no error bound for zeta below 2")
        value = self._polygamma(power - 1, start)
        return value * Fraction(-1 if _whole(power) % 2 else 1, math.factorial(_whole(power) - 1))

    def _harmonic(self, x: Number, power: Number = 1) -> Number:
        if _whole(power) == 1:
            return self._polygamma(0, x + 1) + self.lib.euler
        return self._zeta(power) - self._zeta(power, x + 1)

    def _sine(self, expr: Expr, values: Values) -> Number:
        """Of a rational multiple of pi, by the reflection formula."""
        turn = Fraction(0)
        for term in sp.Add.make_args(expr.args[0]):
            factors = list(sp.Mul.make_args(term))
            if sp.pi not in factors:
                raise OutOfReachError("a sine or cosine in it is not of a multiple of pi")
            factors.remove(sp.pi)
            turn += math.prod(_exact(self(factor, values)) for factor in factors)
        turn = (turn + Fraction(isinstance(expr, sp.cos), 2)) % 2
        if turn.denominator == 1:
            return 0
        return self.lib.pi * self._over_gamma(turn) * self._over_gamma(1 - turn)

    def _polylog(self, order: Number, argument: Number) -> Number:
        x = _exact(argument)
        if order != 2 or x > 1:
            raise OutOfReachError("only the real dilogarithm has an error bound")
        self.allowance.spend(self.unit * self.lib.prec)
        return self.lib.dilog(x)


def _bits(value: Number) -> int:
    if isinstance(value, Ball):
        return 0
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def _is_pole(x: Fraction) -> bool:
    return x.denominator == 1 and x <= 0


def _exact(value: Number) -> Fraction:
    if isinstance(value, Ball):
        raise OutOfReachError("a function in it needs a rational argument")
    return Fraction(value)


def _whole(value: Number) -> int:
    if _exact(value).denominator != 1:
        raise OutOfReachError("a limit or an order in it is not a whole number")
    return int(_exact(value))
