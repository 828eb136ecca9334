"""A picture of right digits, with a bar for each case or for each value."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from exactwls._io import Axes, literal, new_figure, save_figure
from exactwls.suite._grading import FAILED, RIGHT, SILENT

_STYLES = {RIGHT: ("#0072b2", "o"), FAILED: ("#e69f00", "s"), SILENT: ("#d00000", "X")}
_LABELS = {FAILED: "failed with a warning or an error"}
_LEAST_WIDTH = 17
_ROW_INCHES = 0.17


@dataclass(frozen=True)
class Bar:
    label: str
    digits: float | None
    """None where no value was judged."""
    status: str
    attainable: int | None = None
    group: str = ""


def plot_digits(
    bars: Sequence[Bar], needed: int | None, title: str, path: str | os.PathLike[str]
) -> None:
    groups = [(name, list(each)) for name, each in groupby(bars, lambda bar: bar.group)]
    figure = new_figure(8, 1.4 + _ROW_INCHES * (len(bars) + 2 * len(groups)))
    figure.suptitle(literal(title, 110), fontsize="medium")
    heights = [len(each) + 0.5 for _, each in groups]
    panels = figure.subplots(len(groups), 1, squeeze=False, sharex=True, height_ratios=heights)
    for (axes,), (name, each) in zip(panels, groups, strict=True):
        _draw(axes, each, needed)
        axes.set_title(name, loc="left", fontsize="medium")
    widest = max(_LEAST_WIDTH, needed or 0, *(bar.digits or 0 for bar in bars))
    axes.set(xlim=(-0.4, widest + 0.5), xticks=range(0, int(widest) + 1, 2), xlabel="right digits")
    lines = {line.get_label(): line for (axes,) in panels for line in axes.lines}
    figure.legend(
        lines.values(), lines, loc="outside lower center", ncols=3, frameon=False, fontsize="small"
    )
    save_figure(figure, path)


def _draw(axes: Axes, bars: Sequence[Bar], needed: int | None) -> None:
    if needed is not None:
        axes.axvline(needed, color="black", linestyle="--", linewidth=0.8, label="asked for")
    for row, bar in enumerate(bars):
        (colour, marker), digits = _STYLES[bar.status], bar.digits or 0
        axes.hlines(row, 0, digits, color=colour, linewidth=2.5, alpha=0.45)
        label = _LABELS.get(bar.status, bar.status)
        axes.plot(digits, row, marker, color=colour, markersize=5, label=label)
        if bar.attainable is not None:
            axes.plot(bar.attainable, row, "|", color="grey", label="attainable in float64")
        if bar.digits is None:
            words = "gave no value" if bar.status == FAILED else "no estimate exists"
            axes.text(0.4, row, words, va="center", fontsize="x-small", color=colour)
    axes.set_yticks(range(len(bars)), [literal(bar.label) for bar in bars], fontsize="x-small")
    axes.set_ylim(len(bars) - 0.3, -0.7)
    axes.grid(axis="x", alpha=0.25)
