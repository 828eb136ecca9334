"""Optional dependencies, imported when first needed."""

import importlib
from typing import Any

from exactwls._core import MissingExtraError

_EXTRAS = {"matplotlib": "plot", "openpyxl": "excel"}


def require(module: str, purpose: str) -> Any:
    """Import ``module``, or say what to install for ``purpose``."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        extra = f" (the '{_EXTRAS[package]}' extra of exactwls)" if package in _EXTRAS else ""
        raise MissingExtraError(
            f"{purpose} needs {package}{extra}: run 'pip install {package}'"
        ) from error
