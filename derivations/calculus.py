# %% [markdown]
# # Euler's integrals, the binomial series and cumulants
#
# The tools that the other notebooks apply. Each integral comes with the condition under which
# it converges, and those conditions become the domains of the moment generating functions.

# %%
from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp

from exactwls.derivations.symbols import ell, k, t, u, x, y
from exactwls.derivations.tools import Expr, Proof, ProofError

proof = Proof()
a, b, g = sp.symbols("a b g", positive=True)

# %% [markdown]
# ## The gamma integral
#
# Gamma(a) is the integral of x^(a-1) exp(-x) over x > 0, which converges just when a > 0.
# Putting x = k y brings in a rate k.

# %%
gamma_integrand = x ** (a - 1) * sp.exp(-x)
gamma_density = gamma_integrand / sp.gamma(a)
proof.equal(
    "With x = k y, the integrand gains the factor k^a",
    gamma_integrand.subs(x, k * y) * sp.diff(k * y, y),
    k**a * y ** (a - 1) * sp.exp(-k * y),
)


class Evaluated(NamedTuple):
    """An integral's value, and the condition under which it converges."""

    value: Expr
    condition: Expr


def convergent(integrand: Expr, value: Expr, *positive: Expr) -> Evaluated:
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


# %% [markdown]
# ## The beta integral
#
# Write two independent gamma variables, of shapes a and b, as g u and g (1 - u). Their density
# becomes a gamma density in the sum g times a function of the share u. So sum and share are
# independent, and that function has integral 1.

# %%
parts = sp.Matrix([g * u, g * (1 - u)])
beta_density = u ** (a - 1) * (1 - u) ** (b - 1) * sp.gamma(a + b) / (sp.gamma(a) * sp.gamma(b))
proof.equal(
    "The sum and the share of two gamma variables are independent",
    gamma_density.subs(x, parts[0])
    * gamma_density.subs({x: parts[1], a: b})
    * parts.jacobian([u, g]).det(),
    gamma_density.subs({x: g, a: a + b}) * beta_density,
    unit=[u],
)


def beta_integral(integrand: Expr, variable: Expr) -> Evaluated:
    """The integral over (0, 1) of a constant times u^(a-1) (1-u)^(b-1)."""
    constant, low, high = exponents(integrand, variable, (variable, 1 - variable))
    if low.has(variable) or high.has(variable):
        raise ProofError(f"{integrand} is not a beta integrand in {variable}")
    value = constant * sp.gamma(low + 1) * sp.gamma(high + 1) / sp.gamma(low + high + 2)
    return convergent(integrand, value, low + 1, high + 1)


# %% [markdown]
# ## The binomial series
#
# f = (1 - u)^(-t) is the solution of (1 - u) f' = t f with f(0) = 1. Comparing coefficients of
# u^l gives (l + 1) c(l+1) = (l + t) c(l), with c(0) = 1. At t = -m the series ends, and is the
# binomial theorem.

# %%
power = (1 - u) ** -t
proof.equal("The differential equation", (1 - u) * power.diff(u), t * power, unit=[u])
binomial_series = sp.rf(t, ell) / sp.factorial(ell)
alternating_binomial = (-1) ** ell * sp.binomial(a, ell)
for name, coefficient, exponent in (
    ("(1 - u)^(-t)", binomial_series, t),
    ("(1 - u)^a", alternating_binomial, -a),
):
    proof.equal(
        f"The coefficients of {name} start at 1 and obey the recurrence",
        (coefficient.subs(ell, 0), (ell + 1) * coefficient.subs(ell, ell + 1)),
        (1, (ell + exponent) * coefficient),
    )

# %% [markdown]
# ## Frullani's integral
#
# log y is the integral of (exp(-k) - exp(-k y))/k over k > 0. So Cov(log X, log Y) is the double
# integral of Cov(exp(-k X), exp(-g Y))/(k g), which needs only Laplace transforms.

# %%
frullani_integrand = (sp.exp(-k) - sp.exp(-k * y)) / k
proof.equal(
    "The integral and log y agree at y = 1, and in their derivatives",
    (frullani_integrand.subs(y, 1), gamma_integral(frullani_integrand.diff(y), k).value),
    (0, sp.log(y).diff(y)),
)

# %% [markdown]
# ## Moments from cumulants
#
# A moment generating function M = exp(K) has M' = K' M. Leibniz's rule turns this into a
# recurrence for the moments.


# %%
def raw_moments(cumulants: Sequence[Expr]) -> list[Expr]:
    """The moments of order 0, 1, 2, ... from the cumulants of order 1, 2, ..."""
    moments = [sp.S.One]
    for m in range(len(cumulants)):
        terms = (sp.binomial(m, h) * cumulants[h] * moments[m - h] for h in range(m + 1))
        moments.append(sp.expand(sp.Add(*terms)))
    return moments


kappa = sp.symbols("kappa1:5")
generating = sp.exp(sum(value * t**m / sp.factorial(m) for m, value in enumerate(kappa, 1)))
proof.equal_over(
    "The recurrence gives the derivatives of exp(K) at 0",
    "orders 0 to 4",
    ((moment, generating.diff(t, m).subs(t, 0)) for m, moment in enumerate(raw_moments(kappa))),
)
