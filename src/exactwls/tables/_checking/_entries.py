"""From the cells of a listing to the entries that are to be judged."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, TypeAlias

from exactwls._core import (
    ANY_FAMILY,
    ARGUMENTS,
    MAX_N,
    Column,
    DataError,
    ExactWLSError,
    Quantity,
    brief,
    check_n,
)
from exactwls._io.reading import decimal_mark, parse_number
from exactwls.families import Family, get_family
from exactwls.tables._blocks import Point
from exactwls.tables._column_names import (
    EXACT,
    INTEGER_KEYS,
    Meaning,
    meaning_of,
)
from exactwls.tables._layouts import SETTINGS, Listing
from exactwls.tables._setting import COMPLETE_Z, Setting, read_setting

Value: TypeAlias = Decimal | Fraction | None
"""A Decimal keeps the digits printed, a Fraction was given in binary, None is no finite number."""

_PLAIN_DECIMAL = re.compile(r"-?[0-9]+(?:\.[0-9]+)?(?:e[+-]?[0-9]{1,5})?")
_PLAIN_DOUBLE = re.compile(r"-?0x1\.[0-9a-f]{13}p[+-][0-9]{1,3}")
LONG_EXPONENT = re.compile(r"([1-9](?:[.,][0-9]+)?)[eE](-[1-9][0-9]{5,3999})")
"""A far tail, which could not be written out. Its value is given the exponent -10000."""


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
    factor: int = 1
    """100 for a cell in per cent."""

    @property
    def quantity(self) -> Quantity:
        return meaning_of(self.column).quantity

    @property
    def kind(self) -> Column:
        return meaning_of(self.column).column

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
    if far := LONG_EXPONENT.fullmatch(text):
        text = f"{far[1]}e-10000"
    printed = parse_number(text, decimal)
    if printed is None or not printed.value.is_finite():
        return None
    return Fraction(printed.value) if printed.hexadecimal else printed.value


class EntryReader:
    """Reads rows as entries. What is given here stands in for a column of the same name."""

    def __init__(
        self,
        listing: Listing,
        family: Family | None,
        n: int | None,
        setting: Setting,
        percent: bool = False,
    ) -> None:
        self._listing, self._family, self._n, self._setting = listing, family, n, setting
        table, keys = listing.table, listing.keys
        if family is None and "family" not in keys:
            if any(meaning_of(name).quantity.has_family for name, _ in listing.values):
                raise DataError(
                    f"{table.source} does not say which family it is for: give --family"
                )
            self._family = ANY_FAMILY
        numeric = [place for name, place in keys.items() if name not in SETTINGS]
        numeric += (place for name, place in listing.values if not name.endswith(EXACT))
        self._decimal = decimal_mark(table, numeric)
        self._cached_key, self._cached_setting = cache(self._key), cache(self._row_setting)
        self.in_per_cent = {
            place: name
            for name, place in listing.values
            if meaning_of(name).column.probability
            and not name.endswith(EXACT)
            and (percent or self._mostly_above_one(table.columns[place]))
        }

    def _mostly_above_one(self, cells: list[str]) -> bool:
        values = [value for cell in cells if (value := read_value(cell, self._decimal))]
        return 2 * sum(value > 1 for value in values) > len(values)

    def read(self) -> Iterator[Entry | tuple[int, str]]:
        """Each entry, or the line and the reason where a row does not say what it is."""
        keys = self._listing.keys
        by_inputs: dict[object, tuple[Meaning, list[tuple[str, int, int]]]] = {}
        for name, place in self._listing.values:
            meaning, factor = meaning_of(name), 100 if place in self.in_per_cent else 1
            _, columns = by_inputs.setdefault((meaning.quantity, meaning.arguments), (meaning, []))
            columns.append((name, place, factor))
        groups = list(by_inputs.values())
        for line, row in self._listing.table.rows():
            cells = {name: row[place] for name, place in keys.items()}
            try:
                family = self._family or get_family(cells["family"])
                setting = self._cached_setting(cells.get("removals", ""), cells.get("shape", ""))
                points = [self._point(meaning, cells, setting) for meaning, _ in groups]
            except ExactWLSError as error:
                yield line, str(error)
                continue
            for point, (meaning, columns) in zip(points, groups, strict=True):
                # What is the same in every family is the same at every shape.
                own = setting if meaning.quantity.has_family else replace(setting, shape=None)
                for column, place, factor in columns:
                    text = row[place]
                    value = None if column.endswith(EXACT) else read_value(text, self._decimal)
                    yield Entry(family, point, column, text, value, line, own, factor)

    def _row_setting(self, removals: str, shape: str) -> Setting:
        exact = read_value(shape, self._decimal)
        own = read_setting({"removals": removals, "shape": str(exact or shape)})
        return replace(own, **self._setting.options)

    def _point(self, meaning: Meaning, cells: dict[str, str], setting: Setting) -> Point:
        key, quantity = self._cached_key, meaning.quantity
        n = key("n", cells["n"]) if "n" in cells else check_n(self._n or setting.n)
        point = [n]
        for name in quantity.ranks:
            rank = key(name, cells[name])
            if not (isinstance(rank, int) and 0 < rank <= n):
                given = read_value(cells[name], self._decimal) if quantity.fractional else rank
                rank = quantity.check_rank(n, given, name)
            point.append(rank)
        if setting.failures and max(point[1:]) > setting.failures:
            raise DataError(f"with these removals, ranks count {setting.failures} failures")
        for name in meaning.keys[len(point) :]:
            point.append(key(name, cells[name]))
        return (*point, *meaning.arguments)

    def _key(self, name: str, cell: str) -> Any:
        """A cell's number. A rank that is not whole stays as text, for its check to refuse."""
        value = read_value(cell, self._decimal)
        if value is None:
            raise DataError(f"{name} must be a number; got {brief(cell)}")
        if name not in INTEGER_KEYS:
            return ARGUMENTS[name].in_table(value)
        whole = int(value) if -(MAX_N**2) < value < MAX_N**2 and value == int(value) else cell
        return check_n(whole) if name == "n" else whole
