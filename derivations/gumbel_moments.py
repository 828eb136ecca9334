# %% [markdown]
# # Gumbel order statistics: the MGF, the log integrals and the alternating sums
#
# Z_r = log Y_r, where Y_r = -log(1 - U_r) is the r-th of n unit exponential variables. Its
# variance gives the paper's weights for the Weibull regression.

# %%
import sympy as sp

from exactwls.derivations.calculus import a, alternating_binomial, gamma_integral, raw_moments
from exactwls.derivations.order_statistics import constant, density
from exactwls.derivations.symbols import ell, j, k, n, order, r, t, u, y
from exactwls.derivations.tools import Expr, Proof

proof = Proof(__name__, given=[r <= n])

# %% [markdown]
# ## The density as a sum of exponentials
#
# The change of variable is y = -log(1 - u); the paper prints the logarithm of this. The binomial
# theorem expands (1 - exp(-y))^(r-1), and leaves exp(-k y) at the rates k = n - r + 1 + j.

# %%
substitution = -sp.log(1 - u)
uniform = 1 - sp.exp(-y)
proof.equal("u = 1 - exp(-y) inverts the substitution", substitution.subs(u, uniform), y)
exponential_density = proof.equal(
    "The density of Y_r",
    density.subs(u, uniform) * uniform.diff(y),
    constant * uniform ** (r - 1) * sp.exp(-(n - r + 1) * y),
)

rate = n - r + 1 + j
binomial = alternating_binomial.subs({a: r - 1, ell: j})
coefficient = constant * binomial
proof.equal(
    "Term j of the expansion",
    exponential_density / uniform ** (r - 1) * binomial * sp.exp(-y) ** j,
    coefficient * sp.exp(-rate * y),
)


def expectation(integral: Expr) -> Expr:
    """E h(Y_r), given the integral of h(y) exp(-k y) over y > 0."""
    return sp.Sum(coefficient * integral.subs(k, rate), (j, 0, r - 1))


def written_out(total: Expr, rank: int) -> Expr:
    """Such a sum at one rank, term by term."""
    term = sp.expand_func(total.function.subs(r, rank))
    return sp.Add(*(term.subs(j, index) for index in range(rank)))


RANKS = range(1, 6)
proof.equal_over(
    "The terms add up to the density",
    "r <= 5, for symbolic n",
    (
        (written_out(expectation(sp.exp(-k * y)), rank), exponential_density.subs(r, rank))
        for rank in RANKS
    ),
)

# %% [markdown]
# ## The MGF and the log integrals
#
# E exp(t Z_r) = E Y_r^t takes a gamma integral from each term. Its derivatives in t at 0 are the
# integrals of log(y)^m exp(-k y). k times the term is itself an MGF, and k enters only its first
# cumulant.

# %%
mgf_term = gamma_integral(y**t * sp.exp(-k * y), y).value
mgf = expectation(mgf_term)

shift = sp.Symbol("shift")
slope = proof.equal(
    "The first derivative of the term's log",
    mgf_term.diff(t) / mgf_term,
    sp.polygamma(0, t + 1) - sp.log(k),
)
shifted_log = -slope.subs(t, 0)
cumulants = [-shift, *(slope.diff(t, m).subs(t, 0) for m in range(1, 8))]
log_integrals = [
    moment.subs(shift, shifted_log) * mgf_term.subs(t, 0) for moment in raw_moments(cumulants)
]
proof.equal("The integral of log(y) exp(-k y)", mgf_term.diff(t).subs(t, 0), log_integrals[1])
proof.equal("The integral of log(y)^2 exp(-k y)", mgf_term.diff(t, 2).subs(t, 0), log_integrals[2])

# %% [markdown]
# ## The alternating sums
#
# These are the sums of the paper's section 2.2. They hold at r = 1 too.

# %%
mean = expectation(log_integrals[1])
second_moment = expectation(log_integrals[2])
variance = second_moment - mean**2

first_mean = proof.equal("E Z_1", written_out(mean, 1), -sp.EulerGamma - sp.log(n))
first_variance = proof.equal("Var Z_1", written_out(second_moment, 1) - first_mean**2, sp.pi**2 / 6)
proof.equal_over(
    "The MGF is 1 at t = 0",
    "r <= 5, for symbolic n",
    ((written_out(mgf.subs(t, 0), rank), 1) for rank in RANKS),
)

# %% [markdown]
# ## The domain, and the removable singularities
#
# Near 0 the density of Y_r behaves like y^(r-1), so the MGF exists just for t > -r. The sum
# was found for t > -1, and holds on the rest by analytic continuation.

# %%
proof.equal("1 - exp(-y) starts like y", (uniform.subs(y, 0), uniform.diff(y).subs(y, 0)), (0, 1))
mgf_domain = gamma_integral(y**t * y ** (r - 1) * sp.exp(-y), y).condition

# %% [markdown]
# At t = -m, for m = 1..r-1, the factor Gamma(t + 1) has a simple pole. Gamma's recurrence gives
# its residue by induction on m. The sum of the powers k^(m-1) vanishes there, being a difference
# of order r - 1 of a polynomial of lower degree. So the MGF is the residue times the derivative
# of the sum.

# %%
pole = order
residue = (-1) ** (pole - 1) / sp.gamma(pole)
step = proof.equal("Gamma's recurrence", sp.gamma(t + 1) / sp.gamma(t + 2), 1 / (t + 1))
proof.equal(
    "The first residue, and each from the one before",
    (sp.gamma(t + 2).subs(t, -1), residue * step.subs(t, -pole - 1)),
    (residue.subs(pole, 1), residue.subs(pole, pole + 1)),
)
powers = mgf_term / sp.gamma(t + 1)
proof.equal_over(
    "The sum vanishes at each pole",
    "m < r <= 5, for symbolic n",
    (
        (written_out(expectation(powers.subs(t, -m)), rank), 0)
        for rank in RANKS
        for m in range(1, rank)
    ),
)
mgf_pole_term = proof.equal(
    "The finite part of a term at t = -m",
    residue * powers.diff(t).subs(t, -pole),
    (-1) ** pole * k ** (pole - 1) * sp.log(k) / sp.gamma(pole),
)
