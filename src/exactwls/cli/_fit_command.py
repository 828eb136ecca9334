"""``exactwls fit``: estimates from a file of values."""

import argparse
import json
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
_FLOAT_ONLY = ("unbiased", "quantiles", "intervals", "plot")


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "fit",
        help="estimate a family's parameters from your data",
        description="Fit a family to a column or a row of values in CSV, TSV, plain text or "
        "xlsx. A column named event or status (1 observed) or censored (1 censored) marks "
        "right-censoring.",
        epilog="example: exactwls fit lives.csv --family weibull --quantiles 0.1 --intervals",
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="the data, or - for standard input")
    add("--family", required=True, help=FAMILY_HELP)
    add("--method", default="wls", help="wls (default), asymptotic, ols, gls, blue or ml")
    add("--unbiased", action="store_true", help="remove the mean bias of the shape (or scale)")
    add("--quantiles", type=_probabilities, metavar="P,...", help="such as 0.1,0.5 or B10,B50")
    add("--digits", type=int, metavar="D", help="take the data exactly, and give D proved digits")
    add("--format", type=str.lower, choices=("text", "json"), default="text", help="of the result")
    add("--plot", metavar="FILE", help="draw a probability plot (png, svg or pdf)")
    _add_interval_options(parser)
    _add_column_options(parser)
    add_dialect_options(parser)
    parser.set_defaults(run=run)


def _add_interval_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("confidence intervals, and the plot's band").add_argument
    add("--intervals", action="store_true", help="give them for the parameters and quantiles")
    add("--kind", help="pivotal (the default where it is exact) or bootstrap")
    add("--level", type=float, help="the confidence level (default: 0.95)")
    add("--samples", type=int, metavar="M", help="simulated samples (default: up to 9999)")
    add("--seed", type=int, help="of the simulation (default: 0)")


def _add_column_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("columns, by name or by number from 1")
    group.add_argument("--column", metavar="C", help="the values")
    add = group.add_mutually_exclusive_group().add_argument
    add("--event", metavar="C", help="1 where the value is observed, 0 where it is censored")
    add("--censored", metavar="C", help="1 where the value is censored, 0 where it is observed")
    add("--complete", action="store_true", help="take every value as observed")


def _probabilities(text: str) -> list[Decimal]:
    """Parse ``0.1,0.5`` or ``B10,B50``, for argparse."""
    parts = [part.strip().lower() for part in text.split(",")]
    try:
        return [Decimal(f"{part[1:]}e-2" if part.startswith("b") else part) for part in parts]
    except InvalidOperation:
        raise argparse.ArgumentTypeError(
            f"expected probabilities such as 0.1,0.5 or B10,B50; got {text!r}"
        ) from None


def run(arguments: argparse.Namespace) -> int:
    from exactwls._core.arrays import check_method
    from exactwls._io.reading import read_sample

    family, method = get_family(arguments.family), check_method(arguments.method)
    _check_options(arguments)
    columns = given(arguments, "column", "event", "censored", "complete")
    sample = read_sample(arguments.file, dialect_of(arguments), **columns)
    fit = _fit_in_float64 if arguments.digits is None else _fit_exactly
    text, record = fit(sample, family, method, arguments)
    if arguments.format == "json":
        print(json.dumps(record | {"notes": sample.notes}, indent=2, allow_nan=False))
    else:
        print(text, *sample.notes, sep="\n")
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
    from exactwls.estimation import _fitting, fit

    quantiles = _fitting.probabilities([str(p) for p in arguments.quantiles or []]).tolist()
    values = _fitting.file_values(sample, family, method)
    result = fit(values, family.name, method, censored=sample.censored, unbiased=arguments.unbiased)
    options = given(arguments, *_SIMULATION)
    record = _record(result) | result.parameters
    if result.correction:
        record["correction"] = asdict(result.correction)
    if quantiles:
        record["quantiles"] = {repr(p): result.quantile(p) for p in quantiles}
    intervals = result.intervals(quantiles, **options) if arguments.intervals else {}
    if intervals:
        record["intervals"] = {
            str(key): without_infinities(asdict(each)) for key, each in intervals.items()
        }
    if arguments.plot is not None:
        result.plot(arguments.plot, label=sample.name or "x", **options)
    return result.summary(quantiles, intervals), record


def _fit_exactly(
    sample: "FileSample", family: Family, method: str, arguments: argparse.Namespace
) -> tuple[str, dict[str, Any]]:
    import numpy as np

    from exactwls import reference
    from exactwls._core.arrays import check_support

    values = sample.exact()
    signs = [float(value.compare(0) if value.is_finite() else value) for value in values]
    check_support(np.array(signs), family, sample.describe)
    result = reference.fit(
        values, family.name, method, censored=sample.censored, digits=arguments.digits
    )
    return str(result), _record(result) | result.printed


def _record(result: "Estimate[Any]") -> dict[str, Any]:
    return {key: getattr(result, key) for key in ("family", "method", "n", "failures")}
