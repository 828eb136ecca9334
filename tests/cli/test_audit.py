"""``exactwls audit``. The whole audit is tested under tests/audit."""

import json
import subprocess
import sys

import pytest

from exactwls import audit
from exactwls.audit import _run
from exactwls.derivations import NOTEBOOKS


def test_a_refuted_claim_exits_with_zero(run_cli):
    done = run_cli("audit", "logistic-mgf")
    assert (done.code, done.err) == (0, "")
    assert done.out.startswith("logistic-mgf: refuted\n")
    assert "Gamma(n - r - t + 1)" in done.out


def test_no_claim_gives_the_summary(run_cli, monkeypatch):
    few = [_run.CLAIMS[name] for name in ("eq1", "eq11")]
    monkeypatch.setattr(_run, "select", lambda claims: few)
    out = run_cli("audit").out
    assert "2 claims: 1 refuted, 0 undecided, 1 proved" in out
    assert "Counterexample" not in out


def test_json(run_cli):
    fields = json.loads(run_cli("audit", "eq1", "eq11", "--format", "json", "--seed", 7).out)
    found = [(each["id"], each["verdict"], bool(each["correction"])) for each in fields["claims"]]
    assert found == [("eq1", "proved", False), ("eq11", "refuted", True)]
    assert (fields["table_outliers"], fields["seed"]) == ([], 7)


def test_a_table_of_measurements_is_shown(run_cli):
    assert "-39.12%" in run_cli("audit", "eq7").out.splitlines()[-1]


@pytest.mark.parametrize(
    ("name", "options", "start"),
    [
        ("a.html", [], "<!DOCTYPE html>"),
        ("a.md", [], "# Audit"),
        ("a.json", [], "{"),
        ("a.txt", [], "eq1: proved"),
        ("a", [], "eq1: proved"),
        ("a.out", ["--format", "JSON"], "{"),
    ],
)
def test_the_ending_gives_the_format(run_cli, tmp_path, name, options, start):
    done = run_cli("audit", "eq1", "-o", tmp_path / name, *options)
    assert (done.code, done.out) == (0, "")
    assert (tmp_path / name).read_text("utf-8").startswith(start)


def test_list(run_cli):
    assert [line.split()[0] for line in run_cli("audit", "--list").out.splitlines()] == list(
        audit.claims()
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["logistic-mfg"], "the nearest are logistic-mgf"),
        (["eq1", "determinant"], "logistic-determinant"),
        (["zzzz"], "--list"),
        (["--format", "pdf"], "format must be one of"),
        (["-o", "audit.pdf"], "does not show a format"),
        (["-o", "absent/audit.html"], "absent/audit.html: No such file"),
        (["--seed", "-1"], "seed must be"),
        (["--list", "eq1"], "takes no CLAIM"),
    ],
)
def test_bad_input_is_refused_before_any_work(run_cli, monkeypatch, tmp_path, arguments, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(_run, "judge", lambda *_: pytest.fail("a claim was checked"))
    done = run_cli("audit", *arguments)
    assert (done.code, done.out, done.err.count("\n")) == (2, "", 1)
    assert message in done.err
    assert list(tmp_path.iterdir()) == []


def test_an_interrupted_audit_leaves_the_old_file(run_cli, monkeypatch, tmp_path):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(_run, "judge", interrupt)
    (old := tmp_path / "audit.html").write_text("old")
    assert run_cli("audit", "-o", old).code == 130
    assert (old.read_text(), list(tmp_path.iterdir())) == ("old", [old])


def test_one_claim_does_only_its_own_work():
    script = (
        "import sys; from exactwls.cli import main; from exactwls.audit import _lab; "
        "del _lab._intervals; main(['audit', 'eq1', '--format', 'html']); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()[-1]
    prefix = "exactwls.derivations."
    notebooks = {name.removeprefix(prefix) for name in loaded.split() if name.startswith(prefix)}
    assert notebooks & set(NOTEBOOKS) == {"calculus", "distributions"}
    assert "matplotlib" not in loaded.split()
