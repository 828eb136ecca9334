"""Finding a sample in a table: which cells hold its values, and which mark censoring."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from exactwls._core import ArgumentError, DataError
from exactwls._io.reading._cells import Dialect, Table, listed, quoted
from exactwls._io.reading._censoring import ALL_OBSERVED, FLAG_NAMES, flag_columns, read_censoring
from exactwls._io.reading._columns import decimal_mark, exact_cell, exact_column, float_column
from exactwls._io.reading._layout import ends, is_counter, is_name
from exactwls._io.reading._numbers import is_number
from exactwls._io.reading._source import read_table

# These tell a header from a title, so that a bad first cell is not taken for the header.
_VALUE_NAMES = "value", "values", "x", "time", "life", "lifetime", "hours", "days", "cycles"
_SUMMARY = re.compile(
    r"(?:(?:grand |sub)?totals?|sum|summe|gesamt|mean|average|avg|median|count|min|max|sd|std"
    r"|st\.? ?dev)[ .:]*",
    re.IGNORECASE,
)
_SUMMARY_ROWS = 10


@dataclass(frozen=True, eq=False)
class FileSample:
    """One column of a table, still as text, and its censoring."""

    table: Table
    column: int
    decimal: str
    censored: NDArray[np.bool_] | None
    notes: list[str]
    """How the file was read, in sentences."""

    @property
    def name(self) -> str:
        """The column's name, or "" if it has none."""
        return self.table.header[self.column] if self.table.header else ""

    def floats(self) -> NDArray[np.float64]:
        return float_column(self.table, self.column, self.decimal)

    def exact(self) -> list[Decimal]:
        return exact_column(self.table, self.column, self.decimal)

    def exact_at(self, row: int) -> Decimal:
        return exact_cell(self.table, row, self.column, self.decimal)

    def describe(self, row: int) -> str:
        """A value and its place, for a message."""
        cell = quoted(self.table.columns[self.column][row])
        return f"{self.table.place(row, self.column)}: the value is {cell}"


def read_sample(
    path: str,
    dialect: Dialect,
    *,
    column: str | None = None,
    event: str | None = None,
    censored: str | None = None,
    complete: bool = False,
) -> FileSample:
    """The sample in a file. Columns go by name or by number; ``complete`` ignores censoring."""
    names = [*_VALUE_NAMES, *FLAG_NAMES, *filter(None, (column, event, censored))]
    table = read_table(path, dialect, names)
    as_row = len(table.lines) == 1 and not table.header and column is event is censored is None
    table = _transposed(table) if as_row else table
    _refuse_summaries(table)
    flags = flag_columns(table, event, censored)
    chosen = _only_numeric(table, flags) if column is None else table.locate(column, "--column")
    if chosen in flags and not complete:
        raise ArgumentError(f"{table.label(chosen)} cannot both hold the values and mark censoring")
    decimal = decimal_mark(table, [chosen])
    notes = [_values_note(table, chosen, decimal, as_row)]
    for role, lines in ("a title or units", table.skipped), ("empty or a comment", _gaps(table)):
        if lines:
            plural = "s" * (len(lines) > 1)
            notes.append(f"Passed over as {role}: line{plural} {listed(map(str, lines))}.")
    if complete:
        return FileSample(table, chosen, decimal, None, [*notes, ALL_OBSERVED])
    marks, note = read_censoring(table, flags, chosen)
    return FileSample(table, chosen, decimal, marks, [*notes, note])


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


def _only_numeric(table: Table, flags: dict[int, bool]) -> int:
    others = [i for i, cells in enumerate(table.columns) if i not in flags and any(cells)]
    numeric = [i for i in others if any(map(is_number, ends(table.columns[i])))]
    if not numeric:
        raise DataError(f"{table.source} has no column of values")
    first = numeric[0]
    if len(others) > 1 and is_counter(table.columns[first]):
        if len(numeric) == 1:
            raise DataError(
                f"{table.source}: the only numbers, in {table.label(first)}, just count the "
                "rows: name the column of values with --column"
            )
        if table.header and not table.header[first]:
            del numeric[0]  # the row numbers that R and pandas write
    if len(numeric) > 1:
        raise DataError(
            f"{table.source} has several numeric columns "
            f"({listed(map(table.label, numeric))}): choose the values with --column, "
            "and any censoring with --event or --censored"
        )
    return numeric[0]


def _values_note(table: Table, column: int, decimal: str, as_row: bool) -> str:
    named = table.header or len(table.columns) > 1
    part = "the row in " if as_row else f"{table.label(column)} of " if named else ""
    sheet = f", sheet {quoted(table.dialect.sheet)}" if table.dialect.sheet else ""
    commas = ", with decimal commas" if decimal == "," else ""
    return f"Read {len(table.lines)} values from {part}{table.source}{sheet}{commas}."
