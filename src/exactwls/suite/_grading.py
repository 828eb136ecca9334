"""The verdict on one answer: its right digits, and the log-likelihood that it lost."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeAlias

from exactwls._core import public_in
from exactwls._io import aligned
from exactwls.families import get_family
from exactwls.suite._answers import Answer
from exactwls.suite._catalogue import DIGITS, Case
from exactwls.suite._certifying import Truth
from exactwls.suite._diagnosis import diagnose
from exactwls.suite._value_names import REGRESSIONS, WIDE, digits_of, forms, parameters_in, size_of

STATUSES = RIGHT, FAILED, SILENT, NOT_RUN = "right", "failed", "silently wrong", "not run"
MOST_DIGITS = DIGITS - 1
MISSING = "missing"

_SHOWN_DIGITS = 17
_LONGEST_MESSAGE = 150
_NOTABLE_LOSS = 0.5
"""That of an estimate which is one standard error away."""

Rule: TypeAlias = Callable[[str, Decimal, Decimal, Decimal], bool]
"""Whether a value is right, from its name, the finite number found, the true one and its size."""


@public_in("exactwls.suite")
@dataclass(frozen=True)
class Score:
    """What became of one value."""

    found: str
    expected: str
    digits: float
    """-log10 of the relative error, from 0 to 24."""
    right: bool


@public_in("exactwls.suite")
@dataclass(frozen=True, repr=False)
class Grade:
    """What became of one case. It prints as a table of its values, with any likely causes."""

    case: Case
    status: str
    """``right``, ``failed`` (with a warning or an error), ``silently wrong`` or ``not run``."""
    scores: Mapping[str, Score]
    """By the value's name."""
    lost: float | None = None
    """The maximum of the log-likelihood, less its value at the program's parameters."""
    message: str = ""
    """The program's error or warning."""
    causes: tuple[str, ...] = ()
    unchecked: tuple[str, ...] = ()
    """The names of numbers that have no certified value."""

    @property
    def digits(self) -> float | None:
        """The fewest right digits of any value, or None if no value was judged."""
        return min((score.digits for score in self.scores.values()), default=None)

    @property
    def is_far(self) -> bool:
        """Whether it is right only because too few digits were asked for."""
        return self.status == RIGHT and (self.lost or 0) > _NOTABLE_LOSS

    def details(self) -> list[str]:
        """The lines under its heading."""
        rows = [
            [
                name,
                each.found,
                _short(each.expected),
                shown(each.digits),
                "wrong" * (not each.right),
            ]
            for name, each in self.scores.items()
        ]
        header = ["value", "found", "expected", "digits", ""]
        lines = [line.rstrip() for line in aligned([header, *rows])] if rows else []
        if self.lost is not None:
            lines.append(f"The log-likelihood lost is {self.lost:.2g}.")
        if self.is_far:
            lines.append("That is more than a standard error's worth, so ask for more digits.")
        if self.message:
            lines.append(f"It said: {shortened(self.message)}")
        return lines + [f"Likely cause: {cause}." for cause in self.causes]

    def record(self) -> dict[str, Any]:
        """As plain data for JSON, which has null for an infinite loss."""
        return {
            "status": self.status,
            "digits": self.digits,
            "lost": None if self.lost == math.inf else self.lost,
            "message": self.message,
            "causes": list(self.causes),
            "values": {name: vars(score) for name, score in self.scores.items()},
            "unchecked": list(self.unchecked),
        }

    def __str__(self) -> str:
        heading = f"{self.case.name}: {self.status}. {self.case.purpose}"
        return "\n  ".join([heading, *self.details()])

    def __repr__(self) -> str:
        return f"<Grade of {self.case.name}: {self.status}>"


def shown(digits: float) -> str:
    """Rounded down, so that a value which misses 6 digits never shows 6.0."""
    return f"{math.floor(digits * 10) / 10:.1f}"


def shortened(message: str, longest: int = _LONGEST_MESSAGE) -> str:
    return message if len(message) <= longest else message[: longest - 3] + "..."


def _short(text: str) -> str:
    return f"{Decimal(text):.{_SHOWN_DIGITS}g}"


def within_digits(digits: float, found: Decimal, true: Decimal, size: Decimal) -> bool:
    return digits_of(found, true, size, math.inf) >= digits


def grade(truth: Truth, answer: Answer, rule: Rule, *, whole: bool = True) -> Grade:
    """``whole`` asks for both parameters if either is given."""
    case, family, message = truth.case, truth.family, answer.error or answer.warning
    if not case.certified:
        return _grade_without_estimate(case, answer, message)
    true = {name: Decimal(text) for name, text in case.certified.items()}
    found = {name: value for name, value in answer.values.items() if name in true}
    unchecked = (*answer.unknown, *(name for name in answer.values if name not in true))
    if not found:
        return Grade(case, FAILED if message else NOT_RUN, {}, None, message, (), unchecked)
    scores = {}
    for name, value in found.items():
        size = size_of(name, family, true)
        digits = digits_of(value, true[name], size, MOST_DIGITS)
        right = value.is_finite() and rule(name, value, true[name], size)
        scores[name] = Score(_spelled(value), case.certified[name], digits, right)
    for name in _missing(case, found) if whole else ():
        scores[name] = Score(MISSING, case.certified[name], 0.0, False)
    theirs = parameters_in(family, found)
    lost = truth.lost(*theirs) if theirs and truth.method == "ml" else None
    wrong = [name for name, score in scores.items() if not score.right]
    status = FAILED if answer.error or (wrong and message) else SILENT if wrong else RIGHT
    causes = (
        diagnose(case, {"method": truth.method} | truth.variant, found, true, wrong, lost)
        if wrong
        else ()
    )
    return Grade(case, status, scores, lost, message, tuple(causes), unchecked)


def _grade_without_estimate(case: Case, answer: Answer, message: str) -> Grade:
    if message or answer.is_empty_fit:
        return Grade(case, RIGHT, {}, message=message)
    if not answer.values:
        return Grade(case, NOT_RUN, {}, unchecked=tuple(answer.unknown))
    cause = "no estimate exists, and the program should say so with a warning or an error"
    return Grade(case, SILENT, {}, causes=(cause,), unchecked=tuple(answer.unknown))


def _missing(case: Case, found: Mapping[str, Decimal]) -> list[str]:
    family = get_family(case.family)
    pairs = [[(f"{prefix}_{name}",) for name in family.parameters] for prefix in REGRESSIONS]
    absent = [
        [names[0] for names in pair if not found.keys() & names] for pair in (forms(family), *pairs)
    ]
    return [names[0] for names in absent if len(names) == 1]


def _spelled(value: Decimal) -> str:
    return f"{WIDE.plus(value):g}" if value.is_finite() else str(value)
