import subprocess
import sys
from dataclasses import replace

import pytest

from exactwls.derivations import NOTEBOOKS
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


def test_a_notebook_shows_its_text_steps_and_ranges(run_cli):
    done = run_cli("derive", "Gumbel-Moments.py")
    assert (done.code, done.err) == (0, "")
    assert "## The alternating sums\n" in done.out
    assert "[proved] Var Z_1\n    pi**2/6\n" in done.out
    assert "[checked] The MGF is 1 at t = 0 (r <= 5, for symbolic n)\n" in done.out
    proved, checked = done.out.count("[proved]"), done.out.count("[checked]")
    assert f"All {proved + checked} steps hold: {proved} proved" in done.out
    assert "import sympy" not in done.out
    assert "import sympy" in run_cli("derive", "gumbel_moments", "--code").out


def test_a_wrong_step_is_an_error(run_cli, monkeypatch):
    cells = _running.read("logistic_moments")
    wrong = [replace(cell, text=cell.text.replace("pi**2 / 6", "pi**2 / 3")) for cell in cells]
    monkeypatch.setattr(_running, "read", lambda _: wrong)
    done = run_cli("derive", "logistic_moments")
    assert done.code == 2
    assert "first and last ranks: could not establish" in done.err
    assert "steps hold" not in done.out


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
