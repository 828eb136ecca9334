"""Deciding the paper's claims on simulating the covariance matrix."""

import math

import numpy as np
import sympy as sp

from exactwls import fast, reference
from exactwls._core.arrays import Floats
from exactwls.audit._lab import FAMILIES, Lab
from exactwls.audit._notation import Digits, exact
from exactwls.audit._records import (
    Amendment,
    Counterexample,
    Evidence,
    Outcome,
    Plot,
    Series,
    Statement,
    Table,
    Verdict,
)
from exactwls.audit._sources import stated
from exactwls.derivations.symbols import p
from exactwls.derivations.tools import Expr
from exactwls.estimation import _paper

error = sp.Symbol("error")
ordered = sp.Symbol("u_(r)", positive=True)

_N, _SAMPLES = _paper.FIGURE_N, _paper.FIGURE_SAMPLES
_RUNS = 200
_RARELY, _USUALLY = 0.05, 0.9
_RECIPE_SAMPLES = 200_000
_RECIPE_LIMIT = 5
"""Standard errors. The two matrices have 240 distinct entries."""


def _transformed(lab: Lab, transform: Expr, stream: int, samples: int) -> Floats:
    function = sp.lambdify(ordered, transform, "numpy")
    with np.errstate(all="ignore"):
        return np.asarray(function(lab.uniform_order_statistics(stream, samples, _N)))


def check_recipe(printed: Statement, lab: Lab) -> Outcome:
    worst = 0.0
    for stream, (family, transform) in enumerate(zip(FAMILIES, printed, strict=True), 2):
        z = _transformed(lab, transform.rhs, stream, _RECIPE_SAMPLES)
        if not np.isfinite(z).all():
            text = f"The {FAMILIES[family]} transformation is not finite on (0, 1)."
            return Outcome(Verdict.UNDECIDED, Evidence(text))
        z = z - z.mean(axis=0)
        found, true = z.T @ z / (len(z) - 1), fast.covariance(family, _N)
        scores = abs(found - true) / np.sqrt(((z**2).T @ z**2 / len(z) - found**2) / len(z))
        for r, s in np.argwhere(scores > _RECIPE_LIMIT)[:1]:
            where = f"n = {_N}, r = {r + 1}, s = {s + 1} ({FAMILIES[family]})"
            values = f"{found[r, s]:.3f}", f"{true[r, s]:.3f}"
            text = f"The simulation is {scores[r, s]:.0f} standard errors from the exact value."
            example = Counterexample(where, "the covariance", *values)
            return Outcome(Verdict.REFUTED, Evidence(text), example)
        worst = max(worst, scores.max())
    text = (
        f"With {_RECIPE_SAMPLES:,} samples at n = {_N}, every entry of both matrices is within "
        f"{math.ceil(10 * worst) / 10} standard errors of the exact one; "
        f"{_RECIPE_LIMIT} are allowed."
    )
    return Outcome(Verdict.CONFIRMED, Evidence(text))


def _runs(lab: Lab, family: str) -> Floats:
    """The variances by rank, in each repetition of the paper's simulation."""
    first = 10 + list(FAMILIES).index(family) * _RUNS
    quantile = stated("distributions.quantiles", 0 if family == "loglogistic" else 1)
    function = sp.lambdify(p, quantile, "numpy")
    runs = (lab.uniform_order_statistics(first + run, _SAMPLES, _N) for run in range(_RUNS))
    return np.array([function(run).var(axis=0, ddof=1) for run in runs])


def _standard_error(lab: Lab, family: str) -> float:
    """That of the sample variance at the first rank, from its exact moments."""
    a, b, c, d = (float(reference.raw_moment(family, _N, 1, m, digits=20)) for m in (1, 2, 3, 4))
    variance, fourth = b - a**2, d - 4 * a * c + 6 * a**2 * b - 3 * a**4
    return math.sqrt((fourth - variance**2 * (_SAMPLES - 3) / (_SAMPLES - 1)) / _SAMPLES)


def _figure(number: int, family: str, lab: Lab) -> Plot:
    series = (
        Series("exact", tuple(fast.moments(family, _N).variance), "solid"),
        Series("large-sample", tuple(fast.asymptotic_moments(family, _N).variance), "dashed"),
        Series(f"{_SAMPLES} samples", tuple(lab.once(_runs, family)[0]), "dots"),
    )
    caption = f"Figure {number}, redrawn: the {FAMILIES[family]} residuals at n = {_N}"
    return Plot(caption, "rank", "variance", tuple(range(1, _N + 1)), series)


def check_accuracy(printed: Statement, lab: Lab) -> Outcome:
    (bound,) = printed
    tolerance = float(exact(bound.rhs))
    worst = {
        family: abs(lab.once(_runs, family) - fast.moments(family, _N).variance).max(axis=1)
        for family in FAMILIES
    }
    spreads = {family: lab.once(_standard_error, family) for family in FAMILIES}
    rows = tuple(
        (name, f"{spreads[f]:.3f}", f"{np.median(worst[f]):.2f}", str(sum(worst[f] <= tolerance)))
        for f, name in FAMILIES.items()
    )
    header = "family", "standard error, r = 1", "median largest error", f"runs within {bound.rhs}"
    table = Table(f"{_RUNS} repetitions of the paper's simulation", header, rows)
    figures = (_figure(number, family, lab) for number, family in enumerate(FAMILIES, 1))
    both = np.max(list(worst.values()), axis=0)
    met, spread = int(sum(both <= tolerance)), max(spreads.values())
    evidence = Evidence(
        f"Both figures met the bound in {met} of {_RUNS} repetitions. The claim is confirmed if "
        f"{_USUALLY:.0%} do, and refuted if under {_RARELY:.0%} do. At the first rank, the exact "
        f"standard error of a simulated variance is up to {spread:.3f}.",
        (table, *figures),
    )
    if met >= _RARELY * _RUNS:
        return Outcome(
            Verdict.CONFIRMED if met >= _USUALLY * _RUNS else Verdict.UNDECIDED, evidence
        )
    where, quantity = f"n = {_N} with {_SAMPLES} samples", "the largest error of a median run"
    example = Counterexample(where, quantity, f"at most {bound.rhs}", f"{np.median(both):.2f}")
    enough = Digits(f"{math.ceil(300 * spread) / 100:.2f}")
    needed = _SAMPLES * (float(enough.name) / tolerance) ** 2
    suggestion = Amendment(
        (sp.Le(error, enough),),
        f"{_SAMPLES} samples are good to {enough}, not {bound.rhs}",
        f"The new bound is three standard errors. To reach {bound.rhs} as reliably takes about "
        f"{needed / 1e6:.1f} million samples.",
    )
    return Outcome(Verdict.REFUTED, evidence, example, suggestion)
