"""Deciding that two sides are equal, or that one exceeds the other, throughout a domain.

An identity is accepted only when the difference of its sides reduces to the zero polynomial.
Nothing is sampled or evaluated in floating point, and what cannot be reduced fails.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import partial

import sympy as sp

from exactwls.derivations.tools import _euler
from exactwls.derivations.tools._basics import Expr, ProofError
from exactwls.derivations.tools._domain import Domain, conditions
from exactwls.derivations.tools._names import unfold
from exactwls.derivations.tools._normal_form import vanishes

_OPERATORS = (sp.Sum, sp.Integral)
_LONGEST_SUM = 1000


def are_equal(
    left: Expr, right: Expr, *, unit: Sequence[Expr] = (), where: Expr | Iterable[Expr] = ()
) -> bool:
    """True if the sides agree wherever both are defined. False means only "not shown".

    Tuples and matrices are compared entry by entry. The symbols in ``unit`` lie in (0, 1), and
    the conditions in ``where`` hold.
    """
    return agree(left, right, Domain(conditions(where), tuple(unit)))


def agree(left: Expr, right: Expr, domain: Domain) -> bool:
    """``are_equal``, for a domain that is already built."""
    if isinstance(left, tuple) or isinstance(right, tuple):
        alike = isinstance(left, tuple) and isinstance(right, tuple) and len(left) == len(right)
        return alike and all(agree(*pair, domain) for pair in zip(left, right, strict=True))
    given = [sp.sympify(side, strict=True) for side in (left, right)]
    if any(side.has(sp.Float) for side in given):
        return False
    left, right = map(unfold, given)
    if getattr(left, "shape", None) != getattr(right, "shape", None):
        return False
    if isinstance(left, sp.MatrixBase) and isinstance(right, sp.MatrixBase):
        return agree(tuple(left), tuple(right), domain)
    if not (_is_exact(left) and _is_exact(right)):
        return False
    if isinstance(left, sp.MatrixExpr):
        return bool((left - right).doit().expand().doit().is_ZeroMatrix)
    if any(_divides_by_zero(side, domain) for side in (left, right)):
        return False
    left, right = map(written_out, (left, right))
    if not (left.has(*_OPERATORS) or right.has(*_OPERATORS)):
        return bool(vanishes(left - right, domain))
    tried = []
    for form in (sp.Id, partial(_integrated, domain=domain), _summed_under_integrals):
        difference = form(left) - form(right)
        if difference not in tried and _cancels_term_by_term(difference, domain):
            return True
        tried.append(difference)
    return False


def exceeds(greater: Expr, lesser: Expr, domain: Domain, *, strictly: bool) -> bool:
    """True if the difference is shown to be positive, or else at least zero."""
    sides = [sp.sympify(side, strict=True) for side in (greater, lesser)]
    if any(side.has(sp.Float) for side in sides):
        return False
    greater, lesser = (_integrated(written_out(unfold(side)), domain) for side in sides)
    if not (_is_exact(greater) and _is_exact(lesser)):
        return False
    return bool((domain.is_positive if strictly else domain.is_nonnegative)(greater - lesser))


def is_established(condition: Expr, domain: Domain) -> bool:
    """Whether each inequality of a conjunction follows from the domain."""
    return all(
        exceeds(each.gts, each.lts, domain, strictly=isinstance(each, sp.Gt | sp.Lt))
        for each in conditions(condition)
    )


def written_out(expr: Expr) -> Expr:
    """``expr`` with each sum or product between two given integers as its terms or factors."""

    def spell(operator: Expr) -> Expr:
        *inner, (index, first, last) = operator.limits
        if not (first.is_Integer and last.is_Integer and -1 <= last - first < _LONGEST_SUM):
            return operator
        term = operator.func(operator.function, *inner) if inner else operator.function
        terms = (written_out(term.subs(index, each)) for each in range(first, last + 1))
        return (sp.Add if isinstance(operator, sp.Sum) else sp.Mul)(*terms)

    return expr.replace(lambda part: isinstance(part, sp.Sum | sp.Product), spell)


def _is_exact(expr: Expr) -> bool:
    """No float, and nothing infinite or undefined except as the end of a range."""
    if isinstance(expr, sp.Sum | sp.Product | sp.Integral):
        ends = (end for limit in expr.limits for end in limit[1:] if end not in (sp.oo, -sp.oo))
        return _is_exact(expr.function) and all(map(_is_exact, ends))
    if expr.is_Float or isinstance(expr, sp.AccumBounds):
        return False
    if expr.is_Symbol and not expr.is_Matrix:
        return bool(expr.is_commutative and expr.is_finite is not False)
    return expr not in (sp.nan, sp.zoo, sp.oo, -sp.oo) and all(map(_is_exact, expr.args))


def _divides_by_zero(expr: Expr, domain: Domain) -> bool:
    divisors = {power.base for power in expr.atoms(sp.Pow) if power.exp.is_negative}
    return any(each.is_Add and not each.is_positive and vanishes(each, domain) for each in divisors)


def _integrated(expr: Expr, domain: Domain) -> Expr:
    """With each of Euler's integrals evaluated, if the domain shows that it converges."""
    if isinstance(expr, sp.Integral):
        try:
            value, condition = _euler.evaluated(expr)
        except ProofError:
            return expr
        return value if is_established(condition, domain) else expr
    if expr.is_Add or expr.is_Mul or expr.is_Pow:
        return expr.func(*(_integrated(each, domain) for each in expr.args))
    return expr


def _summed_under_integrals(expr: Expr) -> Expr:
    """With each finite sum of integrals over one range as the integral of the sum."""

    def swapped(total: Expr) -> Expr:
        factor, integral = total.function.as_independent(sp.Integral, as_Add=False)
        if not isinstance(integral, sp.Integral):
            return total
        ranges = sp.Tuple(*total.limits)
        tangled = sp.Tuple(*integral.limits).has(*total.variables) or any(
            each.has(*integral.variables) for each in (factor, ranges)
        )
        if tangled or ranges.has(sp.oo, -sp.oo):
            return total
        return sp.Integral(sp.Sum(factor * integral.function, *total.limits), *integral.limits)

    return expr.replace(lambda part: isinstance(part, sp.Sum), swapped)


def _cancels_term_by_term(difference: Expr, domain: Domain) -> bool:
    """Sums or integrals over one range are compared by their terms or integrands."""
    bodies: dict[tuple[type, Expr], Expr] = defaultdict(int)
    rest = sp.S.Zero
    for term in sp.Add.make_args(difference):
        operators, others = sp.sift(sp.Mul.make_args(term), _is_operator, binary=True)
        factor, operator = sp.Mul(*others), sp.Mul(*operators)
        if _is_operator(operator) and not factor.free_symbols & set(operator.variables):
            *inner, outer = operator.limits
            body = operator.func(operator.function, *inner) if inner else operator.function
            bodies[operator.func, outer] += factor * body
        else:
            rest += term
    for (kind, limit), body in bodies.items():
        inside = _inside(kind, limit, domain)
        if inside is None or not agree(body, 0, inside):
            return bool(vanishes(difference, domain))
    return bool(vanishes(rest, domain))


def _is_operator(expr: Expr) -> bool:
    return isinstance(expr, _OPERATORS)


def _inside(kind: type, limit: Expr, domain: Domain) -> Domain | None:
    """The domain of the terms. None unless the range ascends and suits the variable's type."""
    if len(limit) != 3:
        return None
    variable, first, last = limit
    is_sum = kind is sp.Sum
    if variable in sp.Tuple(first, last).free_symbols or bool(variable.is_integer) != is_sum:
        return None
    if is_sum and not all(end.is_integer or end.is_infinite for end in (first, last)):
        return None
    least = 1 if is_sum and variable.is_positive else 0
    if variable.is_nonnegative and not (first.is_finite and domain.is_nonnegative(first - least)):
        return None
    plain = sp.Dummy(integer=True) if is_sum else sp.Dummy(real=True)
    extra = {key for key, value in variable.assumptions0.items() if value} - set(plain.assumptions0)
    if extra & {"negative", "nonpositive", "even", "odd", "prime", "irrational"}:
        return None
    if not (first == -sp.oo or last == sp.oo or domain.is_nonnegative(last - first + int(is_sum))):
        return None
    below = sp.Le if is_sum else sp.Lt
    pairs = (first, variable), (variable, last)
    bounds = (below(*pair) for pair in pairs if not any(end.is_infinite for end in pair))
    in_unit = not is_sum and first == 0 and (last == 1 or last in domain.unit)
    return domain.without(variable).within(*bounds, unit=[variable] * in_unit)
