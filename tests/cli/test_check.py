import io
import json

import pytest


@pytest.fixture
def theirs(tmp_path):
    (path := tmp_path / "theirs.csv").write_text("n,i,v\n1,1,1.645\n2,1,1.655\n")
    return path, "--family", "weibull", "--columns", "r=i,variance=v"


def test_our_table_needs_no_options(run_cli, monkeypatch):
    made = run_cli("table", "gumbel_max", "-n", "2..4").out
    for text, code in ((made, 0), (made.rpartition("#")[0], 1)):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        result = run_cli("check", "-")
        assert result.code == code
        assert "0 wrong of 27 entries checked as gumbel_max" in result.out
        assert ("cut short" in result.out) == bool(code)


def test_json(run_cli, theirs):
    result = run_cli("check", *theirs, "--format", "json")
    record = json.loads(result.out)
    assert (result.code, record["checked"], len(record["wrong"])) == (1, 2, 1)
    wanted = {"n": 2, "r": 1, "column": "variance", "found": "1.655"}
    assert record["wrong"][0].items() >= (wanted | {"expected": "1.6449340668482264"}).items()


@pytest.mark.parametrize(
    ("option", "enough", "too_little"),
    [("--atol", "0.0101", "0.01"), ("--rtol", "0.0062", "0.0061"), ("--ulps", "5e13", "4e13")],
)
def test_tolerances(run_cli, theirs, option, enough, too_little):
    assert run_cli("check", *theirs, option, enough).code == 0
    assert run_cli("check", *theirs, option, too_little).code == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--columns", "r"], "expected pairs"),
        (["--values", "skew"], "values must be one of"),
        (["--atol", "small"], "atol must be"),
        (["--plot", "errors.gif"], ".png"),
    ],
)
def test_bad_options(run_cli, theirs, options, message):
    result = run_cli("check", *theirs, *options)
    assert (result.code, result.out) == (2, "")
    assert message in result.err


def test_tolerances_combine(run_cli, tmp_path):
    (path := tmp_path / "theirs.csv").write_text("n,r,mean\n3,2,1e-17\n3,3,1.5000000000001\n")
    command, both = ("check", path, "--family", "logistic"), ["--rtol", "1e-12", "--atol", "1e-16"]
    assert [run_cli(*command, *x).code for x in (both, both[:2], both[2:])] == [0, 1, 1]


def test_released_abbreviations_keep_their_meaning(run_cli, theirs):
    assert run_cli("check", *theirs, "--r", "0.0062").code == 0
    for flag in ("--s", "--sh"):
        assert "--sheet is for xlsx" in run_cli("check", *theirs, flag, "1").err
    assert run_cli("table", "weibull", "-n", 3, "--r", 2, "--bare").out.count("\n") == 2


def test_a_row_that_cannot_be_judged_is_bad_input(run_cli, theirs):
    theirs[0].write_text("n,i,v\n1,1,1.645\n2,3,1.645\n")
    result = run_cli("check", *theirs)
    assert result.code == 2
    assert "line 3" in result.err


def test_plot(run_cli, theirs, tmp_path):
    assert run_cli("check", *theirs, "--plot", tmp_path / "errors.svg").code == 1
    drawn = (tmp_path / "errors.svg").read_text()
    assert all(text in drawn for text in ("1 wrong of 2", "variance", "rank", "no digit"))
