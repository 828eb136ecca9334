# %% [markdown]
# # The likelihood under any censoring
#
# A fit takes the standard variable to be $z = b u + c$, where $u$ is an observation or its
# logarithm. A unit adds $\log f(z) + \log b$ to the log-likelihood if its value is known,
# $\log F(z)$ if it is only known to lie below a bound, and $\log S(z)$ if above, where $S = 1 - F$.
# We find these terms with their first two derivatives, and show that each is concave. We then
# write the chance of an interval as a product of the same terms, in which nothing cancels.
#
# The laws are those of [@distributions.quantiles]. The Gumbel law of the maximum is the mirror
# image of that of the minimum, which changes the sign of $z$ and exchanges $F$ with $S$.

# %%
import sympy as sp

from exactwls.derivations.distributions import FG, FL, fG, fL
from exactwls.derivations.symbols import p, q, y, z
from exactwls.derivations.tools import Expr, Kernel, Proof, named

b, w, m = sp.symbols("b w m", positive=True)
c, lower = sp.symbols("c u", real=True)
width = sp.Symbol("d", positive=True)
proof = Proof(
    __name__,
    symbols={
        z: "a value of the standard variable",
        y: "its exponential",
        (p, q): "the logistic $F$ and $S$",
        w: "the width of an interval of $z$",
        m: "an exponential less 1",
        (b, c): "the slope and the intercept of $z$",
        (lower, width): "the lower bound and the width of an interval of $u$",
    },
)

# %% [markdown]
# ## One unit
#
# For each term $\ell$ we give $\ell$, its slope $\ell'$ and its curvature $-\ell''$. They are
# written in a few quantities that a program can compute without cancellation.


# %%
def with_derivatives(
    claim: str, label: str, term: Expr, forms: tuple[Expr, ...], where: dict[Expr, Expr]
) -> tuple[Expr, ...]:
    (variable,) = term.slots
    sides = term, sp.Derivative(term, variable), -sp.Derivative(term, variable, 2)
    used = [{key: value for key, value in where.items() if form.has(key)} for form in forms]
    shown = [sp.Subs(x, tuple(at), tuple(at.values())) for x, at in zip(forms, used, strict=True)]
    name = label.replace("-", "_")
    kernels = [
        Kernel(title, sorted(sp.Tuple(*parts).free_symbols, key=str), parts)
        for title, parts in ((name, forms[:1]), (f"{name}_slopes", forms[1:]))
    ]
    return tuple(proof.equal(claim, sides, tuple(shown), label=label, kernel=kernels))


log_fG, log_FG, log_SG, log_fL, log_FL, log_SL = (
    named(rf"\ell_{{{letter}_{law}}}(#1)", sp.log(each), z)
    for law, density, cdf in (("G", fG, FG), ("L", fL, FL))
    for letter, each in (("f", density), ("F", cdf), ("S", 1 - cdf))
)
proof.define("The Gumbel terms", (log_fG, log_FG, log_SG))
gumbel = {y: sp.exp(z), m: sp.exp(sp.exp(z)) - 1}
gumbel_terms = [
    with_derivatives("An exact value", "gumbel-log-density", log_fG, (z - y, 1 - y, y), gumbel),
    with_derivatives("A survivor", "gumbel-log-survival", log_SG, (-y, -y, y), gumbel),
    with_derivatives(
        "A failure before a bound",
        "gumbel-log-cdf",
        log_FG,
        (-sp.log(1 + 1 / m), y / m, y / m * (y / m + y - 1)),
        gumbel,
    ),
]

# %%
proof.define("The logistic terms", (log_fL, log_FL, log_SL))
logistic = {p: FL, q: 1 - FL}
logistic_terms = [
    with_derivatives(
        "An exact value",
        "logistic-log-density",
        log_fL,
        (z + 2 * sp.log(q), q - p, 2 * p * q),
        logistic,
    ),
    with_derivatives(
        "A survivor", "logistic-log-survival", log_SL, (sp.log(q), -p, p * q), logistic
    ),
]
proof.equal("A failure before a bound is a mirrored survivor", log_FL, log_SL.subs(z, -z))

# %% [markdown]
# ## An interval
#
# The difference $F(z + w) - F(z)$ cancels if the interval is narrow or lies in a tail. But its
# logarithm is a sum of the terms above and of the *gap* $k$, which depends on the width alone.

# %%
k = named("k(#1)", sp.log(1 - sp.exp(-w)), w)
proof.define("The gap", k)
gap = with_derivatives(
    "Its derivatives", "gap", k, (-sp.log(1 + 1 / m), 1 / m, (1 + m) / m**2), {m: sp.exp(w) - 1}
)
proof.equal(
    "The chance of a Gumbel interval",
    FG.subs(z, z + w) - FG,
    (1 - FG) * FG.subs(z, z + w + k),
    label="gumbel-interval",
)
proof.equal(
    "The same for the maximum",
    FG.subs(z, -z) - FG.subs(z, -z - w),
    FG.subs(z, k - z) * (1 - FG.subs(z, -z - w)),
    label="mirrored-interval",
)
proof.equal(
    "The chance of a logistic interval",
    FL.subs(z, z + w) - FL,
    (1 - FL) * FL.subs(z, z + w) * sp.exp(k),
    label="logistic-interval",
)

# %% [markdown]
# Let the interval run from $u$ to $u + d$, so that $w = b d$. Each argument above then moves with
# $b$ at a rate of its own, and the chain rule gives the derivatives that a fit sums. The last term
# of the curvature in $b$ comes from the bending of $k$. Those for the maximum follow by the mirror.


# %%
def interval_derivatives(law: str, cdf: Expr, *terms: Expr, shift: int) -> None:
    """``shift`` is 1 if the gap moves the upper bound, and 0 if it is a term of its own."""
    bounds = b * lower + c, b * (lower + width) + c
    chance = cdf.subs(z, bounds[1]) - cdf.subs(z, bounds[0])
    whole = named(rf"\ell_{law}(#1, #2)", sp.log(chance), b, c)
    own, rise, bend = (sp.Subs(sp.Derivative(k, w, n) if n else k, w, b * width) for n in range(3))
    places = bounds[0], bounds[1] + shift * own
    rates = lower, lower + width + shift * width * rise
    slopes, curvatures = (
        [sign * sp.Subs(sp.Derivative(x, z, n), z, at) for x, at in zip(terms, places, strict=True)]
        for n, sign in ((1, 1), (2, -1))
    )

    def total(factors: list[Expr], power: int) -> Expr:
        return sum(x * rate**power for x, rate in zip(factors, rates, strict=True))

    by_gap = slopes[1] if shift else 1
    proof.equal(
        f"The derivatives for the law ${law}$",
        tuple(
            (-1) ** (len(by) - 1) * sp.Derivative(whole, *by)
            for by in ((c,), (b,), (c, c), (b, c), (b, b))
        ),
        (
            total(slopes, 0),
            total(slopes, 1) + (1 - shift) * width * rise,
            total(curvatures, 0),
            total(curvatures, 1),
            total(curvatures, 2) - by_gap * width**2 * bend,
        ),
        routine=True,
    )


interval_derivatives("L", FL, log_SL, log_FL, shift=0)
interval_derivatives("G", FG, log_SG, log_FG, shift=1)

# %% [markdown]
# ## Concavity
#
# No curvature is negative, and $\log F$ rises. So every term above is concave in $(b, c)$: the
# matrix of its curvatures is a sum of squares with weights that are not negative. So is $\log b$.
# A zero of the gradient is therefore the maximum, under any censoring.

# %%
proof.at_most(
    "The Gumbel density and survival, the logistic terms and the gap",
    (0,) * 6,
    (
        *(-sp.Derivative(each, z, 2) for each in (log_fG, log_SG, log_fL, log_FL, log_SL)),
        -sp.Derivative(k, w, 2),
    ),
    label="concave",
)
hazard = sp.exp(z)
proof.at_most(
    "The Gumbel distribution function",
    (0, 0),
    (sp.Derivative(log_FG, z), -sp.Derivative(log_FG, z, 2)),
    form=(
        hazard / (sp.exp(hazard) - 1),
        hazard * sp.exp(hazard) * (sp.exp(-hazard) - (1 - hazard)) / (sp.exp(hazard) - 1) ** 2,
    ),
    by=[proof.cite("calculus.taylor", z=-hazard)],
    label="concave-cdf",
)

# %% [markdown]
# ## Results
#
# The Gumbel terms are [@gumbel-log-density], [@gumbel-log-survival] and [@gumbel-log-cdf], and the
# logistic ones are [@logistic-log-density] and [@logistic-log-survival]. An interval needs only
# these and the gap [@gap], by [@gumbel-interval], [@mirrored-interval] and [@logistic-interval].
# All are concave, by [@concave] and [@concave-cdf].
