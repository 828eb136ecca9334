# %% [markdown]
# # The tail of a 3F2 series at 1
#
# The terms $T_l$ of a hypergeometric series at 1 fall only like a power of $l$. The reference layer
# trades the tail from the term $N$ on for sums $S_j$ that fall faster as $j$ grows. The tail itself
# is $S_0$. We find a relation between four consecutive sums, which lets $j$ rise, and a bound on
# what is left at the end.

# %%
import sympy as sp

from exactwls.derivations._retired import retired
from exactwls.derivations.calculus import falling, hypergeometric
from exactwls.derivations.symbols import ell, j
from exactwls.derivations.tools import Kernel, Proof, Telescoping, named, over, unfold

__getattr__ = retired(__name__)
a, b, c, d, e = sp.symbols("a b c d e", real=True)
N = sp.Symbol("N", integer=True, nonnegative=True)
excess = d + e - a - b - c
proof = Proof(
    __name__,
    symbols={
        (a, b, c): "the upper parameters of the series",
        (d, e): "the lower ones",
        ell: "the index of a term",
        N: "the first index of the tail",
        j: "the index of a sum $S_j$",
    },
    given=[d > 0, e > 0],
)
cite, tail = proof.cite, (ell, N, sp.oo)
above, below = (ell + a) * (ell + b) * (ell + c), (ell + 1) * (ell + d) * (ell + e)
term_ratio = above / below
T = named("T_{#1}", hypergeometric((a, b, c), (d, e)).function, ell)
R = named("R_{#1}", term_ratio, ell)
S = named("S_{#1}", sp.Sum(T / sp.rf(ell + 1, j), tail), j)
proof.define("The terms, their ratio and the sums", (T, R, S))
proof.equal("Each term gives the next", T.subs(ell, ell + 1), R * T, routine=True)
proof.exists(
    "The sums converge if the series does",
    S,
    where=excess > 0,
    by=[falling("raabe", S.value.function, proof.domain, N)],
    label="convergence",
)

# %% [markdown]
# ## A telescoping sum
#
# We look for a multiple $g_l T_l$ of the term whose differences are $T_l$ times a simple function
# of $l$. With the $g_l$ below, that function is a cubic $P$ over a rising factorial.

# %%
certificate = below.subs(ell, ell - 1) / sp.rf(ell + 1, j + 2)
numerator = below.subs(ell, ell - 1) * (ell + j + 3) - (ell + 1) * above
g, P = proof.define(
    "The multiplier and the cubic",
    (named("g_{#1}", certificate, ell), named("P(#1)", numerator, ell)),
)
proof.equal(
    "The difference, over $T_l$",
    g - g.subs(ell, ell + 1) * R,
    P / sp.rf(ell + 1, j + 3),
    label="difference",
)

# %% [markdown]
# Newton's form of the cubic splits it over the last three factors of that rising factorial.

# %%
leading = proof.equal(
    "The leading coefficient of the cubic", sp.Derivative(P, (ell, 3)) / 6, excess + j, routine=True
)
p1, p2, p3 = sp.symbols("p1:4")
newton_weights = (leading, (p1 - 2 * p2 + p3) / 2, p2 - p3, p3)
nodes = {value: P.subs(ell, -j - m) for m, value in enumerate((p1, p2, p3), 1)}
named_weights = proof.define(
    "The weights",
    tuple(named(f"w_{m}", weight.xreplace(nodes)) for m, weight in enumerate(newton_weights)),
    label="weights",
)
weights = unfold(named_weights)
split = sum(weight / sp.rf(ell + 1, j + m) for m, weight in enumerate(named_weights))
proof.equal("The relation, term by term", P / sp.rf(ell + 1, j + 3), split, label="relation")
proof.equal(
    "The relation between the sums",
    (g * T).subs(ell, N),
    sp.Sum(T * split, tail),
    sum(weight * S.subs(j, j + m) for m, weight in enumerate(named_weights)),
    where=excess > 0,
    links=[[Telescoping(ell, g * T), falling("vanishing", g * T, proof.domain)], []],
    by=["convergence"],
    label="sums",
    kernel=Kernel("series_tail_relation", (a, b, c, d, e, j), named_weights),
)

# %% [markdown]
# ## The bound on what is left
#
# The terms fall where the denominator of $R_l$ exceeds its numerator. Their difference $D$ is a
# quadratic that opens upwards, so it is enough to test its value and its slope at $N$.

# %%
D = proof.define("The difference", named("D(#1)", below - above, ell))
value, slope = D.subs(ell, N), named("D'(#1)", sp.expand((below - above).diff(ell)), ell)
proof.define("Its slope", slope, routine=True)
falls = [excess > 0, a + N > 0, b + N > 0, c + N > 0, value >= 0, slope.subs(ell, N) >= 0]
proof.at_most(
    "From $N$ on, the ratio is at most 1",
    R,
    1,
    where=[*falls, ell >= N],
    form=(value + slope.subs(ell, N) * (ell - N) + (1 + excess) * (ell - N) ** 2) / below,
    label="ratio",
)
rho = proof.define(
    "The product of the ratios",
    named(
        r"\rho_{#1}",
        sp.prod(sp.rf(x + N, ell - N) for x in (a, b, c))
        / sp.prod(sp.rf(x + N, ell - N) for x in (1, d, e)),
        ell,
    ),
)
proof.at_most(
    "So no term is larger than the first",
    rho,
    1,
    where=[*falls, ell >= N],
    induction=(ell, N),
    by=["ratio"],
    form=(1 - rho) + rho * (1 - R),
    why="The proof is by induction on $l$.",
    label="falling",
)

# %% [markdown]
# So a sum $S_{j+2}$ is $T_N$ times a positive number, which is at most a sum that telescopes.

# %%
remainder = 1 / ((j + 1) * sp.rf(ell + 1, j + 1))
B = proof.define("The bound", named("B_{#1}", remainder, ell))
largest = 1 / sp.rf(ell + 1, j + 2)
proof.equal(
    "It is the sum of the largest possible terms",
    sp.Sum(largest, tail),
    B.subs(ell, N),
    by=[
        Telescoping(ell, B),
        falling("raabe", largest, proof.domain, N),
        falling("vanishing", B, proof.domain),
    ],
    label="largest",
)
share = named(r"\theta", sp.Sum(rho * largest, tail))
proof.define("The multiple of the first term", share)
proof.at_most(
    "It lies between 0 and the bound",
    0,
    share,
    B.subs(ell, N),
    where=falls,
    by=[
        cite(
            "calculus.comparison",
            ["falling", "largest"],
            mu=over(*tail),
            f=rho * largest,
            G=largest,
        ),
        "largest",
    ],
    label="bound",
)
proof.equal(
    "What is left",
    S.subs(j, j + 2),
    T.subs(ell, N) * share,
    where=falls,
    by=["bound"],
    label="rest",
)

# %% [markdown]
# ## Results
#
# The sums obey [@sums], with the weights [@weights]. What is left is [@rest], under the bound
# [@bound].
