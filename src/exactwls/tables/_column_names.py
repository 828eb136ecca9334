"""The columns that a table can have, as they follow from the quantities."""

from exactwls._core import ARGUMENTS, QUANTITIES

HEX = "_hex"
EXACT = "_exact"
INFINITE = "inf"
EXACT_INFINITE = "oo"
"""The cells of an infinite value: as a decimal or a hex float, and as a closed form."""

COLUMNS = {each.name: each for quantity in QUANTITIES.values() for each in quantity.values}
QUANTITY_OF = {each.name: quantity for quantity in QUANTITIES.values() for each in quantity.values}
INTEGER_KEYS = ("n", "r", "s")
KEYS = (*INTEGER_KEYS, *ARGUMENTS)


def base_column(column: str) -> str:
    """``mean`` for ``mean``, ``mean_hex`` and ``mean_exact``."""
    return column.removesuffix(HEX) if column.endswith(HEX) else column.removesuffix(EXACT)
