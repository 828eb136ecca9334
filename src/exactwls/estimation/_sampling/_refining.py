"""Repeating a quadrature with finer rules until two results agree."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from exactwls._core.arrays import Floats

_STRIDE = 1.5
_MOST_DIGITS = 13.5
_MOST_LEVELS = 5


class OutOfReachError(Exception):
    """The rule that is asked for would take too much work."""


class Approximation(NamedTuple):
    values: Floats
    errors: Floats | float = 0.0
    """Estimates of them, and no bounds."""

    @property
    def has_five_decimals(self) -> bool:
        """Or six digits, above 10."""
        return bool(np.all(self.errors <= 1e-6 * np.maximum(abs(self.values), 10)))

    def item(self, index: int) -> tuple[float, float]:
        """One value and its error."""
        return float(self.values[index]), float(
            np.broadcast_to(self.errors, len(self.values))[index]
        )


def refined(compute: Callable[[float], Approximation], goal: float, n: int) -> Approximation:
    """The result whose errors are within ``goal``, relative above 1, or failing that the best.

    ``compute(digits)`` makes every step and every cut-off finer as digits rises, and reports any
    error that it knows of itself. The finer of two results is kept, and the largest change between
    them counts against every value, since a single one can agree by chance.
    """
    best, least, last = Approximation(np.array(math.nan), math.inf), math.inf, None
    for level in range(_MOST_LEVELS):
        digits = 0.5 - math.log10(goal) + level * _STRIDE
        try:
            with np.errstate(all="ignore"):
                values, known = compute(digits)
        except OutOfReachError:
            break
        if not np.isfinite(values).all():
            break
        sizes = np.maximum(abs(values), 1)
        if last is not None:
            rounding = 1e-13 + 2e-15 * n
            errors = known + sizes * (np.max(abs(values - last) / sizes) + rounding)
            worst, before = np.max(errors / sizes), least
            if worst < least:
                best, least = Approximation(values, errors), worst
            if least <= goal or digits >= _MOST_DIGITS or np.max(known / sizes) > 0.9 * before:
                break
        last = values
    return best
