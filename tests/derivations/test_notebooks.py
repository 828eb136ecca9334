"""Every notebook runs, as a module and cell by cell, and a wrong step stops it."""

import re
from importlib import import_module, resources

import pytest
import sympy as sp

from exactwls.derivations import NOTEBOOKS, book, calculus
from exactwls.derivations.symbols import t, u, y
from exactwls.derivations.tools import ProofError, Standing, _running, outcome

FOLDER = resources.files("exactwls.derivations")

# For each notebook, a slip in a definition or a result, and the step that must catch it.
SLIPS = {
    "calculus": ("(1 - u) ** (b - 1)", "(1 - u) ** b", "independent"),
    "sampling_moments": ("n * A0 + A0", "n * A1 + A0", "At the estimates"),
    "rank_distribution": ("b - 1 - i, i)\nproof", "b - i, i)\nproof", "Each gives the next"),
    "distributions": ("z + gumbel_mean", "z - gumbel_mean", "Its MGF"),
    "order_statistics": ("(w - v) ** (s - r - 1)", "(w - v) ** (s - r)", "joint density"),
    "logistic_moments": (
        "    derivative.subs(t, 0),",
        "    2 * derivative.subs(t, 0),",
        "The cumulants",
    ),
    "gumbel_moments": (
        "expectation(log_integrals[m])",
        "expectation(log_integrals[m] + (m - 1) * j)",
        "second",
    ),
    "large_sample": ("value.subs(q, p),", "2 * value.subs(q, p),", "logistic variance"),
    "least_squares": ("sp.exp(-theta1 / theta2)", "sp.exp(theta1 / theta2)", "line of this shape"),
    "likelihood": ("k)] / 2 + logs", "k)] + logs", "first order"),
    "logistic_joint_mgf": ("unfold(T.subs(ell, 0))", "unfold(T.subs(ell, 1))", "hypergeometric"),
    "series_tail": ("p2 - p3, p3", "p2 + p3, p3", "The relation"),
    "logistic_covariance": ("sp.rf(n + 1, ell)", "sp.rf(n, ell)", "term by term"),
    "logistic_recurrences": (
        "(n + 1) * sp.polygamma(1, n + 1)",
        "n * sp.polygamma(1, n + 1)",
        "The start",
    ),
    "gumbel_products": ("- k * sp.polylog", "+ k * sp.polylog", "kernel in closed form"),
    "gumbel_spacings": ("f * Lg / rate - earlier", "f * Lg / rate + earlier", "increment"),
    "series_forms": ("step = d - a, b, d - c,", "step = d - a, b, e - c,", "new excess"),
    "gumbel_trapezoid": ("(n - r) / r * (sp.exp(x) - 1)", "(n - r) / r * sp.exp(x)", "next"),
    "weibull_moments": ("sp.rf(t + 2, ell)", "sp.rf(t + 1, ell)", "ratio"),
    "loglogistic_moments": ("(r + t) * (n - r)", "(r - t) * (n - r)", "next"),
    "progressive_censoring": ("running, size - life + 1", "running, size - life + 2", "walk"),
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
    assert len(imported) >= 4
    assert [step for _, steps in _running.run(name, {}) for step in steps] == imported


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_wrong_step_fails(name):
    right, wrong, step = SLIPS[name]
    assert source(name).count(right) == 1
    with pytest.raises(ProofError, match=step):
        exec(source(name).replace(right, wrong), {"__name__": f"exactwls.derivations.{name}"})


MAIN_RESULTS = """
    logistic_moments.mgf logistic_moments.mean logistic_moments.variance gumbel_moments.mgf
    gumbel_moments.continuation gumbel_moments.pole gumbel_moments.moment-1 gumbel_moments.moment-2
    gumbel_moments.variance logistic_joint_mgf.series logistic_covariance.series
    logistic_covariance.integral logistic_covariance.rational gumbel_products.covariance
    gumbel_spacings.integral series_tail.sums series_tail.bound gumbel_trapezoid.ends
    gumbel_trapezoid.step
"""


@pytest.mark.parametrize("reference", MAIN_RESULTS.split())
def test_a_main_result_exists_for_every_size_and_rests_on_classical_theorems(reference):
    step = book.find_step(reference)
    assert step.standing is Standing.PROVED
    assert {each.relation for each in step.statements} <= {"=", "<="}
    assert {each.notebook for each in step.rests_on} == {"calculus"}


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_only_calculus_assumes_and_no_proof_rests_on_a_check(name):
    for step in import_module(f"exactwls.derivations.{name}").proof.steps:
        assert name == "calculus" or step.standing is not Standing.ASSUMED, step.claim
        assert not step.domain.partial, step.claim
        if step.standing is Standing.PROVED:
            assert all(each.notebook == "calculus" for each in step.rests_on), step.claim


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_no_formula_is_displayed_by_hand(name):
    steps = import_module(f"exactwls.derivations.{name}").proof.steps
    results = source(name).rpartition("## Results")[2]
    assert "$$" not in source(name)
    for text in (results, *(step.claim for step in steps)):
        formulas = " ".join(re.findall(r"\$(.*?)\$", text, re.S))
        assert not re.search(r"[=<>]|\\[lg]e\b", formulas), text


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
    assert displayed_symbols(sp.Tuple(*sides)) - explained - {outcome} == set()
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
