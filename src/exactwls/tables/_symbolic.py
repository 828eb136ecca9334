"""All that tables take from the symbolic layer. SymPy is slow to import, so import this late."""

from decimal import Decimal
from typing import Any

from sympy.printing.str import StrPrinter

from exactwls import symbolic
from exactwls._errors import LimitError
from exactwls.families import Law
from exactwls.symbolic import _gumbel, _logistic
from exactwls.tables._quantities import BLUE, COVARIANCE, JOINT_MGF, Block
from exactwls.tables._request import Request

MAX_EXACT_ROWS = 2000


def check_request(request: Request) -> None:
    for block in request.outermost_blocks():
        _check_block(block)
    if request.row_count > MAX_EXACT_ROWS:
        raise LimitError(
            f"a table with closed forms holds at most {MAX_EXACT_ROWS} rows; "
            f"this one would hold {request.row_count}"
        )


def _check_block(block: Block) -> None:
    """The symbolic layer's limits, without its work."""
    if block.quantity == JOINT_MGF:
        raise LimitError("the joint MGF has no closed form to print: leave out exact")
    law: Any = _gumbel if block.family.law is Law.GUMBEL else _logistic
    most_n = {COVARIANCE: law.MAX_COVARIANCE_N, BLUE: law.MAX_BLUE_N}.get(block.quantity, law.MAX_N)
    limits = {"n": (block.n, most_n), "|t|": (max(map(abs, block.arguments), default=0), law.MAX_T)}
    if block.quantity == BLUE:
        limits["the number of ranks"] = len(block.ranks), law.MAX_BLUE_RANKS
    for name, (value, most) in limits.items():
        if value > most:
            raise LimitError(
                f"for closed forms of {block.family.name} {block.quantity.name}, "
                f"{name} must be at most {most}; got {float(value):.15g}"
            )


def expressions(block: Block) -> list[Any]:
    _check_block(block)
    return block.flatten(block.call(symbolic))


class _Printer(StrPrinter):  # type: ignore[misc]
    """Integers go through Decimal, which Python's limit on ``str(int)`` does not touch."""

    def _print_Integer(self, number: Any) -> str:
        return str(Decimal(int(number.p)))

    def _print_Rational(self, number: Any) -> str:
        return f"{Decimal(int(number.p))}/{Decimal(int(number.q))}"


def spell(expression: Any) -> str:
    return str(_Printer().doprint(expression)).replace(" ", "")
