"""Expressions as rational functions of symbols and of functions that are taken as unrelated.

Each rewrite is made only where its side condition is established. A function whose condition is
not stays as it is, so the cost of a missing condition is a failed proof and never a false one.
"""

import sympy as sp

from exactwls.derivations.tools._basics import Expr
from exactwls.derivations.tools._domain import Domain

_LONGEST_SHIFT = 200
_ANYWHERE = Domain()
_POLYLOG = sp.Function("inert polylog")
"""SymPy's own samples its argument at random each time that it is rebuilt."""


def vanishes(expr: Expr, domain: Domain = _ANYWHERE) -> bool:
    """Whether the normal form of ``expr`` is the zero polynomial over some denominator."""
    form = rational_form(expr, domain)
    return not form.has(sp.nan, sp.zoo) and sp.expand(sp.numer(sp.together(form))) == 0


def rational_form(expr: Expr, domain: Domain = _ANYWHERE) -> Expr:
    """``expr`` as a rational function of symbols, and of functions in a standard form."""
    # The domain says nothing of a bound variable, so what binds one is not looked into.
    binders = expr.atoms(sp.Sum, sp.Product, sp.Integral, sp.Limit, sp.Subs, sp.Derivative)
    expr = (
        expr.xreplace({binder: sp.Dummy() for binder in binders})
        .replace(sp.polylog, _polylog)
        .replace(sp.binomial, lambda a, b: _binomial(sp.expand(a), sp.expand(b), domain))
        .replace(sp.RisingFactorial, lambda a, b: _rising(sp.expand(a), sp.expand(b), domain))
        .replace(sp.beta, lambda a, b: _beta(a, b, domain))
        .replace(sp.factorial, lambda a: sp.gamma(a + 1))
    )
    expr = (
        domain.in_odds(expr)
        .replace(sp.gamma, _shifted_gamma)
        .replace(sp.polygamma, _shifted_polygamma)
        .replace(_POLYLOG, lambda m, a: _POLYLOG(m, sp.factor(a)))
        .replace(sp.exp, _as_power)
        .replace(sp.log, _split_log)
    )
    return _name_powers(expr, {})


def _is_gamma_ratio(top: Expr, count: Expr, domain: Domain) -> bool:
    """Whether a product of ``count`` factors may be written with Gamma(top) above the line.

    It may if that is finite. It also may if ``count`` is whole and ``top`` can be moved off the
    poles: the product is then rational in ``top``, and an identity reaches the poles by continuity.
    """
    return domain.avoids_poles(top) or bool(count.is_integer and domain.can_be_moved(top))


def _binomial(a: Expr, b: Expr, domain: Domain) -> Expr:
    if b.is_Integer and 0 <= b <= _LONGEST_SHIFT:
        return sp.Mul(*(a - m for m in range(b))) / sp.factorial(b)
    if _is_gamma_ratio(a + 1, b, domain):
        return sp.gamma(a + 1) / (sp.gamma(b + 1) * sp.gamma(a - b + 1))
    return sp.binomial(a, b, evaluate=False)


def _rising(a: Expr, count: Expr, domain: Domain) -> Expr:
    if _is_gamma_ratio(a + count, count, domain):
        return sp.gamma(a + count) / sp.gamma(a)
    return sp.RisingFactorial(a, count, evaluate=False)


def _beta(a: Expr, b: Expr, domain: Domain) -> Expr:
    if domain.avoids_poles(a) and domain.avoids_poles(b):
        return sp.gamma(a) * sp.gamma(b) / sp.gamma(a + b)
    return sp.beta(a, b, evaluate=False)


def _polylog(order: Expr, argument: Expr) -> Expr:
    if order == 1:
        return -sp.log(1 - argument)
    argument = sp.factor(argument)
    return (
        sp.expand_func(sp.polylog(order, argument))
        if argument.is_number or order == 0
        else _POLYLOG(order, argument)
    )


def _split_shift(argument: Expr) -> tuple[Expr, range, int]:
    """The argument less its whole part, the offsets between the two, and their direction."""
    argument = sp.expand(argument)
    shift = int(sp.floor(argument.as_coeff_Add(rational=True)[0]))
    if argument.is_number and (argument - shift).is_zero is not False:
        shift = 0
    shift *= abs(shift) <= _LONGEST_SHIFT
    return argument - shift, range(min(shift, 0), max(shift, 0)), 1 if shift > 0 else -1


def _shifted_gamma(argument: Expr) -> Expr:
    # This needs no condition: 1/Gamma(x) = x/Gamma(x + 1) holds at every x, the poles included.
    base, offsets, direction = _split_shift(argument)
    return sp.gamma(base) * sp.Mul(*(base + m for m in offsets)) ** direction


def _shifted_polygamma(order: Expr, argument: Expr) -> Expr:
    if not (order.is_Integer and order >= 0):
        return sp.polygamma(order, sp.expand(argument))
    base, offsets, direction = _split_shift(argument)
    powers = sp.Add(*((base + m) ** -(order + 1) for m in offsets))
    return sp.polygamma(order, base) + direction * (-1) ** order * sp.factorial(order) * powers


def _as_power(exponent: Expr) -> Expr:
    """exp(e log b) is the definition of b**e."""
    rest, logarithm = exponent.as_independent(sp.log, as_Add=False)
    return logarithm.args[0] ** rest if isinstance(logarithm, sp.log) else sp.exp(exponent)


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
    if exponent.has(sp.zoo, sp.nan):
        return names.setdefault((expr, 0), sp.Dummy())  # a power of zero has no logarithm
    result = sp.S.One
    for term in sp.Add.make_args(sp.expand(exponent, log=False, power_exp=False)):
        coefficient, rest = term.as_coeff_Mul(rational=True)
        if coefficient.is_Integer and (isinstance(rest, sp.log) or rest == sp.log(-1)):
            result *= _name_powers(sp.exp(rest), names) ** coefficient
        else:
            result *= names.setdefault((rest, coefficient.q), sp.Dummy()) ** coefficient.p
    return result
