# %% [markdown]
# # The joint MGF of two logistic order statistics
#
# We go from the definition of the joint MGF of two ranks to the series that the paper quotes. We
# show that the series is a hypergeometric one, and find the conditions under which it holds, which
# the paper omits.

# %%
import sympy as sp

from exactwls.derivations._retired import retired
from exactwls.derivations.calculus import Ur, Us, binomial_series, falling
from exactwls.derivations.logistic_moments import M as single
from exactwls.derivations.logistic_moments import Z, mgf_domain
from exactwls.derivations.order_statistics import joint_density
from exactwls.derivations.symbols import ell, n, r, s, t, t1, t2, v, w
from exactwls.derivations.tools import Kernel, Mean, Proof, margins, named, outcomes, unfold

__getattr__ = retired(__name__)
proof = Proof(
    __name__,
    symbols={
        n: "the sample size",
        (r, s): "ranks",
        (v, w): "values of $U_r$ and $U_s$",
        (t1, t2): "the arguments of the MGF",
        ell: "the index of a term",
    },
    given=[r <= n, r < s, s <= n, v < w],
    unit=[v, w],
)
cite = proof.cite

# %% [markdown]
# ## The double integral
#
# Each $Z$ is the log of the odds of its $U$, and the pair has the density
# [@order_statistics.joint-density].

# %%
tilt = v**t1 * (1 - v) ** -t1 * w**t2 * (1 - w) ** -t2
integrand = sp.powsimp(tilt * joint_density, combine="exp")
M = named("M(#1, #2)", Mean(sp.exp(t1 * Z + t2 * Z.subs(r, s))), t1, t2)
integral = proof.equal(
    "The joint MGF as an integral",
    M,
    M.value,
    sp.Integral(integrand, (v, 0, w), (w, 0, 1)),
    if_defined=True,
    by=["calculus.two-ranks"],
    label="integral",
)

# %% [markdown]
# ## The terms of the series
#
# The binomial series [@calculus.binomial-series] expands the power of $1 - U_r$. Each term is then
# a mean of powers, which exists under the conditions shown.

# %%
conditions = [t1 + r > 0, t1 + t2 + s > 0, n - s + 1 - t2 > 0]
share = binomial_series.subs(t, t1)
powers = Ur ** (t1 + ell) * Us**t2 * (1 - Us) ** -t2
P = named("P_{#1}", Mean(powers), ell)
mean_of_powers = proof.equal(
    "The mean of the powers",
    P,
    P.value,
    sp.gamma(n + 1)
    * sp.gamma(t1 + r + ell)
    * sp.gamma(t1 + t2 + s + ell)
    * sp.gamma(n - s + 1 - t2)
    / (sp.gamma(r) * sp.gamma(t1 + s + ell) * sp.gamma(n - s + 1) * sp.gamma(n + t1 + 1 + ell)),
    where=conditions,
    by=[cite("order_statistics.powers", a=t1 + ell, b=t2, c=-t2)],
    label="powers",
    routine=True,
)
T = named("T_{#1}", share * P.standing_for(mean_of_powers), ell)
term = proof.equal(
    "Term $l$ of the series",
    T,
    T.value,
    share * mean_of_powers,
    where=conditions,
    label="term",
)
T = T.standing_for(term)
proof.equal(
    "Without $t_1$ only the first term is left, and it is the MGF [@logistic_moments.mgf] of $Z_s$",
    sp.Subs(T.subs(ell, 0), t1, 0),
    single.subs({r: s, t: t2}),
    where=mgf_domain.subs({r: s, t: t2}),
    by=[cite("order_statistics.powers", a=0, b=t2, c=-t2)],
)

# %% [markdown]
# ## The term ratio
#
# The ratio $R_l$ of consecutive terms is rational in $l$, so the series is a hypergeometric one,
# with the parameters read off the ratio. It tends to 1 so slowly that the terms fall only like a
# power of $l$, and a plain partial sum has few right digits.

# %%
parameters = a, b, c, d, e = t1, t1 + r, t1 + t2 + s, t1 + s, n + t1 + 1
letters = proof.define("The parameters", tuple(map(named, "abcde", parameters)), label="parameters")
above = sp.prod(ell + each for each in letters[:3])
below = sp.prod(ell + each for each in (1, *letters[3:]))
R = proof.define("The ratio", named("R_{#1}", above / below, ell), label="ratio")
proof.equal("Each term gives the next", T.subs(ell, ell + 1), R * T, where=conditions)
term_ratio = unfold(R)
excess = proof.equal(
    "The excess, which says how the ratio tends to 1",
    sp.Limit(ell * (1 - R), ell, sp.oo) - 1,
    letters[3] + letters[4] - sum(letters[:3]),
    n - r + 1 - t1 - t2,
    label="excess",
)
proof.exists(
    "The series converges if the excess is positive",
    sp.Sum(T, (ell, 0, sp.oo)),
    where=[*conditions, excess > 0],
    by=[falling("raabe", term, proof.domain.within(*conditions))],
    label="gauss",
)

# %% [markdown]
# ## The series
#
# The means in the terms are of positive variables, so the sum and the mean can be interchanged.
# Do not hand the hypergeometric form to `evalf`, since mpmath's value at 1 can be wrong in every
# digit. Use `reference.joint_mgf`.

# %%
series = proof.equal(
    "The joint MGF as a series",
    M,
    Mean(sp.Sum(share * powers, (ell, 0, sp.oo))),
    sp.Sum(T, (ell, 0, sp.oo)),
    where=[*conditions, excess > 0],
    by=[
        cite("calculus.binomial-series", u=Ur, t=t1),
        cite("calculus.levi", ["gauss"], mu=outcomes, G=share, f=powers),
    ],
    label="series",
)
domain = sp.And(*margins(proof["series"]))
first_term = unfold(T.subs(ell, 0))
front = proof.define("The first term", named("T_0", first_term), routine=True)
hypergeometric_form = proof.equal(
    "The same in hypergeometric form",
    M,
    front * sp.hyper(letters[:3], letters[3:], 1),
    where=[*conditions, excess > 0],
    by=["series", cite("order_statistics.powers", a=t1 + ell, b=t2, c=-t2)],
    label="hypergeometric",
    kernel=[
        Kernel("logistic_joint_mgf_first_term", (n, r, s, t1, t2), [front]),
        Kernel("logistic_joint_mgf_parameters", (n, r, s, t1, t2), letters),
    ],
)

# %% [markdown]
# ## Results
#
# The joint MGF is the series [@series], whose terms are [@term].
