"""JSON: an object with the provenance and a list of rows."""

import json
import re
from collections.abc import Iterator
from typing import Any

from exactwls._core import DataError
from exactwls.tables._formats._provenance import check_version
from exactwls.tables._formats._sheet import Sheet, notes, quoted_cell

_JSON_START = re.compile(r'(?:\s|//.*)*+(?:\[\s*)?\{(?:\s|//.*)*+"')


def write_json(sheet: Sheet) -> Iterator[str]:
    yield "{"
    for key, value in sheet.provenance.items():
        yield f'  "{key}": {value if value.isdecimal() else json.dumps(value)},'
    yield '  "rows": ['
    members = sheet.cells(lambda column, cell: f'"{column}": {quoted_cell(column, cell)}')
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


def read_json(text: str, source: str) -> tuple[dict[str, list[str]], dict[str, str]]:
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
