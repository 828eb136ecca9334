"""The rules for equations and inequalities: algebra, rewriting, and going under an operator."""

from collections.abc import Mapping, Sequence
from functools import cache

import sympy as sp

from exactwls.derivations.kernel._domain import Domain, is_open, margin, moved, operands, positive
from exactwls.derivations.kernel._steps import Statement, Step, conclude, require_arbitrary, valid
from exactwls.derivations.kernel._terms import (
    LIMITS,
    MEASURES,
    Binder,
    Expr,
    ProofError,
    atoms,
    bind,
    canonical,
    free,
    is_atom,
    term,
)


class Existing:
    """The atoms that some steps show to exist."""

    def __init__(self, facts: Sequence[Step], domain: Domain) -> None:
        self.facts, self._domain = valid(facts, domain), domain
        sure = (x for fact in facts if fact.relation not in ("~", "iff") for x in fact.sides)
        self._known = {domain.algebra.form(atom) for side in sure for atom in atoms(side)}
        pairs = [fact.sides[::way] for fact in facts if fact.relation == "~" for way in (1, -1)]
        while found := [pair for pair in pairs if self.includes(pair[0])]:
            self._known |= {domain.algebra.form(x) for _, side in found for x in atoms(side)}
            pairs = [pair for pair in pairs if pair not in found]

    def includes(self, expr: Expr) -> bool:
        try:
            return not self.rewritten(expr)[1]
        except ProofError:
            return False

    def rewritten(self, expr: Expr, table: Mapping[Expr, Expr] = {}) -> tuple[Expr, set[Expr]]:
        """``expr`` after ``table``, and the atoms that must exist for it to be defined."""
        domain = self._domain
        if not table and domain.is_defined(expr):
            return expr, set()
        if (expr.is_Function or isinstance(expr, Binder)) and canonical(expr) in table:
            rest = {key: value for key, value in table.items() if key != canonical(expr)}
            return self.rewritten(table[canonical(expr)], rest)
        if is_atom(expr):
            sure = domain.algebra.form(expr) in self._known or domain.is_defined(expr)
            return expr, set() if sure else {domain.algebra.form(expr)}
        inner = [self.rewritten(x, table if _holds(x, table) else {}) for x in operands(expr)]
        parts = [part for part, _ in inner]
        if not domain.accepts(expr, parts):
            raise ProofError("{} is not shown to be defined", expr)
        if parts != operands(expr):
            whole = expr.func(*parts) if len(parts) == len(expr.args) else None
            expr = sp.gamma(*parts) ** expr.exp if whole is None else whole
        return expr, set().union(*(needed for _, needed in inner))


def _holds(expr: Expr, table: Mapping[Expr, Expr]) -> bool:
    return bool(table) and not _kinds(expr).isdisjoint(map(type, table))


@cache
def _kinds(expr: Expr) -> frozenset[type]:
    return frozenset({type(expr)}).union(*map(_kinds, expr.args))


def algebra(
    left: Expr, right: Expr, domain: Domain, facts: Sequence[Step] = (), multiple: Expr = 0
) -> Step:
    """Sides whose difference is zero, or is ``multiple`` times that of the first fact's sides."""
    left, right, multiple = (term(sp.S(each)) for each in (left, right, multiple))
    existing, difference = Existing(facts, domain), left - right
    if left.is_Matrix:  # Any matrix that is inverted is taken to have an inverse.
        products = sp.Tuple(left, right).atoms(sp.MatMul)
        scalars = (x for each in products for x in each.args if not x.is_Matrix)
        is_defined = not difference.has(Binder) and all(map(domain.is_defined, scalars))
        if not (is_defined and difference.doit().expand().doit().is_ZeroMatrix):
            raise ProofError("{} is not shown to equal {}", left, right)
        return conclude([Statement((left, right))], domain)
    if multiple != 0:
        if facts[0].relation != "=" or not existing.includes(multiple):
            raise ProofError("only an equation between numbers can be multiplied")
        difference -= multiple * (facts[0].sides[0] - facts[0].sides[1])
    domain.algebra.form(left), domain.algebra.form(right)  # These refuse what is no number.
    if not domain.algebra.vanishes(difference):
        raise ProofError("{} is not shown to equal {}", left, right)
    needed, also = (existing.rewritten(side)[1] for side in (left, right))
    if needed != also:
        raise ProofError("a part of {} or of {} is not shown to exist", left, right)
    return conclude([Statement((left, right), "~" if needed else "=")], domain, facts)


def rewrite(expr: Expr, steps: Sequence[Step], domain: Domain, facts: Sequence[Step] = ()) -> Step:
    """``expr`` with the left side of each step replaced by its right, outside all binders."""
    if any(step.relation not in "=~" for step in steps):
        raise ProofError("only an equation can rewrite")
    expr, existing = term(expr), Existing([*steps, *facts], domain)
    result, needed = existing.rewritten(expr, {canonical(x.sides[0]): x.sides[1] for x in steps})
    if needed != existing.rewritten(result)[1]:
        raise ProofError("a part of {} is not shown to exist", expr)
    return conclude([Statement((expr, result), "~" if needed else "=")], domain, existing.facts)


def chain(first: Expr, steps: Sequence[Step], domain: Domain) -> Step:
    """The end of a path of equations from ``first``. Each may be followed in either direction."""
    last = first = term(first)
    for step in valid(steps, domain):
        sides = list(map(canonical, step.sides))
        if step.relation not in "=~" or canonical(last) not in sides:
            raise ProofError("the chain does not go on from {}", last)
        last = step.sides[1 - sides.index(canonical(last))]
    exists = any(step.relation == "=" for step in steps)
    return conclude([Statement((first, last), "=" if exists else "~")], domain, steps)


def inequality(
    lesser: Expr, greater: Expr, gap: Step, domain: Domain, facts: Sequence[Step], *, strict: bool
) -> Step:
    """From ``gap``, which gives their difference a form whose sign follows from ``facts``."""
    existing, (difference, form) = Existing([gap, *facts], domain), gap.sides
    ordered = (each for each in facts if each.relation in ("<", "<="))
    known = (positive(x.sides[1] - x.sides[0], strictly=x.relation == "<") for x in ordered)
    if gap.relation != "=" or canonical(difference) != canonical(term(greater) - term(lesser)):
        raise ProofError("{} is not the difference of the sides", difference)
    if not (existing.includes(term(lesser)) and existing.includes(term(greater))):
        raise ProofError("{} or {} is not shown to exist", lesser, greater)
    if not domain.within(*known).signs(form) <= ({1} if strict else {0, 1}):
        raise ProofError("the sign of {} is not shown", form)
    statement = Statement((term(lesser), term(greater)), "<" if strict else "<=")
    return conclude([statement], domain, existing.facts)


def congruence(binder: Expr, variable: Expr, inner: Step, domain: Domain) -> Step:
    """An operator on another body, which ``inner`` equates with its own wherever that matters."""
    over, (body, other) = binder.space, inner.sides
    require_arbitrary([variable], inner)
    alike = variable.assumptions0 == binder.variable.assumptions0
    taken = free(binder) if over.kind in LIMITS else free(binder.body) - {binder.variable}
    if not alike or variable in taken:
        raise ProofError("{} cannot be the variable of {}", variable, binder)
    if inner.relation not in "=~" or canonical(body) != canonical(binder.at(variable)):
        raise ProofError("{} is not the body of {}", body, binder)
    if over.kind in (*MEASURES, "product"):
        valid([inner], domain.over(variable, over))
    elif not valid([inner], inner.domain) or over.kind == "entire":
        raise ProofError("{} cannot be rewritten", binder)
    elif not all(_holds_near(x, variable, binder, domain) for x in inner.domain.conditions):
        raise ProofError("the body of {} is not rewritten all about its point", binder)
    exists = domain.partial or (over.is_finite_sum and inner.relation == "=")
    statement = Statement((binder, bind(other, variable, over)), "=" if exists else "~")
    return conclude([statement], domain, [inner])


def _holds_near(condition: Expr, variable: Expr, binder: Expr, domain: Domain) -> bool:
    if variable not in free(condition):
        return bool(domain.implies(condition))
    kind, point = binder.space.kind, binder.space.ends[0]
    if isinstance(condition, sp.Gt | sp.Ge) and kind in LIMITS:
        inward = margin(condition) - (1 if kind == "above" else -1) * (variable - point)
        if point.is_infinite:  # It must be the variable, less a number.
            inward = margin(condition) - sp.sign(point) * variable
        if inward == 0 or (point.is_infinite and variable not in free(inward)):
            return bool(domain.is_defined(inward))
    at_point = not point.is_infinite and domain.implies(moved(condition, {variable: point}))
    return at_point and is_open(condition)
