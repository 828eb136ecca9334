"""One column of life data, with what its name and its cells say of it."""

import re
import shlex
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from exactwls._io.reading._cells import Table, quoted
from exactwls._io.reading._layout import ends, is_counter
from exactwls._io.reading._life._vocabulary import Name, code_of, is_missing
from exactwls._io.reading._numbers import is_number, parse_number
from exactwls._io.reading._ranges import parse_bounds

_MOST_CODES = 30
_SIGNS = "<>=+*\u2264\u2265 "


@dataclass(frozen=True, eq=False)
class Column:
    table: Table
    index: int

    @property
    def cells(self) -> list[str]:
        return self.table.columns[self.index]

    @cached_property
    def name(self) -> Name:
        return Name(self.table.header[self.index] if self.table.header else "")

    @property
    def label(self) -> str:
        return self.table.label(self.index)

    @cached_property
    def distinct(self) -> Counter[str]:
        return Counter(self.cells)

    @cached_property
    def codes(self) -> dict[str, str]:
        """The code of each distinct cell, "" for a missing one; none if there are many."""
        if len(set(ends(self.cells))) > _MOST_CODES or len(self.distinct) > _MOST_CODES:
            return {}
        codes = {cell: "" if is_missing(cell) else code_of(cell) for cell in self.distinct}
        # Minitab's star is a missing value, but beside empty cells alone it is a mark.
        return codes | {"*": "*"} if codes.keys() == {"", "*"} else codes

    @cached_property
    def _some_filled(self) -> Sequence[str]:
        return ends(list(filter(None, self.cells)))

    @cached_property
    def is_numeric(self) -> bool:
        """Whether some cell is a number, perhaps with a censoring sign."""
        return any(is_number(cell.strip(_SIGNS)) for cell in self._some_filled)

    @cached_property
    def holds_ranges(self) -> bool:
        """Whether every cell gives the bounds of a value, and some cell gives two."""
        found = [parse_bounds(cell) for cell in self._some_filled]
        return all(x and x.is_ordered for x in found) and any(x and x.is_range for x in found)

    @cached_property
    def whole_share(self) -> float:
        """The share of the filled cells that are whole numbers, 0 or more."""
        filled = self._some_filled
        return sum(map(_is_whole, filled)) / max(len(filled), 1)

    @property
    def counts_rows(self) -> bool:
        return is_counter(self.cells)

    @property
    def starts_with_digits(self) -> bool:
        return all(re.match(r"[(\[<>]? ?\d", cell) for cell in ends(self.cells))

    @cached_property
    def is_label(self) -> bool:
        """An ID or a batch, or the row names that R and pandas write."""
        unnamed = self.table.header and not self.name.text and self.index == 0
        if unnamed and self.whole_share == 1 and len(self.distinct) == len(self.cells):
            return True
        return self.name.is_label or (self.name.may_be_count and self.counts_rows)

    @property
    def has_small_codes(self) -> bool:
        """As 0 and 1, or 1 and 2, are."""
        codes = set(self.codes.values()) - {""}
        repeated = len(self.cells) > len(codes) or self.name.suggests_marks
        return 0 < len(codes) <= 3 and repeated and codes <= {"-1", "0", "1", "2", "3"}

    def place(self, cell: str) -> str:
        """Where this cell first stands."""
        return self.table.place(self.cells.index(cell), self.index)

    def option(self, flag: str, code: str | None = None) -> str:
        """An option that names this column, ready to paste into a shell."""
        name = self.name.text
        usable = name and name.isprintable() and len(name) < 60 and not name.startswith("-")
        unique = usable and (self.table.header or ()).count(name) == 1
        word = name if unique else str(self.index + 1)
        if code is not None and not code.isprintable():
            return f"{flag} {word}={quoted(code)}"
        return f"{flag} {shlex.quote(word if code is None else f'{word}={code}')}"


def _is_whole(cell: str) -> bool:
    numbers = (number.value for mark in ".," if (number := parse_number(cell, mark)))
    return any(x.is_finite() and x >= 0 and x == x.to_integral_value() for x in numbers)
