"""Comma-separated values."""

import re
import tempfile
from collections.abc import Iterator
from itertools import chain

from exactwls.tables._formats._parsing import Rows, rows_under
from exactwls.tables._formats._sheet import Sheet, notes

_EXACT_HEADER = re.compile(r"^ *n *, *r\b[\w, ]*_exact *$", re.MULTILINE)
_CELL = re.compile(r'(?:^|,)( *"[^"]*"|[^,]*)')


def write_csv(sheet: Sheet) -> Iterator[str]:
    cells = sheet.cells(lambda _, cell: f'"{cell}"' if "," in cell else cell)
    lines = map(",".join, chain([sheet.columns], cells))
    if not sheet.provenance:
        yield from lines
        return
    # Many readers skip only leading comments, so the rows wait on disk for their checksum.
    with tempfile.TemporaryFile("w+", encoding="utf-8") as spool:
        spool.writelines(line + "\n" for line in lines)
        spool.seek(0)
        yield from notes("# {}: {}", {**sheet.provenance, **sheet.closing()})
        yield from (line.rstrip("\n") for line in spool)


def read_csv(text: str, source: str) -> Rows | None:
    """Only a table of closed forms, whose cells can be longer than the csv module allows."""
    return rows_under(text, _EXACT_HEADER, _CELL)
