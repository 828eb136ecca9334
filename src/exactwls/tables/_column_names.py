"""The columns that a table can have, as they follow from the quantities."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

from exactwls._core import ARGUMENTS, POSITION, QUANTILE, QUANTITIES, Column, Quantity

HEX = "_hex"
EXACT = "_exact"
INFINITE = "inf"
EXACT_INFINITE = "oo"
"""The cells of an infinite value: as a decimal or a hex float, and as a closed form."""
RANK = "_rank"
"""It makes a quantile's name, such as median or 5%, that of a position."""

INTEGER_KEYS = ("n", "r", "s")
KEYS = (*INTEGER_KEYS, *ARGUMENTS)

_AT_A_LEVEL = re.compile(rf"(?:median|([0-9]{{1,2}}(?:\.[0-9]{{1,9}})?)%)({RANK})?")


@dataclass(frozen=True)
class Meaning:
    """What the numbers in a column are."""

    quantity: Quantity
    column: Column
    arguments: tuple[Fraction, ...] = ()
    """Those that its name gives."""

    @cached_property
    def keys(self) -> tuple[str, ...]:
        """The inputs that the table must give."""
        return self.quantity.keys[: len(self.quantity.keys) - len(self.arguments)]


MEANINGS = {
    column.name: Meaning(quantity, column)
    for quantity in QUANTITIES.values()
    for column in quantity.values
}
SHOWN_NAMES = (*MEANINGS, "median", f"median{RANK}", f"5%{RANK}")
"""For messages. Any percentage may stand for the 5%."""


def base_column(column: str) -> str:
    """``mean`` for ``mean``, ``mean_hex`` and ``mean_exact``."""
    return column.removesuffix(HEX) if column.endswith(HEX) else column.removesuffix(EXACT)


@lru_cache(256)
def find_meaning(column: str) -> Meaning | None:
    """That of one of our names for a column of values."""
    if not (match := _AT_A_LEVEL.fullmatch(column)):
        return MEANINGS.get(base_column(column))
    quantity, level = POSITION if match[2] else QUANTILE, Fraction(match[1] or 50) / 100
    return Meaning(quantity, quantity.values[0], (level,)) if level else None


def meaning_of(column: str) -> Meaning:
    meaning = find_meaning(column)
    if meaning is None:
        raise KeyError(column)
    return meaning
