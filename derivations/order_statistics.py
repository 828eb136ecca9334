# %% [markdown]
# # Uniform order statistics: the Beta law and the joint density
#
# For a continuous F, the values U_r = F(x_(r)) are the order statistics of n uniform variables.
# Nothing here depends on F or its parameters.

# %%
import sympy as sp

from exactwls.derivations.calculus import a, b, beta_density, beta_integral, gamma_density
from exactwls.derivations.symbols import j, n, r, s, u, v, w, x, xi
from exactwls.derivations.tools import Proof

proof = Proof(__name__, given=[r <= n, r < s, s <= n])

# %% [markdown]
# ## One rank
#
# U_r <= u when at least r of the n variables are at most u, so its distribution function is a
# sum of binomial probabilities over j = r..n. Their derivatives telescope.

# %%
exactly = sp.binomial(n, j) * u**j * (1 - u) ** (n - j)
cdf = sp.Sum(exactly, (j, r, n))
flow = j * exactly / u
proof.equal("The derivatives telescope", exactly.diff(u), flow - flow.subs(j, j + 1), unit=[u])
proof.equal("Nothing is left at the upper end", flow.subs(j, n + 1), 0)

constant = r * sp.binomial(n, r)
density = proof.equal(
    "U_r has the law Beta(r, n - r + 1)",
    flow.subs(j, r),
    beta_density.subs({a: r, b: n - r + 1}),
    unit=[u],
)
proof.equal("Its constant 1/B(r, n - r + 1)", 1 / sp.beta(r, n - r + 1), constant)

# %% [markdown]
# ## Two ranks
#
# The ordered sample has density n! on 0 < U_1 < ... < U_n < 1. With U_r = v and U_s = w fixed,
# the others fall into three intervals. The ordered j-tuples in an interval of length x have
# volume x^j/j!, by induction on j. This is equation 6 of the paper, on 0 < v < w < 1.

# %%
volume = x**j / sp.factorial(j)
larger = volume.subs(j, j + 1)
proof.equal(
    "Each volume is the integral of the one before",
    (volume.subs(j, 0), larger.subs(x, 0), larger.diff(x)),
    (1, 0, volume),
)
joint_constant = sp.gamma(n + 1) / (sp.gamma(r) * sp.gamma(s - r) * sp.gamma(n - s + 1))
joint_density = proof.equal(
    "The joint density",
    sp.factorial(n)
    * volume.subs({x: v, j: r - 1})
    * volume.subs({x: w - v, j: s - r - 1})
    * volume.subs({x: 1 - w, j: n - s}),
    joint_constant * v ** (r - 1) * (w - v) ** (s - r - 1) * (1 - w) ** (n - s),
)
joint_support = sp.And(v < w, w < 1)

# %% [markdown]
# ## Independence and symmetry
#
# In xi = v/w and w the support is the unit square and the density is a product. So U_r/U_s is
# independent of U_s, with the law Beta(r, s - r).

# %%
ratio_density = beta_density.subs({a: r, b: s - r, u: xi})
upper_density = density.subs({r: s, u: w})
square_density = proof.equal(
    "U_r/U_s is independent of U_s",
    joint_density.subs(v, xi * w) * sp.diff(xi * w, xi),
    ratio_density * upper_density,
    unit=[xi, w],
)
proof.equal("The mass is 1", beta_integral(beta_integral(square_density, xi).value, w).value, 1)

mirror = {r: n + 1 - s, s: n + 1 - r}
proof.equal(
    "(1 - U_s, 1 - U_r) has the law of the ranks (n + 1 - s, n + 1 - r)",
    joint_density.xreplace({**mirror, v: 1 - w, w: 1 - v}),
    joint_density,
)

# %% [markdown]
# ## The gaps as gamma variables
#
# Take independent gamma variables of shapes r, s - r and n - s + 1, with sum x. Their shares
# of x have the law of the gaps v, w - v and 1 - w.

# %%
gaps = sp.Matrix([v, w - v, 1 - w]) * x
gap_shapes = (r, s - r, n - s + 1)
gap_density = gaps.jacobian([v, w, x]).det() * sp.prod(
    gamma_density.xreplace({x: gap, a: shape}) for gap, shape in zip(gaps, gap_shapes, strict=True)
)
proof.equal(
    "The shares have the joint density, and are independent of the sum",
    (gap_density / gamma_density.subs(a, n + 1)).subs(v, xi * w),
    joint_density.subs(v, xi * w),
    unit=[xi, w],
)
