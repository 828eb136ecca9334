"""The paper's large-sample formulas, and its simulation of the covariance matrix."""

import numpy as np
import pytest
from scipy import stats

from exactwls import fast

LAWS = {"weibull": stats.gumbel_l, "gumbel_max": stats.gumbel_r, "loglogistic": stats.logistic}
RANKS = np.arange(1, 16)
POSITIONS = {
    "mean": RANKS / 16,
    "benard": (RANKS - 0.3) / 15.4,
    "blom": stats.mstats.plotting_positions(RANKS, 3 / 8, 3 / 8).data,
    "hazen": (RANKS - 0.5) / 15,
    "filliben": np.r_[-np.expm1(-np.log(2) / 15), (RANKS[1:-1] - 0.3175) / 15.365, 0.5 ** (1 / 15)],
    "median": stats.beta.median(RANKS, 16 - RANKS),
}


@pytest.mark.parametrize("family", LAWS)
@pytest.mark.parametrize("positions", POSITIONS)
def test_large_sample_formulas_against_scipys_quantiles(family, positions):
    p, law = POSITIONS[positions], LAWS[family]
    density = law.pdf(law.ppf(p))
    matrix = (np.minimum.outer(p, p) - np.outer(p, p)) / (15 * np.outer(density, density))
    found = fast.asymptotic_moments(family, 15, positions=positions)
    np.testing.assert_allclose(fast.plotting_positions(15, positions=positions), p, rtol=1e-15)
    np.testing.assert_allclose(found.mean, law.ppf(p), rtol=0, atol=1e-14)
    np.testing.assert_allclose(found.variance, np.diag(matrix), rtol=1e-13)
    np.testing.assert_allclose(found.weight, 1 / np.diag(matrix), rtol=1e-13)
    whole = fast.asymptotic_covariance(family, 15, positions=positions)
    np.testing.assert_allclose(whole, matrix, rtol=1e-13)
    assert found.bound == "none"


@pytest.mark.parametrize("family", LAWS)
def test_simulated_errors_are_calibrated(family):
    ranks = [6, 1, 3]
    runs = [fast.simulated_covariance(family, 6, ranks, seed=seed) for seed in range(200)]
    exact = fast.covariance(family, 6, ranks)
    scores = np.array([(run.covariance - exact) / run.standard_error for run in runs])
    assert np.abs(scores.mean(axis=0)).max() < 0.3  # four standard errors
    assert np.abs(scores.std(axis=0) - 1).max() < 0.2


def test_a_seed_fixes_the_simulation():
    first, again, other = (
        fast.simulated_covariance("weibull", 4, samples=50, seed=seed) for seed in (7, 7, 8)
    )
    assert np.array_equal(first.covariance, again.covariance)
    assert not np.array_equal(first.covariance, other.covariance)
