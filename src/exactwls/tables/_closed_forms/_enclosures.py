"""The numbers of a block at any precision, with exact rationals where no ball can decide."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from exactwls._balls import Number, TooWideError
from exactwls._core import ExactWLSError, LimitError
from exactwls.tables._blocks import Block
from exactwls.tables._closed_forms._symbolic import expressions

_TIE_GUARD = 1000
"""A question that this many extra bits leave open is all but sure to be an exact tie."""


class Enclosures:
    """``aim`` is the bits that are wanted. No precision is tried twice."""

    def __init__(self, block: Block, aim: int) -> None:
        self._block, self._aim = block, aim
        self._computation = block.computation()
        self._attempts: dict[int, Sequence[Number] | Exception] = {}

    def all(self, bits: int) -> Sequence[Number]:
        if bits not in self._attempts:
            try:
                self._attempts[bits] = self._enclose(bits)
            except (TooWideError, ExactWLSError) as error:
                self._attempts[bits] = error
        numbers = self._attempts[bits]
        if isinstance(numbers, Exception):
            raise numbers.with_traceback(None)
        return numbers

    def one(self, index: int, bits: int) -> list[Number]:
        return [self.all(bits)[index]]

    def _enclose(self, bits: int) -> Sequence[Number]:
        numbers = self._computation.enclose(bits)
        if bits < self._aim + _TIE_GUARD:
            return numbers
        return [self._rationals.get(index, number) for index, number in enumerate(numbers)]

    @cached_property
    def _rationals(self) -> dict[int, Fraction]:
        """A linear solve hides some: the logistic BLUE of location at n = 3 is 1/4, 1/2, 1/4."""
        try:
            exact = expressions(self._block)
        except LimitError:
            return {}
        return {i: Fraction(int(x.p), int(x.q)) for i, x in enumerate(exact) if x.is_Rational}
