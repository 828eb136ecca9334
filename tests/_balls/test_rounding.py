"""Every printed digit is the correct rounding, by Arb's enclosures and by known rationals."""

import math
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from exactwls._balls._rounding import decimal_text, nearest_double
from exactwls.tables import table
from exactwls.testing import rank_cases

from oracles import exact, mean_and_variance, settled


def arb_moments(family, n, r):
    """The mean, variance and weight from the textbook formulas, to far more digits than used."""
    mean, variance = map(exact, settled(lambda: mean_and_variance(family, n, r), 450))
    if family == "logistic":  # a fraction, which may be a rounding tie that no ball can judge
        mean = sum(Fraction((k < r) - (k <= n - r), k) for k in range(1, n + 1))
    return mean, variance, 1 / variance


@given(st.sampled_from(["weibull", "logistic"]), rank_cases(150), st.integers(1, 120))
@example("logistic", (3, 1), 1)
def test_decimals_and_doubles_are_the_nearest(family, case, digits):
    n, r = case
    (row,) = table(family, n, [r], digits=digits, hex=True).rows()
    for text, double, true in zip(row[2:5], row[5:], arb_moments(family, n, r), strict=True):
        assert float.fromhex(double) == float(true)
        printed = Decimal(text).as_tuple()
        if true:
            assert len(printed.digits) == digits
            assert abs(Fraction(text) - true) <= Fraction(10) ** printed.exponent / 2
        else:
            assert text == "0"


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        ("0.25", 1, "0.2"),
        ("0.35", 1, "0.4"),
        ("-0.125", 2, "-0.12"),
        ("9.996", 3, "10.0"),
        ("999.6", 3, "1.00e+3"),
        ("120", 3, "120"),
        ("0.00001", 2, "0.000010"),
        ("0.000001", 2, "1.0e-6"),
        ("0", 5, "0"),
    ],
)
def test_spelling(value, digits, text):
    assert decimal_text(Fraction(value), Fraction(value), digits) == text


def test_an_enclosure_that_straddles_a_boundary_decides_nothing():
    tiny, midway = Fraction(1, 10**80), 1 + Fraction(1, 2**53)
    assert decimal_text(Fraction(1, 4) - tiny, Fraction(1, 4) + tiny, 1) is None
    assert decimal_text(-tiny, tiny, 5) is None
    assert nearest_double(midway - tiny, midway + tiny) is None
    assert nearest_double(midway + tiny, midway + 2 * tiny) == math.nextafter(1, 2)


def test_exact_ties_go_to_even():
    # The least of 4 exponentials has mean 1/4 and mean square 1/8.
    assert next(table("weibull", 4, [1], quantity="mgf", t=1, digits=1).rows())[-1] == "0.2"
    assert next(table("weibull", 4, [1], quantity="mgf", t=2, digits=2).rows())[-1] == "0.12"


@pytest.mark.parametrize(
    ("n", "ranks", "location"),
    [(3, None, ["0.2", "0.5", "0.2"]), (6, range(2, 6), ["0.2"] * 4)],
)
def test_ties_that_a_linear_solve_hides(n, ranks, location):
    rows = table("logistic", n, ranks, quantity="blue", digits=1).rows()
    assert [row[2] for row in rows] == location


@pytest.mark.parametrize("quantity", ["moments", "covariance", "joint_mgf"])
def test_independent_values(shared_rows, quantity):
    for given_row in shared_rows(f"values/{quantity}.csv"):
        ranks = {int(given_row[name]) for name in "rs" if name in given_row}
        grids = {name: given_row[name] for name in ("t1", "t2") if name in given_row}
        family, n = given_row.get("family", "loglogistic"), int(given_row["n"])
        made = table(family, n, ranks, quantity=quantity, digits=25, **grids)
        rows = [dict(zip(made.columns, row, strict=True)) for row in made.rows()]
        (row,) = (x for x in rows if (x["r"], x.get("s")) == (given_row["r"], given_row.get("s")))
        for name in given_row.keys() & {"mean", "variance", "covariance", "value"}:
            ours = row["joint_mgf" if name == "value" else name]
            assert Decimal(ours) == Decimal(f"{Decimal(given_row[name]):.24e}")
