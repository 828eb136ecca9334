"""Claims on the two distributions, their linear forms, and the law of one observation."""

import sympy as sp

from exactwls.audit import _notebooks as derived
from exactwls.audit._checks import Identity, Invariant, Region
from exactwls.audit._notation import Digits, E, F, M, Var, equation, f, mu_r, u_r, x_r
from exactwls.audit._records import Amendment, Claim, Kind
from exactwls.derivations.symbols import alpha, beta, j, k, mu, n, p, r, sigma, t, x, x_real, z
from exactwls.derivations.tools import Expr

_POSITIVE = "x, alpha and beta are positive."
_ratio = (x / alpha) ** beta
_line = beta * sp.log(x) - beta * sp.log(alpha)
_regression = equation(mu_r, _line.subs(x, x_r) + u_r)
_index = sp.Symbol("index")
_u, _real_x = sp.Symbol("u", real=True), sp.Symbol("x_(r)", real=True)
_logistic_u, _weibull_u = sp.symbols("u_loglogistic u_weibull")
_centred = {sign: _u + sign * sp.EulerGamma for sign in (1, -1)}


def _loglogistic() -> dict[Expr, Expr]:
    laws = derived.distributions
    residual = mu_r - laws.logistic_quantile.subs(p, laws.loglogistic_cdf.subs(x, x_r))
    return {f(x): laws.loglogistic_density, F(x): laws.loglogistic_cdf, u_r: residual}


def _weibull() -> dict[Expr, Expr]:
    laws = derived.distributions
    residual = mu_r - laws.gumbel_quantile.subs(p, laws.weibull_cdf.subs(x, x_r))
    return {F(x): laws.weibull_cdf, u_r: residual}


def _unit_shape() -> dict[Expr, Expr]:
    laws = derived.distributions
    meaning = {F(x): laws.loglogistic_cdf, _index: laws.loglogistic_density_index}
    return {name: value.subs(beta, 1) for name, value in meaning.items()}


def _finite_moments() -> dict[str, Expr]:
    finite = derived.distributions.loglogistic_moment_condition
    return {"the mean is finite": finite.subs(k, 1), "the variance is finite": finite.subs(k, 2)}


def _residual_mgfs() -> dict[Expr, Expr]:
    """Up to the location, u_r is -z_r."""
    return {
        M(_logistic_u): derived.logistic_moments.mgf.subs(t, -t),
        M(_weibull_u): derived.gumbel_moments.mgf.subs(t, -t),
    }


def _skewness(mgf: Expr) -> Expr:
    second, third = (sp.log(mgf).diff(t, order).subs(t, 0) for order in (2, 3))
    return third / second ** sp.Rational(3, 2)


def _logit() -> dict[Expr, Expr]:
    laws = derived.distributions
    return {F(z): laws.logistic_cdf, E(z): laws.logistic_mean, Var(z): laws.logistic_variance}


def _gumbel() -> dict[Expr, Expr]:
    laws = derived.distributions
    centred = laws.centred_gumbel_density.subs(z, _u)
    return {f(z): laws.gumbel_density, E(z): laws.gumbel_mean, f(_u): centred}


def _location_scale() -> dict[Expr, Expr]:
    cdf = derived.distributions.location_scale_cdf.subs(x_real, _real_x)
    return {E(_flipped): _flipped.subs(F(_real_x), cdf)}


_flipped = sp.log((1 - F(_real_x)) / F(_real_x))

CLAIMS = (
    Claim(
        "eq1",
        "1",
        "The log-logistic density",
        (equation(f(x), beta / alpha * (x / alpha) ** (beta - 1) / (1 + _ratio) ** 2),),
        Identity("distributions", _loglogistic),
        _POSITIVE,
    ),
    Claim(
        "eq2",
        "1",
        "The log-logistic distribution function",
        (equation(F(x), _ratio / (1 + _ratio)),),
        Identity("distributions", _loglogistic),
        _POSITIVE,
        estimator_depends=True,
    ),
    Claim(
        "eq3",
        "1",
        "The Weibull distribution function",
        (equation(F(x), 1 - sp.exp(-_ratio)),),
        Identity("distributions", _weibull),
        _POSITIVE,
        "The paper also admits zero for the parameters. That divides by zero for alpha, and "
        "makes F a constant for beta.",
        estimator_depends=True,
    ),
    Claim(
        "loglogistic-moment-existence",
        "1",
        "When the log-logistic mean, and then the variance, is finite",
        (beta > 1, beta > 2),
        Region(
            "distributions",
            _finite_moments,
            [{beta: sp.Rational(odd, 4)} for odd in range(1, 20, 2)],
        ),
        "beta is the shape.",
        "The sentence before these conditions calls the shape alpha, which is the scale.",
    ),
    Claim(
        "pareto-case",
        "1",
        "At beta = 1 the log-logistic law is generalised Pareto, with index two",
        (equation(F(x), 1 - 1 / (1 + x / alpha)), equation(_index, 2)),
        Identity("distributions", _unit_shape),
        "The index is taken to be the power at which the density falls.",
        "The paper does not define the index. The usual two, the generalised Pareto shape and "
        "the power at which 1 - F falls, are both 1 here.",
    ),
    Claim(
        "burr-case",
        "1",
        "The log-logistic law is a Burr law",
        (equation(F(x), 1 - 1 / (1 + _ratio)),),
        Identity("distributions", _loglogistic),
        "Burr's type XII, 1 - (1 + (x/alpha)^beta)^-k, at k = 1.",
    ),
    Claim(
        "residual-laws",
        "1",
        "The residuals have a logistic law, and a Gumbel law for the minimum",
        (
            equation(M(_logistic_u), sp.gamma(1 + t) * sp.gamma(1 - t)),
            equation(M(_weibull_u), sp.gamma(1 + t)),
        ),
        Identity(
            "logistic_moments gumbel_moments",
            _residual_mgfs,
            invariant=Invariant("skewness", t, _skewness),
        ),
        "M is the moment generating function of u_r in each regression. Any location and scale "
        "are allowed, so only a difference of shape counts against the claim.",
        kind=Kind.ARGUMENT,
        amendment=Amendment(
            (
                equation(
                    M(_logistic_u),
                    sp.gamma(r - t) * sp.gamma(n - r + 1 + t) / (sp.gamma(r) * sp.gamma(n - r + 1)),
                ),
                equation(
                    M(_weibull_u),
                    sp.gamma(1 - t)
                    / sp.beta(r, n - r + 1)
                    * sp.Sum(
                        sp.binomial(r - 1, j) * (-1) ** j * (n - r + 1 + j) ** (t - 1),
                        (j, 0, r - 1),
                    ),
                ),
            ),
            "a residual's law changes with its rank",
            "The two named laws belong to one unordered observation. A residual is an order "
            "statistic, centred and with its sign reversed, so its law depends on n and r. The "
            "formulas are the MGFs of -z_r; multiply by exp(mu_r t) to centre them. The weights "
            "use the variances of those order statistics.",
        ),
    ),
    Claim(
        "eq4",
        "2.1",
        "The log-logistic linear form",
        (equation(sp.log(F(x) / (1 - F(x))), _line),),
        Identity("distributions", _loglogistic),
        _POSITIVE,
        estimator_depends=True,
    ),
    Claim(
        "logit-law",
        "2.1",
        "The logit of F(x) is standard logistic",
        (equation(F(z), 1 / (1 + sp.exp(-z))), equation(E(z), 0), equation(Var(z), sp.pi**2 / 3)),
        Identity("distributions", _logit),
        "z = log(F(x)/(1 - F(x))) for one observation x.",
        estimator_depends=True,
    ),
    Claim(
        "eq5",
        "2.1",
        "The log-logistic regression equation",
        (_regression,),
        Identity("distributions", _loglogistic),
        "u_r = mu_r - z_r, where z_r is the logit of F(x_(r)) and mu_r is its mean.",
        estimator_depends=True,
    ),
    Claim(
        "logistic-line",
        "2.1",
        "The regression equation for the logistic distribution",
        (equation(E(_flipped), -_real_x / sigma + mu / sigma),),
        Identity("distributions", _location_scale),
        "F is logistic with location mu and scale sigma. As is usual in a regression equation, "
        "E is the mean given the regressor x_(r).",
        "If E is the plain mean, as in equation 5, the left side is the constant -mu_r, and the "
        "right side needs the residual that the paper's next sentence speaks of.",
    ),
    Claim(
        "weibull-line",
        "2.2",
        "The Weibull linear form and regression equation",
        (equation(sp.log(-sp.log(1 - F(x))), _line), _regression),
        Identity("distributions", _weibull),
        "u_r = mu_r - z_r, where z_r = log(-log(1 - F(x_(r)))) and mu_r is its mean.",
        estimator_depends=True,
    ),
    Claim(
        "gumbel-law",
        "2.2",
        "log(-log(1 - F(x))) is standard Gumbel for the minimum",
        (equation(f(z), sp.exp(z) * sp.exp(-sp.exp(z))), equation(E(z), -sp.EulerGamma)),
        Identity("distributions", _gumbel),
        "z = log(-log(1 - F(x))) for one observation x.",
        estimator_depends=True,
    ),
    Claim(
        "euler-constant",
        "2.2",
        "The two decimals given for Euler's constant",
        (equation(E(z), -Digits("0.57721")), equation(-E(z), Digits("0.577215"))),
        Identity("distributions", _gumbel),
        "z is standard Gumbel for the minimum.",
    ),
    Claim(
        "eq11",
        "2.2",
        "The density of the centred Gumbel variable",
        (equation(f(_u), sp.exp(_centred[1]) * sp.exp(-sp.exp(_centred[1]))),),
        Identity("distributions", _gumbel),
        "u = z + EulerGamma, where z is standard Gumbel for the minimum.",
        amendment=Amendment(
            (equation(f(_u), sp.exp(_centred[-1]) * sp.exp(-sp.exp(_centred[-1]))),),
            "Euler's constant has the wrong sign",
            "Since z = u - EulerGamma, the constant is subtracted. The printed density has the "
            "mean -2 EulerGamma rather than 0.",
        ),
    ),
)
