"""A ratio means something only if the peer computes the same numbers."""

import numpy as np
import pytest

from exactwls import fast, reference

from benchmarks import peers
from benchmarks.speed import FLINT_COVARIANCES
from oracles import assert_digits


@pytest.mark.parametrize("peer", [peers.flint_gumbel_moments, peers.mpmath_gumbel_moments])
def test_plain_sums(peer):
    ours = reference.moments("weibull", 120, digits=55)
    for found, *expected in zip(peer(120, 50), ours.mean, ours.variance, strict=True):
        assert_digits(found[0], expected[0], 50)
        assert_digits(found[1], expected[1], 50)


@pytest.mark.parametrize(("family", "n"), [("weibull", 30), ("loglogistic", 100)])
def test_sums_for_each_entry(family, n):
    ours, entries = reference.covariance(family, n, digits=35), FLINT_COVARIANCES[family](n, 30)
    assert len(entries) == n * (n + 1) // 2
    for (r, s), found in entries.items():
        assert_digits(found, ours[r - 1, s - 1], 30)


@pytest.mark.parametrize("family", FLINT_COVARIANCES)
def test_simulation(family):
    found = peers.simulated_covariance(family, 3, 200_000)
    assert np.allclose(found, fast.covariance(family, 3), atol=0.03)
