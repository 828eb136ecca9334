"""NumPy's npz format, with bytes that depend on the table alone.

The array ``mean`` holds the column ``mean_hex`` as float64, and ``mean_text`` the column ``mean``.
"""

import io
import json
import shutil
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from typing import IO, Any, BinaryIO

import numpy as np

from exactwls._core import DataError, ExactWLSError, LimitError, brief
from exactwls._io.reading import MAX_BYTES
from exactwls.tables._column_names import EXACT, HEX, KEYS, base_column
from exactwls.tables._formats._fields import Fields
from exactwls.tables._formats._npy import cells_of, read_array, table_of_array
from exactwls.tables._formats._parsing import Document, check_cell_count
from exactwls.tables._formats._provenance import check_version
from exactwls.tables._formats._sheet import Sheet
from exactwls.tables._request import Request

_TEXT = "_text"
_PROVENANCE = "provenance"
_CHUNK_BYTES = 2**16
_UNIX = 3


def write_npz(sheet: Sheet, stream: BinaryIO) -> None:
    """Columns wait in temporary files, since the archive holds one after the other."""
    with ExitStack() as stack:
        spools = [stack.enter_context(tempfile.TemporaryFile("w+")) for _ in sheet.columns]
        for row in sheet.rows():
            for spool, cell in zip(spools, row, strict=True):
                spool.write(cell + "\n")
        # zipfile writes other bytes to a stream that cannot seek.
        draft = stack.enter_context(tempfile.TemporaryFile())
        with zipfile.ZipFile(draft, "w") as archive:
            for column, spool in zip(sheet.columns, spools, strict=True):
                _add_column(archive, column, spool, sheet.request)
            if sheet.provenance:
                record = json.dumps({**sheet.provenance, **sheet.closing()})
                _add_array(archive, _PROVENANCE, f"<U{len(record)}", (), [[record]])
        if draft.tell() > MAX_BYTES:  # every closed form is padded to the longest
            raise LimitError(
                f"as npz this table would pass the {MAX_BYTES >> 20} MiB that check can read: "
                "choose another format"
            )
        draft.seek(0)
        shutil.copyfileobj(draft, stream)


def _add_column(archive: zipfile.ZipFile, column: str, spool: IO[str], request: Request) -> None:
    def add(name: str, dtype: str, convert: Callable[[str], Any]) -> None:
        _add_array(archive, name, dtype, (request.row_count,), _chunks(spool, convert))

    if column in request.integer_keys:
        add(column, "<i8", int)
    elif column.endswith(HEX):
        add(base_column(column), "<f8", float.fromhex)
    else:
        width = max(map(max, _chunks(spool, len)))
        add(column if column.endswith(EXACT) else column + _TEXT, f"<U{width}", str)
        if column in KEYS:
            add(column, "<f8", float)


def _chunks(spool: IO[str], convert: Callable[[str], Any]) -> Iterator[list[Any]]:
    spool.seek(0)
    while lines := spool.readlines(_CHUNK_BYTES):
        yield [convert(line.rstrip("\n")) for line in lines]


def _add_array(
    archive: zipfile.ZipFile,
    name: str,
    dtype: str,
    shape: tuple[int, ...],
    chunks: Iterable[list[Any]],
) -> None:
    member = zipfile.ZipInfo(name + ".npy")  # dated 1980, and not compressed
    member.create_system = _UNIX
    header = {"descr": dtype, "fortran_order": False, "shape": shape}
    with archive.open(member, "w") as entry:
        np.lib.format.write_array_header_1_0(entry, header)
        for chunk in chunks:
            entry.write(np.array(chunk, dtype).tobytes())


def is_npz(content: bytes) -> bool:
    """Whether this is a zip archive whose first member is an array, unlike a workbook's."""
    name_length = int.from_bytes(content[26:28], "little")
    return content.startswith(b"PK\x03\x04") and content[30 : 30 + name_length].endswith(b".npy")


def read_npz(content: bytes, source: str) -> Document:
    try:
        arrays = _read_arrays(content, source)
        record = json.loads(str(arrays.pop(_PROVENANCE, "{}")))
        provenance = {key: str(value) for key, value in record.items()}
    except ExactWLSError:
        raise
    except Exception as error:  # whatever zipfile, zlib or json raises
        raise DataError(f"{source} is not an npz file that can be read: {error}") from error
    check_version(provenance)
    fields = Fields(source)
    for name, array in arrays.items():
        if array.ndim > 1 or array.dtype.names:
            fields.tables[name] = table_of_array(array, source)
        elif array.ndim:
            fields.columns[name] = cells_of(array, source)
        else:
            (fields.scalars[name],) = cells_of(array, source)
    fields.columns = _as_columns(fields.columns)
    return fields.document(provenance)


def _read_arrays(content: bytes, source: str) -> dict[str, Any]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise LimitError(f"{source} unpacks to more than the limit of {MAX_BYTES >> 20} MiB")
        arrays = {}
        for member in archive.infolist():
            name = member.filename.removesuffix(".npy")
            with archive.open(member) as stream:
                arrays[name] = read_array(
                    stream, member.file_size, f"{source}, array {brief(name)},"
                )
    check_cell_count(source, sum(array.size for array in arrays.values()))
    return arrays


def _as_columns(arrays: dict[str, list[str]]) -> dict[str, list[str]]:
    columns = {}
    for name, cells in arrays.items():
        if name + _TEXT not in arrays:
            columns[name.removesuffix(_TEXT)] = cells
        elif name not in KEYS:
            columns[name + HEX] = cells
        elif not all(map(_is_double_of, cells, arrays[name + _TEXT])):
            raise DataError(f"the arrays {name} and {name}{_TEXT} disagree")
    return columns


def _is_double_of(hexadecimal: str, decimal: str) -> bool:
    try:
        return float(decimal).hex() == hexadecimal
    except ValueError:
        return False
