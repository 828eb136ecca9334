"""``exactwls derive``: list the notebooks, or run them and show their steps."""

import argparse

from exactwls.cli._delivery import deliver
from exactwls.cli._options import Commands


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "derive",
        help="show a derivation, checking each step",
        description="List the notebooks that derive the formulas, or run one and show its "
        "equations. With a format or a file and no notebook, write the whole book.",
        epilog="examples: exactwls derive logistic_moments; exactwls derive -o book.html",
    )
    add = parser.add_argument
    add("notebook", nargs="?", metavar="NOTEBOOK", help="default: list them, or write them all")
    add("--code", action="store_true", help="show the SymPy code too")
    add(
        "--format",
        metavar="F",
        help="text, markdown or html (default: by the ending of FILE, or text)",
    )
    add("-o", "--output", metavar="FILE", help="replace FILE once it is complete")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from exactwls.derivations import NOTEBOOKS, title

    if arguments.notebook is None and arguments.format is None and arguments.output is None:
        width = max(map(len, NOTEBOOKS))
        for name in NOTEBOOKS:
            print(f"{name:{width}}  {title(name)}")
        return 0
    from exactwls.derivations import book

    output = "-" if arguments.output is None else arguments.output
    format = book.FORMATS.choose(arguments.format, output)
    deliver(lambda: book.render(arguments.notebook, format, code=arguments.code), output)
    return 0
