"""Claims on the two distributions, their linear forms, and the law of one observation."""

from collections.abc import Iterator

import sympy as sp

from exactwls.audit._checks import Case, Computed, Identity, Invariant, Region
from exactwls.audit._lab import Lab
from exactwls.audit._notation import Digits, E, F, M, Var, equation, f, mu_r, plain, u_r, x_r
from exactwls.audit._records import Amendment, Claim, Kind
from exactwls.audit._sources import stated
from exactwls.derivations.symbols import alpha, beta, j, k, mu, n, r, sigma, t, x, x_real, z
from exactwls.derivations.tools import Expr

_POSITIVE = "x, alpha and beta are positive."
_ratio = (x / alpha) ** beta
_line = beta * sp.log(x) - beta * sp.log(alpha)
_regression = equation(mu_r, _line.subs(x, x_r) + u_r)
_index, _density_power, _shape = sp.symbols("index power shape")
_any_shape = sp.Symbol("beta", real=True)
_pareto = equation(F(x), 1 - 1 / (1 + x / alpha))
_u, _real_x = sp.Symbol("u", real=True), sp.Symbol("x_(r)", real=True)
_logistic_u, _weibull_u = sp.symbols("u_loglogistic u_weibull")
_centred = {sign: _u + sign * sp.EulerGamma for sign in (1, -1)}


def _of_x(family: str) -> dict[Expr, Expr]:
    return {
        f(x): stated(f"distributions.{family}-density"),
        F(x): stated(f"distributions.{family}-cdf"),
        u_r: mu_r - stated(f"distributions.{family}-line").subs(x, x_r),
    }


def _loglogistic() -> dict[Expr, Expr]:
    return _of_x("loglogistic")


def _weibull() -> dict[Expr, Expr]:
    return _of_x("weibull")


def _unit_shape() -> dict[Expr, Expr]:
    powers = (stated("distributions.indices", each).subs(beta, 1) for each in (0, 1))
    tail, density = (sp.limit(each, x, sp.oo) for each in powers)
    return {F(x): stated("distributions.pareto"), _index: tail, _density_power: density}


def _total_masses(lab: Lab) -> Iterator[Case]:
    for shape in map(sp.Rational, ("0", "1/2", "1", "2")):
        cdf = stated("distributions.weibull-cdf").subs({alpha: 1, beta: shape})
        yield Case(f"the shape {shape}", {_any_shape: shape, F(sp.oo): sp.limit(cdf, x, sp.oo)})


def _moment_margin() -> Expr:
    """The moment of order k is finite where this is positive."""
    finite = stated("distributions.finite-moments")
    return sp.expand(beta * (finite.gts - finite.lts))


def _moment_limit() -> dict[Expr, Expr]:
    return {_shape: _moment_margin() + k}


def _finite_moments() -> dict[str, Expr]:
    finite = _moment_margin() > 0
    return {"the mean is finite": finite.subs(k, 1), "the variance is finite": finite.subs(k, 2)}


def _residual_mgfs() -> dict[Expr, Expr]:
    mean = stated("gumbel_moments.moment-1")
    return {
        M(_logistic_u): stated("logistic_moments.residual-mgf"),
        M(_weibull_u): sp.exp(t * mean) * stated("gumbel_moments.mgf").subs(t, -t),
        mu_r: mean,
    }


def _skewness(mgf: Expr) -> Expr:
    second, third = (sp.log(mgf).diff(t, order).subs(t, 0) for order in (2, 3))
    return third / second ** sp.Rational(3, 2)


def _logit() -> dict[Expr, Expr]:
    mean, variance = (stated("distributions.logistic-moments", each) for each in (0, 1))
    return {F(z): stated("distributions.loglogistic-standard"), E(z): mean, Var(z): variance}


def _gumbel() -> dict[Expr, Expr]:
    return {
        f(z): stated("distributions.gumbel-density"),
        E(z): stated("distributions.gumbel-moments"),
        f(_u): stated("distributions.centred").subs(z, _u),
    }


def _location_scale() -> dict[Expr, Expr]:
    line = stated("distributions.location-scale-line").subs(x_real, _real_x)
    mean = stated("logistic_moments.mean")
    return {E(_flipped): -mean, u_r: mean - line}


_flipped = sp.log((1 - F(_real_x)) / F(_real_x))

CLAIMS = (
    Claim(
        "eq1",
        "1",
        "The log-logistic density",
        (equation(f(x), beta / alpha * (x / alpha) ** (beta - 1) / (1 + _ratio) ** 2),),
        Identity("distributions.loglogistic-density", _loglogistic),
        _POSITIVE,
    ),
    Claim(
        "eq2",
        "1",
        "The log-logistic distribution function",
        (equation(F(x), _ratio / (1 + _ratio)),),
        Identity("distributions.loglogistic-cdf", _loglogistic),
        _POSITIVE,
    ),
    Claim(
        "eq3",
        "1",
        "The Weibull distribution function",
        (equation(F(x), 1 - sp.exp(-_ratio)),),
        Identity("distributions.weibull-cdf", _weibull),
        _POSITIVE,
        "The paper also admits zero for the parameters: see `eq3-range`.",
    ),
    Claim(
        "eq3-range",
        "1",
        "The Weibull formula is a distribution function for any shape from zero on",
        (sp.Implies(_any_shape >= 0, equation(F(sp.oo), 1)),),
        Computed(_total_masses, "The limits are exact.", lambda quantity, value: plain(value)),
        "F(oo) is the limit of equation 3 as x grows, at alpha = 1.",
        "The paper admits alpha = 0 too, which divides by zero.",
        kind=Kind.NOTATION,
        amendment=Amendment(
            (sp.Implies(_any_shape > 0, equation(F(sp.oo), 1)),),
            "the parameters should be > 0, not >= 0",
            "At beta = 0 the formula is a constant.",
        ),
    ),
    Claim(
        "shape-symbol",
        "1",
        "The existence of moments depends on the shape parameter alpha",
        (equation(_shape, alpha),),
        Identity("distributions.finite-moments", _moment_limit),
        "The shape is the parameter that decides which moments are finite: they are those of lower "
        "order.",
        kind=Kind.NOTATION,
        amendment=Amendment(
            (equation(_shape, beta),),
            "the shape is beta, not alpha",
            "The conditions in the paper's next sentence are on beta.",
        ),
    ),
    Claim(
        "loglogistic-moment-existence",
        "1",
        "When the log-logistic mean, and then the variance, is finite",
        (beta > 1, beta > 2),
        Region(
            "distributions.finite-moments",
            _finite_moments,
            [{beta: sp.Rational(odd, 4)} for odd in range(1, 20, 2)],
        ),
        "beta is the shape.",
        "The sentence before these conditions calls the shape alpha: see `shape-symbol`.",
    ),
    Claim(
        "pareto-case",
        "1",
        "At beta = 1 the log-logistic law is generalised Pareto, with index two",
        (_pareto, equation(_index, 2)),
        Identity("distributions.pareto distributions.indices", _unit_shape),
        "The paper does not define the index, so it has its usual meaning: the power at which "
        "1 - F falls. The other usual meaning, the generalised Pareto shape, is the same here.",
        kind=Kind.NOTATION,
        amendment=Amendment(
            (_pareto, equation(_index, 1), equation(_density_power, 2)),
            "two is the density's power, and the index is one",
            "The law is generalised Pareto. Two is the power at which its density falls.",
        ),
    ),
    Claim(
        "burr-case",
        "1",
        "The log-logistic law is a Burr law",
        (equation(F(x), 1 - 1 / (1 + _ratio)),),
        Identity("distributions.loglogistic-cdf", _loglogistic),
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
            "logistic_moments.residual-mgf logistic_moments.mgf "
            "gumbel_moments.residual-mgf gumbel_moments.mgf gumbel_moments.moment-1",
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
                    sp.exp(t * (sp.polygamma(0, r) - sp.polygamma(0, n - r + 1)))
                    * sp.gamma(r - t)
                    * sp.gamma(n - r + 1 + t)
                    / (sp.gamma(r) * sp.gamma(n - r + 1)),
                ),
                equation(
                    M(_weibull_u),
                    sp.exp(t * mu_r)
                    * sp.gamma(1 - t)
                    / sp.beta(r, n - r + 1)
                    * sp.Sum(
                        sp.binomial(r - 1, j) * (-1) ** j * (n - r + 1 + j) ** (t - 1),
                        (j, 0, r - 1),
                    ),
                ),
            ),
            "a residual's law changes with its rank",
            "The two named laws belong to one unordered observation. A residual is an order "
            "statistic, centred and with its sign reversed, so its law depends on n and r. In the "
            "second formula, mu_r is the mean in `weibull-mean`. The paper's weights are the right "
            "ones for these laws.",
        ),
    ),
    Claim(
        "eq4",
        "2.1",
        "The log-logistic linear form",
        (equation(sp.log(F(x) / (1 - F(x))), _line),),
        Identity("distributions.loglogistic-line distributions.loglogistic-cdf", _loglogistic),
        _POSITIVE,
    ),
    Claim(
        "logit-law",
        "2.1",
        "The logit of F(x) is standard logistic",
        (equation(F(z), 1 / (1 + sp.exp(-z))), equation(E(z), 0), equation(Var(z), sp.pi**2 / 3)),
        Identity("distributions.loglogistic-standard distributions.logistic-moments", _logit),
        "z = log(F(x)/(1 - F(x))) for one observation x.",
    ),
    Claim(
        "eq5",
        "2.1",
        "The log-logistic regression equation",
        (_regression,),
        Identity("distributions.loglogistic-line", _loglogistic),
        "u_r = mu_r - z_r, where z_r is the logit of F(x_(r)) and mu_r is its mean.",
    ),
    Claim(
        "logistic-line",
        "2.1",
        "The regression equation for the logistic distribution",
        (equation(E(_flipped), -_real_x / sigma + mu / sigma),),
        Identity("distributions.location-scale-line logistic_moments.mean", _location_scale),
        "F is logistic with location mu and scale sigma. E is the plain mean, as it is in equation "
        "5, so the left side is the constant -mu_r. The residual is u_r = mu_r - z_r.",
        kind=Kind.NOTATION,
        amendment=Amendment(
            (equation(E(_flipped), -_real_x / sigma + mu / sigma - u_r),),
            "the residual is missing on the right",
            "The paper's next sentence speaks of this residual.",
        ),
    ),
    Claim(
        "weibull-line",
        "2.2",
        "The Weibull linear form and regression equation",
        (equation(sp.log(-sp.log(1 - F(x))), _line), _regression),
        Identity("distributions.weibull-line distributions.weibull-cdf", _weibull),
        "u_r = mu_r - z_r, where z_r = log(-log(1 - F(x_(r)))) and mu_r is its mean.",
    ),
    Claim(
        "gumbel-law",
        "2.2",
        "log(-log(1 - F(x))) is standard Gumbel for the minimum",
        (equation(f(z), sp.exp(z) * sp.exp(-sp.exp(z))), equation(E(z), -sp.EulerGamma)),
        Identity("distributions.gumbel-density distributions.gumbel-moments", _gumbel),
        "z = log(-log(1 - F(x))) for one observation x.",
    ),
    Claim(
        "euler-constant",
        "2.2",
        "The two decimals given for Euler's constant",
        (equation(E(z), -Digits("0.57721")), equation(-E(z), Digits("0.577215"))),
        Identity("distributions.gumbel-moments", _gumbel),
        "z is standard Gumbel for the minimum.",
    ),
    Claim(
        "eq11",
        "2.2",
        "The density of the centred Gumbel variable",
        (equation(f(_u), sp.exp(_centred[1]) * sp.exp(-sp.exp(_centred[1]))),),
        Identity("distributions.centred", _gumbel),
        "u = z + EulerGamma, where z is standard Gumbel for the minimum.",
        amendment=Amendment(
            (equation(f(_u), sp.exp(_centred[-1]) * sp.exp(-sp.exp(_centred[-1]))),),
            "Euler's constant has the wrong sign",
            "Since z = u - EulerGamma, the constant is subtracted. The printed density has the "
            "mean -2 EulerGamma rather than 0.",
        ),
    ),
)
