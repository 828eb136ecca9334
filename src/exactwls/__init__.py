"""Exact moments of Gumbel and logistic order statistics, and the fits built on them.

``exactwls.symbolic``, ``exactwls.reference`` and ``exactwls.fast`` give the same quantities as
SymPy expressions, to any precision, and in float64.
"""

from typing import TYPE_CHECKING

from exactwls._errors import (
    ArgumentError,
    ArgumentTypeError,
    DataError,
    DomainError,
    ExactWLSError,
    LimitError,
    MissingExtraError,
    PrecisionError,
)
from exactwls._progress import show_progress
from exactwls._version import __version__

if TYPE_CHECKING:
    from exactwls.estimation import fit, fit_many, simulate
else:

    def __getattr__(name):
        # Estimation is loaded on first use, which keeps NumPy out of `exactwls --help`.
        if name not in __all__:
            raise AttributeError(f"module 'exactwls' has no attribute {name!r}")
        import exactwls.estimation

        return getattr(exactwls.estimation, name)

    def __dir__():
        return sorted({*globals(), *__all__})


__all__ = [
    "ArgumentError",
    "ArgumentTypeError",
    "DataError",
    "DomainError",
    "ExactWLSError",
    "LimitError",
    "MissingExtraError",
    "PrecisionError",
    "__version__",
    "fit",
    "fit_many",
    "show_progress",
    "simulate",
]
