"""``exactwls audit``: a computed verdict on each claim of the paper."""

import argparse

from exactwls._core import ArgumentError
from exactwls.cli._delivery import deliver
from exactwls.cli._options import Commands


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "audit",
        help="check every formula, number and claim of the paper",
        description="Decide each claim of van Zyl's paper as it is printed, and give a "
        "counterexample and a correction for each that fails. The exit status is 0 whatever "
        "the verdicts.",
        epilog="examples: exactwls audit logistic-mgf; exactwls audit -o audit.html",
    )
    add = parser.add_argument
    add("claims", nargs="*", metavar="CLAIM", help="IDs to show in full (default: summarise all)")
    add("--list", action="store_true", help="list the IDs, and check nothing")
    add(
        "--format",
        metavar="F",
        help="text, json, markdown or html (default: by the ending of FILE, or text)",
    )
    add("--seed", type=int, default=0, help="seed of the simulations (default: 0)")
    add("-o", "--output", default="-", metavar="FILE", help="replace FILE once it is complete")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from exactwls import audit
    from exactwls.audit import _reports

    if arguments.list:
        if arguments.claims or arguments.format or arguments.output != "-":
            raise ArgumentError("--list prints every ID, so it takes no CLAIM, --format or -o")
        titles = audit.claims()
        width = max(map(len, titles))
        print(*(f"{name:{width}}  {title}" for name, title in titles.items()), sep="\n")
        return 0
    format = _reports.FORMATS.choose(arguments.format, arguments.output)
    claims = arguments.claims or None
    deliver(lambda: audit.run(claims, seed=arguments.seed).render(format), arguments.output)
    return 0
