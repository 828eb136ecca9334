"""Everything that needs the whole audit, or its simulations. They run once."""

import hashlib
import json
import math
import re
from dataclasses import replace
from itertools import product
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import sympy as sp

import exactwls
from exactwls import audit
from exactwls.audit import _run
from exactwls.audit._checks import _printed_tables
from exactwls.audit._checks._inequalities import Computed, Measured
from exactwls.audit._claims import _comparisons, _standard_errors
from exactwls.audit._figures import Figure
from exactwls.audit._findings import CLAIMS, judge
from exactwls.audit._lab import FAMILIES, Lab
from exactwls.audit._notation import MSE, Digits, bias, equation, ml, wls
from exactwls.estimation import _paper

from pages import Page

DOCS = Path(__file__).resolve().parents[2] / "docs"

EXPECTED = {
    "refuted": """residual-laws determinant-instability logistic-mgf logistic-residual-mean
        eq6-support quantile-definition logistic-variance-flip eq11 weibull-substitution
        weibull-first-residual-mean weibull-first-residual-square simulation-accuracy table1
        table2 eq3-range shape-symbol pareto-case logistic-line""",
    "proved": """eq1 eq2 eq3 loglogistic-moment-existence burr-case eq4 logit-law eq5
        beta-law logistic-mgf-integral logistic-mean logistic-variance
        logistic-variance-ends eq6 joint-mgf-integral joint-mgf-series eq7 eq8
        logistic-mean-approximation gls-solution ml-bias-scale weibull-line gumbel-law log-integral
        log-squared-integral weibull-mean weibull-second-moment weibull-first-variance
        distribution-free no-moments-needed""",
    "confirmed": """full-rank small-determinants asymptotic-determinant ridge-no-gain
        logistic-determinant full-gls-no-gain ml-bias-shape eq9 eq10 simulated-covariance
        euler-constant weibull-determinant cramer-rao wls-beats-ml-shape ml-beats-wls-large-samples
        ml-beats-wls-weibull-scale printed-estimator usual-errors-fail bootstrap-variances""",
}
OUTLIERS = [
    (1, 100, 1.5, "wls", "scale", "mse", 0.00128, 0.0128),
    (2, 50, 0.25, "ml", "scale", "mse", 0.0461, 0.461),
]
OUTLIER_FIELDS = ("table", "n", "shape", "method", "parameter", "statistic", "printed", "intended")


@pytest.fixture(scope="module")
def whole():
    lab = Lab(0)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_run, "Lab", lambda seed: lab)
        report = audit.run()
    return SimpleNamespace(report=report, lab=lab, json=json.loads(report.render("json")))


def rejudged(whole, name, *statement):
    return judge(replace(CLAIMS[name], printed=statement), whole.lab)


def with_finding(whole, finding):
    findings = tuple(finding if each.id == finding.id else each for each in whole.report)
    return replace(whole.report, _findings=findings)


def outliers(fields):
    return [tuple(each[name] for name in OUTLIER_FIELDS) for each in fields["table_outliers"]]


def test_verdicts(whole):
    expected = {name: verdict for verdict, names in EXPECTED.items() for name in names.split()}
    assert {each.id: each.verdict for each in whole.report} == expected
    assert whole.report.estimator_stands is True


def test_every_listed_claim_is_covered(shared):
    rows = re.findall(r"^\| (`.*?`) \| [\d., ]+ \|", (shared / "claims.md").read_text(), re.M)
    listed = set(re.findall(r"`(.*?)`", " ".join(rows)))
    assert len(listed) > 40
    assert listed <= set(audit.claims())


def test_the_text_that_was_audited_is_identified(whole, shared):
    paper, text = (shared / "paper.md").read_bytes(), whole.json["text"]
    assert text["sha256"] == hashlib.sha256(paper).hexdigest()
    assert paper.decode().startswith(f"# {text['title']}\n")
    for format in ("markdown", "html"):
        assert text["sha256"] in whole.report.render(format)


def test_each_proved_claim_links_to_its_equations(whole):
    pages = {format: whole.report.render(format) for format in ("markdown", "html")}
    for claim in whole.json["claims"]:
        assert claim["equations"] or claim["verdict"] != "proved", claim["id"]
        for link, page in product(claim["equations"], pages.values()):
            assert f'<a href="#{link["anchor"]}">{link["number"]}</a>' in page
            assert page.count(f' id="{link["anchor"]}"') == 1


def test_a_verdict_shows_what_it_rests_on(whole):
    pages = [" ".join(whole.report.render(format).split()) for format in ("markdown", "html")]
    for finding, fields in zip(whole.report, whole.json["claims"], strict=True):
        beneath = {step.position for each in finding.steps for step in each.rests_on}
        assert {step.position for step in finding.rests_on} == beneath
        assert [x["title"] for x in fields["rests_on"]] == [x.claim for x in finding.rests_on]
        assert {step.notebook for step in finding.rests_on} <= {"calculus"}
        assert ("The derivation rests on" in finding.evidence) == bool(finding.steps)
    assert "no unproved step" in whole.report["eq1"].evidence
    for text in (whole.report["logistic-mgf"].evidence, *pages):
        assert re.search(r"classical theorems: \(1\.\d+\) The beta integral; ", text)


@pytest.mark.parametrize(
    "name",
    ["eq1", "eq3", "logistic-mean", "logistic-variance", "weibull-mean", "joint-mgf-integral"],
)
def test_a_link_leads_to_the_formula_that_the_claim_was_compared_with(whole, name):
    claim = CLAIMS[name]
    assert whole.report[name].steps[0].result == claim.check.meaning()[claim.printed[0].lhs]


def test_one_slip_is_listed_once_and_our_comparison_stands_apart(whole):
    page = whole.report.render("markdown")
    assert page.count(": E(u_r) should be E(z_r)\n") == 1
    assert ": E(u_1) should be E(z_1)\n" not in page
    assert page.index("estimator stands") < page.index("## Wrong formulas") < page.index("refuted")
    assert page.index("## Our own comparisons") < page.index("### full-gls-no-gain")
    assert [each["id"] for each in whole.json["claims"] if each["ours"]] == ["full-gls-no-gain"]
    assert f"The paper's {len(CLAIMS) - 1} claims" in page


def test_a_ridge_is_shown_to_improve_on_no_ridge(whole):
    assert "a ridge lowers the MSE in 8 of the 8 cases" in whole.report["ridge-no-gain"].evidence


def test_the_usual_and_bootstrap_variances_by_another_route(whole):
    """NumPy's polynomial fit gives the usual estimate, and ``fit_many`` refits the resamples."""
    random, moments = np.random.default_rng(3), exactwls.fast.moments("weibull", 15)
    samples = np.sort(random.weibull(1, (600, 15)))
    weights = np.sqrt(moments.weight)
    usual = [np.polyfit(np.log(x), moments.mean, 1, w=weights, cov=True)[1][0, 0] for x in samples]
    resampled = np.concatenate([random.choice(x, (30, 15)) for x in samples])
    bootstrap = exactwls.fit_many(resampled, "weibull").shape.reshape(600, 30).var(axis=1, ddof=1)
    true = exactwls.fit_many(random.weibull(1, (40_000, 15)), "weibull").shape.var()
    found = _standard_errors._ratios(whole.lab, "weibull", 15)
    expected = [np.mean(usual) / true, bootstrap.mean() / true]
    assert [found[name][1].value for name in ("usual", "bootstrap")] == pytest.approx(
        expected, rel=0.2
    )


def test_a_refutation_is_complete(whole):
    for claim in whole.json["claims"]:
        parts = [claim[name] is not None for name in ("counterexample", "correction", "kind")]
        assert parts == [claim["verdict"] == "refuted"] * 3, claim["id"]
        assert claim["evidence"]


def test_each_correction_holds_as_a_claim(whole):
    refuted = [each for each in whole.report if each.verdict == "refuted"]
    assert len(refuted) == len(EXPECTED["refuted"].split())
    for finding in refuted:
        assert rejudged(whole, finding.id, *finding._amendment.statement).verdict.holds, finding.id


GAMMA = 0.5772156649015329


@pytest.mark.parametrize(
    ("name", "where", "printed", "actual"),
    [
        # Gamma(3/2) Gamma(-3/2), and the integral of sqrt(u/(1 - u)).
        ("logistic-mgf", "n = 1, r = 1, t = 1/2", math.gamma(1.5) * math.gamma(-1.5), math.pi / 2),
        ("logistic-residual-mean", "n = 2, r = 1", -1, 0),
        ("weibull-first-residual-mean", "n = 1", -GAMMA, 0),
        ("eq11", "u = 0", math.exp(GAMMA - math.exp(GAMMA)), math.exp(-GAMMA - math.exp(-GAMMA))),
        # The odds of a Beta(1, 3) variable have the mean 1/2 and the second moment 1.
        ("logistic-variance-flip", "n = 3, r = 1", 0.75, math.pi**2 / 3 - 1.25),
        # The smaller of two has the third cumulant -2 and the variance pi^2/3 - 1.
        ("residual-laws", "n = 2, r = 1", 0, 2 / (math.pi**2 / 3 - 1) ** 1.5),
    ],
)
def test_counterexamples(whole, name, where, printed, actual):
    example = whole.report[name].counterexample
    shown = [float(sp.S(text.split(" = ")[-1])) for text in (example.printed, example.actual)]
    assert example.where == where
    assert shown == pytest.approx([printed, actual], rel=5e-6)


INEQUALITIES = [name for name, c in CLAIMS.items() if isinstance(c.check, Computed | Measured)]


@pytest.mark.parametrize("name", INEQUALITIES)
def test_a_reversed_inequality_is_refuted(whole, name):
    claim = CLAIMS[name]
    for relation in claim.amendment.statement if claim.amendment else claim.printed:
        assert claim.check((relation,), whole.lab).verdict == "confirmed"
        assert (
            claim.check(
                (
                    sp.Implies(relation.args[0], ~relation.args[1])
                    if isinstance(relation, sp.Implies)
                    else relation.negated,
                ),
                whole.lab,
            ).verdict
            == "refuted"
        )


@pytest.mark.parametrize(
    ("name", "bound"), [("logistic-determinant", "1.0e-30"), ("weibull-determinant", "1.0e-10")]
)
def test_an_exponent_off_by_one_is_refuted(whole, name, bound):
    finding = rejudged(whole, name, sp.Lt(CLAIMS[name].printed[0].lhs, Digits(bound)))
    assert finding.verdict == "refuted"
    assert "no correction passes" in str(with_finding(whole, finding))


def test_a_wrong_efficiency_is_refuted(whole):
    name, ratio = CLAIMS["eq10"].printed[0].args
    for slip in (1 / ratio, -ratio, 2 * ratio, ratio / 2):
        assert rejudged(whole, "eq10", equation(name, slip)).verdict == "refuted"


def test_a_wrong_transformation_is_refuted(whole):
    logit, loglog = CLAIMS["simulated-covariance"].printed
    (u,) = logit.rhs.free_symbols
    for slip in (-loglog.rhs.subs(u, 1 - u), 1.1 * loglog.rhs, logit.rhs):
        statement = logit, equation(loglog.lhs, slip)
        assert rejudged(whole, "simulated-covariance", *statement).verdict == "refuted"


def test_what_the_errors_cannot_tell_is_undecided(whole):
    error = CLAIMS["simulation-accuracy"].printed[0].lhs
    finding = rejudged(whole, "simulation-accuracy", sp.Le(error, Digits("0.06")))
    assert finding.verdict == "undecided"
    assert "Undecided\n  simulation-accuracy" in str(with_finding(whole, finding))
    case = next(iter(CLAIMS["wls-beats-ml-shape"].check.cases(whole.lab)))
    ratio = sp.Float((case.values[MSE(wls)] / case.values[MSE(ml)]).value)
    check = Measured(lambda lab: [case], "")
    assert check((MSE(wls) < ratio * MSE(ml),), whole.lab).verdict == "undecided"


def test_the_comparison_agrees_with_the_public_study(whole):
    study = exactwls.simulate("weibull", 15, samples=40_000, seed=5)
    cases = CLAIMS["wls-beats-ml-shape"].check.cases(whole.lab)
    values = next(case.values for case in cases if case.where == "n = 15 (Weibull)")
    for row, method in zip(study.rows[:2], (wls, ml), strict=True):
        assert values[bias(method)].value == pytest.approx(row.bias, abs=5 * row.bias_error)
        assert values[MSE(method)].value == pytest.approx(row.mse, abs=5 * row.mse_error)


def test_table_outliers(whole):
    assert outliers(whole.json) == OUTLIERS
    # The large-sample variance of the log-logistic scale is 3/(n shape^2).
    assert whole.json["table_outliers"][0]["expected"] == pytest.approx(3 / 225, rel=0.05)


def test_the_tables_and_their_comparisons_need_no_simulation(whole, monkeypatch):
    monkeypatch.setattr(np.random, "default_rng", lambda *_: pytest.fail("a sample was drawn"))
    names = "table1", "table2", "wls-beats-ml-shape", "ml-beats-wls-weibull-scale"
    for finding in audit.run(names, seed=20):
        assert finding.evidence == whole.report[finding.id].evidence


def printed_rows(whole):
    tables = (each["tables"][0] for each in whole.json["claims"] if each["id"].startswith("table"))
    return {family: table["rows"] for family, table in zip(FAMILIES, tables, strict=True)}


def test_every_entry_stands_beside_its_true_value(whole, shared_rows):
    rows = printed_rows(whole)
    assert 2 * sum(map(len, rows.values())) == 224
    for spot in shared_rows("values/performance.csv"):
        place = [spot["n"], "1.0", spot["parameter"], spot["method"]]
        (row,) = (each for each in rows[spot["family"]] if each[:4] == place)
        assert [row[5], row[9]] == [f"{float(spot[name]):.5f}" for name in ("bias", "mse")]


def test_the_standard_errors_are_those_of_the_papers_study(whole):
    study = exactwls.simulate("weibull", 25, [1, 1.5], samples=100_000)
    rows = [each for each in printed_rows(whole)["weibull"] if each[0] == "25"][4:]
    for row, simulated in zip(rows, study, strict=True):
        expected = [10 * simulated.bias_error, 10 * simulated.mse_error]
        assert [float(row[6]), float(row[10])] == pytest.approx(expected, rel=0.06)


def test_where_maximum_likelihood_overtakes(whole):
    (line,) = (each for each in whole.json["advice"] if "overtakes" in each)
    for family, size in zip(FAMILIES, map(int, re.findall(r"\d+", line)), strict=True):
        for n, ml_leads in ((size - 1, False), (size, True)):
            first, second = (exactwls.performance(family, n, m).shape for m in ("wls", "ml"))
            assert abs(first.mse - second.mse) > first.error + second.error
            assert (second.mse < first.mse) == ml_leads


def test_a_tie_is_not_called():
    class Tied(Lab):
        def moments(self, family, n, method, *rest, **options):
            return [None, Figure.computed(1 + (method == "wls") * (1 - 70 / n), 1e-9)]

    assert "n = 70 or 71 (log-logistic) and 70 or 71" in _comparisons._overtaking(Tied(0)).advice[0]


def test_the_summary_opens_with_what_stands(whole):
    text = " ".join(str(whole.report).split())
    assert text.index("main claim is confirmed") < text.index("222 of") < text.index("Wrong")
    (_, smaller) = CLAIMS["wls-beats-ml-shape"].printed
    spoilt = with_finding(whole, rejudged(whole, "wls-beats-ml-shape", smaller.negated))
    for format in ("text", "markdown", "html", "json"):
        assert "main claim is" in whole.report.render(format)
        assert "main claim is" not in spoilt.render(format)


def test_the_manual_sorts_every_fault_as_the_summary_does(whole):
    rows = re.findall(r"(?m)^\| A (\w[\w ]+) \|.*\|(.*)\|$", (DOCS / "audit.md").read_text("utf-8"))
    sorted_there = {name: kind for kind, names in rows for name in re.findall(r"`(.*?)`", names)}
    assert sorted_there == {each.id: each.kind for each in whole.report if each.kind}


def test_honest_tables_are_confirmed(whole):
    for table, cells in _paper.TABLES.items():
        for seed in (1, 2, 3):
            rows = exactwls.estimation.rerun_table(table, samples=_paper.SAMPLES, seed=seed).study
            honest = [
                replace(cell, bias=f"{row.bias:.4f}", mse=f"{row.mse:.4f}")
                for cell, row in zip(cells, rows, strict=True)
            ]
            assert _printed_tables.check(tuple(honest), whole.lab).verdict == "confirmed"


@pytest.mark.parametrize(
    ("change", "intended"),
    [
        ({"bias": "-0.0953"}, 0.0953),
        ({"mse": "0.758"}, 0.0758),
        ({"mse": "0.1258"}, None),
        ({"mse": "-0.0758"}, 0.0758),
    ],
    ids=str,
)
def test_a_planted_misprint_is_found(whole, change, intended):
    cells = list(whole.report["table1"]._amendment.statement)
    cells[1] = replace(cells[1], **change)
    finding = rejudged(whole, "table1", *cells)
    found = json.loads(with_finding(whole, finding).render("json"))["table_outliers"][0]
    assert (found["n"], found["method"], found["parameter"]) == (15, "ml", "shape")
    assert (found["statistic"], found["intended"]) == (*change, intended)
    assert finding.correction


def test_the_summary_fits_a_screen(whole):
    lines = str(whole.report).splitlines()
    assert len(lines) <= 36
    assert max(map(len, lines)) <= 80
    assert set(EXPECTED["refuted"].split()) <= set(re.findall(r"[\w-]+", " ".join(lines)))


def test_the_conclusion_follows_the_verdicts(whole):
    name, variance = CLAIMS["logistic-variance"].printed[0].args
    wrong = with_finding(whole, rejudged(whole, "logistic-variance", equation(name, 2 * variance)))
    assert wrong.estimator_stands is False
    for format in ("text", "markdown", "html"):
        assert "does not stand" in wrong.render(format)
        assert "estimator stands" not in wrong.render(format)
    unknown = equation(name, sp.Function("g")(variance))
    open_question = with_finding(whole, rejudged(whole, "logistic-variance", unknown))
    assert open_question.estimator_stands is None
    assert "is not established" in str(open_question)
    mean, *others = CLAIMS["printed-estimator"].printed
    spoilt = rejudged(whole, "printed-estimator", equation(mean.lhs, mean.rhs + 1), *others)
    assert with_finding(whole, spoilt).estimator_stands is False


def test_the_advice_follows_the_figures(whole):
    class Exchanged(Lab):
        def moments(self, family, n, method, *rest, **options):
            other = {"wls": "ml", "ml": "wls"}[method]
            return whole.lab.moments(family, n, other, *rest, **options)

    for name in ("wls-beats-ml-shape", "ml-beats-wls-weibull-scale"):
        assert whole.report[name]._evidence.advice
        finding = judge(CLAIMS[name], Exchanged(0))
        assert finding.verdict == "refuted"
        assert not [line for line in finding._evidence.advice if "either" not in line]
        assert "does not survive" not in finding.evidence


def test_the_pages_are_current(whole):
    page = (DOCS / "audit-report.md").read_text("utf-8")
    assert page == whole.report.render("markdown"), "run: exactwls audit -o docs/audit-report.md"
    assert f"```text\n{whole.report}\n```" in (DOCS / "audit.md").read_text("utf-8")


def test_the_manual_names_every_json_field(whole):
    fields = {*whole.json, *whole.json["claims"][0], *whole.json["table_outliers"][0]}
    assert fields <= set(re.findall(r"`(\w+)`", (DOCS / "audit.md").read_text("utf-8")))


def test_the_html_is_whole_and_loads_nothing(whole):
    page = Page(whole.report.render("html"))
    page.assert_self_contained()
    assert set(CLAIMS) <= page.links
    assert (page.names.count("svg"), page.names.count("mark")) == (3, 4)
    assert page.names.count("math") > len(CLAIMS)
    assert all(cell.mse in page.text for cells in _paper.TABLES.values() for cell in cells)
