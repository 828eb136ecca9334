# %% [markdown]
# # The trapezoid rule for Gumbel order statistics, and its error
#
# At a large $n$ the alternating sums cancel too much, and the reference layer integrates the
# density $f$ of $Z_r$ by the trapezoid rule. We bound the error of the step and of the two ends,
# sum the long left tail in closed form, and show how neighbouring ranks and a pair of ranks share
# their grids.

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
        (x, y): "positive numbers: values of $\\exp(Z_r)$ or of a wait",
        t: "a tilt, or an argument of the joint MGF",
        b: "a distance from the real axis, below $\\pi/2$",
        slope: "$\\tan b$",
        h: "the step",
        ell: "the index of a term",
        (u, p): "numbers in $(0, 1)$",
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
# The logarithm of $f$ is concave in $z$, and a tilt $e^{tz}$ only adds a linear term.

# %%
log_density = (r - 1) * sp.log(1 - sp.exp(-sp.exp(z))) - (n - r + 1) * sp.exp(z) + z
bend = x * sp.exp(-x) * (x - 1 + sp.exp(-x)) / (1 - sp.exp(-x)) ** 2
proof.equal(
    "The second derivative is negative",
    sp.Derivative(named(r"\log f_{#1}", log_density, r), (z, 2)),
    (-(r - 1) * bend - (n - r + 1) * x).subs(x, sp.exp(z)),
    why="Both terms are, because $e^{-x} \\ge 1 - x$.",
    label="concave",
)
proof.assume(
    "Beyond a distance $d$ from any point $c$ lies at most the share $f(c + d)/f(c)$ of the "
    "integral, or of the sum over a grid",
    why="By [@concave], $f(z + d)/f(z) \\le f(c + d)/f(c)$ at every $z$ beyond $c$.",
    label="ends",
)

# %% [markdown]
# ## The step
#
# Suppose that the integral of $|g|$ is at most $M$ along both lines at a distance $b$ from the real
# axis. Then its Fourier transform at $\omega$ is at most $M e^{-b |\omega|}$. By Poisson's
# formula the rule's error is the sum of that transform over the nonzero multiples of $2 \pi/h$,
# which is at most $2 M/(e^{2 \pi b/h} - 1)$. It remains to bound $M$. On such a line $e^z$ is
# $y (1 + i T)$, where $y = x \cos b$.

# %%
modulus = (1 - sp.exp(-y) * sp.cos(y * slope)) ** 2 + (sp.exp(-y) * sp.sin(y * slope)) ** 2
A = named(r"|1 - e^{-y(1 + iT)}|^2", modulus)
split = (1 - sp.exp(-y)) ** 2 + 2 * sp.exp(-y) * (1 - sp.cos(y * slope))
circle = sp.exp(-2 * y) * (sp.cos(y * slope) ** 2 + sp.sin(y * slope) ** 2 - 1)
proof.equal("The one factor that grows", A, split + circle, why="The last term is 0.")
phi = proof.define(
    "A function that falls from 1 to 0",
    named(r"\varphi(#1)", y**2 * sp.exp(-y) / (1 - sp.exp(-y)) ** 2, y),
    why="It is the square of $(y/2)/\\sinh(y/2)$.",
)
proof.assume(
    "The growth of that factor",
    (1 - sp.exp(-y)) ** 2 * (1 + slope**2 * phi) >= A,
    why="$1 - \\cos \\theta \\le \\theta^2/2$.",
    label="growth",
)
proof.assume(
    r"For $g = f e^{tz}$, $M$ is at most the integral of $g$, times $\sec^{1+t} b$, times the mean "
    r"of $(1 + T^2 \varphi)^{(r-1)/2}$ under the law that is proportional to $g$",
    why="Apply [@growth] and change the variable from $x$ to $y$. As $\\varphi$ falls, [@ends] "
    "bounds that mean by a short sum.",
    label="step",
)

# %% [markdown]
# ## The left tail
#
# There $f e^{tz}$ falls only like $x^{r+t}$. It is that power times a Laplace transform: of
# $n - r + 1$ plus $r - 1$ independent uniform variables. That sum is at most $n$, so the Taylor
# series of the transform has a remainder below $(n x)^J/J!$ after $J$ terms.

# %%
uniform_transform = (1 - sp.exp(-x)) / x
primitive = -sp.exp(-x * u) / x
proof.equal(
    "The transform of a uniform variable",
    (sp.Derivative(primitive, u), sp.Subs(primitive, u, 1) - sp.Subs(primitive, u, 0)),
    (sp.exp(-x * u), uniform_transform),
    routine=True,
)
U = named("U", uniform_transform)
transform = uniform_transform ** (r - 1) * sp.exp(-(n - r + 1) * x)
L = proof.define("The transform", named("L", transform))
proof.equal("It is the density over a power", f, r * sp.binomial(n, r) * x**r * L, label="tail")
proof.equal(
    "Its coefficients follow from a differential equation",
    U * sp.Derivative(L, x),
    ((r - 1) * sp.Derivative(U, x) - (n - r + 1) * U) * L,
    label="taylor",
)
rest = named("S_{#1}", p**ell / (1 - p), ell)
proof.equal(
    "Each power of $x$ has a geometric sum over the nodes, with some ratio $p$",
    rest - rest.subs(ell, ell + 1),
    p**ell,
    routine=True,
)

# %% [markdown]
# ## Neighbouring ranks
#
# One product at each node takes a rank to the next. The factor rises with $x$. So, relative to a
# central node, it is below 1 on the left as the rank rises, and on the right as the rank falls.
# Taken in those directions, no rounding error grows.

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
# is the mean of a power of $x$ times $(x + y)^t$. If that lies below a sum of products of powers of
# $x$ and $y$, the bounds above apply to one variable at a time.

# %%
power = named("K", (x + y) ** t)
proof.equal("The kernel depends on the ratio alone", power, x**t * (1 + y / x) ** t, label="kernel")
proof.assume(
    "For a positive power",
    power <= 2**t * (x**t + y**t),
    where=t > 0,
    why="The sum is at most twice the larger.",
    label="above",
)
proof.assume(
    "For a negative power",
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
