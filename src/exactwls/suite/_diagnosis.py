"""The usual causes of a wrong fit. They are hints and change no verdict, so float64 serves."""

import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal, localcontext
from statistics import NormalDist
from typing import Any, TypeAlias

import numpy as np

from exactwls._core import ExactWLSError
from exactwls.estimation import fit
from exactwls.families import FAMILIES, Family, get_family
from exactwls.suite._catalogue import Case
from exactwls.suite._value_names import (
    BOUNDS,
    COVARIANCES,
    REGRESSIONS,
    WIDE,
    digits_of,
    forms,
    parameters_in,
    size_of,
)

Values: TypeAlias = Mapping[str, Decimal]
Options: TypeAlias = Mapping[str, str]
"""The method that was expected, with any options of it."""

LOOSE = "the search stopped early, near the maximum: its tolerance is loose"
_SHORT = "the search stopped early, short of the maximum, or this is another estimator"
_FAR = "the search went astray, or the model differs: the answer is far from the maximum"
_CURVATURE = "the Hessian is inexact, as finite differences make it, or is the expected one"
_LOOSE_LOSS = 0.005
"""That of an estimate which is a tenth of a standard error away."""
_SHORT_LOSS = 3.0
"""The edge of the 95% confidence region."""

_FIT_MATCH = 3.0
_VALUE_MATCH = 3.5
_MARGIN = 1.5
"""A reading must explain this many more digits than the true value does."""
_MOST_UNITS = 20_000
"""For the regressions, whose cost goes by units."""


def diagnose(
    case: Case,
    options: Options,
    found: Values,
    true: Values,
    wrong: Sequence[str],
    lost: float | None,
) -> list[str]:
    family = get_family(case.family)
    finite = [name for name in wrong if name in found and found[name].is_finite()]
    causes = {name: _cause_of_value(case, name, found[name], true) for name in finite}
    estimates = [name for names in forms(family) for name in names if name in finite]
    unexplained = [name for name in estimates if not causes[name]]
    if unexplained and (theirs := parameters_in(family, found)):
        if cause := _cause_of_fit(case, options, theirs, true):
            return [cause]
        if lost is not None and len(unexplained) == len(estimates):
            return [LOOSE if lost <= _LOOSE_LOSS else _SHORT if lost <= _SHORT_LOSS else _FAR]
    if not estimates:
        curvatures = (name for name in finite if name.endswith(("_se", "covariance")))
        causes |= {name: causes[name] or _CURVATURE for name in curvatures}
    return list(dict.fromkeys(filter(None, causes.values())))


def is_rounding(found: Decimal, true: Decimal) -> bool:
    """Whether ``found`` is ``true``, correctly rounded at the digits printed."""
    half = Decimal((0, (5,), int(found.as_tuple().exponent) - 1))
    return WIDE.subtract(found, true).copy_abs() <= half


def _match(found: Decimal, candidate: Decimal, size: Decimal) -> float:
    return digits_of(found, candidate, size, 17)


def _cause_of_value(case: Case, name: str, value: Decimal, true: Values) -> str | None:
    family = get_family(case.family)
    if value and len(value.as_tuple().digits) > 1 and is_rounding(value, true[name]):
        return "a value is correctly rounded, but is printed with too few digits"
    needed = max(_VALUE_MATCH, _match(value, true[name], size_of(name, family, true)) + _MARGIN)
    with localcontext(WIDE):
        matches = {
            cause: _match(value, candidate, abs(candidate))
            for cause, candidate in _readings(case, name, true)
        }
    # Of readings that are the same number, the first is the plainest.
    best = max(matches, key=lambda cause: round(matches[cause], 1), default=None)
    return best if best and matches[best] >= needed else None


def _readings(case: Case, name: str, true: Values) -> Iterator[tuple[str, Decimal]]:
    """What the program may have given under this name, with the cause in words."""
    family, value = get_family(case.family), true[name]
    estimates = [each for names in forms(family) for each in names]
    alike: Sequence[str] = ()
    if name == "log_likelihood":
        yield "log_likelihood has the wrong sign", -value
        yield "log_likelihood is -2 times the log-likelihood", -2 * value
        yield (
            "log_likelihood is the mean over the units, not the sum",
            value / int(case.counts.sum()),
        )
        if family.logarithmic:
            exact = case.lower == case.upper
            jacobian = Decimal(math.fsum(case.counts[exact] * np.log(case.lower[exact])))
            yield (
                "log_likelihood is that of log x: it lacks -log x at each failure",
                value + jacobian,
            )
    elif name in COVARIANCES:
        a, b = COVARIANCES[name] or family.parameters
        yield f"{name} has the wrong sign", -value
        yield f"{name} is the correlation", value / (true[f"{a}_se"] * true[f"{b}_se"])
        alike = list(COVARIANCES)
    elif name.endswith("_se"):
        yield f"{name} is the variance, not its square root", value * value
        alike = [f"{each}_se" for each in estimates]
    elif name in BOUNDS:
        yield from _bound_readings(family, name, true)
        alike = [each for each in BOUNDS if BOUNDS[each][0] == BOUNDS[name][0]]
    else:
        yield f"{name} is the reciprocal of the true one", 1 / value
        yield f"{name} is the logarithm of the true one", value.ln()
        yield f"{name} is the exponential of the true one", value.exp()
        yield f"{name} has the wrong sign", -value
        kind = name.rpartition("_")[2]
        others = [f"{prefix}_{kind}" for prefix in REGRESSIONS]
        alike = estimates if name in estimates else [*others, kind] if name in others else ()
    for other in alike:
        if other != name and other in true:
            yield f"{name} holds the value that we call {other}", true[other]


def _bound_readings(family: Family, name: str, true: Values) -> Iterator[tuple[str, Decimal]]:
    target, _, side = BOUNDS[name]
    value, error = true[target], true[f"{target}_se"] * (1 if side == "upper" else -1)
    for level in (0.95, 0.9, 0.99):
        reach = error * Decimal(NormalDist().inv_cdf((1 + level) / 2))
        wald = f"a Wald bound at the two-sided level {level}"
        if family.logarithmic or target == "scale":
            yield f"a bound is {wald}, on the log scale", value * (reach / value).exp()
        yield f"a bound is {wald}, on the plain scale", value + reach


def _cause_of_fit(
    case: Case, options: Options, theirs: tuple[Decimal, Decimal], true: Values
) -> str | None:
    family = get_family(case.family)

    def match(pair: Sequence[Decimal]) -> float:
        values = dict(zip(family.parameters, pair, strict=True))
        sizes = (size_of(name, family, values) for name in values)
        return min(map(_match, theirs, pair, sizes))

    needed = max(_FIT_MATCH, match([true[name] for name in family.parameters]) + _MARGIN)
    matches = {}
    for cause, changes in _mistakes(case, options["method"]):
        given = {
            "family": case.family,
            "counts": case.counts,
            **({} if "method" in changes else options),
        }
        arguments: dict[str, Any] = given | {"data": case.lower, "upper": case.upper} | changes
        if arguments["method"] == "ml" or arguments["counts"].sum() <= _MOST_UNITS:
            with suppress(ExactWLSError), warnings.catch_warnings(action="ignore"):
                matches[cause] = match(list(map(Decimal, fit(**arguments).parameters.values())))
    best = max(matches, key=lambda cause: round(matches[cause], 1), default=None)
    return best if best and matches[best] >= needed else None


def _mistakes(case: Case, method: str) -> Iterator[tuple[str, dict[str, Any]]]:
    """The fits that the program may have made instead, as changes to the arguments of ``fit``."""
    family, lower, upper, counts = get_family(case.family), case.lower, case.upper, case.counts
    bottom = 0.0 if family.logarithmic else -math.inf
    exact, right, left = lower == upper, upper == math.inf, lower <= bottom
    between, known = ~(exact | right | left), np.where(left, upper, lower)

    def rows(low: Any, high: Any) -> dict[str, Any]:
        return {"data": low, "upper": high}

    if not exact.all():
        yield "censoring is ignored: censored values were taken for failures", rows(known, known)
        kept = rows(lower[exact], upper[exact]) | {"counts": counts[exact]}
        yield "censoring is ignored: the censored rows were dropped", kept
    if right.any() and exact.any():
        swapped = rows(lower, np.where(right, lower, np.where(exact, math.inf, upper)))
        yield "censoring is inverted: failures and survivors were exchanged", swapped
    if left.any() or right.any():
        low = np.where(left, upper, np.where(right, bottom, lower))
        high = np.where(left, math.inf, np.where(right, lower, upper))
        yield "censoring is inverted: left and right were exchanged", rows(low, high)
    spans = between | (left & family.logarithmic)
    if spans.any():
        middle = lower / 2 + np.where(spans, upper, 0) / 2
        for place, x in ("midpoint", middle), ("upper end", upper):
            points = rows(np.where(spans, x, lower), np.where(spans, x, upper))
            yield f"censoring is ignored: each interval was replaced by its {place}", points
    if counts.max() > 1:
        yield (
            "counts are ignored: each row was taken for one unit",
            {"counts": np.ones_like(counts)},
        )
    for other in FAMILIES:
        if other != family and other.logarithmic == family.logarithmic:
            yield f"the family that was fitted is {other.name}", {"family": other.name}
    for other_method in ("ml", "wls", "ols", "asymptotic"):
        if other_method != method:
            yield f"the method is {other_method}, not {method}", {"method": other_method}
    for variant in REGRESSIONS.values():
        cause = "the method is mrr, with positions {positions} and regress {regress}"
        yield cause.format(**variant), {"method": "mrr", **variant}
