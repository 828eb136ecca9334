"""Names that a notebook once exported, and that none of its steps needs now.

They keep their values for programs that import them, and are built on first use. They are not
results: no step shows anything of them.
"""

import sys
from collections.abc import Callable
from functools import cache
from typing import Any

import sympy as sp

from exactwls.derivations.symbols import (
    ell,
    i,
    j,
    n,
    order,
    p,
    r,
    s,
    t,
    t1,
    t2,
    u,
    v,
    w,
    x,
    xi,
    y,
    z,
)
from exactwls.derivations.tools import Expr, _euler, named, unfold

Names = dict[str, Any]


def retired(module: str) -> Callable[[str], Any]:
    """A notebook's ``__getattr__``."""

    def find(name: str) -> Any:
        names = {} if name.startswith("_") else _names(module)
        if name not in names:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return names[name]

    return find


@cache
def _names(module: str) -> Names:
    build = globals().get(f"_{module.rpartition('.')[2]}")
    return build(sys.modules[module]) if build else {}


def _calculus(now: Any) -> Names:
    return {"h": named("h(#1)", now.frullani_integrand, y)}


def _distributions(now: Any) -> Names:
    def decay_exponent(function: Expr) -> Expr:
        return sp.cancel((-x * function.diff(x) / function).subs(now.ratio, 1 / y)).subs(y, 0)

    return {
        "cumulant": lambda mgf, order: sp.log(mgf).diff(t, order).subs(t, 0),
        "decay_exponent": decay_exponent,
        "over_y": y**t * now.fG.subs(z, sp.log(y)) / y,
    }


def _gumbel_moments(now: Any) -> Names:
    ranks = range(1, 6)
    return {
        "RANKS": ranks,
        "SMALL": {"points": [{r: rank} for rank in ranks], "cases": r"$r \le 5$ and symbolic $n$"},
        "rho": named(r"\rho_{#1}", now.residue, order),
        "step": 1 / (t + 1),
    }


def _gumbel_products(now: Any) -> Names:
    from exactwls.derivations.gumbel_moments import mean, written_out

    differences = now.lower_uniform ** (r - 1) * (1 - sp.exp(x - y)) ** (s - r - 1)
    expanded = now.binomials * sp.exp(-i * x + j * (x - y)) / differences
    return {
        "A": named("A(#1)", now.outside, now.a),
        "B": named("B(#1)", now.inside, now.a),
        "R": named("R(#1)", now.reflected, xi),
        "H_by_primitive": now.H.standing_for(now.kernel),
        "PAIRS": [(low, high) for high in range(2, 6) for low in range(1, high)],
        "differences": differences,
        "expanded": expanded,
        "logs": sp.log(x) * sp.log(y) * now.over_terms(now.exponential),
        "means": [written_out(mean, rank).subs(n, 2) for rank in (1, 2)],
        "piece": now.exponential_density * expanded,
    }


def _gumbel_spacings(now: Any) -> Names:
    from exactwls.derivations.calculus import a, at_zero, b, beta_density, gamma_density
    from exactwls.derivations.order_statistics import mirror, square

    total = gamma_density.subs(a, a + b)
    powers = (xi * w) ** now.f * w**now.g
    return {
        "cumulant": lambda *variables: unfold(at_zero(sp.log(now.K), *variables)),
        "decay": (1 - u) ** now.f,
        "draws": sp.Symbol("P"),
        "joint": sp.Integral(powers * square.xreplace(mirror), (xi, 0, 1), (w, 0, 1)),
        "least": (u * x) ** t1 * x**t2 * beta_density * total,
        "previous": unfold(now.earlier),
        "share": _euler.beta_integral(u**t1 * beta_density, u),
        "total": _euler.gamma_integral(x ** (t1 + t2) * total, x),
    }


def _gumbel_trapezoid(now: Any) -> Names:
    angle = y * now.slope
    return {
        "circle": sp.exp(-2 * y) * (sp.cos(angle) ** 2 + sp.sin(angle) ** 2 - 1),
        "log_density": (r - 1) * sp.log(1 - sp.exp(-sp.exp(z))) - (n - r + 1) * sp.exp(z) + z,
        "rest": named("S_{#1}", p**ell / (1 - p), ell),
    }


def _large_sample(now: Any) -> Names:
    from exactwls.derivations.order_statistics import square

    def over_square(monomial: Expr) -> Expr:
        return sp.Integral(monomial * square, (xi, 0, 1), (w, 0, 1))

    odds, variance = sp.Symbol("rho", positive=True), now.variance.subs(now.levels)
    return {
        "at_odds": now.mean.xreplace({r: odds * y, n: (odds + 1) * y - 1}).expand(),
        "delta_method": lambda quantile: unfold(now.tangents(quantile)),
        "expectation": lambda monomial: _euler.evaluated(unfold(over_square(monomial))).value,
        "leading": variance.replace(sp.polygamma, lambda _, argument: 1 / sp.factor(argument)),
        "odds": odds,
        "over_square": over_square,
    }


def _likelihood(now: Any) -> Names:
    def integrated(name: str, model: Any, law: Any, z_of: Expr, measure: Expr) -> None:
        scores = [model.score(each).subs(z, z_of) for each in now.PARAMETERS]
        limits = now.laws[model][2]
        pairs = [pair for pair in ((0, 0), (0, 1), (1, 1)) if law.information[pair]]
        now.Proof().close(
            f"{name}: the information as integrals",
            tuple(sp.Integral(scores[a] * scores[b] * measure, limits) for a, b in pairs),
            tuple(law.information[pair] for pair in pairs),
            points=[dict(zip(now.PARAMETERS, (2, 3), strict=True))],
            cases="one point",
            digits=10,
        )

    return {
        "in_x": {z: named("z", now.distributions.standardised)},
        "integrated": integrated,
        "power_mean": sp.gamma(n + t) / (sp.gamma(n) * n**t),
    }


def _logistic_covariance(now: Any) -> Names:
    from exactwls.derivations.calculus import a, b
    from exactwls.derivations.logistic_joint_mgf import T, term
    from exactwls.derivations.order_statistics import gap_shapes, gaps, pair_density

    rising = t1 * sp.gamma(t1 + ell) / sp.gamma(t1 + 1)
    rest = named("D_l(#1, #2)", term.subs(sp.rf(t1, ell), rising) / t1, t1, t2)
    logs = sp.log(v / (1 - v)) * sp.log(w / (1 - w))
    separate, measure = (1 - v) ** s * (1 - w) ** (n - r + 1), 1 / (v * (1 - v) * w * (1 - w))
    piece = sp.rf(s - r, ell) / sp.factorial(ell) * v**ell * w**ell * separate * measure
    return {
        **dict(zip("ABC", map(named, "ABC", gaps), strict=True)),
        **dict(zip(("low", "middle", "high"), gap_shapes, strict=True)),
        "D": rest.subs(t1, 0),
        "J": named("J_{#1}", sp.Integral(sp.powsimp(piece), (v, 0, 1), (w, 0, 1)), ell),
        "L": named("L_{#1}(#2)", (1 + y) ** -a, a, y),
        "T0": T.subs(ell, 0),
        "first": v / (1 - v),
        "laplace": (1 + y) ** -a,
        "log_gamma_mgf": sp.gamma(a + t)
        * sp.gamma(a + b + t)
        / (sp.gamma(a) * sp.gamma(a + b + t)),
        "log_gamma_variance": sp.polygamma(1, a),
        "measure": measure,
        "origin": {t1: 0, t2: 0},
        "piece": piece,
        "product": sp.Integral(logs * pair_density, (v, 0, w), (w, 0, 1)),
        "rest": rest,
        "rising": rising,
        "second": w / (1 - w),
        "separate": separate,
        "slope": unfold(rest.subs(t1, 0)),
    }


def _logistic_joint_mgf(now: Any) -> Names:
    from exactwls.derivations.order_statistics import pair_density, square_density

    piece = (now.tilt * (1 - v) ** t1 * now.share * v**ell).subs(v, xi * w)
    inner = _euler.beta_integral(sp.expand_power_base(piece) * square_density, xi)
    outer = _euler.beta_integral(inner.value, w)
    return {
        "each_term": sp.And(inner.condition, outer.condition).subs(ell, 0),
        "far": sp.cancel(now.term_ratio.subs(ell, 1 / y)),
        "inner": inner,
        "outer": outer,
        "piece": piece,
        "tilted": sp.exp(t1 * sp.log(v / (1 - v)) + t2 * sp.log(w / (1 - w))) * pair_density,
    }


def _logistic_moments(now: Any) -> Names:
    from exactwls.derivations.order_statistics import rank_density

    return {"definition": sp.Integral(sp.exp(t * sp.log(u / (1 - u))) * rank_density, (u, 0, 1))}


def _logistic_recurrences(now: Any) -> Names:
    def advanced(step: tuple[Expr, Expr], value: Expr, low: int, high: int) -> Expr:
        return (step[0] + step[1] * value).subs({r: low, s: high})

    pair, step = now.logistic_covariance, now.diagonal_step
    sums = {2: advanced(step, advanced(step, now.diagonal_start, 0, 0), 1, 1)}
    sums[3] = advanced(now.row_step, sums[2], 2, 2)
    overlap = sum(now.overlap_increment.subs({r: 2, s: high}) * x for high, x in sums.items())
    return {
        "J": named("J_{#1}(#2, #3)", pair.overlap_term, ell, r, s),
        "advanced": advanced,
        "example": pair.ends.subs({r: 2, s: 4}) - overlap,
        "multiple": n + 1,
        "sums": sums,
    }


def _loglogistic_moments(now: Any) -> Names:
    from exactwls.derivations.logistic_joint_mgf import domain

    return {"margins": [x.gts - x.lts for x in sp.ordered(domain.subs({t1: t, t2: t}).args)]}


def _progressive_censoring(now: Any) -> Names:
    def scheme_name(latex: str, value: Expr, at_risk: list[int]) -> Expr:
        return named(rf"{latex}_{{{','.join(map(str, at_risk))}}}", value)

    return {"scheme_name": scheme_name}


def _series_forms(now: Any) -> Names:
    def integrand(a: Expr, b: Expr, c: Expr, d: Expr, e: Expr) -> Expr:
        first, second = u ** (a - 1) * (1 - u) ** (d - a - 1), v ** (b - 1) * (1 - v) ** (e - b - 1)
        return first * second * (1 - u * v) ** -c

    def divisor(a: Expr, b: Expr, c: Expr, d: Expr, e: Expr) -> Expr:
        return sp.prod(map(sp.gamma, (a, d - a, b, e - b, d + e - a - b - c)))

    a, b, c, d, e = now.given
    return {
        "D": named("D", divisor(*now.given)),
        "divisor": divisor,
        "g": named("g(#1, #2)", integrand(*now.given), u, v),
        "inside": [a > 0, b > 0, c > 0, d > a, e > b],
        "integrand": integrand,
        "moved": (1 - xi) / (1 - xi * v),
    }


def _series_tail(now: Any) -> Names:
    node_values = {symbol: unfold(value) for symbol, value in now.nodes.items()}
    return {"gap": sp.Poly(now.below - now.above, ell), "node_values": node_values}


def _weibull_moments(now: Any) -> Names:
    front = (w * (1 - w)) ** (t + 1) / (t + 1)
    rest = w ** (t + ell) * (1 - w) ** t * now.coefficient * (t + 1 + ell) / (t + 1)
    term = front * now.coefficient * w**ell
    return {"G": named("G_{#1}", rest, ell), "T": named("T_{#1}", term, ell), "front": front}
