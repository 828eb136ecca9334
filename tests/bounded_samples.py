"""Samples under any censoring, and their log-likelihood in Arb from F alone."""

import math

from flint import arb, arb_mat, arb_series

from oracles import ball

INF = math.inf
POSITIVE = ("weibull", "loglogistic")


def sample(*rows):
    """Each row is a lower bound, an upper bound and a count."""
    return dict(zip(("data", "upper", "counts"), map(list, zip(*rows, strict=True)), strict=True))


SAMPLES = {
    "right": sample(*((x, x, 1) for x in (110, 240, 310, 450, 520)), (600, INF, 3)),
    "mixed": sample(
        (-INF, 90, 2), (130, 130, 1), (200, 300, 2), (250, 700, 1), (330, 330, 1), (600, INF, 3)
    ),
    "inspections": sample((-INF, 50, 1), (50, 100, 5), (100, 150, 8), (150, 200, 3), (200, INF, 2)),
    "pass or fail": sample(
        (-INF, 10, 2), (10, INF, 9), (-INF, 20, 5), (20, INF, 6), (-INF, 40, 9), (40, INF, 1)
    ),
    "fleet": sample((210, 210, 1), (480, 790, 2), (1000, INF, 10**9)),
}


def cdf(family, z):
    if family in ("weibull", "gumbel_min"):
        return 1 - (-z.exp()).exp()
    return (-(-z).exp()).exp() if family == "gumbel_max" else 1 / (1 + (-z).exp())


def standard(family, x, first, second):
    return first * (ball(x) / second).log() if family in POSITIVE else (ball(x) - first) / second


def density(family, x, first, second):
    z = standard(family, x, first, second)
    below, rate = cdf(family, z), first / ball(x) if family in POSITIVE else 1 / second
    if family in ("weibull", "gumbel_min"):
        return rate * z.exp() * (1 - below)
    return rate * below * ((-z).exp() if family == "gumbel_max" else 1 - below)


def log_likelihood(family, rows, first, second):
    """The parameters may be power series."""
    total = 0
    for lower, upper, count in zip(*rows.values(), strict=True):
        if lower == upper:
            chance = density(family, lower, first, second)
        else:
            ends = (standard(family, x, first, second) for x in (lower, upper) if abs(x) < INF)
            below = [0] * (lower == -INF) + [cdf(family, z) for z in ends] + [1] * (upper == INF)
            chance = below[1] - below[0]
        total += count * chance.log()
    return total


def taylor(function, point, direction=(1,)):
    """The value, and the first two derivatives in this direction."""
    series = function(
        *(arb_series([x, dx], prec=3) for x, dx in zip(point, direction, strict=True))
    )
    value, slope, half = (*series.coeffs(), arb(0), arb(0), arb(0))[:3]
    return value, slope, 2 * half


def score_and_information(family, rows, point):
    def function(*parameters):
        return log_likelihood(family, rows, *parameters)

    (_, g, a), (_, h, b), (_, _, c) = (taylor(function, point, v) for v in ((1, 0), (0, 1), (1, 1)))
    mixed = (c - a - b) / 2
    return arb_mat([[g], [h]]), -arb_mat([[a, mixed], [mixed, b]])


def highest(function, start):
    """The maximum of a function of one variable, by Newton's method from close by."""
    x = arb(start)
    for _ in range(10):
        value, slope, curvature = taylor(function, (x,))
        x = (x - slope / curvature).mid()
    return value
