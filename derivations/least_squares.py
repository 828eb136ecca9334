# %% [markdown]
# # Weighted least squares, and Lloyd's best linear unbiased estimators
#
# The paper regresses the means $\operatorname{E} Z_r$ on $\log x_{(r)}$, with the weights
# $1/\operatorname{Var} Z_r$. We solve that regression, first for diagonal weights and then for a
# full matrix. Lloyd's estimators go the other way: they regress the observations on the means,
# with the whole covariance matrix. We show that they are the best linear unbiased ones.

# %%
import sympy as sp

from exactwls.derivations.distributions import line
from exactwls.derivations.symbols import alpha, beta, k, n, w, x, y
from exactwls.derivations.tools import Kernel, Proof, named, unfold

theta1, theta2, delta1, delta2 = sp.symbols("theta1 theta2 delta1 delta2", real=True)
sw, sx, sy, sxx, sxy, syy = sp.symbols("sw sx sy sxx sxy syy", real=True)
s11, s1m, smm = sp.symbols("s11 s1m smm", real=True)
points = range(3)
xs, ys, ws = (sp.symbols(f"{symbol}:{len(points)}", real=True) for symbol in (x, y, w))
design, weights = sp.MatrixSymbol("X", n, 2), sp.MatrixSymbol("W", n, n)
response, residual = sp.MatrixSymbol("Y", n, 1), sp.MatrixSymbol("R", n, 1)
move, other = sp.MatrixSymbol("d", 2, 1), sp.MatrixSymbol("D", 2, n)
sums = {(0, 0): sw, (1, 0): sx, (0, 1): sy, (2, 0): sxx, (1, 1): sxy, (0, 2): syy}
proof = Proof(
    __name__,
    symbols={
        (theta1, theta2): "the intercept and the slope of a line",
        (delta1, delta2): "changes to them",
        tuple(sums.values()): "the weighted sums of $1$, $x$, $y$, $x^2$, $x y$ and $y^2$",
        (*xs, *ys, *ws): "three points and their weights",
        (x, alpha, beta): "an observation, the scale and the shape",
        k: "a factor",
        design: "the design: $n$ rows, each with a 1 and the regressor",
        weights: "a symmetric, positive definite matrix of weights",
        (response, residual): "the responses, and the residuals",
        (move, other): "changes to the estimates, and to their coefficients",
        (s11, s1m, smm): "the entries of $X^T W X$",
    },
    written={
        **{total: f"S_{{{total.name[1:]}}}" for total in sums.values()},
        **{s11: "G_{11}", s1m: "G_{12}", smm: "G_{22}"},
    },
)

# %% [markdown]
# ## The weighted line
#
# The sum of $w (y - \theta_1 - \theta_2 x)^2$ over any number of points depends on them through six
# weighted sums. With positive weights, $\Delta$ below is positive unless every $x$ is the same.

# %%
square = sp.Poly((y - theta1 - theta2 * x) ** 2, x, y)
sum_of_squares = sp.Add(*(value * sums[powers] for powers, value in square.terms()))
spread = sw * sxx - sx**2
Q, Delta = proof.define(
    "The sum of squares, and the spread of $x$",
    (named("Q(#1, #2)", sum_of_squares, theta1, theta2), named(r"\Delta", spread)),
)

gradient = [sum_of_squares.diff(theta) for theta in (theta1, theta2)]
fitted = proof.define(
    "The fitted intercept and slope",
    (
        named(r"\hat{\theta}_1", (sxx * sy - sx * sxy) / Delta),
        named(r"\hat{\theta}_2", (sw * sxy - sx * sy) / Delta),
    ),
    label="line",
)
intercept, slope = unfold(fitted)
solution = {theta1: intercept, theta2: slope}
best = Q.subs({theta1: fitted[0], theta2: fitted[1]})
proof.equal(
    "Any other line does worse",
    Q.subs({theta1: fitted[0] + delta1, theta2: fitted[1] + delta2}) - best,
    sw * delta1**2 + 2 * sx * delta1 * delta2 + sxx * delta2**2,
    where=Delta > 0,
    why=r"The right side is the weighted sum of $(\delta_1 + \delta_2 x)^2$.",
    label="minimum",
    kernel=Kernel("wls_line", (sw, sx, sy, sxx, sxy), fitted),
)

# %% [markdown]
# In the paper's regression the fitted line is $\theta_1 + \theta_2 \log x$. Matching it to
# [@distributions.weibull-line] gives the parameters.

# %%
shape = theta2
scale = sp.exp(-theta1 / theta2)
estimates = proof.define(
    "The shape and the scale",
    (named(r"\hat{\beta}", shape), named(r"\hat{\alpha}", scale)),
    label="parameters",
)
proof.equal(
    "With a positive slope, the line of this shape and scale is the fitted one",
    line.xreplace({beta: estimates[0].subs(theta2, beta), alpha: estimates[1].subs(theta2, beta)}),
    theta1 + beta * sp.log(x),
    label="parameters-fit",
)

# %% [markdown]
# Suppose that the sums are those of the standardised values $z$. The regression that is really
# done has $\log \alpha + z/\beta$ in their place, and we mark its coefficients with a star. Their
# errors scale with the parameters, so no moment of the observations plays a part.

# %%
start, stretch = sp.log(alpha), 1 / beta
observed = {
    sx: start * sw + stretch * sx,
    sxy: start * sy + stretch * sxy,
    sxx: start**2 * sw + 2 * start * stretch * sx + stretch**2 * sxx,
}
proof.define(
    "The sums of the real regression",
    tuple(named(f"S^*_{{{total.name[1:]}}}", value) for total, value in observed.items()),
)
from_observations = tuple(
    named(rf"\hat{{\theta}}^*_{m}", each.xreplace(observed))
    for m, each in enumerate(unfold(fitted), 1)
)
proof.define("Its coefficients", from_observations, routine=True)
proof.equal(
    "The fit is equivariant",
    from_observations,
    (fitted[0] - beta * start * fitted[1], beta * fitted[1]),
    where=Delta > 0,
    label="equivariance",
)

# %% [markdown]
# ## A full weight matrix
#
# The criterion is now $(Y - X \theta)^T W (Y - X \theta)$. The paper's formula leaves a residual
# $R$ that is orthogonal to the design. A step $d$ away from it then adds $d^T G d$ to the
# criterion, which is positive.

# %%
gram = design.T * weights * design
G = proof.define("The Gram matrix", named("G", gram))
C = proof.define("The coefficients", named("C", G.inv() * design.T * weights), label="coefficients")
projection, gls_solution = unfold((C, C * response))
proof.equal(
    "The residual of the estimates $C Y$ is orthogonal to the design",
    design.T * weights * (response - design * C * response),
    sp.ZeroMatrix(2, 1),
    label="orthogonal",
)

moved = residual - design * move
cross = move.T * design.T * weights * residual
proof.equal(
    "A step adds its own square, less two cross terms that orthogonality removes",
    sp.MatMul(sp.Transpose(moved), weights, moved) - residual.T * weights * residual,
    move.T * G * move - cross - cross.T.xreplace({weights.T: weights}),
    label="step",
)

scaled = proof.define("Weights on another scale", named("W_k", k * weights), routine=True)
proof.equal(
    "Scaling $W$ changes its determinant at will, and leaves the estimates as they are",
    design.T * scaled * design * C,
    design.T * scaled,
    why="So the same coefficients solve the equations for $W_k$ too.",
    label="rescaling",
)

rows, diagonal = sp.Matrix([[1, value] for value in xs]), sp.diag(*ws)
values = {
    total: sum(ws[m] * xs[m] ** a * ys[m] ** b for m in points) for (a, b), total in sums.items()
}
proof.equal_over(
    "With diagonal weights, the line [@line] solves the same equations",
    "three symbolic points",
    [
        (
            rows.T * diagonal * rows * sp.Matrix(unfold(fitted)).xreplace(values),
            rows.T * diagonal * sp.Matrix(ys),
        )
    ],
    where=spread.xreplace(values) > 0,
    routine=True,
)

# %% [markdown]
# ## Lloyd's estimators
#
# Now let $Y$ be the ordered sample, and let $X$ have the columns 1 and $\operatorname{E} Z_r$. The
# mean of $Y$ is $X$ times the location and the scale. Its covariance is $\Sigma$ times the squared
# scale, where $\Sigma$ is that of the $Z_r$. Take $W = \Sigma^{-1}$. The estimates $C Y$ are
# unbiased. Any other unbiased coefficients are $C + D$ with $D X = 0$. The cross term then
# vanishes, so their covariance exceeds that of $C Y$ by $D \Sigma D^T$.

# %%
covariance = weights.inv()
transposed = weights * design * gram.inv()
Sigma, CT = proof.define(
    "The covariance matrix, and the transpose of $C$",
    (named(r"\Sigma", covariance), named("C^T", weights * design * G.inv())),
    why="$W$ and $G$ are symmetric.",
)
proof.equal("The estimates are unbiased", C * design, sp.Identity(2), label="unbiased")
proof.equal("Their covariance, over the squared scale", C * Sigma * CT, G.inv(), label="covariance")
proof.equal(
    "The cross term has the factor $D X$",
    C * Sigma * other.T,
    sp.MatMul(G.inv(), sp.Transpose(other * design)),
)

entries = sp.ImmutableMatrix([[s11, s1m], [s1m, smm]])
inverse = entries.adjugate() / entries.det()
errors = proof.define(
    "That covariance, from the entries of $G$",
    tuple(named(f"V_{{{a + 1}{b + 1}}}", inverse[a, b]) for a, b in ((0, 0), (0, 1), (1, 1))),
    routine=True,
)
V = sp.ImmutableMatrix([[errors[0], errors[1]], [errors[1], errors[2]]])
blue_covariance = sp.Matrix(unfold(V))
proof.equal(
    "They make up the inverse",
    entries * V,
    sp.ImmutableMatrix(sp.eye(2)),
    where=entries.det() > 0,
    routine=True,
    kernel=Kernel("blue_covariance", (s11, s1m, smm), errors),
)

# %% [markdown]
# The coefficients and their covariance together solve one bordered system, which needs no inverse
# of $\Sigma$.

# %%
proof.equal(
    "The two block rows of the system",
    (Sigma * CT, design.T * CT),
    (design * G.inv(), sp.Identity(2)),
    label="bordered",
)

# %% [markdown]
# ## Results
#
# The weighted line is [@line], and it gives the parameters by [@parameters]. Lloyd's estimators
# have the coefficients [@coefficients] and the covariance [@covariance].
