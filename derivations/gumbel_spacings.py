# %% [markdown]
# # Gumbel order statistics without cancellation
#
# The alternating sums lose about $n/2$ digits. But $Y_r$ is a sum of independent exponential waits,
# and from that we derive two forms of the covariance whose terms are all positive. One is an
# integral of Laplace transforms, which the fast layer uses. The other is a series over the draws of
# a coupon collector, which the reference layer uses.

# %%
import sympy as sp

from exactwls.derivations import calculus
from exactwls.derivations._retired import retired
from exactwls.derivations.calculus import a, at_zero, b, part_and_sum
from exactwls.derivations.gumbel_moments import Y, Z, rank_law
from exactwls.derivations.gumbel_products import Cov, M, Ys, Zs, pair_law
from exactwls.derivations.symbols import i, j, k, n, r, s, t, t1, t2, x, xi, y
from exactwls.derivations.tools import Expr, Mean, Proof, named, over, unfold

__getattr__ = retired(__name__)
f, g = sp.symbols("f g", positive=True)
proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        (r, s): "ranks",
        (f, g): "the arguments of Laplace transforms",
        k: "the rate of a wait, which is the number of units or coupons left",
        (x, y): "values of $Y_r$, and of a wait or of $Y_s$",
        xi: "the ratio of $Y_r$ to $Y_s$",
        (a, b): "the numbers of draws up to rank $r$, and from there to rank $s$",
        (i, j): "the numbers of wasted draws",
        (t, t1, t2): "the arguments of MGFs",
    },
    given=[r <= n, r < s, s <= n],
    unit=[xi],
)
cite = proof.cite

# %% [markdown]
# ## The Laplace transform
#
# The transform $L_r$ of $Y_r$ is a beta integral. Each rank multiplies it by the transform $W_k$ of
# an exponential wait, whose rate is the number of units left. So $Y_r$ is a sum of such waits.

# %%
L = named(
    "L_{#1}(#2)",
    sp.gamma(n + 1) * sp.gamma(n - r + 1 + f) / (sp.gamma(n - r + 1) * sp.gamma(n + 1 + f)),
    r,
    f,
)
laplace = proof.equal(
    "The transform of $Y_r$",
    Mean(sp.exp(-f * Y)),
    L,
    L.value,
    by=["order_statistics.mean"],
    label="laplace",
)
W = named("W_{#1}(#2)", sp.Integral(sp.exp(-f * y) * k * sp.exp(-k * y), (y, 0, sp.oo)), k, f)
wait = proof.equal("The transform of a wait", W, W.value, k / (f + k))
W = W.standing_for(wait)
proof.equal(
    "Each rank adds a wait", (L.subs(r, 0), L), (1, L.subs(r, r - 1) * W.subs(k, n - r + 1))
)

gap = {n: n - r, r: s - r}
rest = proof.define(
    "The density of the rest of the wait", named(r"g^*(#1)", rank_law.xreplace(gap), y)
)
proof.equal(
    "The wait from $Y_r$ to $Y_s$ is independent of $Y_r$",
    pair_law.subs(y, x + y),
    rank_law.subs(y, x) * rest,
    why="The left side is the density [@gumbel_products.density].",
    label="independent",
)

# %% [markdown]
# ## The covariance integral
#
# Frullani's integral gives the covariance of $Z_r$ and $Z_s$ from that of two exponentials, which
# are powers of $1 - U_r$ and $1 - U_s$.

# %%
Ls, Lg = L.subs(r, s), L.subs(f, g)
B = proof.define("The bracket", named("B_{#1}", L.subs(f, f + g) / L - Lg, r), label="bracket")
upper, lower, bracket = unfold((Ls, Lg, B))
exponentials = calculus.covariance(sp.exp(-g * Y), sp.exp(-f * Ys))
transforms = [
    cite("laplace", f=g),
    cite("laplace", r=s),
    cite("order_statistics.complements", a=f, b=g, c=0),
]
transform_covariance = proof.equal(
    "The covariance of the exponentials", exponentials, Ls * B, by=transforms, label="transforms"
)
squares = [cite("gumbel_moments.moment-2", r=rank) for rank in (r, s)]
covariance = proof.equal(
    "The covariance as an integral",
    named(r"\operatorname{Cov}(Z_{#1}, Z_{#2})", calculus.covariance(Z, Zs), r, s),
    sp.Integral(exponentials / (f * g), (f, 0, sp.oo), (g, 0, sp.oo)),
    sp.Integral(Ls * B / (f * g), (f, 0, sp.oo), (g, 0, sp.oo)),
    links=[[cite("calculus.frullani", squares, k=f, X=Y, Y=Ys)], transforms],
    label="integral",
)

# %% [markdown]
# Each wait multiplies the first term of the bracket by more than it does the second, so the bracket
# is positive. The fast layer builds it up by increments.

# %%
proof.equal(
    "The factor of one wait",
    W.subs(f, f + g) / (W * W.subs(f, g)),
    1 + f * g / (k * (k + f + g)),
)
rate, earlier = n - r + 1, B.subs(r, r - 1)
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
# time that they take is exponential, at the rate $k$. Hence $n Y_r$ is a gamma variable, whose
# shape counts the draws that are needed to see $r$ coupons.

# %%
geometric = k * x / (n - (n - k) * x)
P = proof.define("The generating function of the draws", named("P(#1)", geometric, x))
proof.equal(
    "The first draw is new, or else we start again",
    P,
    x * (k / n + (1 - k / n) * P),
    where=[k <= n, x < 1],
)
proof.equal("The draws take an exponential time", P.subs(x, W.subs(k, n)), W, where=k <= n)

# %% [markdown]
# Given the counts $a$ and $a + b$, the two arrivals are a gamma variable and a sum that contains
# it. Their logs have the joint MGF $\Theta$ of [@calculus.part-and-sum].

# %%
K = named("K(#1, #2)", n ** -(t1 + t2) * unfold(part_and_sum), t1, t2)
conditional_mgf = proof.equal(
    "The joint MGF of $Z_r$ and $Z_s$, given the counts",
    n ** -(t1 + t2) * part_and_sum,
    K,
    K.value,
    where=[a + t1 > 0, a + b + t1 + t2 > 0],
    label="conditional",
)
proof.equal(
    "The two means and the covariance, given the counts",
    (at_zero(sp.log(K), t1), at_zero(sp.log(K), t2), at_zero(sp.log(K), t1, t2)),
    (sp.polygamma(0, a) - sp.log(n), sp.polygamma(0, a + b) - sp.log(n), sp.polygamma(1, a + b)),
    label="given-counts",
)

# %% [markdown]
# The law of total covariance then gives the covariance as a series over the counts. That argument
# is about a Poisson process, which the kernel cannot express, so the series is only checked. In a
# sample of 3, the second coupon comes after $i$ wasted draws, and the third after $j$ more.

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


three = {n: 3, r: 2, s: 3}
exact = Cov.subs(three)
early, late = sp.polygamma(0, i + 2), sp.polygamma(0, i + j + 3)
proof.close(
    "The covariance over the counts",
    exact,
    over_counts(sp.polygamma(1, i + j + 3) + early * late) - over_counts(early) * over_counts(late),
    points=[{}],
    cases="this one sample size",
    digits=10,
    by=["given-counts", "gumbel_products.covariance"],
    label="collector",
)

# %% [markdown]
# For a whole $t$, the mean of $Y_r^t$ is $t!$ times a complete symmetric polynomial in the
# reciprocals of the rates, because the MGF of each wait is a geometric series in $t/k$.

# %%
proof.equal(
    "The MGF of a wait",
    sp.Integral(sp.exp(t * y) * k * sp.exp(-k * y), (y, 0, sp.oo)),
    1 / (1 - t / k),
    where=t < k,
)

# %% [markdown]
# ## The domain of the joint MGF
#
# Both factors of [@independent] lie between gamma integrands, and so the joint density does too.

# %%
first, second = rank_law.subs(y, xi * y), rest.subs(y, (1 - xi) * y)
constant = r * sp.binomial(n, r) * (s - r) * sp.binomial(n - r, s - r)
front = proof.define(
    "The powers that the bounds share",
    named("c(#1, #2)", constant * (xi * y) ** (r - 1) * ((1 - xi) * y) ** (s - r - 1), xi, y),
)
bounds = [
    cite("gumbel_moments.comparison", y=xi * y),
    cite("gumbel_moments.comparison", y=(1 - xi) * y, n=n - r, r=s - r),
]
(low_1, _, high_1), (low_2, _, high_2) = (each.sides for each in bounds)
low, high = front * sp.exp(-n * y), front * sp.exp(-y)
slack = [low_1 * low_2 * (1 - sp.exp(-r * (1 - xi) * y))]
slack += [high * (1 - sp.exp(-(n - r) * xi * y - (n - s) * (1 - xi) * y))]
proof.at_most(
    "The joint density between two gamma integrands",
    low,
    pair_law.subs(x, xi * y),
    high,
    by=bounds,
    form=(
        first * (second - low_2) + low_2 * (first - low_1) + slack[0],
        first * (high_2 - second) + high_2 * (high_1 - first) + slack[1],
    ),
    label="ends",
)
tilt = (xi * y) ** t1 * y**t2
terms = [y * tilt * each for each in (low, pair_law.subs(x, xi * y), high)]
inner = [sp.Integral(each, (xi, 0, 1)) for each in terms]
above = cite("calculus.comparison", ["ends"], mu=over(xi, 0, 1), f=terms[1], G=terms[2])
below = cite("calculus.comparison", ["ends", above], mu=over(xi, 0, 1), f=terms[0], G=terms[1])
proof.at_most(
    "The same, integrated over the ratio",
    *inner,
    where=t1 + r > 0,
    links=[[below], [above]],
    label="integrated",
    routine=True,
)
test = {"mu": over(y, 0, sp.oo), "G": inner[0], "f": inner[1], "H": inner[2], "p": t1 + t2 + s}
reach = t1 + r > 0
joint_domain = reach & proof.converges(
    "The domain of the joint MGF",
    M,
    where=reach,
    by=[
        "calculus.two-ranks",
        cite("gumbel_products.change", h=sp.Lambda((x, y), x**t1 * y**t2)),
        cite("calculus.comparison-test", ["integrated"], **test),
    ],
    label="domain",
)

# %% [markdown]
# ## Results
#
# The covariance is the integral [@integral], with the transform [@laplace] and the bracket
# [@bracket]. The joint MGF exists on the domain [@domain].
