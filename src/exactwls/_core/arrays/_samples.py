"""The right-censored view of a sample, which regressions and pivots use, and the methods."""

import warnings
from dataclasses import dataclass

import numpy as np

from exactwls._core._arguments import MAX_N, check_choice
from exactwls._core._errors import LimitError
from exactwls._core.arrays._float64 import Integers, Values
from exactwls._core.arrays._observations import Observations
from exactwls._core.arrays._patterns import Pattern

METHODS = ("wls", "asymptotic", "ols", "gls", "blue", "ml", "mrr")


@dataclass(frozen=True, eq=False)
class Sample:
    """The failures in ascending order, then the right-censored values in ascending order."""

    values: Values
    failures: int
    counts: Integers | None = None
    """The number of units at each censored value, where it is not one."""

    @classmethod
    def of(cls, data: Observations, most_failures: int = MAX_N) -> "Sample":
        """For data that hold a failure, and no censoring but on the right."""
        exact, *others = data.groups
        if exact.units > most_failures or data.n > MAX_N:
            most = f"{MAX_N} units" if data.n > MAX_N else f"{most_failures} failures"
            raise LimitError(
                f"the counts add up to more than the {most} that a regression or a simulation can "
                "take. The method 'ml' can fit them, and bound them by the likelihood"
            )
        failed = exact.values if exact.counts is None else np.repeat(exact.values, exact.counts)
        if not others:
            return cls(failed, len(failed))
        return cls(np.concatenate([failed, others[0].values]), len(failed), others[0].counts)

    def observations(self) -> Observations:
        upper = np.where(np.arange(len(self.values)) < self.failures, self.values, np.inf)
        return Observations.of(self.values, upper, self._weights)

    def unit_by_unit(self) -> "Sample":
        return Sample(np.repeat(self.values, self._weights), self.failures)

    @property
    def _weights(self) -> Integers:
        weights = np.ones(len(self.values), np.int64)
        weights[self.failures :] = 1 if self.counts is None else self.counts
        return weights

    @property
    def n(self) -> int:
        return len(self.values) if self.counts is None else self.failures + int(self.counts.sum())

    @property
    def pattern(self) -> Pattern:
        """A unit that is censored at a failure's time is still running at that failure."""
        n, k = self.n, self.failures
        if k == n or self.values[k] >= self.values[k - 1]:
            return Pattern(n, k)
        gone = np.searchsorted(self.values[k:], self.values[:k])
        if self.counts is not None:
            gone = np.concatenate([[0], self.counts.cumsum()])[gone]
        return Pattern.of(n, n - np.arange(k) - gone)

    def last_and_later(self) -> tuple[Values, Integers]:
        """The last failure and the censored values beyond it, and the counts of those."""
        k = self.failures
        start = k + int(np.searchsorted(self.values[k:], self.values[k - 1], "right"))
        return np.concatenate([self.values[k - 1 : k], self.values[start:]]), self._weights[start:]

    @property
    def is_type_ii(self) -> bool:
        """Whether it is complete, or was stopped at its last failure."""
        last = self.values[self.failures - 1]
        return self.pattern.has_known_ranks and bool(self.values[-1] == last)

    @property
    def is_planned(self) -> bool:
        """Whether units left only at failures, so that the law of the pivots is exact.

        Ties among the failures show rounding, by which field data can look like a plan.
        """
        failed, censored = self.values[: self.failures], self.values[self.failures :]
        return self.is_type_ii or bool(np.isin(censored, failed).all() and np.diff(failed).all())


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
