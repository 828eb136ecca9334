"""Moments of the maximum likelihood estimates from Z, by their joint density on a lattice.

Let u = (y - location)/scale and rho = -log f. The estimates solve sum rho'(u) = 0 and
sum (u rho'(u) - 1) = 0. Their density is that of these two sums at 0, weighted by the Jacobian. The
terms are independent, so it is a Fourier integral of a power of one term's transform. The notebook
`sampling_moments` has the identities.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactwls._core.arrays import Floats
from exactwls.estimation._fitting import StandardLaw
from exactwls.estimation._sampling._refining import Approximation, OutOfReachError

_Logs: TypeAlias = Callable[[Floats, Floats], Floats]
"""Rows of functions of the estimated location and scale."""

_MOST_NODES = 20_000
_MOST_WORK = 2 * 10**10
"""Values of u, times frequencies, times nodes: about ten seconds."""
_BLOCK = 2**16
_NEIGHBOURS = ((1, 0), (-1, 0), (0, 1), (0, -1))


@dataclass(frozen=True, eq=False)
class MaximumLikelihood:
    """Each method returns what that of ``Regression`` does."""

    law: StandardLaw
    n: int

    def shape_powers(self, order: int, digits: float) -> Approximation:
        powers = -np.arange(1.0, order + 1)
        return self._means(lambda _, scale: np.outer(powers, np.log(scale)), digits)

    def location_and_scale(self, digits: float) -> Approximation:
        def logs(location: Floats, scale: Floats) -> Floats:
            sizes = np.logaddexp(0, location), np.logaddexp(0, -location), location**2 + 1, scale
            return np.log([*sizes, scale**2])

        values, errors = self._means(logs, digits)
        above, below, square, *scales = values
        return Approximation(np.array([above - below, square - 1, *scales]), 2 * np.max(errors))

    def exponentials(self, tilts: Sequence[float], digits: float) -> Approximation:
        return self._means(lambda location, _: np.outer(tilts, location), digits)

    def _means(self, logs: _Logs, digits: float) -> Approximation:
        """Of the exponential of each row of ``logs``. The total probability measures the error."""

        def with_one(location: Floats, scale: Floats) -> Floats:
            return np.vstack([np.zeros_like(scale), logs(location, scale)])

        law, n = self.law, self.n
        reach = (digits + 1) * (7 / n + 1.05 / math.sqrt(n))
        values = _values(law, n, reach, digits)
        location, scale, log_size, tilts = _spread(law, n, values, with_one, digits)
        waves, weights = _waves(values, n, reach, digits, _MOST_WORK // len(scale))
        densities, step = np.empty(len(scale)), max(_BLOCK // len(weights), 16)
        for rows in (slice(start, start + step) for start in range(0, len(scale), step)):
            terms = _log_terms(law, values, location[rows], scale[rows])
            shares = values.jacobian[:, None] * _tilted(terms, tilts[rows], values)[1]
            transforms = (shares.reshape(-1, len(waves)) @ waves).view(complex)
            plain, zeroth, first, second = transforms.reshape(4, -1, len(weights))
            jacobian = n * n * zeroth * plain + n * (n - 1) * (zeroth * second - first * first)
            densities[rows] = (jacobian * _power(plain, n - 2)).real @ weights
        sums = np.exp(with_one(location, scale) + log_size) @ densities
        return Approximation(sums[1:] / sums[0], abs(sums[1:] * (sums[0] - 1)))


class _Values(NamedTuple):
    """A rule for integrals over one u."""

    u: Floats
    log_steps: Floats
    scores: Floats
    """The two terms at each u, in axes that make them uncorrelated with variance 1."""
    jacobian: Floats
    """1, rho'', u rho'' and u^2 rho''."""
    volume: float
    """The determinant of that change of axes."""


def _power(base: NDArray[np.complex128], exponent: int) -> NDArray[np.complex128]:
    """By squaring, which is several times quicker than NumPy's complex power."""
    result = np.ones_like(base)
    for bit in f"{exponent:b}":
        result *= result
        if bit == "1":
            result *= base
    return result


def _scores(law: StandardLaw, u: Floats) -> Floats:
    slope = law.failed(u)[1]
    return np.array([-slope, -u * slope - 1])


def _values(law: StandardLaw, n: int, reach: float, digits: float) -> _Values:
    """Gauss panels that follow the fastest wave.

    No u rho'(u) is negative and they add up to n, so a u with a far larger one plays no part.
    """
    scouts = np.sinh(np.linspace(-6.5, 6.5, 4001))
    scores, steps = _scores(law, np.clip(scouts, -300, 300)), np.gradient(scouts)
    mass = np.exp(law.failed(scouts)[0]) * steps
    axes = np.linalg.inv(np.linalg.cholesky((scores * mass) @ scores.T))
    kept = scores[1] < min(1.8 * n, 8 * digits + 20 + 2 * math.log(n))
    speed = np.hypot(*(axes @ np.gradient(scores[:, kept], axis=1)))
    detail = (digits + 2) * (3 / n + math.log(n) / 4) * steps[kept] / (1 + abs(scouts[kept]) / 2)
    phase = np.cumsum(reach * speed + detail)
    breaks = np.interp(
        np.linspace(phase[0], phase[-1], math.ceil(phase[-1] / 34) + 1), phase, scouts[kept]
    )
    x, weights = np.polynomial.legendre.leggauss(16)
    halves = np.diff(breaks)[:, None] / 2
    u = (breaks[:-1, None] + halves * (x + 1)).ravel()
    jacobian = np.array([np.ones_like(u), *(law.failed(u)[2] * u**k for k in range(3))])
    log_steps = np.log(halves * weights).ravel()
    return _Values(u, log_steps, axes @ _scores(law, u), jacobian, float(np.linalg.det(axes)))


def _waves(
    values: _Values, n: int, reach: float, digits: float, most: int
) -> tuple[Floats, Floats]:
    """exp(i frequency . scores) by u and frequency, as pairs of reals, and each one's weight.

    The integrand falls only like frequency^(-n/2), but that is owed to samples of equal values,
    whose sums are far from 0. So a smooth window can cut it off, at little cost in accuracy.
    """
    farthest = n * np.hypot(*values.scores).max()
    period = min(math.sqrt(4.6 * digits * n) + 1.7 * digits, farthest + n)
    step = 2 * math.pi / period
    count = int(reach / step)
    if 2 * count**2 * len(values.u) > most:
        raise OutOfReachError
    first, second = np.mgrid[-count : count + 1, : count + 1].reshape(2, -1)
    radius = np.hypot(first, second) * step / reach
    kept = (radius < 1) & ((second > 0) | (first >= 0))  # the other half is conjugate
    sharpness = math.sqrt(2.3 * digits)
    window = np.array([math.erfc(sharpness * (2 * each - 1)) / 2 for each in radius[kept]])
    weights = np.where(radius[kept] > 0, 2, 1) * window * values.volume / period**2
    phases = values.scores.T @ (np.array([first[kept], second[kept]]) * step)
    return np.exp(1j * phases).view(float), weights


def _log_terms(law: StandardLaw, values: _Values, location: Floats, scale: Floats) -> Floats:
    return law.failed(location[:, None] + scale[:, None] * values.u)[0] + values.log_steps


def _tilted(logs: Floats, tilts: Floats, values: _Values) -> tuple[Floats, Floats]:
    """The log of the total of each row's tilted terms, and their shares of it."""
    logs = logs + tilts @ values.scores
    top = logs.max(axis=1)
    terms = np.exp(np.maximum(logs - top[:, None], -200))  # subnormal numbers are slow
    totals = terms.sum(axis=1)
    return top + np.log(totals), terms / totals[:, None]


def _saddles(logs: Floats, tilts: Floats, values: _Values, n: int) -> tuple[Floats, Floats]:
    """The tilts that centre the scores, and the log totals there, by a damped Newton method.

    The density is the same at any tilt, so these need only be near.
    """
    products = (values.scores[:, None] * values.scores).reshape(4, -1)
    height, shares = _tilted(logs, tilts, values)
    damping = np.ones(len(tilts))
    for _ in range(100):
        mean = shares @ values.scores.T
        covariance = (shares @ products.T).reshape(-1, 2, 2) - mean[:, :, None] * mean[:, None]
        step = np.linalg.solve(covariance + 1e-9 * np.eye(2), mean[..., None])[..., 0]
        if not (n * (step * mean).sum(axis=1) > 1e-4).any():
            break
        moved = tilts - step * (damping / np.maximum(np.hypot(*step.T) / 4, 1))[:, None]
        new_height, new_shares = _tilted(logs, moved, values)
        lower = new_height <= height
        tilts[lower], height[lower], shares[lower] = (
            moved[lower],
            new_height[lower],
            new_shares[lower],
        )
        damping = np.where(lower, np.minimum(2 * damping, 1), damping / 4)
    return tilts, height


def _spread(
    law: StandardLaw,
    n: int,
    values: _Values,
    log_weight: _Logs,
    digits: float,
) -> tuple[Floats, Floats, Floats, Floats]:
    """The nodes' locations, scales, log sizes and tilts, ring by ring from the true values."""
    step = 2.7 / math.sqrt(digits * n) / (1 + digits / (3 * n))
    ring = {(0, 0): np.zeros(2)}
    seen, parts, highest = set(ring), [], -np.inf
    while ring:
        i, j = np.array(list(ring)).T * step
        x = 0.8 * j
        # Towards a scale of 0, where the density falls only like a power, the steps lengthen.
        bend = np.exp(-x - 2.5)
        scale = np.exp(x - bend)
        width = 0.9 * law.deviation
        location = width * i
        logs = _log_terms(law, values, location, scale)
        tilts, height = _saddles(logs, np.array(list(ring.values())), values, n)
        log_size = n * height + (n - 1) * np.log(scale) + np.log(0.8 * width * step**2 * (1 + bend))
        parts.append((location, scale, log_size, tilts))
        sizes = log_size + log_weight(location, scale)
        highest = np.maximum(highest, sizes.max(axis=1, keepdims=True))
        matters = (sizes > highest - 2.3 * digits - 1).any(axis=0)
        ring = {
            (a + da, b + db): tilt
            for (a, b), tilt, wanted in zip(ring, tilts, matters, strict=True)
            for da, db in _NEIGHBOURS
            if wanted and (a + da, b + db) not in seen
        }
        seen.update(ring)
        if len(seen) > _MOST_NODES:
            raise OutOfReachError
    location, scale, log_size, tilts = map(np.concatenate, zip(*parts, strict=True))
    return location, scale, log_size, tilts
