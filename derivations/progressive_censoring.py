# %% [markdown]
# # Progressive censoring
#
# A life test starts with $n$ units. At each failure, some of the units that are still running are
# withdrawn, chosen at random, in numbers that were planned beforehand. Let $g_i$ be the number
# running just before the $i$-th observed failure, and let $Z_i$ be the standard
# variable at that failure. We find the means and covariances of the $Z_i$ in three ways: as
# mixtures of a complete sample's, by partial fractions, and as sums of positive terms.

# %%
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

import sympy as sp

from exactwls.derivations._retired import retired
from exactwls.derivations.symbols import j, n, t, w, x, y
from exactwls.derivations.tools import Expr, Proof, Telescoping, named, over

__getattr__ = retired(__name__)
g, h, a, m, left = sp.symbols("g h a m N", integer=True, positive=True)
p, q, lag = sp.symbols("p q L", positive=True)

proof = Proof(
    __name__,
    symbols={
        n: "the number of units put on test",
        (g, h): "the numbers of units running at two failures, with $h < g$",
        a: "the difference $g - h$",
        left: "the number of lives that have not ended, on test or withdrawn",
        (x, y): "a cumulative hazard $-\\log(1 - F)$, and a further wait on that scale",
        w: "a survival probability $1 - F$",
        (t, p, q): "arguments of Laplace transforms",
        lag: "the Laplace transform of the waits that lie between two others",
        (j, m): "indices",
    },
    unit=[w],
)

# %% [markdown]
# ## The waits between failures are exponential
#
# The cumulative hazard of a unit is a standard exponential variable, whatever its law.
# So a unit that has reached $x$ starts afresh, and $g$ such units all outlast a
# further wait $y$ with the probability below.

# %%
survival = proof.define("The chance of reaching a hazard", named("S(#1)", sp.exp(-x), x))
proof.equal(
    "The wait for the next failure is exponential, with rate $g$",
    (survival.subs(x, x + y) / survival) ** g,
    sp.exp(-g * y),
    label="wait",
)
one_wait = proof.equal(
    "The Laplace transform of that wait",
    sp.Integral(g * sp.exp(-(g + p) * y), (y, 0, sp.oo)),
    g / (g + p),
    label="transform",
)
proof.equal(
    "So the hazard at a failure is a sum of independent waits",
    *proof.cite("calculus.renyi", n=m).sides,
    if_defined=True,
    by=[proof.cite("calculus.renyi", n=m)],
    why="This is their joint transform, at any arguments that are not negative.",
    label="sum",
)


def laplace(rates: Sequence[int], argument: Expr) -> Expr:
    """The Laplace transform of a sum of waits with these rates."""
    return sp.Mul(*(one_wait.subs({g: rate, p: argument}) for rate in rates))


# %% [markdown]
# ## A mixture of complete samples
#
# Had every unit been followed to its end, each observed failure would have some rank among all $n$
# lives. Go through those lives in order. If $N$ are left, and $g$ of those are still on test, then
# the next one is seen with the chance $g/N$. This walk gives the law of the ranks, and it does not
# look at the lives' values. So any mean is a mixture of those of a complete sample. The theorem is
# that this mixture gives each wait its right law.

# %%
unseen = sp.rf(left - g - j + 1, j) / sp.rf(left - j + 1, j)
passed = sp.rf(left - j + 1, j) / sp.rf(left - j + 1 + p, j)
Q, C = proof.define(
    "The chance that $j$ lives pass unseen, and the transform of their waits",
    (named("Q_{#1}", unseen, j), named("C_{#1}", passed, j)),
    where=[g <= left, j <= left - g + 1],
)
proof.equal(
    "Each life is passed with its own chance, and brings its own wait",
    (Q.subs(j, j + 1), C.subs(j, j + 1)),
    (Q * (1 - g / (left - j)), C * one_wait.subs(g, left - j)),
    where=[g <= left, j <= left - g],
    routine=True,
)
proof.equal(
    "The mixture of those waits is one wait, at the rate $g$",
    sp.Sum(Q * g / (left - j) * C.subs(j, j + 1), (j, 0, left - g)),
    one_wait,
    where=g <= left,
    by=[Telescoping(j, one_wait * Q * C)],
    label="theorem",
)

# %% [markdown]
# The function `later_ranks` carries out that walk, and `symbolic` calls it. We check it against the
# transform [@sum].


# %%
def later_ranks(at_risk: Sequence[int], seen: int, rank: int) -> list[dict[int, Fraction]]:
    """The law of each later failure's rank among all n, given failure ``seen``'s ``rank``."""
    size, laws = at_risk[0], [{rank: Fraction(1)}]
    for running in at_risk[seen:]:
        law, waiting = {}, Fraction(0)
        for life in range(min(laws[-1]) + 1, size - running + 2):
            waiting += laws[-1].get(life - 1, 0)
            law[life] = waiting * Fraction(running, size - life + 1)
            waiting -= law[life]
        laws.append(law)
    return laws[1:]


def schemes(size: int) -> Iterator[tuple[int, ...]]:
    """The numbers at risk, in each scheme of three failures."""
    return ((size, *rest) for rest in combinations(range(size - 1, 0, -1), 2))


def mixed_transform(at_risk: Sequence[int]) -> Expr:
    """E exp(-p X_2 - q (X_3 - X_2)), as a mixture over the two ranks."""
    rates = range(at_risk[0], 0, -1)
    return sum(
        sp.Rational(chance * conditional) * laplace(rates[:low], p) * laplace(rates[low:high], q)
        for low, chance in later_ranks(at_risk, 0, 0)[1].items()
        for high, conditional in later_ranks(at_risk, 2, low)[0].items()
    )


proof.equal_over(
    "The walk gives the joint law of the waits",
    "the second and third failures of every scheme with three failures among 4 or 5 units",
    (
        (mixed_transform(rates), laplace(rates[:2], p) * laplace(rates[2:], q))
        for size in (4, 5)
        for rates in schemes(size)
    ),
    label="mixture",
    routine=True,
)
proof.equal_over(
    "The mean rank is Johnson's adjusted rank",
    "the third failure of every scheme with three failures among 5 units",
    (
        (
            sp.Rational(sum(k * chance for k, chance in later_ranks(rates, 0, 0)[2].items())),
            6 * (1 - laplace(rates, 1)),
        )
        for rates in schemes(5)
    ),
    why="That rank is $n + 1$ times the mean of the distribution function at the failure.",
    label="johnson",
    routine=True,
)

# %% [markdown]
# ## Partial fractions
#
# The mixture needs the whole covariance matrix of $n$ lives. For covariances it is cheaper to split
# a sum of waits into single waits. Take the first and the last of them, with the rates $g$ and $h$.

# %%
first = proof.define("The transform of one wait", named("L_{#1}", one_wait, g), routine=True)
last = first.subs(g, h)
proof.equal(
    "A sum of waits is a signed mixture of two shorter sums",
    first * lag * last,
    (g * lag * last - h * first * lag) / (g - h),
    where=h < g,
    why="What holds for transforms holds for the mean of any "
    "function, so this is a table of divided differences.",
    label="differences",
)

# %% [markdown]
# Applied to $X_r$ and to $X_s - X_r$, this leaves only schemes of two failures, with $g$ and $h$
# units at risk. Call their product moment $K$.
#
# For the Gumbel law of the minimum, $K$ is $g h$ times the dilogarithm kernel of
# the notebook on Gumbel products. For the Gumbel law of the maximum, the
# joint density has two powers of $1 - F$, and the binomial theorem turns
# each into exponentials, so that the same kernel serves again.

# %%
proof.equal(
    "A power of the survival function, for the maximum",
    (1 - sp.exp(-y)) ** (a - 1),
    sp.Sum((-1) ** j * sp.binomial(a - 1, j) * sp.exp(-j * y), (j, 0, a - 1)),
    by=[proof.cite("calculus.binomial-theorem", j=a - 1, u=sp.exp(-y))],
    routine=True,
)

# %% [markdown]
# For the logistic law, $K$ is a double integral over the survival probabilities at the two
# failures. The inner integral is $I/h$, for the function $I$ below, which vanishes at 0.

# %%
logit = proof.define(
    "The variable at a survival probability", named("Z(#1)", sp.log((1 - w) / w), w)
)
head = sp.Sum(w**m / m, (m, 1, h))
inner = proof.define(
    "The inner integral, times $h$",
    named("I(#1)", w**h * (logit + 1 / h) - sp.log(1 - w) - head, w),
)
proof.equal(
    "It has the right derivative",
    sp.Derivative(inner, w),
    h * logit * w ** (h - 1),
    by=[Telescoping(m, w ** (m - 1) / (1 - w))],
    label="inner",
)

# %% [markdown]
# The outer integral is now a sum of integrals of $Z$ against powers. Each is a derivative of a beta
# integral, and brings in a harmonic number.

# %%
H = proof.define("The harmonic numbers", named("H_{#1}", sp.harmonic(a), a), routine=True)
share = (w, 0, 1)


def by_a_derivative(weight: Expr, logarithm: Expr, order: int) -> Expr:
    given = {"mu": over(*share), "t": 0, "h": sp.Rational(1, 4)}
    return proof.cite("calculus.under-the-sign", f=weight, phi=logarithm, m=order, **given)


proof.equal(
    "The variable against two powers",
    sp.Integral(logit * w ** (a - 1) * (1 - w) ** t, share),
    sp.beta(a, t + 1) * (sp.polygamma(0, t + 1) - sp.polygamma(0, a)),
    where=t > -sp.S.Half,
    by=[by_a_derivative(w ** (a - 1) * (1 - w) ** t, logit, 1)],
    label="powers",
    routine=True,
)
whole = named("A", (H * H.subs(a, a - 1) + sp.pi**2 / 6) / a)
proof.equal(
    "The variable against a logarithm",
    sp.Integral(logit * w ** (a - 1) * sp.log(1 - w), share),
    whole,
    whole.value,
    by=[
        by_a_derivative(logit * w ** (a - 1), sp.log(1 - w), 1),
        *(proof.cite("powers", t=each) for each in (t, sp.Symbol("eta", real=True))),
    ],
    label="whole",
)
square = H.subs(a, a + h - 1) ** 2 + sp.pi**2 / 6 + sp.polygamma(1, a + h)
proof.equal(
    "The mean square at the first failure",
    sp.Integral((a + h) * logit**2 * w ** (a + h - 1), share),
    square,
    by=[by_a_derivative(w ** (a + h - 1), logit, 2)],
    label="square",
)
term = H.subs(a, a + m - 1) / (m * (a + m))
logistic_product = square - (a + h) * (whole - sp.Sum(term, (m, 1, h)) + term.subs(m, h))
proof.equal(
    "The product moment of two logistic failures",
    sp.Integral((a + h) * logit * w ** (a - 1) * inner, share),
    logistic_product,
    by=["square", "whole", *(proof.cite("powers", a=a + each, t=0) for each in (h, m))],
    label="logistic",
)

# %% [markdown]
# ## Sums of positive terms
#
# Partial fractions cancel, so float64 needs another way. Take $Z$ as a function of the hazard. In
# all three cases its slope is a positive mixture of exponentials $e^{-p x}$.

# %%
proof.equal(
    "The slope for the Gumbel law of the minimum",
    sp.Derivative(sp.log(x), x),
    sp.Integral(sp.exp(-p * x), (p, 0, sp.oo)),
    label="slopes",
)
proof.equal(
    "The slopes for the logistic law and for the maximum, in the survival probability",
    (-w * sp.Derivative(logit, w), -w * sp.Derivative(-sp.log(-sp.log(1 - w)), w)),
    (1 / (1 - w), -w / ((1 - w) * sp.log(1 - w))),
    why="Both are power series in $w$. The first has every coefficient 1. The second is the "
    "integral of a negative power of $1 - w$ over the exponent, so its own are positive too.",
)

# %% [markdown]
# So a covariance of two $Z$ is a positive mixture of covariances of $e^{-q X_r}$ and $e^{-p X_s}$.
# Such a covariance is a product of transforms times a bracket, as in [@gumbel_spacings.transforms].
# The ratio in that bracket is a product over the waits.

# %%
L = proof.define("The transform again", named("L_g(#1)", one_wait, p), routine=True)
growth = proof.equal(
    "Each wait multiplies the ratio by more than 1",
    L.subs(p, p + q) / (L * L.subs(p, q)),
    1 + p * q / (g * (g + p + q)),
    why="The bracket is therefore built from positive terms, and nothing cancels.",
    label="growth",
)

# %% [markdown]
# ## Results
#
# The hazard at a failure is a sum of exponential waits, by [@sum]. `symbolic` takes every moment
# from the mixture [@theorem], and `reference` its means and variances. `reference` takes
# covariances from the divided differences [@differences], which start from the Gumbel kernel or
# from [@logistic]. `fast` sums the positive terms of [@growth] over the exponentials of [@slopes].
