import re
import subprocess
import sys

import pytest

from exactwls.derivations import NOTEBOOKS, book, source
from exactwls.derivations.tools import _running


def test_the_list_has_a_title_for_each_notebook(run_cli):
    done = run_cli("derive")
    rows = dict(line.split(maxsplit=1) for line in done.out.splitlines())
    assert (done.code, tuple(rows)) == (0, NOTEBOOKS)
    assert rows["series_tail"] == "The tail of a 3F2 series at 1"


def test_listing_does_not_load_sympy(tmp_path):
    code = "import sys, exactwls.cli as c; sys.exit(c.main(['derive']) or 'sympy' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, cwd=tmp_path)
    assert done.returncode == 0


def test_a_notebook_shows_its_equations_ranges_and_assumptions(run_cli):
    done = run_cli("derive", "Gumbel-Moments.py")
    assert (done.code, done.err) == (0, "")
    assert "## The alternating sums\n" in done.out
    assert "Var Z_1 = \u03c0^2/6\n" in done.out
    assert "E Z_r = \u2211_(j = 0)^(r - 1) c_j I_1(k_j)" in done.out
    assert "It rests on (1.1) in `calculus`" in " ".join(done.out.split())
    done = run_cli("derive", "progressive_censoring")
    assert "Checked exactly for the third failure" in " ".join(done.out.split())
    counts = [done.out.count(f"[{mark}]") for mark in ("proved", "checked", "numerical", "assumed")]
    assert all(counts[:2])
    tally = done.out.rpartition("Apart from definitions")[2]
    assert list(map(int, re.findall(r"\d+", tally))) == [sum(counts), *counts]
    assert "import sympy" not in done.out
    assert "import sympy" in run_cli("derive", "series_tail", "--code").out


@pytest.mark.parametrize(
    ("name", "options", "mark"),
    [
        ("a.html", [], "<math"),
        ("a.md", [], "\n$$\n"),
        ("a.txt", [], "[proved]"),
        ("a.out", ["--format", "HTML"], "<math"),
    ],
)
def test_the_ending_gives_the_format(run_cli, tmp_path, name, options, mark):
    done = run_cli("derive", "series_tail", "-o", tmp_path / name, *options)
    assert (done.code, done.out) == (0, "")
    assert mark in (tmp_path / name).read_text("utf-8")


def test_a_format_without_a_notebook_gives_the_book(run_cli, monkeypatch):
    monkeypatch.setattr(book, "NOTEBOOKS", NOTEBOOKS[:2])
    out = run_cli("derive", "--format", "markdown").out
    assert re.findall(r"(?m)^## (\S+)", out) == ["Contents", "1.", "2.", "What"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--format", "pdf"], "format must be one of"),
        (["-o", "book.pdf"], "does not show a format"),
        (["-o", "absent/book.html"], "No such file"),
        (["nothing", "-o", "book.html"], "there is no notebook"),
    ],
)
def test_bad_input_is_refused_before_any_work(run_cli, monkeypatch, tmp_path, arguments, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(_running, "run", lambda *_: pytest.fail("a notebook was run"))
    done = run_cli("derive", *arguments)
    assert (done.code, done.out, list(tmp_path.iterdir())) == (2, "", [])
    assert message in done.err


def test_a_wrong_step_is_an_error(run_cli, monkeypatch):
    wrong = source("logistic_moments").replace("pi**2 / 6", "pi**2 / 3")
    monkeypatch.setattr(_running, "import_module", lambda name: exec(wrong, {"__name__": name}))
    done = run_cli("derive", "logistic_moments")
    assert done.code == 2
    assert "first and last ranks: could not establish" in done.err
    assert done.out == ""


@pytest.mark.parametrize(
    ("name", "hint"),
    [
        ("likelyhood", "the nearest: likelihood"),
        ("gumbl", "the nearest: gumbel_moments, gumbel_products, gumbel_spacings"),
        ("_generate", "choose from calculus"),
        ("", "choose from calculus"),
    ],
)
def test_an_unknown_name_gets_the_nearest(run_cli, name, hint):
    done = run_cli("derive", name)
    assert (done.code, done.out) == (2, "")
    assert hint in done.err
