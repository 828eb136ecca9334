"""The array types, and the one float64 function that the fast layer and the fits share."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]


def log_ratio(a: Floats, b: Floats) -> Floats:
    """log(a/b), with a small relative error near 0 too, and exactly odd under a swap."""
    difference = a - b
    return np.copysign(np.log1p(np.abs(difference) / np.minimum(a, b)), difference)
