"""The maximum of a log-likelihood, over the plane or along a line, by a damped Newton method.

The log-likelihood is concave in (b, c). The entries of a batch never affect one another, so a
sample has the same estimate in any batch.
"""

import math
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from exactwls._core.arrays import TINY, Censoring, Fixed
from exactwls._likelihood._sums import Likelihood, Sums

Direction: TypeAlias = tuple[Any, Any] | None
"""The (db, dc) of the line that a search keeps to, or None for the whole plane."""

_MAX_STEPS = 500
# A step's size is about the squared error of log b and of z. One more full step squares it again.
_CONVERGED = 1e-18
_LONGEST = 30.0
_ROUNDING = 1e-13


class _State(NamedTuple):
    b: Any
    c: Any
    height: Any
    db: Any
    dc: Any
    size: Any


def free_direction(fixed: Fixed | None) -> Direction:
    """A fixed location is the origin of u, so that it holds c at 0."""
    if fixed is None:
        return None
    return (0.0, 1.0) if fixed.is_slope else (1.0, 0.0)


def maximum(likelihood: Likelihood, fixed: Fixed | None = None) -> tuple[Any, Any]:
    """The b and c of each sample, or NaN where the method did not converge.

    The data are scaled so that a fixed slope is 1, or else so that their extremes are 1 apart.
    """
    return climb(likelihood, *_start(likelihood, fixed), free_direction(fixed))


def _start(likelihood: Likelihood, fixed: Fixed | None) -> tuple[Any, Any]:
    """Match two moments, with b held low enough that no outlier overflows exp(z)."""
    law, data = likelihood.law, likelihood.data
    low, high = data.extremes()
    if fixed and not fixed.is_slope:
        return np.float64(1), np.float64(0)
    if fixed:
        # The side on which the law's tail is doubly exponential starts at z = 0.
        held = {(0, 1, 0): high, (1, 0, 0): low}.get(law.shares, 0 * low)
        return np.float64(1), -held[..., 0]
    if len(data.groups) > 1 or data.groups[0].kind is not Censoring.EXACT:
        below = (data.failures + data.units(Censoring.LEFT)) / (2 * data.n)
        return np.full(low.shape[:-1], 2.0)[()], np.full(low.shape[:-1], law.quantile(below))[()]
    group, n = data.groups[0], data.n
    weights = 1 if group.counts is None else group.counts
    mean = np.add.reduce(group.values * weights, -1) / n
    variance = np.add.reduce(np.square(group.values - mean[..., None]) * weights, -1) / n
    b = np.minimum(law.deviation / np.sqrt(variance), 2 * math.log(n) + 6)
    return b, law.mean - b * mean


def climb(
    likelihood: Likelihood, b: Any, c: Any, direction: Direction, converged: float = _CONVERGED
) -> tuple[Any, Any]:
    """The maximum from each starting point. An entry leaves the batch once it has converged."""
    # Pass-or-fail data have a likelihood at b <= 0 too, and its maximum on a line may be at 0.
    floor = 1e-6 if direction and likelihood.data.is_pass_or_fail else 0.0
    state = _newton(likelihood.sums(b, c), b, c, direction, floor)
    if np.ndim(b) == 0:  # The state is then scalars, and far quicker.
        for _ in range(_MAX_STEPS):
            if not state.size > converged:
                return state.b + state.db, state.c + state.dc
            state = _step(likelihood, state, direction, floor)
        return np.float64(np.nan), np.float64(np.nan)
    found, entries = np.full((2, len(b)), np.nan), np.arange(len(b))
    for _ in range(_MAX_STEPS):
        going = state.size > converged  # an entry of NaN is done too
        if not going.all():
            done = ~going
            found[:, entries[done]] = (state.b + state.db)[done], (state.c + state.dc)[done]
            if not going.any():
                break
            entries, state = entries[going], _State(*(part[going] for part in state))
            likelihood = Likelihood(likelihood.law, likelihood.data.taken(going))
            direction = direction and (direction[0][going], direction[1][going])
        state = _step(likelihood, state, direction, floor)
    return found[0], found[1]


def _step(likelihood: Likelihood, state: _State, direction: Direction, floor: float) -> _State:
    """Take each step, or shorten it for the next round if it leads downhill."""
    b, c = state.b + state.db, state.c + state.dc
    there = likelihood.sums(b, c)
    moved = _newton(there, b, c, direction, floor)
    accepted = there.value >= state.height - _ROUNDING * abs(state.height)
    if accepted.all():
        return moved
    # Where rounding hides a rise, concavity shows it: the slope is still upwards at the end.
    accepted = accepted | (np.isfinite(there.value) & (there.along(state.db, state.dc) >= 0))
    reach = _LONGEST * (1 + abs(state.b) + abs(state.c))
    part = np.minimum(0.5, reach / (abs(state.db) + abs(state.dc)))
    shorter = state._replace(db=state.db * part, dc=state.dc * part)
    return _State(*(np.where(accepted, x, y)[()] for x, y in zip(moved, shorter, strict=True)))


def _newton(here: Sums, b: Any, c: Any, direction: Direction, floor: float) -> _State:
    """The small addends keep a step finite and uphill where the curvature has been lost."""
    mass = here.cc + 1e-200
    centre = here.bc / mass
    if direction is None:
        spread = abs(here.bb - centre * here.bc) + TINY
        db, dz = (here.b - centre * here.c) / spread, here.c / mass
        dc = dz - centre * db
    else:
        length = here.along(*direction) / (abs(here.curvature(*direction)) + 1e-200)
        db, dc = direction[0] * length, direction[1] * length
        dz = dc + centre * db
    return _State(
        b, c, here.value, db, dc, db * db / (b * b + floor) + dz * dz / (1 + 1e-6 * c * c)
    )


def rounding_error(likelihood: Likelihood, b: Any, c: Any, direction: Direction) -> float:
    """About how far rounding in the sums could move log b or z from the maximum at (b, c)."""
    here = likelihood.sums(b, c)
    _, by_b, by_c = likelihood.by_row(b, c)
    size_b, size_c = (np.abs(each) @ likelihood.counts for each in (by_b, by_c))
    if direction:
        moved = (direction[0] * size_b / b + direction[1] * size_c) / here.curvature(*direction)
    else:
        by_slope = (here.cc * size_b + abs(here.bc) * size_c) / b + here.bb * here.cc
        moved = (by_slope + abs(here.bc) * size_b + here.bb * size_c) / here.determinant
    return float(moved * np.finfo(np.float64).eps) if moved >= 0 else math.inf
