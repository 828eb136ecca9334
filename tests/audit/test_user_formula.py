"""``audit.formula``: right formulas pass, wrong ones meet their smallest counterexample."""

import math
import pickle
from fractions import Fraction

import pytest
import sympy as sp
from sympy import EulerGamma, Integral, Sum, binomial, gamma, harmonic, log, oo, pi, polygamma, rf

from exactwls import ArgumentError, ArgumentTypeError, LimitError, audit
from exactwls._balls import Ball
from exactwls.audit._formula import _verdict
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
    assert finding.rests_on
    assert all(step.claim in finding.evidence for step in finding.rests_on)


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


u, v, x, m, c, shape, scale = sp.symbols("u v x m c shape scale")
RANK = u ** (r - 1) * (1 - u) ** (n - r) / sp.beta(r, n - r + 1)
PAIR = v ** (r - 1) * (u - v) ** (s - r - 1) * (1 - u) ** (n - s) * gamma(n + 1)
PAIR /= gamma(r) * gamma(s - r) * gamma(n - s + 1)
GUMBEL = RANK.subs(u, 1 - sp.exp(-sp.exp(x))) * sp.exp(x - sp.exp(x))
WEIBULL = RANK.subs(u, 1 - sp.exp(-x)) * sp.exp(-x)
LIEBLEIN = gamma(1 + k / c) * alternating(RATE ** (-1 - k / c))
FISK = MGF.subs(t, 1 / shape)
NEAR = Sum(rf(r, k) / (k * rf(n + 1, k)) * Sum(1 / (s + j), (j, 0, k - 1)), (k, 1, oo))
FIRST, LAST = {"where": sp.Eq(r, 1)}, {"where": sp.Eq(r, n)}

# As textbooks print them: the formula, a typo in it, what it is for, and its options.
ESTIMATED = [
    (NEAR + polygamma(1, s), (k - 1, k), "logistic covariance", {}),
    (
        Sum(1 / (k + r) ** 2 + 1 / (k + n - r + 1) ** 2, (k, 0, oo)),
        (k + r, k + n),
        "logistic variance",
        {},
    ),
    (
        4 * Sum((-1) ** (k + 1) / k**2, (k, 1, oo)),
        (k + 1, k),
        "logistic variance",
        {"where": sp.Eq(n, 1)},
    ),
    (
        sp.hyper([1, r, r], [r + 1, r + 1], 1) / r**2 + polygamma(1, n - r + 1),
        (r + 1, r + 2),
        "logistic variance",
        {},
    ),
    (
        sp.Product(1 / (1 + t / (k + r)) / (1 - t / (k + r)), (k, 0, oo)),
        (k + r, k + n),
        "logistic mgf",
        {"where": sp.Eq(n, 2 * r - 1) & (t**2 < 2)},
    ),
    (Integral(log(-log(1 - u)) * RANK, (u, 0, 1)), (r - 1, r), "weibull mean", {}),
    (Integral(x**m * GUMBEL, (x, -oo, oo)), (m, m + 1), "gumbel_min raw_moment", FIRST),
    (
        Integral(x ** (1 / c) * WEIBULL, (x, 0, oo)),
        (1 / c, c),
        "weibull mean",
        {"shape": c, **LAST},
    ),
    (
        Integral(log(v / (1 - v)) * log(u / (1 - u)) * PAIR, (v, 0, u), (u, 0, 1)),
        (n - s, n - r),
        "logistic product_moment",
        {"where": sp.Eq(r, 1) & sp.Eq(s, n) & (n < 4)},
    ),
]
CLOSED = [
    (LIEBLEIN, (1 + k / c, k / c + 2), "weibull raw_moment", {"shape": c}),
    (LIEBLEIN.subs({k: 1, c: 2}), (RATE, RATE + 1), "weibull mean", {"shape": 2}),
    (scale * FISK, (scale, scale**2), "loglogistic mean", {}),
    (MGF.subs(t, 2 / shape) - FISK**2, (2 / shape, 3 / shape), "loglogistic variance", {}),
    (VARIANCE + MEAN**2, (MEAN**2, 0), "logistic raw_moment", {"order": 2}),
    (
        polygamma(2, r) - polygamma(2, n - r + 1) + 3 * MEAN * VARIANCE + MEAN**3,
        (MEAN**3, 0),
        "logistic raw_moment",
        {"order": 3},
    ),
    (pi**2 / 6, (pi, 3), "weibull variance", FIRST),
    (EulerGamma + log(n), (n, n + 1), "gumbel_max mean", LAST),
    (2 * polygamma(1, r), (r, n), "logistic variance", {"where": sp.Eq(n, 2 * r - 1)}),
    (gamma(1 + m / shape) / n ** (m / shape), (n, n + 1), "weibull raw_moment", FIRST),
    (Sum(1 / j**2, (j, n - r + 1, n)), (r, s), "weibull covariance", {"shape": 1}),
]


@pytest.mark.parametrize(
    ("expression", "typo", "subject", "options", "is_estimated"),
    [(*each, True) for each in ESTIMATED] + [(*each, False) for each in CLOSED],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_textbook_formula_holds_and_its_typo_is_refuted(
    expression, typo, subject, options, is_estimated, monkeypatch
):
    # Small cases show the same, and a proof that fails takes seconds.
    largest = 2 if expression.has(Integral) else 4
    options = options | {"where": options.get("where", sp.true) & (n <= largest)}
    if is_estimated:
        monkeypatch.setattr(_verdict, "matching_form", lambda *_: None)
    right = audit.formula(expression, *subject.split(), **options)
    wrong = audit.formula(expression.xreplace(dict([typo])), *subject.split(), **options)
    assert (right.verdict.holds, wrong.verdict) == (True, "refuted"), (
        right.evidence,
        wrong.evidence,
    )
    assert wrong.correction
    assert wrong.bound == ("estimated" if is_estimated else "proved")
    for finding in (right, wrong):
        labels = ["no proved bound" in each for each in (finding.evidence, repr(finding))]
        assert labels == [finding.bound == "estimated"] * 2


def test_a_typo_in_the_covariance_series_has_its_true_value():
    finding = audit.formula(SERIES.xreplace({s + k: s + k + 1}), "logistic", "covariance")
    # At n = 2 the covariance is 1, and the typo adds this to it.
    gain = math.fsum(2 / (i * (i + 1) * (i + 2) ** 2) for i in range(1, 3000))
    assert finding.counterexample.where == "n = 2, r = 1, s = 2"
    assert float(finding.counterexample.printed) == pytest.approx(1 + gain, abs=1e-5)


def test_lieblein_and_a_condition_are_proved():
    finding = audit.formula(LIEBLEIN, "weibull", "raw_moment", shape=c, where=n < 4)
    assert (finding.verdict, finding.bound) == ("proved", "exact")
    assert audit.formula(-EulerGamma - log(n), "weibull", "mean", **FIRST).verdict == "proved"


def test_a_condition_limits_the_cases():
    finding = audit.formula(pi**2 / 6, "weibull", "variance", where=(r > 2) & (n > 40))
    assert finding.counterexample.where == "n = 41, r = 3"
    for nowhere in (r > n, sp.Eq(r, R(1, 2)), sp.Eq(r, 1) & sp.Eq(r, n + 1)):
        assert audit.formula(0, "weibull", "mean", where=nowhere).verdict == "undecided"


@pytest.mark.parametrize(
    ("subject", "options", "error", "message"),
    [
        ("weibull mean", {"where": r == 1}, ArgumentTypeError, r"Eq\(r, 1\)"),
        ("weibull mean", {"where": "r = 1"}, ArgumentTypeError, "SymPy relation"),
        ("weibull mean", {"where": t > 0}, ArgumentError, "unknown symbol 't'"),
        ("weibull mean", {"order": 2}, ArgumentError, "order is for a raw_moment"),
        ("weibull raw_moment", {}, ArgumentError, "needs an order"),
        ("weibull raw_moment", {"order": 9}, LimitError, "order must be"),
        ("weibull mean", {"shape": -1}, ArgumentError, "positive"),
        ("weibull mean", {"shape": r}, ArgumentError, "another meaning"),
        ("weibull mgf", {"shape": 2}, ArgumentError, "not an MGF"),
        ("logistic mean", {"shape": c}, ArgumentError, "positive family"),
    ],
)
def test_bad_options(subject, options, error, message):
    with pytest.raises(error, match=message):
        audit.formula(n, *subject.split(), **options)


def test_a_counterexample_shows_both_values():
    example = audit.formula(pi**2 / 6, "weibull", "variance").counterexample
    # The larger of two has the variance pi^2/6 - 2 log(2)^2.
    expected = [math.pi**2 / 6, math.pi**2 / 6 - 2 * math.log(2) ** 2]
    assert [float(example.printed), float(example.actual)] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("expression", "quantity", "reason"),
    [
        (Sum(r / k, (k, 1, oo)), "mean", "does not seem to converge"),
        (MEAN + Sum((-1) ** k, (k, 0, oo)) - R(1, 2), "mean", "does not seem to converge"),
        (Integral(r / k, (k, 0, 1)), "mean", "does not seem to converge"),
        (Integral(sp.Abs(k - R(1, 3)), (k, 0, 1)), "mean", "do not settle"),
        (Integral(sp.besselj(0, k), (k, 0, 1)), "mean", "besselj cannot be evaluated"),
        (MEAN + sp.besselj(0, n), "mean", "no error bound for besselj"),
        (Integral(k**r, k).subs(k, n), "mean", "lacks a limit"),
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
