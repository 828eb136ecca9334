"""Telling titles, the header, units and data apart.

Only rows above the first row of numbers are ever passed over, and none that looks like a
damaged row of numbers, so that a bad cell is reported rather than dropped.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias, TypeVar

from exactwls._core import DataError
from exactwls._io.reading._cells import Dialect, Table, name_key, quoted
from exactwls._io.reading._numbers import advice_on_letters, is_number
from exactwls._io.reading._ranges import is_value

T = TypeVar("T")
Row: TypeAlias = tuple[str, ...]

# In any of Excel's languages: #N/A, #DIV/0!, #WAARDE!, #NAME? and a cell too narrow to show.
SPREADSHEET_ERROR = (
    r"(?-i:#(?:(?:[^\W\da-z]/[^\W\da-z]|NV|GETTING_DATA)\b|[^\s\d#a-z!?][^\s#a-z,;]*[!?]"
    r"|#{3,}(?=[,;\t]\S)))"
)
COMMENT = re.compile(rf'\s*"?(?!{SPREADSHEET_ERROR})(?:#+|//|%+(?= |$))')
_DAMAGED = re.compile(
    r"[<>=~\u2264\u2265\u2248$\u20ac\u00a3(*' ]*[-+\u2212]?[.,]?\d.*|\S+ [-+]?\d+[.,]\d+"
    r"|\W*\d[\W\d]*|[\u00b2\u00b3\u00b9\u00bc-\u00be]|[lo][.,]\d+|tb[acd]"
    r"|(?:ca|circa|approx|about|over|under)\.? ?\d.*"
    rf"|n[./]?[ad]\.?|null|none|missing|unknown|error|[-?.*\u2013\u2014]+|{SPREADSHEET_ERROR}",
    re.IGNORECASE,
)
_UNITS = re.compile(r"[(\[].*[)\]]|<\w+>|-?")  # a tibble has types such as <dbl> in their place
_BARE_UNIT = re.compile(
    r"s|sec|min|h|hrs?|hours|d|days|weeks|months|years|cycles|km|mi|miles|[kmg]pa|kn|kv|-",
    re.IGNORECASE,
)
_NAME_AND_UNIT = re.compile(r"\S+(?: [(\[][^()\[\]]*[)\]])?")
_SAMPLED = 100


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty, before any has a role."""

    rows: list[Row]
    lines: list[int]
    comments: dict[int, str]
    """By line."""
    dialect: Dialect
    quoted: Collection[int] = ()
    """Those of the first lines that start with a quote."""
    like_r: bool = False
    """Between tabs, the number that starts a row has quotes, and a later one has none."""


def ends(items: Sequence[T]) -> Sequence[T]:
    """The first and last items: enough to judge a long file by."""
    return items if len(items) <= 2 * _SAMPLED else [*items[:_SAMPLED], *items[-_SAMPLED:]]


def is_counter(cells: Sequence[str]) -> bool:
    """Whether the cells count the rows, from 0 or from 1."""
    return any(all(cell == str(i) for i, cell in enumerate(cells, start)) for start in (0, 1))


def is_name(cell: str) -> bool:
    """Whether the cell is neither a number nor a failed attempt at one."""
    return bool(cell) and not is_number(cell) and not _DAMAGED.fullmatch(cell)


def arrange(grid: Grid, source: str, names: Collection[str]) -> Table:
    plain = replace(grid, rows=_ranges_as_numbers(grid.rows)) if grid.dialect.ranges else grid
    numeric = _numeric_columns(plain.rows)
    if not numeric:
        raise DataError(f"{source} holds no rows of numbers{_why_no_numbers(grid.rows)}")
    top, start = _find_header(plain, numeric, {name_key(name) for name in names})
    rows, lines = grid.rows[start:], grid.lines[start:]
    width = _width(rows)
    header = _commented_header(grid, lines[0], width) if top is None else _trimmed(grid.rows[top])
    if top is not None and _hides_row_names(grid, top, start):
        header = ("", *grid.rows[top])
    if header and (header := _fitted(header, rows, width, grid.dialect, lines[0] in grid.quoted)):
        _check_widths(rows, lines, len(header), source, grid.dialect)
        width = len(header)
    columns = _columns(rows, width)
    above = [i for i in range(start) if i != top or not header]
    skipped, titles = [grid.lines[i] for i in above], [" ".join(grid.rows[i]) for i in above]
    comments = list(grid.comments.values())
    return Table(source, header, columns, lines, comments, skipped, grid.dialect, titles)


def _ranges_as_numbers(rows: list[Row]) -> list[Row]:
    """In the rows that a file is judged by. One above the header, such as 2019-2024, is a title."""
    first = next((i for i, row in enumerate(rows[:_SAMPLED]) if any(map(is_number, row))), _SAMPLED)
    worded = (i for i, row in enumerate(rows[:first]) if row and not any(map(is_value, row)))
    start = max((i + 1 for i in worded if all(map(is_name, filter(None, rows[i])))), default=0)
    plain = list(rows)
    for i in ends(range(start, len(rows))):
        plain[i] = tuple("0" if is_value(cell) else cell for cell in rows[i][:_SAMPLED])
        plain[i] += rows[i][_SAMPLED:]
    return plain


def _why_no_numbers(rows: list[Row]) -> str:
    lettered = filter(advice_on_letters, rows[-1] if rows else ())
    return next((f", but cells such as {quoted(x)}{advice_on_letters(x)}" for x in lettered), "")


def _cell(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""


def _trimmed(row: Row) -> Row:
    end = len(row)
    while end and not row[end - 1]:
        end -= 1
    return row[:end]


def _width(rows: list[Row]) -> int:
    width = max(map(len, rows))
    while not any(_cell(row, width - 1) for row in rows):
        width -= 1
    return width


def _columns(rows: list[Row], width: int) -> list[list[str]]:
    if min(map(len, rows)) < width:
        rows = [row + ("",) * (width - len(row)) for row in rows]
    return [[row[column] for row in rows] for column in range(width)]


def _numeric_columns(rows: list[Row]) -> list[int]:
    """The columns that hold a number in at least half of the rows that hold any."""
    found = [{i for i, cell in enumerate(row[:_SAMPLED]) if is_number(cell)} for row in ends(rows)]
    found = [columns for columns in found if columns]
    seen = sorted(set().union(*found))
    return [i for i in seen if 2 * sum(i in columns for columns in found) >= len(found)] or seen


def _find_header(grid: Grid, numeric: list[int], names: set[str]) -> tuple[int | None, int]:
    """The index of the header, if there is one, and of the first row of data."""
    rows = grid.rows
    full = (i for i, row in enumerate(rows) if all(is_number(_cell(row, j)) for j in numeric))
    above = rows[: next(full, min(_SAMPLED, len(rows) - 1))]
    wordy = [i for i, row in enumerate(above) if _is_wordy(row, numeric, names)]
    if not wordy:
        return None, 0
    known = [i for i in wordy if names.intersection(map(name_key, rows[i]))]
    if known and _is_title(grid, known[-1], wordy[-1]):
        known = []
    top = known[-1] if known else _top_of_heading(grid, wordy)
    start = top + 1
    # An empty cell just under a known name is a missing value; under a title it is spacing.
    for row in above[start:]:
        if not (_is_units(row, numeric) if any(row) else not known):
            break
        start += 1
    return top, start


def _is_title(grid: Grid, upper: int, lower: int) -> bool:
    """Whether a row such as "Life test", with a known name in it, stands above the true header.

    A header has no fewer cells than its units. Between spaces any title has cells, so there only
    a row of short words can be units.
    """
    above, below = (list(filter(None, grid.rows[row])) for row in (upper, lower))
    if all(_UNITS.fullmatch(cell) for cell in below) or upper >= lower:
        return False
    spaced = grid.dialect.delimiter == " "
    return any(len(cell) > 3 for cell in below) if spaced else len(above) < len(below)


def _is_wordy(row: Row, numeric: list[int], names: set[str]) -> bool:
    cells = [cell for column in numeric if (cell := _cell(row, column))]
    if any(map(is_number, cells)):
        return False
    return any(map(is_name, cells or row)) or bool(names.intersection(map(name_key, row)))


def _top_of_heading(grid: Grid, wordy: list[int]) -> int:
    """The last wordy row, or the one above it if that is as much a header as it is."""
    last = wordy[-1]
    if (
        last - 1 not in wordy
        or _is_title(grid, last - 1, last)
        or grid.lines[last] - grid.lines[last - 1] > 1
    ):
        return last
    upper, lower = _trimmed(grid.rows[last - 1]), _trimmed(grid.rows[last])
    rival = len(upper) > 1 and all(upper) and len(upper) == len(_trimmed(grid.rows[last + 1]))
    return last - 1 if rival or all(map(_UNITS.fullmatch, lower)) else last


def _is_units(row: Row, numeric: list[int]) -> bool:
    cells = [_cell(row, column) for column in numeric]
    if all(map(_UNITS.fullmatch, cells)) and any(len(cell) > 1 for cell in cells):
        return True
    rest = [cell for column, cell in enumerate(row) if column not in numeric]
    if all(map(_BARE_UNIT.fullmatch, cells)) and all(map(_UNITS.fullmatch, rest)):
        return row != ("-",)  # alone, a dash may be a missing value
    # One word where one number should be is a bad cell.
    return len(cells) > 1 and all(is_name(cell) or cell == "-" for cell in cells)


def _commented_header(grid: Grid, first_line: int, width: int) -> Row | None:
    """The names in a comment just above the data, where numpy.savetxt puts them."""
    text, delimiter = grid.comments.get(first_line - 1, ""), grid.dialect.delimiter
    cells = tuple(cell.strip() for cell in text.split(None if delimiter == " " else delimiter))
    named = all(map(is_name, cells[1:])) and not is_number("".join(cells[:1]))
    return cells if named and len(cells) == width > 1 else None


def _fitted(
    header: Row, rows: list[Row], width: int, dialect: Dialect, quoted_names: bool
) -> Row | None:
    """The header with a cell for each column, or None if it turns out to be a title."""
    if len(header) == width:
        return header
    spaced = dialect.delimiter == " "
    if spaced and len(joined := tuple(_NAME_AND_UNIT.findall(" ".join(header)))) == width:
        return joined
    if len(header) == width - 1 and _are_row_names(rows, width, dialect, quoted_names):
        return ("", *header)  # R and pandas leave them unnamed
    if spaced:
        return header if len(header) == len(rows[0]) else None
    too_short = len(header) < len(_trimmed(rows[0]))
    return None if too_short and (len(header) == 1 or len(rows) == 1) else header


def _hides_row_names(grid: Grid, top: int, start: int) -> bool:
    """Whether R's quoted row names make each row one cell longer, and that cell is empty."""
    header, rows = grid.rows[top], grid.rows[start:]
    return (
        grid.like_r
        and all(header)
        and all(len(row) == len(header) + 1 and not row[-1] and row[0].isdecimal() for row in rows)
        and len({row[0] for row in rows}) == len(rows)
    )


def _are_row_names(rows: list[Row], width: int, dialect: Dialect, quoted_names: bool) -> bool:
    """Whether the first cells name their rows. A stray delimiter would widen a row too."""
    first = [row[0] for row in rows]
    if dialect.sheet or len(set(first)) < len(first) or any(len(row) < width for row in rows):
        return False
    if quoted_names or is_counter(first):
        return True
    # Unquoted between commas, 12,5 may be one number; and one word above them may be a title.
    return (
        width > 2
        and dialect.delimiter == "\t"
        and all(cell.isdecimal() or is_name(cell) for cell in first)
    )


def _check_widths(
    rows: list[Row], lines: list[int], width: int, source: str, dialect: Dialect
) -> None:
    # Between spaces, a missing cell would shift the others into the wrong columns.
    least = width if dialect.delimiter == " " else 0
    for row, line in zip(rows, lines, strict=True):
        if len(row) != width and not least <= len(_trimmed(row)) <= width:
            raise DataError(
                f"{source}, line {line}: the header has {width} cells, but this row has "
                f"{len(_trimmed(row))}; a cell that holds the delimiter needs quotes"
            )
