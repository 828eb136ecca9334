"""A table with a row for each point, whose columns have names."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from exactwls._core import BLUE, ArgumentError, DataError
from exactwls._io.reading import Table
from exactwls.tables._column_names import meaning_of
from exactwls.tables._layouts._countable import check_countable
from exactwls.tables._layouts._headers import SETTINGS, header_of, value_named, word_of
from exactwls.tables._layouts._labels import holds_numbers, is_index, labels_in, whole_in
from exactwls.tables._layouts._listing import Hints, Listing, size_of

_ANNOTATED = re.compile(r"[-+\u2212]?\d*[.,]\d+[^\d.].*")  # as 0.684(2) is, and no date or version
_KIND_WORDS = ("quantity", "variable", "statistic", "stat", "name", "moment")


def spare_columns(table: Table, used: list[int]) -> list[int]:
    """The columns of numbers that have no meaning yet."""
    free = (i for i in range(len(table.columns)) if i not in used and not is_index(table, i))
    return [i for i in free if holds_numbers(table.columns[i])]


def split_by_quantity(table: Table, place: int) -> Iterator[tuple[str, Table]] | None:
    """A table for each quantity, where one column says what the one at ``place`` holds."""
    header = table.header or ()
    kinds = next((i for i, name in enumerate(header) if word_of(name) in _KIND_WORDS), None)
    if kinds is None or not any(map(value_named, set(table.columns[kinds]))):
        return None
    rows_of = defaultdict(list)
    for row, kind in enumerate(table.columns[kinds]):
        rows_of[kind].append(row)
    kept = [i for i in range(len(header)) if i != kinds]
    return (
        (
            kind,
            replace(
                table,
                header=tuple(kind if i == place else header[i] for i in kept),
                columns=[[table.columns[i][row] for row in rows] for i in kept],
                lines=[table.lines[row] for row in rows],
            ),
        )
        for kind, rows in rows_of.items()
    )


def read_long(
    table: Table, keys: dict[str, int], values: list[tuple[str, int]], hints: Hints
) -> Listing:
    if any(name not in BLUE.columns for name, _ in values):
        values = [(name, i) for name, i in values if not _is_parameter(name, table.columns[i])]
    if hints.setting.removals or "removals" in keys:
        values = [x for x in values if "removals" in meaning_of(x[0]).quantity.settings] or values
    needed = {key: name for name, _ in values for key in meaning_of(name).keys}
    keys = {key: place for key, place in keys.items() if key in needed or key in SETTINGS}
    if hints.n_is_given and "n" in keys:
        # Only a column named n is sure to be one.
        if "n" in hints.renamed or table.find("n") is not None:
            raise ArgumentError(f"-n is for a table with no column n, and {table.source} has one")
        del keys["n"]
    if "removals" in keys and hints.setting.removals is None:
        _refuse_spread_scheme(table, table.columns[keys["removals"]])
    table, repeated = _filled_down(table, keys)
    used = [*keys.values(), *(place for _, place in values)]
    spare = spare_columns(table, used)
    text = [i for i in range(len(table.columns)) if i not in used and i not in spare]
    annotated = [i for i in text if all(map(_ANNOTATED.fullmatch, table.columns[i]))]
    listing = Listing(
        table,
        keys,
        values,
        [f"An empty {key} was taken to repeat the one above it." for key in repeated],
        unchecked=list(map(table.label, sorted(spare + annotated))),
        ignored=[table.label(i) for i in text if i not in annotated],
    )
    # A spare column of whole numbers may be the ranks, under a name that we do not know.
    unranked = "r" not in keys and needed.keys() == {"n", "r"} and hints.renamed.get("r") is None
    if unranked and not any(all(whole_in(x) is not None for x in table.columns[i]) for i in spare):
        listing = _ranked_by_position(listing, hints) or listing
    for key, column in needed.items():
        if key not in listing.keys and (key != "n" or not (hints.n or "removals" in keys)):
            raise DataError(
                f"{table.source} needs a column {key} to check {column}: {header_of(table)}. "
                f"Name it with --columns {key}=NAME"
                + ", or give -n" * (key == "n")
                + ", or for median ranks give --values median_rank"
                * (column == "position" and key == "p")
            )
    for name in hints.setting.options:
        listing = listing.without(name)
    return listing


def _filled_down(table: Table, keys: dict[str, int]) -> tuple[Table, list[str]]:
    """Books and merged cells give n, and the first of two ranks, only where it changes."""
    columns, repeated = list(table.columns), []
    for key, inner in ("r", "s"), ("n", "rs"):
        places = [keys[name] for name in inner if name in keys]
        if key not in keys or not places or all(columns[keys[key]]):
            continue
        cells = list(columns[keys[key]])
        ranks = [[whole_in(columns[i][row]) or 0 for i in places] for row in range(len(cells))]
        for row in range(1, len(cells)):
            # Where the ranks start again, the cell was lost rather than left out.
            if not cells[row] and ranks[row - 1] < ranks[row]:
                cells[row] = cells[row - 1]
        if cells != columns[keys[key]]:
            columns[keys[key]] = cells
            repeated.append(key)
    return replace(table, columns=columns), repeated


def _is_parameter(name: str, cells: list[str]) -> bool:
    """A column location or scale of one whole number is the law's, and holds no coefficients."""
    return (
        name in BLUE.columns
        and len(set(cells)) == 1 < len(cells)
        and whole_in(cells[0]) is not None
    )


def _refuse_spread_scheme(table: Table, cells: list[str]) -> None:
    if cells[1:] and all(map(str.isdecimal, cells)):
        scheme = ",".join(cells) if len(cells) <= 100 else "R1,R2,..."
        raise DataError(
            f"{table.source} has one number in each row of its column removals. If they make up "
            f"the scheme, give --removals {scheme}; if not, give --columns removals="
        )


def _ranked_by_position(listing: Listing, hints: Hints) -> Listing | None:
    """The listing with columns r and n, if its rows can only be all the ranks in order."""
    table, keys = listing.table, listing.keys
    samples = zip(*(table.columns[place] for place in keys.values()), strict=True)
    counts = [len(list(run)) for _, run in groupby(samples)] or [len(table.lines)]
    ranks = [r for count in counts for r in range(1, count + 1)]
    if is_index(table, 0) and not _only_counts(table.columns[0], ranks):
        return None
    added = {"r": list(map(str, ranks))}
    reading = "The ranks were taken from the order of the rows"
    if "n" in keys:
        expected = [hints.failures or whole_in(cell) for cell in table.columns[keys["n"]]]
        if expected != [count for count in counts for _ in range(count)]:
            return None
    elif len(set(counts)) > 1:
        return None
    else:
        if hints.n is None:
            values = (table.columns[place] for _, place in listing.values)
            check_countable(table, list(zip(*values, strict=True)), spaced=bool(keys))
        n = size_of(table, counts[0], None, hints)
        added["n"] = [str(n)] * len(ranks)
        reading += "" if hints.n else f", and n = {n} from their number"
    places = {name: place for place, name in enumerate(added, len(table.columns))}
    header = table.header and (*table.header, *added)
    wider = replace(table, header=header, columns=[*table.columns, *added.values()])
    return replace(listing, table=wider, keys=keys | places, readings=[reading + "."])


def _only_counts(index: list[str], ranks: list[int]) -> bool:
    """Whether the row names count the rows, or those of each sample, from 0 or from 1."""
    labels = [label for cell in index for label in labels_in([cell]) or ()]
    counters = (ranks, range(1, len(ranks) + 1))
    return any(labels == [k - shift for k in counter] for counter in counters for shift in (0, 1))
