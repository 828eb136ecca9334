"""Progressive censoring: how many running units are withdrawn at each observed failure."""

import numbers
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, islice
from typing import TypeAlias

from exactwls._core._arguments import MAX_N, Ranks, brief, check_ranks, is_many
from exactwls._core._errors import ArgumentError, ArgumentTypeError, LimitError

Removals: TypeAlias = Iterable[int] | None


@dataclass(frozen=True)
class Scheme:
    """n units on test, of which ``removals[i]`` are withdrawn at failure i + 1."""

    n: int
    removals: tuple[int, ...] | None = None
    """None for a complete sample."""

    @property
    def failures(self) -> int:
        return self.n if self.removals is None else len(self.removals)

    @cached_property
    def at_risk(self) -> Sequence[int]:
        """The number of units running just before each failure."""
        if self.removals is None:
            return range(self.n, 0, -1)
        return list(
            accumulate(self.removals[:-1], lambda left, out: left - 1 - out, initial=self.n)
        )

    def keeps_ranks(self, ranks: Sequence[int]) -> bool:
        """Whether no unit is withdrawn before these failures, which then have their own ranks."""
        return self.removals is None or not any(self.removals[: max(ranks) - 1])

    def check_ranks(
        self, ranks: Ranks, limit: int = MAX_N, scope: str = "", *, distinct: bool = False
    ) -> Sequence[int]:
        """``check_ranks``, among the observed failures."""
        try:
            return check_ranks(self.failures, ranks, limit, scope, distinct=distinct)
        except ArgumentError as error:
            if self.removals is None:
                raise
            note = f"With removals, ranks count the {self.failures} observed failures"
            text = str(error).replace(" (ranks count from 1 to n)", "")
            raise type(error)(f"{text.replace(f'with n={self.failures}, ', '')}. {note}") from None


def check_removals(removals: object) -> tuple[int, ...]:
    allowed = "removals must hold an integer, 0 or more, for each observed failure"
    if not is_many(removals) or isinstance(removals, set | frozenset | dict):
        raise ArgumentTypeError(f"{allowed}; got {brief(removals)}")
    items = removals.tolist() if hasattr(removals, "tolist") else list(islice(removals, MAX_N + 1))
    if not items:
        raise ArgumentError(f"{allowed}; got none")
    if len(items) > MAX_N:
        raise LimitError(f"removals can hold at most {MAX_N} values")
    for index, item in enumerate(items):
        whole = type(item) is not bool and isinstance(item, int | numbers.Integral)
        if not whole or item < 0:
            error = ArgumentError if whole else ArgumentTypeError
            raise error(f"{allowed}; removals[{index}] is {brief(item)}")
    return tuple(map(int, items))


def check_scheme(n: int, removals: object) -> Scheme:
    """The scheme for an n that has been checked."""
    if removals is None:
        return Scheme(n)
    checked = check_removals(removals)
    if (total := len(checked) + sum(checked)) != n:
        raise ArgumentError(
            f"n must be the number of failures plus the removals, which is {len(checked)} + "
            f"{brief(sum(checked))} = {brief(total)}; got n={n}. The last of the removals counts "
            "all the units that are still running at the last failure"
        )
    return Scheme(n, checked)
