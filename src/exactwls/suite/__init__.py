"""Samples with certified fits, and a judge that tells any library whether its fits are right."""

from exactwls.suite._catalogue import Case, cases
from exactwls.suite._export import export
from exactwls.suite._grading import Grade, Score
from exactwls.suite._harness import assert_right, run
from exactwls.suite._own_fit import FitReport, check_fit
from exactwls.suite._scorecard import Scorecard, judge

__all__ = [
    "Case",
    "FitReport",
    "Grade",
    "Score",
    "Scorecard",
    "assert_right",
    "cases",
    "check_fit",
    "export",
    "judge",
    "run",
]
