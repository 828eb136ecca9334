"""The measurements of one audit, each made when first needed and shared between claims."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np

from exactwls._core import PrecisionError, get_family
from exactwls._core.arrays import Floats
from exactwls.audit._figures import Accuracy, Figure
from exactwls.estimation import _intervals, _paper, _sampling

T = TypeVar("T")

FAMILIES = {"loglogistic": "log-logistic", "weibull": "Weibull"}
"""The paper's families, with their names in prose."""
SIZES = (15, 25, 50, 100)
"""The sample sizes of its tables."""
SAMPLES = 10_000
"""For what no quadrature gives: `gls`, and the intercept of the regression."""

_TABULATED = {
    cells[0].family: tuple(sorted({float(each.shape) for each in cells if float(each.shape) >= 1}))
    for cells in _paper.TABLES.values()
}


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

    def estimates(self, family: str, n: int, method: str) -> _intervals.Pivots:
        """From ``SAMPLES`` simulated samples."""
        return self.once(_simulated, family, n, method)

    def moments(
        self, family: str, n: int, method: str, parameter: str, shape: float = 1, finer: float = 1
    ) -> list[Figure]:
        """The mean powers of the estimate's error from the first on, at scale 1, by quadrature.

        The tables' cases have four, since the sampling error of an MSE rests on the fourth. Only
        the digits that the verdicts need are sought, unless ``finer`` divides the error.
        """
        design = _sampling.Design(get_family(family), n, method)
        order = 4 if n in SIZES and method in _paper.METHODS else 2
        goal = 1e-6 if method == "ml" else 3e-6 if n <= max(SIZES) else 3e-5
        goal /= finer
        if parameter == "shape":
            found, unit = _sampling.shape_errors(design, order, goal), shape
        else:
            # The tables' shapes from 1 up share their work. Below 1 the errors are far larger.
            shapes = _TABULATED[family] if shape in _TABULATED[family] else (shape,)
            goal *= (1 if method == "ml" else 4) / min(shape, 1) ** 2
            found, unit = _sampling.scale_errors(design, shapes, order, goal)[shape], 1
        if not np.isfinite(found.values).all():
            raise PrecisionError(f"the {family} {parameter} by {method} at n={n} has no moments")
        return [Figure.computed(*found.item(k)) * unit ** (k + 1) for k in range(order)]


def _simulated(lab: Lab, family: str, n: int, method: str) -> _intervals.Pivots:
    found = _intervals.simulate_pivots(family, n, [method], samples=SAMPLES, seed=lab.seed)[method]
    if not np.isfinite(found).all():
        raise PrecisionError(f"a simulated {family} sample at n={n} has no {method} estimate")
    return found


def shape_accuracy(lab: Lab, family: str, n: int, method: str, finer: float = 1) -> Accuracy:
    """In units of the true shape, which makes it the same for all parameter values."""
    if method == "gls":
        return Accuracy.of(lab.estimates(family, n, method).shape_ratio - 1)
    return Accuracy(*lab.moments(family, n, method, "shape", finer=finer)[:2])
