"""Printing numbers with no more digits than they have."""

import math
from collections.abc import Sequence
from decimal import Context, Decimal

_DIGITS = 6
_MOST_DIGITS = 14
_CONTEXT = Context(prec=700)  # from the largest double to the smallest

BRACKETS = "Brackets hold the Monte Carlo standard error, in units of the last digit."


def rounded(value: float, error: float = 0, resolution: float = math.inf) -> str:
    """Six significant digits: more to show ``resolution``, fewer if ``error`` reaches them.

    The last digit's unit is never smaller than the error.

    >>> rounded(1.9821), rounded(1.9821, 0.004), rounded(1000.61234, resolution=0.0003)
    ('1.98210', '1.98', '1000.6123')
    >>> rounded(12345.0, 300), rounded(1e-17, 1e-12), rounded(2.5e-300)
    ('1.2e+4', '0.000000000000', '2.50000e-300')
    """
    if not math.isfinite(value) or not (value or error):
        return f"{value:g}"
    leading = Decimal(value or error).adjusted()
    place = leading - _DIGITS + 1
    if 0 < resolution < math.inf:
        place = max(min(place, Decimal(resolution).adjusted()), leading - _MOST_DIGITS + 1)
    if error:
        place = max(place, math.ceil(math.log10(error)) if error < math.inf else leading - 1)
    number = Decimal(value).quantize(Decimal(f"1e{place}"), context=_CONTEXT)
    if not number:
        return f"{abs(number):f}" if -13 < place <= 0 else f"0e{place:+}"
    return f"{number:f}" if place <= 0 and leading > -6 else f"{number:e}"


def with_error(value: float, error: float) -> str:
    """The value to the second digit of its standard error, which follows in brackets.

    >>> with_error(-0.021749, 0.00234), with_error(52345.0, 996.0), with_error(3.2e-9, 1.5e-10)
    ('-0.0217(23)', '52300(1000)', '3.20(15)e-9')
    >>> with_error(1.23456e300, math.inf)
    '1.2e+300(inf)'
    """
    if not (error and math.isfinite(value)):
        return rounded(value)
    if error == math.inf:
        return f"{rounded(value, error)}(inf)"
    short = Decimal(f"{error:.1e}")
    number = Decimal(value).quantize(short, context=_CONTEXT)
    place, leading = short.adjusted() - 1, max(number.adjusted(), short.adjusted())
    if -6 < leading < 7:
        return f"{number:f}({short.scaleb(-min(place, 0), _CONTEXT):f})"
    digits = number.scaleb(-leading, _CONTEXT), short.scaleb(-place, _CONTEXT)
    return f"{digits[0]:f}({digits[1]:f})e{leading:+}"


def percent(p: float | Decimal) -> str:
    """A probability in percent, with just the digits that it was given with.

    >>> percent(0.07), percent(0.9999999), percent(1e-20)
    ('7', '99.99999', '1e-18')
    """
    number = Decimal(str(p)).scaleb(2, _CONTEXT)
    return f"{number:f}" if number.adjusted() > -7 else f"{number:e}"


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """The lines of a table whose columns are set to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]
