"""Claims on the paper's estimator as a whole: that its formulas work, and what it needs."""

import sympy as sp

from exactwls import fast
from exactwls.audit._checks import Identity, _rebuilt_estimator
from exactwls.audit._claims import _gumbel, _logistic, _matrix
from exactwls.audit._lab import FAMILIES, SIZES, Lab
from exactwls.audit._notation import alpha_hat, beta_hat, equation, listed
from exactwls.audit._records import Claim, Evidence
from exactwls.audit._sources import stated
from exactwls.derivations.symbols import alpha, beta, z
from exactwls.derivations.tools import Expr

REBUILT = "printed-estimator"
INGREDIENTS = (
    "logistic-mean",
    "logistic-variance",
    "weibull-mean",
    "weibull-second-moment",
    "gls-solution",
)
"""The claims whose printed formulas make up the estimator."""

_SOURCES = {claim.id: claim for topic in (_logistic, _gumbel, _matrix) for claim in topic.CLAIMS}
_observation = alpha * sp.exp(z / beta)
_cdfs = {family: sp.Function(f"F_{family}")(_observation) for family in FAMILIES}
_a, _b = sp.symbols("a_z b_z", real=True)


def _standardised() -> dict[Expr, Expr]:
    return {name: stated(f"distributions.{family}-standard") for family, name in _cdfs.items()}


def _across_families(lab: Lab) -> Evidence:
    size = SIZES[0]
    last = (
        f"{fast.moments(key, size).variance[-1]:.2f} ({name})" for key, name in FAMILIES.items()
    )
    return Evidence(
        f"They do depend on the family: at n = {size} the last variance is {listed(last)}."
    )


def _equivariance() -> dict[Expr, Expr]:
    intercept, slope = (stated("least_squares.equivariance", each) for each in (0, 1))
    return {
        beta_hat: slope,
        sp.log(alpha_hat): -intercept / slope,
        _a: stated("least_squares.line"),
        _b: stated("least_squares.line", 1),
    }


CLAIMS = (
    Claim(
        REBUILT,
        "2",
        "The printed means, weights and matrix formula give the weighted regression",
        tuple(formula for name in INGREDIENTS for formula in _SOURCES[name].printed),
        _rebuilt_estimator.check,
        f"These are the formulas of {listed(f'`{name}`' for name in INGREDIENTS)}, evaluated as "
        "they stand in high precision. W is diagonal, with the reciprocals of the variances. The "
        "Weibull variance is the second moment less the square of the mean.",
    ),
    Claim(
        "distribution-free",
        "1",
        "The residuals' variances do not depend on the underlying distribution",
        (
            equation(_cdfs["loglogistic"], 1 / (1 + sp.exp(-z))),
            equation(_cdfs["weibull"], 1 - sp.exp(-sp.exp(z))),
        ),
        Identity(
            "distributions.loglogistic-standard distributions.weibull-standard", _standardised
        ),
        "The distribution is a member of one family, as the sentence goes on to say: 'and can be "
        "used for any parameters'. The left sides are the distribution functions of z, from whose "
        "order statistics the residuals are made. The right sides hold no parameter.",
        background=_across_families,
    ),
    Claim(
        "no-moments-needed",
        "4",
        "The procedure does not depend on the moments of x existing",
        (
            equation(beta_hat, beta * _b),
            equation(sp.log(alpha_hat), sp.log(alpha) - _a / (beta * _b)),
        ),
        Identity(
            "least_squares.equivariance least_squares.line",
            _equivariance,
            values=dict.fromkeys(sp.symbols("sw sx sy sxx sxy", real=True), (1, 3)),
        ),
        "a_z and b_z are the intercept and the slope of the same regression on z, whose law holds "
        "no parameter (`distribution-free`) and has every moment. So the fit behaves in the same "
        "way at every shape, even where x has no mean.",
    ),
)
