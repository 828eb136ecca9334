"""A verdict on each formula, number and claim of van Zyl's paper, computed on every run."""

from exactwls.audit._findings import Finding
from exactwls.audit._formula import formula
from exactwls.audit._records import Counterexample, Kind, Verdict
from exactwls.audit._run import Report, claims, run

__all__ = ["Counterexample", "Finding", "Kind", "Report", "Verdict", "claims", "formula", "run"]


_SHARED = ("_reports",)
"""For the other folders of exactwls only."""
