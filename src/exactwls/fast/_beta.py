"""The beta law in float64: its tails by Gauss-Legendre quadrature, and its quantiles.

The parameters a and b are at least 1, and their sum is whole. A point is the pair x and y = 1 - x,
of which the smaller is taken as exact. Every array has one dimension, and all have one length.
"""

import math
from decimal import Context, Decimal, localcontext
from functools import cache
from typing import Any

import numpy as np

from exactwls._core import PrecisionError
from exactwls._core.arrays import Floats
from exactwls.fast._floats import exp_remainder, horner

BLOCK = 2**11
"""So many points at a time keep the temporaries in cache."""
TINY = 1e-300
"""Below this, a probability is known only by its logarithm."""

_DEPTH = 39.0  # The integrand is dropped once it has fallen by exp(-39) = 1e-17.
_SHORT_RANGE = 1.5
_FEW_NODES, _MANY_NODES = 24, 64
_SETTLED = 1e-4  # A step's own error is about the fourth power of its scaled size.
_MOST_STEPS = 60
_STIRLING_FROM = 16
_STIRLING = [-691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12]
_STIRLING_STEP = [1 / odd for odd in range(37, 1, -2)]
_MEDIAN_SERIES_FROM = 50  # The first term that is left out is then under 3e-17 of x.
_MEDIAN_SERIES = [
    [0.013165, -0.0013876, -0.00098776, -0.0013999, -0.0034192, 0.0033439, -0.00066396],
    [0.02338917, -0.002478114, -0.001741639, -0.002264005, -0.0005074195, 0.0004509888],
    [0.0417687524, -0.00451771044, -0.002977937, -0.00349785238, 0.00123857696],
    [0.074439291339, -0.007873364252, -0.0048354998149, -0.00065262989817],
    [3284 / 25515, -328 / 25515, -184 / 25515],
    [86 / 405, -8 / 405],
]
"""With m = a/(a + b), the median has a - (a + b) x = (1 - 2m)(1/3 + a series in 1/v), where v is
a (1 - m). These are its coefficients, as polynomials in m (1 - m), with the highest powers first.
They come from integrating the density term by term, in the variable that makes it Gaussian."""


def log_slope(a: Floats, b: Floats, x: Floats, y: Floats, log_least: Floats) -> Floats:
    """log(x**a y**b/B(a, b)), the log density of log(x/y). ``log_least`` is log min(x, y)."""
    turned = x > y
    a, b, x, y = (np.where(turned, *pair) for pair in ((b, a), (a, b), (y, x), (x, y)))
    log_x, log_y = _log_shares(a, b, x, y, _shortfall(a, b, x, y))
    log_x = np.where(x < TINY, log_least + np.log1p(b / a), log_x)
    result: Floats = np.log(_peak(a, b)) - a * exp_remainder(log_x) - b * exp_remainder(log_y)
    return result


def tails(a: Floats, b: Floats, x: Floats, y: Floats, log_least: Floats) -> tuple[Floats, Floats]:
    """The probabilities below and above the point. The one away from the mean is summed."""
    slope, turned = log_slope(a, b, x, y, log_least), x * b > y * a
    a, b, x, y = (np.where(turned, *pair) for pair in ((b, a), (a, b), (y, x), (x, y)))
    tail = np.exp(slope) * _span(a, b, x, y, _shortfall(a, b, x, y))
    tail[(x == y) & (a == b)] = 0.5
    return np.where(turned, 1 - tail, tail), np.where(turned, tail, 1 - tail)


def quantile(a: Floats, b: Floats, p: Floats, q: Floats) -> tuple[Floats, Floats]:
    """x and y at the p-quantile, where q = 1 - p, and neither is below TINY."""
    turned = (p > q) | ((p == q) & (a > b))
    a, b, p = np.where(turned, b, a), np.where(turned, a, b), np.minimum(p, q)
    x, known = _median_series(a, b)
    y = 1 - x
    if (left := np.flatnonzero(~known | (p != 0.5))).size:
        x[left], y[left] = _solved(a[left], b[left], p[left], x[left])
    return np.where(turned, y, x), np.where(turned, x, y)


def medians(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """x and y, for arrays of any length."""
    x, y, half = np.empty(len(a)), np.empty(len(a)), np.full(BLOCK, 0.5)
    with np.errstate(under="ignore"):
        for at in range(0, len(a), BLOCK):
            part, p = slice(at, at + BLOCK), half[: len(a) - at]
            x[part], y[part] = quantile(a[part], b[part], p, p)
    return x, y


def _median_series(a: Floats, b: Floats) -> tuple[Floats, Any]:
    """The median by its asymptotic series, and where that is right to the last bit."""
    total = a + b
    product = a * b / (total * total)
    inverse = 1 / (product * total)
    series = horner([*(horner(row, product) for row in _MEDIAN_SERIES), 1 / 3], inverse)
    return (a - (b - a) / total * series) / total, (inverse * _MEDIAN_SERIES_FROM <= 1) | (a == b)


def _solved(a: Floats, b: Floats, p: Floats, median: Floats) -> tuple[Floats, Floats]:
    """For p <= 1/2."""
    peak, odds = _peak(a, b), median / (1 - median)
    if (p < 0.5).any():
        odds = np.where(p < 0.5, _first_odds(a, b, p, peak, odds), odds)
    odds = np.where(a == 1, np.expm1(-np.log1p(-p) / b), odds)  # a closed form
    x, y, left = odds / (1 + odds), 1 / (1 + odds), np.flatnonzero(a != 1)
    for _ in range(_MOST_STEPS):
        if not left.size:
            return x, y
        x[left], y[left], settled = _step(*(each[left] for each in (a, b, x, y, p, peak)))
        left = left[~settled]
    raise PrecisionError("the search for a quantile did not settle in float64")


def _first_odds(a: Floats, b: Floats, p: Floats, peak: Floats, median: Floats) -> Floats:
    """By the Cornish-Fisher series for log(x/y) where that holds, and else by a lower bound."""
    t = np.sqrt(-2 * np.log(p))
    # The normal quantile within 5e-4, by formula 26.2.23 of Abramowitz and Stegun.
    z = horner([0.010328, 0.802853, 2.515517], t) / horner([0.001308, 0.189269, 1.432788, 1], t) - t
    deviation, skew = np.sqrt(1 / a + 1 / b), z * (1 / a - 1 / b) / 6
    series = median * np.exp(np.minimum(z * (deviation - skew), 0))
    # The tail is below x**a/(a B(a, b)), which is nearly all of it where x is small.
    least = 1 / np.expm1(np.log1p(b / a) - (np.log(a * p / peak) - b * np.log1p(a / b)) / a)
    return np.where(np.abs(skew) < 0.3 * deviation, np.maximum(series, least), least)


def _step(
    a: Floats, b: Floats, x: Floats, y: Floats, p: Floats, peak: Floats
) -> tuple[Floats, Floats, Any]:
    """A step of order four in log(x/y), on the log of the tail. That is concave, so none strays."""
    total, shortfall = np.rint(a + b), _shortfall(a, b, x, y)
    span, (log_x, log_y) = _span(a, b, x, y, shortfall), _log_shares(a, b, x, y, shortfall)
    miss = np.log(peak * span / p) - a * exp_remainder(log_x) - b * exp_remainder(log_y)
    if (far := log_x < -1).any():
        # The two large logarithms cancel, so their powers of 2 are set against each other exactly.
        (share, doublings), (part, halvings) = np.frexp(x * total / a), np.frexp(p)
        whole = np.rint(a * 2**12) / 2**12
        twos = (whole * doublings - halvings) + (a - whole) * doublings
        near = np.log(peak * span / part) + shortfall - b * exp_remainder(log_y)
        miss = np.where(far, twos * math.log(2) + a * np.log(share) + near, miss)
    newton, bend, curve = -miss * span, shortfall - 1 / span, total * x * y
    size = np.abs(newton) * (np.abs(bend) + np.sqrt(curve) + 1)
    third = (2 * bend * bend + bend / span + curve) / 6
    step = newton * np.where(size < 0.3, 1 + newton * (newton * third - bend / 2), 1)
    factor = np.exp(step)
    whole = y + x * factor
    change, small = x * y * np.expm1(step) / whole, np.abs(step) < 0.5
    x, y = np.where(small, x + change, x * factor / whole), np.where(small, y - change, y / whole)
    lower = x <= y
    return np.where(lower, x, 1 - y), np.where(lower, 1 - x, y), size < _SETTLED


def _shortfall(a: Floats, b: Floats, x: Floats, y: Floats) -> Floats:
    """a - (a + b) x, with one rounding."""
    total, least = np.rint(a + b), np.minimum(x, y)
    leading = least.astype(np.float32).astype(np.float64)  # short enough for exact products
    gap = (np.where(x <= y, a, b) - total * leading) - total * (least - leading)
    return np.where(x <= y, gap, -gap)


def _log_shares(
    a: Floats, b: Floats, x: Floats, y: Floats, shortfall: Floats
) -> tuple[Floats, Floats]:
    """The logs of x and of y over their means."""

    def log_share(part: Floats, value: Floats, excess: Floats) -> Floats:
        near = np.log1p(np.maximum(excess / part, -0.5))
        far = np.log(np.maximum(value, 1e-320) * (a + b) / part)
        return np.where(2 * excess > -part, near, far)

    return log_share(a, x, -shortfall), log_share(b, y, shortfall)


def _peak(a: Floats, b: Floats) -> Floats:
    """The greatest value of x**a y**b/B(a, b), by Stirling's series."""
    of_sum, of_a, of_b = _stirling_error(np.concatenate([a + b, a, b])).reshape(3, -1)
    peak: Floats = np.sqrt(a * b / (2 * math.pi * (a + b))) * np.exp(of_sum - of_a - of_b)
    return peak


def _stirling_error(x: Floats) -> Floats:
    """log Gamma(x + 1) less Stirling's formula. A small x is raised by steps of positive terms."""
    steps = np.maximum(np.ceil(_STIRLING_FROM - x), 0)
    inverse = 1 / (x + steps)
    error = inverse * horner(_STIRLING, inverse * inverse)
    if (small := np.flatnonzero(steps)).size:
        values, places = np.unique(x[small], return_inverse=True)
        raised = values[:, None] + np.arange(_STIRLING_FROM - 1)
        square = np.where(raised < _STIRLING_FROM, (2 * raised + 1) ** -2, 0)
        error[small] += (square * horner(_STIRLING_STEP, square)).sum(axis=1)[places]
    return error


def _span(a: Floats, b: Floats, x: Floats, y: Floats, shortfall: Floats) -> Floats:
    """The lower tail over its slope, for x up to about the median.

    It is the integral over s > 0 of exp(-fall(s)), where the fall is that of the log density from
    log(x/y) to log(x/y) - s. The fall is convex, and is written with the smaller of x and y.
    """
    total, least, lower = np.rint(a + b), np.minimum(x, y), x <= y
    part, sign, curve = np.where(lower, a, b), np.where(lower, -1.0, 1.0), total * x * y
    # The end of the range, with its sign: from a parabola, and then by Newton's method in logs.
    end = 2 * _DEPTH * sign / (shortfall + np.sqrt(shortfall**2 + 2 * _DEPTH * curve))
    for _ in range(3):
        grown = least * np.expm1(end)
        fall = total * np.log1p(grown) - part * end
        end *= (_DEPTH / fall) ** (fall / (end * (total * (least + grown) / (1 + grown) - part)))
    span, short = np.abs(end), np.abs(end) < _SHORT_RANGE
    for chosen, count in (short, _FEW_NODES), (~short, _MANY_NODES):
        if (at := np.flatnonzero(chosen)).size:
            nodes, weights = _gauss_legendre(count)
            s = nodes * end[at]
            terms = np.expm1(s)
            terms *= least[at]
            np.log1p(terms, out=terms)
            terms *= total[at]
            s *= part[at]
            s -= terms
            np.exp(s, out=s)
            s *= weights
            span[at] *= _pairwise_sum(s)
    return span


def _pairwise_sum(rows: Floats) -> Floats:
    """In an order that does not depend on the length of the rows, as NumPy's own does."""
    while len(rows) % 2 == 0:
        rows = rows[::2] + rows[1::2]
    total: Floats = sum(rows[1:], rows[0])
    return total


@cache
def _gauss_legendre(count: int) -> tuple[Floats, Floats]:
    """Columns of nodes and weights on (0, 1). NumPy's weights are 100 eps off near the ends."""
    rule = []
    with localcontext(Context(prec=40)):
        for k in range(count // 2):
            node = Decimal(math.cos(math.pi * (k + 0.75) / (count + 0.5)))
            for _ in range(6):
                previous, value = Decimal(1), node
                for j in range(2, count + 1):
                    previous, value = value, ((2 * j - 1) * node * value - (j - 1) * previous) / j
                slope = count * (previous - node * value) / (1 - node * node)
                weight, node = 1 / ((1 - node * node) * slope * slope), node - value / slope
            rule += [((1 - node) / 2, weight), ((1 + node) / 2, weight)]
    nodes, weights = np.array(sorted(rule), dtype=np.float64).T
    return nodes[:, None].copy(), weights[:, None].copy()
