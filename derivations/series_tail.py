# %% [markdown]
# # The tail of a 3F2 series at 1
#
# The terms $T_l$ of the hypergeometric series ${}_3F_2(a, b, c; d, e; 1)$ fall only like a power of
# $l$. The reference layer trades the tail from $l = N$ on for the sums
#
# $$S_j = \sum_{l=N}^{\infty} \frac{T_l}{(l + 1)_j},$$
#
# which fall faster as $j$ grows. The tail itself is $S_0$. We find a relation between four
# consecutive $S_j$, which lets $j$ rise, and a bound on what is left at the end.

# %%
import sympy as sp

from exactwls.derivations.symbols import ell, j
from exactwls.derivations.tools import Proof, named, unfold

a, b, c, d, e = sp.symbols("a b c d e", real=True)
proof = Proof(
    __name__,
    symbols={
        (
            a,
            b,
            c,
            d,
            e,
        ): "the parameters of the series, whose excess $d + e - a - b - c$ is positive",
        ell: "the index of a term",
        j: "the index of a sum $S_j$",
    },
)
above, below = (ell + a) * (ell + b) * (ell + c), (ell + 1) * (ell + d) * (ell + e)
term_ratio = above / below

# %% [markdown]
# ## A telescoping sum
#
# We look for $G_l = g_l T_l$ such that $G_l - G_{l+1}$ is $T_l$ times a simple function of $l$.
# With the $g_l$ below, that function is a cubic $P(l)$ over $(l + 1)_{j+3}$.

# %%
certificate = below.subs(ell, ell - 1) / sp.rf(ell + 1, j + 2)
numerator = below.subs(ell, ell - 1) * (ell + j + 3) - (ell + 1) * above
R, g, P = proof.define(
    "The term ratio $T_{l+1}/T_l$, the multiplier and the cubic",
    (
        named("R_{#1}", term_ratio, ell),
        named("g_{#1}", certificate, ell),
        named("P(#1)", numerator, ell),
    ),
)
proof.equal(
    "The difference $G_l - G_{l+1}$, over $T_l$",
    g - g.subs(ell, ell + 1) * R,
    P / sp.rf(ell + 1, j + 3),
    where=[ell + d > 0, ell + e > 0],
    label="difference",
)

# %% [markdown]
# Newton's form of the cubic, at the nodes $-j - 3$, $-j - 2$ and $-j - 1$, splits it over the last
# factors of $(l + 1)_{j+3}$.

# %%
p1, p2, p3 = sp.symbols("p1:4")
node_values = {value: numerator.subs(ell, -j - m) for m, value in enumerate((p1, p2, p3), 1)}
leading = proof.equal(
    "The leading coefficient of the cubic",
    sp.Derivative(P, (ell, 3)) / 6,
    d + e - a - b - c + j,
    routine=True,
)
newton_weights = (leading, (p1 - 2 * p2 + p3) / 2, p2 - p3, p3)
nodes = {value: P.subs(ell, -j - m) for m, value in enumerate((p1, p2, p3), 1)}
named_weights = proof.define(
    "The weights",
    tuple(named(f"w_{m}", weight.xreplace(nodes)) for m, weight in enumerate(newton_weights)),
    label="weights",
)
weights = unfold(named_weights)
proof.equal(
    "The relation, term by term",
    P / sp.rf(ell + 1, j + 3),
    sum(weight / sp.rf(ell + 1, j + m) for m, weight in enumerate(named_weights)),
    label="relation",
)
proof.assume(
    "The relation between the sums: $G_N = w_0 S_j + w_1 S_{j+1} + w_2 S_{j+2} + w_3 S_{j+3}$",
    why="Multiply [@difference] and [@relation] by $T_l$, and sum from $N$ on. By "
    "[@logistic_joint_mgf.gauss], $G_l$ falls like $l$ to the power $-j$ less the excess, and so "
    "tends to 0.",
    label="sums",
)

# %% [markdown]
# ## The bound on what is left
#
# While the terms fall, $|S_{j+2}|$ is at most $|T_N|$ times the sum of $1/(l + 1)_{j+2}$. That sum
# telescopes to $B_N$.

# %%
remainder = 1 / ((j + 1) * sp.rf(ell + 1, j + 1))
B = proof.define("The bound", named("B_{#1}", remainder, ell), label="bound")
proof.equal("It telescopes", B - B.subs(ell, ell + 1), 1 / sp.rf(ell + 1, j + 2))

# %% [markdown]
# The terms fall where the denominator of $R_l$ exceeds its numerator. Their difference is a
# quadratic in $l$ that opens upwards, so it is enough to test its value and its slope at $N$.

# %%
gap = sp.Poly(below - above, ell)
proof.equal(
    "The second derivative of the difference is constant and positive",
    sp.Derivative(below - above, (ell, 2)) / 2,
    1 + leading - j,
)

# %% [markdown]
# ## Results
#
# The sums obey [@sums], with the weights [@weights]. What is left is at most $|T_N|$ times
# [@bound] at $l = N$.
