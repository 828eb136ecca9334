"""A fitted distribution, and what can be asked of it."""

import math
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from exactwls._core import (
    ArgumentError,
    DataError,
    Estimate,
    Law,
    LimitError,
    PrecisionError,
    heading,
    is_many,
    public_in,
)
from exactwls._core.arrays import (
    TINY,
    Fixed,
    Floats,
    Observations,
    Quantiles,
    as_sequence,
    check_has_errors,
    read_quantiles,
)
from exactwls._io import Figure, plot_format, require, save_figure
from exactwls._likelihood import Aim, Targets, standard_law, tail_probabilities
from exactwls.estimation._fitting import Lines, doubles
from exactwls.estimation._goodness import GoodnessOfFit, goodness_of_fit
from exactwls.estimation._intervals import Confidence, Correction, Interval, confidence
from exactwls.estimation._probability_plot import probability_plot
from exactwls.estimation._summary import Summary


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
    _observations: Observations
    _line: Lines
    _uncorrected: Lines

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of version 0.2.0 or before holds a ``Sample``."""
        vars(self).update(state)
        if "_sample" in state:
            vars(self)["_observations"] = vars(self).pop("_sample").observations()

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
        chosen = self._probabilities(p)
        x = self._line.at(standard_law(self._line.family).quantile(chosen.ravel()))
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
        """At these estimates: the log density of x at each exact value, and the log of the chance
        that each other unit lies within its bounds."""
        return self._line.log_likelihood(self._observations)

    @property
    def mean(self) -> float:
        """The mean of the fitted law. It is infinite for a log-logistic shape of 1 or less."""
        family = self._line.family
        if not family.logarithmic:
            return self._representable("mean", self._line.at(standard_law(family).mean)).item()
        if family.law is Law.LOGISTIC and self.shape <= 1:
            return math.inf
        logarithm = math.lgamma(1 + 1 / self.shape)
        if family.law is Law.LOGISTIC:
            logarithm += math.lgamma((self.shape - 1) / self.shape)
        with np.errstate(over="ignore"):
            half = np.exp([logarithm / 2])
            return self._representable("mean", self.scale * half * half).item()

    @property
    def standard_errors(self) -> dict[str, float]:
        """Of ``ml``, by parameter, from the observed information. A fixed parameter has 0."""
        units, matrix = self._covariance()
        with np.errstate(over="ignore"):
            errors = self._representable("standard error", abs(units) * np.sqrt(matrix.diagonal()))
        return dict(zip(self.parameters, errors.tolist(), strict=True))

    @property
    def covariance(self) -> Floats:
        """Of ``ml``: the inverse of the observed information, in the order of ``parameters``.

        >>> from exactwls.estimation import fit
        >>> fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull", "ml").covariance.round(3).tolist()
        [[0.268, 1.63], [1.63, 94.912]]
        """
        units, matrix = self._covariance()
        with np.errstate(all="ignore"):
            found: Floats = matrix * units * units[:, None]
        variances = found.diagonal()[matrix.diagonal() > 0]
        self._representable("covariance", np.where(in_range(variances), variances, np.inf))
        return (found + found.T) / 2 + 0.0

    def goodness_of_fit(self, samples: int = 9999, seed: int = 0) -> GoodnessOfFit:
        """Test whether a complete or right-censored sample is from this family.

        The statistic is 1 - R**2 of the paper's weighted regression, whatever the method and
        whether or not a parameter is fixed. Its p-value comes from ``samples`` simulated samples
        with the same pattern of censoring.

        >>> from exactwls.estimation import fit
        >>> fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull").goodness_of_fit().p_value > 0.5
        True
        """
        return goodness_of_fit(self._uncorrected, self._observations, samples, seed)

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
        side: str = "both",
    ) -> dict[Any, Interval]:
        """Confidence intervals for each parameter, by name, and each quantile, by probability.

        Each x in ``at`` adds the keys ``("cdf", x)`` and ``("survival", x)``. With ``side`` as
        "lower" or "upper", each has that bound alone, which misses with the chance 1 - ``level``.

        ``"pivotal"`` intervals simulate the sample's pattern of censoring. They are exact for
        complete samples and for units withdrawn at failures by plan, and are then the default, as
        they always are for a regression. Otherwise ``ml`` has ``"modified"``, the likelihood ratio
        with Barndorff-Nielsen's correction. Other programs print the plain ``"likelihood"`` ratio,
        or ``"wald"``, which is symmetric in the logarithm of a positive quantity, in a location,
        and in the standard variable for F(x). ``"bootstrap"`` resamples the data.

        ``samples`` is the size of a simulation: 9999, or fewer where n is large. Its ends have
        Monte Carlo error, which each interval states. The other kinds use neither ``samples`` nor
        ``seed``. ``unbiased`` moves no interval.

        >>> from exactwls.estimation import fit
        >>> result = fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull")
        >>> b10 = result.intervals(0.1)[0.1]
        >>> round(b10.low), round(b10.high)
        (3, 28)
        """
        chosen, places = self._probabilities(quantiles).ravel(), _places(at).ravel()
        options = {"level": level, "kind": kind, "side": side, "samples": samples, "seed": seed}
        return self._confidence(options).intervals(chosen, places)

    def plot(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        label: str = "x",
        level: float = 0.95,
        kind: str | None = None,
        samples: int | None = None,
        seed: int = 0,
        side: str = "both",
    ) -> Figure:
        """A probability plot with the fitted line, and the band of each quantile's ``intervals``.

        It returns a matplotlib figure, and writes it if ``path`` (.png, .svg or .pdf) is given.
        ``label`` names the horizontal axis, and is drawn as plain text.
        """
        if path is not None:
            plot_format(path)
        options = {"level": level, "kind": kind, "side": side, "samples": samples, "seed": seed}
        try:
            band = self._confidence(options)
        except (DataError, LimitError) as error:
            if kind is not None or samples is not None:
                raise
            warnings.warn(f"the plot has no band: {error}", stacklevel=2)
            band = None
        legend = ", ".join(f"{name} {text}" for name, text in self._summary().parameters().items())
        texts = heading(self), legend, str(label)
        figure = probability_plot(self._observations, self._line, self._key, band, *texts)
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
        standard_errors: bool = False,
        mean: bool = False,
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
        named = read_quantiles(quantiles, self._line.family).ravel().tolist()
        asked = {each.p for each in named}
        others = [key for key in intervals if isinstance(key, float) and key not in asked]
        named += read_quantiles(others, self._line.family).tolist()
        self.quantile([each.p for each in named])
        places = [*_places(at).ravel().tolist(), *(k[1] for k in intervals if isinstance(k, tuple))]
        errors = self.standard_errors if standard_errors else {}
        return self._summary().text(
            named, places, intervals, log_likelihood, errors, self.mean if mean else None
        )

    def __str__(self) -> str:
        return self.summary()

    def _summary(self) -> Summary:
        return Summary(self, self._line, self._observations, self.correction)

    def _tail(self, name: str, x: object) -> float | Floats:
        places = _places(x)
        tails = tail_probabilities(self._line.family, self._line.standardised(places.ravel()))
        return tails[name].reshape(places.shape) if places.ndim else tails[name].item()

    def _probabilities(self, quantiles: Quantiles) -> Floats:
        named = read_quantiles(quantiles, self._line.family)
        return np.reshape([each.p for each in named.flat], named.shape)

    @property
    def _held(self) -> Fixed | None:
        if self.fixed is None:
            return None
        return Fixed.of(self._line.family, self.fixed, self.parameters[self.fixed])

    def _confidence(self, options: dict[str, Any]) -> Confidence:
        return confidence(self._uncorrected, self._key, self._observations, self._held, **options)

    def _covariance(self) -> tuple[Floats, Floats]:
        """Of log b and of the u at z = 0, and the rate at which each parameter moves with those."""
        check_has_errors(self.method)
        line = self._uncorrected
        order = [Aim.SLOPE, Aim.PLACE][:: 1 if line.family.logarithmic else -1]
        with np.errstate(all="ignore"):
            profile = line.profile(self._observations, self._held)
            matrix = profile.covariances(Targets(np.array(order), np.zeros(2)))
            if line.family.logarithmic:
                return np.array([self.shape, self.scale * line.spread[0]]), matrix
        return np.array([line.spread[0], -self.scale]), matrix

    @staticmethod
    def _representable(name: str, values: Floats) -> Floats:
        if not np.isfinite(values).all():
            raise PrecisionError(
                f"the {name} is beyond the range of float64: change the units, or use reference.fit"
            )
        return values
