"""The checker accepts identities, and nothing else."""

import subprocess
import sys

import pytest
import sympy as sp
from sympy import exp, gamma, log, polygamma, polylog, sqrt

from exactwls.derivations.tools._proof import Proof, ProofError, are_equal

x, y = sp.symbols("x y", positive=True)
t, z = sp.symbols("t z", real=True)
n, r = sp.symbols("n r", integer=True, positive=True)
c = sp.Symbol("c")


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (r * sp.binomial(n, r), 1 / sp.beta(r, n - r + 1)),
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
