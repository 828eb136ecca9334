"""Exact moments of Gumbel and logistic order statistics, and the fits built on them.

``exactwls.symbolic``, ``exactwls.reference`` and ``exactwls.fast`` give the same quantities as
SymPy expressions, to any precision, and in float64.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from exactwls._pickles import open_old_names

_MODULES = (
    *("audit", "estimation", "families", "fast", "reference"),
    *("suite", "symbolic", "tables", "testing"),
)
_HOMES = dict.fromkeys(("fit", "fit_many", "performance", "simulate"), "estimation") | {
    "show_progress": "_io"
}

if TYPE_CHECKING:
    from exactwls._core import (
        ArgumentError,
        ArgumentTypeError,
        Blue,
        DataError,
        DomainError,
        ExactWLSError,
        LimitError,
        MissingExtraError,
        Moments,
        PrecisionError,
        __version__,
    )
    from exactwls._io import show_progress
    from exactwls.estimation import fit, fit_many, performance, simulate
else:

    def __getattr__(name):
        # Loading on first use keeps NumPy and SymPy out of `exactwls --help`.
        if name in _MODULES:
            return import_module(f"exactwls.{name}")
        if name not in __all__:
            raise AttributeError(f"module 'exactwls' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"exactwls.{_HOMES.get(name, '_core')}"), name)
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__all__, *_MODULES})


__all__ = [
    "ArgumentError",
    "ArgumentTypeError",
    "Blue",
    "DataError",
    "DomainError",
    "ExactWLSError",
    "LimitError",
    "MissingExtraError",
    "Moments",
    "PrecisionError",
    "__version__",
    "fit",
    "fit_many",
    "performance",
    "show_progress",
    "simulate",
]

open_old_names()
