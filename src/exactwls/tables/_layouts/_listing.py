"""What a layout is told, and the one form that every layout is brought to."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NoReturn

from exactwls._core import DataError
from exactwls._io.reading import Table
from exactwls.tables._setting import Setting


@dataclass(frozen=True)
class Hints:
    """What is known of a table apart from its cells."""

    renamed: Mapping[str, str]
    values: str | None
    """The column that unlabelled numbers belong to."""
    n: int | None
    setting: Setting
    n_is_given: bool
    """The user gave n, rather than the file or the removals."""

    @property
    def failures(self) -> int | None:
        return self.setting.failures

    @property
    def rank_count(self) -> int | None:
        return self.failures or self.n


@dataclass(frozen=True)
class Listing:
    """A table with a row for each point, and the place of each column that has a meaning."""

    table: Table
    keys: dict[str, int]
    """The inputs, and the family, shape and removals. ``Hints`` has n where this does not."""
    values: list[tuple[str, int]]
    readings: list[str] = field(default_factory=list)
    """What was taken from the layout, in sentences."""
    unchecked: list[str] = field(default_factory=list)
    """The columns of numbers that are left out, as a message names them."""
    ignored: list[str] = field(default_factory=list)
    """The columns of text."""

    def without(self, key: str) -> "Listing":
        """The listing with this key's column left unchecked."""
        if key not in self.keys:
            return self
        keys = {name: place for name, place in self.keys.items() if name != key}
        label = self.table.label(self.keys[key])
        return replace(self, keys=keys, unchecked=[*self.unchecked, label])


def listing_of_cells(
    table: Table,
    column: str,
    keys: Sequence[str],
    cells: Iterable[tuple[int, Sequence[int], str]],
    reading: str,
) -> Listing:
    """``cells`` gives each one's row in ``table``, its ``keys`` and its text."""
    rows, points, texts = zip(*cells, strict=True)
    columns = [*(list(map(str, key)) for key in zip(*points, strict=True)), list(texts)]
    lines = [table.lines[row] for row in rows]
    long = replace(table, header=(*keys, column), columns=columns, lines=lines)
    return Listing(long, {key: i for i, key in enumerate(keys)}, [(column, len(keys))], [reading])


def size_of(table: Table, count: int, labels: Sequence[int] | None, hints: Hints) -> int:
    """n for values at ``count`` ranks, which are all of them unless ``labels`` names them."""
    if hints.n is None:
        if labels is not None and list(labels) != list(range(1, count + 1)):
            raise DataError(
                f"{table.source} is labelled with the ranks {shown_list(labels)}, "
                "which do not tell the sample size: give -n"
            )
        return count
    if labels is None and count != hints.rank_count:
        _refuse_count(table, count, hints.n, hints)
    return hints.n


def _refuse_count(table: Table, count: int, n: int, hints: Hints) -> NoReturn:
    has = f"{table.source} has values for {count} ranks"
    if hints.failures:
        raise DataError(f"{has}, but the removals are for {hints.failures} failures")
    if count > n:
        raise DataError(f"{has}, but n is {n}")
    zeros = f"0*{count - 1}," * (count > 1)
    raise DataError(
        f"{has}, and does not say which of the {n} they are: label them with their ranks or, "
        f"if they are the first {count}, give --removals '{zeros}{n - count}'"
    )


def shown_list(numbers: Sequence[int]) -> str:
    shown = numbers if len(numbers) <= 6 else [*numbers[:3], "...", numbers[-1]]
    return ", ".join(map(str, shown))
