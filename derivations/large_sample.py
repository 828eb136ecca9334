# %% [markdown]
# # Large-sample variances and covariances
#
# Let the ranks grow with n, so that E U_r = p and E U_s = q stay fixed. The uniform order
# statistics then gather about p and q, and the quantile function can be replaced by its tangent
# there (the delta method).

# %%
import sympy as sp

from exactwls.derivations.calculus import beta_integral
from exactwls.derivations.distributions import gumbel_quantile, logistic_quantile
from exactwls.derivations.logistic_moments import variance
from exactwls.derivations.order_statistics import square_density
from exactwls.derivations.symbols import n, p, q, r, s, w, xi, y
from exactwls.derivations.tools import Expr, Proof

proof = Proof(__name__, given=[r <= n, r < s, s <= n])

# %% [markdown]
# ## The uniform order statistics


# %%
def expectation(monomial: Expr) -> Expr:
    """The mean of a monomial in xi = U_r/U_s and w = U_s."""
    return beta_integral(beta_integral(monomial * square_density, xi).value, w).value


uniform_mean = proof.equal("E U_r", expectation(xi * w), r / (n + 1))
uniform_covariance = proof.equal(
    "Cov(U_r, U_s)",
    expectation(xi * w**2) - uniform_mean * expectation(w),
    r * (n + 1 - s) / ((n + 1) ** 2 * (n + 2)),
)
proof.equal(
    "It holds at r = s too",
    expectation(w**2) - expectation(w) ** 2,
    uniform_covariance.subs(r, s),
)
levels = {r: p * (n + 1), s: q * (n + 1)}
bridge = proof.equal(
    "The limit of n Cov(U_r, U_s)",
    sp.limit(sp.cancel(n * uniform_covariance.subs(levels)), n, sp.oo),
    p * (1 - q),
)

# %% [markdown]
# ## The two laws
#
# For the logistic law these are equations 7 and 8 of the paper.


# %%
def delta_method(quantile: Expr) -> Expr:
    slope = quantile.diff(p)
    return bridge * slope * slope.subs(p, q) / n


logistic_covariance = proof.equal(
    "The logistic covariance", delta_method(logistic_quantile), 1 / (n * q * (1 - p))
)
logistic_variance = logistic_covariance.subs(q, p)
gumbel_covariance = proof.equal(
    "The Gumbel covariance",
    delta_method(gumbel_quantile),
    p / (n * (1 - p) * sp.log(1 - p) * sp.log(1 - q)),
)
gumbel_variance = gumbel_covariance.subs(q, p)

# %% [markdown]
# The exact logistic variance has the same limit, because y psi'(y) tends to 1.

# %%
proof.equal("The limit of y psi'(y)", sp.limit(y * sp.polygamma(1, y), y, sp.oo), 1)
leading = variance.subs(levels).replace(sp.polygamma, lambda _, argument: 1 / argument)
proof.equal(
    "The limit of n Var Z_r", sp.limit(sp.cancel(n * leading), n, sp.oo), n * logistic_variance
)

# %% [markdown]
# At a fixed rank the approximation does not improve with n. With p = 1/(n + 1), both variances
# tend to 1, and the exact ones to pi^2/6.

# %%
for name, approximation in (("logistic", logistic_variance), ("Gumbel", gumbel_variance)):
    at_first_rank = approximation.subs(n, 1 / p - 1)
    proof.equal(f"The {name} approximation at r = 1", sp.limit(at_first_rank, p, 0), 1)
