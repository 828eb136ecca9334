# %% [markdown]
# # Recurrences for the logistic covariances
#
# By [@logistic_covariance.rational], a covariance needs the overlap $J$, which is an infinite sum.
# It is 0 at equal ranks, and by [@logistic_covariance.increment] it grows by multiples of a simpler
# sum $S$. We find two recurrences with rational coefficients that give every $S$ from one value of
# the trigamma function. So each covariance is a rational number plus a rational multiple of
# $\pi^2$.

# %%
import sympy as sp

from exactwls.derivations import logistic_covariance
from exactwls.derivations._retired import retired
from exactwls.derivations.calculus import falling, hypergeometric
from exactwls.derivations.logistic_covariance import S
from exactwls.derivations.symbols import ell, n, r, s
from exactwls.derivations.tools import (
    Expr,
    Kernel,
    Proof,
    Telescoping,
    named,
    rational_form,
    unfold,
)

__getattr__ = retired(__name__)
proof = Proof(
    __name__,
    symbols={n: "the sample size", (r, s): "ranks", ell: "the index of a term"},
    given=[r <= n, r <= s, s <= n],
)
overlap_increment = unfold(logistic_covariance.overlap_increment)
auxiliary_term = S.value.function
T = proof.define("Term $l$ of the sum", named("T_{#1}(#2, #3)", auxiliary_term, ell, r, s))
term_ratio = proof.equal(
    "The term ratio",
    T.subs(ell, ell + 1) / T,
    (ell + 1) * (ell + s - r + 1) / ((ell + s + 2) * (ell + n - r + 2)),
    label="decay",
)

# %% [markdown]
# ## Creative telescoping
#
# To relate a sum to its neighbour, we look for a factor $\lambda$ and a sequence $G_l$. Each term
# of the neighbour, less $\lambda$ times the term of the sum, must be the fall in $G_l$ at that
# index. A linear function of $l$ times $T_l$ serves as $G_l$, and linear equations give its slope
# and $\lambda$.


# %%
def telescope(
    name: str, term: Expr, neighbour: Expr, ratio: Expr, first_rank: Expr = r
) -> tuple[Expr, Expr]:
    """G_0 and the factor. The steps are stated, and so proved, with ``first_rank`` for r."""
    factor, c = sp.symbols("factor c")
    certificate = c * (ell + n - r + 1)
    difference = certificate - certificate.subs(ell, ell + 1) * ratio
    quotient = rational_form(neighbour / term, proof.domain.within(r < n))
    equation = sp.numer(sp.together(quotient - factor - difference))
    (solution,) = sp.solve(sp.Poly(equation, ell).coeffs(), [factor, c], dict=True)
    known, multiple = sp.factor(certificate.subs(solution)) * term, sp.factor(solution[factor])
    start = sp.factor(unfold(known.subs(ell, 0)))

    def stated(expr: Expr) -> Expr:
        return expr.xreplace({r: first_rank})

    G, G0, Lambda = proof.define(
        f"The solution for the {name}",
        (
            named("G_{#1}", stated(known), ell),
            named("G_0", stated(start)),
            named(r"\lambda", stated(multiple)),
        ),
    )
    terms = stated(neighbour), stated(term)
    following, current = (S.xreplace(dict(zip((r, s), x.slots[1:], strict=True))) for x in terms)
    proof.equal(
        f"The {name}",
        following - Lambda * current,
        sp.Sum(terms[0] - Lambda * terms[1], (ell, 0, sp.oo)),
        G0,
        links=[[], [Telescoping(ell, G), falling("vanishing", G, proof.domain)]],
        by=[falling("raabe", each, proof.domain) for each in terms],
        label=name.replace(" ", "-"),
        kernel=Kernel(
            f"logistic_{name.replace(' ', '_')}", (n, r, s)[: 2 + G0.has(s)], [G0, Lambda]
        ),
    )
    return start, multiple


row_step = telescope("row step", T, T.subs(s, s + 1), term_ratio)

# %% [markdown]
# The same method moves along the diagonal, where the ranks are equal. It starts from rank 0, so we
# state the step that ends at $r$.

# %%
diagonal_term = auxiliary_term.subs(s, r)
on_diagonal = T.subs(s, r)
diagonal_step = telescope(
    "diagonal step", on_diagonal, on_diagonal.subs(r, r + 1), term_ratio.subs(s, r), r - 1
)

# %% [markdown]
# ## The start
#
# Kummer's transformation takes the sum at rank 0 to a sum of reciprocal squares.

# %%
diagonal_start = proof.equal(
    "The start",
    S.subs({r: 0, s: 0}),
    hypergeometric((n + 1, 1, n + 1), (n + 2, n + 2)) / (n + 1),
    (n + 1) * sp.polygamma(1, n + 1),
    by=[
        proof.cite("calculus.kummer", a=1, b=1, c=1, d=n + 2, e=2),
        proof.cite("calculus.trigamma", x=n + 1),
    ],
    label="start",
    kernel=Kernel("logistic_diagonal_start", (n,)),
)

# %% [markdown]
# ## Results
#
# From the start [@start], the steps [@diagonal-step] and [@row-step] give every sum. Then
# [@logistic_covariance.increment] gives every overlap.
