"""From the cells of a listing to the entries that are to be judged."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, TypeAlias

from exactwls._core import (
    ARGUMENTS,
    MAX_N,
    Column,
    DataError,
    ExactWLSError,
    Quantity,
    brief,
    check_n,
    check_rank,
)
from exactwls._io.reading import decimal_mark, parse_number
from exactwls.families import Family, get_family
from exactwls.tables._blocks import Point
from exactwls.tables._column_names import COLUMNS, EXACT, INTEGER_KEYS, QUANTITY_OF, base_column
from exactwls.tables._layouts import SETTINGS, VALUE_COLUMNS, Listing
from exactwls.tables._setting import COMPLETE_Z, Setting, read_setting

Value: TypeAlias = Decimal | Fraction | None
"""A Decimal keeps the digits printed, a Fraction was given in binary, None is no finite number."""

_QUANTITY_OF = {column: QUANTITY_OF[base_column(column)] for column in VALUE_COLUMNS}
_PLAIN_DECIMAL = re.compile(r"-?[0-9]+(?:\.[0-9]+)?(?:e[+-]?[0-9]{1,5})?")
_PLAIN_DOUBLE = re.compile(r"-?0x1\.[0-9a-f]{13}p[+-][0-9]{1,3}")


@dataclass(slots=True, unsafe_hash=True)
class Entry:
    """One cell that claims to be ``column`` at ``point``. It is never changed."""

    family: Family
    point: Point
    column: str
    text: str
    value: Value
    line: int = 0
    setting: Setting = COMPLETE_Z

    @property
    def quantity(self) -> Quantity:
        return _QUANTITY_OF[self.column]

    @property
    def kind(self) -> Column:
        return COLUMNS[base_column(self.column)]

    def __getstate__(self) -> list[Any]:
        return [getattr(self, name) for name in self.__slots__]

    def __setstate__(self, state: list[Any]) -> None:
        """An older pickle has fewer fields, and slots take no default from the class."""
        Entry.__init__(self, *state)


def read_value(text: str, decimal: str = ".") -> Value:
    """The two commonest spellings take a short cut to what ``parse_number`` gives."""
    if decimal == "." and _PLAIN_DECIMAL.fullmatch(text):
        return Decimal(text)
    if _PLAIN_DOUBLE.fullmatch(text):
        return Fraction(float.fromhex(text))
    printed = parse_number(text, decimal)
    if printed is None or not printed.value.is_finite():
        return None
    return Fraction(printed.value) if printed.hexadecimal else printed.value


class EntryReader:
    """Reads rows as entries. What is given here stands in for a column of the same name."""

    def __init__(
        self, listing: Listing, family: Family | None, n: int | None, setting: Setting
    ) -> None:
        self._listing, self._family, self._n, self._setting = listing, family, n, setting
        table, keys = listing.table, listing.keys
        if family is None and "family" not in keys:
            raise DataError(f"{table.source} does not say which family it is for: give --family")
        numeric = [place for name, place in keys.items() if name not in SETTINGS]
        numeric += (place for name, place in listing.values if not name.endswith(EXACT))
        self._decimal = decimal_mark(table, numeric)
        self._cached_key, self._cached_setting = cache(self._key), cache(self._row_setting)

    def read(self) -> Iterator[Entry | tuple[int, str]]:
        """Each entry, or the line and the reason where a row does not say what it is."""
        keys, values = self._listing.keys, self._listing.values
        groups = [
            (quantity, [(name, place) for name, place in values if _QUANTITY_OF[name] == quantity])
            for quantity in dict.fromkeys(_QUANTITY_OF[name] for name, _ in values)
        ]
        for line, row in self._listing.table.rows():
            cells = {name: row[place] for name, place in keys.items()}
            try:
                family = self._family or get_family(cells["family"])
                setting = self._cached_setting(cells.get("removals", ""), cells.get("shape", ""))
                points = [self._point(quantity, cells, setting) for quantity, _ in groups]
            except ExactWLSError as error:
                yield line, str(error)
                continue
            for point, (_, columns) in zip(points, groups, strict=True):
                for column, place in columns:
                    text = row[place]
                    value = None if column.endswith(EXACT) else read_value(text, self._decimal)
                    yield Entry(family, point, column, text, value, line, setting)

    def _row_setting(self, removals: str, shape: str) -> Setting:
        exact = read_value(shape, self._decimal)
        own = read_setting({"removals": removals, "shape": str(exact or shape)})
        return replace(own, **self._setting.options)

    def _point(self, quantity: Quantity, cells: dict[str, str], setting: Setting) -> Point:
        key = self._cached_key
        n = key("n", cells["n"]) if "n" in cells else check_n(self._n or setting.n)
        point = [n]
        for name in quantity.ranks:
            rank = key(name, cells[name])
            point.append(
                rank if isinstance(rank, int) and 0 < rank <= n else check_rank(n, rank, name)
            )
        if setting.failures and max(point[1:]) > setting.failures:
            raise DataError(f"with these removals, ranks count {setting.failures} failures")
        for name in quantity.arguments:
            point.append(key(name, cells[name]))
        return tuple(point)

    def _key(self, name: str, cell: str) -> Any:
        """A cell's number. A rank that is not whole stays as text, for its check to refuse."""
        value = read_value(cell, self._decimal)
        if value is None:
            raise DataError(f"{name} must be a number; got {brief(cell)}")
        if name not in INTEGER_KEYS:
            return ARGUMENTS[name].in_table(value)
        whole = int(value) if -(MAX_N**2) < value < MAX_N**2 and value == int(value) else cell
        return check_n(whole) if name == "n" else whole
