"""One value for each rank: a vector for one n, or a wide table with a line for each n."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NoReturn

from exactwls._core import DataError
from exactwls.tables._formats import is_missing
from exactwls.tables._layouts._countable import check_countable
from exactwls.tables._layouts._labels import Axis, Grid, counts_from, is_filler, number_in
from exactwls.tables._layouts._listing import Hints, Listing, listing_of_cells, shown_list, size_of

_KEYS = ("n", "r")
_R_DOWN, _N_DOWN = "r down and n across", "n down and r across"


@dataclass(frozen=True)
class _Reading:
    """``cells`` has each value's row, its n and r, and its text."""

    words: str
    sizes: list[int]
    counted: bool
    cells: list[tuple[int, tuple[int, int], str]]


def read_by_rank(grid: Grid, column: str, hints: Hints) -> Listing:
    for ranks, other in ((grid.down, grid.across), (grid.across, grid.down)):
        if _is_vector(ranks, other):
            return _vector(grid, ranks.labels, ranks.length, column, hints)
    count = _wrapped_count(grid)
    if count and count == hints.rank_count:
        return _vector(grid, None, count, column, hints)
    found = (_wide(grid, words) for words in (_R_DOWN, _N_DOWN))
    readings = [reading for reading in found if reading]
    if any(not reading.counted for reading in readings):
        readings = [reading for reading in readings if not reading.counted]
    if len(readings) != 1:
        _refuse(grid, readings, count)
    (reading,) = readings
    if hints.n is not None and reading.sizes != [hints.n]:
        raise DataError(
            f"{grid.table.source} is a table for n = {shown_list(reading.sizes)}, "
            f"but n is given as {hints.n}"
        )
    origin = "the number of values" if reading.counted else "the labels"
    words = (
        f"Read as {column} with {reading.words}: n = {shown_list(reading.sizes)}, from {origin}."
    )
    return listing_of_cells(grid.table, column, _KEYS, reading.cells, words)


def _is_vector(ranks: Axis, other: Axis) -> bool:
    """Whether all the values lie along ``ranks``, with nothing to say that this is a wide table."""
    if other.length > 1 or "n" in (ranks.meaning, other.meaning):
        return False
    if other.meaning == "r":
        return ranks.length == 1
    return ranks.meaning != "r" or other.labels in (None, [1])


def _vector(grid: Grid, labels: list[int] | None, count: int, column: str, hints: Hints) -> Listing:
    n = size_of(grid.table, count, labels, hints)
    if hints.n is None and labels is None:
        check_countable(grid.table, grid.cells)
    flat = [(row, cell) for row, cells in enumerate(grid.cells) for cell in cells][:count]
    different = {cell for _, cell in flat if not is_missing(cell)}
    if len(different) > 2 and all(cell.lstrip("-").isdecimal() for cell in different):
        raise DataError(
            f"{grid.table.source} holds only whole numbers, which cannot be the {column} of each "
            "rank. If its commas set off decimals, write them as points"
        )
    ranks = labels or range(1, count + 1)
    cells = ((row, (n, r), cell) for r, (row, cell) in zip(ranks, flat, strict=True))
    origin = "" if hints.n else ", from the number of values"
    words = f"Read as the {column} of each rank of n = {n}{origin}."
    return listing_of_cells(grid.table, column, _KEYS, cells, words)


def _wrapped_count(grid: Grid) -> int | None:
    """The number of values, if they may be one vector that runs on from line to line."""
    flat = [cell for row in grid.cells for cell in row]
    count = len(flat) - flat.count("")
    plain = grid.table.header is None and len(grid.table.columns) == grid.across.length
    return count if plain and all(flat[:count]) else None


def _wide(grid: Grid, words: str) -> _Reading | None:
    """The reading with n along one axis, if the labels and the empty places allow it."""
    r_down = words == _R_DOWN
    ranks, sizes = (grid.down, grid.across) if r_down else (grid.across, grid.down)
    if ranks.meaning == "n" or sizes.meaning == "r":
        return None
    by_rank = grid.cells if r_down else list(zip(*grid.cells, strict=True))
    counted = False
    chosen = sizes.labels
    placed = (
        chosen
        and (ranks.labels or ranks.length >= max(chosen))
        and _placed(by_rank, ranks, chosen, r_down)
    )
    if not placed:
        positions = sizes.labels is None or (counts_from(1, sizes.labels) and not sizes.meaning)
        if not positions or not counts_from(1, ranks.ranks):
            return None
        chosen, counted = _counted_sizes(by_rank), True
        placed = chosen and _placed(by_rank, ranks, chosen, False)
    if not chosen or not placed:
        return None
    cells = [
        (i if r_down else j, (n, r), placed[i][j])
        for j, n in enumerate(chosen)
        for i, r in enumerate(ranks.ranks)
        if r <= n
    ]
    return _Reading(words, chosen, counted, cells) if cells else None


def _placed(
    by_rank: Sequence[Sequence[str]], ranks: Axis, sizes: list[int], may_shift: bool
) -> list[Sequence[str]] | None:
    """The cells under their n, or None if a value lies where r > n."""
    placed = []
    for r, cells in zip(ranks.ranks, by_rank, strict=True):
        count = sum(r <= n for n in sizes)
        if may_shift and all(cells[:count]) and not any(cells[count:]):
            values = iter(cells)  # spaces leave no trace of the empty places
            cells = [next(values) if r <= n else "" for n in sizes]
        if not all(is_filler(cell) for cell, n in zip(cells, sizes, strict=True) if r > n):
            return None
        placed.append(cells)
    return placed


def _counted_sizes(by_rank: Sequence[Sequence[str]]) -> list[int] | None:
    """The length of each sample, if they ascend: a wrapped vector's or a triangle's would not."""
    is_empty = is_missing if is_missing(by_rank[-1][0]) else lambda cell: number_in(cell) == 0
    sizes = []
    for cells in zip(*by_rank, strict=True):
        size = len(cells)
        while size > 1 and is_empty(cells[size - 1]):
            size -= 1
        sizes.append(size)
    return sizes if all(low < high for low, high in pairwise(sizes)) else None


def _refuse(grid: Grid, readings: list[_Reading], wrapped: int | None) -> NoReturn:
    source = grid.table.source
    advice = "Put r or n in the corner, above labels for the rows and beside those for the columns"
    if readings:
        both = ", or ".join(f"{x.words}, for n = {shown_list(x.sizes)}" for x in readings)
        raise DataError(f"{source} has two readings: {both}. {advice}")
    vector = f"If they are one vector, give -n {wrapped}. " if wrapped else ""
    raise DataError(
        f"{source} has {grid.down.length} rows and {grid.across.length} columns of values, and "
        f"neither its labels nor its empty places show whether it has {_R_DOWN} or {_N_DOWN}, "
        f"with no value where r > n. {advice}. {vector}If each column is another quantity, "
        "name them, as in --columns mean=1,variance=2. For a covariance matrix, give "
        "--values covariance"
    )
