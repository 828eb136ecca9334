"""From ordered samples to fitted lines, whatever their units and however close their values."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from exactwls._core import LimitError, check_n
from exactwls._core.arrays import (
    Censoring,
    Fixed,
    Floats,
    Group,
    Integers,
    Observations,
    Pattern,
    log_ratio,
)
from exactwls._likelihood import (
    NARROWEST,
    Likelihood,
    Profile,
    free_direction,
    maximum,
    standard_law,
    within_reach,
)
from exactwls.estimation._fitting._regression import regression
from exactwls.families import Family
from exactwls.fast import _laws

BLOCK_VALUES = 2**14
"""Samples are fitted about this many values at a time, which keeps the temporaries in cache."""
MATRIX_METHODS = ("gls", "blue")

_SMALL = 500


@dataclass(frozen=True, eq=False)
class Lines:
    """For each sample, y = offset + spread * Z, where y is x - origin or log(x/origin).

    The origin is one of the sample's values, so no digit is lost to what the values share.
    """

    family: Family
    origin: Floats
    offset: Floats
    spread: Floats

    def at(self, z: Floats | float) -> Floats:
        """The x at which the standard variable is z."""
        with np.errstate(all="ignore"):
            y = self.offset + self.spread * z
            if not self.family.logarithmic:
                return self.origin + y
            half = np.exp(y / 2)  # exp(y) may overflow where the product does not
            return self.origin * half * half

    def standardised(self, x: Floats) -> Floats:
        """The standard variable at x."""
        with np.errstate(all="ignore"):
            if self.family.logarithmic:
                y = np.where(x > 0, wide_log_ratio(x, self.origin), -np.inf)
                return (y - self.offset) / self.spread
            return ((x / 2 - self.origin / 2) - self.offset / 2) / self.spread * 2

    def profile(self, data: Observations, fixed: Fixed | None) -> Profile:
        """The likelihood of one sample about its line. Its u is y/spread, so that b is 1."""
        with np.errstate(all="ignore"):
            likelihood = _scaled(self.family, data, self.origin, self.spread)
            c = -self.offset[0] / self.spread[0]
        return Profile(likelihood, np.float64(1), c, free_direction(fixed))

    def log_likelihood(self, data: Observations) -> float:
        """Of x: its log density at each exact value, and the log of each other unit's chance."""
        with np.errstate(all="ignore"):
            total, unit = self.profile(data, None).top.value, np.log(self.spread[0])
            for group in data.groups:
                if group.kind is Censoring.EXACT:
                    jacobian = unit + (np.log(group.values) if self.family.logarithmic else 0)
                    total -= (group.weights * jacobian).sum()
                elif group.kind is Censoring.INTERVAL and not self.family.logarithmic:
                    narrower = np.log(group.upper - group.values) - unit - math.log(NARROWEST)
                    total += (group.weights * np.minimum(narrower, 0)).sum()
        return -math.inf if np.isnan(total) else float(total)

    def parameters(self) -> tuple[Floats, Floats]:
        """In the order of the family's names."""
        if self.family.logarithmic:
            return 1 / self.spread, self.at(0)
        return self.at(0), self.spread


def likeliest(family: Family, data: Observations, fixed: Fixed | None = None) -> Lines:
    """The line of highest likelihood, for one sample or a batch. With none, its spread is NaN."""
    with np.errstate(all="ignore"):
        (low, high), origin = data.extremes(), data.middle()
        if fixed and not fixed.is_slope:
            origin = np.array([fixed.value])
            low, high = np.minimum(low, origin), np.maximum(high, origin)
        if fixed and fixed.is_slope:
            unit = np.array([1 / fixed.value if family.logarithmic else fixed.value])
        elif family.logarithmic:
            unit = wide_log_ratio(high, low)
        else:
            unit = np.where(np.isinf(high - low), high / 4 - low / 4, high - low)
        unit = np.where(unit > 0, unit, np.nan)
        b, c = maximum(_scaled(family, data, origin, unit), fixed)
        unit = unit.ravel()
        return Lines(family, origin.ravel(), -c / b * unit, np.where(b > 0, unit / b, np.nan))


def _scaled(family: Family, data: Observations, origin: Floats, unit: Floats) -> Likelihood:
    def distance(x: Floats, start: Floats) -> Floats:
        y, factor = (
            (wide_log_ratio(x, start), 1.0) if family.logarithmic else _differences(x, start)
        )
        return within_reach(y / unit * factor)

    return Likelihood(standard_law(family), data.scaled(distance, origin))


@dataclass(frozen=True, eq=False)
class Estimator:
    """One method, ready for the samples of one pattern. It can be pickled."""

    family: Family
    method: str
    pattern: Pattern
    solve: Callable[[Floats], tuple[Floats, Floats]] | None
    """A regression's location and scale, for rows of failures that hold 0 and have a span of 1."""

    @property
    def failures(self) -> int:
        return self.pattern.failures

    def lines(self, x: Floats) -> Lines:
        """Fit rows of units, failures first. A row with no estimate has NaN for its spread."""
        return self._fit(self.family, x)

    def location_scale(self, y: Floats, counts: Integers | None = None) -> tuple[Floats, Floats]:
        """The same for rows that are already linear in Z. ``counts`` are of the censored values."""
        lines = self._fit(replace(self.family, logarithmic=False), y, counts)
        return lines.origin + lines.offset, lines.spread

    def at_failures(self, z: Floats) -> tuple[Floats, Floats]:
        """The same for rows of failures alone, where units were withdrawn at the failures."""
        if self.solve or self.failures == self.pattern.n:
            return self.location_scale(z)
        places = np.flatnonzero(withdrawn := self.pattern.withdrawn)
        return self.location_scale(np.concatenate([z, z[:, places]], axis=1), withdrawn[places])

    def _fit(self, family: Family, x: Floats, counts: Integers | None = None) -> Lines:
        k = self.pattern.failures
        if self.solve is None:
            groups = Group(Censoring.EXACT, x[:, :k]), Group(Censoring.RIGHT, x[:, k:], counts)
            return likeliest(family, Observations(groups if x.shape[1] > k else groups[:1]))
        x, origin = x[:, :k], x[:, k // 2 : k // 2 + 1]
        with np.errstate(all="ignore"):
            y, unit = (
                (wide_log_ratio(x, origin), 1.0) if family.logarithmic else _differences(x, origin)
            )
            span = y[:, -1:] - y[:, :1]
            location, scale = self.solve(y / span)
            span, unit = span[:, 0], unit if isinstance(unit, float) else unit[:, 0]
            spread = np.where(scale > 0, scale * span * unit, np.nan)
            return Lines(family, origin[:, 0], location * span * unit, spread)


def wide_log_ratio(x: Floats, origin: Floats) -> Floats:
    """log(x/origin), whether the two are neighbouring doubles or their ratio overflows."""
    y = log_ratio(x, origin)
    overflowed = np.isinf(y)
    return np.where(overflowed, np.log(x) - np.log(origin), y) if overflowed.any() else y


def _differences(x: Floats, origin: Floats) -> tuple[Floats, Floats | float]:
    """x - origin in a unit that keeps every difference finite, and that unit."""
    y = x - origin
    huge = np.abs(y) > 2.0**1022
    if not huge.any():
        return y, 1.0
    unit = np.where(huge.any(axis=-1, keepdims=True), 4.0, 1.0)
    return x / unit - origin / unit, unit


def check_size(method: str, pattern: Pattern) -> None:
    check_n(pattern.n)
    if method in MATRIX_METHODS and pattern.failures > _laws.MAX_MATRIX_N:
        what = "n" if pattern.failures == pattern.n else "the number of failures"
        raise LimitError(
            f"the method '{method}' needs the covariance matrix, so {what} must be at most "
            f"{_laws.MAX_MATRIX_N}; got {pattern.failures}. 'wls' and 'ml' go further"
        )


def work_per_sample(method: str, pattern: Pattern) -> int:
    """The cost of drawing and fitting one sample of this pattern, counted in values."""
    k = pattern.failures
    return {"ml": min(pattern.n, 2 * k), "gls": k + k**2 // 50}.get(method, k)


def build_estimator(family: Family, method: str, pattern: Pattern) -> Estimator:
    check_size(method, pattern)
    solve = None if method == "ml" else regression(family, method, pattern)
    return Estimator(family, method, pattern, solve)


_many_small, _one_large = lru_cache(128)(build_estimator), lru_cache(1)(build_estimator)


def estimator(family: Family, method: str, pattern: Pattern) -> Estimator:
    """Cached, since the weights cost more than a fit; of the large ones only the last is kept."""
    return (_many_small if pattern.failures <= _SMALL else _one_large)(family, method, pattern)
