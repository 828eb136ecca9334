"""A Markdown table, with its provenance as a list."""

import re
from collections.abc import Iterator

from exactwls.tables._column_names import EXACT
from exactwls.tables._formats._parsing import Rows, rows_under
from exactwls.tables._formats._sheet import Sheet, notes

_EXACT_HEADER = re.compile(r"^[| ]*n *\| *r\b[\w| ]*_exact[| ]*$", re.MULTILINE)
_CELL = re.compile(r"[^\s|`]+")
_NOTE = re.compile(r"^[-*](?= \w+: `)", re.MULTILINE)


def write_markdown(sheet: Sheet) -> Iterator[str]:
    if sheet.provenance:
        yield from notes("- {}: `{}`", sheet.provenance)
        yield ""
    yield "| " + " | ".join(sheet.columns) + " |"
    yield "|" + "---:|" * len(sheet.columns)
    for row in sheet.cells(lambda column, cell: f"`{cell}`" if column.endswith(EXACT) else cell):
        yield "| " + " | ".join(row) + " |"
    yield from notes("\n- {}: `{}`", sheet.closing())


def notes_as_comments(text: str) -> str:
    return _NOTE.sub("#", text) if "`" in text else text


def read_markdown(text: str, source: str) -> Rows | None:
    """Only a table of closed forms, which stand in backticks."""
    return rows_under(text, _EXACT_HEADER, _CELL)
