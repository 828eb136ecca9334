"""The mean of a product over the order statistics, by n running integrals on one grid.

E[g_1(y_1) ... g_n(y_n)] is G_n(infinity), where G_r(y) is the integral of r g_r f G_(r-1) up to y.
Each row of an array is a separate such mean, with a grid of its own.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, legendre

from exactwls._core.arrays import Floats
from exactwls.estimation._sampling._refining import OutOfReachError

_NODES = 12
"""Of Gauss and Legendre's rule in each panel."""
_TERMS, _KNEE = 36, 18
_SCOUTS = np.sinh(np.linspace(-1, 1, 501) * 8.5) / 2


class Grid(NamedTuple):
    """The nodes by row, panel and place in the panel, and the panels' widths."""

    nodes: Floats
    widths: Floats


class Rank(NamedTuple):
    """What one order statistic brings to the product."""

    log_factor: Floats
    """log(g f) at the nodes."""
    terms: Sequence[Floats] = ()
    """Its term in each of the sums whose powers ride along."""


@cache
def _rule() -> tuple[Floats, Floats, Floats]:
    """On (0, 1): the nodes, the weights, and the matrix that integrates up to each node."""
    x, weights = legendre.leggauss(_NODES)
    primitives = legendre.legval(x, legendre.legint(np.eye(_NODES), lbnd=-1)).T
    return (
        (x + 1) / 2,
        weights / 2,
        primitives @ np.linalg.inv(legendre.legvander(x, _NODES - 1)) / 2,
    )


def panels(
    bulk: Callable[[Floats], Floats],
    tails: Callable[[Floats], Floats],
    units: Floats,
    n: int,
    digits: float,
) -> Grid:
    """Narrow panels where the order statistics crowd, and ever wider ones in the tails.

    ``bulk`` is the log density of a typical value up to a constant, and ``tails`` that of the most
    widely spread one. ``units`` is each row's rough standard deviation.
    """
    x = units[:, None] * _SCOUTS
    steps = np.gradient(x, axis=1)
    typical, widest = (each - each.max(axis=1, keepdims=True) for each in (bulk(x), tails(x)))
    inside = widest > -2.5 * digits - 6 - math.log(n)
    if inside[:, [0, -1]].any():
        raise OutOfReachError
    mass = np.exp(typical) * steps
    mass /= mass.sum(axis=1, keepdims=True)
    below, above = np.cumsum(mass, axis=1), np.cumsum(mass[:, ::-1], axis=1)[:, ::-1]
    falls = abs(np.gradient(np.maximum(widest, -200), axis=1))
    # Panels are wanted for the steepness of F^r, for the width of each rank's law, for the fall of
    # the density, and for the distance from the middle. The factors are found by trial.
    wanted = mass * (0.17 * n + 0.35 * np.sqrt(n / (below * above + 1e-300)))
    wanted += np.exp(widest / 10) * (0.35 * falls + 0.1 * steps / units[:, None])
    wanted += 0.4 * steps / (units[:, None] + abs(x))
    totals = np.cumsum(wanted * inside, axis=1)
    count = math.ceil(totals[:, -1].max() * (digits + 5) / 18)
    levels = np.linspace(0, 1, count + 1)
    breaks = np.array(
        [
            np.interp(levels, (total[kept] - total[kept][0]) / np.ptp(total[kept]), row[kept])
            for total, row, kept in zip(totals, x, inside, strict=True)
        ]
    )
    widths = np.diff(breaks)[..., None]
    return Grid(breaks[:, :-1, None] + widths * _rule()[0], widths)


def ordered_means(grid: Grid, ranks: Iterable[Rank], orders: Sequence[int] = ()) -> Floats:
    """E[product * A^i * B^j ...] by i, j, ... and row, for the sums A, B, ... of the terms."""
    running = np.zeros((*(order + 1 for order in orders), *grid.nodes.shape))
    plain, log_size = (0,) * len(orders), np.zeros(len(grid.nodes))
    running[plain] = 1
    for r, rank in enumerate(ranks, 1):
        top = rank.log_factor.max(axis=(1, 2))
        size = abs(running[plain]).max(axis=(1, 2))
        log_size += top + np.log(r * size)
        running *= np.exp(rank.log_factor - top[:, None, None]) * (
            grid.widths / size[:, None, None]
        )
        for axis, term in enumerate(rank.terms):
            _add_to_sum(np.moveaxis(running, axis, 0), term)
        running, total = _integrated(running)
    means: Floats = total * np.exp(log_size)
    return means


def _add_to_sum(powers: Floats, term: Floats) -> None:
    """From the powers of a sum to those of sum + term, by Pascal's triangle."""
    for low in range(len(powers) - 1):
        powers[low + 1 :] += term * powers[low:-1]


def _integrated(values: Floats) -> tuple[Floats, Floats]:
    """Up to each node, and over the whole grid."""
    _, weights, partial = _rule()
    flat = values.reshape(-1, _NODES)
    ends = np.cumsum((flat @ weights).reshape(values.shape[:-1]), axis=-1)
    running = (flat @ partial.T).reshape(values.shape)
    running[..., 1:, :] += ends[..., :-1, None]
    return running, ends[..., -1]


@cache
def _solver_series() -> Floats:
    """Chebyshev's series of (d + _KNEE) (1 + d * partial)^-1, in (d - _KNEE)/(d + _KNEE)."""
    x = chebyshev.chebpts1(_TERMS)
    decays = (_KNEE * (1 + x) / (1 - x))[:, None, None]
    solvers = (decays + _KNEE) * np.linalg.inv(np.eye(_NODES) + decays * _rule()[2])
    return np.asarray(chebyshev.chebfit(x, solvers.reshape(_TERMS, -1), _TERMS - 1))


def _solvers(decays: Floats) -> Floats:
    """(1 + d * partial)^-1 for each d, to rounding error and far quicker than by inverting."""
    d = decays.reshape(-1, 1)
    basis = np.cos(np.arccos((d - _KNEE) / (d + _KNEE)) * np.arange(_TERMS)) / (d + _KNEE)
    solvers: Floats = (basis @ _solver_series()).reshape(*decays.shape, _NODES, _NODES)
    return solvers


def spread_powers(
    grid: Grid, log_factors: Iterable[Floats], weights: Floats, rates: Floats, order: int
) -> dict[tuple[int, int], Floats]:
    """E[Q^a D^b * product * exp(-sum of rate * gap)] for 2a + b <= 2 order, by row and node.

    The node is the place of the largest value, D is its height above the weighted mean, and Q is
    the weighted sum of squares about that mean. ``rates`` is by gap and row, and the rows share a
    grid. D and Q are built up from the gaps, so nothing cancels where the sample is narrow.
    """
    powers = [(a, b) for b in range(2 * order + 1) for a in range(order - (b + 1) // 2 + 1)]
    edges = np.searchsorted([b for _, b in powers], range(2 * order + 2))
    running = np.zeros((len(powers), rates.shape[1], *grid.nodes.shape[1:]))
    running[0], log_size, totals = 1, np.zeros((rates.shape[1], 1, 1)), np.cumsum(weights)
    for r, log_factor in enumerate(log_factors):
        size = abs(running[0]).max(axis=(1, 2), keepdims=True)
        log_size += log_factor.max() + np.log((r + 1) * size)
        running *= np.exp(log_factor - log_factor.max()) * grid.widths / size
        if r and order:
            joining = _joining(powers, totals[r - 1] / totals[r], weights[r])
            running = np.tensordot(joining, running, 1)
        if r == len(rates):
            break
        solve, lower = _damped(rates[r][:, None] * grid.widths[..., 0]), running[:0]
        for b, part in enumerate(np.split(running, edges[1:-1])):
            if b:  # D grows as the next value is awaited
                part += b * grid.widths * lower[: len(part)]
            part[...] = solve(part)
            lower = part
    return dict(zip(powers, running * _rule()[1] * np.exp(log_size), strict=True))


def _joining(powers: list[tuple[int, int]], share: float, weight: float) -> Floats:
    """Welford's update for a new value: Q gains weight * share * D^2, and D becomes share * D."""
    places, matrix = {pair: i for i, pair in enumerate(powers)}, np.zeros((len(powers),) * 2)
    for i, (a, b) in enumerate(powers):
        for j in range(a + 1):
            matrix[i, places[a - j, b + 2 * j]] = math.comb(a, j) * weight**j * share ** (j + b)
    return matrix


def _damped(decays: Floats) -> Callable[[Floats], Floats]:
    """A solver of G' = values - k G by collocation, which is stable however large k is.

    ``decays`` is k times each panel's width.
    """
    _, weights, partial = _rule()
    solvers, (rows, count) = _solvers(decays), decays.shape
    # In each panel: the nodes' values from a start of 1, then the maps from a start of 0.
    free, forcing, gaining = solvers.sum(axis=-1), (solvers @ partial).mT, weights @ solvers
    kept, carried = 1 - decays * (free @ weights), np.zeros((rows, count, count))
    for panel in range(1, count):
        carried[:, panel] = carried[:, panel - 1] * kept[:, panel - 1, None]
        carried[:, panel, panel - 1] = 1

    def solve(values: Floats) -> Floats:
        stacked = np.moveaxis(values, 0, 2)
        starts = carried @ (stacked @ gaining[..., None])[..., 0]
        solved: Floats = stacked @ forcing + starts[..., None] * free[:, :, None]
        return np.moveaxis(solved, 2, 0)

    return solve
