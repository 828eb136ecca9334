# %% [markdown]
# # The joint MGF of two logistic order statistics
#
# M(t1, t2) = E exp(t1 Z_r + t2 Z_s) for r < s: from its double integral to the paper's series,
# which is a 3F2 at 1, and its domain, which the paper omits.

# %%
import sympy as sp

from exactwls.derivations.calculus import beta_integral, binomial_series
from exactwls.derivations.distributions import logistic_quantile
from exactwls.derivations.logistic_moments import mgf
from exactwls.derivations.order_statistics import (
    joint_constant,
    joint_density,
    mirror,
    square_density,
)
from exactwls.derivations.symbols import ell, n, p, r, s, t, t1, t2, v, w, xi, y
from exactwls.derivations.tools import Proof

proof = Proof(__name__, given=[r <= n, r < s, s <= n])

# %% [markdown]
# ## The double integral

# %%
tilt = proof.equal(
    "exp(t1 Z_r + t2 Z_s)",
    sp.exp(t1 * logistic_quantile.subs(p, v) + t2 * logistic_quantile.subs(p, w)),
    v**t1 * (1 - v) ** -t1 * w**t2 * (1 - w) ** -t2,
    unit=[v, w],
)
integrand = sp.powsimp(tilt * joint_density, combine="exp")
integral = sp.Integral(integrand, (v, 0, w), (w, 0, 1))
proof.equal(
    "M is unchanged by (r, s, t1, t2) -> (n + 1 - s, n + 1 - r, -t2, -t1)",
    integrand.xreplace({**mirror, t1: -t2, t2: -t1, v: 1 - w, w: 1 - v}),
    integrand,
)

# %% [markdown]
# ## The series
#
# Expand (1 - v)^(-t1) by the binomial series, and put v = xi w. Each term is then a product of
# two beta integrals. From some l on the terms have one sign, so sum and integral can be swapped.

# %%
piece = (tilt * (1 - v) ** t1 * binomial_series.subs(t, t1) * v**ell).subs(v, xi * w)
inner = beta_integral(sp.expand_power_base(piece) * square_density, xi)
outer = beta_integral(inner.value, w)
term = proof.equal(
    "Term l of the series",
    outer.value,
    joint_constant
    * sp.gamma(s - r)
    * sp.rf(t1, ell)
    / sp.factorial(ell)
    * sp.gamma(t1 + r + ell)
    / sp.gamma(t1 + s + ell)
    * sp.gamma(t1 + t2 + s + ell)
    * sp.gamma(n - s + 1 - t2)
    / sp.gamma(n + t1 + 1 + ell),
)
series = sp.Sum(term, (ell, 0, sp.oo))
first_term = term.subs(ell, 0)
proof.equal(
    "At t1 = 0 the first term is the MGF of Z_s", first_term.subs(t1, 0), mgf.subs({r: s, t: t2})
)

# %% [markdown]
# ## The term ratio
#
# It is rational in l, so M is the first term times 3F2(a, b, c; d, e; 1). Do not evaluate
# that form with evalf: mpmath's 3F2 at 1 can be wrong in every digit. Use reference.joint_mgf.

# %%
parameters = a, b, c, d, e = t1, t1 + r, t1 + t2 + s, t1 + s, n + t1 + 1
term_ratio = proof.equal(
    "The term ratio",
    term.subs(ell, ell + 1) / term,
    (ell + a) * (ell + b) * (ell + c) / ((ell + 1) * (ell + d) * (ell + e)),
)
hypergeometric_form = first_term * sp.hyper((a, b, c), (d, e), 1)

# %% [markdown]
# ## The domain
#
# The beta integrals need t1 > -r, t1 + t2 > -s and t2 < n - s + 1. The ratio is
# 1 - (1 + excess)/l + O(1/l^2), so by Gauss's test the series converges just when the excess is
# positive: t1 + t2 < n - r + 1. The terms fall only like l^-(1 + excess).

# %%
far = sp.cancel(term_ratio.subs(ell, 1 / y))
proof.equal("The ratio tends to 1", far.subs(y, 0), 1)
excess = proof.equal("The excess", -far.diff(y).subs(y, 0) - 1, n - r + 1 - t1 - t2)
proof.equal("It is d + e - a - b - c", d + e - a - b - c, excess)
domain = sp.And(inner.condition.subs(ell, 0), outer.condition.subs(ell, 0), excess > 0)
