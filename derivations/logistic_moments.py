# %% [markdown]
# # Logistic order statistics: the MGF and the moments
#
# Z_r = log(U_r/(1 - U_r)) is the r-th of n standard logistic variables. Its variance gives the
# paper's weights for the log-logistic regression.

# %%
import sympy as sp

from exactwls.derivations.calculus import beta_integral, raw_moments
from exactwls.derivations.distributions import logistic_quantile
from exactwls.derivations.order_statistics import density
from exactwls.derivations.symbols import n, order, p, r, t, u
from exactwls.derivations.tools import Expr, Proof

proof = Proof()

# %% [markdown]
# ## The moment generating function
#
# E exp(t Z_r) is a beta integral, which converges for -r < t < n - r + 1. Where this has
# Gamma(n - r + 1 - t), the paper prints Gamma(n - r - t - 1).

# %%
mgf_integrand = proof.equal(
    "The integrand",
    sp.exp(t * logistic_quantile.subs(p, u)) * density,
    u ** (r + t - 1) * (1 - u) ** (n - r - t) / sp.beta(r, n - r + 1),
    unit=[u],
)
mgf_integral = sp.Integral(mgf_integrand, (u, 0, 1))
value, mgf_domain = beta_integral(mgf_integrand, u)
mgf = proof.equal(
    "The MGF",
    value,
    sp.gamma(r + t) * sp.gamma(n - r + 1 - t) / (sp.gamma(r) * sp.gamma(n - r + 1)),
)
proof.equal("It is 1 at t = 0", mgf.subs(t, 0), 1)
proof.equal("-Z_r has the law of rank n + 1 - r", mgf.xreplace({r: n + 1 - r, t: -t}), mgf)

# %% [markdown]
# ## Cumulants of every order
#
# They are the derivatives of log M at 0, found by induction on the order.

# %%
derivative = sp.polygamma(order - 1, r + t) + (-1) ** order * sp.polygamma(order - 1, n - r + 1 - t)
proof.equal("The first derivative of log M", mgf.diff(t) / mgf, derivative.subs(order, 1))
proof.equal("Each gives the next", derivative.diff(t), derivative.subs(order, order + 1))
cumulant = derivative.subs(t, 0)

mean = proof.equal("The mean M'(0)", mgf.diff(t).subs(t, 0), cumulant.subs(order, 1))
variance = proof.equal(
    "The variance M''(0) - M'(0)^2", mgf.diff(t, 2).subs(t, 0) - mean**2, cumulant.subs(order, 2)
)
end_variance = sp.pi**2 / 6 + sp.polygamma(1, n)
proof.equal("The variance at r = 1", variance.subs(r, 1), end_variance)
proof.equal("The variance at r = n", variance.subs(r, n), end_variance)


def raw_moment(degree: int) -> Expr:
    """E Z_r^degree."""
    return raw_moments([cumulant.subs(order, m + 1) for m in range(degree)])[degree]


proof.equal("The third moment", mgf.diff(t, 3).subs(t, 0), raw_moment(3))

# %% [markdown]
# ## The regression residual
#
# The paper's equation 5 has the residual u_r = E Z_r - Z_r. Its mean is 0 rather than E Z_r, and
# its variance is that of Z_r.

# %%
residual_mgf = sp.exp(t * mean) * mgf.subs(t, -t)
residual_mean = proof.equal("The residual's mean", residual_mgf.diff(t).subs(t, 0), sp.S.Zero)
proof.equal("The residual's variance", residual_mgf.diff(t, 2).subs(t, 0), variance)
