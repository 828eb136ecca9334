"""``exactwls fit``: estimates from a file of values."""

import argparse
import json
import re
import warnings
from decimal import Decimal, InvalidOperation

from exactwls._core import ArgumentError, check_digits
from exactwls._io import plot_format
from exactwls.cli._input import (
    add_column_options,
    add_dialect_options,
    add_regression_options,
    given,
    sample_of,
)
from exactwls.cli._options import FAMILY_HELP, Commands, keeping_abbreviations
from exactwls.families import get_family

_FLOAT_ONLY = ("unbiased", "plot", "test", "samples", "seed")


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "fit",
        help="estimate a family's parameters from your data",
        description="Fit a family to a column or a row of values in CSV, TSV, plain text or "
        "xlsx. Counts, marks of censoring and bounds are read where their meaning is plain, and "
        "the summary says how.",
        epilog="example: exactwls fit lives.csv --family weibull --quantiles 0.1 --intervals",
    )
    # argparse would take values such as -1,0 for an option.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    add = parser.add_argument
    add("file", metavar="FILE", help="the data, or - for standard input")
    add("--family", required=True, help=FAMILY_HELP)
    add(
        "--method",
        help="wls, asymptotic, ols, gls, blue, mrr or ml (default: wls, or ml if it must be)",
    )
    add("--unbiased", action="store_true", help="remove the mean bias of the shape (or scale)")
    add("--quantiles", type=_quantiles, metavar="P,...", help="such as 0.1,0.5 or B10,HC5,T100")
    add("--at", type=_values, metavar="X,...", help="give F and survival at these values")
    add("--digits", type=int, metavar="D", help="take the data exactly, and give D proved digits")
    add("--format", type=str.lower, choices=("text", "json"), default="text", help="of the result")
    add("--plot", metavar="FILE", help="draw a probability plot (png, svg or pdf)")
    _add_interval_options(parser)
    add("--i", dest="intervals", action="store_true", help=argparse.SUPPRESS)
    with keeping_abbreviations(parser):
        add_regression_options(add)
        add("--fix", type=_fixed, metavar="NAME=VALUE", help="hold a parameter, such as shape=2")
        add("--mean", action="store_true", help="give the mean of the fitted law")
        add("--test", action="store_true", help="test the fit, with a simulated p-value")
        add_column_options(parser)
    add_dialect_options(parser)
    parser.set_defaults(run=run)


def _add_interval_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("confidence intervals, and the plot's band").add_argument
    add("--intervals", action="store_true", help="give them for all that is estimated")
    add(
        "--kind",
        help="modified, likelihood or wald (for ml), pivotal or bootstrap (default: pivotal where "
        "that is exact or the method is a regression, else modified; likelihood with --digits)",
    )
    add("--side", help="both (default), lower or upper")
    add("--level", type=_level, help="the confidence level (default: 0.95)")
    add("--samples", type=int, metavar="M", help="simulated samples (default: up to 9999)")
    add("--seed", type=int, help="of the simulation (default: 0)")


def _quantiles(text: str) -> list[str]:
    """Split ``0.1,0.5`` or ``B10,HC5,T100``, for argparse."""
    return _numbers(text, "b|hc|t|", "probabilities such as 0.1,0.5, or B10, HC5 or T100")


def _fixed(text: str) -> dict[str, str]:
    name, _, value = text.partition("=")
    return {name.strip().lower(): _number(value, "a name and a value such as shape=2", text)}


def _level(text: str) -> str:
    return _number(text, "a number such as 0.95", text)


def _number(text: str, expected: str, whole: str) -> str:
    """Kept as text, which --digits takes exactly."""
    try:
        float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected {expected}; got {whole!r}") from None
    return text.strip()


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
    from exactwls.cli._fit_results import fit_exactly, fit_in_float64

    family = get_family(arguments.family)
    method = None if arguments.method is None else check_method(arguments.method)
    for name in given(arguments, "positions", "regress"):
        if (method := method or "mrr") != "mrr":
            raise ArgumentError(f"--{name} is for the method mrr; got {method}")
    _check_options(arguments)
    sample = sample_of(arguments.file, arguments)
    notes = sample.notes
    if method is None and (sample.has_bounds or arguments.fix):
        lack = "use left- or interval-censored values" if sample.has_bounds else "fix a parameter"
        method, notes = "ml", [*notes, f"Fitted by ml, since a regression cannot {lack}."]
    fit = fit_in_float64 if arguments.digits is None else fit_exactly
    text, record = fit(sample, family, method or "wls", arguments)
    units = len(sample.table.lines) if sample.counts is None else int(sample.counts.sum())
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
            if getattr(arguments, name) not in (None, False):
                raise ArgumentError(f"--{name} works in float64, so it cannot go with --digits")
    if arguments.plot is not None:
        plot_format(arguments.plot)
    elif not arguments.intervals:
        for name in given(arguments, "kind", "level", "side"):
            raise ArgumentError(f"--{name} needs --intervals or --plot")
        for name in () if arguments.test else given(arguments, "samples", "seed"):
            raise ArgumentError(f"--{name} needs --intervals or --plot, or --test")
