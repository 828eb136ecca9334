"""Checking a table in a file."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from functools import partial

from exactwls._core import (
    ANY_FAMILY,
    ArgumentError,
    ArgumentTypeError,
    DataError,
    Real,
    Removals,
    brief,
)
from exactwls._io.reading import Dialect, advice_on_fits, read_bytes
from exactwls.families import Family
from exactwls.tables._checking._causes import Spell, find_causes
from exactwls.tables._checking._judging import Outcome
from exactwls.tables._checking._readings import COARSE_DIGITS, Reading, of_x_or_of_z, of_z_or_of_f
from exactwls.tables._checking._report import Report
from exactwls.tables._checking._subject import Subject
from exactwls.tables._checking._tolerance import Tolerance
from exactwls.tables._column_names import KEYS
from exactwls.tables._formats import (
    CHECKSUM_KEY,
    VERSION_KEY,
    Document,
    checksum_state,
    read_document,
)
from exactwls.tables._layouts import (
    HEADER_WORDS,
    VALUE_COLUMNS,
    Hints,
    Listing,
    arrange,
    check_column,
    check_renamed,
    is_named,
)
from exactwls.tables._setting import Setting


def check(
    file: str | os.PathLike[str],
    family: str | Family | None = None,
    *,
    n: int | None = None,
    columns: Mapping[str, str] | None = None,
    values: str | None = None,
    removals: Removals = None,
    shape: Real = None,
    percent: bool = False,
    ulps: Real = None,
    rtol: Real = None,
    atol: Real = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Report:
    """Judge every entry of a table: one of ours in any format, or what another program printed.

    ``family`` is needed unless the file names it or holds only positions, such as median ranks,
    and ``n`` unless a column or the layout shows it.
    ``columns`` maps our names to the file's, and ``values`` names the column that the numbers of a
    bare vector or matrix belong to. ``removals`` is a progressive censoring scheme, and ``shape``
    says that the values are those of x itself; our tables record both. A column of probabilities
    is in per cent if most of its values exceed 1, or with ``percent``.

    An entry is right if it is correctly rounded at the digits printed or is the nearest double;
    given ``ulps``, ``rtol`` or ``atol``, if it is within any of them. Proved bounds decide each
    verdict. The last four options are for files that the reader finds ambiguous. A file with
    nothing to check, or with two readings, raises DataError.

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
    tolerance, renamed = Tolerance.of(ulps, rtol, atol), check_renamed(columns)
    values = None if values is None else check_column("values", values)
    given = Subject.of(family, n, Setting.of(removals, shape))
    dialect, (content, source) = Dialect(decimal, delimiter, encoding, sheet), read_bytes(file)
    with _advising(content, source) if not (values or renamed) else nullcontext():
        names = (*HEADER_WORDS, *filter(None, renamed.values()))
        document = read_document(content, source, dialect, names, partial(is_named, renamed))
        subject, notes = given.completed_by(document, renamed)
        hints = Hints(renamed, values, subject.n, subject.setting, n_is_given=n is not None)
        listings = arrange(document.tables, hints)
        read = partial(Reading.of, tolerance=tolerance, percent=bool(percent))
        reading = of_z_or_of_f(read, listings, subject)
        told = shape is not None or "shape" in renamed or VERSION_KEY in document.provenance
        if not told and (subject.setting.shape or any("shape" in each.keys for each in listings)):
            reading = of_x_or_of_z(read, reading, subject)
        listings, outcome = reading.listings, reading.outcome
        outcome.notes += notes + _reading_notes(listings, given)
        unjudged = [f"{document.unit} {line}: {why}" for line, why in sorted(set(outcome.unjudged))]
        if not outcome.verdicts:
            raise DataError("; ".join([f"{source} has nothing that can be checked", *unjudged[:1]]))
    return replace(
        make_report(outcome, tolerance, _as_flags),
        unjudged=tuple(unjudged),
        checksum=_checksum(document),
        readings=tuple(dict.fromkeys(words for each in listings for words in each.readings)),
        unchecked=tuple(dict.fromkeys(label for each in listings for label in each.unchecked)),
    )


@contextmanager
def _advising(content: bytes, source: str) -> Iterator[None]:
    """A fit has the names of BLUE coefficients, so its own error would point the wrong way."""
    try:
        yield
    except (ArgumentError, DataError):
        if advice := advice_on_fits(content, source):
            raise DataError(advice) from None
        raise


def _as_flags(options: Mapping[str, str]) -> str:
    return " ".join(f"--{name} {text}" for name, text in options.items())


def _checksum(document: Document) -> str:
    """Over our columns in our order, so that a tool which sorts JSON keys does no harm."""
    if not document.provenance.keys() & {VERSION_KEY, CHECKSUM_KEY}:
        return "none"
    table = document.tables.get("")
    places = {name: table.find(name) for name in (*KEYS, *VALUE_COLUMNS)} if table else {}
    cells = {name: table.columns[i] for name, i in places.items() if table and i is not None}
    return checksum_state(document.provenance, cells)


def make_report(outcome: Outcome, tolerance: Tolerance, spell: Spell) -> Report:
    verdicts, notes = outcome.verdicts, list(dict.fromkeys(outcome.notes))
    coarse = sum(
        v.correct_digits < COARSE_DIGITS and v.right and v.expected != "0" for v in verdicts
    )
    if coarse:
        notes.append(f"Entries that pass with under {COARSE_DIGITS} correct digits: {coarse}.")
    families = dict.fromkeys(verdict._entry.family for verdict in verdicts)
    return Report(
        families=tuple(each.name for each in families if each != ANY_FAMILY),
        rule=str(tolerance),
        verdicts=tuple(verdicts),
        unjudged=(),
        checksum="none",
        causes=tuple(find_causes(verdicts, tolerance, spell)),
        notes=tuple(notes),
    )


def _reading_notes(listings: list[Listing], given: Subject) -> list[str]:
    notes = []
    if given.family and any("family" in each.keys for each in listings):
        notes.append("The family that was given overrides the column family.")
    if left := dict.fromkeys(x for each in listings for x in (*each.unchecked, *each.ignored)):
        notes.append(f"Not checked: {', '.join(left)}.")
    if skipped := sorted({line for each in listings for line in each.table.skipped}):
        notes.append(f"Lines taken for titles or units: {', '.join(map(str, skipped))}.")
    return notes
