"""Numbers in brackets: JSON and Python lists, NumPy's prints, R's c() and MATLAB's [a b; c d]."""

import re
from collections.abc import Iterator

from exactwls._core import DataError
from exactwls._io.reading import Table, parse_number
from exactwls.tables._formats._parsing import is_missing, refuse_elision, table_of_rows

_COMMENT = re.compile(r"^[ \t]*(?:#|//|%).*", re.MULTILINE)
_START = re.compile(
    r"\s*(?:(?P<name>[A-Za-z_][\w.]*) *(?:=|<-)\s*)?(?=(?:[A-Za-z_.]*|Float\d\d)[\[({])"
)
_SCALAR = re.compile(r"\b(?:(?:np|numpy)\.(?:float\d+|int\d+|longdouble)|mpf|Decimal)\(([^()]*)\)")
_KEYWORD = re.compile(r",\s*(?:dtype=[\w.'<>]+|shape=\([\d, ]*\))")
_TOKEN = re.compile(
    r"""(?P<open>(?:\b(?:(?:np|numpy)\.)?(?:array|matrix|Matrix|tensor|c|Float\d\d))?[\[({])"""
    r"""|(?P<close>[\])}])|(?P<row>;)|(?P<line>\n)"""
    r"""|"(?P<quoted>[^"\n]*)"|'(?P<single>[^'\n]*)'|(?P<bare>[^\s,;\[\](){}"']+)"""
)


def read_literal(text: str, source: str) -> dict[str, Table] | None:
    """The vector or matrix that is all of ``text``, under the name that is assigned to, if any."""
    text = _COMMENT.sub("", text)
    start = _START.match(text)
    if start is None:
        return None
    first_line = text.count("\n", 0, start.end()) + 1
    body = _KEYWORD.sub(lambda m: "\n" * m[0].count("\n"), text[start.end() :])
    try:
        found = list(_innermost(_SCALAR.sub(r"\1", body), first_line, source))
    except _NotALiteralError:
        return None
    if not found:
        return None
    lines, rows = [line for line, _ in found], [cells for _, cells in found]
    header = None
    if rows[1:] and not any(parse_number(cell) or is_missing(cell) for cell in rows[0]):
        header, _ = rows.pop(0), lines.pop(0)
    return {start["name"] or "": table_of_rows(source, header, rows, lines)}


class _NotALiteralError(Exception):
    """The text only began like one."""


def _innermost(text: str, line: int, source: str) -> Iterator[tuple[int, list[str]]]:
    """The line and the cells of each list that holds no other."""
    cells: list[str] = []
    lists: list[int] = []  # how many lists each open bracket holds so far
    first, blocks = line, 0
    for token in _TOKEN.finditer(text):
        kind = token.lastgroup or ""
        if kind == "line":
            line += 1
        elif kind == "open":
            if cells:
                raise _NotALiteralError
            lists.append(0)
        elif kind in ("close", "row"):
            if kind == "close" and not lists:
                raise _NotALiteralError
            if cells:
                yield first, cells
            if kind == "close":
                blocks += lists.pop() > 1
                lists[-1:] = [count + 1 for count in lists[-1:]]
            cells = []
        elif token[kind] == "..." and lists:
            refuse_elision(source, line)
        elif not lists or lists[-1] or (kind == "bare" and not _is_cell(token[kind])):
            raise _NotALiteralError
        else:
            first = first if cells else line
            cells.append(token[kind])
    if lists:
        raise DataError(f"{source} is cut short: a bracket is still open at its end")
    if blocks > 1:
        raise DataError(f"{source} holds more than one matrix: check them one at a time")


def _is_cell(word: str) -> bool:
    return word[-1].isdigit() or is_missing(word) or parse_number(word) is not None
