"""Exact moments of Gumbel and logistic order statistics, and the fits built on them.

``exactwls.symbolic``, ``exactwls.reference`` and ``exactwls.fast`` give the same quantities as
SymPy expressions, to any precision, and in float64.
"""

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
    "show_progress",
]
