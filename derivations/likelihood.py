# %% [markdown]
# # Maximum likelihood: information, Cramer-Rao bounds and first-order biases
#
# For a complete sample of size $n$, we derive the large-sample covariance and the bias of order
# $1/n$ of the maximum likelihood estimates, for the log-logistic and the Weibull law. The paper
# quotes these as decimals, and we find them in closed form. Vectors and matrices are in the
# paper's order $(\alpha, \beta)$, which is scale and then shape.

# %%
from collections.abc import Callable, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import sympy as sp

from exactwls.derivations import distributions
from exactwls.derivations.calculus import beta_integral, gamma_integral
from exactwls.derivations.symbols import alpha, beta, n, order, t, u, x, y, z
from exactwls.derivations.tools import Expr, Proof, named

proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        (alpha, beta): "the scale and the shape",
        x: "an observation",
        z: r"its standardised value $\beta \log(x/\alpha)$",
        u: "the logistic distribution function at $z$",
        y: "the exponential of $z$",
        order: "a whole power",
    },
    written={order: "m"},
    unit=[u],
)
PARAMETERS = (alpha, beta)

# %% [markdown]
# ## Derivatives of the log density
#
# Write $\ell$ for the log density of one observation, and subscripts for its derivatives in the
# parameters. The density of $x$ is that of $z$ times $\beta/x$. So each derivative of $\ell$ is a
# polynomial in $z$ and one more variable, which is $u$ for the log-logistic law and $y$ for the
# Weibull law.

# %%
z_slopes = {alpha: -beta / alpha, beta: z / beta}
in_x = {z: named("z", distributions.standardised)}
proof.equal(
    "The derivatives of $z$",
    tuple(sp.Derivative(in_x[z], parameter) for parameter in PARAMETERS),
    tuple(slope.xreplace(in_x) for slope in z_slopes.values()),
    routine=True,
)


class Model(NamedTuple):
    """A law, through a variable h in which h' and f'/f are polynomials."""

    variable: Expr
    variable_slope: Expr
    log_density_slope: Expr
    tilted: Callable[[int], Expr]
    """E[h^power exp(t z)]."""

    def derivative(self, function: Expr, parameter: Expr) -> Expr:
        along_z = function.diff(z) + function.diff(self.variable) * self.variable_slope
        return sp.expand(function.diff(parameter) + along_z * z_slopes[parameter])

    def score(self, parameter: Expr) -> Expr:
        return sp.log(beta).diff(parameter) + self.log_density_slope * z_slopes[parameter]

    def mean(self, function: Expr) -> Expr:
        terms = sp.Poly(function, z, self.variable).terms()
        return sp.expand(sum(value * moment(self.tilted, *powers) for powers, value in terms))


@cache
def moment(tilted: Callable[[int], Expr], degree: int, power: int) -> Expr:
    return sp.expand(tilted(power).diff(t, degree).subs(t, 0))


logistic = Model(
    u, u * (1 - u), 1 - 2 * u, lambda m: beta_integral(u ** (m + t) * (1 - u) ** -t, u).value
)
gumbel = Model(y, y, 1 - y, lambda m: gamma_integral(y ** (m + t) * sp.exp(-y), y).value)


def subscripted(*parameters: Expr) -> str:
    return rf"\ell_{{{' '.join(map(sp.latex, parameters))}}}"


for name, model, h, density in (
    ("log-logistic", logistic, distributions.logistic_cdf, distributions.loglogistic_density),
    ("Weibull", gumbel, sp.exp(z), distributions.weibull_density),
):
    letter = model.variable.name
    variable = named(letter, h)
    proof.equal(
        f"The derivative of ${letter}$",
        sp.Derivative(variable, z),
        model.variable_slope.subs(model.variable, variable),
        routine=True,
    )
    values = in_x | {model.variable: variable.subs(z, distributions.standardised)}
    proof.equal(
        f"The {name} scores",
        tuple(named(subscripted(a), sp.expand(density.diff(a) / density)) for a in PARAMETERS),
        tuple(model.score(a).xreplace(values) for a in PARAMETERS),
        why=f"The density is [@distributions.{name.lower().replace('-', '')}-density].",
    )

# %% [markdown]
# ## Information and bias
#
# The information in one observation is the matrix $K$ with the entries
# $K_{ab} = -\operatorname{E} \ell_{ab}$, where $a$ and $b$ run over the parameters. The Cramér-Rao
# bound is $K^{-1}/n$. With $K^{ab}$ for the entries of $K^{-1}$, the bias of the estimate of the
# parameter $d$ is, to order $1/n$,
#
# $$\frac{1}{n} \sum_{a, b, c} K^{da} K^{bc} \left( \frac{1}{2} \operatorname{E} \ell_{abc}
# + \operatorname{E}[\ell_{ab} \ell_c] \right).$$
#
# Bartlett's identities, which hold for any regular likelihood, check the means that go into this.

# %%
proof.assume(
    "The expansion of the bias",
    why="The formula above is the general one of Cox and Snell, and is taken as known.",
    label="cox-snell",
)
proof.assume(
    "The mean of each monomial",
    why="The mean of $z^m$ times a power of $u$ or $y$ is the $m$-th derivative of a beta or a "
    "gamma integral, taken under its sign as in [@gumbel_moments.under-the-sign].",
)


# %%
class Asymptotics(NamedTuple):
    """The information in one observation; the Cramer-Rao bound and the bias for n."""

    information: Expr
    covariance: Expr
    bias: Expr


def asymptotics(name: str, model: Model, parameters: Sequence[Expr] = PARAMETERS) -> Asymptotics:
    size = len(parameters)
    first = [model.score(parameter) for parameter in parameters]
    second = sp.Matrix(size, size, lambda a, b: model.derivative(first[a], parameters[b]))
    information = -second.applyfunc(model.mean)
    proof.equal(
        f"{name}: the scores have mean 0",
        tuple(
            named(rf"\operatorname{{E}} {subscripted(parameter)}", model.mean(score))
            for parameter, score in zip(parameters, first, strict=True)
        ),
        (0,) * size,
        routine=True,
    )
    products = sp.Matrix(size, size, lambda a, b: model.mean(first[a] * first[b]))
    proof.equal(
        f"{name}: the information is the covariance of the scores",
        named("K", information),
        named(r"\left( \operatorname{E}[\ell_a \ell_b] \right)", products),
        information.applyfunc(sp.factor),
    )
    triples = list(product(range(size), repeat=3))
    third = [model.mean(model.derivative(second[a, b], parameters[c])) for a, b, c in triples]
    mixed = [model.mean(second[a, b] * first[c]) for a, b, c in triples]
    proof.equal(
        f"{name}: Bartlett's third identity, for each $a$, $b$ and $c$ in turn",
        named(
            r"\left( \operatorname{E} \ell_{abc} + \operatorname{E}[\ell_{ab} \ell_c] \right)",
            sp.Matrix([list(map(sp.Add, third, mixed))]),
        ),
        named(
            r"\left( -\partial_c K_{ab} \right)",
            sp.Matrix([[-information[a, b].diff(parameters[c]) for a, b, c in triples]]),
        ),
        routine=True,
    )
    inverse = information.adjugate() / sp.expand(information.det())
    bias = sp.zeros(size, 1)
    for (a, b, c), skew, cross in zip(triples, third, mixed, strict=True):
        bias += inverse[:, a] * inverse[b, c] * (skew / 2 + cross)
    matrices = (information, inverse / n, bias / n)
    return Asymptotics(*(sp.ImmutableMatrix(m.applyfunc(sp.factor)) for m in matrices))


# %% [markdown]
# ## A case that can be solved exactly
#
# With a known Weibull shape, the estimate of $\alpha$ is $\alpha (G/n)^{1/\beta}$, where $G$ is a
# gamma variable of shape $n$. At $\beta = 1/m$ its mean is a polynomial in $1/n$, whose linear term
# the expansion must reproduce.

# %%
known_shape = asymptotics("Known shape", gumbel, [alpha]).bias[0]
power_mean = gamma_integral(x ** (n - 1 + t) * sp.exp(-x) / sp.gamma(n), x).value / n**t
exact_bias = alpha * (sp.rf(n, order) / n**order - 1)
proof.equal(
    "The exact bias",
    alpha * sp.Integral((x / n) ** order * x ** (n - 1) * sp.exp(-x) / sp.gamma(n), (x, 0, sp.oo))
    - alpha,
    exact_bias,
)
proof.equal_at(
    "The expansion gives the exact bias, to order $1/n$",
    sp.Limit(n * exact_bias, n, sp.oo),
    n * known_shape.subs(beta, 1 / order),
    points=[{order: m} for m in range(1, 6)],
    cases=r"$m \le 5$",
    why="The right side is $n$ times the bias from [@cox-snell].",
)

# %% [markdown]
# ## The log-logistic law
#
# The paper's 0.6993, in its equation 9, and its 1.2764 are the two constants for the shape. As a
# check on the means, we also integrate the products of the scores numerically.


# %%
def integrated(name: str, model: Model, law: Asymptotics, z_of: Expr, measure: Expr) -> None:
    """Check the information against its definition, with z in the model's variable."""
    scores = [model.score(parameter).subs(z, z_of) for parameter in PARAMETERS]
    limits = (model.variable, 0, 1 if model is logistic else sp.oo)
    pairs = [(a, b) for a, b in ((0, 0), (0, 1), (1, 1)) if law.information[a, b]]
    proof.close(
        f"{name}: the information as integrals",
        tuple(sp.Integral(scores[a] * scores[b] * measure, limits) for a, b in pairs),
        tuple(law.information[pair] for pair in pairs),
        points=[{alpha: 2, beta: 3}],
        cases=r"$\alpha = 2$ and $\beta = 3$",
        digits=10,
        routine=True,
    )


def bounds(law: Asymptotics) -> tuple[Expr, Expr, Expr]:
    return (
        named(r"\operatorname{Var} \hat{\alpha}", law.covariance[0, 0]),
        named(r"\operatorname{Cov}(\hat{\alpha}, \hat{\beta})", law.covariance[0, 1]),
        named(r"\operatorname{Var} \hat{\beta}", law.covariance[1, 1]),
    )


def biases(law: Asymptotics) -> tuple[Expr, ...]:
    names = (rf"\operatorname{{bias}} \hat{{{sp.latex(each)}}}" for each in PARAMETERS)
    return tuple(map(named, names, law.bias))


loglogistic = asymptotics("Log-logistic", logistic)
integrated("Log-logistic", logistic, loglogistic, sp.log(u / (1 - u)), sp.S.One)
pi2 = sp.pi**2
proof.equal(
    "The log-logistic Cramér-Rao bound",
    bounds(loglogistic),
    (3 * alpha**2 / (n * beta**2), 0, 9 * beta**2 / (n * (3 + pi2))),
    label="loglogistic-bound",
)
proof.equal(
    "The log-logistic biases",
    biases(loglogistic),
    (3 * alpha / (2 * n * beta**2), 9 * beta * (8 * pi2 + 15) / (4 * n * (3 + pi2) ** 2)),
    why="These come from [@cox-snell].",
    label="loglogistic-bias",
)

# %% [markdown]
# ## The Weibull law
#
# The paper's 1.109 and 0.608 are the constants in the bounds for the scale and the shape.

# %%
weibull = asymptotics("Weibull", gumbel)
integrated("Weibull", gumbel, weibull, sp.log(y), sp.exp(-y))
offset = 1 - sp.EulerGamma
proof.equal(
    "The Weibull Cramér-Rao bound",
    bounds(weibull),
    (
        (1 + 6 * offset**2 / pi2) * alpha**2 / (n * beta**2),
        6 * alpha * offset / (n * pi2),
        6 * beta**2 / (n * pi2),
    ),
    label="weibull-bound",
)
shape_bias = 18 * beta * (pi2 - 2 * sp.zeta(3)) / (n * pi2**2)
proof.equal(
    "The Weibull biases",
    biases(weibull),
    (
        alpha * (1 + 6 * offset**2 / pi2) / (2 * n * beta**2)
        + alpha * ((3 + 12 * offset) / pi2 - 36 * offset * sp.zeta(3) / pi2**2 - 1) / (n * beta),
        shape_bias,
    ),
    why=r"These come from [@cox-snell], and $\zeta$ is Riemann's function.",
    label="weibull-bias",
)

# %% [markdown]
# ## Results
#
# The log-logistic estimates have the covariance [@loglogistic-bound] and the biases
# [@loglogistic-bias]. The Weibull estimates have [@weibull-bound] and [@weibull-bias].
