"""What the readers of several formats share: rows of cells, and the lines that they are on."""

import re
from collections.abc import Iterator
from typing import TypeAlias

from exactwls._core import DataError

Rows: TypeAlias = Iterator[tuple[int, list[str]]]
"""The line and the cells of the header, and then of each row."""
_CODE_ROW = re.compile(r"""\s*[({]((?:"[^"]*"|'[^']*'|[^"'(){}])*+)[)}]\s*,?""")
_CODE_END = re.compile(r"\s*[\]}]")
_CELL = re.compile(r""""([^"]*)"|'([^']*)'|([^\s,]+)""")


def code_cells(text: str) -> list[str]:
    return ["".join(parts) for parts in _CELL.findall(text)]


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def code_rows(text: str, start: re.Match[str], header: list[str], source: str) -> Rows:
    position, line = start.end(), line_at(text, start.end())
    yield line, header
    while row := _CODE_ROW.match(text, position):
        position, line = row.end(), line + row[0].count("\n")
        yield line, [cell.removesuffix(".") for cell in code_cells(row[1])]
    if not _CODE_END.match(text, position):
        raise DataError(f"{source}: the table is cut short or damaged after line {line}")


def rows_under(text: str, header: re.Pattern[str], cell: re.Pattern[str]) -> Rows | None:
    """The rows from ``header`` on, if the text has it, with ``cell`` to find their cells."""
    start = header.search(text)
    if start is None:
        return None
    lines = enumerate(text[start.start() :].split("\n"), line_at(text, start.start()))
    return (
        (number, [found.strip('" ') for found in cell.findall(line)])
        for number, line in lines
        if line.strip("|-:, \t") and not line.startswith("#")
    )
