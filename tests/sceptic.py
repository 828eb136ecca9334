"""A sceptic, who believes no proof and evaluates each side of a step at points of its domain.

It shares nothing with the prover. Integers are drawn with the ends of their ranges, and real
numbers include whole ones, where poles lie, and ones close to an open end.
"""

import math
import operator
import random
from functools import cache
from itertools import pairwise

import sympy as sp
from sympy.core.function import AppliedUndef

from exactwls.derivations.kernel import Binder, OrderStatistic, term
from exactwls.derivations.tools import Mean
from exactwls.derivations.tools._evaluation import as_integral, is_approximate, value_at
from exactwls.derivations.tools._names import Named

R = sp.Rational
EXACT, APPROXIMATE = 1e-25, 1e-6
TINY = R(1, 1000)
RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


@cache
def choices(symbol, domain, gentle):
    """A gentle choice keeps integrands and series tame enough for quadrature."""
    if symbol in domain.unit:
        return [R(1, 2), R(1, 3), R(5, 7)] + [TINY, 1 - TINY] * (not gentle)
    if symbol.is_integer:
        values = [*range(-3, 6)] + [9, 14] * (not gentle)
    else:
        values = [-2, -1, 0, 1, 2, 3, R(-3, 2), R(-1, 3), R(1, 2), R(4, 5), R(7, 3)]
        values += [TINY, -1 + TINY, 1 - TINY, -3, 11] * (not gentle)
    wanted = symbol.assumptions0.items()
    return [x for x in map(sp.S, values) if all(getattr(x, f"is_{k}") is v for k, v in wanted)]


def slack(condition, point):
    """How far inside the condition the point is, or None if it is outside."""
    if not isinstance(condition, sp.Lt | sp.Le | sp.Gt | sp.Ge):
        return 1 if condition.subs(point) is sp.true else None
    margin = value_at(condition.gts - condition.lts, point)
    inside = not margin.imag and (margin > 0 or ("=" in condition.rel_op and margin == 0))
    return margin if inside else None


def points(symbols, domain, gentle, count, seed):
    """The point with the least integers, one at the end of each condition, and drawn ones."""
    symbols = sorted(set(symbols).union(*(each.free_symbols for each in domain.where)), key=str)
    options = {symbol: choices(symbol, domain, gentle) for symbol in symbols}
    draw, found, tried = random.Random(seed), {}, set()
    for _ in range(min(4000, 5 * math.prod(map(len, options.values())))):
        point = {symbol: draw.choice(values) for symbol, values in options.items()}
        if tuple(point.values()) in tried:
            continue
        tried.add(tuple(point.values()))
        slacks = []
        for condition in domain.where:
            slacks.append(slack(condition, point))
            real = any(not x.is_integer and x not in domain.unit for x in condition.free_symbols)
            if slacks[-1] is None or (gentle and real and slacks[-1] < 0.5):
                break
        else:
            found[tuple(point.values())] = point, slacks
            if len(found) == 60:
                break
    inside = list(found.values())
    if not inside:
        return []
    whole = [symbol for symbol in symbols if symbol.is_integer]
    ends = [min(inside, key=lambda each: sum(each[0][symbol] for symbol in whole))]
    ends += [min(inside, key=lambda each: each[1][m]) for m in range(len(domain.where))]
    ends += [min(inside, key=lambda each: each[0][symbol]) for symbol in symbols if not gentle]
    chosen = [*inside[:count], *ends[: 1 if count == 1 else None]]
    return list({tuple(point.values()): point for point, _ in chosen}.values())


def concrete(expr):
    """With a smooth function, different for each name, in place of each arbitrary one."""

    def stand_in(name, arguments):
        weights = (R(sum(name.encode()) % 7 + m, 11) for m in range(1, len(arguments) + 1))
        return 2 + sp.sin(sum(map(operator.mul, weights, arguments)) + 1)

    return expr.replace(
        lambda part: isinstance(part, AppliedUndef), lambda call: stand_in(call.name, call.args)
    ).replace(lambda part: part.is_Indexed, lambda entry: stand_in(entry.name, entry.indices))


def without_names(expr):
    while names := expr.atoms(Named):
        expr = expr.xreplace({name: name.value for name in names})
    return expr


def depth(expr):
    """How many integrals and series lie one inside another. A derivative counts for a half."""
    inner = max(map(depth, expr.args), default=0)
    if not isinstance(expr, Binder) or expr.space.is_finite_sum:
        return inner
    if expr.space.kind == "mean":
        return inner + len(expr.atoms(OrderStatistic))
    if expr.space.kind in ("sequence", "analytic") and inner:
        return math.inf  # No sample of that size, and no such claim, can be evaluated.
    return inner + (1 if expr.space.kind in ("integral", "sum") else 0.5 * bool(inner))


def within_reach(statement, deepest):
    """The statement with only the sides that can be evaluated in time, or None."""
    sides = tuple(side for side in statement.sides if depth(term(without_names(side))) <= deepest)
    return statement._replace(sides=sides) if sides[1:] else None


def entries(side, point, seed, digits):
    """The values of a scalar, or of a matrix. A square matrix symbol is positive definite."""
    if not side.is_Matrix:
        return [value_at(without_names(side), point, digits)]
    side, drawn = without_names(side), {}
    for symbol in side.atoms(sp.MatrixSymbol):
        draw = random.Random(f"{symbol.name}{seed}")
        rows, columns = (size if size.is_Integer else 4 for size in symbol.shape)
        matrix = sp.ImmutableMatrix(rows, columns, lambda *_, draw=draw: draw.randint(-99, 99))
        drawn[symbol] = matrix * matrix.T + sp.eye(rows) if rows == columns else matrix
    sizes = {size: 4 for symbol in drawn for size in symbol.shape if size.is_Symbol}
    explicit = side.xreplace(drawn | sizes).doit().as_explicit() if drawn else side.as_explicit()
    return [value_at(entry, point, digits) for entry in explicit]


def falls_off(integral, point):
    """Whether the integrand beats 1/x at both ends of each range, the other variables fixed."""
    integral = without_names(integral)
    integral = as_integral(integral) if isinstance(integral, Mean) else integral
    middle = dict.fromkeys(integral.variables, R(1, 2))
    for variable, low, high in integral.limits:
        for end in (lambda x, a=low: a + x, lambda x, b=high: 1 / x if b is sp.oo else b - x):
            near, nearer = (
                abs(value_at(integral.function, point | middle | {variable: end(x)}))
                * (end(x) if end(x) > 2 else x)
                for x in (R(1, 10**15), R(1, 10**30))
            )
            if not nearer < 0.99 * near:
                return False
    return True


def objections(statement, domain, seed=0, *, must_be_defined=True):
    """What is wrong with a statement: a point where it fails, or where a side has no value."""
    sides, relation = [concrete(side) for side in statement.sides], statement.relation
    whole = without_names(sp.Tuple(*sides))
    gentle = is_approximate(whole) and relation != "iff"
    double = any(depth(term(side)) > 1 for side in whole if relation != "iff")
    symbols = {each for each in sp.Tuple(*sides).free_symbols if not each.is_Matrix}
    count = 25 if relation == "iff" else 1 if double else 2 if gentle else 6
    if relation == "~":  # It says nothing of where its sides exist, so keep near 0.
        reals = [x for x in symbols if not (x.is_integer or x.is_positive)]
        domain = domain.within(*(end for x in reals for end in (x > -R(1, 2), x < 1)))
        relation = "="
    drawn = points(symbols, domain, gentle, count, seed)
    if not drawn:
        yield "no point of its domain was found"
    for point in drawn:
        if relation == "iff":
            if falls_off(sides[0], point) != bool(sides[1].subs(point)):
                yield f"at {point} the condition does not match the integral"
            continue
        for digits in [50] if gentle else [120, 1000]:  # 1 - F may round to 0 in a far tail.
            values = [entries(side, point, seed, digits) for side in sides]
            if all(abs(x) < math.inf for side in values for x in side):
                break
        else:
            yield from [f"at {point} a side is not defined"] * must_be_defined
            continue
        for left, right in (x for pair in pairwise(values) for x in zip(*pair, strict=True)):
            allowed = (APPROXIMATE if gentle else EXACT) * max(abs(left), abs(right), 0.01)
            level = abs(left - right) <= allowed
            if not (
                (level and "=" in relation) or (relation != "=" and in_order(relation, left, right))
            ):
                yield f"at {point} it says {left} {relation} {right}"


def in_order(relation, left, right):
    return not (left.imag or right.imag) and RELATIONS[relation](left.real, right.real)
