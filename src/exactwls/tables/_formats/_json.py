"""JSON. We write an object with the provenance and a list of rows, and read what pandas writes."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from exactwls._core import DataError, brief
from exactwls._io.reading import Table
from exactwls.tables._formats._fields import Fields
from exactwls.tables._formats._parsing import (
    Document,
    check_cell_count,
    table_of_columns,
    table_of_rows,
)
from exactwls.tables._formats._provenance import VERSION_KEY, check_version
from exactwls.tables._formats._sheet import Sheet, notes

_JSON_START = re.compile(r'(?:\s|//.*)*+(?:\[\s*)?\{(?:\s|//.*)*+"')
_INTEGER_FIELDS = (VERSION_KEY, "digits")
_WORD = re.compile(r"\S")
_POSITION = re.compile(r"[0-9]{1,9}")


def write_json(sheet: Sheet) -> Iterator[str]:
    yield "{"
    for key, value in sheet.provenance.items():
        yield f'  "{key}": {value if key in _INTEGER_FIELDS else json.dumps(value)},'
    yield '  "rows": ['
    members = sheet.cells(lambda column, cell: f'"{column}": {sheet.quoted(column, cell)}')
    objects = ("    {" + ", ".join(row) + "}" for row in members)
    line = next(objects)
    for following in objects:
        yield line + ","
        line = following
    yield line
    yield "  ]" + "".join(notes(',\n  "{}": "{}"', sheet.closing()))
    yield "}"


def is_json(text: str) -> bool:
    return bool(_JSON_START.match(text))


def read_json(text: str, source: str) -> Document:
    """Ours, JSON lines, named fields, or any of pandas' orients. Numbers stay as printed."""
    values, lines = _decoded(text, source)
    whole = values[0]
    if values[1:]:
        return Document({"": _of_records(values, source, lines)})
    if isinstance(whole, list):
        return Document({"": _of_records(whole, source)}, unit="row")
    if _is_frame(whole):
        return Document({"": _of_frame(whole, source)}, unit="row")
    provenance = {key: value for key, value in whole.items() if isinstance(value, str)}
    check_version(provenance)
    if "schema" in whole and "data" in whole:
        whole = {"": whole["data"]}
    fields = Fields(source)
    for name, value in whole.items():
        if not isinstance(value, list | dict):
            if VERSION_KEY not in provenance:
                fields.scalars[name] = _json_cell(value)
        elif name in ("", "rows") and isinstance(value, list):
            fields.tables[""] = _of_records(value, source)
        elif isinstance(value, list) and not any(isinstance(x, list | dict) for x in value):
            fields.columns |= {name: _json_cells(value)} if value else {}
        elif leaves := _leaves(value):
            try:
                fields.tables[name] = _of_nested(value, source)
            except DataError:  # notes of any form, whose numbers the report will call unchecked
                fields.tables[f"{name}.*"] = table_of_columns(source, None, [leaves])
    return fields.document(provenance)


def _of_nested(value: Any, source: str) -> Table:
    if isinstance(value, dict):
        return _of_frame(value, source) if _is_frame(value) else _of_records([value], source)
    if isinstance(value[0], dict):
        return _of_records(value, source)
    return table_of_rows(source, None, list(map(_json_cells, value)))


def _leaves(value: Any) -> list[str]:
    leaves, left = [], [value]
    while left:
        if isinstance(item := left.pop(), list | dict):
            left += item.values() if isinstance(item, dict) else item
        else:
            leaves.append(_json_cell(item))
    return leaves


def _decoded(text: str, source: str) -> tuple[list[Any], list[int]]:
    """The values that follow one another in the text, and the line where each starts."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            name = Counter(name for name, _ in pairs).most_common(1)[0][0]
            raise DataError(f"{source}: an object has two fields named {brief(name)}")
        return found

    decoder = json.JSONDecoder(
        parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=unique
    )
    values, lines = [], [1]
    start = end = 0
    while word := _WORD.search(text, end):
        lines.append(lines[-1] + text.count("\n", start, word.start()))
        try:
            start = word.start()
            value, end = decoder.raw_decode(text, start)
        except (json.JSONDecodeError, RecursionError) as error:
            raise DataError(f"{source} is not valid JSON: {error}") from None
        values.append(value)
    return values, lines[1:]


def _of_records(rows: list[Any], source: str, lines: list[int] | None = None) -> Table:
    if not all(isinstance(row, dict) for row in rows):
        raise DataError(f"{source}: each row must be a JSON object")
    if any(isinstance(cell, list | dict) for row in rows for cell in row.values()):
        return _of_records_of_lists(rows, source, lines)
    names = sorted(dict.fromkeys(name for row in rows for name in row), key=_place_of)
    check_cell_count(source, len(names) * len(rows))
    columns = [[_json_cell(row.get(name)) for row in rows] for name in names]
    return table_of_columns(source, names, columns, lines)


def _place_of(name: str) -> tuple[int, int]:
    """The order of keys means nothing, so row names come first, and numbered columns last."""
    return (2, int(name)) if _POSITION.fullmatch(name) else (name not in ("index", "_row"), 0)


def _of_records_of_lists(rows: list[Any], source: str, lines: list[int] | None) -> Table:
    """A record such as {"n": 2, "mean": [a, b]} stands for a row at each place in its lists."""
    flat, numbers = [], []
    for row, line in zip(rows, lines or range(1, len(rows) + 1), strict=True):
        lists = {
            name: _json_cells(value)
            for name, value in row.items()
            if isinstance(value, list) and name != "removals"
        }
        if len(set(map(len, lists.values()))) > 1:
            raise DataError(f"{source}: the lists in an object must all be of one length")
        shared = {name: _json_cell(value) for name, value in row.items() if name not in lists}
        for cells in zip(*lists.values(), strict=True) if any(lists.values()) else [()]:
            flat.append(shared | dict(zip(lists, cells, strict=False)))
            numbers.append(line)
    return _of_records(flat, source, numbers)


def _is_frame(fields: dict[str, Any]) -> bool:
    """Whether this is pandas' "split", or is keyed by the labels of a Series or a DataFrame."""
    if isinstance(fields.get("data"), list) and fields.keys() <= {
        "columns",
        "index",
        "data",
        "name",
    }:
        return len(fields) > 1
    if all(isinstance(value, dict) for value in fields.values()):
        return bool(fields)
    return all(map(_POSITION.fullmatch, fields))


def _of_frame(fields: dict[str, Any], source: str) -> Table:
    """The labels of the rows become a first column with no name."""
    if isinstance(fields.get("data"), list):
        rows = list(map(_json_cells, fields["data"]))
        names = _json_cells(fields.get("columns", fields.get("name")))
        labels = _json_cells(fields["index"] if "index" in fields else list(range(len(rows))))
    elif all(isinstance(value, dict) for value in fields.values()):
        outer, inner = _ordered(fields), _ordered({key: 0 for x in fields.values() for key in x})
        check_cell_count(source, len(outer) * len(inner))
        if all(map(_POSITION.fullmatch, inner)):
            names, labels = outer, inner
            rows = [[_json_cell(fields[name].get(label)) for name in names] for label in labels]
        else:
            names, labels = inner, outer
            rows = [[_json_cell(fields[label].get(name)) for name in names] for label in labels]
    else:
        labels = _ordered(fields)
        rows = [_json_cells(fields[label]) for label in labels]
        names = list(map(str, range(max(map(len, rows)))))
    if len(labels) != len(rows):
        raise DataError(f"{source}: the index and the data must be of one length")
    labelled = [[label, *row] for label, row in zip(labels, rows, strict=True)]
    return table_of_rows(source, ["", *names], labelled)


def _ordered(fields: dict[str, Any]) -> list[str]:
    """A tool that sorts keys as text puts 10 before 2."""
    return sorted(fields, key=int) if all(map(_POSITION.fullmatch, fields)) else list(fields)


def _json_cells(value: Any) -> list[str]:
    return list(map(_json_cell, value if isinstance(value, list) else [value]))


def _json_cell(value: Any) -> str:
    return "" if value is None else str(value)
