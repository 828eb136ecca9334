"""Claims on the logistic order statistics: their laws, moments and MGFs."""

import sympy as sp

from exactwls.audit import _notebooks as derived
from exactwls.audit._checks import Identity, Region
from exactwls.audit._notation import E, M, Var, equation, f, mu_r, u_r, uniform_z, z_r
from exactwls.audit._records import Amendment, Claim, Kind
from exactwls.audit._sources import stated
from exactwls.derivations.symbols import ell, n, r, s, t, t1, t2, u, v, w
from exactwls.derivations.tools import Expr

_RANK = "n and r are integers, with 1 <= r <= n."
_RESIDUAL = "z_r is the logit of F(x_(r)), mu_r is its mean, and u_r = mu_r - z_r."
_PAIR = "v_r = F(x_(r)) and w_s = F(x_(s)), with r < s."

_z, _gamma = uniform_z, sp.gamma
_v_r, _v_s, _w_r, _w_s, _u_1, _u_n = sp.symbols("v_r v_s w_r w_s u_1 u_n", real=True)
_lower, _upper = sp.symbols("F(x_(r)) F(x_(s))", real=True)
_rank_beta, _pair_beta = sp.beta(r, n - r + 1), sp.beta(r, s - r) * sp.beta(s, n - s + 1)
_end_variance = sp.pi**2 / 6 + sp.polygamma(1, n)
_odds = _z / (1 - _z)
_flipped = Var(sp.log((1 - _z) / _z))
_minus_one_squared = sp.Pow(-1, 2, evaluate=False)


def _uniform() -> dict[Expr, Expr]:
    one, two = stated("order_statistics.density"), stated("order_statistics.joint-density")
    return {f(_z): one, f(_v_r, _w_s): two, _z: u, _v_r: v, _w_s: w}


def _moments() -> dict[Expr, Expr]:
    return {
        M(t): stated("logistic_moments.mgf"),
        **dict.fromkeys((mu_r, E(z_r)), stated("logistic_moments.mean")),
        E(u_r): stated("logistic_moments.residual"),
        Var(u_r): stated("logistic_moments.residual", 1),
        **dict.fromkeys((Var(_u_1), Var(_u_n)), stated("logistic_moments.ends")),
    }


def _variances() -> dict[Expr, Expr]:
    """The odds are exp(z_r), so their moments are values of the MGF."""
    mgf = stated("logistic_moments.mgf")
    return {
        _flipped: sp.log(mgf.subs(t, -t)).diff(t, 2).subs(t, 0),
        Var(sp.log(_odds)): stated("logistic_moments.variance"),
        Var(_odds): mgf.subs(t, 2) - mgf.subs(t, 1) ** 2,
    }


def _support() -> dict[str, Expr]:
    support = derived.order_statistics.joint_support.xreplace({v: _lower, w: _upper})
    # The notebook's symbols are positive, which leaves the lower bound unsaid.
    return {"the point is in the support": support & (_lower > 0)}


CLAIMS = (
    Claim(
        "beta-law",
        "2.1",
        "F(x_(r)) has the law Beta(r, n - r + 1)",
        (equation(f(_z), _z ** (r - 1) * (1 - _z) ** (n - r) / _rank_beta),),
        Identity("order_statistics.density", _uniform, unit=[u]),
        f"z = F(x_(r)) for a continuous F. {_RANK}",
        "No parameter of F enters, so one set of means and weights serves every shape and scale.",
    ),
    Claim(
        "logistic-mgf-integral",
        "2.1",
        "The MGF of a logistic order statistic, as an integral",
        (
            equation(
                M(t),
                sp.Integral(_z ** (t + r - 1) * (1 - _z) ** (n - r - t), (_z, 0, 1)) / _rank_beta,
            ),
        ),
        Identity(
            "logistic_moments.integral",
            lambda: {M(t): stated("logistic_moments.integral"), _z: u},
            unit=[u],
            domain=lambda: stated("logistic_moments.domain"),
            values={t: (0, 1, -1)},
        ),
        f"M(t) = E exp(t z_r). {_RANK}",
    ),
    Claim(
        "logistic-mgf",
        "2.1",
        "The MGF of a logistic order statistic, in gamma functions",
        (equation(M(t), _gamma(r + t) / _gamma(r) * _gamma(n - r - t - 1) / _gamma(n - r + 1)),),
        Identity(
            "logistic_moments.mgf", _moments, domain=lambda: stated("logistic_moments.domain")
        ),
        f"M(t) = E exp(t z_r). {_RANK}",
        amendment=Amendment(
            (
                equation(
                    M(t), _gamma(r + t) / _gamma(r) * _gamma(n - r - t + 1) / _gamma(n - r + 1)
                ),
            ),
            "Gamma(n-r-t-1) should be Gamma(n-r-t+1)",
            "Every MGF is 1 at t = 0, and the printed form is not. "
            "The paper's mean and variance are those of the corrected form.",
        ),
    ),
    Claim(
        "logistic-mean",
        "2.1",
        "The mean of a logistic order statistic",
        (equation(mu_r, sp.polygamma(0, r) - sp.polygamma(0, n - r + 1)),),
        Identity("logistic_moments.mean", _moments),
        f"mu_r = E(z_r). {_RANK}",
    ),
    Claim(
        "logistic-residual-mean",
        "2.1",
        "The mean of a log-logistic residual",
        (equation(E(u_r), mu_r),),
        Identity("logistic_moments.residual logistic_moments.mean", _moments),
        _RESIDUAL,
        kind=Kind.NOTATION,
        amendment=Amendment(
            (equation(E(z_r), mu_r), equation(E(u_r), 0)),
            "E(u_r) should be E(z_r)",
            "The residual is centred by its definition.",
        ),
    ),
    Claim(
        "logistic-variance",
        "2.1",
        "The variance of a log-logistic residual, whose inverse is its weight",
        (equation(Var(u_r), sp.polygamma(1, r) + sp.polygamma(1, n - r + 1)),),
        Identity("logistic_moments.variance logistic_moments.residual", _moments),
        f"{_RESIDUAL} {_RANK}",
    ),
    Claim(
        "logistic-variance-ends",
        "2.1",
        "The variance of the first and last log-logistic residuals",
        (equation(Var(_u_1), _end_variance), equation(Var(_u_n), _end_variance)),
        Identity("logistic_moments.ends", _moments),
        "n is a positive integer.",
    ),
    Claim(
        "eq6",
        "2.1",
        "The joint density of two uniform order statistics",
        (
            equation(
                f(_v_r, _w_s),
                _v_r ** (r - 1) * (_w_s - _v_r) ** (s - r - 1) * (1 - _w_s) ** (n - s) / _pair_beta,
            ),
        ),
        Identity(
            "order_statistics.joint-density",
            _uniform,
            unit=[v, w],
            domain=lambda: derived.order_statistics.joint_support,
        ),
        _PAIR,
    ),
    Claim(
        "eq6-support",
        "2.1",
        "The support of the joint density",
        ((_v_s >= 0) & (_v_s <= _w_r) & (_w_r <= 1),),
        Region(
            "order_statistics.joint-density",
            _support,
            [
                {n: 2, r: 1, s: 2, _lower: sp.Rational(a, 3), _upper: sp.Rational(b, 3)}
                for a in (1, 2, -1)
                for b in (2, 1, 4)
                if a != b
            ],
            {_v_r: _lower, _w_r: _lower, _v_s: _upper, _w_s: _upper},
        ),
        f"{_PAIR} A subscript is a rank, so v_s is F(x_(s)) and w_r is F(x_(r)).",
        kind=Kind.NOTATION,
        amendment=Amendment(
            ((_v_r >= 0) & (_v_r <= _w_s) & (_w_s <= 1),),
            "the subscripts r and s are exchanged",
            "The limits of the paper's next integral are the corrected ones.",
        ),
    ),
    Claim(
        "joint-mgf-integral",
        "2.1",
        "The joint MGF of two logistic order statistics, as an integral",
        (
            equation(
                M(t1, t2),
                sp.Integral(
                    _v_r ** (t1 + r - 1)
                    * (1 - _v_r) ** -t1
                    * (_w_s - _v_r) ** (s - r - 1)
                    * _w_s**t2
                    * (1 - _w_s) ** (n - s - t2),
                    (_v_r, 0, _w_s),
                    (_w_s, 0, 1),
                )
                / _pair_beta,
            ),
        ),
        Identity(
            "logistic_joint_mgf.integral",
            lambda: {M(t1, t2): stated("logistic_joint_mgf.integral"), _v_r: v, _w_s: w},
            unit=[v, w],
            domain=lambda: derived.logistic_joint_mgf.domain,
            values={t1: (0, -1), t2: (0, 1)},
        ),
        f"M(t1, t2) = E exp(t1 z_r + t2 z_s). {_PAIR}",
    ),
    Claim(
        "joint-mgf-series",
        "2.1",
        "The joint MGF of two logistic order statistics, as a series",
        (
            equation(
                M(t1, t2),
                _gamma(n + 1)
                / (_gamma(r) * _gamma(n - s + 1))
                * sp.Sum(
                    sp.rf(t1, ell)
                    / sp.factorial(ell)
                    * _gamma(t1 + r + ell)
                    / _gamma(t1 + s + ell)
                    * _gamma(t1 + t2 + s + ell)
                    * _gamma(n - s + 1 - t2)
                    / _gamma(n + t1 + 1 + ell),
                    (ell, 0, sp.oo),
                ),
            ),
        ),
        Identity(
            "logistic_joint_mgf.term logistic_joint_mgf.series",
            lambda: {M(t1, t2): stated("logistic_joint_mgf.series")},
            domain=lambda: derived.logistic_joint_mgf.domain,
            values={t1: (0, -1)},
        ),
        "M(t1, t2) = E exp(t1 z_r + t2 z_s), with r < s. The rising factorial is the product "
        "t1 (t1 + 1) ... (t1 + l - 1).",
        "The paper gives no domain. The terms fall only like a power of l, so a plain partial "
        "sum can have few right digits: use `reference.joint_mgf`.",
    ),
    Claim(
        "logistic-variance-flip",
        "2.1",
        "Reversing the odds leaves the variance as it is",
        (equation(_flipped, sp.Mul(_minus_one_squared, Var(_odds), evaluate=False)),),
        Identity("logistic_moments.variance logistic_moments.mgf", _variances),
        f"z = F(x_(r)). {_RANK}",
        kind=Kind.NOTATION,
        amendment=Amendment(
            (equation(_flipped, sp.Mul(_minus_one_squared, Var(sp.log(_odds)), evaluate=False)),),
            "a log is missing on the right",
            "Without the log the right side is infinite at the last two ranks, and so for "
            "n < 3. The variance that the paper concludes with is the corrected one.",
        ),
    ),
)
