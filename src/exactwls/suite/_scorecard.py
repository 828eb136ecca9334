"""Judging a program's results for the whole suite, and the report of that."""

import json
import os
import statistics
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from typing import Any

from exactwls._balls import DOUBLE_DIGITS
from exactwls._core import DataError, check_integer, public_in
from exactwls._io.reading import Dialect
from exactwls.families import get_family
from exactwls.suite._answers import Answer, Naming, Path, read_answers
from exactwls.suite._catalogue import LEVELS, Case, cases
from exactwls.suite._certifying import Truth
from exactwls.suite._diagnosis import LOOSE
from exactwls.suite._digit_plot import Bar, plot_digits
from exactwls.suite._grading import (
    FAILED,
    MOST_DIGITS,
    NOT_RUN,
    RIGHT,
    SILENT,
    STATUSES,
    Grade,
    grade,
    shortened,
    shown,
    within_digits,
)
from exactwls.suite._value_names import NAMES

SLACK = 2
"""The digits that a float64 program may fall short of those that are attainable."""
_WIDTH = 100
_MOST_NAMED = 3


@public_in("exactwls.suite")
@dataclass(frozen=True, repr=False)
class Scorecard:
    """The result of ``judge``. It prints as a report."""

    grades: Mapping[str, Grade]
    """For every case of the suite, by name."""
    digits: int

    @property
    def counts(self) -> dict[str, int]:
        """The number of cases with each status."""
        return _counts(self.grades.values())

    @property
    def passed(self) -> bool:
        """Whether every case that was run is right."""
        return not (self.counts[FAILED] or self.counts[SILENT])

    @property
    def unchecked(self) -> list[str]:
        """The names of numbers that were judged in no case."""
        judged = {name for each in self.grades.values() for name in each.scores}
        names = (name for each in self.grades.values() for name in each.unchecked)
        return [name for name in dict.fromkeys(names) if name not in judged]

    def to_json(self) -> str:
        """The report, with every value of every case."""
        cases = [
            {"case": name, "family": each.case.family, "level": each.case.level} | each.record()
            for name, each in self.grades.items()
        ]
        summary = {"passed": self.passed, "digits": self.digits, "counts": self.counts}
        return json.dumps(summary | {"unchecked": self.unchecked, "cases": cases}, indent=2)

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draw the right digits of each case that was run, as png, svg or pdf."""
        bars = [
            Bar(name, each.digits, each.status, _attainable(each), each.case.level)
            for name, each in self.grades.items()
            if each.status != NOT_RUN
        ]
        bars.sort(key=lambda bar: LEVELS.index(bar.group))
        plot_digits(bars, self.digits, self._headline(), path)

    def __str__(self) -> str:
        grades = list(self.grades.values())
        wrong = [each for each in grades if each.status in (SILENT, FAILED)]
        wrong.sort(key=lambda each: (each.status != SILENT, each.digits or 0))
        parts = [
            [self._headline(), *self._rule()],
            _by_level(grades),
            _by_value(grades),
            _wrong_cases(wrong),
            _causes(wrong),
            _notes(grades),
        ]
        return "\n\n".join("\n".join(lines) for lines in parts if lines)

    def __repr__(self) -> str:
        return f"<Scorecard: {self._headline()}>"

    def _headline(self) -> str:
        counts = self.counts
        words = {FAILED: "failed with a warning or an error"}
        tally = ", ".join(f"{n} {words.get(status, status)}" for status, n in counts.items() if n)
        return f"{'PASS' if self.passed else 'FAIL'}: {tally}."

    def _rule(self) -> list[str]:
        capped = f", or {SLACK} fewer than float64 can attain" * (self.digits <= DOUBLE_DIGITS)
        lines = [
            f"Right means {self.digits} digit{'s' * (self.digits > 1)} in every value{capped}."
        ]
        if loose := sum(LOOSE in each.causes for each in self.grades.values()):
            lines.append(f"In {loose} of the cases that are not right, only a tolerance is loose.")
        return lines + [f"Not checked: {', '.join(map(repr, self.unchecked))}."] * bool(
            self.unchecked
        )


def judge(
    results: Path | Mapping[str, Any],
    digits: int = 6,
    *,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Scorecard:
    """Judge a program's fits of the cases against the certified values.

    ``results`` is a file with a column ``case``, or a mapping from a case's name to its values by
    name. ``warning`` and ``error`` hold what the program said. In a mapping, an exception may
    stand for a case's values, and None for a case that was not run. ``columns`` maps our names to
    the program's, and the last four options are for files that the reader finds ambiguous.

    A case is right if each value has ``digits`` right digits. Up to 17, no more are needed than
    float64 can attain, less two. Where no estimate exists, it is right if the program said so. An
    unknown or repeated case, or nothing to judge, raises DataError.

    >>> card = judge({"weibull-fleet-three-failures": {"shape": 1.185712, "scale": 2362020}})
    >>> grade = card.grades["weibull-fleet-three-failures"]
    >>> grade.status, round(grade.scores["shape"].digits), round(grade.lost, 2)
    ('silently wrong', 6, 1.29)
    """
    digits, known = check_needed_digits(digits), {case.name: case for case in cases()}
    dialect = Dialect(decimal, delimiter, encoding, sheet)
    answers, source = read_answers(results, known, Naming(columns), dialect)
    offered = {name for answer in answers.values() for name in answer.values}
    grades = {}
    for name, case in known.items():
        answer = answers.get(name, Answer())
        if offered and case.certified and all(x.startswith("mrr") for x in offered):
            # A rank regression may refuse a sample that only maximum likelihood can fit.
            answer = (
                answer if offered & case.certified.keys() else replace(answer, warning="", error="")
            )
        grades[name] = grade_case(case, answer, digits)
    card = Scorecard(grades, digits)
    if card.counts[NOT_RUN] == len(grades):
        unknown = f", and we certify no {', '.join(map(repr, card.unchecked))}" * bool(
            card.unchecked
        )
        raise DataError(
            f"{source} has nothing to judge: no case has a value such as shape, location or "
            f"scale, a warning or an error{unknown}"
        )
    return card


def check_needed_digits(digits: object) -> int:
    return check_integer("digits", digits, 1, MOST_DIGITS)


def grade_case(case: Case, answer: Answer, digits: int) -> Grade:
    return grade(Truth(case), answer, partial(_is_right, case, digits))


def _is_right(case: Case, digits: int, name: str, *numbers: Decimal) -> bool:
    within_reach = max(1, min(digits, case.attainable[name] - SLACK))
    return within_digits(digits if digits > DOUBLE_DIGITS else within_reach, *numbers)


def _attainable(grade: Grade) -> int | None:
    return min((grade.case.attainable[name] for name in grade.scores), default=None)


def _counts(grades: Iterable[Grade]) -> dict[str, int]:
    tally = Counter(each.status for each in grades)
    return {status: tally[status] for status in STATUSES}


def _table(rows: Sequence[Sequence[object]], left: Sequence[int] = (0,)) -> list[str]:
    """Numbers are set to the right, and the columns ``left`` to the left."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    aligns = ["<" if i in left else ">" for i in range(len(widths))]
    return ["  ".join(map("{:{}{}}".format, row, aligns, widths)).rstrip() for row in cells]


def _by_level(grades: Sequence[Grade]) -> list[str]:
    rows = [
        [level, *_counts(each for each in grades if each.case.level == level).values()]
        for level in LEVELS
    ]
    return _table([["level", *STATUSES], *rows])


def _by_value(grades: Sequence[Grade]) -> list[str]:
    rows = []
    for name in NAMES:
        if scores := [each.scores[name] for each in grades if name in each.scores]:
            digits, wrong = [x.digits for x in scores], sum(not x.right for x in scores)
            figures = shown(min(digits)), shown(statistics.median_low(digits))
            rows.append([name, len(scores), wrong, *figures])
    header = ["value", "cases", "wrong", "worst digits", "median digits"]
    return _table([header, *rows]) if rows else []


def _wrong_cases(wrong: Sequence[Grade]) -> list[str]:
    """Each with its worst parameter or else its worst value, and then what it said."""
    rows = []
    for each in wrong:
        misses = {name: score for name, score in each.scores.items() if not score.right}
        estimates = [name for name in get_family(each.case.family).parameters if name in misses]
        name = min(estimates or misses, key=lambda name: misses[name].digits, default=None)
        worst = ["", "", "", ""]
        if name is not None:
            numbers = misses[name].found, misses[name].expected
            worst = [name, *map(_six_digits, numbers), shown(misses[name].digits)]
        lost = "" if each.lost is None else f"{each.lost:.2g}"
        rows.append([each.case.name, each.status, *worst, lost])
    header = ["case", "status", "value", "found", "expected", "digits", "lost"]
    said = [shortened(f"  {each.case}: {each.message}", _WIDTH) for each in wrong if each.message]
    lines = _table([header, *rows], left=(0, 1, 2)) if rows else []
    return [*lines, "", "The program said:", *said] if said else lines


def _six_digits(text: str) -> str:
    return text if text.isalpha() else f"{Decimal(text):.6g}"


def _causes(wrong: Sequence[Grade]) -> list[str]:
    groups = defaultdict(list)
    for each in wrong:
        for cause in each.causes:
            groups[cause].append(each.case.name)
    ranked = sorted(groups.items(), key=lambda item: -len(item[1]))
    lines = [line for cause, names in ranked for line in (f"  {cause}", f"    in {_some(names)}")]
    return ["Likely causes:", *lines] if lines else []


def _some(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + f" and {more} more" * (more > 0)


def _notes(grades: Sequence[Grade]) -> list[str]:
    notes = []
    if far := [each.case.name for each in grades if each.is_far]:
        notes.append(
            f"Right, but over a standard error away, so ask for more digits: {_some(far)}."
        )
    if warned := [x.case.name for x in grades if x.status == RIGHT and x.message and x.scores]:
        notes.append(f"Right, although the program warned: {_some(warned)}.")
    tried = {each.case.family for each in grades if each.status != NOT_RUN}
    families = dict.fromkeys(x.case.family for x in grades if x.case.family not in tried)
    if families:
        notes.append(f"Families not run: {', '.join(families)}.")
    if idle := [x.case.name for x in grades if x.status == NOT_RUN and x.case.family in tried]:
        notes.append(f"Cases not run: {_some(idle)}.")
    return [textwrap.fill(note, _WIDTH, break_on_hyphens=False) for note in notes]
