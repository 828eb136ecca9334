# %% [markdown]
# # The bias and MSE of the estimators, as integrals
#
# The paper finds each estimator's bias and mean square error (MSE) by simulation. They are also
# integrals of low dimension, whatever the sample size, and `exactwls.performance` evaluates those.
# This chapter has the identities that it uses. By [@least_squares.equivariance], we may take the
# observations $y$ to be the standard variable itself, whose location is 0 and whose scale is 1.

# %%
import sympy as sp

from exactwls.derivations import least_squares
from exactwls.derivations.distributions import gumbel_density, logistic_density
from exactwls.derivations.symbols import k, n, r, sigma, u, v, x, z
from exactwls.derivations.tools import Proof, named

ybar, mubar, c, location, point = sp.symbols("ybar mubar c m U", real=True)
Q, L, t, weight, total, D = sp.symbols("Q L t w W D", positive=True)
first, second, A0, A1, A2, S1, S2 = sp.symbols("M1 M2 A0 A1 A2 S1 S2", real=True)
C0, C1, following = sp.symbols("C0 C1 y", real=True)
proof = Proof(
    __name__,
    symbols={
        (ybar, mubar): "the weighted means of the ordered values and of their expectations",
        Q: r"the weighted sum of squares of the values about $\bar y$",
        L: "the weighted sum of their products with the centred expectations",
        (t, c, x, u, v): "variables of integration",
        k: "a power",
        (n, r): "the sample size and a rank",
        (C0, C1, following): "two totals of coefficients, and the next value",
        (weight, total): "the weight of a value, and the total of those before it",
        D: "the height of a value above the mean of those before it",
        (location, sigma): "an estimated location and scale",
        (z, point): "a value, and the same when standardised by those estimates",
        (A0, A1, A2): r"the sums of $\rho''$, $U \rho''$ and $U^2 \rho''$",
        (S1, S2): r"the sums of $\rho'$ and $U \rho'$",
        (first, second): "the mean of an estimate whose true value is 1, and of its square",
    },
    written={
        ybar: r"\bar{y}",
        mubar: r"\bar{\mu}",
        **{each: f"{each.name[0]}_{each.name[1]}" for each in (first, second, A0, A1, A2, S1, S2)},
        **{C0: "C_0", C1: "C_1"},
    },
    unit=[u, v],
)

# %% [markdown]
# ## The regression
#
# Let the weights add up to 1. The paper's line, [@least_squares.line], then depends on the sample
# through only three statistics.

# %%
sums = {
    least_squares.sw: 1,
    least_squares.sx: ybar,
    least_squares.sy: mubar,
    least_squares.sxx: Q + ybar**2,
    least_squares.sxy: L + ybar * mubar,
}
intercept, slope = (each.xreplace(sums) for each in (least_squares.intercept, least_squares.slope))
shape, centre = proof.equal(
    "The estimated shape, and the estimated location",
    (slope, -intercept / slope),
    (L / Q, ybar - mubar * Q / L),
    label="estimates",
)

# %% [markdown]
# Both have a quotient, which we remove by Euler's integral. A moment of the shape then needs the
# mean of $L^k e^{-t Q}$, and one of the scale needs that of $Q^k e^{-t L}$.

# %%
proof.equal(
    "A power of the shape, and one of the scale",
    tuple(
        sp.Integral(t ** (k - 1) * above**k * sp.exp(-t * below) / sp.gamma(k), (t, 0, sp.oo))
        for above, below in ((L, Q), (Q, L))
    ),
    (shape**k, shape**-k),
    label="powers",
)

# %% [markdown]
# The sum $Q$ ties every pair of ranks together, through $\bar y$. A sum of squares about a fixed
# centre $c$ does not, and it differs from $Q$ by one square.

# %%
proof.equal(
    "Moving the centre, for one value",
    weight * (z - c) ** 2 - weight * (z - ybar) ** 2,
    weight * (c - ybar) ** 2 - 2 * (c - ybar) * weight * (z - ybar),
    why="Over all the values the weights add up to 1, and the last term to 0.",
    label="centre",
)
proof.equal(
    "The extra square integrates out",
    sp.sqrt(t / sp.pi) * sp.Integral(sp.exp(-t * (Q + x)) / sp.sqrt(x), (x, 0, sp.oo)),
    sp.exp(-t * Q),
    why=r"Here $x$ is the square of $c - \bar y$, and each $x$ comes from two values of $c$. "
    "So this is an integral over all $c$, of a product with one factor for each rank.",
    label="squares",
)

# %% [markdown]
# ## The mean of a product
#
# The mean of such a product takes $n$ running integrals, by [@calculus.all-ranks]. The powers of a
# linear statistic such as $L$ ride along with them, by the binomial theorem.

# %%
proof.equal(
    "When every factor is 1, each running integral is a power of the distribution function",
    sp.Integral(r * v ** (r - 1), (v, 0, u)),
    u**r,
    by=[proof.cite("calculus.fundamental", z=v, f=v**r, G=r * v ** (r - 1), a=0, b=u)],
    citing=["calculus.all-ranks"],
    why="So the grid must follow the steepness of this power.",
    label="running",
)

# %% [markdown]
# The coefficients of $L$ add up to 0. The total of those above a gap is positive, and we call it
# $C_0$ for the gap below a value and $C_1$ for that above. So $L$ is a positive mixture of the
# gaps, and $e^{-t L}$ only damps each running integral, however large $t$ is.

# %%
proof.equal(
    "Summation by parts, for one value",
    (C0 - C1) * z - C1 * (following - z),
    C0 * z - C1 * following,
    why="Over all the values the right side telescopes to 0.",
    label="gaps",
)

# %% [markdown]
# The powers of $Q$ can be built from the gaps too. Measure heights from the mean of the values so
# far, and add a new value at the height $D$. No term of the result is negative, so nothing cancels.

# %%
moved = weight * D / (total + weight)
proof.equal(
    "Welford's update of the height and of the sum of squares",
    (D - moved, Q + weight * D**2 - (total + weight) * moved**2),
    (total * D / (total + weight), Q + weight * total * D**2 / (total + weight)),
    label="welford",
)
proof.equal(
    "A power of the estimated scale of the lifetimes",
    sp.exp(k * centre),
    sp.exp(k * ybar) * sp.exp(-k * mubar * Q / L),
    why=r"The first factor is a product over the ranks. The second is 1 for the logistic law, "
    r"whose $\bar\mu$ is 0. For the Gumbel law its mean is taken from the moments in [@powers].",
    label="scale",
)

# %% [markdown]
# ## Maximum likelihood
#
# Let $\rho$ be minus the logarithm of the density, and let $U$ be a value that is standardised by
# the estimates. These make the sums of two terms vanish. We take the Gumbel law first, and then the
# logistic law.

# %%
standardised = (z - location) / sigma
rhos = [-sp.log(density.subs(z, point)) for density in (gumbel_density, logistic_density)]
pulls = [sp.exp(point) - 1, (sp.exp(point) - 1) / (sp.exp(point) + 1)]
proof.equal(
    r"The slope $\rho'$",
    tuple(sp.Derivative(rho, point) for rho in rhos),
    tuple(pulls),
    why="Each has the sign of $U$. So no second term below is less than $-1$, and since those add "
    "up to 0, only a bounded range of $U$ plays a part.",
    label="slopes",
)
for law, rho, pull in zip(("Gumbel", "logistic"), rhos, pulls, strict=True):
    log_density = (-rho - sp.log(sigma)).subs(point, standardised)
    terms, bend = (pull, point * pull - 1), pull.diff(point)
    slopes = bend, point * bend, pull + point * bend, point * pull + point**2 * bend
    proof.equal(
        f"The two terms of the {law} score",
        tuple(sigma * sp.Derivative(log_density, each) for each in (location, sigma)),
        tuple(each.subs(point, standardised) for each in terms),
        label=f"{law.lower()}-score",
    )
    proof.equal(
        "Their derivatives by the two estimates",
        tuple(
            -sigma * sp.Derivative(term.subs(point, standardised), each)
            for term in terms
            for each in (location, sigma)
        ),
        tuple(each.subs(point, standardised) for each in slopes),
        routine=True,
    )

# %% [markdown]
# By [@calculus.root], the density of the estimates is that of the two sums at 0, weighted by their
# Jacobian. Add up those derivatives, and use the two equations themselves.

# %%
jacobian = proof.define(
    "The Jacobian",
    named("J(#1, #2)", (A0 * (S2 + A2) - A1 * (S1 + A1)) / sigma**2, S1, S2),
)
proof.equal(
    "At the estimates",
    jacobian.subs({S1: 0, S2: n}),
    (n * A0 + A0 * A2 - A1**2) / sigma**2,
    citing=["calculus.root"],
    why="In the two products, the terms of a value with itself cancel. So each term involves one "
    "value or two different ones. The values are independent, and the Fourier transform of the "
    "weighted density is therefore made of four transforms of a single value.",
    label="jacobian",
)

# %% [markdown]
# ## Removing the bias

# %%
proof.equal(
    "The MSE of an estimate that is divided by its mean",
    second / first**2 - 2 * first / first + 1,
    ((second - 2 * first + 1) - (first - 1) ** 2) / first**2,
    where=first > 0,
    why="The numerator is the MSE less the square of the bias.",
    label="unbiased",
)

# %% [markdown]
# ## Results
#
# The regression's estimates are [@estimates]. Their moments are means of products, by [@powers],
# [@squares] and [@scale]. The density of the maximum likelihood estimates has the weight
# [@jacobian].
