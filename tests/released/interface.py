"""The public interface as plain data, and results to keep as pickles.

``python tests/released/interface.py FOLDER`` records those of the installed exactwls. Do that once
for each release, in a folder named after it, and never change the folder again.
"""

import argparse
import ast
import dataclasses
import enum
import importlib
import inspect
import json
import pickle
import sys
from pathlib import Path

import exactwls
from exactwls import audit, derivations, estimation, fast, reference, symbolic, tables, testing
from exactwls.cli._main import _parser

MODULES = [
    "exactwls",
    *(f"exactwls.{name}" for name in ("audit", "cli", "estimation", "families", "fast")),
    *(f"exactwls.{name}" for name in ("reference", "suite", "symbolic", "tables", "testing")),
]
LIVES = [12, 19, 27, 33, 41, 58, 64, 90]
STOPPED = [False] * 6 + [True] * 2


def parameters(function):
    return [
        {"name": each.name, "kind": each.kind.name}
        | ({} if each.default is each.empty else {"default": repr(each.default)})
        for each in inspect.signature(function).parameters.values()
    ]


def members(cls):
    """The parameters of each method, and None for a property, a field or an enum's member."""
    ours = [base for base in cls.__mro__ if base.__module__.startswith("exactwls")]
    found = {name: value for base in reversed(ours) for name, value in vars(base).items()}
    special = ("__iter__", "__len__", "__getitem__", "__contains__", "__bool__")
    names = [name for name in found if not name.startswith("_") or name in special]
    names += fields(cls) + (list(cls.__members__) if issubclass(cls, enum.Enum) else [])
    return {
        name: parameters(found[name]) if inspect.isfunction(found.get(name)) else None
        for name in sorted(names)
        if not name.startswith("_") or name in special
    }


def fields(cls):
    return [each.name for each in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []


def describe(value):
    if inspect.isfunction(value):
        return {"parameters": parameters(value)}
    if not inspect.isclass(value):
        return {}
    record = {"members": members(value), "bases": [base.__name__ for base in value.__mro__]}
    # Users can build only the records that have no private field.
    if fields(value) and not any(name.startswith("_") for name in fields(value)):
        record["parameters"] = parameters(value)
    return record


def names():
    modules = map(importlib.import_module, MODULES)
    return {
        f"{module.__name__}.{name}": describe(getattr(module, name))
        for module in modules
        for name in module.__all__
    } | {"type(reference.fit(...))": describe(type(reference.fit(LIVES, "weibull", digits=5)))}


def notebooks():
    """The names that each notebook defines, with those that it keeps only for older programs."""

    def defined(name):
        source = Path(derivations.__file__).with_name(f"{name}.py").read_text("utf-8")
        for node in ast.parse(source).body:
            if isinstance(node, ast.FunctionDef):
                yield node.name
            elif isinstance(node, ast.Assign | ast.AnnAssign):
                stored = getattr(node, "targets", None) or [node.target]
                leaves = (leaf for target in stored for leaf in ast.walk(target))
                yield from (
                    x.id
                    for x in leaves
                    if isinstance(getattr(x, "ctx", 0), ast.Store) and isinstance(x, ast.Name)
                )

    def present(name):
        module = importlib.import_module(f"exactwls.derivations.{name}")
        earlier = (
            json.loads(x.read_text()) for x in Path(__file__).parent.glob("*/interface.json")
        )
        released = {each for record in earlier for each in record["notebooks"].get(name, ())}
        return {*defined(name), *(each for each in released if hasattr(module, each))}

    return {
        name: sorted(each for each in present(name) if not each.startswith("_"))
        for name in (*derivations.NOTEBOOKS, "symbols")
    }


def commands():
    (group,) = (each for each in _parser()._actions if isinstance(each, argparse._SubParsersAction))
    return {
        name: {
            flag: {
                "nargs": each.nargs,
                "required": each.required,
                "choices": [*(each.choices or ())],
            }
            for each in parser._actions
            for flag in each.option_strings or [each.dest]
        }
        for name, parser in {"": _parser(), **group.choices}.items()
    }


def interface():
    return {
        "names": names(),
        "notebooks": notebooks(),
        "claims": list(audit.claims()),
        "methods": list(estimation.METHODS),
        "commands": commands(),
    }


def _error():
    try:
        reference.mgf("loglogistic", 5, 2, 4)
    except exactwls.DomainError as error:
        return error


RESULTS = {
    "fast_moments": lambda: fast.moments("weibull", 4),
    "fast_blue": lambda: fast.blue("gumbel_max", 3),
    "simulated_covariance": lambda: fast.simulated_covariance("logistic", 2, samples=50),
    "reference_moments": lambda: reference.moments("weibull", 4, digits=30),
    "reference_covariance": lambda: reference.covariance("weibull", 3, digits=30),
    "reference_blue": lambda: reference.blue("logistic", 3, digits=30),
    "reference_fit": lambda: reference.fit(LIVES, "weibull", digits=30),
    "symbolic_moments": lambda: symbolic.moments("weibull", 2),
    "fit": lambda: exactwls.fit(LIVES, "weibull", unbiased=True),
    "censored_fit": lambda: exactwls.fit(LIVES, "loglogistic", "ml", censored=STOPPED),
    "fit_many": lambda: exactwls.fit_many([LIVES], "weibull"),
    "intervals": lambda: exactwls.fit(LIVES, "weibull").intervals(0.1, samples=199),
    "study": lambda: exactwls.simulate("weibull", 5, samples=100),
    "rerun": lambda: estimation.rerun_table(2, samples=100),
    "family": lambda: exactwls.families.get_family("gumbel_max"),
    "table": lambda: tables.table("weibull", 3, digits=10),
    "report": lambda: testing.assert_accurate([-0.5772156649015329], "weibull", 1, column="mean"),
    "audit_report": lambda: audit.run(["eq1", "eq11"]),
    "counterexample": lambda: audit.run("eq11")["eq11"].counterexample,
    "audit_verdict": lambda: (audit.Verdict.PROVED, list(audit.Kind)),
    "error": _error,
}


def record(folder):
    (folder / "interface.json").write_text(json.dumps(interface(), sort_keys=True, indent=0) + "\n")
    for name, make in RESULTS.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(make(), protocol=4))


if __name__ == "__main__":
    record(Path(sys.argv[1]))
