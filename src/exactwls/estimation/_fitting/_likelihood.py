"""Maximum likelihood for many samples at once, by a damped Newton method.

With z = b u + c the log-likelihood, k log b plus a term for each value, is concave in (b, c).
Rows never affect one another, so a sample has the same estimate in any batch.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from exactwls._core.arrays import Floats
from exactwls.estimation._fitting._standard_laws import StandardLaw

_MAX_STEPS = 500
# Per failure, the Newton decrement is about the squared error of (log b, c). One more full step
# squares it again, and near the top the objective is too flat to judge a step by.
_CONVERGED = 1e-18
_NEAR = 1e-7


@dataclass(frozen=True, eq=False)
class Likelihood:
    law: StandardLaw
    failures: int
    counts: Floats | None = None
    """The number of units at each censored value, where it is not one."""

    def __call__(self, u: Floats) -> tuple[Floats, Floats]:
        """The location and scale of each row, or NaN where the method did not converge."""
        b, c = self._maximum(u[0])[:, None] if len(u) == 1 else self._maxima(u)
        return -c / b, 1 / b

    def _maximum(self, u: Floats) -> Floats:
        """The steps of ``_maxima`` for one sample, whose state is then scalars, and far quicker."""
        b, c = self._start(u)
        height, db, dc, decrement = self._newton(u, b, c)
        for _ in range(_MAX_STEPS):
            if not decrement > _CONVERGED:
                return np.array([b + db, c + dc])
            b, c, height, db, dc, decrement = self._climb(u, b, c, height, db, dc, decrement)
        return np.full(2, np.nan)

    def _maxima(self, u: Floats) -> Floats:
        """The b and the c of each row. A row leaves the batch once it has converged."""
        b, c = self._start(u)
        found = np.full((2, len(u)), np.nan)
        rows: NDArray[np.intp] = np.arange(len(u))
        height, db, dc, decrement = self._newton(u, b, c)
        for _ in range(_MAX_STEPS):
            done = ~(decrement > _CONVERGED)  # a row of NaN is done too
            if done.any():
                found[:, rows[done]] = (b + db)[done], (c + dc)[done]
                if done.all():
                    break
                rows, state = rows[~done], (u, b, c, height, db, dc, decrement)
                u, b, c, height, db, dc, decrement = (part[~done] for part in state)
            b, c, height, db, dc, decrement = self._climb(u, b, c, height, db, dc, decrement)
        return found

    def _start(self, u: Floats) -> tuple[Floats, Floats]:
        """Match two moments, with b held low enough that no outlier overflows exp(z)."""
        n = u.shape[-1]
        if self.failures < n:
            u = np.maximum(u, u[..., :1])
        mean = _total(u) / n
        deviation = np.sqrt(_total(np.square(u.T - mean).T) / n)
        b = np.minimum(self.law.deviation / deviation, 2 * math.log(n) + 6)
        c = self.law.mean - b * mean
        return b, c if self.counts is None else c - math.log1p(self.counts.sum() / self.failures)

    def _climb(self, u: Floats, *state: Floats) -> tuple[Floats, ...]:
        """Take each row's step, or halve it for the next round if it leads downhill."""
        b, c, height, db, dc, decrement = state
        new_b, new_c = b + db, c + dc
        moved = new_b, new_c, *self._newton(u, new_b, new_c)
        accepted = (moved[2] >= height) | (decrement < _NEAR)
        if accepted.all():
            return moved
        halved = b, c, height, db / 2, dc / 2, decrement
        return tuple(np.where(accepted, *pair) for pair in zip(moved, halved, strict=True))

    def _newton(self, u: Floats, b: Floats, c: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The log-likelihood, the Newton step in b and c, and the decrement per failure."""
        k = self.failures
        z = (u.T * b + c).T
        value, slope, curvature = self._terms(z)
        pull, moment = k / b, curvature * u
        along_c, along_b = _total(slope), _total(slope * u) + pull
        mass, first = _total(curvature), _total(moment)
        centre = first / mass
        db = (along_b - centre * along_c) / (_total(moment * u) - centre * first + pull / b)
        dc = along_c / mass - centre * db
        return _total(value) + k * np.log(b), db, dc, (db * along_b + dc * along_c) / k

    def _terms(self, z: Floats) -> tuple[Floats, ...]:
        k = self.failures
        if k == z.shape[-1]:
            return self.law.failed(z)
        survived: Sequence[Floats] = self.law.survived(z[..., k:])
        if self.counts is not None:
            survived = [term * self.counts for term in survived]
        parts = zip(self.law.failed(z[..., :k]), survived, strict=True)
        return tuple(np.concatenate(pair, axis=-1) for pair in parts)


def _total(terms: Floats) -> Floats:
    total: Floats = np.add.reduce(terms, -1)
    return total
