"""``exactwls check``: how wrong a table or a fit is."""

import argparse
import sys
from collections.abc import Iterable
from contextlib import suppress

from exactwls._core import ArgumentError, DataError
from exactwls._io import plot_format
from exactwls.cli._check_data import add_data_options, check_fit
from exactwls.cli._delivery import WRONG, show_report
from exactwls.cli._input import add_dialect_options, dialect_options
from exactwls.cli._options import (
    FAMILY_HELP,
    REMOVALS_HELP,
    Commands,
    keeping_abbreviations,
    name_pairs,
    removals_list,
)

_TABLE_OPTIONS = ("n", "values", "removals", "shape", "percent")


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "check",
        help="judge every entry of a table, or a fit of your data",
        description="Judge a table of ours, or what another program printed. By default an "
        "entry is right if it is correctly rounded at the digits printed, or is the nearest "
        "double. The exit code is 1 if an entry is wrong or a checksum fails. With --data, "
        "judge another program's fit of those data instead.",
        epilog="example: exactwls check theirs.csv --family weibull --ulps 4",
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="the table or the fit, or - for standard input")
    add("--family", help=f"{FAMILY_HELP} (default: what the table says)")
    add("-n", type=int, help="the sample size, for a table that does not show it")
    add(
        "--columns",
        type=name_pairs,
        metavar="OURS=THEIRS,...",
        help="the file's names or numbers for our columns, such as r=i,location=a,scale=b",
    )
    add(
        "--values",
        metavar="COLUMN",
        help="what the numbers of a bare vector, matrix or wide table are: mean, variance, sd, "
        "weight, covariance, location, scale, median, median_rank, or a rank such as 95%%_rank",
    )
    add("--removals", type=removals_list, metavar="R,...", help=REMOVALS_HELP)
    add("--shape", metavar="B", help="the values are those of x itself, at this shape and scale 1")
    add("--percent", action="store_true", help="probabilities are in per cent, even if below 1")
    tolerance = parser.add_argument_group("tolerances (an entry may meet any one)").add_argument
    tolerance("--ulps", metavar="U", help="allow this many spacings of the doubles")
    tolerance("--rtol", metavar="R", help="allow this relative error")
    tolerance("--atol", metavar="A", help="allow this absolute error")
    add("--format", type=str.lower, choices=("text", "json"), default="text", help="of the report")
    add("--plot", metavar="FILE", help="draw the errors (png, svg or pdf)")
    add_dialect_options(parser)
    # Released abbreviations, which later flags would have made ambiguous.
    add("--r", dest="rtol", help=argparse.SUPPRESS)
    add("--p", dest="plot", help=argparse.SUPPRESS)
    add("--s", "--sh", dest="sheet", help=argparse.SUPPRESS)
    with keeping_abbreviations(parser) as added:
        add_data_options(parser)
    parser.set_defaults(run=run, data_options=added)


def run(arguments: argparse.Namespace) -> int:
    if arguments.plot is not None:
        plot_format(arguments.plot)
    if arguments.data is None:
        return _check_table(arguments)
    for name in _used(arguments, _TABLE_OPTIONS):
        raise ArgumentError(f"{'-n' if name == 'n' else f'--{name}'} is for tables, not for --data")
    report = check_fit(arguments)
    show_report(report, arguments)
    return 0 if report.passed else WRONG


def _used(arguments: argparse.Namespace, names: Iterable[str]) -> list[str]:
    values = {name: getattr(arguments, name) for name in names}
    return [name for name, value in values.items() if value is not None and value is not False]


def _check_table(arguments: argparse.Namespace) -> int:
    from exactwls.tables import check

    if "=" in (arguments.column or ""):  # a released abbreviation of --columns
        with suppress(argparse.ArgumentTypeError):
            arguments.columns, arguments.column = name_pairs(arguments.column), None
    for name in _used(arguments, arguments.data_options):
        raise ArgumentError(f"--{name.replace('_', '-')} needs --data")
    options = (*_TABLE_OPTIONS, "columns", "ulps", "rtol", "atol")
    chosen = {name: getattr(arguments, name) for name in options}
    report = check(arguments.file, arguments.family, **chosen, **dialect_options(arguments))
    show_report(report, arguments)
    if report.wrong or not report.intact:
        return WRONG
    if report.unjudged:
        sys.stdout.flush()
        raise DataError(f"not every row could be judged; {report.unjudged[0]}")
    return 0
