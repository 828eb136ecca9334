"""A table on its way out, and what the writers of several formats share."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from exactwls._core import LimitError
from exactwls.tables._formats._provenance import CHECKSUM_KEY, Checksum
from exactwls.tables._request import Request

Row: TypeAlias = tuple[str, ...]


def check_double(column: str, decimal: str, double: float) -> float:
    """``double``, unless it is what overflow or underflow left of ``decimal``."""
    if math.isinf(double) or (double == 0 and decimal != "0"):
        raise LimitError(
            f"the {column} value {decimal} is outside the range of a double: "
            "leave out hex, and choose a format other than c and npz"
        )
    return double


@dataclass
class Sheet:
    """A table on its way out. ``provenance`` is empty for a bare one."""

    request: Request
    provenance: Mapping[str, str]
    source: Iterable[Row]
    name: str | None = None
    """The identifier in a C header, in place of the usual one."""

    def __post_init__(self) -> None:
        self.columns = self.request.columns
        self._checksum = Checksum(self.columns)

    def rows(self) -> Iterator[Row]:
        for row in self.source:
            self._checksum.add(row)
            yield row

    def cells(self, spell: Callable[[str, str], str]) -> Iterator[Iterator[str]]:
        """The rows, with ``spell(column, cell)`` for each cell."""
        return (map(spell, self.columns, row) for row in self.rows())

    def quoted(self, column: str, cell: str) -> str:
        """A cell in JSON or Python, where any but an integer is text, so that no digit is lost."""
        return cell if column in self.request.integer_keys else f'"{cell}"'

    def closing(self) -> dict[str, str]:
        """The provenance that is known only after the last row."""
        return {CHECKSUM_KEY: str(self._checksum)} if self.provenance else {}


def notes(pattern: str, fields: Mapping[str, str]) -> list[str]:
    return [pattern.format(*field) for field in fields.items()]
