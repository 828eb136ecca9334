"""What the readers of several formats share: rows of cells, and the lines that they are on."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NoReturn, TypeAlias

from exactwls._core import DataError, LimitError
from exactwls._io.reading import Dialect, Table
from exactwls.tables._column_names import EXACT

MAX_CELLS = 12 * 10**6
"""Our largest table has 8 million in npz."""
MAX_UNLABELLED = 2 * 10**6
"""The cells of one vector or matrix. Our largest table has half as many rows."""
_MISSING = {
    "",
    "na",
    "n/a",
    "#n/a",
    "<na>",
    "nan",
    "-nan",
    "null",
    "none",
    "missing",
    "--",
    *".-*\u2013\u2014\u22c5",
}

Rows: TypeAlias = Iterator[tuple[int, list[str]]]
"""The line and the cells of the header, and then of each row."""
_CODE_ROW = re.compile(r"""\s*[({]((?:"[^"]*"|'[^']*'|[^"'(){}])*+)[)}]\s*,?""")
_CODE_END = re.compile(r"\s*[\]}]")
_CELL = re.compile(r""""([^"]*)"|'([^']*)'|([^\s,]+)""")


@dataclass(frozen=True)
class Document:
    tables: dict[str, Table]
    """By the name that the file gives each, which is "" for its only or its main table."""
    provenance: dict[str, str] = field(default_factory=dict)
    unit: str = "line"
    """What a table's ``lines`` count."""
    constants: dict[str, str] = field(default_factory=dict)
    """What a file with named fields says once of all its tables, such as n."""


def is_missing(cell: str) -> bool:
    """Whether the cell is how some program leaves a place empty."""
    return cell.lower() in _MISSING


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
    """The rows from a ``header`` of closed forms on, with ``cell`` to find their cells."""
    start = header.search(text) if EXACT in text else None
    if start is None:
        return None
    lines = enumerate(text[start.start() :].split("\n"), line_at(text, start.start()))
    return (
        (number, [found.strip('" ') for found in cell.findall(line)])
        for number, line in lines
        if line.strip("|-:, \t") and not line.startswith("#")
    )


def table_of_columns(
    source: str,
    header: Sequence[str] | None,
    columns: list[list[str]],
    lines: Sequence[int] | None = None,
) -> Table:
    """Cells that a program wrote, and so have a decimal point. ``lines`` default to the rows."""
    count = max(map(len, columns), default=0)
    if not count:
        raise DataError(f"{source} holds no rows of numbers")
    if any(len(cells) != count for cells in columns):
        raise DataError(f"{source}: the columns must all be of one length")
    names = None if header is None else tuple(header)
    return Table(source, names, columns, lines or range(1, count + 1), [], [], Dialect(decimal="."))


def table_of_rows(
    source: str,
    header: Sequence[str] | None,
    rows: Sequence[Sequence[str]],
    lines: Sequence[int] | None = None,
) -> Table:
    """Short rows end in empty cells."""
    width = max(map(len, rows), default=0)
    check_cell_count(source, len(rows) * width)
    if rows and header is not None and len(header) != width:
        raise DataError(f"{source}: the header has {len(header)} cells, but a row has {width}")
    columns = list(map(list, zip_longest(*rows, fillvalue="")))
    return table_of_columns(source, header, columns, lines)


def check_cell_count(source: str, count: int, most: int = MAX_CELLS) -> None:
    if count > most:
        raise LimitError(f"{source} holds {count} cells, and at most {most} can be checked at once")


def refuse_elision(source: str, line: int) -> NoReturn:
    raise DataError(
        f"{source}, line {line}: the program left some of the numbers out of this print: "
        "save them all, as numpy.savetxt, DataFrame.to_csv and R's write.csv do"
    )
