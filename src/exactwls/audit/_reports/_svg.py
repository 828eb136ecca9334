"""Line plots as inline SVG. Their colours come from the page's style sheet."""

import math
from collections.abc import Iterator
from html import escape

from exactwls.audit._records import Plot, Series

_WIDTH, _HEIGHT = 440, 320
_LEFT, _RIGHT, _TOP, _BOTTOM = 66, 430, 36, 274
_LEGEND_Y = 14


def _ticks(low: float, high: float, least_step: float = 0) -> list[float]:
    """About six round values that enclose the range."""
    power = 10.0 ** math.floor(math.log10((high - low) / 7))
    step = max(
        next(m * power for m in (1, 2, 5, 10) if (high - low) / (m * power) <= 8), least_step
    )
    return [step * index for index in range(math.floor(low / step), math.ceil(high / step) + 1)]


def _text(x: float, y: float, content: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(content)}</text>'


def _marks(series: Series, points: list[tuple[float, float]]) -> str:
    if series.style == "dots":
        return "".join(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3"/>' for x, y in points)
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline class="{series.style}" points="{path}"/>'


def _heights(plot: Plot, series: Series) -> list[tuple[int, float]]:
    points = zip(plot.x, series.y, strict=True)
    return [(x, math.log10(y)) for x, y in points if y > 0] if plot.logarithmic else list(points)


def _elements(plot: Plot) -> Iterator[str]:
    heights = [y for series in plot.series for _, y in _heights(plot, series)]
    y_ticks = _ticks(min(heights), max(heights), 1) if plot.logarithmic else _ticks(0, max(heights))
    x_ticks = _ticks(min(plot.x), max(plot.x), 1)

    def across(x: float) -> float:
        return _LEFT + (_RIGHT - _LEFT) * (x - x_ticks[0]) / (x_ticks[-1] - x_ticks[0])

    def up(y: float) -> float:
        return _BOTTOM + (_TOP - _BOTTOM) * (y - y_ticks[0]) / (y_ticks[-1] - y_ticks[0])

    for tick in y_ticks:
        yield f'<path class="grid" d="M{_LEFT} {up(tick):.1f}H{_RIGHT}"/>'
        label = f"1e{tick:g}" if plot.logarithmic and tick else f"{tick + plot.logarithmic:g}"
        yield _text(_LEFT - 6, up(tick) + 4, label, "end")
    for tick in x_ticks:
        yield f'<path class="grid" d="M{across(tick):.1f} {_TOP}V{_BOTTOM}"/>'
        yield _text(across(tick), _BOTTOM + 18, f"{tick:g}")
    yield _text((_LEFT + _RIGHT) / 2, _HEIGHT - 8, plot.x_label)
    yield f'<g transform="rotate(-90)">{_text(-(_TOP + _BOTTOM) / 2, 14, plot.y_label)}</g>'
    start = float(_LEFT)
    for series in plot.series:
        yield _marks(series, [(across(x), up(y)) for x, y in _heights(plot, series)])
        yield _marks(series, [(start + offset, _LEGEND_Y) for offset in (2, 11, 20)])
        yield _text(start + 28, _LEGEND_Y + 4, series.label, "start")
        start += 42 + 7 * len(series.label)


def svg(plot: Plot) -> str:
    opening = (
        f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{escape(plot.caption)}">'
    )
    return f"{opening}{''.join(_elements(plot))}</svg>"
