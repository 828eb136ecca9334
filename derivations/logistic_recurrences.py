# %% [markdown]
# # Recurrences for the logistic covariances
#
# Cov(Z_r, Z_s) = psi'(s) + psi'(n-r+1) - J(r, s), and J(r, r) = 0. Three recurrences with rational
# coefficients give every J from psi'(n+1). So each covariance is a + b pi^2 with a and b rational.

# %%
import sympy as sp

from exactwls.derivations.calculus import a
from exactwls.derivations.logistic_covariance import log_gamma_variance, overlap_term
from exactwls.derivations.symbols import ell, n, r, s, y
from exactwls.derivations.tools import Expr, Proof, rational_form

proof = Proof(__name__, given=[r <= n, r < s, s <= n])

# %% [markdown]
# ## J from an auxiliary sum
#
# J(r, s+1) - J(r, s) is a multiple of S(r, s), the sum over l >= 0 of the terms below.

# %%
auxiliary_term = (
    sp.factorial(ell) * sp.rf(s - r + 1, ell) / (sp.rf(s + 2, ell) * sp.rf(n - r + 2, ell))
)
overlap_increment = proof.equal(
    "Term l + 1 of the difference, over term l of S",
    (overlap_term.subs(s, s + 1) - overlap_term).subs(ell, ell + 1) / auxiliary_term,
    r / (s * (s + 1) * (n - r + 1)),
)
term_ratio = proof.equal(
    "The term ratio of S",
    auxiliary_term.subs(ell, ell + 1) / auxiliary_term,
    (ell + 1) * (ell + s - r + 1) / ((ell + s + 2) * (ell + n - r + 2)),
)
proof.equal(
    "The terms start at 1, and fall like l^-(n+2)",
    (auxiliary_term.subs(ell, 0), sp.cancel(term_ratio.subs(ell, 1 / y)).diff(y).subs(y, 0)),
    (1, -(n + 2)),
)

# %% [markdown]
# ## Creative telescoping
#
# Let T_l be the terms of one sum and N_l those of its neighbour. We solve for numbers `factor`
# and c such that N_l - factor T_l = G_l - G_(l+1), with G_l = c (l + n - r + 1) T_l. As G_l tends
# to 0, summing gives: neighbour = G_0 + factor * sum.


# %%
def telescope(name: str, term: Expr, neighbour: Expr, ratio: Expr) -> tuple[Expr, Expr]:
    """G_0 and the factor."""
    factor, c = sp.symbols("factor c")
    certificate = c * (ell + n - r + 1)
    difference = certificate - certificate.subs(ell, ell + 1) * ratio
    equation = sp.numer(
        sp.together(rational_form(neighbour / term, proof.domain) - factor - difference)
    )
    (solution,) = sp.solve(sp.Poly(equation, ell).coeffs(), [factor, c], dict=True)
    known = (certificate * term).subs(solution)
    proof.equal(
        f"The {name} telescopes",
        (neighbour - solution[factor] * term) / term,
        (known - known.subs(ell, ell + 1)) / term,
    )
    return sp.factor(known.subs(ell, 0)), sp.factor(solution[factor])


row_step = telescope("step in s", auxiliary_term, auxiliary_term.subs(s, s + 1), term_ratio)

diagonal_term = auxiliary_term.subs(s, r)
diagonal_step = telescope(
    "step along s = r", diagonal_term, diagonal_term.subs(r, r + 1), term_ratio.subs(s, r)
)

# %% [markdown]
# ## The start
#
# At r = 0 the first gap is empty, so J(0, 1) is the covariance of log B with log(B + C). That
# is the variance of the log of a gamma variable of shape n + 1. S(0, 0) is a multiple of it.

# %%
multiple = proof.equal(
    "Term l of S(0, 0), over term l + 1 of J(0, 1)",
    diagonal_term.subs(r, 0) / overlap_term.subs({r: 0, s: 1}).subs(ell, ell + 1),
    n + 1,
)
diagonal_start = multiple * log_gamma_variance.subs(a, n + 1)
