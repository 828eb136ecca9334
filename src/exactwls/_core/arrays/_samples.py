"""What makes a sample fit to be fitted, in float64 and at any precision alike."""

import warnings
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactwls._core._arguments import check_choice
from exactwls._core._errors import DataError
from exactwls._core.arrays._patterns import Pattern

METHODS = ("wls", "asymptotic", "ols", "gls", "blue", "ml", "mrr")

Values: TypeAlias = NDArray[Any]
"""Doubles, or exact numbers as objects."""
Flags: TypeAlias = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Sample:
    """The failures in ascending order, then the right-censored values in ascending order."""

    values: Values
    failures: int

    @property
    def n(self) -> int:
        return len(self.values)

    @property
    def pattern(self) -> Pattern:
        """A unit that is censored at a failure's time is still running at that failure."""
        n, k = self.n, self.failures
        if k == n or self.values[k] >= self.values[k - 1]:
            return Pattern(n, k)
        gone = np.searchsorted(self.values[k:], self.values[:k])
        return Pattern.of(n, n - np.arange(k) - gone)

    @property
    def last_and_later(self) -> Values:
        """The last failure, and the censored values beyond it."""
        last, censored = (
            self.values[self.failures - 1 : self.failures],
            self.values[self.failures :],
        )
        return np.concatenate([last, censored[np.searchsorted(censored, last[0], "right") :]])

    @property
    def is_type_ii(self) -> bool:
        """Whether it is complete, or was stopped at its last failure."""
        last = self.values[self.failures - 1]
        return self.pattern.has_known_ranks and bool(self.values[-1] == last)


def check_method(method: object) -> str:
    return check_choice("method", method, METHODS)


def warn_if_biased(method: str) -> None:
    """To be called directly by a public function."""
    if method == "gls":
        warnings.warn(
            "gls underestimates the shape (overestimates the scale of a location family), by "
            "about a third at n = 15 to 50; the method 'blue' uses the same matrix without that",
            stacklevel=3,
        )


def ordered_sample(values: Values, flags: Flags | None, method: str) -> Sample:
    """The sample in order, once it is known that ``method`` has an estimate for it."""
    if flags is None:
        sample = Sample(np.sort(values), len(values))
    else:
        parts = np.sort(values[~flags]), np.sort(values[flags])
        sample = Sample(np.concatenate(parts), len(parts[0]))
    _check_some_estimate(sample)
    if method != "ml":
        _check_regression(sample, method)
    return sample


def _check_some_estimate(sample: Sample) -> None:
    """Otherwise the likelihood grows without limit as the fitted law narrows or moves away."""
    values, k = sample.values, sample.failures
    if sample.n < 2:
        reason = f"two parameters need at least two values, and the sample has {sample.n}"
    elif k == 0:
        reason = "every value is censored, and at least one failure is needed"
    elif values[0] < values[k - 1] or values[0] < values[-1]:
        return
    elif k == sample.n:
        reason = f"all {k} values are equal, so they show no spread"
    else:
        which = "the only failure is" if k == 1 else f"all {k} failures are at"
        reason = f"{which} the largest time, so the sample shows no spread"
    raise DataError(f"no estimate exists: {reason}")


def _check_regression(sample: Sample, method: str) -> None:
    if sample.values[0] == sample.values[sample.failures - 1]:
        raise DataError(
            f"no {method} estimate exists: a line needs two distinct failures. The method 'ml' "
            "has one here, since it also uses the censoring times"
        )
