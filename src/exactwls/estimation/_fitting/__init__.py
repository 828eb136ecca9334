"""From a caller's numbers to fitted lines, by regression or by likelihood."""

from exactwls.estimation._fitting._data import (
    TINY,
    check_rounding,
    doubles,
    file_values,
    influential,
    probability,
)
from exactwls.estimation._fitting._estimator import (
    BLOCK_VALUES,
    MATRIX_METHODS,
    Estimator,
    Lines,
    build_estimator,
    check_size,
    estimator,
    work_per_sample,
)
from exactwls.estimation._fitting._regression import median_rank_quantiles
from exactwls.estimation._fitting._standard_laws import (
    StandardLaw,
    standard_law,
    tail_probabilities,
)

__all__ = [
    "BLOCK_VALUES",
    "MATRIX_METHODS",
    "TINY",
    "Estimator",
    "Lines",
    "StandardLaw",
    "build_estimator",
    "check_rounding",
    "check_size",
    "doubles",
    "estimator",
    "file_values",
    "influential",
    "median_rank_quantiles",
    "probability",
    "standard_law",
    "tail_probabilities",
    "work_per_sample",
]
