"""Progressive censoring by routes that the product does not take, and schemes to draw."""

import math
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations

from flint import arb_mat, ctx
from hypothesis import strategies as st

import oracles
from oracles import ball


def size(removals):
    return len(removals) + sum(removals)


@st.composite
def schemes(draw, max_n, most):
    """Removals for two to ``most`` failures, mostly zeros, ones and a few that are large."""
    failures = draw(st.integers(2, min(most, max_n)))
    room, removals = max_n - failures, [0] * failures
    for place in draw(st.lists(st.integers(0, failures - 1), min_size=1, max_size=failures)):
        count = draw(st.integers(min(room, 1), min(room, 2)) | st.integers(0, room))
        removals[place], room = removals[place] + count, room - count
    return removals


@cache
def observed_ranks(running, removals):
    """The chance of each list of observed ranks, by trying every choice of units to withdraw."""
    if not removals:
        return {(): Fraction(1)}
    first, *rest = running
    chances, choices = Counter(), list(combinations(rest, len(rest) - removals[0]))
    for kept in choices:
        for later, chance in observed_ranks(kept, removals[1:]).items():
            chances[first, *later] += chance / len(choices)
    return chances


@cache
def _complete(family, n, _precision):
    ranks = range(1, n + 1)
    means = [oracles.raw_moment(family, n, r, 1) for r in ranks]
    return means, oracles.covariance_matrix(family, n, ranks)


def by_enumeration(family, removals):
    """The means and the covariance matrix, for a small n."""
    n, places = size(removals), range(len(removals))
    law = observed_ranks(tuple(range(n)), tuple(removals))
    mean, matrix = _complete(family, n, ctx.prec)
    means = [sum(ball(p) * mean[j[i]] for j, p in law.items()) for i in places]

    def entry(r, s):
        products = (
            ball(p) * (matrix[j[r], j[s]] + mean[j[r]] * mean[j[s]]) for j, p in law.items()
        )
        return sum(products) - means[r] * means[s]

    return means, arb_mat([[entry(r, s) for s in places] for r in places])


def by_partial_fractions(family, removals, r):
    """The mean and variance at one failure, from a signed mixture of minima."""
    rates = [size(removals[i:]) for i in range(r)]
    weights = {g: ball(math.prod(Fraction(u, u - g) for u in rates if u != g)) for g in rates}
    mean, square = (
        sum(weight * oracles.raw_moment(family, g, 1, order) for g, weight in weights.items())
        for order in (1, 2)
    )
    return [mean, square - mean * mean]
