"""Enclosed numbers as correctly rounded decimals, spelled as a table's cells are."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from exactwls._balls._ball import Ball, Number
from exactwls._balls._precision import INFINITY, mpf_bits, refine
from exactwls._balls._rounding import decimal_text, ends, rounded

_TIE_GUARD = 1000
_LONGEST_EXPONENT = (
    2**14
)  # Past this, writing out a power of two costs more than dividing by ten's.


def to_text(
    enclose: Callable[[int], Sequence[Number]],
    digits: int,
    inputs: Iterable[Fraction] = (),
    spare: int = 0,
) -> list[str]:
    """Each number rounded to ``digits``, with ties to even.

    It starts from the enclosures that ``to_mpf`` asks for at ``digits + spare``.

    A linear solve or a logarithm can hide a fraction, and no ball can tell that from its
    neighbours. So a tie is taken for exact once it is enclosed far more tightly than the ``inputs``
    could have placed a number beside it.
    """
    bits = mpf_bits(digits + spare)
    length = max(
        (abs(x.numerator).bit_length() + x.denominator.bit_length() for x in inputs), default=0
    )
    return refine(enclose, bits, lambda x: _text(x, digits, bits + _TIE_GUARD + 2 * length))


def _text(number: Number, digits: int, tie_bits: int) -> str | None:
    if number is INFINITY:
        return "inf"
    if isinstance(number, Ball) and abs(number.magnitude) > _LONGEST_EXPONENT and number.mid:
        # Scaled to a size that is still spelled with an exponent, which is then put back.
        shift = math.floor(number.magnitude * math.log10(2)) + 100
        text = _text(number * Ball.of(10, number.prec + 64) ** -shift, digits, tie_bits)
        if text is None:
            return None
        leading, exponent = text.split("e")
        return f"{leading}e{int(exponent) + shift:+d}"
    text = decimal_text(*ends(number), digits)
    if text is None and isinstance(number, Ball) and number.rad << tie_bits < abs(number.mid):
        tie = Fraction(rounded(number.midpoint, digits + 1))
        return decimal_text(tie, tie, digits)
    return text
