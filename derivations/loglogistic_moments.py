# %% [markdown]
# # Moments of the log-logistic order statistics themselves
#
# At scale 1 a log-logistic observation is $\exp(t Z)$, where $t$ is the reciprocal of the shape.
# Let $X_r$ be the $r$-th smallest of $n$. We find its moments and say which are infinite. For the
# mean of $X_r X_s$ we find three forms, one for each layer: a recurrence in $s$, a series for the
# covariance, and a closed form.

# %%
import sympy as sp

from exactwls.derivations.logistic_joint_mgf import domain, term
from exactwls.derivations.logistic_moments import mgf
from exactwls.derivations.symbols import ell, n, order, r, s, t, t1, t2, u, x
from exactwls.derivations.tools import Expr, Proof, named

c = sp.Symbol("c", real=True)
proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        (r, s): "two ranks",
        t: "the reciprocal of the shape",
        order: "the order of a moment",
        ell: "the index of a term",
        (x, c): "the place of a pole, and a parameter of the series",
        u: "a variable of integration",
    },
    written={order: "m"},
    given=[r <= n, r < s, s <= n, t > 0],
    unit=[u],
)

# %% [markdown]
# ## One rank
#
# The moment of order $m$ is the MGF of $Z_r$ at $m t$. It is finite just when $m t < n - r + 1$,
# by [@logistic_moments.domain]. Beyond that the integrand is positive, so the moment is $+\infty$.

# %%
moment = proof.define(
    "The moments of $X_r$",
    named(r"\operatorname{E} X_{#1}^{#2}", mgf.subs(t, order * t), r, order),
    where=order * t < n - r + 1,
    label="moments",
)
mean = named(r"\operatorname{E} X_{#1}", mgf, r)
mean_step = proof.equal(
    "From one rank to the next",
    mean.subs(r, r + 1) / mean,
    (r + t) * (n - r) / (r * (n - r - t)),
    where=t < n - r,
    label="step",
)

# %% [markdown]
# ## Two ranks
#
# The mean $P_s$ of $X_r X_s$ is the joint MGF at $(t, t)$, which is the sum of the terms $T_l(s)$.
# It is finite just when $X_s$ has a finite mean and $X_r$ a finite mean square. If both means are
# finite and that square is not, the covariance is $+\infty$. If a mean is infinite, the covariance
# is not defined.

# %%
finite = [t < n - s + 1, 2 * t < n - r + 1]
margins = (each.gts - each.lts for each in sp.ordered(domain.subs({t1: t, t2: t}).args))
proof.holds(
    "Then $(t, t)$ meets every condition of the joint MGF's domain",
    sp.And(*(named(sp.latex(margin), margin) > 0 for margin in margins)),
    where=finite,
    routine=True,
)
series_term = term.subs({t1: t, t2: t})
T = proof.define(
    "Term $l$ of the series", named("T_{#1}(#2)", series_term, ell, s), where=finite, label="term"
)

# %% [markdown]
# ## A recurrence in s
#
# Summing a series for every entry of a matrix would be slow. With the factors below, each $P_{s+1}$
# follows from the two before it:
# $$P_{s+1} - g_s P_s = k_s (P_s - g_{s-1} P_{s-1}) + h_s P_s.$$
# To prove this, we show that term $l$ of the difference of the sides is $G_{l+1} - G_l$. The sum
# over $l$ is then zero, since $G_l$ is 0 at $l = 0$ and falls like $l^{2t + r - n - 1}$.
#
# An error grows by about the product of the $|k_s|$, which is a binomial coefficient. The reference
# layer starts with enough extra bits to cover that.

# %%
drift = (n - s) / (n - s - t)
kept = -drift * (s - 1 + 2 * t) * (n - s + 1 - t) / (s * (s - r))
gained = drift * (n + 1 - r - 2 * t) * t / (s * (s - r))
inner = [t < n - s, 2 * t < n - r + 1]
g, k, h = proof.define(
    "The factors",
    (named("g_{#1}", drift, s), named("k_{#1}", kept, s), named("h_{#1}", gained, s)),
    where=inner,
)
certificate = drift * t * ell * (n + t + ell) / (s * (s - r) * (s - 1 + 2 * t + ell)) * series_term
G = proof.define("The sequence that telescopes", named("G_{#1}", certificate, ell), where=inner)
proof.equal(
    "The recurrence, term by term",
    T.subs(s, s + 1) - g * T - k * (T - g.subs(s, s - 1) * T.subs(s, s - 1)) - h * T,
    G.subs(ell, ell + 1) - G,
    where=inner,
    label="recurrence",
)

# %% [markdown]
# At $s = r$ the series is the mean square of $X_r$, by Gauss's formula for ${}_2F_1$ at 1.
# So a row of the matrix needs only one series, at $s = r + 1$.
#
# ## A series for the covariance
#
# Each term is a function of $r$ times a function of $s$. The weights $\pi_l$ add up to 1, again by
# Gauss's formula, so
# $$\operatorname{Cov}(X_r, X_s) = \operatorname{E} X_r \, \operatorname{E} X_s
# \sum_{l=0}^{\infty} \pi_l (\rho_l - 1).$$
# The fast layer takes $\rho_l - 1$ from its logarithm, which is a sum of positive terms.

# %%
weight = (
    sp.rf(t, ell)
    * sp.rf(r + t, ell)
    / (sp.factorial(ell) * sp.rf(n + t + 1, ell))
    * sp.gamma(n + 1)
    * sp.gamma(n + 1 - r)
    / (sp.gamma(n + t + 1) * sp.gamma(n + 1 - r - t))
)
growth = sp.gamma(s + 2 * t + ell) * sp.gamma(s) / (sp.gamma(s + t + ell) * sp.gamma(s + t))
pi, rho = proof.define(
    "The two factors",
    (named(r"\pi_{#1}", weight, ell), named(r"\rho_{#1}", growth, ell)),
    where=finite,
)
proof.equal(
    "The term separates", T, mean * mean.subs(r, s) * pi * rho, where=finite, label="separate"
)
proof.equal(
    "The second factor grows", rho.subs(ell, ell + 1) / rho, 1 + t / (s + t + ell), routine=True
)

# %% [markdown]
# ## A closed form
#
# Apart from $\Gamma(c + l)/l!$, with $c = s + 2t$, the term is a rational function $R$ of $l + t$.

# %%
R = proof.define(
    "The rational part", named("R(#1)", 1 / (sp.rf(x, n + 1) * sp.rf(x + r, s - r)), x)
)
front = sp.gamma(n + 1) / (sp.gamma(r) * sp.gamma(n - s + 1))
proof.equal(
    "The term",
    T,
    front
    * sp.gamma(n - s + 1 - t)
    / sp.gamma(t)
    * sp.gamma(s + 2 * t + ell)
    / sp.factorial(ell)
    * R.subs(x, ell + t),
    where=finite,
    label="rational",
)
proof.equal(
    "A simple pole sums to a beta function",
    sp.Integral(u ** (x - 1) * (1 - u) ** -c, (u, 0, 1)),
    sp.gamma(x) * sp.gamma(1 - c) / sp.gamma(x + 1 - c),
    where=c < 1,
    why="By the binomial series, the integral is the sum of $(c)_l/(l! (l + x))$. Its derivative "
    "in $x$ gives the sum for a double pole, and brings in $\\psi(x + 1 - c) - \\psi(x)$.",
    label="pole",
)

# %% [markdown]
# $R$ has poles at $0, -1, \ldots, -n$, and those from $-r$ to $1 - s$ are double. Sum its partial
# fractions by [@pole], continue in $c$, and apply the reflection formulas of $\Gamma$ and $\psi$.
# All the gamma functions reduce to polynomials, which leaves
# $P_s = \pi (A(t) + \pi B(t) \cot \pi t)/\sin 2 \pi t$ for two polynomials $A$ and $B$.


# %%
def polynomials(size: int, low: int, high: int) -> tuple[Expr, Expr]:
    """A and B for the ranks ``low`` < ``high`` of ``size``."""
    orders = {pole: 1 + (low <= pole < high) for pole in range(size + 1)}
    zero = first = second = sp.Poly(0, t, domain=sp.QQ)
    for pole, multiplicity in orders.items():
        others = [(sp.Integer(j - pole), power) for j, power in orders.items() if j != pole]
        roots = [(zero + t) + j for j in range(pole)]
        roots += [(zero - t) + j for j in range(pole + 1 - high, size + 1 - high)]
        part = sp.prod(roots, zero + 1) * sp.prod(gap**-power for gap, power in others)
        if multiplicity == 1:
            first += part
            continue
        # psi(high - pole + t) - psi(pole + t) is a short sum, and the roots cancel its poles.
        ends = sorted((pole, high - pole))
        between = sum((part.quo(zero + t + j) for j in range(*ends)), zero)
        first += between * (1 if ends[0] == pole else -1)
        first -= part * sum(power / gap for gap, power in others)
        second += part
    constant = (-1) ** high * front.subs({n: size, r: low, s: high})
    return (first * constant).as_expr(), (second * constant).as_expr()


def product_moment(size: int, low: int, high: int, at: Expr) -> Expr:
    """E X_r X_s at t = ``at``. Where 2 t is whole, l'Hopital's rule gives the limit."""
    first, second = polynomials(size, low, high)
    sine, cosine = sp.sin(sp.pi * t), sp.cos(sp.pi * t)
    above, below = sp.pi * (first * sine + sp.pi * second * cosine), sine * sp.sin(2 * sp.pi * t)
    for _ in range(2 if at.is_Integer else int((2 * at).is_Integer)):
        above, below = above.diff(t), below.diff(t)
    return sp.expand_mul(above.subs(t, at) / below.subs(t, at))


for size, low, high, at in ((7, 2, 5, "2/7"), (8, 1, 2, "1/2"), (9, 3, 6, "1")):
    point = {n: size, r: low, s: high, t: sp.Rational(at)}
    proof.close(
        "The closed form against the series",
        named("P_{#1}", sp.Sum(series_term.subs(point), (ell, 0, sp.oo)), high),
        product_moment(size, low, high, point[t]),
        points=[{}],
        cases=f"n = {size}, r = {low}, s = {high} and t = {at}",
        digits=8,
        label="closed" if at == "2/7" else "",
    )

# %% [markdown]
# ## Results
#
# The moments are [@moments]. The reference layer sums the series [@term] and follows the recurrence
# [@recurrence]. The fast layer sums [@separate], and the symbolic layer gives the closed form, of
# which [@closed] is an instance.
