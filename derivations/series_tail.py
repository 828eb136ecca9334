# %% [markdown]
# # The tail of a 3F2 series at 1
#
# The terms T_l of 3F2(a, b, c; d, e; 1) fall only like a power of l. The reference layer trades
# the tail from l = N on for sums that fall faster,
#
#     S_j = sum over l >= N of T_l/(l+1)_j,
#
# where (x)_j is the rising factorial, and bounds what is left.

# %%
import sympy as sp

from exactwls.derivations.symbols import ell, j
from exactwls.derivations.tools import Proof

proof = Proof()
a, b, c, d, e = sp.symbols("a b c d e", real=True)
above, below = (ell + a) * (ell + b) * (ell + c), (ell + 1) * (ell + d) * (ell + e)
term_ratio = above / below

# %% [markdown]
# ## A telescoping sum
#
# Let G_l = l (l + d - 1) (l + e - 1) T_l/(l+1)_(j+2). It falls like l^-(excess + j), where the
# excess d + e - a - b - c is positive, so the sum of G_l - G_(l+1) from N on is G_N.

# %%
certificate = below.subs(ell, ell - 1) / sp.rf(ell + 1, j + 2)
numerator = proof.equal(
    "(G_l - G_(l+1)) (l+1)_(j+3)/T_l",
    (certificate - certificate.subs(ell, ell + 1) * term_ratio) * sp.rf(ell + 1, j + 3),
    below.subs(ell, ell - 1) * (ell + j + 3) - (ell + 1) * above,
)

# %% [markdown]
# The numerator is a cubic in l. Newton's form at the nodes -j-3, -j-2 and -j-1 splits it over
# the last factors of (l+1)_(j+3), which gives
#
#     G_N = w0 S_j + w1 S_(j+1) + w2 S_(j+2) + w3 S_(j+3).

# %%
p1, p2, p3 = sp.symbols("p1:4")
node_values = {value: numerator.subs(ell, -j - m) for m, value in enumerate((p1, p2, p3), 1)}
leading = proof.equal(
    "The leading coefficient", sp.Poly(numerator, ell).LC(), d + e - a - b - c + j
)
newton_weights = (leading, (p1 - 2 * p2 + p3) / 2, p2 - p3, p3)
weights = tuple(weight.xreplace(node_values) for weight in newton_weights)
proof.equal(
    "The relation, term by term",
    sum(weight / sp.rf(ell + 1, j + m) for m, weight in enumerate(weights)),
    numerator / sp.rf(ell + 1, j + 3),
)

# %% [markdown]
# ## The bound on what is left
#
# While the terms fall, |S_(j+2)| is at most |T_N| times the sum of 1/(l+1)_(j+2). That sum
# telescopes to 1/((j+1) (N+1)_(j+1)).

# %%
remainder = 1 / ((j + 1) * sp.rf(ell + 1, j + 1))
proof.equal(
    "The bound telescopes", remainder - remainder.subs(ell, ell + 1), 1 / sp.rf(ell + 1, j + 2)
)

# %% [markdown]
# The terms fall where the ratio's denominator exceeds its numerator. The difference is a
# quadratic in l that opens upwards, so it is enough to test its value and its slope at N.

# %%
gap = sp.Poly(below - above, ell)
proof.equal("Its degree and leading coefficient", (gap.degree(), gap.LC()), (2, 1 + leading - j))
