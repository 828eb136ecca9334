# %% [markdown]
# # The two laws, and the lines of their probability plots
#
# The standard logistic variable is the log of the odds of a uniform variable. The standard Gumbel
# variable, for the minimum, is the log of a unit exponential one. An observation is a scale times
# a power of the exponential of either. It is log-logistic in the first case and Weibull in the
# second. We find the densities and moments of both, and the straight lines on which the paper's
# regressions rest. The subscripts $L$ and $G$ mark the logistic and the Gumbel law.

# %%
import sympy as sp

from exactwls.derivations._retired import retired
from exactwls.derivations.calculus import at_zero
from exactwls.derivations.symbols import alpha, beta, k, mu, p, sigma, t, u, x, x_real, y, z
from exactwls.derivations.tools import Expr, Kernel, Proof, Substitution, named, over, unfold

__getattr__ = retired(__name__)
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
proof.define("The distribution functions", (FL, FG))
for law, cdf, quantile in (("logistic", FL, QL), ("Gumbel", FG, QG)):
    proof.equal(
        f"The {law} ones are inverse to each other",
        (quantile.subs(p, cdf), cdf.subs(z, quantile)),
        (z, p),
        label=f"{law.lower()}-cdf",
        kernel=Kernel(f"{law.lower()}_quantile", (p,), [quantile]),
    )

fL, fG = named("f_L(#1)", sp.Derivative(FL, z), z), named("f_G(#1)", sp.Derivative(FG, z), z)
logistic_density = proof.equal("The logistic density", fL, fL.value, FL * (1 - FL))
gumbel_density = proof.equal(
    "The Gumbel density", fG, fG.value, sp.exp(z - sp.exp(z)), label="gumbel-density"
)
fL, fG = fL.standing_for(logistic_density), fG.standing_for(gumbel_density)
proof.equal("The logistic law is symmetric", FL.subs(z, -z), 1 - FL, routine=True)

# %% [markdown]
# ## The moments of $Z$
#
# The MGF is the mean of $e^{t Z}$. It is a beta integral over $F_L(z)$, or a gamma integral over
# $e^z$. The mean and the variance are integrals of powers of the quantile function, and
# differentiation under the sign gives them from the MGF.

# %%
ML = named("M_L(#1)", sp.Integral(sp.exp(t * QL.subs(p, u)), (u, 0, 1)), t)
MG = named("M_G(#1)", sp.Integral(sp.exp(t * QG.subs(p, u)), (u, 0, 1)), t)
proof.define("The MGFs", (ML, MG))
to_exponential = Substitution(u, 1 - sp.exp(-y), over(y, 0, sp.oo), -sp.log(1 - u))
integrals = proof.equal(
    "They are Euler's integrals",
    (ML, MG),
    (sp.Integral(u**t * (1 - u) ** -t, (u, 0, 1)), sp.Integral(y**t * sp.exp(-y), (y, 0, sp.oo))),
    if_defined=True,
    by=[to_exponential],
    label="integrals",
)
integrals = tuple(x.standing_for(form) for x, form in zip((ML, MG), integrals, strict=True))
logistic_mgf_domain = proof.converges("The domain of the logistic MGF", ML)
gumbel_mgf_domain = proof.converges("The domain of the Gumbel MGF", integrals[1])

logistic_mgf = proof.equal(
    "The logistic MGF in closed form",
    ML,
    sp.gamma(1 + t) * sp.gamma(1 - t),
    where=logistic_mgf_domain,
    label="logistic-mgf",
)
gumbel_mgf = proof.equal(
    "The Gumbel MGF in closed form",
    integrals[1],
    sp.gamma(1 + t),
    where=gumbel_mgf_domain,
    label="gumbel-mgf",
)
angle = sp.pi * t
proof.equal(
    "The logistic MGF and the slope of its logarithm, by the reflection formulas",
    (logistic_mgf, sp.polygamma(0, 1 + t) - sp.polygamma(0, 1 - t)),
    (angle / sp.sin(angle), 1 / t - sp.pi * sp.cos(angle) / sp.sin(angle)),
    where=~sp.Contains(t, sp.S.Integers),
    by=["calculus.reflection"],
    routine=True,
)
ML, MG = ML.standing_for(logistic_mgf), MG.standing_for(gumbel_mgf)


def mean_and_variance(law: str, mgf: Expr, *values: Expr) -> Expr:
    quantile = (QL if mgf == ML else QG).subs(p, u)
    mean, square = (sp.Integral(quantile**power, (u, 0, 1)) for power in (1, 2))
    names = named(r"\operatorname{E} Z", mean), named(r"\operatorname{Var} Z", square - mean**2)
    given = {"mu": over(u, 0, 1), "f": 1, "phi": quantile, "t": 0, "h": 1}
    return proof.equal(
        f"The {law} mean and variance",
        names,
        tuple(name.value for name in names),
        (at_zero(mgf, t), at_zero(mgf, t, t) - at_zero(mgf, t) ** 2),
        values,
        by=[proof.cite("calculus.under-the-sign", m=power, eta=t, **given) for power in (1, 2)],
        label=f"{law.lower()}-moments",
    )


logistic_mean, logistic_variance = mean_and_variance("logistic", ML, sp.S.Zero, sp.pi**2 / 3)
gumbel_mean, gumbel_variance = mean_and_variance("Gumbel", MG, -sp.EulerGamma, sp.pi**2 / 6)

# %% [markdown]
# The centred variable is $Z$ less its mean. So its density at $z$ is that of $Z$ at $z$ plus the
# mean. Equation 11 of the paper shifts it the other way.

# %%
centred = named("f_c(#1)", fG.subs(z, z + gumbel_mean), z)
centred_gumbel_density = proof.equal(
    "The centred Gumbel density", centred, centred.value, unfold(centred), label="centred"
)
shrunk = sp.exp(-sp.EulerGamma)
Mc = named("M_c(#1)", sp.Integral(sp.exp(t * z) * centred, (z, -sp.oo, sp.oo)), t)
centred_mgf = proof.equal(
    "Its MGF",
    Mc,
    Mc.value,
    sp.Integral(y**t * shrunk * sp.exp(-y * shrunk), (y, 0, sp.oo)),
    sp.exp(sp.EulerGamma * t) * sp.gamma(1 + t),
    where=gumbel_mgf_domain,
    by=[Substitution(z, sp.log(y), over(y, 0, sp.oo), sp.exp(z))],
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
    f = named("f(#1)", sp.Derivative(F, x), x)
    proof.equal(f"The {name} density", f, f.value, forms[1], label=f"{label}-density")
    proof.equal(f"The {name} line", quantile.subs(p, F), line, label=f"{label}-line")
    proof.equal(
        f"So the standardised {name} observation has one law, whatever the parameters",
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

located = FL.subs(z, (x_real - mu) / sigma)
location_scale_line = proof.equal(
    "The line of a logistic law with a location and a scale",
    QL.subs(p, located),
    x_real / sigma - mu / sigma,
    label="location-scale-line",
)
location_scale_cdf = unfold(located)

# %% [markdown]
# ## The moments of $X$
#
# A power of $X$ is an exponential of $Z$, so its mean is a value of the MGF. A log-logistic moment
# is therefore finite only if its order is below the shape.

# %%
proof.equal("A power of the observation", x**k, alpha**k * sp.exp(k * Z / beta))
margin = proof.converges(
    "When a log-logistic moment is finite", integrals[0].subs(t, k / beta), label="finite-moments"
)
loglogistic_moment_condition = sp.expand(beta * (margin.gts - margin.lts)) > 0
loglogistic_moment, weibull_moment = (
    proof.equal(
        f"The {name} moments",
        sp.Integral((alpha * sp.exp(quantile.subs(p, u) / beta)) ** k, (u, 0, 1)),
        alpha**k * mgf.subs(t, k / beta),
        unfold(alpha**k * mgf.subs(t, k / beta)),
        where=finite,
    )
    for name, quantile, mgf, finite in (
        ("log-logistic", QL, ML, loglogistic_moment_condition),
        ("Weibull", QG, MG, ()),
    )
)

# %% [markdown]
# At shape 1 the log-logistic law is a generalised Pareto law, of shape 1 and the same scale. The
# paper says that its index is two. The tail then falls like $x^{-1}$, and the density like
# $x^{-2}$, since the fraction in each equation of [@indices] vanishes as $x$ grows.

# %%
pareto_cdf = 1 - (1 + k * x / sigma) ** (-1 / k)
pareto = proof.define(
    "The generalised Pareto law", named("P_{#1, #2}(#3)", pareto_cdf, k, sigma, x)
)
F, f = proof.define(
    "The log-logistic law again",
    (named("F(#1)", loglogistic_cdf, x), named("f(#1)", loglogistic_density, x)),
    routine=True,
)
proof.equal(
    "The Pareto case",
    sp.Subs(F, beta, 1),
    pareto.subs({k: 1, sigma: alpha}),
    1 - 1 / (1 + x / alpha),
    label="pareto",
)
loglogistic_tail_index, loglogistic_density_index = beta, beta + 1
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
# family, a transformation of the distribution function is linear in the logarithm of $x$, by
# [@loglogistic-line] and [@weibull-line].
