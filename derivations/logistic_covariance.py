# %% [markdown]
# # The covariance of two logistic order statistics
#
# The paper finds the covariances by simulation. We derive three exact forms for ranks $r < s$: the
# series that comes from the joint MGF, an integral, and a sum of rational terms. The fast layer
# uses the first two, and the reference layer the last.

# %%
import sympy as sp

from exactwls.derivations.calculus import a, at_zero, binomial_series, p_gamma, part_and_sum
from exactwls.derivations.distributions import QL
from exactwls.derivations.logistic_joint_mgf import T, term
from exactwls.derivations.logistic_moments import EZ, VarZ
from exactwls.derivations.order_statistics import (
    gap_shapes,
    gaps,
    mirror,
    pair_density,
    rank_density,
)
from exactwls.derivations.symbols import ell, n, order, p, r, s, t, t1, t2, u, v, w, x, y
from exactwls.derivations.tools import Proof, named, unfold

proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        (r, s): "ranks",
        (u, v, w): "values of uniform order statistics, or variables of integration",
        (t1, t2): "the arguments of a joint MGF",
        (ell, order): "the index of a term, which starts at 0 as $l$ and at 1 as $m$",
        a: "the shape of a gamma variable",
        x: "the value of a gamma variable",
        y: "the argument of a Laplace transform",
    },
    written={order: "m"},
    given=[r <= n, r < s, s <= n],
    unit=[u, v, w],
)
origin = {t1: 0, t2: 0}

# %% [markdown]
# ## Differentiating the joint MGF
#
# The covariance is $\partial^2 M/\partial t_1 \partial t_2 - \operatorname{E} Z_s \, \partial
# M/\partial t_1$ at the origin. We apply this to each term $T_l$ of [@logistic_joint_mgf.term].
# Every term after the first has the factor $t_1$, so its derivative in $t_1$ at 0 is what is left,
# $D_l(0, t_2)$.

# %%
EZs = EZ.subs(r, s)
upper_mean = unfold(EZs)
product = sp.Integral(QL.subs(p, v) * QL.subs(p, w) * pair_density, (v, 0, w), (w, 0, 1))
Cov = proof.define(
    "The covariance", named(r"\operatorname{Cov}(Z_{#1}, Z_{#2})", product - EZ * EZs, r, s)
)
T0 = T.subs(ell, 0)
leading = proof.equal(
    "What the first term gives",
    at_zero(T0, t1, t2) - EZs * at_zero(T0, t1),
    sp.polygamma(1, s),
)
rising = t1 * sp.gamma(t1 + ell) / sp.gamma(t1 + 1)
rest = named("D_l(#1, #2)", term.subs(sp.rf(t1, ell), rising) / t1, t1, t2)
proof.equal(
    "Each later term has the factor $t_1$",
    (T, rest),
    (t1 * rest, rest.value),
    where=[ell >= 1, t1 > -1, t2 > -1, t2 < 1],
    routine=True,
)
D = rest.subs(t1, 0)
slope = unfold(D)
coefficient = sp.rf(r, ell) / (ell * sp.rf(n + 1, ell))
harmonic = sp.polygamma(0, s + ell) - sp.polygamma(0, s)
series_term = proof.equal(
    "What term $l$ gives",
    at_zero(D, t2) - EZs * D.subs(t2, 0),
    coefficient * harmonic,
    where=ell >= 1,
)
covariance = proof.assume(
    "The covariance as a series",
    Cov,
    leading + sp.Sum(series_term, (ell, 1, sp.oo)),
    why="The series of the MGF may be differentiated term by term near the origin.",
    label="series",
)

# %% [markdown]
# ## The integral form
#
# Consider $\log(1 + (1 - w) e^{Z_r})$. It is $\log(1 - w U_r) - \log(1 - U_r)$, which is the sum of
# $U_r^l (1 - w^l)/l$. Take the mean of each term, multiply by $w^{s-1}/(1 - w)$ and integrate over
# $w$. This gives the series again.

# %%
argument = 1 + (1 - w) * sp.exp(QL.subs(p, u))
proof.equal("The argument of the logarithm", argument, (1 - w * u) / (1 - u), routine=True)
proof.equal(
    r"The series of $-\log(1 - u)$ has the geometric series for its derivative",
    (sp.Derivative(-sp.log(1 - u), u), sp.Derivative(u**order / order, u)),
    ((1 - u) ** -1, binomial_series.subs({t: 1, ell: order - 1}) * u ** (order - 1)),
    routine=True,
)
proof.equal(
    "The mean of $U_r^l/l$",
    sp.Integral(u**ell * rank_density, (u, 0, 1)) / ell,
    coefficient,
    where=ell >= 1,
)
integrand = w ** (s - 1) * (1 - w**ell) / (1 - w)
W, H = proof.define(
    "The integrand in $w$, and what its integral will be",
    (named("W_{#1}", integrand, ell), named("H_{#1}", harmonic, ell)),
)
increment = w ** (s + ell - 1)
proof.equal(
    "The integral of $W_l$ is $H_l$, by induction on $l$",
    (W.subs(ell, 0), W.subs(ell, ell + 1) - W, sp.Integral(increment, (w, 0, 1))),
    (H.subs(ell, 0), increment, H.subs(ell, ell + 1) - H),
)
weighted = w ** (s - 1) / (1 - w) * sp.log(argument) * rank_density
proof.assume(
    "The covariance as an integral",
    Cov.standing_for(covariance),
    leading + sp.Integral(weighted, (u, 0, 1), (w, 0, 1)),
    why="The terms are positive, so the sum and the integrals can be interchanged.",
    label="integral",
)

# %% [markdown]
# ## A sum of rational terms
#
# By [@order_statistics.gaps], the gaps are the shares of independent gamma variables $A$, $B$ and
# $C$, of shapes $r$, $s - r$ and $n - s + 1$. In these,
#
# $$Z_r = \log A - \log(B + C), \qquad Z_s = \log(A + B) - \log C.$$
#
# The covariance has four parts. That of $\log A$ and $\log C$ is zero. Two more are each between a
# gamma variable and a sum that contains it, as in [@calculus.part-covariance].

# %%
A, B, C = map(named, "ABC", gaps)
proof.equal(
    "The odds, in terms of the gaps",
    tuple(sp.exp(QL.subs(p, value)) for value in (v, w)),
    (A / (B + C), (A + B) / C),
    routine=True,
)
log_gamma_mgf = unfold(part_and_sum).subs({t1: t, t2: 0})
log_gamma_variance = unfold(at_zero(sp.log(part_and_sum), t1, t1))
low, middle, high = gap_shapes
ends = log_gamma_variance.subs(a, low + middle) + log_gamma_variance.subs(a, middle + high)

# %% [markdown]
# So those two parts are $\psi'(s)$ and $\psi'(n - r + 1)$. The last is the overlap
# $J = \operatorname{Cov}(\log(A + B), \log(B + C))$, which enters with a minus sign. Frullani's
# integral [@calculus.frullani] gives it from Laplace transforms, which we take at the arguments
# $v/(1 - v)$ and $w/(1 - w)$.

# %%
L = named("L_{#1}(#2)", sp.Integral(sp.exp(-y * x) * p_gamma, (x, 0, sp.oo)), a, y)
laplace = proof.equal("The transform of a gamma variable", L, L.value, (1 + y) ** -a)
L = L.standing_for(laplace)
first, second = v / (1 - v), w / (1 - w)
separate = (1 - v) ** s * (1 - w) ** (n - r + 1)
proof.equal(
    "The product of the transforms of $A + B$ and of $B + C$",
    L.subs({y: first, a: low + middle}) * L.subs({y: second, a: middle + high}),
    separate,
)
proof.equal(
    "The transform of the pair",
    L.subs({y: first, a: low})
    * L.subs({y: first + second, a: middle})
    * L.subs({y: second, a: high}),
    separate * (1 - v * w) ** -middle,
    label="pair",
)
measure = proof.equal(
    "Frullani's measure",
    sp.Derivative(sp.log(first), v) * sp.Derivative(sp.log(second), w),
    1 / (v * (1 - v) * w * (1 - w)),
    routine=True,
)

# %% [markdown]
# Expand the last factor of [@pair] by the binomial series. Its first term cancels against the
# product of the transforms, and each later one leaves two beta integrals.

# %%
piece = binomial_series.subs(t, middle) * v**ell * w**ell * separate * measure
J = named("J_{#1}", sp.Integral(sp.powsimp(piece), (v, 0, 1), (w, 0, 1)), ell)
overlap_term = proof.equal(
    "Term $l$ of the overlap",
    J,
    J.value,
    sp.rf(s - r, ell) * sp.gamma(ell) / (ell * sp.rf(s, ell) * sp.rf(n - r + 1, ell)),
    where=ell >= 1,
    label="overlap-term",
)
overlap = sp.Sum(overlap_term, (ell, 1, sp.oo))
proof.assume(
    "The covariance as a sum of rational terms",
    Cov,
    ends - overlap,
    why="The mean, the two integrals and the sum can be interchanged, as the terms are positive.",
    label="rational",
)
proof.close(
    "The two series agree",
    covariance,
    ends - overlap,
    points=[{n: 30, r: 3, s: 7}],
    cases="$n = 30$, $r = 3$ and $s = 7$",
    digits=10,
    routine=True,
)
proof.equal(
    "At $s = r$ the overlap vanishes, and [@rational] is the variance",
    (sp.Subs(overlap_term.subs(ell, order), s, r), sp.Subs(ends, s, r)),
    (0, VarZ),
    routine=True,
)
proof.equal(
    "The ranks $(n + 1 - s, n + 1 - r)$ have the same covariance",
    (
        sp.Subs(ends, (r, s), tuple(mirror.values())),
        sp.Subs(overlap_term, (r, s), tuple(mirror.values())),
    ),
    (ends, overlap_term),
    where=ell >= 1,
    routine=True,
)

# %% [markdown]
# ## Results
#
# For $r < s$, the covariance is the series [@series], the integral [@integral], or the sum
# [@rational].
