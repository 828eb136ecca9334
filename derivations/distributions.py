# %% [markdown]
# # The two laws, and the lines of their probability plots
#
# The standard logistic variable is the log of the odds of a uniform variable. The standard Gumbel
# variable, for the minimum, is the log of a unit exponential one. An observation is
# x = alpha exp(z/beta): log-logistic in the first case and Weibull in the second.

# %%
import sympy as sp

from exactwls.derivations.calculus import beta_integral, gamma_integral
from exactwls.derivations.symbols import alpha, beta, k, mu, p, sigma, t, u, x, x_real, y, z
from exactwls.derivations.tools import Expr, Proof

proof = Proof()

# %% [markdown]
# ## The laws of z
#
# Each variable is an increasing function of a uniform one, its quantile function. The inverse
# is its distribution function.

# %%
logistic_quantile = sp.log(p / (1 - p))
gumbel_quantile = sp.log(-sp.log(1 - p))

logistic_cdf = 1 / (1 + sp.exp(-z))
gumbel_cdf = 1 - sp.exp(-sp.exp(z))
proof.equal("The logistic F inverts its quantile", logistic_quantile.subs(p, logistic_cdf), z)
proof.equal("The Gumbel F inverts its quantile", gumbel_quantile.subs(p, gumbel_cdf), z)

logistic_density = proof.equal(
    "The logistic density", logistic_cdf.diff(z), logistic_cdf * (1 - logistic_cdf)
)
gumbel_density = proof.equal("The Gumbel density", gumbel_cdf.diff(z), sp.exp(z - sp.exp(z)))
proof.equal("The logistic law is symmetric", logistic_cdf.subs(z, -z), 1 - logistic_cdf)

# %% [markdown]
# ## The moments of z
#
# E exp(t z) is a beta integral over u = F(z), or a gamma integral over y = exp(z).

# %%
logistic_mgf, logistic_mgf_domain = beta_integral(
    proof.equal(
        "exp(t z) in terms of u = F(z)",
        sp.exp(t * logistic_quantile.subs(p, u)),
        u**t * (1 - u) ** -t,
        unit=[u],
    ),
    u,
)
gumbel_mgf, gumbel_mgf_domain = gamma_integral(
    proof.equal(
        "exp(t z) f(z) dz in terms of y = exp(z)",
        (sp.exp(t * z) * gumbel_density).subs(z, sp.log(y)) * sp.log(y).diff(y),
        y**t * sp.exp(-y),
    ),
    y,
)


def cumulant(mgf: Expr, order: int) -> Expr:
    return sp.log(mgf).diff(t, order).subs(t, 0)


logistic_mean = proof.equal("The logistic mean", cumulant(logistic_mgf, 1), sp.S.Zero)
logistic_variance = proof.equal("The logistic variance", cumulant(logistic_mgf, 2), sp.pi**2 / 3)
gumbel_mean = proof.equal("The Gumbel mean", cumulant(gumbel_mgf, 1), -sp.EulerGamma)
gumbel_variance = proof.equal("The Gumbel variance", cumulant(gumbel_mgf, 2), sp.pi**2 / 6)

# %% [markdown]
# The centred variable z - E z has at z the density that the Gumbel variable has at z + E z.
# Equation 11 of the paper shifts it the other way.

# %%
centred_gumbel_density = gumbel_density.subs(z, z + gumbel_mean)
centred_mgf = gamma_integral(
    proof.equal(
        "exp(t z) times the centred density, in terms of y = exp(z)",
        (sp.exp(t * z) * centred_gumbel_density).subs(z, sp.log(y)) / y,
        y**t * sp.exp(-sp.EulerGamma) * sp.exp(-y * sp.exp(-sp.EulerGamma)),
    ),
    y,
).value
proof.equal(
    "The centred density has mass 1 and mean 0",
    (centred_mgf.subs(t, 0), centred_mgf.diff(t).subs(t, 0)),
    (1, 0),
)

# %% [markdown]
# ## The laws of x, and their linear forms
#
# These are equations 1 to 4 of the paper, and the Weibull line of its section 2.2.

# %%
standardised = beta * sp.log(x / alpha)
proof.equal("z recovers x", alpha * sp.exp(standardised / beta), x)
ratio = (x / alpha) ** beta

loglogistic_cdf = proof.equal(
    "The log-logistic F", logistic_cdf.subs(z, standardised), ratio / (1 + ratio)
)
loglogistic_density = proof.equal(
    "The log-logistic density", loglogistic_cdf.diff(x), beta * ratio / (x * (1 + ratio) ** 2)
)
weibull_cdf = 1 - sp.exp(-proof.equal("The Weibull -log(1 - F)", sp.exp(standardised), ratio))
weibull_density = proof.equal(
    "The Weibull density", weibull_cdf.diff(x), beta * ratio * sp.exp(-ratio) / x
)

line = beta * sp.log(x) - beta * sp.log(alpha)
proof.equal("The log-logistic line", logistic_quantile.subs(p, loglogistic_cdf), line)
proof.equal("The Weibull line", gumbel_quantile.subs(p, weibull_cdf), line)

location_scale_cdf = logistic_cdf.subs(z, (x_real - mu) / sigma)
location_scale_line = proof.equal(
    "The line of a logistic law with a location and a scale",
    logistic_quantile.subs(p, location_scale_cdf),
    x_real / sigma - mu / sigma,
)

# %% [markdown]
# ## The moments of x
#
# x^k = alpha^k exp(k z/beta), so E x^k exists where the MGF of z does. For the log-logistic law
# that is k < beta: the mean needs beta > 1, and the variance beta > 2.

# %%
loglogistic_moment = alpha**k * logistic_mgf.subs(t, k / beta)
weibull_moment = alpha**k * gumbel_mgf.subs(t, k / beta)
proof.holds("Every Weibull moment exists", gumbel_mgf_domain.subs(t, k / beta))
margin = logistic_mgf_domain.subs(t, k / beta)
loglogistic_moment_condition = (
    proof.equal("The log-logistic margin, times beta", beta * (margin.gts - margin.lts), beta - k)
    > 0
)

# %% [markdown]
# At beta = 1 the log-logistic law is generalised Pareto, 1 - F = (1 + k x/sigma)^(-1/k), with
# shape k = 1 and scale sigma = alpha. Its tail 1 - F then falls like x^-1, and its density
# like x^-2.

# %%
pareto_cdf = 1 - (1 + k * x / sigma) ** (-1 / k)
proof.equal("The Pareto case", loglogistic_cdf.subs(beta, 1), pareto_cdf.subs({k: 1, sigma: alpha}))


def decay_exponent(function: Expr) -> Expr:
    """The limit of -x f'/f as x grows, taken in y = (x/alpha)^-beta."""
    slope = (-x * function.diff(x) / function).subs(ratio, 1 / y)
    return sp.cancel(slope).subs(y, 0)


loglogistic_tail_index = proof.equal("The tail index", decay_exponent(1 - loglogistic_cdf), beta)
loglogistic_density_index = proof.equal(
    "The density's exponent", decay_exponent(loglogistic_density), beta + 1
)
