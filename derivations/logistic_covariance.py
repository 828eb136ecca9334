# %% [markdown]
# # The covariance of two logistic order statistics
#
# Three forms of Cov(Z_r, Z_s) for r < s: the series that comes from the joint MGF, its integral,
# and a sum of rational terms. The fast layer uses the first two, and the reference layer the last.

# %%
import sympy as sp

from exactwls.derivations.calculus import (
    a,
    beta_integral,
    binomial_series,
    gamma_density,
    gamma_integral,
)
from exactwls.derivations.distributions import logistic_quantile
from exactwls.derivations.logistic_joint_mgf import first_term, term
from exactwls.derivations.logistic_moments import mean, variance
from exactwls.derivations.order_statistics import density, gap_shapes, gaps, mirror
from exactwls.derivations.symbols import ell, n, order, p, r, s, t, t1, t2, u, v, w, x, y
from exactwls.derivations.tools import Proof

proof = Proof(__name__, given=[r <= n, r < s, s <= n])
origin = {t1: 0, t2: 0}

# %% [markdown]
# ## Differentiating the joint MGF
#
# The covariance is d2M/dt1 dt2 - E Z_s dM/dt1 at 0, which can be taken term by term. Each term
# after the first has the factor (t1)_l = t1 (t1 + 1)_(l-1), so its derivative in t1 at 0 is the
# other factor. The result is
#
#     psi'(s) + sum over l >= 1 of (r)_l/(l (n+1)_l) [psi(s+l) - psi(s)].

# %%
upper_mean = mean.subs(r, s)
leading = proof.equal(
    "The first term gives",
    (first_term.diff(t1, t2) - upper_mean * first_term.diff(t1)).subs(origin),
    sp.polygamma(1, s),
)
rising = proof.equal(
    "The factor (t1)_l", sp.rf(t1, ell), t1 * sp.gamma(t1 + ell) / sp.gamma(t1 + 1)
)
slope = (term.subs(sp.rf(t1, ell), rising) / t1).subs(t1, 0)
coefficient = sp.rf(r, ell) / (ell * sp.rf(n + 1, ell))
harmonic = sp.polygamma(0, s + ell) - sp.polygamma(0, s)
series_term = proof.equal(
    "Term l gives", (slope.diff(t2) - upper_mean * slope).subs(t2, 0), coefficient * harmonic
)
covariance = leading + sp.Sum(series_term, (ell, 1, sp.oo))

# %% [markdown]
# ## The integral form
#
#     psi'(s) + integral over 0 < w < 1 of w^(s-1)/(1-w) E log(1 + (1-w) exp(Z_r)) dw
#
# The logarithm is log(1 - w U_r) - log(1 - U_r), the sum of U_r^l (1 - w^l)/l. Taking the mean
# and then the integral of each term gives the series again.

# %%
proof.equal(
    "The argument of the logarithm",
    1 + (1 - w) * sp.exp(logistic_quantile.subs(p, u)),
    (1 - w * u) / (1 - u),
)
proof.equal(
    "The derivative of -log(1 - u) is the geometric series",
    ((-sp.log(1 - u)).diff(u), (u**ell / ell).diff(u)),
    (1 / (1 - u), binomial_series.subs(t, 1) * u ** (ell - 1)),
)
proof.equal("E U_r^l/l", beta_integral(u**ell * density, u).value / ell, coefficient)
integrand = w ** (s - 1) * (1 - w**ell) / (1 - w)
increment = proof.equal(
    "Raising l adds a power to the integrand",
    integrand.subs(ell, ell + 1) - integrand,
    w ** (s + ell - 1),
)
proof.equal(
    "So its integral is psi(s+l) - psi(s), by induction on l",
    (integrand.subs(ell, 0), beta_integral(increment, w).value),
    (harmonic.subs(ell, 0), harmonic.subs(ell, ell + 1) - harmonic),
)

# %% [markdown]
# ## A sum of rational terms
#
# With the gaps as independent gamma variables A, B and C,
#
#     Z_r = log A - log(B + C),    Z_s = log(A + B) - log C.
#
# A share is independent of its sum, so Cov(log A, log(A + B)) is Var log(A + B), and likewise at
# the other end. That leaves the overlap J = Cov(log(A + B), log(B + C)):
#
#     Cov(Z_r, Z_s) = psi'(s) + psi'(n-r+1) - J.

# %%
proof.equal(
    "The odds, in terms of the gaps",
    tuple(sp.exp(logistic_quantile.subs(p, value)) for value in (v, w)),
    (gaps[0] / (gaps[1] + gaps[2]), (gaps[0] + gaps[1]) / gaps[2]),
)
log_gamma_mgf = gamma_integral(x**t * gamma_density, x).value
log_gamma_variance = proof.equal(
    "The variance of the log of a gamma variable",
    sp.log(log_gamma_mgf).diff(t, 2).subs(t, 0),
    sp.polygamma(1, a),
)
low, middle, high = gap_shapes
ends = log_gamma_variance.subs(a, low + middle) + log_gamma_variance.subs(a, middle + high)

# %% [markdown]
# Frullani's integral gives J from Laplace transforms, at the arguments v/(1-v) and w/(1-w). The
# transform of the pair is the product of the two single ones times (1 - v w)^-(s-r). Its binomial
# series leaves two beta integrals in each term l >= 1.

# %%
laplace = gamma_integral(sp.exp(-y * x) * gamma_density, x).value
first, second = v / (1 - v), w / (1 - w)
separate = (1 - v) ** s * (1 - w) ** (n - r + 1)
proof.equal(
    "The product of the single transforms",
    laplace.subs({y: first, a: low + middle}) * laplace.subs({y: second, a: middle + high}),
    separate,
    unit=[v, w],
)
proof.equal(
    "The transform of the pair",
    laplace.subs({y: first, a: low})
    * laplace.subs({y: first + second, a: middle})
    * laplace.subs({y: second, a: high}),
    separate * (1 - v * w) ** -middle,
    unit=[v, w],
)
measure = proof.equal(
    "Frullani's measure",
    first.diff(v) / first * second.diff(w) / second,
    1 / (v * (1 - v) * w * (1 - w)),
)
piece = binomial_series.subs(t, middle) * v**ell * w**ell * separate * measure
overlap_term = proof.equal(
    "Term l of J",
    beta_integral(beta_integral(piece, v).value, w).value,
    sp.rf(s - r, ell) * sp.gamma(ell) / (ell * sp.rf(s, ell) * sp.rf(n - r + 1, ell)),
)
overlap = sp.Sum(overlap_term, (ell, 1, sp.oo))

proof.equal("At s = r the terms vanish", overlap_term.subs(ell, order).subs(s, r), 0)
proof.equal("There the covariance is the variance", ends.subs(s, r), variance)
proof.equal(
    "The ranks (n + 1 - s, n + 1 - r) have the same covariance",
    (ends.xreplace(mirror), overlap_term.xreplace(mirror)),
    (ends, overlap_term),
)
