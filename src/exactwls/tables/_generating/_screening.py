"""Making every refusal before a table's first row."""

from collections import deque
from dataclasses import replace

from exactwls._balls import DOUBLE_DIGITS
from exactwls._io import track
from exactwls.tables._closed_forms import AGREEMENT_DIGITS, check_request
from exactwls.tables._generating._rows import compute_rows
from exactwls.tables._request import Request, check_size

_SAFE_EXPONENT = 200
"""Doubles end near e**709. Poles as close as a table can print its arguments add less than 500."""


def screen(request: Request) -> str:
    """Raise if any block is outside a domain or past a limit, and otherwise name the methods."""
    check_size(request)
    methods = {block.computation().method for block in request.outermost_blocks()}
    if request.exact:
        check_request(request)
    digits = max(request.digits, AGREEMENT_DIGITS * request.exact)
    # Cost may peak anywhere, but the edges are the likeliest place, and are soon tried.
    for block in request.outermost_blocks() if not request.quantity.listed else ():
        block.check_cost(digits)
    for block in track(request.blocks(), "costs", request.block_count):
        block.check_cost(digits)
    if request.hex:
        screen_doubles(request)
    return "; ".join(sorted(methods))


def may_pass_doubles(request: Request) -> bool:
    sizes = [max(map(abs, grid)) for grid in request.grids]
    return request.quantity.reach(request.sizes[-1], sizes, request.setting.shape) > _SAFE_EXPONENT


def screen_doubles(request: Request) -> None:
    """Raise if a value at a corner of the table is outside the range of a double."""
    if may_pass_doubles(request):
        for corner in request.corners():
            deque(compute_rows(replace(corner, digits=DOUBLE_DIGITS, hex=True, exact=False), 1), 0)
