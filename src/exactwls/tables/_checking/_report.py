"""What a check found, as a record, as text and as JSON."""

import json
import math
import os
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from exactwls._balls import terminating_text, to_double
from exactwls._core import public_in, short_real
from exactwls.tables._checking._error_plot import plot_errors
from exactwls.tables._checking._verdicts import Verdict

_SHOWN = 10
_LONGEST_CELL = 120
_CHECKSUMS = {
    "matches": "The checksum matches.",
    "differs": "The checksum does not match: the rows are not those that were written.",
    "missing": "The checksum that ends our tables is missing: the file was cut short or edited.",
}


@public_in("exactwls.tables")
@dataclass(frozen=True)
class ColumnSummary:
    """The errors of one column. Of two middle values, a median is the worse."""

    column: str
    count: int
    wrong: int
    worst_ulps: float
    median_ulps: float
    worst_digits: float
    median_digits: float
    worst_at_zero: float = 0
    """The largest absolute error where the true value is zero. Such entries have no relative
    error, and count in the other figures only if the column has no others."""


@public_in("exactwls.tables")
@dataclass(frozen=True, repr=False)
class Report:
    """The result of ``check``. ``str`` gives the text that the command prints."""

    families: tuple[str, ...]
    rule: str
    """What made an entry right."""
    verdicts: tuple[Verdict, ...]
    unjudged: tuple[str, ...]
    """Each row that could not be judged: where it is, and why."""
    checksum: str
    """One of "matches", "differs", "missing" (from a table of ours) and "none"."""
    causes: tuple[str, ...]
    notes: tuple[str, ...]
    readings: tuple[str, ...] = ()
    """What was taken from the layout of the file, such as n."""
    unchecked: tuple[str, ...] = ()
    """The columns of numbers that were not judged."""

    @property
    def checked(self) -> int:
        """The number of entries that were judged."""
        return len(self.verdicts)

    @cached_property
    def subjects(self) -> tuple[str, ...]:
        """Each family, with the shape and the removals if there are any."""
        pairs = dict.fromkeys((v._entry.family.name, v._entry.setting) for v in self.verdicts)
        return tuple(f"{family} {setting}".strip() for family, setting in pairs)

    @cached_property
    def wrong(self) -> tuple[Verdict, ...]:
        """The wrong entries, the worst first."""
        return tuple(sorted((v for v in self.verdicts if not v.right), key=_badness, reverse=True))

    @property
    def intact(self) -> bool:
        """False where a checksum differs or is missing."""
        return self.checksum in ("matches", "none")

    @property
    def passed(self) -> bool:
        """Whether the file is intact, and every entry was judged and is right."""
        return self.intact and not self.wrong and not self.unjudged

    def __bool__(self) -> bool:
        return self.passed

    @cached_property
    def columns(self) -> tuple[ColumnSummary, ...]:
        by_column = defaultdict(list)
        for verdict in self.verdicts:
            by_column[verdict.column].append(verdict)
        return tuple(_summarise(*item) for item in by_column.items())

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draw the error against n and against rank, into a png, svg or pdf file."""
        plot_errors(self.verdicts, self._headline(), path)

    def to_json(self) -> str:
        """The report as a JSON object. An infinite figure is null."""
        record = {
            "passed": self.passed,
            "families": self.families,
            "subjects": self.subjects,
            "rule": self.rule,
            "checked": self.checked,
            "checksum": self.checksum,
            "columns": [_finite(asdict(summary)) for summary in self.columns],
            "wrong": [_record(verdict) for verdict in self.wrong],
            "unjudged": self.unjudged,
            "unchecked": self.unchecked,
            "readings": self.readings,
            "causes": self.causes,
            "notes": self.notes,
        }
        return json.dumps(record, indent=2, allow_nan=False)

    def __repr__(self) -> str:
        return f"<Report: {self._headline()}>"

    def __str__(self) -> str:
        opening = [self._headline() + ".", f"Right means {self.rule}.", *self.readings]
        if self.checksum in _CHECKSUMS:
            opening.append(_CHECKSUMS[self.checksum])
        sections = [
            opening,
            _summary_lines(self.columns),
            list(self._worst_lines()),
            _listed("Not judged:", self.unjudged),
            _listed("Likely causes:", self.causes),
            _listed("Notes:", self.notes),
        ]
        return "\n\n".join("\n".join(lines) for lines in sections if lines)

    def _headline(self) -> str:
        entries = "entry" if self.checked == 1 else "entries"
        counts = f"{len(self.wrong)} wrong of {self.checked} {entries} checked"
        left = f", {len(self.unjudged)} of the rows not judged" if self.unjudged else ""
        if self.unchecked:
            left += f", but not checked: {', '.join(self.unchecked)}"
        subjects = (
            self.subjects
            if len(self.subjects) <= len(self.families) + 2
            else (*self.subjects[:2], "...")
        )
        return f"{'PASS' if self.passed else 'FAIL'}: {counts} as {', '.join(subjects)}{left}"

    def _worst_lines(self) -> Iterator[str]:
        if not self.wrong:
            yield "Largest error:"
        else:
            cut = (
                f"the worst {_SHOWN} of {len(self.wrong)}" if self.wrong[_SHOWN:] else "worst first"
            )
            yield f"Wrong entries, {cut}:"
        for verdict in self.wrong[:_SHOWN] or [max(_relative(self.verdicts), key=_badness)]:
            own = verdict._entry.setting.fields() if self.subjects[1:] else {}
            where = ", ".join(f"{key}={x}" for key, x in (_inputs(verdict) | own).items())
            yield f"  {verdict.column} at {where}: {_error(verdict)}"
            yield f"    found     {_shown(verdict.found)}{_in_decimal(verdict)}"
            yield f"    expected  {verdict.expected}"


def _error(verdict: Verdict) -> str:
    digits = verdict.correct_digits
    if math.isinf(digits):
        return "exact"
    if verdict.expected == "0" and verdict._entry.value is not None:
        return f"absolute error {verdict.absolute_error:.3g}"
    # An error may be too small a part of an ULP for a float.
    return f"{verdict.ulps:.3g} ULPs, " * bool(verdict.ulps) + f"{_digits(digits)} correct digits"


def _in_decimal(verdict: Verdict) -> str:
    """A hex float cannot be compared by eye with the decimal beneath it."""
    value = verdict._entry.value
    return (
        f" = {to_double(value)!r}" if isinstance(value, Fraction) and "0x" in verdict.found else ""
    )


def _relative(verdicts: Sequence[Verdict]) -> Sequence[Verdict]:
    """Those whose error can be told as a part of the true value, or all if none can."""
    at_zero = (v.expected == "0" and v.ulps and v._entry.value is not None for v in verdicts)
    return [v for v, skipped in zip(verdicts, at_zero, strict=True) if not skipped] or verdicts


def _badness(verdict: Verdict) -> tuple[float, float]:
    return -verdict.correct_digits, verdict.ulps


def _summarise(column: str, verdicts: list[Verdict]) -> ColumnSummary:
    relative = _relative(verdicts)
    ulps = [verdict.ulps for verdict in relative]
    digits = [verdict.correct_digits for verdict in relative]
    return ColumnSummary(
        column=column,
        count=len(verdicts),
        wrong=sum(not verdict.right for verdict in verdicts),
        worst_ulps=max(ulps),
        median_ulps=statistics.median_high(ulps),
        worst_digits=min(digits),
        median_digits=statistics.median_low(digits),
        worst_at_zero=max((v.absolute_error for v in verdicts if v.expected == "0"), default=0),
    )


def _summary_lines(summaries: Sequence[ColumnSummary]) -> list[str]:
    names = "column,count,wrong,worst ULPs,median ULPs,worst digits,median digits"
    rows = [names.split(",")]
    for s in summaries:
        figures = [f"{s.worst_ulps:.3g}", f"{s.median_ulps:.3g}"]
        figures += [_digits(s.worst_digits), _digits(s.median_digits)]
        rows.append([s.column, str(s.count), str(s.wrong), *figures])
    first, *widths = (max(map(len, cells)) for cells in zip(*rows, strict=True))
    lines = ["  ".join([name.ljust(first), *map(str.rjust, rest, widths)]) for name, *rest in rows]
    return lines + [
        f"Where the true {s.column} is 0, the worst absolute error is {s.worst_at_zero:.3g}."
        for s in summaries
        if s.worst_at_zero
    ]


def _digits(digits: float) -> str:
    return "exact" if math.isinf(digits) else f"{digits:.1f}"


def _listed(title: str, items: Sequence[str]) -> list[str]:
    more = [f"and {len(items) - _SHOWN} more (JSON lists them all)"] if items[_SHOWN:] else []
    return [title, *(f"  {item}" for item in (*items[:_SHOWN], *more))] if items else []


def _shown(cell: str) -> str:
    """A cell from a file, where it cannot act on a terminal."""
    text = cell if cell.isprintable() else ascii(cell)
    return (text[: _LONGEST_CELL - 3] + "..." if text[_LONGEST_CELL:] else text) or "(empty)"


def _inputs(verdict: Verdict) -> dict[str, Any]:
    return {
        key: value if isinstance(value, int) else terminating_text(value) or short_real(value)
        for key, value in verdict.inputs.items()
    }


def _record(verdict: Verdict) -> dict[str, Any]:
    fields = ("column", "found", "expected", "ulps", "correct_digits", "absolute_error")
    record = _inputs(verdict) | {name: getattr(verdict, name) for name in fields}
    return (
        _finite(record) | {"family": verdict._entry.family.name} | verdict._entry.setting.fields()
    )


def _finite(record: dict[str, Any]) -> dict[str, Any]:
    return {key: None if value == math.inf else value for key, value in record.items()}
