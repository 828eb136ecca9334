"""Deciding whether each number of Table 1 or 2 could be an average over the paper's samples."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from statistics import NormalDist
from typing import NamedTuple

from exactwls._core import PrecisionError
from exactwls._io import rounded
from exactwls.audit._figures import Figure
from exactwls.audit._lab import Lab
from exactwls.audit._notation import listed
from exactwls.audit._records import (
    Amendment,
    Counterexample,
    Evidence,
    Outcome,
    Outlier,
    Statement,
    Table,
    Verdict,
)
from exactwls.estimation import PrintedCell, _paper

_STATISTICS = {"bias": "bias", "mse": "MSE"}
_BESIDE = "true", "s.e.", "score"
_FALSE_ALARM = 0.001
NUMBERS = len(_STATISTICS) * sum(map(len, _paper.TABLES.values()))
THRESHOLD = -NormalDist().inv_cdf(_FALSE_ALARM / (2 * NUMBERS))
"""Bonferroni's, for both tails and both tables."""


def score(average: float, mean: float, standard_error: float) -> float:
    """How far ``average`` is from what a mean of positive values gives, as a z value.

    Such a mean is skewed, the more so as its standard error nears its size. So it is taken as
    lognormal, with its true mean and standard error.
    """
    if average <= 0:
        return -math.inf
    variance = math.log1p((standard_error / mean) ** 2)
    return (math.log(average / mean) + variance / 2) / math.sqrt(variance)


class _Judged(NamedTuple):
    cell: PrintedCell
    statistic: str
    expected: Figure
    standard_error: float
    score: float

    @property
    def printed(self) -> str:
        return str(getattr(self.cell, self.statistic))

    @property
    def stands_out(self) -> bool:
        return abs(self.score) > THRESHOLD

    @property
    def where(self) -> str:
        return f"n = {self.cell.n}, shape {self.cell.shape}"

    @property
    def quantity(self) -> str:
        return f"the {_STATISTICS[self.statistic]} of the {self.cell.method} {self.cell.parameter}"


def _judge(lab: Lab, cell: PrintedCell, statistic: str) -> _Judged:
    shape = float(cell.shape)
    first, second, _, fourth = lab.moments(cell.family, cell.n, cell.method, cell.parameter, shape)
    expected, square = (first, second) if statistic == "bias" else (second, fourth)
    variance = (square - expected**2) / _paper.SAMPLES
    if variance.sign <= 0:
        raise PrecisionError(f"the sampling error of an entry at n={cell.n} could not be computed")
    error, printed = math.sqrt(variance.value), Decimal(getattr(cell, statistic))
    half_unit = 10.0 ** int(printed.as_tuple().exponent) / 2
    gap = float(printed) - expected.value
    if abs(gap) <= half_unit:
        return _Judged(cell, statistic, expected, error, 0.0)
    nearest = float(printed) - math.copysign(half_unit, gap)
    # A bias plus the true value is the mean estimate, which is positive as an MSE is.
    truth = 0 if statistic == "mse" else shape if cell.parameter == "shape" else 1
    distance = score(nearest + truth, expected.value + truth, error)
    return _Judged(cell, statistic, expected, error, distance)


def _rewritten(number: _Judged, text: str) -> PrintedCell:
    cell = number.cell
    return replace(cell, bias=text) if number.statistic == "bias" else replace(cell, mse=text)


def _intended(lab: Lab, number: _Judged) -> str | None:
    """The best reading, if any fits, with the decimal point moved one place or the sign changed."""
    printed = Decimal(number.printed)
    readings = [f"{each:f}" for each in (printed.scaleb(1), printed.scaleb(-1), -printed)]
    judged = [lab.once(_judge, _rewritten(number, text), number.statistic) for text in readings]
    best = min(judged, key=lambda each: abs(each.score))
    return None if best.stands_out else best.printed


def check(printed: Statement, lab: Lab) -> Outcome:
    numbers = [lab.once(_judge, cell, statistic) for cell in printed for statistic in _STATISTICS]
    outliers = {each: _intended(lab, each) for each in numbers if each.stands_out}
    others = [abs(each.score) for each in numbers if not each.stands_out]
    text = (
        f"Each of the {len(numbers)} numbers is set beside its true value, from quadrature. Its "
        f"score is like a z value, in the standard error (s.e.) of a mean of {_paper.SAMPLES} "
        "samples, which is computed too. The score allows for rounding and for skewness. "
        f"Any of {NUMBERS} normal scores, as many as both tables have, passes {THRESHOLD:.1f} once "
        f"in {1 / _FALSE_ALARM:.0f} studies. {len(others)} are within that limit, and their "
        f"largest score is {max(others, default=0):.1f}."
    )
    for each in outliers:
        text += f" At {each.where}, {each.quantity} scores {each.score:.0f}."
    evidence = Evidence(text, (_beside_truth(numbers),))
    if not outliers:
        return Outcome(Verdict.CONFIRMED, evidence)
    first = next(iter(outliers))
    example = Counterexample(first.where, first.quantity, first.printed, str(first.expected))
    records = tuple(_outlier(*item) for item in outliers.items())
    return Outcome(Verdict.REFUTED, evidence, example, _amended(printed, outliers), records)


def _amended(printed: Statement, outliers: dict[_Judged, str | None]) -> Amendment:
    cells, changes, notes = list(printed), [], []
    for number, intended in outliers.items():
        text, index = intended or f"{number.expected.value:.4f}", printed.index(number.cell)
        cells[index] = _rewritten(number._replace(cell=cells[index]), text)
        changes.append(f"{number.printed} is likely {text}")
        origin = "one slip of the point or the sign away" if intended else "the true value"
        notes.append(f"At {number.where}, read {text} for {number.quantity}: it is {origin}.")
    gist = f"{listed(changes)}; the other {2 * len(printed) - len(changes)} fit"
    return Amendment(tuple(cells), gist, " ".join(notes))


def _outlier(number: _Judged, intended: str | None) -> Outlier:
    cell = number.cell
    place = cell.table, cell.n, float(cell.shape), cell.method, cell.parameter, number.statistic
    likely = float(intended) if intended else None
    true = number.expected.value, number.expected.error
    return Outlier(
        *place, float(number.printed), *true, number.score, likely, number.standard_error
    )


def _cells(number: _Judged) -> tuple[str, ...]:
    """The true value has one decimal more than the paper's, where its error allows."""
    true = rounded(number.expected.value, max(number.expected.error, 9e-6))
    error = rounded(number.standard_error, number.standard_error / 100)
    return number.printed, true, error, f"{round(number.score, 1) + 0.0:.1f}"


def _rows(numbers: list[_Judged]) -> Iterator[tuple[str, ...]]:
    for pair in zip(numbers[::2], numbers[1::2], strict=True):
        cell = pair[0].cell
        yield str(cell.n), cell.shape, cell.parameter, cell.method, *sum(map(_cells, pair), ())


def _beside_truth(numbers: list[_Judged]) -> Table:
    header = "n", "shape", "of", "by", "bias", *_BESIDE, "MSE", *_BESIDE
    marked = frozenset(
        (index // 2, 4 + 4 * (index % 2) + column)
        for index, number in enumerate(numbers)
        for column in (0, 3)
        if number.stands_out
    )
    caption = f"Table {numbers[0].cell.table} as printed, beside the true values"
    return Table(caption, header, tuple(_rows(numbers)), marked)
