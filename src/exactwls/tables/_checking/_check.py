"""Checking a table in a file."""

import os
from collections.abc import Mapping

from exactwls._core import ArgumentTypeError, DataError, Real, brief, check_n
from exactwls._io.reading import Dialect, read_bytes
from exactwls.families import Family, get_family
from exactwls.tables._blocks import KEYS
from exactwls.tables._checking._causes import find_causes
from exactwls.tables._checking._entries import (
    NAMES,
    VALUE_COLUMNS,
    Entry,
    EntryReader,
    locate_columns,
)
from exactwls.tables._checking._judging import Outcome, judge
from exactwls.tables._checking._report import Report
from exactwls.tables._checking._verdicts import Tolerance
from exactwls.tables._formats import (
    CHECKSUM_KEY,
    VERSION_KEY,
    Document,
    checksum_state,
    read_document,
)

_COARSE_DIGITS = 2


def check(
    file: str | os.PathLike[str],
    family: str | Family | None = None,
    *,
    n: int | None = None,
    columns: Mapping[str, str] | None = None,
    ulps: Real = None,
    rtol: Real = None,
    atol: Real = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Report:
    """Judge every entry of a table: one of ours in any format, or anyone's with our column names.

    ``family`` is needed unless the file names it, and ``n`` where it has no such column.
    ``columns`` maps our names to the file's. An entry is right if it is correctly rounded at the
    digits printed or is the nearest double; given ``ulps``, ``rtol`` or ``atol``, if it is within
    any of them. Proved bounds decide each verdict. The last four options are for files that the
    reader finds ambiguous. A file with nothing to check raises DataError.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "means.csv")
    ...     _ = path.write_text("n,r,mean\\n2,1,-1.2704\\n2,2,0.1195\\n")
    ...     report = check(path, "weibull")
    >>> report.checked, report.wrong[0].inputs, report.wrong[0].expected
    (2, {'n': 2, 'r': 2}, '0.11593151565841245')
    """
    if not isinstance(file, str | os.PathLike):
        raise ArgumentTypeError(
            f"file must be a path, or '-' for standard input; got {brief(file)}"
        )
    tolerance, renamed = Tolerance.of(ulps, rtol, atol), _check_columns(columns)
    given = None if family is None else get_family(family)
    n = None if n is None else check_n(n)
    dialect = Dialect(decimal, delimiter, encoding, sheet)
    document = read_document(*read_bytes(file), dialect, (*NAMES, *filter(None, renamed.values())))
    table, places = document.table, locate_columns(document.table, renamed)
    reader = EntryReader(table, places, given or _stated_family(document), n)
    items = list(reader.read())
    outcome = judge((item for item in items if isinstance(item, Entry)), tolerance, excerpts=True)
    outcome.unjudged += (item for item in items if not isinstance(item, Entry))
    outcome.notes += _reading_notes(document, places, given)
    unjudged = [f"{document.unit} {line}: {why}" for line, why in sorted(set(outcome.unjudged))]
    if not outcome.verdicts:
        raise DataError(f"{table.source} has nothing that can be checked; {unjudged[0]}")
    return make_report(outcome, tolerance, unjudged, _checksum(document))


def _checksum(document: Document) -> str:
    """Over our columns in our order, so that a tool which sorts JSON keys does no harm."""
    if not document.provenance.keys() & {VERSION_KEY, CHECKSUM_KEY}:
        return "none"
    places = locate_columns(document.table, {})
    names = [name for name in (*KEYS, *VALUE_COLUMNS) if name in places]
    cells = {name: document.table.columns[places[name]] for name in names}
    return checksum_state(document.provenance, cells)


def make_report(
    outcome: Outcome, tolerance: Tolerance, unjudged: list[str], checksum: str = "none"
) -> Report:
    verdicts, notes = outcome.verdicts, list(dict.fromkeys(outcome.notes))
    if coarse := sum(v.right and v.correct_digits < _COARSE_DIGITS for v in verdicts):
        notes.append(f"Entries that pass with under {_COARSE_DIGITS} correct digits: {coarse}.")
    return Report(
        families=tuple(dict.fromkeys(verdict._entry.family.name for verdict in verdicts)),
        rule=str(tolerance),
        verdicts=tuple(verdicts),
        unjudged=tuple(unjudged),
        checksum=checksum,
        causes=tuple(find_causes(verdicts, tolerance)),
        notes=tuple(notes),
    )


def _check_columns(columns: Mapping[str, str] | None) -> Mapping[str, str]:
    if columns is None:
        return {}
    if isinstance(columns, Mapping) and all(
        isinstance(name, str) for name in (*columns, *columns.values())
    ):
        return columns
    raise ArgumentTypeError(f"columns must map names to names; got {brief(columns)}")


def _stated_family(document: Document) -> Family | None:
    stated = document.provenance.get("family", "").strip()
    return get_family(stated) if stated and VERSION_KEY in document.provenance else None


def _reading_notes(document: Document, places: dict[str, int], given: Family | None) -> list[str]:
    table, stated, notes = document.table, _stated_family(document), []
    if given and stated and given != stated:
        notes.append(f"The table says that it is for {stated.name}.")
    if given and "family" in places:
        notes.append("The family that was given overrides the column family.")
    if ignored := [table.label(i) for i in range(len(table.columns)) if i not in places.values()]:
        notes.append(f"Not checked: {', '.join(ignored)}.")
    if table.skipped:
        notes.append(f"Lines taken for titles or units: {', '.join(map(str, table.skipped))}.")
    return notes
