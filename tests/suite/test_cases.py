"""The cases, their certified values against Arb, and our own float64 fit against those."""

import hashlib
import math
from collections import Counter
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

import exactwls
from exactwls import families, suite
from exactwls.suite._value_names import REGRESSIONS, names_of

from certify import attainable, certified_values, in_arb, rows_of

CASES = suite.cases()
BY_NAME = {case.name: case for case in CASES}
FITTED = [case for case in CASES if case.certified]


def digest(case):
    rows = [(a.hex(), b.hex(), count) for a, b, count in rows_of(case)]
    return hashlib.sha256(repr((case.family, case.level, rows)).encode()).hexdigest()[:16]


def test_a_released_case_never_changes():
    """Add a line for a new case. To alter a case, add it under a new name."""
    lines = Path(__file__).with_name("released.txt").read_text().splitlines()
    assert {case.name: digest(case) for case in CASES} == dict(map(str.split, lines))


def test_each_case_is_described():
    assert len(BY_NAME) == len(CASES)
    assert Counter(case.level for case in CASES) == {"ordinary": 28, "hard": 37, "extreme": 12}
    for case in CASES:
        assert case.name.startswith(f"{case.family}-")
        assert case.purpose.endswith(".")
        assert ". " not in case.purpose
        assert ("no estimate exists" in case.purpose) == (not case.certified)
        assert case.attainable.keys() == case.certified.keys()


@pytest.mark.parametrize("family", families.FAMILIES, ids=lambda family: family.name)
def test_each_family_has_every_level_and_kind_of_row(family):
    cases, bottom = suite.cases(family.name), 0 if family.logarithmic else -math.inf
    kinds = {
        (a == b, a == bottom, b == math.inf) for x in cases if x.certified for a, b, _ in rows_of(x)
    }
    assert len(kinds) == 4
    assert len({case.level for case in cases}) == 3
    assert not all(case.certified for case in cases)


def test_a_caller_cannot_spoil_the_cases():
    case = suite.cases()[0]
    case.lower[:] = 1
    case.certified.clear()
    assert digest(suite.cases()[0]) == digest(CASES[0])
    assert suite.cases()[0].certified


@pytest.mark.parametrize("case", FITTED, ids=str)
def test_every_digit_against_arb(case):
    expected = in_arb(case.family, rows_of(case), case.certified)
    for name, text in case.certified.items():
        found = Decimal(text)
        if found:
            assert len(found.as_tuple().digits) == 25
            assert found == Decimal(f"{expected[name]:.24e}"), name
        else:
            assert abs(expected[name]) < 1e-50, name
    left_out = [expected[name] for name in expected.keys() - case.certified.keys()]
    assert not any(1e-307 < abs(value) < 1e308 for value in left_out)


def test_only_a_few_likelihood_bounds_are_left_out():
    absent = {
        (case.name, name)
        for case in FITTED
        for name in names_of(families.get_family(case.family))
        if "_likelihood_" in name and name not in case.certified
    }
    assert absent == set()


@pytest.mark.parametrize("case", [case for case in CASES if not case.certified], ids=str)
def test_no_estimate_exists(case):
    """A law that narrows to one point does best, or else one that is flat over all the data."""
    if case.lower.max() > case.upper.min():
        failed = case.lower == 0
        assert all(failed | (case.upper == math.inf))
        ages = np.log(np.where(failed, case.upper, case.lower))
        assert np.average(ages, weights=case.counts * failed) < np.average(
            ages, weights=case.counts
        )
    assert certified_values(case) == {}


@pytest.mark.parametrize(
    "name", ["weibull-fleet-three-failures", "logistic-symmetric", "gumbel_max-narrow-intervals"]
)
def test_the_stored_values_are_what_certify_writes(name):
    case = BY_NAME[name]
    assert certified_values(case) == case.certified
    assert attainable(case, case.certified) == case.attainable


def test_attainable_digits_of_two_values_by_hand():
    """The shape is a constant over log(b/a), whose ends move by 2**-53 each."""
    case = BY_NAME["weibull-two-values"]
    error = 2 * 2.0**-53 / math.log(case.lower[1] / case.lower[0])
    assert case.attainable["shape"] == math.floor(-math.log10(error))
    case = BY_NAME["gumbel_max-narrow-intervals"]
    worst = (2 * 2.0**-53 * case.lower / (case.upper - case.lower)).sum()
    least = -math.log10(worst / -float(case.certified["log_likelihood"]))
    assert math.floor(least) <= case.attainable["log_likelihood"] < least + 1


def all_of_our_fit(family, lower, upper, counts):
    sample = {"upper": upper, "counts": counts}
    result = exactwls.fit(lower, family, "ml", **sample)
    values = result.parameters | {f"{x}_se": error for x, error in result.standard_errors.items()}
    values |= {"covariance": result.covariance[0, 1], "log_likelihood": result.log_likelihood}
    values |= {"b10": result.quantile(0.1), "mean": result.mean}
    for kind in ("wald", "likelihood"):
        for key, interval in result.intervals("B10", kind=kind).items():
            name = f"{'b10' if key == 0.1 else key}_{kind}"
            values |= {f"{name}_lower": interval.low, f"{name}_upper": interval.high}
    exact = lower == upper
    if all(exact | (upper == math.inf)) and len(set(lower[exact])) > 1:
        for prefix, options in REGRESSIONS.items():
            line = exactwls.fit(lower, family, "mrr", **sample, **options)
            values |= {f"{prefix}_{name}": value for name, value in line.parameters.items()}
    return values


@pytest.mark.parametrize("case", CASES, ids=str)
def test_our_fit_reaches_the_attainable_digits_less_two(case):
    grade = suite.assert_right(all_of_our_fit, case, digits=17)
    assert case.certified or grade.message.startswith("DataError: no estimate exists")
