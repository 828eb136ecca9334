"""Simulated life tests and fleets, drawn unit by unit with SciPy, as arguments of ``fit``.

Each design takes a random generator, a frozen law and the number of failures to expect.
"""

from functools import cache

import numpy as np
from scipy import optimize, stats

LAWS = {"weibull": stats.weibull_min(2, scale=1000), "loglogistic": stats.fisk(2, scale=1000)}
LEVEL = 0.95


@cache
def _quantile(law, p):
    return law.ppf(p)


def _lives(random, law, n):
    return law.ppf(random.random(n))


def _stopped(lives, ends):
    return {"data": np.minimum(lives, ends), "censored": lives > ends}


def complete(random, law, failures):
    return {"data": _lives(random, law, failures)}


def type_ii(random, law, failures):
    """Stopped when a quarter of the units have failed."""
    lives = np.sort(_lives(random, law, 4 * failures))
    return _stopped(lives, lives[failures - 1])


def small_type_i(random, law, failures):
    """Stopped at the time by which a quarter of the units are expected to fail."""
    return _stopped(_lives(random, law, 4 * failures), _quantile(law, 0.25))


def large_type_i(random, law, failures):
    """1000 units, stopped at a fixed time."""
    return _stopped(_lives(random, law, 1000), _quantile(law, failures / 1000))


def at_random(random, law, failures):
    """Each unit is withdrawn at a time that has the law of its life."""
    return _stopped(*_lives(random, law, (2, 2 * failures)))


@cache
def _ages(law, failures):
    ages = np.repeat(np.arange(1, 41) / 40, 50)
    return ages * optimize.brentq(lambda oldest: law.cdf(oldest * ages).sum() - failures, 1, 1e4)


def fleet(random, law, failures):
    """2000 units that entered service in 40 equal batches, at equal spacings."""
    return _stopped(_lives(random, law, 2000), _ages(law, failures))


def inspections(random, law, failures):
    """Five evenly spaced inspections, by the last of which half are expected to have failed."""
    edges = np.array([*np.linspace(0, _quantile(law, 0.5), 6), np.inf])
    counts = np.histogram(_lives(random, law, 2 * failures), edges)[0]
    return {"data": edges[:-1], "upper": edges[1:], "counts": counts}


def pass_or_fail(random, law, failures):
    """Each unit is checked once, at a time that has the law of its life."""
    lives, checks = _lives(random, law, (2, 2 * failures))
    failed = lives < checks
    return {"data": np.where(failed, 0, checks), "upper": np.where(failed, checks, np.inf)}


def misses(result, law, **options):
    """Whether the lower and the upper one-sided bound miss: for the shape, the scale and B10."""
    truth = {"shape": law.args[0], "scale": law.kwds["scale"], 0.1: _quantile(law, 0.1)}
    # The ends of a two-sided interval at 2 LEVEL - 1 are those two bounds.
    found = result.intervals(0.1, level=round(2 * LEVEL - 1, 10), **options)
    return [(found[key].low > x, found[key].high < x) for key, x in truth.items()]
