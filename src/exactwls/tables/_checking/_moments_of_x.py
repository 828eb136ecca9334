"""Recognising moments of x itself, and their shape, among entries that were judged as others."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from heapq import nsmallest
from itertools import pairwise

from exactwls._balls import to_double
from exactwls._core import ExactWLSError
from exactwls.tables._checking._entries import Entry
from exactwls.tables._checking._noise import is_noise
from exactwls.tables._checking._tolerance import half_unit
from exactwls.tables._checking._verdicts import Verdict
from exactwls.tables._setting import Setting

_SHAPES_TRIED = (0.2, 0.35, 0.6, 1.05, 1.5, 2.05, 2.6, 3.5, 5, 8, 15, 40, 150, 1000)
_SAMPLED = 8
_MOST_STEPS = 25
_CLOSE = 1e-3
_FLOAT_ERROR = 1e-12


def find_shape(
    judged: Sequence[Verdict], evaluate: Callable[[Entry], float]
) -> tuple[Setting, float] | None:
    """The shape and the scale at which a column's first entries are moments of x, if any.

    The first entries are those that cancellation spoils least.
    """
    first = judged[0]._entry
    power = first.kind.power_of_scale
    if not (power and first.family.logarithmic) or first.setting.removals is not None:
        return None
    alike = (
        v for v in judged if (v._entry.family, v._entry.setting) == (first.family, first.setting)
    )
    by_point = {
        (v._entry.point[0], *sorted(v._entry.point[1:])): v for v in alike if v._entry.value
    }
    if len(diagonal := {x: v for x, v in by_point.items() if x[1:2] == x[2:]}) > 1:
        by_point = diagonal  # a variance is far quicker to compute than a covariance
    sample = [by_point[point] for point in nsmallest(_SAMPLED, by_point)]
    if len(sample) < 2 or sum(v.right or is_noise(v) for v in sample) > len(sample) // 4:
        return None
    fit = _Fit([verdict._entry for verdict in sample], evaluate)
    for root in fit.roots():
        misses = fit.misses(Fraction(root))
        allowed = 10 * (max(misses) - min(misses)) + fit.rounding
        if allowed > 10 * _CLOSE + fit.rounding:
            continue
        for shape in _roundings(root):
            if max(map(abs, fit.misses(shape))) <= allowed:
                return Setting(shape=shape), 1
        if len(sample) > 2:  # two entries fit some shape and scale, whatever they are
            return Setting(shape=Fraction(f"{root:.4g}")), math.exp(misses[0] / power)
    return None


class _Fit:
    def __init__(self, entries: list[Entry], evaluate: Callable[[Entry], float]) -> None:
        self._entries, self._evaluate = entries, evaluate
        values = [entry.value for entry in entries if entry.value]
        worst = max(to_double(half_unit(value) / abs(Fraction(value))) for value in values)
        self.rounding = min(2 * worst, 10 * _CLOSE) + _FLOAT_ERROR

    def misses(self, shape: Fraction) -> list[float]:
        """The log of each entry over its value at this shape and scale 1."""
        misses = [self._miss(entry, shape) for entry in self._entries]
        return misses if all(map(math.isfinite, misses)) else [math.inf, -math.inf]

    def roots(self) -> Iterator[float]:
        """The shapes that give the ratio of the last entry to the first, which no scale changes."""
        tried = ((shape, self._tilt(shape)) for shape in _SHAPES_TRIED)
        for (low, at_low), (high, at_high) in pairwise(tried):
            if at_low * at_high <= 0 or math.isnan(at_low) != math.isnan(at_high):
                yield self._root(low, high, at_low, at_high)

    def _root(self, low: float, high: float, at_low: float, at_high: float) -> float:
        """By the Illinois method, or by bisection while the moments at ``low`` do not exist."""
        for _ in range(_MOST_STEPS):
            if not at_high or abs(high - low) < _FLOAT_ERROR / 100 * high:
                break
            if math.isnan(at_low) or math.isnan(at_high):
                middle = (low + high) / 2
            else:
                middle = high - at_high * (high - low) / (at_high - at_low)
            at_middle = self._tilt(middle)
            if math.isnan(at_middle):
                low, at_low = middle, at_middle
                continue
            low, at_low = (high, at_high) if at_middle * at_high < 0 else (low, at_low / 2)
            high, at_high = middle, at_middle
        return high

    def _tilt(self, shape: float) -> float:
        last, first = (self._miss(self._entries[i], Fraction(shape)) for i in (-1, 0))
        return last - first

    def _miss(self, entry: Entry, shape: Fraction) -> float:
        if entry.point[1:2] == entry.point[2:]:
            entry = replace(entry, point=entry.point[:2], column="variance")
        try:
            true = self._evaluate(replace(entry, setting=Setting(shape=shape)))
            return math.log(float(entry.value or 0) / true)
        except (ExactWLSError, ArithmeticError, ValueError):
            return math.nan


def _roundings(shape: float) -> Iterator[Fraction]:
    """What the shape may have been typed as, the simplest first."""
    for digits in range(1, 14):
        yield Fraction(f"{shape:.{digits}g}")
        if digits == 3:
            yield Fraction(shape).limit_denominator(12)
