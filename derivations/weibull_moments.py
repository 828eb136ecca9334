# %% [markdown]
# # Moments of the Weibull order statistics themselves
#
# At scale 1 a Weibull observation is the exponential of $t Z$, where $t$ is the reciprocal of the
# shape. Let $X_r$ be the $r$-th smallest of $n$. Its moments are values of the MGF of $Z_r$, and
# the mean of $X_r X_s$ is a value of the joint MGF. We find that as a double sum of incomplete beta
# functions, and then a form of the covariance in which nothing large cancels.

# %%
import sympy as sp

from exactwls.derivations._retired import retired
from exactwls.derivations.calculus import a
from exactwls.derivations.distributions import weibull_cdf
from exactwls.derivations.gumbel_moments import Y, Z, mgf
from exactwls.derivations.gumbel_products import Ys, expectation, mgf_integrand, rates, upper
from exactwls.derivations.gumbel_spacings import L, f
from exactwls.derivations.order_statistics import pair_density
from exactwls.derivations.symbols import (
    alpha,
    beta,
    ell,
    i,
    j,
    k,
    n,
    order,
    r,
    s,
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
from exactwls.derivations.tools import Kernel, Mean, Proof, Substitution, named, over

__getattr__ = retired(__name__)
proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        (r, s): "ranks",
        t: "the reciprocal of the shape",
        z: "a value of the standard variable",
        order: "the order of a moment or a derivative",
        (a, upper, k): "the rates of two exponential variables, and their total",
        (i, j, ell): "the index of a term",
        x: "a value of the observation",
        y: "a value of $\\exp(Z)$",
        (v, w, xi, f): "variables of integration",
    },
    written={order: "m", upper: "b"},
    given=[r <= n, r < s, s <= n, t > 0, upper < k],
    unit=[v, w, xi],
)
cite = proof.cite

# %% [markdown]
# ## One rank
#
# The map from $Z$ to the observation is increasing, so it takes $Z_r$ to $X_r$.

# %%
F = named("F(#1)", weibull_cdf.subs({alpha: 1, beta: 1 / t}), x)
X = named("X_{#1}", sp.exp(t * Z), r)
proof.define("The Weibull law, and its order statistic", (F, X))
proof.equal(
    "That map takes the Gumbel law to the Weibull law",
    F.subs(x, sp.exp(t * z)),
    1 - sp.exp(-sp.exp(z)),
    label="variable",
)
moment = named(r"\operatorname{E} X_{#1}^{#2}", Mean(X**order), r, order)
moment = moment.standing_for(
    proof.equal(
        "The moments are the MGF at multiples of $t$",
        moment,
        mgf.subs(t, order * t),
        by=[cite("gumbel_moments.mgf", t=order * t)],
        label="moments",
    )
)
proof.equal(
    "The least of $n$ is again a Weibull variable",
    moment.subs(r, 1),
    sp.gamma(1 + order * t) * n ** (-order * t),
)

# %% [markdown]
# ## Two ranks
#
# By [@gumbel_products.mgf], the mean of $X_r X_s$ is a double sum of integrals of a function $h$.
# We call that integral the kernel. A change of variable makes it an incomplete beta function.

# %%
h = proof.define("The integrand", named("h(#1)", mgf_integrand.subs({t1: t, t2: t}), xi))
share = a * xi / (a * xi + upper)
beta_integrand = v**t * (1 - v) ** t
factor = sp.gamma(2 * t + 2) * a ** (-t - 1) * upper ** (-t - 1)
reach = a / (a + upper)
proof.equal(
    "The kernel as a beta integral",
    sp.Integral(h, (xi, 0, 1)),
    factor * sp.Integral(beta_integrand, (v, 0, reach)),
    if_defined=True,
    by=[Substitution(xi, upper * v / (a * (1 - v)), over(v, 0, reach), share)],
    label="beta",
)
kernel = proof.equal(
    "The kernel in closed form",
    sp.Integral(h.subs(a, k - upper), (xi, 0, 1)),
    sp.gamma(2 * t + 2)
    * k ** (-2 * t - 2)
    / (t + 1)
    * sp.hyper((1, 2 * t + 2), (t + 2,), 1 - upper / k),
    by=[
        cite("beta", a=k - upper),
        cite("calculus.incomplete-beta", a=t + 1, b=t + 1, w=(k - upper) / k),
    ],
    label="kernel",
)
product_moment = proof.equal(
    "The product moment",
    Mean(X * X.subs(r, s)),
    expectation(kernel),
    by=[cite("gumbel_products.mgf", t1=t, t2=t), cite("kernel", k=rates[k], upper=rates[upper])],
    label="product-moment",
)

# %% [markdown]
# The series in the kernel has positive terms. The ratios of its coefficients fall, so a geometric
# series bounds its tail.

# %%
coefficient = sp.rf(2 * t + 2, ell) / sp.rf(t + 2, ell)
rho = named(r"\rho_{#1}", coefficient.subs(ell, ell + 1) / coefficient, ell)
ratio = proof.equal(
    "The ratio of the coefficients",
    rho.subs(ell, j),
    rho.value.subs(ell, j),
    1 + t / (t + 2 + j),
    label="series",
    kernel=Kernel("weibull_series_ratio", (t, j)),
).subs(j, ell)
proof.at_most(
    "At an argument up to a half, a tail is at most this multiple of its first term",
    (rho.subs(ell, ell + 1), 1 / (1 - ratio / 2)),
    (rho, t + 2),
    label="tail",
)
whole = proof.equal(
    "The kernel and that with its rates exchanged add up to the whole beta integral",
    factor * sp.Integral(beta_integrand, (v, 0, 1)),
    sp.gamma(t + 1) ** 2 * a ** (-t - 1) * upper ** (-t - 1),
    why="So the series is never needed past a half.",
    label="reflection",
)

# %% [markdown]
# ## A covariance without cancellation
#
# A covariance taken as a difference of two products loses digits. To avoid that, write $X_s$ as a
# mixture of exponentials of $Y_s$. The wait from $Y_r$ to $Y_s$ is independent of $Y_r$, so it only
# multiplies the mean against an exponential by its own transform, a ratio of two of
# [@gumbel_spacings.laplace].

# %%
proof.equal(
    "A power as a mixture",
    sp.Integral(f ** (order - t - 1) * y**order * sp.exp(-f * y), (f, 0, sp.oo))
    / sp.gamma(order - t),
    y**t,
    where=order > t,
    label="mixture",
)
weighted = (-sp.log(1 - v)) ** t * (1 - w) ** f * pair_density
proof.equal(
    "The wait factors out",
    Mean(X * sp.exp(-f * Ys)),
    L.subs(r, s) / L * Mean(X * sp.exp(-f * Y)),
    if_defined=True,
    by=[
        "calculus.two-ranks",
        cite("calculus.triangle", z=v, eta=w, f=weighted),
        Substitution(w, 1 - xi * (1 - v), over(xi, 0, 1), (1 - w) / (1 - v)),
        "order_statistics.mean",
    ],
    label="product",
)

# %% [markdown]
# The power of $y$ in [@mixture] is a derivative in $f$. By Leibniz's rule the covariance is then a
# sum of products of a function of $r$ and a function of $s$, so one matrix product gives every
# entry.
#
# ## Results
#
# The moments are [@moments], and all are finite. The mean of $X_r X_s$ is the double sum
# [@product-moment]. The fast layer uses [@mixture] and [@product].
