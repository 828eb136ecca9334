"""The mean powers of an estimate's error, for every family and method that has a quadrature.

``goal`` is the error that is sought in each raw moment, relative above 1. A value that is out of
reach is NaN, with an infinite error.
"""

import math
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from exactwls._core.arrays import Pattern
from exactwls.estimation._fitting import estimator, standard_law
from exactwls.estimation._sampling._likelihood_moments import MaximumLikelihood
from exactwls.estimation._sampling._refining import Approximation, refined
from exactwls.estimation._sampling._regression_moments import Regression
from exactwls.estimation._sampling._tails import scale_growth, scale_moments, shape_moments
from exactwls.families import Family

GOAL = 2.5e-7
"""A quarter of the usual aim, since a mean square error adds the errors of several moments."""

_MOST_RANKS = 500
_MOST_VALUES = 100_000


class Design(NamedTuple):
    """One method on complete samples of one size."""

    family: Family
    n: int
    method: str


def obstacle(design: Design) -> str | None:
    """Why no quadrature can be tried, if that is so."""
    _, n, method = design
    if method == "gls":
        return "the sum of squares of 'gls' couples every pair of ranks, so it has no quadrature"
    most = _MOST_VALUES if method == "ml" else _MOST_RANKS
    return f"the quadrature for '{method}' takes n up to {most}; got {n}" if n > most else None


def _quadrature(design: Design, goal: float) -> Regression | MaximumLikelihood:
    family, n, method = design
    if method == "ml" and n > 2:
        return MaximumLikelihood(standard_law(family), n)
    return Regression.of(estimator(family, method, Pattern(n, n)), goal)


@lru_cache(256)
def shape_errors(design: Design, order: int, goal: float) -> Approximation:
    """E[(estimated shape/shape - 1)^k] for k from 1 to ``order``."""
    finite = min(order, shape_moments(design.n))
    compute = partial(_quadrature(design, goal).shape_powers, finite)
    return _about_one(refined(compute, goal, design.n) if finite else None, finite, order)


@lru_cache(256)
def scale_errors(design: Design, shape: float, order: int, goal: float) -> Approximation:
    """E[(estimated scale/scale - 1)^k] in a positive family, for k from 1 to ``order``."""
    family, n, method = design
    growth = scale_growth(estimator(family, method, Pattern(n, n)))
    finite = int(min(order, scale_moments(growth, shape)))
    compute = partial(
        _quadrature(design, goal).exponentials, [k / shape for k in range(1, finite + 1)]
    )
    return _about_one(refined(compute, goal, n) if finite else None, finite, order)


@lru_cache(256)
def location_and_scale_errors(design: Design, goal: float) -> tuple[Approximation, Approximation]:
    """The first two mean powers of the errors of Z's location, and of its scale."""
    found = refined(_quadrature(design, goal).location_and_scale, goal, design.n)
    values, errors = (np.broadcast_to(each, 4) for each in found)
    scale = _about_one(Approximation(values[2:], errors[2:]), 2, 2)
    return Approximation(values[:2], errors[:2]), scale


def _about_one(raw: Approximation | None, finite: int, order: int) -> Approximation:
    """From E[X^k] to E[(X - 1)^k]. Past the finite ones they are inf, with no error."""
    values, errors = np.full(order, math.inf), np.zeros(order)
    if raw is not None:
        powers, slack = (np.broadcast_to(each, finite) for each in raw)
        for k in range(1, finite + 1):
            signed = np.array([(-1) ** (k - j) * math.comb(k, j) for j in range(1, k + 1)])
            values[k - 1], errors[k - 1] = (-1) ** k + signed @ powers[:k], abs(signed) @ slack[:k]
    return Approximation(values, errors)
