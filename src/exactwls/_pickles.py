"""Loading the pickles of version 0.1.0, which name each class by the private file that held it.

Public classes now pickle under their public names. A private class inside a result must stay
importable from the file that its pickles name, or be listed here when it moves.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_MOVED = {
    "_errors": "_core",
    "_estimate": "_core",
    "_results": "_core",
    "_samples": "_core.arrays",
    "_paper": "estimation",
    "_proof": "derivations.tools",
    "derivations.tools._domain": "derivations.tools",
    "derivations.tools._steps": "derivations.tools",
    "audit._judging": "audit",
    "audit._report": "audit",
    "estimation._bias": "estimation",
    "estimation._estimator": "estimation._fitting",
    "estimation._performance": "estimation",
    "estimation._reproduction": "estimation",
    "estimation._result": "estimation",
    "fast._moments": "fast",
    "reference._fit": "reference",
    "tables._check": "tables",
    "tables._entries": "tables._checking._entries",
    "tables._quantities": "tables._blocks",
    "tables._report": "tables",
    "tables._table": "tables",
    "tables._verdicts": "tables",
}
_CHECKS = (
    "audit._cancellation",
    "audit._claims_large_sample",
    "audit._claims_laws",
    "audit._claims_likelihood",
    "audit._claims_logistic",
    "audit._claims_matrix",
    "audit._claims_simulation",
    "audit._claims_weibull",
    "audit._identities",
    "audit._inequalities",
    "audit._printed_tables",
    "audit._simulated_variances",
)


class SpentCheck:
    """Stands for the check inside a pickled finding of the audit, which is never run again."""


class _Finder:
    """An import hook, asked only for modules that do not exist."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        known = package == "exactwls" and (old in _MOVED or old in _CHECKS)
        return ModuleSpec(name, self) if known else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        home = _MOVED.get(module.__name__.partition(".")[2])

        def find(name: str) -> Any:
            if name.startswith("__"):
                raise AttributeError(name)
            return getattr(import_module(f"exactwls.{home}"), name) if home else SpentCheck

        vars(module)["__getattr__"] = find


def open_old_names() -> None:
    sys.meta_path.append(_Finder())
