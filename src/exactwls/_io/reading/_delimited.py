"""Splitting text into rows of cells."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from exactwls._core import DataError
from exactwls._io.reading._cells import Dialect, quoted
from exactwls._io.reading._layout import COMMENT, SPREADSHEET_ERROR, Grid, ends, is_counter
from exactwls._io.reading._numbers import is_number
from exactwls._io.reading._ranges import (
    is_value,
    may_split_ranges,
    with_quoted_ranges,
    without_ranges,
)

_NO_DELIMITER = "\0"
_COMMENT_MARKS = (*"#%`~=", "//", "---")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[ ,;\t]*', re.IGNORECASE)
_DECORATION = re.compile(r"\s*(?:```|~~~)[\w-]*\s*|(?=.*(?:---|===))[-=+|:\s]+")
_TRAILING_COMMENT = re.compile(rf'(?<=[0-9.+]) +(?!{SPREADSHEET_ERROR})#(?![0-9])[^"]*$')
# Such as "Status: 1 = failed, 2 = still running", whose numbers are no data.
_LEGEND = re.compile(
    r'[ "(]*(?:[^\W\d]+:? )?(?:\w ?= ?[^\W\d](?:[^\W\d]|[ -](?!\w ?=))*+[,;]? *)+[").,;\t]*'
)
_QUOTED = re.compile(r'"[^"]*"')
_ROW_OF_R = re.compile(r'"\d+"(?:\t"[^"]*")*\t-?\d')
_SPACES = re.compile(r"[ \t]+")  # not \s, since a no-break space groups thousands
_ANY_DELIMITER = re.compile(r'[ \t,;|"]+')
_COMMA_IN_HEADER = re.compile(r"[^\d\s],\S")
_SIGN_APART = re.compile(r" *(?:[<>]=? +\S+|\S+ +\+) *")
_CELLS_TRIED = 200


def split_text(text: str, source: str, dialect: Dialect) -> Grid:
    lines = text.split("\n")
    if declared := _SEPARATOR_LINE.fullmatch(lines[0]):
        lines[0] = ""
        dialect = replace(dialect, delimiter=dialect.delimiter or declared[1])
    comments = _take_comments(lines) if any(mark in text for mark in _COMMENT_MARKS) else {}
    ranges = dialect.ranges and may_split_ranges(text)
    delimiter = dialect.delimiter or _find_delimiter(lines, source, dialect)
    lines = [with_quoted_ranges(line, delimiter) for line in lines] if ranges else lines
    numbers, rows = [], []
    for number, cells in _split(lines, delimiter, source):
        numbers.append(number)
        rows.append(cells)
    dialect = replace(dialect, delimiter=None if delimiter == _NO_DELIMITER else delimiter)
    starts = {number for number in numbers[:_CELLS_TRIED] if lines[number - 1].startswith('"')}
    like_r = any(_ROW_OF_R.match(lines[number - 1]) for number in starts)
    return Grid(rows, numbers, comments, dialect, starts, like_r)


def _take_comments(lines: list[str]) -> dict[int, str]:
    """Blank comments, legends and rules, which keeps the numbering; give the comments by line."""
    comments = {}
    for index, line in enumerate(lines):
        if comment := COMMENT.match(line):
            comments[index + 1], lines[index] = line[comment.end() :].strip(), ""
        elif "=" in line and len(line) < 200 and _LEGEND.fullmatch(line):
            comments[index + 1], lines[index] = line.strip(), ""
        elif _DECORATION.fullmatch(line):
            lines[index] = ""
        elif "#" in line and (comment := _TRAILING_COMMENT.search(line)):
            comments[index + 1], lines[index] = comment[0].lstrip(" #"), line[: comment.start()]
    return comments


def _split(lines: list[str], delimiter: str, source: str) -> Iterator[tuple[int, tuple[str, ...]]]:
    """The first line and the cells of each row that is not empty."""
    if delimiter == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
    elif delimiter == "|":
        lines = [line.strip().removeprefix("|") for line in lines]
    ended = (line.rstrip(" ") + "\n" for line in lines)
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True, strict=True)
    start = 1
    try:
        for row in reader:
            cells = tuple(map(str.strip, row))
            # pandas and the csv module write a missing value, alone in its row, as "".
            if any(cells) or (delimiter == _NO_DELIMITER and lines[start - 1] == '""'):
                yield start, cells
            start = reader.line_num + 1
    except csv.Error as error:
        raise DataError(
            f"{source}, line {start}: a quote is unmatched or a cell is too long ({error})"
        ) from None


def _find_delimiter(lines: list[str], source: str, dialect: Dialect) -> str:
    sample, decimal = ends([line for line in lines if line.strip(' \t,;|"')]), dialect.decimal
    sample = list(map(without_ranges, sample)) if dialect.ranges else sample
    is_data = is_value if dialect.ranges else is_number
    kinds = [[is_data(word) for word in _words(line, _ANY_DELIMITER)] for line in sample]
    starts = (i for test in (all, any) for i, kind in enumerate(kinds) if test(kind))
    start = next(starts, 0)
    # A quoted cell counts as one number, whatever marks it holds.
    bare = [_QUOTED.sub("0", line) for line in sample]
    body = [line for line, kind in zip(bare[start:], kinds[start:], strict=True) if any(kind)]
    above = bare[start - 1] if start else ""
    for delimiter in ";\t|":
        if _mostly([delimiter in line.strip() for line in body]):
            return delimiter
        if delimiter in above and any(delimiter in line for line in body):
            return delimiter
    if _commas_separate(body, above, source, decimal):
        return ","
    spaced = [len(_words(line, _SPACES)) > 1 for line in body]
    # Beside bare numbers, the space in "> 600" or "600 +" is inside a cell.
    signed = [bool(_SIGN_APART.fullmatch(line)) for line in body]
    lone_signs = signed == spaced and not all(signed)
    return " " if _mostly(spaced) and not lone_signs else _NO_DELIMITER


def _words(line: str, between: re.Pattern[str]) -> list[str]:
    return [word for word in between.split(line, _CELLS_TRIED)[:_CELLS_TRIED] if word]


def _mostly(facts: Sequence[bool]) -> bool:
    return 2 * sum(facts) > len(facts)


def _commas_separate(body: list[str], above: str, source: str, decimal: str | None) -> bool:
    """Whether commas stand between cells, rather than inside numbers or nowhere."""
    marked = [word for line in body for word in _words(line, _SPACES) if "," in word]
    if not marked:
        return False
    if len(body) == 1:
        return _commas_separate_row(body[0], marked, source, decimal)
    # Under a header such as id,time the spaces in 1,5 h are inside a cell.
    spaced = _mostly([len(_words(line, _SPACES)) > 1 for line in body])
    spaced = spaced and not _COMMA_IN_HEADER.search(above)
    inside = all(is_number(word, decimal) for word in marked)
    if inside and (spaced or (decimal == "," and "," not in above)):
        return False
    if not inside:
        return "," in above or _mostly(["," in line for line in body])
    if "," not in above and not decimal and len(marked) == len(body):
        _refuse_if_pairs(marked, source, named=bool(above))
    return "," in above and (len(marked) == len(body) or ", " not in above)


def _commas_separate_row(line: str, marked: list[str], source: str, decimal: str | None) -> bool:
    words = _words(line, _SPACES)
    if len(words) > 1 and all(is_number(word, decimal) for word in marked if word[-1] != ","):
        inner = [word for word in marked if "," in word[:-1]]
        if inner and any(word.endswith(",") for word in words[:-1]):
            raise DataError(
                f"{source}: the comma in {quoted(inner[0].rstrip(','))} may be part of a number "
                "or lie between two: use --delimiter comma, or put semicolons between the numbers"
            )
        return not inner
    return True


def _refuse_if_pairs(lines: list[str], source: str, *, named: bool) -> None:
    """Raise if lines such as 12,5 may as well be two columns as one."""
    left, _, right = zip(*(line.partition(",") for line in lines), strict=True)
    if any(re.match("0[0-9]", cell) for cell in right):
        return
    # A single name above makes them one column, unless it may be the title of a plausible pair.
    if not named or set(right) <= {"0", "1"} or is_counter(left):
        raise DataError(
            f"{source}: the comma in {quoted(lines[0])} is ambiguous: use --decimal comma if it "
            "sets off decimals, --decimal point if thousands, or --delimiter comma if two columns"
        )
