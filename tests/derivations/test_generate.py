"""The kernels in use are those that the notebooks give, and they are exact."""

import os
import re
import subprocess
import sys
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest
import sympy as sp

from exactwls._balls._ball import Ball
from exactwls._balls._special import Functions
from exactwls.derivations.tools import Kernel, Proof, ProofError, _generate, named
from exactwls.derivations.tools._printer import Formula, function
from exactwls.reference import _kernels

WHOLE = {"n": 17, "r": 4, "s": 9, "order": 3, "j": 3, "k": 11, "upper": 7, "i": 2}
x, y = sp.symbols("x y")
formulas = cache(_generate.formulas)


def doc(name):
    return getattr(getattr(_kernels, name), "__doc__", None) or ""


def test_the_kernels_are_current():
    assert _generate.main([]) == 0, f"see the diff in the output, or run: {_generate.ACCEPT}"


def test_the_output_is_the_same_with_another_hash_seed_and_no_gmpy(tmp_path):
    changes = {"PYTHONHASHSEED": "12345", "MPMATH_NOGMPY": "1", "SYMPY_GROUND_TYPES": "python"}
    command = [sys.executable, "-m", "exactwls.derivations.tools._generate"]
    done = subprocess.run(command, env=os.environ | changes, capture_output=True, cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")


def test_a_changed_kernel_shows_as_a_diff_until_accepted(tmp_path, capsys):
    target = tmp_path / "_kernels.py"
    edited = _generate.source().replace("r * math.comb", "n * math.comb")
    target.write_text(edited)
    assert _generate.main([], target) == 1
    assert "-    return n * math.comb(n, r)\n+    return r * math" in capsys.readouterr().out
    assert target.read_text() == edited
    assert _generate.main(["--accept"], target) == 0
    assert _generate.main([], target) == 0


@pytest.mark.parametrize("whole", [True, False], ids=["integers", "fractions"])
@pytest.mark.parametrize("name", [name for name in vars(_kernels) if doc(name).startswith("From ")])
def test_a_kernel_has_its_expressions_value_and_no_float(name, whole):
    kernel, point = formulas()[name], {}
    for index, symbol in enumerate(kernel.arguments):
        free = index**2 % 5 + 1 if whole and symbol.name != "p" else Fraction(index + 2, 7)
        point.setdefault(symbol, WHOLE.get(symbol.name, free))
    found = getattr(_kernels, name)(*(point[symbol] for symbol in kernel.arguments), Functions(200))
    values = kernel.value if isinstance(kernel.value, tuple) else (kernel.value,)
    for number, value in zip(found if isinstance(found, tuple) else [found], values, strict=True):
        expected = value.subs(point)
        if isinstance(number, Ball):
            assert abs(sp.Rational(number.midpoint) - expected.evalf(60)) <= 1e-50 * abs(
                expected.evalf(60)
            )
        else:
            assert isinstance(number, int | Fraction)
            assert sp.Rational(number) == expected


@pytest.mark.parametrize(
    "value",
    [x - (y - 1) ** 2, -(x**2), (-x) ** 3 / y, x / (2 * y), x**-2, -1 / x - y / 3, x - y * (1 - x)],
)
def test_printing_keeps_signs_and_brackets(value):
    namespace = {"Any": object, "_ratio": _kernels._ratio}
    exec(function("f", Formula("", (x, y), value)), namespace)
    assert namespace["f"](5, -3) == Fraction(str(value.subs({x: 5, y: -3})))


@pytest.mark.parametrize("value", [x * 0.5, sp.sin(x), y])
def test_what_cannot_be_printed_exactly_is_refused(value):
    with pytest.raises(ValueError, match=r"cannot be printed|no argument"):
        function("f", Formula("", (x,), value))


def test_a_kernel_is_printed_only_from_what_a_proved_step_displays():
    proof, half = Proof(), named("h", x / 2)
    proof.equal("Proved", 2 * half, x)
    proof.assume("Assumed", half, x, why="It is not so.", label="false")
    assert _generate.formula(Kernel("f", (x,), [half]), proof.steps[0]).value == x / 2
    with pytest.raises(ProofError, match="does not display"):
        _generate.formula(Kernel("f", (x,), [named("h", x / 3)]), proof.steps[0])
    with pytest.raises(ProofError, match="does not come from a proved step"):
        _generate.formula(Kernel("f", (x,)), proof["false"])


def test_a_misprinted_kernel_is_refused(monkeypatch):
    monkeypatch.setattr(
        _generate, "function", lambda *given: function(*given).replace(" - ", " + ")
    )
    with pytest.raises(ProofError):
        _generate.printed("f", Formula("", (x, y), x - y))


def test_every_kernel_is_called():
    """By the product, or by the test of a tuned routine that takes its place."""
    root = Path(__file__).parents[2]
    files = [*(root / "src").rglob("*.py"), *(root / "tests" / "reference").glob("*.py")]
    text = "".join(each.read_text("utf-8") for each in files if each.name != "_kernels.py")
    stems = {re.sub(r"^(gumbel|logistic)_|_\d$", "", name) for name in formulas()}
    assert [stem for stem in stems if stem not in text] == []
