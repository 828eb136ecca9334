"""A request for a table: checked whole, by its size too, before anything is computed."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import combinations, groupby, islice, pairwise, product
from typing import Any

from exactwls._balls import terminating_text
from exactwls._core import (
    ANY_FAMILY,
    Argument,
    ArgumentError,
    LimitError,
    Quantity,
    Ranks,
    Real,
    brief,
    check_digits,
    check_distinct,
    check_n,
    check_scheme,
    is_many,
    short_real,
)
from exactwls.families import Family
from exactwls.tables._blocks import Block
from exactwls.tables._column_names import EXACT, HEX
from exactwls.tables._setting import COMPLETE_Z, Setting

MAX_ROWS = 10**6
MAX_TOTAL_DIGITS = 10**8
_MAX_LISTED = 100_000
_MAX_ARGUMENT_LENGTH = 100


@dataclass(frozen=True)
class Request:
    """The rows of a table or of a check."""

    quantity: Quantity
    family: Family
    sizes: Sequence[int]
    ranks: Sequence[Any] | None
    grids: tuple[Sequence[Fraction], ...]
    digits: int
    hex: bool
    exact: bool
    setting: Setting = COMPLETE_Z

    @property
    def columns(self) -> tuple[str, ...]:
        endings = [""] + [HEX] * self.hex + [EXACT] * self.exact
        values = (column + ending for ending in endings for column in self.quantity.columns)
        return (*self.quantity.keys, *values)

    @cached_property
    def integer_keys(self) -> tuple[str, ...]:
        """Those that are whole in every row."""
        whole = all(isinstance(rank, int) for rank in self.ranks or ())
        return ("n", *self.quantity.ranks) if whole else ("n",)

    @property
    def real_keys(self) -> dict[str, Sequence[Fraction]]:
        """The values of each of the others."""
        ranks = {x: self.ranks or () for x in self.quantity.ranks if x not in self.integer_keys}
        return ranks | dict(zip(self.quantity.arguments, self.grids, strict=True))

    @property
    def key_widths(self) -> dict[str, int]:
        """The length of the longest value of each of ``real_keys``, as it is printed."""
        return {
            name: max(len(str(terminating_text(value))) for value in values)
            for name, values in self.real_keys.items()
        }

    def ranks_at(self, n: int) -> Sequence[int]:
        return self.ranks or range(1, (self.setting.failures or n) + 1)

    @property
    def row_count(self) -> int:
        width = len(self.quantity.ranks)
        repeats = (
            width - 1 if self.quantity.listed else 0
        )  # a covariance has r = s, a joint MGF has not
        by_rank = sum(math.comb(len(self.ranks_at(n)) + repeats, width) for n in self.sizes)
        return by_rank * math.prod(map(len, self.grids))

    @property
    def block_count(self) -> int:
        return len(self.sizes) if self.quantity.listed else self.row_count

    def blocks(self) -> Iterator[Block]:
        for n in self.sizes:
            if self.quantity.listed:
                yield Block(self.quantity, self.family, n, self.ranks_at(n), (), self.setting)
                continue
            for ranks in map(sorted, combinations(self.ranks_at(n), len(self.quantity.ranks))):
                for arguments in product(*self.grids):
                    yield Block(self.quantity, self.family, n, ranks, arguments, self.setting)

    def outermost_blocks(self) -> Iterator[Block]:
        """Blocks that are all inside the domains only if every block is."""
        if self.quantity.listed:
            yield from self.blocks()
            return
        for corner in self.corners():  # the domains and the limits on size are linear
            yield from corner.blocks()

    def corners(self) -> Iterator["Request"]:
        """The small tables at the ends of n, the ranks and the arguments."""
        grids = tuple(_outermost(grid, 1) for grid in self.grids)
        for n in _outermost(self.sizes, 1):
            yield replace(self, sizes=[n], ranks=_outermost(self.ranks_at(n), 2), grids=grids)

    def command(self) -> str:
        family = [self.family.name] * (self.family != ANY_FAMILY)
        words = ["exactwls table", *family, "-n", _spans(self.sizes)]
        words += ["--quantity", self.quantity.name]
        if self.ranks:
            words += ["--ranks", _spans(self.ranks)]
        for name, grid in zip(self.quantity.arguments, self.grids, strict=True):
            words.append(f"--{name}={_steps(grid)}")
        words += self.setting.flags()
        words += ["--digits", str(self.digits)]
        return " ".join(words + ["--hex"] * self.hex + ["--exact"] * self.exact)


def make_request(
    quantity: Quantity,
    family: str | Family | None,
    n: int | Iterable[int],
    ranks: Ranks | Real,
    grids: Mapping[str, Real],
    setting: Setting,
    digits: int,
    hex: bool = False,
    exact: bool = False,
) -> Request:
    """Every list keeps the caller's order. ``grids`` has None for those that were not given."""
    sizes = [check_n(size) for size in _listed("n", n)]
    quantity.check_settings(setting.options)
    if setting.removals is not None and len(set(sizes)) > 1:
        raise ArgumentError(f"these removals are for one sample size: n must be {setting.n}")
    least = check_scheme(min(sizes), setting.removals)  # whose ranks every n has
    if ranks is not None and quantity.fractional:
        ranks = [quantity.check_rank(least.n, r, "each of ranks") for r in _listed("ranks", ranks)]
        check_distinct(ranks)
    elif ranks is not None:
        ranks = least.check_ranks(ranks, MAX_ROWS, distinct=True)
    for name, grid in grids.items():
        if grid is not None and name not in quantity.arguments:
            raise ArgumentError(f"the quantity {quantity.name} takes no values of {name}")
    values = tuple(_grid(quantity, each, grids.get(each.name)) for each in quantity.reals)
    chosen, digits = quantity.check_family(family), check_digits(digits)
    request = Request(quantity, chosen, sizes, ranks, values, digits, hex, exact, setting)
    quantity.check_rank_count(len(request.ranks_at(least.n)))
    return request


def for_printing(request: Request) -> Request:
    """With every list ascending, so that one table has one command, and every key printable."""
    for name, grid in request.real_keys.items():
        for value in grid:
            _check_printable(name, value)
    if len(request.setting.fields().get("shape", "")) > _MAX_ARGUMENT_LENGTH:
        raise ArgumentError(
            f"a table prints shape exactly, in at most {_MAX_ARGUMENT_LENGTH} characters"
        )
    return replace(
        request,
        sizes=sorted(set(request.sizes)),
        ranks=request.ranks and sorted(request.ranks),
        grids=tuple(sorted(set(grid)) for grid in request.grids),
    )


def check_size(request: Request) -> None:
    rows = request.row_count
    keys = sum(request.key_widths.values())
    total = rows * (len(request.quantity.columns) * request.digits + keys)
    if rows > MAX_ROWS or total > MAX_TOTAL_DIGITS:
        raise LimitError(
            f"a table holds at most {MAX_ROWS} rows and {MAX_TOTAL_DIGITS} digits in all; this one "
            f"would hold {rows} rows and {total} digits: ask for fewer n, ranks or digits"
        )


def _listed(name: str, values: Any) -> list[Any]:
    if not is_many(values):
        return [values]
    items = list(islice(values, _MAX_LISTED + 1))
    if not items:
        raise ArgumentError(f"{name} must hold at least one value")
    if len(items) > _MAX_LISTED:
        raise LimitError(f"{name} must hold at most {_MAX_LISTED} values")
    return items


def _grid(quantity: Quantity, argument: Argument, values: Real) -> list[Fraction]:
    if values is None:
        raise ArgumentError(f"the quantity {quantity.name} needs values of {argument.name}")
    return list(map(argument.in_table, _listed(argument.name, values)))


def _check_printable(name: str, value: Fraction) -> None:
    text = terminating_text(value)
    if text is None or len(text) > _MAX_ARGUMENT_LENGTH:
        raise ArgumentError(
            f"a table prints {name} exactly, so it must be a decimal of at most "
            f"{_MAX_ARGUMENT_LENGTH} characters; got {short_real(value) if text else brief(value)}"
        )


def _outermost(values: Sequence[Any], count: int) -> list[Any]:
    return sorted({*values[:count], *values[-count:]})


def _spans(values: Sequence[Any]) -> str:
    """Such as ``2..5,9``."""
    runs = groupby(enumerate(values), lambda item: item[1] - item[0])
    spans = ([terminating_text(value) for _, value in run] for _, run in runs)
    return ",".join(f"{span[0]}..{span[-1]}" if span[1:] else f"{span[0]}" for span in spans)


def _steps(grid: Sequence[Fraction]) -> str:
    """Such as ``-1..1:0.25``, or a list where the steps are uneven."""
    steps = {high - low for low, high in pairwise(grid)}
    if len(steps) == 1 and len(grid) > 3:
        return "{}..{}:{}".format(*map(terminating_text, (grid[0], grid[-1], *steps)))
    return ",".join(str(terminating_text(value)) for value in grid)
