# %% [markdown]
# # The joint MGF and the product moments of two Gumbel order statistics
#
# exp(Z_r) = x and exp(Z_s) = y are order statistics of unit exponential variables, with x < y.
# Their density is a double sum of exponentials, so any mean is a double sum of one integral.

# %%
import sympy as sp

from exactwls.derivations.calculus import a, alternating_binomial, gamma_integral
from exactwls.derivations.gumbel_moments import mean, uniform, written_out
from exactwls.derivations.order_statistics import joint_constant, joint_density
from exactwls.derivations.symbols import ell, i, j, k, n, r, s, t1, t2, v, w, x, xi, y
from exactwls.derivations.tools import Expr, Proof

proof = Proof(__name__, given=[r <= n, r < s, s <= n])
upper = sp.Symbol("upper", positive=True)

# %% [markdown]
# ## The density as a double sum
#
# The binomial theorem expands the two differences. Each term is exp(-(k - upper) x - upper y),
# with a total rate k = n - r + 1 + i and a rate upper = n - s + 1 + j of y.

# %%
lower_uniform = uniform.subs(y, x)
exponential_density = (
    joint_density.xreplace({v: lower_uniform, w: uniform}) * lower_uniform.diff(x) * uniform.diff(y)
)
exponential = sp.exp(-(k - upper) * x - upper * y)
rates = {k: n - r + 1 + i, upper: n - s + 1 + j}
binomials = alternating_binomial.subs({a: r - 1, ell: i}) * alternating_binomial.subs(
    {a: s - r - 1, ell: j}
)
coefficient = joint_constant * binomials
differences = lower_uniform ** (r - 1) * (1 - sp.exp(x - y)) ** (s - r - 1)
piece = exponential_density / differences * binomials * sp.exp(-i * x + j * (x - y))
proof.equal(
    "Term (i, j) of the expansion, over its exponential",
    (piece / exponential.subs(rates)).subs(y, x + y),
    coefficient,
)


def expectation(integral: Expr) -> Expr:
    """E h(x, y), given the integral of h times the exponential over 0 < x < y."""
    return sp.Sum(coefficient * integral.subs(rates), (i, 0, r - 1), (j, 0, s - r - 1))


def both_written_out(total: Expr, low: int, high: int) -> Expr:
    """Such a sum at two ranks, term by term."""
    term = total.function.subs({r: low, s: high})
    return sp.Add(*(term.subs({i: g, j: h}) for g in range(low) for h in range(high - low)))


PAIRS = [(low, high) for high in range(2, 6) for low in range(1, high)]
proof.equal_over(
    "The terms add up to the density",
    "r < s <= 5, for symbolic n",
    (
        (
            both_written_out(expectation(exponential), low, high),
            exponential_density.subs({r: low, s: high}),
        )
        for low, high in PAIRS
    ),
)

# %% [markdown]
# ## The joint MGF
#
# With x = xi y, the integral of x^t1 y^t2 over y is a gamma integral. Write a = k - upper for
# the rate of x. This form needs t1 > -1 and t1 + t2 > -2; the notebook gumbel_spacings has one
# for the whole domain.

# %%
tilted = (x**t1 * y**t2 * exponential.subs(k, a + upper)).subs(x, xi * y) * y
mgf_integrand = proof.equal(
    "The integral over y",
    gamma_integral(sp.expand_power_base(tilted), y).value,
    sp.gamma(t1 + t2 + 2) * xi**t1 * (a * xi + upper) ** -(t1 + t2 + 2),
)
joint_mgf = expectation(sp.Integral(mgf_integrand.subs(a, k - upper), (xi, 0, 1)))

# %% [markdown]
# ## The dilogarithm kernel
#
# The mixed derivative at 0 is the integrand for log x log y. It has a primitive in xi with one
# dilogarithm. At xi = 0 the factor of log xi has a zero, which outweighs the logarithm.

# %%
rate = a * xi + upper
g = sp.EulerGamma + sp.log(rate)
log_factor = (g / rate - (g / rate).subs(xi, 0)) / a
regular = (sp.polylog(2, -a * xi / upper) + g**2 / 2) / (a * upper) - (g**2 + sp.zeta(2)) / (
    a * rate
)
proof.equal(
    "The primitive",
    mgf_integrand.diff(t1, t2).subs({t1: 0, t2: 0}),
    (regular + log_factor * sp.log(xi)).diff(xi),
)
proof.equal("The factor of log xi vanishes at 0", log_factor.subs(xi, 0), 0)
definite = regular.subs(xi, 1) - regular.subs(xi, 0)

# %% [markdown]
# Landen's identity moves the dilogarithm's argument into (0, 1). Both sides vanish at a = 0, and
# they have the same derivative.

# %%
outside = sp.polylog(2, -a / upper)
inside = -sp.polylog(2, a / (a + upper)) - sp.log((a + upper) / upper) ** 2 / 2
proof.equal(
    "Landen's identity", (outside.subs(a, 0), outside.diff(a)), (inside.subs(a, 0), inside.diff(a))
)
g_total, g_upper = (sp.EulerGamma + sp.log(value) for value in (k, upper))
kernel = proof.equal(
    "The integral of log x log y exp(-(k - upper) x - upper y) over 0 < x < y",
    definite.subs(outside, inside).subs(a, k - upper),
    (
        sp.zeta(2) * (k - upper)
        - k * sp.polylog(2, 1 - upper / k)
        + g_total * (k * g_upper - upper * g_total)
    )
    / (k * upper * (k - upper)),
)
product_moment = expectation(kernel)

means = [written_out(mean, rank).subs(n, 2) for rank in (1, 2)]
proof.equal(
    "Cov(Z_1, Z_2) at n = 2",
    both_written_out(product_moment, 1, 2).subs(n, 2) - means[0] * means[1],
    sp.log(2) ** 2,
)

# %% [markdown]
# ## Evaluating the dilogarithm
#
# Reflection takes its argument to 1/2 or less: the two sides agree at 1/2, and in their
# derivatives. There Li2(1 - exp(-y)) is the integral of y/(exp(y) - 1), the generating function
# of the Bernoulli numbers.

# %%
reflected = sp.zeta(2) - sp.log(xi) * sp.log(1 - xi) - sp.polylog(2, 1 - xi)
dilogarithm = sp.polylog(2, xi)
proof.equal(
    "The reflection formula",
    (dilogarithm.subs(xi, sp.S.Half), dilogarithm.diff(xi)),
    (reflected.subs(xi, sp.S.Half), reflected.diff(xi)),
    unit=[xi],
)
proof.equal(
    "The derivative of Li2(1 - exp(-y))",
    dilogarithm.diff(xi).subs(xi, uniform) * uniform.diff(y),
    y / (sp.exp(y) - 1),
)
