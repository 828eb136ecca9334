"""From a caller's numbers to fitted lines, by regression or by likelihood."""

from exactwls._likelihood import StandardLaw, standard_law
from exactwls.estimation._fitting._data import (
    check_rounding,
    doubles,
    in_doubles,
    observe,
    rests_on_rounding,
)
from exactwls.estimation._fitting._estimator import (
    BLOCK_VALUES,
    MATRIX_METHODS,
    Estimator,
    Lines,
    build_estimator,
    check_size,
    estimator,
    likeliest,
    work_per_sample,
)
from exactwls.estimation._fitting._regression import DataOnMeans, MeansOnData, rank_quantiles

__all__ = [
    "BLOCK_VALUES",
    "MATRIX_METHODS",
    "DataOnMeans",
    "Estimator",
    "Lines",
    "MeansOnData",
    "StandardLaw",
    "build_estimator",
    "check_rounding",
    "check_size",
    "doubles",
    "estimator",
    "in_doubles",
    "likeliest",
    "observe",
    "rank_quantiles",
    "rests_on_rounding",
    "standard_law",
    "work_per_sample",
]
