"""The ways in which a claim is decided."""

from exactwls.audit._checks import (
    _cancellation,
    _printed_tables,
    _rebuilt_estimator,
    _simulated_variances,
)
from exactwls.audit._checks._identities import Identity, Invariant, Region
from exactwls.audit._checks._inequalities import Case, Computed, Measured
from exactwls.audit._checks._simulated_variances import error, ordered

__all__ = [
    "Case",
    "Computed",
    "Identity",
    "Invariant",
    "Measured",
    "Region",
    "_cancellation",
    "_printed_tables",
    "_rebuilt_estimator",
    "_simulated_variances",
    "error",
    "ordered",
]
