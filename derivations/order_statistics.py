# %% [markdown]
# # Uniform order statistics: the Beta law and the joint density
#
# Let $x_{(1)} < \dots < x_{(n)}$ be an ordered sample from a continuous distribution function $F$.
# The values $U_r = F(x_{(r)})$ are then the order statistics of $n$ uniform variables. We find the
# density of one of them and of a pair, and two ways to split a pair into independent parts.
# Nothing here depends on $F$ or on its parameters.

# %%
import sympy as sp

from exactwls.derivations.calculus import a, b, p_beta, p_gamma
from exactwls.derivations.symbols import j, n, r, s, u, v, w, x, xi
from exactwls.derivations.tools import Proof, named, unfold

proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        (r, s): "ranks",
        j: "a number of variables",
        u: "a value of $U_r$",
        (v, w): "values of $U_r$ and $U_s$ together",
        xi: "their ratio $v/w$",
        x: "a length, or a sum of gamma variables",
    },
    given=[r <= n, r < s, s <= n, v < w],
    unit=[u, v, w, xi],
)

# %% [markdown]
# ## One rank
#
# We have $U_r \le u$ when at least $r$ of the $n$ variables are at most $u$. So its distribution
# function is a sum of binomial probabilities. Their derivatives telescope, and only the term at
# $j = r$ is left.

# %%
exactly = sp.binomial(n, j) * u**j * (1 - u) ** (n - j)
cdf = sp.Sum(exactly, (j, r, n))
flow = j * exactly / u
F = proof.define("The distribution function of $U_r$", named("F_{#1}(#2)", cdf, r, u))
G = proof.define("The terms that will cancel", named("G_{#1}", flow, j))
proof.equal(
    "The derivatives telescope, and nothing is left at the upper end",
    (sp.Derivative(exactly, u), G.subs(j, n + 1)),
    (G - G.subs(j, j + 1), 0),
    where=j <= n,
)
proof.equal_at(
    "So the density is the first term",
    sp.Derivative(F, u),
    G.subs(j, r),
    points=[{n: size, r: rank} for size in range(1, 5) for rank in range(1, size + 1)],
    cases=r"$n \le 4$",
    why="For any $n$, it is the sum of the equations above.",
)

constant = r * sp.binomial(n, r)
rank_density = named("f_{#1}(#2)", flow.subs(j, r), r, u)
density = unfold(p_beta.subs({a: r, b: n - r + 1}))
proof.equal(
    r"$U_r$ has the law $\operatorname{Beta}(r, n - r + 1)$",
    rank_density,
    G.subs(j, r),
    density,
    label="density",
)
rank_density = rank_density.standing_for(density)
proof.equal("Its constant", 1 / sp.beta(r, n - r + 1), constant, label="constant")

# %% [markdown]
# ## Two ranks
#
# The ordered sample has the density $n!$ on $0 < U_1 < \dots < U_n < 1$. With $U_r = v$ and
# $U_s = w$ fixed, the others fall into three intervals. Let $V_j(x)$ be the volume of the ordered
# $j$-tuples in an interval of length $x$. Each volume is the integral of the one before, which
# gives $x^j/j!$ by induction on $j$.

# %%
volume = x**j / sp.factorial(j)
larger = volume.subs(j, j + 1)
V = proof.define("The volume", named("V_{#1}(#2)", volume, j, x))
proof.equal(
    "The start and the step of the induction",
    (V.subs(j, 0), V.subs(j, j + 1).subs(x, 0), sp.Derivative(V.subs(j, j + 1), x)),
    (1, 0, V),
    routine=True,
)
volumes = sp.factorial(n) * sp.prod(
    V.subs({x: length, j: count})
    for length, count in ((v, r - 1), (w - v, s - r - 1), (1 - w, n - s))
)
pair_density = named("f_{#1, #2}(#3, #4)", volumes, r, s, v, w)
joint_constant = sp.gamma(n + 1) / (sp.gamma(r) * sp.gamma(s - r) * sp.gamma(n - s + 1))
joint_density = proof.equal(
    "The joint density of $U_r$ and $U_s$",
    pair_density,
    volumes,
    joint_constant * v ** (r - 1) * (w - v) ** (s - r - 1) * (1 - w) ** (n - s),
    why="This is equation 6 of the paper. It is zero outside $0 < v < w < 1$.",
    label="joint-density",
)
pair_density = pair_density.standing_for(joint_density)
joint_support = sp.And(v < w, w < 1)

# %% [markdown]
# ## Independence and symmetry
#
# In $\xi = v/w$ and $w$, the support is the unit square and the Jacobian is $w$. The density
# $h_{r,s}$ of these two is a product, of the beta density [@calculus.beta-density] and the density
# of $U_s$.

# %%
ratio_law, upper_law = p_beta.subs({a: r, b: s - r, u: xi}), rank_density.subs({r: s, u: w})
ratio_density, upper_density = unfold((ratio_law, upper_law))
square = named(
    "h_{#1, #2}(#3, #4)", pair_density.subs(v, xi * w) * sp.diff(xi * w, xi), r, s, xi, w
)
square_density = proof.equal(
    "$U_r/U_s$ is independent of $U_s$", square, square.value, ratio_law * upper_law, label="square"
)
square = square.standing_for(square_density)
proof.equal("The mass is 1", sp.Integral(square, (xi, 0, 1), (w, 0, 1)), 1, routine=True)

mirror = {r: n + 1 - s, s: n + 1 - r}
proof.equal(
    "$(1 - U_s, 1 - U_r)$ has the law of the ranks $(n + 1 - s, n + 1 - r)$",
    pair_density.xreplace({**mirror, v: 1 - w, w: 1 - v}),
    pair_density,
    label="mirror",
)

# %% [markdown]
# ## The gaps as gamma variables
#
# Take independent gamma variables of shapes $r$, $s - r$ and $n - s + 1$, with the densities
# [@calculus.gamma-density] and the sum $x$. Their shares of $x$ have the law of the gaps $v$,
# $w - v$ and $1 - w$.

# %%
gaps = sp.Matrix([v, w - v, 1 - w]) * x
gap_shapes = (r, s - r, n - s + 1)
gap_law = sp.expand(gaps.jacobian([v, w, x]).det()) * sp.prod(
    p_gamma.xreplace({x: gap, a: shape}) for gap, shape in zip(gaps, gap_shapes, strict=True)
)
gap_density = unfold(gap_law)
proof.equal(
    "The shares have the joint density, and are independent of the sum",
    gap_law.subs(v, xi * w),
    pair_density.subs(v, xi * w) * p_gamma.subs(a, n + 1),
    why=r"Here $v = \xi w$, and $x^2$ is the Jacobian.",
    label="gaps",
)

# %% [markdown]
# ## Results
#
# One rank has the density [@density], and a pair has [@joint-density], which factors as in
# [@square].
