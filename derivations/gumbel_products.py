# %% [markdown]
# # The joint MGF and the product moments of two Gumbel order statistics
#
# The exponentials $Y_r$ and $Y_s$ of two Gumbel order statistics are order statistics of unit
# exponential variables. We write their density as a finite double sum of exponentials, so that any
# mean is a double sum of one integral. For the product moment that integral has a closed form with
# the dilogarithm $\operatorname{Li}_2$. The paper finds the covariances by simulation.

# %%
import sympy as sp

from exactwls.derivations._retired import retired
from exactwls.derivations.calculus import a, alternating_binomial, at_zero
from exactwls.derivations.gumbel_moments import EZ, Y, Z, uniform
from exactwls.derivations.order_statistics import joint_constant, pair_density
from exactwls.derivations.symbols import ell, i, j, k, n, r, s, t, t1, t2, v, w, x, xi, y, z
from exactwls.derivations.tools import (
    Expr,
    Kernel,
    Mean,
    Proof,
    Range,
    Substitution,
    named,
    outcomes,
    over,
    unfold,
)

__getattr__ = retired(__name__)
upper, function = sp.Symbol("upper", positive=True), sp.Function("h", real=True)
proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        (r, s): "ranks",
        (v, w): "values of $U_r$ and $U_s$",
        (x, y): "values of $Y_r$ and $Y_s$",
        xi: "their ratio $x/y$, or the argument of the dilogarithm",
        (i, j): "the indices of a term",
        (a, upper, k): "the rates of $x$ and of $y$ in one term, and their total",
        (t1, t2): "the arguments of the MGF",
    },
    written={upper: "m"},
    given=[r <= n, r < s, s <= n, upper < k],
    unit=[xi],
)
cite, share, half_line = proof.cite, (xi, 0, 1), (y, 0, sp.oo)
Ys, Zs = Y.subs(r, s), Z.subs(r, s)

# %% [markdown]
# ## The density as a double sum
#
# We change both variables in the density [@order_statistics.joint-density], and then put $\xi y$
# for $x$. The result has two powers of differences, and the binomial theorem expands both.

# %%
lower_uniform = uniform.subs(y, x)
changed = (
    pair_density.xreplace({v: lower_uniform, w: uniform}) * lower_uniform.diff(x) * uniform.diff(y)
)
pair_law = proof.define(
    "The density of $Y_r$ and $Y_s$",
    named("g(#1, #2)", changed, x, y),
    where=x < y,
    label="density",
)
exponential_density = unfold(pair_law)


def over_wedge(integrand: Expr) -> Expr:
    """The integral over 0 < x < y, in the ratio and y."""
    return sp.Integral(integrand.subs(x, xi * y) * y, share, half_line)


proof.equal(
    "The change of variables, for any function",
    sp.Integral(function(-sp.log(1 - v), -sp.log(1 - w)) * pair_density, (v, 0, w), (w, 0, 1)),
    over_wedge(function(x, y) * pair_law),
    if_defined=True,
    by=[
        Substitution(w, uniform, over(*half_line), -sp.log(1 - w)),
        Substitution(v, uniform.subs(y, xi * y), over(*share), -sp.log(1 - v) / y),
    ],
    label="change",
)
exponential = sp.exp(-(k - upper) * x - upper * y)
rates = {k: n - r + 1 + i, upper: n - s + 1 + j}
binomials = alternating_binomial.subs({a: r - 1, ell: i}) * alternating_binomial.subs(
    {a: s - r - 1, ell: j}
)
coefficient = joint_constant * binomials
c_ij, k_i, m_j = proof.define(
    "The coefficients and the rates",
    (named("c_{ij}", coefficient), named("k_i", rates[k]), named("m_j", rates[upper])),
    label="terms",
)
named_rates = {k: k_i, upper: m_j}


def over_terms(integral: Expr) -> Expr:
    """E h(Y_r, Y_s) as it is displayed, given the integral of h times the exponential."""
    return sp.Sum(c_ij * integral.xreplace(named_rates), (i, 0, r - 1), (j, 0, s - r - 1))


def expectation(integral: Expr) -> Expr:
    """The same without names."""
    return sp.Sum(coefficient * integral.xreplace(rates), (i, 0, r - 1), (j, 0, s - r - 1))


def both_written_out(total: Expr, low: int, high: int) -> Expr:
    """Such a sum at two ranks, term by term."""
    term = total.function.subs({r: low, s: high})
    return sp.Add(*(term.subs({i: g, j: h}) for g in range(low) for h in range(high - low)))


proof.equal(
    "The terms add up to the density",
    over_terms(exponential),
    pair_law,
    where=x < y,
    by=[
        cite("calculus.binomial-theorem", j=r - 1, u=sp.exp(-x)),
        cite("calculus.binomial-theorem", j=s - r - 1, u=sp.exp(x - y)),
    ],
    label="expansion",
    kernel=Kernel("gumbel_pair_term", (n, r, s, i, j), [c_ij, k_i, m_j]),
)


def term_by_term(value: Expr) -> tuple[Expr, list[Expr]]:
    """The mean of a function of x and y as an integral, and the reasons for that."""
    reasons = [cite("change", h=sp.Lambda((x, y), value)), cite("expansion", x=xi * y)]
    return over_wedge(value * over_terms(exponential)), reasons


# %% [markdown]
# ## The joint MGF
#
# The joint MGF is the mean of a product of powers. Write $a$ for the rate of $x$ in one term. The
# integral over $y$ is then a gamma integral. The notebook `gumbel_spacings` has a form of the joint
# MGF that reaches further to the left.

# %%
rate, left_of_it = a * xi + upper, [t1 > -1, t1 + t2 > -2]
tilted = (x**t1 * y**t2 * exponential.subs(k, a + upper)).subs(x, xi * y) * y
Phi = named(r"\Phi(#1, #2)", sp.Integral(tilted, half_line), t1, t2)
mgf_integrand = proof.equal(
    "The integral over $y$",
    Phi,
    Phi.value,
    sp.gamma(t1 + t2 + 2) * xi**t1 * rate ** -(t1 + t2 + 2),
    where=left_of_it[1],
    label="over-y",
)
Phi = Phi.standing_for(mgf_integrand)
below = [cite("calculus.powers", x=upper, y=rate, p=t1 + t2 + 2)]
proof.equal(
    "The other order of integration gives the same",
    sp.Integral(tilted, share, half_line),
    sp.Integral(mgf_integrand, share),
    where=left_of_it,
    by=[
        cite("calculus.tonelli", z=y),
        cite(
            "calculus.comparison",
            below,
            mu=over(*share),
            f=mgf_integrand,
            G=mgf_integrand.subs(a, 0),
        ),
    ],
    label="one-term",
    routine=True,
)
M = named("M(#1, #2)", Mean(sp.exp(t1 * Z + t2 * Zs)), t1, t2)
integral, reasons = term_by_term(x**t1 * y**t2)
joint_mgf = proof.equal(
    "The joint MGF",
    M,
    M.value,
    integral,
    over_terms(sp.Integral(mgf_integrand.subs(a, k - upper), share)),
    where=left_of_it,
    links=[
        [],
        ["calculus.two-ranks", *reasons],
        [cite("one-term", a=rates[k] - rates[upper], upper=rates[upper])],
    ],
    label="mgf",
)

# %% [markdown]
# ## The dilogarithm kernel
#
# The product moment needs the integral $H$ of a product of logarithms against one exponential. Its
# integrand has both signs, so we bound it before we integrate over $y$ first.

# %%
log_xi, log_y = sp.log(xi), sp.log(y)
F = named("F(#1, #2)", (log_xi + log_y) * log_y * y * sp.exp(-rate * y), xi, y)
G = named("G(#1, #2)", (log_xi**2 + 2 * log_y**2) * y * sp.exp(-upper * y), xi, y)
proof.define("The integrand and its bound", (F, G))
slack = G * (1 - sp.exp(-a * xi * y))
proof.at_most(
    "The bound holds",
    -G,
    F,
    G,
    form=tuple(
        slack + y * sp.exp(-rate * y) * ((log_xi + c * log_y) ** 2 + log_xi**2 + d * log_y**2) / 2
        for c, d in ((1, 5), (-1, 1))
    ),
    label="bound",
    routine=True,
)


def with_logs(variable: Range, weight: Expr, *powers: int) -> list[Expr]:
    """The reasons why integrals of a weight times these powers of a logarithm are derivatives."""
    given = {"mu": variable, "f": weight, "phi": sp.log(variable.variable), "t": 0, "h": 1}
    return [cite("calculus.under-the-sign", m=power, eta=t, **given) for power in powers]


over_y, over_xi = over(*half_line), over(*share)
bounded = [*with_logs(over_xi, 1, 2), *with_logs(over_y, y * sp.exp(-upper * y), 2), "bound"]
H = named("H(#1, #2)", over_wedge(sp.log(x) * sp.log(y) * exponential), k, upper)
proof.define("The kernel", H)
mixed = sp.Integral(at_zero(Phi, t1, t2), share)
proof.equal(
    "The kernel as one integral",
    H.subs(k, a + upper),
    sp.Integral(F, share, half_line),
    mixed,
    links=[
        [],
        [
            cite("calculus.fubini", bounded, mu=over_y, nu=over_xi, f=F, G=G),
            *with_logs(over_y, y * sp.exp(-rate * y), 1, 2),
        ],
    ],
    label="under-the-sign",
)

# %% [markdown]
# That integrand has a primitive, which is one function $P$ plus another, $\Lambda$, times
# $\log \xi$. The second vanishes at 0.

# %%
g = sp.EulerGamma + sp.log(rate)
log_factor = (g / rate - (g / rate).subs(xi, 0)) / a
regular = (sp.polylog(2, -a * xi / upper) + g**2 / 2) / (a * upper) - (g**2 + sp.zeta(2)) / (
    a * rate
)
P, Lambda = proof.define(
    "The parts of the primitive",
    (named("P(#1)", regular, xi), named(r"\Lambda(#1)", log_factor, xi)),
)
definite = proof.equal(
    "The integral",
    mixed,
    P.subs(xi, 1) - P.subs(xi, 0),
    by=[cite("calculus.improper", z=xi, f=P, H=Lambda, G=mixed.function)],
    label="primitive",
)

# %% [markdown]
# Landen's identity moves the argument of the dilogarithm to between 0 and 1. Its two sides agree at
# 0, and they have the same derivative.

# %%
outside = sp.polylog(2, -a / upper)
inside = -sp.polylog(2, a / (a + upper)) - sp.log((a + upper) / upper) ** 2 / 2
proof.equal(
    "Landen's identity",
    outside,
    inside,
    by=[cite("calculus.constant", f=(outside - inside).subs(a, z), a=0, b=a)],
    label="landen",
)
g_total, g_upper = (sp.EulerGamma + sp.log(value) for value in (k, upper))
kernel = proof.equal(
    "The kernel in closed form",
    H,
    (
        sp.zeta(2) * (k - upper)
        - k * sp.polylog(2, 1 - upper / k)
        + g_total * (k * g_upper - upper * g_total)
    )
    / (k * upper * (k - upper)),
    by=[cite(label, a=k - upper) for label in ("under-the-sign", "primitive", "landen")],
    label="kernel",
    kernel=Kernel("gumbel_product_kernel", (k, upper)),
)

# %% [markdown]
# ## The covariance

# %%
EZZ = named(r"\operatorname{E}[Z_{#1} Z_{#2}]", Mean(Z * Zs), r, s)
squares = [cite("gumbel_moments.moment-2", r=rank) for rank in (r, s)]
schwarz = cite("calculus.schwarz", squares, mu=outcomes, f=Z, G=Zs)
closed = cite("kernel", k=rates[k], upper=rates[upper])
integral, reasons = term_by_term(sp.log(x) * sp.log(y))
product_moment = proof.equal(
    "The product moment",
    EZZ,
    integral,
    over_terms(H),
    expectation(kernel),
    links=[[cite("calculus.two-ranks-signed", [schwarz]), *reasons], [closed], [closed]],
    label="product-moment",
)
EZZ = EZZ.standing_for(product_moment)
EZs = EZ.subs(r, s)
Cov = named(r"\operatorname{Cov}(Z_{#1}, Z_{#2})", Mean((Z - EZ) * (Zs - EZs)), r, s)
covariance = proof.equal(
    "The covariance",
    Cov,
    Cov.value,
    EZZ - EZ * EZs,
    why="The means are [@gumbel_moments.moment-1].",
    label="covariance",
)
Cov = Cov.standing_for(EZZ - EZ * EZs)
proof.equal("In a sample of two", Cov.subs({r: 1, s: 2, n: 2}), sp.log(2) ** 2)

# %% [markdown]
# ## Evaluating the dilogarithm
#
# The reflection formula takes the argument to a half or less. There the dilogarithm is the integral
# of the generating function of the Bernoulli numbers.

# %%
dilogarithm = sp.polylog(2, xi)
reflected = sp.zeta(2) - sp.log(xi) * sp.log(1 - xi) - sp.polylog(2, 1 - xi)
proof.equal(
    "The reflection formula",
    dilogarithm,
    reflected,
    split=xi < sp.S.Half,
    by=[
        cite("calculus.constant", f=(dilogarithm - reflected).subs(xi, z), a=low, b=high)
        for low, high in ((xi, sp.S.Half), (sp.S.Half, xi))
    ],
    why="The sides agree at a half, and they have the same derivative.",
    label="reflection",
)
proof.equal(
    "The derivative in $y$", sp.Derivative(dilogarithm.subs(xi, uniform), y), y / (sp.exp(y) - 1)
)

# %% [markdown]
# ## Results
#
# The product moment is the double sum [@product-moment], with the kernel [@kernel] and the
# coefficients and rates [@terms]. The covariance is [@covariance].
