"""The array types, and the float64 functions that several parts share."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]
Values: TypeAlias = NDArray[Any]
"""Doubles, or exact numbers as objects."""

TINY = float(np.finfo(np.float64).smallest_normal)


def log_ratio(a: Floats, b: Floats) -> Floats:
    """log(a/b), with a small relative error near 0 too, and exactly odd under a swap."""
    difference = a - b
    return np.copysign(np.log1p(np.abs(difference) / np.minimum(a, b)), difference)
