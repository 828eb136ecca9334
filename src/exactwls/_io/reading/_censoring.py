"""The columns of a table that mark right-censoring, and what their cells mean."""

import re

import numpy as np
from numpy.typing import NDArray

from exactwls._core import DataError
from exactwls._io.reading._cells import Table, quoted
from exactwls._io.reading._layout import ends
from exactwls._io.reading._numbers import parse_number

FLAG_NAMES = {"event": False, "status": False, "censored": True}
"""For each column name, whether its 1 means censored."""
ALL_OBSERVED = "All are taken as observed."

_TRUTH = {"true": True, "false": False, "yes": True, "y": True, "no": False, "n": False}
# For each word, whether it means censored.
_OUTCOMES = dict.fromkeys(("censored", "suspended", "suspension"), True)
_OUTCOMES |= dict.fromkeys(("observed", "failed", "failure"), False)
_TELLING_NAME = re.compile(r"censor|suspen|(?<![a-z])cens(?![a-z])", re.IGNORECASE)
# Not read, since F is a failure to some and false to others.
_INITIALS = {"f", "s"}, {"f", "c"}, {"t", "f"}, {"", "+"}


def flag_columns(table: Table, event: str | None, censored: str | None) -> dict[int, bool]:
    """For each column that marks censoring, whether its 1 means censored."""
    if event is not None:
        return {table.locate(event, "--event"): False}
    if censored is not None:
        return {table.locate(censored, "--censored"): True}
    found = ((table.find(name), meaning) for name, meaning in FLAG_NAMES.items())
    return {column: meaning for column, meaning in found if column is not None}


def read_censoring(
    table: Table, flags: dict[int, bool], values: int
) -> tuple[NDArray[np.bool_] | None, str]:
    """Which of the column ``values`` are censored, and a sentence on how that was read."""
    if not flags:
        others = [column for column in range(len(table.columns)) if column != values]
        for column in others:
            _refuse_if_telling(table, column)
        return None, ALL_OBSERVED + _hint(table, others)
    (first, censored), *rest = ((i, _read_flags(table, i, flags[i])) for i in flags)
    for column, other in rest:
        if (other != censored).any():
            raise DataError(
                f"{table.place(int((other != censored).argmax()), column)} contradicts "
                f"{table.label(first)}: choose one with --event or --censored"
            )
    one, zero = _meanings(flags[first])
    return censored, f"In {table.label(first)}, 1 is taken as {one} and 0 as {zero}."


def _meanings(marks_censored: bool) -> tuple[str, str]:
    """Of 1 and of 0."""
    return ("censored", "observed") if marks_censored else ("observed", "censored")


def _read_flags(table: Table, column: int, marks_censored: bool) -> NDArray[np.bool_]:
    cells, censored = table.columns[column], {}
    for cell in dict.fromkeys(cells):
        truth = _truth(cell)
        if truth is None and cell.casefold() not in _OUTCOMES:
            one, zero = _meanings(marks_censored)
            raise DataError(
                f"{table.place(cells.index(cell), column)}: {quoted(cell)} is neither 1 ({one}) "
                f"nor 0 ({zero}); if this column does not mark censoring, use --complete"
            )
        censored[cell] = _OUTCOMES[cell.casefold()] if truth is None else truth == marks_censored
    return np.fromiter(map(censored.__getitem__, cells), bool, len(cells))


def _truth(cell: str) -> bool | None:
    number = parse_number(cell) or parse_number(cell, ",")
    if number and number.value in (0, 1):
        return bool(number.value)
    return _TRUTH.get(cell.casefold())


def _refuse_if_telling(table: Table, column: int) -> None:
    """To ignore a column that speaks of censoring would give a plausible wrong fit."""
    named = table.header and _TELLING_NAME.search(table.header[column])
    if named or any(_OUTCOMES.get(cell.casefold()) for cell in set(table.columns[column])):
        raise DataError(
            f"{table.source}: {table.label(column)} seems to mark censoring: name it with --event "
            "(1 observed) or --censored (1 censored), or ignore it with --complete"
        )


def _hint(table: Table, others: list[int]) -> str:
    for column in others:
        codes = {cell.casefold() for cell in ends(table.columns[column])}
        if set(map(_truth, codes)) == {True, False}:
            return f" If {table.label(column)} marks censoring, use --event or --censored."
        if codes in _INITIALS:
            return f" If {table.label(column)} marks censoring, write it as 1 and 0, under 'event'."
    return ""
