"""Columns set off by spaces, as R, pandas and MATLAB print them: ragged, or wrapped into blocks."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, pairwise

from exactwls._core import DataError
from exactwls._io.reading import Dialect, Table, parse_number
from exactwls.tables._formats._parsing import is_missing, refuse_elision, table_of_rows

_WORD = re.compile(r'"[^"]*"|\S+')
_SPACE = re.compile(r"[^\S\t ]")
_NOISE = re.compile(
    r"\s*+(?:(?:#|//|%|\[\[\d+\]\]|(?:Name|Length|dtype): |\[\d+ rows x |(?:<\w+>\s*)+$).*"
    r"|[-=+_\s]*)"
)
_DELIMITED = re.compile(r"[;|]|[\d\"] *\t|(?<!\[),(?!\d|\])|,\d*[.,]|\.\d+(?:[eEdD][-+]?\d+)?,")
_SECTION = re.compile(r"\$([\w.]+)\s*|([A-Za-z]\w*) =\s*")
_ELISION = re.compile(r"(?<!\S)(?:\.\.\.|[\u2026\u22ee\u22f1]|\[ reached)(?!\S)")
_POSITION = re.compile(r"\[(\d{1,9})\]")
_R_LABEL = re.compile(r"\[\d+,\]|\[,\d+\]")
_COLUMNS = re.compile(r"Columns? \d+(?: (?:through|and) \d+)?:?")
_FACTOR = re.compile(r"(?:Common scale factor is |(?=.* \*$))1(?:\.0+)?(e[-+]\d+)(?: \*)?")
_LABEL = re.compile(r"[\[\w=(]*\d[,\])]*:?")


@dataclass(frozen=True)
class _Line:
    number: int
    text: str
    words: list[str]

    def spans(self) -> list[tuple[int, int]]:
        return [word.span() for word in _WORD.finditer(self.text)]


@dataclass(frozen=True)
class Print:
    tables: dict[str, Table]
    certain: bool
    """It bears the marks of a console, which the reader of plain tables would take for data."""


def read_console(text: str, source: str, dialect: Dialect) -> Print | None:
    """None where the text has other delimiters, or no numbers."""
    last = text.rstrip().rpartition("\n")[2]
    if dialect.delimiter not in (None, " ") or (
        _DELIMITED.search(last) and not _NOISE.fullmatch(last)
    ):
        return None
    sections = _sections(text, source)
    tables, certain = {}, len(sections) > 1
    for name, lines in sections.items():
        start = next((i for i, line in enumerate(lines) if _holds_values(line)), None)
        if start is None:
            start = next((i for i, line in enumerate(lines) if _is_row(line)), None)
        if start is None:
            continue
        if any(_DELIMITED.search(line.text) for line in lines[start : start + 20]):
            return None
        for each in lines[start:]:
            if _ELISION.search(each.text):
                refuse_elision(source, each.number)
        marked = _marked(lines, start, source)
        table = marked or _block_table(lines[:start], lines[start:], source)
        certain |= marked is not None
        tables[name] = replace(table, dialect=replace(dialect, delimiter=" "))
    return Print(tables, certain) if tables else None


def _sections(text: str, source: str) -> dict[str, list[_Line]]:
    """The lines under each name, as R prints a list and MATLAB its variables."""
    sections: dict[str, list[_Line]] = {"": []}
    lines = sections[""]
    for number, line in enumerate(text.split("\n"), 1):
        if named := _SECTION.fullmatch(line):
            if (name := named[1] or named[2]) in sections:
                raise DataError(f"{source} holds {name} twice: check them one at a time")
            lines = sections[name] = []
        elif not _NOISE.fullmatch(line):
            line = _SPACE.sub(" ", line).rstrip(" \\")
            words = (
                [word.strip('"') for word in _WORD.findall(line)] if '"' in line else line.split()
            )
            lines += [_Line(number, line, words)] if words else []
    return sections


def _is_value(word: str) -> bool:
    return is_missing(word) or any(parse_number(word, mark) for mark in ".,")


def _is_row(line: _Line) -> bool:
    first, *rest = line.words
    return all(map(_is_value, rest)) and (
        _is_value(first) or bool(rest and _LABEL.fullmatch(first))
    )


def _holds_values(line: _Line) -> bool:
    """Whether it has more than labels could be, and is no title that mentions a number."""
    values = [word for word in line.words if _is_value(word)]
    measured = any(not word.isdecimal() and not is_missing(word) for word in values)
    return measured and 2 * len(values) >= len(line.words) and "=" not in line.words


def _marked(lines: list[_Line], start: int, source: str) -> Table | None:
    """The table, if it is wrapped or has a console's own labels."""
    if _POSITION.fullmatch(lines[start].words[0]):
        return _vectors([*filter(_is_row, lines[:start]), *lines[start:]], source)
    opening = (line.text.strip() for line in lines[: start + 1])
    if any(_COLUMNS.fullmatch(text) or _FACTOR.fullmatch(text) for text in opening):
        return _matlab(lines, source)
    if start and (vector := _named_vector(lines[start - 1 :], source)):
        return vector
    blocks = _blocks(lines, start)
    if len(blocks) == 1 and not _R_LABEL.fullmatch(lines[start].words[0]):
        return None
    first, *others = (_block_table(heading, body, source) for heading, body in blocks)
    if any(block.header is None for block in (first, *others)):
        return None
    header = [*(first.header or ()), *(name for each in others for name in (each.header or ())[1:])]
    columns = [*first.columns, *(cells for each in others for cells in each.columns[1:])]
    if _R_LABEL.fullmatch(columns[0][0]):  # these are positions, and say nothing of the ranks
        header, columns = header[1:], columns[1:]
    named = None if _R_LABEL.fullmatch(header[0]) else tuple(header)
    if named and _R_LABEL.fullmatch(header[-1]):  # only the rows have names
        named = ("", *map(str, range(len(header) - 1)))
    return replace(first, header=named, columns=columns)


def _vectors(lines: list[_Line], source: str) -> Table:
    """Each line opens with the position of its first value, so [1] opens a vector."""
    rows: list[list[str]] = []
    numbers = []
    for line in lines:
        position = _POSITION.fullmatch(line.words[0])
        if position and position[1] == "1":
            rows.append([])
            numbers.append(line.number)
        if not (position and rows and int(position[1]) == len(rows[-1]) + 1):
            raise DataError(f"{source}, line {line.number} does not go on from the line before it")
        rows[-1] += line.words[1:]
    return table_of_rows(source, None, rows, numbers)


def _named_vector(lines: list[_Line], source: str) -> Table | None:
    """R sets each line of values under a line of their names."""
    names, values = ([line.words for line in lines[first::2]] for first in (0, 1))
    if len(names) < 2 or list(map(len, names)) != list(map(len, values)):
        return None
    header = list(chain(*names))
    if len(set(header)) < len(header) or not all(map(_LABEL.fullmatch, header)):
        return None
    return table_of_rows(source, header, [list(chain(*values))], [lines[1].number])


def _matlab(lines: list[_Line], source: str) -> Table:
    """Perhaps a common factor, and then blocks under titles such as Columns 1 through 6."""
    blocks: list[list[_Line]] = [[]]
    exponent = ""
    for line in lines:
        if factor := _FACTOR.fullmatch(line.text.strip()):
            exponent = factor[1]
        elif _COLUMNS.fullmatch(line.text.strip()):
            blocks.append([])
        elif _is_row(line) or any(blocks):
            blocks[-1].append(line)
    blocks = list(filter(None, blocks))
    if len(set(map(len, blocks))) != 1 or any(len({len(x.words) for x in b}) > 1 for b in blocks):
        raise DataError(f"{source}: its blocks of columns must all have the same rows")
    rows = [
        [word + exponent * ("." in word) for line in parts for word in line.words]
        for parts in zip(*blocks, strict=True)
    ]
    return table_of_rows(source, None, rows, [line.number for line in blocks[0]])


def _blocks(lines: list[_Line], start: int) -> list[tuple[list[_Line], list[_Line]]]:
    """The heading and the rows of each block. A wrapped table repeats its row labels in each."""
    whole = [(lines[:start], lines[start:])]
    label, end = lines[start].words[0], lines[start].spans()[0][1]
    again = (i for i, line in enumerate(lines) if i >= start and line.words[0] == label)
    starts = [i for i in again if lines[i].spans()[0][1] == end]
    height = len(lines) - starts[-1]
    if not _LABEL.fullmatch(label) or any(b - a <= height for a, b in pairwise(starts)):
        return whole
    tops = [0, *(each + height for each in starts[:-1])]
    blocks = [(lines[a:b], lines[b : b + height]) for a, b in zip(tops, starts, strict=True)]
    if any(_holds_values(line) for heading, _ in blocks for line in heading):
        return whole
    same = len({tuple(line.words[0] for line in body) for _, body in blocks}) == 1
    return blocks if same else whole


def _block_table(heading: list[_Line], body: list[_Line], source: str) -> Table:
    width = max(len(line.words) for line in body)
    header, used = _header(heading, body, width)
    above = [line for line in heading if line not in used]
    while header is None and above and _is_row(above[-1]):  # whole numbers, such as -1 and 1
        body = [above.pop(), *body]
    widest = max(body, key=lambda line: len(line.words))
    rows = [_placed(line, widest) for line in body]
    table = table_of_rows(source, header, rows, [line.number for line in body])
    return replace(table, skipped=[line.number for line in above])


def _header(
    heading: list[_Line], body: list[_Line], width: int
) -> tuple[list[str] | None, Sequence[_Line]]:
    """The names over the columns, and the lines that they take."""
    if not heading:
        return None, []
    last = heading[-1].words
    labelled = width > 1 and all(_LABEL.fullmatch(x.words[0]) or x.words[0].isalpha() for x in body)
    if labelled and len(last) == 1 and heading[1:] and last[0] == heading[-1].text:
        names = heading[-2].words  # pandas puts the name of the rows on a line of its own
        if len(names) in (width - 1, width):
            return [*last, *names[1 - width :]], heading[-2:]
    if _is_row(heading[-1]) and not all(word.isdecimal() for word in last[1:]):
        return None, []
    if len(last) == width - 1 and labelled:
        return ["", *last], heading[-1:]
    # A full line of numbers is left for the layout to judge, unless the rows are labelled too.
    named = len(last) == width and (labelled or not _is_row(heading[-1]))
    return (last, heading[-1:]) if named else (None, [])


def _placed(line: _Line, widest: _Line) -> list[str]:
    """A short row's blanks come last, unless it is set flush right after a gap."""
    blanks = len(widest.words) - len(line.words)
    if not blanks:
        return line.words
    spans, full = line.spans(), widest.spans()
    if not any(a == b for a, b in zip(spans[-1], full[-1], strict=True)):
        return line.words
    gaps = [after[0] - before[1] for before, after in pairwise([(0, 0), *spans[:2]])]
    place = gaps.index(max(gaps))
    if gaps[place] <= min(end - begin for begin, end in full[place:]):
        return line.words
    return [*line.words[:place], *[""] * blanks, *line.words[place:]]
