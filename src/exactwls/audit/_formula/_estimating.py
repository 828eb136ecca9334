"""The value of a formula with an infinite series or an integral, with no proved bound.

Each level has more terms, finer steps and more digits than the last, and the caller compares them.
As in ``_enclosure``, the expression is only walked, and each step is charged for.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from decimal import Context, Decimal, localcontext
from fractions import Fraction
from functools import lru_cache
from itertools import count, islice, pairwise
from typing import Any, TypeAlias

import mpmath
import sympy as sp

from exactwls.audit._formula._enclosure import ON_EXACT, Allowance, NoValueError, OutOfReachError
from exactwls.audit._formula._question import spelled
from exactwls.derivations.tools import Expr

Real: TypeAlias = Any
_Compiled: TypeAlias = Callable[[Mapping[Expr, Real]], Real]

LEVELS = 5

_ELEMENTARY = {
    each: each.__name__
    for each in (sp.exp, sp.log, sp.sin, sp.cos, sp.tan, sp.sinh, sp.cosh, sp.tanh, sp.atanh)
}
_SPECIAL = {
    sp.gamma: "gamma",
    sp.loggamma: "loggamma",
    sp.factorial: "factorial",
    sp.beta: "beta",
    sp.binomial: "binomial",
    sp.RisingFactorial: "rf",
    sp.FallingFactorial: "ff",
    sp.polygamma: "psi",
    sp.zeta: "zeta",
    sp.Ei: "ei",
}
_CONSTANTS = {sp.pi: "pi", sp.E: "e", sp.EulerGamma: "euler", sp.oo: "inf", -sp.oo: "ninf"}
_LARGEST = 10**6
"""Of the argument of a special function, and of the bits in that of an elementary one."""
_MOST_TERMS = 2000
_CLASSES = 3
"""The terms of a series may be a sum of so many kinds, as with powers of log(k) up to 2."""


def depth(expr: Expr) -> int:
    """How deeply infinite series and integrals are nested in it."""
    own = int(isinstance(expr, sp.hyper))
    if isinstance(expr, sp.Integral | sp.Sum | sp.Product):
        own = sum(isinstance(expr, sp.Integral) or x.has(sp.oo, -sp.oo) for x in expr.limits)
    return own + max(map(depth, expr.args), default=0)


class Estimate:
    """One formula at one level."""

    def __init__(self, expr: Expr, level: int, allowance: Allowance) -> None:
        self.level, self.allowance, self.mp = level, allowance, mpmath.mp.clone()
        self.mp.dps = 70 + 30 * level
        self.negligible = self.mp.mpf(10) ** (-12 - 3 * level)
        self._node = lru_cache(None)(self._node_at)
        self._value = self._compiled(expr)

    def __call__(self, values: Mapping[Expr, Fraction]) -> Fraction:
        try:
            value = self._value({x: self._number(each) for x, each in values.items()})
        except (ZeroDivisionError, ValueError):  # mpmath raises the second at a pole
            raise NoValueError from None
        if not self.mp.isfinite(value):
            raise NoValueError
        if self.mp.mag(value) > _LARGEST:
            raise OutOfReachError("it is too large")
        mantissa, exponent = value.man_exp if self.mp.mag(value) > -_LARGEST else (0, 0)
        return int(mantissa) * (-1 if value < 0 else 1) * Fraction(2) ** int(exponent)

    def _number(self, value: Fraction) -> Real:
        return self.mp.mpf(value.numerator) / value.denominator

    def _compiled(self, expr: Expr) -> _Compiled:
        mp = self.mp
        if expr.is_Symbol:
            return lambda values: values[expr]
        if expr.is_Atom:
            constant = self._constant(expr)
            return lambda _: constant
        if isinstance(expr, sp.Integral | sp.Sum | sp.Product):
            return self._over_range(expr, expr.limits)
        if isinstance(expr, sp.hyper):
            above, below = ([*map(self._compiled, each)] for each in (expr.ap, expr.bq))
            z = self._compiled(expr.argument)
            return lambda v: self._hyper([a(v) for a in above], [b(v) for b in below], z(v))
        if isinstance(expr, sp.Piecewise):
            pieces = [(self._compiled(a), self._compiled(b)) for a, b in expr.args]
            return lambda v: next((piece(v) for piece, holds in pieces if holds(v)), mp.nan)
        function, parts = self._function(expr), [*map(self._compiled, expr.args)]
        return lambda values: function(*[part(values) for part in parts])

    def _constant(self, atom: Expr) -> Real:
        if atom.is_Rational or atom.is_Float:
            decimal = spelled(atom) if atom.is_Float else None
            return self._number(decimal or Fraction(*map(int, sp.Rational(atom).as_numer_denom())))
        if atom in (sp.true, sp.false):
            return bool(atom)
        if atom not in _CONSTANTS:
            raise OutOfReachError(f"{atom} has no real value")
        return +getattr(self.mp, _CONSTANTS[atom])

    def _function(self, expr: Expr) -> Callable[..., Real]:
        mp = self.mp
        if expr.is_Add or expr.is_Mul:
            combine = mp.fsum if expr.is_Add else mp.fprod
            return lambda *parts: combine(parts)
        if expr.is_Pow:
            return self._power
        if expr.func in ON_EXACT:
            return self._guarded(lambda *parts: mp.mpf(ON_EXACT[expr.func](*parts)), _LARGEST)
        if expr.func in _ELEMENTARY:
            return self._guarded(getattr(mp, _ELEMENTARY[expr.func]), _LARGEST, expr.func is sp.exp)
        if expr.func is sp.harmonic:
            function = self._harmonic
        elif expr.func in _SPECIAL:
            function = getattr(mp, _SPECIAL[expr.func])
        else:
            raise OutOfReachError(f"{type(expr).__name__} cannot be evaluated")
        guarded = self._guarded(function, _LARGEST.bit_length())

        @lru_cache(10_000)
        def charged(*parts: Real) -> Real:
            self.allowance.spend(50 + int(sum(abs(x) for x in parts if abs(x) < _LARGEST)) // 50)
            return guarded(*parts)

        return charged

    def _guarded(self, function: Any, bits: int, is_exp: bool = False) -> Callable[..., Real]:
        def call(*parts: Real) -> Real:
            if is_exp and abs(parts[0]) > _LARGEST**2:
                return self.mp.inf if parts[0] > 0 else self.mp.zero
            if any(self.mp.mag(each) > bits for each in parts):
                raise OutOfReachError("an argument of a function in it is too large")
            return self._real(function(*parts))

        return call

    def _real(self, value: Real) -> Real:
        if isinstance(value, self.mp.mpc):
            raise OutOfReachError("a part of it is not real")
        return value

    def _power(self, base: Real, exponent: Real) -> Real:
        if abs(exponent) > _LARGEST:
            raise OutOfReachError("a power in it is too large")
        return self._real(base**exponent)

    def _harmonic(self, x: Real, power: Real = 1) -> Real:
        mp = self.mp
        return mp.harmonic(x) if power == 1 else mp.zeta(power) - mp.zeta(power, x + 1)

    def _over_range(self, expr: Expr, limits: Expr) -> _Compiled:
        if not limits:
            return self._compiled(expr.function)
        *inner, (variable, *ends) = limits
        if len(ends) != 2:
            raise OutOfReachError("an integral in it lacks a limit")
        body, (low, high) = self._over_range(expr, inner), map(self._compiled, ends)
        cost = sum(1 for _ in sp.preorder_traversal(expr.function))
        rule = {sp.Integral: self._integral, sp.Sum: self._sum, sp.Product: self._product}[
            expr.func
        ]

        def total(values: Mapping[Expr, Real]) -> Real:
            def at(x: Real) -> Real:
                self.allowance.spend(cost)
                return body({**values, variable: x})

            return rule(at, low(values), high(values))

        return total

    def _integral(self, f: Callable[[Real], Real], low: Real, high: Real) -> Real:
        """The trapezoid rule, in a variable that makes both tails fall doubly exponentially."""
        mp = self.mp
        if low >= high:
            return -self._integral(f, high, low) if low > high else mp.zero

        def term(index: int) -> Real:
            y, grown, slope = self._node(index)
            if mp.isinf(low) and mp.isinf(high):
                return f(y) * slope
            if mp.isinf(low) or mp.isinf(high):
                return f(low + grown if mp.isinf(high) else high - grown) * grown * slope
            share = grown / (1 + grown)
            x = low + (high - low) * share
            if not low < x < high:
                raise OutOfReachError("an integral in it does not seem to converge")
            return f(x) * (high - low) * share / (1 + grown) * slope

        terms = [term(0)]
        largest = abs(terms[0])
        for direction in (1, -1):
            for index in count(direction, direction):
                if abs(self._node(index)[0]) > 2000:
                    raise OutOfReachError("an integral in it does not seem to converge")
                terms.append(term(index))
                largest = max(largest, abs(terms[-1]))
                if abs(self._node(index)[0]) > 3 and all(
                    abs(each) <= self.negligible * largest for each in terms[-2:]
                ):
                    break
        return mp.fsum(terms)

    def _node_at(self, index: int) -> tuple[Real, Real, Real]:
        step = self.mp.mpf(2) ** (-self.level / 2) / 7
        y = self.mp.sinh(index * step)
        return y, self.mp.exp(y), self.mp.cosh(index * step) * step

    def _sum(self, f: Callable[[Real], Real], low: Real, high: Real) -> Real:
        mp = self.mp
        if any(mp.isfinite(end) and end != int(end) for end in (low, high)):
            raise OutOfReachError("a limit in it is not a whole number")
        if high < low - 1:  # SymPy's convention
            return -self._sum(f, high + 1, low - 1)
        if mp.isinf(low):
            middle = min(high, mp.zero)
            return self._series(f(middle - k) for k in count()) + self._sum(f, middle + 1, high)
        terms = (f(low + k) for k in count())
        if mp.isinf(high):
            return self._series(terms)
        if high - low >= _MOST_TERMS:
            raise OutOfReachError(f"a sum or product in it has over {_MOST_TERMS} terms")
        return mp.fsum(islice(terms, int(high - low) + 1))

    def _product(self, f: Callable[[Real], Real], low: Real, high: Real) -> Real:
        signs = []

        def log_size(k: Real) -> Real:
            signs.append(self.mp.sign(factor := f(k)))
            return self.mp.log(abs(factor)) if factor else self.mp.zero

        return self.mp.exp(self._sum(log_size, low, high)) * math.prod(signs)

    def _hyper(self, above: list[Real], below: list[Real], z: Real) -> Real:
        def terms() -> Iterator[Real]:
            term = self.mp.one
            for k in count():
                yield term
                if term := term * z * self.mp.fprod(a + k for a in above):
                    term /= (k + 1) * self.mp.fprod(b + k for b in below)

        return self._series(terms())

    def _series(self, terms: Iterator[Real]) -> Real:
        """Levin and Sidi's d transformation, since such terms often fall only like a power of k.

        It would give a value to a series that diverges too, so the terms must be seen to fall.
        """
        mp, order = self.mp, 7 + 3 * self.level
        start, unknowns = 30 + 10 * self.level, _CLASSES * order
        a = list(islice(terms, start + unknowns + _CLASSES))
        if not all(map(mp.isfinite, a)):
            raise NoValueError
        late, early = (max(map(abs, a[end - 4 : end])) for end in (len(a), len(a) // 2))
        if late <= self.negligible**2 * max(map(abs, a)):
            return mp.fsum(a)
        if late * (2.05 if a[-1] * a[-2] > 0 else 1.05) >= early:
            raise OutOfReachError("a series in it does not seem to converge")
        self.allowance.spend(unknowns**3 // 12)
        with localcontext(Context(prec=mp.dps)):
            limit = _d_transform([Decimal(mp.nstr(x / late, mp.dps)) for x in a], start, order)
        return mp.mpf(str(limit)) * late


def _d_transform(a: list[Decimal], start: int, order: int) -> Decimal:
    """The limit, if the rest after k terms is a sum of k^(i + 1 - j) times the i-th difference."""
    rows, noise = [], Decimal(10) ** (-5 * order - 20)
    for k in range(start, len(a) - _CLASSES + 1):
        x, window, row = Decimal(k + 1) / start, a[k : k + _CLASSES], []
        for i in range(_CLASSES):
            row += [window[0] * start**i * x ** (i + 1 - j) for j in range(order)]
            window = [later - earlier for earlier, later in pairwise(window)]
        rows.append([*row, Decimal(1), sum(a[:k], Decimal(0))])
    for _ in range(_CLASSES * order):
        pivot = max(rows, key=lambda row: abs(row[0]))
        if abs(pivot[0]) < noise:  # simpler terms make some columns depend on the others
            rows = [row[1:] for row in rows]
            continue
        rows = [
            [x - ratio * y for x, y in zip(row[1:], pivot[1:], strict=True)]
            for row in rows
            if row is not pivot
            for ratio in [row[0] / pivot[0]]
        ]
    weight, total = max(rows, key=lambda row: abs(row[0]))
    return total / weight
