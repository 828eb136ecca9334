"""Reading any of our formats, or anyone's table, back into cells. Nothing in a file is run.

Released tables must stay readable for ever: tests/tables/released keeps one of each format.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from exactwls._core import DataError
from exactwls._io.reading import Dialect, Table, decode, parse_table
from exactwls.tables._formats._json import is_json, read_json
from exactwls.tables._formats._markdown import notes_as_comments
from exactwls.tables._formats._npz import is_npz, read_npz
from exactwls.tables._formats._parsing import Rows
from exactwls.tables._formats._provenance import find_provenance
from exactwls.tables._formats._registry import READERS

_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)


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
        if is_json(text):
            return _by_columns(source, *read_json(text, source))
        provenance = find_provenance(text)  # first, since a later version may not parse at all
        text = notes_as_comments(text)
        if rows := _our_rows(text, source):
            return Document(_by_rows(source, rows), provenance)
        content, dialect = text.encode(errors="replace"), replace(dialect, encoding="utf-8")
    table = parse_table(content, source, dialect, names)
    return Document(table, find_provenance("\n".join(table.comments)))


def _our_rows(text: str, source: str) -> Rows | None:
    return next(filter(None, (read(text, source) for read in READERS)), None)


def _by_rows(source: str, rows: Rows) -> Table:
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
