"""``audit.formula``: right formulas pass, wrong ones meet their smallest counterexample."""

import math
import pickle
from fractions import Fraction

import pytest
import sympy as sp
from sympy import EulerGamma, Sum, binomial, gamma, harmonic, log, oo, pi, polygamma, rf

from exactwls import ArgumentError, ArgumentTypeError, LimitError, audit
from exactwls._balls import Ball
from exactwls.audit._formula._enclosure import Allowance, Enclosure

R = sp.Rational
n, r, s, t, j, k = sp.symbols("n r s t j k")
MEAN = polygamma(0, r) - polygamma(0, n - r + 1)
VARIANCE = polygamma(1, r) + polygamma(1, n - r + 1)
MGF = gamma(r + t) * gamma(n - r + 1 - t) / (gamma(r) * gamma(n - r + 1))
RATE = n - r + 1 + j


def alternating(term):
    return r * binomial(n, r) * Sum((-1) ** j * binomial(r - 1, j) * term, (j, 0, r - 1))


GUMBEL_MEAN = -alternating((EulerGamma + log(RATE)) / RATE)
GUMBEL_VARIANCE = alternating((pi**2 / 6 + (EulerGamma + log(RATE)) ** 2) / RATE) - GUMBEL_MEAN**2
GUMBEL_MGF = gamma(1 + t) * alternating(RATE ** (-1 - t))
SERIES = polygamma(1, s) + Sum(
    rf(r, k) / (k * rf(n + 1, k)) * (polygamma(0, s + k) - polygamma(0, s)), (k, 1, oo)
)
EXOTIC = {n: sp.Symbol("n", positive=True), r: sp.Dummy("r", odd=True)}


@pytest.mark.parametrize(
    ("expression", "family", "quantity"),
    [
        (MEAN, "loglogistic", "mean"),
        (MEAN.xreplace(EXOTIC), "logistic", "mean"),
        (harmonic(r - 1) - harmonic(n - r), "fisk", "mean"),
        (Sum(1 / k, (k, 1, r - 1)) - Sum(1 / k, (k, 1, n - r)), "logistic", "mean"),
        (0.5 * (2 * MEAN + n) - n / 2, "logistic", "mean"),
        (VARIANCE, "logistic", "variance"),
        (pi**2 / 3 - harmonic(r - 1, 2) - harmonic(n - r, 2), "logistic", "variance"),
        (sp.zeta(2, r) + sp.trigamma(n - r + 1), "logistic", "variance"),
        (MGF, "logistic", "mgf"),
        (sp.beta(r + t, n - r + 1 - t) / sp.beta(r, n - r + 1), "loglogistic", "mgf"),
        (SERIES, "logistic", "covariance"),
        (GUMBEL_MEAN, "weibull", "mean"),
        (-GUMBEL_MEAN.subs(r, n + 1 - r), "gumbel_max", "mean"),
        (GUMBEL_VARIANCE, "gumbel_min", "variance"),
        (GUMBEL_MGF, "weibull", "mgf"),
    ],
)
def test_a_right_formula_is_proved(expression, family, quantity):
    finding = audit.formula(expression, family, quantity)
    assert (finding.verdict, finding.counterexample) == ("proved", None)
    assert finding.steps


BY_MINIMA = Sum(
    (-1) ** (k - n + r - 1) * binomial(k - 1, n - r) * binomial(n, k) * (-EulerGamma - log(k)),
    (k, n - r + 1, n),
)


@pytest.mark.parametrize(
    ("expression", "family", "quantity", "digits"),
    [
        (BY_MINIMA, "weibull", "mean", 50),
        (math.pi**2 / 3 - harmonic(r - 1, 2) - harmonic(n - r, 2), "logistic", "variance", 8),
    ],
)
def test_a_right_formula_that_is_not_proved_is_confirmed(expression, family, quantity, digits):
    finding = audit.formula(expression, family, quantity)
    assert finding.verdict == "confirmed"
    assert f"to {digits} digits" in finding.evidence
    assert "every rank up to n = 20" in finding.evidence


@pytest.mark.parametrize(
    ("expression", "family", "quantity", "where"),
    [
        (
            MGF.subs(gamma(n - r + 1 - t), gamma(n - r - 1 - t)),
            "logistic",
            "mgf",
            "n = 1, r = 1, t = 1/2",
        ),
        (MEAN + R(1, 10**30), "logistic", "mean", "n = 1, r = 1"),
        (VARIANCE + 1e-30, "logistic", "variance", "n = 1, r = 1"),
        (VARIANCE * (1 + R(1, 10**200)), "logistic", "variance", "n = 1, r = 1"),
        (MEAN + sp.prod(n - m for m in range(1, 62)), "logistic", "mean", "n = 62, r = 1"),
        (MEAN + (n - 1) * (n - 2) * (r - 1), "logistic", "mean", "n = 3, r = 2"),
        (MEAN + sp.floor(n / 500) * (r - 1) * (r - 2), "logistic", "mean", "n = 500, r = 250"),
        (sp.Piecewise((MEAN, n < 2_000_000), (0, True)), "logistic", "mean", "n = 2000000, r = 1"),
        (MEAN + binomial(n, 25) * (r - 1) * (r - 2), "logistic", "mean", "n = 25, r = 3"),
        (polygamma(0, r) - polygamma(0, n - r) - 1 / (n - r), "logistic", "mean", "n = 1, r = 1"),
        (GUMBEL_MEAN, "gumbel_max", "mean", "n = 1, r = 1"),
        (GUMBEL_MEAN.subs(EulerGamma, 0.5772), "weibull", "mean", "n = 1, r = 1"),
        (GUMBEL_MGF, "gumbel_max", "mgf", "n = 1, r = 1, t = 1/2"),
        (pi**2 / 6, "weibull", "variance", "n = 2, r = 2"),
        (log(2) ** 2, "weibull", "covariance", "n = 3, r = 1, s = 2"),
        (1, "logistic", "covariance", "n = 3, r = 1, s = 2"),
        (pi * t / sp.sin(pi * t), "logistic", "mgf", "n = 2, r = 1, t = 1/2"),
    ],
)
def test_a_wrong_formula_meets_its_smallest_counterexample(expression, family, quantity, where):
    finding = audit.formula(expression, family, quantity)
    assert (finding.verdict, finding.counterexample.where) == ("refuted", where)
    assert finding.counterexample.printed != finding.counterexample.actual
    assert finding.correction


def test_a_counterexample_shows_both_values():
    example = audit.formula(pi**2 / 6, "weibull", "variance").counterexample
    # The larger of two has the variance pi^2/6 - 2 log(2)^2.
    expected = [math.pi**2 / 6, math.pi**2 / 6 - 2 * math.log(2) ** 2]
    assert [float(example.printed), float(example.actual)] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("expression", "quantity", "reason"),
    [
        (SERIES + 1, "covariance", "infinite sum"),
        (MEAN + sp.besselj(0, n), "mean", "no error bound for besselj"),
        (sp.Integral(k**r, (k, 0, 1)), "mean", "no error bound for Integral"),
        (Sum(1 / j**3, (j, 1, 10**100 * n)), "mean", "terms"),
        (Sum(Sum(Sum(log(j + k + s), (j, 1, 999)), (k, 1, 999)), (s, 1, 999)), "mean", "too much"),
        ((n + 8) ** (n + 8) ** (n + 8) ** (n + 8), "mean", "too large"),
        (gamma(gamma(gamma(n + 9))), "mean", "needs a rational argument"),
        (SERIES + 2 ** ((n + 999) ** 9), "covariance", "could not be compared"),
        (sp.besselj(0, n) * (n + r + pi + log(n) + log(r)) ** 40, "mean", "no error bound"),
    ],
)
def test_what_cannot_be_decided_says_why(expression, quantity, reason):
    finding = audit.formula(expression, "logistic", quantity)
    assert finding.verdict == "undecided"
    assert reason in finding.evidence


@pytest.mark.parametrize(
    ("expression", "quantity", "error", "message"),
    [
        (MEAN + sp.Symbol("gamma"), "mean", ArgumentError, "unknown symbol 'gamma'.*n and r"),
        (MGF, "mean", ArgumentError, "unknown symbol 't'"),
        (sp.Symbol("nr"), "mean", ArgumentError, "unknown symbol"),
        (sp.Function("psi")(r), "mean", ArgumentError, "undefined function 'psi'"),
        (MEAN, "median", ArgumentError, "quantity must be one of"),
        (sp.Eq(n, r), "mean", ArgumentTypeError, "scalar SymPy expression"),
        (sp.Matrix([n]), "mean", ArgumentTypeError, "scalar SymPy expression"),
        (True, "mean", ArgumentTypeError, "got bool"),
        (sp.Add(*(n**m for m in range(999))), "mean", LimitError, "parts"),
        (n + 2**5000, "mean", LimitError, "bits"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_arguments(expression, quantity, error, message):
    with pytest.raises(error, match=message):
        audit.formula(expression, "logistic", quantity)


def test_text_is_never_evaluated(tmp_path):
    code = f"open({str(tmp_path / 'made')!r}, 'w')"
    for expression in (code, sp.Symbol(code)):
        with pytest.raises((ArgumentTypeError, ArgumentError), match=r"never eval|unknown symbol"):
            audit.formula(expression, "weibull", "mean")
    assert audit.formula(Sum(1, (sp.Symbol(code), 1, n)), "logistic", "mean").verdict == "refuted"
    assert list(tmp_path.iterdir()) == []


def test_a_finding_can_be_pickled():
    finding = audit.formula(n, "logistic", "mean")
    assert pickle.loads(pickle.dumps(finding)).counterexample == finding.counterexample


@pytest.mark.parametrize("value", [R(-7, 3), R(-1, 2), R(1, 3), R(4, 5), R(3), R(0), R(-2)])
@pytest.mark.parametrize(
    "expr",
    [
        sp.polylog(2, t / 4) + sp.polylog(2, 1 - 1 / (t**2 + 1)) + sp.polylog(2, -(t**2)),
        rf(t, 3) + sp.ff(t + R(1, 7), -2, evaluate=False) + rf(t + 3, R(1, 2)) + 1 / gamma(t),
        binomial(t, 3) + binomial(5, t) + binomial(t + 3, R(1, 4)),
        sp.sin(pi * t) + sp.cos(pi * t / 2) ** 2 + (t**2) ** R(1, 3) + (-1) ** sp.floor(t),
        harmonic(t + 3) + harmonic(t + 3, 3) + sp.zeta(3, t + 3) + polygamma(2, t + R(1, 7)),
        Sum(k**2, (k, 3, sp.floor(t))) + sp.Product(k + t + R(1, 7), (k, 1, 3)) + sp.exp(t),
    ],
    ids=range(6),
)
def test_an_enclosure_holds_sympys_value(expr, value):
    found = Ball.of(Enclosure(200, Allowance(10**6))(expr, {t: Fraction(str(value))}), 200)
    expected = sp.re(expr.subs(t, value).doit().evalf(70))
    assert found.radius < 1e-50
    assert abs(R(found.midpoint) - expected) <= R(found.radius) + R(1, 10**65)
