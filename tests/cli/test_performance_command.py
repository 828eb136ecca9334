"""``exactwls performance``."""

import csv
import json
from decimal import Decimal

import pytest

import exactwls
from exactwls.estimation import _study


def test_no_digit_is_printed_past_its_error(run_cli):
    done = run_cli("performance", "weibull", "-n", 15, "--shapes", "1,300", "--format", "csv")
    rows = list(csv.DictReader(done.out.splitlines()))
    assert (done.code, done.err, len(rows)) == (0, "", 8)
    for row in rows:
        result = exactwls.performance("weibull", 15, row["method"], shape=float(row["shape"]))
        found = result[row["parameter"]]
        for name, error in (("bias", found.bias_error), ("mse", found.mse_error)):
            unit = 10.0 ** Decimal(row[name]).as_tuple().exponent
            assert error <= float(row[f"{name}_estimated_error"]) <= min(2 * error, unit)
            assert unit < 10 * error
            assert abs(float(row[name]) - getattr(found, name)) <= unit / 2
        assert bool(row["factor"]) == (row["parameter"] == "shape")


def test_an_infinite_figure_is_inf_or_null(run_cli):
    arguments = "performance", "loglogistic", "-n", 2, "--methods", "ml"
    assert run_cli(*arguments).out.splitlines()[2].split()[4:] == ["inf", "0", "inf", "0"]
    shape, scale = json.loads(run_cli(*arguments, "--format", "json").out)["rows"]
    assert [shape["bias"], shape["factor"], scale["mse"]] == [None] * 3
    assert scale["bias"] == pytest.approx(3.141592653589793**2 / 4 - 1, abs=1e-8)


def test_the_factors_are_the_same_in_both_files(run_cli, tmp_path):
    for name in ("f.csv", "f.json"):
        options = "-n", "3..5,4", "--methods", "mrr", "--factors", "-o", tmp_path / name
        assert run_cli("performance", "weibull", *options).code == 0
    rows = list(csv.DictReader((tmp_path / "f.csv").read_text().splitlines()))
    records = json.loads((tmp_path / "f.json").read_text())["rows"]
    assert [(x["n"], x["factor"]) for x in records] == [
        (int(x["n"]), float(x["factor"])) for x in rows
    ]
    assert [x["n"] for x in records] == [3, 4, 5]
    assert records[1]["factor"] == pytest.approx(exactwls.performance("weibull", 4, "mrr").factor)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("weibull", "-n"),
        ("weibull -n 15,501", "use simulate"),
        ("weibull -n 15 --methods wls,gls", "use simulate"),
        ("weibull -n 15 --shapes 1,-1", "shape must be"),
        ("logistic -n 15 --shapes 2", "has no shape"),
        ("weibull -n 15 --factors --shapes 2", "takes no --shapes"),
        ("weibull -n 15 -o a.pdf", "does not show a format"),
        ("weibull -n 15 -o absent/a.csv", "No such file"),
    ],
)
def test_bad_input_is_refused_before_any_work(run_cli, monkeypatch, tmp_path, arguments, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(_study, "performance", lambda *_, **__: pytest.fail("work was done"))
    done = run_cli("performance", *arguments.split())
    assert (done.code, done.out, done.err.count("\n")) == (2, "", 1)
    assert message in done.err
