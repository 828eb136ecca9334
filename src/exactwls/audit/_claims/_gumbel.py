"""Claims on the Gumbel order statistics, which give the Weibull weights."""

import sympy as sp

from exactwls.audit._checks import Identity, _cancellation
from exactwls.audit._notation import E, Var, equation, uniform_z, z_r
from exactwls.audit._records import Amendment, Claim, Kind
from exactwls.audit._sources import stated
from exactwls.derivations.symbols import j, k, n, p, r, t, u, x
from exactwls.derivations.tools import Expr

_RANKS = "z_r = log(-log(1 - F(x_(r)))), with 1 <= r <= n."
_FIRST = "u_1 = mu_1 - z_1, where z_1 = log(-log(1 - F(x_(1)))) and mu_1 is its mean."

_C, _z = sp.EulerGamma, uniform_z
_mu = sp.Symbol("mu", positive=True)
_u_1, _z_1 = sp.symbols("u_1 z_1", real=True)
_rate, _rank_beta = n - r + 1 + j, sp.beta(r, n - r + 1)
_log_integral = {m: sp.Integral(sp.exp(-_mu * x) * sp.log(x) ** m, (x, 0, sp.oo)) for m in (1, 2)}
_first_mean, _first_square = -(_C + sp.log(n)), sp.pi**2 / 6 + (_C + sp.log(n)) ** 2


def _alternating(term: Expr) -> Expr:
    return sp.Sum(sp.binomial(r - 1, j) * (-1) ** j * term, (j, 0, r - 1)) / _rank_beta


def _integrals() -> dict[Expr, Expr]:
    values = {m: stated(f"gumbel_moments.log-integral-{m}") for m in _log_integral}
    return {integral: values[m].subs(k, _mu) for m, integral in _log_integral.items()}


def _moments() -> dict[Expr, Expr]:
    mean, square, variance = (stated("gumbel_moments.first-rank", each) for each in range(3))
    return {
        E(z_r): stated("gumbel_moments.moment-1"),
        E(z_r**2): stated("gumbel_moments.moment-2"),
        E(_z_1): mean,
        E(_z_1**2): square,
        E(_u_1): sp.S.Zero,  # by its definition
        E(_u_1**2): variance,
        Var(_u_1): variance,
    }


def _integrands(substitution: Expr) -> tuple[str, Expr, Expr]:
    """The integrand of E(z_r) over z, and the paper's next one taken back to z."""
    new = substitution.rhs
    following = sp.log(new) * sp.exp(-new * (n - r + 1)) * (1 - sp.exp(-new)) ** (r - 1)
    quantile = stated("distributions.quantiles", 1).subs(p, _z)
    original = quantile * stated("order_statistics.density").subs(u, _z)
    return "the integrand over z", original, following * new.diff(_z) / _rank_beta


CLAIMS = (
    Claim(
        "log-integral",
        "2.2",
        "The integral of log(x) against an exponential",
        (equation(_log_integral[1], -1 / _mu * (_C + sp.log(_mu))),),
        Identity("gumbel_moments.log-integral-1 gumbel_moments.under-the-sign", _integrals),
        "mu is positive. The paper writes C for Euler's constant.",
    ),
    Claim(
        "log-squared-integral",
        "2.2",
        "The integral of log(x)^2 against an exponential",
        (equation(_log_integral[2], (sp.pi**2 / 6 + (_C + sp.log(_mu)) ** 2) / _mu),),
        Identity("gumbel_moments.log-integral-2 gumbel_moments.under-the-sign", _integrals),
        "mu is positive.",
    ),
    Claim(
        "weibull-substitution",
        "2.2",
        "The change of variable that leads to the integral over t",
        (equation(t, sp.log(-sp.log(1 - _z))),),
        Identity(
            "gumbel_moments.density order_statistics.density", dict, unit=[_z], sides=_integrands
        ),
        "z = F(x_(r)). The next line integrates log(t) exp(-t (n - r + 1)) (1 - exp(-t))^(r - 1) "
        "/ B(r, n - r + 1) over t > 0, and must turn back into the integral for E(z_r).",
        kind=Kind.NOTATION,
        amendment=Amendment(
            (equation(t, -sp.log(1 - _z)),),
            "the substitution has one log too many",
            "The printed t runs over the whole real line. The paper's next integral is the one "
            "that the corrected t gives.",
        ),
    ),
    Claim(
        "weibull-mean",
        "2.2",
        "The mean of a Gumbel order statistic, as an alternating sum",
        (equation(E(z_r), _alternating(-1 / _rate * (_C + sp.log(_rate)))),),
        Identity(
            "gumbel_moments.moment-1 gumbel_moments.expansion gumbel_moments.under-the-sign",
            _moments,
        ),
        _RANKS,
        "The paper asks for r > 1, which is not needed.",
        background=_cancellation.of_means,
    ),
    Claim(
        "weibull-second-moment",
        "2.2",
        "The second moment of a Gumbel order statistic, which gives the Weibull weights",
        (equation(E(z_r**2), _alternating((sp.pi**2 / 6 + (_C + sp.log(_rate)) ** 2) / _rate)),),
        Identity(
            "gumbel_moments.moment-2 gumbel_moments.expansion gumbel_moments.under-the-sign",
            _moments,
        ),
        _RANKS,
        "The paper writes E[z]^2, an older way to write E(z^2), and calls it the second moment.",
        background=_cancellation.of_variances,
    ),
    Claim(
        "weibull-first-residual-mean",
        "2.2",
        "The mean of the first Weibull residual",
        (equation(E(_u_1), _first_mean),),
        Identity("gumbel_moments.first-rank", _moments),
        _FIRST,
        kind=Kind.NOTATION,
        amendment=Amendment(
            (equation(E(_z_1), _first_mean), equation(E(_u_1), 0)),
            "E(u_1) should be E(z_1)",
            "The printed value is mu_1, which is what the regression needs.",
        ),
        same_slip_as="logistic-residual-mean",
    ),
    Claim(
        "weibull-first-residual-square",
        "2.2",
        "The second moment of the first Weibull residual",
        (equation(E(_u_1**2), _first_square),),
        Identity("gumbel_moments.first-rank", _moments),
        _FIRST,
        kind=Kind.NOTATION,
        amendment=Amendment(
            (equation(E(_z_1**2), _first_square), equation(E(_u_1**2), sp.pi**2 / 6)),
            "E(u_1^2) should be E(z_1^2)",
            "The same slip is in the mean, and the two cancel in the variance.",
        ),
        same_slip_as="logistic-residual-mean",
    ),
    Claim(
        "weibull-first-variance",
        "2.2",
        "The variance of the first Weibull residual",
        (equation(Var(_u_1), sp.pi**2 / 6),),
        Identity("gumbel_moments.first-rank", _moments),
        _FIRST,
    ),
)
