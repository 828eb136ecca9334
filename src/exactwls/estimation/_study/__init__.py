"""Studies of how well the estimators do, the paper's among them."""

from exactwls.estimation._study._performance import Performance, Study
from exactwls.estimation._study._reproduction import Rerun, redraw_figures, rerun_table
from exactwls.estimation._study._simulate import simulate

__all__ = [
    "Performance",
    "Rerun",
    "Study",
    "redraw_figures",
    "rerun_table",
    "simulate",
]
