"""Progressive censoring in the three layers, against Arb and against one another."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from exactwls import ArgumentError, ArgumentTypeError, LimitError, fast, reference, symbolic
from exactwls._balls import Ball, ends
from exactwls.families import get_family
from exactwls.fast import _progressive as fast_route
from exactwls.reference import _progressive as reference_route
from exactwls.reference._progressive import _two_failures

import oracles
from censoring import by_enumeration, by_partial_fractions, schemes, size
from oracles import assert_digits, exact, settled
from strategies import DISTINCT_FAMILIES, FAMILY_NAMES, digit_counts, families

LAYERS = pytest.mark.parametrize("layer", [fast, reference, symbolic], ids=lambda m: m.__name__)
EACH_LAW = pytest.mark.parametrize("family", DISTINCT_FAMILIES)


def floats(values):
    return np.array(values.tolist() if hasattr(values, "tolist") else values, dtype=float)


def test_spot_values(shared_rows):
    for row in shared_rows("values/progressive.csv"):
        removals, r = [int(each) for each in row["removals"].split()], int(row["r"])
        case = row["family"], size(removals), [r]
        precise, quick = (x.moments(*case, removals=removals) for x in (reference, fast))
        for column in "mean", "variance":
            assert_digits(getattr(precise, column)[0], row[column], 29)
            assert getattr(quick, column)[0] == pytest.approx(float(row[column]), rel=1e-13, abs=0)


@given(families, schemes(6, 5), digit_counts)
def test_reference_against_every_choice_of_withdrawals(family, removals, digits):
    case, options = (family, size(removals)), {"removals": removals, "digits": digits}
    expected = settled(lambda: by_enumeration(family, removals)[1].entries(), digits)
    for found, truth in zip(reference.covariance(*case, **options), expected, strict=True):
        assert_digits(found, truth, digits)


@given(families, schemes(300, 25), digit_counts)
@example("weibull", [5] * 99 + [1405], 30)
@example("loglogistic", [1900] + [0] * 99, 30)
def test_reference_moments_against_partial_fractions(family, removals, digits):
    found = reference.moments(family, size(removals), removals=removals, digits=digits)
    if found.mean[-1]:
        expected = settled(lambda: by_partial_fractions(family, removals, len(removals)), digits)
        assert_digits(found.mean[-1], expected[0], digits)
        assert_digits(found.variance[-1], expected[1], digits)


@pytest.mark.parametrize("family", FAMILY_NAMES)
def test_blue_against_every_choice_of_withdrawals(family):
    removals = [2, 0, 1, 0]
    expected = settled(lambda: oracles.blue(*by_enumeration(family, removals))[0].entries(), 40)
    found = reference.blue(family, 7, removals=removals, digits=40)
    for value, truth in zip(found.location + found.scale, expected, strict=True):
        assert_digits(value, truth, 40)


def holds(number, truth):
    low, high = ends(number)
    return low <= exact(truth) <= high


@EACH_LAW
@pytest.mark.parametrize("bits", [-28, -20, 8])
def test_the_covariances_balls_hold_the_truth_at_a_few_bits(family, bits):
    removals, at_risk = [1, 0, 2, 0, 0], [8, 6, 5, 2, 1]
    means = settled(lambda: by_enumeration(family, removals)[0], 40)
    matrix = settled(lambda: by_enumeration(family, removals)[1].entries(), 40)
    marginal = [(exact(mean), exact(matrix[6 * i])) for i, mean in enumerate(means)]
    found = reference_route.covariances(get_family(family), at_risk, marginal, range(1, 6), bits)
    assert all(holds(entry, matrix[5 * r + s - 6]) for (r, s), entry in found.items())


@pytest.mark.parametrize("input_bits", [3, 200])
@pytest.mark.parametrize("bits", [6, 12, 30])
def test_the_mixtures_balls_hold_the_truth_at_a_few_bits(bits, input_bits):
    """Coarse inputs show their radius, and fine ones the mass that the walk loses."""
    removals, n = [20, 0, 15, 0], 39
    pairs = (
        settled(lambda r=r: oracles.mean_and_variance("weibull", n, r), 70) for r in range(1, 40)
    )
    complete = [tuple(Ball.of(exact(x), input_bits) for x in pair) for pair in pairs]
    found = reference_route.moments(complete, [39, 18, 17, 1], bits - reference_route.GUARD)
    for r, pair in enumerate(found, 1):
        expected = settled(lambda r=r: by_partial_fractions("weibull", removals, r), 40)
        assert all(map(holds, pair, expected))


@given(families, schemes(600, 40))
@example("gumbel_max", [2000] + [0] * 999)
@example("loglogistic", [1] * 2000 + [0] * 1500 + [4497, 0, 0])
def test_fast_moments_against_reference(family, removals):
    case = family, size(removals)
    quick = fast.moments(*case, removals=removals)
    precise = reference.moments(*case, removals=removals, digits=17)
    assert quick.mean == pytest.approx(floats(precise.mean), rel=1e-13, abs=1e-13)
    assert quick.variance == pytest.approx(floats(precise.variance), rel=1e-13, abs=0)


@given(families, schemes(120, 20), st.randoms())
def test_fast_matrices_against_reference(family, removals, random):
    ranks = random.sample(range(1, len(removals) + 1), random.randint(2, len(removals)))
    case, options = (family, size(removals), ranks), {"removals": removals}
    precise = floats(reference.covariance(*case, **options, digits=17))
    assert fast.covariance(*case, **options) == pytest.approx(precise, rel=1e-13, abs=0)
    quick, precise = fast.blue(*case, **options), reference.blue(*case, **options, digits=17)
    bound = 1e-11 * max(1, case[1] / 100) ** 2
    assert quick.location == pytest.approx(floats(precise.location), rel=0, abs=bound)
    assert quick.scale == pytest.approx(floats(precise.scale), rel=0, abs=bound)


@EACH_LAW
def test_a_matrix_of_a_hundred_failures(family):
    removals = [3, 0] * 50
    precise = floats(reference.covariance(family, 250, removals=removals, digits=17))
    assert fast.covariance(family, 250, removals=removals) == pytest.approx(
        precise, rel=1e-13, abs=0
    )


@EACH_LAW
def test_the_two_fast_methods_agree_far_into_a_long_test(family):
    """The matrix sums over the transform at every failure, and the moments use a series."""
    removals = np.random.default_rng(1).integers(0, 9, 60_000)
    case, ranks = (family, size(removals.tolist())), [1, 900, 30_000, 59_000, 59_999, 60_000]
    variance = fast.moments(*case, removals=removals).variance[np.array(ranks) - 1]
    diagonal = np.diag(fast.covariance(*case, ranks, removals=removals))
    assert diagonal == pytest.approx(variance, rel=1e-13, abs=0)


@EACH_LAW
@pytest.mark.parametrize("removals", [[1, 0], [0, 2, 0], [1, 1, 1]])
def test_symbolic_against_every_choice_of_withdrawals(family, removals):
    case = family, size(removals)
    moments = symbolic.moments(*case, removals=removals)
    found = [
        *moments.mean[1:],
        moments.variance[-1],
        *symbolic.covariance(*case, removals=removals),
    ]

    def expected():
        means, matrix = by_enumeration(family, removals)
        return [*means[1:], matrix.entries()[-1], *matrix.entries()]

    for value, truth in zip(found, settled(expected, 30), strict=True):
        assert_digits(str(value.evalf(45)), truth, 30)


def test_symbolic_blue():
    found = symbolic.blue("logistic", 5, removals=[1, 1, 0])
    expected = settled(
        lambda: oracles.blue(*by_enumeration("logistic", [1, 1, 0]))[0].entries(), 30
    )
    for value, truth in zip(found.location + found.scale, expected, strict=True):
        assert_digits(str(value.evalf(45)), truth, 30)


def test_a_logistic_mean_that_is_a_short_fraction_is_exact():
    """The second failure is the median or the largest of three, whose means are 0 and 3/2."""
    assert exact(reference.moments("logistic", 3, removals=[1, 0]).mean[1]) == Fraction(3, 4)
    assert reference.moments("logistic", 5, removals=[0, 0, 1, 0]).mean[2] == 0


@LAYERS
@pytest.mark.parametrize("quantity", ["moments", "covariance", "blue"])
def test_removing_all_at_the_last_failure_gives_the_first_ranks(layer, quantity):
    function = getattr(layer, quantity)
    found, first = function("logistic", 5, removals=[0, 0, 2]), function("logistic", 5, [1, 2, 3])
    if quantity == "covariance":
        assert found.tolist() == first.tolist()
    else:
        column = "mean" if quantity == "moments" else "scale"
        assert list(getattr(found, column)) == list(getattr(first, column))
        assert (found.removals, first.removals, list(found.ranks)) == ((0, 0, 2), None, [1, 2, 3])
        assert pickle.loads(pickle.dumps(found)) == found != first


@EACH_LAW
@pytest.mark.parametrize("n", [7, 300, 10**4, 10**6])
def test_the_general_route_gives_a_complete_samples_moments(family, n):
    ranks = np.unique([*np.geomspace(1, n, 30).astype(int), n - 1, n - 3, n // 2])
    mean, variance = fast_route.moments(get_family(family), np.arange(n, 0, -1), ranks)
    expected = fast.moments(family, n, ranks)
    assert mean == pytest.approx(expected.mean, rel=1e-13, abs=1e-13)
    assert variance == pytest.approx(expected.variance, rel=1e-13, abs=0)


@LAYERS
@pytest.mark.parametrize(
    ("n", "ranks", "removals", "error", "message"),
    [
        (6, None, [1, 0, 1], ArgumentError, r"3 \+ 2 = 5; got n=6"),
        (2, None, [1, -1], ArgumentError, r"removals\[1\] is -1"),
        (3, None, [1.0, 0], ArgumentTypeError, r"removals\[0\] is 1.0"),
        (3, None, [True, 0], ArgumentTypeError, "is True"),
        (3, None, "10", ArgumentTypeError, "each observed failure"),
        (3, None, {0, 1}, ArgumentTypeError, "each observed failure"),
        (3, None, [], ArgumentError, "got none"),
        (3, [1, 3], [1, 0], ArgumentError, "ranks count the 2 observed failures"),
    ],
)
def test_a_bad_scheme_is_refused(layer, n, ranks, removals, error, message):
    for function in layer.moments, layer.covariance, layer.blue:
        with pytest.raises(error, match=message):
            function("weibull", n, ranks, removals=removals)


@pytest.mark.parametrize(
    ("function", "family", "n"),
    [
        (reference.moments, "logistic", 20_001),
        (reference.covariance, "gumbel_max", 601),
        (reference.covariance, "weibull", 2001),
        (symbolic.moments, "logistic", 101),
        (symbolic.covariance, "logistic", 31),
    ],
)
def test_limits(function, family, n):
    with pytest.raises(LimitError, match=str(n - 1)):
        function(family, n, removals=[n - 2, 0])


@pytest.mark.parametrize(("g", "u"), [(2, 1), (9, 4), (40, 39), (40, 1)])
def test_the_tuned_logistic_product_moment_is_the_derived_one(g, u):
    from exactwls.derivations import progressive_censoring as derived
    from exactwls.derivations.tools import unfold

    columns, error, bits = _two_failures.product_moments(get_family("logistic"), [g, u], 100)
    formula = unfold(derived.logistic_product).subs({derived.a: g - u, derived.h: u}).doit()
    assert abs(columns[1][0] - exact(str(formula.evalf(60))) * 2**bits) <= error
