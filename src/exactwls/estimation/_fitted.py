"""A fitted distribution, and what can be asked of it."""

import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from exactwls._core import (
    DataError,
    Estimate,
    LimitError,
    PrecisionError,
    heading,
    public_in,
    tabulated,
)
from exactwls._core.arrays import Floats, Sample
from exactwls._io import (
    BRACKETS,
    Figure,
    percent,
    plot_format,
    require,
    rounded,
    save_figure,
    with_error,
)
from exactwls.estimation._fitting import MATRIX_METHODS, TINY, Lines, probabilities, standard_law
from exactwls.estimation._intervals import Confidence, Correction, Interval, confidence
from exactwls.estimation._probability_plot import probability_plot


def in_range(positive: Floats) -> NDArray[np.bool_]:
    """Whether a positive quantity kept all its digits in float64."""
    return (positive >= TINY) & (positive < np.inf)


@public_in("exactwls.estimation")
@dataclass(frozen=True, eq=False, repr=False)
class Fit(Estimate[float]):
    """The result of ``fit``. It prints as a short summary."""

    correction: Correction | None
    """The factor that ``unbiased=True`` applied."""
    _sample: Sample
    _line: Lines
    _uncorrected: Lines

    @overload
    def quantile(self, p: float) -> float: ...
    @overload
    def quantile(self, p: Iterable[float]) -> Floats: ...
    def quantile(self, p: float | Iterable[float]) -> float | Floats:
        """The x with F(x) = p under the fitted law, for 0 < p < 1. The B10 life is p = 0.1.

        >>> from exactwls.estimation import fit
        >>> round(fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull", "ml").quantile(0.1), 3)
        14.559
        """
        chosen = probabilities(p)
        x = self._line.at(self._standard(chosen.ravel()))
        usable = in_range(x) if self._line.family.logarithmic else np.isfinite(x)
        if not usable.all():
            raise PrecisionError(
                f"the quantile at p = {chosen.flat[usable.argmin()]} is beyond the range of float64"
            )
        return x.reshape(chosen.shape) if chosen.ndim else x.item()

    def distribution(self) -> Any:
        """The fitted law as a frozen ``scipy.stats`` distribution. It needs SciPy."""
        family = self._line.family
        law = getattr(require("scipy.stats", "a frozen distribution"), family.scipy_name)
        if family.logarithmic:
            return law(self.shape, scale=self.scale)
        return law(loc=self.location, scale=self.scale)

    def intervals(
        self,
        quantiles: float | Iterable[float] = (),
        *,
        level: float = 0.95,
        kind: str | None = None,
        samples: int | None = None,
        seed: int = 0,
    ) -> dict[str | float, Interval]:
        """Confidence intervals for each parameter, by name, and each quantile, by probability.

        ``"pivotal"`` intervals have exact coverage, and are the default for complete and type II
        samples. ``"bootstrap"``, the default otherwise, resamples the data and is approximate.
        ``samples`` is the size of the simulation: 9999, or fewer where n is large. The ends have
        Monte Carlo error, which each interval states. ``unbiased`` does not move them.

        >>> from exactwls.estimation import fit
        >>> result = fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull")
        >>> b10 = result.intervals(0.1)[0.1]
        >>> round(b10.low), round(b10.high)
        (3, 28)
        """
        chosen = probabilities(quantiles).ravel()
        simulation = self._confidence(level, kind, samples, seed)
        found: dict[str | float, Interval] = {}
        found.update(simulation.parameters().items())
        for p, z in zip(chosen.tolist(), self._standard(chosen), strict=True):
            found[p] = simulation.at(z)
        return found

    def plot(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        label: str = "x",
        level: float = 0.95,
        kind: str | None = None,
        samples: int | None = None,
        seed: int = 0,
    ) -> Figure:
        """A probability plot with the fitted line, and the band of each quantile's ``intervals``.

        It returns a matplotlib figure, and writes it if ``path`` (.png, .svg or .pdf) is given.
        ``label`` names the horizontal axis, and is drawn as plain text.
        """
        if path is not None:
            plot_format(path)
        try:
            band = self._confidence(level, kind, samples, seed)
        except (DataError, LimitError) as error:
            if kind is not None or samples is not None:
                raise
            warnings.warn(f"the plot has no band: {error}", stacklevel=2)
            band = None
        legend = ", ".join(f"{name} {text}" for name, text in self._rounded_parameters().items())
        texts = heading(self), legend, str(label)
        figure = probability_plot(self._sample, self._line, band, *texts)
        if path is not None:
            save_figure(figure, path)
        return figure

    def summary(
        self,
        quantiles: float | Iterable[float] = (),
        intervals: Mapping[str | float, Interval] | None = None,
    ) -> str:
        """What ``print`` shows, with these quantiles, and with the result of ``intervals``.

        >>> from exactwls.estimation import fit
        >>> print(fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull", "ml").summary(0.1))
        weibull fit by ml, n = 8
          shape  1.86549
          scale  48.6435
          B10    14.5589
        """
        intervals = intervals or {}
        covered = [key for key in intervals if not isinstance(key, str)]
        rows: dict[str | float, tuple[str, str]] = {
            name: (name, text) for name, text in self._rounded_parameters().items()
        }
        for p in [*probabilities(quantiles).ravel().tolist(), *covered]:
            rows[p] = f"B{percent(p)}", self._rounded_quantile(p)
        table = [(*row, str(intervals.get(key, ""))) for key, row in rows.items()]
        remarks = [*self._correction_remarks(), *_interval_remarks(intervals.values())]
        if any(each.kind == "bootstrap" for each in intervals.values()):
            remarks.append("With few failures, a bootstrap covers less often than its level.")
        if intervals or self._simulation_error():
            remarks.append(BRACKETS)
        return "\n".join([tabulated(self, table), *remarks])

    def __str__(self) -> str:
        return self.summary()

    def _correction_remarks(self) -> list[str]:
        if not (made := self.correction):
            return []
        if made.samples:
            remark = (
                f"Unbiased: the {made.parameter} was multiplied by the simulated factor "
                f"{with_error(made.factor, made.standard_error)}."
            )
        else:
            remark = f"The {made.parameter} is unbiased as it stands."
        caveat = "That holds for a test stopped at its last failure, and only roughly here."
        return [remark] if self._sample.is_type_ii else [remark, caveat]

    def _rounded_parameters(self) -> dict[str, str]:
        first, second = self.parameters
        if self._line.family.logarithmic:
            shape = rounded(self.shape, self.shape * self._simulation_error())
            return {first: shape, second: self._rounded_x(0)}
        scale = rounded(self.scale, self.scale * self._simulation_error())
        return {first: self._rounded_x(0), second: scale}

    def _rounded_quantile(self, p: float) -> str:
        self.quantile(p)
        # The label is the shortest decimal for p, which near 1 has another quantile than p.
        z, below = self._standard(np.array([p, np.nextafter(p, 0)])).tolist()
        return self._rounded_x(z, z - below)

    def _rounded_x(self, z: float, z_error: float = 0) -> str:
        """Enough digits to see a thousandth of the spread, but none that are rounding error."""
        x = self._line.at(z).item()
        unit = self._line.spread.item() * (x if self._line.family.logarithmic else 1)
        rounding = 1e-12 * (max(1, self.n / 100) ** 2 if self.method in MATRIX_METHODS else 1)
        error = rounding + z_error + abs(z) * self._simulation_error()
        return rounded(x, unit * error, unit / 1000)

    def _simulation_error(self) -> float:
        return self.correction.standard_error / self.correction.factor if self.correction else 0

    def _standard(self, p: Floats) -> Floats:
        return standard_law(self._line.family).quantile(p)

    def _confidence(
        self, level: float, kind: str | None, samples: int | None, seed: int
    ) -> Confidence:
        line, sample = self._uncorrected, self._sample
        return confidence(
            line, self.method, sample, level=level, kind=kind, samples=samples, seed=seed
        )


def _interval_remarks(intervals: Iterable[Interval]) -> Iterable[str]:
    return dict.fromkeys(
        f"{percent(each.level)}% {each.kind} intervals from {each.samples} samples, "
        f"seed {each.seed}" + (f"; {each.failed} had no estimate." if each.failed else ".")
        for each in intervals
    )
