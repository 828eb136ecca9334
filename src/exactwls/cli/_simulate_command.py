"""``exactwls simulate``: how well the estimators do."""

import argparse
import csv
import json
import sys
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from exactwls._core import ArgumentError
from exactwls.cli._input import given, without_infinities
from exactwls.cli._options import FAMILY_HELP, REMOVALS_HELP, Commands, integer_list, removals_list

if TYPE_CHECKING:
    from exactwls.estimation import Rerun, Study


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "simulate",
        help="simulate the estimators' bias, MSE and efficiency",
        description="Simulate each method's bias, mean square error and efficiency, with Monte "
        "Carlo standard errors, or repeat the paper's study. The true scale is 1.",
        epilog="example: exactwls simulate weibull -n 15,50 --methods wls,blue,ml",
    )
    add = parser.add_argument
    add("family", nargs="?", metavar="FAMILY", help=FAMILY_HELP)
    add("-n", type=integer_list, help="sample sizes: 15, 2..50 or 15,25,50")
    add("--shapes", type=number_list, metavar="B,...", help="true shapes (default: 1)")
    add("--methods", type=name_list, metavar="M,...", help="as in fit (default: wls,ml)")
    add("--removals", type=removals_list, metavar="R,...", help=REMOVALS_HELP)
    add("--paper-tables", action="store_true", help="rerun Tables 1 and 2 beside the paper's")
    add("--paper-figures", metavar="FILE", help="draw Figures 1 and 2 (png, svg or pdf)")
    add("--samples", type=int, metavar="M", help="at each n (default: 10000; figures: 5000)")
    add("--seed", type=int, help="the same seed gives the same numbers (default: 0)")
    add("--jobs", type=int, default=1, metavar="J", help="worker processes (default: 1)")
    formats = "text", "csv", "json"
    add("--format", type=str.lower, choices=formats, default="text", help="of the result")
    parser.set_defaults(run=run)


def name_list(text: str) -> list[str]:
    return [part.strip() for part in text.split(",")]


def number_list(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected numbers such as 0.5,2; got {text!r}") from None


def run(arguments: argparse.Namespace) -> int:
    from exactwls.estimation import redraw_figures, rerun_table, simulate

    design = given(arguments, "family", "n", "shapes", "methods", "removals")
    options = given(arguments, "samples", "seed")
    if not arguments.paper_tables and arguments.paper_figures is None:
        if not {"family", "n"} <= design.keys():
            raise ArgumentError("give a FAMILY and -n, or --paper-tables or --paper-figures")
        study = simulate(**design, **options, jobs=arguments.jobs)
        _print(arguments.format, str(study), _records(study))
        return 0
    if design:
        raise ArgumentError(
            "the paper's study fixes FAMILY, -n, --shapes, --methods and --removals"
        )
    if arguments.paper_figures is not None:
        redraw_figures(arguments.paper_figures, **options)
    if arguments.paper_tables:
        reruns = [rerun_table(table, **options, jobs=arguments.jobs) for table in (1, 2)]
        records = [record for rerun in reruns for record in _compared(rerun)]
        _print(arguments.format, "\n\n".join(map(str, reruns)), records)
    return 0


def _records(study: "Study") -> list[dict[str, Any]]:
    shared: dict[str, Any] = {"samples": study.samples, "seed": study.seed}
    if study.removals is not None:
        shared["removals"] = " ".join(map(str, study.removals))
    return [asdict(row) | shared for row in study]


def _compared(rerun: "Rerun") -> list[dict[str, Any]]:
    return [
        {"table": rerun.table} | record | {"printed_bias": cell.bias, "printed_mse": cell.mse}
        for record, cell in zip(_records(rerun.study), rerun.printed, strict=True)
    ]


def _print(form: str, text: str, records: list[dict[str, Any]]) -> None:
    if form == "csv":
        writer = csv.DictWriter(sys.stdout, list(records[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(records)
    elif form == "json":
        print(json.dumps({"rows": list(map(without_infinities, records))}, indent=2))
    else:
        print(text)
