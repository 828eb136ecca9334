"""Telling the labels of rows and columns from the values that they frame."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import chain, islice, pairwise

from exactwls._core import MAX_N, DataError, brief
from exactwls._io.reading import Table, parse_number
from exactwls.tables._column_names import meaning_of
from exactwls.tables._formats import MAX_UNLABELLED, check_cell_count, is_missing
from exactwls.tables._layouts._headers import RANK_WORDS, SIZE_WORDS, word_of

_LABEL = re.compile(r"([^\W\d_]*)[\W_]*?(?<!-)([0-9]{1,8})[,:\])}]*")
_DECIMALS = re.compile(r"\.[0-9]{3}")
_INDEX_WORDS = ("", "index", "unnamed:0", "row", "x")


def number_in(cell: str) -> Decimal | None:
    """The finite number in a cell, with either decimal mark."""
    printed = parse_number(cell) or parse_number(cell, ",")
    return printed.value if printed and printed.value.is_finite() else None


def whole_in(cell: str) -> int | None:
    """A number that could be a rank or an n, however it is spelled."""
    value = number_in(cell)
    return int(value) if value is not None and 0 <= value <= MAX_N and value == int(value) else None


def is_filler(cell: str) -> bool:
    """Whether the cell may stand for a place that has no value."""
    return is_missing(cell) or number_in(cell) == 0


def holds_numbers(cells: Sequence[str]) -> bool:
    return any(parse_number(cell) or parse_number(cell, ",") for cell in dict.fromkeys(cells))


def labels_in(cells: Sequence[str]) -> list[int] | None:
    """The different whole numbers in cells such as 3, n=3 or V3, if each has one."""
    found = []
    for cell in cells:
        if (number := whole_in(cell)) is None:
            if number_in(cell) is not None or not (match := _LABEL.fullmatch(cell)):
                return None
            number = int(match[2])
        found.append(number)
    return found if len(set(found)) == len(found) else None


def counts_from(start: int, labels: Sequence[int] | None) -> bool:
    return labels is not None and list(labels) == list(range(start, start + len(labels)))


def is_index(table: Table, place: int) -> bool:
    """Whether this is the first column, and holds the row names that R and pandas add."""
    named = table.header is not None and word_of(table.header[0]) in _INDEX_WORDS
    if place or not named or not table.columns[1:]:
        return False
    return all(cell.isdecimal() or number_in(cell) == whole_in(cell) for cell in table.columns[0])


@dataclass(frozen=True)
class Axis:
    """The rows or the columns of a grid."""

    length: int
    labels: list[int] | None
    """None where there are none, or where they are positions from 0."""
    meaning: str
    """It is "n" or "r" where the file says so, and is otherwise empty."""

    @property
    def ranks(self) -> Sequence[int]:
        return self.labels or range(1, self.length + 1)


@dataclass(frozen=True)
class Grid:
    """Values without their labels. Row i of ``cells`` is row i of ``table``."""

    table: Table
    cells: list[tuple[str, ...]]
    down: Axis
    across: Axis


def with_numeric_header(table: Table, count: int | None) -> Table:
    """A header such as r,2,3,4 was read as a row. ``count`` is the ranks that are expected."""
    if table.header is not None or not table.lines[1:]:
        return table
    first = [column[0] for column in table.columns]
    rest = [column[1:] for column in table.columns]
    if len(first) == 1:
        # pandas names a lone column 0.
        found = (
            first == ["0"] if count is None else (whole_in(first[0]), count) == (0, len(rest[0]))
        )
    else:
        if not first[-1] and first[0] and labels_in(rest[0]):
            first = ["", *first[:-1]]  # R leaves out the corner
        labels = labels_in(first if whole_in(first[0]) is not None else first[1:])
        cornered = number_in(first[0]) is None
        ascending = whole_in(first[0]) is not None and labels == sorted(labels or ())
        found = labels is not None and (cornered or ascending)
    return (
        replace(table, header=tuple(first), columns=rest, lines=table.lines[1:]) if found else table
    )


def grid_of(table: Table, column: str) -> Grid:
    names, columns = list(table.header or ()), table.columns
    check_cell_count(table.source, len(columns) * len(table.lines), MAX_UNLABELLED)
    if columns[2:] and is_index(table, 0) and _meaning(names[1]):
        names, columns = names[1:], columns[1:]
    corner, down = "", None
    if columns[1:] and _labels_rows(columns[0], names[0] if names else None):
        corner, down, names, columns = "".join(names[:1]), columns[0], names[1:], columns[1:]
    _refuse_values_in_labels(table, down or ())
    _refuse_keys(table, columns, column)
    stated = [_meaning(part) for part in re.split(r"[\\/]+", corner, maxsplit=1)]
    rows = _axis(table, len(table.lines), down, stated[0])
    across = _axis(table, len(columns), names or None, "".join(stated[1:]))
    return Grid(table, list(zip(*columns, strict=True)), rows, across)


def _labels_rows(cells: Sequence[str], name: str | None) -> bool:
    if all(number_in(cell) is None and not is_missing(cell) for cell in cells):
        return not any(map(parse_number, cells))  # names, and not infinities
    labels = labels_in(cells)
    if labels is None or (name is not None and (not name or _meaning(name))):
        return labels is not None
    return len(labels) > 1 and all(low < high for low, high in pairwise(labels))


def _meaning(name: str) -> str:
    word = word_of(name)
    return "n" if word in SIZE_WORDS else "r" if word in (*RANK_WORDS, "s") else ""


def _axis(table: Table, length: int, cells: Sequence[str] | None, meaning: str) -> Axis:
    labels = None if cells is None else labels_in(cells)
    if cells and labels and (match := _LABEL.fullmatch(cells[0])):
        meaning = meaning or _meaning(match[1])
    if counts_from(0, labels):
        labels = None
    elif labels and 0 in labels:
        raise DataError(
            f"{table.source}: its labels have a 0 but do not count 0, 1, 2 and so on: "
            "label the values with their ranks, which count from 1"
        )
    return Axis(length, labels, meaning)


def _refuse_values_in_labels(table: Table, labels: Sequence[str]) -> None:
    """Such a value would go unjudged, and leave the others with the wrong ranks."""
    for row, label in enumerate(labels):
        if _DECIMALS.search(label) and whole_in(label) is None:
            raise DataError(
                f"{table.place(row, 0)}: {brief(label)} may be a label or hold a value: "
                "set each value apart from what stands beside it"
            )


def _refuse_keys(table: Table, columns: list[list[str]], column: str) -> None:
    """No column of values is all whole numbers, but one of n or of ranks is."""
    for place, cells in enumerate(columns, len(table.columns) - len(columns)):
        filled = (cell for cell in cells if not is_filler(cell))
        first = list(islice(filled, 2))
        if columns[1:] and first[1:] and all(map(whole_in, chain(first, filled))):
            raise DataError(
                f"{table.source} has two readings, since {table.label(place)} holds only whole "
                "numbers: a matrix of values, or a list whose rows give n or ranks and then "
                f"values. {advice_for_list(table, column)}"
            )


def advice_for_list(table: Table, column: str) -> str:
    keys = meaning_of(column).keys
    names = (*keys[len(table.columns) <= len(keys) :], column)
    example = ",".join(f"{name}={place}" for place, name in enumerate(names, 1))
    return f"If it is a list, name its columns, as in --columns {example}"
