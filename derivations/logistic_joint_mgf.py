# %% [markdown]
# # The joint MGF of two logistic order statistics
#
# For ranks $r < s$, the joint MGF is $M(t_1, t_2) = \operatorname{E} e^{t_1 Z_r + t_2 Z_s}$. We go
# from its double integral to the series that the paper quotes. We show that the series is a
# hypergeometric one, and find its domain, which the paper omits.

# %%
import sympy as sp

from exactwls.derivations.calculus import beta_integral, binomial_series
from exactwls.derivations.distributions import QL
from exactwls.derivations.logistic_moments import M as single
from exactwls.derivations.logistic_moments import mgf_domain
from exactwls.derivations.order_statistics import (
    joint_constant,
    joint_density,
    mirror,
    pair_density,
    square,
    square_density,
)
from exactwls.derivations.symbols import ell, n, p, r, s, t, t1, t2, v, w, xi, y
from exactwls.derivations.tools import Proof, named

proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        (r, s): "ranks",
        (v, w): "values of $U_r$ and $U_s$",
        xi: "their ratio $v/w$",
        (t1, t2): "the arguments of the MGF",
        ell: "the index of a term",
    },
    given=[r <= n, r < s, s <= n, v < w],
    unit=[v, w, xi],
)

# %% [markdown]
# ## The double integral
#
# Each $Z$ is the logistic quantile function $Q_L$ of its $U$, and the pair has the density
# $f_{r,s}$ of [@order_statistics.joint-density]. We will see that the integral is finite under the
# conditions stated with it.

# %%
tilt = v**t1 * (1 - v) ** -t1 * w**t2 * (1 - w) ** -t2
piece = (tilt * (1 - v) ** t1 * binomial_series.subs(t, t1) * v**ell).subs(v, xi * w)
inner = beta_integral(sp.expand_power_base(piece) * square_density, xi)
outer = beta_integral(inner.value, w)
each_term = sp.And(inner.condition, outer.condition).subs(ell, 0)
excess = n - r + 1 - t1 - t2
domain = each_term & (excess > 0)
conditions = [each for each in sp.ordered(each_term.args) if each.has(t1, t2)]

integrand = sp.powsimp(tilt * joint_density, combine="exp")
tilted = sp.exp(t1 * QL.subs(p, v) + t2 * QL.subs(p, w)) * pair_density
M = named("M(#1, #2)", sp.Integral(tilted, (v, 0, w), (w, 0, 1)), t1, t2)
integral = proof.equal(
    "The joint MGF as an integral",
    M,
    M.value,
    sp.Integral(integrand, (v, 0, w), (w, 0, 1)),
    where=[*conditions, excess > 0],
    label="integral",
)
proof.equal(
    "So $M$ is the same at the ranks $(n + 1 - s, n + 1 - r)$ and the arguments $(-t_2, -t_1)$",
    tilted.xreplace({**mirror, t1: -t2, t2: -t1, v: 1 - w, w: 1 - v}),
    tilted,
    routine=True,
)

# %% [markdown]
# ## The series
#
# Replace $(1 - v)^{-t_1}$ by term $l$ of the binomial series [@calculus.binomial-series], and put
# $v = \xi w$. The density becomes $h_{r,s}$ of [@order_statistics.square], and the integral is a
# product of two beta integrals. They converge for every $l$ under the conditions shown.

# %%
T = named("T_{#1}", sp.Integral(sp.powsimp(piece) * square, (xi, 0, 1), (w, 0, 1)), ell)
term = proof.equal(
    "Term $l$ of the series",
    T,
    T.value,
    joint_constant
    * sp.gamma(s - r)
    * sp.rf(t1, ell)
    / sp.factorial(ell)
    * sp.gamma(t1 + r + ell)
    / sp.gamma(t1 + s + ell)
    * sp.gamma(t1 + t2 + s + ell)
    * sp.gamma(n - s + 1 - t2)
    / sp.gamma(n + t1 + 1 + ell),
    where=conditions,
    label="term",
)
T = T.standing_for(term)
series = proof.assume(
    "The joint MGF as a series",
    M,
    sp.Sum(T, (ell, 0, sp.oo)),
    where=[*conditions, excess > 0],
    why="From some $l$ on the terms have one sign, so sum and integral can be interchanged.",
    label="series",
)
first_term = term.subs(ell, 0)
proof.equal(
    "At $t_1 = 0$ only the first term is left, and it is the MGF [@logistic_moments.mgf] of $Z_s$",
    sp.Subs(T.subs(ell, 0), t1, 0),
    single.subs({r: s, t: t2}),
    where=mgf_domain.subs({r: s, t: t2}),
)

# %% [markdown]
# ## The term ratio
#
# The ratio $R_l = T_{l+1}/T_l$ is rational in $l$. By the definition of a hypergeometric series,
# $M$ is therefore $T_0 \cdot {}_3F_2(a, b, c; d, e; 1)$, with the parameters read off the ratio. Do
# not hand that form to `evalf`, since mpmath's value at 1 can be wrong in every digit. Use
# `reference.joint_mgf`.

# %%
parameters = a, b, c, d, e = t1, t1 + r, t1 + t2 + s, t1 + s, n + t1 + 1
letters = proof.define("The parameters", tuple(map(named, "abcde", parameters)), label="parameters")
above = sp.prod(ell + each for each in letters[:3])
below = sp.prod(ell + each for each in (1, *letters[3:]))
R = proof.define("The ratio", named("R_{#1}", above / below, ell), label="ratio")
proof.equal("Each term gives the next", T.subs(ell, ell + 1), R * T, where=conditions)
term_ratio = R.value.xreplace(dict(zip(letters, parameters, strict=True)))
hypergeometric_form = first_term * sp.hyper((a, b, c), (d, e), 1)

# %% [markdown]
# ## The domain
#
# The three conditions of [@term] are needed for any term to be finite. The fourth comes from the
# way in which the ratio tends to 1. Its excess $x$ is defined by $R_l = 1 - (1 + x)/l + O(1/l^2)$.

# %%
far = sp.cancel(term_ratio.subs(ell, 1 / y))
proof.equal(
    "The excess",
    sp.Limit(ell * (1 - R), ell, sp.oo) - 1,
    letters[3] + letters[4] - sum(letters[:3]),
    excess,
    label="excess",
)
proof.assume(
    "The series converges just when the excess is positive",
    why="This is Gauss's test, for a series that does not end. The terms fall only like "
    "$l^{-1-x}$, so a plain partial sum has few right digits.",
    label="gauss",
)

# %% [markdown]
# ## Results
#
# The joint MGF is the series [@series], whose terms are [@term]. It exists just for $t_1 > -r$,
# $t_2 < n - s + 1$ and $-s < t_1 + t_2 < n - r + 1$.
