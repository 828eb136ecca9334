# %% [markdown]
# # The law of one order statistic: its density, its tails and its quantiles
#
# The value of $F$ at the $r$-th smallest of $n$ observations has a beta law, whatever $F$ is. Its
# quantiles are the median ranks and the other percentage ranks of the handbooks, and they exist at
# a fractional rank too. We find two series for its tail, and the slopes that bound a search for a
# quantile. Then we carry the law over to the logistic and the Gumbel variable.

# %%
import sympy as sp

from exactwls.derivations.calculus import a, b, p_beta
from exactwls.derivations.distributions import FG, FL
from exactwls.derivations.symbols import i, j, n, p, r, u, w, x, y, z
from exactwls.derivations.tools import Kernel, Proof, named, unfold

proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        (r, j): "ranks",
        (a, b): "the rank counted from below and from above, which may be fractional",
        (u, w): "values of $F$",
        y: "the odds $F/(1 - F)$",
        i: "the number of a term",
        z: "a value of the standard variable $Z$",
        x: "its exponential",
        p: "a probability",
    },
    given=[r <= n],
    unit=[u, w, p],
)

# %% [markdown]
# ## The two tails
#
# By [@order_statistics.density], rank $r$ has the beta density with the parameters $r$ and
# $n - r + 1$. Exchanging the parameters reflects that density. So the upper tail is the lower tail
# of the reflected law, and neither has to be taken from 1.

# %%
K = proof.define("The constant of the beta density", named("K", 1 / sp.beta(a, b)))
constant = proof.equal(
    "It is a ratio of gamma functions",
    K,
    sp.gamma(a + b) / (sp.gamma(a) * sp.gamma(b)),
    label="constant",
    kernel=Kernel("beta_constant", (a, b)),
)
proof.equal(
    "Exchanging the parameters reflects the density",
    p_beta.subs(u, 1 - u),
    p_beta.xreplace({a: b, b: a}),
    label="mirror",
)
kernel = u ** (a - 1) * (1 - u) ** (b - 1)
tail = proof.define("The lower tail", named("I(#1)", K * sp.Integral(kernel, (u, 0, w)), w))
g = proof.define("The density of the log of the odds", named("g(#1)", K * w**a * (1 - w) ** b, w))
odds = w / (1 - w)
proof.equal(
    "It is the beta density over the slope of the log of the odds",
    p_beta.subs(u, w) / sp.Derivative(sp.log(odds), w),
    g,
    label="slope",
)

# %% [markdown]
# ## A series at any rank
#
# The tail is $g$ times a series of positive terms. Each term comes from the one before by a short
# ratio. That ratio never rises, so a geometric series bounds whatever is left out.

# %%
c = named("c_{#1}", sp.rf(a + b, i) / sp.rf(a + 1, i) * w**i, i)
proof.define("The terms of the series", c)
proof.equal(
    "The tail as a series",
    tail,
    g / a * sp.Sum(c, (i, 0, sp.oo)),
    by=["calculus.incomplete-beta"],
    label="series",
)
top, bottom = named("s_{#1}", a + b + i, i), named("d_{#1}", a + 1 + i, i)
proof.define("The two parts of their ratio", (top, bottom))
proof.equal(
    "Each term gives the next",
    c.subs(i, i + 1),
    c * w * top / bottom,
    label="series-ratio",
    kernel=Kernel("beta_series_ratio", (a, b, i), [top, bottom]),
)
proof.at_most(
    "The ratio never rises",
    (top / bottom).subs(i, i + 1),
    top / bottom,
    where=b >= 1,
    form=(b - 1) / ((a + 1 + i) * (a + 2 + i)),
    label="series-falls",
)

# %% [markdown]
# ## A finite sum at a whole rank
#
# At a whole rank the tail is the sum [@order_statistics.cdf] of binomial probabilities, from rank
# $r$ up. Its terms fall faster than those of the series, and they end.

# %%
T = named("T_{#1}", sp.binomial(n, j) * w**j * (1 - w) ** (n - j), j)
proof.define("The chance that so many values lie below the point", T)
chance = sp.gamma(a + b) / (sp.gamma(a + i + 1) * sp.gamma(b - i))
t = named("t_{#1}", chance * w ** (a + i) * (1 - w) ** (b - 1 - i), i)
left = named("e_{#1}", b - 1 - i, i)
proof.define("The terms of the sum, and the upper part of their ratio", (t, left))
proof.equal(
    "At a whole rank the terms are those chances",
    T.subs(j, r + i),
    unfold(t).subs({a: r, b: n - r + 1}),
    where=r + i <= n,
    label="binomial-terms",
)
proof.equal(
    "The first is a multiple of the density",
    t.subs(i, 0),
    g / (a * (1 - w)),
    label="first-term",
)
proof.equal(
    "Each gives the next",
    t.subs(i, i + 1),
    t * odds * left / bottom,
    where=b - i > 1,
    label="binomial-ratio",
    kernel=Kernel("binomial_ratio", (a, b, i), [left, bottom]),
)
proof.at_most(
    "This ratio falls too",
    (left / bottom).subs(i, i + 1),
    left / bottom,
    form=(a + b) / ((a + 1 + i) * (a + 2 + i)),
    label="binomial-falls",
)

# %% [markdown]
# ## Quantiles
#
# A quantile is found by Newton's method in the log of the odds, where the tail has the slope $g$.
# The log of $g$ changes by at most $a + b$ for each unit of that variable, which bounds the error
# of a short step. At the two end ranks no search is needed, since the tail is a power.

# %%
bend = a - (a + b) * w
proof.equal(
    "The slope of the log of that density",
    w * (1 - w) * sp.Derivative(g, w) / g,
    bend,
    label="bend",
)
proof.at_most(
    "It is bounded",
    -(a + b),
    bend,
    a + b,
    form=(a + (a + b) * (1 - w), b + (a + b) * w),
    label="bounded",
)
highest, lowest = p ** (1 / n), 1 - (1 - p) ** (1 / n)
proof.equal(
    "The quantiles of the highest and of the lowest rank",
    (T.subs({j: n, w: highest}), 1 - T.subs({j: 0, w: lowest})),
    (p, p),
    label="ends",
)

# %% [markdown]
# ## From the odds to the standard variable
#
# The tails of $Z_r$ are those of the beta law at the odds $y$ of $F(z)$. The density of $Z_r$ is
# $g$ times the slope of $\log y$ in $z$. The inverse map takes a quantile's odds to $Z_r$.

# %%
proof.equal(
    "The logistic odds, whose log has the slope 1", FL / (1 - FL), sp.exp(z), label="logistic-odds"
)
Y = proof.define("The Gumbel odds", named("Y(#1)", sp.exp(x) - 1, x))
proof.equal(
    "They are those of its distribution function",
    (FG / (1 - FG)).subs(z, sp.log(x)),
    Y,
    label="gumbel-odds",
    kernel=Kernel("gumbel_odds", (x,), [Y]),
)
slope = named("L(#1, #2)", x * (1 + y) / y, x, y)
proof.define("A slope, in terms of the odds", slope)
proof.equal(
    "It is the slope of their log",
    x * sp.Derivative(Y, x) / Y,
    slope.subs(y, Y),
    label="gumbel-slope",
)
proof.equal(
    "It is the cumulative hazard over the distribution function",
    slope,
    x / (y / (1 + y)),
    label="gumbel-slope-form",
    kernel=Kernel("gumbel_logit_slope", (x, y), [slope]),
    routine=True,
)
H = proof.define("The cumulative hazard at given odds", named("H(#1)", sp.log(1 + y), y))
proof.equal(
    "It is their inverse",
    Y.subs(x, H),
    y,
    label="gumbel-hazard",
    kernel=Kernel("gumbel_hazard", (y,), [H]),
)

# %% [markdown]
# ## Results
#
# The lower tail is the series [@series], or at a whole rank the sum that starts from [@first-term]
# and goes on by [@binomial-ratio]. The upper tail follows by [@mirror]. The end ranks have the
# quantiles [@ends], and [@bounded] bounds the search for any other. The standard variables have the
# odds [@logistic-odds] and [@gumbel-odds].
