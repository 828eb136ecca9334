"""The simulations of one audit, each run when first needed and shared between claims."""

import math
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from exactwls._core import PrecisionError
from exactwls._core.arrays import Floats
from exactwls._io import with_error
from exactwls.estimation import _intervals

T = TypeVar("T")

FAMILIES = {"loglogistic": "log-logistic", "weibull": "Weibull"}
"""The paper's families, with their names in prose."""
SIZES = (15, 25, 50, 100)
"""The sample sizes of its tables."""
DECISIVE = 4
"""A simulated difference counts once it exceeds this many standard errors."""

_BATCHES = 100


def sample_count(n: int) -> int:
    return 100_000 if n <= max(SIZES) else 40_000


class Lab:
    def __init__(self, seed: int) -> None:
        self.seed = seed
        self._results: dict[Hashable, Any] = {}

    def once(self, function: Callable[..., T], *arguments: Hashable) -> T:
        """``function(self, *arguments)``, computed on the first call only."""
        key = function, arguments
        if key not in self._results:
            self._results[key] = function(self, *arguments)
        result: T = self._results[key]
        return result

    def random(self, stream: int, n: int) -> np.random.Generator:
        """Independent of the other streams, and of the estimators' samples."""
        return np.random.default_rng([self.seed, stream, n])

    def uniform_order_statistics(self, stream: int, samples: int, n: int) -> Floats:
        """Sorted rows."""
        return np.maximum(np.sort(self.random(stream, n).random((samples, n))), 2.0**-54)

    def ordered_samples(self, family: str, stream: int, samples: int, n: int) -> Floats:
        """Sorted rows at shape 1 and scale 1."""
        uniform = self.uniform_order_statistics(stream, samples, n)
        return uniform / (1 - uniform) if family == "loglogistic" else -np.log1p(-uniform)

    def errors(self, family: str, n: int, method: str, parameter: str, shape: float = 1) -> Floats:
        """Estimate less true value at scale 1, for each sample. All methods share the samples."""
        pair = ("wls", "ml") if method in ("wls", "ml") else ("gls", "blue")
        pivots = self.once(_pivots, family, n, pair)[method]
        if parameter == "shape":
            return shape * (pivots.shape_ratio - 1)
        return np.expm1(pivots.log_scale_error / shape)


def _pivots(
    lab: Lab, family: str, n: int, methods: tuple[str, ...]
) -> dict[str, _intervals.Pivots]:
    pivots = _intervals.simulate_pivots(family, n, methods, samples=sample_count(n), seed=lab.seed)
    for method, estimates in pivots.items():
        if not np.isfinite(estimates).all():
            raise PrecisionError(f"a simulated {family} sample at n={n} has no {method} estimate")
    return pivots


def replicates(values: Floats) -> Floats:
    """The mean, then the means with each batch left out.

    Arithmetic on replicates gives replicates, so ``Figure.of`` has the jackknife error of any
    function of means, with the correlation between methods allowed for.
    """
    batches = values.reshape(_BATCHES, -1).mean(axis=1)
    return np.append(batches.mean(), (batches.sum() - batches) / (_BATCHES - 1))


class Figure(NamedTuple):
    """A simulated value and its standard error."""

    value: float
    error: float

    @classmethod
    def of(cls, replicated: Floats) -> "Figure":
        return cls(float(replicated[0]), float(replicated[1:].std()) * math.sqrt(_BATCHES - 1))

    @property
    def sign(self) -> int:
        """0 where the simulation cannot tell."""
        return int(np.sign(self.value)) if abs(self.value) > DECISIVE * self.error else 0

    def __str__(self) -> str:
        return with_error(self.value, self.error)


class Accuracy(NamedTuple):
    """Replicates of an estimator's bias and mean square error."""

    bias: Floats
    mse: Floats

    @classmethod
    def of(cls, errors: Floats) -> "Accuracy":
        return cls(replicates(errors), replicates(errors**2))

    @property
    def variance(self) -> Floats:
        return self.mse - self.bias**2

    @property
    def unbiased_mse(self) -> Floats:
        """For a true value of 1: the MSE once a constant factor has removed the bias."""
        return self.variance / (1 + self.bias) ** 2


def shape_accuracy(lab: Lab, family: str, n: int, method: str) -> Accuracy:
    """In units of the true shape, which makes it the same for all parameter values."""
    return Accuracy.of(lab.errors(family, n, method, "shape"))
