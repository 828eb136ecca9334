# %% [markdown]
# # Gumbel order statistics: the MGF, the log integrals and the alternating sums
#
# Let $Z_r$ be the $r$-th smallest of $n$ standard Gumbel variables for the minimum. It is the
# logarithm of $Y_r$, the $r$-th smallest of $n$ unit exponential variables. We write the density of
# $Y_r$ as a finite sum of exponentials, which turns each moment of $Z_r$ into a finite alternating
# sum. The reciprocal of the variance is the paper's weight for the Weibull regression.

# %%
import sympy as sp

from exactwls.derivations._retired import retired
from exactwls.derivations.calculus import Ur, a, alternating_binomial, at, at_zero, raw_moments
from exactwls.derivations.order_statistics import constant, rank_density
from exactwls.derivations.symbols import ell, j, k, n, order, r, t, u, y
from exactwls.derivations.tools import (
    Analytic,
    Expr,
    Kernel,
    Mean,
    Proof,
    Substitution,
    named,
    outcomes,
    over,
    unfold,
)

__getattr__ = retired(__name__)
function = sp.Function("h", real=True)
proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        r: "a rank",
        y: "a value of $Y_r$",
        j: "the index of a term",
        k: "the rate of an exponential",
        t: "the argument of the MGF",
        order: "the order of a moment, or minus the place of a pole",
    },
    written={order: "m"},
    given=[r <= n],
)
cite, half_line = proof.cite, (y, 0, sp.oo)

# %% [markdown]
# ## The density as a sum of exponentials
#
# We change the variable in the density $f_r$ of $U_r$, which is [@order_statistics.density]. The
# paper prints the logarithm of this substitution. The binomial theorem then expands the power in
# the new density $g_r$.

# %%
substitution = -sp.log(1 - u)
uniform = 1 - sp.exp(-y)
Y = named("Y_{#1}", substitution.subs(u, Ur), r)
Z = named("Z_{#1}", sp.log(Y), r)
proof.define("The exponential and the Gumbel order statistic", (Y, Z))
g = rank_law = named("g_{#1}(#2)", constant * uniform ** (r - 1) * sp.exp(-(n - r + 1) * y), r, y)
exponential_density = proof.equal(
    "The density of $Y_r$",
    rank_density.subs(u, uniform) * sp.Derivative(uniform, y),
    g,
    g.value,
    label="density",
)
to_exponential = Substitution(u, uniform, over(*half_line), substitution)
proof.equal(
    "The mean of any function",
    Mean(function(Y)),
    sp.Integral(function(y) * g, half_line),
    if_defined=True,
    by=["order_statistics.mean", to_exponential],
    label="mean",
)

rate = n - r + 1 + j
binomial = alternating_binomial.subs({a: r - 1, ell: j})
coefficient = constant * binomial
c_j, k_j = proof.define(
    "The coefficients and the rates", (named("c_j", coefficient), named("k_j", rate)), label="terms"
)


def over_terms(integral: Expr) -> Expr:
    """E h(Y_r) as it is displayed, given the integral of h(y) exp(-k y) over y > 0."""
    return sp.Sum(c_j * integral.subs(k, k_j), (j, 0, r - 1))


def expectation(integral: Expr) -> Expr:
    """The same without names."""
    return unfold(over_terms(integral))


def written_out(total: Expr, rank: int) -> Expr:
    """Such a sum at one rank, term by term."""
    term = sp.expand_func(total.function.subs(r, rank))
    return sp.Add(*(term.subs(j, index) for index in range(rank)))


expansion = over_terms(sp.exp(-k * y))
proof.equal(
    "The terms add up to the density",
    expansion,
    g,
    by=[cite("calculus.binomial-theorem", j=r - 1, u=sp.exp(-y))],
    label="expansion",
    kernel=Kernel("gumbel_term", (n, r, j), [c_j, k_j]),
)


def term_by_term(value: Expr) -> tuple[Expr, Expr]:
    """The mean of a function of Y_r as an integral, and the reasons for that."""
    return sp.Integral(value * expansion, half_line), [cite("mean", h=value), "expansion"]


# %% [markdown]
# ## The MGF
#
# The MGF of $Z_r$ is the mean of a power of $Y_r$. It takes a gamma integral from each term.

# %%
one_term = sp.Integral(y**t * sp.exp(-k * y), half_line)
A = named("A_{#1}(#2)", one_term, k, t)
mgf_term = proof.equal(
    "The integral of one term", A, one_term, sp.gamma(t + 1) * k ** (-t - 1), where=t > -1
)
A = A.standing_for(mgf_term)
M = named("M_{#1}(#2)", Mean(sp.exp(t * Z)), r, t)
integral, reasons = term_by_term(y**t)
mgf = proof.equal(
    "The MGF of $Z_r$",
    M,
    M.value,
    integral,
    over_terms(mgf_term),
    where=t > -1,
    by=reasons,
    label="mgf",
)

# %% [markdown]
# ## The log integrals
#
# A moment of $Z_r$ needs the integral of a power of $\log y$ against each exponential. These are
# the derivatives of $A_k$ at 0. The paper takes the first two from a table.

# %%
log_integral = sp.Integral(sp.log(y) ** order * sp.exp(-k * y), half_line)
J = named("I_{#1}(#2)", log_integral, order, k)
under_the_sign = {"mu": over(*half_line), "phi": sp.log(y), "eta": t, "h": 1}
proof.equal(
    "The log integrals are derivatives",
    J,
    log_integral,
    at_zero(A, (t, order)),
    by=[cite("calculus.under-the-sign", f=sp.exp(-k * y), m=order, t=0, **under_the_sign)],
    label="under-the-sign",
)

shift = sp.Symbol("shift")
slope = proof.equal(
    "The rate enters only the first cumulant",
    sp.Derivative(sp.log(A), t),
    sp.polygamma(0, t + 1) - sp.log(k),
    where=t > -1,
)
shifted_log = -slope.subs(t, 0)
cumulants = [-shift, *(slope.diff(t, m).subs(t, 0) for m in range(1, 8))]
log_integrals = [each.subs(shift, shifted_log) / k for each in raw_moments(cumulants)]
for m, word in enumerate("first second third fourth fifth sixth seventh eighth".split(), 1):  # noqa: SIM905
    log_integrals[m] = proof.equal(
        f"The {word} log integral",
        J.subs(order, m),
        at_zero(A, (t, m)),
        log_integrals[m],
        by=["under-the-sign"],
        label=f"log-integral-{m}",
        routine=m > 2,
        kernel=Kernel(f"gumbel_log_integral_{m}", (k,)),
    )

# %% [markdown]
# ## The alternating sums
#
# These are the sums of the paper's section 2.2. The paper leaves out the first rank, but they hold
# there too. Their terms alternate in sign and cancel heavily, so they are not for use in floating
# point.

# %%
integral, reasons = term_by_term(sp.log(y) ** order)
proof.equal(
    "Any moment, term by term",
    Mean(Z**order),
    integral,
    over_terms(J),
    by=[*reasons, "under-the-sign"],
    label="moments",
)


def moment(name: str, claim: str, m: int) -> Expr:
    """The name of E Z_r^m, standing for its alternating sum."""
    quantity = named(name, Mean(Z**m), r)
    total = proof.equal(
        f"{claim} as an alternating sum",
        quantity,
        over_terms(J.subs(order, m)),
        expectation(log_integrals[m]),
        by=[cite("moments", order=m), cite(f"log-integral-{m}", k=rate)],
        label=f"moment-{m}",
    )
    return quantity.standing_for(total)


EZ = moment(r"\operatorname{E} Z_{#1}", "The mean", 1)
EZ2 = moment(r"\operatorname{E} Z_{#1}^2", "The second moment", 2)
mean, second_moment = unfold((EZ, EZ2))
VarZ = named(r"\operatorname{Var} Z_{#1}", Mean((Z - EZ) ** 2), r)
variance = proof.equal("The variance", VarZ, VarZ.value, EZ2 - EZ**2, label="variance")
VarZ = VarZ.standing_for(EZ2 - EZ**2)

first_mean, _, first_variance = proof.equal(
    "The first rank",
    (EZ.subs(r, 1), EZ2.subs(r, 1), VarZ.subs(r, 1)),
    (-sp.EulerGamma - sp.log(n), sp.pi**2 / 6 + (sp.EulerGamma + sp.log(n)) ** 2, sp.pi**2 / 6),
    label="first-rank",
)
proof.equal(
    "The MGF of the paper's residual",
    Mean(sp.exp(t * (EZ - Z))),
    sp.exp(t * EZ) * M.subs(t, -t),
    where=t < 1,
    by=["mgf"],
    label="residual-mgf",
)

# %% [markdown]
# ## The domain of the MGF
#
# The sum [@mgf] needs each of its integrals to converge, but the MGF exists further left. The
# density lies between two gamma integrands with the same power, and so the three integrals are
# finite together.

# %%
proof.at_most(
    "The factor that is raised to a power",
    y * sp.exp(-y),
    uniform,
    y,
    by=[cite("calculus.taylor", z=y), cite("calculus.taylor", z=-y)],
    label="factor",
)
comparison = constant * y ** (r - 1) * sp.exp(-(n - r + 1) * y)
least = constant * y ** (r - 1) * sp.exp(-n * y)
proof.at_most(
    "The density between two gamma integrands",
    least,
    g,
    comparison,
    by=[
        cite("calculus.powers", ["factor"], x=low, y=high, p=r - 1)
        for low, high in ((y * sp.exp(-y), uniform), (uniform, y))
    ],
    label="comparison",
)
bounds = {"f": y**t * g, "G": y**t * least, "H": y**t * comparison, "p": t + r}
mgf_domain = proof.converges(
    "The domain of the MGF",
    M,
    by=[
        cite("mean", h=y**t),
        cite("calculus.comparison-test", ["comparison"], mu=over(*half_line), **bounds),
    ],
    label="domain",
)

# %% [markdown]
# The MGF is analytic on that domain. Divided by the gamma function it agrees with an entire
# function on part of the domain, and so on all of it.

# %%
tilted = {"mu": outcomes, "f": 1, "phi": Z, "m": 0, "h": t + r}
proof.exists(
    "The MGF is analytic",
    Analytic(M, t),
    where=mgf_domain,
    by=[cite("calculus.under-the-sign", [cite("domain", t=sp.Symbol("eta", real=True))], **tilted)],
    label="analytic",
)
powers = mgf_term / sp.gamma(t + 1)
scaled = M / sp.gamma(t + 1)
proof.equal(
    "The sum of powers, on the whole domain",
    scaled,
    over_terms(powers),
    where=mgf_domain,
    by=[
        cite(
            "calculus.identity",
            ["analytic", "mgf"],
            z=t,
            f=scaled,
            G=over_terms(powers),
            a=-r,
            b=-1,
        )
    ],
    label="entire",
)
continued = proof.define("One term, continued", named("A_{#1}^*(#2)", mgf_term, k, t), routine=True)
proof.equal(
    "The MGF between its removable singularities",
    M,
    over_terms(continued),
    over_terms(mgf_term),
    where=[mgf_domain, ~sp.Contains(t, sp.S.Integers)],
    by=["entire"],
    label="continuation",
    kernel=Kernel("gumbel_mgf_term", (k, t), [continued]),
)

# %% [markdown]
# ## The removable singularities
#
# At a negative integer the gamma function in [@entire] has a pole, so the sum of powers vanishes.
# We differentiate both sides there.

# %%
pole = order
mgf_pole_term = (-1) ** pole * k ** (pole - 1) * sp.log(k) / sp.gamma(pole)
B = proof.define("What one term will add", named("B_{#1}(#2)", mgf_pole_term, k, pole))
analytic = [cite("analytic", t=-pole)]
product_rule = cite("calculus.product-rule", analytic, f=1 / sp.gamma(t + 1), G=M, t=-pole)
residue = (-1) ** (pole - 1) / sp.gamma(pole)
proof.equal(
    "The MGF at a removable singularity",
    M.subs(t, -pole),
    *(residue * at(sp.Derivative(each, t), {t: -pole}) for each in (scaled, over_terms(powers))),
    over_terms(B),
    where=pole < r,
    links=[[product_rule, cite("calculus.poles", n=pole)], ["entire"], []],
    label="pole",
    kernel=Kernel("gumbel_mgf_pole_term", (k, pole), [B]),
)

# %% [markdown]
# ## Results
#
# The mean is [@moment-1], the second moment [@moment-2] and the variance [@variance]. The MGF is
# [@continuation], with [@pole] at the negative integers, and its domain is [@domain].
