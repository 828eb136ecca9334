"""Polynomials through Chebyshev points, for smooth functions that are costly to find."""

import numpy as np

from exactwls._core.arrays import Floats

_COUNT = 17
_ANGLES = np.pi * (np.arange(_COUNT) + 0.5) / _COUNT
POINTS = np.cos(_ANGLES)
"""Where the functions are sampled, in (-1, 1)."""


def _transforms() -> tuple[Floats, Floats]:
    """From values to Chebyshev's coefficients, and from those to the powers' own."""
    to_series = np.cos(np.arange(_COUNT)[:, None] * _ANGLES) * (2 / _COUNT)
    to_series[0] /= 2
    rows = np.eye(_COUNT)
    for k in range(2, _COUNT):
        rows[k] = 2 * np.roll(rows[k - 1], 1) - rows[k - 2]
    return to_series, rows.T.copy()


_TO_SERIES, _TO_POWERS = _transforms()


def through(values: Floats) -> list[Floats]:
    """Coefficients for ``horner``, each a column, from a row of values for each function."""
    # In one step the transform would cancel badly. The series' later terms are already small.
    level = values[:, _COUNT // 2]
    powers = _TO_POWERS @ (_TO_SERIES @ (values.T - level))
    powers[0] += level
    return list(powers[::-1, :, None])
