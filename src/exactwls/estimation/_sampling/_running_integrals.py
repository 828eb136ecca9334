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


def spread_powers(
    grid: Grid, log_factors: Iterable[Floats], weights: Floats, rates: Floats, order: int
) -> dict[tuple[int, int], Floats]:
    """E[Q^a D^b * product * exp(-sum of rate * gap)] by a and b, for 2a + b <= 2 order.

    D is the height of the largest value above the weighted mean, and Q is the weighted sum of
    squares about that mean. They are built up from the gaps, so nothing cancels where the sample is
    narrow. One grid serves several products, and ``rates`` is by gap and row. Each mean is split by
    product, row and the node at which the largest value lies.
    """
    powers = [(a, b) for b in range(2 * order + 1) for a in range(order - (b + 1) // 2 + 1)]
    edges = np.searchsorted([b for _, b in powers], range(1, 2 * order + 1))
    totals, widths, log_size = np.cumsum(weights), grid.widths, np.zeros(())
    running = np.eye(len(powers), 1).reshape(-1, 1, 1, 1, 1) * np.ones((rates.shape[1], 1, 1))
    for r, log_factor in enumerate(each[:, None] for each in log_factors):
        top, size = (x.max(axis=(2, 3), keepdims=True) for x in (log_factor, abs(running[0])))
        log_size = log_size + top + np.log((r + 1) * size)
        if r and order:
            joining = _joining(powers, totals[r - 1] / totals[r], weights[r])
            running = np.tensordot(joining, running, 1)
        running = np.multiply(running, np.exp(log_factor - top) / size, order="C")  # for the views
        if r == len(rates):
            break
        solve, lower = _damped(rates[r], widths[0, :, 0]), running[:0]
        for b, part in enumerate(np.split(running, edges)):
            if b:  # D grows as the next value is awaited
                part += b * lower[: len(part)]
            solve(part.reshape(-1, *part.shape[2:]))
            lower = part
    return dict(zip(powers, running * (widths * _rule()[1] * np.exp(log_size)), strict=True))


def _joining(powers: list[tuple[int, int]], share: float, weight: float) -> Floats:
    """Welford's update for a new value: Q gains weight * share * D^2, and D becomes share * D."""
    places, matrix = {pair: i for i, pair in enumerate(powers)}, np.zeros((len(powers),) * 2)
    for i, (a, b) in enumerate(powers):
        for j in range(a + 1):
            matrix[i, places[a - j, b + 2 * j]] = math.comb(a, j) * weight**j * share ** (j + b)
    return matrix


@cache
def _panel_series() -> Floats:
    """Collocation for G' = v - d G on (0, 1), as a series in (d - _KNEE)/(d + _KNEE).

    Each term is a matrix from v at the nodes and G(0), to G at the nodes and G(1). Summing this
    Chebyshev series is right to rounding error, and far quicker than solving for each d.
    """
    _, weights, partial = _rule()
    x, matrices = chebyshev.chebpts1(_TERMS), []
    for d in _KNEE * (1 + x) / (1 - x):
        solver = np.linalg.inv(np.eye(_NODES) + d * partial)
        matrix = np.empty((_NODES + 1, _NODES + 1))
        matrix[:-1] = np.column_stack([(solver @ partial).T, weights @ solver]) * (d + _KNEE)
        matrix[-1] = *solver.sum(axis=1), 1 - d * (weights @ solver).sum()
        matrices.append(matrix.ravel())
    return np.asarray(chebyshev.chebfit(x, np.array(matrices), _TERMS - 1))


def _damped(rates: Floats, widths: Floats) -> Callable[[Floats], None]:
    """What replaces values by the G for which G' = values - rate * G. It is stable at any rate."""
    d, count = np.outer(rates, widths), len(widths)
    basis = chebyshev.chebvander(((d - _KNEE) / (d + _KNEE)).ravel(), _TERMS - 1)
    matrices = (basis @ _panel_series()).reshape(*d.shape, _NODES + 1, _NODES + 1)
    forcing = matrices[..., :-1, :] * (widths / (d + _KNEE))[..., None, None]
    free, kept = matrices[..., -1:, :-1], matrices[..., -1, -1]
    carried = np.zeros((len(rates), count, count))
    for panel in range(1, count):
        carried[:, panel] = carried[:, panel - 1] * kept[:, panel - 1, None]
        carried[:, panel, panel - 1] = 1

    def solve(values: Floats) -> None:
        stacked = values.transpose(1, 2, 0, 3)
        forced = stacked @ forcing
        starts = carried @ np.ascontiguousarray(forced[..., -1])
        np.add(forced[..., :-1], starts[..., None] * free, out=stacked)

    return solve
