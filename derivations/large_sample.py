# %% [markdown]
# # Large-sample variances and covariances
#
# Let the ranks grow with $n$, so that $\operatorname{E} U_r = p$ and $\operatorname{E} U_s = q$
# stay fixed. The uniform order statistics then gather about $p$ and $q$, and the quantile function
# can be replaced by its tangent there. This is the delta method. We use it to find the paper's
# equations 7 and 8 and their Gumbel counterparts, and show that they fail at the extreme ranks.

# %%
import sympy as sp

from exactwls.derivations.distributions import QG, QL
from exactwls.derivations.logistic_moments import mean, variance
from exactwls.derivations.order_statistics import square
from exactwls.derivations.symbols import n, p, q, r, s, w, xi, y
from exactwls.derivations.tools import Expr, Proof, _euler, named, unfold

odds = sp.Symbol("rho", positive=True)
proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        (r, s): "ranks",
        (p, q): "their levels, $r/(n + 1)$ and $s/(n + 1)$",
        (xi, w): "values of $U_r/U_s$ and $U_s$",
        odds: "the odds $p/(1 - p)$",
        y: "a number that grows",
    },
    given=[r <= n, r < s, s <= n, p <= q],
    unit=[p, q, xi, w],
)

# %% [markdown]
# ## The uniform order statistics
#
# Since $U_r = \xi w$ and $U_s = w$, their moments are beta integrals against the density
# $h_{r,s}$ of [@order_statistics.square].


# %%
def over_square(monomial: Expr) -> Expr:
    return sp.Integral(monomial * square, (xi, 0, 1), (w, 0, 1))


def expectation(monomial: Expr) -> Expr:
    """The mean of a monomial in xi = U_r/U_s and w = U_s."""
    return _euler.evaluated(unfold(over_square(monomial))).value


EU = named(r"\operatorname{E} U_{#1}", over_square(xi * w), r)
uniform_mean = proof.equal("The mean", EU, EU.value, r / (n + 1))
EU = EU.standing_for(uniform_mean)
CovU = named(
    r"\operatorname{Cov}(U_{#1}, U_{#2})", over_square(xi * w**2) - EU * EU.subs(r, s), r, s
)
uniform_covariance = proof.equal(
    "The covariance", CovU, CovU.value, r * (n + 1 - s) / ((n + 1) ** 2 * (n + 2))
)
proof.equal(
    "The same formula gives the variance",
    over_square(w**2) - EU.subs(r, s) ** 2,
    uniform_covariance.subs(r, s),
    routine=True,
)
levels = {r: p * (n + 1), s: q * (n + 1)}
scaled = named(r"n \operatorname{Cov}(U_r, U_s)", sp.cancel(n * uniform_covariance.subs(levels)))
bridge = proof.equal(
    "The limit at fixed levels", sp.Limit(scaled, n, sp.oo), p * (1 - q), label="bridge"
)

# %% [markdown]
# ## The two laws
#
# We write $C_L$ and $C_G$ for the approximations, with the quantile functions $Q_L$ and $Q_G$ of
# [@distributions.quantiles]. At $q = p$ each is a variance.

# %%
proof.assume(
    "The delta method",
    why=r"As $n$ grows, $n \operatorname{Cov}(Q(U_r), Q(U_s))$ tends to [@bridge] times "
    "$Q'(p) Q'(q)$. This is the classical theorem on sample quantiles.",
    label="delta-method",
)


def tangents(quantile: Expr) -> Expr:
    return bridge * sp.Derivative(quantile, p) * sp.Derivative(quantile.subs(p, q), q) / n


def delta_method(quantile: Expr) -> Expr:
    return unfold(tangents(quantile))


CL, CG = named("C_L(#1, #2)", tangents(QL), p, q), named("C_G(#1, #2)", tangents(QG), p, q)
logistic_covariance = proof.equal(
    "The logistic covariance",
    CL,
    CL.value,
    1 / (n * q * (1 - p)),
    why="This is equation 8 of the paper, and at $q = p$ its equation 7.",
    label="logistic",
)
gumbel_covariance = proof.equal(
    "The Gumbel covariance",
    CG,
    CG.value,
    p / (n * (1 - p) * sp.log(1 - p) * sp.log(1 - q)),
    label="gumbel",
)
logistic_variance, gumbel_variance = logistic_covariance.subs(q, p), gumbel_covariance.subs(q, p)

# %% [markdown]
# ## The exact logistic moments have these limits
#
# The exact variance [@logistic_moments.variance] is $\psi'(r) + \psi'(n - r + 1)$, and both
# arguments grow. So each $\psi'(y)$ may be replaced by $1/y$. For the mean
# [@logistic_moments.mean], write the two arguments as $\rho y$ and $y$.

# %%
proof.equal("The trigamma function", sp.Limit(y * sp.polygamma(1, y), y, sp.oo), 1)
leading = variance.subs(levels).replace(sp.polygamma, lambda _, argument: 1 / sp.factor(argument))
proof.equal(
    r"The limit of $n \operatorname{Var} Z_r$",
    sp.Limit(n * leading, n, sp.oo),
    n * logistic_variance,
    why="The two fractions are $1/r$ and $1/(n - r + 1)$, at $r = p (n + 1)$.",
    label="logistic-variance",
)
at_odds = mean.xreplace({r: odds * y, n: (odds + 1) * y - 1}).expand()
limiting_mean = proof.equal(
    r"The limit of $\operatorname{E} Z_r$",
    sp.Limit(at_odds, y, sp.oo),
    sp.log(odds),
    label="logistic-mean",
).subs(odds, p / (1 - p))

# %% [markdown]
# At a fixed rank the approximation does not improve with $n$. The first rank has $n = 1/p - 1$.
# Both approximate variances then tend to 1, while the exact ones tend to $\pi^2/6$.

# %%
proof.equal(
    "The approximate variances at the first rank",
    tuple(
        sp.Limit(sp.factor(each.subs(n, 1 / p - 1)), p, 0)
        for each in (logistic_variance, gumbel_variance)
    ),
    (1, 1),
    why="These are [@logistic] and [@gumbel], at $q = p$ and $n = 1/p - 1$.",
)

# %% [markdown]
# ## Results
#
# To first order in $1/n$, the covariances are [@logistic] and [@gumbel].
