"""The checker accepts identities, and nothing else."""

import subprocess
import sys

import pytest
import sympy as sp
from sympy import Integral, Sum, binomial, exp, gamma, log, oo, polygamma, polylog, rf, sqrt

from exactwls.derivations.tools import Proof, ProofError, are_equal, named

x, y = sp.symbols("x y", positive=True)
t, z = sp.symbols("t z", real=True)
n, r = sp.symbols("n r", integer=True, positive=True)
l, m = sp.symbols("l m", integer=True, nonnegative=True)  # noqa: E741
c = sp.Symbol("c")
A, B = sp.symbols("A B", commutative=False)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (r * binomial(n + r, r), 1 / sp.beta(r, n + 1)),
        (rf(-2, l + 3), 0),
        (binomial(t, l + 1) * (l + 1), binomial(t, l) * (t - l)),
        (1 / gamma(n - r), (n - r) / gamma(n - r + 1)),
        (Integral(x**y * exp(-2 * x), (x, 0, oo)), gamma(y + 1) / 2 ** (y + 1)),
        (Sum(x * l, (l, 0, n)) + Sum(l, (l, 0, n)), (x + 1) * Sum(l, (l, 0, n))),
        (sp.Derivative(named("f(#1)", x**3, x), x), 3 * x**2),
        (sp.rf(t, n + 1), (t + n) * sp.rf(t, n)),
        (polygamma(1, x + 1), polygamma(1, x) - 1 / x**2),
        (exp(t * log(x * y + x)), x**t * (1 + y) ** t),
        ((-1) ** (n + 1), -((-1) ** n)),
        (polylog(2, x).diff(x), -log(1 - x) / x),
        ((x, y), (x, exp(log(y)))),
        (sp.Matrix([x * (1 + y)]), sp.Matrix([x + x * y])),
    ],
)
def test_identities_pass(left, right):
    assert are_equal(left, right)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (gamma(n - r + 1 - t), gamma(n - r - 1 - t)),
        (rf(-2, l), 0),
        (rf(-1, l), rf(-6, l)),
        (rf(-2, t), 0),
        (rf(-l, l), 0),
        (rf(t, t), gamma(2 * t) / gamma(t)),
        (binomial(-1, l), binomial(-3, l)),
        (binomial(-n, l), gamma(1 - n) / (gamma(l + 1) * gamma(1 - n - l))),
        (sp.beta(-n, l + 1), gamma(-n) * gamma(l + 1) / gamma(l + 1 - n)),
        (sp.S.Zero**l, sp.S.Zero ** (l + 1)),
        (sp.Matrix([0.5]), sp.Matrix([sp.S.Half])),
        (sp.Matrix([x + 0.5]), sp.Matrix([x + 0.5])),
        (0.5 * sp.MatrixSymbol("A", n, n), sp.MatrixSymbol("A", n, n) / 2),
        ((x, 0.5), (x, sp.S.Half)),
        (named("h", 0.5), sp.S.Half),
        (sp.Matrix([oo]), sp.Matrix([oo])),
        (sp.zeros(2, 1), sp.zeros(1, 2)),
        (sp.zeros(1, 1), 0),
        (A * B, B * A),
        (Integral(x**t * exp(-x), (x, 0, oo)), gamma(t + 1)),
        (Integral(x**-2, (x, 0, 1)), Integral(x**-2, (x, 0, 1)) + 1),
        (Integral(sqrt(z**2), (z, -1, 0)), Integral(z, (z, -1, 0))),
        (Sum(l, (l, 0, n)), Sum(l, (l, 1, n + 1))),
        (l * Sum(l, (l, 0, n)), Sum(l**2, (l, 0, n))),
        (sp.Derivative(Integral(x**y, (x, 0, 1)), y), Integral(x**y * log(x), (x, 0, 1))),
        (sqrt(t**2), t),
        (sqrt(c**2), c),
        (log(t**2), 2 * log(t)),
        (log(t * z), log(t) + log(z)),
        ((t * z) ** x, t**x * z**x),
        ((1 - x) ** t, (x - 1) ** t),
        (((1 - x) * (1 - y)) ** t, (1 - x) ** t * (1 - y) ** t),
        (log(exp(c)), c),
        ((-1) ** n, 1),
        (x ** (t / 2), x**t),
        (sp.pi, sp.Rational(314159265358979323846, 10**20)),
        (sp.Float(0.5), sp.S.Half),
        (sp.nan, sp.nan),
        (sp.zoo, sp.zoo),
        (sp.oo, sp.oo),
        ((gamma(x + 1) - x * gamma(x)) / ((x + 1) ** 2 - x**2 - 2 * x - 1), 0),
        ((x, y), (x,)),
        ((x, y), (x, x)),
        (sp.Matrix([x, y]), sp.Matrix([x, x])),
        (sp.MatrixSymbol("A", n, n).T, sp.MatrixSymbol("A", n, n)),
    ],
)
def test_other_statements_fail(left, right):
    proof = Proof()
    with pytest.raises(ProofError, match="the claim"):
        proof.equal("the claim", left, right)
    assert proof.steps == []


def test_the_unit_interval_is_assumed_only_when_stated():
    sides = ((1 - x) * (1 - y)) ** t, (1 - x) ** t * (1 - y) ** t
    assert are_equal(*sides, unit=[x, y])
    assert not are_equal(*sides)


@pytest.mark.parametrize(
    ("left", "right", "where"),
    [
        (r * binomial(n, r), 1 / sp.beta(r, n - r + 1), r <= n),
        (rf(n - r, l + 1), (n - r + l) * rf(n - r, l), r < n),
        (Integral(x**t * exp(-x), (x, 0, oo)), gamma(t + 1), t > -1),
    ],
)
def test_a_side_condition_must_be_established(left, right, where):
    assert are_equal(left, right, where=where)
    assert not are_equal(left, right)
    assert not are_equal(left, right, where=where.gts - where.lts > -2)


def test_a_step_keeps_its_whole_equation_and_its_conditions():
    proof, name = Proof(given=[r <= n, m < n]), named("B", sp.beta(r, n - r + 1))
    assert proof.equal("c", 1 / name, r * binomial(n, r), label="c") == r * binomial(n, r)
    assert proof["c"].statements[0].sides == (1 / name, r * binomial(n, r))
    assert proof["c"].domain.where == (r <= n,)
    with pytest.raises(ProofError, match="already in use"):
        proof.equal("d", x, x, label="c")
    with pytest.raises(TypeError, match="no option wehre"):
        proof.equal("d", x, x, wehre=x > 1)


def test_every_link_of_a_chain_is_checked():
    for sides in ((x, y, x), (x, x, y), ((x, y), (x, y), (x, x))):
        with pytest.raises(ProofError):
            Proof().equal("chain", *sides)


def test_an_exact_check_fails_at_any_wrong_point():
    sides, proof = (Sum(l, (l, 0, n)), n**2 - n + 1), Proof()
    proof.equal_at("early", *sides, points=[{n: 1}, {n: 2}], cases="n < 3")
    assert proof.steps[0].standing == "checked"
    for points in ([], [{n: 1}, {n: 3}]):
        with pytest.raises(ProofError):
            proof.equal_at("late", *sides, points=points, cases="")


def test_a_numerical_check_holds_to_its_digits_only():
    sides, proof = (Integral(x / (exp(x) - 1), (x, 0, oo)), sp.pi**2 / 6 + y), Proof()
    options = {"points": [{y: sp.Rational(1, 10**9)}], "cases": "one point"}
    proof.close("near", *sides, digits=8, **options)
    assert (proof.steps[0].standing, proof.steps[0].cases) == (
        "numerical",
        "one point, to 8 digits",
    )
    with pytest.raises(ProofError):
        proof.close("nearer", *sides, digits=10, **options)


def test_an_assumption_needs_a_reason():
    with pytest.raises(ProofError, match="needs its reason"):
        Proof().assume("unexplained", x, y)


def test_inequalities_follow_from_the_conditions():
    proof, ratio = Proof(given=[r <= n], unit=[x]), named("q", r * x / n)
    proof.holds("positive", ratio > 0)
    proof.holds("at most x", ratio <= x)
    for wrong in (ratio < x, ratio > x, ratio >= x / 2, named("h", 0.5) > 0):
        with pytest.raises(ProofError):
            proof.holds("wrong", wrong)


def test_a_range_is_recorded_and_every_case_counts():
    proof = Proof()
    proof.equal_over("squares", "m < 2", ((m * m, m) for m in range(2)))
    assert [step.cases for step in proof.steps] == ["m < 2"]
    for stop in (0, 3):
        with pytest.raises(ProofError):
            proof.equal_over("squares", "", ((m * m, m) for m in range(stop)))


@pytest.mark.parametrize("condition", [t > 0, x < 0, None, 1, x])
def test_an_undecided_or_false_condition_fails(condition):
    with pytest.raises(ProofError):
        Proof().holds("the claim", condition)


def test_checks_survive_optimisation(tmp_path):
    code = "from exactwls._proof import Proof; Proof().equal('wrong', 1, 2)"
    done = subprocess.run([sys.executable, "-O", "-c", code], capture_output=True, cwd=tmp_path)
    assert b"ProofError: wrong" in done.stderr
