"""Claims on the large-sample forms of the logistic order statistics."""

import numpy as np
import sympy as sp

from exactwls import fast
from exactwls.audit._checks import Identity
from exactwls.audit._lab import Lab
from exactwls.audit._notation import Cov, F, Var, equation, mu_r, u_r, u_s
from exactwls.audit._records import Amendment, Claim, Evidence, Kind, Table
from exactwls.audit._sources import stated
from exactwls.derivations.symbols import alpha, beta, n, p, q, r, x
from exactwls.derivations.tools import Expr

_LARGE = "To first order as n grows, with F_r = r/(n + 1) held inside (0, 1)."

_F_r, _F_s, _xi_p = sp.symbols("F_r F_s xi_p", positive=True)
_inverse = sp.Function("F_inverse")


def _quantile() -> dict[Expr, Expr]:
    quantile = alpha * sp.exp(stated("distributions.quantiles") / beta)
    return {
        F(_xi_p): stated("distributions.loglogistic-cdf").subs(x, quantile),
        _inverse(_xi_p): quantile.subs(p, quantile),
    }


def _large_sample() -> dict[Expr, Expr]:
    covariance = stated("large_sample.logistic")
    return {
        Var(u_r): covariance.xreplace({p: _F_r, q: _F_r}),
        Cov(u_r, u_s): covariance.xreplace({p: _F_r, q: _F_s}),
    }


def _limiting_mean() -> dict[Expr, Expr]:
    # With r = a y and n + 1 - r = b y, both digammas have arguments that are plainly positive.
    a, b, size = sp.symbols("a b size", positive=True)
    mean = stated("logistic_moments.mean").xreplace({r: a * size, n: (a + b) * size - 1})
    limit = sp.limit(mean.replace(sp.polygamma, _factored_polygamma), size, sp.oo)
    return {mu_r: limit.xreplace({a: _F_r, b: 1 - _F_r})}


def _factored_polygamma(order: Expr, argument: Expr) -> Expr:
    return sp.polygamma(order, sp.expand(argument))


def _approximation_errors(caption: str, pairs: dict[str, tuple[float, float]]) -> Table:
    """The error of equation 8 at ranks given as fractions of the way from the first to the last."""
    rows = []
    for size in (5, 15, 25, 101, 1001):
        cells = []
        for fractions in pairs.values():
            ranks = sorted({1 + round(each * (size - 1)) for each in fractions})
            approximate = fast.asymptotic_covariance("loglogistic", size, ranks)[0, -1]
            cells.append(
                100 * (approximate / fast.covariance("loglogistic", size, ranks)[0, -1] - 1)
            )
        rows.append((str(size), *(f"{each:+.2f}%" for each in np.round(cells, 2) + 0.0)))
    return Table(caption, ("n", *pairs), tuple(rows))


def _variance_errors(lab: Lab) -> Evidence:
    ranks = {"r = 1": (0.0, 0.0), "quartile": (0.25, 0.25), "median": (0.5, 0.5)}
    table = _approximation_errors("The relative error of equation 7, by rank", ranks)
    size, first, _, middle = table.rows[-1]
    text = f"At n = {size} its error is {middle} at the median and {first} at r = 1."
    return Evidence(text, (table,))


def _covariance_errors(lab: Lab) -> Evidence:
    ranks = {"r = 1, s = n": (0.0, 1.0), "r = 1, median": (0.0, 0.5), "quartiles": (0.25, 0.75)}
    table = _approximation_errors("The relative error of equation 8, by pair of ranks", ranks)
    size, ends, _, middle = table.rows[-1]
    text = f"At n = {size} its error is {middle} between the quartiles and {ends} between the ends."
    return Evidence(text, (table,))


CLAIMS = (
    Claim(
        "quantile-definition",
        "2.1",
        "The definition of the level p of a quantile",
        (equation(_inverse(_xi_p), p),),
        Identity(
            "distributions.loglogistic-line distributions.loglogistic-cdf", _quantile, unit=[p]
        ),
        "xi_p is the quantile of level p, as the next formula requires. F is log-logistic.",
        kind=Kind.NOTATION,
        amendment=Amendment((equation(F(_xi_p), p),), "the inverse of F should be F"),
    ),
    Claim(
        "eq7",
        "2.1",
        "The large-sample variance of a log-logistic residual",
        (equation(Var(u_r), 1 / (n * _F_r * (1 - _F_r))),),
        Identity(
            "large_sample.logistic large_sample.logistic-variance", _large_sample, unit=[_F_r]
        ),
        _LARGE,
        background=_variance_errors,
    ),
    Claim(
        "eq8",
        "2.1",
        "The large-sample covariance of two log-logistic residuals",
        (equation(Cov(u_r, u_s), 1 / (n * _F_s * (1 - _F_r))),),
        Identity(
            "large_sample.logistic large_sample.delta-method",
            _large_sample,
            unit=[_F_r, _F_s],
            domain=lambda: _F_r <= _F_s,
        ),
        f"{_LARGE} The delta method is taken as known.",
        "The paper does not say that r <= s is needed. Where it repeats the formula for the "
        "logistic distribution, Cov is printed twice.",
        background=_covariance_errors,
    ),
    Claim(
        "logistic-mean-approximation",
        "2.1",
        "The large-sample mean of a logistic order statistic",
        (equation(mu_r, sp.log(_F_r / (1 - _F_r))),),
        Identity("large_sample.logistic-mean logistic_moments.mean", _limiting_mean, unit=[_F_r]),
        "In the limit as n grows, with F_r = r/(n + 1) held inside (0, 1).",
        "Benard's position (r - 0.3)/(n + 0.4) has the same limit as F_r.",
    ),
)
