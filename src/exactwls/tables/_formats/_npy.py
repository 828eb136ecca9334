"""NumPy's npy format. The header is checked before memory is taken, and nothing is unpickled."""

import math
import warnings
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy

from exactwls._core import DataError
from exactwls._io.reading import Table
from exactwls.tables._formats._parsing import (
    MAX_UNLABELLED,
    check_cell_count,
    table_of_columns,
    table_of_rows,
)

_READABLE_KINDS = "fiuUSb"
_HEADER_READERS = {(1, 0): npy.read_array_header_1_0, (2, 0): npy.read_array_header_2_0}


def is_npy(content: bytes) -> bool:
    return content.startswith(npy.MAGIC_PREFIX)


def read_array(stream: IO[bytes], size: int, source: str) -> Any:
    """The one array in a stream of ``size`` bytes, without its axes of length 1 past two."""
    shape, by_columns, dtype = _read_header(stream, source)
    kinds = [dtype[name] for name in dtype.names] if dtype.names else [dtype]
    if dtype.hasobject:
        raise DataError(
            f"{source} holds pickled Python objects, which are never loaded: "
            "save an array of floats, or write the numbers as text"
        )
    if any(kind.kind not in _READABLE_KINDS or not kind.itemsize for kind in kinds):
        raise DataError(f"{source} must hold real numbers; its type is {str(dtype)[:60]}")
    count, left = math.prod(shape), size - stream.tell()
    if min(shape, default=0) < 0 or count * dtype.itemsize > left:
        raise DataError(f"{source} is cut short or damaged: its header promises more than it holds")
    if not count:
        raise DataError(f"{source} holds no rows of numbers")
    if count * dtype.itemsize < left:
        raise DataError(f"{source} holds more than one array, or is damaged: save one to a file")
    check_cell_count(source, count, MAX_UNLABELLED)
    check_cell_count(source, count * len(kinds))
    shape = tuple(length for length in shape if length > 1) if len(shape) > 2 else shape
    if len(shape) > (1 if dtype.names else 2):
        raise DataError(f"{source} has the shape {shape}: check one vector or matrix at a time")
    return np.frombuffer(stream.read(left), dtype).reshape(shape, order="F" if by_columns else "C")


def _read_header(stream: IO[bytes], source: str) -> Any:
    try:
        version = npy.read_magic(stream)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of a header that Python 2 wrote
            # Version 3 differs from 2 only in the encoding of the fields' names.
            return _HEADER_READERS[(2, 0) if version == (3, 0) else version](stream)
    except Exception as error:  # NumPy passes on whatever Python's parser raises
        raise DataError(
            f"{source} is not an npy file that can be read: its header is damaged"
        ) from error


def table_of_array(array: Any, source: str) -> Table:
    """The fields of a record array are named columns."""
    if names := array.dtype.names:
        return table_of_columns(source, names, [cells_of(array[name], source) for name in names])
    if array.ndim < 2:
        return table_of_columns(source, None, [cells_of(array, source)])
    return table_of_rows(source, None, [cells_of(row, source) for row in array])


def cells_of(array: Any, source: str) -> list[str]:
    array = array.reshape(-1)
    if array.dtype.kind == "f":
        wide = array.dtype.itemsize > 8
        return list(map(_hexadecimal, array) if wide else map(float.hex, array.tolist()))
    try:
        return [x.decode("latin-1") if isinstance(x, bytes) else str(x) for x in array.tolist()]
    except (ValueError, SystemError):  # how NumPy meets a code point past Unicode's
        raise DataError(f"{source} is damaged: its text is not Unicode") from None


def _hexadecimal(value: Any) -> str:
    """Exact, for a float of any width."""
    if not np.isfinite(value):
        return float(value).hex()
    numerator, denominator = value.as_integer_ratio()
    with np.errstate(over="ignore", under="ignore"):
        if float(value) == value:
            return float(value).hex()
    return f"{numerator:#x}p{1 - denominator.bit_length()}"
