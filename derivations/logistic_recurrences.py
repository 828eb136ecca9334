# %% [markdown]
# # Recurrences for the logistic covariances
#
# By [@logistic_covariance.rational], $\operatorname{Cov}(Z_r, Z_s)$ is
# $\psi'(s) + \psi'(n - r + 1) - J(r, s)$, where the overlap $J$ is an infinite sum and
# $J(r, r) = 0$. We find three recurrences with rational coefficients that give every $J$ from
# $\psi'(n + 1)$. So each covariance is $a + b \pi^2$, with rational $a$ and $b$.

# %%
import sympy as sp

from exactwls.derivations.calculus import a
from exactwls.derivations.logistic_covariance import (
    covariance,
    ends,
    log_gamma_variance,
    overlap_term,
)
from exactwls.derivations.symbols import ell, n, r, s
from exactwls.derivations.tools import Expr, Proof, named, rational_form, unfold

proof = Proof(
    __name__,
    symbols={n: "the sample size", (r, s): "ranks", ell: "the index of a term"},
    given=[r <= n, r <= s, s <= n],
)

# %% [markdown]
# ## The overlap from an auxiliary sum
#
# The difference $J(r, s + 1) - J(r, s)$ is a multiple of a simpler sum $S(r, s)$.

# %%
auxiliary_term = (
    sp.factorial(ell) * sp.rf(s - r + 1, ell) / (sp.rf(s + 2, ell) * sp.rf(n - r + 2, ell))
)
J = proof.define("Term $l$ of $J(r, s)$", named("J_{#1}(#2, #3)", overlap_term, ell, r, s))
T = named("T_{#1}(#2, #3)", auxiliary_term, ell, r, s)
S = named("S(#1, #2)", sp.Sum(T, (ell, 0, sp.oo)), r, s)
proof.define("The auxiliary sum and its terms", (S, T))
overlap_increment = r / (s * (s + 1) * (n - r + 1))
proof.equal(
    "The difference, term by term",
    (J.subs(s, s + 1) - J).subs(ell, ell + 1),
    overlap_increment * T,
    why=r"Summed over $l \ge 0$, it gives $J(r, s + 1) - J(r, s)$ as this multiple of $S(r, s)$.",
    label="increment",
)
term_ratio = proof.equal(
    "The term ratio",
    T.subs(ell, ell + 1) / T,
    (ell + 1) * (ell + s - r + 1) / ((ell + s + 2) * (ell + n - r + 2)),
)
proof.equal(
    "The terms start at 1, and fall like $l^{-n-2}$",
    (T.subs(ell, 0), sp.Limit(ell * (1 - term_ratio), ell, sp.oo)),
    (1, n + 2),
    label="decay",
)

# %% [markdown]
# ## Creative telescoping
#
# To relate a sum to its neighbour, we look for a factor $\lambda$ and a sequence $G_l$ such that
# each term of the neighbour, less $\lambda$ times the term of the sum, is $G_l - G_{l+1}$. A
# multiple of $(l + n - r + 1) T_l$ serves as $G_l$, and linear equations give the multiple and
# $\lambda$.


# %%
def telescope(
    name: str, term: Expr, neighbour: Expr, ratio: Expr, first_rank: Expr = r
) -> tuple[Expr, Expr]:
    """G_0 and the factor. The steps are stated, and so proved, with ``first_rank`` for r."""
    factor, c = sp.symbols("factor c")
    certificate = c * (ell + n - r + 1)
    difference = certificate - certificate.subs(ell, ell + 1) * ratio
    quotient = rational_form(unfold(neighbour / term), proof.domain)
    equation = sp.numer(sp.together(quotient - factor - difference))
    (solution,) = sp.solve(sp.Poly(equation, ell).coeffs(), [factor, c], dict=True)
    known, multiple = sp.factor(certificate.subs(solution)) * term, sp.factor(solution[factor])
    start = sp.factor(unfold(known.subs(ell, 0)))

    def stated(expr: Expr) -> Expr:
        return expr.xreplace({r: first_rank})

    G, Lambda = proof.define(
        f"The solution for the {name}",
        (named("G_{#1}", stated(known), ell), named(r"\lambda", stated(multiple))),
    )
    proof.equal(
        f"The {name} telescopes",
        stated(neighbour) - Lambda * stated(term),
        G - G.subs(ell, ell + 1),
    )
    following, current = (
        stated(named("S(#1, #2)", sp.Sum(each, (ell, 0, sp.oo)), *each.slots[1:]))
        for each in (neighbour, term)
    )
    proof.assume(
        f"The {name}",
        following,
        stated(start) + stated(multiple) * current,
        why="This is the sum of the equation before, as $G_l$ tends to 0 by [@decay].",
        label=name.replace(" ", "-"),
    )
    return start, multiple


row_step = telescope("row step", T, T.subs(s, s + 1), term_ratio)

# %% [markdown]
# The same method moves along the diagonal $s = r$. It starts from $r = 0$, so we state the step
# from $r - 1$ to $r$.

# %%
diagonal_term = auxiliary_term.subs(s, r)
on_diagonal = T.subs(s, r)
diagonal_step = telescope(
    "diagonal step", on_diagonal, on_diagonal.subs(r, r + 1), term_ratio.subs(s, r), r - 1
)

# %% [markdown]
# ## The start
#
# At $r = 0$ the first gap is empty, so $J(0, 1)$ is the covariance of $\log B$ with $\log(B + C)$.
# By [@calculus.part-covariance], that is $\psi'(n + 1)$. The sum $S(0, 0)$ is a multiple of it.

# %%
multiple = proof.equal(
    "The ratio of their terms",
    on_diagonal.subs(r, 0) / J.subs({r: 0, s: 1}).subs(ell, ell + 1),
    n + 1,
)
diagonal_start = multiple * log_gamma_variance.subs(a, n + 1)
proof.close(
    "The start",
    S.subs({r: 0, s: 0}),
    diagonal_start,
    points=[{n: 10}, {n: 30}],
    cases="$n = 10$ and $n = 30$",
    digits=10,
    label="start",
)

# %% [markdown]
# ## An example
#
# We take two diagonal steps and one row step, which give $S(2, 2)$ and $S(2, 3)$, and so $J(2, 4)$.
# The result must agree with the series [@logistic_covariance.series], which was found in another
# way.


# %%
def advanced(step: tuple[Expr, Expr], value: Expr, low: int, high: int) -> Expr:
    return (step[0] + step[1] * value).subs({r: low, s: high})


sums = {2: advanced(diagonal_step, advanced(diagonal_step, diagonal_start, 0, 0), 1, 1)}
sums[3] = advanced(row_step, sums[2], 2, 2)
example = ends.subs({r: 2, s: 4}) - sum(
    overlap_increment.subs({r: 2, s: high}) * value for high, value in sums.items()
)
proof.close(
    "A covariance in a sample of 10",
    named(r"\operatorname{Cov}(Z_2, Z_4)", covariance.subs({n: 10, r: 2, s: 4})),
    sp.expand(example.subs(n, 10)),
    points=[{}],
    cases="$n = 10$",
    digits=10,
)

# %% [markdown]
# ## Results
#
# From the start [@start], the steps [@diagonal-step] and [@row-step] give every $S(r, s)$. Then
# [@increment] gives every $J(r, s)$.
