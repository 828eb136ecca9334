"""Computing the cells of a table, in this process or in several."""

import math
from collections.abc import Generator
from functools import partial

from exactwls._balls import (
    DOUBLE_DIGITS,
    INFINITY,
    Number,
    bits_for,
    ends,
    is_far,
    nearest_double,
    refine,
    terminating_text,
    text_of,
)
from exactwls._io import track, workers
from exactwls.tables._blocks import Block, Enclosures
from exactwls.tables._closed_forms import closed_forms
from exactwls.tables._column_names import INFINITE
from exactwls.tables._formats import Row, check_double
from exactwls.tables._request import Request


def compute_rows(request: Request, jobs: int) -> Generator[Row, None, None]:
    """The rows in order, whatever ``jobs`` is. Closing the generator ends the workers."""
    count = request.block_count
    with workers(min(jobs, count)) as run:
        blocks = run(partial(_block_rows, request), request.blocks())
        for rows in track(blocks, "table", count) if count > 1 else blocks:
            yield from rows


def _block_rows(request: Request, block: Block) -> list[Row]:
    digits = max(request.digits, DOUBLE_DIGITS * request.hex)
    cells = refine(Enclosures(block, digits).all, bits_for(digits), partial(_round, request))
    # One list for each group of columns: decimals, then hex floats, then closed forms.
    groups = [list(group) for group in zip(*cells, strict=True)]
    if request.exact:
        groups.append(closed_forms(block))
    width = len(block.quantity.columns)
    return [
        (
            *(str(key if isinstance(key, int) else terminating_text(key)) for key in point),
            *(cell for group in groups for cell in group[row * width : (row + 1) * width]),
        )
        for row, point in enumerate(block.points())
    ]


def _round(request: Request, number: Number) -> Row | None:
    if number is INFINITY:
        return (INFINITE,) * (1 + request.hex)
    decimal = text_of(number, request.digits)
    if decimal is None:
        return None
    if not request.hex:
        return (decimal,)
    double = math.inf if is_far(number) else nearest_double(*ends(number))
    if double is None:
        return None
    return decimal, check_double(request.quantity.name, decimal, double).hex()
