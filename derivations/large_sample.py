# %% [markdown]
# # Large-sample variances and covariances
#
# Let the ranks grow with $n$, so that the means $p$ and $q$ of $U_r$ and $U_s$ stay fixed. The
# uniform order statistics then gather about $p$ and $q$, and the quantile function can be replaced
# by its tangent there. This is the delta method. We use it to find the paper's equations 7 and 8
# and their Gumbel counterparts, and show that they fail at the extreme ranks.

# %%
import sympy as sp

from exactwls.derivations._retired import retired
from exactwls.derivations.calculus import Ur, Us, covariance, first
from exactwls.derivations.distributions import QG, QL
from exactwls.derivations.logistic_moments import mean, variance
from exactwls.derivations.symbols import n, p, q, r, s, u, y
from exactwls.derivations.tools import Expr, Kernel, Mean, Proof, named, unfold, uniform

__getattr__ = retired(__name__)
proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        (r, s): "ranks",
        (p, q): "their levels, $r/(n + 1)$ and $s/(n + 1)$",
        (first, y): "numbers that grow",
    },
    given=[r <= n, r <= s, s <= n, p <= q],
    unit=[p, q],
)
cite = proof.cite

# %% [markdown]
# ## The uniform order statistics

# %%
EU = named(r"\operatorname{E} U_{#1}", Mean(Ur), r)
uniform_mean = proof.equal("The mean", EU, r / (n + 1), by=["order_statistics.mean"])
EU = EU.standing_for(uniform_mean)
CovU = named(r"\operatorname{Cov}(U_{#1}, U_{#2})", Mean(Ur * Us) - EU * EU.subs(r, s), r, s)
uniform_covariance = proof.equal(
    "The covariance",
    CovU,
    CovU.value,
    r * (n + 1 - s) / ((n + 1) ** 2 * (n + 2)),
    where=r < s,
    by=[cite("order_statistics.powers", a=1, b=1, c=0)],
)
proof.equal(
    "The same formula gives the variance",
    Mean(Ur**2) - EU**2,
    uniform_covariance.subs(s, r),
    by=["order_statistics.mean"],
    routine=True,
)
levels = {r: p * (n + 1), s: q * (n + 1)}
scaled = n * sp.factor(uniform_covariance.subs(levels))
bridge = proof.equal(
    "The limit of $n$ times that, at fixed levels",
    sp.Limit(scaled, n, sp.oo),
    p * (1 - q),
    label="bridge",
)

# %% [markdown]
# ## The two laws
#
# We write $C_L$ and $C_G$ for the approximations, with the quantile functions $Q_L$ and $Q_G$ of
# [@distributions.quantiles]. At equal levels each is a variance.


# %%
def tangents(quantile: Expr) -> Expr:
    return bridge * sp.Derivative(quantile, p) * sp.Derivative(quantile.subs(p, q), q) / n


CL, CG = named("C_L(#1, #2)", tangents(QL), p, q), named("C_G(#1, #2)", tangents(QG), p, q)
logistic_covariance = proof.equal(
    "The logistic covariance",
    CL,
    CL.value,
    1 / (n * q * (1 - p)),
    why="This is equation 8 of the paper, and at equal levels its equation 7.",
    label="logistic",
)
gumbel_covariance = proof.equal(
    "The Gumbel covariance",
    CG,
    CG.value,
    p / (n * (1 - p) * sp.log(1 - p) * sp.log(1 - q)),
    label="gumbel",
)
logistic_variance, gumbel_variance = (
    proof.equal(
        f"The {law} variance",
        name.subs(q, p),
        value.subs(q, p),
        routine=True,
        kernel=Kernel(f"{law.lower()}_asymptotic_variance", (n, p)),
    )
    for law, name, value in (
        ("logistic", CL, logistic_covariance),
        ("Gumbel", CG, gumbel_covariance),
    )
)

# %% [markdown]
# Multiply both ranks and $n + 1$ by $N$, which keeps the levels. The covariance times the size of
# that sample tends to $n$ times the approximation.

# %%
size = first * (n + 1) - 1
proof.equal(
    "The approximations are right in the limit",
    tuple(
        sp.Limit(
            size * covariance(*(each.subs(p, uniform(first * x, size)) for x in (r, s))),
            first,
            sp.oo,
        )
        for each in (QL, QG)
    ),
    tuple(
        sp.Subs(n * each, (p, q), (r / (n + 1), s / (n + 1)))
        for each in (logistic_covariance, gumbel_covariance)
    ),
    by=[
        cite("calculus.delta-method", [f"distributions.{law}-moments"], f=each.subs(p, u))
        for law, each in (("logistic", QL), ("gumbel", QG))
    ],
    label="delta-method",
)

# %% [markdown]
# ## The exact logistic moments have these limits
#
# The exact mean [@logistic_moments.mean] and variance [@logistic_moments.variance] each have two
# terms. Put $p y$ for $r$ and $y - 1$ for $n$, and let $y$ grow.

# %%
growing = {r: p * y, n: y - 1}
stirling = [cite("calculus.stirling", a=share, b=0) for share in (p, 1 - p)]
proof.equal(
    "The limit of the scaled variance",
    sp.Limit(y * variance.xreplace(growing), y, sp.oo),
    unfold(n * logistic_variance),
    by=stirling,
    label="logistic-variance",
)
low, high = (sp.Limit(sp.polygamma(0, x * y) - sp.log(y), y, sp.oo) for x in (p, 1 - p))
limiting_mean = proof.equal(
    "The limit of the mean",
    sp.Limit(mean.xreplace(growing), y, sp.oo),
    low - high,
    sp.log(p / (1 - p)),
    by=stirling,
    label="logistic-mean",
)

# %% [markdown]
# At a fixed rank the approximation does not improve with $n$. At the first rank $n$ is $1/p - 1$.
# Both approximate variances then tend to 1, while the exact ones tend to $\pi^2/6$.

# %%
proof.equal(
    "The approximate variances at the first rank",
    tuple(
        sp.Limit(sp.factor(each.subs(n, 1 / p - 1)), p, 0)
        for each in (logistic_variance, gumbel_variance)
    ),
    (1, 1),
    why="These are [@logistic] and [@gumbel].",
)

# %% [markdown]
# ## Results
#
# To first order in $1/n$, the covariances are [@logistic] and [@gumbel].
