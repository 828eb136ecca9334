"""``exactwls check --data``: how wrong another program's fit of the user's data is."""

import argparse
import warnings
from dataclasses import replace
from typing import TYPE_CHECKING

from exactwls._core import ArgumentError
from exactwls.cli._input import (
    add_column_options,
    add_regression_options,
    dialect_of,
    given,
    sample_of,
)
from exactwls.families import get_family

if TYPE_CHECKING:
    from exactwls.suite import FitReport

_FIT_OPTIONS = ("method", "positions", "regress", "level", "digits")


def add_data_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("judging a fit of your data, in place of a table").add_argument
    add("--data", metavar="DATA", help="the data that were fitted, which are read as by 'fit'")
    add("--method", help="the method that the program used (default: ml)")
    add_regression_options(add)
    add("--level", help="the two-sided level of its bounds (default: 0.95)")
    add(
        "--digits",
        type=int,
        metavar="D",
        help="right digits needed (default: 6, or correct rounding at the digits printed)",
    )
    add_column_options(parser)


def check_fit(arguments: argparse.Namespace) -> "FitReport":
    import numpy as np

    from exactwls import suite
    from exactwls._core.arrays import check_method
    from exactwls.cli._fit_results import float_arguments

    if arguments.family is None:
        raise ArgumentError("--data needs --family, to say which law was fitted")
    if arguments.file == arguments.data == "-":
        raise ArgumentError("the result and the data cannot both be standard input")
    family, method = get_family(arguments.family), check_method(arguments.method or "ml")
    sample = sample_of(arguments.data, arguments)
    rows = float_arguments(sample, family, method)
    # The other program saw only doubles, even where they lose digits that matter.
    rows |= {
        key: np.asarray(rows[key], float) for key in ("data", "upper") if rows[key] is not None
    }
    options = given(arguments, *_FIT_OPTIONS, "ulps", "rtol", "atol", "columns")
    decimal = dialect_of(arguments).decimal
    report = suite.check_fit(arguments.file, family=family, **rows, **options, decimal=decimal)
    for doubt in sample.doubts:
        warnings.warn(doubt, stacklevel=1)
    return replace(report, notes=(*report.notes, *sample.notes))
