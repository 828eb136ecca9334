"""From a file's sample to the text and the JSON record that ``exactwls fit`` prints."""

import argparse
from dataclasses import asdict
from decimal import Decimal
from typing import Any

import numpy as np

from exactwls._core import Estimate, PrecisionError
from exactwls._core.arrays import Rows, Values, read_quantiles, usable_rows
from exactwls._io.reading import FileSample
from exactwls.cli._input import given, without_infinities
from exactwls.families import Family

_BOUND_OPTIONS = ("kind", "level", "side", "samples", "seed")


def fit_in_float64(
    sample: FileSample, family: Family, method: str, arguments: argparse.Namespace
) -> tuple[str, dict[str, Any]]:
    from exactwls.estimation import fit

    asked, at = arguments.quantiles or [], arguments.at or []
    read_quantiles(asked, family)
    data = float_arguments(sample, family, method) | _method_options(arguments)
    result = fit(family=family.name, method=method, **data, unbiased=arguments.unbiased)
    options = given(arguments, *_BOUND_OPTIONS)
    if "level" in options:
        options["level"] = float(options["level"])
    record = _record(result) | result.parameters
    record |= without_infinities({"log_likelihood": result.log_likelihood})
    record["mean"] = _if_finite(lambda: result.mean)
    if method == "ml":
        record["standard_errors"] = _if_finite(lambda: result.standard_errors)
        record["covariance"] = _if_finite(lambda: result.covariance.tolist())
    if result.correction:
        record["correction"] = asdict(result.correction)
    record |= _answers(result, family, asked, at, {})
    intervals = result.intervals(asked, at=at, **options) if arguments.intervals else {}
    record |= _interval_records(intervals)
    lines = [
        result.summary(
            asked,
            intervals,
            at=at,
            log_likelihood=True,
            standard_errors=record.get("standard_errors") is not None,
            mean=arguments.mean,
        )
    ]
    if arguments.test:
        test = result.goodness_of_fit(**given(arguments, "samples", "seed"))
        record["goodness_of_fit"], lines = asdict(test), [*lines, str(test)]
    if arguments.plot is not None:
        result.plot(arguments.plot, label=sample.name or "x", **options)
    return "\n".join(lines), record


def fit_exactly(
    sample: FileSample, family: Family, method: str, arguments: argparse.Namespace
) -> tuple[str, dict[str, Any]]:
    from exactwls import reference

    asked, at = arguments.quantiles or [], arguments.at or []
    read_quantiles(asked, family)
    data = exact_arguments(sample, family) | _method_options(arguments)
    result = reference.fit(family=family.name, method=method, **data, digits=arguments.digits)
    record = _record(result) | result.printed
    if is_ml := method == "ml":
        errors = {name: result.text(f"{name}_se") for name in result.parameters}
        record |= {"log_likelihood": result.text("log_likelihood"), "standard_errors": errors}
    if is_ml and arguments.format == "json":
        record["covariance"] = result.printed_covariance
    if arguments.mean:
        record["mean"] = result.text("mean")
    record |= _answers(result, family, asked, at, {"as_text": True})
    options = given(arguments, "kind", "level", "side")
    intervals = (
        result.intervals(asked, at=at, **options, as_text=True) if arguments.intervals else {}
    )
    shown = {"log_likelihood": is_ml, "standard_errors": is_ml, "mean": arguments.mean}
    return result.summary(asked, intervals, at=at, **shown), record | _interval_records(intervals)


def _method_options(arguments: argparse.Namespace) -> dict[str, Any]:
    return {"fixed": arguments.fix} | given(arguments, "positions", "regress")


def float_arguments(sample: FileSample, family: Family, method: str) -> dict[str, Any]:
    """The sample as ``fit`` takes it. Its numbers are exact if their rounding has to be judged."""
    from exactwls.estimation import _fitting

    sample.check_float_range()
    lower, upper = sample.floats(), sample.float_upper()
    rows = _checked(sample, lower, upper, family)
    if _fitting.rests_on_rounding(rows, family, method, upper is not None):
        return exact_arguments(sample, family)
    return {"data": lower, "upper": upper, "censored": sample.censored, "counts": sample.counts}


def exact_arguments(sample: FileSample, family: Family) -> dict[str, Any]:
    """The sample as ``reference.fit`` takes it."""
    lower, upper = sample.exact(), sample.exact_upper()
    _checked(sample, _comparable(lower), None if upper is None else _comparable(upper), family)
    return {"data": lower, "upper": upper, "censored": sample.censored, "counts": sample.counts}


def _comparable(numbers: list[Decimal]) -> Values:
    return np.array([x if x.is_finite() else float(x) for x in numbers], object)


def _checked(sample: FileSample, lower: Any, upper: Any, family: Family) -> Rows:
    """The fit checks the rows too, but here an error can name its line."""
    units = {"censored": sample.censored, "counts": sample.counts}
    with np.errstate(invalid="ignore"):
        return usable_rows(lower, upper, family, sample.describe, **units)


def _if_finite(compute: Any) -> Any:
    """JSON has null for a figure that was not asked for and that float64 cannot hold."""
    try:
        value = compute()
    except PrecisionError:
        return None
    return None if value == np.inf else value


def _record(result: Estimate[Any]) -> dict[str, Any]:
    record = {key: getattr(result, key) for key in ("family", "method", "n", "failures")}
    others = "left_censored", "interval_censored", "fixed", "positions", "regress"
    return record | {key: value for key in others if (value := getattr(result, key))}


def _answers(
    result: Any, family: Family, asked: list[str], at: list[str], form: dict[str, bool]
) -> dict[str, Any]:
    record: dict[str, Any] = {}
    if quantiles := read_quantiles(asked, family).tolist():
        keys = [repr(float(each.exact)) for each in quantiles]
        record["quantiles"] = {
            k: result.quantile(p, **form) for k, p in zip(keys, asked, strict=True)
        }
        record["quantile_names"] = {each.label: k for each, k in zip(quantiles, keys, strict=True)}
    if at:
        record["at"] = {
            repr(float(x)): {"cdf": result.cdf(x, **form), "survival": result.survival(x, **form)}
            for x in at
        }
    return record


def _interval_records(intervals: dict[Any, Any]) -> dict[str, Any]:
    records = {
        "{}({})".format(*key) if isinstance(key, tuple) else str(key): without_infinities(asdict(x))
        for key, x in intervals.items()
    }
    return {"intervals": records} if records else {}
