"""From ordered samples to fitted lines, whatever their units and however close their values."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from exactwls._core import LimitError, check_n
from exactwls._core.arrays import Floats, Pattern, Sample, log_ratio
from exactwls.estimation._fitting._likelihood import Likelihood
from exactwls.estimation._fitting._regression import regression
from exactwls.estimation._fitting._standard_laws import standard_law
from exactwls.families import Family
from exactwls.fast import _laws

BLOCK_VALUES = 2**14
"""Samples are fitted about this many values at a time, which keeps the temporaries in cache."""
MATRIX_METHODS = ("gls", "blue")

_SMALL = 500
_FAR_BELOW = -1e100  # spans; a value censored there already tells nothing, and its square is finite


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

    def log_likelihood(self, sample: Sample) -> float:
        """The log densities of x at the failures, plus log(1 - F) at the censored values."""
        law, k, z = standard_law(self.family), sample.failures, self.standardised(sample.values)
        with np.errstate(all="ignore"):
            total = law.failed(z[:k])[0].sum() + law.survived(z[k:])[0].sum()
        jacobian = np.log(sample.values[:k]).sum() if self.family.logarithmic else 0
        return (
            -math.inf if np.isnan(total) else float(total - k * np.log(self.spread[0]) - jacobian)
        )

    def parameters(self) -> tuple[Floats, Floats]:
        """In the order of the family's names."""
        if self.family.logarithmic:
            return 1 / self.spread, self.at(0)
        return self.at(0), self.spread


@dataclass(frozen=True, eq=False)
class Estimator:
    """One method, ready for the samples of one pattern. It can be pickled."""

    family: Family
    method: str
    pattern: Pattern
    solve: Callable[[Floats], tuple[Floats, Floats]]
    """The location and scale of rows that run over a span of 1, with 0 among the failures."""

    @property
    def failures(self) -> int:
        return self.pattern.failures

    @property
    def width(self) -> int:
        """How many of a sample's values it looks at."""
        return self.pattern.n if self.method == "ml" else self.pattern.failures

    def lines(self, x: Floats) -> Lines:
        """Fit rows ordered as a ``Sample`` is. A row with no estimate has NaN for its spread."""
        return Lines(self.family, *self._fit(x, self.family.logarithmic))

    def location_scale(self, y: Floats) -> tuple[Floats, Floats]:
        """The same for rows that are already linear in Z."""
        origin, offset, spread = self._fit(y, logarithmic=False)
        return origin + offset, spread

    def at_failures(self, z: Floats) -> tuple[Floats, Floats]:
        """The same for rows of failures alone, where units were withdrawn at the failures."""
        if self.method != "ml" or self.failures == self.pattern.n:
            return self.location_scale(z)
        withdrawn = self.pattern.withdrawn
        places = np.flatnonzero(withdrawn)
        law, counts = standard_law(self.family), withdrawn[places].astype(np.float64)
        grouped = Pattern(self.failures + len(places), self.failures)
        fitter = Estimator(self.family, "ml", grouped, Likelihood(law, self.failures, counts))
        return fitter.location_scale(np.concatenate([z, z[:, places]], axis=1))

    def _fit(self, x: Floats, logarithmic: bool) -> tuple[Floats, Floats, Floats]:
        x, k = x[:, : self.width], self.pattern.failures
        origin = x[:, k // 2 : k // 2 + 1]
        with np.errstate(all="ignore"):
            y, unit = (wide_log_ratio(x, origin), 1.0) if logarithmic else _differences(x, origin)
            span = np.maximum(y[:, k - 1], y[:, -1]) - y[:, 0]
            location, scale = self.solve(np.maximum(y / span[:, None], _FAR_BELOW))
            spread = np.where(scale > 0, scale * span * unit, np.nan)
            return origin[:, 0], location * span * unit, spread


def wide_log_ratio(x: Floats, origin: Floats) -> Floats:
    """log(x/origin), whether the two are neighbouring doubles or their ratio overflows."""
    y = log_ratio(x, origin)
    overflowed = np.isinf(y)
    return np.where(overflowed, np.log(x) - np.log(origin), y) if overflowed.any() else y


def _differences(x: Floats, origin: Floats) -> tuple[Floats, Floats | float]:
    """x - origin in a unit that keeps every difference finite, and that unit."""
    huge = np.abs(x) > 2.0**1022
    if not huge.any():
        return x - origin, 1.0
    unit = np.where(huge.any(axis=1, keepdims=True), 4.0, 1.0)
    return x / unit - origin / unit, unit[:, 0]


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
    if method == "ml":
        return Estimator(
            family, method, pattern, Likelihood(standard_law(family), pattern.failures)
        )
    return Estimator(family, method, pattern, regression(family, method, pattern))


_many_small, _one_large = lru_cache(128)(build_estimator), lru_cache(1)(build_estimator)


def estimator(family: Family, method: str, pattern: Pattern) -> Estimator:
    """Cached, since the weights cost more than a fit; of the large ones only the last is kept."""
    return (_many_small if pattern.failures <= _SMALL else _one_large)(family, method, pattern)
