"""The part of the core that needs NumPy: array types, samples, and what is asked of a fit."""

from exactwls._core.arrays._existence import Fixed, check_estimate, check_fixed
from exactwls._core.arrays._float64 import TINY, Flags, Floats, Integers, Values, log_ratio
from exactwls._core.arrays._observations import Censoring, Group, Observations
from exactwls._core.arrays._patterns import Pattern
from exactwls._core.arrays._questions import (
    TAILS,
    Quantile,
    Quantiles,
    bounds_text,
    bounds_title,
    check_has_errors,
    check_side,
    read_quantiles,
    tail_chance,
)
from exactwls._core.arrays._samples import METHODS, Sample, check_method, warn_if_biased
from exactwls._core.arrays._survivors import cumulative_hazard, warn_of_late_survivors
from exactwls._core.arrays._units import (
    MAX_UNITS,
    Describe,
    Rows,
    as_sequence,
    bound_or_real,
    check_support,
    paired,
    usable_rows,
)

__all__ = [
    "MAX_UNITS",
    "METHODS",
    "TAILS",
    "TINY",
    "Censoring",
    "Describe",
    "Fixed",
    "Flags",
    "Floats",
    "Group",
    "Integers",
    "Observations",
    "Pattern",
    "Quantile",
    "Quantiles",
    "Rows",
    "Sample",
    "Values",
    "as_sequence",
    "bound_or_real",
    "bounds_text",
    "bounds_title",
    "check_estimate",
    "check_fixed",
    "check_has_errors",
    "check_method",
    "check_side",
    "check_support",
    "cumulative_hazard",
    "log_ratio",
    "paired",
    "read_quantiles",
    "tail_chance",
    "usable_rows",
    "warn_if_biased",
    "warn_of_late_survivors",
]
