"""Fitting the families to data in float64, and simulating how well the estimators do."""

from exactwls._core import Estimate
from exactwls._core.arrays import METHODS
from exactwls.estimation._fit import fit, fit_many
from exactwls.estimation._fitted import Fit
from exactwls.estimation._goodness import GoodnessOfFit
from exactwls.estimation._intervals import Correction, Interval
from exactwls.estimation._paper import PrintedCell
from exactwls.estimation._study import (
    Performance,
    Rerun,
    Study,
    redraw_figures,
    rerun_table,
    simulate,
)

__all__ = [
    "METHODS",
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
    "redraw_figures",
    "rerun_table",
    "simulate",
]


_SHARED = ("_fitting", "_intervals", "_paper")
"""For the other folders of exactwls only."""
