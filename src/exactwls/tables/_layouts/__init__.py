"""Working out what each cell of someone's table claims to be: its column, its n and its ranks."""

from exactwls.tables._layouts._arranging import arrange
from exactwls.tables._layouts._headers import (
    HEADER_WORDS,
    SETTINGS,
    VALUE_COLUMNS,
    check_column,
    check_renamed,
    is_named,
    value_named,
)
from exactwls.tables._layouts._labels import whole_in
from exactwls.tables._layouts._listing import Hints, Listing

__all__ = [
    "HEADER_WORDS",
    "SETTINGS",
    "VALUE_COLUMNS",
    "Hints",
    "Listing",
    "arrange",
    "check_column",
    "check_renamed",
    "is_named",
    "value_named",
    "whole_in",
]
