"""Reading whole columns as numbers."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from exactwls._core import DataError
from exactwls._io.reading._cells import Table, quoted
from exactwls._io.reading._numbers import advice_on_letters, is_number, parse_number

_NAME_IT = "name the decimal mark with --decimal point or --decimal comma"
_COMMA = re.compile("[,\uff0c]")
_BEYOND_PLAIN = {mark: re.compile(f"[^0-9eE+\n{mark}-]") for mark in ".,"}


def decimal_mark(table: Table, columns: Iterable[int]) -> str:
    """The decimal mark of these columns. Raises where their cells leave it open, or disagree.

    The other mark may group thousands. 1,234 settles nothing; 1.234 is taken at face value,
    except between semicolons, where the comma is the usual decimal mark.
    """
    if table.dialect.decimal:
        return table.dialect.decimal
    columns = list(columns)
    texts = ["".join(table.columns[column]) for column in columns]
    commas = any(map(_COMMA.search, texts))
    if not commas and table.dialect.delimiter != ";":
        return "."
    one_kind = not commas or not any("." in text for text in texts)
    if table.dialect.sheet is not None and not one_kind:
        _refuse_commas(table, columns)
    first: dict[str, str] = {}
    for marks, cell in _telling_cells(table, columns):
        first.setdefault(marks, cell)
        if one_kind and len(marks) == 1:
            break
    return _settle(first)


def _refuse_commas(table: Table, columns: list[int]) -> None:
    """A workbook's true numbers come with a point, which says nothing of those stored as text."""
    for column in columns:
        for row, text in enumerate(table.columns[column]):
            if _COMMA.search(text) and is_number(text):
                raise DataError(
                    f"{table.place(row, column)}: {quoted(text)} is stored as text: {_NAME_IT}"
                )


def _telling_cells(table: Table, columns: list[int]) -> Iterator[tuple[str, str]]:
    """The first cell that needs a point, the first that needs a comma, and the first that reads
    differently with each: the marks that suit it, and its description."""
    seen = {""}
    for column in columns:
        for row, text in enumerate(table.columns[column]):
            if "." in text or _COMMA.search(text):
                readings = {mark: number for mark in ".," if (number := parse_number(text, mark))}
                marks = "".join(readings)
                if marks not in seen and not any(n.hexadecimal for n in readings.values()):
                    seen.add(marks)
                    yield marks, f"{table.place(row, column)}: {quoted(text)}"


def _settle(first: dict[str, str]) -> str:
    if "." in first and "," in first:
        raise DataError(
            f"{first[',']} has a decimal comma, but {first['.']} has a decimal point: "
            "write all the numbers one way"
        )
    if list(first) == [".,"]:
        raise DataError(
            f"{first['.,']} is ambiguous, since its mark may set off decimals or thousands: "
            + _NAME_IT
        )
    return "," if "," in first else "."


def exact_cell(table: Table, row: int, column: int, decimal: str) -> Decimal:
    """The cell's number, exactly. A cell that holds none is reported with its line."""
    text = table.columns[column][row]
    number = parse_number(text, decimal)
    if number is None:
        fault = f"{quoted(text)} is not a number" if text else "the cell is empty"
        raise DataError(f"{table.place(row, column)}: {fault}{advice_on_letters(text)}")
    return number.value


def exact_column(table: Table, column: int, decimal: str) -> list[Decimal]:
    return [exact_cell(table, row, column, decimal) for row in range(len(table.lines))]


def float_column(table: Table, column: int, decimal: str) -> NDArray[np.float64]:
    """``exact_column`` rounded to the nearest doubles, and quick where the cells are plain."""
    cells = table.columns[column]
    text = "\n".join(cells)
    if not _BEYOND_PLAIN[decimal].search(text) and text.count("\n") < len(cells):
        with suppress(ValueError):
            return np.fromiter(map(float, text.replace(decimal, ".").split("\n")), np.float64)
    return np.fromiter(map(float, exact_column(table, column, decimal)), np.float64)
