"""The test of fit, and Turnbull's estimate, by which a plot shows any censoring."""

import json
import math

import numpy as np
import pytest
from scipy import stats

from exactwls import ArgumentError, DataError, fit, reference
from exactwls._core.arrays import Observations
from exactwls.estimation._turnbull import turnbull

import life_tests
from bounded_samples import INF, SAMPLES, sample
from strategies import FAMILY_NAMES

B = np.array([12, 19, 27, 33, 41, 58, 64, 90.0])


@pytest.mark.parametrize("family", ["weibull", "gumbel_max"])
def test_the_statistic_is_that_of_the_weighted_regression(family):
    moments = reference.moments(family, 8, range(1, 7), digits=17)
    y = np.log(B[:6]) if family == "weibull" else B[:6]
    matrix = np.cov(y, np.array(moments.mean, float), aweights=np.array(moments.weight, float))
    expected = 1 - matrix[0, 1] ** 2 / (matrix[0, 0] * matrix[1, 1])
    for method in "wls", "ml":
        found = fit(B, family, method, censored=B > 60).goodness_of_fit(99)
        assert found.statistic == pytest.approx(expected, rel=1e-11)


@pytest.mark.filterwarnings("ignore:.*after the last failure")
@pytest.mark.parametrize("design", [life_tests.complete, life_tests.at_random])
def test_the_p_value_is_uniform_for_the_true_family(design):
    law, random = life_tests.LAWS["loglogistic"], np.random.default_rng(1)
    fits = (fit(family="loglogistic", method="mrr", **design(random, law, 15)) for _ in range(300))
    p = [each.goodness_of_fit(99, seed).p_value for seed, each in enumerate(fits)]
    assert stats.kstest(p, "uniform").pvalue > 0.01


def test_the_stated_error_is_how_far_a_seed_moves_p():
    found = [fit([*B, 400], "weibull").goodness_of_fit(499, seed) for seed in range(100)]
    moved = np.std([each.p_value for each in found])
    assert found[0].p_value_error == pytest.approx(moved, rel=0.25)


def test_a_wrong_family_is_rejected_and_ties_are_noted():
    x = stats.lognorm(1).ppf(np.arange(1, 400) / 400)
    assert "p is at most about 0.001" in str(fit(x, "weibull").goodness_of_fit(999))
    assert "tied" in str(fit(np.ceil(x), "weibull").goodness_of_fit(19))


def test_refusals():
    with pytest.raises(DataError, match="three distinct failures"):
        fit([1, 2, 2], "weibull").goodness_of_fit()
    with pytest.raises(ArgumentError, match="samples"):
        fit(B, "weibull").goodness_of_fit(5)


def test_the_command_gives_the_same(run_cli, tmp_path):
    np.savetxt(path := tmp_path / "x.txt", B)
    options = "--family", "weibull", "--test", "--samples", 499, "--seed", 2, "--format", "json"
    found = json.loads(run_cli("fit", path, *options).out)["goodness_of_fit"]
    assert found["p_value"] == fit(B, "weibull").goodness_of_fit(499, 2).p_value


def points(rows):
    lower, upper = np.array([rows["data"], rows["upper"]], float)
    return turnbull(Observations.of(lower, upper, np.array(rows["counts"])))


def test_turnbull_on_inspections_is_the_fraction_that_has_failed():
    x, levels = points(SAMPLES["inspections"])
    assert (x.tolist(), levels) == (
        [50, 100, 150, 200],
        pytest.approx(np.array([1, 6, 14, 17]) / 19),
    )


def test_turnbull_on_pass_or_fail_data_pools_adjacent_violators():
    failed = {1: 2, 2: 6, 3: 4, 4: 9}
    rows = [row for x, k in failed.items() for row in ((-INF, x, k), (x, INF, 10 - k))]
    x, levels = points(sample(*rows))
    assert (x.tolist(), levels) == ([1, 2, 4], pytest.approx([0.2, 0.5, 0.9], abs=1e-4))


def test_turnbull_on_a_large_fleet_is_kaplan_meier():
    x, levels = points(sample((1, 1, 1), (1, INF, 10**9), (2, 2, 2), (3, INF, 10**8)))
    first, second = 1 / (11 * 10**8 + 3), 2 / (10**8 + 2)
    assert (x.tolist(), levels) == (
        [1, 2],
        pytest.approx([first / 2, first + second / 2], rel=1e-5),
    )


@pytest.mark.parametrize("family", FAMILY_NAMES[::2])
@pytest.mark.parametrize("name", ["mixed", "pass or fail", "fleet"])
def test_any_sample_is_drawn_within_its_axes(family, name):
    axes = fit(family=family, method="ml", **SAMPLES[name]).plot().axes[0]
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    assert all(left < x < right and bottom < z < top for x, z in axes.lines[0].get_xydata())
    assert axes.get_legend_handles_labels()[1][-1] == "95% modified band, pointwise"
    assert all(map(math.isfinite, axes.collections[0].get_paths()[0].vertices.flat))
