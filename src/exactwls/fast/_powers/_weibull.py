"""The Weibull order statistics X_r = Y_r**t, where Y_r = exp(Z_r) and t = 1/shape."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from exactwls._core.arrays import Floats, Integers
from exactwls._io import track
from exactwls.fast import _gumbel

_LEAST_TRANSFORM = 1e-150  # Below this, that of every later rank is negligible too.
_BLOCK = 2**17


class _Rule(NamedTuple):
    """The trapezoid rule for some ranks, with a row for each."""

    places: Integers
    centre: Floats
    """Y at the offset 0."""
    offset: Floats
    weights: Floats
    mean: Floats
    deviation: Floats
    """X less its mean, which is taken from expm1 so that nothing cancels."""


def _rules(n: int, ranks: Integers, t: float, tilt: float) -> Iterator[_Rule]:
    blocks = _gumbel.blocks(np.minimum(ranks, n + 1 - ranks), tilt)
    for places, step, nodes in track(blocks, "moments"):
        r = ranks[places].astype(np.float64)
        m = n + 1 - r
        centre, offset = np.log1p(r / m)[:, None], _gumbel.offsets(r, m, step, nodes)
        weights = np.exp(_gumbel.log_density(r[:, None], m[:, None], offset))
        weights /= weights.sum(axis=1, keepdims=True)
        rise, scale = np.expm1(t * offset), centre**t
        shift = np.vecdot(weights, rise)[:, None]
        yield _Rule(
            places, centre, offset, weights, (scale * (1 + shift))[:, 0], scale * (rise - shift)
        )


def moments(n: int, ranks: Integers, t: Fraction) -> tuple[Floats, Floats]:
    mean, variance = np.empty((2, len(ranks)))
    for rule in _rules(n, ranks, float(t), float(2 * t)):
        mean[rule.places] = rule.mean
        variance[rule.places] = np.vecdot(rule.weights * rule.deviation, rule.deviation)
    return mean, variance


def covariance_product(n: int, ranks: Integers, t: Fraction) -> Floats:
    """A matrix that holds Cov(X_r, X_s) wherever r < s.

    It is the integral of u**(k-t-1) (-d/du)**k [L_s(u) D_r(u)]/Gamma(k - t) over u > 0, where L_s
    is the Laplace transform of Y_s and D_r = Cov(X_r, exp(-u Y_r))/L_r. The order k keeps the
    integrand below sqrt(u) near 0. Each factor is a Taylor series in e to order k, at u (1 - e).
    """
    order = 0 if 2 * t <= 1 else math.ceil(t + Fraction(1, 2))
    u, weights = _gumbel.laplace_nodes(n, margin=1)
    # The integrand falls like sqrt(u) and (n/u)**2, or faster. Further out, powers of u overflow.
    needed = (u > 1e-45) & (u < 1e20 * n)
    u, weights = u[needed], weights[needed]
    earlier, later = np.empty((2, len(ranks), order + 1, len(u)))
    for rule in _rules(n, ranks, float(t), float(t) + order):
        size = max(1, _BLOCK // (len(u) * rule.offset.shape[1]))
        for at in range(0, len(rule.places), size):
            part = _Rule._make(field[at : at + size] for field in rule)
            earlier[part.places], later[part.places] = _series(part, u, order)
    earlier *= weights * u ** -float(t) * (math.factorial(order) / math.gamma(order - t))
    product: Floats = earlier.reshape(len(ranks), -1) @ later[:, ::-1].reshape(len(ranks), -1).T
    return product


def _series(rule: _Rule, u: Floats, order: int) -> tuple[Floats, Floats]:
    """The Taylor coefficients of D and of L, by rank, order and node."""
    y, rise = rule.centre * np.exp(rule.offset), rule.centre * np.expm1(rule.offset)
    decay = np.exp(-y[:, :, None] * u)
    degrees = np.arange(order + 1)[:, None]
    scale = u**degrees / np.cumprod(np.maximum(degrees, 1), axis=0)

    def coefficients(weights: Floats, base: Floats) -> Floats:
        found: Floats = (weights[:, None] * base[:, None] ** degrees) @ decay * scale
        return found

    # The ratio is unchanged if both series are taken about the centre, where less cancels.
    signed = rule.weights * rule.deviation
    above, below = coefficients(signed, rise), coefficients(rule.weights, rise)
    # The deviations have mean 0, so exp(-u centre) may be taken from each decay.
    change = -np.expm1(-np.abs(rise)[:, :, None] * u)
    change *= np.maximum(decay, np.exp(-rule.centre * u)[:, None])
    above[:, :1] = (-np.sign(rise) * signed)[:, None] @ change
    alive = below[:, 0] > _LEAST_TRANSFORM
    for j in range(order + 1):
        known = sum(above[:, i] * below[:, j - i] for i in range(j))
        above[:, j] = (above[:, j] - known) * alive / np.maximum(below[:, 0], _LEAST_TRANSFORM)
    return above, coefficients(rule.weights, y)
