# %% [markdown]
# # Logistic order statistics: the MGF and the moments
#
# Let $Z_r$ be the $r$-th smallest of $n$ standard logistic variables. We find its moment
# generating function (MGF) as a ratio of gamma functions, and from that its mean, its variance and
# every cumulant. The reciprocal of the variance is the paper's weight for the log-logistic
# regression.

# %%
import sympy as sp

from exactwls.derivations.calculus import at_zero, raw_moments
from exactwls.derivations.distributions import logistic_quantile
from exactwls.derivations.order_statistics import rank_density as f
from exactwls.derivations.symbols import n, order, p, r, t, u
from exactwls.derivations.tools import Expr, Proof, named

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
# The logistic quantile function is increasing, so $Z_r = \log(U_r/(1 - U_r))$. The MGF
# $M_r(t) = \operatorname{E} e^{t Z_r}$ is therefore an integral against the density $f_r$ of $U_r$,
# which is [@order_statistics.density].

# %%
definition = sp.Integral(sp.exp(t * logistic_quantile.subs(p, u)) * f, (u, 0, 1))
M = proof.define("The MGF of $Z_r$", named("M_{#1}(#2)", definition, r, t))

mgf_integrand = u ** (r + t - 1) * (1 - u) ** (n - r - t) / sp.beta(r, n - r + 1)
mgf_integral = proof.equal(
    "It is a beta integral", M, sp.Integral(mgf_integrand, (u, 0, 1)), label="integral"
)
M = M.standing_for(mgf_integral)
mgf_domain = proof.converges(
    "The domain of the MGF",
    M,
    why="A beta integral converges just when both exponents exceed $-1$.",
    label="domain",
)
mgf = value = proof.equal(
    "The MGF in closed form",
    M,
    sp.gamma(r + t) * sp.gamma(n - r + 1 - t) / (sp.gamma(r) * sp.gamma(n - r + 1)),
    where=mgf_domain,
    why=r"This is Euler's beta integral. The paper prints $\Gamma(n - r - t - 1)$ in its place.",
    label="mgf",
)
M = M.standing_for(mgf)
proof.equal("Like every MGF, it is 1 at 0", M.subs(t, 0), 1, routine=True)
proof.equal(
    "$-Z_r$ has the law of $Z_{n+1-r}$",
    M.subs(t, -t),
    M.subs(r, n + 1 - r),
    where=mgf_domain.subs(t, -t),
    label="mirror",
)

# %% [markdown]
# ## Cumulants of every order
#
# The cumulants are the derivatives of $\log M_r$ at 0. The digamma function $\psi$ is the
# derivative of $\log \Gamma$, so we expect the $m$-th derivative to be $K_m$ below. Induction on
# $m$ shows that it is.

# %%
derivative = sp.polygamma(order - 1, r + t) + (-1) ** order * sp.polygamma(order - 1, n - r + 1 - t)
K = proof.define("The derivative of order $m$", named("K_{#1}(#2)", derivative, order, t))
proof.equal(
    "The start and the step of the induction",
    (sp.Derivative(sp.log(M), t), sp.Derivative(K, t)),
    (K.subs(order, 1), K.subs(order, order + 1)),
    where=mgf_domain,
    label="cumulants",
)
cumulant = derivative.subs(t, 0)

EZ = named(r"\operatorname{E} Z_{#1}", at_zero(M, t), r)
mean = proof.equal("The mean", EZ, EZ.value, cumulant.subs(order, 1), label="mean")
EZ = EZ.standing_for(mean)
VarZ = named(r"\operatorname{Var} Z_{#1}", at_zero(M, t, t) - EZ**2, r)
variance = proof.equal("The variance", VarZ, VarZ.value, cumulant.subs(order, 2), label="variance")
VarZ = VarZ.standing_for(variance)
end_variance = proof.equal(
    "The variance at the first and last ranks",
    VarZ.subs(r, 1),
    VarZ.subs(r, n),
    sp.pi**2 / 6 + sp.polygamma(1, n),
    why=r"Here $\psi'(1) = \pi^2/6$.",
    label="ends",
)


def raw_moment(degree: int) -> Expr:
    """E Z_r^degree."""
    return raw_moments([cumulant.subs(order, m + 1) for m in range(degree)])[degree]


kappa = [K.subs({order: m, t: 0}) for m in (1, 2, 3)]
proof.equal(
    "Higher moments follow from the cumulants, as in [@calculus.moments]",
    at_zero(M, t, t, t),
    raw_moments(kappa)[3],
    routine=True,
)

# %% [markdown]
# ## The regression residual
#
# The paper's equation 5 has the residual $u_r = \operatorname{E} Z_r - Z_r$. Its mean is 0, where
# the paper has $\operatorname{E} Z_r$, and its variance is that of $Z_r$.

# %%
residual = proof.define(
    "The MGF of the residual",
    named("M_{u}(#1)", sp.exp(t * EZ) * M.subs(t, -t), t),
    where=mgf_domain.subs(t, -t),
    label="residual-mgf",
)
residual_mgf = sp.exp(t * mean) * mgf.subs(t, -t)
residual_mean, _ = proof.equal(
    "The mean and the variance of the residual",
    (
        named(r"\operatorname{E} u_r", at_zero(residual, t)),
        named(r"\operatorname{Var} u_r", at_zero(residual, t, t)),
    ),
    (sp.S.Zero, VarZ),
    label="residual",
)

# %% [markdown]
# ## Results
#
# The MGF is [@mgf], on the domain [@domain]. The mean is [@mean] and the variance is [@variance].
