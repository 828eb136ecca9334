"""All that tables take from the symbolic layer. SymPy is slow to import, so it is loaded late."""

from dataclasses import replace
from typing import Any

from exactwls._core import LimitError
from exactwls.tables._blocks import BLUE, COVARIANCE, JOINT_MGF, Block
from exactwls.tables._request import Request

MAX_EXACT_ROWS = 2000
_MAX_SHAPE_TERM = 1000
"""A root of a higher order makes SymPy write integers of as many digits."""


def check_request(request: Request) -> None:
    for block in request.outermost_blocks():
        _check_block(block)
        if block.setting.removals is not None:  # these limits depend on the last rank
            expressions(replace(block, ranks=block.ranks[-2:]))
    if request.setting.shape is not None and request.quantity == COVARIANCE:
        raise LimitError(
            "a table has no closed forms for covariances of x, which are hypergeometric: leave "
            "out exact, or take them from exactwls.symbolic"
        )
    if request.row_count > MAX_EXACT_ROWS:
        raise LimitError(
            f"a table with closed forms holds at most {MAX_EXACT_ROWS} rows; "
            f"this one would hold {request.row_count}"
        )


def _check_block(block: Block) -> None:
    """The symbolic layer's limits, without its work."""
    from exactwls.symbolic import _laws

    if block.quantity == JOINT_MGF:
        raise LimitError("the joint MGF has no closed form to print: leave out exact")
    law = _laws.law_of(block.family)
    most_n = {COVARIANCE: law.MAX_COVARIANCE_N, BLUE: law.MAX_BLUE_N}.get(block.quantity, law.MAX_N)
    limits = {"n": (block.n, most_n), "|t|": (max(map(abs, block.arguments), default=0), law.MAX_T)}
    if block.quantity == BLUE:
        limits["the number of ranks"] = len(block.ranks), law.MAX_BLUE_RANKS
    if shape := block.setting.shape:
        limits["the shape's numerator and denominator"] = (
            max(shape.as_integer_ratio()),
            _MAX_SHAPE_TERM,
        )
    for name, (value, most) in limits.items():
        if value > most:
            raise LimitError(
                f"for closed forms of {block.family.name} {block.quantity.name}, "
                f"{name} must be at most {most}; got {float(value):.15g}"
            )


def expressions(block: Block) -> list[Any]:
    from exactwls import symbolic

    _check_block(block)
    return block.flatten(block.call(symbolic))
