"""The text formats. Each turns a sheet into lines, as its rows arrive."""

import hashlib
import json
import math
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import TypeAlias

from exactwls._core import LimitError
from exactwls.tables._blocks import EXACT, HEX, INTEGER_KEYS, KEYS
from exactwls.tables._formats._latex import to_latex
from exactwls.tables._formats._provenance import CHECKSUM_KEY, Checksum
from exactwls.tables._request import Request

Row: TypeAlias = tuple[str, ...]


def check_double(column: str, decimal: str, double: float) -> float:
    """``double``, unless it is what overflow or underflow left of ``decimal``."""
    if math.isinf(double) or (double == 0 and decimal != "0"):
        raise LimitError(
            f"the {column} value {decimal} is outside the range of a double: "
            "leave out hex, and choose a format other than c and npz"
        )
    return double


_HEX_WIDTH = len("-0x1.0000000000000p-1000")
_EXACT_WIDTH = 32  # A longer closed form pushes the next one aside.
_DECIMAL_PADDING = len("-0.0000")


@dataclass
class Sheet:
    """A table on its way out. ``provenance`` is empty for a bare one."""

    request: Request
    provenance: Mapping[str, str]
    source: Iterable[Row]

    def __post_init__(self) -> None:
        self.columns = self.request.columns
        self._checksum = Checksum(self.columns)

    def rows(self) -> Iterator[Row]:
        for row in self.source:
            self._checksum.add(row)
            yield row

    def cells(self, spell: Callable[[str, str], str]) -> Iterator[Iterator[str]]:
        """The rows, with ``spell(column, cell)`` for each cell."""
        return (map(spell, self.columns, row) for row in self.rows())

    def closing(self) -> dict[str, str]:
        """The provenance that is known only after the last row."""
        return {CHECKSUM_KEY: str(self._checksum)} if self.provenance else {}


def _notes(pattern: str, fields: Mapping[str, str]) -> list[str]:
    return [pattern.format(*field) for field in fields.items()]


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
        yield from _notes("# {}: {}", {**sheet.provenance, **sheet.closing()})
        yield from (line.rstrip("\n") for line in spool)


def write_text(sheet: Sheet) -> Iterator[str]:
    yield from _notes("# {}: {}", sheet.provenance)
    widths = [max(len(column), _width(sheet.request, column)) for column in sheet.columns]
    for row in chain([sheet.columns], sheet.rows()):
        yield "  ".join(map(_aligned, sheet.columns, row, widths)).rstrip()
    yield from _notes("# {}: {}", sheet.closing())


def _width(request: Request, column: str) -> int:
    if column in INTEGER_KEYS:
        return len(str(request.sizes[-1]))
    if column in request.quantity.arguments:
        return request.grid_widths[request.quantity.arguments.index(column)]
    if column.endswith(HEX):
        return _HEX_WIDTH
    if column.endswith(EXACT):
        return _EXACT_WIDTH
    return request.digits + _DECIMAL_PADDING


def _aligned(column: str, cell: str, width: int) -> str:
    if column in KEYS:
        return cell.rjust(width)
    return (cell if cell.startswith("-") else " " + cell).ljust(width)


def write_json(sheet: Sheet) -> Iterator[str]:
    yield "{"
    for key, value in sheet.provenance.items():
        yield f'  "{key}": {value if value.isdecimal() else json.dumps(value)},'
    yield '  "rows": ['
    members = sheet.cells(lambda column, cell: f'"{column}": {_quoted(column, cell)}')
    objects = ("    {" + ", ".join(row) + "}" for row in members)
    line = next(objects)
    for following in objects:
        yield line + ","
        line = following
    yield line
    yield "  ]" + "".join(_notes(',\n  "{}": "{}"', sheet.closing()))
    yield "}"


def _quoted(column: str, cell: str) -> str:
    return cell if column in INTEGER_KEYS else f'"{cell}"'


def write_python(sheet: Sheet) -> Iterator[str]:
    yield from _notes("# {}: {}", sheet.provenance)
    yield "COLUMNS = (" + ", ".join(f'"{column}"' for column in sheet.columns) + ")"
    yield "ROWS = ["
    yield from ("    (" + ", ".join(row) + ")," for row in sheet.cells(_quoted))
    yield "]"
    yield from _notes("# {}: {}", sheet.closing())


def write_c(sheet: Sheet) -> Iterator[str]:
    request = sheet.request
    name = f"exactwls_{request.family.name}_{request.quantity.name}"
    # With a guard of its own, a second table of this name is a compile error, not a silent loss.
    guard = f"{name}_{hashlib.sha256(request.command().encode()).hexdigest()[:8]}_h".upper()
    yield from _notes("// {}: {}", sheet.provenance)
    yield f"#ifndef {guard}"
    yield f"#define {guard}"
    yield "#define EXACTWLS_COUNT(table) (sizeof(table) / sizeof((table)[0]))"
    yield f"static const struct {name} {{"
    yield from (f"    {_c_type(column)}{column};" for column in sheet.columns)
    yield f"}} {name}[] = {{"
    yield from ("    {" + ", ".join(row) + "}," for row in sheet.cells(_c_literal))
    yield "};"
    yield "#endif"
    yield from _notes("// {}: {}", sheet.closing())


def _c_type(column: str) -> str:
    if column in INTEGER_KEYS:
        return "int "
    return "const char *" if column.endswith(EXACT) else "double "


def _c_literal(column: str, cell: str) -> str:
    if column.endswith(EXACT):
        return f'"{cell}"'
    if column in INTEGER_KEYS or column.endswith(HEX):
        return cell
    check_double(column, cell, float(cell))
    return cell + "." if cell.lstrip("-").isdecimal() else cell


def write_markdown(sheet: Sheet) -> Iterator[str]:
    if sheet.provenance:
        yield from _notes("- {}: `{}`", sheet.provenance)
        yield ""
    yield "| " + " | ".join(sheet.columns) + " |"
    yield "|" + "---:|" * len(sheet.columns)
    for row in sheet.cells(lambda column, cell: f"`{cell}`" if column.endswith(EXACT) else cell):
        yield "| " + " | ".join(row) + " |"
    yield from _notes("\n- {}: `{}`", sheet.closing())


def write_latex(sheet: Sheet) -> Iterator[str]:
    yield from _notes("% {}: {}", sheet.provenance)
    yield r"\begin{tabular}{" + "r" * len(sheet.columns) + "}"
    yield " & ".join(sheet.columns).replace("_", r"\_") + r" \\"
    yield r"\hline"
    yield from (" & ".join(row) + r" \\" for row in sheet.cells(to_latex))
    yield r"\end{tabular}"
    yield from _notes("% {}: {}", sheet.closing())


WRITERS = {
    "text": write_text,
    "csv": write_csv,
    "json": write_json,
    "c": write_c,
    "python": write_python,
    "markdown": write_markdown,
    "latex": write_latex,
}
