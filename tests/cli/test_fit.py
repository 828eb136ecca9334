import io
import json
import math
from decimal import Decimal
from functools import reduce
from operator import getitem
from statistics import NormalDist

import pytest

from exactwls import fit

B = [12, 19, 27, 33, 41, 58, 64, 90]


@pytest.fixture
def run_fit(run_cli, monkeypatch):
    """Fit text that comes on standard input."""

    def run(*options, text=None, family="weibull"):
        content = "\n".join(map(str, B)) if text is None else text
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(content.encode())))
        return run_cli("fit", "-", "--family", family, *options)

    return run


def test_the_papers_fit_of_the_ball_bearings(run_cli, shared):
    result = run_cli("fit", shared / "outside/ball_bearings.csv", "--family", "weibull")
    assert (result.code, result.err) == (0, "")
    assert "  shape  1.98210\n  scale  80.9686\n" in result.out
    assert "'event', 1 is taken as observed" in result.out


def test_a_known_shape_with_bounds_in_float64_and_certified(run_fit):
    """The scale is the root of (9 + 16)/1, and its Wald bound is that over exp(q/2)."""
    options = "--fix", "shape=2", "--intervals", "--kind", "wald", "--side", "lower", "--at", 5
    bound = 5 * math.exp(-NormalDist().inv_cdf(0.95) / 2)
    for digits in (), ("--digits", 6):
        words = " ".join(run_fit(*options, *digits, "--mean", text="t\n3\n4+\n").out.split())
        assert f"2.00000 fixed scale 5.00000 standard error 2.50000 at least {bound:.5f}" in words
        assert f"mean {2.5 * math.sqrt(math.pi):.5f} F(5) {1 - math.exp(-1):.6f}" in words
        assert "95% one-sided lower bounds, by Wald's method." in words


def test_certified_answers_are_strings_in_json(run_fit):
    options = "--method", "ml", "--quantiles", "B10", "--at", 20, "--intervals", "--format", "json"
    quick = json.loads(run_fit(*options, "--kind", "likelihood").out)
    exact = json.loads(run_fit(*options, "--digits", 20).out)
    for path in (
        ("quantiles", "0.1"),
        ("at", "20.0", "cdf"),
        ("intervals", "0.1", "low"),
        ("covariance", 0, 1),
        ("standard_errors", "scale"),
    ):
        number, text = (reduce(getitem, path, record) for record in (quick, exact))
        assert len(Decimal(text).as_tuple().digits) == 20
        assert float(text) == pytest.approx(number, rel=1e-12)


def test_released_abbreviations_still_work(run_fit):
    short = run_fit("--me", "ml", "--u", "--i", "--sa", 99)
    assert short.out == run_fit("--m", "ml", "--unbiased", "--intervals", "--samples", 99).out != ""


def test_censoring_reaches_the_fit(run_fit):
    text = "t,censored\n2,0\n3,0\n5,0\n7,0\n" + "8,1\n" * 200
    assert "shape  1.35402  standard error" in run_fit("--method", "ML", text=text).out
    assert "shape  1.354022  " in run_fit("--method", "ml", "--digits", 7, text=text).out


def test_json_holds_what_python_gives(run_fit):
    options = "--quantiles", "B10,0.5", "--intervals", "--level", 0.9, "--seed", 3, "--unbiased"
    record = json.loads(run_fit(*options, "--format", "json", family="gumbel_max").out)
    result = fit(B, "gumbel_max", unbiased=True)
    assert [record[key] for key in ("family", "method", "n")] == ["gumbel_max", "wls", 8]
    assert (record["location"], record["scale"]) == (result.location, result.scale)
    assert record["quantiles"] == {"0.1": result.quantile(0.1), "0.5": result.quantile(0.5)}
    assert record["intervals"]["0.1"]["low"] == result.intervals(0.1, level=0.9, seed=3)[0.1].low


def test_an_infinite_end_is_null_in_json(run_fit):
    result = run_fit("--intervals", "--format", "json", text="1e-30\n1e30\n")
    assert json.loads(result.out)["intervals"]["scale"]["high"] is None
    assert " to inf" in run_fit("--intervals", text="1e-30\n1e30\n").out


def test_digits_takes_the_file_exactly(run_fit):
    text = "1.00000000000000000001\n1.00000000000000000004\n"
    assert "--digits" in run_fit(text=text, family="logistic").err
    record = json.loads(
        run_fit("--digits", 23, "--format", "json", text=text, family="logistic").out
    )
    # The two means are -1 and 1.
    assert record["location"] == "1.0000000000000000000250"
    assert record["scale"] == "1.5000000000000000000000e-20"


def test_gls_warns_on_standard_error(run_fit):
    result = run_fit("--method", "gls", "--format", "json")
    assert json.loads(result.out)["method"] == "gls"
    assert "warning: gls underestimates" in result.err


def test_names_from_the_file_stay_text(run_fit, tmp_path):
    result = run_fit("--plot", tmp_path / "p.png", text="$\\bad{$ \x1b[31m\n5\n7\n9\n")
    assert (result.code, result.err) == (0, "")
    assert "\x1b" not in result.out
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("options", "text", "message"),
    [
        ((), "x\n5\n\n-2\n", "line 4: the value is '-2', but weibull data must be positive"),
        (("--digits", 9), "5\nNaN\n", "line 2: the value is 'NaN'"),
        (("--digits", 9), "5\n0\n", "line 2: the value is '0'"),
        ((), "5\n1e400\n", "line 2: the value is '1e400', beyond the range of float64"),
        ((), "5\n1e-400\n", "line 2: the value is '1e-400', beyond the range of float64"),
        ((), "0.1\n0.1\n", "all 2 values are equal"),
        ((), "x,event\n1,1\n2,0\n3,0\n", "'ml'"),
        (("--method", "pwm"), None, "method must be one of"),
        (("--quantiles", "10"), None, "B10 is 0.1"),
        (("--quantiles", "ten"), None, "expected probabilities"),
        (("--quantiles", "B99.9999999999999"), None, "so close to 1"),
        (("--quantiles", "nan"), None, "probability"),
        (("--level", 0.9), None, "--level needs --intervals"),
        (("--digits", 9, "--unbiased"), None, "cannot go with --digits"),
        (("--plot", "p.doc"), None, ".png"),
        (("--column", "y"), None, "no column 'y'"),
    ],
)
def test_bad_input_gets_one_message(run_fit, options, text, message):
    result = run_fit(*options, text=text)
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert message in result.err
