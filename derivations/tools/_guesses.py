"""Guesses at the shape of a term, which the solver then puts to the kernel."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import Any

import sympy as sp

from exactwls.derivations import kernel
from exactwls.derivations.kernel import (
    Binder,
    Domain,
    Expr,
    ProofError,
    Space,
    Statement,
    atoms,
    bind,
    free,
)
from exactwls.derivations.tools._reasons import Citation, citation


@cache
def substituted(sides: tuple[Expr, ...], values: tuple[Any, ...]) -> tuple[Expr, ...]:
    return tuple(kernel.substitute(side, dict(values)) for side in sides)


@cache
def pivot(claim: Statement) -> Expr | None:
    """The atom that an equation is solved for: a whole side, or else the largest that can be."""
    for side in claim.sides:
        if side in atoms(side):
            return side
    for side in claim.sides if claim.relation == "=" else ():
        found = sorted(
            dict.fromkeys(atoms(side)), key=lambda x: -len(list(sp.preorder_traversal(x)))
        )
        for atom in found:
            unknown = sp.Dummy()
            slope = (claim.sides[0] - claim.sides[1]).xreplace({atom: unknown}).diff(unknown)
            if slope != 0 and not slope.has(unknown, Binder):
                return atom
    return None


def are_unlike(first: Expr, second: Expr) -> bool:
    """A quick test that two means cannot be multiples of one another."""
    own, other = (
        {x.args[:2] for x in each.atoms(kernel.OrderStatistic)} for each in (first, second)
    )
    return first.space.kind == "mean" and own != other


@cache
def degrees(expr: Expr, variable: Expr, domain: Domain) -> frozenset[Any]:
    """In each leaf that holds the variable. A constant factor leaves them as they are."""
    algebra, found = domain.algebra, Counter[Expr]()
    for factor, power in algebra.factors(algebra.form(expr))[1].items():
        terms = [each.as_powers_dict() for each in sp.Add.make_args(factor)]
        for leaf in free(factor):
            if variable in free(algebra.value(leaf)) and not _is_sign(algebra.value(leaf)):
                found[leaf] += power * max(each.get(leaf, 0) for each in terms)
    return frozenset((leaf, degree) for leaf, degree in found.items() if degree)


def _is_sign(expr: Expr) -> bool:
    return bool(expr.as_base_exp()[0] == -1)


def ratio(top: Expr, bottom: Expr, variable: Expr, domain: Domain) -> Expr | None:
    """Their quotient, if it is free of ``variable``."""
    algebra = domain.algebra
    if degrees(top, variable, domain) != degrees(bottom, variable, domain):
        return None
    (first, top), (second, bottom) = (
        x.as_independent(variable, as_Add=False) for x in (top, bottom)
    )
    if second == 0 or algebra.vanishes(bottom):
        return None
    form = algebra.form(top) / algebra.form(bottom)
    moving = {leaf for leaf in free(form) if variable in free(algebra.value(leaf))}
    number, factors = algebra.factors(form)
    signs = {x for x in moving if _is_sign(algebra.value(x)) and factors.get(x, 0) % 2 == 0}
    if any(moving & free(factor) for factor in factors):
        number, factors = algebra.factors(form, split=True)
    rest = number * sp.Mul(*(x**power for x, power in factors.items() if x not in signs))
    if moving & free(rest):
        return None
    found = first / second * algebra.value(rest)
    return sp.S.One if algebra.vanishes(found - 1) else found


def simplest(expr: Expr, domain: Domain) -> Expr:
    """As a product of irreducible factors."""
    number, factors = domain.algebra.factors(domain.algebra.form(expr), split=True)
    return domain.algebra.value(sp.Mul(number, *(x**power for x, power in factors.items())))


def decay(term: Expr, index: Expr, domain: Domain) -> tuple[Expr, Expr]:
    """The ratio of a hypergeometric term to the one before, and the power like which it falls."""
    ratio = simplest(kernel.term(term.subs(index, index + 1) / term), domain.within(index >= 2))
    top, bottom = (sp.Poly(each, index).monic() for each in ratio.as_numer_denom())
    return ratio, bottom.nth(bottom.degree() - 1) - top.nth(bottom.degree() - 1)


def signed_forms(
    gap: Expr, known: Sequence[Expr], given: Iterable[Expr], domain: Domain
) -> Iterator[Expr]:
    """Forms of ``gap`` that may show its sign: those given, multiples of known gaps, itself."""
    yield from given
    algebra = domain.algebra
    for each in known:
        with suppress(ProofError):
            if algebra.vanishes(gap - each):
                yield each
            own = algebra.factors(algebra.form(each))[1]
            number, rest = algebra.factors(algebra.form(gap) / algebra.form(each))
            if not any(x.is_Add and power > 0 and rest.get(x, 0) < 0 for x, power in own.items()):
                yield algebra.value(sp.Mul(number, *(x**power for x, power in rest.items()))) * each
    yield gap


def euler(place: Any, atom: Expr, what: str) -> Iterator[Citation]:
    """The gamma or the beta integral that ``atom`` may be a multiple of."""
    if not isinstance(atom, Binder) or atom.space.kind != "integral":
        return
    name = {(0, 1): "beta", (0, sp.oo): "gamma"}.get(atom.space.ends)
    if name is None or any(each.space.is_finite_sum for each in atom.atoms(Binder)):
        return
    with suppress(ProofError):
        variable, inside = place.inside(atom)
        algebra, body = inside.domain.algebra, inside.reduce(atom.at(variable)).sides[1]
        moving = (algebra.value(leaf) for leaf, _ in degrees(body, variable, inside.domain))
        if any(
            isinstance(each, sp.log | Binder) or _has_exponential_base(each, variable)
            for each in moving
        ):
            return
        logs = []
        for factor, power in algebra.factors(algebra.form(body), split=True)[1].items():
            value = algebra.value(factor)
            if variable in free(value):
                size = value if inside.domain.is_positive(value) else -value
                logs.append(power * algebra.form(sp.log(size, evaluate=False)))
        second = sp.log(1 - variable) if name == "beta" else variable
        low, high = (
            sp.expand(algebra.value(sp.Add(*logs).diff(algebra.form(x))))
            for x in (sp.log(variable), second)
        )
        if variable not in free(low) | free(high):
            values = {"a": low + 1} | ({"b": high + 1} if name == "beta" else {"k": -high})
            label = name if what == "value" else f"{name}-domain"
            yield _classical(label, tuple(values.items()))


def _has_exponential_base(leaf: Expr, variable: Expr) -> bool:
    return any(
        variable in free(each) and each.has(sp.exp, sp.log)
        for x in leaf.atoms(sp.log)
        for each in x.args
    )


@cache
def _classical(label: str, values: tuple[Any, ...]) -> Citation:
    return citation(import_module("exactwls.derivations.calculus").proof[label], (), dict(values))


def splittings(atom: Expr) -> Iterator[tuple[list[Space], Expr]]:
    """The spaces of a nest of operators, and the sum of its parts, by one use of linearity."""
    nest: list[Expr] = []
    body = atom
    while isinstance(body, Binder) and body.space.kind not in ("product", "entire"):
        if nest and body.space.kind != "integral":
            break
        variables = {each.variable for each in nest}
        if variables & free(body.space):
            break
        nest.append(body)
        body = body.body
    if not nest or atom.space.is_finite_sum:
        return
    variables = {each.variable for each in nest}

    def whole(part: Expr) -> Expr:
        constant, part = part.as_independent(*variables, as_Add=False)
        for each in reversed(nest):
            part = bind(part, each.variable, each.space)
        return constant * part

    def spread(factor: Expr, rest: Expr) -> Expr | None:
        if factor.is_Add:
            return sp.Add(*(whole(rest * each) for each in factor.args))
        if (
            isinstance(factor, Binder)
            and factor.space.is_finite_sum
            and not variables & free(factor.space)
        ):
            index = kernel.plain(factor.variable.name, True, free(rest) | free(factor))
            inner = spread(factor.at(index), rest) if _is_double_sum(factor) else None
            return bind(
                whole(rest * factor.at(index)) if inner is None else inner, index, factor.space
            )
        return None

    factors = list(sp.Mul.make_args(body))
    for factor in sorted(factors, key=lambda each: not isinstance(each, Binder)):
        base, power = factor.as_base_exp()
        if variables & free(factor) and power.is_Integer and power > 0:
            rest = sp.Mul(*(each for each in factors if each != factor)) * base ** (power - 1)
            if (parts := spread(base, rest)) is not None:
                yield [each.space for each in nest], parts
                return
    constant, _ = body.as_independent(*variables, as_Add=False)
    if constant != 1 and constant != body and any(atoms(body)) and not nest[1:]:
        yield [atom.space], whole(body)


def _is_double_sum(total: Expr) -> bool:
    return isinstance(total.body, Binder) and total.body.space.is_finite_sum


def combinations(difference: Expr) -> Iterator[tuple[Expr, Expr]]:
    """For each range: an operator over it, and all of the difference's terms that have one."""
    groups: dict[Expr, list[tuple[Expr, Expr]]] = defaultdict(list)
    for each in sp.Add.make_args(sp.expand_mul(difference, deep=False)):
        operators = [x for x in sp.Mul.make_args(each) if isinstance(x, Binder)]
        if len(operators) == 1:
            groups[operators[0].space].append((operators[0], each))
    for group in groups.values():
        yield group[0][0], sp.Add(*(each for _, each in group))
