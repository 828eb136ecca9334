"""Correctly rounded tables for other people's test suites, and a checker for their numbers."""

from exactwls.tables._checking import ColumnSummary, Report, Verdict, check
from exactwls.tables._generating import Table, table

__all__ = ["ColumnSummary", "Report", "Table", "Verdict", "check", "table"]


_SHARED = ("_checking",)
"""For the other folders of exactwls only."""
