"""Closed forms as the cells of a table, and their agreement with the enclosed values."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, partial

from exactwls._balls import INFINITY, Ball, Number, bits_for, ends, refine
from exactwls._core import LimitError, PrecisionError
from exactwls._io import track
from exactwls.tables._blocks import Block, Enclosures
from exactwls.tables._closed_forms._expressions import Evaluator
from exactwls.tables._column_names import EXACT_INFINITE
from exactwls.tables._request import Request

MAX_EXACT_ROWS = 2000
AGREEMENT_DIGITS = 50
AGREEMENT = Fraction(1, 10**AGREEMENT_DIGITS)
_BITS = bits_for(AGREEMENT_DIGITS)


def check_request(request: Request) -> None:
    """Raise, without the work or the import of SymPy, unless every row has a closed form."""
    for block in request.outermost_blocks():
        block.check("cells")
    if request.row_count > MAX_EXACT_ROWS:
        raise LimitError(
            f"a table with closed forms holds at most {MAX_EXACT_ROWS} rows; "
            f"this one would hold {request.row_count}"
        )
    for block in request.blocks():
        block.check("cells")


def closed_forms(block: Block) -> list[str]:
    """The block's values as text. Each is read back and compared, as ``check`` will do."""
    from exactwls import symbolic  # SymPy is slow to import
    from exactwls.tables._closed_forms._spelling import spell

    texts = list(map(spell, block.values(symbolic)))
    enclose, evaluator = Enclosures(block, AGREEMENT_DIGITS).one, cache(Evaluator)
    for index, text in enumerate(track(texts, "closed forms")):
        if disagreement(text, partial(enclose, index), evaluator) > AGREEMENT:
            raise PrecisionError(f"a closed form at n={block.n} disagrees with its enclosure")
    return texts


def disagreement(
    text: str, enclose: Callable[[int], Sequence[Number]], evaluator: Callable[[int], Evaluator]
) -> Fraction:
    """The error of a closed form, or ``AGREEMENT`` if it is no more than that.

    It is relative, or absolute where the true value is zero. No bound can prove equality.
    """

    def error(bits: int) -> list[Number]:
        (true,) = enclose(bits)
        if true is INFINITY:
            return [int(text != EXACT_INFINITE)]
        scale = true if isinstance(true, Ball) or true else 1
        return [(evaluator(bits)(text) - true) * (Fraction(1) / scale)]

    return refine(error, _BITS, _settled)[0]


def _settled(error: Number) -> Fraction | None:
    low, high = ends(error)
    least, most = max(low, -high, Fraction(0)), max(high, -low)
    if most <= AGREEMENT:
        return AGREEMENT
    return most if least > AGREEMENT and most < least * Fraction(1001, 1000) else None
