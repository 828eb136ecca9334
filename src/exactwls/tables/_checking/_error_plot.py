"""The error of each column, against n and against rank."""

import math
import os
from collections import defaultdict
from collections.abc import Callable, Sequence

from exactwls._io import Axes, new_figure, save_figure
from exactwls.tables._checking._verdicts import Verdict

_WIDE_RATIO = 30
_MANY_POINTS = 2000


def plot_errors(verdicts: Sequence[Verdict], title: str, path: str | os.PathLike[str]) -> None:
    by_column = defaultdict(list)
    for verdict in verdicts:
        by_column[verdict.column].append(verdict)
    figure = new_figure(10, 1 + 2.4 * len(by_column))
    figure.suptitle(title)
    rows = figure.subplots(len(by_column), 2, squeeze=False, sharex="col", sharey="row")
    for (by_size, by_rank), (column, judged) in zip(rows, by_column.items(), strict=True):
        _scatter(by_size, judged, lambda verdict: verdict.inputs["n"])
        _scatter(by_rank, judged, lambda verdict: verdict.inputs["r"] / (verdict.inputs["n"] + 1))
        by_size.set_ylabel(f"{column}\nlog10 of the relative error")
    by_size.set_xlabel("n")
    by_rank.set(xlabel="rank, as r/(n+1)", xlim=(-0.02, 1.02))
    _scale_sizes(by_size, [verdict.inputs["n"] for verdict in verdicts])
    handles = {line.get_label(): line for row in rows for line in row[0].lines}
    figure.legend(handles.values(), handles, loc="outside lower center", ncols=3, frameon=False)
    save_figure(figure, path)


def _scatter(axes: Axes, judged: list[Verdict], across: Callable[[Verdict], float]) -> None:
    """The logarithm is taken by us, since an error of 1e-1000 is no float."""
    finite = [v.correct_digits for v in judged if math.isfinite(v.correct_digits)]
    floor = max(finite, default=0) + 1
    kinds = defaultdict(list)
    for verdict in judged:
        exact = math.isinf(verdict.correct_digits)
        kind = "exact (drawn lowest)" if exact else "right" if verdict.right else _WRONG
        kinds[kind].append((across(verdict), -min(verdict.correct_digits, floor)))
    for kind, style in _STYLES.items():
        if points := kinds[kind]:
            many = len(points) > _MANY_POINTS
            axes.plot(*zip(*points, strict=True), label=kind, ls="", rasterized=many, **style)
    axes.grid(alpha=0.25)


_WRONG = "wrong (drawn at 0 if no digit is correct)"
_STYLES = {
    "right": {"marker": ".", "color": "tab:blue", "markersize": 4},
    "exact (drawn lowest)": {"marker": "v", "color": "tab:gray", "markersize": 4},
    _WRONG: {"marker": "x", "color": "tab:red", "markersize": 5},
}


def _scale_sizes(axes: Axes, sizes: list[int]) -> None:
    if max(sizes) > _WIDE_RATIO * max(min(sizes), 5):
        axes.set_xscale("log")
    else:
        axes.xaxis.get_major_locator().set_params(integer=True, min_n_ticks=1)
