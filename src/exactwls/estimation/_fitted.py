"""A fitted distribution, and what can be asked of it."""

import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from exactwls._core import (
    ArgumentError,
    DataError,
    Estimate,
    LimitError,
    PrecisionError,
    heading,
    is_many,
    public_in,
)
from exactwls._core.arrays import Floats, Sample, as_sequence
from exactwls._io import (
    Figure,
    plot_format,
    require,
    save_figure,
)
from exactwls.estimation._fitting import (
    TINY,
    Lines,
    doubles,
    standard_law,
    tail_probabilities,
)
from exactwls.estimation._intervals import Confidence, Correction, Interval, confidence
from exactwls.estimation._probability_plot import probability_plot
from exactwls.estimation._quantile_names import read_quantiles, unnamed
from exactwls.estimation._summary import Summary

Quantiles: TypeAlias = float | str | Iterable[float | str]


def _places(x: object) -> Floats:
    """One value or many, as finite doubles."""
    many = is_many(x)
    array = np.asarray(as_sequence("x", x) if many else x, dtype=object)
    values, _, describe = doubles("x", array.ravel(), 1)
    if not np.isfinite(values).all():
        raise ArgumentError(f"{describe(int(np.isfinite(values).argmin()))}, but must be finite")
    return values.reshape(array.shape)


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
    def quantile(self, p: float | str) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def quantile(self, p: Iterable[float | str]) -> Floats: ...
    def quantile(self, p: Quantiles) -> float | Floats:
        """The x with F(x) = p under the fitted law, for 0 < p < 1.

        p may be a name: "B10" or "HC10" for 0.1, or a return period such as "T100". That is 0.99,
        or 0.01 in ``gumbel_min``.

        >>> from exactwls.estimation import fit
        >>> round(fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull", "ml").quantile(0.1), 3)
        14.559
        """
        chosen = read_quantiles(p, self._line.family)[0]
        x = self._line.at(self._standard(chosen.ravel()))
        usable = in_range(x) if self._line.family.logarithmic else np.isfinite(x)
        if not usable.all():
            raise PrecisionError(
                f"the quantile at p = {chosen.flat[usable.argmin()]} is beyond the range of float64"
            )
        return x.reshape(chosen.shape) if chosen.ndim else x.item()

    def cdf(self, x: float | Iterable[float]) -> Any:
        """F(x) under the fitted law: the fraction that has failed by x, for one x or many."""
        return self._tail("cdf", x)

    def survival(self, x: float | Iterable[float]) -> Any:
        """1 - F(x), which keeps its digits far into the upper tail, and is 0 beyond float64.

        >>> from exactwls.estimation import fit
        >>> round(fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull", "ml").survival(100), 4)
        0.0216
        """
        return self._tail("survival", x)

    @property
    def log_likelihood(self) -> float:
        """At these estimates: the log density of x at each failure, and log(1 - F) at the rest."""
        return self._line.log_likelihood(self._sample)

    def distribution(self) -> Any:
        """The fitted law as a frozen ``scipy.stats`` distribution. It needs SciPy."""
        family = self._line.family
        law = getattr(require("scipy.stats", "a frozen distribution"), family.scipy_name)
        if family.logarithmic:
            return law(self.shape, scale=self.scale)
        return law(loc=self.location, scale=self.scale)

    def intervals(
        self,
        quantiles: Quantiles = (),
        *,
        at: float | Iterable[float] = (),
        level: float = 0.95,
        kind: str | None = None,
        samples: int | None = None,
        seed: int = 0,
    ) -> dict[Any, Interval]:
        """Confidence intervals for each parameter, by name, and each quantile, by probability.

        Each x in ``at`` adds the keys ``("cdf", x)`` and ``("survival", x)``.

        ``"pivotal"`` intervals, the default, simulate the sample's pattern of censoring. Their
        coverage is exact for complete samples and for units withdrawn at failures by plan, and
        approximate otherwise. ``"bootstrap"`` resamples the data and is always approximate.
        ``samples`` is the size of the simulation: 9999, or fewer where n is large. The ends have
        Monte Carlo error, which each interval states. ``unbiased`` does not move them.

        >>> from exactwls.estimation import fit
        >>> result = fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull")
        >>> b10 = result.intervals(0.1)[0.1]
        >>> round(b10.low), round(b10.high)
        (3, 28)
        """
        chosen, places = read_quantiles(quantiles, self._line.family)[0].ravel(), _places(at)
        simulation = self._confidence(level, kind, samples, seed)
        found: dict[Any, Interval] = {}
        found.update(simulation.parameters().items())
        for p, z in zip(chosen.tolist(), self._standard(chosen), strict=True):
            found[p] = simulation.at(z)
        for x in places.ravel().tolist():
            found |= {(name, x): each for name, each in simulation.tails_at(x).items()}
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
        legend = ", ".join(f"{name} {text}" for name, text in self._summary().parameters().items())
        texts = heading(self), legend, str(label)
        figure = probability_plot(self._sample, self._line, self.method, band, *texts)
        if path is not None:
            save_figure(figure, path)
        return figure

    def summary(
        self,
        quantiles: Quantiles = (),
        intervals: Mapping[Any, Interval] | None = None,
        *,
        at: float | Iterable[float] = (),
        log_likelihood: bool = False,
    ) -> str:
        """What ``print`` shows, with quantiles, F and 1 - F ``at`` some x, and ``intervals``.

        >>> from exactwls.estimation import fit
        >>> print(fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull", "ml").summary(0.1, at=20))
        weibull fit by ml, n = 8
          shape  1.86549
          scale  48.6435
          B10    14.5589
          F(20)  0.173467
          S(20)  0.826533
        F(x) is the fraction that has failed by x, and S(x) = 1 - F(x) the fraction that survives.
        """
        intervals = intervals or {}
        named = read_quantiles(quantiles, self._line.family)[1]
        asked = {each.p for each in named}
        named += [unnamed(key) for key in intervals if isinstance(key, float) and key not in asked]
        self.quantile([each.p for each in named])
        places = [*_places(at).ravel().tolist(), *(k[1] for k in intervals if isinstance(k, tuple))]
        return self._summary().text(named, places, intervals, log_likelihood)

    def __str__(self) -> str:
        return self.summary()

    def _summary(self) -> Summary:
        return Summary(self, self._line, self._sample, self.correction)

    def _tail(self, name: str, x: object) -> float | Floats:
        places = _places(x)
        tails = tail_probabilities(self._line.family, self._line.standardised(places.ravel()))
        return tails[name].reshape(places.shape) if places.ndim else tails[name].item()

    def _standard(self, p: Floats) -> Floats:
        return standard_law(self._line.family).quantile(p)

    def _confidence(
        self, level: float, kind: str | None, samples: int | None, seed: int
    ) -> Confidence:
        line, sample = self._uncorrected, self._sample
        return confidence(
            line, self.method, sample, level=level, kind=kind, samples=samples, seed=seed
        )
