"""Judging other people's numbers, and saying what is wrong with them."""

from exactwls.tables._checking._assertion import check_values
from exactwls.tables._checking._check import check
from exactwls.tables._checking._report import ColumnSummary, Report
from exactwls.tables._checking._tolerance import Tolerance
from exactwls.tables._checking._verdicts import Verdict

__all__ = ["ColumnSummary", "Report", "Tolerance", "Verdict", "check", "check_values"]
