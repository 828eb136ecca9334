"""A fit as text, with no digit that rounding or simulation could have changed."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from exactwls._core import Estimate, tabulated
from exactwls._core.arrays import TAILS, TINY, Observations, Quantile, Sample, bounds_title
from exactwls._io import BRACKETS, rounded, with_error
from exactwls._likelihood import standard_law, tail_probabilities
from exactwls.estimation._fitting import MATRIX_METHODS, Lines
from exactwls.estimation._intervals import Correction, Interval, interval_text

_UNMODIFIED = (
    "* Here the modified bound has no value, so the plain likelihood ratio's is given. With few "
    "failures it misses more often than its level says."
)


@dataclass(frozen=True)
class Summary:
    estimate: Estimate[float]
    line: Lines
    data: Observations
    correction: Correction | None

    def text(
        self,
        quantiles: Sequence[Quantile],
        places: Sequence[float],
        intervals: Mapping[Any, Interval],
        likelihood: bool,
        errors: Mapping[str, float],
        mean: float | None,
    ) -> str:
        rows: list[tuple[Any, str, str]] = [
            (name, name, x) for name, x in self.parameters().items()
        ]
        rows += [] if mean is None else [("mean", "mean", self._mean(mean))]
        rows += [(each.p, each.label, self._quantile(each.p)) for each in dict.fromkeys(quantiles)]
        rows += [row for x in dict.fromkeys(places) for row in self._tails(x)]
        table = [(label, value, *self._cells(key, intervals, errors)) for key, label, value in rows]
        remarks = [
            *([self._likelihood_remark()] if likelihood else []),
            *(each.caption for each in quantiles if each.caption),
            *[TAILS] * bool(places),
            *self._correction_remarks(bool(quantiles or places)),
            *self._interval_remarks(intervals.values()),
            *[BRACKETS] * bool(self._simulation_error),
        ]
        return "\n".join([tabulated(self.estimate, table), *dict.fromkeys(remarks)])

    def _cells(
        self, key: Any, intervals: Mapping[Any, Interval], errors: Mapping[str, float]
    ) -> list[str]:
        """A row's standard error, if any row has one, and its bounds."""
        if key == self.estimate.fixed:
            return ["fixed"] + [""] * bool(errors)
        error = f"standard error {rounded(errors[key])}" if key in errors else ""
        return [error] * bool(errors) + [self._bounds(key, intervals.get(key))]

    def _bounds(self, key: Any, interval: Interval | None) -> str:
        """With enough digits to tell each end from the estimate, and a chance from 1."""
        if interval is None:
            return ""
        both = [interval.low, interval.high]
        ends = {"lower": both[:1], "upper": both[1:]}.get(interval.side, both)
        if isinstance(key, tuple):
            return interval_text(interval, (1 - max(ends)) / 100)
        if isinstance(key, str):
            value = self.estimate.parameters[key]
        else:
            value = self.line.at(standard_law(self.line.family).quantile(np.array([key]))).item()
        return interval_text(interval, min(abs(end - value) for end in ends) / 100)

    def parameters(self) -> dict[str, str]:
        (first, value), (second, scale) = self.estimate.parameters.items()
        if self.line.family.logarithmic:
            return {first: rounded(value, value * self._simulation_error), second: self._x(0)}
        return {first: self._x(0), second: rounded(scale, scale * self._simulation_error)}

    @property
    def _simulation_error(self) -> float:
        return self.correction.standard_error / self.correction.factor if self.correction else 0

    def _z_error(self, z: float) -> float:
        by_matrix = self.estimate.method in MATRIX_METHODS
        rounding = 1e-12 * (max(1, self.estimate.n / 100) ** 2 if by_matrix else 1)
        return rounding + abs(z) * self._simulation_error

    def _mean(self, mean: float) -> str:
        z = self.line.standardised(np.array([mean])).item()
        return self._x(z) if np.isfinite(z) else rounded(mean)

    def _quantile(self, p: float) -> str:
        # The label is the shortest decimal for p, which near 1 has another quantile than p.
        levels = np.array([p, np.nextafter(p, 0)])
        z, below = standard_law(self.line.family).quantile(levels).tolist()
        return self._x(z, z - below)

    def _x(self, z: float, z_error: float = 0) -> str:
        """Enough digits to see a thousandth of the spread, but none that are rounding error."""
        x = self.line.at(z).item()
        unit = self.line.spread.item() * (x if self.line.family.logarithmic else 1)
        return rounded(x, unit * (z_error + self._z_error(z)), unit / 1000)

    def _tails(self, x: float) -> Iterator[tuple[Any, str, str]]:
        z, beside = self.line.standardised(np.array([x, np.nextafter(x, np.inf)])).tolist()
        error = self._z_error(z) + beside - z if np.isfinite(z) else 0
        tails = tail_probabilities(self.line.family, np.array([z, z - error, z + error]))
        for letter, (name, (value, *ends)) in zip("FS", tails.items(), strict=True):
            underflowed = value < TINY and np.isfinite(z)
            text = "below 1e-307" if underflowed else rounded(value, abs(ends[1] - ends[0]) / 2)
            yield (name, x), f"{letter}({repr(x).removesuffix('.0')})", text

    def _likelihood_remark(self) -> str:
        value = self.line.log_likelihood(self.data)
        moved = replace(self.line, spread=self.line.spread * (1 + self._simulation_error))
        error = abs(moved.log_likelihood(self.data) - value) if np.isfinite(value) else 0
        return f"The log-likelihood is {rounded(value, error, 0.001)}."

    def _correction_remarks(self, has_derived_figures: bool) -> Iterator[str]:
        if not (made := self.correction):
            return
        if made.samples:
            factor = with_error(made.factor, made.standard_error)
            yield f"Unbiased: the {made.parameter} was multiplied by the simulated factor {factor}."
        elif made.standard_error:
            factor = rounded(made.factor, made.standard_error)
            yield f"Unbiased: the {made.parameter} was multiplied by the computed factor {factor}."
        else:
            yield f"The {made.parameter} is unbiased as it stands."
        if not Sample.of(self.data).is_type_ii:
            yield "That holds only roughly, unless units were withdrawn at failures by plan."
        if has_derived_figures and made.samples and self.estimate.failures < self.estimate.n:
            yield f"It corrects the {made.parameter} alone, and can bias a quantile or F(x)."

    def _interval_remarks(self, intervals: Collection[Interval]) -> Iterator[str]:
        for each in intervals:
            kind = "modified" if each.unmodified else each.kind
            title = bounds_title(each.level, kind, each.side)
            if each.samples:
                failed = f"; {each.failed} had no estimate" if each.failed else ""
                yield f"{title} of {each.samples} samples, seed {each.seed}{failed}."
                yield "Another seed would change the last digit of each bound."
            else:
                yield f"{title}."
            yield from self._cautions(kind)
        if any(each.unmodified for each in intervals):
            yield _UNMODIFIED

    def _cautions(self, kind: str) -> Iterator[str]:
        better = "the kind 'modified'" if self.estimate.method == "ml" else "the method 'ml'"
        if kind == "bootstrap":
            yield "With few failures, a bootstrap covers less often than its level."
        elif kind in ("wald", "likelihood"):
            yield f"With few failures, one side misses more often than it should: use {better}."
        elif kind == "modified" and self.data.failures < 6 and not self.estimate.fixed:
            slope = "shape" if self.line.family.logarithmic else "scale"
            yield (
                "With fewer than six failures, a bound can miss nearly twice as often as its level "
                f"says: fix the {slope} if it is known, or else use a higher level."
            )
        elif kind == "pivotal" and not Sample.of(self.data).is_type_ii:
            yield (
                "Unless units were withdrawn at failures by plan, such a bound can miss twice as "
                f"often as its level says: use {better}."
            )
