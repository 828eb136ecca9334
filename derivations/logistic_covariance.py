# %% [markdown]
# # The covariance of two logistic order statistics
#
# The paper finds the covariances by simulation. We derive three exact forms: a series with digamma
# functions, an integral, and a sum of rational terms. The fast layer uses the first two, and the
# reference layer the last. Each holds at equal ranks too, where it is the variance.

# %%
import sympy as sp

from exactwls.derivations import calculus
from exactwls.derivations._retired import retired
from exactwls.derivations.calculus import Ur, at_zero, falling, hypergeometric
from exactwls.derivations.logistic_moments import EZ, Z, by_the_mgf
from exactwls.derivations.order_statistics import mirror, rank_density
from exactwls.derivations.symbols import ell, n, r, s, t, u, w
from exactwls.derivations.tools import Kernel, Mean, Proof, named, outcomes, over, unfold

__getattr__ = retired(__name__)
a = calculus.A
proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        (r, s): "ranks",
        (a, t): "real powers",
        (u, w): "variables of integration",
        ell: "the index of a term",
    },
    given=[r <= n, r <= s, s <= n],
    unit=[u, w],
)
cite, later = proof.cite, (ell, 1, sp.oo)

# %% [markdown]
# ## The covariance with a power
#
# $Z_r$ is $\log U_r$ plus a power series in $U_r$. So we first find the covariance of a power of
# $U_r$ with $Z_s$. That is its mean against $C$, the centred $Z_s$.

# %%
Zs, EZs = Z.subs(r, s), EZ.subs(r, s)
upper_mean = unfold(EZs)
Cov = named(r"\operatorname{Cov}(Z_{#1}, Z_{#2})", Mean(Z * Zs) - EZ * EZs, r, s)
centred = named("C", Zs - upper_mean)
proof.define("The covariance, and the centred variable", (Cov, centred))
variances = [cite("logistic_moments.variance", r=rank) for rank in (r, s)]
proof.exists(
    "The product has a mean",
    Mean(Z * Zs),
    by=[cite("calculus.schwarz", variances, mu=outcomes, f=Z, G=Zs)],
    label="product",
    routine=True,
)
small = [a > -sp.S.Half, t > -sp.S.Half, t < sp.S.Half]
moment = sp.gamma(n + 1) * sp.gamma(r + a) / (sp.gamma(r) * sp.gamma(n + 1 + a))
tilted = named("N(#1, #2)", Mean(Ur**a * sp.exp(t * Zs)), a, t)
proof.equal(
    "A power, weighted by an exponential of $Z_s$",
    tilted,
    tilted.value,
    moment
    * sp.gamma(s + a + t)
    * sp.gamma(n - s + 1 - t)
    / (sp.gamma(s + a) * sp.gamma(n - s + 1)),
    where=small,
    induction=(s, r),
    by=["order_statistics.mean", cite("order_statistics.powers", b=t, c=-t, s=s + 1)],
    why="Equal and unequal ranks are taken apart.",
    label="tilted",
)
proof.equal(
    "The covariance with a power",
    Mean(Ur**a * centred),
    at_zero(tilted / sp.exp(t * upper_mean), t),
    moment * (sp.polygamma(0, s + a) - sp.polygamma(0, s)),
    where=small[0],
    links=[by_the_mgf(centred, 1, weight=Ur**a), []],
    by=["tilted"],
    label="power",
)
leading = proof.equal(
    "The covariance with the logarithm",
    Mean(centred * sp.log(Ur)),
    sp.polygamma(1, s),
    by=[*by_the_mgf(sp.log(Ur), 1, weight=centred), cite("power", a=t)],
    label="logarithm",
)

# %% [markdown]
# ## The series
#
# The terms of the power series are positive, so its sum and the mean can be interchanged.

# %%
proof.equal(
    "What the logarithm leaves",
    Mean(-centred * sp.log(1 - Ur)),
    Mean(Z * Zs - upper_mean * Z - centred * sp.log(Ur)),
    Cov - leading,
    by=["product", "logarithm"],
    label="rest",
    routine=True,
)
coefficient = sp.rf(r, ell) / (ell * sp.rf(n + 1, ell))
harmonic = sp.polygamma(0, s + ell) - sp.polygamma(0, s)
series_term = coefficient * harmonic
mercator = cite("calculus.logarithm", u=Ur)
swap = {"mu": outcomes, "nu": over(*later), "H": centred, "f": Ur**ell / ell}
proof.equal(
    "That mean, term by term",
    sp.Sum(series_term, later),
    Mean(centred * sp.Sum(Ur**ell / ell, later)),
    Mean(-centred * sp.log(1 - Ur)),
    by=[cite("calculus.fubini-signed", ["rest", mercator], **swap), mercator, cite("power", a=ell)],
    label="terms",
)
covariance = proof.equal(
    "The covariance as a series",
    Cov,
    leading + sp.Sum(series_term, later),
    by=["terms", "rest"],
    label="series",
)

# %% [markdown]
# ## The integral form
#
# Both factors of each term are integrals of positive functions. Under the two integral signs, the
# series is again that of a logarithm.

# %%
integrand = w ** (s - 1) * (1 - w**ell) / (1 - w)
W, H = proof.define(
    "An integrand, and what its integral will be",
    (named("W_{#1}", integrand, ell), named("H_{#1}", harmonic, ell)),
)
increment = w ** (s + ell - 1)
proof.equal(
    "Each integrand exceeds the last by a power",
    sp.Integral(W.subs(ell, ell + 1), (w, 0, 1)),
    sp.Integral(W + increment, (w, 0, 1)),
    if_defined=True,
    label="next",
    routine=True,
)
proof.equal(
    "Its integral",
    sp.Integral(W, (w, 0, 1)),
    H,
    induction=(ell, 0),
    by=["next"],
    why="The proof is by induction on $l$.",
    label="harmonic",
)
argument = 1 + (1 - w) * u / (1 - u)
weighted = w ** (s - 1) / (1 - w) * sp.log(argument) * rank_density
integrated = W * u**ell / ell * rank_density
proof.equal(
    "The series under one sign",
    sp.Sum(coefficient * W, later),
    sp.Sum(sp.Integral(integrated, (u, 0, 1)), later),
    sp.Integral(weighted, (u, 0, 1)),
    if_defined=True,
    by=[cite("calculus.tonelli", z=ell), *(cite("calculus.logarithm", u=x) for x in (u, u * w))],
    label="inner",
    routine=True,
)
proof.equal(
    "The covariance as an integral",
    Cov,
    leading + sp.Sum(sp.Integral(coefficient * W, (w, 0, 1)), later),
    leading + sp.Integral(weighted, (u, 0, 1), (w, 0, 1)),
    by=["series", cite("calculus.tonelli", z=ell), "harmonic", "inner"],
    label="integral",
)

# %% [markdown]
# ## A sum of rational terms
#
# We will show that the covariance is two trigamma functions, less a sum $J$ that we call the
# overlap. The proof compares what a step in $s$ does to each. Both changes are multiples of one
# simpler sum $S$.

# %%
ends = sp.polygamma(1, s) + sp.polygamma(1, n - r + 1)
overlap_term = sp.rf(s - r, ell) * sp.gamma(ell) / (ell * sp.rf(s, ell) * sp.rf(n - r + 1, ell))
overlap = sp.Sum(overlap_term, later)
auxiliary = hypergeometric((1, 1, s - r + 1), (s + 2, n - r + 2))
Overlap, S = named("J(#1, #2)", overlap, r, s), named("S(#1, #2)", auxiliary, r, s)
overlap_increment = named("c(#1, #2)", r / (s * (s + 1) * (n - r + 1)), r, s)
proof.define(
    "The overlap, the simpler sum and its multiple",
    (Overlap, S, overlap_increment),
    label="overlap-term",
)
proof.exists(
    "The overlap converges",
    Overlap,
    by=[falling("raabe", overlap_term, proof.domain.within(r < s), 1)],
    label="overlap",
    routine=True,
)
proof.equal(
    "A step in the overlap",
    Overlap.subs(s, s + 1) - Overlap,
    sp.Sum(overlap_term.subs(s, s + 1) - overlap_term, later),
    overlap_increment * S,
    where=s < n,
    by=["overlap"],
    label="increment",
    kernel=Kernel("logistic_overlap_increment", (n, r, s), [overlap_increment]),
)
proof.equal(
    "A step in the series",
    sp.Sum(series_term.subs(s, s + 1), later) - sp.Sum(series_term, later),
    sp.Sum(series_term.subs(s, s + 1) - series_term, later),
    -r / (s * (s + 1) * (n + 1)) * hypergeometric((s + 1, 1, r + 1), (s + 2, n + 2)),
    -overlap_increment * S,
    where=s < n,
    links=[
        [cite("series", s=each) for each in (s, s + 1)],
        [],
        [cite("calculus.kummer", a=s + 1, b=1, c=r + 1, d=s + 2, e=n + 2)],
    ],
    label="step",
)
proof.equal(
    "At equal ranks the overlap vanishes, and the covariance is the variance",
    (sp.Sum(series_term.subs(s, r), later), Overlap.subs(s, r)),
    (ends - leading, 0),
    by=[cite("terms", s=r), cite("rest", s=r), variances[0], cite("overlap", s=r)],
    label="diagonal",
)
proof.equal(
    "The two series add up to a trigamma function",
    sp.Sum(series_term, later) + Overlap,
    ends - leading,
    induction=(s, r),
    by=["diagonal", "step", "increment"],
    why="The proof is by induction on $s$.",
    label="total",
)
proof.equal(
    "The covariance as a sum of rational terms",
    Cov,
    ends - overlap,
    by=["series", "total"],
    label="rational",
)
proof.equal(
    "So it is the same with the ranks counted from the other end",
    Cov.xreplace(mirror),
    Cov,
    by=["rational"],
    routine=True,
)

# %% [markdown]
# ## Results
#
# The covariance is the series [@series], the integral [@integral], or the sum [@rational].
