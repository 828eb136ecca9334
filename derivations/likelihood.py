# %% [markdown]
# # Maximum likelihood: information, Cramer-Rao bounds and first-order biases
#
# For a complete sample of size $n$, we derive the large-sample covariance and the bias of order
# $1/n$ of the maximum likelihood estimates, for the log-logistic and the Weibull law. The paper
# quotes these as decimals, and we find them in closed form. Vectors and matrices are in the
# paper's order, which is scale and then shape.

# %%
from collections.abc import Callable, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import sympy as sp

from exactwls.derivations import distributions
from exactwls.derivations._retired import retired
from exactwls.derivations.calculus import at_zero, beta_integral, gamma_integral
from exactwls.derivations.symbols import alpha, beta, j, n, order, t, u, x, y, z
from exactwls.derivations.tools import Expr, Proof, Step, named, over, unfold

__getattr__ = retired(__name__)
degree = sp.Symbol("m", integer=True, nonnegative=True)
proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        (alpha, beta): "the scale and the shape",
        x: "an observation",
        z: "its standardised value",
        u: "the logistic distribution function at $z$",
        y: "the exponential of $z$",
        (degree, j, order): "whole powers",
        t: "the argument of an MGF",
    },
    written={order: "m"},
    unit=[u],
)
PARAMETERS = (alpha, beta)

# %% [markdown]
# ## Derivatives of the log density
#
# Write $\ell$ for the log density of one observation. The density of $x$ is that of $z$ times
# $\beta/x$. So each derivative of $\ell$ in the parameters is a polynomial in $z$ and one more
# variable, which is $u$ for the log-logistic law and $y$ for the Weibull law.

# %%
z_slopes = {alpha: -beta / alpha, beta: z / beta}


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


class Asymptotics(NamedTuple):
    """The information in one observation; the Cramer-Rao bound and the bias for n."""

    information: Expr
    covariance: Expr
    bias: Expr


def subscripted(*parameters: Expr) -> str:
    return rf"\ell_{{{' '.join(map(sp.latex, parameters))}}}"


@cache
def derivatives(model: Model) -> dict[tuple[Expr, ...], Expr]:
    """The first three derivatives of the log density, each under its name."""
    is_logistic = model is logistic
    name = "Log-logistic" if is_logistic else "Weibull"
    density = distributions.loglogistic_density if is_logistic else distributions.weibull_density
    standard = distributions.standardised
    law = distributions.logistic_cdf if is_logistic else sp.exp(z)
    in_x = {z: standard, model.variable: law.subs(z, standard)}
    found: dict[tuple[Expr, ...], Expr] = {(a,): sp.expand(model.score(a)) for a in PARAMETERS}
    for key in ((alpha, alpha), (alpha, beta), (beta, beta)):
        found[key] = model.derivative(found[key[:-1]], key[-1])
        found |= {
            (*key, c): model.derivative(found[key], c)
            for c in PARAMETERS
            if c == beta or key[-1] == alpha
        }
    names = {
        key: named(f"{subscripted(*key)}(#1, #2)", x, z, model.variable) for key, x in found.items()
    }
    proof.define(f"{name}: the derivatives as polynomials", tuple(names.values()), routine=True)
    before = {key: names[key[:-1]].xreplace(in_x) if key[1:] else sp.log(density) for key in names}
    proof.equal(
        f"{name}: each is the derivative of the one before, and the first of the log density",
        tuple(sp.Derivative(before[key], key[-1]) for key in names),
        tuple(each.xreplace(in_x) for each in names.values()),
        routine=True,
    )
    return names


for model in (logistic, gumbel):
    derivatives(model)

# %% [markdown]
# ## Means
#
# The mean of such a polynomial is a sum of means of monomials. Each of those is a derivative of a
# beta or a gamma integral.

# %%
laws = {
    logistic: (sp.log(u / (1 - u)), 1, (u, 0, 1)),
    gumbel: (sp.log(y), sp.exp(-y), (y, 0, sp.oo)),
}


def average(model: Model, polynomial: Expr) -> Expr:
    """Its mean, as an integral over the model's variable."""
    standard, weight, limits = laws[model]
    return sp.Integral(polynomial.xreplace({z: standard}) * weight, limits)


for label, model in (("logistic", logistic), ("gumbel", gumbel)):
    standard, weight, limits = laws[model]
    given = {"mu": over(*limits), "f": model.variable**j * weight, "phi": standard, "t": 0, "h": 1}
    proof.equal(
        f"The mean of a monomial, in ${model.variable}$",
        average(model, z**degree * model.variable**j),
        at_zero(model.tilted(j), (t, degree)),
        by=[proof.cite("calculus.under-the-sign", eta=t, **given)],
        label=f"{label}-monomial",
    )


def means(claim: str, model: Model, polynomials: dict[Expr, Expr], letter: str) -> dict[Expr, Expr]:
    """The mean of each polynomial under a name, which stands for its proved value."""
    label = f"{'logistic' if model is logistic else 'gumbel'}-monomial"
    expanded = [sp.expand(unfold(each)) for each in polynomials.values()]
    powers = {x for each in expanded for x in sp.Poly(each, z, model.variable).monoms() if x[0]}
    names = [
        named(f"{letter}_{{{' '.join(map(sp.latex, key))}}}", average(model, each))
        for key, each in polynomials.items()
    ]
    proof.define(claim, tuple(names), routine=True)
    values = proof.equal(
        "Their values",
        tuple(names),
        tuple(average(model, each) for each in expanded),
        tuple(sp.factor(model.mean(each)) for each in expanded),
        links=[[], [proof.cite(label, m=a, j=b) for a, b in sorted(powers)]],
        routine=True,
    )
    rebound = (name.standing_for(value) for name, value in zip(names, values, strict=True))
    return dict(zip(polynomials, rebound, strict=True))


# %% [markdown]
# ## Information and bias
#
# The information in one observation is the matrix $K$ of minus the means of the second derivatives.
# The Cramér-Rao bound is its inverse over $n$, with the entries $V$. The first-order bias needs one
# more mean $A$, of half a third derivative plus a second derivative times a first. Each index runs
# over the $p$ parameters.

# %%
V, A = (sp.Function(each, real=True) for each in "VA")
a, b, c, d, size = indices = sp.symbols("a b c d p", integer=True, positive=True)
proof.symbols |= {indices[:4]: "the indices of parameters", size: "their number"}
formula = n * sp.Sum(V(d, a) * V(b, c) * A(a, b, c), (c, 1, size), (b, 1, size), (a, 1, size))
proof.define(
    "The first-order bias of Cox and Snell",
    named(r"\operatorname{bias}_{#1}", formula, d),
    why="It is the bias in [@calculus.cox-snell].",
    label="cox-snell",
)


def asymptotics(name: str, model: Model, parameters: Sequence[Expr] = PARAMETERS) -> Asymptotics:
    logs, count = derivatives(model), len(parameters)

    def key(*places: int) -> tuple[Expr, ...]:
        return tuple(parameters[place - 1] for place in sorted(places))

    every = range(1, count + 1)
    second = {key(i, j): -logs[key(i, j)] for i, j in product(every, every)}
    second = means(f"{name}: the entries of the information", model, second, "K")
    third = {
        key(i, j) + key(k): logs[key(i, j, k)] / 2 + logs[key(i, j)] * logs[key(k)]
        for i, j, k in product(every, repeat=3)
    }
    third = means(f"{name}: the means that the bias needs", model, third, "A")
    information = sp.ImmutableMatrix(count, count, lambda i, j: second[key(i + 1, j + 1)])
    bound = (unfold(information).adjugate() / (n * unfold(information).det())).applyfunc(sp.factor)
    proof.equal(
        f"{name}: the bound is the inverse of the information in the sample",
        n * information * bound,
        sp.ImmutableMatrix(sp.eye(count)),
        routine=True,
    )
    sums = tuple(
        formula.subs({size: count, d: index})
        .doit()
        .replace(V, lambda i, j: bound[i - 1, j - 1])
        .replace(A, lambda i, j, k: third[key(i, j) + key(k)])
        for index in every
    )
    bias = proof.equal(
        f"{name}: the sums [@cox-snell]",
        sums,
        tuple(sp.factor(each) for each in unfold(sums)),
        citing=["calculus.cox-snell"],
        routine=True,
    )
    PROOFS[name] = proof.steps[-2:]
    return Asymptotics(unfold(information), bound, sp.ImmutableMatrix(bias))


PROOFS: dict[str, list[Step]] = {}

# %% [markdown]
# ## A case that can be solved exactly
#
# With a known Weibull shape, the estimate of the scale is a power of a gamma variable of shape $n$.
# Where the shape is the reciprocal of a whole number $m$, its mean is a polynomial in $1/n$. The
# formula must give the linear term of that polynomial.

# %%
known_shape = asymptotics("Known shape", gumbel, [alpha]).bias[0]
exact_bias = proof.equal(
    "The exact bias",
    alpha * sp.Integral((x / n) ** order * x ** (n - 1) * sp.exp(-x) / sp.gamma(n), (x, 0, sp.oo))
    - alpha,
    alpha * (sp.rf(n, order) / n**order - 1),
)
proof.equal(
    "The formula gives it to first order, at the shapes 1/2, 1/3 and 1/4",
    tuple(sp.Limit(n * exact_bias.subs(order, m), n, sp.oo) for m in (2, 3, 4)),
    tuple(n * known_shape.subs(beta, sp.Rational(1, m)) for m in (2, 3, 4)),
)

# %% [markdown]
# ## The log-logistic law
#
# The paper's 0.6993, in its equation 9, and its 1.2764 are the two constants for the shape.


# %%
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
pi2 = sp.pi**2
proof.equal(
    "The log-logistic Cramér-Rao bound",
    bounds(loglogistic),
    (3 * alpha**2 / (n * beta**2), 0, 9 * beta**2 / (n * (3 + pi2))),
    citing=PROOFS["Log-logistic"][:1],
    label="loglogistic-bound",
)
proof.equal(
    "The log-logistic biases",
    biases(loglogistic),
    (3 * alpha / (2 * n * beta**2), 9 * beta * (8 * pi2 + 15) / (4 * n * (3 + pi2) ** 2)),
    citing=PROOFS["Log-logistic"],
    label="loglogistic-bias",
)

# %% [markdown]
# ## The Weibull law
#
# The paper's 1.109 and 0.608 are the constants in the bounds for the scale and the shape.

# %%
weibull = asymptotics("Weibull", gumbel)
offset = 1 - sp.EulerGamma
proof.equal(
    "The Weibull Cramér-Rao bound",
    bounds(weibull),
    (
        (1 + 6 * offset**2 / pi2) * alpha**2 / (n * beta**2),
        6 * alpha * offset / (n * pi2),
        6 * beta**2 / (n * pi2),
    ),
    citing=PROOFS["Weibull"][:1],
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
    citing=PROOFS["Weibull"],
    why=r"Here $\zeta$ is Riemann's function.",
    label="weibull-bias",
)

# %% [markdown]
# ## Results
#
# The log-logistic estimates have the covariance [@loglogistic-bound] and the biases
# [@loglogistic-bias]. The Weibull estimates have [@weibull-bound] and [@weibull-bias].
