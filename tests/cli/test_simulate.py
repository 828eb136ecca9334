import csv
import json

import pytest

from exactwls import simulate


def test_every_format_holds_what_python_gives(run_cli):
    study = simulate("weibull", [5, 6], [0.5, 2], ["ols", "ml"], samples=500, seed=7)
    command = "simulate weibull -n 5..6 --shapes 0.5,2 --methods ols,ml --samples 500 --seed 7"
    text, table, document = (
        run_cli(*command.split(), "--format", form).out for form in ("text", "csv", "json")
    )
    assert text == f"{study}\n"
    for rows in (csv.DictReader(table.splitlines()), json.loads(document)["rows"]):
        assert [float(row["mse"]) for row in rows] == [row.mse for row in study]


def test_an_infinite_figure_is_null_in_json(run_cli):
    result = run_cli("simulate", "weibull", "-n", 2, "--format", "json")
    assert json.loads(result.out)["rows"][0]["bias"] is None


def test_the_papers_study(run_cli, tmp_path):
    options = "simulate", "--paper-tables", "--samples", 200
    lines = run_cli(*options, "--paper-figures", tmp_path / "f.svg").out.splitlines()
    assert lines[2].split()[5::2] == ["-0.0312", "0.0553"]
    assert "<svg" in (tmp_path / "f.svg").read_text()
    rows = json.loads(run_cli(*options, "--format", "json").out)["rows"]
    assert (len(rows), rows[-1]["table"], rows[-1]["printed_mse"]) == (112, 2, "0.0049")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "give a FAMILY and -n"),
        ("weibull --paper-tables", "the paper's study fixes"),
        ("weibull -n 1", "n must be an integer from 2"),
        ("weibull -n 5 --shapes x", "expected numbers"),
        ("--paper-figures f.doc", ".png"),
    ],
)
def test_bad_input_gets_one_message(run_cli, arguments, message):
    result = run_cli("simulate", *arguments.split())
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert message in result.err
