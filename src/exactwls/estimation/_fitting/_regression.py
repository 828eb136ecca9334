"""The regressions between ordered values u and the means of the standard order statistics.

Sums avoid BLAS, whose rounding depends on the number of threads and on the size of the batch.
"""

from dataclasses import dataclass

import numpy as np

from exactwls import fast
from exactwls._core import RankRegression
from exactwls._core.arrays import Floats, Pattern
from exactwls._likelihood import standard_law
from exactwls.families import Family
from exactwls.fast import _asymptotic, _progressive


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


def regression(family: Family, method: str, pattern: Pattern) -> MeansOnData | DataOnMeans:
    """The regression on the failures of this pattern."""
    if options := RankRegression.of(method):
        z = rank_quantiles(family, pattern, options.positions)
        if options.regress == "y":
            return MeansOnData.of(z, np.ones_like(z))
        slope = (z - z.mean()) / np.square(z - z.mean()).sum()
        return DataOnMeans(1 / len(z) - z.mean() * slope, slope)
    if method == "asymptotic":
        return MeansOnData.of(*_large_sample(family, pattern))
    case, removals = (
        (family.name, pattern.running, range(1, pattern.failures + 1)),
        pattern.removals,
    )
    if method == "blue":
        coefficients = fast.blue(*case, removals=removals)
        return DataOnMeans(coefficients.location, coefficients.scale)
    moments = fast.moments(*case, removals=removals)
    if method == "gls":
        inverse = np.linalg.inv(fast.covariance(*case, removals=removals))
        return MeansOnData.of(moments.mean, np.asarray(inverse, dtype=np.float64))
    return MeansOnData.of(
        moments.mean, np.ones(pattern.failures) if method == "ols" else moments.weight
    )


def _mean_hazards(pattern: Pattern) -> Floats:
    """-log(1 - p) at each failure, where p = E F is Johnson's adjusted rank over n + 1."""
    hazards: Floats = _progressive.cumulative(np.log1p(1 / pattern.at_risk))
    return hazards


def rank_quantiles(family: Family, pattern: Pattern, positions: str) -> Floats:
    """Z at these plotting positions of Johnson's adjusted ranks."""
    hazards, total, plain = _mean_hazards(pattern), pattern.n + 1, np.arange(pattern.failures) + 1.0
    whole = pattern.at_risk == total - plain  # No unit has been censored yet.
    from_below = np.where(whole, plain, -np.expm1(-hazards) * total)
    from_above = np.where(whole, total - plain, np.exp(-hazards) * total)
    below, above = _asymptotic.levels(pattern.n, from_below, from_above, positions)
    return standard_law(family).from_hazard(np.log1p(below / above))


def _large_sample(family: Family, pattern: Pattern) -> tuple[Floats, Floats]:
    """The means and weights. With removals, Greenwood's sum gives the variance of the hazard."""
    if pattern.removals is None:
        ranks = range(1, pattern.failures + 1)
        moments = fast.asymptotic_moments(family.name, pattern.running, ranks)
        return moments.mean, moments.weight
    law, at_risk = standard_law(family), pattern.at_risk
    z = law.from_hazard(_mean_hazards(pattern))
    return z, law.survived(z)[1] ** 2 / _progressive.cumulative(1 / (at_risk * (at_risk + 1.0)))
