"""The file formats, each with its writer beside its reader."""

from exactwls.tables._formats._c import check_name
from exactwls.tables._formats._document import read_document
from exactwls.tables._formats._npz import write_npz
from exactwls.tables._formats._parsing import MAX_UNLABELLED, Document, check_cell_count, is_missing
from exactwls.tables._formats._provenance import CHECKSUM_KEY, VERSION_KEY, checksum_state, describe
from exactwls.tables._formats._registry import ENDINGS, FORMATS, WRITERS
from exactwls.tables._formats._sheet import Row, Sheet, check_double

__all__ = [
    "CHECKSUM_KEY",
    "ENDINGS",
    "FORMATS",
    "MAX_UNLABELLED",
    "VERSION_KEY",
    "WRITERS",
    "Document",
    "Row",
    "Sheet",
    "check_cell_count",
    "check_double",
    "check_name",
    "checksum_state",
    "describe",
    "is_missing",
    "read_document",
    "write_npz",
]
