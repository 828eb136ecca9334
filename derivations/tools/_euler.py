"""Euler's gamma and beta integrals, evaluated to suggest a value. Only the kernel proves one."""

from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp

from exactwls.derivations.kernel import Expr, ProofError


class Evaluated(NamedTuple):
    """An integral's value, and the condition under which it converges."""

    value: Expr
    condition: Expr


def convergent(integrand: Expr, value: Expr, *positive: Expr) -> Evaluated:
    """``value``, on the condition that each of ``positive`` is."""
    condition = sp.And(*(margin > 0 for margin in positive))
    if condition is sp.false:
        raise ProofError(f"the integral of {integrand} diverges")
    return Evaluated(value, condition)


def exponents(integrand: Expr, variable: Expr, bases: Sequence[Expr]) -> tuple[Expr, ...]:
    """The constant factor and the exponent of each base. Any other factor is refused."""
    constant, rest = integrand.as_independent(variable, as_Add=False)
    powers = rest.as_powers_dict()
    if not set(powers) <= {*bases, sp.S.One}:
        raise ProofError(f"{integrand} is not a product of powers of {bases}")
    return constant, *(sp.expand(powers.get(base, 0)) for base in bases)


def gamma_integral(integrand: Expr, variable: Expr) -> Evaluated:
    """The integral over (0, oo) of a constant times y^(a-1) exp(-k y)."""
    constant, power, decay = exponents(integrand, variable, (variable, sp.E))
    rate = sp.expand(-decay / variable)
    if power.has(variable) or rate.has(variable):
        raise ProofError(f"{integrand} is not a gamma integrand in {variable}")
    value = constant * sp.gamma(power + 1) * rate ** (-power - 1)
    return convergent(integrand, value, power + 1, rate)


def beta_integral(integrand: Expr, variable: Expr) -> Evaluated:
    """The integral over (0, 1) of a constant times u^(a-1) (1-u)^(b-1)."""
    constant, low, high = exponents(integrand, variable, (variable, 1 - variable))
    if low.has(variable) or high.has(variable):
        raise ProofError(f"{integrand} is not a beta integrand in {variable}")
    value = constant * sp.gamma(low + 1) * sp.gamma(high + 1) / sp.gamma(low + high + 2)
    return convergent(integrand, value, low + 1, high + 1)


def evaluated(integral: Expr) -> Evaluated:
    """An integral of either kind, or several of them one inside another."""
    value = integral.function
    needed: list[Expr] = []
    for variable, *ends in integral.limits:
        rule = {(0, 1): beta_integral, (0, sp.oo): gamma_integral}.get(tuple(ends))
        if rule is None or any(each.has(variable) for each in needed):
            raise ProofError(f"{integral} is not one of Euler's integrals")
        value, condition = rule(sp.expand_power_base(value), variable)
        needed.append(condition)
    return Evaluated(value, sp.And(*needed))
