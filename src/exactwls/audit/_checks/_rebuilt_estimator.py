"""Building the paper's estimator from its printed formulas alone, and comparing it with ours."""

from collections.abc import Mapping
from itertools import product

import sympy as sp

from exactwls import estimation, reference
from exactwls.audit._lab import FAMILIES, Lab
from exactwls.audit._notation import (
    E,
    Var,
    alpha_hat,
    beta_hat,
    design,
    listed,
    mu_r,
    response,
    significant,
    theta,
    theta1,
    theta2,
    u_r,
    weights,
    z_r,
)
from exactwls.audit._records import Counterexample, Evidence, Outcome, Statement, Verdict
from exactwls.derivations.symbols import n, r
from exactwls.derivations.tools import Expr, value_at

_SIZES = (3, 10, 15, 25)
_SHAPE, _SCALE = 1.5, 20.0
_STREAM = 4
_WORKING = 60
_EXACT_DIGITS, _FLOAT_DIGITS = 30, 12


def _by_rank(formula: Expr, size: int) -> list[Expr]:
    values = (value_at(formula, {n: size, r: rank}, _WORKING) for rank in range(1, size + 1))
    return [sp.Float(value.real, _WORKING) if not value.imag else sp.nan for value in values]


def _rebuilt(printed: Mapping[Expr, Expr], family: str, sample: list[float]) -> dict[str, Expr]:
    if family == "loglogistic":
        mean, variance = printed[mu_r], printed[Var(u_r)]
    else:
        mean, variance = printed[E(z_r)], printed[E(z_r**2)] - printed[E(z_r)] ** 2
    matrices = {
        design: [[1, sp.log(sp.Float(value, _WORKING))] for value in sample],
        weights: sp.diag(*(1 / each for each in _by_rank(variance, len(sample)))),
        response: _by_rank(mean, len(sample)),
    }
    explicit = {symbol: sp.ImmutableMatrix(entries) for symbol, entries in matrices.items()}
    line = dict(zip((theta1, theta2), printed[theta].xreplace(explicit).doit(), strict=True))
    shape = printed[beta_hat].xreplace(line)
    return {"shape": shape, "scale": printed[alpha_hat].xreplace(line | {beta_hat: shape})}


def check(printed: Statement, lab: Lab) -> Outcome:
    formulas = {each.lhs: each.rhs for each in printed}
    for size, family in product(_SIZES, FAMILIES):
        sample = (
            _SCALE * lab.ordered_samples(family, _STREAM, 1, size)[0] ** (1 / _SHAPE)
        ).tolist()
        where = f"n = {size} ({FAMILIES[family]})"
        ours = {
            _EXACT_DIGITS: reference.fit(sample, family, "wls", digits=_EXACT_DIGITS + 5),
            _FLOAT_DIGITS: estimation.fit(sample, family, "wls"),
        }
        for parameter, value in _rebuilt(formulas, family, sample).items():
            if not value.is_Float:
                text = f"At {where}, the printed formulas give no real {parameter}."
                return Outcome(Verdict.UNDECIDED, Evidence(text))
            for digits, fit in ours.items():
                true = sp.Float(getattr(fit, parameter), _WORKING)
                if abs(value / true - 1) > sp.Rational(1, 10**digits):
                    shown = (significant(each, 15) for each in (value, true))
                    example = Counterexample(where, f"the fitted {parameter}", *shown)
                    text = f"On a simulated sample, the two differ within {digits} digits."
                    return Outcome(Verdict.REFUTED, Evidence(text), example)
    text = (
        f"For both families, on a simulated sample of each of the sizes {listed(_SIZES)}, its "
        f"shape and scale agree with `reference.fit` to {_EXACT_DIGITS} digits, and with "
        f"`exactwls.fit` to {_FLOAT_DIGITS}."
    )
    return Outcome(Verdict.CONFIRMED, Evidence(text))
