"""A Python module of literals. It is read back as text, and never run."""

import re
from collections.abc import Iterator

from exactwls.tables._formats._parsing import Rows, code_cells, code_rows
from exactwls.tables._formats._sheet import Sheet, notes

_PYTHON_START = re.compile(r"^COLUMNS = \(([^()]*)\)\s*ROWS = \[", re.MULTILINE)


def write_python(sheet: Sheet) -> Iterator[str]:
    yield from notes("# {}: {}", sheet.provenance)
    yield "COLUMNS = (" + ", ".join(f'"{column}"' for column in sheet.columns) + ")"
    yield "ROWS = ["
    yield from ("    (" + ", ".join(row) + ")," for row in sheet.cells(sheet.quoted))
    yield "]"
    yield from notes("# {}: {}", sheet.closing())


def read_python(text: str, source: str) -> Rows | None:
    start = _PYTHON_START.search(text) if "ROWS" in text else None
    return code_rows(text, start, code_cells(start[1]), source) if start else None
