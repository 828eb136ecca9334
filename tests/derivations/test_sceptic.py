"""Every recorded step holds numerically at drawn points of its domain, and the sceptic can tell."""

import os
from importlib import import_module

import pytest
import sympy as sp

from exactwls.derivations import NOTEBOOKS
from exactwls.derivations.symbols import ell, k, n, r, t, u, y
from exactwls.derivations.tools import Domain, Hazard, Standing, Statement, named

from sceptic import objections, points, within_reach

RANKS = Domain((r <= n,), (u,))
DEEPEST = 2.5 if os.environ.get("HYPOTHESIS_PROFILE") == "long" else 1.5
"""Double integrals and series of integrals take minutes in all, so they are left to long runs."""


def evaluable(step):
    """A theorem with premises is tested through the steps that are proved from it."""
    if step.standing is not Standing.DEFINITION and not step.premises:
        stated = (each for each in step.statements if not each.sides[0].has(Hazard))
        yield from filter(None, (within_reach(each, DEEPEST) for each in stated))


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_no_step_meets_an_objection(name):
    steps = import_module(f"exactwls.derivations.{name}").proof.steps
    found = [
        f"{step.position}. {step.claim}: {objection}"
        for step in steps
        for statement in evaluable(step)
        for objection in objections(statement, step.domain, step.position)
    ]
    assert not found, "\n".join(found)


def test_the_ends_of_a_domain_are_drawn():
    drawn = points({n, r, ell, u}, RANKS, False, 6, 0)
    assert all(point[r] <= point[n] and 0 < point[u] < 1 for point in drawn)
    for end in (sp.Eq(r, n), sp.Eq(r, 1), sp.Eq(ell, 0), u < 0.01):
        assert any(end.subs(point) for point in drawn), end


@pytest.mark.parametrize(
    "statement",
    [
        Statement((sp.rf(-2, ell), sp.S.Zero)),
        Statement((sp.gamma(n - r + 1), (n - r) * named("G", sp.gamma(n - r)))),
        Statement((named("x", u), u + sp.Rational(1, 10**20))),
        Statement((sp.Derivative(named("f", sp.gamma(y)), y), sp.polygamma(0, y))),
        Statement((sp.Integral(sp.log(y) * sp.exp(-k * y), (y, 0, sp.oo)), -sp.log(k) / k)),
        Statement((sp.Sum(1 / (ell + n) ** 2, (ell, 1, sp.oo)), sp.polygamma(1, n))),
        Statement((sp.Limit(y * sp.polygamma(1, y), y, sp.oo), sp.S(2))),
        Statement((sp.MatrixSymbol("A", 2, 2) * sp.MatrixSymbol("B", 2, 2), sp.Identity(2))),
        Statement((r, n), "<"),
        Statement((sp.Integral(u ** (t + r - 1), (u, 0, 1)), t > 0), "iff"),
    ],
    ids=str,
)
def test_a_false_statement_meets_an_objection(statement):
    assert list(objections(statement, RANKS))


def test_an_empty_domain_meets_an_objection():
    assert list(objections(Statement((n, n)), Domain((r < n, n < r))))
