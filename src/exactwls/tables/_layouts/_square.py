"""A covariance matrix: whole, or one triangle of it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from exactwls._core import DataError
from exactwls.tables._formats import is_missing
from exactwls.tables._layouts._countable import check_countable
from exactwls.tables._layouts._labels import Axis, Grid, advice_for_list, is_filler
from exactwls.tables._layouts._listing import Hints, Listing, listing_of_cells, shown_list, size_of


def read_square(grid: Grid, hints: Hints) -> Listing:
    if grid.down.length != grid.across.length:
        grid = _folded(grid, hints)
    labels, size = _ranks(grid), grid.down.length
    n = size_of(grid.table, size, labels, hints)
    if hints.n is None:
        check_countable(grid.table, grid.cells, spaced=True)
    ranks = labels or range(1, size + 1)
    kind, places = _part(grid.cells)
    line_of = (lambda row: row) if len(grid.table.lines) == size else (lambda row: 0)
    cells = ((line_of(i), (n, ranks[i], ranks[j]), text) for i, j, text in places)
    origin = "" if hints.n else ", from its size"
    reading = f"Read as {kind} of n = {n}{origin}."
    return listing_of_cells(grid.table, "covariance", ("n", "r", "s"), cells, reading)


def _ranks(grid: Grid) -> list[int] | None:
    down, across = grid.down.labels, grid.across.labels
    if down and across and down != across:
        raise DataError(
            f"{grid.table.source}: the rows are labelled {shown_list(down)} and the columns "
            f"{shown_list(across)}. Label both with the same ranks, or list r, s and covariance"
        )
    return down or across


def _part(cells: list[tuple[str, ...]]) -> tuple[str, Iterator[tuple[int, int, str]]]:
    """What the cells are in words, and the row, the column and the text of each that counts."""
    size = len(cells)

    def pairs() -> Iterator[tuple[int, int]]:
        return ((i, j) for i in range(size) for j in range(i + 1, size))

    no_upper = all(is_filler(cells[i][j]) for i, j in pairs())
    no_lower = all(is_filler(cells[j][i]) for i, j in pairs())
    everywhere = product(range(size), repeat=2)
    if size > 1 and all(
        not cells[i + 1][size - 1 - j] for i in range(size - 1) for j in range(i + 1)
    ):
        # Each row starts at the diagonal, but is set flush left.
        upper = ((i, j, cells[i][j - i]) for i, j in everywhere if i <= j)
        return "the upper triangle of the covariance matrix", upper
    if no_upper == no_lower:  # a diagonal matrix is no triangle: its zeros are wrong
        return "the covariance matrix", ((i, j, cells[i][j]) for i, j in everywhere)
    kept = ((i, j, cells[i][j]) for i, j in everywhere if (i >= j if no_upper else i <= j))
    half, other = ("lower", cells[0][1]) if no_upper else ("upper", cells[1][0])
    unjudged = "" if is_missing(other) else ", without the zeros that fill the rest,"
    return f"the {half} triangle{unjudged} of the covariance matrix", kept


def _folded(grid: Grid, hints: Hints) -> Grid:
    """A vector of all the entries, where n says that it is one. Anything else is refused."""
    source, rows, columns = grid.table.source, grid.down.length, grid.across.length
    if min(rows, columns) > 1:
        raise DataError(
            f"{source} has {rows} rows and {columns} columns of values, but a covariance matrix is "
            f"square. {advice_for_list(grid.table, 'covariance')}"
        )
    flat = [cell for row in grid.cells for cell in row]
    count, side = len(flat), math.isqrt(len(flat))
    if side**2 == count and hints.rank_count == side:
        axis = Axis(side, None, "r")
        cells = [tuple(flat[i : i + side]) for i in range(0, count, side)]
        return replace(grid, cells=cells, down=axis, across=axis)
    readings = [f"one row of a matrix of {count} ranks"]
    if side**2 == count:
        readings.append(f"a whole matrix of {side} ranks (then give -n {side})")
    if (packed := math.isqrt(2 * count)) * (packed + 1) == 2 * count:
        readings.append(f"the upper or the lower triangle of {packed} ranks, row after row")
    raise DataError(
        f"{source} holds a vector of {count} covariances, which may be {', or '.join(readings)}, "
        "or any others: give the matrix row by row, or columns r, s and covariance"
    )
