"""The computed bias and MSE, against closed forms, cubature, simulation and spot values."""

import math
import pickle

import numpy as np
import pytest
from scipy import special

import exactwls
from exactwls import ArgumentError, ArgumentTypeError, DataError, LimitError, PrecisionError, fast
from exactwls.estimation import unbiasing_factor
from exactwls.estimation._sampling import Approximation
from exactwls.estimation._sampling._refining import OutOfReachError, refined
from exactwls.estimation._sampling._regression_moments import _gauss_exponential

from cubature import by_cubature


def test_the_spot_values(shared_rows):
    rows = shared_rows("values/performance.csv")
    assert len(rows) == 16
    for row in rows:
        found = exactwls.performance(row["family"], int(row["n"]), row["method"])[row["parameter"]]
        aim = 1e-9 if (row["method"], row["parameter"]) == ("wls", "shape") else 1e-6
        assert found.error <= aim
        for name in ("bias", "mse"):
            last_digit = 10.0 ** -len(row[name].partition(".")[2])
            assert abs(getattr(found, name) - float(row[name])) <= found.error + 1.5 * last_digit


@pytest.mark.parametrize(
    ("family", "n", "method", "shape"),
    [
        ("weibull", 2, "wls", 1),
        ("weibull", 2, "ml", 0.5),
        ("loglogistic", 2, "ols", 2),
        ("weibull", 3, "wls", 1),
        ("weibull", 3, "ols", 1.5),
        ("weibull", 3, "blue", 0.5),
        ("loglogistic", 3, "asymptotic", 1),
        ("loglogistic", 4, "mrr", 3),
        ("gumbel_max", 3, "wls", 1),
        ("gumbel_min", 3, "asymptotic", 1),
        ("gumbel_min", 3, "mrr", 1),
        ("logistic", 3, "ols", 1),
        ("logistic", 4, "ml", 1),
    ],
)
def test_tiny_samples_are_within_the_estimated_error_of_a_cubature(family, n, method, shape):
    result = exactwls.performance(family, n, method, shape=shape)
    expected = by_cubature(family, n, method, shape, points=40 if n == 3 else 12)
    for name, found in result.items():
        for power, value, true in zip((1, 2), (found.bias, found.mse), expected[name], strict=True):
            if name == "shape" and power > n - 2:
                assert value == math.inf
            else:
                # The cubature is good to 2e-10 on a line, and 1e-7 on a triangle.
                assert abs(value - true) <= found.error + (2e-10 if n < 4 else 1e-7)
                assert found.error < 2e-6


@pytest.mark.parametrize(
    ("family", "n", "shape", "methods"),
    [
        ("weibull", 12, 2.0, ["ols", "asymptotic", "blue", "mrr", "ml"]),
        ("gumbel_max", 30, None, ["wls", "ml"]),
        ("logistic", 20, None, ["asymptotic", "ml"]),
    ],
)
def test_a_simulation_agrees(family, n, shape, methods):
    for row in exactwls.simulate(family, n, shape, methods, samples=60_000):
        found = exactwls.performance(family, n, row.method, shape=shape or 1)[row.parameter]
        assert abs(found.bias - row.bias) < 4 * row.bias_error
        assert abs(found.mse - row.mse) < 4 * row.mse_error


@pytest.mark.parametrize(
    ("family", "n"), [("gumbel_max", 7), ("logistic", 60), ("gumbel_min", 500)]
)
def test_the_blue_is_unbiased_with_lloyds_variances(family, n):
    result, variances = exactwls.performance(family, n, "blue"), fast.blue(family, n).covariance
    for found, variance in zip(result.values(), np.diag(variances), strict=True):
        assert max(abs(found.bias), abs(found.mse - variance)) <= found.error < 1e-6


def test_maximum_likelihood_nears_its_first_order_figures():
    n, information = 20_000, (math.pi**2 + 3) / 9
    result = exactwls.performance("loglogistic", n, "ml")
    found = [n * result.shape.bias, n * result.shape.mse, n * result.scale.bias]
    assert found == pytest.approx([1.2764, 1 / information, 1.5], rel=2e-3)


def test_two_logistic_values_give_the_geometric_mean():
    """Its moments are squares of the log-logistic moments, and infinite from order 2 shape on."""
    first, second = ((math.pi * t / math.sin(math.pi * t)) ** 2 for t in (1 / 2.5, 2 / 2.5))
    found = exactwls.performance("loglogistic", 2, shape=1.25).scale
    assert [found.bias, found.mse] == pytest.approx([first - 1, second - 2 * first + 1], rel=1e-9)
    assert exactwls.performance("loglogistic", 2).scale.mse == math.inf
    result = exactwls.performance("loglogistic", 2, shape=0.5)
    assert (result.scale.bias, result.scale.error, result.factor) == (math.inf, 0, None)


def test_a_moment_that_is_all_but_infinite_is_refused():
    for family, n, method, shape in [("loglogistic", 2, "wls", 1.001), ("weibull", 4, "ols", 0.4)]:
        with pytest.raises(PrecisionError, match=f"scale at shape {shape} .* use simulate"):
            exactwls.performance(family, n, method, shape=shape)


def test_the_factor_removes_the_bias():
    result, alone = exactwls.performance("weibull", 15), unbiasing_factor("weibull", 15)
    assert result.factor * (1 + result.shape.bias) == pytest.approx(1, abs=1e-15)
    assert abs(alone.factor - result.factor) <= alone.standard_error < 1e-6
    # Two Gumbel values are 2 log(2) apart on average, and ml divides their gap by this root.
    root = 2.3993572805154676
    assert root * math.tanh(root / 2) == pytest.approx(2, abs=1e-14)
    found = unbiasing_factor("gumbel_min", 2, "ml")
    assert (found.parameter, found.samples) == ("scale", 0)
    assert found.factor == pytest.approx(root / math.log(4), abs=found.standard_error)
    with pytest.raises(DataError, match="mean is infinite"):
        unbiasing_factor("weibull", 2)


def test_a_fit_takes_the_computed_factor_where_there_is_one():
    sample = np.arange(1.0, 16)
    result = exactwls.fit(sample, "weibull", unbiased=True)
    assert result.correction == unbiasing_factor("weibull", 15)
    assert "multiplied by the computed factor 1.02432." in str(result)
    censored = exactwls.fit(sample, "weibull", censored=sample > 12, unbiased=True)
    too_many = exactwls.fit(np.arange(1.0, 502), "weibull", "mrr", unbiased=True)
    for each in (censored, too_many):
        assert each.correction.samples
        assert "simulated factor" in str(each)


def test_a_result_is_a_mapping_that_prints_and_pickles():
    result = exactwls.performance("weibull", 15, shape=2)
    assert (list(result), result.shape, result.true_shape) == (
        ["shape", "scale"],
        result["shape"],
        2,
    )
    assert not hasattr(result, "location")
    assert pickle.loads(pickle.dumps(result)) == result != exactwls.performance("weibull", 15)
    assert "-0.04748869" in str(result)
    assert "estimate" in str(result)


@pytest.mark.parametrize(
    ("arguments", "shape", "error", "message"),
    [
        (("weibull", 15, "gls"), 1, LimitError, "use simulate"),
        (("weibull", 501), 1, LimitError, "up to 500.* use simulate"),
        (("weibull", 100_001, "ml"), 1, LimitError, "up to 100000.* use simulate"),
        (("weibull", 1), 1, ArgumentError, "n must be"),
        (("weibull", 15.0), 1, ArgumentTypeError, "n must be"),
        (("weibull", 15, "best"), 1, ArgumentError, "method must be"),
        (("weibull", 15), 0, ArgumentError, "^shape must be a number from"),
        (("weibull", 15), math.nan, ArgumentError, "^shape must be a number from"),
        (("weibull", 15), [1, 2], ArgumentTypeError, "one number"),
        (("weibull", 15), "2", ArgumentTypeError, "^shape must be"),
        (("logistic", 15), 2, ArgumentError, "has no shape"),
    ],
)
def test_bad_arguments(arguments, shape, error, message):
    with pytest.raises(error, match=message):
        exactwls.performance(*arguments, shape=shape)


def test_refining_is_not_fooled_by_one_value_that_agrees():
    found = refined(lambda digits: Approximation(np.array([1, 2**-digits])), 1e-6, 10)
    assert found.errors[0] == found.errors[1] > found.values[1]
    assert not found.has_five_decimals


def test_one_rule_alone_gives_no_value():
    def once(digits):
        if digits > 7:
            raise OutOfReachError
        return Approximation(np.ones(1))

    assert not refined(once, 1e-6, 10).has_five_decimals


@pytest.mark.parametrize("rate", [0.05, 0.3, 0.6, 0.9])
@pytest.mark.parametrize("points", [2, 3, 5, 8])
def test_the_remainder_of_gausss_rule_covers_an_exponential_tail(rate, points):
    value, rest = _gauss_exponential(special.factorial(np.arange(2 * points)), rate)
    assert -1e-12 <= 1 / (1 - rate) - value <= rest + 1e-12
