"""Imports run one way, and the package lists all that it must ship."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
FOLDERS = {"exactwls": ROOT / "src" / "exactwls", "exactwls.derivations": ROOT / "derivations"}

LAYERS = {"fast", "reference", "symbolic"}
MAY_IMPORT = {
    "derivations": set(),
    "fast": set(),
    "reference": set(),
    "symbolic": {"derivations"},
    "estimation": {"fast"},
    "tables": LAYERS,
    "testing": {"tables"},
    "audit": LAYERS | {"derivations", "estimation"},
    "cli": LAYERS | {"derivations", "estimation", "tables", "audit"},
    "__init__": {"estimation"},
    "__main__": {"cli"},
}
"""Any other module is shared: every part may import it, and it may import none of these."""


def modules():
    for package, folder in FOLDERS.items():
        for path in folder.rglob("*.py"):
            yield [*package.split("."), *path.relative_to(folder).with_suffix("").parts], path


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_imports_run_one_way():
    edges = {
        (name[1], target[1])
        for name, path in modules()
        for target in imported(path)
        if target[0] == "exactwls" and target[1:2] and target[1] in MAY_IMPORT
    }
    assert ("symbolic", "derivations") in edges
    assert [(a, b) for a, b in edges if b != a and b not in MAY_IMPORT.get(a, ())] == []


def test_the_oracles_are_not_imported():
    used = {target[0] for _, path in modules() for target in imported(path)}
    assert "numpy" in used
    assert not used & {"flint", "scipy"}


@pytest.mark.parametrize(
    ("statement", "absent"),
    [
        ("import exactwls; exactwls.fit([1, 2, 4], 'weibull')", {"sympy", "matplotlib", "scipy"}),
        ("import exactwls.fast", {"exactwls.reference", "mpmath"}),
        ("import exactwls.reference", {"exactwls.fast", "sympy"}),
        ("import exactwls.testing", {"hypothesis", "sympy", "matplotlib"}),
        ("import exactwls.cli", {"numpy", "sympy", "matplotlib"}),
    ],
)
def test_heavy_modules_stay_unloaded(statement, absent):
    script = f"{statement}; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not absent & set(loaded)


def test_the_layers_are_attributes_of_the_package():
    script = "import exactwls; print(exactwls.fast.moments('logistic', 1).mean)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[0.]\n"
