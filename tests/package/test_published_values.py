"""Values that other people computed, in every layer that can give them."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from exactwls import fast, reference

from oracles import assert_digits, exact

EPS = 2.0**-52
PRINTED_DIGITS = 39


def test_moments(shared_rows):
    rows = shared_rows("values/moments.csv")
    assert rows
    for row in rows:
        arguments = row["family"], int(row["n"]), [int(row["r"])]
        slow, quick = reference.moments(*arguments), fast.moments(*arguments)
        assert_digits(slow.mean[0], row["mean"], PRINTED_DIGITS)
        assert_digits(slow.variance[0], row["variance"], PRINTED_DIGITS)
        assert quick.mean[0] == pytest.approx(float(row["mean"]), rel=4 * EPS, abs=4 * EPS)
        assert quick.variance[0] == pytest.approx(float(row["variance"]), rel=4 * EPS, abs=0)


def test_covariances(shared_rows):
    rows = shared_rows("values/covariance.csv")
    assert rows
    for row in rows:
        arguments = row["family"], int(row["n"]), [int(row["r"]), int(row["s"])]
        assert_digits(reference.covariance(*arguments)[0, 1], row["covariance"], PRINTED_DIGITS)
        assert_digits(fast.covariance(*arguments)[0, 1], row["covariance"], 14)


def test_joint_mgf(shared_rows):
    rows = shared_rows("values/joint_mgf.csv")
    assert rows
    for row in rows:
        n, r, s = (int(row[key]) for key in "nrs")
        found = reference.joint_mgf("loglogistic", n, r, s, row["t1"], row["t2"])
        assert_digits(found, row["value"], PRINTED_DIGITS)


def test_hoskings_l_moments(shared_rows):
    def l_moment(n):
        means = reference.moments("gumbel_max", n).mean
        return sum((-1) ** k * math.comb(n - 1, k) * exact(means[n - 1 - k]) for k in range(n)) / n

    rows = shared_rows("outside/hosking_lmoments_gumbel_max.csv")
    assert len(rows) == 20
    for row in rows:
        found = l_moment(int(row["order"])) / (1 if row["quantity"] == "lambda" else l_moment(2))
        assert abs(found / Fraction(row["value"]) - 1) < 5e-18


@pytest.mark.parametrize("layer", [fast, reference])
def test_liebleins_blue(shared_rows, layer):
    rows = shared_rows("outside/lieblein_blue.csv")
    found = {n: layer.blue("gumbel_max", n) for n in range(2, 17)}
    assert len(rows) == sum(found)
    for row in rows:
        result, index = found[int(row["n"])], int(row["i"]) - 1
        assert abs(float(result.location[index]) - float(row["a"])) <= 2e-6
        assert abs(float(result.scale[index]) - float(row["b"])) <= 2e-6


@pytest.mark.parametrize(
    ("family", "name"),
    [("weibull", "gumbel_l"), ("gumbel_max", "gumbel_r"), ("loglogistic", "logistic")],
)
@pytest.mark.parametrize("n", [1, 4, 25])
def test_scipys_order_statistics(family, name, n):
    law = stats.make_distribution(getattr(stats, name))()
    with np.errstate(all="ignore"):
        ordered = stats.order_statistic(law, r=np.arange(1, n + 1), n=n)
        mean, variance = ordered.mean(), ordered.variance()
    for layer in (fast, reference):
        found = layer.moments(family, n)
        np.testing.assert_allclose(np.array(found.mean, dtype=float), mean, rtol=0, atol=1e-9)
        np.testing.assert_allclose(np.array(found.variance, dtype=float), variance, rtol=1e-9)
