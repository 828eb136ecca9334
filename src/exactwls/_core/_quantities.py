"""The record of each quantity. Tables, checks and flags are made from these."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from exactwls._core import _domains
from exactwls._core._quantity import Argument, Column, Limit, Quantity

MAX_FAST_MATRIX = 5000
_FAST_SHAPES = Fraction(1, 5), Fraction(1000)

# The greatest size keeps the decimal exponent of an MGF within five digits.
_T = Argument("t", "arguments of mgf", largest=1000)
_T1 = Argument("t1", "first arguments of joint_mgf", largest=1000)
_T2 = Argument("t2", "second arguments of joint_mgf", largest=1000)
_Z = Argument("z", "values of Z, or with --shape of x, for pdf, cdf and survival", "x")
_P = Argument("p", "probabilities, for quantile and position", "prob probability level")


def _reach_of_a_mean(n: int, sizes: Sequence[Fraction], shape: Fraction | None) -> float:
    """Only a mean of exp(t Z) for a large t is far from 1, and |Z| is then about log(n t)."""
    t = float(2 / shape if shape else sum(sizes))
    return t * (math.log(n) + math.log(t + 2) + 2)


_MARGINAL_LIMITS = (Limit("symbolic logistic", n=1000), Limit("symbolic Gumbel", n=100))
_POWER_LIMITS = (
    Limit("fast shape", shapes=_FAST_SHAPES),
    Limit("fast shape logistic", rule=_domains.check_far_from_a_pole),
    Limit("cells shape", rule=_domains.check_short_shape),
)
# The error bounds of the progressive routes need these limits on n.
_MATRIX_LIMITS = (
    Limit("reference", ranks=400),
    Limit("reference progressive", n=2000, last_rank=300),
    Limit("reference progressive mirrored", n=600),  # n**2/2 dilogarithms, at n more bits
    Limit("fast", ranks=MAX_FAST_MATRIX),
    Limit("fast Z uncensored", n=MAX_FAST_MATRIX),
)

MOMENTS = Quantity(
    "moments",
    "moments",
    (
        # A name such as w, mu or sigma means too many things to be judged unasked.
        Column(
            "mean",
            "means expectation expectations expected expectedvalue expectedvalues ev ez ex",
            signed=True,
            power_of_scale=1,
        ),
        Column("variance", "variances var vars varz varx", power_of_scale=2),
        Column("weight", "weights wt", power_of_scale=-2),
        Column(
            "sd",
            "std stdev stddev standarddeviation standarddeviations",
            power_of_scale=1,
            root_of="variance",
        ),
    ),
    listed=True,
    settings=("removals", "shape"),
    limits=(
        *_MARGINAL_LIMITS,
        *_POWER_LIMITS,
        Limit("symbolic", ranks=1000),
        Limit("symbolic removals", n=100),
        Limit("reference", ranks=100_000),
        Limit("reference progressive", n=20_000),
    ),
    reach=_reach_of_a_mean,
)
COVARIANCE = Quantity(
    "covariance",
    "covariances",
    (
        Column(
            "covariance",
            "covariances cov covs covar vcov covmat covariancematrix covmatrix",
            power_of_scale=2,
        ),
    ),
    ranks=("r", "s"),
    listed=True,
    distinct=True,
    settings=("removals", "shape"),
    domain=_domains.check_finite_means,
    limits=(
        *_MATRIX_LIMITS,
        *_POWER_LIMITS,
        Limit("symbolic logistic", n=100),
        Limit("symbolic Gumbel", n=20),
        Limit("symbolic shape", n=20),
        Limit("symbolic progressive", n=30),
        Limit(
            "cells shape",
            rule=_domains.refusal(
                "a table has no closed forms for covariances of x, which are hypergeometric: "
                "leave out exact, or take them from exactwls.symbolic"
            ),
        ),
    ),
    reach=_reach_of_a_mean,
)
BLUE = Quantity(
    "blue",
    "BLUE coefficients",
    (Column("location", signed=True), Column("scale", signed=True)),
    listed=True,
    distinct=True,
    least_ranks=2,
    settings=("removals",),
    limits=(
        *_MATRIX_LIMITS,
        Limit("symbolic logistic", n=20),
        Limit("symbolic Gumbel", n=10, ranks=4),
    ),
    reach=_reach_of_a_mean,
)
MGF = Quantity(
    "mgf",
    "MGFs",
    (Column("mgf"),),
    reals=(_T,),
    domain=_domains.check_mgf,
    limits=(
        *_MARGINAL_LIMITS,
        Limit("symbolic logistic", size=1000),
        Limit("symbolic Gumbel", size=100),
        Limit("reference", size=10**7),
        Limit("fast", size=25, rule=_domains.check_mgf_margin),
    ),
    reach=_reach_of_a_mean,
)
JOINT_MGF = Quantity(
    "joint_mgf",
    "joint MGFs",
    (Column("joint_mgf"),),
    ranks=("r", "s"),
    reals=(_T1, _T2),
    least_ranks=2,
    domain=_domains.check_mgf,
    limits=(
        Limit("reference logistic nonzero", size=10_000),
        Limit("reference Gumbel nonzero", size=100),
        # Past this n, a value can leave the range of float64.
        Limit("fast", n=10**4, size=25, rule=_domains.check_mgf_margin),
        Limit(
            "cells",
            rule=_domains.refusal("the joint MGF has no closed form to print: leave out exact"),
        ),
    ),
    reach=_reach_of_a_mean,
)
PDF = Quantity(
    "pdf",
    "densities",
    (Column("pdf", "density"),),
    reals=(_Z,),
    settings=("shape",),
    domain=_domains.check_point,
    limits=(
        Limit("reference", rule=_domains.check_near_enough),
        Limit("fast", shapes=_FAST_SHAPES, rule=_domains.check_double),
        Limit("symbolic", n=1000, rule=_domains.check_near_enough),
        Limit("symbolic shape", rule=_domains.check_short_powers),
        Limit("cells", n=100, rule=_domains.check_short_powers),
        Limit("symbolic shape", rule=_domains.check_short_shape),
    ),
    since=3,
)
CDF = replace(PDF, name="cdf", title="probabilities", values=(Column("cdf", probability=True),))
SURVIVAL = replace(CDF, name="survival", values=(Column("survival", "sf ccdf", probability=True),))
QUANTILE = Quantity(
    "quantile",
    "quantiles",
    (Column("quantile", "quantiles ppf icdf", signed=True),),
    reals=(_P,),
    settings=("shape",),
    domain=_domains.check_level,
    limits=(
        Limit("fast", shapes=_FAST_SHAPES, rule=_domains.check_fast_level),
        Limit("cells", rule=_domains.check_elementary),
        Limit("symbolic shape", rule=_domains.check_short_shape),
        Limit("symbolic", n=1000, rule=_domains.check_algebraic),
    ),
    since=3,
)
POSITION = replace(
    QUANTILE,
    name="position",
    title="positions",
    values=(Column("position", "positions", probability=True),),
    fractional=True,
    has_family=False,
    settings=(),
    reach=lambda n, sizes, shape: 0,  # A table's p is at least 1e-98.
)
RAW_MOMENT = Quantity("raw_moment", "moments", (), settings=("shape",), limits=_MARGINAL_LIMITS)
"""It has no columns, and so no table."""

QUANTITIES = {
    each.name: each
    for each in (MOMENTS, COVARIANCE, BLUE, MGF, JOINT_MGF, PDF, CDF, SURVIVAL, QUANTILE, POSITION)
}
ARGUMENTS = {each.name: each for quantity in QUANTITIES.values() for each in quantity.reals}
