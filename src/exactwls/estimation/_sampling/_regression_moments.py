"""Moments of a regression's estimates from Z. The notebook `sampling_moments` has the identities.

With weights w that add up to 1, the paper's regression has L = sum w (mu - mubar) y and
Q = sum w (y - ybar)^2. Its scale is Q/L, and its location is ybar - mubar Q/L. A regression of the
data on the means has a linear scale L and a linear location.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactwls._core.arrays import Floats
from exactwls.estimation._fitting import (
    DataOnMeans,
    Estimator,
    MeansOnData,
    StandardLaw,
    standard_law,
)
from exactwls.estimation._sampling._refining import Approximation, OutOfReachError
from exactwls.estimation._sampling._running_integrals import (
    Grid,
    Rank,
    ordered_means,
    panels,
    spread_powers,
)

_Means: TypeAlias = dict[tuple[int, int], Floats]

_BLOCK = 2**15
_MOST_POINTS = 10


@dataclass(eq=False)
class Regression:
    """Each method returns moments that are meant to have about ``digits`` right digits."""

    law: StandardLaw
    averaging: Floats
    """The coefficients of ybar, or of the linear location."""
    contrast: Floats
    """Those of L."""
    centre: float | None
    """mubar, or None where the estimates are linear."""
    goal: float
    """What Gauss's rule for the scale may leave out, relative to the value."""
    _points: int = 2
    """The size of that rule that has been found to serve."""

    @classmethod
    def of(cls, estimator: Estimator, goal: float) -> "Regression":
        law, solver = standard_law(estimator.family), estimator.solve
        if estimator.failures == 2:  # every equivariant estimate from two values is linear
            (location,), (scale,) = estimator.at_failures(np.array([[-1.0, 0.0]]))
            solver = DataOnMeans(np.array([-location, 1 + location]), np.array([-scale, scale]))
        if isinstance(solver, DataOnMeans):
            return cls(law, solver.location, solver.scale, None, goal)
        assert isinstance(solver, MeansOnData)
        contrast = solver.contrast / solver.weights.sum()
        return cls(law, solver.averaging, contrast, solver.centre, goal)

    @property
    def n(self) -> int:
        return len(self.averaging)

    def shape_powers(self, order: int, digits: float) -> Approximation:
        """E[scale^-k] for k from 1 to ``order``."""
        spare = self.n - 1 - np.arange(1, order + 1)
        if self.centre is None:
            t, weights, _ = _laplace_rule(1, spare, self.n, digits)
            return Approximation(
                weights @ self._with_gaps(t, [0], 0, digits)[0, 0][0].sum(axis=(1, 2))
            )
        t, weights, depths = _laplace_rule(self._variance(), spare / 2, self.n / 4, digits)
        means = self._with_squares(t, depths, order, digits)
        return Approximation((weights * means[1:]).sum(axis=1))

    def location_and_scale(self, digits: float) -> Approximation:
        """E[location], E[location^2], E[scale] and E[scale^2]."""
        grid = self._grid(0, digits)
        y, log_density = grid.nodes, self.law.failed(grid.nodes)[0]
        pairs = zip(self.averaging, self.contrast, strict=True)
        ranks = (Rank(log_density, (w * y, a * y)) for w, a in pairs)
        linear = ordered_means(grid, ranks, (2, 2))[..., 0]
        if self.centre is None:
            return Approximation(np.array([*linear[1:, 0], *linear[0, 1:]]))
        weights, means = self._inverse_powers(2, [0], digits)
        first, second = (weights[k - 1] @ means[k, 0][0].sum(axis=(1, 2)) for k in (1, 2))
        mixed = weights[0] @ (y * means[1, 0] - means[1, 1])[0].sum(axis=(1, 2))  # ybar Q/L
        location = linear[1, 0] - self.centre * first
        square = linear[2, 0] - 2 * self.centre * mixed + self.centre**2 * second
        return Approximation(np.array([location, square, first, second]))

    def exponentials(self, tilts: Sequence[float], digits: float) -> Approximation:
        """E[exp(s location)] for each s."""
        totals = np.array([self._tilted_total(s, digits) for s in tilts])
        if self.centre is None or self._is_symmetric:
            return Approximation(totals)
        # What is left is the mean of exp(rate * scale), under the law tilted by exp(s ybar).
        rates = -self.centre * np.array(tilts)
        size = abs(rates).max()
        fewer = digits - np.clip(-math.log10(size), 0, 2)  # an error counts times the rate
        while True:
            weights, means = self._inverse_powers(2 * self._points - 1, tilts, fewer)
            powers = [means[k, 0].sum(axis=(2, 3)) @ row for k, row in enumerate(weights, 1)]
            moments = np.transpose([totals, *powers]) / totals[:, None]
            values, rests = np.transpose(list(map(_gauss_exponential, moments, rates)))
            if (rests < self.goal * values / 2).all() or self._points == _MOST_POINTS:
                return Approximation(totals * values, totals * rests)
            self._points += 1

    def _tilted_total(self, s: float, digits: float) -> float:
        grid = self._grid(s, digits)
        log_density = self.law.failed(grid.nodes)[0]
        ranks = (Rank(log_density + s * w * grid.nodes) for w in self.averaging)
        return float(ordered_means(grid, ranks)[0])

    @property
    def _is_symmetric(self) -> bool:
        """Then so are the weights, and mubar is 0."""
        return self.law.mean == 0

    def _variance(self) -> float:
        """About the mean of Q and of L."""
        return float(self.contrast @ self.law.quantile((np.arange(self.n) + 0.5) / self.n))

    def _grid(self, s: float, digits: float) -> Grid:
        """It reaches as far as the tails weigh in the mean of exp(s location)."""
        n, log_density = self.n, self.law.failed
        # The estimates from j values at -1 and the others at 0.
        below, gaps = np.cumsum(self.averaging)[:-1], -np.cumsum(self.contrast)[:-1]
        scales = below * (1 - below) / gaps
        locations, counts = -below - (self.centre or 0) * scales, np.arange(1, n)
        low = max((locations / counts).max(), 0)
        high = max(((1 + locations) / (n - counts)).max(), 1 / n)
        return panels(
            lambda y: log_density(y)[0] + s * y / n,
            lambda y: log_density(y)[0] + s * y * np.where(y < 0, -low, high),
            np.array([self.law.deviation]),
            n,
            digits,
        )

    def _inverse_powers(
        self, order: int, tilts: Sequence[float], digits: float
    ) -> tuple[Floats, _Means]:
        """The weights for the powers of 1/L, and the means that (Q/L)^k needs at their nodes."""
        decays = self.n - 1 + np.arange(1, order + 1)
        t, weights, _ = _laplace_rule(self._variance(), decays, self.n / 2, digits)
        return weights, self._with_gaps(t, tilts, order, digits)

    def _with_gaps(self, t: Floats, tilts: Sequence[float], order: int, digits: float) -> _Means:
        """``spread_powers`` with the factor exp(s ybar - t L), for each s and t."""
        grid, s = self._grid(max(tilts), digits), np.reshape(tilts, (-1, 1, 1))
        log_density = self.law.failed(grid.nodes)[0]
        log_factors = (log_density + s * w * grid.nodes for w in self.averaging)
        gaps = -np.cumsum(self.contrast)[:-1]  # L is the sum of these times the gaps
        return spread_powers(grid, log_factors, self.averaging, np.outer(gaps, t), order)

    def _with_squares(self, t: Floats, depths: Floats, order: int, digits: float) -> Floats:
        """E[L^k exp(-t Q)] by k and t: an integral over c of products of exp(-t w (y - c)^2)."""
        n, variance = self.n, self.law.deviation**2
        bend, step = 1.5 * math.sqrt(n), 8 / (digits + 2) / (1 + 2 / n)
        reach = math.ceil(math.sqrt(4.6 * digits + 4) / step)
        x = np.arange(0 if self._is_symmetric else -reach, reach + 1) * step / bend
        spread = np.sqrt(0.5 / t + variance / n)[:, None]
        c = ((self.centre or 0) + spread * bend * np.sinh(x)).ravel()
        weights = np.sqrt(t / math.pi)[:, None] * spread * step * np.cosh(x)
        weights *= 1 + self._is_symmetric * (x > 0)
        rates = np.repeat(t, len(x))
        size = (order + 1) * (150 + n)
        # A sample that has shrunk to a point far out in a tail is too unlikely to count.
        origins = c * (1 - 1 / (1 + 2 * rates * variance / n))
        counts = n * (self.law.failed(origins)[0] + 1.4) > -6 * digits - 20
        likely = np.flatnonzero(counts & ((x * bend) ** 2 / 2 < depths[:, None]).ravel())
        means = np.zeros((order + 1, len(c)))
        for rows in (likely[block] for block in _blocks(len(likely), size)):
            means[:, rows] = self._around(rates[rows], c[rows], order, digits)
        sums: Floats = (means.reshape(-1, *weights.shape) * weights).sum(axis=2)
        return sums

    def _around(self, t: Floats, c: Floats, order: int, digits: float) -> Floats:
        """As t grows the sample shrinks towards c, and the grid follows it."""
        shrinking = 1 / (1 + 2 * t * self.law.deviation**2 / self.n)
        origin, lag = c * (1 - shrinking), c * shrinking

        def log_factor(weight: float, x: Floats) -> Floats:
            y = origin[:, None] + x
            return self.law.failed(y)[0] - weight * t[:, None] * (x - lag[:, None]) ** 2

        grid = panels(
            lambda x: log_factor(1 / self.n, x),
            lambda x: log_factor(self.averaging.min(), x),
            self.law.deviation * np.sqrt(shrinking),
            self.n,
            digits,
        )
        x = grid.nodes
        log_density = self.law.failed(origin[:, None, None] + x)[0]
        squares = t[:, None, None] * (x - lag[:, None, None]) ** 2
        pairs = zip(self.averaging, self.contrast, strict=True)
        ranks = (Rank(log_density - w * squares, (a * x,)) for w, a in pairs)
        return ordered_means(grid, ranks, (order,))


def _blocks(rows: int, size: int) -> Iterator[slice]:
    """So that the arrays stay in cache."""
    step = max(_BLOCK // size, 1)
    return (slice(start, start + step) for start in range(0, rows, step))


def _laplace_rule(
    typical: float, decays: NDArray[Any], knee: float, digits: float
) -> tuple[Floats, Floats, Floats]:
    """Nodes t, and weights by k from 1, for X^-k = integral of t^(k - 1) exp(-t X)/(k - 1)!.

    It is the trapezoid rule in log t, with steps that lengthen at both ends. X is near ``typical``,
    so its transform falls like an exponential up to about t X = ``knee``. In the end the integrand
    over log t falls like t^-decay. The third result says how far each node's term is above being
    negligible, as a logarithm.
    """
    k, decay = np.arange(1, len(decays) + 1)[:, None], decays[:, None]
    step = 4.2 / (digits + 1 + len(decays) / 2)
    x = np.arange(-round(6 / step), round(11.5 / step)) * step
    early, late = np.exp(-x - 1), np.exp(x - 6)
    log_t = x - early + late
    log_terms = k * log_t - np.cumsum(np.log(np.maximum(k - 1, 1)), axis=0)
    bound = log_terms - (k + decay) * np.logaddexp(0, log_t - np.log(k + np.maximum(decay, knee)))
    depths = bound + 2.3 * digits + 4
    weights = np.where(depths > 0, np.exp(log_terms) * step * (1 + early + late), 0)
    kept = weights.any(axis=0)
    return np.exp(log_t[kept]) / typical, weights[:, kept] / typical**k, depths.max(axis=0)[kept]


def _gauss_exponential(moments: Floats, rate: float) -> tuple[float, float]:
    """E[exp(rate X)] by the Gauss rules that have these moments of X, and the likely remainder."""
    values: list[float] = []
    for points in range(1, len(moments) // 2 + 1):
        index = np.add.outer(range(points), range(points))
        try:
            root = np.linalg.inv(np.linalg.cholesky(moments[index]))
            nodes, vectors = np.linalg.eigh(root @ moments[index + 1] @ root.T)
        except np.linalg.LinAlgError:
            break  # the higher moments have too few right digits to add anything
        value = float(vectors[0] ** 2 @ np.exp(rate * nodes))
        if len(values) > 2 and not abs(value - values[-1]) < abs(values[-1] - values[-2]):
            break
        values.append(value)
    if len(values) < 2:
        raise OutOfReachError
    gains = abs(np.diff([0, *values]))
    # The gains may fall ever more slowly, so the last ratio is raised.
    last = min(gains[-1] / gains[-2], 0.99) if gains[-2] else 0.25
    ratio = min(math.sqrt(last), 5 * last)
    return values[-1], float(gains[-1] * ratio / (1 - ratio))
