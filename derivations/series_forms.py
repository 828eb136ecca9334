# %% [markdown]
# # Ten forms of a 3F2 series at 1
#
# The terms of ${}_3F_2(a, b, c; d, e; 1)$ fall like $l^{-1-\sigma}$, where the excess $\sigma$ is
# $d + e - a - b - c$. With large parameters that decay can set in very late. We show that the sum
# is a ratio of gamma functions times a series with other parameters. These are Thomae's relations,
# and the reference layer sums whichever form is the quickest.

# %%
import sympy as sp

from exactwls.derivations.series_tail import a, b, c, d, e
from exactwls.derivations.symbols import ell, u, v, xi
from exactwls.derivations.tools import Expr, Proof, named

excess = d + e - a - b - c
proof = Proof(
    __name__,
    symbols={
        (a, b, c): "the upper parameters",
        (d, e): "the lower parameters",
        ell: "the index of a term",
        (u, v, xi): "variables of integration",
    },
    unit=[u, v, xi],
)
inside = [a > 0, b > 0, c > 0, d > a, e > b]

# %% [markdown]
# ## The sum as a double integral
#
# Expand the last factor of $g$ by the binomial series. Each term is then a product of two beta
# integrals.


# %%
def integrand(*parameters: Expr) -> Expr:
    first, second, third, fourth, fifth = parameters
    return (
        u ** (first - 1)
        * (1 - u) ** (fourth - first - 1)
        * v ** (second - 1)
        * (1 - v) ** (fifth - second - 1)
        * (1 - u * v) ** -third
    )


def divisor(*parameters: Expr) -> Expr:
    first, second, third, fourth, fifth = parameters
    own_excess = fourth + fifth - first - second - third
    return sp.prod(map(sp.gamma, (first, fourth - first, second, fifth - second, own_excess)))


given = a, b, c, d, e
g = proof.define("The integrand", named("g(#1, #2)", integrand(*given), u, v))
proof.equal(
    "Term $l$ of its integral over the unit square",
    sp.rf(c, ell)
    / sp.factorial(ell)
    * sp.Integral(u ** (a + ell - 1) * (1 - u) ** (d - a - 1), (u, 0, 1))
    * sp.Integral(v ** (b + ell - 1) * (1 - v) ** (e - b - 1), (v, 0, 1)),
    sp.beta(a, d - a)
    * sp.beta(b, e - b)
    * sp.rf(a, ell)
    * sp.rf(b, ell)
    * sp.rf(c, ell)
    / (sp.factorial(ell) * sp.rf(d, ell) * sp.rf(e, ell)),
    where=inside,
    label="term",
)

# %% [markdown]
# Summing over $l$ gives the series. With the product $D$ of five gamma functions below, we have
# $$\Phi = \frac{{}_3F_2(a, b, c; d, e; 1)}{\Gamma(d) \Gamma(e) \Gamma(\sigma)}
# = \frac{1}{D} \int_0^1 \int_0^1 g(u, v) \, du \, dv.$$

# %%
D = proof.define("The divisor", named("D", divisor(*given)))

# %% [markdown]
# ## A change of variable
#
# For each $v$, the map $u = (1 - \xi)/(1 - \xi v)$ reverses the unit interval. It turns $g$ into
# the same integrand with the parameters $(d - a, b, d - c; d, d + e - a - c)$. A prime marks what
# belongs to these new parameters.

# %%
step = d - a, b, d - c, d, d + e - a - c
moved = (1 - xi) / (1 - xi * v)
proof.equal(
    "The other two bases, and the derivative",
    (1 - moved, 1 - moved * v, -sp.Derivative(moved, xi)),
    (xi * (1 - v) / (1 - xi * v), (1 - v) / (1 - xi * v), (1 - v) / (1 - xi * v) ** 2),
    routine=True,
)
proof.equal(
    "The integrand in the new variable",
    g.subs(u, moved) * -sp.Derivative(moved, xi),
    integrand(*step).subs(u, xi),
    label="integrand",
)
proof.equal(
    "The new parameters have the same divisor",
    D,
    named("D'", divisor(*step)),
    where=[*inside, excess > 0],
    label="divisor",
)
proof.equal(
    "The new excess", named(r"\sigma'", step[3] + step[4] - sum(step[:3])), e - b, label="excess"
)
proof.assume(
    r"Thomae's relation $\Phi = \Phi'$ holds wherever both series converge",
    why="By [@term], [@integrand] and [@divisor] it is so where the integrals converge. Both sides "
    "are analytic in the parameters.",
    label="thomae",
)

# %% [markdown]
# ## Results
#
# The step [@thomae] may be taken with the upper parameters in any order, and the lower ones too.
# One step gives six new forms, and a second gives three more. Their excesses are $a$, $b$, $c$ and
# the six differences such as [@excess].
