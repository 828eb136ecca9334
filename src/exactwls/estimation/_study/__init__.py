"""Studies of how well the estimators do, the paper's among them."""

from exactwls.estimation._study._computed import (
    Accuracy,
    ComputedPerformance,
    as_text,
    check_request,
    factor_row,
    performance,
    performance_rows,
    unbiasing_factor,
)
from exactwls.estimation._study._performance import Performance, Study
from exactwls.estimation._study._reproduction import Rerun, redraw_figures, rerun_table
from exactwls.estimation._study._simulate import simulate

__all__ = [
    "Accuracy",
    "ComputedPerformance",
    "Performance",
    "Rerun",
    "Study",
    "as_text",
    "check_request",
    "factor_row",
    "performance",
    "performance_rows",
    "redraw_figures",
    "rerun_table",
    "simulate",
    "unbiasing_factor",
]
