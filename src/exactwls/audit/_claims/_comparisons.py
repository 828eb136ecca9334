"""Claims on what simulation shows: its accuracy, the tables, and which estimator does better."""

import math
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import product

import sympy as sp

from exactwls.audit._checks import (
    Case,
    Simulated,
    _printed_tables,
    _simulated_variances,
    error,
    ordered,
)
from exactwls.audit._lab import FAMILIES, SIZES, Accuracy, Figure, Lab, shape_accuracy
from exactwls.audit._notation import MSE, Digits, bias, equation, listed, ml, wls
from exactwls.audit._records import Claim, Evidence, Kind, Table
from exactwls.estimation import _paper

_LARGE = 200
_IMMATERIAL = 0.02
_SCANNED = tuple(sorted((*SIZES, 70, _LARGE)))
_IN_UNITS = "The shape's bias and MSE, in units of the shape and of its square"
_ANY_SHAPE = "Both estimators are equivariant, so the result is the same at every shape and scale."
_TABLE = f"Each number is a mean over {_paper.SAMPLES} independent samples at scale 1, rounded."


def _shape_cases(sizes: Iterable[int], lab: Lab) -> Iterator[Case]:
    for n, family in product(sizes, FAMILIES):
        first, second = (shape_accuracy(lab, family, n, method) for method in _paper.METHODS)
        values = {bias(wls): first.bias, bias(ml): second.bias}
        values |= {MSE(wls): first.mse, MSE(ml): second.mse}
        yield Case(f"n = {n} ({FAMILIES[family]})", values)


def _scale_errors(lab: Lab, table: int) -> Iterator[Case]:
    cells = _paper.TABLES[table]
    for family, n, shape in dict.fromkeys((cell.family, cell.n, cell.shape) for cell in cells):
        errors = {m: lab.errors(family, n, m.name, "scale", float(shape)) for m in (wls, ml)}
        values = {MSE(method): Accuracy.of(each).mse for method, each in errors.items()}
        yield Case(f"n = {n}, shape {shape}", values)


def _ratios(lab: Lab, table: int) -> list[float]:
    return [
        case.values[MSE(ml)][0] / case.values[MSE(wls)][0] for case in _scale_errors(lab, table)
    ]


def _scale_advice(lab: Lab) -> Evidence:
    weibull, gap = _ratios(lab, 2), max(abs(1 - ratio) for ratio in _ratios(lab, 1))
    saving = f"{1 - max(weibull):.0%} to {1 - min(weibull):.0%}"
    most = f"{math.ceil(1000 * gap) / 10}%"
    text = (
        f"The MSE of `ml` is {min(weibull):.2f} to {max(weibull):.2f} times that of `wls`. For the "
        "log-logistic scale, over the cases of Table 1, the two MSEs differ by at most "
        f"{most}."
    )
    advice = []
    if max(weibull) < 1:
        advice.append(f"Weibull scale: ml, whose MSE is {saving} below that of wls.")
    if gap < _IMMATERIAL:
        advice.append(f"Log-logistic scale: either; their MSEs differ by at most {most}.")
    return Evidence(text, advice=tuple(advice))


def _where_it_ends(lab: Lab) -> Evidence:
    rows, unbiased_signs, less_biased, excess = [], [], [], []
    leads: dict[int, dict[str, list[int]]] = {1: {}, -1: {}, 0: {}}
    for family, n in product(FAMILIES, _SCANNED):
        first, second = (shape_accuracy(lab, family, n, method) for method in _paper.METHODS)
        raw, unbiased = first.mse / second.mse, first.unbiased_mse / second.unbiased_mse
        figures = (str(Figure.of(each)) for each in (first.bias, second.bias, raw, unbiased))
        rows.append((FAMILIES[family], str(n), *figures))
        leads[Figure.of(1 - raw).sign].setdefault(FAMILIES[family], []).append(n)
        unbiased_signs.append(Figure.of(unbiased - 1).sign)
        less_biased.append(Figure.of(abs(second.bias) - abs(first.bias)).sign > 0)
        excess.append(second.unbiased_mse[0] / min(first.mse[0], second.mse[0]) - 1)
    sentences = [
        f"The MSE of {name} is the smaller at n = "
        + "; ".join(f"{listed(sizes)} ({family})" for family, sizes in leads[sign].items())
        + "."
        for sign, name in ((1, "`wls`"), (-1, "`ml`"))
        if leads[sign]
    ]
    reversed_everywhere = all(sign > 0 for sign in unbiased_signs)
    sentences += [
        f"The bias of `wls` is the smaller in {sum(less_biased)} of the {len(rows)} cases.",
        "A constant factor removes the bias of either estimator. After that, `ml` has the smaller "
        f"MSE in {unbiased_signs.count(1)} of the {len(rows)} cases"
        + (", so the regression's lead does not survive." if reversed_everywhere else "."),
    ]
    advice = []
    if reversed_everywhere:
        most = max(math.ceil(100 * max(excess)), 0)
        advice.append(
            f"Shape: ml with --unbiased. No bias, and an MSE at most {most}% above wls's."
        )
    early = all(max(sizes) < min(leads[-1].get(name, [0])) for name, sizes in leads[1].items())
    if leads[1] and early:
        limits = listed(f"{max(sizes)} ({family})" for family, sizes in leads[1].items())
        advice.append(
            f"Shape, uncorrected: wls up to n = {limits}; then ml. "
            f"These limits come from the grid n = {listed(_SCANNED)}."
        )
    header = "family", "n", "bias(wls)", "bias(ml)", "MSE ratio", "unbiased ratio"
    caption = "Bias in units of the shape, and the MSE of wls over that of ml"
    return Evidence(" ".join(sentences), (Table(caption, header, tuple(rows)),), tuple(advice))


CLAIMS = (
    Claim(
        "simulated-covariance",
        "2.1",
        "Sorted uniform samples, once transformed, have the residuals' covariance matrix",
        (
            equation(sp.Symbol("z_loglogistic"), sp.log(ordered / (1 - ordered))),
            equation(sp.Symbol("z_weibull"), sp.log(-sp.log(1 - ordered))),
        ),
        _simulated_variances.check_recipe,
        "u_(r) is the r-th of n uniform values. Section 2.2 has the Weibull form.",
    ),
    Claim(
        "simulation-accuracy",
        "3.1",
        f"{_paper.FIGURE_SAMPLES} samples give every variance at n = {_paper.FIGURE_N} to 0.01",
        (sp.Le(error, Digits("0.01")),),
        _simulated_variances.check_accuracy,
        "The error is the largest distance between a simulated and an exact variance in the two "
        "figures. The paper's own run is not available, so its method is repeated.",
    ),
    Claim(
        "table1",
        "3.2",
        "Every bias and MSE in Table 1 (log-logistic) fits the simulation",
        _paper.TABLES[1],
        _printed_tables.check,
        _TABLE,
    ),
    Claim(
        "table2",
        "3.2",
        "Every bias and MSE in Table 2 (Weibull) fits the simulation",
        _paper.TABLES[2],
        _printed_tables.check,
        _TABLE,
        "At shape 0.25 the estimate of the scale has a heavy tail, so the standard errors of "
        "those reruns are rough.",
    ),
    Claim(
        "wls-beats-ml-shape",
        "3.2",
        "In small samples the regression estimates the shape better than maximum likelihood",
        (sp.Abs(bias(wls)) < sp.Abs(bias(ml)), MSE(wls) < MSE(ml)),
        Simulated(partial(_shape_cases, SIZES[:2]), _IN_UNITS),
        f"Small is taken as n = {listed(SIZES[:2])}. {_ANY_SHAPE}",
        background=_where_it_ends,
        kind=Kind.ARGUMENT,
    ),
    Claim(
        "ml-beats-wls-large-samples",
        "3.2",
        "In large samples maximum likelihood estimates the shape better",
        (MSE(ml) < MSE(wls),),
        Simulated(partial(_shape_cases, [_LARGE]), _IN_UNITS),
        f"Large is taken as n = {_LARGE}. {_ANY_SHAPE}",
        "The paper says this in its abstract and in section 2.1.",
        kind=Kind.ARGUMENT,
    ),
    Claim(
        "ml-beats-wls-weibull-scale",
        "3.2",
        "Maximum likelihood estimates the Weibull scale better, even in small samples",
        (MSE(ml) < MSE(wls),),
        Simulated(lambda lab: _scale_errors(lab, 2), "The MSE of the Weibull scale"),
        "The sizes and shapes of Table 2, at scale 1.",
        background=_scale_advice,
        kind=Kind.ARGUMENT,
    ),
)
