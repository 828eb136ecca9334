"""A sample under any censoring, as groups of distinct rows with counts.

One record serves float64 and exact numbers alike. A batch of samples whose groups have the same
sizes is the same record, with a leading axis on its arrays.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple

import numpy as np

from exactwls._core.arrays._float64 import Flags, Integers, Values


class Censoring(Enum):
    """What is known of a unit's value."""

    EXACT = "exact"
    LEFT = "left"
    RIGHT = "right"
    INTERVAL = "interval"


class Group(NamedTuple):
    """The rows of one kind, in ascending order."""

    kind: Censoring
    values: Values
    """The value, the one finite bound, or an interval's lower bound."""
    counts: Integers | None = None
    """None where each row is one unit."""
    upper: Any = None
    """An interval's upper bound."""
    width: Any = None
    """Once scaled, an interval's width, which keeps digits that ``upper - values`` has lost."""

    @property
    def rows(self) -> int:
        return int(self.values.shape[-1])

    @property
    def units(self) -> int:
        """Every sample of a batch has the same number."""
        return self.rows if self.counts is None else int(self.counts.sum(-1).flat[0])

    @property
    def weights(self) -> Integers:
        return np.ones(self.rows, np.int64) if self.counts is None else self.counts

    @property
    def bounds(self) -> tuple[Values, Values]:
        """The lower and the upper bound of each row, with infinity for an open end."""
        if self.kind is Censoring.LEFT:
            return np.full_like(self.values, -math.inf), self.values
        if self.kind is Censoring.RIGHT:
            return self.values, np.full_like(self.values, math.inf)
        return self.values, self.values if self.upper is None else self.upper


@dataclass(frozen=True, eq=False)
class Observations:
    """The groups that are not empty, in the order of ``Censoring``."""

    groups: tuple[Group, ...]

    @classmethod
    def of(cls, lower: Values, upper: Values | None, counts: Integers | None) -> "Observations":
        """From rows that ``usable_rows`` has passed. With no ``upper`` all are exact."""
        if upper is None:
            return cls((_merged(Censoring.EXACT, lower, counts),) if len(lower) else ())
        exact, left, right = lower == upper, lower == -math.inf, upper == math.inf
        kinds = zip(Censoring, (exact, left, right, ~(exact | left | right)), strict=True)
        return cls(
            tuple(
                _merged(
                    kind,
                    (upper if kind is Censoring.LEFT else lower)[rows],
                    None if counts is None else counts[rows],
                    upper[rows] if kind is Censoring.INTERVAL else None,
                )
                for kind, rows in kinds
                if rows.any()
            )
        )

    def units(self, kind: Censoring) -> int:
        for group in self.groups:
            if group.kind is kind:
                return group.units
        return 0

    @property
    def n(self) -> int:
        return sum([group.units for group in self.groups])

    @property
    def failures(self) -> int:
        """The units that are known to have failed, whether or not it is known when."""
        return self.n - self.units(Censoring.RIGHT)

    @property
    def tally(self) -> dict[str, Any]:
        """The counts that a result holds, by their names there."""
        tally = {"n": 0, "failures": 0}
        for group in self.groups:
            tally["n"] += (units := group.units)
            tally["failures"] += 0 if group.kind is Censoring.RIGHT else units
            if group.kind in (Censoring.LEFT, Censoring.INTERVAL):
                tally[f"{group.kind.value}_censored"] = units
        return tally

    @property
    def rows(self) -> int:
        return sum(group.rows for group in self.groups)

    @property
    def is_right_censored(self) -> bool:
        """Whether every unit is exact or right-censored."""
        return not (self.units(Censoring.LEFT) or self.units(Censoring.INTERVAL))

    @property
    def is_pass_or_fail(self) -> bool:
        """Whether every unit has one bound alone."""
        return all(group.kind in (Censoring.LEFT, Censoring.RIGHT) for group in self.groups)

    def bounds(self) -> tuple[Values, Values, Integers]:
        """The lower bound, the upper bound and the count of every row."""
        parts = [
            (*group.bounds, np.broadcast_to(group.weights, group.values.shape))
            for group in self.groups
        ]
        lower, upper, counts = (np.concatenate(each, axis=-1) for each in zip(*parts, strict=True))
        return lower, upper, counts

    def extremes(self) -> tuple[Values, Values]:
        """The least upper bound and the greatest lower bound, each on an axis of length 1.

        Some unit lies at or below the first and some at or above the second, so the distance
        between them is the spread that the sample is sure to have.
        """
        lows = [
            group.values[..., :1] if group.upper is None else group.upper.min(-1, keepdims=True)
            for group in self.groups
            if group.kind is not Censoring.RIGHT
        ]
        highs = [
            group.values[..., -1:] for group in self.groups if group.kind is not Censoring.LEFT
        ]
        return _extreme(np.minimum, lows), _extreme(np.maximum, highs)

    def middle(self) -> Values:
        """The median of all bounds, on an axis of length 1.

        The likelihood is sharpest near it, so distances from it lose no digit that matters.
        """
        first, n = self.groups[0], self.n
        if len(self.groups) == 1 and first.counts is None and first.kind is Censoring.EXACT:
            return first.values[..., n // 2 : n // 2 + 1]
        ends: list[Values] = []
        counts: list[Integers] = []
        for group in self.groups:
            weights = np.broadcast_to(group.weights, group.values.shape)
            weights = 2 * weights if group.kind is Censoring.EXACT else weights
            ends += [group.values] if group.upper is None else [group.values, group.upper]
            counts += [weights] if group.upper is None else [weights, weights]
        joined = np.concatenate(ends, axis=-1)
        order = _order(joined)
        running = np.take_along_axis(np.concatenate(counts, axis=-1), order, -1).cumsum(-1)
        place = (running <= n - self.units(Censoring.LEFT)).sum(-1, keepdims=True)
        return np.take_along_axis(joined, np.take_along_axis(order, place, -1), -1)

    def scaled(
        self, distance: Callable[[Values, Values], Values], origin: Values
    ) -> "Observations":
        """Each bound as its ``distance`` from the origin, and each interval with its width."""
        return Observations(
            tuple(
                Group(kind, distance(x, origin), counts)
                if upper is None
                else Group(
                    kind, distance(x, origin), counts, distance(upper, origin), distance(upper, x)
                )
                for kind, x, counts, upper, _ in self.groups
            )
        )

    def taken(self, samples: Flags) -> "Observations":
        """Some samples of a batch. What they all share is left as it is."""

        def taken(array: Any) -> Any:
            return array[samples] if np.ndim(array) == 2 else array

        return Observations(tuple(Group(g.kind, *map(taken, g[1:])) for g in self.groups))


def _extreme(choose: Callable[[Values, Values], Values], candidates: Iterable[Values]) -> Values:
    found, *others = candidates
    for other in others:
        found = choose(found, other)
    return found


def _order(values: Values) -> Any:
    """Exact numbers are slow to compare, so doubles settle all that they can."""
    if values.dtype != object:
        return np.argsort(values, kind="stable")
    keys = [(_roughly(value), value) for value in values.tolist()]
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), np.intp)


def _roughly(value: Any) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _merged(
    kind: Censoring, values: Values, counts: Integers | None, upper: Values | None = None
) -> Group:
    """One form for a group, however its rows were ordered or repeated."""
    if counts is None and upper is None and values.dtype != object:
        values = np.sort(values)
    else:
        order = _order(values if upper is None else upper)
        if upper is not None:
            order = order[_order(values[order])]
            upper = upper[order]
        values, counts = values[order], None if counts is None else counts[order]
    new = values[1:] != values[:-1]
    if upper is not None:
        new |= upper[1:] != upper[:-1]
    if np.count_nonzero(new) < len(new):
        starts = np.flatnonzero(np.concatenate([[True], new]))
        each = np.ones(len(values), np.int64) if counts is None else counts
        values, counts = values[starts], np.add.reduceat(each, starts)
        upper = None if upper is None else upper[starts]
    return Group(kind, values, None if counts is None or counts.max() == 1 else counts, upper)
