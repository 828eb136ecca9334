"""The mean powers of an estimate's error, for every family and method that has a quadrature.

``goal`` is the error that is sought in each raw moment, relative above 1. A value that is out of
reach is NaN, with an infinite error.
"""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from exactwls._core.arrays import Floats, Pattern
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
    return _about_one(_raw(compute, finite, goal, design.n), order)


@lru_cache(256)
def scale_errors(
    design: Design, shapes: tuple[float, ...], order: int, goal: float
) -> dict[float, Approximation]:
    """E[(estimated scale/scale - 1)^k] at each true shape, for k from 1 to ``order``.

    The shapes share their work, and so also the largest of their errors.
    """
    family, n, method = design
    growth = scale_growth(estimator(family, method, Pattern(n, n)))
    wanted = {
        shape: [k / shape for k in range(1, int(min(order, scale_moments(growth, shape))) + 1)]
        for shape in shapes
    }
    tilts = sorted({s for each in wanted.values() for s in each})
    raw = _raw(partial(_quadrature(design, goal).exponentials, tilts), len(tilts), goal, n)
    return {
        shape: _about_one(raw[:, [tilts.index(s) for s in each]], order)
        for shape, each in wanted.items()
    }


@lru_cache(256)
def location_and_scale_errors(design: Design, goal: float) -> tuple[Approximation, Approximation]:
    """The first two mean powers of the errors of Z's location, and of its scale."""
    raw = _raw(_quadrature(design, goal).location_and_scale, 4, goal, design.n)
    return Approximation(*raw[:, :2]), _about_one(raw[:, 2:], 2)


def _raw(compute: Callable[[float], Approximation], count: int, goal: float, n: int) -> Floats:
    """A row of so many moments, and a row of their errors."""
    found = refined(compute, goal, n) if count else (0.0, 0.0)
    return np.array([np.broadcast_to(each, count) for each in found])


def _about_one(raw: Floats, order: int) -> Approximation:
    """From E[X^k] to E[(X - 1)^k]. Past those that are given they are inf, with no error."""
    values, errors, (powers, slack) = np.full(order, math.inf), np.zeros(order), raw
    for k in range(1, len(powers) + 1):
        signed = np.array([(-1) ** (k - j) * math.comb(k, j) for j in range(1, k + 1)])
        values[k - 1], errors[k - 1] = (-1) ** k + signed @ powers[:k], abs(signed) @ slack[:k]
    return Approximation(values, errors)
