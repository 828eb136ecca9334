"""The record of how a table was made, and its checksum. Released keys never change meaning."""

import hashlib
import re
from collections.abc import Iterable, Mapping, Sequence

from exactwls._arguments import brief
from exactwls._errors import DataError
from exactwls._version import __version__
from exactwls.tables._request import Request

FORMAT_VERSION = 1
VERSION_KEY = "exactwls_format_version"
CHECKSUM_KEY = "rows_sha256"

_READ_BACK = re.compile(
    rf"^[^\w\n]*({VERSION_KEY}|family|{CHECKSUM_KEY})\"?:[^\w\n]*([\w.-]*)", re.MULTILINE
)


def describe(request: Request, method: str, format_name: str) -> dict[str, str]:
    """All that is known before the first row."""
    return {
        VERSION_KEY: str(FORMAT_VERSION),
        "family": request.family.name,
        "variable": request.family.variable,
        "quantity": request.quantity.name,
        "digits": str(request.digits),
        "method": method,
        "bound": "proved",
        "package_version": __version__,
        "command": f"{request.command()} --format {format_name}",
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
    provenance = dict(_READ_BACK.findall(text))
    check_version(provenance)
    return provenance


def check_version(provenance: Mapping[str, str]) -> None:
    version = provenance.get(VERSION_KEY)
    if version is not None and version not in map(str, range(1, FORMAT_VERSION + 1)):
        raise DataError(
            f"the table has format version {brief(version)}, but exactwls {__version__} reads "
            f"versions up to {FORMAT_VERSION}: upgrade exactwls"
        )


def checksum_state(
    provenance: Mapping[str, str], columns: Sequence[str], rows: Iterable[Sequence[str]]
) -> str:
    """One of "matches", "differs", "missing" (from a table of ours) and "none"."""
    if CHECKSUM_KEY not in provenance:
        return "missing" if VERSION_KEY in provenance else "none"
    checksum = Checksum(columns)
    for row in rows:
        checksum.add(row)
    return "matches" if str(checksum) == provenance[CHECKSUM_KEY] else "differs"
