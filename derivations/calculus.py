# %% [markdown]
# # Euler's integrals, the binomial series and cumulants
#
# These are the tools that the other notebooks apply: the gamma and beta integrals, the binomial
# series, Frullani's integral for a logarithm, and the passage from cumulants to moments. All are
# classical. We prove the algebra in the usual argument for each, and mark the theorem itself as
# assumed. The conditions under which the two integrals converge become the domains of the moment
# generating functions (MGFs) later on.

# %%
from collections.abc import Sequence

import sympy as sp

from exactwls.derivations.symbols import ell, j, k, t, t1, t2, u, x, y
from exactwls.derivations.tools import Expr, Proof, _euler, named

a, b, g = sp.symbols("a b g", positive=True)
kappa = sp.symbols("kappa1:5")
proof = Proof(
    __name__,
    symbols={
        (a, b): "the shapes of gamma variables",
        k: "a rate",
        (x, y, g): "values of gamma variables",
        u: "a share of a sum, or the argument of a power series",
        (t, t1, t2): "exponents, or the arguments of an MGF",
        (ell, j): "the index of a term, and a whole power",
        kappa: "cumulants",
    },
    unit=[u],
)
Evaluated, convergent, exponents = _euler.Evaluated, _euler.convergent, _euler.exponents
gamma_integral, beta_integral = _euler.gamma_integral, _euler.beta_integral

# %% [markdown]
# ## The gamma integral
#
# The integral that defines $\Gamma(a)$ converges just when $a > 0$. Putting $x = k y$ brings in a
# rate $k$.

# %%
gamma_integrand = x ** (a - 1) * sp.exp(-x)
gamma_density = gamma_integrand / sp.gamma(a)
proof.define(
    "The gamma function", named(r"\Gamma(#1)", sp.Integral(gamma_integrand, (x, 0, sp.oo)), a)
)
p_gamma = proof.define(
    "The gamma density of shape $a$",
    named("p_{#1}(#2)", gamma_density, a, x),
    label="gamma-density",
)
with_rate = y ** (a - 1) * sp.exp(-k * y)
proof.equal(
    "The change of variable",
    p_gamma.subs(x, k * y) * sp.Derivative(k * y, y),
    k**a * with_rate / sp.gamma(a),
    label="rate",
)
proof.assume(
    "The gamma integral",
    sp.Integral(with_rate, (y, 0, sp.oo)),
    gamma_integral(with_rate, y).value,
    why="The left side of [@rate] has the integral 1. The prover applies this equation as a rule.",
    label="gamma",
)

# %% [markdown]
# ## The beta integral
#
# Write two independent gamma variables, of shapes $a$ and $b$, as $g u$ and $g (1 - u)$. So $g$ is
# their sum, and $u$ is the share of the first. Their density becomes a gamma density in $g$ times a
# function of $u$. Hence sum and share are independent, and that function is a density.

# %%
parts = sp.Matrix([g * u, g * (1 - u)])
beta_kernel = u ** (a - 1) * (1 - u) ** (b - 1)
beta_density = beta_kernel * sp.gamma(a + b) / (sp.gamma(a) * sp.gamma(b))
p_beta = proof.define(
    "The beta density", named("p_{#1, #2}(#3)", beta_density, a, b, u), label="beta-density"
)
proof.equal(
    "The sum and the share are independent",
    p_gamma.subs(x, parts[0])
    * p_gamma.subs({x: parts[1], a: b})
    * sp.expand(parts.jacobian([u, g]).det()),
    p_gamma.subs({x: g, a: a + b}) * p_beta,
    why="The factor $g$ on the left is the Jacobian.",
    label="share",
)
proof.assume(
    "The beta integral",
    sp.Integral(beta_kernel, (u, 0, 1)),
    sp.beta(a, b),
    beta_integral(beta_kernel, u).value,
    why="Both sides of [@share] have the integral 1. The prover applies this equation as a rule.",
    label="beta",
)

# %% [markdown]
# Later we need the logarithms of a part, $g u$, and of its sum, $g$, together. Their joint MGF
# $\Theta$ is a product of the two integrals, and a mixed derivative of $\log \Theta$ at 0 is their
# covariance.


# %%
def at_zero(function: Expr, *variables: Expr) -> Expr:
    """The derivative at t = 0, or at t1 = t2 = 0, left for the prover to take."""
    origin = (t,) if t in variables else tuple(each for each in (t1, t2) if function.has(each))
    return sp.Subs(sp.Derivative(function, *variables), origin, (0,) * len(origin))


moment = (u * g) ** t1 * g**t2 * p_beta * p_gamma.subs({x: g, a: a + b})
N = named(r"\Theta(#1, #2)", sp.Integral(moment, (u, 0, 1), (g, 0, sp.oo)), t1, t2)
part_and_sum = N.standing_for(
    proof.equal(
        "The joint MGF of the logs of a part and its sum",
        N,
        N.value,
        sp.gamma(a + t1) * sp.gamma(a + b + t1 + t2) / (sp.gamma(a) * sp.gamma(a + b + t1)),
        where=[a + t1 > 0, a + b + t1 + t2 > 0],
        label="part-and-sum",
    )
)
proof.equal(
    "Their covariance is the variance of the log of the sum",
    at_zero(sp.log(part_and_sum), t1, t2),
    at_zero(sp.log(part_and_sum), t2, t2),
    sp.polygamma(1, a + b),
    label="part-covariance",
)

# %% [markdown]
# ## The binomial series
#
# The function $(1 - u)^{-t}$ solves a differential equation. A power series $\sum c_l u^l$ solves
# the same one if $(l + 1) c_{l+1} = (l + t) c_l$, and both start at 1. At $t = -a$ the coefficients
# are signed binomial coefficients, and for a whole $a$ the series ends.

# %%
power = (1 - u) ** -t
proof.equal("The differential equation", (1 - u) * sp.Derivative(power, u), t * power)
binomial_series = sp.rf(t, ell) / sp.factorial(ell)
alternating_binomial = (-1) ** ell * sp.binomial(a, ell)
for letter, coefficient, exponent in (("c", binomial_series, t), ("d", alternating_binomial, -a)):
    c = named(f"{letter}_{{#1}}", coefficient, ell)
    proof.equal(
        f"The coefficients of $(1 - u)^{{{-exponent}}}$ start at 1 and obey the recurrence",
        (c, c.subs(ell, 0), (ell + 1) * c.subs(ell, ell + 1)),
        (coefficient, 1, (ell + exponent) * c),
    )
proof.assume(
    "The binomial series",
    power,
    sp.Sum(binomial_series * u**ell, (ell, 0, sp.oo)),
    why="A power series may be differentiated term by term, and the equation has one solution.",
    label="binomial-series",
)
proof.equal_at(
    "The binomial theorem is the case in which it ends",
    (1 - u) ** j,
    sp.Sum(alternating_binomial.subs(a, j) * u**ell, (ell, 0, j)),
    points=[{j: degree} for degree in range(7)],
    cases=r"$j \le 6$",
    label="binomial-theorem",
)

# %% [markdown]
# ## Frullani's integral
#
# This writes a logarithm as a mixture of exponentials. A covariance of logarithms then needs only
# Laplace transforms: $\operatorname{Cov}(\log X, \log Y)$ is the integral of
# $\operatorname{Cov}(e^{-k X}, e^{-g Y})/(k g)$ over all positive $k$ and $g$.

# %%
frullani_integrand = (sp.exp(-k) - sp.exp(-k * y)) / k
h = proof.define("The integrand", named("h(#1)", frullani_integrand, y))
proof.equal(
    r"It matches $\log y$ at $y = 1$, and in the derivative",
    (h.subs(y, 1), sp.Integral(sp.Derivative(h, y), (k, 0, sp.oo))),
    (0, sp.Derivative(sp.log(y), y)),
)
proof.assume(
    "Frullani's integral",
    sp.log(y),
    sp.Integral(frullani_integrand, (k, 0, sp.oo)),
    why="The integral may be differentiated under its sign.",
    label="frullani",
)

# %% [markdown]
# ## Moments from cumulants
#
# The moments $\mu_m$ are the derivatives at 0 of an MGF $M$, and the cumulants $\kappa_m$ are those
# of $K = \log M$. Leibniz's rule, applied to $M' = K' M$, gives
#
# $$\mu_{m+1} = \sum_{h=0}^{m} \binom{m}{h} \kappa_{h+1} \mu_{m-h}.$$


# %%
def raw_moments(cumulants: Sequence[Expr]) -> list[Expr]:
    """The moments of order 0, 1, 2, ... from the cumulants of order 1, 2, ..."""
    moments = [sp.S.One]
    for m in range(len(cumulants)):
        terms = (sp.binomial(m, h) * cumulants[h] * moments[m - h] for h in range(m + 1))
        moments.append(sp.expand(sp.Add(*terms)))
    return moments


generating = sp.exp(sum(value * t**m / sp.factorial(m) for m, value in enumerate(kappa, 1)))
M = named("M(#1)", generating, t)
proof.equal_over(
    "The recurrence gives the derivatives of $M$",
    "the orders 1 to 4",
    ((at_zero(M, *[t] * m), moment) for m, moment in enumerate(raw_moments(kappa)[1:], 1)),
    label="moments",
)

# %% [markdown]
# ## Results
#
# The later notebooks use the gamma integral [@gamma], the beta integral [@beta], the binomial
# series [@binomial-series] and Frullani's integral [@frullani].
