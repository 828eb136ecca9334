"""A caller's numbers as doubles, unless rounding them would change the estimates."""

from collections.abc import Iterable
from itertools import chain
from typing import Any

import numpy as np

from exactwls._core import ArgumentError, DataError, PrecisionError, brief, exact_real
from exactwls._core.arrays import (
    TINY,
    Describe,
    Fixed,
    Floats,
    Observations,
    Rows,
    Values,
    as_sequence,
    bound_or_real,
    paired,
    usable_rows,
)
from exactwls.families import Family

# Rounding to doubles moves a shape by about eps/spread, for values of this relative spread.
_CLOSE = 1e-8
_ADVICE = "use reference.fit, or --digits on the command line"


def doubles(name: str, given: object, dimensions: int) -> tuple[Floats, Values, Describe]:
    """The values as doubles, and as they were given, and how a message names one."""
    items = as_sequence(name, given)
    if dimensions == 2 and isinstance(items, list):
        items = [_row(name, index, row) for index, row in enumerate(items)]
    array = _array(name, items, dimensions)

    def place(index: int) -> str:
        return f"{name}{[int(i) for i in np.unravel_index(index, array.shape)]}"

    if array.dtype.kind in "fiu":
        values = array.astype(np.float64, copy=False)
    else:
        items = (_double(place(index), item) for index, item in enumerate(array.flat))
        values = np.fromiter(items, np.float64, array.size).reshape(array.shape)
    return values, array, lambda index: f"{place(index)} is {values.flat[index]}"


def _row(name: str, index: int, row: object) -> object:
    """NumPy would drop a row's mask, and take a generator for one value."""
    if isinstance(row, list | tuple) or not isinstance(row, Iterable):
        return row
    return as_sequence(f"{name}[{index}]", row)


def _array(name: str, items: Any, dimensions: int) -> Values:
    shape = "one sample" if dimensions == 1 else "a sample in each row, all of one length"
    try:
        array = np.asarray(items)
    except ValueError:
        raise ArgumentError(f"{name} must hold {shape}; got rows of unequal length") from None
    if array.ndim != dimensions:
        other = {(1, 2): " (see fit_many)", (2, 1): " (see fit)"}.get((dimensions, array.ndim), "")
        raise ArgumentError(f"{name} must hold {shape}; got the shape {array.shape}{other}")
    usual = array.dtype.kind in "fiu" and array.itemsize <= 8
    if usual and (array is items or _is_faithful(array, items)):
        return array
    return np.asarray(items, dtype=object)


def _is_faithful(array: Values, items: list[Any]) -> bool:
    """In a list, NumPy rounds long integers beside a float, and counts True as 1."""
    if array.dtype.kind == "f" and (np.abs(array) >= 2.0**53).any():
        return False
    cells = items if array.ndim == 1 else chain.from_iterable(items)
    return {bool, np.bool_}.isdisjoint(map(type, cells))


def _double(place: str, item: object) -> float:
    exact = item if isinstance(item, float) else bound_or_real(place, item)
    if isinstance(exact, float):
        return exact
    if exact and not 2.0**-1074 <= abs(exact) <= float(np.finfo(np.float64).max):
        raise DataError(f"{place} is {brief(item)}, beyond the range of float64: {_ADVICE}")
    return float(exact)


def in_doubles(fixed: Fixed | None) -> Fixed | None:
    return fixed and fixed._replace(value=_double(f"the fixed {fixed.name}", fixed.value))


def observe(
    data: object, upper: object, censored: object, counts: object, family: Family, method: str
) -> Observations:
    """The caller's sample in float64."""
    values, given, describe = doubles("data", data, 1)
    tops, given_tops = None, given
    if upper is not None:
        items = paired("upper", upper, data, len(values), "an upper bound")
        tops, given_tops, _ = doubles(
            "upper", items.tolist() if items.dtype == object else items, 1
        )
        describe = _describe_bounds(values, tops)
    rows = usable_rows(values, tops, family, describe, data=data, censored=censored, counts=counts)
    if given.dtype.kind != "f" or given_tops.dtype.kind != "f":
        lower, higher = given[rows.kept], given_tops[rows.kept]
        for low, high in _close_sets(rows, family, method, upper is not None):
            items = np.array([*lower[low].tolist(), *higher[high].tolist()], dtype=object)
            check_rounding(np.concatenate([rows.lower[low], _upper(rows)[high]]), items, family)
    return rows.observations()


def _describe_bounds(lower: Floats, upper: Floats) -> Describe:
    return lambda index: f"data[{index}] is {lower[index]} and upper[{index}] is {upper[index]}"


def rests_on_rounding(rows: Rows, family: Family, method: str, bounded: bool) -> bool:
    """Whether ``fit`` has to see the numbers as they were written, to judge their rounding."""
    return bool(_close_sets(rows, family, method, bounded))


def _upper(rows: Rows) -> Floats:
    return rows.lower if rows.upper is None else rows.upper


def _close_sets(rows: Rows, family: Family, method: str, bounded: bool) -> list[tuple[Any, Any]]:
    """Indices of lower and of upper bounds whose differences matter and are delicate.

    Those are the bounds between the sample's extremes, and the two ends of an interval.
    """
    lower, upper = rows.lower, _upper(rows)
    if not len(lower):
        return []
    high = (lower if method == "ml" else np.where(lower == upper, lower, -np.inf)).max()
    low, high = sorted([upper.min(), high])
    inner = [(low <= x) & (x <= high) & np.isfinite(x) for x in (lower, upper)]
    if method != "ml":
        inner = [each & (lower == upper) for each in inner]
    used = np.concatenate([lower[inner[0]], upper[inner[1]]])
    found = [(inner[0], inner[1])] if used.size and _is_delicate(used, family) else []
    if bounded:
        narrow = np.isfinite(lower) & _is_delicate(np.column_stack([lower, upper]), family)
        found += [([row], [row]) for row in np.flatnonzero(narrow)]
    return found


def _is_delicate(values: Floats, family: Family) -> Values:
    """For each row, whether rounding its values to doubles could reach the printed digits."""
    low, high = values.min(axis=-1), values.max(axis=-1)
    size = np.maximum(np.maximum(-low, high), TINY)
    close = high / 2 - low / 2 < _CLOSE / 2 * size
    delicate: Values = close | (low < TINY) if family.logarithmic else close
    return delicate


def check_rounding(values: Floats, given: Values, family: Family) -> None:
    """Refuse values whose estimates rest on digits that a double does not hold."""
    if not values.size:
        return
    chosen = _is_delicate(values, family)
    for row, items in zip(values[chosen].tolist(), given[chosen].tolist(), strict=True):
        exact = [exact_real("data", item) for item in items]
        # Values that are truly equal are an exact value, or have no estimate at any precision.
        if row != exact and len(set(exact)) > 1:
            inexact = next(item for item, x, y in zip(items, row, exact, strict=True) if x != y)
            raise PrecisionError(
                f"the values are so close together, or so small, that rounding {inexact} to "
                f"float64 would change the estimates: {_ADVICE}"
            )
