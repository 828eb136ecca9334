"""Files of named fields, as JSON and npz are: single values, columns and matrices side by side."""

from dataclasses import dataclass, field

from exactwls._core import DataError
from exactwls._io.reading import Table
from exactwls.tables._formats._parsing import Document, check_cell_count, table_of_columns

_CONSTANTS = ("family", "n", "shape", "removals")


@dataclass
class Fields:
    source: str
    scalars: dict[str, str] = field(default_factory=dict)
    columns: dict[str, list[str]] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)

    def document(self, provenance: dict[str, str]) -> Document:
        """The columns make the main table, where a single value stands for a whole column."""
        scalars, columns, tables = dict(self.scalars), dict(self.columns), dict(self.tables)
        stated = [name for name in scalars if name.lower() in _CONSTANTS]
        constants = {name.lower(): scalars.pop(name) for name in stated}
        if len(set(columns.get("n", ()))) <= 1 and "removals" in columns:
            constants["removals"] = ",".join(columns.pop("removals"))
        if columns or tables:  # beside arrays, these are the law's parameters, and no coefficients
            for name in sorted(scalars.keys() & {"location", "scale"}):
                tables[f"{name} parameter"] = table_of_columns(
                    self.source, None, [[scalars.pop(name)]]
                )
        if "" in tables:  # then nothing else is a part of it
            columns |= {name: [cell] for name, cell in scalars.items()}
            tables |= {name: self._table({name: cells}) for name, cells in columns.items() if name}
        elif columns or scalars:
            count = max(map(len, columns.values()), default=1)
            check_cell_count(self.source, count * len(scalars))
            main = columns | {name: [cell] * count for name, cell in scalars.items()}
            tables = {"": self._table(main), **tables}
        if not tables:
            raise DataError(f"{self.source} holds no rows of numbers")
        return Document(tables, provenance, "row", constants)

    def _table(self, columns: dict[str, list[str]]) -> Table:
        return table_of_columns(self.source, list(columns), list(columns.values()))
