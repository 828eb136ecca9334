"""Reading any of our formats, or anyone's table, back into cells. Nothing in a file is run.

Released tables must stay readable for ever: tests/tables/released keeps one of each format.
"""

import json
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from exactwls._core import DataError
from exactwls._io.reading import Dialect, Table, decode, parse_table
from exactwls.tables._formats._latex import from_latex
from exactwls.tables._formats._npz import is_npz, read_npz
from exactwls.tables._formats._provenance import check_version, find_provenance

_Rows: TypeAlias = Iterator[tuple[int, list[str]]]
"""The line and the cells of the header, and then of each row."""

_C_START = re.compile(r"^static const struct \w+\s*\{([^{}]*)\}\s*\w+\[\]\s*=\s*\{", re.MULTILINE)
_PYTHON_START = re.compile(r"^COLUMNS = \(([^()]*)\)\s*ROWS = \[", re.MULTILINE)
_LATEX_START = re.compile(r"^ *\\begin\{tabular\}.*", re.MULTILINE)
_EXACT_HEADER = re.compile(r"^[| ]*n *([,| ]) *r\b[\w,| ]*_exact[| ]*$", re.MULTILINE)
_JSON_START = re.compile(r'(?:\s|//.*)*+(?:\[\s*)?\{(?:\s|//.*)*+"')
_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)
_CODE_ROW = re.compile(r"""\s*[({]((?:"[^"]*"|'[^']*'|[^"'(){}])*+)[)}]\s*,?""")
_CODE_END = re.compile(r"\s*[\]}]")
_CELL = re.compile(r""""([^"]*)"|'([^']*)'|([^\s,]+)""")
_CSV_CELL = re.compile(r'(?:^|,)( *"[^"]*"|[^,]*)')
_SPACED_CELL = re.compile(r"[^\s|`]+")
_MARKDOWN_NOTE = re.compile(r"^[-*](?= \w+: `)", re.MULTILINE)


@dataclass(frozen=True)
class Document:
    table: Table
    provenance: dict[str, str]
    unit: str = "line"
    """What ``table.lines`` counts."""


def read_document(
    content: bytes, source: str, dialect: Dialect, names: Collection[str]
) -> Document:
    if is_npz(content):
        return _by_columns(source, *read_npz(content, source))
    if not content.startswith(b"PK\x03\x04"):
        text, _ = decode(content, source, dialect.encoding)
        text = _FENCE.sub("", text)
        if _JSON_START.match(text):
            return _by_columns(source, *_read_json(text, source))
        provenance = find_provenance(text)  # first, since a later version may not parse at all
        text = _MARKDOWN_NOTE.sub("#", text)
        if rows := _our_rows(text, source):
            return Document(_by_rows(source, rows), provenance)
        content, dialect = text.encode(errors="replace"), replace(dialect, encoding="utf-8")
    table = parse_table(content, source, dialect, names)
    return Document(table, find_provenance("\n".join(table.comments)))


def _our_rows(text: str, source: str) -> _Rows | None:
    """The rows, in the formats that the tolerant reader cannot take."""
    if start := _C_START.search(text):
        return _code_rows(text, start, re.findall(r"(\w+)\s*;", start[1]), source)
    if start := _PYTHON_START.search(text):
        return _code_rows(text, start, _cells(start[1]), source)
    if start := _LATEX_START.search(text):
        return _latex_rows(text, start, source)
    # A closed form can hold commas, and be longer than the csv module allows.
    if header := _EXACT_HEADER.search(text):
        return _exact_rows(text, header)
    return None


def _cells(text: str) -> list[str]:
    return ["".join(parts) for parts in _CELL.findall(text)]


def _line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _code_rows(text: str, start: re.Match[str], header: list[str], source: str) -> _Rows:
    position, line = start.end(), _line_at(text, start.end())
    yield line, header
    while row := _CODE_ROW.match(text, position):
        position, line = row.end(), line + row[0].count("\n")
        yield line, [cell.removesuffix(".") for cell in _cells(row[1])]
    if not _CODE_END.match(text, position):
        raise DataError(f"{source}: the table is cut short or damaged after line {line}")


def _latex_rows(text: str, start: re.Match[str], source: str) -> _Rows:
    body, end, rest = text[start.end() :].partition(r"\end{tabular}")
    if not end:
        raise DataError(rf"{source}: the table is cut short, before \end{{tabular}}")
    if _LATEX_START.search(rest):
        raise DataError(f"{source} holds more than one tabular: check them one at a time")
    for number, line in enumerate(body.split("\n"), _line_at(text, start.end())):
        for row in re.sub(r"%.*|\\(?:hline|toprule|midrule|bottomrule)", "", line).split(r"\\"):
            if row.strip():
                yield number, [from_latex(cell) for cell in row.split("&")]


def _exact_rows(text: str, header: re.Match[str]) -> _Rows:
    cell = _CSV_CELL if header[1] == "," else _SPACED_CELL
    lines = text[header.start() :].split("\n")
    for number, line in enumerate(lines, _line_at(text, header.start())):
        if line.strip("|-:, \t") and not line.startswith("#"):
            yield number, [found.strip('" ') for found in cell.findall(line)]


def _by_rows(source: str, rows: _Rows) -> Table:
    _, header = next(rows, (0, []))
    lines, columns = [], [list[str]() for _ in header]
    for line, cells in rows:
        if len(cells) != len(header):
            raise DataError(
                f"{source}, line {line}: the header has {len(header)} cells, "
                f"but this row has {len(cells)}"
            )
        lines.append(line)
        for column, cell in zip(columns, cells, strict=True):
            column.append(cell)
    return _table(source, header, columns, lines)


def _by_columns(source: str, columns: dict[str, list[str]], provenance: dict[str, str]) -> Document:
    count = max(map(len, columns.values()), default=0)
    if any(len(cells) != count for cells in columns.values()):
        raise DataError(f"{source}: the columns must all be of one length")
    table = _table(source, list(columns), list(columns.values()), range(1, count + 1))
    return Document(table, provenance, "row")


def _table(source: str, header: list[str], columns: list[list[str]], lines: Sequence[int]) -> Table:
    if not lines:
        raise DataError(f"{source} holds no rows of numbers")
    return Table(source, tuple(header), columns, lines, [], [], Dialect(decimal="."))


def _read_json(text: str, source: str) -> tuple[dict[str, list[str]], dict[str, str]]:
    """Ours, a list of objects, or an object of lists. Numbers stay as they were printed."""
    try:
        whole = json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except (ValueError, RecursionError) as error:
        raise DataError(f"{source} is not valid JSON: {error}") from None
    fields = whole if isinstance(whole, dict) else {"rows": whole}
    provenance = {key: value for key, value in fields.items() if isinstance(value, str)}
    check_version(provenance)
    columns = {key: value for key, value in fields.items() if isinstance(value, list)}
    if (rows := columns.get("rows")) is not None:
        if not all(isinstance(row, dict) for row in rows):
            raise DataError(f"{source}: each row must be a JSON object")
        names = dict.fromkeys(name for row in rows for name in row)
        columns = {name: [row.get(name) for row in rows] for name in names}
    return {name: list(map(_json_cell, cells)) for name, cells in columns.items()}, provenance


def _json_cell(value: Any) -> str:
    return "" if value is None else str(value)
