"""What a check found, as a record, as text and as JSON."""

import json
import math
import os
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from exactwls._balls import terminating_text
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

    @property
    def checked(self) -> int:
        """The number of entries that were judged."""
        return len(self.verdicts)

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
            "rule": self.rule,
            "checked": self.checked,
            "checksum": self.checksum,
            "columns": [_finite(asdict(summary)) for summary in self.columns],
            "wrong": [_record(verdict) for verdict in self.wrong],
            "unjudged": self.unjudged,
            "causes": self.causes,
            "notes": self.notes,
        }
        return json.dumps(record, indent=2, allow_nan=False)

    def __repr__(self) -> str:
        return f"<Report: {self._headline()}>"

    def __str__(self) -> str:
        opening = [self._headline() + ".", f"Right means {self.rule}."]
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
        return f"{'PASS' if self.passed else 'FAIL'}: {counts} as {', '.join(self.families)}{left}"

    def _worst_lines(self) -> Iterator[str]:
        if not self.wrong:
            yield "Largest error:"
        else:
            cut = (
                f"the worst {_SHOWN} of {len(self.wrong)}" if self.wrong[_SHOWN:] else "worst first"
            )
            yield f"Wrong entries, {cut}:"
        for verdict in self.wrong[:_SHOWN] or [max(self.verdicts, key=_badness)]:
            where = ", ".join(f"{key}={value}" for key, value in _inputs(verdict).items())
            error = f"{verdict.ulps:.3g} ULPs, {_digits(verdict.correct_digits)} correct digits"
            yield f"  {verdict.column} at {where}: {error if verdict.ulps else _small(verdict)}"
            yield f"    found     {_shown(verdict.found)}"
            yield f"    expected  {verdict.expected}"


def _small(verdict: Verdict) -> str:
    """An error that is zero, or too small a part of an ULP for a float."""
    digits = verdict.correct_digits
    return "exact" if math.isinf(digits) else f"{_digits(digits)} correct digits"


def _badness(verdict: Verdict) -> tuple[float, float]:
    return -verdict.correct_digits, verdict.ulps


def _summarise(column: str, verdicts: list[Verdict]) -> ColumnSummary:
    ulps = [verdict.ulps for verdict in verdicts]
    digits = [verdict.correct_digits for verdict in verdicts]
    return ColumnSummary(
        column=column,
        count=len(verdicts),
        wrong=sum(not verdict.right for verdict in verdicts),
        worst_ulps=max(ulps),
        median_ulps=statistics.median_high(ulps),
        worst_digits=min(digits),
        median_digits=statistics.median_low(digits),
    )


def _summary_lines(summaries: Sequence[ColumnSummary]) -> list[str]:
    names = "column,count,wrong,worst ULPs,median ULPs,worst digits,median digits"
    rows = [names.split(",")]
    for s in summaries:
        figures = [f"{s.worst_ulps:.3g}", f"{s.median_ulps:.3g}"]
        figures += [_digits(s.worst_digits), _digits(s.median_digits)]
        rows.append([s.column, str(s.count), str(s.wrong), *figures])
    first, *widths = (max(map(len, cells)) for cells in zip(*rows, strict=True))
    return ["  ".join([name.ljust(first), *map(str.rjust, rest, widths)]) for name, *rest in rows]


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
    fields = ("column", "found", "expected", "ulps", "correct_digits")
    record = _inputs(verdict) | {name: getattr(verdict, name) for name in fields}
    return _finite(record) | {"family": verdict._entry.family.name}


def _finite(record: dict[str, Any]) -> dict[str, Any]:
    return {key: None if value == math.inf else value for key, value in record.items()}
