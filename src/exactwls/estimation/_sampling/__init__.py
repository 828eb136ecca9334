"""The moments of the estimators in complete samples, by quadrature and with no simulation."""

from exactwls.estimation._sampling._error_moments import (
    GOAL,
    Design,
    location_and_scale_errors,
    obstacle,
    scale_errors,
    shape_errors,
)
from exactwls.estimation._sampling._refining import Approximation
from exactwls.estimation._sampling._tails import scale_growth, scale_moments, shape_moments

__all__ = [
    "GOAL",
    "Approximation",
    "Design",
    "location_and_scale_errors",
    "obstacle",
    "scale_errors",
    "scale_growth",
    "scale_moments",
    "shape_errors",
    "shape_moments",
]
