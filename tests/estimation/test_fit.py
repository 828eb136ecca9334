import math
import pickle
import subprocess
import sys
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats

from exactwls import (
    ArgumentError,
    ArgumentTypeError,
    DataError,
    LimitError,
    PrecisionError,
    fit,
    fit_many,
    reference,
)
from exactwls.estimation import METHODS

from strategies import FAMILY_NAMES, families

pytestmark = pytest.mark.filterwarnings(
    "ignore:gls underestimates", "ignore:.*after the last failure"
)

B = np.array([12, 19, 27, 33, 41, 58, 64, 90.0])
POSITIVE = ["weibull", "loglogistic"]

methods = st.sampled_from(METHODS)
samples = st.lists(st.floats(0.01, 100), min_size=2, max_size=20).filter(
    lambda data: max(data) > 1.01 * min(data)
)


def values(result):
    return tuple(result.parameters.values())


def close(expected, rel=1e-11):
    return pytest.approx(expected, rel=rel, abs=0)


def assert_as_promised(data, family, method, censored=None):
    found = fit(data, family, method, censored=censored)
    first, scale = map(float, values(reference.fit(data, family, method, censored=censored)))
    if family in POSITIVE:
        assert found.shape == close(first, 1e-12)
        assert found.scale == close(scale, 1e-12 * max(1, 1 / first))
    else:
        assert abs(found.location - first) <= 1e-12 * scale + 1e-12 * abs(first)
        assert found.scale == close(scale, 1e-12)


@pytest.mark.parametrize(
    ("name", "family", "expected"),
    [
        ("ball_bearings", "weibull", (2.102, 81.875)),
        ("insulating_fluid_34kv", "weibull", (0.77082, 12.22222)),
        ("boron_toxicity", "loglogistic", (1 / 0.740426, math.exp(2.62628))),
        ("ground_beef", "weibull", (2.186, 83.348)),
        ("shock_absorbers", "weibull", (1 / 0.3164, math.exp(10.2299))),
    ],
)
def test_published_ml_estimates(shared_rows, name, family, expected):
    rows = shared_rows(f"outside/{name}.csv")
    censored = [row["event"] == "0" for row in rows]
    result = fit([float(row["value"]) for row in rows], family, "ml", censored=censored)
    # 5e-4 is the rounding of the shapes that were published with four digits.
    assert values(result) == pytest.approx(expected, rel=1e-4, abs=5e-4)


@pytest.mark.parametrize(
    ("data", "censored", "shape", "scale"),
    [
        (B, None, "1.8654905", "48.643534"),
        (B * 1e-9, None, "1.8654905", "48.643534e-9"),
        (B * 1e-300, None, "1.8654905", "48.643534e-300"),
        (B * 1e300, None, "1.8654905", "48.643534e300"),
        ([*B, 1e7], None, "0.181654", "1535.15"),
        ([1000.1, 1000.3, 1000.4, 1000.6, 1000.9], None, "3723.536", "1000.6"),
        ([2, 3, 5, 7] + [8] * 200, [False] * 4 + [True] * 200, "1.354022", "144.7747"),
    ],
)
def test_inputs_that_trip_other_libraries(data, censored, shape, scale):
    result = fit(data, "weibull", "ml", censored=censored)
    for found, printed in zip(values(result), map(Decimal, (shape, scale)), strict=True):
        assert Decimal(found).quantize(printed) == printed


def test_ties_take_consecutive_ranks():
    assert round(fit([10, 10, 10, 20, 20, 30, 30, 30, 30, 50], "weibull").shape, 3) == 1.709


@given(samples, families, methods, st.data())
def test_agrees_with_reference(data, family, method, draw):
    data, failures = sorted(data), draw.draw(st.integers(2, len(data)))
    assume(data[0] < data[failures - 1])
    assert_as_promised(data, family, method, np.arange(len(data)) >= failures)


@given(samples, families, methods, st.data())
def test_agrees_with_reference_under_any_censoring(data, family, method, draw):
    censored = np.array([draw.draw(st.booleans()) for _ in data])
    failed = np.array(data)[~censored]
    assume(len(failed) > 1 and failed.max() > 1.01 * failed.min())
    assert_as_promised(data, family, method, censored)


@given(samples, families, st.data())
def test_ml_agrees_with_reference_under_any_censoring(data, family, draw):
    flags = draw.draw(st.lists(st.booleans(), min_size=len(data), max_size=len(data)))
    flags[int(np.argmin(data))] = False
    assert_as_promised(data, family, "ml", flags)


HARD = {
    "neighbouring doubles": (1e10 + np.spacing(1e10) * np.array([0, 1, 1, 3, 7]), None),
    "the whole range": ([1e-307, 1e-100, 1, 1e10, 1e100, 1e200], None),
    "near the largest": (B * 1e306, None),
    "one far outlier": ([*(1 + B * 1e-12), 1e100], None),
    "heavy censoring": ([2, 3, 5] + [5] * 1500, np.arange(1503) >= 3),
}


@pytest.mark.parametrize("method", ["wls", "asymptotic", "ml"])
@pytest.mark.parametrize("family", FAMILY_NAMES)
@pytest.mark.parametrize("case", HARD)
def test_hard_samples(case, family, method):
    assert_as_promised(HARD[case][0], family, method, HARD[case][1])


@pytest.mark.parametrize("method", METHODS)
def test_differences_that_overflow(method):
    assert_as_promised([-1.5e308, -1e307, 0, 2e307, 1.5e308], "gumbel_max", method)


@pytest.mark.parametrize("family", ["logistic", "gumbel_min", "gumbel_max"])
def test_a_value_censored_far_below_changes_nothing(family):
    far = fit([*B * 1e-200, -1e300], family, "ml", censored=[0] * 8 + [1])
    assert values(far) == close(values(fit(B * 1e-200, family, "ml")))


@pytest.mark.parametrize("family", FAMILY_NAMES)
def test_ml_with_very_many_values(family):
    """Repeating a sample leaves its likelihood's maximum where it was."""
    assert values(fit(np.tile(B, 30_000), family, "ml")) == close(values(fit(B, family, "ml")))


@given(samples, st.sampled_from(POSITIVE), methods, st.floats(1e-100, 1e100), st.floats(0.1, 10))
def test_equivariance_under_scaling_and_powers(data, family, method, factor, power):
    shape, scale = values(fit(data, family, method))
    moved = fit(factor * np.array(data) ** power, family, method)
    assert values(moved) == close((shape / power, factor * scale**power), 1e-10)


@given(samples, methods)
def test_the_families_are_logarithms_and_mirrors_of_one_another(data, method):
    shape, scale = values(fit(data, "weibull", method))
    expected = pytest.approx((math.log(scale), 1 / shape), rel=1e-10, abs=1e-11)
    assert values(fit(np.log(data), "gumbel_min", method)) == expected
    location, spread = values(fit(-np.log(data), "gumbel_max", method))
    assert (-location, spread) == expected


@given(samples, families, methods, st.randoms(use_true_random=False))
def test_order_is_irrelevant(data, family, method, random):
    shuffled = random.sample(data, len(data))
    assert values(fit(shuffled, family, method)) == values(fit(data, family, method))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("family", FAMILY_NAMES)
def test_fit_many_gives_what_fit_gives(family, method):
    data = np.asfortranarray(np.random.default_rng(1).weibull(1.5, (2500, 15)))
    many = fit_many(data, family, method)
    for row in (0, 1091, 1092, 2499):
        assert tuple(each[row] for each in values(many)) == values(fit(data[row], family, method))


@pytest.mark.parametrize("family", FAMILY_NAMES)
def test_ml_takes_the_same_damped_steps_alone_and_in_a_batch(family):
    data = np.exp(np.random.default_rng(2).standard_cauchy((60, 40)).clip(-90, 90))
    alone = [values(fit(row, family, "ml")) for row in data]
    assert alone == list(zip(*values(fit_many(data, family, "ml")), strict=True))


def test_gls_warns_and_points_to_blue():
    for call in (fit, reference.fit, lambda data, *rest: fit_many([data], *rest)):
        with pytest.warns(UserWarning, match="'blue'") as caught:
            call(B, "weibull", "gls")
        assert caught[0].filename == __file__


def test_the_callers_data_are_left_alone_and_any_iterable_will_do():
    data = B[::-1].copy()
    expected = values(fit(data, "weibull"))
    assert data[0] == 90
    for other in (iter(B), B.astype(np.uint8), B.astype(np.float32), map(Decimal, B), map(str, B)):
        assert values(fit(other, "weibull")) == expected


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("data", "censored", "message"),
    [
        ([1, 0, 2], None, r"data\[1\] is 0.0, but weibull data must be positive"),
        ([1, 2, -3], None, r"data\[2\] is -3.0"),
        ([math.nan, 1, 2], None, r"data\[0\] is nan"),
        ([1, math.inf, 2], None, r"data\[1\] is inf"),
        ([1, 2, 10**400], None, r"data\[2\] .* beyond the range"),
        ([1, 2, "1e-400"], None, r"data\[2\] .* beyond the range"),
        (np.ma.masked_equal([1, 2, 3], 2), None, r"data\[1\] is masked"),
        ([5, 5, 5, 5], None, "all 4 values are equal"),
        (["0.1", "0.1"], None, "all 2 values are equal"),
        ([5], None, "at least two values"),
        ([], None, "at least two values"),
        ([1, 2, 3], [1, 1, 0], "the only failure is the largest time"),
        ([1, 2, 3], [1, 1, 1], "every value is censored"),
    ],
)
def test_samples_without_an_estimate(data, censored, message, method):
    with pytest.raises(DataError, match=message):
        fit(data, "weibull", method, censored=censored)


@pytest.mark.parametrize("method", [method for method in METHODS if method != "ml"])
def test_regressions_name_ml_where_only_it_works(method):
    with pytest.raises(DataError, match="'ml'"):
        fit([1, 2, 3, 4], "weibull", method, censored=[0, 1, 1, 1])
    assert fit([1, 2, 3, 4], "weibull", "ml", censored=[0, 1, 1, 1]).shape > 0


@pytest.mark.parametrize(
    ("data", "method", "censored"),
    [
        ([10**17 + 1, 10**17 + 20, 10**17 + 90], "wls", None),
        ([10**17 + 1, 10**17 + 20, 1e17], "wls", None),
        (["1.00000000000001", "1.00000000000002", "1.00000000000005"], "ml", None),
        (["0.5", "1.00000000000002", "1.00000000000005"], "ml", [1, 0, 0]),
        (["1.00000000000002", "1.00000000000005", "9"], "wls", [0, 0, 1]),
        (["7e-324", "1", "2"], "wls", None),
        ([1e-300, 1e300] + [1e300] * 50, "ml", [0, 0] + [1] * 50),
        (B * 1e-320, "wls", None),
    ],
)
def test_what_float64_cannot_hold_goes_to_reference(data, method, censored):
    with pytest.raises(PrecisionError, match=r"reference\.fit"):
        fit(data, "weibull", method, censored=censored)
    assert reference.fit(data, "weibull", method, censored=censored).scale > 0


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: fit(B, "weibull", "mle"), ArgumentError, "method must be one of"),
        (lambda: fit("123", "weibull"), ArgumentTypeError, "data must be a sequence"),
        (lambda: fit({1, 2}, "weibull", censored=[0, 1]), ArgumentTypeError, "a set"),
        (lambda: fit([1, 2], "weibull", censored={0, 1}), ArgumentTypeError, "a set"),
        (lambda: fit(B.astype("m8[ns]"), "weibull"), ArgumentTypeError, "durations"),
        (lambda: fit([2.5, True], "weibull"), ArgumentTypeError, r"data\[1\]"),
        (lambda: fit_many([[2, 3], [2, True]], "weibull"), ArgumentTypeError, r"\[1, 1\]"),
        (lambda: fit_many([np.ma.masked_equal(B, 27)], "weibull"), DataError, r"\[2\] is masked"),
        (lambda: fit_many([["0.1", "0.1"], [1, 2]], "weibull"), DataError, "all equal"),
        (lambda: fit(B, "weibull").quantile(10**400), ArgumentError, "B10 is 0.1"),
        (lambda: fit(B, "weibull").quantile(np.array([0.1 + 1j])), ArgumentTypeError, "real"),
        (lambda: fit(B, "weibull").quantile("0.999999999999999"), PrecisionError, "close to 1"),
        (lambda: fit([1, None], "weibull"), ArgumentTypeError, r"data\[1\]"),
        (lambda: fit([1, 2j], "weibull"), ArgumentTypeError, r"data\[1\]"),
        (lambda: fit([B, B], "weibull"), ArgumentError, "see fit_many"),
        (lambda: fit(B, "weibull", censored=[0]), ArgumentError, "each of the 8 values"),
        (lambda: fit([1, 2], "weibull", censored=[0, 2]), ArgumentError, r"censored\[1\]"),
        (lambda: fit(B, "weibull", unbiased="no"), ArgumentTypeError, "unbiased"),
        (lambda: fit(range(1, 5002), "weibull", "blue"), LimitError, "at most 5000"),
        (lambda: fit_many(B, "weibull"), ArgumentError, "see fit"),
        (lambda: fit_many([[1, 2], [3]], "weibull"), ArgumentError, "unequal length"),
        (lambda: fit_many([[1, 2], [3, 3]], "weibull"), DataError, r"samples\[1\]"),
        (lambda: fit_many([[1, 2], [3, -1]], "weibull"), DataError, r"samples\[1, 1\] is -1"),
        (lambda: fit(B, "weibull").quantile(10), ArgumentError, "B10 is 0.1"),
        (lambda: fit([1e-99, 1e99], "weibull").quantile(1e-9), PrecisionError, "range"),
        (lambda: fit(B, "logistic").shape, AttributeError, "location and scale"),
    ],
)
def test_bad_arguments(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize("family", FAMILY_NAMES)
def test_quantiles_and_the_frozen_distribution(family):
    result, p = fit(B, family, "ml"), [1e-12, 0.1, 0.5, 0.999]
    frozen = result.distribution()
    assert result.quantile(p) == close(frozen.ppf(p), 1e-10)
    assert result.quantile(0.1) == result.quantile(p)[1]
    theirs = getattr(stats, frozen.dist.name).fit(B, **({"floc": 0} if family in POSITIVE else {}))
    assert values(result) == close((theirs[0], theirs[-1]), 1e-4)


def test_rows_and_probabilities_may_be_generators():
    result = fit(B, "weibull")
    assert fit_many((iter(B) for _ in range(2)), "weibull").shape.tolist() == [result.shape] * 2
    assert result.quantile(iter([0.1, "1/2"])).tolist() == result.quantile([0.1, 0.5]).tolist()
    assert list(result.intervals(iter([0.1]), samples=39)) == ["shape", "scale", 0.1]


@pytest.mark.parametrize("nines", [3, 12, 15, 16])
def test_a_printed_quantile_is_right_for_its_label(nines):
    result = fit(B, "logistic")
    label, text = result.summary(float("0." + "9" * nines)).split()[-2:]
    assert label == "B99." + "9" * (nines - 2)
    expected = result.location + result.scale * math.log(10**nines - 1)
    assert abs(float(text) - expected) < 10.0 ** Decimal(text).as_tuple().exponent


def test_the_summary_shows_the_digits_that_tell_values_apart():
    result = fit([1000.1, 1000.3, 1000.4, 1000.6, 1000.9], "weibull", "ml")
    assert str(pickle.loads(pickle.dumps(result))).split()[-3:] == ["3723.54", "scale", "1000.6006"]


def test_importing_and_fitting_load_nothing_heavy():
    code = (
        "import sys, exactwls; assert 'numpy' not in sys.modules; exactwls.fit([1, 2], 'weibull');"
        "assert not {'sympy', 'matplotlib', 'scipy', 'mpmath'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
