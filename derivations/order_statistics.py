# %% [markdown]
# # Uniform order statistics: the Beta law and the joint density
#
# Take an ordered sample of $n$ from a continuous distribution function $F$. The values of $F$ at
# its points are then the order statistics $U_r$ of $n$ uniform variables. We find the density of
# one of them, the means of their powers, and two ways to split a pair into independent parts.
# Nothing here depends on $F$ or on its parameters.

# %%
import sympy as sp

from exactwls.derivations.calculus import A, B, C, Ur, Us, a, b, by_density, f, p_beta, p_gamma
from exactwls.derivations.symbols import j, n, r, s, u, v, w, x, xi
from exactwls.derivations.tools import (
    Kernel,
    Mean,
    Proof,
    Substitution,
    Telescoping,
    named,
    over,
    unfold,
)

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
        (A, B, C): "real powers",
    },
    given=[r <= n, r < s, s <= n, v < w],
    unit=[u, v, w, xi],
)

# %% [markdown]
# ## One rank
#
# The distribution function of $U_r$ is a sum of binomial probabilities. Their derivatives
# telescope, and only the first term is left.

# %%
exactly = sp.binomial(n, j) * u**j * (1 - u) ** (n - j)
cdf = sp.Sum(exactly, (j, r, n))
flow = j * exactly / u
F = proof.define("The distribution function of $U_r$", named("F_{#1}(#2)", cdf, r, u), label="cdf")
G = proof.define("The terms that will cancel", named("G_{#1}", flow, j))
proof.equal(
    "The derivatives telescope, and nothing is left at the upper end",
    (sp.Derivative(exactly, u), G.subs(j, n + 1)),
    (G - G.subs(j, j + 1), 0),
    where=j <= n,
)
rank_density = named("f_{#1}(#2)", unfold(p_beta.subs({a: r, b: n - r + 1})), r, u)
density = proof.equal(
    "So $U_r$ has a beta density",
    sp.Derivative(F, u),
    G.subs(j, r),
    rank_density,
    rank_density.value,
    by=[Telescoping(j, G)],
    label="density",
)
constant = proof.equal(
    "Its constant",
    1 / sp.beta(r, n - r + 1),
    r * sp.binomial(n, r),
    label="constant",
    kernel=Kernel("order_statistic_constant", (n, r)),
)
proof.equal(
    "The mean of any function",
    Mean(f(Ur)),
    sp.Integral(f(u) * rank_density, (u, 0, 1)),
    if_defined=True,
    by=["calculus.one-rank", "density"],
    label="mean",
)

# %% [markdown]
# ## Two ranks
#
# With $U_r$ and $U_s$ fixed at $v$ and $w$, the other variables fall into three intervals. The
# density of the pair is the one in [@calculus.two-ranks]. It is made of the volumes $V_j$ of the
# ordered $j$-tuples in each interval, and each volume is the integral of the one before.

# %%
volume = x**j / sp.factorial(j)
larger = volume.subs(j, j + 1)
V = proof.define("The volume", named("V_{#1}(#2)", volume, j, x))
proof.equal(
    "Each volume is the slope of the next",
    (V.subs(j, 0), sp.Derivative(V.subs(j, j + 1), x)),
    (1, V),
    routine=True,
)
volumes = sp.factorial(n) * sp.prod(
    V.subs({x: length, j: count})
    for length, count in ((v, r - 1), (w - v, s - r - 1), (1 - w, n - s))
)
joint_constant = sp.gamma(n + 1) / (sp.gamma(r) * sp.gamma(s - r) * sp.gamma(n - s + 1))
pair_density = named("f_{#1, #2}(#3, #4)", volumes, r, s, v, w)
joint_density = proof.equal(
    "The joint density of $U_r$ and $U_s$",
    pair_density,
    volumes,
    joint_constant * v ** (r - 1) * (w - v) ** (s - r - 1) * (1 - w) ** (n - s),
    why="This is equation 6 of the paper. It is zero elsewhere.",
    label="joint-density",
)
pair_density = pair_density.standing_for(joint_density)
joint_support = sp.And(*(x < end for x, _, end in by_density[1].limits))

# %% [markdown]
# ## Independence and symmetry
#
# In $\xi$ and $w$, the support is the unit square and the Jacobian is $w$. The density $h_{r,s}$ of
# these two is a product, of the beta density [@calculus.beta-density] and the density of $U_s$.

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
onto_square = ["calculus.two-ranks", Substitution(v, xi * w, over(xi, 0, 1), v / w)]
proof.equal(
    "So the mean of a product of powers is two beta integrals",
    Mean(Ur**A * Us**B * (1 - Us) ** C),
    sp.Integral((xi * w) ** A * w**B * (1 - w) ** C * square, (xi, 0, 1), (w, 0, 1)),
    sp.gamma(n + 1)
    * sp.gamma(r + A)
    * sp.gamma(s + A + B)
    * sp.gamma(n - s + 1 + C)
    / (sp.gamma(r) * sp.gamma(s + A) * sp.gamma(n - s + 1) * sp.gamma(n + 1 + A + B + C)),
    where=[r + A > 0, s + A + B > 0, n - s + 1 + C > 0],
    by=onto_square,
    label="powers",
)

mirror = {r: n + 1 - s, s: n + 1 - r}
proof.equal(
    "Counted from the other end, the pair has the same density",
    pair_density.xreplace({**mirror, v: 1 - w, w: 1 - v}),
    pair_density,
    label="mirror",
)
proof.equal(
    "So the powers of the complements have the same form",
    Mean((1 - Us) ** A * (1 - Ur) ** B * Ur**C),
    sp.gamma(n + 1)
    * sp.gamma(n - s + 1 + A)
    * sp.gamma(n - r + 1 + A + B)
    * sp.gamma(r + C)
    / (sp.gamma(n - s + 1) * sp.gamma(n - r + 1 + A) * sp.gamma(r) * sp.gamma(n + 1 + A + B + C)),
    where=[n - s + 1 + A > 0, n - r + 1 + A + B > 0, r + C > 0],
    by=[
        "calculus.two-ranks",
        proof.cite(
            "calculus.triangle",
            z=v,
            eta=w,
            f=(1 - w) ** A * (1 - v) ** B * v**C * pair_density,
        ),
        Substitution(w, 1 - xi * (1 - v), over(xi, 0, 1), (1 - w) / (1 - v)),
    ],
    label="complements",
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
    gap_law,
    pair_density * p_gamma.subs(a, n + 1),
    why="The factor $x^2$ is the Jacobian.",
    label="gaps",
)

# %% [markdown]
# ## Results
#
# One rank has the density [@density]. A pair has [@joint-density], and its powers have the mean
# [@powers].
