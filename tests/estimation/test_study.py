import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

from exactwls import ExactWLSError, PrecisionError, fast, fit_many, reference, simulate
from exactwls._likelihood import _maximum
from exactwls.estimation import rerun_table
from exactwls.estimation._intervals._pivots import simulate_pivots
from exactwls.estimation._study import _workers


@pytest.mark.parametrize(
    ("family", "shape", "law", "least"),
    [
        ("weibull", 2, stats.weibull_min(2), (0.608 * 4, 1.109 / 4)),
        ("loglogistic", 3, stats.fisk(3), (0.6993 * 9, 3 / 9)),
        ("gumbel_max", None, stats.gumbel_r, (1.109, 0.608)),
    ],
)
def test_against_fits_to_scipys_samples(family, shape, law, least):
    data = law.rvs(size=(20_000, 12), random_state=3)
    for row in simulate(family, 12, shape, samples=20_000):
        index = row.parameter == "scale"
        estimates = fit_many(data, family, row.method).parameters[row.parameter]
        errors = estimates - (shape or 0, 1)[index]
        assert abs(row.bias - errors.mean()) < 5 * row.bias_error
        assert abs(row.mse - np.mean(errors**2)) < 5 * row.mse_error
        assert abs(row.efficiency - least[index] / 12 / errors.var()) < 5 * row.efficiency_error


def test_blue_has_no_bias_and_its_exact_variance():
    variances = np.diag(fast.blue("gumbel_min", 6).covariance)
    rows = simulate("gumbel_min", 6, methods="blue", samples=200_000)
    for row, variance in zip(rows, variances, strict=True):
        assert abs(row.bias) < 4 * row.bias_error
        assert abs(row.mse - variance) < 4 * row.mse_error


@pytest.mark.parametrize("figure", ["bias", "mse", "efficiency"])
def test_standard_errors_are_how_far_a_seed_moves_a_figure(figure):
    rows = [simulate("weibull", 20, 2, "gls", samples=500, seed=i).rows[0] for i in range(200)]
    stated = np.mean([getattr(row, f"{figure}_error") for row in rows])
    assert stated == pytest.approx(np.std([getattr(row, figure) for row in rows]), rel=0.15)


def test_gls_underestimates_the_shape_by_about_a_third():
    for row in simulate("weibull", [15, 50], methods="gls", samples=2000).rows[::2]:
        assert -0.4 < row.bias < -0.27


def test_a_seed_gives_the_same_numbers_however_the_work_is_shared(monkeypatch):
    def study(**options):
        return simulate("weibull", 200, [0.5, 2], "wls", samples=16_000, **options)

    monkeypatch.setattr(_workers, "_IN_FLIGHT", 2)
    with ThreadPoolExecutor(3) as threads:
        assert study() == study(jobs=2) == study(executor=threads)
        assert threads.submit(int).result() == 0
    assert study(seed=1).rows != study().rows


def test_a_row_does_not_depend_on_the_others_and_the_raw_pivots_match():
    shape, scale = simulate("weibull", 15, 2, "ml", samples=3000, seed=4)
    assert shape in simulate("weibull", [8, 15], [1, 2], ["ols", "ml"], samples=3000, seed=4).rows
    pivots = simulate_pivots("weibull", 15, ["wls", "ml"], samples=3000, seed=4)["ml"]
    assert shape.bias == pytest.approx(2 * pivots.shape_ratio.mean() - 2)
    assert scale.bias == pytest.approx(np.exp(pivots.log_scale_error / 2).mean() - 1)


def test_failed_fits_are_counted(monkeypatch):
    assert simulate("weibull", 15, methods="ml", samples=1000).rows[0].failed == 0
    monkeypatch.setattr(_maximum, "_MAX_STEPS", 5)
    row = simulate("weibull", 15, methods="ml", samples=1000).rows[0]
    assert 0 < row.failed < 1000
    assert math.isfinite(row.mse)


def test_infinite_moments_and_heavy_tails_are_not_passed_off_as_averages():
    two, _, three, heavy, fifty, _ = simulate("weibull", [2, 3, 50], 0.25, "wls")
    assert (two.bias, three.mse, three.efficiency) == (math.inf, math.inf, 0)
    assert (three.rough, heavy.rough, fifty.rough) == (True, True, False)
    with pytest.raises(PrecisionError, match="overflow"):
        simulate("weibull", 2, 0.01)


def test_an_mse_whose_own_variance_is_infinite_is_rough_however_steady_it_looks():
    five, six = simulate("weibull", [5, 6], methods="wls", samples=100_000).rows[::2]
    assert five.mse_error < 0.1 * five.mse
    assert (five.rough, six.rough) == (True, False)


def test_the_infinite_moments_of_a_geometric_mean():
    """The log-logistic ols scale is one, so its moment k is finite just for k < n * shape."""
    rows = simulate("loglogistic", 4, [0.25, 0.5, 1, 3], "ols", samples=50_000).rows[1::2]
    assert [row.bias < math.inf for row in rows] == [False, True, True, True]
    assert [row.mse < math.inf for row in rows] == [False, False, True, True]
    assert [row.rough for row in rows] == [False, True, True, False]
    angle = math.pi / 12
    assert abs(rows[3].bias - ((angle / math.sin(angle)) ** 4 - 1)) < 4 * rows[3].bias_error


def test_one_early_failure_can_make_the_weibull_ols_scales_mse_infinite():
    """A value below x has a probability like x**shape, and a squared scale of x**(-2 power)."""
    scales = [reference.fit([x, *range(1, 15)], "weibull", "ols").scale for x in (1e-200, 1e-300)]
    power = math.log10(scales[1] / scales[0]) / 100
    rows = simulate("weibull", 15, [1.95 * power, 2.05 * power], "ols", samples=100).rows[1::2]
    assert [row.mse == math.inf for row in rows] == [True, False]


@pytest.mark.parametrize(("table", "cells"), [(1, 64), (2, 48)])
def test_the_papers_tables_line_up_with_their_reruns(table, cells):
    rerun = rerun_table(table, samples=2000)
    assert len(rerun.printed) == cells
    for row, cell in zip(rerun.study, rerun.printed, strict=True):
        key = cell.family, cell.n, float(cell.shape), cell.method, cell.parameter
        assert (row.family, row.n, row.shape, row.method, row.parameter) == key
        assert abs(row.bias - float(cell.bias)) < 4 * math.sqrt(3) * row.bias_error


def test_the_printed_cells_are_the_papers(shared):
    lines = (shared / "paper.md").read_text().splitlines()
    rows = [line.split("|")[3:7] for line in lines if line.startswith("|") and "(0." in line]
    cells = [cell for table in (1, 2) for cell in rerun_table(table, samples=100).printed]
    assert [f" {cell.bias} ({cell.mse}) " for cell in cells] == [x for row in rows for x in row]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n": 1}, "n must be an integer from 2"),
        ({"n": 2.5}, "n must be an integer"),
        ({"n": []}, "at least one"),
        ({"n": 6000, "methods": "blue"}, "at most 5000"),
        ({"shapes": math.nan}, "each of shapes"),
        ({"shapes": "2"}, "each of shapes"),
        ({"family": "logistic", "shapes": 1}, "has no shape"),
        ({"methods": ["wls", "pwm"]}, "method must be one of"),
        ({"samples": 5}, "samples must be"),
        ({"samples": 10**13}, "samples must be"),
        ({"jobs": 0}, "jobs"),
        ({"executor": 2}, "concurrent.futures.Executor"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(ExactWLSError, match=message):
        simulate(**{"family": "weibull", "n": 15} | options)
