"""The notebooks as attributes, so that a claim runs only those that it uses."""

from importlib import import_module
from typing import Any

from exactwls.derivations import NOTEBOOKS


def __getattr__(name: str) -> Any:
    if name not in NOTEBOOKS:
        raise AttributeError(f"there is no notebook {name!r}")
    return import_module(f"exactwls.derivations.{name}")
