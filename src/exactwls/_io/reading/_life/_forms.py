"""The forms in which the values themselves show their censoring.

These are a sign in the cell, a lower and an upper bound, and a column for each outcome.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import dropwhile, permutations

import numpy as np
from numpy.typing import NDArray

from exactwls._core import DataError
from exactwls._io.reading._cells import Table, quoted
from exactwls._io.reading._columns import decimal_mark, exact_cell
from exactwls._io.reading._life._column import Column
from exactwls._io.reading._life._marks import not_fitted
from exactwls._io.reading._life._vocabulary import Outcome, is_missing, truth_of
from exactwls._io.reading._numbers import advice_on_letters, is_number

# Plain searches are far quicker than one pattern, on a million cells.
_SIGNS = (*"<>=\u2264\u2265\uff1e*[(\u2013", "+\n", "-\n", " -", "to", "..")
_DASH_AFTER_DIGIT = re.compile(r"-(?<=\d-)")
_RIGHT = re.compile(r"(?:[>\uff1e]=?|\u2265) *(.+)|(.+?) *\+")
_LEFT = re.compile(r"(?:<=?|\u2264) *(.+)|(.+?)-")
_SPAN = re.compile(r"[(\[]?([\d.]+) ?(?:[-\u2013,;]|to|\.\.) ?([\d.]+)[)\]]?")
_NO_BOUND = re.compile(r"[-+]?(?:inf(?:inity)?|\u221e)|none", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Values:
    """A column of plain numbers as text, and the censoring that its form showed."""

    table: Table
    index: int
    sources: Sequence[Column]
    censored: NDArray[np.bool_] | None = None
    note: str = ""
    rows: list[int] | None = None
    """The file's row of each value, where these are not one to one."""


def signed_values(column: Column) -> Values:
    """A column in which 600+ or >600 is a unit still running at 600."""
    text = "\n".join(column.cells) + "\n"
    if not any(sign in text for sign in _SIGNS) and not _DASH_AFTER_DIGIT.search(text):
        return Values(column.table, column.index, [column])
    bare = {cell: _without_sign(column, cell) for cell in column.distinct if not is_number(cell)}
    running = {cell for cell in bare if _RIGHT.fullmatch(cell)}
    columns = list(column.table.columns)
    columns[column.index] = [bare.get(cell, cell) for cell in column.cells]
    values = Values(replace(column.table, columns=columns), column.index, [column])
    if not running:
        return values
    example = next(cell for cell in column.cells if cell in running)
    censored = np.array([cell in running for cell in column.cells])
    return replace(
        values, censored=censored, note=f"A value such as {quoted(example)} is taken as censored."
    )


def _without_sign(column: Column, cell: str) -> str:
    opening = f"{column.place(cell)}: {quoted(cell)}"
    if (right := _RIGHT.fullmatch(cell)) and is_number(right[1] or right[2]):
        return right[1] or right[2]
    if (left := _LEFT.fullmatch(cell)) and is_number(left[1] or left[2]):
        raise not_fitted(Outcome.LEFT, f"{opening} is")
    if _SPAN.fullmatch(cell):
        raise not_fitted(Outcome.INTERVAL, f"{opening} is")
    if is_number(number := cell.strip("*() ")):
        raise DataError(f"{opening} is not a number: if the unit is still running, write {number}+")
    if cell.startswith("=") and not column.table.dialect.sheet and is_number(cell[1:]):
        return cell[1:].strip()
    if not cell:
        raise DataError(f"{column.place(cell)}: the cell is empty")
    raise DataError(f"{opening} is not a number{advice_on_letters(cell)}")


def find_bounds(columns: Sequence[Column]) -> tuple[Column, Column] | None:
    named = [column for column in columns if column.name.bound]
    for lower, upper in permutations(named[:20], 2):
        first, second = lower.name.bound, upper.name.bound
        if first and second and (first[0], second[0], first[1]) == (0, 1, second[1]):
            bounds_above = upper.is_numeric or all(map(_is_unbounded, upper.distinct))
            return (lower, upper) if lower.is_numeric and bounds_above else None
    return None


def shows_bounds(lower: Column, upper: Column) -> bool:
    """Whether some row has equal bounds or lacks one, which two measurements would not."""
    pairs = zip(lower.cells, upper.cells, strict=True)
    return any(low == high or _is_unbounded(high) for low, high in pairs)


def bounded_values(lower: Column, upper: Column) -> Values:
    """Equal bounds are a failure, and a missing upper bound is a unit still running."""
    table = lower.table
    decimal = decimal_mark(table, [lower.index, upper.index])
    running = np.array([_is_unbounded(cell) for cell in upper.cells])
    for row in np.flatnonzero(~running).tolist():
        if lower.cells[row] == upper.cells[row]:
            continue
        opening = f"{table.source}, line {table.lines[row]}: {lower.label} and {upper.label}"
        if _is_unbounded(lower.cells[row]):
            raise not_fitted(Outcome.LEFT, f"{opening} give")
        low, high = (exact_cell(table, row, each.index, decimal) for each in (lower, upper))
        if low > high:
            raise DataError(f"{opening} are taken for bounds, but the lower exceeds the upper")
        if low < high:
            raise not_fitted(Outcome.INTERVAL, f"{opening} give")
    note = f"A value is taken as censored where {upper.label} gives it no upper bound."
    return Values(table, lower.index, [lower, upper], running, note)


def _is_unbounded(cell: str) -> bool:
    return is_missing(cell) or bool(_NO_BOUND.fullmatch(cell))


def find_outcome_columns(columns: Sequence[Column]) -> tuple[Column, Column] | None:
    """A column of numbers that is named for the failures, and one for the suspensions."""
    numeric = [column for column in columns if column.is_numeric or not any(column.cells)]
    failed, running = (
        [column for column in numeric if column.name.subject is outcome]
        for outcome in (Outcome.FAILED, Outcome.RUNNING)
    )
    if len(failed) != 1 or len(running) != 1 or not failed[0].is_numeric:
        return None
    pair = failed[0], running[0]
    tallies = all(each.name.is_plural or each.name.is_a_number_of for each in pair)
    flags = [bool(x.codes) and None not in map(truth_of, x.codes.values()) for x in pair]
    coded = running[0].has_small_codes and not failed[0].whole_share == 1 == len(numeric) - 2
    return pair if tallies or not (all(flags) or coded) else None


def may_be_lists(failed: Column, running: Column) -> bool:
    """Whether the two lack what counts nearly always have: a 0, a 1 or a gap."""
    return not any(
        x.distinct.keys() & {"0", "1"} or any(dropwhile(bool, x.cells)) for x in (failed, running)
    )


def stacked_values(failed: Column, running: Column) -> Values:
    """Two lists of times. An empty cell only shows that one list is the shorter."""
    table = failed.table
    filled = [
        [i for i, cell in enumerate(x.cells) if not is_missing(cell)] for x in (failed, running)
    ]
    plural = failed.name.is_plural or "times" in failed.name.words
    if not plural and len(filled[0]) == len(filled[1]) == len(table.lines):
        raise DataError(
            f"{table.source}: every row has both {failed.label} and {running.label}. If they are "
            "two lists of units, name them failures and suspensions. If a row is one unit, keep "
            "only the time that came first"
        )
    for column, rows in zip((failed, running), filled, strict=True):
        gaps = set(range(max(rows, default=0))).difference(rows)
        # A gap is no lost value where each row is one unit, with its time in one column.
        if gaps and set(filled[0]) & set(filled[1]):
            raise DataError(f"{table.place(min(gaps), column.index)}: the cell is empty")
    cells = [
        x.cells[row] for x, rows in zip((failed, running), filled, strict=True) for row in rows
    ]
    rows = filled[0] + filled[1]
    stacked = replace(table, header=None, columns=[cells], lines=[table.lines[row] for row in rows])
    note = (
        f"Those of {failed.label} are taken as observed, and those of {running.label} as censored."
    )
    censored = np.arange(len(rows)) >= len(filled[0])
    return Values(stacked, 0, [failed, running], censored, note, rows)


def twice(column: Column) -> Values:
    """Each value as a failure and again as a suspension, for a table that counts both."""
    table, size = column.table, len(column.cells)
    doubled = replace(
        table, columns=[cells * 2 for cells in table.columns], lines=[*table.lines] * 2
    )
    return Values(doubled, column.index, [column], np.arange(2 * size) >= size)
