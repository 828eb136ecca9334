"""``exactwls suite``, and ``exactwls check --data``."""

import csv
import io
import json
import math
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import stats

from exactwls import suite

from likelihoods import maximum_likelihood

FLEET = "weibull-fleet-three-failures"
FAILURES, STOP, SURVIVORS = [110, 240, 310, 450, 520], 600, 3
ROWS = [*((x, x, 1) for x in FAILURES), (STOP, math.inf, SURVIVORS)]


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("lives.csv").write_text(
        "hours,status,count\n" + "".join(f"{a},{'FS'[a < b]},{count}\n" for a, b, count in ROWS)
    )


@pytest.fixture
def judge(run_cli):
    def run(text, *options):
        Path("results.csv").write_text(text)
        return run_cli("suite", "judge", "results.csv", *options)

    return run


@pytest.fixture
def check(run_cli):
    def run(text, *options, data="lives.csv", family="weibull"):
        Path("theirs.txt").write_text(text)
        return run_cli("check", "theirs.txt", "--data", data, "--family", family, *options)

    return run


@pytest.fixture(scope="module")
def true():
    values = maximum_likelihood("weibull", ROWS, {"shape": "1.714", "scale": "598.5"})
    return {name: float(value) for name, value in values.items()}


def test_export_fill_in_and_judge(run_cli):
    assert "Wrote 9 cases" in run_cli("suite", "export", "out", "--family", "gumbel_max").out
    with open("out/results.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    sample = suite.cases("gumbel_max")[0].lower
    rows[0]["location"], rows[0]["scale"] = stats.gumbel_r.fit(sample)
    rows[-1]["error"] = "no maximum; sorry"
    with open("out/results.csv", "w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    done = run_cli("suite", "judge", "out/results.csv")
    assert (done.code, done.out.splitlines()[0]) == (0, "PASS: 2 right, 75 not run.")
    assert "Kept as they were: results.csv." in run_cli("suite", "export", "out").out


def test_the_three_reports(judge):
    text = f"case,beta,eta,warning\n{FLEET},3.6e27,1070,\nweibull-ties,nan,nan,$\\bad{{$ \x1b[2J\n"
    options = "--columns", "shape=beta,scale=eta"
    done = judge(text, *options, "--plot", "digits.svg")
    assert done.code == 1
    assert "FAIL: 1 failed with a warning or an error, 1 silently wrong, 75 not run." in done.out
    assert "weibull-ties: $\\bad{$ [2J" in done.out
    assert ElementTree.parse("digits.svg")
    assert FLEET in Path("digits.svg").read_text()
    cases = json.loads(judge(text, *options, "--format", "json").out)["cases"]
    (fleet,) = (case for case in cases if case["case"] == FLEET)
    assert (fleet["status"], fleet["digits"], fleet["level"]) == ("silently wrong", 0, "hard")
    assert fleet["values"]["shape"]["expected"].startswith("1.18571")
    assert fleet["lost"] > 1e27


def test_digits_set_the_exit_code(judge):
    text = f"case;shape;scale\n{FLEET};1,1857;935490\n"
    assert [judge(text, "--digits", digits).code for digits in (4, 5)] == [0, 1]


def test_a_library_that_only_fails_is_judged(judge):
    done = judge(f"case,error\n{FLEET},ImportError: no module\n")
    assert (done.code, done.err) == (1, "")
    assert "ImportError: no module" in done.out


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", (), "no header with a column named 'case'"),
        ("case,shape,scale\n", (), "nothing to judge"),
        (f"case,shape,scale\n{FLEET},NA,NA\n", (), "nothing to judge"),
        ("case,shape,scale\nfleet,1,2\n", (), "line 2: no case is named 'fleet'"),
        ("case,shape,scale\n,1,2\n", (), "line 2: no case is named ''"),
        (
            f"case,shape\n{FLEET},1\n{FLEET},2\n",
            (),
            f"line 3: the case {FLEET} is repeated from line 2",
        ),
        (f'{{"{FLEET}": {{"shape": 1}}, "{FLEET}": {{}}}}', (), "is repeated from entry 1"),
        (f"case,shape,scale\n{FLEET},1,lots\n", (), "line 2: scale is 'lots'"),
        (f"case,shape,scale\n{FLEET},1,2\n", ("--columns", "scale=eta"), "nothing named 'eta'"),
        (f"case,shape,scale\n{FLEET},1,2\n", ("--columns", "sclae=scale"), "nearest is 'scale'"),
        (f"case,shape,scale\n{FLEET},1,2\n", ("--digits", "0"), "digits must be"),
        (f"case,shape,scale\n{FLEET},1,2\n", ("--plot", "a.gif"), "png"),
    ],
)
def test_bad_results(judge, text, options, message):
    done = judge(text, *options)
    assert (done.code, done.out, done.err.count("\n")) == (2, "", 1)
    assert message in done.err


def test_a_folder_that_is_a_file(run_cli):
    done = run_cli("suite", "export", "lives.csv")
    assert (done.code, done.err) == (2, "exactwls: error: lives.csv: File exists\n")


def test_every_value_of_a_fit_is_checked(check, true):
    done = check(json.dumps(true), "--digits", 15, "--plot", "digits.png")
    assert done.out.startswith(
        f"PASS: 0 wrong of {len(true)} values checked as a weibull fit by ml."
    )
    assert "Read 6 values from column 'hours' of lives.csv." in done.out
    spoiled = {name: value * (1 + 1e-5) for name, value in true.items()}
    report = json.loads(check(json.dumps(spoiled), "--digits", 7, "--format", "json").out)
    assert not any(value["right"] for value in report["values"].values())
    assert Path("digits.png").stat().st_size


@pytest.mark.parametrize(
    ("text", "options", "code"),
    [
        ("shape 1.714\nscale 598.5", (), 0),
        ("shape 1.715\nscale 598.5", (), 1),
        ("shape 1.7140\nscale 598.5", (), 1),
        ("shape 1.71421650000\nscale 598.460600000", (), 0),
        ("shape 1.714\nscale 598.5", ("--digits", 5), 1),
        ("shape 1.715\nscale 598.5", ("--digits", 3), 0),
        ("shape 1.715\nscale 598.5", ("--rtol", "1e-3"), 0),
        ("shape 1.715\nscale 598.5", ("--rtol", "1e-4"), 1),
        ("shape 1.715\nscale 598.5", ("--rtol", "1e-4", "--atol", "0.001"), 0),
        ("shape 1.7142160094715806", ("--ulps", 1), 0),
        ("shape 1.714216009471582", ("--ulps", 1), 1),
        ("shape nan\nscale 598.5", (), 1),
        ("shape 1.714\nscale inf", ("--rtol", 1), 1),
        ("shape = 1.714\nscale = NA", (), 1),
        ("shape,scale\n1.714,\n", (), 1),
        ("rate 0", (), 1),
        ("beta 1.714\neta 598.5", ("--columns", "shape=beta,scale=eta"), 0),
        ("shape 1,714\nscale 598", ("--decimal", "comma"), 0),
        ('{"error": "did not converge"}', (), 1),
    ],
)
def test_what_is_right(check, text, options, code):
    assert check(text, *options).code == code


def test_a_pass_names_what_it_left(check):
    out = check("shape 2\nscale 598.5\naic 77.7").out
    assert out.startswith(
        "PASS: 0 wrong of 2 values checked as a weibull fit by ml, but not checked: 'aic'."
    )
    assert "Right, but with under 2 digits: shape." in out


def test_the_level_of_bounds(check, true):
    low = true["shape"] * math.exp(-stats.norm.ppf(0.95) * true["shape_se"] / true["shape"])
    assert check(f"shape_wald_lower {low}", "--level", "0.9").code == 0
    assert "a Wald bound at the two-sided level 0.9" in check(f"shape_wald_lower {low}").out


def test_a_program_that_ignores_censoring(check):
    shape, _, scale = stats.weibull_min.fit([*FAILURES, *[STOP] * SURVIVORS], floc=0)
    done = check(f"shape,scale\n{shape},{scale}\n")
    assert done.code == 1
    assert "censored values were taken for failures" in done.out
    assert check(f"shape,scale\n{shape},{scale}\n", "--complete", "--digits", 4).code == 0


def test_intervals_in_the_data(check):
    Path("bins.csv").write_text("lower,upper,count\n,10,3\n10,20,9\n20,30,6\n30,,2\n")
    low, high = (np.repeat(x, [3, 9, 6, 2]) for x in ([-np.inf, 10, 20, 30], [10, 20, 30, np.inf]))
    fitted = stats.gumbel_r.fit(stats.CensoredData.interval_censored(low, high))
    text, given = "loc={}, scale={}".format(*fitted), {"data": "bins.csv", "family": "gumbel_max"}
    assert check(text, "--digits", 4, **given).code == 0
    done = check(text, "--method", "wls", **given)
    assert (done.code, "The method 'ml' can" in done.err) == (2, True)


def test_a_regression(check):
    z = np.log(-np.log1p(-(np.arange(1, 6) - 0.3) / 8.4))
    line = stats.linregress(z, np.log(FAILURES))
    text = f"shape {1 / line.slope}\nscale {math.exp(line.intercept)}\nshape_se 0.1"
    done = check(text, "--method", "mrr", "--digits", 13)
    assert (done.code, "not checked: 'shape_se'" in done.out) == (0, True)
    assert "the method is mrr, with positions benard and regress x" in check(text).out


def test_a_variant_of_rank_regression(check):
    ranks = np.arange(1, 6)
    line = stats.linregress(np.log(FAILURES), np.log(-np.log(stats.beta.median(9 - ranks, ranks))))
    text = f"shape {line.slope:.7g}\nscale {math.exp(-line.intercept / line.slope):.7g}"
    done = check(text, "--method", "mrr", "--positions", "median", "--regress", "y")
    assert (done.code, "by mrr with positions median and regress y." in done.out) == (0, True)
    done = check(text, "--method", "mrr", "--regress", "y")
    assert (done.code, "is mrr, with positions median and regress y." in done.out) == (1, True)
    assert "are for the method 'mrr'" in check(text, "--regress", "y").err


@pytest.mark.parametrize("method", ["ml", "wls", "blue"])
@pytest.mark.parametrize("form", ["text", "json"])
def test_our_own_output_passes(run_cli, monkeypatch, method, form):
    options = "--family", "loglogistic", "--method", method
    out = run_cli("fit", "lives.csv", *options, "--quantiles", "B10", "--format", form).out
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(out.encode())))
    done = run_cli("check", "-", "--data", "lives.csv", *options, "--format", "json")
    assert done.code == 0
    assert json.loads(done.out)["values"].keys() >= {"shape", "scale", "b10", "log_likelihood"}


def test_a_scale_of_exactly_one(check):
    Path("even.csv").write_text("0.5\n1\n2\n")
    done = check("scale 1.000000\nmu 0", data="even.csv", family="loglogistic")
    assert (done.code, "not checked: 'mu'" in done.out) == (0, True)


def test_data_with_no_estimate(check):
    Path("same.csv").write_text("5\n5\n5\n")
    done = check("shape 1e9\nscale 5", data="same.csv")
    assert (done.code, done.out.splitlines()[0]) == (
        1,
        "FAIL: no estimate exists: all 3 values are equal, so they show no spread.",
    )
    assert check('{"error": "no spread"}', data="same.csv").code == 0


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("beta 1.7\neta 598", (), "it has 'beta', 'eta'"),
        ("location 3", (), "it has 'location'"),
        ("1.7 598", (), "has no number named shape, scale"),
        ("shape 1.7\nshape 1.8", (), "shape is given twice"),
        ("shape 1.7", ("--values", "mean"), "--values is for tables"),
        ("shape 1.7", ("--level", "95"), "level"),
        ("shape 1.7", ("--method", "best"), "method must be one of"),
    ],
)
def test_a_bad_check(check, text, options, message):
    done = check(text, *options)
    assert (done.code, done.out) == (2, "")
    assert message in done.err


@pytest.mark.parametrize("family", [(), ("--family", "weibull")])
@pytest.mark.parametrize(
    "text", ["shape,scale\n1.7,598\n", "location,scale\n587,208\n", '{"shape": 1.7, "scale": 598}']
)
def test_a_fit_without_its_data_gets_advice(run_cli, text, family):
    Path("theirs.txt").write_text(text)
    done = run_cli("check", "theirs.txt", *family)
    assert (done.code, "--data" in done.err, "BLUE" in done.err) == (2, True, False)


def test_the_options_of_a_fit_need_its_data(run_cli):
    assert "--method needs --data" in run_cli("check", "lives.csv", "--method", "ml").err
    assert "--count needs --data" in run_cli("check", "lives.csv", "--count", "3").err
    assert "--data needs --family" in run_cli("check", "lives.csv", "--data", "lives.csv").err


@pytest.mark.parametrize("flag", ["--c", "--co", "--colum", "--column"])
def test_the_released_abbreviations_of_check(run_cli, flag):
    Path("table.csv").write_text("n,r,mu\n2,2,0.1159\n")
    options = "--u", "1e14", "--e", "utf-8", "--re", "0,0"
    assert run_cli("check", "table.csv", "--family", "weibull", flag, "mean=mu", *options).code == 0
