"""From the cells of a document to the entries that are to be judged."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from exactwls._core import (
    MAX_N,
    ArgumentError,
    DataError,
    ExactWLSError,
    brief,
    check_n,
    check_rank,
)
from exactwls._io.reading import Table, decimal_mark, parse_number
from exactwls.families import Family, get_family
from exactwls.tables._blocks import (
    EXACT,
    HEX,
    INTEGER_KEYS,
    KEYS,
    QUANTITY_OF,
    Point,
    Quantity,
    base_column,
    check_argument,
)

Value: TypeAlias = Decimal | Fraction | None
"""A Decimal keeps the digits printed, a Fraction was given in binary, None is no finite number."""

VALUE_COLUMNS = [column + ending for ending in ("", HEX, EXACT) for column in QUANTITY_OF]
NAMES = ("family", *KEYS, *VALUE_COLUMNS)


@dataclass(frozen=True, slots=True)
class Entry:
    """One cell that claims to be ``column`` at ``point``."""

    family: Family
    point: Point
    column: str
    text: str
    value: Value
    line: int = 0

    @property
    def quantity(self) -> Quantity:
        return QUANTITY_OF[base_column(self.column)]


def read_value(text: str, decimal: str = ".") -> Value:
    printed = parse_number(text, decimal)
    if printed is None or not printed.value.is_finite():
        return None
    return Fraction(printed.value) if printed.hexadecimal else printed.value


def locate_columns(table: Table, renamed: Mapping[str, str]) -> dict[str, int]:
    """Where each of our columns is. ``renamed`` gives a name, a number from 1, or "" for none."""
    renamed = {name.strip().lower(): theirs for name, theirs in renamed.items()}
    if unknown := renamed.keys() - NAMES:
        raise ArgumentError(
            f"columns must map our names ({', '.join((*KEYS, *QUANTITY_OF, 'family'))}) "
            f"to the file's; got {brief(min(unknown))}"
        )
    places = {name: _named_column(table, theirs) for name, theirs in renamed.items() if theirs}
    taken = set(places.values())
    for name in NAMES:
        if name not in renamed and (place := table.find(name)) is not None and place not in taken:
            places[name] = place
    return dict(sorted(places.items(), key=lambda item: item[1]))


def _named_column(table: Table, name: str) -> int:
    place = table.find_or_count(name)
    if place is None:
        raise DataError(f"{table.source} has no column {brief(name)}: {_header_of(table)}")
    return place


def _header_of(table: Table) -> str:
    if table.header is None:
        return "it has no header"
    return f"its columns are {', '.join(map(brief, table.header[:20]))}"


class EntryReader:
    """Reads rows as entries. ``family`` and ``n`` stand in for columns of those names."""

    def __init__(
        self, table: Table, places: dict[str, int], family: Family | None, n: int | None
    ) -> None:
        self._table, self._places, self._family, self._n = table, places, family, n
        self.columns = [name for name in places if name in VALUE_COLUMNS]
        self._check_complete()
        numeric = (name for name in places if name != "family" and not name.endswith(EXACT))
        self._decimal = decimal_mark(table, (places[name] for name in numeric))

    def _check_complete(self) -> None:
        source, header = self._table.source, _header_of(self._table)
        if not self.columns:
            example = "r=i,location=a,scale=b" if self._table.header else "n=1,r=2,mean=3"
            raise DataError(
                f"{source} has nothing to check: {header}, and ours are "
                f"{', '.join(QUANTITY_OF)}. Map them, as in --columns {example}"
            )
        if self._n is not None and "n" in self._places:
            raise ArgumentError(f"-n is for a table with no column n, and {source} has one")
        for column in self.columns:
            for key in QUANTITY_OF[base_column(column)].keys:
                if key not in self._places and (key != "n" or self._n is None):
                    raise DataError(
                        f"{source} needs a column {key} to check {column}: {header}. "
                        f"Name it with --columns {key}=NAME" + ", or give -n" * (key == "n")
                    )
        if self._family is None and "family" not in self._places:
            raise DataError(f"{source} does not say which family it is for: give --family")

    def read(self) -> Iterator[Entry | tuple[int, str]]:
        """Each entry, or the line and the reason where a row does not say what it is."""
        quantities = {column: QUANTITY_OF[base_column(column)] for column in self.columns}
        for line, row in self._table.rows():
            cells = {name: row[place] for name, place in self._places.items()}
            try:
                family = self._family or get_family(cells["family"])
                points = {q: self._point(q, cells) for q in dict.fromkeys(quantities.values())}
            except ExactWLSError as error:
                yield line, str(error)
                continue
            for column, quantity in quantities.items():
                value = None if column.endswith(EXACT) else read_value(cells[column], self._decimal)
                yield Entry(family, points[quantity], column, cells[column], value, line)

    def _point(self, quantity: Quantity, cells: dict[str, str]) -> Point:
        n = self._n or check_n(self._key("n", cells))
        ranks = (check_rank(n, self._key(name, cells), name) for name in quantity.ranks)
        arguments = (check_argument(name, self._key(name, cells)) for name in quantity.arguments)
        return (n, *ranks, *arguments)

    def _key(self, name: str, cells: dict[str, str]) -> object:
        """The number in a cell or, for the caller's check to refuse, its text."""
        value = read_value(cells[name], self._decimal)
        if value is None:
            raise DataError(f"{name} must be a number; got {brief(cells[name])}")
        if name not in INTEGER_KEYS:
            return value
        whole = -(MAX_N**2) < value < MAX_N**2 and value == int(value)
        return int(value) if whole else cells[name]
