"""``exactwls table``: correctly rounded tables."""

import argparse
import re
import sys
from fractions import Fraction

from exactwls._core import ARGUMENTS, QUANTITIES, ArgumentError, exact_real
from exactwls.cli._options import (
    FAMILY_HELP,
    MAX_LISTED,
    REMOVALS_HELP,
    Commands,
    integer_list,
    removals_list,
)


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "table",
        help="write a correctly rounded table",
        description="Write moments, covariances, BLUE coefficients, MGFs, densities, tails or "
        "quantiles of the order statistics of a family's standard variable Z or of x itself, or "
        "positions such as median ranks. Every decimal is correctly rounded.",
        epilog="A GRID is a list such as -0.5,2 or a range FROM..TO:STEP. "
        "Example: exactwls table weibull -n 2..25 --digits 50 -o moments.csv",
    )
    # argparse would take a grid such as -1,0,1 for an option.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    add = parser.add_argument
    add("family", nargs="?", metavar="FAMILY", help=f"{FAMILY_HELP} (position needs none)")
    add("-n", type=integer_list, required=True, help="sample sizes: 15, 2..50 or 15,25,50")
    add(
        "--quantity",
        default="moments",
        metavar="Q",
        help=f"one of {', '.join(QUANTITIES)} (default: moments)",
    )
    add(
        "--ranks",
        type=_ranks,
        metavar="R",
        help="ranks, listed like N, and for position perhaps fractional (default: all)",
    )
    # A released abbreviation, which --removals would have made ambiguous.
    add("--r", dest="ranks", type=_ranks, help=argparse.SUPPRESS)
    add("--removals", type=removals_list, metavar="R,...", help=REMOVALS_HELP)
    add("--shape", metavar="B", help="tabulate x itself, at this shape and scale 1, in place of Z")
    for name, argument in ARGUMENTS.items():
        add(f"--{name}", type=_grid, metavar="GRID", help=argument.meaning)
    add("--digits", type=int, default=30, metavar="D", help="significant digits (default: 30)")
    add("--hex", action="store_true", help="add the nearest doubles, as hex floats")
    add("--exact", action="store_true", help="add the closed forms")
    add(
        "--format",
        metavar="F",
        help="text, csv, json, npz, c, python, markdown, latex, or longtable for LaTeX that breaks "
        "across pages (default: by the ending of FILE, or text)",
    )
    add("--name", metavar="ID", help="the identifier of the array in a C header")
    add("--bare", action="store_true", help="leave out the provenance and the checksum")
    add("--jobs", type=int, default=1, metavar="J", help="worker processes (default: 1)")
    add("-o", "--output", default="-", metavar="FILE", help="replace FILE once it is complete")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from exactwls.tables import table

    options = ("quantity", "digits", "hex", "exact", "removals", "shape", *ARGUMENTS)
    chosen = {name: getattr(arguments, name) for name in options}
    requested = table(arguments.family, arguments.n, arguments.ranks, **chosen)
    to_screen = arguments.output == "-" and sys.stdout.isatty()
    if to_screen and str(arguments.format).lower() == "npz":
        raise ArgumentError("npz is a binary format: name a file with -o")
    file = sys.stdout.buffer if arguments.output == "-" else arguments.output
    how = {name: getattr(arguments, name) for name in ("bare", "jobs", "name")}
    requested.write(file, arguments.format, **how)
    return 0


def _ranks(text: str) -> list[int] | list[Fraction | str]:
    return _grid(text) if re.search(r"[0-9]\.[0-9]", text) else integer_list(text)


def _grid(text: str) -> list[Fraction | str]:
    """Parse ``0.5``, ``-1,0.25``, ``-2..2`` or ``-1..1:0.25``, for argparse."""
    values: list[Fraction | str] = []
    for part in text.split(","):
        values += _span(part, MAX_LISTED - len(values)) if ".." in part else [part]
    return values


def _span(text: str, room: int) -> list[Fraction]:
    span, _, stride = text.partition(":")
    try:
        first, last, step = (exact_real("t", end) for end in (*span.split(".."), stride or "1"))
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"expected a range such as -1..1:0.25; got {text!r}"
        ) from None
    if step <= 0 or last < first:
        raise argparse.ArgumentTypeError(f"the range {text} must ascend, by a positive step")
    count = (last - first) // step + 1
    if count > room:
        raise argparse.ArgumentTypeError(f"at most {MAX_LISTED} values can be listed; got {text!r}")
    return [first + index * step for index in range(count)]
