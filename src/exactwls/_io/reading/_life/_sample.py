"""Finding a sample in a file, and saying how it was read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from exactwls._core import DataError
from exactwls._io.reading._cells import Dialect, Table, listed, quoted
from exactwls._io.reading._columns import exact_cell, exact_column, float_column
from exactwls._io.reading._layout import is_name
from exactwls._io.reading._life._roles import Choices, Reading, Roles
from exactwls._io.reading._life._vocabulary import VALUE_NAMES, Outcome
from exactwls._io.reading._source import read_table

# These tell a header from a title, so that a bad first cell is not taken for the header.
_USUAL_NAMES = *VALUE_NAMES, "event", "status", "censored"
_SUMMARY = re.compile(
    r"(?:(?:grand |sub)?totals?|sum|summe|gesamt|mean|average|avg|median|count|min|max|sd|std"
    r"|(?:std?|standard)\.? ?dev(?:iation)?|mt[bt]f)"
    r"(?: (?:life|time|hours|days|cycles|values?|units))?(?: ?\(\w+\))?[ .:=]*",
    re.IGNORECASE,
)
_SUMMARY_ROWS = 10


@dataclass(frozen=True, eq=False)
class FileSample:
    """The values of a table, still as text, with their censoring and their counts."""

    table: Table
    column: int
    upper_column: int
    """That of the intervals' upper bounds, or else ``column`` again."""
    decimal: str
    outcomes: NDArray[np.int8] | None
    counts: NDArray[np.int64] | None
    notes: list[str]
    """How the file was read, in sentences."""
    doubts: list[str]
    """A warning for each unused column that may hold counts or marks."""

    @property
    def name(self) -> str:
        """The column's name, or "" if it has none."""
        return self.table.header[self.column] if self.table.header else ""

    @property
    def has_bounds(self) -> bool:
        """Whether some row is left- or interval-censored, so that each is given by two bounds."""
        return bool(self._rows(Outcome.LEFT).any() or self._rows(Outcome.INTERVAL).any())

    @property
    def censored(self) -> NDArray[np.bool_] | None:
        return None if self.outcomes is None or self.has_bounds else self._rows(Outcome.RUNNING)

    def floats(self) -> NDArray[np.float64]:
        """The values, or the lower bounds if it ``has_bounds``."""
        return np.where(self._rows(Outcome.LEFT), -np.inf, self._floats[self.column])

    def float_upper(self) -> NDArray[np.float64] | None:
        if not self.has_bounds:
            return None
        return np.where(self._rows(Outcome.RUNNING), np.inf, self._floats[self.upper_column])

    def exact(self) -> list[Decimal]:
        return self._exact(self.column, Outcome.LEFT, Decimal("-inf"))

    def exact_upper(self) -> list[Decimal] | None:
        if not self.has_bounds:
            return None
        return self._exact(self.upper_column, Outcome.RUNNING, Decimal("inf"))

    def check_float_range(self) -> None:
        """Refuse a number that would become 0 or infinite as a double."""
        for column, values in self._floats.items():
            cells = self.table.columns[column]
            doubtful = np.flatnonzero(np.isinf(values) | (values == 0)).tolist()
            for row in {cells[row]: row for row in doubtful}.values():
                if (
                    exact := exact_cell(self.table, row, column, self.decimal)
                ) and exact.is_finite():
                    raise DataError(
                        f"{self.describe(row)}, beyond the range of float64: use --digits"
                    )

    def describe(self, row: int) -> str:
        """A value and its place, for a message."""
        low, high = (
            quoted(self.table.columns[each][row]) for each in (self.column, self.upper_column)
        )
        value = f"between {low} and {high}" if self._rows(Outcome.INTERVAL)[row] else low
        below = "below " * bool(self._rows(Outcome.LEFT)[row])
        return f"{self.table.place(row, self.column)}: the value is {below}{value}"

    @cached_property
    def _floats(self) -> dict[int, NDArray[np.float64]]:
        columns = dict.fromkeys([self.column, self.upper_column])
        return {each: float_column(self.table, each, self.decimal) for each in columns}

    def _rows(self, outcome: Outcome) -> NDArray[np.bool_]:
        if self.outcomes is None:
            return np.zeros(len(self.table.lines), bool)
        return np.equal(self.outcomes, outcome.code)

    def _exact(self, column: int, opened: Outcome, end: Decimal) -> list[Decimal]:
        numbers = zip(
            exact_column(self.table, column, self.decimal), self._rows(opened), strict=True
        )
        return [end if is_open else number for number, is_open in numbers]


def read_sample(
    path: str,
    dialect: Dialect,
    *,
    column: str | None = None,
    event: str | None = None,
    censored: str | None = None,
    complete: bool = False,
    count: str | None = None,
    ignore: Sequence[str] = (),
    upper: str | None = None,
) -> FileSample:
    """The sample in a file. Columns go by name or by number; ``complete`` ignores censoring."""
    named = [name for name in (column, event, censored, count, upper, *ignore) if name is not None]
    dialect = replace(dialect, ranges=True)
    table = read_table(path, dialect, [*_USUAL_NAMES, *(x.partition("=")[0] for x in named if x)])
    as_row = len(table.lines) == 1 and not table.header and not named
    table = _transposed(table) if as_row else table
    _refuse_summaries(table)
    reading = Roles(table, Choices(column, event, censored, complete, count, ignore, upper)).read()
    notes = [_values_note(table, reading, as_row)]
    for role, lines in ("a title or units", table.skipped), ("empty or a comment", _gaps(table)):
        if lines:
            plural = "s" * (len(lines) > 1)
            notes.append(f"Passed over as {role}: line{plural} {listed(map(str, lines))}.")
    values, notes = reading.values, notes + reading.notes
    meaning = reading.decimal, reading.outcomes, reading.counts
    return FileSample(
        values.table, values.index, values.columns[-1], *meaning, notes, reading.doubts
    )


def _transposed(table: Table) -> Table:
    """A single row as a column. A word at its start is its name."""
    cells = [column[0] for column in table.columns]
    while not cells[0]:
        del cells[0]
    header = (cells.pop(0),) if is_name(cells[0]) else None
    return replace(table, header=header, columns=[cells], lines=[table.lines[0]] * len(cells))


def _refuse_summaries(table: Table) -> None:
    """A spreadsheet's total or mean, under the data, would pass for one more value."""
    for cells in table.columns:
        for row in range(max(1, len(cells) - _SUMMARY_ROWS), len(cells)):
            if _SUMMARY.fullmatch(cells[row]) and cells.count(cells[row]) == 1:
                raise DataError(
                    f"{table.source}, line {table.lines[row]}: the row {quoted(cells[row])} looks "
                    "like a summary rather than data: delete it, or put # before it"
                )


def _gaps(table: Table) -> list[int]:
    """The lines between the rows of data. One may be a value that is missing, or a label as #7."""
    if table.lines[-1] - table.lines[0] < len(table.lines):
        return []
    gaps: list[int] = []
    for row, (above, below) in enumerate(pairwise(table.lines)):
        if below > above + 1:
            breaks = sum(cells[row].count("\n") for cells in table.columns)
            gaps += range(above + 1 + (0 if table.dialect.sheet else breaks), below)
    return gaps


def _values_note(table: Table, reading: Reading, as_row: bool) -> str:
    values = reading.values
    labels = " and ".join(column.label for column in values.sources)
    named = table.header or len(table.columns) > 1
    part = "the row in " if as_row else f"{labels} of " if named else ""
    sheet = f", sheet {quoted(table.dialect.sheet)}" if table.dialect.sheet else ""
    commas = ", with decimal commas" if reading.decimal == "," else ""
    return (
        f"Read {len(values.rows or table.lines)} values from {part}{table.source}{sheet}{commas}."
    )
