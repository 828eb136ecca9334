"""From a caller's values, bounds, censoring flags and counts to checked observations."""

import math
import numbers
import re
from collections.abc import Callable, Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from exactwls._core import (
    MAX_N,
    ArgumentError,
    ArgumentTypeError,
    DataError,
    Family,
    LimitError,
    brief,
    exact_real,
)
from exactwls._core.arrays._float64 import Flags, Integers, Values
from exactwls._core.arrays._observations import Observations

MAX_UNITS = 10**12
"""Past this, rounding in a float64 log-likelihood would show in the confidence bounds."""

_NOT_FINITE = re.compile(r"\s*[-+]?(?:inf|infinity|nan)\s*", re.IGNORECASE | re.ASCII)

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


def bound_or_real(place: str, item: object) -> Fraction | float:
    """A number taken exactly. NaN and the infinities stay floats, for ``usable_rows`` to judge."""
    if isinstance(item, float | np.floating) and not math.isfinite(item):
        return float(item)
    spelled = isinstance(item, str | Decimal) or hasattr(item, "_mpf_")
    if spelled and _NOT_FINITE.fullmatch(str(item)):
        return float(str(item))
    return exact_real(place, item)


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


def paired(name: str, given: object, data: object, n: int, each: str) -> Values:
    """``given`` as an array with an item for each of the n values in ``data``."""
    if isinstance(data, Set) or isinstance(given, Set):
        raise ArgumentTypeError(f"data and {name} are paired in order, so neither can be a set")
    items = as_sequence(name, given)
    array = items if isinstance(items, np.ndarray) else np.fromiter(items, object, len(items))
    if array.shape != (n,):
        got = len(array) if array.ndim == 1 else f"an array of shape {array.shape}"
        raise ArgumentError(f"{name} must hold {each} for each of the {n} values; got {got}")
    return array


def _censoring_flags(censored: object, data: object, n: int) -> Flags | None:
    """A flag for each of the n values in ``data``, as the caller gave them."""
    if censored is None:
        return None
    flags = paired("censored", censored, data, n, "a boolean")
    if flags.dtype != bool:
        for index, flag in enumerate(flags.tolist()):
            if not isinstance(flag, int | float | np.bool_ | np.number) or flag not in (0, 1):
                raise ArgumentError(f"censored[{index}] must be True or False; got {brief(flag)}")
    return flags.astype(bool)


def _unit_counts(counts: object, data: object, n: int) -> Integers | None:
    """The number of units at each of the n values in ``data``."""
    if counts is None:
        return None
    array = paired("counts", counts, data, n, "a whole number")
    items = array.tolist()
    if array.dtype.kind not in "iu" or (array < 0).any():
        for index, item in enumerate(items):
            if not _is_count(item):
                raise ArgumentError(
                    f"counts[{index}] must be a whole number, 0 or more; got {brief(item)}"
                )
    if max(items, default=0) > MAX_UNITS or sum(map(int, items)) > MAX_UNITS:
        raise LimitError(f"the counts add up to more than the {MAX_UNITS} units that can be fitted")
    return np.array([int(item) for item in items], np.int64)


def _is_count(item: Any) -> bool:
    if isinstance(item, Decimal):
        return item.is_finite() and item >= 0 and item == item.to_integral_value()
    number = isinstance(item, numbers.Real) and not isinstance(item, bool)
    return bool(number and 0 <= item < np.inf and item == int(item))


class Rows(NamedTuple):
    """A sample as it was given, row by row, once each row is known to suit the family."""

    lower: Values
    upper: Values | None
    """None where every value is exact."""
    counts: Integers | None
    kept: Any
    """An index of the given rows that these are."""

    def observations(self) -> Observations:
        return Observations.of(self.lower, self.upper, self.counts)


def usable_rows(
    values: Values,
    upper: Values | None,
    family: Family,
    describe: Describe,
    *,
    data: object = None,
    censored: object = None,
    counts: object = None,
) -> Rows:
    """The rows that tell something, with an infinite bound at each open end.

    A row of no units is left out, and so is one whose bounds hold every value that the family has,
    such as a unit that was censored at 0 and so never ran. ``data`` is what the values came from.
    """
    flags = _censoring_flags(censored, data, len(values))
    repeats = _unit_counts(counts, data, len(values))
    if upper is not None and flags is not None:
        raise ArgumentError(
            "give upper or censored, not both: an upper bound of infinity marks right-censoring"
        )
    if upper is None and flags is None and repeats is None:
        check_support(values, family, describe)
        return Rows(values, None, None, slice(None))
    is_open = np.zeros(len(values), bool) if upper is None else values == -np.inf
    if upper is None:
        upper = values if flags is None else np.where(flags, np.inf, values)
    elif not (ordered := (values <= upper) & (upper > -np.inf)).all():
        raise DataError(
            f"{describe(int(ordered.argmin()))}, but bounds must be numbers with the lower one "
            "first. An open end is -inf or inf"
        )
    empty = np.zeros(len(values), bool) if repeats is None else repeats == 0
    if family.logarithmic:
        is_open |= (values == 0) & ((upper > 0) | empty)
    idle = is_open & ((upper == np.inf) | empty)
    check_support(np.where(idle, 1, np.where(is_open, upper, values)), family, describe)
    kept = ~(idle | empty)
    lower = np.where(is_open, -np.inf, values)
    return Rows(lower[kept], upper[kept], None if repeats is None else repeats[kept], kept)
