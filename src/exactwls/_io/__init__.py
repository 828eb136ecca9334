"""What faces the user: writing files, figures, printed numbers, progress, workers and extras."""

from exactwls._io._endings import Formats
from exactwls._io._extras import require
from exactwls._io._files import replacing
from exactwls._io._plotting import Axes, Figure, literal, new_figure, plot_format, save_figure
from exactwls._io._printing import BRACKETS, aligned, percent, rounded, with_error
from exactwls._io._processes import Map, check_jobs, workers
from exactwls._io._progress import show_progress, track

__all__ = [
    "BRACKETS",
    "Axes",
    "Figure",
    "Formats",
    "Map",
    "aligned",
    "check_jobs",
    "literal",
    "new_figure",
    "percent",
    "plot_format",
    "replacing",
    "require",
    "rounded",
    "save_figure",
    "show_progress",
    "track",
    "with_error",
    "workers",
]
