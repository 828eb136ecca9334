"""mpmath numbers that keep their digits in a pickle or a copy.

mpmath 1.4 rounds its own to the current precision when it restores them. Pickles name ``restored``
by this file.
"""

from typing import Any

import mpmath
from mpmath import libmp


class LosslessMpf(mpmath.mpf):  # type: ignore[misc]
    """An mpf in all else. Arithmetic on it gives mpmath's own type."""

    __slots__ = ()

    def __reduce__(self) -> tuple[Any, ...]:
        sign, mantissa, exponent, size = self._mpf_
        # As text, a long mantissa escapes the limit on str(int) that the first protocols meet.
        return restored, (sign, hex(mantissa), int(exponent), int(size))


def lossless(value: Any) -> Any:
    """An mpf as a ``LosslessMpf``, and anything else as it is."""
    return _from_parts(value._mpf_) if isinstance(value, mpmath.mpf) else value


def restored(sign: int, mantissa: str, exponent: int, size: int) -> Any:
    return _from_parts((sign, libmp.MPZ(int(mantissa, 16)), exponent, size))


def _from_parts(parts: tuple[int, Any, int, int]) -> Any:
    number = object.__new__(LosslessMpf)
    number._mpf_ = parts
    return number
