"""The blocks of rows that are computed together."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations_with_replacement
from types import ModuleType
from typing import Any, TypeAlias

from exactwls._balls import Computation, Number, TooWideError, with_ties
from exactwls._core import (
    ExactWLSError,
    LimitError,
    Quantity,
    short_real,
)
from exactwls.families import Family
from exactwls.reference import _computations
from exactwls.tables._setting import COMPLETE_Z, Setting

Point: TypeAlias = tuple[Any, ...]
"""A quantity's keys: n, its ranks, then its arguments. Each is an int or a Fraction."""


@dataclass(frozen=True)
class Block:
    """The rows of one n at these ascending ranks if the quantity is listed, or else one row."""

    quantity: Quantity
    family: Family
    n: int
    ranks: Sequence[Any]
    arguments: tuple[Fraction, ...] = ()
    setting: Setting = COMPLETE_Z

    @property
    def rank_count(self) -> int:
        """The number of ranks that the sample has."""
        return self.setting.failures or self.n

    def points(self) -> list[Point]:
        if not self.quantity.listed:
            return [(self.n, *self.ranks, *self.arguments)]
        chosen = combinations_with_replacement(self.ranks, len(self.quantity.ranks))
        return [(self.n, *ranks) for ranks in chosen]

    def check(self, layer: str) -> None:
        """Raise, with no work done, if the layer would refuse the block."""
        self.quantity.check(layer, self.family, self.n, *self._inputs, **self.setting.options)

    def values(self, layer: ModuleType) -> list[Any]:
        """What a layer's function gives, in the order of ``computation``."""
        result = self._apply(getattr(layer, self.quantity.name))
        if not self.quantity.listed:
            return [result]
        places = range(len(self.ranks))
        if self.quantity.ranks[1:]:
            return [result[i, j] for i, j in combinations_with_replacement(places, 2)]
        return [getattr(result, column)[i] for i in places for column in self.quantity.columns]

    def computation(self) -> Computation:
        """The numbers row by row, not yet evaluated. Bad arguments raise here."""
        whole: Computation = self._apply(_computations.PLANS[self.quantity])
        count = len(self.quantity.columns) * self._row_count
        if whole.size == count:
            return whole
        return replace(whole, enclose=lambda bits: whole.enclose(bits)[:count])

    def check_cost(self, digits: int) -> None:
        """Raise, with no work done, if the block is not allowed or would take too long."""
        computation = self.computation()
        try:
            _computations.check_cost(computation, digits)
        except LimitError as error:
            point = (self.n,) if self.quantity.listed else self.points()[0]
            pairs = zip(self.quantity.keys, point, strict=False)
            where = ", ".join(f"{name}={short_real(value)}" for name, value in pairs)
            raise LimitError(f"for {where}, {error}") from None

    @property
    def _row_count(self) -> int:
        width = len(self.quantity.ranks)
        return math.comb(len(self.ranks) + width - 1, width) if self.quantity.listed else 1

    @property
    def _inputs(self) -> tuple[Any, ...]:
        return (self.ranks,) if self.quantity.listed else (*self.ranks, *self.arguments)

    def _apply(self, function: Callable[..., Any]) -> Any:
        self.quantity.check_settings(self.setting.options)
        family = [self.family] * self.quantity.has_family
        return function(*family, self.n, *self._inputs, **self.setting.options)


class Enclosures:
    """The numbers of a block, which are wanted to ``digits``. No precision is tried twice."""

    def __init__(self, block: Block, digits: int) -> None:
        computation = block.computation()
        self._enclose = with_ties(computation.enclose, digits, computation.inputs)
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
