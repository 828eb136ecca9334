"""From a file's bytes to a table."""

import codecs
import os
import sys
from collections.abc import Collection
from dataclasses import replace

from exactwls._core import ArgumentError, DataError, LimitError
from exactwls._io.reading._cells import Dialect, Table
from exactwls._io.reading._delimited import split_text
from exactwls._io.reading._layout import arrange
from exactwls._io.reading._workbook import split_workbook

MAX_BYTES = 2**29

_DETECT = Dialect()
# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8": (codecs.BOM_UTF8,),
}
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel file: save it as plain xlsx or as CSV",
    b"\x1f\x8b": "compressed with gzip: unpack it first",
    b"%PDF-": "a PDF file: save the numbers as CSV",
}


def read_bytes(path: str | os.PathLike[str]) -> tuple[bytes, str]:
    """The content of a file, or of standard input for "-", and its name for messages."""
    if path == "-":
        content, source = sys.stdin.buffer.read(MAX_BYTES + 1), "standard input"
    else:
        with open(path, "rb") as stream:
            content, source = stream.read(MAX_BYTES + 1), os.fspath(path)
    if len(content) > MAX_BYTES:
        raise LimitError(f"{source} is larger than the limit of {MAX_BYTES >> 20} MiB")
    return content, source


def read_table(
    path: str | os.PathLike[str], dialect: Dialect = _DETECT, names: Collection[str] = ()
) -> Table:
    """The table in a file, or on standard input for "-".

    ``names`` are column names that the caller expects. They help to tell the header from a
    title above it or from units below it.
    """
    return parse_table(*read_bytes(path), dialect, names)


def parse_table(
    content: bytes, source: str, dialect: Dialect = _DETECT, names: Collection[str] = ()
) -> Table:
    """``read_table`` for bytes that are already read."""
    if content.startswith(b"PK\x03\x04"):
        return arrange(split_workbook(content, source, dialect), source, names)
    if dialect.sheet is not None:
        raise ArgumentError(f"--sheet is for xlsx workbooks, and {source} is not one")
    text, encoding = decode(content, source, dialect.encoding)
    return arrange(split_text(text, source, replace(dialect, encoding=encoding)), source, names)


def decode(content: bytes, source: str, encoding: str | None = None) -> tuple[str, str]:
    """The text, with every line ending made a newline, and the encoding that it was in."""
    for magic, kind in _FOREIGN.items():
        if content.startswith(magic):
            raise DataError(f"{source} is {kind}")
    chosen = encoding or _find_encoding(content)
    try:
        text = content.decode(chosen, "replace" if chosen == "cp1252" else "strict")
    except LookupError:
        raise ArgumentError(f"encoding must name a text encoding; got {chosen!r}") from None
    except UnicodeError:
        raise DataError(f"{source} is not {chosen} text: name its --encoding") from None
    if "\0" in text:
        raise DataError(f"{source} is not a text file or an xlsx workbook")
    text = text.replace("\ufeff", "").removesuffix("\x1a")  # DOS ends a file with Ctrl-Z
    return text.replace("\r\n", "\n").replace("\r", "\n"), chosen


def _find_encoding(content: bytes) -> str:
    for encoding, marks in _MARKS.items():
        if content.startswith(marks):
            return encoding
    even, odd = content[:4096:2].count(0), content[1:4096:2].count(0)
    if 4 * max(even, odd) > len(content[:4096]):
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        content.decode("utf-8")
    except UnicodeError:
        # Windows code pages agree on all that makes a number, so only names can come out wrong.
        return "cp1252"
    return "utf-8"
