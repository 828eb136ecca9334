"""What the reader is told, and what it returns."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from exactwls._core import ArgumentError, DataError

_MOST_LISTED = 8
_UNIT = re.compile(r"(?<=\S)\s*[(\[].*[)\]]$")


@dataclass(frozen=True)
class Dialect:
    """What the user says about a file. Whatever is None is worked out from the file."""

    decimal: str | None = None
    """The decimal mark, "." or ","."""
    delimiter: str | None = None
    """One character; a space stands for any run of spaces and tabs."""
    encoding: str | None = None
    sheet: str | None = None
    """The name of a workbook's sheet, or its number from 1."""
    ranges: bool = False
    """Whether a value may be given by its bounds, as in 100 to 200."""

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise ArgumentError(f"decimal must be '.' or ','; got {self.decimal!r}")
        if self.delimiter is not None and not re.fullmatch(r'[^\w"\r\n.+-]', self.delimiter):
            raise ArgumentError(
                "delimiter must be one character that is no quote and no part of a number; "
                f"got {self.delimiter!r}"
            )


@dataclass(frozen=True)
class Table:
    """At least one row of cells, as text without surrounding space. Short rows end in ""."""

    source: str
    """The file's name, for messages."""
    header: tuple[str, ...] | None
    """A name for each column, as written, or None where the file has no header."""
    columns: list[list[str]]
    lines: Sequence[int]
    """The line of each row, from 1; in a workbook, the row's number."""
    comments: list[str]
    """The comments, without their mark."""
    skipped: list[int]
    """The lines above the data that were taken for titles or units."""
    dialect: Dialect
    """What the user said, and the delimiter and encoding, or the sheet, that were found."""
    titles: Sequence[str] = ()
    """The text of the ``skipped`` lines."""

    def rows(self) -> Iterator[tuple[int, tuple[str, ...]]]:
        """Each row's line and cells."""
        return zip(self.lines, zip(*self.columns, strict=True), strict=True)

    def find(self, name: str) -> int | None:
        """The column of this name, in any letter case, with or without a unit in brackets."""
        for key in (str.strip, str.casefold, name_key):
            found = [i for i, cell in enumerate(self.header or ()) if key(cell) == key(name)]
            if len(found) > 1:
                raise DataError(f"{self.source}: {len(found)} columns are named {quoted(name)}")
            if found:
                return found[0]
        return None

    def find_or_count(self, wanted: str) -> int | None:
        """The column of this name or, failing that, of this number from 1."""
        found = self.find(wanted)
        by_number = {str(index + 1): index for index in range(len(self.columns))}
        return by_number.get(wanted) if found is None else found

    def locate(self, wanted: str, option: str) -> int:
        """The column that the user gave to an option, by name or by number."""
        found = self.find_or_count(wanted)
        if found is None:
            names = f"one of {listed(map(quoted, self.header))}, or " if self.header else ""
            raise ArgumentError(
                f"{self.source} has no column {quoted(wanted)}: "
                f"{option} must be {names}a number from 1 to {len(self.columns)}"
            )
        return found

    def label(self, column: int) -> str:
        """The column as a message names it."""
        name = self.header[column] if self.header else ""
        return f"column {quoted(name) if name else column + 1}"

    def place(self, row: int, column: int) -> str:
        """Where a cell is, for a message."""
        where = f"{self.source}, line {self.lines[row]}"
        return f"{where}, {self.label(column)}" if len(self.columns) > 1 else where


def name_key(name: str) -> str:
    """A column's name without letter case, surrounding space or a unit in brackets."""
    return _UNIT.sub("", name.strip()[:200]).casefold()


def quoted(text: str) -> str:
    """Text from a file, cut short, in quotes and with control characters escaped."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(names: Iterable[str]) -> str:
    """The first few, for a message."""
    first = list(islice(names, _MOST_LISTED + 1))
    return ", ".join(first[:_MOST_LISTED]) + (", ..." if len(first) > _MOST_LISTED else "")
