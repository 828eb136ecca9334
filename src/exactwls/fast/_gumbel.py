"""The Gumbel law of the minimum, F(z) = 1 - exp(-exp(z)): SciPy's ``gumbel_l``.

An order statistic is given by r and m = n - r + 1, its ranks from below and from above.
"""

import math
from decimal import Context
from fractions import Fraction
from functools import cache, lru_cache

import numpy as np

from exactwls._core.arrays import Floats, Integers
from exactwls._io import track
from exactwls.fast import _interpolation
from exactwls.fast._floats import exp_remainder, horner, log_error, row_products, running_sums
from exactwls.fast._polygamma import trigamma_excess

_NEGLIGIBLE = 46.0  # The trapezoid rule drops what is below exp(-46) = 1e-20.
_LAST_LEVEL = 5
_BLOCK_NODES = 10_000  # Keeps the temporaries in cache.
_LAPLACE_STEP = 0.1875
_LAST_DIRECT_N = 150
_SMOOTH_DEPTH = 16
_WIDEST_PIECE = 1.4
_E_LEADING = round(math.e * 2**26) / 2**26  # short enough for exact products
_E_REST = float(Fraction(Context(prec=40).exp(1)) - Fraction(_E_LEADING))


def quantile(p: Floats, q: Floats) -> Floats:
    """The z with F(z) = p, where q = 1 - p."""
    return np.log(np.log1p(p / q))


def asymptotic_factors(p: Floats, q: Floats) -> tuple[Floats, Floats]:
    """p/f and q/f, where f is the density at the p-quantile."""
    x = np.log1p(p / q)
    return p / (q * x), 1 / x


def spread(r: Floats, m: Floats) -> Floats:
    """Roughly the standard deviation."""
    return np.sqrt(r / (m * (r + m))) / np.log1p(r / m)


def log_density(r: Floats, m: Floats, offset: Floats) -> Floats:
    """The log density at ``offset`` from ``quantile(r, m)``, less its value there."""
    return _log_density_and_bend(r, m, offset)[0]


def _log_density_and_bend(r: Floats, m: Floats, offset: Floats) -> tuple[Floats, Floats]:
    """``log_density``, and how far logit F lies from its tangent at the centre, over the slope.

    With x = exp(z) the first is (r - 1) log(1 - exp(-x)) - m x + z. The parts linear in x are of
    size sqrt(n) and nearly cancel, so they are taken out by hand; both remainders have one sign.
    """
    x, odds, curve = np.log1p(r / m), m / r, exp_remainder(offset)
    # At low ranks x * odds is nearly 1, and every node would share its rounding.
    shortfall, rise = odds * exp_remainder(x), offset + curve  # 1 - x * odds, and dx/x
    slack = odds * exp_remainder(-x * rise)
    growth = rise - (shortfall * rise + slack)  # F(z)/F(centre) - 1
    log_growth = np.log1p(np.maximum(growth, -0.5))
    steepness = x - shortfall  # the logit's slope, less 1
    if growth.min() < -0.5:
        y = x * np.exp(offset)
        far = offset + (np.log(-np.expm1(-y) / y) + np.log1p(steepness))
        log_growth = np.where(growth < -0.5, far, log_growth)
    remainders = exp_remainder(log_growth) + slack
    bend = (curve - remainders) + remainders * (steepness / (1 + steepness))
    return shortfall * rise - curve - (r - 1) * remainders, bend


def pair_parts(n: int, r: int, s: int) -> tuple[tuple[int, int], tuple[int, int]]:
    """The (r, m) of two independent order statistics that ``pair`` turns into Z_r and Z_s."""
    return (r, n + 1 - r), (s - r, n + 1 - s)


def pair(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    """Exponentials have no memory: exp(Z_s) is exp(Z_r) plus an independent wait."""
    return first, np.logaddexp(first, second)


def moments(n: int, ranks: Integers) -> tuple[Floats, Floats]:
    """Means and variances, each a leading term and a small correction.

    The corrections come from the trapezoid rule. Away from the ends they are analytic within pi of
    the real line in log(r/m), so the rule is taken at a few points and they are interpolated.
    """
    found = np.empty((2, len(ranks)))
    edge = _SMOOTH_DEPTH if n > _LAST_DIRECT_N else n + 1
    for at in track(range(0, len(ranks), _BLOCK_NODES), "moments"):
        below, part = ranks[at : at + _BLOCK_NODES], found[:, at : at + _BLOCK_NODES]
        above = n + 1 - below
        smooth = np.minimum(below, above) >= edge
        if smooth.all():
            part[:] = _interpolated(n, below / above)
        else:
            rough = below[~smooth].astype(np.float64)
            part[:, ~smooth] = _corrections(rough, n + 1 - rough)
            if smooth.any():
                part[:, smooth] = _interpolated(n, (below / above)[smooth])
        part[:] = _corrected(below, above, *part)
    return found[0], found[1]


def _interpolated(n: int, odds: Floats) -> Floats:
    """The corrections at r/m = ``odds``, on equal pieces of its logarithm that n alone fixes."""
    reach = math.log((n + 1) / (_SMOOTH_DEPTH - 0.01) - 1)  # just past the last smooth rank
    width = 2 * reach / math.ceil(2 * reach / _WIDEST_PIECE)
    fraction, index = np.modf((np.log(odds) + reach) / width)
    pieces, found = index.astype(np.int64), np.empty((2, len(odds)))
    needed = np.flatnonzero(np.bincount(pieces))
    polynomials = _polynomials(n, tuple(needed * width - reach), width)
    for piece, coefficients in zip(needed, polynomials, strict=True):
        inside = pieces == piece
        found[:, inside] = horner(coefficients, 2 * fraction[inside] - 1)
    return found


@lru_cache(16)
def _polynomials(n: int, starts: tuple[float, ...], width: float) -> list[list[Floats]]:
    odds = np.exp(np.add.outer(starts, width * (1 + _interpolation.POINTS) / 2)).ravel()
    m = (n + 1) / (1 + odds)
    # The grid of the least depth serves them all, and one call is quicker than one for each depth.
    found = _shift_and_stretch(m * odds, m, *_grid(_SMOOTH_DEPTH, 0))
    values = np.reshape(found, (2, len(starts), -1))
    return [_interpolation.through(values[:, piece]) for piece in range(len(starts))]


def _corrections(r: Floats, m: Floats) -> Floats:
    found = np.empty((2, len(r)))
    for block, step, nodes in blocks(np.minimum(r, m)):
        found[:, block] = _shift_and_stretch(r[block], m[block], step, nodes)
    return found


def blocks(depths: Floats | Integers, tilt: float = 0) -> list[tuple[Integers, float, Floats]]:
    """Indices that share a grid, with its step and nodes, by the distances from the nearer end."""
    levels = np.minimum((np.frexp(depths)[1] - 1) // 2, _LAST_LEVEL)  # the floor of log4
    found = []
    for level in np.flatnonzero(np.bincount(levels)):
        step, nodes = _grid(4 ** int(level), math.ceil(tilt))
        chosen, size = np.flatnonzero(levels == level), _BLOCK_NODES // len(nodes)
        found += [(chosen[at : at + size], step, nodes) for at in range(0, len(chosen), size)]
    return found


def offsets(r: Floats, m: Floats, step: float, nodes: Floats) -> Floats:
    """A row of nodes for each rank, measured from ``quantile(r, m)``."""
    # A step of 8 significant bits makes the nodes exact.
    fraction, exponent = np.frexp(step * spread(r, m))
    offset: Floats = np.ldexp(np.floor(256 * fraction), exponent - 8)[:, None] * nodes
    return offset


def _corrected(
    below: Integers, above: Integers, shift: Floats, stretch: Floats
) -> tuple[Floats, Floats]:
    """The mean and the variance.

    The variance is the logit's, psi'(r) + psi'(m), over the squared slope and over 1 + ``stretch``.
    Taken straight from the rule, it would inherit the density's rounding and could be 4 eps off.
    Here three roundings reach the leading term, and all else is a correction to it.
    """
    r, m = below.astype(np.float64), above.astype(np.float64)
    x = np.log1p(r / m)
    rounding = log_error(x, r + m, m) / x
    leading = r / (m * (r + m)) / (x * x)
    excess = (m * trigamma_excess(below) + r * trigamma_excess(above)) / (r + m)
    correction = (excess - stretch) / (1 + stretch)
    correction += (1 + correction) * 2 * rounding
    mean = np.log(x) + (shift - rounding)
    # Where the mean crosses zero, x - 1 = log((r + m)/(e m)) needs a small relative error.
    if (near := np.abs(x - 1) < 2.0**-7).any():
        gap = ((r + m)[near] - _E_LEADING * m[near]) - _E_REST * m[near]
        mean[near] = np.log1p(np.log1p(gap / (math.e * m[near]))) + shift[near]
    return mean, leading + leading * correction


@cache
def _grid(depth: int, tilt: int) -> tuple[float, Floats]:
    """The step in spreads, and the nodes in steps, for ranks at least ``depth`` from each end.

    The model is the log of a Gamma(depth) variable. Its density grows by sec(a)**depth at a
    distance a from the real line, and the rule's error is that times exp(-2 pi a / step). A
    factor exp(tilt z) adds ``tilt`` to the depth, and moves the peak to the right.
    """
    strips = np.linspace(0.05, 1.5, 30)
    growth = -(depth + tilt) * np.log(np.cos(strips))
    step = float(np.max(2 * np.pi * strips / (_NEGLIGIBLE + growth)))
    # Its longer tail ends where exp(-z) - 1 + z = drop. Newton's steps stay beyond that point.
    drop = _NEGLIGIBLE / depth
    reach = math.sqrt(2 * drop) + drop
    for _ in range(3):
        reach += (math.expm1(-reach) + reach - drop) / math.expm1(-reach)
    count = math.ceil((reach + math.log1p(tilt / depth)) / step)
    return step * math.sqrt(depth), np.arange(-count, count + 1.0)


def _shift_and_stretch(r: Floats, m: Floats, step: float, nodes: Floats) -> tuple[Floats, Floats]:
    """E[Z] less ``quantile(r, m)``, and Var(Z + bend)/Var(Z) - 1."""
    offset = offsets(r, m, step, nodes)
    logs, bend = _log_density_and_bend(r[:, None], m[:, None], offset)
    weights = np.exp(logs)
    weights /= weights.sum(axis=1, keepdims=True)
    shift = np.vecdot(weights, offset)
    offset -= shift[:, None]
    bend -= np.vecdot(weights, bend)[:, None]
    stretch = np.vecdot(weights * bend, 2 * offset + bend) / np.vecdot(weights * offset, offset)
    return shift, stretch


def covariance_product(n: int, ranks: Integers) -> Floats:
    """A matrix that holds Cov(Z_r, Z_s) wherever r < s.

    It is the integral over t, u > 0 of L_s(t) B_r(t, u) dt du/(t u), where L_r is the Laplace
    transform of exp(Z_r) and B_r = L_r(t + u)/L_r(t) - L_r(u) is positive.
    """
    t, weights = laplace_nodes(n)
    rates = np.arange(n, n - ranks.max(), -1.0)
    transforms = np.exp(-running_sums(np.log1p(t / rates[:, None]), 2.0**20))
    inner = np.empty_like(transforms)
    both = t[:, None] + t
    bracket = np.zeros_like(both)
    for row, rate in enumerate(rates):
        # As an increment: a factor (rate + t)/(rate + t + u) would round alike at every rate.
        bracket += (t[:, None] * (transforms[row] / rate) - bracket) * (t / (rate + both))
        inner[row] = bracket @ weights
    return row_products(inner[ranks - 1] * weights, transforms[ranks - 1])


def laplace_nodes(n: int, margin: float = 0) -> tuple[Floats, Floats]:
    """Trapezoid nodes t and weights for dt/t: even in log t where L_r turns, sparse beyond.

    They serve an integrand that falls like t**exp(-margin) at either end, or faster.
    """
    low, high = -math.log(math.log(n + 1)) - 4, math.log(n) + 4
    first, last = low - 3.7 - margin, high + 3.9 + margin
    v = _LAPLACE_STEP * np.arange(first // _LAPLACE_STEP, last // _LAPLACE_STEP)
    left, right = np.exp(low - v), np.exp(v - high)
    return np.exp(v - left + right), _LAPLACE_STEP * (1 + left + right)
