"""Fitting the families to data in float64, and finding how well the estimators do."""

from exactwls._core import Estimate
from exactwls._core.arrays import METHODS
from exactwls.estimation._fit import fit, fit_many
from exactwls.estimation._fitted import Fit
from exactwls.estimation._goodness import GoodnessOfFit
from exactwls.estimation._intervals import Correction, Interval
from exactwls.estimation._paper import PrintedCell
from exactwls.estimation._study import (
    Accuracy,
    ComputedPerformance,
    Performance,
    Rerun,
    Study,
    performance,
    redraw_figures,
    rerun_table,
    simulate,
    unbiasing_factor,
)

__all__ = [
    "METHODS",
    "Accuracy",
    "ComputedPerformance",
    "Correction",
    "Estimate",
    "Fit",
    "GoodnessOfFit",
    "Interval",
    "Performance",
    "PrintedCell",
    "Rerun",
    "Study",
    "fit",
    "fit_many",
    "performance",
    "redraw_figures",
    "rerun_table",
    "simulate",
    "unbiasing_factor",
]


_SHARED = ("_fitting", "_intervals", "_paper", "_sampling", "_study")
"""For the other folders of exactwls only."""
