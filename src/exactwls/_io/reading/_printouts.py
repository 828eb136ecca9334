"""The results of other programs' fits: a row for each of many, or the named numbers of one.

Both become records, which map a name to its cell. What a name means is the caller's affair.
"""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, TypeAlias

from exactwls._core import ArgumentError, DataError, LimitError
from exactwls._io.reading._cells import Dialect, Table, name_key
from exactwls._io.reading._columns import decimal_mark
from exactwls._io.reading._delimited import split_text
from exactwls._io.reading._layout import COMMENT, Grid
from exactwls._io.reading._numbers import is_number, parse_number
from exactwls._io.reading._source import decode, parse_table
from exactwls._io.reading._workbook import split_workbook

Cell: TypeAlias = Decimal | str | None
"""A number, other text, or nothing."""

_WORKBOOK = b"PK\x03\x04"
_ABSENT = {"", "na", "n/a", "#n/a", "<na>", "null", "none", "-", "."}
_FILLERS = {"the", "is", "parameter", "estimate", "estimated", "est", "point", "value"}
_SYNONYMS = {
    "standard_errors?|std_?err(?:or)?": "se",
    "loglik(?:elihood)?|log_lik": "log_likelihood",
    "loc": "location",
    "quantiles_0_1": "b10",
}
_NAMED_NUMBER = re.compile(
    r"(?P<name>[^\W\d][\w .()\[\]-]{0,80}?)[\s'\"=:,;|]+(?:np\.float64\()?"
    r"(?P<number>[-+\u2212]?(?>(?:\d+(?:[.,]\d+)*\.?|\.\d+)(?:[ed][-+]?\d+)?)(?!%)"
    r"|[-+]?(?:nan?|inf|infinity)\b)"
    r"(?P<more>(?:[\s,;|(\[]+[-+\u2212]?\.?\d[\d.,e+-]*[)\]]?)*)",
    re.IGNORECASE,
)
_ROW_OF_NUMBERS = re.compile(rb"^[ \t]*-?\d[-+\d.,;e \t]*\r?$", re.MULTILINE)
_ROW_IN_BRACKETS = re.compile(r"^(?:[ \t]*\( *\d[\d.e+-]*\))+[ \t]*$", re.MULTILINE)
_UNREAD = Decimal("nan")
"""For numbers with no name of their own, so that the caller can list them."""
_LONGEST_LINE = 2000
_LONGEST_FIT = 2**18


@dataclass(frozen=True)
class Record:
    place: str
    """Where it is, for a message."""
    cells: list[tuple[str, Cell]]
    """With their names, as the file has them."""


def plain_name(name: str) -> str:
    """A name in lower case, with underscores and without a unit or words that add nothing.

    >>> plain_name("Scale parameter (h)"), plain_name("Std. Error shape"), plain_name("logLik")
    ('scale', 'shape_se', 'log_likelihood')
    """
    # Brackets that touch the name, as in Log(scale), are no unit.
    words = re.findall(r"[^\W_]+", name_key(name) if re.search(r"\s[(\[]", name) else name.lower())
    plain = "_".join(word for word in words if word not in _FILLERS)
    for pattern, ours in _SYNONYMS.items():
        plain = re.sub(rf"(?<![^_])(?:{pattern})(?![^_])", ours, plain)
    return f"{plain[3:]}_se" if plain.startswith("se_") else plain


def read_records(
    content: bytes, source: str, dialect: Dialect, key: str, is_value: Callable[[str], bool]
) -> list[Record]:
    """The rows under the header that has the column ``key``. They need hold no number.

    In JSON they are a list of objects, or an object whose names are the keys.
    """
    if content.startswith(_WORKBOOK):
        grid = split_workbook(content, source, dialect)
    else:
        text = _text(content, source, dialect)
        if (document := _json(text, source)) is not None:
            return list(_json_records(document, source, key))
        delimiter = dialect.delimiter or _delimiter_beside(key, text)
        grid = split_text(text, source, replace(dialect, delimiter=delimiter))
    table = _under_header(grid, source, key)
    header = table.header or ()
    mark = decimal_mark(table, [i for i, name in enumerate(header) if is_value(name)])
    return [
        Record(f"{source}, line {line}", _cells(zip(header, row, strict=True), mark))
        for line, row in table.rows()
    ]


def read_record(
    content: bytes, source: str, dialect: Dialect, is_value: Callable[[str], bool]
) -> Record:
    """One fit: JSON, a table with names along one side, or text with a name before each number."""
    if len(content) > _LONGEST_FIT:
        raise LimitError(
            f"{source} is over {_LONGEST_FIT >> 10} KiB, which is too long for one fit"
        )
    if content.startswith(_WORKBOOK):
        table = parse_table(content, source, dialect)
        return Record(source, _table_cells(table, is_value))
    text = _text(content, source, dialect)
    with suppress(DataError):  # it may be a dictionary as Python prints it
        document = _json(text, source)
        lone = document[0] if type(document) is list and len(document) == 1 else document
        if isinstance(lone, _Object):
            return Record(source, list(_flattened(lone)))
    nameless = [(" ".join(row.split()), _UNREAD) for row in _ROW_IN_BRACKETS.findall(text)]
    cells = _text_cells(_ROW_IN_BRACKETS.sub("", text), source, dialect, is_value)
    return Record(source, [*cells, *nameless])


def _text_cells(
    text: str, source: str, dialect: Dialect, is_value: Callable[[str], bool]
) -> list[tuple[str, Cell]]:
    try:
        content = text.encode(errors="replace")
        table = parse_table(content, source, replace(dialect, encoding="utf-8"))
    except DataError:
        return _named_numbers(text, source, dialect)
    tabled = _table_cells(table, is_value) if any(_header(table)) else []
    listed = [] if tabled and not table.skipped else _named_numbers(text, source, dialect)
    return max(tabled or listed, listed, key=lambda x: _count_values(x, is_value))


def advice_on_fits(content: bytes, source: str) -> str | None:
    """What to do with a file that was taken for a table, if it holds the parameters of fits."""
    if len(content) > _LONGEST_FIT:
        return None

    def is_parameter(name: str) -> bool:
        return plain_name(name) in ("shape", "location", "scale")

    with suppress(DataError):
        records = read_records(content, source, Dialect(), "case", is_parameter)
        if any(is_parameter(name) for record in records for name, _ in record.cells):
            return f"{source} looks like results for the suite: use 'exactwls suite judge'"
    with suppress(DataError):
        cells = read_record(content, source, Dialect(), is_parameter).cells
        names = {plain_name(name) for name, cell in cells if isinstance(cell, Decimal)}
        # A table may record the parameters that it was made with.
        vectors = {plain_name(name) for name, cell in cells if isinstance(cell, str)}
        is_table = len(_ROW_OF_NUMBERS.findall(content)) > 2 or vectors & {"mean", "variance"}
        if "scale" in names and names & {"shape", "location"} and not (is_table or "r" in names):
            return f"{source} looks like a fit: to judge it, name the data with --data FILE"
    return None


def _count_values(cells: list[tuple[str, Cell]], is_value: Callable[[str], bool]) -> int:
    return sum(is_value(name) and isinstance(cell, Decimal) for name, cell in cells)


def _text(content: bytes, source: str, dialect: Dialect) -> str:
    if dialect.sheet is not None:
        raise ArgumentError(f"--sheet is for xlsx workbooks, and {source} is not one")
    return decode(content, source, dialect.encoding)[0]


def cell_of(text: str, mark: str = ".") -> Cell:
    if text.strip().lower() in _ABSENT:
        return None
    number = parse_number(text, mark)
    return text if number is None else number.value


def _cells(pairs: Iterable[tuple[str, str]], mark: str) -> list[tuple[str, Cell]]:
    return [(name, cell_of(text, mark)) for name, text in pairs]


def _delimiter_beside(key: str, text: str) -> str:
    """From the header alone, since a program's messages may hold any character."""
    for line in text.split("\n"):
        words = [word.casefold() for word in re.split(r'[\s,;|"]+', line) if word]
        if key in words and len(words) > 1 and not COMMENT.match(line):
            for delimiter in ";\t|, ":
                cells = [cell.strip(' "').casefold() for cell in line.split(delimiter)]
                if key in cells and (delimiter != " " or "scale" in cells):
                    return delimiter
    return ","


def _under_header(grid: Grid, source: str, key: str) -> Table:
    tops = (i for i, row in enumerate(grid.rows) if key in map(str.casefold, row))
    if (top := next(tops, None)) is None:
        raise DataError(f"{source} has no header with a column named {key!r}")
    header, rows, lines = grid.rows[top], grid.rows[top + 1 :], grid.lines[top + 1 :]
    if rows and all(len(row) == len(header) + 1 and row[0].isdecimal() for row in rows):
        header = ("", *header)  # R leaves its row names unnamed
    # Between spaces, a missing cell would shift the others into the wrong columns.
    least = len(header) if grid.dialect.delimiter == " " else 0
    for row, line in zip(rows, lines, strict=True):
        if len(row) < least or any(row[len(header) :]):
            raise DataError(
                f"{source}, line {line}: the header has {len(header)} cells, but this row has "
                f"{len(row)}; a cell that holds the delimiter needs quotes"
            )
    columns = [[row[i] if i < len(row) else "" for row in rows] for i in range(len(header))]
    return Table(source, header, columns, lines, [], [], grid.dialect)


def _header(table: Table) -> tuple[str, ...]:
    """R prints nothing above the names of the rows, so that its header passes for a title."""
    above = ("", *"".join(table.titles[-1:]).split())
    return table.header or (
        above if len(above) == len(table.columns) else ("",) * len(table.columns)
    )


def _table_cells(table: Table, is_value: Callable[[str], bool]) -> list[tuple[str, Cell]]:
    """With names down a column, "shape" under "se" is "shape se"."""
    numeric = [i for i, cells in enumerate(table.columns) if any(map(is_number, cells))]
    header = _header(table)
    for place, labels in enumerate(table.columns):
        if any(map(is_value, labels)):
            used = [i for i in numeric if i > place or header[i]]  # not the rows' own numbers
            bare = [i for i in used if not plain_name(header[i])] or [i for i in used if i > place]
            pairs = (
                (label if [i] == bare[:1] else f"{label} {header[i] or f'column {i + 1}'}", cell)
                for i in used
                for label, cell in zip(labels, table.columns[i], strict=True)
            )
            return _cells(pairs, decimal_mark(table, used))
    if len(table.lines) > 1 and any(map(is_value, header)):
        raise DataError(
            f"{table.source} has {len(table.lines)} rows under its names, and a fit has one: "
            f"delete the others, from line {table.lines[1]} on"
        )
    row = (cells[0] for cells in table.columns)
    return _cells(zip(header, row, strict=True), decimal_mark(table, numeric))


def _named_numbers(text: str, source: str, dialect: Dialect) -> list[tuple[str, Cell]]:
    found: list[tuple[int, str, str]] = []
    for number, line in enumerate(text.split("\n"), 1):
        if not COMMENT.match(line):
            for match in _NAMED_NUMBER.finditer(line[:_LONGEST_LINE]):
                name = match["name"]
                if plain_name(name) == "se" and found and found[-1][0] == number:
                    name = f"{found[-1][1]} {name}"
                found.append((number, name, match["number"].rstrip(".")))
                if more := match["more"].strip():
                    found.append((number, f"{name} {more}", "nan"))
    lines, names, cells = zip(*found, strict=True) if found else ((), (), ())
    mark = decimal_mark(Table(source, None, [list(cells)], lines, [], [], dialect), [0])
    return _cells(zip(names, cells, strict=True), mark)


class _Object(list[tuple[str, Any]]):
    """A JSON object, with any name that it repeats."""


def _json(text: str, source: str) -> Any:
    """None for text that does not open as JSON does."""
    if not re.match(r"\s*(?:\{|\[\s*[{\]])", text):
        return None
    numbers: dict[str, Any] = dict.fromkeys(("parse_float", "parse_int", "parse_constant"), cell_of)
    try:
        return json.loads(text, object_pairs_hook=_Object, **numbers)
    except (ValueError, RecursionError) as error:
        raise DataError(f"{source} is not valid JSON: {error}") from None


def _json_records(document: list[Any], source: str, key: str) -> Iterator[Record]:
    keyed = isinstance(document, _Object)
    for number, item in enumerate(document, 1):
        place = f"{source}, entry {number}"
        named, fields = ([(key, item[0])], item[1] or _Object()) if keyed else ([], item)
        if not isinstance(fields, _Object):
            raise DataError(f"{place}: the results of a {key} must be an object of named values")
        yield Record(place, [*named, *_flattened(fields)])


def _flattened(fields: _Object, outer: str = "") -> Iterator[tuple[str, Cell]]:
    """The names of an object inside another follow its own. Some languages box each number."""
    for name, value in fields:
        inner = value[0] if type(value) is list and len(value) == 1 else value
        if isinstance(inner, _Object):
            yield from _flattened(inner, "" if name == "parameters" else f"{name} ")
        elif isinstance(inner, list) and [type(x) is list and len(x) for x in inner] == [2, 2]:
            yield f"{outer}{name}", cell_of(str(inner[0][1]))  # a matrix of covariances
            yield f"{outer}{name} diagonal", _UNREAD
        elif isinstance(inner, list):
            yield f"{outer}{name}", "; ".join(map(str, inner)) or None
        else:
            yield f"{outer}{name}", cell_of(str(inner))
