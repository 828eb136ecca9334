"""Choosing the layout of each table in a document."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NoReturn

from exactwls._core import COVARIANCE, DataError, brief
from exactwls._io.reading import Table
from exactwls.tables._column_names import SHOWN_NAMES, meaning_of
from exactwls.tables._layouts._by_rank import read_by_rank
from exactwls.tables._layouts._headers import SETTINGS, header_of, is_named, locate, value_named
from exactwls.tables._layouts._labels import (
    grid_of,
    holds_numbers,
    labels_in,
    number_in,
    with_numeric_header,
)
from exactwls.tables._layouts._listing import Hints, Listing
from exactwls.tables._layouts._long import read_long, spare_columns, split_by_quantity
from exactwls.tables._layouts._square import read_square


def arrange(tables: Mapping[str, Table], hints: Hints) -> list[Listing]:
    """The listings in a document's tables. One that says nothing of itself has no values."""
    known = [name for name, x in tables.items() if value_named(name) or is_named({}, x)]
    unknown = [name for name in tables if name not in known]
    filled = [name for name in unknown if _holds_values(tables[name])]
    main = next(iter(known + unknown)) if "" not in tables else ""
    if not known:
        if hints.values and filled[1:] and not hints.renamed:
            raise DataError(
                f"{tables[main].source} holds the arrays {', '.join(map(brief, filled[:20]))}: "
                f"name the one to check {hints.values}"
            )
        known = [main := main if hints.renamed or not filled else filled[0]]
    elif hints.values and len(filled) == 1 and filled[0]:
        known += filled
    listings: list[Listing] = []
    for name, table in tables.items():
        if name in known or (name == main and any(hints.renamed.values())):
            renamed = hints.renamed if name == main else {}
            told = replace(hints, renamed=renamed, values=value_named(name) or hints.values)
            listings += _listings(table, told)
        else:
            listings.append(_left_out(name, table))
    return listings


def _holds_values(table: Table) -> bool:
    return bool(spare_columns(table, list(locate(table, {})[0].values())))


def _left_out(name: str, table: Table) -> Listing:
    ranks = locate(table, {})[0].get("r")
    if ranks is not None and not _holds_values(table):
        labels = labels_in(table.columns[ranks])
        if labels != list(range(1, len(table.lines) + 1)):
            raise DataError(
                f"{table.source} keeps its ranks apart from its values: list them side by side"
            )
    numeric = [i for i, cells in enumerate(table.columns) if holds_numbers(cells)]
    labels_left = [f"field {brief(name)}"] if name and numeric else list(map(table.label, numeric))
    return Listing(table, {}, [], unchecked=labels_left)


def _listings(table: Table, hints: Hints) -> Iterator[Listing]:
    mapped, column = any(hints.renamed.values()), hints.values
    if not mapped:
        table = with_numeric_header(table, hints.rank_count)
    keys, values = locate(table, hints.renamed, column)
    spare = spare_columns(table, [*keys.values(), *(place for _, place in values)])
    if not values and len(spare) == 1 and (parts := split_by_quantity(table, spare[0])):
        for kind, part in parts:
            keys, values = locate(part, hints.renamed)
            left_out = Listing(part, {}, [], unchecked=[f"the rows of {brief(kind)}"])
            yield read_long(part, keys, values, hints) if values else left_out
        return
    listed = mapped or len(keys) > 1 or bool(values or keys.keys() & SETTINGS)
    if column == "covariance" and not keys and len(table.columns) == len(table.lines) > 1:
        values = []  # a title such as "Variance covariance matrix" is no header
    elif column and column not in dict(values):
        # Beside one key, a column named by a number is part of a matrix, whose corner is the key.
        if len(spare) == 1 and (listed or (keys and not _is_numbered(table, spare[0]))):
            values = [*values, (column, spare[0])]
        elif listed:
            _refuse_choice(table, column, spare)
    if values:
        yield read_long(table, keys, values, hints)
    elif column:
        yield _unlabelled(table, column, hints)
    else:
        _refuse_unnamed(table, listed)


def _is_numbered(table: Table, place: int) -> bool:
    return table.header is not None and labels_in([table.header[place]]) not in (None, [0])


def _unlabelled(table: Table, column: str, hints: Hints) -> Listing:
    meaning = meaning_of(column)
    quantity = meaning.quantity
    if len(quantity.arguments) > len(meaning.arguments):
        raise DataError(
            f"{table.source} needs the columns {', '.join(quantity.keys)} to check {column}: "
            f"{header_of(table)}. Name them with --columns"
            + ", or give p by name, as in --values median_rank or 95%_rank"
            * (column == "position")
        )
    grid = grid_of(table, column)
    return read_square(grid, hints) if quantity == COVARIANCE else read_by_rank(grid, column, hints)


def _refuse_choice(table: Table, column: str, spare: list[int]) -> NoReturn:
    if not spare:
        raise DataError(
            f"{table.source} has no unlabelled numbers to take for {column}: {header_of(table)}. "
            "Leave out --values"
        )
    raise DataError(
        f"{table.source}: {column} may be {' or '.join(map(table.label, spare[:20]))}: "
        f"name it with --columns {column}=NAME in place of --values"
    )


def _refuse_unnamed(table: Table, listed: bool) -> NoReturn:
    example = "r=i,location=a,scale=b" if table.header else "n=1,r=2,mean=3"
    square = len(table.lines) > 1 and len(table.columns) - len(table.lines) in (0, 1)
    guesses = ["covariance"] if square and not listed else ["mean", "median"]
    last = [number_in(cell) or 0 for cell in table.columns[-1]]
    if min(last) >= 0 and max(last) <= 100:  # as ranks are, and no covariance of Z passes 4
        guesses.insert(guesses == ["covariance"] and max(last) < 4, "median_rank")
    options = " or ".join(f"--values {each}" for each in guesses)
    raise DataError(
        f"{table.source} has nothing to check: {header_of(table)}, and ours are "
        f"{', '.join(SHOWN_NAMES)}. Say which of these its numbers are, as in {options}, "
        f"or map its columns, as in --columns {example}"
    )
