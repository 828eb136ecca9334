"""The probability plot: x or log x against the standard variable, labelled in percent."""

from decimal import Decimal

import numpy as np

from exactwls import fast
from exactwls._core import MAX_N, LimitError, RankRegression
from exactwls._core.arrays import Censoring, Floats, Observations, Sample
from exactwls._io import Axes, Figure, literal, new_figure, percent
from exactwls.estimation._fitting import Lines, StandardLaw, rank_quantiles, standard_law
from exactwls.estimation._intervals import Confidence
from exactwls.estimation._turnbull import turnbull

_MOST_POINTS = 2000
_LARGEST = 1e200  # matplotlib overflows as it looks for ticks near the ends of float64
_LONGEST_TITLE = 64
_COLOUR = "#0072b2"
_SUSPENDED = "#d55e00"
# In order of preference; a tick too close to an earlier one is left out.
_TICKS = [
    *map(Decimal, ["50", "10", "90", "1", "99"]),
    *(tick for i in range(1, 8) for tick in (Decimal(10) ** -i, 100 - Decimal(10) ** -i)),
    *map(Decimal, ["5", "95", "20", "80", "30", "70", "2", "98", "0.5", "0.2", "0.05", "0.02"]),
    *(digit * Decimal(10) ** -i for digit in (1, 5, 2) for i in range(3, 12)),
]


def probability_plot(
    data: Observations,
    line: Lines,
    method: str,
    band: Confidence | None,
    title: str,
    legend: str,
    label: str,
) -> Figure:
    law = standard_law(line.family)
    x, z, name = _points(data, line, method)
    low, high = (z[0], z[-1]) if data.is_right_censored else _reach(data, line, z)
    margin = max(0.5, 0.08 * (high - low))
    grid = np.linspace(low - margin, high + margin, 60 if data.rows <= _MOST_POINTS else 15)
    drawn = np.concatenate([x, line.at(grid[[0, -1]])])
    _check_size(drawn, line.family.logarithmic)
    suspended = np.concatenate(
        [x[:0], *(g.values for g in data.groups if g.kind is Censoring.RIGHT)]
    )
    # Suspensions widen the axis, but one that is far out must not squeeze the failures together.
    suspended = np.clip(
        suspended[_thinned(len(suspended))], *_limits(drawn, line.family.logarithmic, 1)
    )
    limits = _limits(np.concatenate([drawn, suspended]), line.family.logarithmic, 0.06)

    figure = new_figure(7, 5)
    axes = figure.subplots()
    axes.set(xscale="log" if line.family.logarithmic else "linear", xlim=limits, ylim=grid[[0, -1]])
    axes.plot(x, z, "o", color="black", markersize=4 if len(x) < 200 else 2, label=name, zorder=3)
    axes.plot(line.at(grid), grid, color=_COLOUR, label=legend)
    if len(suspended):
        _draw_suspensions(axes, suspended, data.n - data.failures)
    if band:
        _draw_band(axes, band, grid, _limits(np.array(limits), line.family.logarithmic, 2))
    _label_percent(axes, law, grid[0], grid[-1])
    if line.family.logarithmic:
        _label_logarithms(axes, *limits)
    title = title if len(title) <= _LONGEST_TITLE else title.replace(" (", "\n(")
    axes.set(title=title, xlabel=literal(label), ylabel="cumulative probability (%)")
    axes.grid(alpha=0.3, which="both")
    axes.legend(loc="upper left")
    return figure


def _draw_suspensions(axes: Axes, x: Floats, count: int) -> None:
    """Along the foot of the plot, since a unit that is still running has no height."""
    name = f"suspensions ({count})"
    style = {"color": _SUSPENDED, "markersize": 5 if len(x) < 200 else 2, "fillstyle": "none"}
    axes.plot(
        x, np.full(len(x), 0.025), ">", transform=axes.get_xaxis_transform(), label=name, **style
    )


def _draw_band(axes: Axes, band: Confidence, grid: Floats, reach: tuple[float, float]) -> None:
    intervals, (level, kind, side, _) = band.band(grid), band.request
    low, high = np.clip([(each.low, each.high) for each in intervals], *reach).T
    if any(each.unmodified for each in intervals):
        kind = "partly modified" if any(each.kind == kind for each in intervals) else "likelihood"
    shape = "band" if side == "both" else f"{side} bound"
    name = f"{percent(level)}% {kind} {shape}, pointwise"
    if side != "both":
        axes.plot(low if side == "lower" else high, grid, "--", color=_COLOUR, label=name)
        return
    axes.fill_betweenx(grid, low, high, color=_COLOUR, alpha=0.18, linewidth=0, label=name)


def _thinned(count: int) -> np.ndarray:
    """Indices of the points to draw: of a large sample, both tails and a selection between."""
    if count <= _MOST_POINTS:
        return np.arange(count)
    half = np.geomspace(1, count / 2, _MOST_POINTS // 2).astype(np.int64)
    return np.unique(np.concatenate([half - 1, count - half]))


def _points(data: Observations, line: Lines, method: str) -> tuple[Floats, Floats, str]:
    """The x and the z of each point, and their name."""
    if not data.is_right_censored or data.n > MAX_N:
        x, levels = turnbull(data)
        shown = _thinned(len(x))
        name = "Kaplan-Meier estimate" if data.is_right_censored else "Turnbull's estimate"
        return x[shown], standard_law(line.family).quantile(levels[shown]), name
    sample = Sample.of(data)
    shown = _thinned(sample.failures)
    name = f"failures ({sample.failures})" if sample.failures < sample.n else "data"
    if len(shown) < sample.failures:
        name = f"{name.split()[0]} ({len(shown)} of {sample.failures} drawn)"
    return sample.values[shown], _heights(sample, line, method, shown), name


def _reach(data: Observations, line: Lines, z: Floats) -> tuple[float, float]:
    """The heights to show: those of the points, and of the line where the data have spread."""
    heights = np.concatenate([z, line.standardised(np.concatenate(data.extremes()))])
    return heights.min(), heights.max()


def _heights(sample: Sample, line: Lines, method: str, shown: np.ndarray) -> Floats:
    """The exact means of the failures, or the positions that ``mrr`` was fitted to."""
    if options := RankRegression.of(method):
        return np.take(rank_quantiles(line.family, sample.pattern, options.positions), shown)
    pattern, ranks = sample.pattern, (shown + 1).tolist()
    return fast.moments(line.family.name, pattern.running, ranks, removals=pattern.removals).mean


def _check_size(x: Floats, logarithmic: bool) -> None:
    size = np.abs(x) if logarithmic else np.abs(x).max()
    if not np.all((size > 1 / _LARGEST) & (size < _LARGEST)):
        raise LimitError(f"a plot needs values from {1 / _LARGEST:g} to {_LARGEST:g} in size")


def _limits(x: Floats, logarithmic: bool, margin: float) -> tuple[float, float]:
    """The range of x, widened at each end by ``margin`` times its length on the axis."""
    y = np.log(x) if logarithmic else x
    room = margin * (y.max() - y.min())
    ends = np.array([y.min() - room, y.max() + room])
    low, high = np.exp(np.clip(ends, -600, 600)) if logarithmic else ends
    return float(low), float(high)


def _label_percent(axes: Axes, law: StandardLaw, low: float, high: float) -> None:
    ticks: dict[float, str] = {}
    for tick, z in zip(_TICKS, law.quantile(np.array(_TICKS, dtype=float) / 100), strict=True):
        if low <= z <= high and all(abs(z - other) > (high - low) / 22 for other in ticks):
            ticks[z] = f"{tick:f}"
    axes.set_yticks(list(ticks), list(ticks.values()))


def _label_logarithms(axes: Axes, low: float, high: float) -> None:
    """Plain numbers at 1, 2 and 5, or evenly spaced where the data span less than that."""
    from matplotlib import ticker

    if high > 1000 * low:
        return
    if high > 5 * low:
        axes.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    else:
        axes.xaxis.set_major_locator(ticker.MaxNLocator(6, steps=[1, 2, 5, 10]))
        axes.xaxis.set_minor_locator(ticker.NullLocator())
    axes.xaxis.set_major_formatter(ticker.StrMethodFormatter("{x:.12g}"))
    axes.xaxis.set_minor_formatter(ticker.NullFormatter())
