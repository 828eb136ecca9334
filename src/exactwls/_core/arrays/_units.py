"""From a caller's values, censoring flags and counts to one value for each unit on test."""

import numbers
from collections.abc import Callable, Iterable, Mapping, Set
from decimal import Decimal
from itertools import islice
from typing import Any, TypeAlias

import numpy as np

from exactwls._core import (
    MAX_N,
    ArgumentError,
    ArgumentTypeError,
    DataError,
    Family,
    LimitError,
    brief,
)
from exactwls._core.arrays._float64 import Integers
from exactwls._core.arrays._samples import Flags, Values

Describe: TypeAlias = Callable[[int], str]
"""Names the value at an index and its place, for a message."""


def as_sequence(name: str, given: object) -> Any:
    """``given`` as an array or a list. Refuses what NumPy would quietly misread."""
    if isinstance(given, np.ma.MaskedArray) and given.mask.any():
        place = np.argwhere(given.mask)[0].tolist()
        raise DataError(f"{name}{place} is masked: remove the masked values yourself")
    if hasattr(given, "__array__"):
        array = np.asarray(given)
        if array.dtype.kind in "mM":
            raise ArgumentTypeError(
                f"{name} holds dates or durations: divide durations by the unit that you want"
            )
        return array
    if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
        raise ArgumentTypeError(f"{name} must be a sequence or an array; got {brief(given)}")
    items = list(islice(given, MAX_N + 1))
    if len(items) > MAX_N:
        raise LimitError(f"{name} can hold at most {MAX_N} values")
    return items


def check_support(values: Values, family: Family, describe: Describe) -> None:
    """Every value must be finite, and positive in the positive families."""
    allowed = (values > (0 if family.logarithmic else -np.inf)) & (values < np.inf)
    if np.count_nonzero(allowed) < allowed.size:
        need = "positive and finite" if family.logarithmic else "finite"
        others = allowed.size - int(allowed.sum()) - 1
        raise DataError(
            f"{describe(int(allowed.argmin()))}, but {family.name} data must be {need}"
            + (f" ({others} more cannot be used either)" if others else "")
        )


def _paired(name: str, given: object, data: object, n: int, each: str) -> Values:
    if isinstance(data, Set) or isinstance(given, Set):
        raise ArgumentTypeError(f"data and {name} are paired in order, so neither can be a set")
    items = as_sequence(name, given)
    array = items if isinstance(items, np.ndarray) else np.fromiter(items, object, len(items))
    if array.shape != (n,):
        got = len(array) if array.ndim == 1 else f"an array of shape {array.shape}"
        raise ArgumentError(f"{name} must hold {each} for each of the {n} values; got {got}")
    return array


def censoring_flags(censored: object, data: object, n: int) -> Flags | None:
    """A flag for each of the n values in ``data``, as the caller gave them."""
    if censored is None:
        return None
    flags = _paired("censored", censored, data, n, "a boolean")
    if flags.dtype != bool:
        for index, flag in enumerate(flags.tolist()):
            if not isinstance(flag, int | float | np.bool_ | np.number) or flag not in (0, 1):
                raise ArgumentError(f"censored[{index}] must be True or False; got {brief(flag)}")
    return flags.astype(bool)


def unit_counts(counts: object, data: object, n: int, limit: int = MAX_N) -> Integers | None:
    """The number of units at each of the n values in ``data``, if the total is within ``limit``."""
    if counts is None:
        return None
    array = _paired("counts", counts, data, n, "a whole number")
    items = array.tolist()
    if array.dtype.kind not in "iu" or (array < 0).any():
        for index, item in enumerate(items):
            if not _is_count(item):
                raise ArgumentError(
                    f"counts[{index}] must be a whole number, 0 or more; got {brief(item)}"
                )
    if max(items, default=0) > limit or sum(map(int, items)) > limit:
        precisely = " at high precision" * (limit < MAX_N)
        raise LimitError(
            f"the counts add up to more than the {limit} units that can be fitted{precisely}"
        )
    return np.array([int(item) for item in items], np.int64)


def _is_count(item: Any) -> bool:
    if isinstance(item, Decimal):
        return item.is_finite() and item >= 0 and item == item.to_integral_value()
    number = isinstance(item, numbers.Real) and not isinstance(item, bool)
    return bool(number and 0 <= item < np.inf and item == int(item))


def select_units(
    values: Values, flags: Flags | None, counts: Integers | None, family: Family, describe: Describe
) -> Any:
    """An index that takes each value once for each of its units, once all suit the family.

    In the positive families a unit that was censored at 0 never ran, and is left out.
    """
    if flags is None and counts is None:
        check_support(values, family, describe)
        return slice(None)
    repeats = np.ones(len(values), np.int64) if counts is None else counts
    idle = family.logarithmic & (values == 0) & ((repeats == 0) | (flags is not None and flags))
    check_support(np.where(idle, 1, values), family, describe)
    if counts is None and not idle.any():
        return slice(None)
    return np.repeat(np.arange(len(values)), np.where(idle, 0, repeats))
