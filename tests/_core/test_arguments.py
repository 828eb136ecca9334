"""Bad input gets an error that names the argument and what is allowed, in every layer."""

import inspect
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from exactwls import DomainError, LimitError, fast, reference, symbolic, tables, testing
from exactwls._core import ARGUMENTS, QUANTITIES
from exactwls._core._quantity import Limit
from exactwls.reference import _computations

each_layer = pytest.mark.parametrize("layer", [symbolic, reference, fast])


@each_layer
@pytest.mark.parametrize("function", ["moments", "covariance", "blue"])
@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (("weibull", 0), ValueError, "n must be an integer from 1 to"),
        (("weibull", 2.5), TypeError, "n must be an integer"),
        (("weibull", True), TypeError, "n must be an integer"),
        (("weibull", 10**7 + 1, [1, 2]), LimitError, "n must be an integer from 1 to"),
        (("weibull", 4, [1, 0]), ValueError, "ranks must be an integer from 1 to 4"),
        (("weibull", 4, range(2, 6)), ValueError, "ranks must be an integer from 1 to 4"),
        (("weibull", 4, [1, 1.5]), TypeError, "ranks must be an integer"),
        (("weibull", 4, "12"), TypeError, "ranks must be integers"),
        (("weibull", 4, []), ValueError, "at least one"),
        (("normal", 4), ValueError, "family must be one of weibull, loglogistic"),
        (("Gumbel", 4), ValueError, "ambiguous: use gumbel_min or gumbel_max"),
        ((None, 4), TypeError, "family must be a name"),
    ],
)
def test_family_n_and_ranks(layer, function, arguments, error, message):
    with pytest.raises(error, match=message):
        getattr(layer, function)(*arguments)


@each_layer
def test_matrices_need_distinct_ranks_and_blue_two(layer):
    for function in (layer.covariance, layer.blue):
        with pytest.raises(ValueError, match="2 is repeated"):
            function("weibull", 4, [2, 3, 2])
    with pytest.raises(ValueError, match="at least two ranks"):
        layer.blue("weibull", 4, [2])


@each_layer
@pytest.mark.parametrize(
    ("family", "t", "domain"),
    [
        ("weibull", -2, "t > -2"),
        ("gumbel_max", 4, "t < 4"),
        ("fisk", 4, "-2 < t < 4"),
        ("logistic", -2, "-2 < t < 4"),
    ],
)
def test_the_mgf_states_its_domain(layer, family, t, domain):
    with pytest.raises(DomainError, match=domain):
        layer.mgf(family, 5, 2, t)


@pytest.mark.parametrize("layer", [reference, fast])
@pytest.mark.parametrize(
    ("family", "t1", "t2", "message"),
    [
        ("logistic", -2, 0, "got t1 = -2"),
        ("logistic", 0, 2, "got t2 = 2"),
        ("logistic", 3, 1, r"t1 > -2 and t2 < 2 and -4 < t1 \+ t2 < 4; got t1 \+ t2 = 4"),
        ("logistic", -1, -3, r"got t1 \+ t2 = -4"),
        ("weibull", 1, -5, r"t1 > -2 and t1 \+ t2 > -4"),
        ("gumbel_max", 3, 1, r"t2 < 2 and t1 \+ t2 < 4"),
    ],
)
def test_the_joint_mgf_states_its_domain(layer, family, t1, t2, message):
    with pytest.raises(DomainError, match=message):
        layer.joint_mgf(family, 5, 2, 4, t1, t2)


@pytest.mark.parametrize("layer", [reference, fast])
@pytest.mark.parametrize("s", [2, 3])
def test_the_joint_mgf_needs_ascending_ranks(layer, s):
    with pytest.raises(ValueError, match="r must be less than s"):
        layer.joint_mgf("weibull", 5, 3, s, 0.1, 0.1)


@pytest.mark.parametrize("digits", [0, -1, 2001, 1.5, True, "30"])
def test_digits(digits):
    with pytest.raises((ValueError, TypeError), match="digits must be an integer from 1 to 2000"):
        reference.moments("weibull", 3, digits=digits)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: reference.moments("weibull", 100_001), "at most 100000 ranks"),
        (lambda: reference.moments("logistic", 10**7), "at most 100000 ranks"),
        (lambda: reference.covariance("weibull", 401), "at most 400 ranks"),
        (lambda: reference.covariance("weibull", 10**7 + 1, [1, 2]), "from 1 to 10000000"),
        (lambda: reference.raw_moment("weibull", 3, 1, 9), "order must be an integer from 0 to 8"),
        (lambda: reference.mgf("weibull", 3, 1, 10**8), "t must be from"),
        (lambda: reference.mgf("weibull", 3, 1, "1e-999999999"), "at most 4000 digits"),
        (lambda: reference.joint_mgf("weibull", 3, 1, 2, 101, 1), "t1 must be from -100 to 100"),
        (lambda: reference.cdf("weibull", 3, 1, 10, shape=3000), r"shape \* log\(x\) must be from"),
        (lambda: fast.position(3, 1, 1e-301), "at least 1e-300"),
        (lambda: fast.covariance("weibull", 5001), "from 1 to 5000"),
        (lambda: fast.mgf("weibull", 3, 1, 26), "from -25 to 25"),
        (lambda: fast.mgf("weibull", 3, 1, -0.75), "at least 0.5 inside"),
        (lambda: fast.simulated_covariance("weibull", 3, samples=10**10), "samples must be"),
    ],
)
def test_limits(call, message):
    with pytest.raises(LimitError, match=message):
        call()


@pytest.mark.parametrize(
    "t",
    [np.nan, np.inf, "nan", "one", "1/0", 1j, None, True, mpmath.inf, mpmath.pi, Decimal("NaN")],
)
def test_a_real_argument_must_be_a_finite_number(t):
    with pytest.raises((ValueError, TypeError), match="t must be a finite real number"):
        reference.mgf("weibull", 3, 2, t)


def test_real_arguments_are_taken_exactly():
    def at(t):
        return reference.mgf("weibull", 3, 2, t)

    assert at("0.1") == at("1/10") == at(Decimal("0.1")) == at(Fraction(1, 10)) != at(0.1)
    assert at(0.1) == at(mpmath.mpf(0.1)) == at(np.float64(0.1)) == at(Fraction(0.1))


@each_layer
def test_numpy_integers_letter_case_and_the_order_of_ranks(layer):
    found = layer.moments("Log-Logistic", np.int64(3), np.array([3, 1]))
    assert (found.family, found.n, list(found.ranks)) == ("loglogistic", 3, [3, 1])
    assert [float(mean) for mean in found.mean] == pytest.approx([1.5, -1.5], abs=1e-15)
    assert found.variable == "Z = shape * log(x/scale), standard logistic"


def test_an_array_of_no_dimensions_is_refused_by_name():
    with pytest.raises(TypeError, match="ranks must be"):
        fast.moments("weibull", 5, np.array(3))


@each_layer
@pytest.mark.parametrize(
    ("name", "arguments", "shape", "error", "message"),
    [
        ("cdf", ("weibull", 4, 5, 0), None, ValueError, "r must be an integer from 1 to 4"),
        ("pdf", ("weibull", 4, 1.5, 0), None, TypeError, "r must be an integer"),
        ("pdf", ("weibull", 4, 1, "x"), None, ValueError, "z must be a finite real"),
        ("survival", ("weibull", 4, 1, -1), 2, DomainError, "must not be negative; got -1"),
        ("survival", ("logistic", 4, 1, 1), 2, ValueError, "logistic has no shape"),
        ("quantile", ("weibull", 4, 1, 0), None, DomainError, "p must lie between 0 and 1"),
        ("position", (4, 1, 1), None, DomainError, "p must lie between 0 and 1"),
        ("position", (4, 0.5, 0.5), None, ValueError, "r must be a number from 1 to 4"),
        ("position", (4.0, 1, 0.5), None, TypeError, "n must be an integer"),
        ("position", (10**7 + 1, 1, 0.5), None, LimitError, "n must be an integer from 1 to"),
    ],
)
def test_the_law_of_a_rank(layer, name, arguments, shape, error, message):
    with pytest.raises(error, match=message):
        getattr(layer, name)(*arguments, **({"shape": shape} if shape else {}))


@pytest.mark.parametrize("quantity", QUANTITIES.values(), ids=QUANTITIES)
def test_each_layer_follows_the_record(quantity):
    inputs = ["ranks"] if quantity.listed else [*quantity.ranks, *quantity.arguments]
    expected = ["family"] * quantity.has_family + ["n", *inputs, *quantity.settings]
    layers = [reference, fast] + [symbolic] * (quantity.name != "joint_mgf")
    for function in _computations.PLANS[quantity], *(getattr(x, quantity.name) for x in layers):
        names = inspect.signature(function).parameters
        assert [name for name in names if name not in ("digits", "as_text")] == expected


@pytest.mark.parametrize("function", [tables.table, testing.assert_accurate])
def test_each_argument_is_a_keyword(function):
    assert ARGUMENTS.keys() <= inspect.signature(function).parameters.keys()


def test_a_limit_that_could_never_apply_is_refused():
    with pytest.raises(ValueError, match="cannot depend on 'gumbel'"):
        Limit("fast gumbel", n=5)
