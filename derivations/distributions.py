# %% [markdown]
# # The two laws, and the lines of their probability plots
#
# The standard logistic variable is the log of the odds of a uniform variable. The standard Gumbel
# variable, for the minimum, is the log of a unit exponential one. An observation is
# $x = \alpha e^{z/\beta}$, which is log-logistic in the first case and Weibull in the second. We
# find the densities and moments of $z$ and $x$, and the straight lines on which the paper's
# regressions rest. The subscripts $L$ and $G$ mark the logistic and the Gumbel law.

# %%
import sympy as sp

from exactwls.derivations.calculus import at_zero
from exactwls.derivations.symbols import alpha, beta, k, mu, p, sigma, t, u, x, x_real, y, z
from exactwls.derivations.tools import Expr, Proof, named, unfold

proof = Proof(
    __name__,
    symbols={
        z: "a value of the standard variable $Z$",
        y: "its exponential",
        (p, u): "probabilities",
        x: "a value of the observation $X$",
        (alpha, beta): "the scale and the shape",
        (x_real, mu, sigma): "a logistic observation, its location and its positive scale",
        t: "the argument of an MGF",
        k: "the order of a moment, or the shape of a Pareto law",
    },
    written={x_real: r"\xi"},
    unit=[p, u],
)

# %% [markdown]
# ## The laws of $Z$
#
# Each variable is an increasing function $Q$ of a uniform one, its quantile function. The inverse
# of $Q$ is its distribution function $F$, and the derivative of that is its density $f$.

# %%
logistic_quantile = sp.log(p / (1 - p))
gumbel_quantile = sp.log(-sp.log(1 - p))
QL, QG = proof.define(
    "The quantile functions",
    (named("Q_L(#1)", logistic_quantile, p), named("Q_G(#1)", gumbel_quantile, p)),
    label="quantiles",
)

logistic_cdf = 1 / (1 + sp.exp(-z))
gumbel_cdf = 1 - sp.exp(-sp.exp(z))
FL, FG = named("F_L(#1)", logistic_cdf, z), named("F_G(#1)", gumbel_cdf, z)
proof.equal("The logistic distribution function", QL.subs(p, logistic_cdf), z, label="logistic-cdf")
proof.equal("The Gumbel distribution function", QG.subs(p, gumbel_cdf), z, label="gumbel-cdf")
proof.define("So these are the distribution functions", (FL, FG))

fL, fG = named("f_L(#1)", FL.value.diff(z), z), named("f_G(#1)", FG.value.diff(z), z)
logistic_density = proof.equal("The logistic density", fL, sp.Derivative(FL, z), FL * (1 - FL))
gumbel_density = proof.equal(
    "The Gumbel density", fG, sp.Derivative(FG, z), sp.exp(z - sp.exp(z)), label="gumbel-density"
)
fG = fG.standing_for(gumbel_density)
proof.equal("The logistic law is symmetric", FL.subs(z, -z), 1 - FL, routine=True)

# %% [markdown]
# ## The moments of $Z$
#
# The MGF $\operatorname{E} e^{t Z}$ is a beta integral over $u = F_L(z)$, or a gamma integral over
# $y = e^z$. The mean and the variance are the first two derivatives of its logarithm at 0.

# %%
ML = named("M_L(#1)", sp.Integral(sp.exp(t * QL.subs(p, u)), (u, 0, 1)), t)
ML = ML.standing_for(
    proof.equal("The logistic MGF", ML, ML.value, sp.Integral(u**t * (1 - u) ** -t, (u, 0, 1)))
)
logistic_mgf_domain = proof.converges("Its domain", ML)

over_y = sp.exp(t * sp.log(y)) * fG.subs(z, sp.log(y)) * sp.Derivative(sp.log(y), y)
MG = named("M_G(#1)", sp.Integral(over_y, (y, 0, sp.oo)), t)
MG = MG.standing_for(
    proof.equal("The Gumbel MGF", MG, MG.value, sp.Integral(y**t * sp.exp(-y), (y, 0, sp.oo)))
)
gumbel_mgf_domain = proof.converges("Its domain", MG)
integrals = ML, MG

logistic_mgf = proof.equal(
    "The logistic MGF in closed form",
    ML,
    sp.gamma(1 + t) * sp.gamma(1 - t),
    where=logistic_mgf_domain,
)
gumbel_mgf = proof.equal(
    "The Gumbel MGF in closed form", MG, sp.gamma(1 + t), where=gumbel_mgf_domain
)
ML, MG = ML.standing_for(logistic_mgf), MG.standing_for(gumbel_mgf)


def cumulant(mgf: Expr, order: int) -> Expr:
    return sp.log(mgf).diff(t, order).subs(t, 0)


def mean_and_variance(law: str, mgf: Expr, *values: Expr) -> Expr:
    derivatives = at_zero(sp.log(mgf), t), at_zero(sp.log(mgf), t, t)
    names = map(named, (r"\operatorname{E} Z", r"\operatorname{Var} Z"), derivatives)
    claim, label = f"The {law} mean and variance", f"{law.lower()}-moments"
    return proof.equal(claim, tuple(names), derivatives, values, label=label)


logistic_mean, logistic_variance = mean_and_variance("logistic", ML, sp.S.Zero, sp.pi**2 / 3)
gumbel_mean, gumbel_variance = mean_and_variance("Gumbel", MG, -sp.EulerGamma, sp.pi**2 / 6)

# %% [markdown]
# The centred variable $Z - \operatorname{E} Z$ has at $z$ the density that $Z$ has at
# $z + \operatorname{E} Z$. Equation 11 of the paper shifts it the other way.

# %%
centred = named("f_c(#1)", fG.subs(z, z + gumbel_mean), z)
centred_gumbel_density = proof.equal(
    "The centred Gumbel density", centred, centred.value, unfold(centred), label="centred"
)
shrunk = sp.exp(-sp.EulerGamma)
Mc = named("M_c(#1)", sp.Integral(y**t * centred.subs(z, sp.log(y)) / y, (y, 0, sp.oo)), t)
centred_mgf = proof.equal(
    "Its MGF",
    Mc,
    Mc.value,
    sp.Integral(y**t * shrunk * sp.exp(-y * shrunk), (y, 0, sp.oo)),
    sp.exp(sp.EulerGamma * t) * sp.gamma(1 + t),
    where=gumbel_mgf_domain,
    routine=True,
)
Mc = Mc.standing_for(centred_mgf)
proof.equal("So it has mass 1 and mean 0", (Mc.subs(t, 0), at_zero(Mc, t)), (1, 0), routine=True)

# %% [markdown]
# ## The laws of $X$, and their linear forms
#
# We write $F$ and $f$ for the distribution function and the density of $X$. These are equations 1
# to 4 of the paper, and the Weibull line of its section 2.2.

# %%
standardised = beta * sp.log(x / alpha)
Z = proof.define("The standardised observation", named("z(#1)", standardised, x))
proof.equal("It recovers $x$", alpha * sp.exp(Z / beta), x, routine=True)
ratio = (x / alpha) ** beta
line = beta * sp.log(x) - beta * sp.log(alpha)


def law_of_x(name: str, cdf: Expr, quantile: Expr, *forms: Expr) -> tuple[Expr, Expr]:
    """Prove the given forms of the distribution function and the density, and the line."""
    F, label = named("F(#1)", cdf.subs(z, Z), x), name.lower().replace("-", "")
    proof.equal(f"The {name} distribution function", F, F.value, forms[0], label=f"{label}-cdf")
    F = F.standing_for(forms[0])
    f = named("f(#1)", sp.Derivative(F, x), x)
    proof.equal(f"The {name} density", f, f.value, forms[1], label=f"{label}-density")
    survival = named("1 - F(#1)", sp.together(1 - forms[0]), x)
    proof.equal(
        f"The {name} line",
        quantile.xreplace({1 - p: survival, p: F}),
        line,
        label=f"{label}-line",
    )
    proof.equal(
        f"So the {name} $z(X)$ has one law, whatever the parameters",
        F.subs(x, alpha * sp.exp(z / beta)),
        cdf,
        label=f"{label}-standard",
        routine=True,
    )
    return forms[0], forms[1]


loglogistic_cdf, loglogistic_density = law_of_x(
    "log-logistic",
    FL,
    logistic_quantile,
    ratio / (1 + ratio),
    beta * ratio / (x * (1 + ratio) ** 2),
)
weibull_cdf, weibull_density = law_of_x(
    "Weibull", FG, gumbel_quantile, 1 - sp.exp(-ratio), beta * ratio * sp.exp(-ratio) / x
)

location_scale_cdf = logistic_cdf.subs(z, (x_real - mu) / sigma)
location_scale_line = proof.equal(
    "The line of a logistic law with a location and a scale",
    QL.subs(p, FL.subs(z, (x_real - mu) / sigma)),
    x_real / sigma - mu / sigma,
    label="location-scale-line",
)

# %% [markdown]
# ## The moments of $X$
#
# A power of $X$ is an exponential of $Z$, so $\operatorname{E} X^k = \alpha^k M(k/\beta)$ wherever
# the MGF exists. For the log-logistic law the mean therefore needs $\beta > 1$, and the variance
# $\beta > 2$.

# %%
proof.equal("A power of the observation", x**k, alpha**k * sp.exp(k * Z / beta))
margin = proof.converges(
    "When a log-logistic moment is finite", integrals[0].subs(t, k / beta), label="finite-moments"
)
proof.converges("Every Weibull moment is finite", integrals[1].subs(t, k / beta))
loglogistic_moment_condition = sp.expand(beta * (margin.gts - margin.lts)) > 0
loglogistic_moment = alpha**k * logistic_mgf.subs(t, k / beta)
weibull_moment = alpha**k * gumbel_mgf.subs(t, k / beta)

# %% [markdown]
# At $\beta = 1$ the log-logistic law is a generalised Pareto law, of shape 1 and scale $\alpha$.
# The paper says that its index is two. The tail $1 - F$ then falls like $x^{-1}$, and the density
# like $x^{-2}$, since the fraction in each equation of [@indices] vanishes as $x$ grows.

# %%
pareto_cdf = 1 - (1 + k * x / sigma) ** (-1 / k)
pareto = proof.define(
    "The generalised Pareto law", named("P_{#1, #2}(#3)", pareto_cdf, k, sigma, x)
)
F, f = named("F(#1)", loglogistic_cdf, x), named("f(#1)", loglogistic_density, x)
proof.equal(
    "The Pareto case",
    sp.Subs(F, beta, 1),
    pareto.subs({k: 1, sigma: alpha}),
    1 - 1 / (1 + x / alpha),
    label="pareto",
)


def decay_exponent(function: Expr) -> Expr:
    """The limit of -x f'/f as x grows, taken in y = (x/alpha)^-beta."""
    slope = (-x * function.diff(x) / function).subs(ratio, 1 / y)
    return sp.cancel(slope).subs(y, 0)


loglogistic_tail_index = decay_exponent(1 - loglogistic_cdf)
loglogistic_density_index = decay_exponent(loglogistic_density)
proof.equal(
    "The powers at which the log-logistic tail and density fall",
    (-x * sp.Derivative(sp.log(1 - F), x), -x * sp.Derivative(sp.log(f), x)),
    (
        loglogistic_tail_index - beta / (1 + ratio),
        loglogistic_density_index - 2 * beta / (1 + ratio),
    ),
    label="indices",
)

# %% [markdown]
# ## Results
#
# The standard variables have the moments [@logistic-moments] and [@gumbel-moments]. For each
# family, a transformation of $F(x)$ is linear in $\log x$, by [@loglogistic-line] and
# [@weibull-line].
