"""Claims on estimating the variances of the regression's coefficients."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np
import sympy as sp

from exactwls import fast
from exactwls._core.arrays import Floats
from exactwls.audit._checks import Case, Measured
from exactwls.audit._figures import Accuracy, Figure
from exactwls.audit._lab import FAMILIES, SIZES, Lab, shape_accuracy
from exactwls.audit._notation import theta1, theta2
from exactwls.audit._records import Claim, Evidence, Kind

_SAMPLES, _RESAMPLES = 1000, 40
_STREAM, _RESAMPLING_STREAM = 5, 6
_FACTOR = 2
_READING = (
    "Each ratio is the mean of an estimate of a coefficient's variance, over its true variance, at "
    f"shape 1 and scale 1. An estimate is taken to serve if its ratio is within a factor of "
    f"{_FACTOR} of 1. That standard is ours, and is the same for `usual-errors-fail` and "
    "`bootstrap-variances`."
)
_RATIOS = {
    method: tuple(sp.Function(method)(each) for each in (theta1, theta2))
    for method in ("usual", "known", "bootstrap")
}


class _Line(NamedTuple):
    """The weighted regression of the means on each last axis of log x."""

    coefficients: Floats
    unscaled: Floats
    """The diagonal of the inverse of X' W X."""
    residual_variance: Floats


def _fitted(logs: Floats, means: Floats, weights: Floats) -> _Line:
    def total(values: Floats) -> Floats:
        return np.asarray(np.einsum("...r,r", values, weights))

    centre, level = total(logs) / weights.sum(), total(means) / weights.sum()
    offsets, responses = logs - centre[..., None], means - level
    spread = total(offsets**2)
    slope = total(offsets * responses) / spread
    return _Line(
        np.array([level - slope * centre, slope]),
        np.array([1 / weights.sum() + centre**2 / spread, 1 / spread]),
        (total(responses**2) - slope**2 * spread) / (len(means) - 2),
    )


def _ratios(lab: Lab, family: str, n: int) -> dict[str, list[Figure]]:
    moments = fast.moments(family, n)
    logs = np.log(lab.ordered_samples(family, _STREAM, _SAMPLES, n))
    line = _fitted(logs, moments.mean, moments.weight)
    random = lab.random(_RESAMPLING_STREAM, n)
    drawn = np.sort(random.integers(n, size=(_SAMPLES, _RESAMPLES, n), dtype=np.int32))
    resampled = _fitted(np.take_along_axis(logs[:, None], drawn, 2), moments.mean, moments.weight)
    estimates = {
        "usual": line.unscaled * line.residual_variance,
        "known": line.unscaled,
        "bootstrap": resampled.coefficients.var(axis=-1, ddof=1),
    }
    location, scale = lab.estimates(family, n, "wls")
    truths = Accuracy.of(-location / scale).variance, shape_accuracy(lab, family, n, "wls").variance
    return {
        method: [Figure.mean(each) / true for each, true in zip(values, truths, strict=True)]
        for method, values in estimates.items()
    }


def _cases(methods: tuple[str, ...], lab: Lab) -> Iterator[Case]:
    for n, family in product(SIZES, FAMILIES):
        ratios = lab.once(_ratios, family, n)
        values = {k: v for m in methods for k, v in zip(_RATIOS[m], ratios[m], strict=True)}
        yield Case(f"n = {n} ({FAMILIES[family]})", values)


def _span(lab: Lab, method: str, sizes: tuple[int, ...]) -> str:
    found = [lab.once(_ratios, family, n)[method][1].value for family in FAMILIES for n in sizes]
    return f"{min(found):.2f} to {max(found):.2f}"


def _understatement(lab: Lab) -> Evidence:
    return Evidence(
        f"The usual estimate for the shape is {_span(lab, 'usual', SIZES)} times the true "
        "variance. It takes the residuals as independent, and they are strongly correlated."
    )


def _overstatement(lab: Lab) -> Evidence:
    return Evidence(
        f"For the shape, the bootstrap gives {_span(lab, 'bootstrap', SIZES[:1])} times the true "
        f"variance at n = {SIZES[0]}, and {_span(lab, 'bootstrap', SIZES[-1:])} times at "
        f"n = {SIZES[-1]}. So a stricter standard would fail it in small samples."
    )


_CAPTION = "The mean estimate of each variance, over the true variance"
CLAIMS = (
    Claim(
        "usual-errors-fail",
        "2.1",
        "The usual variances of the regression coefficients do not apply",
        tuple(each < sp.Rational(1, _FACTOR) for each in (*_RATIOS["usual"], *_RATIOS["known"])),
        Measured(partial(_cases, ("usual", "known")), _CAPTION),
        "The usual estimate is the inverse of X' W X times the weighted residual variance. With "
        f"known weights, it is that inverse alone. {_READING}",
        background=_understatement,
        kind=Kind.ARGUMENT,
    ),
    Claim(
        "bootstrap-variances",
        "2.1",
        "The bootstrap approximates the variances of the regression coefficients",
        tuple(
            bound
            for each in _RATIOS["bootstrap"]
            for bound in (each > sp.Rational(1, _FACTOR), each < _FACTOR)
        ),
        Measured(partial(_cases, ("bootstrap",)), _CAPTION),
        f"The bootstrap draws the observations with replacement, {_RESAMPLES} times for each of "
        f"{_SAMPLES} samples, and sorts them. {_READING}",
        background=_overstatement,
        kind=Kind.ARGUMENT,
    ),
)
