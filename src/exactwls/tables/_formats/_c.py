"""A C header with an array of structs."""

import hashlib
import re
from collections.abc import Collection, Iterator
from functools import partial

from exactwls._core import ANY_FAMILY, ArgumentError, ArgumentTypeError, brief
from exactwls.tables._column_names import EXACT, HEX, INFINITE
from exactwls.tables._formats._parsing import Rows, code_rows
from exactwls.tables._formats._sheet import Sheet, check_double, notes

_C_START = re.compile(r"^static const struct \w+\s*\{([^{}]*)\}\s*\w+\[\]\s*=\s*\{", re.MULTILINE)
_IDENTIFIER = re.compile(r"(?!.*__)[A-Za-z][A-Za-z0-9_]{0,62}")
_RESERVED = re.compile(
    "alignas|alignof|and|and_eq|asm|auto|bitand|bitor|bool|break|case|catch|char|char(8|16|32)_t"
    "|class|co_await|co_return|co_yield|compl|concept|const|const_cast|consteval|constexpr"
    "|constinit|continue|decltype|default|delete|do|double|dynamic_cast|else|enum|explicit|export"
    "|extern|false|float|for|friend|goto|if|inline|int|long|main|mutable|namespace|new|noexcept|not"
    "|not_eq|nullptr|operator|or|or_eq|private|protected|public|register|reinterpret_cast|requires"
    "|restrict|return|short|signed|sizeof|static|static_assert|static_cast|std|struct|switch"
    "|template|this|thread_local|throw|true|try|typedef|typeid|typename|typeof|typeof_unqual|union"
    "|unsigned|using|virtual|void|volatile|wchar_t|while|xor|xor_eq|INFINITY|NAN|NULL"
)


def check_name(name: object, format: str) -> None:
    """A name goes into the file as code, so it must be one identifier that C and C++ leave free."""
    if not isinstance(name, str):
        raise ArgumentTypeError(f"name must be a string; got {brief(name)}")
    if format != "c":
        raise ArgumentError(f"name is for the array of a C header, and the format is {format}")
    if not _IDENTIFIER.fullmatch(name):
        raise ArgumentError(
            "name must be a C identifier: a letter, then up to 62 letters, digits and single "
            f"underscores; got {brief(name)}"
        )
    if _RESERVED.fullmatch(name):
        raise ArgumentError(f"name must not be a word that C or C++ reserves; got {brief(name)}")


def write_c(sheet: Sheet) -> Iterator[str]:
    request = sheet.request
    family = "" if request.family == ANY_FAMILY else f"{request.family.name}_"
    name = sheet.name or f"exactwls_{family}{request.quantity.name}"
    integers = request.integer_keys
    identity = request.command() + (sheet.name or "")  # the guard loses the name's letter case
    # With a guard of its own, a second table of this name is a compile error, not a silent loss.
    guard = f"{name}_{hashlib.sha256(identity.encode()).hexdigest()[:8]}_h".upper()
    yield from notes("// {}: {}", sheet.provenance)
    yield f"#ifndef {guard}"
    yield f"#define {guard}"
    if request.setting.shape is not None:
        yield "#include <math.h>"  # for INFINITY
    yield "#define EXACTWLS_COUNT(table) (sizeof(table) / sizeof((table)[0]))"
    yield f"static const struct {name} {{"
    yield from (f"    {_c_type(integers, column)}{column};" for column in sheet.columns)
    yield f"}} {name}[] = {{"
    yield from (
        "    {" + ", ".join(row) + "}," for row in sheet.cells(partial(_c_literal, integers))
    )
    yield "};"
    yield "#endif"
    yield from notes("// {}: {}", sheet.closing())


def _c_type(integers: Collection[str], column: str) -> str:
    if column in integers:
        return "int "
    return "const char *" if column.endswith(EXACT) else "double "


def _c_literal(integers: Collection[str], column: str, cell: str) -> str:
    if column.endswith(EXACT):
        return f'"{cell}"'
    if cell == INFINITE:
        return "INFINITY"
    if column in integers or column.endswith(HEX):
        return cell
    check_double(column, cell, float(cell))
    return cell + "." if cell.lstrip("-").isdecimal() else cell


def read_c(text: str, source: str) -> Rows | None:
    start = _C_START.search(text) if "struct" in text else None
    return code_rows(text, start, re.findall(r"(\w+)\s*;", start[1]), source) if start else None
