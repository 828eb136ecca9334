"""Closed forms for the law of an order statistic."""

import pytest
import sympy as sp

from exactwls import DomainError, LimitError, reference, symbolic

from oracles import assert_digits, rank_law, settled

n, r = sp.symbols("n r", integer=True, positive=True)
z, p = sp.symbols("z p", positive=True)
SUBJECTS = [
    *((family, None) for family in ("weibull", "logistic", "gumbel_max")),
    *(("weibull", "1.5"), ("loglogistic", "0.25")),
]
each_subject = pytest.mark.parametrize(("family", "shape"), SUBJECTS)


@each_subject
def test_the_density_and_the_tails_in_numbers_and_in_symbols(family, shape):
    expected = settled(lambda: rank_law(family, 6, 2, "0.7", shape), 30)
    for name, value in zip(("pdf", "cdf", "survival"), expected, strict=True):
        function = getattr(symbolic, name)
        general = function(family, n, r, z, shape=shape).subs({n: 6, r: 2, z: sp.Rational(7, 10)})
        for form in function(family, 6, 2, "0.7", shape=shape), general.doit():
            assert not form.has(sp.Float)
            assert_digits(str(form.evalf(40)), value, 30)


@each_subject
@pytest.mark.parametrize(
    ("size", "rank", "level"), [(7, 1, "0.05"), (7, 7, "0.3"), (7, 4, "0.5"), (4, 2, "0.9")]
)
def test_quantiles(family, shape, size, rank, level):
    found = symbolic.quantile(family, size, rank, level, shape=shape).evalf(40)
    assert_digits(str(found), reference.quantile(family, size, rank, level, shape=shape), 30)


def test_a_long_root_is_left_as_it_stands():
    found = symbolic.quantile("loglogistic", 1, 1, 0.3, shape="0.999").evalf(30)
    assert_digits(str(found), reference.quantile("loglogistic", 1, 1, 0.3, shape="0.999"), 25)


def test_positions():
    assert symbolic.position(n, n, p) == p ** (1 / n)
    assert symbolic.position(2 * n - 1, n, "0.5") == symbolic.position(4, "2.5", "0.5") == sp.S.Half
    assert_digits(
        str(symbolic.position(11, 3, "0.5").evalf(25)), reference.position(11, 3, 0.5), 20
    )


def test_at_x_of_zero():
    assert [symbolic.pdf("weibull", 4, k, 0, shape="0.5") for k in (1, 2, 3)] == [sp.oo, 6, 0]
    assert symbolic.cdf("weibull", 4, 1, 0, shape="0.5") == 0
    assert symbolic.survival("loglogistic", 4, 1, 0, shape="0.5") == 1


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: symbolic.position(31, 2, "0.5"), LimitError, "closed form only"),
        (lambda: symbolic.position(5, "1.5", "0.5"), LimitError, "closed form only"),
        (lambda: symbolic.position(511, 1, "72667153/126235466"), LimitError, "as a decimal"),
        (lambda: symbolic.position(5, 2, p), LimitError, "with a symbol"),
        (lambda: symbolic.position(n, 1, 1 + p), DomainError, "between 0 and 1"),
        (lambda: symbolic.cdf("weibull", n, 1, -1, shape=2), DomainError, "not be negative"),
        (lambda: symbolic.cdf("weibull", 1001, 1, 0), LimitError, "from 1 to 1000"),
        (lambda: symbolic.cdf("loglogistic", 900, 1, 3, shape=1000), LimitError, "a power beyond"),
        (lambda: symbolic.cdf("weibull", n, 1, 6, shape=0.3), LimitError, "Give a decimal as text"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()
