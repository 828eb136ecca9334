"""The part of the core that needs NumPy: array types, and samples in order."""

from exactwls._core.arrays._float64 import Floats, Integers, log_ratio
from exactwls._core.arrays._samples import (
    METHODS,
    Flags,
    Sample,
    Values,
    as_sequence,
    censoring_flags,
    check_method,
    check_support,
    ordered_sample,
    warn_if_biased,
)

__all__ = [
    "METHODS",
    "Flags",
    "Floats",
    "Integers",
    "Sample",
    "Values",
    "as_sequence",
    "censoring_flags",
    "check_method",
    "check_support",
    "log_ratio",
    "ordered_sample",
    "warn_if_biased",
]
