"""The part of the core that needs NumPy: array types, and samples in order."""

from exactwls._core.arrays._float64 import Floats, Integers, log_ratio
from exactwls._core.arrays._patterns import Pattern
from exactwls._core.arrays._samples import (
    METHODS,
    Flags,
    Sample,
    Values,
    check_method,
    ordered_sample,
    warn_if_biased,
)
from exactwls._core.arrays._survivors import cumulative_hazard, warn_of_late_survivors
from exactwls._core.arrays._units import (
    Describe,
    as_sequence,
    censoring_flags,
    check_support,
    select_units,
    unit_counts,
)

__all__ = [
    "METHODS",
    "Describe",
    "Flags",
    "Floats",
    "Integers",
    "Pattern",
    "Sample",
    "Values",
    "as_sequence",
    "censoring_flags",
    "check_method",
    "check_support",
    "cumulative_hazard",
    "log_ratio",
    "ordered_sample",
    "select_units",
    "unit_counts",
    "warn_if_biased",
    "warn_of_late_survivors",
]
