"""The record of how a table was made, and its checksum. Released keys never change meaning."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial

from exactwls._balls import decimal_text, terminating_text, to_double
from exactwls._core import ANY_FAMILY, QUANTITIES, DataError, __version__, brief, variable_text
from exactwls._io.reading import parse_number
from exactwls.tables._column_names import EXACT, INFINITE, KEYS
from exactwls.tables._request import Request

FORMAT_VERSION = max(each.since for each in QUANTITIES.values())
"""The latest. A table takes the first version that can hold it, so that older releases read it."""
VERSION_KEY = "exactwls_format_version"
CHECKSUM_KEY = "rows_sha256"

_FRACTION_FAILED = "F(x), the fraction failed, whose law is the same in every family"
_READ_BACK = re.compile(
    rf"^[^\w\n]*({VERSION_KEY}|family|{CHECKSUM_KEY})\"?:[^\w\n]*([\w.-]*)", re.MULTILINE
)
_SETTING_LINE = re.compile(r"^[^\w\n]*(removals|shape)\"?:([^\n]*)", re.MULTILINE)


def describe(request: Request, method: str, format_name: str, name: str | None) -> dict[str, str]:
    """All that is known before the first row."""
    setting, family = request.setting.fields(), request.family
    variable = variable_text(family, request.setting.shape)
    return {
        VERSION_KEY: str(max(request.quantity.since, 2 if setting else 1)),
        **({} if family == ANY_FAMILY else {"family": family.name}),
        "variable": variable if request.quantity.has_family else _FRACTION_FAILED,
        **setting,
        "quantity": request.quantity.name,
        "digits": str(request.digits),
        "method": method,
        "bound": "proved",
        "package_version": __version__,
        "command": f"{request.command()} --format {format_name}"
        + (f" --name {name}" if name else ""),
    }


class Checksum:
    """SHA-256 of the column names and the rows, as lines of cells joined by commas."""

    def __init__(self, columns: Sequence[str]) -> None:
        self._hash = hashlib.sha256()
        self.add(columns)

    def add(self, cells: Sequence[str]) -> None:
        self._hash.update(",".join(cells).encode(errors="replace") + b"\n")

    def __str__(self) -> str:
        return self._hash.hexdigest()


def find_provenance(text: str) -> dict[str, str]:
    """The fields that checking needs, behind any comment mark, in a table that is not too new."""
    text = "\n".join(line for line in text.split("\n") if ":" in line)  # far quicker to search
    provenance = dict(_READ_BACK.findall(text))
    check_version(provenance)
    if VERSION_KEY in provenance:
        provenance |= {key: rest.strip(" `") for key, rest in _SETTING_LINE.findall(text)}
    return provenance


def check_version(provenance: Mapping[str, str]) -> None:
    stated = provenance.get(VERSION_KEY, "1")
    version = re.fullmatch(r"\s*([1-9][0-9]{0,8})(?:\.0)?\s*", stated)
    if not version:
        raise DataError(f"{VERSION_KEY} must be a whole number from 1; got {brief(stated)}")
    if int(version[1]) > FORMAT_VERSION:
        raise DataError(
            f"the table has format version {version[1]}, but exactwls {__version__} reads "
            f"versions up to {FORMAT_VERSION}: upgrade exactwls"
        )


def checksum_state(provenance: Mapping[str, str], columns: Mapping[str, Sequence[str]]) -> str:
    """For a table of ours: "matches", "differs" or "missing".

    The same digits in another spelling, such as with a decimal comma, still match.
    """
    if CHECKSUM_KEY not in provenance:
        return "missing"
    stated = provenance[CHECKSUM_KEY].strip().lower()
    respelled = [map(partial(_our_spelling, name), cells) for name, cells in columns.items()]
    for spelled in (columns.values(), respelled):
        checksum = Checksum(list(columns))
        for row in zip(*spelled, strict=True):
            checksum.add(row)
        if str(checksum) == stated:
            return "matches"
    return "differs"


def _our_spelling(column: str, cell: str) -> str:
    printed = parse_number(cell.replace(",", "."))
    if printed is None or printed.value.is_nan() or column.endswith(EXACT):
        return cell
    if printed.value.is_infinite():
        return INFINITE if printed.value > 0 else cell
    value = Fraction(printed.value)
    if printed.hexadecimal:
        return float(value).hex() if to_double(value) == value else cell
    if column in KEYS:
        return terminating_text(value) or cell
    return decimal_text(value, value, len(printed.value.as_tuple().digits)) or cell
