# %% [markdown]
# # Maximum likelihood: information, Cramer-Rao bounds and first-order biases
#
# Everything is in the paper's parameters, in the order (alpha, beta) = (scale, shape), for a
# complete sample of size n.

# %%
from collections.abc import Callable, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import sympy as sp

from exactwls.derivations import distributions
from exactwls.derivations.calculus import beta_integral, gamma_integral
from exactwls.derivations.symbols import alpha, beta, n, t, u, x, y, z
from exactwls.derivations.tools import Expr, Proof

proof = Proof()
PARAMETERS = (alpha, beta)

# %% [markdown]
# ## Derivatives of the log density
#
# The density of x is f(z) beta/x. Its log has derivatives that are polynomials in z and in one
# more variable: u = F(z) for the logistic law, and y = exp(z) for the Gumbel law. The mean of
# z^m times a power of that variable is an m-th derivative of a beta or a gamma integral.

# %%
z_slopes = {alpha: -beta / alpha, beta: z / beta}
proof.equal(
    "The derivatives of z in alpha and beta",
    tuple(distributions.standardised.diff(parameter) for parameter in PARAMETERS),
    tuple(slope.subs(z, distributions.standardised) for slope in z_slopes.values()),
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

for name, model, h, density in (
    ("log-logistic", logistic, distributions.logistic_cdf, distributions.loglogistic_density),
    ("Weibull", gumbel, sp.exp(z), distributions.weibull_density),
):
    proof.equal(f"The {name} h'", model.variable_slope.subs(model.variable, h), h.diff(z))
    for parameter in PARAMETERS:
        in_x = model.score(parameter).subs(model.variable, h).subs(z, distributions.standardised)
        proof.equal(
            f"The {name} score for {parameter}", sp.expand(density.diff(parameter) / density), in_x
        )

# %% [markdown]
# ## Information and bias
#
# Write l for the log density of one observation, and subscripts for derivatives. The information
# is K_ab = -E l_ab, and K^-1/n is the Cramer-Rao bound. The bias of order 1/n is taken from the
# general expansion of Cox and Snell:
#
#     bias_d = (1/n) sum over a, b, c of K^da K^bc (E l_abc/2 + E[l_ab l_c])
#
# Bartlett's identities check the expectations that go into it.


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
    proof.equal(f"{name}: the scores have mean 0", tuple(map(model.mean, first)), (0,) * size)
    information = proof.equal(
        f"{name}: the information is the covariance of the scores",
        sp.Matrix(size, size, lambda a, b: model.mean(first[a] * first[b])),
        -second.applyfunc(model.mean),
    )
    triples = list(product(range(size), repeat=3))
    third = [model.mean(model.derivative(second[a, b], parameters[c])) for a, b, c in triples]
    mixed = [model.mean(second[a, b] * first[c]) for a, b, c in triples]
    proof.equal(
        f"{name}: E l_abc + E[l_ab l_c] is the derivative of E l_ab",
        tuple(map(sp.Add, third, mixed)),
        tuple(-information[a, b].diff(parameters[c]) for a, b, c in triples),
    )
    inverse = information.adjugate() / sp.expand(information.det())
    bias = sp.zeros(size, 1)
    for (a, b, c), skew, cross in zip(triples, third, mixed, strict=True):
        bias += inverse[:, a] * inverse[b, c] * (skew / 2 + cross)
    matrices = (information, inverse / n, bias / n)
    return Asymptotics(*(sp.ImmutableMatrix(m.applyfunc(sp.factor)) for m in matrices))


# %% [markdown]
# One case can be solved exactly. With a known Weibull shape, the estimate of alpha is
# alpha (G/n)^(1/beta), where G is a gamma variable of shape n. At beta = 1/m its mean is a
# polynomial in 1/n, whose linear term the expansion must reproduce.

# %%
known_shape = asymptotics("Known shape", gumbel, [alpha]).bias[0]
power_mean = gamma_integral(x ** (n - 1 + t) * sp.exp(-x) / sp.gamma(n), x).value / n**t
proof.equal_over(
    "The expansion gives the exact bias, to order 1/n",
    "beta = 1, 1/2, ..., 1/5",
    (
        (
            alpha * sp.expand(sp.expand_func(power_mean.subs(t, m))).coeff(n, -1) / n,
            known_shape.subs(beta, sp.Rational(1, m)),
        )
        for m in range(1, 6)
    ),
)

# %% [markdown]
# ## The log-logistic law
#
# The paper's 0.6993 (equation 9) and 1.2764 are these two constants for the shape.

# %%
loglogistic = asymptotics("Log-logistic", logistic)
pi2 = sp.pi**2
proof.equal(
    "The log-logistic Cramer-Rao bound",
    loglogistic.covariance,
    sp.diag(3 * alpha**2 / beta**2, 9 * beta**2 / (3 + pi2)) / n,
)
proof.equal("The bias of the scale", loglogistic.bias[0], 3 * alpha / (2 * n * beta**2))
proof.equal(
    "The bias of the shape",
    loglogistic.bias[1],
    9 * (8 * pi2 + 15) * beta / (4 * n * (3 + pi2) ** 2),
)

# %% [markdown]
# ## The Weibull law
#
# The paper's 0.608 and 1.109 are the constants in the first two bounds.

# %%
weibull = asymptotics("Weibull", gumbel)
offset = 1 - sp.EulerGamma
proof.equal("The bound for the shape", weibull.covariance[1, 1], 6 * beta**2 / (n * pi2))
proof.equal(
    "The bound for the scale",
    weibull.covariance[0, 0],
    (1 + 6 * offset**2 / pi2) * alpha**2 / (n * beta**2),
)
proof.equal("Their covariance", weibull.covariance[0, 1], 6 * offset * alpha / (n * pi2))
proof.equal(
    "The bias of the shape", weibull.bias[1], 18 * (pi2 - 2 * sp.zeta(3)) * beta / (n * pi2**2)
)
