"""Correctly rounded tables for other people's test suites, and a checker for their numbers."""

from exactwls.tables._check import check
from exactwls.tables._report import ColumnSummary, Report
from exactwls.tables._table import Table, table
from exactwls.tables._verdicts import Verdict

__all__ = ["ColumnSummary", "Report", "Table", "Verdict", "check", "table"]
