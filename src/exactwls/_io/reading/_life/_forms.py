"""The forms in which the values themselves show their censoring.

These are bounds, in one cell or in two columns, and a column for each outcome.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import dropwhile, pairwise, permutations

import numpy as np
from numpy.typing import NDArray

from exactwls._core import DataError
from exactwls._io.reading._cells import Table, quoted
from exactwls._io.reading._columns import decimal_mark, exact_cell, float_column
from exactwls._io.reading._life._column import Column
from exactwls._io.reading._life._vocabulary import Outcome, is_missing, truth_of
from exactwls._io.reading._numbers import advice_on_letters, is_number
from exactwls._io.reading._ranges import Bounds, parse_bounds

# Plain searches are far quicker than one pattern, on a million cells.
_SIGNS = (
    *"<>=\u2264\u2265\uff1c\uff1e*[](\u2012\u2013\u2014\u2212oO",
    "+\n",
    "-\n",
    " -",
    "..",
    ".-",
)
_DASH_AFTER_DIGIT = re.compile(r"-(?<=\d-)")
_NO_BOUND = re.compile(r"[-+]?(?:inf(?:inity)?|\u221e)|none", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Values:
    """A column of plain numbers as text, and the censoring that its form showed."""

    table: Table
    index: int
    """The column of each exact value, one finite bound, or lower bound of an interval."""
    sources: Sequence[Column]
    outcomes: NDArray[np.int8] | None = None
    """The ``Outcome.code`` of each row."""
    note: str = ""
    rows: list[int] | None = None
    """The file's row of each value, where these are not one to one."""
    upper: int | None = None
    """If there are intervals, the column of their upper bounds. Its other cells are the values."""

    @property
    def columns(self) -> list[int]:
        return [self.index] if self.upper is None else [self.index, self.upper]

    def are_bins(self) -> bool:
        """Whether the rows are ranges that do not overlap, as those of a histogram are."""
        if self.upper is None or self.outcomes is None or Outcome.FAILED.code in self.outcomes:
            return False
        decimal = decimal_mark(self.table, self.columns)
        lower, upper = (float_column(self.table, each, decimal) for each in self.columns)
        lower[self.outcomes == Outcome.LEFT.code] = -np.inf
        upper[self.outcomes == Outcome.RUNNING.code] = np.inf
        rows = sorted(zip(lower.tolist(), upper.tolist(), strict=True))
        return all(below[1] <= above[0] for below, above in pairwise(rows))


def signed_values(column: Column) -> Values:
    """A column whose cells may be bounds: 600+ is still running, <5 failed before 5, and so on."""
    text = "\n".join(column.cells) + "\n"
    if not any(sign in text for sign in _SIGNS) and not _DASH_AFTER_DIGIT.search(text):
        return Values(column.table, column.index, [column])
    bounds = {cell: _bounds_in(column, cell) for cell in column.distinct}
    table = column.table
    header = table.header and (*table.header, table.header[column.index])
    widened = replace(table, header=header, columns=[*table.columns, []])
    pairs = [bounds[cell] for cell in column.cells]
    values = _from_bounds(widened, pairs, [column], len(table.columns))
    if values.upper is None:
        values = replace(values, table=replace(table, columns=values.table.columns[:-1]))
    if values.outcomes is None or not values.outcomes.any():
        return replace(values, outcomes=None)
    shown = [
        f"{quoted(column.cells[int(rows.argmax())])} {'' if place else 'is taken '}as {name}"
        for place, (name, rows) in enumerate(_present(values.outcomes))
    ]
    return replace(values, note=f"A value such as {', and '.join(shown)}.")


def _present(outcomes: NDArray[np.int8]) -> list[tuple[str, NDArray[np.bool_]]]:
    """Each kind of censoring that there is, and its rows."""
    kinds = ((each.value, outcomes == each.code) for each in Outcome if each is not Outcome.FAILED)
    return [(name, rows) for name, rows in kinds if rows.any()]


def _bounds_in(column: Column, cell: str) -> Bounds:
    if (bounds := parse_bounds(cell)) and any(bounds):
        return bounds
    opening = f"{column.place(cell)}: {quoted(cell)} is not a number"
    if is_number(number := cell.strip("*() ")):
        raise DataError(f"{opening}: if the unit is still running, write {number}+")
    if is_number(number := cell.removesuffix("-")):
        raise DataError(f"{opening}: write <{number} if it lies below that, or {number}+ if above")
    if cell.startswith("=") and not column.table.dialect.sheet and is_number(cell[1:]):
        return Bounds(cell[1:].strip(), cell[1:].strip())
    if not cell:
        raise DataError(f"{column.place(cell)}: the cell is empty")
    raise DataError(f"{opening}{advice_on_letters(cell)}")


def _from_bounds(table: Table, pairs: list[Bounds], sources: list[Column], upper: int) -> Values:
    """Equal bounds are a failure, and a row with one bound is censored on its open side."""
    index, columns = sources[0].index, list(table.columns)
    columns[index] = [low or high or "" for low, high in pairs]
    columns[upper] = [high or low or "" for low, high in pairs]
    table = replace(table, columns=columns)
    outcomes = np.full(len(pairs), Outcome.FAILED.code, np.int8)
    outcomes[[low is None for low, _ in pairs]] = Outcome.LEFT.code
    outcomes[[high is None for _, high in pairs]] = Outcome.RUNNING.code
    ranges = [row for row, pair in enumerate(pairs) if pair.is_range]
    decimal = decimal_mark(table, [index, upper]) if ranges else "."
    for row in ranges:
        low, high = (exact_cell(table, row, each, decimal) for each in (index, upper))
        if low.is_nan() or high.is_nan() or low > high:
            names = " and ".join(each.label for each in sources)
            raise DataError(
                f"{table.source}, line {table.lines[row]}: {quoted(columns[index][row])} and "
                f"{quoted(columns[upper][row])} in {names} are taken for bounds, but the lower "
                "exceeds the upper"
            )
        outcomes[row] = (Outcome.INTERVAL if low < high else Outcome.FAILED).code
    has_intervals = Outcome.INTERVAL.code in outcomes
    return Values(table, index, sources, outcomes, upper=upper if has_intervals else None)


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
    return any(low == high or _is_unbounded(low) or _is_unbounded(high) for low, high in pairs)


def bounded_values(lower: Column, upper: Column) -> Values:
    """A missing bound is an open end."""
    opened = {cell for column in (lower, upper) for cell in column.distinct if _is_unbounded(cell)}
    pairs = [
        Bounds(None if low in opened else low, None if high in opened else high)
        for low, high in zip(lower.cells, upper.cells, strict=True)
    ]
    if (empty := Bounds(None, None)) in pairs:
        raise DataError(
            f"{lower.table.place(pairs.index(empty), lower.index)}: both bounds are missing"
        )
    for low, high in pairs:
        if low is None and high and not is_number(high):
            raise DataError(f"{upper.place(high)}: {quoted(high)} is not a number")
    note = "They are taken as the lower and the upper bounds, and a missing one as an open end."
    return replace(_from_bounds(lower.table, pairs, [lower, upper], upper.index), note=note)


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
    return Values(stacked, 0, [failed, running], _failures_first(*map(len, filled)), note, rows)


def twice(column: Column) -> Values:
    """Each value as a failure and again as a suspension, for a table that counts both."""
    table, size = column.table, len(column.cells)
    if column.holds_ranges:
        raise DataError(
            f"{table.source}: {column.label} holds ranges, which leaves it open when the censored "
            "units were last seen. Give them rows of their own, such as 600+, beside one column of "
            "counts"
        )
    doubled = replace(
        table, columns=[cells * 2 for cells in table.columns], lines=[*table.lines] * 2
    )
    return Values(doubled, column.index, [column], _failures_first(size, size))


def _failures_first(failed: int, running: int) -> NDArray[np.int8]:
    return np.repeat(
        np.array([Outcome.FAILED.code, Outcome.RUNNING.code], np.int8), [failed, running]
    )
