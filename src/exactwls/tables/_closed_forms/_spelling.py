"""A SymPy expression as the text of a cell. SymPy is slow to import, so import this late."""

from decimal import Decimal
from typing import Any

from sympy.printing.str import StrPrinter


class _Printer(StrPrinter):  # type: ignore[misc]
    """Integers go through Decimal, which Python's limit on ``str(int)`` does not touch."""

    def _print_Integer(self, number: Any) -> str:
        return str(Decimal(int(number.p)))

    def _print_Exp1(self, number: Any) -> str:
        return "exp(1)"

    def _print_Rational(self, number: Any) -> str:
        return f"{Decimal(int(number.p))}/{Decimal(int(number.q))}"


def spell(expression: Any) -> str:
    return str(_Printer().doprint(expression)).replace(" ", "")
