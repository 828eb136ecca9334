# %% [markdown]
# # Gumbel order statistics without cancellation
#
# The alternating sums lose about $n/2$ digits. But $Y_r = e^{Z_r}$ is a sum of independent
# exponential waits, and from that we derive two forms of the covariance whose terms are all
# positive. One is an integral of Laplace transforms, which the fast layer uses. The other is a
# series over the draws of a coupon collector, which the reference layer uses.

# %%
import sympy as sp

from exactwls.derivations.calculus import (
    a,
    at_zero,
    b,
    beta_density,
    beta_integral,
    gamma_density,
    gamma_integral,
    part_and_sum,
)
from exactwls.derivations.gumbel_moments import rank_law, substitution
from exactwls.derivations.gumbel_products import Cov, pair_law
from exactwls.derivations.order_statistics import mirror, rank_density, square
from exactwls.derivations.symbols import i, j, k, n, r, s, t, t1, t2, u, w, x, xi, y
from exactwls.derivations.tools import Expr, Proof, named, unfold

f, g = sp.symbols("f g", positive=True)
proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        (r, s): "ranks",
        (f, g): "the arguments of Laplace transforms",
        k: "the rate of a wait, which is the number of units or coupons left",
        (x, y): "values of $Y_r$ and of a wait",
        (u, xi, w): "values of uniform order statistics, and of their ratios",
        (a, b): "the numbers of draws up to rank $r$, and from there to rank $s$",
        (i, j): "the numbers of wasted draws",
        (t, t1, t2): "the arguments of MGFs",
    },
    given=[r <= n, r < s, s <= n],
    unit=[u, xi, w],
)

# %% [markdown]
# ## The Laplace transform
#
# The transform $L_r(f) = \operatorname{E} e^{-f Y_r}$ is a beta integral, since
# $Y_r = -\log(1 - U_r)$ and $U_r$ has the density [@order_statistics.density]. Each rank multiplies
# it by the transform $W_k$ of an exponential wait, at the rate $k = n - r + 1$. So $Y_r$ is a sum
# of such waits.

# %%
decay = (1 - u) ** f
L = named("L_{#1}(#2)", sp.Integral(sp.exp(-f * substitution) * rank_density, (u, 0, 1)), r, f)
laplace = proof.equal(
    "The transform of $Y_r$",
    L,
    L.value,
    sp.Integral(decay * rank_density, (u, 0, 1)),
    beta_integral(decay * unfold(rank_density), u).value,
    label="laplace",
)
L = L.standing_for(laplace)
W = named("W_{#1}(#2)", sp.Integral(sp.exp(-f * y) * k * sp.exp(-k * y), (y, 0, sp.oo)), k, f)
wait = proof.equal("The transform of a wait", W, W.value, k / (f + k))
W = W.standing_for(wait)
proof.equal(
    "Each rank adds a wait", (L.subs(r, 0), L), (1, L.subs(r, r - 1) * W.subs(k, n - r + 1))
)

gap = {n: n - r, r: s - r}
rest = named(r"g^*(#1)", rank_law.xreplace(gap), y)
proof.equal(
    "$Y_s - Y_r$ is independent of $Y_r$",
    pair_law.subs(y, x + y),
    rank_law.subs(y, x) * rest,
    why="The left side is the density [@gumbel_products.density]. On the right, $g_r$ is "
    "[@gumbel_moments.density], and $g^*$ is the same for rank $s - r$ of the other $n - r$ units.",
)

# %% [markdown]
# ## The covariance integral
#
# Frullani's integral [@calculus.frullani] gives the covariance of $Z_r$ and $Z_s$ from that of
# $e^{-g Y_r} = (1 - U_r)^g$ and $e^{-f Y_s} = (1 - U_s)^f$. By [@order_statistics.mirror],
# $1 - U_s$ and $1 - U_r$ are uniform order statistics too. We write them as $\xi w$ and $w$, with
# the density [@order_statistics.square].

# %%
upper, lower = laplace.subs(r, s), laplace.subs(f, g)
Ls, Lg = L.subs(r, s), L.subs(f, g)
B = proof.define("The bracket", named("B_{#1}", L.subs(f, f + g) / L - Lg, r), label="bracket")
bracket = unfold(B)
joint = sp.Integral((xi * w) ** f * w**g * square.xreplace(mirror), (xi, 0, 1), (w, 0, 1))
exponentials = named(r"\operatorname{Cov}(e^{-g Y_r}, e^{-f Y_s})", joint - Ls * Lg)
transform_covariance = proof.equal(
    "The covariance of the exponentials",
    exponentials,
    exponentials.value,
    Ls * B,
    label="transforms",
)
covariance = proof.assume(
    "The covariance as an integral",
    Cov,
    sp.Integral(Ls * B / (f * g), (f, 0, sp.oo), (g, 0, sp.oo)),
    why="The mean and Frullani's two integrals can be interchanged, by Fubini's theorem.",
    label="integral",
)
three = {n: 3, r: 2, s: 3}
exact = named(r"\operatorname{Cov}(Z_2, Z_3)", Cov.subs(three))
proof.close(
    "It agrees with the closed form [@gumbel_products.covariance]",
    exact,
    sp.Integral(sp.factor(sp.expand_func(covariance.function.subs(three))), *covariance.limits),
    points=[{}],
    cases="$n = 3$",
    digits=7,
)

# %% [markdown]
# Each wait multiplies $L_r(f + g)/(L_r(f) L_r(g))$ by more than 1, so the bracket is positive. The
# fast layer builds it up by increments.

# %%
proof.equal(
    "The factor of one wait",
    W.subs(f, f + g) / (W * W.subs(f, g)),
    1 + f * g / (k * (k + f + g)),
)
rate, previous = n - r + 1, bracket.subs(r, r - 1)
earlier = B.subs(r, r - 1)
proof.equal(
    "The start and the increment of the bracket",
    (B.subs(r, 0), B - earlier),
    (0, (f * Lg / rate - earlier) * g / (rate + f + g)),
    label="increment",
)

# %% [markdown]
# ## The coupon collector
#
# Draw one of $n$ coupons at each arrival of a Poisson process of rate $n$. While $k$ are unseen, a
# draw is new with the chance $k/n$, so the number of draws to the next new one is geometric. The
# time that they take is exponential, at the rate $k$. Hence $Y_r = G(N_r)/n$, where $N_r$ counts
# the draws that are needed to see $r$ coupons, and $G(a)$ is the $a$-th arrival of a unit Poisson
# process.

# %%
draws = sp.Symbol("P")
(geometric,) = sp.solve(draws - x * (k / n + (1 - k / n) * draws), draws)
P = named("P(#1)", geometric, x)
proof.equal(
    "The generating function of the draws: the first is new, or else we start again",
    (P, P),
    (geometric, x * (k / n + (1 - k / n) * P)),
    where=[k <= n, x < 1],
)
proof.equal("The draws take an exponential time", P.subs(x, W.subs(k, n)), W, where=k <= n)

# %% [markdown]
# Given the counts $N_r = a$ and $N_s = a + b$, the arrivals $G(a)$ and $G(a + b)$ are a gamma
# variable and a sum that contains it. Their logs have the joint MGF $\Theta$ of
# [@calculus.part-and-sum].

# %%
share = beta_integral(u**t1 * beta_density, u)
total = gamma_integral(x ** (t1 + t2) * gamma_density.subs(a, a + b), x)
K = named("K(#1, #2)", n ** -(t1 + t2) * part_and_sum, t1, t2)
conditional_mgf = proof.equal(
    "The joint MGF of $Z_r$ and $Z_s$, given the counts",
    K,
    K.value,
    unfold(K),
    where=[share.condition, total.condition],
    label="conditional",
)


def cumulant(*variables: Expr) -> Expr:
    return unfold(at_zero(sp.log(K), *variables))


proof.equal(
    "The two means and the covariance, given the counts",
    (at_zero(sp.log(K), t1), at_zero(sp.log(K), t2), at_zero(sp.log(K), t1, t2)),
    (sp.polygamma(0, a) - sp.log(n), sp.polygamma(0, a + b) - sp.log(n), sp.polygamma(1, a + b)),
    label="given-counts",
)
proof.assume(
    r"The covariance over the counts: $\operatorname{Cov}(Z_r, Z_s) = \operatorname{E} \psi'(N_s) "
    r"+ \operatorname{Cov}(\psi(N_r), \psi(N_s))$",
    why="This is the law of total covariance, applied to [@given-counts].",
    label="collector",
)

# %% [markdown]
# For an example, take $n = 3$. The second coupon comes after $i$ wasted draws, and the third after
# $j$ more. So $N_2 = i + 2$ and $N_3 = i + j + 3$, with geometric chances.

# %%
chance = proof.define(
    "The chance of these counts",
    named(
        "p_{ij}",
        sp.prod(
            new * (1 - new) ** wasted
            for new, wasted in ((sp.Rational(2, 3), i), (sp.Rational(1, 3), j))
        ),
    ),
)


def over_counts(value: Expr) -> Expr:
    return sp.Sum(chance * value, (j, 0, sp.oo), (i, 0, sp.oo))


early, late = sp.polygamma(0, i + 2), sp.polygamma(0, i + j + 3)
proof.close(
    "The series [@collector] agrees with the closed form",
    exact,
    over_counts(sp.polygamma(1, i + j + 3) + early * late) - over_counts(early) * over_counts(late),
    points=[{}],
    cases="$n = 3$",
    digits=10,
)

# %% [markdown]
# ## The domain of the joint MGF
#
# The joint MGF is the mean of [@conditional] over the counts. The least counts are $a = r$ and
# $b = s - r$, and they have a positive chance.

# %%
least = (u * x) ** t1 * x**t2 * beta_density * gamma_density.subs(a, a + b)
joint_domain = proof.converges(
    "Where the term of the least counts is finite",
    sp.Integral(sp.powsimp(least).subs({a: r, b: s - r}), (u, 0, 1), (x, 0, sp.oo)),
    label="domain",
)
proof.assume(
    "That is the domain of the joint MGF",
    why="Larger counts only relax these conditions. Their chances fall geometrically, while "
    "[@conditional] grows like a power, so their sum is finite.",
)

# %% [markdown]
# For a whole $t$, $\operatorname{E} Y_r^t$ is $t!$ times a complete symmetric polynomial in the
# reciprocals of the rates, because the MGF of each wait is a geometric series in $t/k$.

# %%
proof.equal("The MGF of a wait", W.subs(f, -t), 1 / (1 - t / k), where=t < k)

# %% [markdown]
# ## Results
#
# The covariance is the integral [@integral], with the transform [@laplace] and the bracket
# [@bracket]. It is also the mean [@collector] over the collector's counts. The joint MGF exists
# just for $t_1 > -r$ and $t_1 + t_2 > -s$.
