"""The exported folder: its bytes, its drivers, and what it leaves alone."""

import csv
import re
import shutil
import subprocess
import sys

import pytest

from exactwls import DataError, suite
from exactwls.suite._value_names import NAMES

# Each looks its answer up, and then spoils four of them.
PYTHON = """    samples = read("samples.csv")
    name = next(
        case["case"] for case in read("cases.csv")
        if upper == [float(x["upper"]) for x in samples if x["case"] == case["case"]]
    )
    row = next(row for row in read("certified.csv") if row["case"] == name)
    if not row["scale"] or name == "logistic-histogram":
        raise ValueError('no "fit",\\n here')
    if name == "logistic-two-values":
        warnings.warn("few")
    values = {key: float(row[key]) for key in ("location", "scale")}
    if name in ("logistic-two-values", "logistic-far-tail"):
        values["scale"] = float("nan")
    return None if name == "logistic-units-1e12" else values
"""
R = """  name <- Filter(function(x) identical(samples$upper[samples$case == x], upper), cases$case)
  row <- read.csv("certified.csv", row.names = "case")[name, ]
  if (is.na(row$scale) || name == "logistic-histogram") stop('no "fit",\\n here')
  if (name == "logistic-two-values") warning("few")
  usual <- options(warn = -1)
  warning("hidden")
  options(usual)
  if (name %in% c("logistic-two-values", "logistic-far-tail")) row$scale <- NA
  if (name != "logistic-units-1e12") list(location = row$location, scale = row$scale)
"""
SPOILED = {
    "logistic-histogram": "failed",
    "logistic-two-values": "failed",
    "logistic-far-tail": "silently wrong",
    "logistic-units-1e12": "not run",
}
needs_r = pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def run_in(folder, *command):
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_the_bytes_are_always_the_same(tmp_path):
    suite.export(tmp_path / "a" / "new")
    assert (
        run_in(tmp_path, sys.executable, "-m", "exactwls", "suite", "export", "b").returncode == 0
    )
    files = contents(tmp_path / "b")
    assert files == contents(tmp_path / "a" / "new")
    assert all(content.isascii() and b"\r" not in content for content in files.values())


@pytest.mark.parametrize("family", [None, "gumbel_max"])
def test_the_files_hold_the_cases(family, tmp_path):
    suite.export(tmp_path, family)
    cases, samples = suite.cases(family), rows(tmp_path / "samples.csv")
    tables = [rows(tmp_path / f"{name}.csv") for name in ("cases", "certified", "attainable")]
    assert len(samples) == sum(len(case.counts) for case in cases)
    for case, about, certified, attainable in zip(cases, *tables, strict=True):
        assert (about["purpose"], int(about["units"])) == (case.purpose, case.counts.sum())
        assert (about["has_estimate"] == "TRUE") == bool(case.certified)
        assert {k: v for k, v in certified.items() if v} == {"case": case.name, **case.certified}
        assert {k: int(v) for k, v in attainable.items() if v.isdigit()} == case.attainable
        assert [float(x["upper"]) for x in samples if x["case"] == case.name] == list(case.upper)
    with pytest.raises(DataError, match="nothing to judge"):
        suite.judge(tmp_path / "results.csv")


def test_the_readme_explains_every_file_and_value(tmp_path):
    suite.export(tmp_path)
    text = (tmp_path / "README.md").read_text()
    assert all(name in text for name in contents(tmp_path).keys() - {"README.md"})
    words = re.findall(r"`(?!POSITIONS)(\w+)`", text)
    pattern = "|".join(re.sub("NAME|POSITIONS", r"\\w+", word) for word in words)
    assert [name for name in NAMES if not re.fullmatch(pattern, name)] == []


def test_a_second_export_keeps_the_maintainers_work(tmp_path):
    suite.export(tmp_path, "weibull")
    for name in ("driver.py", "results.csv", "certified.csv"):
        (tmp_path / name).write_text("edited")
    assert suite.export(tmp_path) == ["driver.py", "results.csv"]
    assert (
        (tmp_path / "driver.py").read_text() == (tmp_path / "results.csv").read_text() == "edited"
    )
    assert len(rows(tmp_path / "certified.csv")) == len(suite.cases())


@pytest.mark.parametrize("name", ["README.md", "samples.csv"])
def test_a_strangers_file_stops_the_export(name, tmp_path):
    (tmp_path / name).write_text("mine")
    with pytest.raises(DataError, match=f"{name} is in the way"):
        suite.export(tmp_path)
    assert contents(tmp_path) == {name: b"mine"}


def filled_in(folder, name, blank, body):
    suite.export(folder, "logistic")
    text = (folder / name).read_text()
    assert text.count(blank) == 1
    (folder / name).write_text(text.replace(blank, body))


def assert_spoiled(folder):
    grades = suite.judge(folder / "results.csv", 14).grades
    statuses = {case.name: grades[case.name].status for case in suite.cases("logistic")}
    assert {name: status for name, status in statuses.items() if status != "right"} == SPOILED
    assert grades["logistic-histogram"].message.endswith('no "fit", here')


def test_the_python_driver_needs_only_python(tmp_path):
    filled_in(tmp_path, "driver.py", "    return None\n", PYTHON)
    assert run_in(tmp_path, sys.executable, "-S", "driver.py").stderr == ""
    assert_spoiled(tmp_path)
    assert (
        "3 failed, 5 passed, 1 skipped" in run_in(tmp_path, sys.executable, "-m", "pytest").stdout
    )


@needs_r
def test_the_r_driver(tmp_path):
    filled_in(tmp_path, "driver.R", "{\n  NULL\n", "{\n" + R)
    assert run_in(tmp_path, "Rscript", "driver.R").stderr == ""
    assert_spoiled(tmp_path)
    done = run_in(tmp_path, "Rscript", "test_driver.R")
    assert (done.returncode, done.stdout) == (1, "5 right, 3 wrong, 1 not run\n")


def doubles():
    return [x for end in ("lower", "upper") for case in suite.cases() for x in getattr(case, end)]


@needs_r
def test_r_reads_the_same_doubles(tmp_path):
    suite.export(tmp_path)
    script = 'x <- read.csv("samples.csv"); cat(sprintf("%a", c(x$lower, x$upper)))'
    printed = run_in(tmp_path, "Rscript", "-e", script).stdout
    assert list(map(float.fromhex, printed.split())) == doubles()


def test_pandas_reads_the_same_doubles(tmp_path):
    pandas = pytest.importorskip("pandas")
    suite.export(tmp_path)
    table = pandas.read_csv(tmp_path / "samples.csv")
    assert [*table["lower"], *table["upper"]] == doubles()
    certified = pandas.read_csv(tmp_path / "certified.csv", index_col="case")
    for case in suite.cases():
        expected = {name: float(text) for name, text in case.certified.items()}
        found = certified.loc[case.name].dropna().to_dict()
        assert found == pytest.approx(expected, rel=1e-12, abs=0)
