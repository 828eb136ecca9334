"""The audit's statistics and printers, and its Python interface."""

import math
import pickle
import re

import numpy as np
import pytest
import sympy as sp
from scipy import stats

from exactwls import ArgumentError, ArgumentTypeError, audit, fast
from exactwls._typesetting import latex
from exactwls.audit import _claims
from exactwls.audit._checks import Measured, _cancellation
from exactwls.audit._checks._printed_tables import score
from exactwls.audit._figures import Figure
from exactwls.audit._lab import Lab
from exactwls.audit._notation import Digits, Var, beta_hat, plain, significant
from exactwls.audit._records import Plot, Series
from exactwls.audit._reports._html import html
from exactwls.audit._reports._markdown import markdown
from exactwls.audit._reports._outline import Paragraph
from exactwls.audit._reports._svg import svg
from exactwls.derivations.symbols import n, r, s


@pytest.mark.parametrize("z", [-4.6, -2, 0, 2, 4.6])
def test_the_score_of_a_mean_of_squared_normal_values(z):
    """Such a mean has a gamma law."""
    average = stats.gamma(500, scale=1 / 500).ppf(stats.norm.cdf(z))
    assert score(average, 1, math.sqrt(2 / 1000)) == pytest.approx(z, abs=0.18)


def test_the_score_allows_for_a_heavy_tail():
    means = np.random.default_rng(0).lognormal(sigma=1.8, size=(3000, 1000)).mean(axis=1)
    law = stats.lognorm(1.8)
    mean, error = law.mean(), law.std() / math.sqrt(1000)
    plain, scores = (means - mean) / error, np.array([score(x, mean, error) for x in means])
    assert sum(abs(scores) > 4.6) < sum(abs(plain) > 4.6)
    assert score(-0.1, mean, error) == -math.inf


def test_the_jackknife_error_of_a_function_of_a_mean():
    values = np.random.default_rng(0).normal(3, 2, 100_000)
    figure = Figure.mean(values) ** 2
    assert figure.value == pytest.approx(values.mean() ** 2)
    assert figure.error == pytest.approx(2 * 3 * 2 / math.sqrt(len(values)), rel=0.25)


def test_errors_of_quadrature_add_up():
    a, b = Figure.computed(2, 1e-6), Figure.computed(-4, 1e-5)
    figure = 1 - 3 / abs(b) * a**2
    assert (figure.value, figure.error) == pytest.approx((-2, 3e-6 + 0.75e-5), rel=1e-4)
    assert (str(figure), figure.sign, (a - 2.000003).sign) == ("-2.0000", -1, 0)
    mixed = Figure.mean(np.arange(1000.0) % 7) + 1000 * b
    assert mixed.error == pytest.approx(Figure.mean(np.arange(1000.0) % 7).error + 0.01)


def test_the_float64_sums_are_right_at_first():
    logs = [np.euler_gamma + math.log(k) for k in range(1, 6)]
    sums = [_cancellation._sums(5, rank, logs, math.pi**2 / 6) for rank in range(1, 6)]
    true = fast.moments("weibull", 5)
    assert np.allclose(sums, np.transpose([true.mean, true.variance]), rtol=0, atol=1e-13)
    errors = _cancellation._errors(Lab(0))
    assert errors[5].variance < 1e-12 < 1 < errors[40].variance


@pytest.mark.parametrize(
    ("expr", "text", "typeset"),
    [
        (s - r, "s - r", "s - r"),
        (sp.polygamma(1, n - r), "psi'(n - r)", r"\psi'(n - r)"),
        (sp.Lt(n, Digits("1.0e-9")), "n < 1.0e-9", r"n < 1.0 \times 10^{-9}"),
        (Var(beta_hat), "Var(beta_hat)", r"\operatorname{Var}(\hat{\beta})"),
    ],
)
def test_formulas_are_printed_faithfully(expr, text, typeset):
    assert (plain(expr), latex(expr)) == (text, typeset)


def test_significant_digits():
    assert [significant(x, 3) for x in (sp.pi, 9.999e-31, -0.04567)] == [
        "3.14",
        "1.00e-30",
        "-0.0457",
    ]


def test_prose_stays_prose():
    blocks = [Paragraph("a<b *c* & `eq1` `<i>`")]
    assert markdown(blocks, {"eq1"}) == "a\\<b \\*c\\* & [`eq1`](#eq1) `<i>`\n"
    link = '<a href="#eq1"><code>eq1</code></a>'
    assert f"<p>a&lt;b *c* &amp; {link} <code>&lt;i&gt;</code></p>" in html(blocks, {"eq1"})


def test_a_point_lies_on_its_grid_line():
    plot = Plot("", "x", "y", (1, 2, 3), (Series("s", (1e-4, 1e-2, 1), "solid"),), True)
    picture = svg(plot)
    heights = re.findall(r",([\d.]+)", re.search(r'points="(.*?)"', picture)[1])
    grid = {b: a for a, b in re.findall(r'd="M\d+ ([\d.]+)H\d+"/><text.*?>(.*?)<', picture)}
    assert heights == [grid["1e-4"], grid["1e-2"], grid["1"]]


def test_a_released_finding_still_finds_its_check():
    assert pickle.loads(b"cexactwls.audit._checks._inequalities\nSimulated\n.") is Measured


def test_ids_are_distinct():
    assert len(audit.claims()) == sum(len(topic.CLAIMS) for topic in _claims._TOPICS)


def test_a_partial_report(tmp_path):
    report = audit.run(["EQ2", "eq1", "eq2"])
    assert [finding.id for finding in report] == ["eq2", "eq1"]
    assert report.estimator_stands is None
    assert "estimator stands" not in report.render("markdown")
    with pytest.raises(ArgumentError, match="not part of this audit"):
        report["eq3"]
    report.write(tmp_path / "a.MD")
    assert (tmp_path / "a.MD").read_text() == report.render("markdown")


@pytest.mark.parametrize(
    ("claims", "seed", "error", "message"),
    [
        ([], 0, ArgumentError, "at least one ID"),
        (3, 0, ArgumentTypeError, "must be a string"),
        ("tabel1", 0, ArgumentError, "nearest are table1"),
        ("eq1", -1, ArgumentError, "seed"),
    ],
)
def test_bad_arguments(claims, seed, error, message):
    with pytest.raises(error, match=message):
        audit.run(claims, seed=seed)


def test_a_report_holds_the_ids_that_were_run():
    report = audit.run("eq1")
    assert ["EQ1" in report, report["eq1"] in report, "eq2" in report] == [True, True, False]
