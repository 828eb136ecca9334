"""Turnbull's estimate of F, which assumes no family, for plotting a sample under any censoring."""

import numpy as np

from exactwls._core.arrays import Floats, Observations, Values

_MOST_ROUNDS = 20_000
_MOST_WORK = 3 * 10**7
_SETTLED = 1e-7
_NEGLIGIBLE = 1e-3  # of one unit


def turnbull(data: Observations) -> tuple[Floats, Floats]:
    """Points (x, F) with 0 < F < 1: the top of each step of the estimate, or the middle of one that
    is an exact value.

    The estimate has all its mass in the cells, which run from a lower bound to the next bound if
    that is an upper one. Each round shares every row's units among its cells, by their masses.
    """
    lower, upper, counts = data.bounds()
    rows, exact = len(lower), lower == upper
    # At a tie, an exact value starts, then all that ends there ends, and then open bounds start.
    ends = np.concatenate([lower, upper])
    order = np.lexsort((np.concatenate([np.where(exact, 0, 2), np.ones(rows)]), ends))
    opens = order < rows
    starts = np.flatnonzero(opens[:-1] & ~opens[1:])
    first, past = np.searchsorted(starts, np.argsort(order)).reshape(2, rows)
    mass = _first_masses(first, past, counts, len(starts))
    for _ in range(min(_MOST_ROUNDS, max(50, _MOST_WORK // rows))):
        below = np.concatenate([[0], mass.cumsum()])
        shares = counts / np.maximum(below[past] - below[first], mass[first])
        steps = np.bincount(first, shares, len(below)) - np.bincount(past, shares, len(below))
        mass, before = mass * steps.cumsum()[:-1] / data.n, mass
        if (np.abs(mass - before).cumsum() <= _SETTLED * mass.cumsum()).all():
            break
    low, high = ends[order[starts]], ends[order[starts + 1]]
    level = mass.cumsum() - np.where(low == high, mass / 2, 0)
    shown = (mass * data.n > _NEGLIGIBLE) & ((low == high) | (np.arange(len(mass)) < len(mass) - 1))
    return high[shown], level[shown]


def _first_masses(first: Values, past: Values, counts: Values, cells: int) -> Floats:
    """Kaplan and Meier's estimate, with each failure spread evenly over its cells.

    From equal masses, the rounds would take for ever to empty the early cells of a large fleet.
    """
    failed = (past < cells) | (first == cells - 1)
    spread = np.where(failed, counts / (past - first), 0)
    steps = np.bincount(first, spread, cells + 1) - np.bincount(past, spread, cells + 1)
    events = np.maximum(steps.cumsum()[:-1], _NEGLIGIBLE)
    leaving = events + np.bincount(first, np.where(failed, 0, counts), cells + 1)[1:]
    hazard = events / leaving[::-1].cumsum()[::-1]
    mass: Floats = hazard * np.concatenate([[1], (1 - hazard[:-1]).cumprod()])
    return mass
