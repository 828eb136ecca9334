# %% [markdown]
# # Gumbel order statistics: the MGF, the log integrals and the alternating sums
#
# Let $Z_r$ be the $r$-th smallest of $n$ standard Gumbel variables for the minimum. Then
# $Z_r = \log Y_r$, where $Y_r = -\log(1 - U_r)$ is the $r$-th smallest of $n$ unit exponential
# variables. We write the density of $Y_r$ as a finite sum of exponentials, which turns each moment
# of $Z_r$ into a finite alternating sum. The reciprocal of the variance is the paper's weight for
# the Weibull regression.

# %%
import sympy as sp

from exactwls.derivations.calculus import a, alternating_binomial, at_zero, raw_moments
from exactwls.derivations.order_statistics import constant, rank_density
from exactwls.derivations.symbols import ell, j, k, n, order, r, t, u, y
from exactwls.derivations.tools import Expr, Proof, named, unfold

proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        r: "a rank",
        y: "a value of $Y_r$",
        j: "the index of a term",
        k: "the rate of an exponential",
        t: "the argument of the MGF",
        order: "the order of a moment, or the place $t = -m$ of a pole",
    },
    written={order: "m"},
    given=[r <= n],
)

# %% [markdown]
# ## The density as a sum of exponentials
#
# We change the variable in the density $f_r$ of $U_r$, which is [@order_statistics.density], to
# $y = -\log(1 - u)$. The paper prints the logarithm of this substitution. The binomial theorem
# then expands $(1 - e^{-y})^{r-1}$.

# %%
substitution = -sp.log(1 - u)
uniform = 1 - sp.exp(-y)
g = named("g_{#1}(#2)", rank_density.subs(u, uniform) * sp.Derivative(uniform, y), r, y)
proof.equal(
    "$u = 1 - e^{-y}$ inverts the substitution",
    substitution.subs(u, named("(1 - e^{-y})", uniform)),
    y,
    routine=True,
)
exponential_density = proof.equal(
    "The density of $Y_r$",
    g,
    g.value,
    constant * uniform ** (r - 1) * sp.exp(-(n - r + 1) * y),
    label="density",
)
rank_law = g = g.standing_for(exponential_density)

rate = n - r + 1 + j
binomial = alternating_binomial.subs({a: r - 1, ell: j})
coefficient = constant * binomial
c_j, k_j = proof.define(
    "The coefficients and the rates", (named("c_j", coefficient), named("k_j", rate)), label="terms"
)
proof.equal(
    "Term $j$ of the expansion",
    g / uniform ** (r - 1) * binomial * sp.exp(-y) ** j,
    c_j * sp.exp(-k_j * y),
    where=j < r,
    why="The power is replaced by term $j$ of [@calculus.binomial-theorem].",
    routine=True,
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


RANKS = range(1, 6)
SMALL = {"points": [{r: rank} for rank in RANKS], "cases": r"$r \le 5$ and symbolic $n$"}
proof.equal_at(
    "The terms add up to the density",
    g,
    over_terms(sp.exp(-k * y)),
    why="For any $r$, this is the binomial theorem.",
    label="expansion",
    **SMALL,
)
g = g.standing_for(over_terms(sp.exp(-k * y)))

# %% [markdown]
# ## The MGF
#
# The MGF $M_r(t) = \operatorname{E} e^{t Z_r} = \operatorname{E} Y_r^t$ takes a gamma integral
# from each term.

# %%
one_term = sp.Integral(y**t * sp.exp(-k * y), (y, 0, sp.oo))
A = named("A_{#1}(#2)", one_term, k, t)
mgf_term = proof.equal(
    "The integral of one term", A, one_term, sp.gamma(t + 1) * k ** (-t - 1), where=t > -1
)
A = A.standing_for(mgf_term)
M = named("M_{#1}(#2)", sp.Integral(y**t * g, (y, 0, sp.oo)), r, t)
mgf = proof.equal(
    "The MGF of $Z_r$",
    M,
    M.value,
    over_terms(one_term),
    over_terms(mgf_term),
    where=t > -1,
    label="mgf",
)
proof.equal_at("It is 1 at 0", M.standing_for(mgf).subs(t, 0), sp.S.One, routine=True, **SMALL)

# %% [markdown]
# ## The log integrals
#
# A moment of $Z_r = \log Y_r$ needs the integral of a power of $\log y$ against each exponential.
# These are the derivatives of $A_k$ at 0. The paper takes the first two from a table.

# %%
log_integral = sp.Integral(sp.log(y) ** order * sp.exp(-k * y), (y, 0, sp.oo))
J = named("I_{#1}(#2)", log_integral, order, k)
proof.assume(
    "The log integrals are derivatives",
    J,
    log_integral,
    at_zero(A, t).xreplace({sp.Tuple(t, 1): sp.Tuple(t, order)}),
    why="The integral $A_k(t)$ may be differentiated under its sign.",
    label="under-the-sign",
)

shift = sp.Symbol("shift")
slope = proof.equal(
    "$k A_k$ is itself an MGF, and $k$ enters only its first cumulant",
    sp.Derivative(sp.log(A), t),
    sp.polygamma(0, t + 1) - sp.log(k),
    where=t > -1,
)
shifted_log = -slope.subs(t, 0)
cumulants = [-shift, *(slope.diff(t, m).subs(t, 0) for m in range(1, 8))]
log_integrals = [
    moment.subs(shift, shifted_log) * mgf_term.subs(t, 0) for moment in raw_moments(cumulants)
]
for m, word, power in ((1, "first", r"\log(y)"), (2, "second", r"\log^2(y)")):
    derivative = at_zero(A, *[t] * m)
    proof.equal(
        f"The {word} log integral",
        J.subs(order, m).standing_for(derivative),
        derivative,
        log_integrals[m],
        why=rf"Here $I_{m}(k)$ is the integral of ${power} e^{{-k y}}$, as in "
        "[@under-the-sign].",
        label=f"log-integral-{m}",
    )
proof.close(
    "The higher ones, as $R_m$ from the cumulants by [@calculus.moments]",
    tuple(J.subs(order, m) for m in range(3, 9)),
    tuple(named(f"R_{m}(#1)", log_integrals[m], k) for m in range(3, 9)),
    points=[{k: 3}],
    cases="$k = 3$",
    digits=10,
    routine=True,
)

# %% [markdown]
# ## The alternating sums
#
# These are the sums of the paper's section 2.2. The paper asks for $r > 1$, but they hold at
# $r = 1$ too. Their terms alternate in sign and cancel heavily, so they are not for use in
# floating point.


# %%
def moment(name: str, claim: str, m: int) -> Expr:
    """The name of E Z_r^m, standing for its alternating sum."""
    definition = sp.Integral(sp.log(y) ** m * g, (y, 0, sp.oo))
    integral, quantity = J.subs(order, m), named(name, definition, r)
    proof.equal(f"{claim}, term by term", quantity, definition, over_terms(integral))
    total = over_terms(integral.standing_for(log_integrals[m]))
    proof.equal(
        f"{claim} as an alternating sum",
        quantity.standing_for(total),
        expectation(log_integrals[m]),
        why=f"This puts [@terms] and [@log-integral-{m}] into the equation before.",
        label=f"moment-{m}",
    )
    return quantity.standing_for(unfold(total))


EZ = moment(r"\operatorname{E} Z_{#1}", "The mean", 1)
EZ2 = moment(r"\operatorname{E} Z_{#1}^2", "The second moment", 2)
VarZ = proof.define(
    "The variance", named(r"\operatorname{Var} Z_{#1}", EZ2 - EZ**2, r), label="variance"
)
mean, second_moment, variance = unfold((EZ, EZ2, VarZ))

first_mean, _, first_variance = proof.equal(
    "The first rank",
    (EZ.subs(r, 1), EZ2.subs(r, 1), VarZ.subs(r, 1)),
    (-sp.EulerGamma - sp.log(n), sp.pi**2 / 6 + (sp.EulerGamma + sp.log(n)) ** 2, sp.pi**2 / 6),
    label="first-rank",
)

proof.define(
    r"The MGF of the residual $u_r = \operatorname{E} Z_r - Z_r$",
    named("M_u(#1)", sp.exp(t * EZ) * M.subs(t, -t), t),
    where=t < 1,
    label="residual-mgf",
)

# %% [markdown]
# ## The domain of the MGF
#
# The sum [@mgf] was found for $t > -1$, but the MGF exists further left. We compare $g_r$ with a
# gamma integrand. Their ratio is continuous and tends to 1 at $y = 0$, and both fall
# exponentially as $y$ grows. So the two integrals of $y^t$ are finite together.

# %%
comparison = constant * y ** (r - 1) * sp.exp(-(n - r + 1) * y)
proof.equal(
    "The ratio of the density to a gamma integrand",
    (rank_law / comparison, sp.Limit(uniform / y, y, 0)),
    ((uniform / y) ** (r - 1), 1),
    label="comparison",
)
mgf_domain = proof.converges(
    "The domain of the MGF",
    sp.Integral(y**t * comparison / constant, (y, 0, sp.oo)),
    why="By [@comparison], $M_r(t)$ is finite under the same condition.",
    label="domain",
)
M = M.standing_for(sp.Integral(y**t * rank_law, (y, 0, sp.oo)))
proof.assume(
    "The sum holds on the whole domain",
    M,
    over_terms(mgf_term),
    where=[mgf_domain, ~sp.Contains(t, sp.S.Integers)],
    why="This is analytic continuation: both sides are analytic there, and agree for $t > -1$.",
    label="continuation",
)

# %% [markdown]
# ## The removable singularities
#
# At $t = -m$, for $m = 1, \dots, r - 1$, the factor $\Gamma(t + 1)$ has a simple pole. Gamma's
# recurrence gives its residue $\rho_m$, by induction on $m$. The rest of the sum vanishes there,
# being a difference of order $r - 1$ of a polynomial of lower degree. So the MGF is the residue
# times the derivative of that rest.

# %%
pole = order
residue = (-1) ** (pole - 1) / sp.gamma(pole)
rho = proof.define("The residue", named(r"\rho_{#1}", residue, pole))
step = 1 / (t + 1)
proof.equal(
    "Gamma's recurrence, the first residue, and each from the one before",
    (sp.gamma(t + 1), rho.subs(pole, 1), rho.subs(pole, pole + 1)),
    (step * sp.gamma(t + 2), sp.Subs(sp.gamma(t + 2), t, -1), rho * step.subs(t, -pole - 1)),
    where=~sp.Contains(t, sp.S.Integers),
    routine=True,
)
powers = mgf_term / sp.gamma(t + 1)
proof.equal_at(
    "The rest vanishes at each pole",
    over_terms(powers.subs(t, -pole)),
    sp.S.Zero,
    where=pole < r,
    points=[{r: rank, pole: m} for rank in RANKS for m in range(1, rank)],
    cases=r"$r \le 5$ and symbolic $n$",
)
mgf_pole_term = proof.equal(
    "What one term adds at $t = -m$",
    rho * sp.Subs(sp.Derivative(powers, t), t, -pole),
    (-1) ** pole * k ** (pole - 1) * sp.log(k) / sp.gamma(pole),
)
proof.close(
    "The MGF at a removable singularity",
    M.subs(t, -pole),
    over_terms(mgf_pole_term),
    where=pole < r,
    points=[{n: 5, r: 3, pole: 1}, {n: 5, r: 3, pole: 2}],
    cases="$n = 5$, $r = 3$ and $m = 1, 2$",
    digits=10,
    label="pole",
)

# %% [markdown]
# ## Results
#
# The mean is [@moment-1] and the second moment is [@moment-2]. The MGF is [@continuation], with
# [@pole] at the negative integers, and it exists just for $t > -r$.
