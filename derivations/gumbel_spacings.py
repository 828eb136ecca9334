# %% [markdown]
# # Gumbel order statistics without cancellation
#
# The alternating sums lose about n/2 digits. Y_r = exp(Z_r) is a sum of independent exponential
# waits, and that gives two forms whose terms are all positive: an integral of Laplace transforms
# for the fast layer, and a coupon collector's series for the reference layer.

# %%
import sympy as sp

from exactwls.derivations.calculus import (
    a,
    b,
    beta_density,
    beta_integral,
    gamma_density,
    gamma_integral,
)
from exactwls.derivations.gumbel_moments import exponential_density, substitution
from exactwls.derivations.gumbel_products import exponential_density as joint_density
from exactwls.derivations.order_statistics import density
from exactwls.derivations.symbols import k, n, r, s, t, t1, t2, u, x, y
from exactwls.derivations.tools import Expr, Proof

proof = Proof(__name__, given=[r <= n, r < s, s <= n])
f, g = sp.symbols("f g", positive=True)

# %% [markdown]
# ## The Laplace transform
#
# L_r(f) = E exp(-f Y_r) is a beta integral. Each rank multiplies it by k/(k + f), the transform
# of an exponential wait at the rate k = n - r + 1.

# %%
decay = proof.equal("exp(-f y)", sp.exp(-f * substitution), (1 - u) ** f)
laplace = beta_integral(decay * density, u).value
wait = gamma_integral(sp.exp(-f * y) * k * sp.exp(-k * y), y).value
proof.equal("L_1", laplace.subs(r, 1), wait.subs(k, n))
proof.equal("L_r/L_(r-1)", laplace / laplace.subs(r, r - 1), wait.subs(k, n - r + 1))

gap = {n: n - r, r: s - r}
proof.equal(
    "Y_s - Y_r is independent of Y_r, and is rank s - r of the other n - r",
    joint_density.subs(y, x + y),
    exponential_density.subs(y, x) * exponential_density.xreplace(gap),
)

# %% [markdown]
# ## The covariance integral
#
# By Frullani's integral, Cov(Z_r, Z_s) is the integral over f, g > 0 of
# Cov(exp(-f Y_s), exp(-g Y_r)) df dg/(f g). That covariance is L_s(f) times the bracket
#
#     B_r = L_r(f + g)/L_r(f) - L_r(g).

# %%
upper, lower = laplace.subs(r, s), laplace.subs(f, g)
bracket = laplace.subs(f, f + g) / laplace - lower
transform_covariance = proof.equal(
    "The covariance of the exponentials",
    laplace.subs(f, f + g) * laplace.xreplace(gap) - upper * lower,
    upper * bracket,
)
covariance = sp.Integral(transform_covariance / (f * g), (f, 0, sp.oo), (g, 0, sp.oo))

# %% [markdown]
# Each rate multiplies L_r(f + g)/(L_r(f) L_r(g)) by more than 1, so the bracket is positive. The
# fast layer builds it up from B_0 = 0 by increments.

# %%
proof.equal(
    "The factor of one rate",
    wait.subs(f, f + g) / (wait * wait.subs(f, g)),
    1 + f * g / (k * (k + f + g)),
)
rate, previous = n - r + 1, bracket.subs(r, r - 1)
proof.equal("B_0", bracket.subs(r, 0), 0)
proof.equal(
    "B_r - B_(r-1) = (f L_r(g)/k - B_(r-1)) g/(k + f + g)",
    bracket - previous,
    (f * lower / rate - previous) * g / (rate + f + g),
)

# %% [markdown]
# ## The coupon collector
#
# Draw one of n coupons at each arrival of a Poisson process of rate n. While k are unseen, the
# number of draws to the next new one is geometric: its generating function P in x obeys
# P = x (k/n + (1 - k/n) P). The time that they take is exponential at the rate k. So
# Y_r = G(N_r)/n, where N_r counts the draws needed to see r coupons, and G(a) is the a-th
# arrival of a unit Poisson process.

# %%
draws = sp.Symbol("P")
(geometric,) = sp.solve(draws - x * (k / n + (1 - k / n) * draws), draws)
proof.equal("The draws take an exponential time", geometric.subs(x, wait.subs(k, n)), wait)

# %% [markdown]
# Given the counts N_r = a and N_s = a + b, G(a) is a share of G(a + b), and independent of it.
# So E exp(t1 Z_r + t2 Z_s) is the mean over the counts of a ratio of gamma functions.

# %%
share = beta_integral(u**t1 * beta_density, u)
total = gamma_integral(x ** (t1 + t2) * gamma_density.subs(a, a + b), x)
conditional_mgf = proof.equal(
    "The joint MGF, given the counts",
    share.value * total.value / n ** (t1 + t2),
    n ** -(t1 + t2)
    * sp.gamma(a + t1)
    / sp.gamma(a)
    * sp.gamma(a + b + t1 + t2)
    / sp.gamma(a + b + t1),
)


def cumulant(*variables: Expr) -> Expr:
    return sp.log(conditional_mgf).diff(*variables).subs({t1: 0, t2: 0})


proof.equal(
    "The means and the covariance, given the counts",
    (cumulant(t1), cumulant(t2), cumulant(t1, t2)),
    (sp.polygamma(0, a) - sp.log(n), sp.polygamma(0, a + b) - sp.log(n), sp.polygamma(1, a + b)),
)

# %% [markdown]
# Hence Cov(Z_r, Z_s) = E psi'(N_s) + Cov(psi(N_r), psi(N_s)).
#
# The counts have geometric tails and the ratios grow like powers, so only the least counts,
# N_r = r and N_s = s, can make the joint MGF infinite. Its domain is t1 > -r and t1 + t2 > -s.

# %%
joint_domain = sp.And(share.condition, total.condition).subs({a: r, b: s - r})
proof.holds("The domain", joint_domain == sp.And(t1 + r > 0, t1 + t2 + s > 0))

# %% [markdown]
# For whole t, E Y_r^t is t! times a complete symmetric polynomial in the reciprocal rates,
# because each wait's MGF is a geometric series in t/k.

# %%
proof.equal("A wait's MGF", wait.subs(f, -t), 1 / (1 - t / k))
