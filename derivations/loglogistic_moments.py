# %% [markdown]
# # Moments of the log-logistic order statistics themselves
#
# At scale 1 a log-logistic observation is the exponential of $t Z$, where $t$ is the reciprocal of
# the shape. Let $X_r$ be the $r$-th smallest of $n$. We find its moments and say which are
# infinite. For the mean of $X_r X_s$ we find three forms, one for each layer: a recurrence in $s$,
# a series for the covariance, and a closed form.

# %%
import sympy as sp

from exactwls.derivations._retired import retired
from exactwls.derivations.calculus import falling
from exactwls.derivations.logistic_joint_mgf import term
from exactwls.derivations.logistic_moments import Z, mgf
from exactwls.derivations.symbols import ell, n, order, r, s, t, t1, t2, u, x
from exactwls.derivations.tools import Expr, Kernel, Mean, Proof, Telescoping, named

__getattr__ = retired(__name__)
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
    given=[r <= n, r <= s, s <= n, t > 0],
    unit=[u],
)
cite, every = proof.cite, (ell, 0, sp.oo)

# %% [markdown]
# ## One rank
#
# The moment of order $m$ is the MGF of $Z_r$ at $m t$. Beyond the domain [@logistic_moments.domain]
# its integrand is positive, so the moment is infinite.

# %%
X = proof.define("The order statistic", named("X_{#1}", sp.exp(t * Z), r))
moment = named(r"\operatorname{E} X_{#1}^{#2}", Mean(X**order), r, order)
moment = moment.standing_for(
    proof.equal(
        "Its moments",
        moment,
        mgf.subs(t, order * t),
        where=order * t < n - r + 1,
        by=[cite("logistic_moments.mgf", t=order * t)],
        label="moments",
    )
)
mean = named(r"\operatorname{E} X_{#1}", Mean(X), r)
mean = mean.standing_for(
    proof.equal(
        "Its mean", mean, mgf, where=t < n - r + 1, by=["logistic_moments.mgf"], routine=True
    )
)
mean_step = proof.equal(
    "From one rank to the next",
    mean.subs(r, r + 1) / mean,
    (r + t) * (n - r) / (r * (n - r - t)),
    where=t < n - r,
    label="step",
    kernel=Kernel("logistic_mgf_step", (n, r, t)),
)

# %% [markdown]
# ## Two ranks
#
# The mean $P_s$ of $X_r X_s$ is a value of the joint MGF. Its series holds where $X_s$ has a finite
# mean and $X_r$ a finite mean square. At equal ranks the same series is Gauss's.

# %%
finite = [t < n - s + 1, 2 * t < n - r + 1]
series_term = term.subs({t1: t, t2: t})
T = named("T_{#1}(#2)", series_term, ell, s)
P = named("P_{#1}", sp.Sum(T, every), s)
proof.define("The series and its terms", (P, T), where=finite, label="term")
proof.equal(
    "It is the mean of the product",
    P,
    Mean(X * X.subs(r, s)),
    where=[*finite, r < s],
    by=[cite(f"logistic_joint_mgf.{label}", t1=t, t2=t) for label in ("series", "powers")],
    label="product",
)
proof.equal(
    "At equal ranks it is the mean square",
    P.subs(s, r),
    moment.subs(order, 2),
    where=finite[1],
    by=[cite("calculus.gauss-sum", a=t, b=r + 2 * t, c=n + t + 1)],
    label="square",
)

# %% [markdown]
# ## A recurrence in s
#
# Summing a series for every entry of a matrix would be slow. With the factors below, each product
# moment follows from the two before it, because the terms of the difference telescope. So a row of
# the matrix needs only one series.
#
# An error grows by about the product of the sizes of $k_s$, which is a binomial coefficient. The
# reference layer starts with enough extra bits to cover that.

# %%
drift = (n - s) / (n - s - t)
kept = -drift * (s - 1 + 2 * t) * (n - s + 1 - t) / (s * (s - r))
gained = drift * (n + 1 - r - 2 * t) * t / (s * (s - r))
inner = [t < n - s, 2 * t < n - r + 1]
g, k, h = proof.define(
    "The factors",
    (named("g_{#1}", drift, s), named("k_{#1}", kept, s), named("h_{#1}", gained, s)),
    where=[r < s, *inner],
)
certificate = drift * t * ell * (n + t + ell) / (s * (s - r) * (s - 1 + 2 * t + ell)) * series_term
G = proof.define(
    "The sequence that telescopes", named("G_{#1}", certificate, ell), where=[r < s, *inner]
)


def difference(of: Expr) -> Expr:
    return of.subs(s, s + 1) - g * of - k * (of - g.subs(s, s - 1) * of.subs(s, s - 1)) - h * of


domain = proof.domain.within(r < s, *inner)
proof.equal(
    "The recurrence",
    difference(P),
    sp.Sum(difference(T), every),
    0,
    where=[r < s, *inner],
    links=[[], [Telescoping(ell, -G), falling("vanishing", G, domain)]],
    by=[falling("raabe", T.subs(s, s + shift), domain) for shift in (-1, 0, 1)],
    label="recurrence",
    kernel=[
        Kernel("logistic_product_drift", (n, s, t), [g]),
        Kernel("logistic_product_step", (n, r, s, t), [k, h]),
    ],
)

# %% [markdown]
# ## A series for the covariance
#
# Each term is a function of $r$ times a function of $s$, and the first functions add up to 1. The
# fast layer takes the excess of the second over 1 from its logarithm, which is a sum of positive
# terms.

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
    "The first adds up to 1",
    sp.Sum(pi, every),
    1,
    where=t < n - r + 1,
    by=[cite("calculus.gauss-sum", a=t, b=r + t, c=n + t + 1)],
    label="weights",
)
means = mean * mean.subs(r, s)
proof.equal(
    "The covariance",
    P - means,
    means * (sp.Sum(pi * rho, every) - sp.Sum(pi, every)),
    means * sp.Sum(pi * (rho - 1), every),
    where=finite,
    by=["weights", falling("raabe", pi * rho, proof.domain.within(*finite))],
    label="separate",
)
proof.equal(
    "The second factor grows", rho.subs(ell, ell + 1) / rho, 1 + t / (s + t + ell), routine=True
)

# %% [markdown]
# ## A closed form
#
# Apart from one gamma function and a factorial, the term is a rational function $R$ of $l + t$.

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
    where=[*finite, r < s],
    label="rational",
)
proof.equal(
    "A simple pole sums to a beta function",
    sp.Integral(u ** (x - 1) * (1 - u) ** -c, (u, 0, 1)),
    sp.gamma(x) * sp.gamma(1 - c) / sp.gamma(x + 1 - c),
    where=c < 1,
    why="By the binomial series, the integral is the sum of such terms with one simple pole. Its "
    "derivative in $x$ gives the sum for a double pole.",
    label="pole",
)

# %% [markdown]
# $R$ has poles at the integers from 0 down to $-n$, and some of them are double. Sum its partial
# fractions by [@pole], continue in $c$, and apply the reflection formulas. All the gamma functions
# reduce to two polynomials in $t$, beside a sine and a cotangent. This is an algorithm for given
# ranks and not one formula, so its results are only checked.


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
        P.subs(point),
        product_moment(size, low, high, point[t]),
        points=[{}],
        cases="these values",
        digits=8,
        by=["rational", "pole", "calculus.binomial-series", "calculus.reflection"],
        label="closed" if at == "2/7" else "",
        routine=at != "2/7",
    )

# %% [markdown]
# ## Results
#
# The moments are [@moments]. The reference layer sums the series [@product] and follows the
# recurrence [@recurrence]. The fast layer sums [@separate], and the symbolic layer gives the closed
# form, of which [@closed] is an instance.
