"""Claims on the paper's simulations: their accuracy, the tables, and the better estimator."""

import math
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import product

import sympy as sp

from exactwls.audit._checks import (
    Case,
    Measured,
    _printed_tables,
    _simulated_variances,
    error,
    ordered,
)
from exactwls.audit._figures import Figure
from exactwls.audit._lab import FAMILIES, SIZES, Lab, shape_accuracy
from exactwls.audit._notation import MSE, Digits, bias, equation, listed, ml, wls
from exactwls.audit._records import Claim, Evidence, Kind, Table
from exactwls.estimation import _paper

TABLES = ("table1", "table2")

_LARGE = 200
_IMMATERIAL = 0.02
_SCANNED = (*SIZES, _LARGE)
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
        values = {
            MSE(m): lab.moments(family, n, m.name, "scale", float(shape))[1] for m in (wls, ml)
        }
        yield Case(f"n = {n}, shape {shape}", values)


def _ratios(lab: Lab, table: int) -> list[float]:
    return [
        (case.values[MSE(ml)] / case.values[MSE(wls)]).value for case in _scale_errors(lab, table)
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


def _excess(lab: Lab, family: str, n: int) -> Figure:
    """The fraction by which the MSE of the shape by wls exceeds that by ml."""
    for finer in (1, 30):
        first, second = (shape_accuracy(lab, family, n, m, finer) for m in _paper.METHODS)
        if (excess := first.mse / second.mse - 1).sign:
            break
    return excess


def _crossing(lab: Lab, family: str) -> tuple[int, int] | None:
    """The last n at which wls is seen to lead, and the first at which ml is.

    They are neighbours, unless an n between them is too close to call. None if the lead does not
    pass just once along the scanned sizes.
    """
    signs = [_excess(lab, family, n).sign for n in _SCANNED]
    if signs != sorted(signs) or set(signs) != {-1, 1}:
        return None
    low, high = _SCANNED[signs.count(-1) - 1 : signs.count(-1) + 1]
    while high - low > 1:
        # The excess is nearly linear in 1/n.
        below, above = (_excess(lab, family, n).value for n in (low, high))
        guess = (above - below) / (above / low - below / high)
        n = min(max(round(guess), low + 1), high - 1)
        sign = _excess(lab, family, n).sign
        if not sign:
            return n - 1, n + 1
        low, high = (n, high) if sign < 0 else (low, n)
    return low, high


def _overtaking(lab: Lab) -> Evidence:
    crossings = {family: found for family in FAMILIES if (found := _crossing(lab, family))}
    if len(crossings) < len(FAMILIES):
        return Evidence("The lead does not pass once from `wls` to `ml` as n grows.")
    sentences, starts = [], []
    for family, (low, high) in crossings.items():
        before, after = (100 * _excess(lab, family, n) for n in (low, high))
        sentences.append(
            f"For the {FAMILIES[family]} shape, the MSE of `wls` is {-before}% below that of `ml` "
            f"at n = {low}, and {after}% above it at n = {high}."
        )
        start = str(high) if high == low + 1 else f"{low + 1} or {high}"
        starts.append(f"{start} ({FAMILIES[family]})")
    advice = f"Uncorrected shape: ml overtakes wls at n = {listed(starts)}."
    return Evidence(" ".join(sentences), advice=(advice,))


def _where_it_ends(lab: Lab) -> Evidence:
    rows, unbiased_signs, less_biased, excess = [], [], [], []
    for family in FAMILIES:
        for n in sorted({*_SCANNED, *(_crossing(lab, family) or ())}):
            first, second = (shape_accuracy(lab, family, n, method) for method in _paper.METHODS)
            raw, unbiased = _excess(lab, family, n) + 1, first.unbiased_mse / second.unbiased_mse
            rows.append((FAMILIES[family], *map(str, (n, first.bias, second.bias, raw, unbiased))))
            unbiased_signs.append((unbiased - 1).sign)
            less_biased.append((abs(second.bias) - abs(first.bias)).sign > 0)
            excess.append((second.unbiased_mse / first.mse).value - 1)
    reversed_everywhere = all(sign > 0 for sign in unbiased_signs)
    text = (
        f"The bias of `wls` is the smaller in {sum(less_biased)} of the {len(rows)} cases below. A "
        "constant factor removes the bias of either estimator. After that, `ml` has the smaller "
        f"MSE in {unbiased_signs.count(1)} of the {len(rows)} cases"
        + (", so the regression's lead does not survive." if reversed_everywhere else ".")
    )
    most = max(math.ceil(100 * max(excess)), 0)
    advice = f"Shape: ml with --unbiased. No bias, and an MSE at most {most}% above wls's."
    savings = [-_excess(lab, family, SIZES[0]).value for family in FAMILIES]
    credit = (
        "Its main claim is confirmed: in small samples the regression estimates the shape better "
        f"than maximum likelihood, with less bias and, at n = {SIZES[0]}, an MSE "
        f"{min(savings):.0%} to {max(savings):.0%} lower"
    )
    header = "family", "n", "bias(wls)", "bias(ml)", "MSE ratio", "unbiased ratio"
    caption = "Bias in units of the shape, and the MSE of wls over that of ml"
    table, overtaking = Table(caption, header, tuple(rows)), _overtaking(lab)
    return (
        Evidence("", (table,), (advice,) * reversed_everywhere, credit)
        + overtaking
        + Evidence(text)
    )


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
        "Every bias and MSE in Table 1 (log-logistic) fits its true value",
        _paper.TABLES[1],
        _printed_tables.check,
        _TABLE,
    ),
    Claim(
        "table2",
        "3.2",
        "Every bias and MSE in Table 2 (Weibull) fits its true value",
        _paper.TABLES[2],
        _printed_tables.check,
        _TABLE,
        "At shape 0.25 the estimate of the scale has a heavy tail, so a mean of its squares has a "
        "large standard error, and falls short of the true MSE more often than not.",
    ),
    Claim(
        "wls-beats-ml-shape",
        "3.2",
        "In small samples the regression estimates the shape better than maximum likelihood",
        (sp.Abs(bias(wls)) < sp.Abs(bias(ml)), MSE(wls) < MSE(ml)),
        Measured(partial(_shape_cases, SIZES[:2]), _IN_UNITS),
        f"Small is taken as n = {listed(SIZES[:2])}. {_ANY_SHAPE}",
        background=_where_it_ends,
        kind=Kind.ARGUMENT,
    ),
    Claim(
        "ml-beats-wls-large-samples",
        "3.2",
        "In large samples maximum likelihood estimates the shape better",
        (MSE(ml) < MSE(wls),),
        Measured(partial(_shape_cases, [_LARGE]), _IN_UNITS),
        f"Large is taken as n = {_LARGE}. {_ANY_SHAPE}",
        "The paper says this in its abstract and in section 2.1.",
        kind=Kind.ARGUMENT,
    ),
    Claim(
        "ml-beats-wls-weibull-scale",
        "3.2",
        "Maximum likelihood estimates the Weibull scale better, even in small samples",
        (MSE(ml) < MSE(wls),),
        Measured(lambda lab: _scale_errors(lab, 2), "The MSE of the Weibull scale"),
        "The sizes and shapes of Table 2, at scale 1.",
        background=_scale_advice,
        kind=Kind.ARGUMENT,
    ),
)
