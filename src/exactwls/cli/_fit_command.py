"""``exactwls fit``: estimates from a file of values."""

import argparse
import json
import re
import warnings
from dataclasses import asdict
from decimal import Decimal, InvalidOperation
from typing import TYPE_CHECKING, Any

from exactwls._core import ArgumentError, check_digits
from exactwls._io import plot_format
from exactwls.cli._input import add_dialect_options, dialect_of, given, without_infinities
from exactwls.cli._options import FAMILY_HELP, Commands
from exactwls.families import Family, get_family

if TYPE_CHECKING:
    from exactwls._core import Estimate
    from exactwls._io.reading import FileSample

_SIMULATION = ("kind", "level", "samples", "seed")
_FLOAT_ONLY = ("unbiased", "quantiles", "at", "intervals", "plot")


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "fit",
        help="estimate a family's parameters from your data",
        description="Fit a family to a column or a row of values in CSV, TSV, plain text or "
        "xlsx. Counts and marks of right-censoring are read where their meaning is plain, and the "
        "summary says how.",
        epilog="example: exactwls fit lives.csv --family weibull --quantiles 0.1 --intervals",
    )
    # argparse would take values such as -1,0 for an option.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    add = parser.add_argument
    add("file", metavar="FILE", help="the data, or - for standard input")
    add("--family", required=True, help=FAMILY_HELP)
    add("--method", default="wls", help="wls (default), asymptotic, ols, gls, blue, mrr or ml")
    add("--unbiased", action="store_true", help="remove the mean bias of the shape (or scale)")
    add("--quantiles", type=_quantiles, metavar="P,...", help="such as 0.1,0.5 or B10,HC5,T100")
    add("--at", type=_values, metavar="X,...", help="give F and survival at these values")
    add("--digits", type=int, metavar="D", help="take the data exactly, and give D proved digits")
    add("--format", type=str.lower, choices=("text", "json"), default="text", help="of the result")
    add("--plot", metavar="FILE", help="draw a probability plot (png, svg or pdf)")
    _add_interval_options(parser)
    _add_column_options(parser)
    add_dialect_options(parser)
    parser.set_defaults(run=run)


def _add_interval_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("confidence intervals, and the plot's band").add_argument
    add("--intervals", action="store_true", help="give them for all that is estimated")
    add("--kind", help="pivotal (default) or bootstrap")
    add("--level", type=float, help="the confidence level (default: 0.95)")
    add("--samples", type=int, metavar="M", help="simulated samples (default: up to 9999)")
    add("--seed", type=int, help="of the simulation (default: 0)")


def _add_column_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("columns, by name or by number from 1")
    group.add_argument("--column", metavar="C", help="the values")
    group.add_argument("--count", metavar="C", help="the number of units in each row")
    add = group.add_mutually_exclusive_group().add_argument
    add("--event", metavar="C[=CODE]", help="CODE (default: 1) marks a failure, the rest not")
    add("--censored", metavar="C[=CODE]", help="CODE (default: 1) marks a unit still running")
    add("--complete", action="store_true", help="take every value as observed")
    group.add_argument("--ignore", action="append", metavar="C", help="leave this column unused")
    # Abbreviations that were unambiguous before --ignore.
    parser.add_argument("--i", dest="intervals", action="store_true", help=argparse.SUPPRESS)


def _quantiles(text: str) -> list[str]:
    """Split ``0.1,0.5`` or ``B10,HC5,T100``, for argparse."""
    return _numbers(text, "b|hc|t|", "probabilities such as 0.1,0.5, or B10, HC5 or T100")


def _values(text: str) -> list[str]:
    return _numbers(text, "", "values such as 500,1000")


def _numbers(text: str, prefixes: str, expected: str) -> list[str]:
    parts = [part.strip() for part in text.split(",")]
    try:
        for part in parts:
            Decimal(re.sub(f"^(?:{prefixes})", "", part.lower()))
    except InvalidOperation:
        raise argparse.ArgumentTypeError(f"expected {expected}; got {text!r}") from None
    return parts


def run(arguments: argparse.Namespace) -> int:
    from exactwls._core.arrays import check_method
    from exactwls._io.reading import read_sample

    family, method = get_family(arguments.family), check_method(arguments.method)
    _check_options(arguments)
    columns = given(arguments, "column", "event", "censored", "complete", "count", "ignore")
    sample = read_sample(arguments.file, dialect_of(arguments), **columns)
    fit = _fit_in_float64 if arguments.digits is None else _fit_exactly
    text, record = fit(sample, family, method, arguments)
    units = len(sample.table.lines) if sample.counts is None else int(sample.counts.sum())
    notes = sample.notes
    if idle := units - record["n"]:
        notes = [*notes, f"Left out: {idle} unit{'s' * (idle > 1)} censored at 0, which never ran."]
    for doubt in sample.doubts:
        warnings.warn(doubt, stacklevel=1)
    if arguments.format == "json":
        print(json.dumps(record | {"notes": notes}, indent=2, allow_nan=False))
    else:
        print(text, *notes, sep="\n")
    return 0


def _check_options(arguments: argparse.Namespace) -> None:
    if arguments.digits is not None:
        check_digits(arguments.digits)
        for name in _FLOAT_ONLY:
            if getattr(arguments, name):
                raise ArgumentError(f"--{name} works in float64, so it cannot go with --digits")
    if arguments.plot is not None:
        plot_format(arguments.plot)
    elif not arguments.intervals:
        for name in given(arguments, *_SIMULATION):
            raise ArgumentError(f"--{name} needs --intervals or --plot")


def _fit_in_float64(
    sample: "FileSample", family: Family, method: str, arguments: argparse.Namespace
) -> tuple[str, dict[str, Any]]:
    from exactwls.estimation import _fitting, _quantile_names, fit

    asked, at = arguments.quantiles or [], arguments.at or []
    quantiles = _quantile_names.read_quantiles(asked, family)[1]
    values, units = _fitting.file_values(sample, family, method), _units(sample)
    result = fit(values, family.name, method, **units, unbiased=arguments.unbiased)
    options, likelihood = given(arguments, *_SIMULATION), result.log_likelihood
    record = (
        _record(result) | result.parameters | without_infinities({"log_likelihood": likelihood})
    )
    if result.correction:
        record["correction"] = asdict(result.correction)
    if quantiles:
        record["quantiles"] = {repr(each.p): result.quantile(each.p) for each in quantiles}
        record["quantile_names"] = {each.label: repr(each.p) for each in quantiles}
    if at:
        record["at"] = {
            repr(float(x)): {"cdf": result.cdf(x), "survival": result.survival(x)} for x in at
        }
    intervals = result.intervals(asked, at=at, **options) if arguments.intervals else {}
    if intervals:
        record["intervals"] = {
            "{}({})".format(*key) if isinstance(key, tuple) else str(key): without_infinities(
                asdict(each)
            )
            for key, each in intervals.items()
        }
    if arguments.plot is not None:
        result.plot(arguments.plot, label=sample.name or "x", **options)
    return result.summary(asked, intervals, at=at, log_likelihood=True), record


def _units(sample: "FileSample") -> dict[str, Any]:
    return {"censored": sample.censored, "counts": sample.counts}


def _fit_exactly(
    sample: "FileSample", family: Family, method: str, arguments: argparse.Namespace
) -> tuple[str, dict[str, Any]]:
    import numpy as np

    from exactwls import reference
    from exactwls._core.arrays import select_units

    values = sample.exact()
    signs = [float(value.compare(0) if value.is_finite() else value) for value in values]
    present = None if sample.counts is None else np.minimum(sample.counts, 1)
    select_units(np.array(signs), sample.censored, present, family, sample.describe)
    result = reference.fit(values, family.name, method, **_units(sample), digits=arguments.digits)
    return str(result), _record(result) | result.printed


def _record(result: "Estimate[Any]") -> dict[str, Any]:
    return {key: getattr(result, key) for key in ("family", "method", "n", "failures")}
