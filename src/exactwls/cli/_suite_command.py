"""``exactwls suite``: whether another library's fits are right."""

import argparse
import os

from exactwls._io import plot_format
from exactwls.cli._delivery import WRONG, show_report
from exactwls.cli._input import add_dialect_options, dialect_options
from exactwls.cli._options import FAMILY_HELP, Commands, name_pairs


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "suite",
        help="test a library's fits against certified ones",
        description="Samples with certified fits, from ordinary to extreme. Export them, fit them "
        "with your library, and have the results judged.",
        epilog="example: exactwls suite export cases && exactwls suite judge cases/results.csv",
    )
    actions = parser.add_subparsers(title="actions", metavar="ACTION", required=True)
    _add_export(actions)
    _add_judge(actions)


def _add_export(actions: Commands) -> None:
    parser = actions.add_parser(
        "export",
        help="write the samples, their certified values and drivers in Python and R",
        description="Write the suite as a folder that explains itself and needs nothing of ours. "
        "Drivers and results that you have edited are kept.",
    )
    parser.add_argument("folder", metavar="DIR", help="the folder, which is made if need be")
    parser.add_argument("--family", help=f"{FAMILY_HELP} (default: all)")
    parser.set_defaults(run=_export)


def _add_judge(actions: Commands) -> None:
    parser = actions.add_parser(
        "judge",
        help="give the right digits of your results, and the likely causes of faults",
        description="Judge a file with the columns case, shape or location, scale, any other "
        "certified values, warning and error. The exit code is 1 unless every case that was run "
        "is right.",
    )
    add = parser.add_argument
    add("file", metavar="RESULTS", help="the results, or - for standard input")
    add("--digits", type=int, default=6, metavar="D", help="right digits needed (default: 6)")
    add(
        "--columns",
        type=name_pairs,
        metavar="OURS=THEIRS,...",
        help="the file's names for our values, such as shape=beta,scale=eta",
    )
    add("--format", type=str.lower, choices=("text", "json"), default="text", help="of the report")
    add("--plot", metavar="FILE", help="draw the right digits of each case (png, svg or pdf)")
    add_dialect_options(parser)
    parser.set_defaults(run=_judge)


def _export(arguments: argparse.Namespace) -> int:
    from exactwls import suite

    kept = suite.export(arguments.folder, arguments.family)
    count, readme = len(suite.cases(arguments.family)), os.path.join(arguments.folder, "README.md")
    print(f"Wrote {count} cases. {readme} says what to do next.")
    if kept:
        print(f"Kept as they were: {', '.join(kept)}.")
    return 0


def _judge(arguments: argparse.Namespace) -> int:
    from exactwls import suite

    if arguments.plot is not None:
        plot_format(arguments.plot)
    dialect = dialect_options(arguments)
    card = suite.judge(arguments.file, arguments.digits, columns=arguments.columns, **dialect)
    show_report(card, arguments)
    return 0 if card.passed else WRONG
