"""The regressions between ordered values u and the means of the standard order statistics.

Sums avoid BLAS, whose rounding depends on the number of threads and on the size of the batch.
"""

from dataclasses import dataclass

import numpy as np

from exactwls import fast
from exactwls._core.arrays import Floats


@dataclass(frozen=True, eq=False)
class MeansOnData:
    """The paper's direction: mean = (u - location)/scale + residual, with weight matrix W."""

    weights: Floats
    """W, or its diagonal."""
    averaging: Floats
    """W 1 / 1'W 1."""
    centre: float
    """The weighted average of the means."""
    contrast: Floats
    """W (means - centre)."""

    @classmethod
    def of(cls, means: Floats, weights: Floats) -> "MeansOnData":
        totals = _weighted(weights, np.ones_like(means))
        averaging = totals / totals.sum()
        centre = float((averaging * means).sum())
        return cls(weights, averaging, centre, _weighted(weights, means - centre))

    def __call__(self, u: Floats) -> tuple[Floats, Floats]:
        average = (u * self.averaging).sum(axis=1)
        centred = u - average[:, None]
        squares = (_weighted(self.weights, centred) * centred).sum(axis=1)
        scale = squares / (centred * self.contrast).sum(axis=1)
        return average - self.centre * scale, scale


@dataclass(frozen=True, eq=False)
class DataOnMeans:
    """Lloyd's direction: u = location + scale * mean + residual, which is linear in u."""

    location: Floats
    scale: Floats

    def __call__(self, u: Floats) -> tuple[Floats, Floats]:
        return (u * self.location).sum(axis=1), (u * self.scale).sum(axis=1)


def _weighted(weights: Floats, vectors: Floats) -> Floats:
    if weights.ndim == 1:
        return weights * vectors
    product: Floats = np.einsum("ij,...j->...i", weights, vectors)
    return product


def regression(family: str, method: str, n: int, failures: int) -> MeansOnData | DataOnMeans:
    """The regression on the first ``failures`` ranks of n."""
    ranks = range(1, failures + 1)
    if method == "blue":
        coefficients = fast.blue(family, n, ranks)
        return DataOnMeans(coefficients.location, coefficients.scale)
    moments = (fast.asymptotic_moments if method == "asymptotic" else fast.moments)(
        family, n, ranks
    )
    if method == "gls":
        inverse = np.linalg.inv(fast.covariance(family, n, ranks))
        return MeansOnData.of(moments.mean, np.asarray(inverse, dtype=np.float64))
    return MeansOnData.of(moments.mean, np.ones(failures) if method == "ols" else moments.weight)
