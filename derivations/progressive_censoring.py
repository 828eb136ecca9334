# %% [markdown]
# # Progressive censoring
#
# A life test starts with $n$ units. At each failure, some of the units that are still running are
# withdrawn, chosen at random, in numbers that were planned beforehand. Let $g_i$ be the number
# running just before the $i$-th observed failure, so that $g_1 = n$, and let $Z_i$ be the standard
# variable at that failure. We find the means and covariances of the $Z_i$ in three ways: as
# mixtures of a complete sample's, by partial fractions, and as sums of positive terms.

# %%
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

import sympy as sp

from exactwls.derivations.symbols import j, n, t, w, x, y
from exactwls.derivations.tools import Expr, Proof, named

g, h, a, m = sp.symbols("g h a m", integer=True, positive=True)
p, q, lag = sp.symbols("p q L", positive=True)

proof = Proof(
    __name__,
    symbols={
        n: "the number of units put on test",
        (g, h): "the numbers of units running at two failures, with $h < g$",
        a: "the difference $g - h$",
        (x, y): "a cumulative hazard $-\\log(1 - F)$, and a further wait on that scale",
        w: "a survival probability $1 - F$",
        (t, p, q): "arguments of Laplace transforms",
        lag: "the Laplace transform of the waits that lie between two others",
        (j, m): "indices of sums",
    },
    unit=[w],
)

# %% [markdown]
# ## The waits between failures are exponential
#
# The cumulative hazard $X = -\log(1 - F(Z))$ of a unit is a standard exponential variable, whatever
# the law $F$. So a unit that has reached $x$ starts afresh, and $g$ such units all outlast a
# further wait $y$ with the probability below.

# %%
survival = named("S(#1)", sp.exp(-x), x)
proof.equal(
    "The wait for the next failure is exponential, with rate $g$",
    (survival.subs(x, x + y) / survival) ** g,
    sp.exp(-g * y),
    label="wait",
)
one_wait = proof.equal(
    "The Laplace transform of that wait",
    named(r"\operatorname{E} e^{-#1 Y}", sp.Integral(g * sp.exp(-(g + p) * y), (y, 0, sp.oo)), p),
    g / (g + p),
    label="transform",
)
proof.assume(
    "The hazard $X_i$ at the $i$-th failure is a sum of independent waits with rates "
    "$g_1, \\dots, g_i$",
    why="The law [@wait] does not depend on $x$, nor on which units were withdrawn. Induction on "
    "$i$ does the rest.",
    label="sum",
)


def laplace(rates: Sequence[int], argument: Expr) -> Expr:
    """The Laplace transform of a sum of waits with these rates."""
    return sp.Mul(*(one_wait.subs({g: rate, p: argument}) for rate in rates))


# %% [markdown]
# ## A mixture of complete samples
#
# Had every unit been followed to its end, the $i$-th observed failure would have some rank $J_i$
# among all $n$ lives. Go through those lives in order. When the $j$-th is reached, $n - j + 1$ are
# left, and if $i - 1$ failures have been seen then $g_i$ of those are still on test. So the $j$-th
# life is seen with probability $g_i/(n - j + 1)$. This walk gives the law of the ranks, and it does
# not look at the lives' values. Hence
# $$\operatorname{E} \varphi(Z_r, Z_s) = \sum_{j \le k} P(J_r = j, J_s = k)\,
# \operatorname{E} \varphi(Z_{j:n}, Z_{k:n}),$$
# where $Z_{j:n}$ is the $j$-th of a complete sample.


# %%
def later_ranks(at_risk: Sequence[int], seen: int, rank: int) -> list[dict[int, Fraction]]:
    """The law of each later failure's rank among all n, given failure ``seen``'s ``rank``."""
    size, laws = at_risk[0], [{rank: Fraction(1)}]
    for running in at_risk[seen:]:
        law, waiting = {}, Fraction(0)
        for life in range(min(laws[-1]) + 1, size - running + 2):
            waiting += laws[-1].get(life - 1, 0)
            law[life] = waiting * Fraction(running, size - life + 1)
            waiting -= law[life]
        laws.append(law)
    return laws[1:]


def schemes(size: int) -> Iterator[tuple[int, ...]]:
    """The numbers at risk, in each scheme of three failures."""
    return ((size, *rest) for rest in combinations(range(size - 1, 0, -1), 2))


def mixed_transform(at_risk: Sequence[int]) -> Expr:
    """E exp(-p X_2 - q (X_3 - X_2)), as a mixture over the two ranks."""
    rates = range(at_risk[0], 0, -1)
    return sum(
        sp.Rational(chance * conditional) * laplace(rates[:low], p) * laplace(rates[low:high], q)
        for low, chance in later_ranks(at_risk, 0, 0)[1].items()
        for high, conditional in later_ranks(at_risk, 2, low)[0].items()
    )


def scheme_name(latex: str, value: Expr, at_risk: Sequence[int]) -> Expr:
    return named(rf"{latex}_{{{','.join(map(str, at_risk))}}}", value)


proof.equal_over(
    "The mixture has the joint law of the waits",
    "the second and third failures of every scheme with three failures and n = 4 or 5",
    (
        (
            scheme_name("T", mixed_transform(rates), rates),
            laplace(rates[:2], p) * laplace(rates[2:], q),
        )
        for size in (4, 5)
        for rates in schemes(size)
    ),
    why="$T$ is the mixture for $e^{-p X_2 - q (X_3 - X_2)}$, with the numbers at risk as its "
    "subscript. The right side is the same transform by [@sum], and a transform fixes a law.",
    label="mixture",
)
proof.equal_over(
    "The mean rank is Johnson's adjusted rank",
    "the third failure of every scheme with three failures and n = 5",
    (
        (
            scheme_name(
                r"\operatorname{E} J",
                sp.Rational(sum(k * chance for k, chance in later_ranks(rates, 0, 0)[2].items())),
                rates,
            ),
            6 * (1 - laplace(rates, 1)),
        )
        for rates in schemes(5)
    ),
    why=r"That rank is $(n + 1) \operatorname{E} F(Z_i) = (n + 1)(1 - \prod_k g_k/(g_k + 1))$.",
    label="johnson",
    routine=True,
)

# %% [markdown]
# ## Partial fractions
#
# The mixture needs the whole covariance matrix of $n$ lives. For covariances it is cheaper to split
# a sum of waits into single waits. Take the first and the last of them, with the rates $g$ and $h$.

# %%
first, last = (named("L_{#1}", one_wait, g).subs(g, rate) for rate in (g, h))
proof.equal(
    "A sum of waits is a signed mixture of two shorter sums",
    first * lag * last,
    (g * lag * last - h * first * lag) / (g - h),
    where=h < g,
    why="$L_g$ is the transform [@transform]. What holds for transforms holds for the mean of any "
    "function, so this is a table of divided differences.",
    label="differences",
)

# %% [markdown]
# Applied to $X_r$ and to $X_s - X_r$, this leaves only schemes of two failures, with $g$ and $h$
# units at risk. Call their product moment $K = \operatorname{E} Z_1 Z_2$.
#
# For the Gumbel law of the minimum, $Z = \log X$, and $K$ is $g h$ times the dilogarithm kernel of
# the notebook on Gumbel products. For the Gumbel law of the maximum, $Z = -\log Y$ with
# $1 - F = 1 - e^{-Y}$. The joint density has two powers of $1 - F$, and the binomial theorem turns
# each into exponentials, so that the same kernel serves again.

# %%
proof.equal_at(
    "A power of the survival function, for the maximum",
    (1 - sp.exp(-y)) ** (a - 1),
    sp.Sum((-1) ** j * sp.binomial(a - 1, j) * sp.exp(-j * y), (j, 0, a - 1)),
    points=[{a: each} for each in range(1, 7)],
    cases="a = 1 to 6",
    routine=True,
)

# %% [markdown]
# For the logistic law, $Z = \log((1 - w)/w)$ at the survival probability $w$. Then
# $$K = g h \int_0^1 Z(w)\, w^{a - 1} \int_0^w Z(v)\, v^{h - 1}\, dv\, dw, \qquad a = g - h.$$
# The inner integral is $I(w)/h$, for the function $I$ below, which vanishes at 0.

# %%
logit = named("Z(#1)", sp.log((1 - w) / w), w)
head = sp.Sum(w**m / m, (m, 1, h))
inner = proof.define(
    "The inner integral, times $h$",
    named("I(#1)", w**h * (logit + 1 / h) - sp.log(1 - w) - head, w),
    why=r"Its last terms make up $\sum_{m \ge h} w^m/m$.",
)
proof.equal_at(
    "It has the right derivative",
    sp.Derivative(inner, w),
    h * logit * w ** (h - 1),
    points=[{h: each} for each in range(1, 7)],
    cases="h = 1 to 6",
    label="inner",
)

# %% [markdown]
# The outer integral is now a sum of moments of minima: the least of $g$ logistic variables has the
# mean $-H_{g-1}$, where $H$ is the harmonic number. The sum over all $m \ge 1$ has a closed form,
# so only its first $h - 1$ terms need adding up.

# %%
H = named("H_{#1}", sp.harmonic(a), a)
term = H.subs(a, a + m - 1) / (m * (a + m))
whole = named("A", (H * H.subs(a, a - 1) + sp.pi**2 / 6) / a)
proof.define("The sum of all the terms", whole, label="whole")
square = H.subs(a, a + h - 1) ** 2 + sp.pi**2 / 6 + sp.polygamma(1, a + h)
logistic_product = square - (a + h) * (whole - sp.Sum(term, (m, 1, h)) + term.subs(m, h))
proof.close(
    "The product moment of two logistic failures",
    sp.Integral((a + h) * logit * w ** (a - 1) * inner, (w, 0, 1)),
    logistic_product,
    points=[{a: gap, h: later} for gap, later in ((1, 2), (2, 3), (5, 2))],
    cases="(a, h) = (1, 2), (2, 3) and (5, 2)",
    digits=15,
    why=r"The first three terms are $\operatorname{E} Z_1^2$. The rest is $g$ times the terms of "
    "[@whole] from $m = h$ on.",
    label="logistic",
)

# %% [markdown]
# ## Sums of positive terms
#
# Partial fractions cancel, so float64 needs another way. Write $Z = \eta(X)$. In all three cases
# the slope $\eta'(x)$ is a positive mixture of exponentials $e^{-p x}$.

# %%
proof.equal(
    "The slope for the Gumbel law of the minimum",
    sp.Derivative(sp.log(x), x),
    sp.Integral(sp.exp(-p * x), (p, 0, sp.oo)),
    label="slopes",
)
proof.equal(
    "The slopes for the logistic law and the Gumbel law of the maximum, at $w = e^{-x}$",
    (-w * sp.Derivative(logit, w), -w * sp.Derivative(-sp.log(-sp.log(1 - w)), w)),
    (1 / (1 - w), -w / ((1 - w) * sp.log(1 - w))),
    why="Both are power series in $w$. The first has every coefficient 1. The second is the "
    r"integral of $(1 - w)^{-c}$ over $0 < c < 1$, so its coefficients are positive too.",
)

# %% [markdown]
# So a covariance of two $Z$ is a positive mixture of covariances of $e^{-q X_r}$ and $e^{-p X_s}$.
# With $L_r$ the transform of $X_r$, such a covariance is
# $L_r(q) L_s(p) \left[L_r(p + q)/(L_r(p) L_r(q)) - 1\right]$. The ratio is a product over the
# waits.

# %%
L = named("L_g(#1)", one_wait, p)
growth = proof.equal(
    "Each wait multiplies the ratio by more than 1",
    L.subs(p, p + q) / (L * L.subs(p, q)),
    1 + p * q / (g * (g + p + q)),
    why="The bracket is therefore built from positive terms, and nothing cancels.",
    label="growth",
)

# %% [markdown]
# ## Results
#
# The hazard at a failure is a sum of exponential waits, by [@sum]. `symbolic` takes every moment
# from the mixture [@mixture], and `reference` its means and variances. `reference` takes
# covariances from the divided differences [@differences], which start from the Gumbel kernel or
# from [@logistic]. `fast` sums the positive terms of [@growth] over the exponentials of [@slopes].
