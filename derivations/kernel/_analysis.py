"""The rules of analysis: derivatives, limits, linearity, telescoping and changes of variable."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache

import sympy as sp
from sympy.core.function import ArgumentIndexError

from exactwls.derivations.kernel._domain import Domain, operands, positive
from exactwls.derivations.kernel._relations import Existing
from exactwls.derivations.kernel._steps import Prover, Statement, Step, conclude, obtain
from exactwls.derivations.kernel._terms import (
    LIMITS,
    MEASURES,
    WHOLE,
    Binder,
    Dilogarithm,
    Expr,
    OrderStatistic,
    ProofError,
    Space,
    atoms,
    bind,
    free,
    is_atom,
    space,
    substitute,
)

_LINEAR = (*MEASURES, *LIMITS, "derivative", "analytic")


def evaluate(binder: Expr, domain: Domain, facts: Sequence[Step] = ()) -> Step:
    """A derivative, a limit or a claim of analyticity, for a body in closed form.

    A part that is free of the variable may be any that exists. In a claim of analyticity, a part
    may also be one that ``facts`` show to be analytic.
    """
    body, variable, over = binder.args
    if over.kind != "derivative":  # A limit may exist at a point where its body does not.
        domain = Domain(domain.where, domain.unit)
    point, existing = over.ends[0], Existing(facts, domain)

    def at_point(expr: Expr) -> Expr:
        """Its value, if it is analytic about the point."""
        if variable not in free(expr):
            if not existing.includes(expr):
                raise ProofError("{} is not shown to exist", expr)
        elif is_atom(expr):
            if over.kind != "analytic" or not existing.includes(bind(expr, variable, over)):
                raise ProofError("{} is not shown to be analytic", expr)
        elif expr != variable:
            parts = list(map(at_point, operands(expr)))
            if not _is_smooth(expr, parts, binder, domain) or not domain.accepts(expr, parts):
                raise ProofError("{} is not shown to be analytic at {} = {}", expr, variable, point)
        return substitute(expr, {variable: point})

    if over.kind not in ("derivative", "analytic", "entire", *LIMITS):
        raise ProofError("{} cannot be evaluated", binder)
    if over.kind in LIMITS:
        try:
            value = _rational_limit(binder, domain) if point.is_infinite else at_point(body)
        except ProofError:
            if free(binder) or any(atoms(body)) or not _is_plain_limit(binder):
                raise
            # With no parameter there is no special value for SymPy to overlook.
            value = sp.limit(body, variable, point, "+" if over.kind == "above" else "-")
    else:
        value = at_point(body)
    if over.kind == "derivative":
        if not (over.ends[1].is_Integer and over.ends[1] > 0):
            raise ProofError("the order of {} is not a given number", binder)
        value = at_point(_derivative(body, variable, over.ends[1]))
    exists = over.kind == "analytic" or existing.includes(value)
    if not (exists and (point.is_infinite or domain.is_defined(point))):
        raise ProofError("{} is not shown to exist", binder)
    domain.algebra.form(value)  # This refuses what is no number.
    return conclude([Statement((binder, value))], domain, facts)


def _is_plain_limit(binder: Expr) -> bool:
    """Whether its body has only SymPy's own functions, and is defined on the way to the point."""
    body, variable, over = binder.args
    point, side, far = over.ends[0], 1 if over.kind == "above" else -1, 10**6
    gap = side * (variable - point)
    near = [-side * variable - far] if point.is_infinite else [gap, 1 - far * gap]
    is_known = not (body.has(OrderStatistic, Dilogarithm) or variable.is_integer)
    return bool(is_known and Domain().within(*map(positive, near)).is_defined(body))


def _is_smooth(node: Expr, parts: list[Expr], binder: Expr, domain: Domain) -> bool:
    """Whether its function is analytic, or entire, in the arguments that hold the variable."""
    if binder.space.kind == "entire":
        is_natural = node.is_Pow and node.exp.is_integer and node.exp.is_nonnegative
        return bool(is_natural or isinstance(node, sp.Add | sp.Mul | sp.exp))
    moving = [binder.variable in free(each) for each in node.args]
    if node.is_Pow:  # Its exponent may be whole at the point, and not about it.
        return not moving[1] or bool(domain.is_positive(parts[0]))
    if isinstance(node, sp.polygamma):
        return not moving[0]
    if isinstance(node, sp.RisingFactorial | sp.binomial):
        return not moving[1]
    return not isinstance(node, sp.Abs | OrderStatistic)


@cache
def _derivative(body: Expr, variable: Expr, order: int) -> Expr:
    if order > 1:
        terms = sp.Add.make_args(sp.expand_mul(_derivative(body, variable, order - 1), deep=False))
        return sp.Add(*(_derivative(each, variable, 1) for each in terms))
    if variable not in free(body) or body == variable:
        return sp.S(int(body == variable))
    total = []
    for place, part in enumerate(body.args):
        if (slope := _derivative(part, variable, 1)) == 0:
            continue
        if body.is_Add or body.is_Mul:
            others = (*body.args[:place], *body.args[place + 1 :]) * body.is_Mul
            total.append(sp.Mul(slope, *others))
        elif body.is_Pow:
            base, power = body.args
            total.append(slope * (body * sp.log(base) if place else power * base ** (power - 1)))
        else:
            total.append(slope * _partial(body, place))
    return sp.Add(*total)


def _partial(call: Expr, place: int) -> Expr:
    with suppress(ArgumentIndexError):
        if not (slope := call.fdiff(place + 1)).has(sp.Derivative, sp.Subs):
            return slope
    raise ProofError("{} cannot be differentiated", call)


def _rational_limit(binder: Expr, domain: Domain) -> Expr:
    body, variable, _ = binder.args

    def leading(expr: Expr) -> tuple[Expr, int]:
        """Its coefficient, which may be zero, and its degree."""
        if variable not in free(expr) or expr == variable:
            if not domain.is_defined(expr):
                raise ProofError("{} is not shown to be defined", expr)
        elif not (expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer)):
            raise ProofError("{} is not rational in {}", expr, variable)
        else:
            inner = [leading(each) for each in expr.args]
            if expr.is_Pow and expr.exp < 0 and not domain.is_nonzero(inner[0][0]):
                raise ProofError("the leading coefficient of {} may be zero", expr.base)
        top, bottom = (sp.Poly(each, variable) for each in sp.together(expr).as_numer_denom())
        if not domain.is_nonzero(bottom.LC()):
            raise ProofError("the leading coefficient of {} may be zero", bottom)
        return top.LC() / bottom.LC(), top.degree() - bottom.degree()

    coefficient, degree = leading(body)
    if degree > 0:
        raise ProofError("{} may be infinite", binder)
    return coefficient if degree == 0 else sp.S.Zero


def linearity(expr: Expr, nest: Sequence[Space], domain: Domain, facts: Sequence[Step]) -> Step:
    """A linear combination of operators, finite sums included, as one operator.

    ``nest`` has the spaces of that operator, from the outside in, with ``nest_variable``
    for their variables. Every part must exist, except in a single multiple that is not zero.
    """
    variables = [nest_variable(depth, over) for depth, over in enumerate(nest)]

    def body(part: Expr) -> Expr | None:
        inner = part
        for variable, over in zip(variables, nest, strict=True):
            if not (isinstance(inner, Binder) and inner.space == over):
                break
            inner = inner.at(variable)
        else:
            return inner
        if isinstance(part, Binder) and part.space.is_finite_sum:
            index = sp.Dummy(part.variable.name, integer=True)
            each = body(part.at(index))
            return None if each is None else bind(each, index, part.space)
        bodies = list(map(body, part.args)) if part.is_Add or part.is_Mul else [None]
        if part.is_Add:
            if [each.kind for each in nest] == ["mean"] and set(bodies) != {None}:
                # A constant is its own mean.
                bodies = [x if y is None else y for x, y in zip(part.args, bodies, strict=True)]
            return None if None in bodies else sp.Add(*bodies)
        place = next((place for place, each in enumerate(bodies) if each is not None), None)
        if place is None:
            return None
        return sp.Mul(*part.args[:place], bodies[place], *part.args[place + 1 :])

    whole, existing = body(expr), Existing(facts, domain)
    if whole is None or set(variables) & free(expr) or any(x.kind not in _LINEAR for x in nest):
        raise ProofError("{} is not a linear combination of one operator", expr)
    factors = sp.Mul.make_args(expr)
    doubtful = [each for each in factors if not existing.includes(each)]
    if doubtful:
        rest = expr / doubtful[0]
        alone = (
            len(doubtful) == 1 and getattr(doubtful[0], "space", None) == nest[0] and not nest[1:]
        )
        if not (alone and domain.is_nonzero(rest) and body(rest) is None):
            raise ProofError("{} is not shown to exist", doubtful[0])
    for variable, over in zip(variables[::-1], nest[::-1], strict=True):
        whole = bind(whole, variable, over)
    return conclude([Statement((whole, expr), "~" if doubtful else "=")], domain, facts)


def nest_variable(depth: int, over: Space) -> Expr:
    whole = over.kind in WHOLE
    return sp.Symbol(f"@{depth}", integer=True) if whole else sp.Symbol(f"@{depth}", real=True)


def telescope(total: Expr, index: Expr, primitive: Expr, domain: Domain, prove: Prover) -> Step:
    """A sum whose term at ``index`` is ``primitive`` there, less ``primitive`` at the next.

    An infinite one must be shown to converge, and ``primitive`` to have a limit.
    """
    if (
        total.space.kind != "sum"
        or index in free(total)
        or index.assumptions0 != total.variable.assumptions0
    ):
        raise ProofError("{} is not a sum over {}", total, index)
    first, last = total.space.ends
    if first.is_infinite:
        raise ProofError("{} has no first term", total)

    def at(place: Expr) -> Expr:
        return substitute(primitive, {index: place}, faithful=True)

    inside = domain.over(index, total.space)
    used = [obtain(prove, Statement((total.at(index), at(index) - at(index + 1))), inside, [index])]
    end = (
        at(last + 1)
        if total.space.is_finite_sum
        else bind(primitive, index, space("sequence", last))
    )
    needed = [at(first), end] + [total] * (not total.space.is_finite_sum)
    used += [obtain(prove, Statement((each,), "exists"), domain) for each in needed]
    used.append(obtain(prove, Statement((primitive,), "exists"), inside, [index]))
    return conclude([Statement((total, at(first) - end))], domain, used)


def shift(total: Expr, by: int, domain: Domain) -> Step:
    """A sum with its index lowered by a whole number."""
    if total.space.kind != "sum":
        raise ProofError("{} is not a sum", total)
    index, ends = sp.Dummy(total.variable.name, integer=True), total.space.ends
    moved = bind(total.at(index + int(by)), index, space("sum", *(end - int(by) for end in ends)))
    return conclude([Statement((total, moved), "~")], domain)


def change_variable(
    integral: Expr, new: Expr, old_in_new: Expr, new_in_old: Expr, over: Space, domain: Domain
) -> Step:
    """An integral over ``new``, whose range a monotone map takes onto the old range.

    ``new_in_old`` is the map's inverse, in the integral's own variable. It shows that no point is
    missed, so that no limit need be taken.
    """
    old, (x, y) = integral.variable, (sp.Dummy(real=True) for _ in range(2))
    if {integral.space.kind, over.kind} != {"integral"} or domain.partial:
        raise ProofError("{} is not an integral", integral)
    forward, backward = substitute(old_in_new, {new: y}), substitute(new_in_old, {old: x})
    before, after = domain.over(x, integral.space), domain.over(y, over)
    slope = evaluate(bind(forward, y, space("derivative", y, 1)), after).sides[1]
    signs = after.signs(slope)
    inside = [
        there.implies(positive(gap))
        for there, value, (low, high) in (
            (after, forward, integral.space.ends),
            (before, backward, over.ends),
        )
        for gap, end in ((value - low, low), (high - value, high))
        if not end.is_infinite
    ]
    if not (signs in ({1}, {-1}) and all(inside) and before.is_defined(backward)):
        raise ProofError("{} is not shown to take one range onto the other", old_in_new)
    if not before.algebra.vanishes(substitute(forward, {y: backward}) - x):
        raise ProofError("{} is not the inverse of {}", new_in_old, old_in_new)
    changed = bind(integral.at(forward) * slope * min(signs), y, over, new.name)
    return conclude([Statement((integral, changed), "~")], domain)
