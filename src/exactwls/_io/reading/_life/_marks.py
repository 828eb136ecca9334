"""The columns that mark censoring, and what their cells mean."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from exactwls._core import ArgumentError, DataError
from exactwls._io.reading._cells import listed, quoted
from exactwls._io.reading._life._column import Column
from exactwls._io.reading._life._vocabulary import (
    INITIALS,
    RARE_INITIALS,
    SIDES,
    Outcome,
    code_of,
    legend,
    outcome_of,
    truth_of,
)

_MOST_OFFERED = 4
_LEGEND_ROWS = 20
_KINDS_OF_CENSORING = {"exact", "right", "rightcensored", "interval", "intervalcensored", "r", "i"}
_OPPOSITE = {Outcome.FAILED: Outcome.RUNNING, Outcome.RUNNING: Outcome.FAILED}


@dataclass(frozen=True, eq=False)
class Marks:
    """A column, and the outcome that each of its distinct cells stands for."""

    column: Column
    meanings: dict[str, Outcome]
    by_initials: bool = False
    """F and S under a name that says nothing, which yield to any other marks."""

    def outcomes(self) -> NDArray[np.int8]:
        codes = {cell: outcome.code for cell, outcome in self.meanings.items()}
        return np.fromiter(map(codes.__getitem__, self.column.cells), np.int8)

    def __str__(self) -> str:
        parts: list[str] = []
        for outcome in Outcome:
            cells = [_shown(cell) for cell, each in self.meanings.items() if each is outcome]
            if cells:
                verb = "" if parts else f"{'are' if cells[1:] else 'is'} taken "
                parts.append(f"{listed(cells)} {verb}as {outcome.value}")
        return f"In {self.column.label}, {' and '.join(parts)}."


def _shown(cell: str) -> str:
    return cell if cell.isdecimal() else quoted(cell) if cell else "an empty cell"


def plain_marks(column: Column) -> Marks | None:
    """The column's marks, if its cells or its name leave no doubt of their meaning."""
    marks = _by_words(column) or _by_truth(column, column.name.outcome)
    if marks and not column.name.is_label:
        stated = _stated(column)
        agreed = all(stated.get(column.codes[cell], x) is x for cell, x in marks.meanings.items())
        return marks if agreed else None
    return marks if marks and not marks.by_initials else None


def _stated(column: Column) -> dict[str, Outcome]:
    """What a legend above the data, beside it or in the column's name says of its codes."""
    table = column.table
    tops = (cells[:_LEGEND_ROWS] for cells in table.columns)
    beside = (cell for cells in tops if "" in cells for cell in cells if "=" in cell)
    return legend("\n".join([column.name.text, *table.titles, *table.comments, *beside]))


def _by_words(column: Column) -> Marks | None:
    codes = set(column.codes.values())
    known = {code: outcome for code in codes if (outcome := outcome_of(code))}
    by_initials = not known and not column.name.suggests_marks
    if known or column.name.speaks_of_censoring:
        known |= {code: SIDES[code] for code in codes & SIDES.keys()}
        if "none" in known and not column.name.text.casefold().startswith("cens"):
            del known["none"]  # under "failure", none is no failure
    if not by_initials or ("f" in codes and codes & {"s", "c"}):
        known |= {code: INITIALS[code] for code in codes & INITIALS.keys()}
        known |= {
            code: RARE_INITIALS[code] for code in codes & RARE_INITIALS.keys() if "f" in codes
        }
    # Where only the censored values are marked, an empty cell is the usual way to mark the rest.
    if known and Outcome.FAILED not in known.values() and not codes & INITIALS.keys():
        known[""] = Outcome.FAILED
    if not known or codes - known.keys() or _has_an_open_left(column):
        return None
    return Marks(column, {cell: known[code] for cell, code in column.codes.items()}, by_initials)


def _has_an_open_left(column: Column) -> bool:
    """A bare "left" or L may be a unit that left the study, unless the rest speaks of censoring."""
    codes = set(column.codes.values())
    telling = codes & _KINDS_OF_CENSORING or "cens" in column.name.text.casefold()
    return bool(codes & {"left", "l"}) and not telling


def _by_truth(column: Column, when_true: Outcome | None) -> Marks | None:
    truths = {cell: truth_of(code) for cell, code in column.codes.items()}
    if when_true is None or not truths or None in truths.values():
        return None
    when_false = _OPPOSITE.get(when_true, Outcome.FAILED)
    return Marks(column, {cell: when_true if true else when_false for cell, true in truths.items()})


def chosen_marks(column: Column, named: Outcome, codes: str | None) -> Marks:
    """The marks of the column that the user gave to --event or --censored, with any codes."""
    if codes is None:
        marks = _by_truth(column, named) or _by_words(column)
        if marks is None:
            raise open_meaning(column)
        return marks
    found = {cell: column.codes.get(cell, code_of(cell)) for cell in column.distinct}
    if not found.get(codes.strip(), True):  # a cell such as NA or *, which stands for an empty one
        codes = ""
    whole = code_of(codes.strip())
    wanted = {whole} if whole in found.values() else {code_of(x.strip()) for x in codes.split(",")}
    if absent := wanted - set(found.values()):
        raise ArgumentError(
            f"{column.label} never holds {quoted(min(absent))}: its codes are "
            f"{listed(map(_shown, found))}"
        )
    meanings = {}
    for cell, code in found.items():
        if not code and "" not in wanted and set(found.values()) - wanted - {""}:
            raise DataError(f"{column.place(cell)}: the mark is missing")
        own = outcome_of(code) or (None if _has_an_open_left(column) else SIDES.get(code))
        bounded = own if own and own not in _OPPOSITE else None
        meanings[cell] = bounded or (named if code in wanted else _OPPOSITE[named])
    return Marks(column, meanings)


def demands_a_meaning(column: Column) -> bool:
    """Whether to pass over this column would very likely give a wrong fit."""
    outcomes = {outcome_of(code) for code in set(map(code_of, _first_distinct(column)))} - {None}
    codes = set(column.codes.values())
    initials = "f" in codes and "s" in codes and "m" not in codes and not column.is_label
    return column.name.speaks_of_censoring or bool(outcomes) or initials


def _first_distinct(column: Column) -> Iterable[str]:
    return () if column.is_numeric else (cell for cell, _ in column.distinct.most_common(1000))


def open_meaning(column: Column) -> DataError:
    """The refusal of a column that may mark censoring, with the options that would settle it."""
    codes = {cell: column.codes.get(cell, code_of(cell)) for cell in _common(column)}
    if "" in codes.values() and len(set(codes.values())) > 2 and not _has_words(codes.values()):
        empty = next(cell for cell, code in codes.items() if not code)
        return DataError(
            f"{column.place(empty)}: the mark is missing. If the column does not mark censoring, "
            f"use {column.option('--ignore')}"
        )
    return DataError(
        f"{column.table.source}: {column.label} seems to mark censoring, but the meaning of "
        f"{listed(map(_shown, codes))} is open. Use {ways_to_read(column)}. If it does not mark "
        f"censoring, use {column.option('--ignore')}"
    )


def _has_words(codes: Iterable[str]) -> bool:
    outcomes = set(map(outcome_of, codes))
    return None in outcomes and len(outcomes) == 2 and sum(not outcome_of(x) for x in codes) > 1


def _common(column: Column) -> list[str]:
    return [cell for cell, _ in column.distinct.most_common(1000)]


def ways_to_read(column: Column) -> str:
    """Options that give the column a meaning, each with the case in which it is right."""
    cells = list({code_of(cell): cell for cell in reversed(_common(column))}.values())
    stated = _stated(column)
    known = {cell: stated.get(code_of(cell)) or outcome_of(code_of(cell)) for cell in cells}
    ways = []
    for outcome, flag, rest in (
        (Outcome.FAILED, "--event", "still running"),
        (Outcome.RUNNING, "--censored", "failures"),
    ):
        if chosen := sorted(cell for cell in cells if known[cell] is outcome):
            ways.append(f"{column.option(flag, ','.join(chosen))} if all the others are {rest}")
    return ", or ".join(ways or _guesses(column, sorted(filter(None, cells), reverse=True)))


def _guesses(column: Column, cells: Sequence[str]) -> list[str]:
    if len(cells) > _MOST_OFFERED:
        return [f"{column.option('--censored', 'CODE')}, with the code of the units still running"]
    if len(cells) == 1 and (named := column.name.outcome) in _OPPOSITE:
        flag = "--event" if named is Outcome.FAILED else "--censored"
        return [f"{column.option(flag, cells[0])} if an empty cell means the opposite"]
    ways = [f"{column.option('--event', x)} if only {_shown(x)} marks a failure" for x in cells]
    if len(cells) != 2:
        running = "marks a unit still running"
        ways += [f"{column.option('--censored', x)} if only {_shown(x)} {running}" for x in cells]
    return ways
