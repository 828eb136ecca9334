"""A caller's numbers as doubles, unless rounding them would change the estimates."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np

from exactwls._core import ArgumentError, DataError, PrecisionError, brief, exact_real
from exactwls._core.arrays import (
    Describe,
    Flags,
    Floats,
    Values,
    as_sequence,
    select_units,
)
from exactwls.families import Family

if TYPE_CHECKING:
    from exactwls._io.reading import FileSample

TINY = float(np.finfo(np.float64).smallest_normal)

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
    if isinstance(item, float) or (isinstance(item, np.floating) and not np.isfinite(item)):
        return float(item)
    exact = exact_real(place, item)
    if exact and not 2.0**-1074 <= abs(exact) <= float(np.finfo(np.float64).max):
        raise DataError(f"{place} is {brief(item)}, beyond the range of float64: {_ADVICE}")
    return float(exact)


def probability(item: object, name: str = "") -> float:
    """A double strictly between 0 and 1. ``name`` is how it was given, if not as a number."""
    exact = item if isinstance(item, float) else exact_real("a quantile's probability", item)
    if not TINY <= exact < 1:
        raise ArgumentError(
            f"a quantile's probability must lie between 0 and 1 (B10 is 0.1); "
            f"got {name or brief(item)}"
        )
    if 1 - exact < _CLOSE and float(exact) != exact:
        raise PrecisionError(
            f"the probability {name or item} is so close to 1 that rounding it to float64 would "
            "change its quantile"
        )
    return float(exact)


def file_values(sample: "FileSample", family: Family, method: str) -> Floats | Sequence[Decimal]:
    """A file's values for ``fit``: exact where their rounding has to be judged."""
    values = sample.floats()
    doubtful = np.flatnonzero(np.isinf(values) | (values == 0)).tolist()
    for row in {sample.table.columns[sample.column][row]: row for row in doubtful}.values():
        if (exact := sample.exact_at(row)) and exact.is_finite():
            raise DataError(f"{sample.describe(row)}, beyond the range of float64: use --digits")
    present = None if sample.counts is None else np.minimum(sample.counts, 1)
    rows = select_units(values, sample.censored, present, family, sample.describe)
    flags = None if sample.censored is None else sample.censored[rows]
    used = values[rows][influential(values[rows], flags, method)]
    return sample.exact() if used.size and _is_delicate(used, family) else values


def influential(values: Floats, censored: Flags | None, method: str) -> Any:
    """An index of the values whose spread sets the estimates."""
    if censored is None or censored.all():
        return slice(None)
    return values >= values[~censored].min() if method == "ml" else ~censored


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
        # Values that are truly equal have no estimate at any precision, a better message.
        if row != exact and len(set(exact)) > 1:
            inexact = next(item for item, x, y in zip(items, row, exact, strict=True) if x != y)
            raise PrecisionError(
                f"the values are so close together, or so small, that rounding {inexact} to "
                f"float64 would change the estimates: {_ADVICE}"
            )
