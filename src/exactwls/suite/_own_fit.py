"""Judging another program's fit of the user's own data."""

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from exactwls._core import DataError, Real, exact_real, method_fields, method_key, public_in
from exactwls._core.arrays import check_estimate, check_method, tail_chance
from exactwls.estimation import _fitting
from exactwls.families import Family, get_family
from exactwls.suite._answers import Naming, Path, read_answer
from exactwls.suite._catalogue import Case
from exactwls.suite._certifying import Truth
from exactwls.suite._diagnosis import is_rounding
from exactwls.suite._digit_plot import Bar, plot_digits
from exactwls.suite._grading import FAILED, NOT_RUN, RIGHT, SILENT, Grade, grade, within_digits
from exactwls.suite._scorecard import check_needed_digits
from exactwls.tables import _checking

_USUAL_DIGITS = 6
_COARSE_DIGITS = 2


@public_in("exactwls.suite")
@dataclass(frozen=True, repr=False)
class FitReport:
    """The result of ``check_fit``. It prints as a report."""

    grade: Grade
    method: str
    """With any options, in words."""
    rule: str
    """What made a value right, in words."""
    notes: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        return self.grade.status == RIGHT

    def to_json(self) -> str:
        """The report, with the fields that a case has in that of ``judge``."""
        subject = {"family": self.grade.case.family, "method": self.method, "rule": self.rule}
        fields = {"passed": self.passed} | subject | self.grade.record() | {"notes": self.notes}
        return json.dumps(fields, indent=2)

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draw the right digits of each value, as png, svg or pdf."""
        wrong = FAILED if self.grade.message else SILENT
        scores = self.grade.scores.items()
        bars = [Bar(name, x.digits, RIGHT if x.right else wrong) for name, x in scores]
        plot_digits(bars or [Bar("fit", None, self.grade.status)], None, self._headline(), path)

    def __str__(self) -> str:
        rule = [f"Right means {self.rule}."] if self.grade.scores else []
        parts = [self._headline(), *rule], self.grade.details(), self.notes
        return "\n\n".join("\n".join(lines) for lines in parts if lines)

    def __repr__(self) -> str:
        return f"<FitReport: {self._headline()}>"

    def _headline(self) -> str:
        grade, verdict = self.grade, "PASS" if self.passed else "FAIL"
        subject, count = f"a {grade.case.family} fit by {self.method}", len(grade.scores)
        if not grade.case.certified:
            return f"{verdict}: {grade.case.purpose}."
        if not count:
            return f"{verdict}: the data have {subject}, and the program gave none."
        wrong = sum(not score.right for score in grade.scores.values())
        left = ", ".join(map(repr, grade.unchecked))
        return (
            f"{verdict}: {wrong} wrong of {count} value{'s' * (count > 1)} checked as {subject}"
            f"{f', but not checked: {left}' * bool(left)}."
        )


def check_fit(
    result: Path | Mapping[str, Any],
    data: Iterable[Any],
    family: str | Family,
    method: str = "ml",
    *,
    censored: Iterable[Any] | None = None,
    upper: Iterable[Any] | None = None,
    counts: Iterable[Any] | None = None,
    positions: str = "benard",
    regress: str = "x",
    level: Real = "0.95",
    digits: int | None = None,
    ulps: Real = None,
    rtol: Real = None,
    atol: Real = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
) -> FitReport:
    """Judge another program's fit of your data against ``reference.fit`` of the same doubles.

    ``result`` is a file or a mapping, with any of the names that a case certifies; ``columns`` maps
    those to the program's own. The data and the method are as in ``exactwls.fit``, and ``level`` is
    the two-sided level of any bounds. ``decimal`` settles a file whose decimal mark is in doubt.

    A value is right if it is correctly rounded at the digits printed, or has 6 right digits. Given
    ``digits``, ``ulps``, ``rtol`` or ``atol``, it must meet one of those instead.

    >>> lives = [12, 19, 27, 33, 41, 58, 64, 90]
    >>> check_fit({"shape": 1.865, "scale": 48.64}, lives, "weibull")
    <FitReport: PASS: 0 wrong of 2 values checked as a weibull fit by ml.>
    >>> check_fit({"shape": 1.61411, "scale": 50.2834}, lives, "weibull").grade.causes
    ('the method is wls, not ml',)
    """
    chosen, method = get_family(family), check_method(method)
    variant = method_fields(method_key(method, positions, regress))
    tail_chance(exact_real("level", level), "both")
    digits = None if digits is None else check_needed_digits(digits)
    tolerance = _checking.Tolerance.of(ulps, rtol, atol)
    answer, source = read_answer(result, Naming(columns), decimal)
    if not (answer.values or answer.warning or answer.error):
        raise DataError(_nothing_to_check(source, chosen, answer.unknown))
    case = _case_of(chosen, method, data, upper, censored, counts)
    truth = Truth(case, **variant)
    if not case.purpose:
        truth.case = replace(case, certified=truth.values(answer.values, level))
    # A user may copy out one parameter alone, but R gives NA for one that it could not find.
    whole = any(name in answer.blank for name in chosen.parameters)
    answer.unknown += (
        x for x in answer.blank if x in truth.case.certified.keys() - chosen.parameters
    )
    graded = grade(truth, answer, partial(_is_right, digits, tolerance), whole=whole)
    if graded.status == NOT_RUN:
        raise DataError(_nothing_to_check(source, chosen, graded.unchecked))
    if method == "mrr":
        method += " with positions {positions} and regress {regress}".format(**variant)
    return FitReport(graded, method, _rule(digits, tolerance), _notes(graded))


def _case_of(family: Family, method: str, *sample: Any) -> Case:
    """Its ``purpose`` is the reason that it has no estimate, if there is one."""
    data, upper, censored, counts = sample
    seen, reason = _fitting.observe(data, upper, censored, counts, family, method), ""
    try:
        check_estimate(seen, family, method, None)
    except DataError as error:
        if not seen.groups or (method != "ml" and not seen.is_right_censored):
            raise
        reason = str(error)
    lower, upper, counts = seen.bounds()
    lower = np.maximum(lower, 0) if family.logarithmic else lower
    return Case("data", family.name, "", reason, lower, upper, counts, {}, {})


def _nothing_to_check(source: str, family: Family, names: Iterable[str]) -> str:
    first, second = family.parameters
    found = ", ".join(map(repr, list(names)[:8]))
    return (
        f"{source} has no number named {first}, {second} or another value of a {family.name} fit"
        f"{f'; it has {found}' * bool(found)}. Name them, as in '{first} = 1.5', or map the "
        f"program's names, as in --columns {first}=beta,{second}=eta"
    )


def _is_right(
    digits: int | None,
    tolerance: _checking.Tolerance,
    _: str,
    found: Decimal,
    true: Decimal,
    size: Decimal,
) -> bool:
    if digits is None and not tolerance.bounds:
        # A bare zero shows no digit, and would pass for anything small.
        rounded = bool(found) and is_rounding(found, true)
        return rounded or within_digits(_USUAL_DIGITS, found, true, size)
    if digits is not None and within_digits(digits, found, true, size):
        return True
    error, exact = abs(Fraction(found) - Fraction(true)), abs(Fraction(true))
    scaled = error.numerator * exact.denominator, exact.numerator * error.denominator
    unit = error.denominator * exact.denominator
    return bool(tolerance.bounds) and tolerance.admits(found, *scaled, unit)


def _rule(digits: int | None, tolerance: _checking.Tolerance) -> str:
    if digits is None and not tolerance.bounds:
        return f"correctly rounded at the digits printed, or {_USUAL_DIGITS} right digits"
    parts = [f"{digits} right digits"] * bool(digits) + [str(tolerance)] * bool(tolerance.bounds)
    return " or ".join(parts)


def _notes(graded: Grade) -> tuple[str, ...]:
    scores = graded.scores.items()
    coarse = ", ".join(name for name, x in scores if x.right and x.digits < _COARSE_DIGITS)
    return (f"Right, but with under {_COARSE_DIGITS} digits: {coarse}.",) if coarse else ()
