"""Warnings for the columns that were left unused, but may change what the data mean."""

import re
from collections.abc import Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from exactwls._io.reading._cells import Table, quoted
from exactwls._io.reading._life._column import Column
from exactwls._io.reading._life._counts import may_hold_counts
from exactwls._io.reading._life._marks import demands_a_meaning, ways_to_read
from exactwls._io.reading._life._vocabulary import Outcome, outcome_of

_MOST_MARKS = 3
_IN_A_REMARK = re.compile(
    r"censor|suspen|running|run.?out|surviv|no.? fail|withdr|alive", re.IGNORECASE
)
_WITH_A_UNIT = re.compile(r"[\d.,]+ ?(?:[^\W\d]|:\d)")
_SURVIVORS = re.compile(
    r"(?<!\bno )(?<!\bnot )(?<!\bwithout )\b(?:censored|suspen(?:ded|sions?\b(?! [^\W\d]))"
    r"|still (?:running|working|alive)|run.?outs?|surviv(?:ed|ors)|(?:no|did not|not) fail)",
    re.IGNORECASE,
)
_STATED_SIZE = re.compile(
    r"\b(?:n ?=|(?:sample size|number of units|units (?:on test|tested))[ =:]+) ?(\d{1,9})\b",
    re.IGNORECASE,
)


def doubts_of_comments(table: Table) -> list[str]:
    """For a file with no marks: its titles or comments may be all that tells of censoring."""
    telling = filter(_SURVIVORS.search, [*table.titles, *table.comments])
    return [
        f"the file says {quoted(text.strip())}, but every value is taken as a failure. Write each "
        "unit that is still running with a plus sign, as in 600+. Otherwise --complete "
        "silences this"
        for text in islice(telling, 1)
    ]


def doubts_of_size(table: Table, units: int) -> list[str]:
    """A file may list only the failures, and give the number of units on test above them."""
    stated = filter(None, map(_STATED_SIZE.search, [*table.titles, *table.comments]))
    return [
        f"the file says {quoted(size[0])}, but its rows hold {units} units. If the others are "
        "still running, add them with a plus sign, as in 600+. Otherwise --complete silences this"
        for size in islice(stated, 1)
        if int(size[1]) > units
    ]


def doubts_of_failures(values: Column, unused: Sequence[Column]) -> list[str]:
    """Signs that no unit failed, which leaves the file with no marks to read."""
    suspended = values.name.subject is Outcome.RUNNING and not values.name.is_a_life
    signs = [f"the values are in {values.label}"] * suspended
    signs += [
        f"{column.label} is empty"
        for column in unused
        if not any(column.cells) and Outcome.FAILED in (column.name.subject, column.name.outcome)
    ]
    return [
        f"{sign}, but every value is taken as a failure. If no unit failed, no estimate exists. "
        "Otherwise --complete silences this"
        for sign in signs[:1]
    ]


def doubts_of_values(values: Column, unused: Sequence[Column]) -> list[str]:
    """Signs that the values were taken from the wrong column."""
    if values.index == 0 and values.counts_rows and any(x.is_numeric for x in unused):
        return [
            f"the values in {values.label} just count the rows. If they are row names, the header "
            "is one cell short: put a name for them at its start"
        ]
    return [
        f"{column.label} is not used, since {quoted(column.cells[0])} is not a number. If it holds "
        f"the values, write them as plain numbers. Otherwise {column.option('--ignore')} "
        "silences this"
        for column in unused
        if column.name.is_a_life
        and not values.name.is_a_life
        and column.starts_with_digits
        and _WITH_A_UNIT.match(column.cells[0])
        and not column.is_numeric
    ]


def doubt(
    column: Column, censored: NDArray[np.bool_] | None, counts: object, complete: bool
) -> str | None:
    """What the column may hold, and what to do in each case, given what was found elsewhere."""
    if not any(column.cells):
        return None
    ways = []
    if not complete and (
        _may_hold_marks(column) if censored is None else _disputes(column, censored)
    ):
        ways.append(f"If it marks censoring, use {ways_to_read(column)}.")
    if counts is None and may_hold_counts(column):
        ways.append(f"If it holds the number of units in each row, use {column.option('--count')}.")
    if column.is_numeric and not column.is_label:
        if censored is None and not complete and not column.cells[-1]:
            ways.append("If it lists suspensions, name the two columns failures and suspensions.")
        if column.name.is_a_limit and column.distinct.keys() != {"0"}:
            ways.append(
                "If it holds bounds on the failures, give the lower ones to --column and the upper "
                "ones to --upper. If it holds the ages at which units came under watch, the fit is "
                "wrong: late entry is not fitted."
            )
    if column.holds_ranges and not column.is_label:
        ways.append(f"If its ranges are the values, use {column.option('--column')}.")
    quiet = f"Otherwise {column.option('--ignore')} silences this"
    return " ".join([f"{column.label} is not used.", *ways, quiet]) if ways else None


def _may_hold_marks(column: Column) -> bool:
    codes = set(column.codes.values())
    if len(codes) == 1:
        return False
    if column.is_label:
        return codes in ({"f", "s"}, {"f", "c"})
    if column.is_numeric:
        return column.has_small_codes or column.name.suggests_marks
    few = 1 < len(codes) <= _MOST_MARKS and len(codes) < len(column.cells) and codes != {"f", "m"}
    remarks = "" in column.distinct or _IN_A_REMARK.search("\n".join(column.distinct))
    return bool(few or remarks or column.name.suggests_marks)


def _disputes(column: Column, censored: NDArray[np.bool_]) -> bool:
    """Whether the column speaks of censoring, other than to repeat what is known."""
    if column.name.subject or len(column.distinct) == 1 or not demands_a_meaning(column):
        return False
    running = {cell for cell, code in column.codes.items() if outcome_of(code) is Outcome.RUNNING}
    return not np.array_equal([cell in running for cell in column.cells], censored)
