"""Computing the rows of a table, and handing them to a format."""

from exactwls.tables._generating._table import Table, table

__all__ = ["Table", "table"]
