# %% [markdown]
# # The trapezoid rule for Gumbel order statistics, and its error
#
# At a large $n$ the alternating sums cancel too much, so the reference layer integrates instead.
# The MGF of $Z_r$ is the integral of a function $g$, and the trapezoid rule replaces that integral
# by a sum over evenly spaced nodes. There are two errors: the sum is cut off at both ends, and the
# step is not zero. We bound each. Then we prepare the long left tail for a sum in closed form, and
# show how several ranks can share one grid.

# %%
import sympy as sp

from exactwls.derivations._retired import retired
from exactwls.derivations.calculus import eta, index
from exactwls.derivations.gumbel_moments import M, exponential_density
from exactwls.derivations.symbols import ell, n, p, r, t, u, x, y, z
from exactwls.derivations.tools import Modulus, Proof, Substitution, named, over

__getattr__ = retired(__name__)
b, h, d = sp.symbols("b h d", positive=True)
c = sp.Symbol("c", real=True)
slope = sp.Symbol("T", real=True)
proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        r: "a rank",
        (z, c): "values of $Z_r$",
        d: "a distance between two of them",
        (x, y): "values of $e^z$, or of a wait between two ranks",
        t: "an argument of the MGF or of the joint MGF",
        (b, eta): "distances from the real axis",
        slope: "the tangent of such a distance",
        h: "the step of the rule",
        (ell, index): "the index of a term, or of a node",
        u: "a value of a uniform variable",
        p: "the ratio of a geometric series, or a weight",
    },
    given=[r <= n, b < sp.pi / 2],
    unit=[u, p],
)
cite, line = proof.cite, (z, -sp.oo, sp.oo)
density = exponential_density.subs(y, x) * x
f = proof.define(
    "The density of $Z_r$, in terms of its exponential",
    named("f_{#1}", density, r),
    label="density",
)
g = proof.define("The integrand", named("g(#1)", density.subs(x, sp.exp(z)) * sp.exp(t * z), z))
proof.equal(
    "Its integral is the MGF",
    sp.Integral(g, line),
    M,
    where=t + r > 0,
    by=[
        Substitution(z, sp.log(y), over(y, 0, sp.oo), sp.exp(z)),
        cite("gumbel_moments.mean", h=y**t),
        "gumbel_moments.domain",
    ],
    label="mgf",
)

# %% [markdown]
# ## The two ends
#
# The logarithm of $g$ is concave. Such a function falls ever faster, so one ratio of its values
# bounds a whole tail.

# %%
bend = x * sp.exp(-x) * (x - 1 + sp.exp(-x)) / (1 - sp.exp(-x)) ** 2
curvature = (-(r - 1) * bend - (n - r + 1) * x).subs(x, sp.exp(z))
proof.equal("The second derivative", sp.Derivative(sp.log(g), (z, 2)), curvature, routine=True)
proof.at_most(
    "It is not positive",
    sp.Derivative(sp.log(g), (z, 2)),
    0,
    by=[cite("calculus.taylor", z=-sp.exp(z))],
    form=-curvature,
    label="concave",
)
rise = (r - 1) * sp.exp(z) / (sp.exp(sp.exp(z)) - 1) - (n - r + 1) * sp.exp(z) + 1 + t
proof.at_most(
    "So the slope of the logarithm falls",
    rise.subs(z, z + d),
    rise,
    by=[cite("calculus.monotone", ["concave"], f=-rise, a=z, b=z + d)],
    label="slope",
    routine=True,
)
fall = sp.log(g) - sp.log(g.subs(z, z + d))
proof.at_most(
    "And a move to the right costs more, the further right it starts",
    fall.subs(z, c),
    fall,
    where=c <= z,
    by=[cite("calculus.monotone", ["slope"], f=fall, a=c, b=z)],
    label="fall",
    routine=True,
)
factor = g.subs(z, c + d) / g.subs(z, c)
proof.at_most(
    "One ratio bounds all those to its right",
    g.subs(z, z + d),
    factor * g,
    where=c <= z,
    by=[cite("calculus.exponential", ["fall"], a=fall.subs(z, c), b=fall)],
    label="ratio",
)
proof.at_most(
    "One ratio bounds all those to its left",
    g,
    g.subs(z, z + d) / factor,
    where=z <= c,
    by=[cite("ratio", z=c, c=z)],
    label="left-ratio",
)

# %% [markdown]
# These hold at each node, so they can be summed over the nodes as well as integrated. On the right,
# the part beyond $c + d$ is at most that ratio times the part beyond $c$.

# %%
beyond = (z, c, sp.oo)
proof.at_most(
    "The tail on the right",
    sp.Integral(g.subs(z, z + d), beyond),
    factor * sp.Integral(g, beyond),
    where=t + r > 0,
    by=[
        cite(
            "calculus.comparison",
            ["ratio", cite("calculus.part", ["mgf"], f=g, a=c)],
            mu=over(*beyond),
            f=g.subs(z, z + d),
            G=factor * g,
        ),
        cite("calculus.part", ["mgf"], f=g, a=c),
    ],
    label="ends",
)

# %% [markdown]
# ## The step
#
# The error of the step depends on how large $g$ grows off the real axis. On a line parallel to it,
# $e^z$ has a real part $y$ and an imaginary part $y T$. Only one factor of the density then grows
# in a way that needs work.

# %%
modulus = (1 - sp.exp(-y) * sp.cos(y * slope)) ** 2 + (sp.exp(-y) * sp.sin(y * slope)) ** 2
A = named("A(#1, #2)", modulus, y, slope)
split = (1 - sp.exp(-y)) ** 2 + 2 * sp.exp(-y) * (1 - sp.cos(y * slope))
proof.equal(
    "The squared size of that factor",
    Modulus(1 - sp.exp(-y * (1 + sp.I * slope)), evaluate=False) ** 2,
    A,
    split,
)
phi = named(r"\varphi(#1)", y**2 * sp.exp(-y) / (1 - sp.exp(-y)) ** 2, y)
proof.define("A function that will bound its growth", phi)
grown = (1 - sp.exp(-y)) ** 2 * (1 + slope**2 * phi)
proof.at_most(
    "The growth of that factor",
    A,
    grown,
    by=[cite("calculus.taylor", z=y * slope)],
    label="growth",
)
proof.at_most(
    "Two functions that start at 0, and rise",
    (0, 0),
    (((y - 2) * sp.exp(y) + y + 2), sp.exp(y) - 1 - y * sp.exp(y / 2)),
    by=[
        cite(
            "calculus.monotone",
            [cite("calculus.taylor", z=-z)],
            f=(z - 2) * sp.exp(z) + z + 2,
            a=0,
            b=y,
        ),
        cite(
            "calculus.monotone",
            [cite("calculus.taylor", z=z / 2)],
            f=sp.exp(z) - 1 - z * sp.exp(z / 2),
            a=0,
            b=y,
        ),
    ],
    label="rising",
    routine=True,
)
proof.at_most(
    r"So $\varphi$ falls, and it is at most 1",
    (sp.Derivative(phi, y), phi),
    (0, 1),
    by=["rising"],
    form=(sp.exp(y) - 1 - y * sp.exp(y / 2))
    * (sp.exp(y) - 1 + y * sp.exp(y / 2))
    / (sp.exp(y) - 1) ** 2,
    label="phi",
)

# %% [markdown]
# Raise [@growth] to the power of that factor, and move along the line until the real part of $e^z$
# is $e^z$ again. What is left is $g$, times a factor that [@phi] bounds.

# %%
turned = named(r"g_{#1}(#2)", Modulus(g.value.subs(z, z + sp.I * eta)), eta, z)
swelling = (1 + sp.tan(eta) ** 2 * phi.subs(y, sp.exp(z))) ** ((r - 1) / 2)
bound = named("G(#1)", sp.Integral(g * swelling, line) / sp.cos(eta) ** (1 + t), eta)
proof.define(
    "The size of the integrand on a line, and what will bound its integral", (turned, bound)
)
strip = [eta > -sp.pi / 2, eta < sp.pi / 2, t + r > 0]
point = {y: sp.exp(z), slope: sp.tan(eta)}
secant = 1 / sp.cos(eta)
proof.at_most(
    "The base of that factor",
    swelling.base,
    secant**2,
    where=strip[:2],
    by=[cite("phi", y=sp.exp(z))],
    form=sp.tan(eta) ** 2 * (1 - phi.subs(y, sp.exp(z))),
    label="base",
    routine=True,
)
moved = turned.subs(z, z - sp.log(sp.cos(eta)))
sizes = moved, g * swelling * secant ** (1 + t), g * secant ** (r + t)
bases = (A.xreplace(point), grown.xreplace(point)), (swelling.base, secant**2)
reasons = cite("growth", y=sp.exp(z), T=sp.tan(eta)), "base"
proof.at_most(
    "The integrand on that line",
    *sizes,
    where=strip,
    links=[
        [cite("calculus.powers", [reason], x=low, y=high, p=(r - 1) / 2)]
        for reason, (low, high) in zip(reasons, bases, strict=True)
    ],
    label="line",
)
proof.equal(
    "The move does not change the integral",
    sp.Integral(turned, line),
    sp.Integral(moved, line),
    if_defined=True,
    where=strip,
    by=[Substitution(z, z - sp.log(sp.cos(eta)), over(*line), z + sp.log(sp.cos(eta)))],
    label="move",
    routine=True,
)
proof.at_most(
    "A cruder bound, which shows that it is finite",
    bound,
    M * secant ** (r + t),
    where=strip,
    by=[
        cite("calculus.comparison", ["line", "mgf"], mu=over(*line), f=sizes[1], G=sizes[2]),
        "mgf",
    ],
    label="crude",
    routine=True,
)
proof.at_most(
    "The integral of the size",
    sp.Integral(turned, line),
    bound,
    where=strip,
    by=[
        cite("calculus.comparison", ["line", "crude"], mu=over(*line), f=moved, G=sizes[1]),
        "move",
    ],
    label="size",
)
rule = h * sp.Sum(g.subs(z, c + index * h), (index, -sp.oo, sp.oo))
proof.at_most(
    "The error of the step",
    sp.Abs(rule - sp.Integral(g, line), evaluate=False),
    2 * bound.subs(eta, b) / (sp.exp(2 * sp.pi * b / h) - 1),
    where=t + r > 0,
    by=[
        cite(
            "calculus.poisson",
            ["size", "crude", "gumbel_moments.domain"],
            f=g,
            G=bound,
            H=M * secant ** (r + t),
        ),
    ],
    why=r"Since $\varphi$ falls, [@left-ratio] bounds the integral in $G$ by a short sum.",
    label="step",
)

# %% [markdown]
# ## The left tail
#
# On the left, $g$ falls only like a power of $x$, so a low rank would need many nodes. We write the
# density as that power times a function $L$ with a quickly converging power series in $x$. The
# nodes are in geometric progression in $x$, so each power can then be summed over all of them at
# once. $L$ is the Laplace transform of a constant plus a sum of uniform variables, whose total is
# at most $n$.

# %%
uniform_transform = (1 - sp.exp(-x)) / x
primitive = -sp.exp(-x * u) / x
U = named("U", uniform_transform)
proof.equal(
    "The transform of one uniform variable",
    sp.Integral(sp.exp(-x * u), (u, 0, 1)),
    U,
    U.value,
    by=[cite("calculus.fundamental", z=u, f=primitive, G=sp.exp(-x * u), a=0, b=1)],
)
transform = uniform_transform ** (r - 1) * sp.exp(-(n - r + 1) * x)
L = proof.define("The transform of the total", named("L", transform))
proof.equal("The density is a power times $L$", f, r * sp.binomial(n, r) * x**r * L, label="tail")
proof.equal(
    "The coefficients of $L$ follow from a differential equation",
    U * sp.Derivative(L, x),
    ((r - 1) * sp.Derivative(U, x) - (n - r + 1) * U) * L,
    label="taylor",
)
proof.equal(
    "Each power of $x$ has a geometric sum over the nodes",
    sp.Sum(p**ell, (ell, 0, sp.oo)),
    1 / (1 - p),
    by=[cite("calculus.binomial-series", u=p, t=1)],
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
# The exponential of $Z_s$ is that of $Z_r$, which is $x$, plus an independent wait $y$. The joint
# MGF is the mean of a power of $x$ times a kernel $K$. We show that $K$ lies below a sum of
# products of powers of $x$ and $y$, so that the bounds above apply to one variable at a time.

# %%
power = named("K", (x + y) ** t)
proof.equal(
    "Apart from a power, the kernel depends on a ratio",
    power,
    power.value,
    x**t * (1 + y / x) ** t,
    label="kernel",
)
proof.at_most(
    "The bound for a positive power",
    power,
    2**t * (x**t + y**t),
    where=t > 0,
    split=x < y,
    by=[cite("calculus.powers", x=x + y, y=2 * larger, p=t) for larger in (x, y)],
    form=tuple(((2 * one) ** t - power) + (2 * other) ** t for one, other in ((x, y), (y, x))),
    why="The sum is at most twice the larger.",
    label="above",
)
geometric = (x / (1 - p)) ** (1 - p) * (y / p) ** p
weighted = cite("calculus.means", x=x / (1 - p), y=y / p, u=p)
proof.at_most(
    "The bound for a negative power",
    power,
    (x / (1 - p)) ** ((1 - p) * t) * (y / p) ** (p * t),
    where=t < 0,
    by=[cite("calculus.powers", [weighted], x=geometric, y=x + y, p=-t)],
    label="below",
)
proof.at_most(
    "Off the real axis the sum shrinks little",
    (x + y) ** 2 * (1 + sp.cos(b)) / 2,
    Modulus(x * sp.exp(sp.I * b) + y, evaluate=False) ** 2,
    form=(x - y) ** 2 * (1 - sp.cos(b)) / 2,
    label="turn",
)

# %% [markdown]
# The covariance has the logarithm of the second factor of [@kernel] for its kernel. If one step is
# a multiple of the other, the ratio at two nodes depends only on a difference of their indices.
# Where the ratio is small, the kernel's power series splits the double sum into products of single
# sums.
#
# ## Results
#
# The rule's error is bounded by [@ends] and [@step], and for a pair with [@above], [@below] and
# [@turn]. The left tail is summed by [@tail] and [@taylor], and ranks share a grid by [@ranks].
