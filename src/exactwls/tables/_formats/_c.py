"""A C header with an array of structs."""

import hashlib
import re
from collections.abc import Iterator

from exactwls.tables._blocks import EXACT, HEX, INTEGER_KEYS
from exactwls.tables._formats._parsing import Rows, code_rows
from exactwls.tables._formats._sheet import Sheet, check_double, notes

_C_START = re.compile(r"^static const struct \w+\s*\{([^{}]*)\}\s*\w+\[\]\s*=\s*\{", re.MULTILINE)


def write_c(sheet: Sheet) -> Iterator[str]:
    request = sheet.request
    name = f"exactwls_{request.family.name}_{request.quantity.name}"
    # With a guard of its own, a second table of this name is a compile error, not a silent loss.
    guard = f"{name}_{hashlib.sha256(request.command().encode()).hexdigest()[:8]}_h".upper()
    yield from notes("// {}: {}", sheet.provenance)
    yield f"#ifndef {guard}"
    yield f"#define {guard}"
    yield "#define EXACTWLS_COUNT(table) (sizeof(table) / sizeof((table)[0]))"
    yield f"static const struct {name} {{"
    yield from (f"    {_c_type(column)}{column};" for column in sheet.columns)
    yield f"}} {name}[] = {{"
    yield from ("    {" + ", ".join(row) + "}," for row in sheet.cells(_c_literal))
    yield "};"
    yield "#endif"
    yield from notes("// {}: {}", sheet.closing())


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


def read_c(text: str, source: str) -> Rows | None:
    start = _C_START.search(text)
    return code_rows(text, start, re.findall(r"(\w+)\s*;", start[1]), source) if start else None
