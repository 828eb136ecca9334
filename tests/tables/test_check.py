"""Verdicts on other people's tables."""

import json
import math
import re
import shlex
from decimal import Context, Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactwls import ArgumentError, DataError, fast
from exactwls.families import get_family
from exactwls.tables import check
from exactwls.tables._checking._entries import Entry
from exactwls.tables._checking._judging import judge
from exactwls.tables._checking._tolerance import Tolerance
from exactwls.testing import assert_accurate

# Var(Z_1) of the Gumbel law, for every n.
ZETA2 = "1.6449340668482264364724151666460251892189499012068"
DOUBLE = float(ZETA2)
ULP = math.ulp(DOUBLE)


@pytest.fixture
def checked(tmp_path):
    def run(text, family="weibull", **options):
        (path := tmp_path / "theirs").write_text(text, encoding="utf-8")
        return check(path, family, **options)

    return run


@pytest.mark.parametrize(
    ("cell", "right"),
    [
        ("1.645", True),
        ("1.644", False),
        ("1.6450", False),
        ("0.16449D+01", True),
        (ZETA2, True),
        (ZETA2[:-1] + "7", False),
        (repr(DOUBLE), True),
        (f"{DOUBLE:.30f}", True),
        (f"{DOUBLE:.30f}"[:-3] + "999", False),
        (repr(DOUBLE + ULP), False),
        (DOUBLE.hex(), True),
        ((DOUBLE - ULP).hex(), False),
        ("0x1.ap0", False),
        *((cell, False) for cell in ("nan", "inf", "", "#N/A", "1.6x", "1e99999")),
    ],
)
def test_default_rule(checked, cell, right):
    report = checked(f"n,r,variance\n1,1,{cell}\n2,1,1.64\n")
    assert report.checked == 2
    assert [verdict.found for verdict in report.wrong] == ([] if right else [cell])


def test_a_tolerance_is_applied_to_the_true_value(checked):
    found = DOUBLE + 3 * ULP
    error = Fraction(found) - Fraction(ZETA2)
    sizes = {"atol": error, "rtol": error / Fraction(ZETA2), "ulps": error / Fraction(ULP)}
    text, hair = f"n,r,variance\n1,1,{found.hex()}\n", Fraction(1, 10**30)
    for name, size in sizes.items():
        assert checked(text, **{name: size * (1 + hair)}).passed
        assert not checked(text, **{name: size * (1 - hair)}).passed
    (summary,) = checked(text).columns
    assert summary.worst_ulps == pytest.approx(float(sizes["ulps"]))
    assert summary.worst_digits == pytest.approx(-math.log10(sizes["rtol"]))


@given(st.integers(18, 60), st.integers(-2, 2), st.sampled_from([(2, 1), (9, 3), (4000, 2001)]))
def test_the_short_cut_for_long_decimals_changes_nothing(digits, slip, case):
    """In scientific notation the same number takes the general route."""
    n, r = case
    true = sum(Fraction(1, k) for k in range(min(r, n + 1 - r), max(r, n + 1 - r))) * (
        1 if 2 * r > n else -1
    )
    context = Context(digits)
    nearest = context.divide(true.numerator, true.denominator)
    cell = context.add(nearest, Decimal(slip).scaleb(nearest.adjusted() + 1 - digits))
    short, general = (
        judge(
            [Entry(get_family("logistic"), case, "mean", text, Decimal(text))],
            Tolerance(None, None, None),
            excerpts=False,
        ).verdicts[0]
        for text in (f"{cell:f}", f"{cell:e}")
    )
    assert (short.right, short.expected) == (general.right, general.expected)
    assert short.right or slip
    assert (short.ulps, short.correct_digits) == pytest.approx(
        (general.ulps, general.correct_digits), rel=1e-9, abs=0
    )


def test_worst_and_median_errors(checked):
    rows = "".join(f"3,3,{(1.5 + k * 2**-52).hex()}\n" for k in (7, 0, -100, 2, 1))
    (summary,) = checked("n,r,mean\n" + rows, "logistic").columns
    assert (summary.count, summary.wrong, summary.worst_ulps, summary.median_ulps) == (5, 4, 100, 2)
    assert summary.median_digits == pytest.approx(math.log10(1.5 * 2**51))


def test_exact_values_ties_and_zeros(checked):
    assert checked("n,r,t,mgf\n4,1,1,0.2\n4,1,1,0.3\n").passed  # 1/4 is a tie
    assert checked("n,r,mean\n3,2,0.000\n3,2,-0.0\n", "logistic").passed
    assert not checked("n,r,mean\n3,2,1e-400\n", "logistic").passed
    assert not checked("n,r,mean\n3,2,1e-17\n", "logistic", rtol=1).passed
    assert checked("n,r,s,covariance\n2,1,2,1\n2,2,1,1\n", "logistic", atol=0).passed


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("VARIANCE;note;R;N\n1,645;a;1;3\n1,64;b;1;4\n", {}),
        ("# n r variance\n3.000e+00 1.000e+00 1.645e+00\n", {}),
        ("size,i,v\n3,1,1.645\n", {"columns": {"n": "size", "r": "i", "variance": "V"}}),
        ("3 1 1.645\n4 1 1.645\n", {"columns": {"n": "1", "r": "2", "variance": "3"}}),
        ("r,variance\n1,1.645\n", {"n": 3}),
        ("family,n,r,variance\ngumbel_max,3,3,1.645\nweibull,3,1,1.645\n", {"family": None}),
        ('[{"n": 3, "r": 1, "variance": 1.645}]', {}),
        ('```json\n{"n": [3], "r": [1], "variance": [1.645]}\n```\n', {}),
    ],
)
def test_layouts(checked, text, options):
    assert checked(text, **options).passed
    assert checked(text.replace("645", "646"), **options).wrong


def test_arrays_of_any_float_width_are_read_exactly(tmp_path):
    path, wide = tmp_path / "theirs.npz", np.longdouble(ZETA2)
    np.savez(path, n=3, r=[1], variance=[np.float32(ZETA2)])
    assert not check(path, "weibull").passed
    assert check(path, "weibull", rtol=2**-24).passed
    np.savez(path, n=3, r=[1], variance=[wide])
    assert check(path, "weibull", rtol=np.finfo(wide).eps / 2).passed


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", {}, "no rows"),
        ("n,r,mean\n", {}, "no rows"),
        ("n,r,a\n2,1,0.5\n", {}, "nothing to check.*--columns"),
        ("n,r,mean\n2,3,0.5\n", {}, "nothing that can be checked; line 2"),
        ("r,mean\n1,0.5\n", {}, "needs a column n"),
        ("n,r,mean\n2,1,0.5\n", {"family": None}, "--family"),
        ("n,r,mean\n2,1,0.5\n", {"n": 2}, "has one"),
        ("n,r,mean\n2,1,0.5\n", {"columns": {"mean": "x"}}, "no column 'x'"),
        ("n,r,mean\n2,1,0.5\n", {"columns": {"skew": "mean"}}, "our names"),
        ("n,r,mean\n2,1,0.5\n", {"atol": -1}, "negative"),
        ('// note\n{"n": [1]}', {}, "not valid JSON"),
    ],
)
def test_refusals(checked, text, options, message):
    with pytest.raises((DataError, ArgumentError), match=message):
        checked(text, **options)


def test_a_row_that_cannot_be_judged_prevents_a_pass(checked):
    report = checked("n,r,t,mgf\n1,1,1,1\n1,1,-1,1\n1,1.5,1,1\n")
    assert (report.passed, report.checked, report.wrong) == (False, 1, ())
    assert [text[:7] for text in report.unjudged] == ["line 3:", "line 4:"]


def test_more_ranks_than_one_computation_takes(checked):
    matrix = fast.covariance("logistic", 402)
    rows = "".join(f"402,{r},{r + 1},{matrix[r - 1, r]}\n" for r in range(1, 402, 2))
    report = checked("n,r,s,covariance\n" + rows, "logistic", rtol=1e-13)
    assert (report.passed, report.checked) == (True, 201)


def test_blue_rows_for_some_ranks(checked):
    for ranks, note in (([1, 2, 3], "censored"), (None, "complete")):
        scale = fast.blue("weibull", 6, ranks).scale
        rows = "".join(f"6,{r},{scale[r - 1]}\n" for r in (1, 2, 3))
        report = checked("n,r,scale\n" + rows, atol=1e-12)
        assert report.passed
        assert note in report.notes[0]


def moments_text(column, values_at, sizes=range(2, 9), first=1):
    rows = (f"{n},{r},{x:.9g}\n" for n in sizes for r, x in enumerate(values_at(n), first))
    return f"n,r,{column}\n" + "".join(rows)


def float_sums(n):
    for r in range(1, n + 1):
        terms = zip(range(r), range(n - r + 1, n + 1), strict=True)
        yield -(r * math.comb(n, r)) * sum(
            (-1) ** j * math.comb(r - 1, j) * (np.euler_gamma + math.log(k)) / k for j, k in terms
        )


@pytest.mark.parametrize(
    ("cause", "text"),
    [
        ("maximum", moments_text("mean", lambda n: fast.moments("gumbel_max", n).mean)),
        ("reversed", moments_text("mean", lambda n: fast.moments("weibull", n).mean[::-1])),
        ("zero-based", moments_text("mean", lambda n: fast.moments("weibull", n).mean, first=0)),
        (
            "deviation",
            moments_text("variance", lambda n: fast.moments("weibull", n).variance ** 0.5),
        ),
        ("exchanged", moments_text("weight", lambda n: fast.moments("weibull", n).variance)),
        (
            "large-sample",
            moments_text("mean", lambda n: np.log(-np.log1p(-np.arange(1, n + 1) / (n + 1)))),
        ),
        ("cancellation", moments_text("mean", float_sums, range(5, 41, 5))),
        ("swapped in 1.649434", "n,r,variance\n2,1,1.649434\n"),
        ("last digit", "n,r,variance\n2,1,1.644\n"),
    ],
    ids=lambda value: value[:12],
)
def test_the_one_cause_that_fits_is_named(checked, cause, text):
    (named,) = checked(text).causes
    assert cause in named


def test_no_cause_is_invented(checked):
    report = checked(moments_text("mean", lambda n: fast.moments("weibull", n).mean * 1.37))
    assert report.wrong
    assert not report.causes


def test_lieblein(shared):
    options = {"columns": {"r": "i", "location": "a", "scale": "b"}, "atol": "2e-6"}
    good = check(shared / "outside/lieblein_blue.csv", "gumbel_max", **options)
    assert (good.passed, good.checked) == (True, 270)
    bad = check(shared / "outside/lieblein_blue_potmax.csv", "gumbel_max", **options)
    assert [(v.column, v.inputs) for v in bad.wrong] == [("location", {"n": 15, "r": 2})]
    assert "swapped" in bad.causes[0]


def test_the_report_puts_the_worst_first_and_keeps_cells_harmless(checked):
    report = checked("n,r,variance\n1,1,1.6440\n2,1,1.9\n3,1,\x1b[2J\n4,1,1.645\n")
    record = json.loads(report.to_json())
    assert [entry["n"] for entry in record["wrong"]] == [3, 2, 1]
    assert record["wrong"][0]["expected"] == ZETA2[:18]
    assert record["columns"][0]["worst_ulps"] is None
    assert "\x1b" not in str(report)


@pytest.mark.parametrize(
    ("rows", "wrong"),
    [
        ("1001,501,0", 0),  # the median's mean is zero
        ("1001,502,0", 1),  # the next is 0.003996
        ("1001,502,0.0", 1),
        ("1001,502,0.00", 0),
        ("1001,502,0.0\n3,3,1.5", 0),
        ("1001,502,0\n3,3,1.50", 0),
        ("1001,502,0\n3,3,1.500", 1),
    ],
)
def test_a_bare_zero_is_judged_as_finely_as_its_column(checked, rows, wrong):
    assert len(checked(f"n,r,mean\n{rows}\n", "logistic").wrong) == wrong


def test_a_standard_deviation_is_judged_to_its_last_digit(checked):
    root = str(Context(40).sqrt(Decimal(ZETA2)))
    assert checked(f"n,r,sd,sd_exact\n5,1,{root},pi/sqrt(6)\n").passed
    assert checked(f"n,r,sd\n5,1,{root[:-1]}{9 - int(root[-1])}\n").wrong
    (cause,) = checked("n,r,sd\n5,1,1.644934\n").causes
    assert "the variance stands for" in cause


def noisy_logistic_means(n):
    return [
        sum(1 / k for k in range(1, r)) - sum(1 / k for k in range(n - r, 0, -1))
        for r in range(1, n + 1)
    ]


@pytest.mark.parametrize(
    ("spelling", "options"),
    [("", ""), (".18e", ""), (".15g", ""), ("", "--rtol 1e-12"), ("", "--ulps 1 --atol 1e-20")],
)
def test_the_tolerance_that_is_named_for_noise_passes(run_cli, tmp_path, spelling, options):
    rows = (
        f"{n},{r},{x:{spelling}}\n"
        for n in range(1, 30)
        for r, x in enumerate(noisy_logistic_means(n), 1)
    )
    (path := tmp_path / "theirs.csv").write_text("n,r,mean\n" + "".join(rows))
    command = ("check", path, "--family", "logistic")
    failed = run_cli(*command, *options.split())
    assert failed.code == 1
    advice = shlex.split(re.search("pass with (.*)", failed.out)[1])
    assert run_cli(*command, *advice).code == 0
    assert float(advice[advice.index("--atol") + 1]) < 1e-14


def test_the_tolerance_is_named_as_keywords_in_a_test_suite():
    with pytest.raises(AssertionError) as failure:
        assert_accurate(noisy_logistic_means(25), "logistic", 25, column="mean")
    advice = re.search("pass with (.*)", str(failure.value))[1]
    keywords = {name: float(x) for name, x in re.findall(r"(\w+)=([^,]+)", advice)}
    assert assert_accurate(noisy_logistic_means(25), "logistic", 25, column="mean", **keywords)


def test_no_tolerance_is_named_for_more_than_noise(checked):
    for cell in (DOUBLE + 2000 * ULP, ZETA2[:-2] + "99"):
        assert "pass with" not in str(checked(f"n,r,variance\n1,1,{cell}\n"))


def test_at_a_true_zero_the_error_is_absolute(checked):
    report = checked("n,r,mean\n3,2,1e-17\n3,3,1.5\n", "logistic", rtol="1e-12")
    assert "mean at n=3, r=2: absolute error 1e-17" in str(report)
    assert "e+30" not in str(report) + report.to_json()
    assert (report.columns[0].worst_ulps, report.columns[0].worst_at_zero) == (0, 1e-17)
    assert json.loads(report.to_json())["wrong"][0]["absolute_error"] == 1e-17


def test_cancellation_is_named_with_the_n_where_it_starts(checked):
    sizes = range(2, 41)
    true = {n: fast.moments("weibull", n).mean for n in sizes}
    first = min(n for n in sizes if np.max(np.abs(list(float_sums(n)) - true[n])) > 1e-6)
    (cause,) = checked(moments_text("mean", float_sums, sizes), atol="1e-6").causes
    assert f"as cancellation does. It starts at n = {first}:" in cause
    (cause,) = checked(moments_text("mean", float_sums, [33])).causes
    assert "as cancellation does. It starts at n = 33 or before" in cause
