# %% [markdown]
# # The trapezoid rule for Gumbel order statistics, and its error
#
# At a large $n$ the alternating sums cancel too much, so the reference layer integrates instead.
# The MGF of $Z_r$ is the integral of $g(z) = f_r(z) e^{tz}$, where $f_r$ is the density of $Z_r$.
# The trapezoid rule with the step $h$ replaces that integral by a sum over the nodes $z = k h$:
# $$\int_{-\infty}^{\infty} g(z) \, dz \approx h \sum_{k=-\infty}^{\infty} g(k h).$$
# There are two errors: the sum is cut off at both ends, and the step is not zero. We bound each.
# Then we sum the long left tail in closed form, and show how several ranks can share one grid.

# %%
import sympy as sp

from exactwls.derivations.gumbel_moments import exponential_density
from exactwls.derivations.symbols import ell, n, p, r, t, u, x, y, z
from exactwls.derivations.tools import Proof, named

b, h = sp.symbols("b h", positive=True)
slope = sp.Symbol("T", positive=True)
proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        r: "a rank",
        z: "a value of $Z_r$",
        (x, y): "values of $e^z$, or of a wait between two ranks",
        t: "an argument of the MGF or of the joint MGF",
        b: "a distance from the real axis, below $\\pi/2$",
        slope: "$\\tan b$",
        h: "the step of the rule",
        ell: "the index of a term",
        u: "a value of a uniform variable",
        p: "the ratio of a geometric series, or a weight",
    },
    given=[r <= n],
    unit=[u, p],
)
density = exponential_density.subs(y, x) * x
f = proof.define(
    "The density of $Z_r$, in terms of $x = e^z$", named("f_{#1}", density, r), label="density"
)

# %% [markdown]
# ## The two ends
#
# The logarithm of $f_r$ is concave in $z$. So is that of $g$, since $e^{tz}$ only adds a linear
# term. Such a function falls ever faster, so one ratio of its values bounds a whole tail:
# $$\int_{c+d}^{\infty} g(z) \, dz \le \frac{g(c + d)}{g(c)} \int_{c}^{\infty} g(z) \, dz.$$

# %%
log_density = (r - 1) * sp.log(1 - sp.exp(-sp.exp(z))) - (n - r + 1) * sp.exp(z) + z
bend = x * sp.exp(-x) * (x - 1 + sp.exp(-x)) / (1 - sp.exp(-x)) ** 2
proof.equal(
    "The second derivative is negative",
    sp.Derivative(named(r"\log f_{#1}", log_density, r), (z, 2)),
    (-(r - 1) * bend - (n - r + 1) * x).subs(x, sp.exp(z)),
    why="Neither term is positive, because $e^{-x} \\ge 1 - x$.",
    label="concave",
)
proof.assume(
    "The tail beyond $c + d$ is at most $g(c + d)/g(c)$ times the whole",
    why="By [@concave], $g(z + d)/g(z) \\le g(c + d)/g(c)$ at every $z$ beyond $c$. Integrate this "
    "over $z$, or sum it over the nodes. The left tail is bounded in the same way.",
    label="ends",
)

# %% [markdown]
# ## The step
#
# The error of the step depends on how large $g$ grows at complex $z$. Suppose that the integral of
# $|g|$ is at most $M$ along both lines at a distance $b$ from the real axis. Then the Fourier
# transform of $g$ at $\omega$ is at most $M e^{-b |\omega|}$ in size. By Poisson's summation
# formula, the error is the sum of that transform over the nonzero multiples of $2 \pi/h$. So
# $$|\text{error}| \le \frac{2 M}{e^{2 \pi b/h} - 1}.$$
# It remains to bound $M$. On such a line $e^z$ is $y (1 + i T)$, where $y = x \cos b$. Only the
# factor $1 - e^{-x}$ of the density then grows in a way that needs work.

# %%
modulus = (1 - sp.exp(-y) * sp.cos(y * slope)) ** 2 + (sp.exp(-y) * sp.sin(y * slope)) ** 2
A = named(r"|1 - e^{-y(1 + iT)}|^2", modulus)
split = (1 - sp.exp(-y)) ** 2 + 2 * sp.exp(-y) * (1 - sp.cos(y * slope))
circle = sp.exp(-2 * y) * (sp.cos(y * slope) ** 2 + sp.sin(y * slope) ** 2 - 1)
proof.equal("The squared size of that factor", A, split + circle, why="The last term is 0.")
phi = proof.define(
    "A function that falls from 1 to 0",
    named(r"\varphi(#1)", y**2 * sp.exp(-y) / (1 - sp.exp(-y)) ** 2, y),
    why="It is the square of $(y/2)/\\sinh(y/2)$.",
)
proof.assume(
    "The growth of that factor",
    (1 - sp.exp(-y)) ** 2 * (1 + slope**2 * phi) >= A,
    why="This uses $1 - \\cos \\theta \\le \\theta^2/2$.",
    label="growth",
)
proof.assume(
    r"The bound $M \le (\cos b)^{-1-t} \int g \, (1 + T^2 \varphi)^{(r-1)/2} \, dz$",
    why="Raise [@growth] to the power $(r - 1)/2$, and change the variable from $x$ to $y$. Since "
    "$\\varphi$ falls, [@ends] bounds the integral by a short sum.",
    label="step",
)

# %% [markdown]
# ## The left tail
#
# On the left, $g$ falls only like $x^{r+t}$, so a low rank would need many nodes. We write $g$ as
# that power times a function $L$ with a quickly converging power series in $x$. The nodes are in
# geometric progression in $x$, so each power can then be summed over all of them at once.
#
# $L$ is the Laplace transform of $n - r + 1$ plus the sum of $r - 1$ independent uniform variables.
# That total is at most $n$, so the remainder after $J$ terms of the series is below $(n x)^J/J!$.

# %%
uniform_transform = (1 - sp.exp(-x)) / x
primitive = -sp.exp(-x * u) / x
proof.equal(
    "The transform of a uniform variable",
    (sp.Derivative(primitive, u), sp.Subs(primitive, u, 1) - sp.Subs(primitive, u, 0)),
    (sp.exp(-x * u), uniform_transform),
    routine=True,
)
transform = uniform_transform ** (r - 1) * sp.exp(-(n - r + 1) * x)
U, L = proof.define(
    "The transforms of one uniform variable and of the total",
    (named("U", uniform_transform), named("L", transform)),
)
proof.equal("The density is a power times $L$", f, r * sp.binomial(n, r) * x**r * L, label="tail")
proof.equal(
    "The coefficients of $L$ follow from a differential equation",
    U * sp.Derivative(L, x),
    ((r - 1) * sp.Derivative(U, x) - (n - r + 1) * U) * L,
    label="taylor",
)
rest = named("S_{#1}", p**ell / (1 - p), ell)
proof.equal(
    "Each power of $x$ has a geometric sum over the nodes, with some ratio $p$",
    rest - rest.subs(ell, ell + 1),
    p**ell,
    why="So $S_l = p^l/(1 - p)$ is the sum of the terms from $p^l$ on.",
    routine=True,
)

# %% [markdown]
# ## Neighbouring ranks
#
# One multiplication at each node takes the density of a rank to that of the next. The factor rises
# with $x$. Divide it by its value at a central node, and it is below 1 to the left of that node. So
# we step upwards in rank on the left, and downwards on the right, and no rounding error grows.

# %%
proof.equal(
    "From one rank to the next",
    f.subs(r, r + 1) / f,
    (n - r) / r * (sp.exp(x) - 1),
    where=r < n,
    label="ranks",
)

# %% [markdown]
# ## A pair of ranks
#
# $\exp(Z_s)$ is $x + y$, where $x = \exp(Z_r)$ and the wait $y$ is independent of it. The joint MGF
# is the mean of a power of $x$ times the kernel $K = (x + y)^t$. We show that $K$ lies below a sum
# of products of powers of $x$ and $y$, so that the bounds above apply to one variable at a time.

# %%
power = named("K", (x + y) ** t)
proof.equal(
    "Apart from a power, it depends on $y/x$", power, x**t * (1 + y / x) ** t, label="kernel"
)
proof.assume(
    "The bound on $K$ for a positive power",
    power <= 2**t * (x**t + y**t),
    where=t > 0,
    why="The sum is at most twice the larger.",
    label="above",
)
proof.assume(
    "The bound on $K$ for a negative power",
    power <= (x / (1 - p)) ** ((1 - p) * t) * (y / p) ** (p * t),
    where=t < 0,
    why="A weighted arithmetic mean is at least the geometric one.",
    label="below",
)
proof.assume(
    "Off the real axis the sum shrinks little",
    named("|x e^{ib} + y|^2", x**2 + y**2 + 2 * x * y * sp.cos(b))
    >= (x + y) ** 2 * sp.cos(b / 2) ** 2,
    why="The difference is $(x - y)^2 \\sin^2(b/2)$.",
    label="turn",
)

# %% [markdown]
# The covariance has the kernel $\log(1 + y/x)$ in place of [@kernel]. If one step is a multiple of
# the other, the ratio at two nodes depends only on a difference of their indices. Where the ratio
# is small, the kernel's power series splits the double sum into products of single sums.
#
# ## Results
#
# The rule's error is bounded by [@ends] and [@step], and for a pair with [@above], [@below] and
# [@turn]. The left tail is summed by [@tail] and [@taylor], and ranks share a grid by [@ranks].
