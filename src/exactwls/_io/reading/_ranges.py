"""Reading one cell as the bounds of a value: 600+, <5, 100-200, 100 to 200 or (100, 200]."""

import re
from typing import NamedTuple

from exactwls._io.reading._numbers import is_number, parse_number

_ABOVE = re.compile(r"(?:[>\uff1e]=?|\u2265) *(.+)|(.+?) *\+")
_BELOW = re.compile(r"(?:[<\uff1c]=?|\u2264) *(.+)")
_BRACKETED = re.compile(r"[(\[\]](.+)[)\]\[]")
_BETWEEN = r"to|\.\.|[-\u2012-\u2014\u2212]"
_LONGEST = 200
_NUMBER = r"[-+]?(?:\d+\.?\d*(?:e[-+]?\d+)?|\.\d+|inf)"
_PAIR = rf"[(\[] *{_NUMBER} *[,;] *{_NUMBER} *[)\]]"
_HOLDING = {",": _PAIR, ";": _PAIR, " ": rf"{_PAIR}|{_NUMBER} +(?:{_BETWEEN}) +{_NUMBER}"}
"""The ranges that hold each delimiter."""
_HINT = re.compile(rf"[(\[] *[-+.\d]| (?:{_BETWEEN}) ", re.IGNORECASE)


class Bounds(NamedTuple):
    """Each is a number as the cell writes it, or None for an open end."""

    lower: str | None
    upper: str | None

    @property
    def is_range(self) -> bool:
        return None not in self and self.lower != self.upper

    @property
    def is_ordered(self) -> bool:
        """With some decimal mark. A date such as 2020-01 is not."""
        if self.lower is None or self.upper is None:
            return True
        pairs = ((parse_number(self.lower, mark), parse_number(self.upper, mark)) for mark in ".,")
        return any(low and high and float(low.value) <= float(high.value) for low, high in pairs)


def parse_bounds(cell: str) -> Bounds | None:
    """The bounds that a cell gives, if it can be read in just one way. A number is both bounds.

    The kind of bracket changes nothing, since the laws are continuous.

    >>> [tuple(parse_bounds(x)) for x in ("<5", "-3--1e-2", "(1,5; 2]", "[600, inf)")]
    [(None, '5'), ('-3', '-1e-2'), ('1,5', '2'), ('600', None)]
    """
    if is_number(cell):
        return Bounds(cell, cell)
    if (above := _ABOVE.fullmatch(cell)) and is_number(above[1] or above[2]):
        return Bounds(above[1] or above[2], None)
    if (below := _BELOW.fullmatch(cell)) and is_number(below[1]):
        return Bounds(None, below[1])
    bracketed = _BRACKETED.fullmatch(cell)
    inner = bracketed[1] if bracketed else cell
    # Some write a suspension as (600), and so (12,500) is no range.
    if len(cell) > _LONGEST or (cell[:1] + cell[-1:] == "()" and is_number(inner)):
        return None
    marks = re.finditer(_BETWEEN + "|[,;]" * bool(bracketed), inner, re.IGNORECASE)
    splits = ((inner[: mark.start()].strip(), inner[mark.end() :].strip()) for mark in marks)
    found = [split for split in splits if all(map(is_number, split))]
    if len(found) != 1:
        return None
    return Bounds(
        *(None if _is_open(x, sign) else x for x, sign in zip(found[0], (-1, 1), strict=True))
    )


def _is_open(number: str, sign: int) -> bool:
    printed = parse_number(number)
    return bool(printed and printed.value.is_infinite() and printed.value * sign > 0)


def is_value(cell: str) -> bool:
    """Whether the cell is a number, or the bounds of one."""
    bounds = parse_bounds(cell)
    return bounds is not None and bounds.is_ordered


def may_split_ranges(text: str) -> bool:
    """A quick test of whether ``with_quoted_ranges`` could change any line."""
    return any(mark in text for mark in "([ ") and bool(_HINT.search(text))


def with_quoted_ranges(line: str, delimiter: str) -> str:
    """Quotes around each range that fills a cell but holds the delimiter, as (100, 200] may."""
    if delimiter not in _HOLDING:
        return line
    edge = r"\s" if delimiter == " " else delimiter
    pattern = rf'"[^"]*"|(?<![^{edge}])( *)({_HOLDING[delimiter]}) *?(?![^{edge}])'
    return re.sub(pattern, lambda x: f'{x[1]}"{x[2]}"' if x[2] else x[0], line, flags=re.IGNORECASE)


def without_ranges(line: str) -> str:
    """Each range that holds a possible delimiter as one plain number, for finding the true one."""
    return re.sub(_HOLDING[" "], "0", line, flags=re.IGNORECASE)
