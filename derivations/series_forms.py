# %% [markdown]
# # Ten forms of a 3F2 series at 1
#
# The terms of a hypergeometric series at 1 fall like a power of their index, which its excess
# $\sigma$ sets. With large parameters that decay can set in very late. But the sum is a ratio of
# gamma functions times a series with other parameters. These are Thomae's relations, and the
# reference layer sums whichever form is the quickest.

# %%
import sympy as sp

from exactwls.derivations._retired import retired
from exactwls.derivations.calculus import hypergeometric
from exactwls.derivations.series_tail import a, b, c, d, e, excess
from exactwls.derivations.symbols import ell
from exactwls.derivations.tools import Expr, Kernel, Proof, named, unfold

__getattr__ = retired(__name__)
proof = Proof(
    __name__,
    symbols={
        (a, b, c): "the upper parameters",
        (d, e): "the lower parameters",
        ell: "the index of a term",
    },
)

# %% [markdown]
# ## The sum in a symmetric form
#
# We divide the series by three gamma functions. The result is the same with the upper parameters
# in any order, and the lower ones too.

# %%
given = a, b, c, d, e
sigma = proof.define("The excess", named(r"\sigma", excess))
Phi = proof.define(
    "The scaled sum",
    named(
        r"\Phi(#1, #2, #3; #4, #5)",
        hypergeometric((a, b, c), (d, e)) / (sp.gamma(d) * sp.gamma(e) * sp.gamma(sigma)),
        *given,
    ),
)


def at(*parameters: Expr) -> Expr:
    return Phi.xreplace(dict(zip(given, parameters, strict=True)))


# %% [markdown]
# ## One step
#
# Kummer's transformation says that it is also the same at some new parameters, wherever both series
# converge.

# %%
step = d - a, b, d - c, d, d + e - a - c
primed = proof.define(
    "The new parameters", tuple(named(f"{x}'", new) for x, new in zip(given, step, strict=True))
)
proof.equal("The new excess", primed[3] + primed[4] - sum(primed[:3]), e - b, label="excess")
proof.equal(
    "Thomae's relation",
    Phi,
    at(*primed),
    where=[d > 0, e > 0, excess > 0, e - b > 0, step[4] > 0],
    by=["calculus.kummer"],
    label="thomae",
    kernel=Kernel("thomae_step", given, primed),
)

# %% [markdown]
# ## Two steps
#
# The step may be taken with the parameters in any order. One step gives six new forms, whose
# excesses are the differences such as [@excess]. A second gives three more, whose excesses are the
# upper parameters.

# %%
swapped = unfold(sp.Tuple(*step).xreplace({d: e, e: d}))
twice = sp.Tuple(*step).xreplace(
    dict(zip(given, (b, swapped[0], swapped[2], swapped[4], e), strict=True))
)
proof.equal(
    "The excess after a second step", sigma.xreplace(dict(zip(given, twice, strict=True))), a
)

# %% [markdown]
# ## Results
#
# Each of the ten forms follows from another by [@thomae].
