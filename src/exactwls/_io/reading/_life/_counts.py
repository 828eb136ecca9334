"""The column that says how many units share each row."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from exactwls._core import DataError, LimitError
from exactwls._core.arrays import MAX_UNITS
from exactwls._io.reading._cells import listed, quoted
from exactwls._io.reading._life._column import Column
from exactwls._io.reading._life._vocabulary import Outcome
from exactwls._io.reading._numbers import parse_number


def find_counts(columns: Sequence[Column]) -> Column | None:
    """The one among these that plainly holds counts."""
    found = list(filter(_holds_counts, columns))
    if len(found) > 1:
        raise DataError(
            f"{found[0].table.source}: {listed(each.label for each in found)} may each hold the "
            f"counts: choose with {' or '.join(each.option('--count') for each in found)}"
        )
    return found[0] if found else None


def _holds_counts(column: Column) -> bool:
    name, distinct = column.name, column.distinct
    if name.is_count:
        # One test frequency, such as 50, may stand in every row.
        constant = len(distinct) == 1 and "1" not in distinct and name.words[0].startswith("freq")
        return column.whole_share >= 0.5 and not constant
    if name.is_a_number_of and name.subject is Outcome.FAILED:
        return column.whole_share == 1 and "0" not in distinct and not column.counts_rows
    # Numbers of rows or of cycles do not repeat, and are not 1.
    repeats = len(distinct) < len(column.cells)
    return name.may_be_count and column.whole_share >= 0.5 and "1" in distinct and repeats


def counts_of_bins(bins: Column, columns: Sequence[Column]) -> Column | None:
    """Beside a histogram's bins, one other column of numbers holds counts, whatever its name."""
    numeric = [x for x in columns if x.is_numeric and not x.is_label and not x.name.is_at_risk]
    numeric = [x for x in numeric if not x.counts_rows] or numeric
    if len(numeric) > 1 or (numeric and numeric[0].whole_share <= 0.5):
        raise DataError(
            f"{bins.table.source}: {bins.label} holds a histogram's bins, but their counts are "
            f"open. Use --count with a column of whole numbers, {numeric[0].option('--column')} if "
            "that holds the values, or --ignore with each column that is neither"
        )
    return numeric[0] if numeric else None


def may_hold_counts(column: Column) -> bool:
    name = column.name
    if name.is_count or name.may_be_count:
        numbers_rows = column.counts_rows and len(column.cells) > 4
        spelt_out = column.starts_with_digits and not name.words[0].startswith("freq")
        return (column.is_numeric or spelt_out) and not numbers_rows
    ruled_out = column.is_label or name.is_measure or name.is_at_risk or column.counts_rows
    return not ruled_out and column.whole_share > 0.5 and column.distinct.keys() != {"1"}


def read_counts(column: Column, decimal: str, *, empty_is_none: bool = False) -> NDArray[np.int64]:
    counts = {}
    for cell in column.distinct:
        number = parse_number(cell or "0" * empty_is_none, decimal)
        value = number.value if number and number.value.is_finite() else None
        if value is None or value < 0 or value != value.to_integral_value():
            fault = f"got {quoted(cell)}" if cell else "the cell is empty"
            raise DataError(
                f"{column.place(cell)}: a count must be a whole number, 0 or more; {fault}. If the "
                f"column does not hold counts, use {column.option('--ignore')}"
            )
        counts[cell] = MAX_UNITS + 1 if value > MAX_UNITS else int(value)
    if sum(counts[cell] * times for cell, times in column.distinct.items()) > MAX_UNITS:
        raise LimitError(
            f"{column.table.source}: the counts in {column.label} add up to more than the "
            f"{MAX_UNITS} units that can be fitted"
        )
    return np.fromiter(map(counts.__getitem__, column.cells), np.int64)
