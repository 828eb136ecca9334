# %% [markdown]
# # The classical theorems
#
# Everything that this book takes as known is in this chapter, and none of it is special to the
# paper. Each theorem is stated once, in general form. A later step can apply it only after the
# kernel has checked its conditions and its premises. The last section draws a few consequences.
#
# An integral is Lebesgue's, and a series converges absolutely. An integral against a measure $\mu$
# or $\nu$ stands for any sum, integral or mean.

# %%
from collections.abc import Sequence

import sympy as sp

from exactwls.derivations._retired import retired
from exactwls.derivations.kernel import positive, space
from exactwls.derivations.symbols import ell, j, k, n, r, s, t, t1, t2, u, v, w, x, y
from exactwls.derivations.tools import (
    Against,
    Analytic,
    Domain,
    Entire,
    Expr,
    Hazard,
    Mean,
    Modulus,
    Premise,
    Proof,
    Running,
    Statement,
    _euler,
    decay,
    named,
    outcome,
    uniform,
)

__getattr__ = retired(__name__)
a, b, g = sp.symbols("a b g", positive=True)
kappa = sp.symbols("kappa1:5", real=True)
A, B, C, D, E, c, p, z, eta = sp.symbols("a b c d e c p z eta", real=True)
width, mu, nu = sp.Symbol("h", positive=True), sp.Symbol("mu"), sp.Symbol("nu")
m, index = sp.Symbol("m", integer=True, nonnegative=True), sp.Symbol("l", integer=True)
first = sp.Symbol("N", integer=True)
f, G, H, R, X, Y, phi = (sp.Function(each, real=True) for each in "f G H R X Y phi".split())  # noqa: SIM905
proof = Proof(
    __name__,
    symbols={
        (A, a, B, b, C, D, E, p, t, t1, t2, z, eta): "real numbers",
        (g, width, k, x, y): "numbers",
        (u, v, w): "shares",
        (j, m): "counts",
        (ell, index, first): "integers",
        (n, r, s): "a sample size, and ranks",
        (mu, nu): "measures",
        kappa: "cumulants",
    },
    unit=[u, v, w],
)
Evaluated, convergent, exponents = _euler.Evaluated, _euler.convergent, _euler.exponents
gamma_integral, beta_integral = _euler.gamma_integral, _euler.beta_integral
oo = sp.oo
each_z, each_pair = {z: space("measure", mu)}, {z: space("measure", mu), eta: space("measure", nu)}


def equal(*sides: Expr) -> Statement:
    return Statement(tuple(map(sp.S, sides)))


def alike(*sides: Expr) -> Statement:
    return Statement(tuple(map(sp.S, sides)), "~")


def at_most(*sides: Expr) -> Statement:
    return Statement(tuple(map(sp.S, sides)), "<=")


def exists(side: Expr) -> Statement:
    return Statement((side,), "exists")


def just_when(side: Expr, *margins: Expr) -> Statement:
    return Statement((side, sp.And(*(each > 0 for each in margins))), "iff")


def at_zero(function: Expr, *variables: Expr) -> Expr:
    """The derivative at t = 0, or at t1 = t2 = 0, left for the kernel to take."""
    origin = tuple(each for each in (t, t1, t2) if each in (*function.free_symbols, *variables))
    return at(sp.Derivative(function, *variables), dict.fromkeys(origin, 0))


def at(expr: Expr, point: dict[Expr, Expr]) -> Expr:
    """A value at a point, displayed as such."""
    for variable, value in point.items():
        expr = sp.Subs(expr, variable, value)
    return expr


# %% [markdown]
# ## Special functions
#
# The conditions under which Euler's two integrals converge become the domains of the moment
# generating functions (MGFs) later on.

# %%
gamma_integrand = x ** (a - 1) * sp.exp(-x)
with_rate = y ** (a - 1) * sp.exp(-k * y)
beta_kernel = u ** (a - 1) * (1 - u) ** (b - 1)
proof.theorem(
    "The gamma integral",
    equal(sp.Integral(with_rate, (y, 0, oo)), sp.gamma(a) / k**a),
    where=positive(a),
    why="This is Euler's.",
    label="gamma",
)
proof.theorem(
    "Where the gamma integral converges",
    just_when(sp.Integral(with_rate.subs(a, A), (y, 0, oo)), A),
    why="Only the power at 0 matters.",
    label="gamma-domain",
)
proof.theorem(
    "The beta integral",
    equal(sp.Integral(beta_kernel, (u, 0, 1)), sp.gamma(a) * sp.gamma(b) / sp.gamma(a + b)),
    where=[positive(a), positive(b)],
    why="This is Euler's too.",
    label="beta",
)
proof.theorem(
    "Where the beta integral converges",
    just_when(sp.Integral(beta_kernel.subs({a: A, b: B}), (u, 0, 1)), A, B),
    why="Only the powers at the ends matter.",
    label="beta-domain",
)
proof.theorem(
    "The incomplete beta integral",
    equal(
        sp.Integral(beta_kernel, (u, 0, w)),
        w**a
        * (1 - w) ** b
        / a
        * sp.Sum(sp.rf(a + b, ell) / sp.rf(a + 1, ell) * w**ell, (ell, 0, oo)),
    ),
    where=[positive(a), positive(b)],
    why="It is a hypergeometric series.",
    label="incomplete-beta",
)
proof.theorem(
    "The poles of the gamma function",
    equal(at(sp.Derivative(1 / sp.gamma(t + 1), t), {t: -n}), (-1) ** (n - 1) * sp.gamma(n)),
    why="The reciprocal is entire, and this is its slope at a zero.",
    label="poles",
)
proof.theorem(
    "The reflection formulas",
    equal(sp.gamma(t) * sp.gamma(1 - t), sp.pi / sp.sin(sp.pi * t)),
    equal(
        sp.polygamma(0, 1 - t) - sp.polygamma(0, t), sp.pi * sp.cos(sp.pi * t) / sp.sin(sp.pi * t)
    ),
    where=~sp.Contains(t, sp.S.Integers),
    why="These are Euler's.",
    label="reflection",
)
proof.theorem(
    "The trigamma function as a series",
    equal(sp.Sum((x + ell) ** -2, (ell, 0, oo)), sp.polygamma(1, x)),
    why="It follows from Weierstrass's product.",
    label="trigamma",
)
proof.theorem(
    "The digamma and trigamma functions at large arguments",
    equal(sp.Limit(sp.polygamma(0, a * y + B) - sp.log(y), y, oo), sp.log(a)),
    equal(sp.Limit(y * sp.polygamma(1, a * y + B), y, oo), 1 / a),
    where=positive(a),
    why="These are the first terms of Stirling's series.",
    label="stirling",
)

# %% [markdown]
# ## Series

# %%
power = (1 - u) ** -t
binomial_series = sp.rf(t, ell) / sp.factorial(ell)
alternating_binomial = (-1) ** ell * sp.binomial(a, ell)
proof.theorem(
    "The binomial theorem",
    equal((1 - u) ** j, sp.Sum(alternating_binomial.subs(a, j) * u**ell, (ell, 0, j))),
    why="This is the expansion of a product.",
    label="binomial-theorem",
)
proof.theorem(
    "The binomial series",
    equal(power, sp.Sum(binomial_series * u**ell, (ell, 0, oo))),
    why="This is Newton's.",
    label="binomial-series",
)
proof.theorem(
    "The series of the logarithm",
    equal(sp.Sum(u**ell / ell, (ell, 1, oo)), -sp.log(1 - u)),
    why="This is Mercator's.",
    label="logarithm",
)


def hypergeometric(above: Sequence[Expr], below: Sequence[Expr]) -> Expr:
    """The series at 1 with these parameters."""
    rising = [sp.prod(sp.rf(each, ell) for each in row) for row in (above, below)]
    return sp.Sum(rising[0] / (sp.factorial(ell) * rising[1]), (ell, 0, oo))


proof.theorem(
    "Gauss's sum",
    equal(
        hypergeometric((A, B), (C,)),
        sp.gamma(C) * sp.gamma(C - A - B) / (sp.gamma(C - A) * sp.gamma(C - B)),
    ),
    where=[C > 0, C - A - B > 0],
    why="It is the hypergeometric function at 1.",
    label="gauss-sum",
)
surplus = D + E - A - B - C
proof.theorem(
    "Kummer's transformation",
    equal(
        hypergeometric((A, B, C), (D, E)),
        sp.gamma(E)
        * sp.gamma(surplus)
        / (sp.gamma(E - B) * sp.gamma(surplus + B))
        * hypergeometric((D - A, B, D - C), (D, surplus + B)),
    ),
    where=[D > 0, E > 0, surplus > 0, E - B > 0, surplus + B > 0],
    why="It is the first of Thomae's relations.",
    label="kummer",
)
ratio_premises = [
    Premise(equal(f(index + 1), R(index) * f(index)), {index: None}, (index >= first, index > A)),
    Premise(exists(f(index)), {index: None}, (index >= first,)),
    Premise(equal(sp.Limit(index * (1 - R(index)), index, oo), p)),
]
proof.theorem(
    "Raabe's test",
    exists(sp.Sum(f(index), (index, first, oo))),
    premises=ratio_premises,
    where=p > 1,
    why="The terms fall about as fast as the power $-p$ of their index.",
    label="raabe",
)
proof.theorem(
    "Raabe's test, for a limit",
    equal(sp.Limit(f(index), index, oo), 0),
    premises=ratio_premises,
    where=p > 0,
    why="The product of the ratios tends to 0.",
    label="vanishing",
)


def falling(test: str, term: Expr, domain: Domain, start: Expr = 0) -> Expr:
    """The reason "raabe" or "vanishing", for a hypergeometric term in l."""
    ratio, power = decay(term, ell, domain)
    return proof.cite(test, f=term, R=ratio, p=power, N=start, a=1)


# %% [markdown]
# ## Inequalities

# %%
proof.theorem(
    "Bounds on the exponential and the cosine",
    at_most(1 + z, sp.exp(z)),
    at_most(1 - sp.cos(z), z**2 / 2),
    why="These follow from Taylor's theorem.",
    label="taylor",
)
proof.theorem(
    "Powers keep the order",
    at_most(x**p, y**p),
    where=[x <= y, p >= 0],
    why="The logarithm and the exponential both increase.",
    label="powers",
)
proof.theorem(
    "The exponential keeps the order",
    at_most(sp.exp(A), sp.exp(B)),
    where=A <= B,
    why="Its slope is positive.",
    label="exponential",
)
proof.theorem(
    "The geometric and the arithmetic mean",
    at_most(x ** (1 - u) * y**u, (1 - u) * x + u * y),
    why="The logarithm is concave.",
    label="means",
)
between = {z: None}, (z > A, z < B)
smooth = Premise(exists(Analytic(f(z), z)), {z: None}, (z >= A, z <= B))
proof.theorem(
    "A function with no negative slope does not fall",
    at_most(f(A), f(B)),
    premises=[smooth, Premise(at_most(0, sp.Derivative(f(z), z)), *between)],
    where=A <= B,
    why="This is the mean value theorem.",
    label="monotone",
)
proof.theorem(
    "A function with no slope is constant",
    equal(f(B), f(A)),
    premises=[smooth, Premise(equal(sp.Derivative(f(z), z), 0), *between)],
    where=A <= B,
    why="This is the mean value theorem too.",
    label="constant",
)
proof.theorem(
    "The comparison of integrals",
    at_most(0, Against(f(z), z, mu), Against(G(z), z, mu)),
    premises=[
        Premise(at_most(0, f(z)), each_z),
        Premise(at_most(f(z), G(z)), each_z),
        Premise(exists(Against(G(z), z, mu))),
    ],
    why="The smaller integral exists because the larger does.",
    label="comparison",
)
proof.theorem(
    "An integral over part of the line",
    exists(sp.Integral(f(z), (z, A, oo))),
    premises=[Premise(exists(sp.Integral(f(z), (z, -oo, oo))))],
    why="The whole converges absolutely.",
    label="part",
)
proof.theorem(
    "The comparison test",
    just_when(Against(f(z), z, mu), p),
    premises=[
        Premise(at_most(0, G(z)), each_z),
        Premise(at_most(G(z), f(z)), each_z),
        Premise(at_most(f(z), H(z)), each_z),
        Premise(just_when(Against(G(z), z, mu), p)),
        Premise(just_when(Against(H(z), z, mu), p)),
    ],
    why="This is [@comparison], in both directions.",
    label="comparison-test",
)
proof.theorem(
    "The inequality of Cauchy and Schwarz, for existence",
    exists(Against(f(z) * G(z), z, mu)),
    premises=[
        *(Premise(exists(each(z)), each_z) for each in (f, G)),
        *(Premise(exists(Against(each(z) ** 2, z, mu))) for each in (f, G)),
    ],
    why="The product is at most the mean of the squares.",
    label="schwarz",
)

# %% [markdown]
# ## Integrals and derivatives

# %%
proof.theorem(
    "The fundamental theorem of calculus",
    equal(sp.Integral(G(z), (z, A, B)), f(B) - f(A)),
    premises=[smooth, Premise(equal(sp.Derivative(f(z), z), G(z)), *between)],
    where=A <= B,
    why="An analytic function has a continuous derivative.",
    label="fundamental",
)
proof.theorem(
    "The fundamental theorem, with a logarithm at one end",
    equal(sp.Integral(G(z), (z, 0, 1)), f(1) - f(0)),
    premises=[
        *(Premise(exists(Analytic(each(z), z)), {z: None}, (z >= 0, z <= 1)) for each in (f, H)),
        Premise(equal(H(0), 0)),
        Premise(equal(sp.Derivative(f(z) + H(z) * sp.log(z), z), G(z)), {z: None}, (z > 0, z < 1)),
    ],
    why="A zero outweighs a logarithm.",
    label="improper",
)
proof.theorem(
    "The product rule",
    equal(
        sp.Derivative(f(t) * G(t), t), sp.Derivative(f(t), t) * G(t) + f(t) * sp.Derivative(G(t), t)
    ),
    premises=[Premise(exists(Analytic(each(t), t))) for each in (f, G)],
    why="It is stated for functions that are not in closed form.",
    label="product-rule",
)
proof.theorem(
    "The identity theorem",
    equal(f(t), G(t)),
    premises=[
        *(Premise(exists(Analytic(each(z), z)), {z: None}, (z > A,)) for each in (f, G)),
        Premise(equal(f(z), G(z)), {z: None}, (z > A, z > B)),
    ],
    where=t > A,
    why="Analytic functions that agree on an interval agree wherever they can be continued.",
    label="identity",
)
proof.theorem(
    "Poisson's summation formula, as a bound",
    at_most(
        sp.Abs(
            width * sp.Sum(f(C + index * width), (index, -oo, oo)) - sp.Integral(f(z), (z, -oo, oo))
        ),
        (G(b) + G(-b)) / (sp.exp(2 * sp.pi * b / width) - 1),
    ),
    premises=[
        Premise(exists(Entire(f(z), z)), {z: None}),
        Premise(exists(Analytic(H(eta), eta)), {eta: None}, (eta >= -b, eta <= b)),
        *(
            Premise(at_most(*sides), {eta: None}, (eta >= -b, eta <= b))
            for sides in (
                (sp.Integral(Modulus(f(z + sp.I * eta)), (z, -oo, oo)), G(eta)),
                (G(eta), H(eta)),
            )
        ),
    ],
    where=positive(b),
    why="The error of the trapezoid rule is the sum of the Fourier transform over the nonzero "
    "multiples of $2 \\pi/h$, and the transform is bounded along the edges of the strip.",
    label="poisson",
)

# %% [markdown]
# ## The interchange of limits

# %%


def swapped(body: Expr) -> tuple[Expr, Expr]:
    return Against(Against(body, eta, nu), z, mu), Against(Against(body, z, mu), eta, nu)


proof.theorem(
    "Tonelli's theorem",
    alike(*swapped(f(z, eta))),
    premises=[Premise(at_most(0, f(z, eta)), each_pair)],
    why="Nothing can cancel.",
    label="tonelli",
)
proof.theorem(
    "Tonelli's theorem, on a triangle",
    alike(
        sp.Integral(f(z, eta), (z, 0, eta), (eta, 0, 1)),
        sp.Integral(f(z, eta), (eta, z, 1), (z, 0, 1)),
    ),
    premises=[Premise(at_most(0, f(z, eta)), {z: None, eta: None}, (z > 0, z < eta, eta < 1))],
    why="Take the function to be 0 on the rest of the square.",
    label="triangle",
)
proof.theorem(
    "Fubini's theorem",
    equal(*swapped(f(z, eta))),
    premises=[
        Premise(at_most(-G(z, eta), f(z, eta)), each_pair),
        Premise(at_most(f(z, eta), G(z, eta)), each_pair),
        Premise(exists(swapped(G(z, eta))[0])),
    ],
    why="The double integral converges absolutely.",
    label="fubini",
)
signed = Against(H(z) * Against(f(z, eta), eta, nu), z, mu)
proof.theorem(
    "Fubini's theorem, where the sign depends on one variable",
    equal(signed, swapped(H(z) * f(z, eta))[1]),
    premises=[
        Premise(at_most(0, f(z, eta)), each_pair),
        Premise(exists(Against(f(z, eta), eta, nu)), each_z),
        Premise(exists(signed)),
    ],
    why="The left side is then an integral of absolute values, but for the sign of $H$.",
    label="fubini-signed",
)
by_term = sp.Sum(G(index) * Against(f(z, index), z, mu), (index, 0, oo))
proof.theorem(
    "Levi's theorem",
    equal(Against(sp.Sum(G(index) * f(z, index), (index, 0, oo)), z, mu), by_term),
    premises=[
        Premise(at_most(0, f(z, index)), {**each_z, index: None}, (index >= 0,)),
        Premise(exists(by_term)),
    ],
    why="The series on the right converges absolutely, which is Fubini's condition.",
    label="levi",
)
transform = Against(f(z) * sp.exp(t * phi(z)), z, mu)
about = Premise(exists(transform.subs(t, eta)), {eta: None}, (eta > t - width, eta < t + width))
proof.theorem(
    "A Laplace transform may be differentiated under its sign",
    equal(
        Against(f(z) * phi(z) ** m * sp.exp(t * phi(z)), z, mu), sp.Derivative(transform, (t, m))
    ),
    exists(Analytic(transform, t)),
    premises=[about],
    why="It is analytic inside any interval on which it exists.",
    label="under-the-sign",
)

# %% [markdown]
# ## The facts of probability
#
# $U_r$ is the $r$-th smallest of $n$ independent variables that are uniform between 0 and 1, and
# $X$ and $Y$ are any random variables.

# %%
Ur, Us = uniform(r, n), uniform(s, n)
at_least = sp.Sum(sp.binomial(n, j) * u**j * (1 - u) ** (n - j), (j, r, n))
proof.theorem(
    "The law of one order statistic",
    alike(Mean(f(Ur)), sp.Integral(f(u) * sp.Derivative(at_least, u), (u, 0, 1))),
    where=r <= n,
    why="The sum is the chance that at least $r$ of the variables are below $u$, which is the "
    "distribution function of $U_r$.",
    label="one-rank",
)
counts = (v, r - 1), (w - v, s - r - 1), (1 - w, n - s)
multinomial = sp.factorial(n) * sp.prod(x**count / sp.factorial(count) for x, count in counts)
by_density = Mean(f(Ur, Us)), sp.Integral(f(v, w) * multinomial, (v, 0, w), (w, 0, 1))
proof.theorem(
    "The law of two order statistics",
    alike(*by_density),
    premises=[Premise(at_most(0, f(v, w)), {v: None, w: None}, (v > 0, v < w, w < 1))],
    where=[r < s, s <= n],
    why="The other variables fall into three intervals, with a multinomial chance.",
    label="two-ranks",
)
proof.theorem(
    "The law of two order statistics, for a function of either sign",
    equal(*by_density),
    premises=[Premise(exists(by_density[0]))],
    where=[r < s, s <= n],
    why="Apply [@two-ranks] to its positive and negative parts.",
    label="two-ranks-signed",
)


def covariance(left: Expr, right: Expr) -> Expr:
    return Mean(left * right) - Mean(left) * Mean(right)


Xw, Yw = X(outcome), Y(outcome)
frullani_integrand = (sp.exp(-k) - sp.exp(-k * y)) / k
proof.theorem(
    "Frullani's integral for a covariance",
    equal(
        covariance(sp.log(Xw), sp.log(Yw)),
        sp.Integral(covariance(sp.exp(-g * Xw), sp.exp(-k * Yw)) / (g * k), (k, 0, oo), (g, 0, oo)),
    ),
    premises=[Premise(exists(Mean(sp.log(each) ** 2))) for each in (Xw, Yw)],
    why="Frullani's integral writes a logarithm as a mixture of exponentials of one sign, so "
    "Fubini's theorem applies.",
    label="frullani",
)
proof.theorem(
    "The delta method, for sample quantiles",
    equal(
        sp.Limit(
            (first * (n + 1) - 1)
            * covariance(*(f(uniform(first * each, first * (n + 1) - 1)) for each in (r, s))),
            first,
            oo,
        ),
        r
        * (n + 1 - s)
        / (n + 1) ** 2
        * sp.prod(at(sp.Derivative(f(u), u), {u: each / (n + 1)}) for each in (r, s)),
    ),
    premises=[
        Premise(exists(Analytic(f(u), u)), {u: None}, (u > 0, u < 1)),
        Premise(exists(sp.Integral(f(u) ** 2, (u, 0, 1)))),
    ],
    where=[r <= s, s <= n],
    why="The sample and the ranks grow in proportion, and the function may be replaced by its "
    "tangent.",
    label="delta-method",
)
argument = sp.Function("p", real=True)


def hazard(failure: Expr) -> Expr:
    """The cumulative hazard at that failure of a life test. It is 0 at the start."""
    return Hazard(failure, outcome)


proof.theorem(
    "Rényi's representation",
    alike(
        Mean(sp.exp(-sp.Sum(abs(argument(j)) * (hazard(j + 1) - hazard(j)), (j, 0, n - 1)))),
        sp.Product(Running(j) / (Running(j) + abs(argument(j))), (j, 0, n - 1)),
    ),
    why="Here $X_j$ is the cumulative hazard at the $j$-th failure of a life test, and $g_j$ units "
    "run on after it. An exponential variable has no memory, so the "
    "waits are independent.",
    label="renyi",
)
proof.theorem(
    "The law of all the order statistics",
    why="Their joint density is $n!$ times the product of the densities, where they are in order. "
    "So the mean of a product with one factor for each rank is an iterated integral, from the "
    "lowest rank up. No step is proved from this theorem.",
    label="all-ranks",
)
proof.theorem(
    "The density of a root, after Kac and Rice",
    why="If smooth random equations have just one root, its density at a point is the density of "
    "their left sides at 0, times the mean size of their Jacobian given that they vanish. No step "
    "is proved from this theorem.",
    label="root",
)
proof.theorem(
    "The expansion of Cox and Snell",
    why="In a regular model, the bias of a maximum likelihood estimate is, to first order in "
    "$1/n$, the sum that [@likelihood.cox-snell] displays. No step is proved from this theorem. It "
    "says what that sum is for.",
    label="cox-snell",
)

# %% [markdown]
# ## Consequences
#
# Write two independent gamma variables, of positive shapes $a$ and $b$, as $g u$ and $g (1 - u)$.
# So $g$ is their sum, and $u$ is the share of the first. Their density becomes a gamma density in
# $g$ times a beta density in $u$.

# %%
gamma_density = gamma_integrand / sp.gamma(a)
beta_density = beta_kernel * sp.gamma(a + b) / (sp.gamma(a) * sp.gamma(b))
p_gamma = proof.define(
    "The gamma density", named("p_{#1}(#2)", gamma_density, a, x), label="gamma-density"
)
p_beta = proof.define(
    "The beta density", named("p_{#1, #2}(#3)", beta_density, a, b, u), label="beta-density"
)
parts = sp.Matrix([g * u, g * (1 - u)])
proof.equal(
    "The sum and the share are independent",
    p_gamma.subs(x, parts[0])
    * p_gamma.subs({x: parts[1], a: b})
    * sp.expand(parts.jacobian([u, g]).det()),
    p_gamma.subs({x: g, a: a + b}) * p_beta,
    why="The factor $g$ on the left is the Jacobian.",
    label="share",
)

# %% [markdown]
# Later we need the logarithms of a part, $g u$, and of its sum, $g$, together. Their joint MGF
# $\Theta$ is a product of Euler's two integrals. The mixed derivative of its logarithm at 0 is
# their covariance.

# %%
moment = (u * g) ** t1 * g**t2 * p_beta * p_gamma.subs({x: g, a: a + b})
N = named(r"\Theta(#1, #2)", sp.Integral(moment, (u, 0, 1), (g, 0, oo)), t1, t2)
part_and_sum = N.standing_for(
    proof.equal(
        "The joint MGF of the logs of a part and its sum",
        N,
        N.value,
        sp.gamma(a + t1) * sp.gamma(a + b + t1 + t2) / (sp.gamma(a) * sp.gamma(a + b + t1)),
        where=[a + t1 > 0, a + b + t1 + t2 > 0],
        label="part-and-sum",
    )
)
proof.equal(
    "Their covariance is the variance of the log of the sum",
    at_zero(sp.log(part_and_sum), t1, t2),
    at_zero(sp.log(part_and_sum.subs(t1, 0)), t2, t2),
    sp.polygamma(1, a + b),
    label="part-covariance",
)

proof.equal(
    "The product rule agrees with the kernel's own derivatives",
    sp.Derivative(t * sp.exp(t), t),
    (t + 1) * sp.exp(t),
    by=[proof.cite("product-rule", f=t, G=sp.exp(t))],
    routine=True,
)

# %% [markdown]
# The moments are the derivatives at 0 of an MGF $M$, and the cumulants $\kappa_m$ are those of its
# logarithm. Leibniz's rule gives each moment from the ones before.


# %%
def raw_moments(cumulants: Sequence[Expr]) -> list[Expr]:
    """The moments of order 0, 1, 2, ... from the cumulants of order 1, 2, ..."""
    moments = [sp.S.One]
    for m in range(len(cumulants)):
        terms = (sp.binomial(m, h) * cumulants[h] * moments[m - h] for h in range(m + 1))
        moments.append(sp.expand(sp.Add(*terms)))
    return moments


generating = sp.exp(sum(value * t**m / sp.factorial(m) for m, value in enumerate(kappa, 1)))
M = proof.define("An MGF with four cumulants", named("M(#1)", generating, t), routine=True)
proof.equal(
    "The first moments, from the cumulants",
    tuple(at_zero(M, *[t] * m) for m in range(1, 5)),
    tuple(raw_moments(kappa)[1:]),
    label="moments",
)

# %% [markdown]
# ## Results
#
# The later chapters use Euler's integrals [@gamma] and [@beta] most often, and then differentiation
# under the sign [@under-the-sign], which turns an MGF into moments.
