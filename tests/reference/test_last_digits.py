"""Printed digits are correctly rounded, and no digit is lost in a pickle."""

import copy
import pickle
from decimal import ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction

import mpmath
import pytest
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st

from exactwls import reference
from exactwls.testing import rank_cases

import oracles
from oracles import exact, settled
from strategies import digit_counts, families


def nearest(value, digits):
    return Context(digits, ROUND_HALF_EVEN).divide(*Fraction(value).as_integer_ratio())


@pytest.mark.parametrize("method", ["wls", "ml", "blue"])
@pytest.mark.parametrize(
    ("larger", "location"),
    [
        ("1.46913000000002", "1.23457"),
        ("1.46913", "1.23456"),
        ("1.46915", "1.23458"),
        ("1.46913" + "0" * 700 + "2", "1.23457"),
        ("1.46914" + "9" * 700, "1.23457"),
    ],
)
def test_a_fit_at_and_beside_a_tie(method, larger, location):
    assert reference.fit([1, larger], "logistic", method, digits=6).printed["location"] == location


@pytest.mark.parametrize(
    ("data", "family", "method", "name", "expected"),
    [
        ([1, 2, 4], "logistic", "blue", "location", "2.2"),  # the weights are 1/4, 1/2 and 1/4
        ([1, 2, "4.4"], "logistic", "blue", "location", "2.4"),
        ([1, "1.5625"], "loglogistic", "wls", "scale", "1.2"),  # the geometric mean is 1.25
        ([1, "1.8225"], "loglogistic", "ml", "scale", "1.4"),
        ([1, "1.5625" + "0" * 700 + "1"], "loglogistic", "wls", "scale", "1.3"),
    ],
)
def test_a_tie_that_the_arithmetic_hides(data, family, method, name, expected):
    assert reference.fit(data, family, method, digits=2).printed[name] == expected


@given(st.lists(st.integers(-999, 999), min_size=2, max_size=8, unique=True), st.integers(1, 5))
def test_a_fit_whose_location_is_the_plain_mean(data, digits):
    printed = reference.fit(data, "logistic", "ols", digits=digits).printed
    assert Decimal(printed["location"]) == nearest(Fraction(sum(data), len(data)), digits)


@given(families, rank_cases(200), digit_counts)
def test_moments_as_text(family, case, digits):
    n, r = case
    found = reference.moments(family, n, [r], digits=digits, as_text=True)
    expected = settled(lambda: oracles.mean_and_variance(family, n, r), digits + 20)
    assert Decimal(found.variance[0]) == nearest(exact(expected[1]), digits)
    if oracles.LAW[family] == "gumbel":  # A logistic mean may be a tie, which Arb cannot round.
        assert Decimal(found.mean[0]) == nearest(exact(expected[0]), digits)


def test_ties_go_to_even_and_a_matrix_is_its_rows():
    text = {"digits": 1, "as_text": True}
    assert reference.moments("logistic", 3, **text).mean == ("-2", "0", "2")
    assert reference.blue("logistic", 3, **text).location == ("0.2", "0.5", "0.2")
    assert reference.covariance("weibull", 2, shape=1, **text) == (("0.2", "0.2"), ("0.2", "1"))
    assert reference.mgf("weibull", 4, 1, 1, **text) == "0.2"
    assert reference.mgf("weibull", 4, 1, 1 - Fraction(1, 10**500), **text) == "0.3"


@pytest.mark.parametrize(("n", "t"), [(1, 10**7), (10**7, 10**5)])
def test_text_with_an_exponent_of_many_digits(n, t):
    leading, exponent = reference.mgf("weibull", n, 1, t, digits=12, as_text=True).split("e")
    with ctx.workprec(200):
        expected = arb(t + 1).gamma() / arb(n) ** t / arb(10) ** int(exponent)
    assert Decimal(leading) == nearest(exact(expected), 12)
    assert 1 <= Decimal(leading) < 10


def bits(result):
    """Every ``_mpf_`` inside a result."""
    if hasattr(result, "_mpf_"):
        return [result._mpf_]
    if isinstance(result, mpmath.matrix | tuple):
        return [parts for each in result for parts in bits(each)]
    return bits(tuple(vars(result).values())) if hasattr(result, "family") else []


@pytest.mark.parametrize(
    "compute",
    [
        lambda: reference.mgf("weibull", 3, 2, "0.5"),
        lambda: reference.moments("loglogistic", 3, shape=2),
        lambda: reference.covariance("weibull", 3),
        lambda: reference.covariance("weibull", 3)[0, 1],
        lambda: reference.blue("weibull", 3),
        lambda: reference.fit([1, 2, 4], "weibull"),
    ],
)
def test_a_pickle_or_a_copy_keeps_every_bit(compute, monkeypatch):
    # mpmath 1.4 restores an mpf by calling its class, which rounds. So does 1.3 with this patch.
    monkeypatch.setattr(mpmath.mpf, "__reduce__", lambda x: (mpmath.mpf, (x._mpf_,)))
    result = compute()
    expected = bits(result)
    assert max(size for *_, size in expected) > 160
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        assert bits(pickle.loads(pickle.dumps(result, protocol))) == expected
    assert bits(copy.deepcopy(result)) == expected


def test_a_result_is_an_mpf_in_all_else():
    half = reference.mgf("weibull", 2, 1, 1)
    assert isinstance(half, mpmath.mpf)
    assert (repr(half), hash(half), float(half)) == ("mpf('0.5')", hash(0.5), 0.5)
    assert {type(x) for x in (half + half, -half, 2 * half, mpmath.exp(half))} == {mpmath.mpf}
