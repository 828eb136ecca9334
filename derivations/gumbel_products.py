# %% [markdown]
# # The joint MGF and the product moments of two Gumbel order statistics
#
# For ranks $r < s$, the exponentials $Y_r = e^{Z_r}$ and $Y_s = e^{Z_s}$ are order statistics of
# unit exponential variables. We write their density as a finite double sum of exponentials, so that
# any mean is a double sum of one integral. For $\operatorname{E} Z_r Z_s$ that integral has a
# closed form with the dilogarithm $\operatorname{Li}_2(x) = \sum x^l/l^2$. The paper finds the
# covariances by simulation.

# %%
import sympy as sp

from exactwls.derivations.calculus import a, alternating_binomial, at_zero
from exactwls.derivations.gumbel_moments import EZ, mean, uniform, written_out
from exactwls.derivations.order_statistics import joint_constant, pair_density
from exactwls.derivations.symbols import ell, i, j, k, n, r, s, t1, t2, v, w, x, xi, y
from exactwls.derivations.tools import Expr, Proof, named, unfold

upper = sp.Symbol("upper", positive=True)
proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        (r, s): "ranks",
        (x, y): "values of $Y_r$ and $Y_s$",
        xi: "their ratio $x/y$, or the argument of the dilogarithm",
        (i, j): "the indices of a term",
        (a, upper, k): "the rates of $x$ and of $y$ in one term, and their total $a + m$",
        (t1, t2): "the arguments of the MGF",
    },
    written={upper: "m"},
    given=[r <= n, r < s, s <= n, upper < k],
    unit=[xi],
)

# %% [markdown]
# ## The density as a double sum
#
# We change both variables in the density $f_{r,s}$ of [@order_statistics.joint-density]. The result
# has powers of $1 - e^{-x}$ and of $1 - e^{x-y}$, and the binomial theorem expands both.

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
differences = lower_uniform ** (r - 1) * (1 - sp.exp(x - y)) ** (s - r - 1)
expanded = binomials * sp.exp(-i * x + j * (x - y)) / differences
piece = exponential_density * expanded
proof.equal(
    "Term $(i, j)$ of the expansion, with $x + y$ for $y$",
    (pair_law * expanded).subs(y, x + y),
    (c_ij * exponential.xreplace(named_rates)).subs(y, x + y),
    routine=True,
)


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


def over_wedge(integrand: Expr) -> Expr:
    return sp.Integral(integrand, (x, 0, y), (y, 0, sp.oo))


PAIRS = [(low, high) for high in range(2, 6) for low in range(1, high)]
proof.equal_at(
    "The terms add up to the density",
    pair_law,
    over_terms(exponential),
    where=x < y,
    points=[{r: low, s: high} for low, high in PAIRS],
    cases=r"$s \le 5$ and symbolic $n$",
    why="For any ranks, this is the binomial theorem.",
    label="expansion",
)

# %% [markdown]
# ## The joint MGF
#
# The joint MGF is the mean of $Y_r^{t_1} Y_s^{t_2}$. In one term, put $x = \xi y$, and write
# $a = k - m$ for the rate of $x$. The integral over $y$ is then a gamma integral. This form needs
# $t_1 > -1$ and $t_1 + t_2 > -2$; the notebook `gumbel_spacings` has one for the whole domain.

# %%
tilted = (x**t1 * y**t2 * exponential.subs(k, a + upper)).subs(x, xi * y) * y
Phi = named(r"\Phi(#1, #2)", sp.Integral(tilted, (y, 0, sp.oo)), t1, t2)
mgf_integrand = proof.equal(
    "The integral over $y$",
    Phi,
    Phi.value,
    sp.gamma(t1 + t2 + 2) * xi**t1 * (a * xi + upper) ** -(t1 + t2 + 2),
    where=t1 + t2 > -2,
    label="over-y",
)
Phi = Phi.standing_for(mgf_integrand)
M = named("M(#1, #2)", over_wedge(x**t1 * y**t2 * pair_law), t1, t2)
joint_mgf = proof.assume(
    "The joint MGF",
    M,
    M.value,
    over_terms(sp.Integral(mgf_integrand.subs(a, k - upper), (xi, 0, 1))),
    where=[t1 > -1, t1 + t2 > -2],
    why="Each term of [@expansion] has one sign, so it may be integrated over $y$ first.",
    label="mgf",
)

# %% [markdown]
# ## The dilogarithm kernel
#
# The product moment needs the integral $H$ of $\log x \log y$ against one exponential. The mixed
# derivative of $\Phi$ at the origin is its integrand in $\xi$. That has a primitive
# $P(\xi) + \Lambda(\xi) \log \xi$, with one dilogarithm.

# %%
H = named("H(#1, #2)", over_wedge(sp.log(x) * sp.log(y) * exponential), k, upper)
mixed = sp.Integral(at_zero(Phi, t1, t2), (xi, 0, 1))
proof.assume(
    "The kernel as one integral",
    H.subs(k, a + upper),
    H.value.subs(k, a + upper),
    mixed,
    why="The integral of [@over-y] over $\\xi$ may be differentiated under its sign.",
    label="under-the-sign",
)
rate = a * xi + upper
g = sp.EulerGamma + sp.log(rate)
log_factor = (g / rate - (g / rate).subs(xi, 0)) / a
regular = (sp.polylog(2, -a * xi / upper) + g**2 / 2) / (a * upper) - (g**2 + sp.zeta(2)) / (
    a * rate
)
P, Lambda = proof.define(
    "The parts of the primitive",
    (named("P(#1)", regular, xi), named(r"\Lambda(#1)", log_factor, xi)),
)
proof.equal("The primitive", mixed.function, sp.Derivative(P + Lambda * sp.log(xi), xi))
proof.equal(
    r"$\Lambda$ has a zero at 0, which outweighs the logarithm", Lambda.subs(xi, 0), 0, routine=True
)
definite = regular.subs(xi, 1) - regular.subs(xi, 0)

# %% [markdown]
# So the integral is $P(1) - P(0)$. Landen's identity $A(a) = B(a)$ moves the argument of its
# dilogarithm into $(0, 1)$.

# %%
outside = sp.polylog(2, -a / upper)
inside = -sp.polylog(2, a / (a + upper)) - sp.log((a + upper) / upper) ** 2 / 2
A, B = proof.define("The two sides", (named("A(#1)", outside, a), named("B(#1)", inside, a)))
proof.equal(
    "Landen's identity: they agree at 0, and in their derivatives",
    (A.subs(a, 0), sp.Derivative(A, a)),
    (B.subs(a, 0), sp.Derivative(B, a)),
)
g_total, g_upper = (sp.EulerGamma + sp.log(value) for value in (k, upper))
H_by_primitive = H.standing_for(definite.subs(outside, inside).subs(a, k - upper))
kernel = proof.equal(
    "The kernel in closed form",
    H_by_primitive,
    (
        sp.zeta(2) * (k - upper)
        - k * sp.polylog(2, 1 - upper / k)
        + g_total * (k * g_upper - upper * g_total)
    )
    / (k * upper * (k - upper)),
    why="The left side is $P(1) - P(0)$, with $B$ in place of $A$, at $a = k - m$.",
    label="kernel",
)
proof.close(
    "It agrees with the integral [@under-the-sign]",
    sp.Integral(named(r"\Phi_{12}(0, 0)", unfold(mixed.function)), (xi, 0, 1)),
    H.standing_for(kernel).subs(k, a + upper),
    points=[{a: 2, upper: 3}],
    cases="$a = 2$ and $m = 3$",
    digits=10,
    routine=True,
)

logs = sp.log(x) * sp.log(y) * pair_law.standing_for(over_terms(exponential))
EZZ = named(r"\operatorname{E}[Z_{#1} Z_{#2}]", over_wedge(logs), r, s)
proof.equal("The product moment", EZZ, EZZ.value, over_terms(H), label="product-moment")
product_moment = expectation(kernel)
EZZ = EZZ.standing_for(product_moment)
Cov = proof.define(
    "The covariance",
    named(r"\operatorname{Cov}(Z_{#1}, Z_{#2})", EZZ - EZ * EZ.subs(r, s), r, s),
    why="The means are [@gumbel_moments.moment-1].",
    label="covariance",
)

means = [written_out(mean, rank).subs(n, 2) for rank in (1, 2)]
proof.equal("In a sample of two", Cov.subs({r: 1, s: 2}).subs(n, 2), sp.log(2) ** 2)

# %% [markdown]
# ## Evaluating the dilogarithm
#
# The reflection formula $\operatorname{Li}_2(\xi) = R(\xi)$ takes the argument to $1/2$ or less.
# There $\operatorname{Li}_2(1 - e^{-y})$ is the integral of $y/(e^y - 1)$, which is the generating
# function of the Bernoulli numbers.

# %%
reflected = sp.zeta(2) - sp.log(xi) * sp.log(1 - xi) - sp.polylog(2, 1 - xi)
dilogarithm = sp.polylog(2, xi)
R = proof.define("The reflected form", named("R(#1)", reflected, xi))
proof.equal(
    "The reflection formula: the sides agree at $1/2$, and in their derivatives",
    (sp.Subs(dilogarithm, xi, sp.S.Half), sp.Derivative(dilogarithm, xi)),
    (R.subs(xi, sp.S.Half), sp.Derivative(R, xi)),
)
proof.equal(
    "The derivative in $y$", sp.Derivative(dilogarithm.subs(xi, uniform), y), y / (sp.exp(y) - 1)
)

# %% [markdown]
# ## Results
#
# The product moment is the double sum [@product-moment], with the kernel [@kernel] and the
# coefficients and rates [@terms].
