"""Exact results against identities, independent values and the float64 layer."""

import doctest
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from sympy import EulerGamma, Rational, log, pi

from exactwls import fast, symbolic
from exactwls.families import FAMILIES

NAMES = [family.name for family in FAMILIES]
ONE_DRAW = {
    "weibull": (-EulerGamma, pi**2 / 6),
    "gumbel_max": (EulerGamma, pi**2 / 6),
    "logistic": (0, pi**2 / 3),
}
n, r = sp.symbols("n r", integer=True, positive=True)
t = sp.Symbol("t")


def floats(values):
    return np.array(values, dtype=float)


def test_docstring_examples():
    failed, attempted = doctest.testmod(symbolic._quantities)
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize("family", NAMES)
def test_against_float64_in_the_order_asked(family):
    ranks = [5, 1, 4]
    found, expected = symbolic.moments(family, 6, ranks), fast.moments(family, 6, ranks)
    assert (found.family, found.n, found.ranks, found.bound) == (family, 6, (5, 1, 4), "exact")
    for field in ("mean", "variance", "weight"):
        assert floats(getattr(found, field)) == pytest.approx(getattr(expected, field), 1e-14)
    matrix = symbolic.covariance(family, 6, ranks)
    assert floats(matrix) == pytest.approx(fast.covariance(family, 6, ranks), 1e-13)
    assert not matrix.has(sp.Float)
    for value in ("-1", "0.3", 2):
        expected = fast.mgf(family, 6, 3, value)
        assert float(symbolic.mgf(family, 6, 3, value)) == pytest.approx(expected, 1e-12)


@pytest.mark.parametrize(
    ("family", "size", "ranks"),
    [
        ("gumbel_max", 2, None),
        ("weibull", 4, [4, 1, 2]),
        ("logistic", 8, None),
        ("fisk", 9, [7, 1, 2, 5]),
    ],
)
def test_blue_against_float64(family, size, ranks):
    found, expected = symbolic.blue(family, size, ranks), fast.blue(family, size, ranks)
    assert (found.bound, found.ranks) == ("exact", tuple(expected.ranks))
    for field in ("location", "scale", "covariance"):
        assert floats(getattr(found, field)) == pytest.approx(getattr(expected, field), abs=1e-12)


def test_blue_at_the_gumbel_limits():
    ranks = [2, 5, 7, 10]
    found = symbolic.blue("weibull", 10, ranks).scale[0]
    values = {atom: atom.evalf(60) for atom in found.atoms(sp.Function, sp.NumberSymbol)}
    assert float(found.xreplace(values)) == pytest.approx(fast.blue("weibull", 10, ranks).scale[0])


@pytest.mark.parametrize("family", ONE_DRAW)
@pytest.mark.parametrize("size", [1, 2, 7])
def test_the_sample_total_has_the_right_mean_and_variance(family, size):
    mean, variance = ONE_DRAW[family]
    assert sum(symbolic.moments(family, size).mean) == size * mean
    assert sum(symbolic.covariance(family, size)) == size * variance


@pytest.mark.parametrize("family", ONE_DRAW)
@pytest.mark.parametrize("order", range(9))
def test_raw_moments_obey_the_recurrence_in_n(family, order):
    def moment(size, rank):
        return symbolic.raw_moment(family, size, rank, order)

    assert 2 * moment(5, 3) + 3 * moment(5, 2) == 5 * moment(4, 2)


@pytest.mark.parametrize("family", ONE_DRAW)
def test_raw_moments_are_the_derivatives_of_the_mgf(family):
    mgf = symbolic.mgf(family, 3, 3, t)
    for order in range(5):
        assert sp.expand(mgf.diff(t, order).subs(t, 0)) == symbolic.raw_moment(family, 3, 3, order)


def test_logistic_covariances_are_rational_in_pi_squared():
    for entry in symbolic.covariance("logistic", 9):
        assert set(entry.as_coefficients_dict()) <= {1, pi**2}
        assert all(value.is_Rational for value in entry.as_coefficients_dict().values())


def test_exact_zeros():
    assert symbolic.moments("logistic", 999, 500).mean == (0,)
    assert symbolic.raw_moment("logistic", 7, 4, 5) == 0
    assert symbolic.moments("logistic", 2 * r - 1, r).mean == (0,)
    blue = symbolic.blue("logistic", 7)
    assert (blue.scale[3], blue.covariance[0, 1]) == (0, 0)
    assert symbolic.blue("logistic", 5, [1, 3]).location == (0, 1)


def test_symbols_for_the_logistic_law():
    point = {n: 7, r: 2, t: Rational(1, 3)}
    general, special = symbolic.moments("fisk", n, [r, 2]), symbolic.moments("fisk", 7, [2, 2])
    assert general.ranks == (r, 2)
    assert sp.Tuple(*general.mean, *general.weight).subs(point) == (*special.mean, *special.weight)
    third = symbolic.raw_moment("fisk", n, r, 3).subs(point)
    assert sp.expand(third) == symbolic.raw_moment("fisk", 7, 2, 3)
    assert symbolic.mgf("fisk", n, r, t).subs(point) == symbolic.mgf("fisk", 7, 2, "1/3")
    assert symbolic.moments("fisk", n, range(1, 3)).ranks == (1, 2)


def test_a_callers_symbols_are_not_confused_with_ours():
    assert symbolic.moments("fisk", r, n).mean == (sp.digamma(n) - sp.digamma(r - n + 1),)
    assert symbolic.mgf("weibull", 2, 1, n) == sp.gamma(n + 1) * 2 * 2 ** (-n - 1)


@pytest.mark.parametrize("pole", [1, 2, 3])
def test_the_gumbel_mgf_at_its_removable_singularities(pole):
    found = symbolic.mgf("weibull", 6, 4, -pole)
    assert float(found) == pytest.approx(fast.mgf("weibull", 6, 4, -pole), 1e-12)
    assert symbolic.mgf("gumbel_max", 6, 3, pole) == found


def test_short_forms():
    assert symbolic.moments("weibull", 12, 1).mean == (-EulerGamma - 2 * log(2) - log(3),)
    assert symbolic.moments("weibull", 12, 1).variance == (pi**2 / 6,)
    assert symbolic.mgf("weibull", 3, 3, 1) == Rational(11, 6)
    assert symbolic.mgf("weibull", 9, 5, 0) == symbolic.mgf("fisk", 9, 5, 0) == 1


@pytest.mark.parametrize("value", [0.3, Fraction(1, 3**200)])
def test_t_is_taken_exactly_even_with_a_long_denominator(value):
    found = symbolic.mgf("weibull", 12, 7, value)
    assert found.has(sp.gamma(1 + Rational(Fraction(value))))
    assert float(found) == pytest.approx(fast.mgf("weibull", 12, 7, value), 1e-12)


def test_sympy_can_still_evaluate_the_worst_cancellation():
    found = symbolic.moments("weibull", 100, 67).weight[0]
    assert float(found) == pytest.approx(fast.moments("weibull", 100, 67).weight[0], 1e-14)


def test_independent_values(shared_rows):
    def agree(value, text):
        return abs(value.evalf(45) - Rational(text)) <= 1e-38 * abs(Rational(text))

    rows = [row for row in shared_rows("values/moments.csv") if int(row["n"]) <= 30]
    pairs = [row for row in shared_rows("values/covariance.csv") if int(row["n"]) <= 20]
    assert rows
    assert pairs
    for row in rows:
        found = symbolic.moments(row["family"], int(row["n"]), int(row["r"]))
        assert agree(found.mean[0], row["mean"]), row
        assert agree(found.variance[0], row["variance"]), row
    for row in pairs:
        matrix = symbolic.covariance(row["family"], int(row["n"]), {int(row["r"]), int(row["s"])})
        assert agree(matrix[0, -1], row["covariance"]), row
