"""The one reader of users' files: delimited text in any common encoding, and xlsx.

``read_table`` finds the header and the rows, and leaves each cell as text. ``decimal_mark``
settles how some columns write their numbers, and ``parse_number`` reads a cell exactly.
``read_sample`` goes on to find the values, the censoring and the counts for a fit.

>>> table = parse_table("Title\\nN;Mean\\n# a note\\n2;\\u22121,2700\\n".encode("utf-16"), "t.csv")
>>> table.header, list(table.rows()), table.comments
(('N', 'Mean'), [(4, ('2', '\u22121,2700'))], ['a note'])
>>> mean = table.find("mean")
>>> parse_number(table.columns[mean][0], decimal_mark(table, [mean])).value
Decimal('-1.2700')

Messages name the options ``--decimal``, ``--delimiter``, ``--encoding`` and ``--sheet``, which
are the fields of ``Dialect``; a command gets them from ``exactwls.cli``.
"""

from exactwls._io.reading._cells import Dialect, Table
from exactwls._io.reading._columns import decimal_mark, exact_column, float_column
from exactwls._io.reading._life import FileSample, read_sample
from exactwls._io.reading._numbers import Printed, parse_number
from exactwls._io.reading._printouts import (
    Cell,
    Record,
    advice_on_fits,
    cell_of,
    plain_name,
    read_record,
    read_records,
)
from exactwls._io.reading._source import MAX_BYTES, decode, parse_table, read_bytes, read_table

__all__ = [
    "MAX_BYTES",
    "Cell",
    "Dialect",
    "FileSample",
    "Printed",
    "Record",
    "Table",
    "advice_on_fits",
    "cell_of",
    "decimal_mark",
    "decode",
    "exact_column",
    "float_column",
    "parse_number",
    "parse_table",
    "plain_name",
    "read_bytes",
    "read_record",
    "read_records",
    "read_sample",
    "read_table",
]
