"""Reading any of our formats, or anyone's table, back into cells. Nothing in a file is run.

Released tables must stay readable for ever: tests/tables/released keeps one of each format.
"""

import io
import re
from collections.abc import Callable, Collection
from dataclasses import replace

from exactwls._core import DataError
from exactwls._io.reading import Dialect, Table, decode, parse_number, parse_table
from exactwls.tables._formats._console import read_console
from exactwls.tables._formats._json import is_json, read_json
from exactwls.tables._formats._literals import read_literal
from exactwls.tables._formats._markdown import notes_as_comments
from exactwls.tables._formats._npy import is_npy, read_array, table_of_array
from exactwls.tables._formats._npz import is_npz, read_npz
from exactwls.tables._formats._parsing import Document, Rows, table_of_rows
from exactwls.tables._formats._provenance import VERSION_KEY, find_provenance
from exactwls.tables._formats._registry import READERS

_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)
_FIRST_GAP = re.compile(r"[.,]\d[\de+-]*([,;\t]) *-?\d+[.,]")
_PER_CENT = re.compile(r"(?<=\d) ?%(?=\s*(?:$|[-\d,;|\"]))")
_LATEX_PER_CENT = re.compile(r"(?<=\d)(?: |\\,)?\\%")
_PLAIN_NUMBER = re.compile(r"(?:^|[\s,;|&\"])\d+(?=$|[\s,;|&\"])(?! ?%)")
_WORD_OR_LEVEL = re.compile(r"[^\W\d]|(?<![\d.,])\d+ ?%")


def read_document(
    content: bytes,
    source: str,
    dialect: Dialect,
    names: Collection[str],
    is_named: Callable[[Table], bool],
) -> Document:
    """``names`` are those to expect in a header, and ``is_named`` says if a table has enough."""
    if is_npz(content):
        return read_npz(content, source)
    if is_npy(content):
        array = read_array(io.BytesIO(content), len(content), source)
        return Document({"": table_of_array(array, source)}, unit="row")
    if content.startswith(b"PK\x03\x04"):
        return _commented(parse_table(content, source, dialect, names))
    text, _ = decode(content, source, dialect.encoding)
    text = _FENCE.sub("", text) if "```" in text else text
    if is_json(text):
        return read_json(text, source)
    provenance = find_provenance(text)  # first, since a later version may not parse at all
    text = notes_as_comments(text)
    if "%" in text:
        sign = _LATEX_PER_CENT if r"\begin" in text else _PER_CENT
        text = "\n".join(_without_per_cent_signs(line, sign) for line in text.split("\n"))
    if rows := _our_rows(text, source):
        return Document({"": _by_rows(source, rows)}, provenance)
    dialect = replace(dialect, encoding="utf-8")
    if VERSION_KEY in provenance:
        return _commented(parse_table(text.encode(errors="replace"), source, dialect, names))
    return _read_foreign(text, source, dialect, names, is_named)


def _without_per_cent_signs(line: str, sign: re.Pattern[str]) -> str:
    """12.9% becomes 12.9e-2, unless the line may be a header of names such as 5%."""
    is_row = _PLAIN_NUMBER.search(line) or not _WORD_OR_LEVEL.search(line)
    return sign.sub("e-2", line) if is_row else line


def _read_foreign(
    text: str,
    source: str,
    dialect: Dialect,
    names: Collection[str],
    is_named: Callable[[Table], bool],
) -> Document:
    if tables := read_literal(text, source):
        return Document(tables)
    printed, content = read_console(text, source, dialect), text.encode(errors="replace")
    if printed and printed.certain:
        return Document(printed.tables)
    # Only columns without names may be ragged: in others a missing cell would shift the rest.
    ragged = printed and not is_named(printed.tables[""]) and Document(printed.tables)
    try:
        table = parse_table(content, source, dialect, names)
    except DataError:
        if ragged and "," not in text:
            return ragged
        raise
    lone = not (table.dialect.delimiter or table.header)
    if lone and (mark := _FIRST_GAP.search(table.columns[0][-1])):
        # A triangle of two rows has too few delimiters to be told by.
        return _commented(parse_table(content, source, replace(dialect, delimiter=mark[1]), names))
    spaced = table.dialect.delimiter in (None, " ")
    return ragged if ragged and spaced and not is_named(table) else _commented(table)


def _commented(table: Table) -> Document:
    return Document({"": table}, find_provenance("\n".join(table.comments)))


def _our_rows(text: str, source: str) -> Rows | None:
    return next(filter(None, (read(text, source) for read in READERS)), None)


def _by_rows(source: str, rows: Rows) -> Table:
    found = list(rows)
    lines, cells = [line for line, _ in found], [row for _, row in found]
    header = cells[0] if cells else []
    for line, row in found:
        if len(row) != len(header):
            raise DataError(
                f"{source}, line {line}: the header has {len(header)} cells, "
                f"but this row has {len(row)}"
            )
    if any("." in cell and parse_number(cell) for cell in header):  # a matrix has no header
        return table_of_rows(source, None, cells, lines)
    return table_of_rows(source, header, cells[1:], lines[1:])
