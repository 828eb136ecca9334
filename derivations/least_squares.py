# %% [markdown]
# # Weighted least squares, and Lloyd's best linear unbiased estimators
#
# The paper regresses the means E Z_r on log x_(r), with weights 1/Var Z_r. Lloyd's estimators
# regress the observations on the means, with the whole covariance matrix.

# %%
import sympy as sp

from exactwls.derivations.distributions import line
from exactwls.derivations.symbols import alpha, beta, n, w, x, y
from exactwls.derivations.tools import Proof

proof = Proof()

# %% [markdown]
# ## The weighted line
#
# The sum of w (y - theta1 - theta2 x)^2 over any number of points depends on them through six
# weighted sums.

# %%
theta1, theta2, delta1, delta2 = sp.symbols("theta1 theta2 delta1 delta2", real=True)
sw, sx, sy, sxx, sxy, syy = sp.symbols("sw sx sy sxx sxy syy", real=True)
sums = {(0, 0): sw, (1, 0): sx, (0, 1): sy, (2, 0): sxx, (1, 1): sxy, (0, 2): syy}
square = sp.Poly((y - theta1 - theta2 * x) ** 2, x, y)
sum_of_squares = sp.Add(*(value * sums[powers] for powers, value in square.terms()))

gradient = [sum_of_squares.diff(theta) for theta in (theta1, theta2)]
solution = sp.solve(gradient, [theta1, theta2])
spread = sw * sxx - sx**2
intercept = proof.equal("The intercept", solution[theta1], (sxx * sy - sx * sxy) / spread)
slope = proof.equal("The slope", solution[theta2], (sw * sxy - sx * sy) / spread)

# %% [markdown]
# Any other line does worse, by the weighted sum of (delta1 + delta2 x)^2. That is positive
# unless every x is the same.

# %%
proof.equal(
    "The excess of another line",
    sum_of_squares.subs({theta1: intercept + delta1, theta2: slope + delta2})
    - sum_of_squares.subs(solution),
    sw * delta1**2 + 2 * sx * delta1 * delta2 + sxx * delta2**2,
)

# %% [markdown]
# The fitted line is theta1 + theta2 log x, which gives the parameters.

# %%
shape = theta2
scale = sp.exp(-theta1 / theta2)
proof.equal(
    "The line with this shape and scale",
    line.subs(alpha, scale.subs(shape, beta)),
    (theta1 + theta2 * sp.log(x)).subs(shape, beta),
)

# %% [markdown]
# ## A full weight matrix
#
# For a symmetric positive definite W, the criterion is (Y - X theta)' W (Y - X theta). If the
# residual at theta is W-orthogonal to the columns of X, a step d adds d' X' W X d to it, which
# is positive.

# %%
design = sp.MatrixSymbol("X", n, 2)
weights = sp.MatrixSymbol("W", n, n)
response = sp.MatrixSymbol("Y", n, 1)
gram = design.T * weights * design
projection = gram.inv() * design.T * weights
gls_solution = projection * response
proof.equal(
    "The residual is orthogonal to the design",
    design.T * weights * (response - design * gls_solution),
    sp.ZeroMatrix(2, 1),
)

residual, move = sp.MatrixSymbol("R", n, 1), sp.MatrixSymbol("d", 2, 1)
moved = residual - design * move
cross = move.T * design.T * weights * residual
proof.equal(
    "A step adds its own square, less two cross terms that orthogonality removes",
    moved.T * weights * moved - residual.T * weights * residual,
    move.T * gram * move - cross - cross.T.xreplace({weights.T: weights}),
)

points = range(3)
xs, ys, ws = (sp.symbols(f"{symbol}:{len(points)}") for symbol in (x, y, w))
rows, diagonal = sp.Matrix([[1, value] for value in xs]), sp.diag(*ws)
values = {
    total: sum(ws[m] * xs[m] ** a * ys[m] ** b for m in points) for (a, b), total in sums.items()
}
proof.equal_over(
    "With a diagonal W, the weighted line solves X' W X theta = X' W Y",
    "three symbolic points",
    [
        (
            rows.T * diagonal * rows * sp.Matrix([intercept, slope]).xreplace(values),
            rows.T * diagonal * sp.Matrix(ys),
        )
    ],
)

# %% [markdown]
# ## Lloyd's estimators
#
# The ordered sample has mean X (location, scale)', where X has the columns 1 and E Z_r, and
# covariance S times the squared scale. Take W as the inverse of S. The coefficients
# C = (X' W X)^-1 X' W are unbiased, as C X = I. Any other unbiased ones are C + D with D X = 0.
# The cross term C S D' then vanishes, so their covariance exceeds that of C by D S D'.

# %%
covariance = weights.inv()
other = sp.MatrixSymbol("D", 2, n)
transposed = weights * design * gram.inv()
proof.equal("C is unbiased", projection * design, sp.Identity(2))
proof.equal("The covariance of C", projection * covariance * transposed, gram.inv())
proof.equal(
    "The cross term has the factor D X",
    projection * covariance * other.T,
    gram.inv() * (other * design).T,
)

s11, s1m, smm = sp.symbols("s11 s1m smm", real=True)
blue_covariance = proof.equal(
    "That covariance, from the entries of X' W X",
    sp.Matrix([[s11, s1m], [s1m, smm]]).inv(),
    sp.Matrix([[smm, -s1m], [-s1m, s11]]) / (s11 * smm - s1m**2),
)

# %% [markdown]
# Both results solve one bordered system, which needs no inverse of S:
# S C' - X V = 0 and X' C' = I, where V is the estimators' covariance.

# %%
proof.equal("The first block row", covariance * transposed, design * gram.inv())
proof.equal("The second block row", design.T * transposed, sp.Identity(2))
