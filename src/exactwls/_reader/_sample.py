"""Finding a sample in a table: which cells hold its values, and which mark censoring."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from exactwls._errors import ArgumentError, DataError
from exactwls._reader._columns import decimal_mark, exact_cell, exact_column, float_column
from exactwls._reader._layout import ends, is_counter, is_name
from exactwls._reader._numbers import is_number, parse_number
from exactwls._reader._source import read_table
from exactwls._reader._table import Dialect, Table, quoted

# For each column name, whether its 1 means censored.
_FLAG_NAMES = {"event": False, "status": False, "censored": True}
_TRUTH = {"true": True, "yes": True, "false": False, "no": False}
_OUTCOMES = dict.fromkeys(("censored", "suspended", "suspension"), True)
_OUTCOMES |= dict.fromkeys(("observed", "failed", "failure"), False)
# These tell a header from a title, so that a bad first cell is not taken for the header.
_VALUE_NAMES = "value", "values", "time", "x"
_SUMMARY = re.compile(
    r"(?:(?:grand |sub)?totals?|sum|summe|gesamt|mean|average|avg|median|count|min|max|sd|std"
    r"|st\.? ?dev)[ .:]*",
    re.IGNORECASE,
)
_SUMMARY_ROWS = 10
_MOST_LISTED = 8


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
    names = [*_VALUE_NAMES, *_FLAG_NAMES, *filter(None, (column, event, censored))]
    table = read_table(path, dialect, names)
    as_row = len(table.lines) == 1 and not table.header and column is event is censored is None
    table = _transposed(table) if as_row else table
    _refuse_summaries(table)
    flags = _flag_columns(table, event, censored)
    chosen = _only_numeric(table, flags) if column is None else _locate(table, column, "--column")
    if chosen in flags and not complete:
        raise ArgumentError(f"{table.label(chosen)} cannot both hold the values and mark censoring")
    decimal = decimal_mark(table, [chosen])
    notes = [_values_note(table, chosen, decimal, as_row)]
    if table.skipped:
        lines = _listed([str(line) for line in table.skipped])
        notes.append(f"Passed over as a title or units: line{'s' * (',' in lines)} {lines}.")
    if complete or not flags:
        notes.append("All are taken as observed." + ("" if complete else _hint(table, chosen)))
        return FileSample(table, chosen, decimal, None, notes)
    first, marks_censored = next(iter(flags.items()))
    one, zero = ("censored", "observed") if marks_censored else ("observed", "censored")
    notes.append(f"In {table.label(first)}, 1 is taken as {one} and 0 as {zero}.")
    return FileSample(table, chosen, decimal, _censoring(table, flags), notes)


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


def _locate(table: Table, wanted: str, option: str) -> int:
    count, found = len(table.columns), table.find(wanted)
    by_number = {str(index + 1): index for index in range(count)}
    if found is None and wanted not in by_number:
        names = f"one of {_listed([*map(quoted, table.header)])}, or " if table.header else ""
        raise ArgumentError(
            f"{table.source} has no column {quoted(wanted)}: "
            f"{option} must be {names}a number from 1 to {count}"
        )
    return by_number[wanted] if found is None else found


def _flag_columns(table: Table, event: str | None, censored: str | None) -> dict[int, bool]:
    """For each column that marks censoring, whether its 1 means censored."""
    if event is not None:
        return {_locate(table, event, "--event"): False}
    if censored is not None:
        return {_locate(table, censored, "--censored"): True}
    found = ((table.find(name), meaning) for name, meaning in _FLAG_NAMES.items())
    return {column: meaning for column, meaning in found if column is not None}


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
            f"({_listed([table.label(i) for i in numeric])}): choose the values with --column, "
            "and any censoring with --event or --censored"
        )
    return numeric[0]


def _censoring(table: Table, flags: dict[int, bool]) -> NDArray[np.bool_]:
    (first, censored), *others = ((i, _read_flags(table, i, flags[i])) for i in flags)
    for column, other in others:
        if (other != censored).any():
            raise DataError(
                f"{table.place(int((other != censored).argmax()), column)} contradicts "
                f"{table.label(first)}: choose one with --event or --censored"
            )
    return censored


def _read_flags(table: Table, column: int, marks_censored: bool) -> NDArray[np.bool_]:
    cells, censored = table.columns[column], {}
    for cell in dict.fromkeys(cells):
        truth = _truth(cell)
        if truth is None and cell.casefold() not in _OUTCOMES:
            one, zero = ("censored", "observed") if marks_censored else ("observed", "censored")
            raise DataError(
                f"{table.place(cells.index(cell), column)}: {quoted(cell)} is neither 1 ({one}) "
                f"nor 0 ({zero}); if this column does not mark censoring, use --complete"
            )
        censored[cell] = _OUTCOMES[cell.casefold()] if truth is None else truth == marks_censored
    return np.fromiter(map(censored.__getitem__, cells), bool, len(cells))


def _truth(cell: str) -> bool | None:
    number = parse_number(cell) or parse_number(cell, ",")
    if number and number.value in (0, 1):
        return bool(number.value)
    return _TRUTH.get(cell.casefold())


def _values_note(table: Table, column: int, decimal: str, as_row: bool) -> str:
    named = table.header or len(table.columns) > 1
    part = "the row in " if as_row else f"{table.label(column)} of " if named else ""
    sheet = f", sheet {quoted(table.dialect.sheet)}" if table.dialect.sheet else ""
    commas = ", with decimal commas" if decimal == "," else ""
    return f"Read {len(table.lines)} values from {part}{table.source}{sheet}{commas}."


def _hint(table: Table, values: int) -> str:
    for column, cells in enumerate(table.columns):
        if column != values and {_truth(cell) for cell in set(ends(cells))} == {True, False}:
            return f" If {table.label(column)} marks censoring, use --event or --censored."
    return ""


def _listed(names: list[str]) -> str:
    return ", ".join(names[:_MOST_LISTED]) + (", ..." if len(names) > _MOST_LISTED else "")
