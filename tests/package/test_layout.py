"""Imports run one way and enter a folder by its door, and each name says what it is for."""

import ast
import inspect
import subprocess
import sys
from collections import Counter
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

import pytest

from released.interface import MODULES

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
    "suite": {"reference", "estimation", "tables"},
    "audit": LAYERS | {"derivations", "estimation"},
    "cli": LAYERS | {"derivations", "estimation", "tables", "audit", "suite"},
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


def trespass(importer, target):
    """Why the module ``importer`` may not import ``target``, or None if it may.

    A folder's files, and those of the folders in it, are open to one another.
    """
    *source, name = target
    if importer[: len(source)] == source:
        return None
    module = import_module(".".join(source))
    for depth, part in enumerate(source):
        if part.startswith("_") and importer[:depth] != source[:depth]:
            return f"{part} is private to {'.'.join(source[:depth])}"
    if not hasattr(module, "__path__"):
        return None  # a public file, or a file of an enclosing folder
    public = not name.startswith("_") and name in {
        each.name for each in iter_modules(module.__path__)
    }
    named = *getattr(module, "__all__", ()), *getattr(module, "_SHARED", ())
    return None if public or name in named else f"{module.__name__} does not name {name}"


def test_imports_enter_a_folder_by_its_init():
    found = [
        f"{path}: {why}"
        for name, path in modules()
        for target in imported(path)
        if target[0] == "exactwls" and target[1:] and (why := trespass(name, target))
    ]
    assert found == []


@pytest.mark.parametrize(
    ("importer", "target"),
    [
        ("tables._request", "_balls._ball.Ball"),
        ("tables._request", "_balls._ball"),
        ("tables._request", "reference._kernels"),
        ("tables._request", "reference._gumbel.moments"),
        ("tables._checking._check", "tables._formats._npz.read_npz"),
    ],
)
def test_a_trespass_is_noticed(importer, target):
    assert trespass(*(f"exactwls.{name}".split(".") for name in (importer, target)))


def test_each_folder_says_what_it_is_for_and_what_it_offers():
    for folder in {".".join(name[:-1]) for name, _ in modules()}:
        package = import_module(folder)
        assert package.__doc__.strip().endswith("."), folder
        assert all(hasattr(package, name) for name in package.__all__), folder


def test_a_file_name_repeats_only_where_its_job_does():
    same_job = {
        *("__init__", "_gumbel", "_logistic", "_routes"),  # a law
        *("_quantities", "_laws", "_blue", "_likelihood", "_regression"),  # a part of each layer
        "_powers",  # the moments of x
        *("_distribution", "_beta"),  # the law of one order statistic
        *("_text", "_markdown", "_html"),  # a format
    }
    counts = Counter(name[-1] for name, _ in modules())
    assert {name for name, count in counts.items() if count > 1} <= same_job


@pytest.mark.parametrize("name", MODULES)
def test_a_public_class_goes_by_a_public_name(name):
    module = import_module(name)
    for cls in filter(inspect.isclass, (getattr(module, each) for each in module.__all__)):
        assert cls.__module__ in MODULES
        assert getattr(import_module(cls.__module__), cls.__name__) is cls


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
