"""What float64 makes of the paper's alternating sums.

Logarithms are correctly rounded and terms are added in order, so that every machine gets the same
numbers. Another order of operations changes them, though not their size.
"""

import math
from typing import NamedTuple

import sympy as sp

from exactwls import reference
from exactwls.audit._lab import Lab
from exactwls.audit._records import Evidence, Plot, Series, Table

_SIZES = tuple(range(2, 51))
_TABULATED = (10, 15, 20, 25, 30, 35, 40, 50)


class _Errors(NamedTuple):
    """The worst over the ranks of one n."""

    mean: float
    """Absolute, since a mean can be near zero."""
    variance: float
    """Relative."""
    negative: int


def _sums(n: int, r: int, shifted_logs: list[float], variance: float) -> tuple[float, float]:
    first = second = 0.0
    for j in range(r):
        rate = n - r + 1 + j
        factor, log = (-1) ** j * math.comb(r - 1, j) / rate, shifted_logs[rate - 1]
        first -= factor * log
        second += factor * (variance + log * log)
    constant = float(r * math.comb(n, r))
    mean = constant * first
    return mean, constant * second - mean * mean


def _errors(lab: Lab) -> dict[int, _Errors]:
    euler, variance = (float(sp.N(each, 40)) for each in (sp.EulerGamma, sp.pi**2 / 6))
    logs = [euler + float(sp.N(sp.log(k), 40)) for k in range(1, max(_SIZES) + 1)]
    errors = {}
    for n in _SIZES:
        true = reference.moments("weibull", n, digits=30)
        means, variances = zip(*(_sums(n, r, logs, variance) for r in true.ranks), strict=True)
        errors[n] = _Errors(
            max(abs(a - float(b)) for a, b in zip(means, true.mean, strict=True)),
            max(abs(a / float(b) - 1) for a, b in zip(variances, true.variance, strict=True)),
            sum(each < 0 for each in variances),
        )
    return errors


def _onset(values: dict[int, float], limit: float) -> str:
    first = next((n for n, value in values.items() if value > limit), None)
    return f"at n = {first}" if first else f"at no n up to {max(values)}"


def of_means(lab: Lab) -> Evidence:
    errors = {n: each.mean for n, each in lab.once(_errors).items()}
    return Evidence(
        f"The terms cancel. Summed in float64, a mean is first off by 1e-6 {_onset(errors, 1e-6)}, "
        f"and by 0.01 {_onset(errors, 0.01)}."
    )


def of_variances(lab: Lab) -> Evidence:
    errors = lab.once(_errors)
    relative = {n: each.variance for n, each in errors.items()}
    negative = _onset({n: each.negative for n, each in errors.items()}, 0)
    text = (
        "The terms cancel. Summed in float64, a variance is first off by one part in a million "
        f"{_onset(relative, 1e-6)} and by 1% {_onset(relative, 0.01)}. One is first negative "
        f"{negative}. `fast.moments` and `reference.moments` do not lose these digits."
    )
    rows = tuple(
        (str(n), f"{mean:.0e}", f"{variance:.0e}", str(count))
        for n, (mean, variance, count) in errors.items()
        if n in _TABULATED
    )
    header = "n", "mean, absolute", "variance, relative", "negative variances"
    caption = "The largest float64 error of the alternating sums over the ranks"
    series = (
        Series("variance, relative", tuple(relative.values()), "solid"),
        Series("mean, absolute", tuple(each.mean for each in errors.values()), "dashed"),
    )
    plot = Plot(caption, "sample size n", "error", _SIZES, series, logarithmic=True)
    advice = f"Weibull weights: the printed sums, in float64, are 1% off {_onset(relative, 0.01)}."
    return Evidence(text, (plot, Table(caption, header, rows)), (advice,))
