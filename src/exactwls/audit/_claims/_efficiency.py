"""Claims on maximum likelihood in large samples, and on efficiency."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product

import sympy as sp

from exactwls.audit._checks import Identity
from exactwls.audit._figures import DECISIVE, Figure
from exactwls.audit._lab import FAMILIES, SIZES, Lab, shape_accuracy
from exactwls.audit._notation import Cov, Digits, Var, alpha_hat, beta_hat, bias, equation
from exactwls.audit._records import (
    Claim,
    Counterexample,
    Evidence,
    Outcome,
    Statement,
    Table,
    Verdict,
)
from exactwls.audit._sources import stated
from exactwls.derivations.symbols import alpha, beta, n
from exactwls.derivations.tools import Expr

_FIRST_ORDER = "Log-logistic maximum likelihood, to order 1/n."
_COX_SNELL = f"{_FIRST_ORDER} Cox and Snell's general formula for the bias is taken as known."
_METHODS = ("wls", "ml", "blue", "gls")
_NEARLY_EFFICIENT = 0.9
_other = sp.Symbol("beta_star", positive=True)


def _asymptotics(family: str) -> dict[Expr, Expr]:
    names = Var(alpha_hat), Cov(alpha_hat, beta_hat), Var(beta_hat)
    found = {name: stated(f"likelihood.{family}-bound", i) for i, name in enumerate(names)}
    if family == "loglogistic":
        biases = enumerate((bias(alpha_hat), bias(beta_hat)))
        found |= {name: stated("likelihood.loglogistic-bias", i) for i, name in biases}
    return found


_BOUND = Identity("likelihood.loglogistic-bound", partial(_asymptotics, "loglogistic"))
_BIAS = replace(_BOUND, steps="likelihood.loglogistic-bias likelihood.cox-snell")


def _efficiencies(
    formula: Expr, lab: Lab, unbiased: bool
) -> Iterator[tuple[str, int, str, Figure]]:
    efficiency = sp.lambdify([Var(beta_hat), Var(_other)], formula, "math")
    for family, size, method in product(FAMILIES, SIZES, _METHODS):
        bound = float(_asymptotics(family)[Var(beta_hat)].subs({beta: 1, n: size}))
        accuracy = shape_accuracy(lab, family, size, method)
        variance = accuracy.unbiased_mse if unbiased else accuracy.variance
        yield FAMILIES[family], size, method, efficiency(bound, variance)


def _efficiency_table(formula: Expr, lab: Lab, unbiased: bool) -> Table:
    rows: dict[tuple[str, str], list[str]] = {}
    for family, size, _, values in _efficiencies(formula, lab, unbiased):
        rows.setdefault((family, str(size)), []).append(str(values))
    caption = f"Efficiency for the shape, {'with the bias removed' if unbiased else 'as estimated'}"
    return Table(caption, ("family", "n", *_METHODS), tuple((*a, *b) for a, b in rows.items()))


def _is_an_efficiency(printed: Statement, lab: Lab) -> Outcome:
    formula = printed[0].rhs
    tables = tuple(_efficiency_table(formula, lab, unbiased) for unbiased in (False, True))
    for family, size, method, figure in _efficiencies(formula, lab, unbiased=True):
        low = _NEARLY_EFFICIENT * (method == "ml" and size == max(SIZES))
        if (figure - 1).sign > 0 or (figure - low).sign < 0:
            quantity, wanted = f"the efficiency of unbiased {method}", f"a value from {low:g} to 1"
            example = Counterexample(f"n = {size} ({family})", quantity, wanted, str(figure))
            text = f"It leaves the range of an efficiency by over {DECISIVE} times its error."
            return Outcome(Verdict.REFUTED, Evidence(text, tables), example)
    text = (
        "It lies between 0 and 1 for every estimator once the bias is "
        f"removed, and is above {_NEARLY_EFFICIENT} for maximum likelihood at n = {max(SIZES)}."
    )
    return Outcome(Verdict.CONFIRMED, Evidence(text, tables))


CLAIMS = (
    Claim(
        "ml-bias-scale",
        "2.1",
        "The first-order bias of the log-logistic scale",
        (equation(bias(alpha_hat), sp.Rational("1.5") * alpha / (n * beta**2)),),
        _BIAS,
        _COX_SNELL,
    ),
    Claim(
        "ml-bias-shape",
        "2.1",
        "The first-order bias of the log-logistic shape",
        (equation(bias(beta_hat), Digits("1.2764") * beta / n),),
        _BIAS,
        _COX_SNELL,
    ),
    Claim(
        "eq9",
        "2.1",
        "The large-sample covariance of the log-logistic estimates",
        (
            equation(Var(alpha_hat), 3 * alpha**2 / (n * beta**2)),
            equation(Cov(alpha_hat, beta_hat), 0),
            equation(Var(beta_hat), Digits("0.6993") * beta**2 / n),
        ),
        _BOUND,
        _FIRST_ORDER,
    ),
    Claim(
        "eq10",
        "2.1",
        "The efficiency of another estimator of the shape",
        (equation(sp.Function("Eff")(_other), Var(beta_hat) / Var(_other)),),
        _is_an_efficiency,
        "Var(beta_hat) is the Cramer-Rao bound. This is a definition, so the check asks only "
        "that it behaves as an efficiency.",
        "It ignores bias, so an estimator that shrinks the shape can score above 1.",
    ),
    Claim(
        "cramer-rao",
        "2.2",
        "The Cramer-Rao bounds for the Weibull shape and scale",
        (
            equation(Var(beta_hat), Digits("0.608") * beta**2 / n),
            equation(Var(alpha_hat), Digits("1.109") * (alpha / beta) ** 2 / n),
        ),
        Identity("likelihood.weibull-bound", lambda: _asymptotics("weibull")),
        "Both parameters are unknown. The paper does not name the order; the shape is first.",
    ),
)
