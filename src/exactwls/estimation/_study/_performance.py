"""The results of a simulation study, and how they print."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from exactwls._core import public_in
from exactwls._io import BRACKETS, aligned, with_error

_ROUGH_NOTE = "* Rare samples dominate this row, so its errors may be far larger than stated."


@public_in("exactwls.estimation")
@dataclass(frozen=True)
class Performance:
    """One method's estimates of one parameter. Each ``_error`` is a Monte Carlo standard error."""

    family: str
    n: int
    shape: float | None
    """The true shape; None in a location family."""
    method: str
    parameter: str
    bias: float
    bias_error: float
    mse: float
    mse_error: float
    efficiency: float
    efficiency_error: float
    failed: int
    """Samples that had no estimate, and are in none of the figures."""
    rough: bool
    """Whether rare samples dominate an average, which makes its standard error unreliable."""


@public_in("exactwls.estimation")
@dataclass(frozen=True)
class Study:
    """The result of ``simulate``: its rows, by n, shape, parameter and method."""

    rows: tuple[Performance, ...]
    samples: int
    seed: int
    removals: tuple[int, ...] | None = None
    """The progressive censoring scheme, if there was one."""

    def __iter__(self) -> Iterator[Performance]:
        return iter(self.rows)

    def __str__(self) -> str:
        first = self.rows[0]
        header = ["n", "shape", "parameter", "method", "bias", "MSE", "efficiency", "failed"]
        lines = [header, *map(_cells, self.rows)]
        if first.shape is None:
            lines = [[line[0], *line[2:]] for line in lines]
        truth = "location 0, scale 1" if first.shape is None else "scale 1"
        if self.removals is not None:
            truth += f", removals {','.join(map(str, self.removals))}"
        title = f"{first.family}, {truth}: {self.samples} samples, seed {self.seed}"
        return "\n".join([title, *aligned(lines), *footnotes(self.rows)])

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def row_label(row: Performance) -> list[str]:
    return [str(row.n), f"{row.shape or 0:.15g}", row.parameter, row.method + "*" * row.rough]


def footnotes(rows: Sequence[Performance]) -> list[str]:
    return [BRACKETS, _ROUGH_NOTE] if any(row.rough for row in rows) else [BRACKETS]


def _cells(row: Performance) -> list[str]:
    return [
        *row_label(row),
        with_error(row.bias, row.bias_error),
        with_error(row.mse, row.mse_error),
        with_error(row.efficiency, row.efficiency_error),
        str(row.failed),
    ]
