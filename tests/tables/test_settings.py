"""Tables and verdicts under a scheme of removals, and for moments of x itself."""

import json
import math
import re
import shlex
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from exactwls import ArgumentError, DomainError, LimitError, fast
from exactwls._core import QUANTITIES
from exactwls.reference import _computations
from exactwls.tables import check, table
from exactwls.testing import assert_accurate

FORMATS = ["text", "csv", "json", "npz", "c", "python", "markdown", "latex", "longtable"]
# With removals 1,0 the second failure is the second of three lifetimes or the third, evenly.
MIXED = "n,r,mean\n3,1,-1.5\n3,2,0.75\n"


@pytest.fixture
def theirs(tmp_path):
    def write(text):
        (path := tmp_path / "theirs").write_text(text, encoding="utf-8")
        return path

    return write


def usual_sum(n, r, order, shape):
    """E[X_r**order] for the Weibull law, as textbooks give it."""
    power = 1 + order / shape
    terms = ((-1) ** j * math.comb(r - 1, j) / (n - r + 1 + j) ** power for j in range(r))
    return r * math.comb(n, r) * math.gamma(power) * sum(terms)


def usual_table(sizes, shape, scale=1, spelling=""):
    def row(n, r):
        mean, square = (scale**k * usual_sum(n, r, k, shape) for k in (1, 2))
        return f"{n},{r},{mean:{spelling}},{square - mean**2:{spelling}}\n"

    return "n,r,mean,variance\n" + "".join(row(n, r) for n in sizes for r in range(1, n + 1))


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    ("family", "options", "subject"),
    [
        ("logistic", {"removals": [1, 0], "exact": True}, "under the removals 1,0"),
        ("gumbel_max", {"removals": [2]}, "under the removals 2"),
        ("weibull", {"removals": [1, 0], "quantity": "blue"}, "under the removals 1,0"),
        ("weibull", {"shape": "1/3", "quantity": "covariance"}, "x at shape 1/3"),
        ("loglogistic", {"shape": 1, "hex": True, "exact": True}, "x at shape 1"),
        ("loglogistic", {"shape": "1.5", "quantity": "covariance"}, "x at shape 1.5"),
    ],
)
def test_a_table_records_its_setting(tmp_path, format, family, options, subject):
    made = table(family, 3, **options)
    made.write(path := tmp_path / "table", format)
    report = check(path)
    assert (report.passed, report.checksum) == (True, "matches")
    assert report.subjects == (f"{family} {subject}",)
    assert {summary.count for summary in report.columns} == {len(made)}


def test_only_a_table_with_a_setting_is_of_version_two():
    def record(**options):
        return json.loads(table("weibull", 3, **options).render("json"))

    assert record()["exactwls_format_version"] == 1
    assert record(removals=[2]).items() >= {"exactwls_format_version": 2, "removals": "2"}.items()
    assert record(shape=2).items() >= {"exactwls_format_version": 2, "shape": "2"}.items()
    assert record(shape=2)["variable"].startswith("x itself")


def test_the_setting_survives_a_spreadsheet(theirs):
    for options in ({"removals": [1, 0, 2, 0]}, {"shape": "2.5"}):
        text = table("weibull", 7, **options).render("csv").replace(",", ";").replace(".", ",")
        assert check(theirs(re.sub(r"(?m)^(#.*)", r"\1;;", text))).passed


def test_values_under_removals(theirs):
    assert [row[2] for row in table("logistic", 3, removals=[1, 0], digits=3).rows()] == [
        "-1.50",
        "0.750",
    ]
    assert check(theirs(MIXED), "logistic", removals=[1, 0]).passed
    assert len(check(theirs(MIXED), "logistic").wrong) == 1
    assert check(theirs("-1.5\n0.75\n"), "logistic", values="mean", removals=[1, 0]).passed
    fields = {"family": "logistic", "removals": [1, 0], "mean": [-1.5, 0.75]}
    assert check(theirs(json.dumps(fields))).passed
    assert_accurate([-1.5, 0.75], "logistic", 3, column="mean", removals=[1, 0])


def test_rows_that_the_removals_rule_out_are_not_judged(theirs):
    report = check(theirs(MIXED + "3,3,1.5\n4,1,-1.8\n"), "logistic", removals=[1, 0])
    assert (report.checked, [text[:6] for text in report.unjudged]) == (2, ["line 4", "line 5"])
    with pytest.raises(ArgumentError, match="n must be the number of failures plus"):
        check(theirs("-1.5\n0.75\n"), "logistic", values="mean", n=4, removals=[1, 0])


def test_a_setting_that_is_given_overrides_the_table_s(theirs):
    report = check(theirs(table("logistic", 3, removals=[1, 0]).render()), removals=[0, 1])
    assert report.wrong
    assert "The table says that it holds" in report.notes[0]


def test_the_complete_sample_is_recognised(theirs):
    report = check(theirs("n,r,mean\n3,1,-1.500\n3,2,0.000\n"), "logistic", removals=[1, 0])
    assert "no removals" in report.causes[0]


@pytest.mark.parametrize("name", ["progressive", "data_scale"])
def test_independent_values(shared, shared_rows, name):
    rows = shared_rows(f"values/{name}.csv")
    report = check(shared / f"values/{name}.csv")
    assert (report.passed, report.unchecked) == (True, ())
    assert report.checked == len(rows) * (2 if name == "progressive" else 1)


def test_moments_of_x_are_the_textbook_s():
    rows = list(table("weibull", 4, shape="2.5").rows())
    assert [float(row[2]) for row in rows] == pytest.approx(
        [usual_sum(4, r, 1, 2.5) for r in range(1, 5)], 1e-14
    )
    assert_accurate(
        lambda n, r: usual_sum(n, r, 1, 2), "weibull", 4, column="mean", shape=2, rtol=1e-14
    )


def test_infinite_moments_stand_beside_finite_ones(tmp_path):
    """At shape 1 the mean is r/(n - r), and the variance is finite only for r < n - 1."""
    made = table("loglogistic", 3, shape=1, digits=2)
    assert [row[2:] for row in made.rows()] == [
        ("0.50", "0.75", "1.3"),
        ("2.0", "inf", "0"),
        ("inf", "inf", "0"),
    ]
    made.write(tmp_path / "table.npz")
    with np.load(tmp_path / "table.npz") as archive:
        assert archive["mean"].tolist() == [0.5, 2, math.inf]
    assert r"$\infty$" in made.render("latex")


@pytest.mark.parametrize(
    ("r", "cell", "right"),
    [
        *((3, cell, True) for cell in ("inf", "Inf", "+Infinity", "\u221e")),
        *((3, cell, False) for cell in ("-inf", "nan", "", "1e308", "0")),
        (2, "inf", False),
    ],
)
def test_infinity_is_right_only_where_the_moment_is_infinite(theirs, r, cell, right):
    path = theirs(f"n,r,mean,sd\n3,1,0.5,0.866\n3,{r},{cell},inf\n")
    for tolerance in ({}, {"rtol": 10, "atol": "1e400"}):
        report = check(path, "loglogistic", shape=1, **tolerance)
        assert [verdict.found for verdict in report.wrong] == ([] if right else [cell])
        assert json.loads(report.to_json())["checked"] == 4


def test_infinity_from_a_function():
    def mean(n, r):
        return Fraction(r, n - r) if r < n else math.inf

    assert assert_accurate(mean, "loglogistic", range(1, 6), column="mean", shape=1, atol=0)
    with pytest.raises(AssertionError, match="5 wrong of 15"):
        assert_accurate(mean, "weibull", range(1, 6), column="mean", shape=1, rtol=1e9)


@pytest.mark.parametrize(
    ("edge", "corner", "wrong"),
    [("nan", "nan", 0), ("NA", "inf", 0), ("inf", "inf", 4), ("0.7", "9", 5)],
)
def test_an_undefined_covariance_is_no_number(theirs, edge, corner, wrong):
    """At shape 1, E[X_1 X_2] = 5/2 for n = 3."""
    path = theirs(f"0.75 1.5 {edge}\n1.5 inf {edge}\n{edge} {edge} {corner}\n")
    report = check(path, "loglogistic", values="covariance", shape=1)
    assert (report.checked, report.unjudged) == (9, ())
    assert [verdict.expected for verdict in report.wrong] == ["undefined"] * wrong
    with pytest.raises(DomainError, match="not defined"):
        table("loglogistic", 3, quantity="covariance", shape=1)


@pytest.mark.parametrize("spelling", ["", ".6g"])
def test_the_usual_sum_is_failed_for_cancellation(theirs, spelling):
    text = usual_table(range(2, 41), 2, spelling=spelling)
    report = check(theirs(text), "weibull", shape=2, rtol="1e-5")
    rows = (line.split(",") for line in text.splitlines()[1:])
    true = {n: fast.moments("weibull", n, shape=2).variance for n in range(2, 41)}
    first = next(n for n, r, _, x in rows if abs(float(x) / true[int(n)][int(r) - 1] - 1) > 1e-5)
    (cause,) = (cause for cause in report.causes if cause.startswith("variance"))
    assert f"as cancellation does. It starts at n = {first}:" in cause
    assert 30 <= int(re.search(r"at n = (\d+) some entry has no correct digit", cause)[1]) <= 35


@pytest.mark.parametrize("n", [25, 35, 60])
def test_cancellation_is_seen_at_a_single_n(theirs, n):
    causes = check(theirs(usual_table([n], 2)), "weibull", shape=2).causes
    assert ", ".join(cause.partition(":")[0] for cause in causes) == "mean, variance"
    assert all(f"cancellation does. It starts at n = {n}" in cause for cause in causes)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (usual_table([5], 2, spelling=".7g"), "--family weibull"),
        (usual_table([2], 0.75, spelling=".5g"), "--family weibull"),
        (usual_table([2, 3], 10 / 3, spelling=".12g"), "--family weibull"),
        (usual_table([4], 3.602, spelling=".9g"), "--family weibull --shape 3"),
        ("0.2500\n0.6667\n1.5000\n4.0000\ninf\n", "--family loglogistic --values mean"),
        (str(fast.covariance("loglogistic", 4, shape=4)), "--family loglogistic --values cov"),
    ],
    ids=lambda value: value[:8],
)
def test_moments_of_x_are_recognised_with_their_shape(run_cli, theirs, text, options):
    command = ("check", theirs(text), *options.split())
    failed = run_cli(*command)
    (advice,) = set(re.findall("seem to be moments of x at shape .*: give (.*)", failed.out))
    assert (failed.code, run_cli(*command, *shlex.split(advice)).code) == (1, 0)


def test_moments_of_x_are_recognised_through_cancellation_and_scale(theirs):
    for sizes in (range(2, 41), [35]):
        (cause,) = check(theirs(usual_table(sizes, 2)), "weibull").causes
        assert cause.endswith("give --shape 2")
    (cause,) = check(theirs(usual_table([6], 1.5, scale=1000)), "weibull").causes
    assert "x at shape 1.5 and scale 1000" in cause


def test_moments_of_z_are_recognised(theirs):
    report = check(theirs(table("weibull", 4, digits=8).render(bare=True)), "weibull", shape=2)
    assert report.causes == (
        "mean, variance, weight: these seem to be moments of Z: leave out the shape",
    )


def test_a_column_shape_is_used_unless_the_values_are_those_of_z(theirs):
    report = check(theirs("shape,n,r,mean\n1,2,1,0.500\n0.5,2,1,0.500\n1,2,2,1.600\n"), "weibull")
    assert [(v.inputs["r"], Decimal(v.expected)) for v in report.wrong] == [(2, Decimal("1.5"))]
    report = check(theirs("shape,n,r,mean\n3,2,1,-1.2704\n3,2,2,0.1159\n"), "weibull")
    assert (report.passed, report.unchecked) == (True, ("column 'shape'",))


@pytest.fixture
def costly_middle(monkeypatch):
    """Only n = 3, and only t = 0.5, would take too long, and only from 25 digits on."""
    for name, is_costly in (("moments", lambda *x: x[1] == 3), ("mgf", lambda *x: x[3] == 0.5)):
        real = getattr(_computations, name)

        def slowed(*arguments, real=real, is_costly=is_costly):
            cost = 1e4 * is_costly(*arguments)
            return replace(real(*arguments), seconds=lambda bits: cost * (bits > 130))

        monkeypatch.setitem(_computations.PLANS, QUANTITIES[name], slowed)


@pytest.mark.usefixtures("costly_middle")
def test_any_block_that_costs_too_much_is_refused_before_the_first_row(run_cli, theirs):
    for options, where in (("-n 2..4", "n=3"), ("-n 5 --quantity mgf --t 0..1:0.25", "t=0.5")):
        result = run_cli("table", "weibull", *options.split())
        assert (result.code, result.out) == (2, "")
        assert f"{where}, at 30 digits this would take about 167 minutes" in result.err
        assert run_cli("table", "weibull", *options.split(), "--digits", 10).code == 0
    with pytest.raises(LimitError, match="at 50 digits"):
        table("weibull", 3, digits=10, exact=True)
    report = check(theirs(f"n,r,variance\n2,1,1.645\n3,1,1.{'6' * 30}\n"), "weibull")
    assert (report.checked, len(report.unjudged)) == (1, 1)
    assert "would take about" in report.unjudged[0]
