"""Judging a user's function or array, rather than a file."""

import numbers
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from exactwls._balls import DOUBLE_DIGITS, rounded, to_double
from exactwls._core import (
    ArgumentError,
    ArgumentTypeError,
    LimitError,
    PrecisionError,
    Ranks,
    Real,
    Removals,
    brief,
    exact_real,
)
from exactwls.families import Family
from exactwls.tables._blocks import Point
from exactwls.tables._checking._check import make_report
from exactwls.tables._checking._entries import Entry, Value, read_value
from exactwls.tables._checking._judging import judge
from exactwls.tables._checking._report import Report
from exactwls.tables._checking._tolerance import Tolerance
from exactwls.tables._column_names import meaning_of
from exactwls.tables._layouts import check_column
from exactwls.tables._request import Request, check_size, make_request
from exactwls.tables._setting import Setting


def check_values(
    actual: Any,
    family: str | Family | None,
    n: int | Iterable[int],
    ranks: Ranks | Iterable[Real],
    column: str,
    grids: dict[str, Real],
    tolerance: Tolerance,
    removals: Removals,
    shape: Real,
) -> Report:
    column, setting = check_column("column", column), Setting.of(removals, shape)
    meaning = meaning_of(column)
    for name, value in zip(meaning.quantity.arguments, meaning.arguments, strict=False):
        if grids[name] is not None:
            raise ArgumentError(f"the column {column} takes no values of {name}")
        grids = grids | {name: value}
    request = make_request(meaning.quantity, family, n, ranks, grids, setting, DOUBLE_DIGITS)
    check_size(request)
    for block in request.blocks():
        block.check_cost(DOUBLE_DIGITS)  # any refusal comes before the caller's code runs
    points = [point for block in request.blocks() for point in block.points()]
    if callable(actual):
        results = [_call(actual, meaning.keys, point[: len(meaning.keys)]) for point in points]
    else:
        points, results = _flattened(actual, request, points)
    entries = (
        Entry(request.family, point, column, *_read(result), 0, request.setting)
        for point, result in zip(points, results, strict=True)
    )
    outcome = judge(entries, tolerance, excerpts=False)
    if outcome.unjudged:
        raise PrecisionError(f"not every value could be judged: {outcome.unjudged[0][1]}")
    return make_report(outcome, tolerance, _as_keywords)


def _as_keywords(options: Mapping[str, str]) -> str:
    named = {"column" if name == "values" else name: text for name, text in options.items()}
    return ", ".join(f"{name}={_as_argument(name, text)}" for name, text in named.items())


def _as_argument(name: str, text: str) -> str:
    """A tolerance has room to spare, but a shape must arrive exactly."""
    exact = name in ("shape", "column") and not text.isdecimal()
    return repr(text) if "/" in text or exact else text


def _call(function: Any, keys: Sequence[str], point: Point) -> Any:
    # A grid value that is a double arrives as one. Rounding any other would change the question.
    arguments = [float(x) if isinstance(x, Fraction) and to_double(x) == x else x for x in point]
    try:
        return function(*arguments)
    except Exception as error:
        where = ", ".join(f"{key}={x}" for key, x in zip(keys, arguments, strict=True))
        error.add_note(f"exactwls called the function at {where}")
        raise


def _flattened(actual: Any, request: Request, points: list[Point]) -> tuple[list[Point], list[Any]]:
    """The points and the values at them. Both triangles of a covariance matrix are judged."""
    array = np.array(actual.tolist() if hasattr(actual, "tolist") else actual, dtype=object)
    if request.quantity.listed and request.quantity.ranks[1:] and len(request.sizes) == 1:
        (n,) = request.sizes
        ranks = request.ranks_at(n)
        if array.shape == (len(ranks), len(ranks)):
            points = [(n, r, s) for r in ranks for s in ranks]
    if array.size != len(points):
        raise ArgumentError(
            f"actual must hold {len(points)} values, one for each "
            f"({', '.join(request.quantity.keys)}); got an array of shape {array.shape}"
        )
    return points, list(array.flat)


def _read(result: Any) -> tuple[str, Value]:
    """How to show a result, and its exact value."""
    if isinstance(result, np.ndarray) and result.size == 1:
        result = result.flat[0]
    if result is None or result is np.ma.masked or isinstance(result, str | Decimal):
        return str(result), read_value(str(result))
    if isinstance(result, bool) or not (
        isinstance(result, numbers.Real) or hasattr(result, "_mpf_")
    ):
        raise ArgumentTypeError(f"each value must be one real number; got {brief(result)}")
    try:
        value = exact_real("each value", result)
    except LimitError:
        raise
    except ArgumentError:  # NaN or an infinity
        return str(result), None
    if to_double(value) == value:
        return repr(float(value)), value
    return str(rounded(value, max(DOUBLE_DIGITS, value.numerator.bit_length() // 3))), value
