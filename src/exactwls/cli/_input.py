"""The options that settle how a file is read, and what ``fit`` and ``simulate`` share."""

import argparse
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from exactwls._core import POSITIONS

if TYPE_CHECKING:
    from exactwls._io.reading import Dialect, FileSample

_DECIMALS = {"point": ".", "comma": ","}
_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " "}


def add_dialect_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file (needed only where it is ambiguous)")
    group.add_argument("--decimal", metavar="MARK", help="the decimal mark: point or comma")
    group.add_argument(
        "--delimiter", metavar="CHAR", help="comma, semicolon, tab, space or any one character"
    )
    group.add_argument("--encoding", metavar="NAME", help="such as utf-8 or cp1251")
    group.add_argument("--sheet", metavar="NAME", help="a workbook's sheet, by name or number")


def dialect_options(arguments: argparse.Namespace) -> dict[str, Any]:
    return {
        "decimal": _DECIMALS.get(arguments.decimal, arguments.decimal),
        "delimiter": _DELIMITERS.get(arguments.delimiter, arguments.delimiter),
        "encoding": arguments.encoding,
        "sheet": arguments.sheet,
    }


def dialect_of(arguments: argparse.Namespace) -> "Dialect":
    from exactwls._io.reading import Dialect

    return Dialect(**dialect_options(arguments))


def add_column_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("columns, by name or by number from 1")
    group.add_argument("--column", metavar="C", help="the values, or their lower bounds")
    group.add_argument("--upper", metavar="C", help="the upper bounds of the values")
    group.add_argument("--count", metavar="C", help="the number of units in each row")
    add = group.add_mutually_exclusive_group().add_argument
    add("--event", metavar="C[=CODE]", help="CODE (default: 1) marks a failure, the rest not")
    add("--censored", metavar="C[=CODE]", help="CODE (default: 1) marks a unit still running")
    add("--complete", action="store_true", help="take every value as observed")
    group.add_argument("--ignore", action="append", metavar="C", help="leave this column unused")


def add_regression_options(add: Callable[..., object]) -> None:
    add("--positions", metavar="P", help=f"of mrr: {', '.join(POSITIONS)} (default: benard)")
    add("--regress", metavar="AXIS", help="of mrr: x, the data, on y (default); or y on x")


def sample_of(path: str, arguments: argparse.Namespace) -> "FileSample":
    """The life data in a file, by the column options and the dialect options."""
    from exactwls._io.reading import read_sample

    names = "column", "upper", "event", "censored", "complete", "count", "ignore"
    return read_sample(path, dialect_of(arguments), **given(arguments, *names))


def given(arguments: argparse.Namespace, *names: str) -> dict[str, Any]:
    """Those of these options that were given, so that the others keep their Python defaults."""
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def without_infinities(fields: dict[str, Any]) -> dict[str, Any]:
    """JSON has null in their place."""
    return {key: None if value in (math.inf, -math.inf) else value for key, value in fields.items()}
