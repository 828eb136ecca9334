"""The cells of an xlsx workbook, as text."""

import io
import re
import warnings
from contextlib import closing
from dataclasses import replace
from typing import Any, TypeAlias

from exactwls._core import DataError
from exactwls._io._extras import require
from exactwls._io.reading._cells import Dialect, quoted
from exactwls._io.reading._layout import COMMENT, Grid, Row, ends
from exactwls._io.reading._numbers import is_number

_Sheets: TypeAlias = dict[str, list[Row]]

_CONDITION = re.compile(r"\[([<>=]+) ?(-?\d+(?:\.\d+)?)\]")
_FORMAT_NOISE = re.compile(r'\[[^\]]*\]|[_*].|(?<=[0#.])[Ee]\+|["\\ ]')
_SIGNED_FORMAT = re.compile(r"([<>]?)(?:[0#?.,]+|General)[^\W\d]*(\+?)[^\W\d]*")  # with any unit


def split_workbook(content: bytes, source: str, dialect: Dialect) -> Grid:
    sheets = _load(content, source, dialect, computed=False)
    name = _choose_sheet(sheets, source, dialect.sheet)
    cells = sheets[name]
    if any(cell.startswith("=") for row in cells for cell in row):
        cells = _with_results(cells, _load(content, source, dialect, computed=True)[name])
    grid = Grid([], [], {}, replace(dialect, delimiter=None, encoding=None, sheet=name))
    for line, row in enumerate(cells, 1):
        if row and (comment := COMMENT.match(row[0])):
            grid.comments[line] = " ".join(row)[comment.end() :].strip()
        elif any(row):
            grid.rows.append(row)
            grid.lines.append(line)
    return grid


def _load(content: bytes, source: str, dialect: Dialect, *, computed: bool) -> _Sheets:
    openpyxl = require("openpyxl", "reading an xlsx workbook")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which hold no data
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=computed)
            with closing(book):
                return {
                    sheet.title: _rows(sheet, dialect.decimal or ".") for sheet in book.worksheets
                }
    except Exception as error:  # openpyxl passes on whatever zipfile or the XML parser raises
        raise DataError(f"{source} is not an xlsx workbook that can be read: {error}") from error


def _rows(sheet: Any, decimal: str) -> list[Row]:
    sheet.reset_dimensions()  # some writers declare too small a range, which would lose rows
    return [tuple(_shown(cell, decimal) for cell in row) for row in sheet.iter_rows()]


def _shown(cell: Any, decimal: str) -> str:
    """A sign of censoring may be in the cell's format, which shows 600 as 600+ or >600."""
    text = _text(cell.value, decimal)
    if not text or cell.data_type != "n":
        return text
    signs = _SIGNED_FORMAT.fullmatch(
        _FORMAT_NOISE.sub("", _section(cell.number_format, cell.value))
    )
    return f"{signs[1]}{text}{signs[2]}" if signs else text


def _section(number_format: str, value: float) -> str:
    """The first part of a format whose condition, such as [>=600], is met or absent."""
    for section in number_format.split(";"):
        condition = _CONDITION.search(section)
        if not condition:
            return section
        limit = float(condition[2])
        if ("<" if value < limit else ">" if value > limit else "=") in condition[1]:
            return section
    return ""


def _text(cell: object, decimal: str) -> str:
    """A true number is written with the mark that it will be read with."""
    if isinstance(cell, float):
        return str(cell).replace(".", decimal)
    return "" if cell is None else str(cell).strip()


def _with_results(formulas: list[Row], results: list[Row]) -> list[Row]:
    """A formula whose result was never saved stays, to be reported as a bad cell."""
    return [
        tuple(result or formula for formula, result in zip(*pair, strict=True))
        for pair in zip(formulas, results, strict=True)
    ]


def _choose_sheet(sheets: _Sheets, source: str, wanted: str | None) -> str:
    if wanted is not None:
        by_key = {str(number): name for number, name in enumerate(sheets, 1)}
        by_key |= {name.casefold(): name for name in sheets}
        if wanted.casefold() not in by_key:
            listed = ", ".join(map(quoted, sheets))
            raise DataError(f"{source} has no sheet {quoted(wanted)}; its sheets are {listed}")
        return by_key[wanted.casefold()]
    filled = [name for name, rows in sheets.items() if _has_numbers(rows)]
    if not filled:
        raise DataError(f"{source} holds no rows of numbers")
    if len(filled) > 1:
        listed = ", ".join(map(quoted, filled))
        raise DataError(f"{source} has numbers on the sheets {listed}: choose one with --sheet")
    return filled[0]


def _has_numbers(rows: list[Row]) -> bool:
    filled = ends([row for row in rows if any(row)])
    return any(is_number(cell) or cell.startswith("=") for row in filled for cell in row)
