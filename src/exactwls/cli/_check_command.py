"""``exactwls check``: how wrong a table is."""

import argparse
import sys
from dataclasses import asdict

from exactwls._core import DataError
from exactwls._io import plot_format
from exactwls.cli._input import add_dialect_options, dialect_of
from exactwls.cli._options import FAMILY_HELP, REMOVALS_HELP, Commands, removals_list

WRONG = 1


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "check",
        help="judge every entry of a table",
        description="Judge a table of ours, or what another program printed. By default an "
        "entry is right if it is correctly rounded at the digits printed, or is the nearest "
        "double. The exit code is 1 if an entry is wrong or a checksum fails.",
        epilog="example: exactwls check theirs.csv --family weibull --ulps 4",
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="the table, or - for standard input")
    add("--family", help=f"{FAMILY_HELP} (default: what the table says)")
    add("-n", type=int, help="the sample size, for a table that does not show it")
    add(
        "--columns",
        type=_mapping,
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
    add("--plot", metavar="FILE", help="draw the error against n and rank (png, svg or pdf)")
    add_dialect_options(parser)
    # Released abbreviations, which later flags would have made ambiguous.
    add("--r", dest="rtol", help=argparse.SUPPRESS)
    add("--p", dest="plot", help=argparse.SUPPRESS)
    add("--s", "--sh", dest="sheet", help=argparse.SUPPRESS)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from exactwls.tables import check

    if arguments.plot is not None:
        plot_format(arguments.plot)
    options = ("n", "columns", "values", "removals", "shape", "percent", "ulps", "rtol", "atol")
    chosen = {name: getattr(arguments, name) for name in options}
    report = check(arguments.file, arguments.family, **chosen, **asdict(dialect_of(arguments)))
    try:
        print(report.to_json() if arguments.format == "json" else report)
    finally:  # a pipe that closes early must not cost the plot
        if arguments.plot is not None:
            report.plot(arguments.plot)
    if report.wrong or not report.intact:
        return WRONG
    if report.unjudged:
        sys.stdout.flush()
        raise DataError(f"not every row could be judged; {report.unjudged[0]}")
    return 0


def _mapping(text: str) -> dict[str, str]:
    """Parse ``r=i,location=a``, for argparse."""
    pairs = [part.partition("=") for part in text.split(",")]
    mapping = {ours.strip().lower(): theirs.strip() for ours, equals, theirs in pairs if equals}
    if len(mapping) < len(pairs):
        raise argparse.ArgumentTypeError(
            f"expected pairs such as r=i,location=a, each of our names once; got {text!r}"
        )
    return mapping
