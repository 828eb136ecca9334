"""Deciding whether each number of Table 1 or 2 could be an average over the paper's samples."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from exactwls._core.arrays import Floats
from exactwls.audit._lab import Figure, Lab, replicates, sample_count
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
_FALSE_ALARM = 0.001
NUMBERS = len(_STATISTICS) * sum(map(len, _paper.TABLES.values()))
THRESHOLD = -NormalDist().inv_cdf(_FALSE_ALARM / (2 * NUMBERS))
"""Bonferroni's, for both tails and both tables."""


def score(values: Floats, average: float, count: int) -> float:
    """How far ``average`` is from what a mean of ``count`` draws from ``values`` gives.

    This is the signed root of twice the large-deviation exponent. For normal values it is the
    usual z. For any values, a mean this far out has a chance of at most exp(-score^2/2)
    (Chernoff), so skewness and a heavy tail do not raise a false alarm.
    """
    sign = math.copysign(1, average - values.mean())
    gaps = sign * (values - average) / values.std()
    if gaps.max() <= 0:
        return sign * math.inf
    # The log of mean(exp(tilt gaps)) is convex: Newton's method, kept inside a bracket.
    low, high, tilt, least = 0.0, math.inf, 0.0, 0.0
    for _ in range(200):
        top = tilt * gaps.max()
        weights = np.exp(tilt * gaps - top)
        total = weights.sum()
        least = min(least, top + math.log(total / len(gaps)))
        # No dot products: on a busy machine, BLAS threads cost far more than they save here.
        slope = float((weights * gaps).sum() / total)
        curvature = max(float((weights * (gaps - slope) ** 2).sum() / total), 1e-300)
        if slope**2 < 1e-12 * curvature:
            break
        low, high = (tilt, high) if slope < 0 else (low, tilt)
        step = min(tilt - slope / curvature, 4 * tilt + 1)
        tilt = step if low < step < high else (low + high) / 2
    # The simulation's own error counts too.
    return sign * math.sqrt(-2 * least / (1 / count + 1 / len(values)))


class _Judged(NamedTuple):
    cell: PrintedCell
    statistic: str
    expected: Figure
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
    errors = lab.errors(cell.family, cell.n, cell.method, cell.parameter, float(cell.shape))
    values = errors if statistic == "bias" else errors**2
    expected, printed = Figure.of(replicates(values)), Decimal(getattr(cell, statistic))
    half_unit = 10.0 ** int(printed.as_tuple().exponent) / 2
    gap = float(printed) - expected.value
    if abs(gap) <= half_unit:
        return _Judged(cell, statistic, expected, 0.0)
    nearest = float(printed) - math.copysign(half_unit, gap)
    return _Judged(cell, statistic, expected, score(values, nearest, _paper.SAMPLES))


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
        f"Each of the {len(numbers)} numbers gets a score, like a z value, for its distance from "
        f"what a mean of {_paper.SAMPLES} samples gives. The score allows for rounding and for "
        f"heavy tails, and rests on {sample_count(printed[0].n):,} simulated samples for each n. "
        f"Chance takes any of the {NUMBERS} numbers of both tables past {THRESHOLD:.1f} about once "
        f"in {1 / _FALSE_ALARM:.0f} studies. {len(others)} are within that limit, and their "
        f"largest score is {max(others, default=0):.1f}."
    )
    for each in outliers:
        text += f" At {each.where}, {each.quantity} scores {each.score:.0f}."
    evidence = Evidence(text, (_beside_rerun(numbers),))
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
        origin = "one slip of the point or the sign away" if intended else "the simulated value"
        notes.append(f"At {number.where}, read {text} for {number.quantity}: it is {origin}.")
    gist = f"{listed(changes)}; the other {2 * len(printed) - len(changes)} fit"
    return Amendment(tuple(cells), gist, " ".join(notes))


def _outlier(number: _Judged, intended: str | None) -> Outlier:
    cell = number.cell
    place = cell.table, cell.n, float(cell.shape), cell.method, cell.parameter, number.statistic
    likely = float(intended) if intended else None
    return Outlier(*place, float(number.printed), *number.expected, number.score, likely)


def _rows(numbers: list[_Judged]) -> Iterator[tuple[str, ...]]:
    for pair in zip(numbers[::2], numbers[1::2], strict=True):
        cell = pair[0].cell
        figures = ((n.printed, str(n.expected), f"{round(n.score, 1) + 0.0:.1f}") for n in pair)
        yield str(cell.n), cell.shape, cell.parameter, cell.method, *sum(figures, ())


def _beside_rerun(numbers: list[_Judged]) -> Table:
    header = "n", "shape", "of", "by", "bias", "rerun", "score", "MSE", "rerun", "score"
    marked = frozenset(
        (index // 2, 4 + 3 * (index % 2) + column)
        for index, number in enumerate(numbers)
        for column in (0, 2)
        if number.stands_out
    )
    caption = f"Table {numbers[0].cell.table} as printed, beside its rerun"
    return Table(caption, header, tuple(_rows(numbers)), marked)
