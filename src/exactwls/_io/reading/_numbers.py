"""Reading one cell as a number, exactly and with its digits as printed."""

import re
from dataclasses import dataclass
from decimal import Decimal

# Not NFKC, which would turn ten squared into 102.
_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014\ufe63", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f'\u2019", " ")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
    | {"\u221e": "inf"}
)


def _decimal_pattern(mark: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<group>[{group} ])\d{{3}}(?:(?P=group)\d{{3}})*"
    return re.compile(
        rf"(?P<sign>[+-]?)(?=[{mark}]?\d)(?P<whole>\d*|{grouped})(?:[{mark}](?P<part>\d*))?"
        r"(?<!,)(?:[edq](?P<exponent>[+-]?0{0,9}\d{1,5}))?",
        re.ASCII,
    )


_DECIMAL = {".": _decimal_pattern(".", ","), ",": _decimal_pattern(",", ".")}
_HEXADECIMAL = re.compile(
    r"([+-]?)0x(?=\.?[0-9a-f])([0-9a-f]*)(?:\.([0-9a-f]*))?(?:p([+-]?[0-9]{1,5}))?"
)
# A lone O or l is more likely a mistyped digit.
_LETTERED = re.compile(r"\d+(?:[.,]\d+)? ?(?![OolI]+$)\(?[^\W\d]+\)?")
_NOT_FINITE = re.compile(r"[+-]?(?:nan|inf|infinity)")


@dataclass(frozen=True)
class Printed:
    """A number as a file gives it."""

    value: Decimal
    """Exact, with any trailing zeros that were printed. It may be NaN or infinite."""
    hexadecimal: bool = False
    """It was printed in binary, so the length of ``value`` says nothing of its precision."""


def parse_number(text: str, decimal: str = ".") -> Printed | None:
    """The number in a cell whose decimal mark is ``decimal``, or None if it holds none.

    >>> parse_number("1.50D+02").value, parse_number("1.234,5", ",").value
    (Decimal('150'), Decimal('1234.5'))
    >>> parse_number("-0x1.8p-1").value, parse_number("1,5")
    (Decimal('-0.75000'), None)
    """
    plain = text.translate(_PLAIN).strip().lower()
    if match := _DECIMAL[decimal].fullmatch(plain):
        whole = match["whole"].replace(match["group"] or " ", "")
        digits = f"{match['sign']}0{whole}.{match['part'] or ''}"
        return Printed(Decimal(f"{digits}e{match['exponent'] or 0}"))
    if match := _HEXADECIMAL.fullmatch(plain):
        return Printed(_from_binary(*match.groups("")), hexadecimal=True)
    return Printed(Decimal(plain)) if _NOT_FINITE.fullmatch(plain) else None


def is_number(text: str, decimal: str | None = None) -> bool:
    """Whether the cell is a number with this decimal mark, or with either for None."""
    return any(parse_number(text, mark) for mark in decimal or ".,")


def advice_on_letters(text: str) -> str:
    """The end of a message about a cell such as 600S, whose letter may be a mark or seconds."""
    advice = ": put a mark such as F or S in a column of its own, and a unit in the header"
    return advice if _LETTERED.fullmatch(text) else ""


def _from_binary(sign: str, whole: str, part: str, exponent: str) -> Decimal:
    mantissa, power = int(whole + part, 16), int(exponent or 0) - 4 * len(part)
    scaled = mantissa << power if power >= 0 else mantissa * 5**-power
    return Decimal((sign == "-", Decimal(scaled).as_tuple().digits, min(power, 0)))
