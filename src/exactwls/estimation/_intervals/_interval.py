"""A confidence interval: how it is asked for, what it holds and how it prints."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from exactwls._core import public_in
from exactwls._core.arrays import bounds_text, tail_chance
from exactwls._io import rounded


class Request(NamedTuple):
    level: float
    kind: str
    side: str
    seed: int

    @property
    def tail(self) -> Fraction:
        return tail_chance(Fraction(repr(self.level)), self.side)


@public_in("exactwls.estimation")
@dataclass(frozen=True)
class Interval:
    """Confidence bounds. A two-sided interval has equal tails.

    The open end of a one-sided bound is the end of the quantity's range, such as 0 or infinity. So
    is an end that the data do not bound, or that lies beyond float64.
    """

    low: float
    high: float
    low_error: float
    """The Monte Carlo standard error of ``low``: how far another seed would move it."""
    high_error: float
    level: float
    kind: str
    samples: int
    """The size of the simulation, which is 0 for a kind that needs none."""
    failed: int
    """Resamples that had no estimate, and were left out."""
    seed: int
    side: str = "both"
    unmodified: tuple[str, ...] = ()
    """The ends, "low" or "high", at which the kind "modified" had no value. They are the plain
    likelihood ratio's, and if no other end is left the kind is "likelihood"."""

    def __str__(self) -> str:
        return interval_text(self, (self.high - self.low) / 1000)


def interval_text(interval: Interval, resolution: float) -> str:
    """Plain numbers. A simulated end stops at the first digit that another seed would move."""
    ends = (interval.low, interval.low_error), (interval.high, interval.high_error)
    low, high = (rounded(value, error / 10, resolution) for value, error in ends)
    return bounds_text(low, high, interval.side) + " *" * bool(interval.unmodified)


def sided(interval: Interval, least: float, most: float = math.inf) -> Interval:
    """With the end that was not asked for moved to the end of the quantity's range."""
    if interval.side == "lower":
        interval = replace(interval, high=most, high_error=0.0)
    elif interval.side == "upper":
        interval = replace(interval, low=least, low_error=0.0)
    asked = {"both": ("low", "high"), "lower": ("low",), "upper": ("high",)}[interval.side]
    plain = tuple(end for end in interval.unmodified if end in asked)
    return replace(
        interval, unmodified=plain, kind="likelihood" if plain == asked else interval.kind
    )
