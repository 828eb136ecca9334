"""Columns aligned with spaces."""

import re
from collections.abc import Iterator
from itertools import chain

from exactwls.tables._column_names import EXACT, HEX, KEYS
from exactwls.tables._formats._parsing import Rows, rows_under
from exactwls.tables._formats._sheet import Sheet, notes
from exactwls.tables._request import Request

_HEX_WIDTH = len("-0x1.0000000000000p-1000")
_EXACT_WIDTH = 32  # A longer closed form pushes the next one aside.
_DECIMAL_PADDING = len("-0.0000")
_EXACT_HEADER = re.compile(r"^ *n +r\b[\w ]*_exact *$", re.MULTILINE)
_CELL = re.compile(r"\S+")


def write_text(sheet: Sheet) -> Iterator[str]:
    yield from notes("# {}: {}", sheet.provenance)
    widths = [max(len(column), _width(sheet.request, column)) for column in sheet.columns]
    for row in chain([sheet.columns], sheet.rows()):
        yield "  ".join(map(_aligned, sheet.columns, row, widths)).rstrip()
    yield from notes("# {}: {}", sheet.closing())


def _width(request: Request, column: str) -> int:
    if column in request.integer_keys:
        return len(str(request.sizes[-1]))
    if column in KEYS:
        return request.key_widths[column]
    if column.endswith(HEX):
        return _HEX_WIDTH
    if column.endswith(EXACT):
        return _EXACT_WIDTH
    return request.digits + _DECIMAL_PADDING


def _aligned(column: str, cell: str, width: int) -> str:
    if column in KEYS:
        return cell.rjust(width)
    return (cell if cell.startswith("-") else " " + cell).ljust(width)


def read_text(text: str, source: str) -> Rows | None:
    """Only a table of closed forms, whose commas would mislead the reader of users' files."""
    return rows_under(text, _EXACT_HEADER, _CELL)
