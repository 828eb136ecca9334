"""Fitting the families to data in float64, and simulating how well the estimators do."""

from exactwls._estimate import Estimate
from exactwls._samples import METHODS
from exactwls.estimation._bias import Correction
from exactwls.estimation._fit import fit, fit_many
from exactwls.estimation._intervals import Interval
from exactwls.estimation._performance import Performance, Study
from exactwls.estimation._reproduction import Rerun, redraw_figures, rerun_table
from exactwls.estimation._result import Fit
from exactwls.estimation._study import simulate

__all__ = [
    "METHODS",
    "Correction",
    "Estimate",
    "Fit",
    "Interval",
    "Performance",
    "Rerun",
    "Study",
    "fit",
    "fit_many",
    "redraw_figures",
    "rerun_table",
    "simulate",
]
