# %% [markdown]
# # Moments of the Weibull order statistics themselves
#
# At scale 1 a Weibull observation is $\exp(t Z)$, where $t$ is the reciprocal of the shape. Let
# $X_r$ be the $r$-th smallest of $n$. Its moments are values of the MGF of $Z_r$, and the mean of
# $X_r X_s$ is a value of the joint MGF. We find that as a double sum of incomplete beta functions,
# and then a form of the covariance in which nothing large cancels.

# %%
import sympy as sp

from exactwls.derivations.calculus import a
from exactwls.derivations.distributions import weibull_cdf
from exactwls.derivations.gumbel_moments import mgf
from exactwls.derivations.gumbel_products import expectation, mgf_integrand, upper
from exactwls.derivations.symbols import (
    alpha,
    beta,
    ell,
    j,
    k,
    n,
    order,
    r,
    t,
    t1,
    t2,
    v,
    w,
    x,
    xi,
    y,
    z,
)
from exactwls.derivations.tools import Proof, named, unfold

f = sp.Symbol("f", positive=True)
proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        r: "a rank",
        t: "the reciprocal of the shape",
        z: "a value of the standard variable",
        order: "the order of a moment or a derivative",
        (a, upper): "the rates of two exponential variables",
        (j, ell): "the index of a term",
        y: "a value of $\\exp(Z)$",
        (v, w, xi, f): "variables of integration",
    },
    written={order: "m", upper: "b"},
    given=[r <= n, t > 0],
    unit=[v, w, xi],
)

# %% [markdown]
# ## One rank
#
# The map from $z$ to $\exp(t z)$ is increasing, so it takes $Z_r$ to $X_r$.

# %%
proof.equal(
    "The Weibull law at $\\exp(t z)$ is the Gumbel law at $z$",
    named("F(#1)", weibull_cdf.subs({alpha: 1, beta: 1 / t}), x).subs(x, sp.exp(t * z)),
    1 - sp.exp(-sp.exp(z)),
    label="variable",
)
moment = proof.define(
    "The moments of $X_r$ are the MGF at multiples of $t$",
    named(r"\operatorname{E} X_{#1}^{#2}", mgf.subs(t, order * t), r, order),
    label="moments",
)
proof.equal(
    "The least of $n$ is again a Weibull variable",
    moment.subs(r, 1),
    sp.gamma(1 + order * t) * n ** (-order * t),
)

# %% [markdown]
# ## Two ranks
#
# The joint density of $\exp(Z_r)$ and $\exp(Z_s)$ is a double sum of terms $\exp(-a x - b y)$ on
# $0 < x < y$. With $x = \xi y$, the integral of $(x y)^t$ against one term is the integral of $h$
# over $0 < \xi < 1$. We call that the kernel.

# %%
h = proof.define("The integrand", named("h(#1)", mgf_integrand.subs({t1: t, t2: t}), xi))
share = a * xi / (a * xi + upper)
beta_integrand = v**t * (1 - v) ** t
factor = sp.gamma(2 * t + 2) * a ** (-t - 1) * upper ** (-t - 1)
proof.equal(
    r"With $v = a \xi/(a \xi + b)$ it is a beta integrand",
    h,
    factor * beta_integrand.subs(v, share) * sp.Derivative(share, xi),
    label="beta",
)

# %% [markdown]
# The new variable runs up to $w = a/(a + b)$. That incomplete beta function is a hypergeometric
# series of positive terms $T_l$, since the derivatives of the terms telescope.

# %%
coefficient = sp.rf(2 * t + 2, ell) / sp.rf(t + 2, ell)
front = (w * (1 - w)) ** (t + 1) / (t + 1)
T = proof.define("A term", named("T_{#1}", front * coefficient * w**ell, ell))
G = proof.define(
    "What is left of the integrand after $l$ terms",
    named("G_{#1}", w ** (t + ell) * (1 - w) ** t * coefficient * (t + 1 + ell) / (t + 1), ell),
)
proof.equal(
    "The derivatives telescope",
    (G.subs(ell, 0), sp.Derivative(T, w)),
    (beta_integrand.subs(v, w), G - G.subs(ell, ell + 1)),
    label="series",
)
ratio = proof.equal(
    "The ratio of the coefficients",
    named(r"\rho_{#1}", coefficient.subs(ell, ell + 1) / coefficient, ell),
    1 + t / (t + 2 + ell),
    why=r"It is defined by $T_{l+1} = \rho_l w T_l$.",
)
proof.holds(
    "For $w \\le 1/2$, the terms from $T_l$ on add up to at most $(t + 2) T_l$",
    named(r"\frac{1}{1 - \rho_{#1}/2}", 1 / (1 - ratio / 2), ell) <= t + 2,
    why="The ratio falls as $l$ grows, so a geometric series bounds the rest.",
    label="tail",
)
whole = proof.equal(
    "The kernel at $(a, b)$ and that at $(b, a)$ add up to the whole beta integral",
    factor * sp.Integral(beta_integrand, (v, 0, 1)),
    sp.gamma(t + 1) ** 2 * a ** (-t - 1) * upper ** (-t - 1),
    why="So the series is never needed past $w = 1/2$.",
    label="reflection",
)
kernel = (
    sp.gamma(2 * t + 2)
    * k ** (-2 * t - 2)
    / (t + 1)
    * sp.hyper((1, 2 * t + 2), (t + 2,), 1 - upper / k)
)
proof.close(
    "The kernel in closed form",
    sp.Integral(unfold(h), (xi, 0, 1)),
    kernel.subs(k, a + upper),
    points=[{a: 2, upper: 5, t: sp.Rational(1, 2)}, {a: 4, upper: 1, t: sp.Rational(10, 7)}],
    cases="two choices of the rates and the shape",
    digits=20,
    why="This is [@beta] with the series [@series].",
    label="kernel",
)
product_moment = expectation(kernel)

# %% [markdown]
# ## A covariance without cancellation
#
# A covariance taken as a difference of two products loses digits. To avoid that, write $X_s = Y^t$,
# where $Y = \exp(Z_s)$, as a mixture of exponentials. Take a whole number $m > t$.
#
# Let $L_s(f) = \operatorname{E} e^{-f Y}$ be the Laplace transform of $Y$, and let
# $$D_r(f) = \frac{\operatorname{Cov}(X_r, \exp(-f e^{Z_r}))}{L_r(f)}.$$

# %%
proof.equal(
    "A power as a mixture",
    sp.Integral(f ** (order - t - 1) * y**order * sp.exp(-f * y), (f, 0, sp.oo))
    / sp.gamma(order - t),
    y**t,
    where=order > t,
    label="mixture",
)
proof.assume(
    r"The covariance with one exponential is $\operatorname{Cov}(X_r, e^{-f Y}) = L_s(f) D_r(f)$",
    why="$Y$ is $\\exp(Z_r)$ plus an independent wait, whose transform is $L_s/L_r$.",
    label="product",
)

# %% [markdown]
# The factor $y^m$ in [@mixture] is a derivative of order $m$ in $f$. By Leibniz's rule the
# covariance is then a sum of products of a function of $r$ and a function of $s$, so one matrix
# product gives every entry. For $t < 1$ an integration by parts allows $m = 0$.
#
# ## Results
#
# The moments are [@moments], and all are finite. The mean of $X_r X_s$ is the double sum of the
# kernel [@kernel], summed under the bound [@tail]. The fast layer uses [@mixture] and [@product].
