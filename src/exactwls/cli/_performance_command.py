"""``exactwls performance``: the estimators' bias and MSE, with no simulation."""

import argparse
import csv
import io
import json
from itertools import product

from exactwls._core import ArgumentError
from exactwls._io import Formats, track
from exactwls.cli._delivery import deliver
from exactwls.cli._options import FAMILY_HELP, Commands, integer_list
from exactwls.cli._simulate_command import name_list, number_list

_FORMATS = Formats({"": "text", ".txt": "text", ".csv": "csv", ".json": "json"})
_WORDS = ("family", "parameter", "method")


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "performance",
        help="compute the estimators' bias and MSE, with no simulation",
        description="Compute each method's bias and mean square error in complete samples, and "
        "the factor that removes the bias of the shape (or scale), by quadrature. Each figure has "
        "an estimate of its error. The true scale is 1.",
        epilog="examples: exactwls performance weibull -n 15,25; "
        "exactwls performance weibull -n 3..50 --methods ml --factors -o factors.csv",
    )
    add = parser.add_argument
    add("family", metavar="FAMILY", help=FAMILY_HELP)
    add("-n", type=integer_list, required=True, help="sample sizes: 15, 3..50 or 15,25,50")
    add("--shapes", type=number_list, metavar="B,...", help="true shapes (default: 1)")
    add(
        "--methods",
        type=name_list,
        default=["wls", "ml"],
        metavar="M,...",
        help="as in fit, but not gls (default: wls,ml)",
    )
    add("--factors", action="store_true", help="give only the factors of fit --unbiased")
    add("--format", metavar="F", help="text, csv or json (default: by the ending of FILE, or text)")
    add("-o", "--output", default="-", metavar="FILE", help="replace FILE once it is complete")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from exactwls.estimation import _study

    family, form = arguments.family, _FORMATS.choose(arguments.format, arguments.output)
    if arguments.factors and arguments.shapes:
        raise ArgumentError("a factor is the same at every shape, so --factors takes no --shapes")
    # Every case is checked before the first is computed.
    asked = product(arguments.n, arguments.shapes or [1], arguments.methods)
    cases = dict.fromkeys(_study.check_request(family, n, m, shape) for n, shape, m in asked)

    def document() -> str:
        rows = []
        for design, shape in track(list(cases), "cases"):
            request = family, design.n, design.method
            if arguments.factors:
                rows.append(_study.factor_row(design, _study.unbiasing_factor(*request)))
            else:
                rows += _study.performance_rows(_study.performance(*request, shape=shape or 1))
        if form == "text":
            return _study.as_text(rows) + "\n"
        return _csv(rows) if form == "csv" else _json(rows)

    deliver(document, arguments.output)
    return 0


def _csv(rows: list[dict[str, str]]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def _json(rows: list[dict[str, str]]) -> str:
    def value(name: str, text: str) -> object:
        return text if name in _WORDS else None if text in ("", "inf") else json.loads(text)

    records = [{name: value(name, text) for name, text in row.items()} for row in rows]
    return json.dumps({"rows": records}, indent=2) + "\n"
