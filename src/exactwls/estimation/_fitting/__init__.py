"""From a caller's numbers to fitted lines, by regression or by likelihood."""

from exactwls.estimation._fitting._data import (
    TINY,
    check_rounding,
    doubles,
    file_values,
    influential,
    probabilities,
)
from exactwls.estimation._fitting._estimator import (
    BLOCK_VALUES,
    MATRIX_METHODS,
    Estimator,
    Lines,
    check_size,
    estimator,
    wide_log_ratio,
    work_per_sample,
)
from exactwls.estimation._fitting._likelihood import large_sample_variances
from exactwls.estimation._fitting._standard_laws import StandardLaw, standard_law

__all__ = [
    "BLOCK_VALUES",
    "MATRIX_METHODS",
    "TINY",
    "Estimator",
    "Lines",
    "StandardLaw",
    "check_rounding",
    "check_size",
    "doubles",
    "estimator",
    "file_values",
    "influential",
    "large_sample_variances",
    "probabilities",
    "standard_law",
    "wide_log_ratio",
    "work_per_sample",
]
