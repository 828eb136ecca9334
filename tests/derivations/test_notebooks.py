"""Every notebook runs, as a module and cell by cell, and a wrong step stops it."""

import re
from importlib import import_module, resources

import pytest
import sympy as sp

from exactwls.derivations import NOTEBOOKS, calculus
from exactwls.derivations.symbols import t, u, y
from exactwls.derivations.tools import ProofError, Standing, _running, unfold
from exactwls.derivations.tools._prover import agree

FOLDER = resources.files("exactwls.derivations")

# For each notebook, a slip in a definition or a result, and the step that must catch it.
SLIPS = {
    "sampling_moments": ("n * A0 + A0", "n * A1 + A0", "At the estimates"),
    "calculus": ("(1 - u) ** (b - 1)", "(1 - u) ** b", "independent"),
    "distributions": ("z + gumbel_mean", "z - gumbel_mean", "Its MGF"),
    "order_statistics": ("(w - v) ** (s - r - 1)", "(w - v) ** (s - r)", "joint density"),
    "logistic_moments": ("gamma(n - r + 1 - t)", "gamma(n - r - 1 - t)", "closed form"),
    "gumbel_moments": ("rate = n - r + 1 + j", "rate = n - r + j", "Term .j"),
    "large_sample": ("1 / (n * q * (1 - p))", "1 / (n * p * (1 - q))", "logistic covariance"),
    "least_squares": ("sp.exp(-theta1 / theta2)", "sp.exp(theta1 / theta2)", "line of this scale"),
    "likelihood": ("skew / 2 + cross", "skew + cross", "exact bias"),
    "logistic_joint_mgf": ("sp.gamma(n + t1 + 1 + ell)", "sp.gamma(n + t1 + ell)", "Term .l"),
    "series_tail": ("p2 - p3, p3", "p2 + p3, p3", "The relation"),
    "logistic_covariance": ("sp.rf(n + 1, ell)", "sp.rf(n, ell)", "What term"),
    "logistic_recurrences": ("sp.rf(s + 2, ell)", "sp.rf(s + 1, ell)", "The difference"),
    "gumbel_products": ("- k * sp.polylog", "+ k * sp.polylog", "kernel in closed form"),
    "gumbel_spacings": ("f * Lg / rate - earlier", "f * Lg / rate + earlier", "increment"),
    "series_forms": ("step = d - a, b, d - c,", "step = d - a, b, e - c,", "new variable"),
    "gumbel_trapezoid": ("(n - r) / r * (sp.exp(x) - 1)", "(n - r) / r * sp.exp(x)", "next"),
    "weibull_moments": ("sp.rf(t + 2, ell)", "sp.rf(t + 1, ell)", "telescope"),
    "loglogistic_moments": ("kept = -drift", "kept = drift", "recurrence"),
    "progressive_censoring": ("running, size - life + 1", "running, size - life + 2", "mixture"),
    "any_censoring": ("FG.subs(z, z + w + k)", "FG.subs(z, z + w - k)", "Gumbel interval"),
}


def source(name):
    return FOLDER.joinpath(f"{name}.py").read_text("utf-8")


def test_the_list_has_every_notebook():
    files = [path for path in FOLDER.iterdir() if path.name.endswith(".py")]
    found = [path.name[:-3] for path in files if path.read_text("utf-8").startswith("# %%")]
    assert sorted(found) == sorted(NOTEBOOKS)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_cells_check_the_same_steps_as_the_module(name):
    imported = import_module(f"exactwls.derivations.{name}").proof.steps
    assert len(imported) >= 5
    assert [step for _, steps in _running.run(name, {}) for step in steps] == imported


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_wrong_step_fails(name):
    right, wrong, step = SLIPS[name]
    assert source(name).count(right) == 1
    with pytest.raises(ProofError, match=step):
        exec(source(name).replace(right, wrong), {"__name__": name})


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_no_proved_equation_survives_a_changed_side(name):
    steps = import_module(f"exactwls.derivations.{name}").proof.steps
    proved = [step for step in steps if step.standing is Standing.PROVED]
    equations = [(x.sides, step) for step in proved for x in step.statements if x.relation == "="]
    assert equations
    for sides, step in equations[:: max(len(equations) // 4, 1)]:
        first, last = map(unfold, sides[-2:])
        if not last.is_Matrix:
            assert not agree(first, last + 1, step.domain), step.claim


def displayed_symbols(expr):
    """A name hides its value, and shows its slots."""
    if isinstance(expr, sp.Symbol | sp.MatrixSymbol):
        return {expr}
    parts = expr.args[:3] if isinstance(expr, sp.Limit) else getattr(expr, "slots", expr.args)
    return set().union(*map(displayed_symbols, parts))


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_explains_its_symbols_and_ends_with_its_results(name):
    proof = import_module(f"exactwls.derivations.{name}").proof
    sides = [side for step in proof.steps for each in step.statements for side in each.sides]
    explained = set(sp.flatten(proof.symbols, cls=tuple))
    assert displayed_symbols(sp.Tuple(*sides)) - explained == set()
    assert proof.notebook == name
    assert re.findall(r"(?m)^# (##.*)", source(name))[-1] == "## Results"


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_jupytext_reads_the_same_cells(name):
    jupytext = pytest.importorskip("jupytext")
    cells = jupytext.reads(source(name), "py:percent").cells
    found = [_running.Cell(cell.source.strip(), cell.cell_type == "code") for cell in cells]
    assert found == _running.read(name)


@pytest.mark.parametrize(
    ("rule", "integrand", "variable"),
    [
        (calculus.beta_integral, u**t * (1 + u), u),
        (calculus.beta_integral, u**u, u),
        (calculus.beta_integral, u + u**2, u),
        (calculus.gamma_integral, sp.exp(-(y**2)), y),
        (calculus.gamma_integral, sp.log(y) * sp.exp(-y), y),
    ],
)
def test_an_integral_rule_refuses_other_integrands(rule, integrand, variable):
    with pytest.raises(ProofError):
        rule(integrand, variable)


@pytest.mark.parametrize(
    ("rule", "integrand", "variable"),
    [(calculus.beta_integral, u ** -sp.Rational(3, 2), u), (calculus.gamma_integral, sp.exp(y), y)],
)
def test_an_integral_rule_refuses_a_divergent_integral(rule, integrand, variable):
    with pytest.raises(ProofError, match="diverges"):
        rule(integrand, variable)
