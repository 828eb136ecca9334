"""The value of a side at a point, by numerical methods that share nothing with the prover.

Integrals are found by quadrature, derivatives by differences, and limits by going near. No bound
is carried, so a value from here is evidence and never a proof.
"""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, TypeAlias

import mpmath
import sympy as sp

from exactwls.derivations.kernel import Expr, Modulus, OrderStatistic
from exactwls.derivations.tools._names import Named
from exactwls.derivations.tools._operators import Mean, outcome

Number: TypeAlias = Any
_Values: TypeAlias = Mapping[Expr, Number]
_Function: TypeAlias = Callable[[_Values], Number]

_DIGITS = 50
_mp = mpmath.mp.clone()
_mp.dps = _DIGITS
_NEAR = _mp.mpf(10) ** -14
_SUMMED = 120
_FAR = 80
_HUGE = 10**9


def _exp(x: Number) -> Number:
    """For an integrand, whose exp(-exp(x)) would take for ever at the outermost nodes."""
    return _mp.exp(min(max(x.real, -(_HUGE**2)), _HUGE) if abs(x.real) > _HUGE else x)


_FUNCTIONS = {
    sp.exp: _mp.exp,
    sp.log: _mp.log,
    sp.sin: _mp.sin,
    sp.cos: _mp.cos,
    sp.tan: _mp.tan,
    sp.gamma: _mp.gamma,
    sp.factorial: _mp.factorial,
    sp.binomial: _mp.binomial,
    sp.RisingFactorial: _mp.rf,
    sp.beta: _mp.beta,
    sp.polygamma: lambda order, x: _mp.psi(int(order), x),
    sp.polylog: _mp.polylog,
    sp.Abs: abs,
    Modulus: abs,
}


def value_at(expr: Expr, point: Mapping[Expr, Expr], digits: int = _DIGITS) -> Number:
    """An mpmath number, worked out with so many digits, or nan where ``expr`` is not defined."""
    with _mp.workdps(digits):
        values = {symbol: _compile(sp.S(value), 0)({}) for symbol, value in point.items()}
        try:
            return _compile(sp.S(expr), 0)(values)
        except (ZeroDivisionError, ValueError):  # mpmath's word for a pole
            return _mp.nan


def is_approximate(expr: Expr) -> bool:
    """Whether its value rests on quadrature, a series' tail or a limit, and has fewer digits."""
    return bool(expr.has(sp.Integral, sp.Limit, sp.oo, Mean)) or any(
        is_approximate(name.value) for name in expr.atoms(Named)
    )


def _compile(expr: Expr, depth: int) -> _Function:
    """``depth`` counts the integrals around ``expr``."""
    function, symbols = _translate(expr, depth), tuple(expr.free_symbols)
    if expr.is_Symbol:
        return function
    known: dict[tuple[Any, ...], Number] = {}

    def remembered(values: _Values) -> Number:
        key = _mp.prec, *(values[symbol] for symbol in symbols)
        if key not in known:
            known[key] = function(values)
        return known[key]

    return remembered if expr.is_Function or expr.is_Pow or not symbols else function


def _translate(expr: Expr, depth: int) -> _Function:
    if expr.is_Symbol:
        return lambda values: values[expr]
    if expr.is_Atom:
        return lambda _: _mp.convert(expr._to_mpmath(_mp.prec))
    if isinstance(expr, Named):
        return _compile(expr.value, depth)
    if isinstance(expr, Mean):
        return _compile(as_integral(expr), depth)
    if isinstance(expr, sp.Integral | sp.Sum | sp.Product):
        return _operator(expr, depth)
    if (
        isinstance(expr, sp.Piecewise)
        and isinstance(expr.args[0].cond, sp.Eq)
        and expr.has(sp.Integral)
    ):
        (same, ranks), (pair, _) = expr.args
        test, first, second = (_compile(x, depth) for x in (ranks.lhs - ranks.rhs, same, pair))
        return lambda values: second(values) if test(values) else first(values)
    if isinstance(expr, sp.Derivative | sp.Subs | sp.Limit):
        return _local(expr, depth)
    if isinstance(expr, sp.Piecewise | sp.hyper):
        return lambda values: _by_sympy(expr.xreplace({x: _exact(y) for x, y in values.items()}))
    if expr.is_Pow and isinstance(expr.base, sp.gamma) and expr.exp.is_negative:
        argument, power = _compile(expr.base.args[0], depth), _compile(-expr.exp, depth)
        return lambda values: _mp.rgamma(argument(values)) ** power(values)
    parts = [_compile(each, depth) for each in expr.args]
    if expr.is_Add or expr.is_Mul:
        combine = _mp.fsum if expr.is_Add else _mp.fprod
        return lambda values: combine([part(values) for part in parts])
    function = _mp.power if expr.is_Pow else _FUNCTIONS.get(expr.func)
    function = _exp if depth and isinstance(expr, sp.exp) else function
    if function is None:
        return lambda values: _by_sympy(expr.func(*(_exact(part(values)) for part in parts)))
    applied = cache(lambda precision, *arguments: function(*arguments))
    return lambda values: applied(_mp.prec, *(part(values) for part in parts))


def as_integral(mean: Expr) -> Expr:
    """The mean of a function of one or two order statistics, against their beta densities."""
    body = mean.args[0]
    while names := [x for x in sp.preorder_traversal(body) if _is_random_name(x)]:
        body = body.xreplace({name: name.value for name in names})
    inner = {each: sp.Dummy() for each in body.atoms(Mean)}
    body = body.xreplace(inner)
    # A later rank has the later letter, or else the larger number.
    statistics = sorted(body.atoms(OrderStatistic), key=lambda each: sp.default_sort_key(each))
    if statistics[1:] and statistics[0].args[0].has(statistics[0].args[1]):
        statistics.reverse()  # They are counted from the other end.
    u, xi, n = sp.Dummy(), sp.Dummy(), statistics[-1].args[1]

    def density(x: Expr, rank: Expr, size: Expr) -> Expr:
        return x ** (rank - 1) * (1 - x) ** (size - rank) / sp.beta(rank, size - rank + 1)

    def integral(value: Expr, *variables: Expr) -> Expr:
        value = value.xreplace({dummy: each for each, dummy in inner.items()})
        value *= density(u, statistics[-1].args[0], n)
        return sp.Integral(value, *((each, 0, 1) for each in variables))

    same = integral(body.xreplace(dict.fromkeys(statistics, u)), u)
    if not statistics[1:]:
        return same
    r, s = (each.args[0] for each in statistics)
    pair = body.xreplace(dict(zip(statistics, (xi * u, u), strict=True))) * density(xi, r, s - 1)
    return sp.Piecewise((same, sp.Eq(r, s)), (integral(pair, xi, u), True))


def _is_random_name(expr: Expr) -> bool:
    return isinstance(expr, Named) and outcome in expr.free_symbols


def _exact(number: Number) -> Expr:
    if _mp.isint(number):
        return sp.Integer(int(number.real))
    return sp.Float(number.real, _mp.dps) + sp.I * sp.Float(number.imag, _mp.dps)


def _by_sympy(expr: Expr) -> Number:
    return _mp.convert(expr._to_mpmath(_mp.prec))


def _operator(expr: Expr, depth: int) -> _Function:
    *inner, (variable, *ends) = expr.limits
    is_integral = isinstance(expr, sp.Integral)
    inside = expr.func(expr.function, *inner) if inner else expr.function
    body = _compile(inside, depth + is_integral)
    first, last = (_compile(end, depth) for end in ends)
    degree = 3 if depth or inside.has(sp.Integral, Mean) else 5

    def function(values: _Values) -> Number:
        def term(at: Number) -> Number:
            return body({**values, variable: _mp.convert(at)})

        low, high = first(values), last(values)
        if is_integral:
            return _integral(term, low, high, degree)
        if _mp.isinf(low):
            return _series(term, 0) + _series(lambda index: term(-index), 1)
        if _mp.isinf(high) and isinstance(expr, sp.Sum):
            return _series(term, int(low))
        combine = _mp.fsum if isinstance(expr, sp.Sum) else _mp.fprod
        return combine(map(term, range(int(low), int(high) + 1)))

    return function


def _integral(term: Callable[[Number], Number], low: Number, high: Number, degree: int) -> Number:
    """The tanh-sinh rule, less the outermost nodes, where rounding would swamp the integrand."""
    edge = _NEAR**2 * min(high - low, 1)

    def guarded(at: Number) -> Number:
        return term(at) if min(at - low, high - at) > edge and abs(at) * _NEAR**2 < 1 else 0

    if _mp.isinf(low):  # exp(-exp(z)) would overflow much further out
        ends = [end for end in (-_FAR, -8, 0, 8, _FAR) if end < high]
        return _mp.quad(guarded, ends + [high] * _mp.isfinite(high), maxdegree=degree)
    if _mp.isfinite(high):
        return _mp.quad(guarded, [low, high], maxdegree=degree)

    def folded(share: Number) -> Number:
        # The root of the odds spaces the nodes twice as closely as mpmath's own map.
        distance = _mp.sqrt(share / (1 - share))
        return guarded(low + distance) / (2 * distance * (1 - share) ** 2)

    return _mp.quad(folded, [0, 1], maxdegree=degree)


def _series(term: Callable[[Number], Number], first: int) -> Number:
    """The first terms, and the rest by the midpoint form of the Euler-Maclaurin formula."""
    terms, total = [], 0
    for index in range(first, first + _SUMMED + 1):
        terms.append(term(index))
        if len(terms) > 20 and abs(terms[-1]) + abs(terms[-2]) <= _NEAR * abs(total):
            return total
        total += terms[-1]
    total -= terms[-1]
    start = first + _SUMMED - _mp.mpf(0.5)
    tail = _mp.quad(lambda x: term(start * _mp.exp(x)) * _mp.exp(x), [0, 60], maxdegree=4)
    return total + start * tail + (terms[-1] - terms[-2]) / 24


def _local(expr: Expr, depth: int) -> _Function:
    body = _compile(expr.args[0], depth)
    if isinstance(expr, sp.Derivative):
        variables, orders = zip(*expr.variable_count, strict=True)
        counts = [_compile(order, depth) for order in orders]
        return lambda values: _mp.diff(
            lambda *at: body({**values, **dict(zip(variables, at, strict=True))}),
            [values[variable] for variable in variables],
            [int(count(values)) for count in counts],
        )
    if isinstance(expr, sp.Subs):
        places = {x: _compile(at, depth) for x, at in zip(expr.variables, expr.point, strict=True)}
        return lambda values: body({**values, **{x: at(values) for x, at in places.items()}})
    _, variable, target, side = expr.args
    place = _compile(target, depth)

    def near(values: _Values) -> Number:
        at = place(values)
        step = -_NEAR if str(side) == "-" else _NEAR
        return body({**values, variable: _mp.sign(at) / _NEAR if _mp.isinf(at) else at + step})

    return near
