# %% [markdown]
# # Logistic order statistics: the MGF and the moments
#
# Let $Z_r$ be the $r$-th smallest of $n$ standard logistic variables. We find its moment
# generating function (MGF) as a ratio of gamma functions, and from that its mean, its variance and
# every cumulant. The reciprocal of the variance is the paper's weight for the log-logistic
# regression.

# %%
import sympy as sp

from exactwls.derivations._retired import retired
from exactwls.derivations.calculus import Ur, at_zero, raw_moments
from exactwls.derivations.distributions import logistic_quantile
from exactwls.derivations.symbols import n, order, p, r, t, u
from exactwls.derivations.tools import Expr, Kernel, Mean, Proof, named, outcomes

__getattr__ = retired(__name__)
proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        r: "a rank",
        u: "a value of $U_r$, the $r$-th smallest of $n$ uniform variables",
        t: "the argument of the MGF",
        order: "the order of a cumulant",
    },
    written={order: "m"},
    given=[r <= n],
    unit=[u],
)

# %% [markdown]
# ## The moment generating function
#
# The logistic quantile function is increasing, so it takes $U_r$ to $Z_r$. The MGF is therefore an
# integral against the density of $U_r$.

# %%
Z = named("Z_{#1}", logistic_quantile.subs(p, Ur), r)
M = named("M_{#1}(#2)", Mean(sp.exp(t * Z)), r, t)
proof.define("The order statistic, and its MGF", (Z, M))

mgf_integrand = u ** (r + t - 1) * (1 - u) ** (n - r - t) / sp.beta(r, n - r + 1)
mgf_integral = proof.equal(
    "It is a beta integral",
    M,
    sp.Integral(mgf_integrand, (u, 0, 1)),
    if_defined=True,
    by=["order_statistics.mean"],
    label="integral",
)
M = M.standing_for(mgf_integral)
mgf_domain = proof.converges("The domain of the MGF", M, label="domain")
mgf = value = proof.equal(
    "The MGF in closed form",
    M,
    sp.gamma(r + t) * sp.gamma(n - r + 1 - t) / (sp.gamma(r) * sp.gamma(n - r + 1)),
    where=mgf_domain,
    why="The paper's second gamma function has an argument that is less by 2.",
    label="mgf",
    kernel=Kernel("logistic_mgf", (n, r, t)),
)
M = M.standing_for(mgf)
proof.equal(
    "Changing the sign counts the ranks from the other end",
    M.subs(t, -t),
    M.subs(r, n + 1 - r),
    where=mgf_domain.subs(t, -t),
    label="mirror",
)

# %% [markdown]
# ## Cumulants of every order
#
# The cumulants are the derivatives of $\log M_r$ at 0. The digamma function $\psi$ is the
# derivative of $\log \Gamma$, so we expect the $m$-th derivative to be $K_m$ below.

# %%
derivative = sp.polygamma(order - 1, r + t) + (-1) ** order * sp.polygamma(order - 1, n - r + 1 - t)
K = proof.define("The expected form", named("K_{#1}(#2)", derivative, order, t))
proof.equal(
    "It is right at every order",
    sp.Derivative(sp.log(M), (t, order)),
    K,
    where=mgf_domain,
    induction=(order, 1),
    why="The proof is by induction on $m$.",
    label="derivatives",
)
cumulant = proof.equal(
    "The cumulants",
    at_zero(sp.log(M), (t, order)),
    derivative.subs(t, 0),
    by=[proof.cite("derivatives", t=0)],
    label="cumulants",
    kernel=Kernel("logistic_cumulant", (n, r, order)),
)

# %% [markdown]
# ## The mean and the variance
#
# The MGF exists about 0, so its derivatives there are the moments.


# %%
def by_the_mgf(variable: Expr, *degrees: int, weight: Expr = 1, by: Expr = ()) -> list[Expr]:
    """The reasons why the means of a weight times these powers are derivatives at 0."""
    given = {"mu": outcomes, "f": weight, "phi": variable, "t": 0, "h": sp.Rational(1, 4), "eta": t}
    return [proof.cite("calculus.under-the-sign", by, m=degree, **given) for degree in degrees]


EZ = named(r"\operatorname{E} Z_{#1}", Mean(Z), r)
mean = proof.equal(
    "The mean", EZ, at_zero(M, t), cumulant.subs(order, 1), by=by_the_mgf(Z, 1), label="mean"
)
EZ = EZ.standing_for(mean)
VarZ = named(r"\operatorname{Var} Z_{#1}", Mean(Z**2) - EZ**2, r)
variance = proof.equal(
    "The variance",
    VarZ,
    VarZ.value,
    at_zero(M, t, t) - EZ**2,
    cumulant.subs(order, 2),
    by=by_the_mgf(Z, 2),
    label="variance",
)
VarZ = VarZ.standing_for(variance)
end_variance = proof.equal(
    "The variance at the first and last ranks",
    VarZ.subs(r, 1),
    VarZ.subs(r, n),
    sp.pi**2 / 6 + sp.polygamma(1, n),
    label="ends",
)


def raw_moment(degree: int) -> Expr:
    """E Z_r^degree."""
    return raw_moments([cumulant.subs(order, m + 1) for m in range(degree)])[degree]


kappa = [K.subs({order: m, t: 0}) for m in (1, 2, 3)]
proof.equal(
    "Higher moments follow from the cumulants, as in [@calculus.moments]",
    Mean(Z**3),
    at_zero(M, t, t, t),
    raw_moments(kappa)[3],
    by=by_the_mgf(Z, 3),
    routine=True,
)

# %% [markdown]
# ## The regression residual
#
# The residual in the paper's equation 5 is the mean of $Z_r$, less $Z_r$. Its own mean is 0, where
# the paper has that of $Z_r$, and its variance is that of $Z_r$.

# %%
residual = named("M_{u}(#1)", sp.exp(t * EZ) * M.subs(t, -t), t)
residual_mgf = proof.equal(
    "The MGF of the residual",
    Mean(sp.exp(t * (EZ - Z))),
    residual,
    residual.value,
    where=mgf_domain.subs(t, -t),
    label="residual-mgf",
)
residual_mean, _ = proof.equal(
    "The mean and the variance of the residual",
    (Mean(EZ - Z), Mean((EZ - Z) ** 2)),
    (sp.S.Zero, VarZ),
    label="residual",
)

# %% [markdown]
# ## Results
#
# The MGF is [@mgf], on the domain [@domain]. The mean is [@mean] and the variance is [@variance].
