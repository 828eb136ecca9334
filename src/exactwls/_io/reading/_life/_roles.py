"""Giving each column its role, so that none is passed over in silence."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from exactwls._core import ArgumentError, DataError
from exactwls._io.reading._cells import Table, listed
from exactwls._io.reading._columns import decimal_mark
from exactwls._io.reading._life import _forms
from exactwls._io.reading._life._column import Column
from exactwls._io.reading._life._counts import (
    counts_of_bins,
    find_counts,
    may_hold_counts,
    read_counts,
)
from exactwls._io.reading._life._doubts import (
    doubt,
    doubts_of_comments,
    doubts_of_failures,
    doubts_of_size,
    doubts_of_values,
)
from exactwls._io.reading._life._forms import Values
from exactwls._io.reading._life._marks import (
    Marks,
    chosen_marks,
    demands_a_meaning,
    open_meaning,
    plain_marks,
)
from exactwls._io.reading._life._vocabulary import Outcome

ALL_OBSERVED = "All are taken as observed."
_NOT_VALUES: tuple[Callable[[Column], object], ...] = (
    lambda column: column.is_label or column.name.is_at_risk,
    lambda column: column.name.outcome and column.has_small_codes,
    lambda column: column.name.is_count and column.whole_share == 1,
)
"""Each is set aside in turn, unless it would leave no column for the values."""


@dataclass(frozen=True)
class Choices:
    """What the user says of the columns, by name or by number."""

    column: str | None = None
    event: str | None = None
    censored: str | None = None
    complete: bool = False
    count: str | None = None
    ignore: Sequence[str] = ()
    upper: str | None = None


@dataclass(eq=False)
class Reading:
    values: Values
    decimal: str
    outcomes: NDArray[np.int8] | None = None
    counts: NDArray[np.int64] | None = None
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    """A warning for each unused column that may hold counts or marks."""


class Roles:
    """Each step takes its columns out of those that are still free."""

    def __init__(self, table: Table, choices: Choices) -> None:
        self._table, self._choices = table, choices
        self._all = [Column(table, index) for index in range(len(table.columns))]
        self._free, self._taken = list(self._all), dict[Column, str]()
        self._chosen = self._named(choices.column, "--column")
        self._upper = self._named(choices.upper, "--upper")
        self._counts = self._named(choices.count, "--count")
        self._marks = self._named_marks()
        self._ignored = [self._named(name, "--ignore") for name in choices.ignore]
        self._tallies: tuple[Column, Column] | None = None

    def read(self) -> Reading:
        values = self._paired_values()
        if not self._marks and not self._tallies:
            self._marks = self._plain_marks()
        if values is None:
            column = self._chosen or self._only_numeric()
            if self._upper:
                values = _forms.bounded_values(column, self._upper)
            else:
                values = _forms.twice(column) if self._tallies else _forms.signed_values(column)
        elif not self._counts:
            self._counts = self._take(find_counts(self._free))
        if (self._chosen or values.upper is not None) and not self._counts and not self._tallies:
            self._counts = self._take(find_counts(self._free))
        if not self._counts and values.are_bins():
            self._counts = self._take(counts_of_bins(values.sources[0], self._free))
        self._refuse_open_marks(values)
        reading = Reading(values, self._decimal(values))
        self._read_counts(reading)
        self._read_censoring(reading)
        self._refuse_lost_units(reading)
        self._report_unused(reading)
        return reading

    def _take(self, column: Column | None) -> Column | None:
        self._free = [each for each in self._free if each is not column]
        return column

    def _named(self, wanted: str | None, option: str) -> Column | None:
        if wanted is None:
            return None
        column = self._all[self._table.locate(wanted, option)]
        if self._taken.setdefault(column, option) != option:
            raise ArgumentError(
                f"{column.label} cannot serve both {self._taken[column]} and {option}"
            )
        return self._take(column)

    def _named_marks(self) -> list[Marks]:
        by_event = self._choices.event is not None
        wanted = self._choices.event if by_event else self._choices.censored
        if wanted is None:
            return []
        name, codes = split_codes(self._table, wanted)
        column = self._named(name, "--event" if by_event else "--censored")
        named = Outcome.FAILED if by_event else Outcome.RUNNING
        return [chosen_marks(column, named, codes)] if column else []

    def _paired_values(self) -> Values | None:
        """The values, where two columns give them. Finds a table that counts both outcomes too."""
        chosen = self._chosen
        if self._marks or self._upper or (chosen and self._choices.complete):
            return None
        columns = [*self._free, *filter(None, [chosen])]
        bounds, pair = _forms.find_bounds(columns), _forms.find_outcome_columns(columns)
        if bounds and (not chosen or (chosen in bounds and _forms.shows_bounds(*bounds))):
            self._free = [column for column in self._free if column not in bounds]
            self._refuse_times_of_watch(*bounds)
            return _forms.bounded_values(*bounds)
        if not pair:
            return None
        others = [
            x
            for x in columns
            if x not in pair and (x.is_numeric or x.holds_ranges) and not x.is_label
        ]
        counted = others and chosen not in pair and not any(x.name.is_measure for x in pair)
        if counted and (
            self._counts or not all(x.whole_share == 1 or not any(x.cells) for x in pair)
        ):
            return None
        if not counted and chosen and chosen not in pair:
            return None
        self._free = [column for column in self._free if column not in pair]
        if counted and not chosen and _forms.may_be_lists(*pair):
            self._refuse_lists_or_counts(pair, others)
        if counted:
            self._tallies = pair
            return None
        return _forms.stacked_values(*pair)

    def _refuse_times_of_watch(self, start: Column, end: Column) -> None:
        """Only counts, or a row with equal bounds or one bound, show that these two are bounds."""
        doubtful = start.name.is_a_moment and not _forms.shows_bounds(start, end)
        if doubtful and not self._counts and not find_counts(self._free):
            raise DataError(
                f"{self._table.source}: the meaning of {start.label} and {end.label} is open. Use "
                f"{start.option('--column')} {end.option('--upper')} if each unit failed between "
                "them. If a unit was watched from the one to the other, they cannot be fitted"
            )

    def _refuse_lists_or_counts(self, pair: Sequence[Column], others: list[Column]) -> None:
        if not any(x.name.is_a_life for x in others) and not any(
            x.name.is_a_number_of for x in pair
        ):
            raise DataError(
                f"{self._table.source}: {pair[0].label} and {pair[1].label} may hold values or "
                f"counts. Use {pair[0].option('--column')} if they list the values, or "
                f"{others[0].option('--column')} if they count the units at each of its values"
            )

    def _plain_marks(self) -> list[Marks]:
        found = [marks for column in self._free if (marks := plain_marks(column))]
        found = [marks for marks in found if not marks.by_initials] or found
        for marks in found:
            self._take(marks.column)
        return found

    def _only_numeric(self) -> Column:
        source, numeric = self._table.source, [each for each in self._free if each.is_numeric]
        ranged = [each for each in self._free if each.holds_ranges and not each.is_label]
        if len(ranged) == 1 and (not numeric or _forms.signed_values(ranged[0]).are_bins()):
            self._take(ranged[0])
            return ranged[0]
        if len(numeric) > 1 and not self._counts and not self._tallies:
            self._counts = self._take(find_counts(numeric))
        numeric = [each for each in self._free if each.is_numeric]
        if not numeric:
            raise DataError(f"{source} has no column of values")
        if (
            numeric[0].counts_rows
            and len(numeric) == 1
            and sum(any(x.cells) for x in self._free) > 1
        ):
            raise DataError(
                f"{source}: the only numbers, in {numeric[0].label}, just count the rows: name the "
                "column of values with --column"
            )
        for is_other in _NOT_VALUES:
            numeric = [each for each in numeric if not is_other(each)] or numeric
        if len(numeric) == 1 and (
            numeric[0].is_label or numeric[0].name.is_count or numeric[0].name.may_be_count
        ):
            # Values such as "110 h" or "0-100" must not be passed over for their counts.
            numeric = [
                x for x in self._free if x.starts_with_digits and not x.is_numeric
            ] or numeric
        if len(numeric) > 1:
            raise self._several(numeric)
        self._take(numeric[0])
        return numeric[0]

    def _several(self, numeric: list[Column]) -> DataError:
        coded = [each for each in numeric if each.has_small_codes and not each.name.is_count]
        settled = self._marks or self._choices.complete
        if len(numeric) == 2 and len(coded) == 1 and not settled:
            error = open_meaning(coded[0])
            return DataError(f"{error}; if it holds counts, {coded[0].option('--count')}")
        named = [each for each in numeric if each.name.is_measure]
        rest = [each for each in numeric if each not in named]
        if len(named) == len(rest) == 1 and not self._counts and may_hold_counts(rest[0]):
            return DataError(
                f"{self._table.source} has several numeric columns, and the meaning of "
                f"{rest[0].label} is open. Use {rest[0].option('--count')} if it holds the number "
                f"of units in each row, {rest[0].option('--column')} if it holds the values, or "
                f"else {rest[0].option('--ignore')}"
            )
        return DataError(
            f"{self._table.source} has several numeric columns "
            f"({listed(x.label for x in numeric)}): "
            "choose the values with --column, any counts with --count, and any censoring marks "
            "with --event or --censored"
        )

    def _refuse_open_marks(self, values: Values) -> None:
        if self._marks or self._choices.complete or values.outcomes is not None:
            return
        for column in self._free:
            if any(column.cells) and demands_a_meaning(column):
                error = open_meaning(column)
                counts = column.name.is_plural and column.whole_share == 1
                raise (
                    DataError(f"{error}; if it holds counts, {column.option('--count')}")
                    if counts
                    else error
                )

    def _decimal(self, values: Values) -> str:
        """Counts such as 1.200 follow the values' mark, where those show one."""
        counts = [column.index for column in (self._tallies or filter(None, [self._counts]))]
        return decimal_mark(values.table, [*values.columns, *(() if values.rows else counts)])

    def _read_counts(self, reading: Reading) -> None:
        if self._tallies:
            parts = [
                read_counts(each, reading.decimal, empty_is_none=True) for each in self._tallies
            ]
            reading.counts = np.concatenate(parts)
            failed, running = (each.label for each in self._tallies)
            note = f"At each value, {failed} counts the failures and {running} the censored units"
        elif self._counts and reading.values.rows:
            raise DataError(
                f"{self._table.source}: {self._counts.label} cannot count the units of two "
                "columns: put the values in one column, and their marks in another"
            )
        elif self._counts:
            reading.counts = read_counts(self._counts, reading.decimal)
            note = f"The number of units at each value is in {self._counts.label}"
        else:
            return
        reading.notes.append(f"{note}: {reading.counts.sum()} in all.")

    def _read_censoring(self, reading: Reading) -> None:
        values = reading.values
        if self._choices.complete and values.upper is not None:
            raise DataError(
                f"{self._table.source} gives ranges, which --complete cannot make exact"
            )
        if self._choices.complete or (values.outcomes is None and not self._marks):
            reading.notes.append(ALL_OBSERVED)
            return
        reading.outcomes = values.outcomes
        reading.notes += filter(None, [values.note])
        for marks in self._marks:
            reading.outcomes = self._with_marks(reading, marks)
            reading.notes.append(str(marks))

    def _with_marks(self, reading: Reading, marks: Marks) -> NDArray[np.int8]:
        """Marks may censor a plain value, or repeat what its form or other marks have said."""
        values, marked = reading.values, marks.outcomes()[reading.values.rows or slice(None)]
        known = np.zeros_like(marked) if reading.outcomes is None else reading.outcomes
        failed, running, left, interval = (each.code for each in Outcome)
        # A unit between two bounds has failed, and may be marked so.
        ranged = (known == interval) | ((known == left) & (len(values.sources) > 1))
        agreed = (marked == known) | (ranged & (marked == failed))
        agreed |= (known == interval) & (marked == left)
        if marks is self._marks[0]:
            agreed |= (known == failed) & np.isin(marked, (running, left))
        if not agreed.all():
            row = int(agreed.argmin())
            raise self._contradiction(marks, row, values, list(Outcome)[marked[row]], known[row])
        return np.where(known == failed, marked, known)

    def _contradiction(
        self, marks: Marks, row: int, values: Values, marked: Outcome, known: int
    ) -> DataError:
        column, first = marks.column, self._marks[0].column
        place = self._table.place(values.rows[row] if values.rows else row, column.index)
        if marked is Outcome.INTERVAL and known == Outcome.FAILED.code:
            return DataError(
                f"{place} marks an interval, but the row gives one value. Write it as a range such "
                "as 100-200, or give the lower bounds to --column and the upper ones to --upper"
            )
        if column is first:
            return DataError(
                f"{place} marks as {marked.value} a value that is written as "
                f"{list(Outcome)[known].value}: correct one of them, or use "
                f"{column.option('--ignore')}"
            )
        return DataError(
            f"{place} contradicts {first.label}: use {column.option('--ignore')} or "
            f"{first.option('--ignore')}, whichever does not mark censoring"
        )

    def _units(self, reading: Reading) -> int:
        return len(self._table.lines) if reading.counts is None else int(reading.counts.sum())

    def _refuse_lost_units(self, reading: Reading) -> None:
        """A life table may show its suspensions only as a fall in the number at risk."""
        units = self._units(reading)
        for column in self._free:
            first = column.cells[0]
            if column.name.is_at_risk and first.isdecimal() and float(first) > units:
                raise DataError(
                    f"{column.place(first)}: {first} units are at risk, but the rows account for "
                    f"{units}. List the units still running too, with columns named failures and "
                    f"suspensions to count each kind. If the rows are right, use "
                    + column.option("--ignore")
                )

    def _report_unused(self, reading: Reading) -> None:
        overruled = [marks.column for marks in self._marks if self._choices.complete]
        unused = [
            x
            for x in self._all
            if x in (*self._free, *self._ignored, *overruled) and (x.name.text or any(x.cells))
        ]
        if unused:
            reading.notes.append(f"Not used: {', '.join(column.label for column in unused)}.")
        running = None if reading.outcomes is None else reading.outcomes == Outcome.RUNNING.code
        doubts = (doubt(x, running, reading.counts, self._choices.complete) for x in self._free)
        reading.doubts += filter(None, doubts)
        reading.doubts += doubts_of_values(reading.values.sources[0], self._free)
        if running is None and not self._choices.complete:
            reading.doubts += doubts_of_comments(self._table)
            reading.doubts += doubts_of_failures(reading.values.sources[0], self._free)
            reading.doubts += doubts_of_size(self._table, self._units(reading))


def split_codes(table: Table, wanted: str) -> tuple[str, str | None]:
    """A column and its codes from C=CODE, where either part may itself hold an equals sign."""
    if table.find_or_count(wanted) is None:
        for at in (index for index, character in enumerate(wanted) if character == "="):
            if table.find_or_count(wanted[:at]) is not None:
                return wanted[:at], wanted[at + 1 :]
        return wanted.partition("=")[0], None
    return wanted, None
