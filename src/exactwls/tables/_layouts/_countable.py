"""Signs that a count of the cells is not n. With n wrong, every entry would be judged wrong."""

import re
from collections.abc import Sequence
from itertools import pairwise

from exactwls._core import DataError, brief
from exactwls._io.reading import Table, parse_number
from exactwls.tables._formats import is_missing
from exactwls.tables._layouts._labels import labels_in, number_in, whole_in

_SPOILT_NUMBER = re.compile(r"\W*\d+[.,]\d+\W*")


def check_countable(table: Table, cells: Sequence[Sequence[str]], *, spaced: bool = False) -> None:
    """Raise if the first or last row may hold no values, or if the rows are several tables.

    With ``spaced``, the rows may stand apart in any way.
    """
    spoilt = [name for name in table.header or () if _SPOILT_NUMBER.fullmatch(name)]
    if spoilt and not (spoilt[1:] and labels_in(spoilt)):  # pandas may write labels as 1.0, 2.0
        _refuse(table, f"the heading {brief(spoilt[0])} may be a value or a name")
    rows = [i for i, row in enumerate(cells) if not all(map(is_missing, row))]
    if any(_is_measured(cell) for row in cells for cell in row):
        for row in (rows[0], rows[-1]):
            filled = [cell for cell in cells[row] if not is_missing(cell)]
            # One whole number may be a value, unless it is the 0 that pandas puts above a column.
            labels = row == rows[0] and (len(filled) > 1 or whole_in(filled[0]) == 0)
            if not any(map(_is_measured, filled)) and (labels or any(map(_is_text, filled))):
                where = f"{brief(' '.join(filled))} on line {table.lines[row]}"
                _refuse(table, f"{where} may be a label or a wrong value")
    steps = [after - before for before, after in pairwise(table.lines)]
    if not spaced and len(set(steps)) > 1:
        line = table.lines[steps.index(max(steps))]
        _refuse(table, f"the gap after line {line} may be a missing value or the end of a sample")


def _is_measured(cell: str) -> bool:
    return number_in(cell) is not None and whole_in(cell) is None


def _is_text(cell: str) -> bool:
    return not (parse_number(cell) or parse_number(cell, ","))


def _refuse(table: Table, doubt: str) -> None:
    raise DataError(
        f"{table.source} does not show n for certain, since {doubt}: "
        "take out all that is not a value, or give -n"
    )
