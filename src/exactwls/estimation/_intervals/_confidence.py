"""Confidence intervals from the pivots' law, simulated from the model or by resampling the data.

With (a, s) the standardised estimates, y at the standard value z is estimated location +
estimated scale * (z - a)/s, and the scale is estimated scale/s. Putting simulated (a, s) in
these gives values whose order statistics are the ends.
"""

import math
import numbers
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from exactwls._core import (
    ArgumentError,
    ArgumentTypeError,
    DataError,
    LimitError,
    brief,
    check_choice,
    check_integer,
    check_seed,
    public_in,
)
from exactwls._core.arrays import Floats, Sample
from exactwls._io import with_error
from exactwls.estimation._fitting import (
    Lines,
    tail_probabilities,
    work_per_sample,
)
from exactwls.estimation._intervals._bootstrap import resample, resampling_work
from exactwls.estimation._intervals._pivots import Pivots, simulate_pivots

KINDS = ("pivotal", "bootstrap")

# One less than a round number, so that the usual levels are met exactly.
_DEFAULT_SAMPLES = (9999, 1999, 999, 199)
_USUAL_WORK = 5 * 10**7
_MAX_WORK = 2 * 10**9
_MAX_SAMPLES = 10**7
_MAX_FAILED = 0.05


@public_in("exactwls.estimation")
@dataclass(frozen=True)
class Interval:
    """A two-sided confidence interval with equal tails. An end beyond float64 is 0 or infinite."""

    low: float
    high: float
    low_error: float
    """The Monte Carlo standard error of ``low``: how far another seed would move it."""
    high_error: float
    level: float
    kind: str
    samples: int
    failed: int
    """Resamples that had no estimate, and were left out."""
    seed: int

    def __str__(self) -> str:
        return f"{with_error(self.low, self.low_error)} to {with_error(self.high, self.high_error)}"


@dataclass(frozen=True, eq=False)
class Confidence:
    """One simulation, which gives the interval of any parameter or quantile of one fit."""

    line: Lines
    pivots: Pivots
    level: float
    kind: str
    samples: int
    seed: int

    def parameters(self) -> dict[str, Interval]:
        first, second = self.line.family.parameters
        with np.errstate(over="ignore"):
            if self.line.family.logarithmic:
                shapes = self.pivots.scale / self.line.spread
                return {first: self._interval(shapes), second: self.at(0)}
            return {first: self.at(0), second: self._interval(self.line.spread / self.pivots.scale)}

    def at(self, z: float) -> Interval:
        """For the x at which the standard variable is z."""
        return self._interval(self.line.at((z - self.pivots.location) / self.pivots.scale))

    def tails_at(self, x: float) -> dict[str, Interval]:
        """For F(x) and 1 - F(x). They hold just the p whose quantile's interval holds x."""
        z = self.pivots.location + self.pivots.scale * self.line.standardised(np.array([x]))
        tails = tail_probabilities(self.line.family, z)
        return {name: self._interval(values) for name, values in tails.items()}

    def _interval(self, values: Floats) -> Interval:
        values, count = np.sort(values), len(values)
        low = _tail_count(self.level, count) - 1
        # The number of values beyond the true end is binomial.
        wander = math.sqrt((low + 1) * (1 - (low + 1) / count))
        ends = float(values[low]), float(values[-1 - low])
        errors = _rank_error(values, low, wander), _rank_error(values[::-1], low, wander)
        failed = self.samples - count
        return Interval(*ends, *errors, self.level, self.kind, self.samples, failed, self.seed)


def _rank_error(ordered: Floats, index: int, wander: float) -> float:
    """How far the value moves over ``wander`` ranks, judged from twice that to either side."""
    reach = math.ceil(2 * wander)
    low, high = max(index - reach, 0), min(index + reach, len(ordered) - 1)
    gap = abs(float(ordered[high]) - float(ordered[low]))
    return gap * wander / (high - low) if math.isfinite(gap) else math.inf


def _tail(level: float) -> Fraction:
    return (1 - Fraction(repr(level))) / 2


def _tail_count(level: float, samples: int) -> int:
    """The data's own pivot is as likely to take any of the samples + 1 ranks, so ends this far
    in cover with probability 1 - 2 count/(samples + 1), which is at least the level."""
    count = math.floor(_tail(level) * (samples + 1))
    if count < 1:
        needed = math.ceil(1 / _tail(level)) - 1
        raise ArgumentError(f"level {level} needs samples of at least {needed}; got {samples}")
    return count


def confidence(
    line: Lines,
    method: str,
    sample: Sample,
    *,
    level: float,
    kind: str | None,
    samples: int | None,
    seed: int,
) -> Confidence:
    level, seed = _check_level(level), check_seed(seed)
    kind = "pivotal" if kind is None else check_choice("kind", kind, KINDS)
    if sample.failures < 2:
        raise DataError("too few failures for an interval: at least two are needed")
    samples = _choose_samples(samples, method, sample, kind)
    _tail_count(level, samples)
    if kind == "pivotal":
        family = line.family.name
        pivots = simulate_pivots(family, sample.pattern, [method], samples=samples, seed=seed)[
            method
        ]
    else:
        pivots = resample(line, method, sample, samples, seed)
    fitted = np.isfinite(pivots.scale)
    if fitted.sum() < (1 - _MAX_FAILED) * samples:
        raise DataError(
            f"too few distinct failures for a {kind} interval: {samples - fitted.sum()} of "
            f"{samples} samples had no estimate"
        )
    kept = Pivots(pivots.location[fitted], pivots.scale[fitted])
    return Confidence(line, kept, level, kind, samples, seed)


def _check_level(level: object) -> float:
    message = f"level must be a number between 0 and 1, such as 0.95; got {brief(level)}"
    if not isinstance(level, numbers.Real):
        raise ArgumentTypeError(message)
    if level <= 0 or not level < 1 or float(level) == 1:
        raise ArgumentError(message)
    return float(level)


def _choose_samples(samples: int | None, method: str, sample: Sample, kind: str) -> int:
    n, work, once = sample.n, work_per_sample(method, sample.pattern), 0
    if kind == "bootstrap":
        work, once = resampling_work(method, sample.pattern)
    most = min((_MAX_WORK - once) // work, _MAX_SAMPLES)
    if most < _DEFAULT_SAMPLES[-1]:
        advice = "use the kind 'pivotal'" if kind == "bootstrap" else "use the method 'wls'"
        raise LimitError(f"n={n} is too large for a {kind} interval by {method}: {advice}")
    if samples is not None:
        return check_integer("samples", samples, 19, most, f"for {method} at n={n}")
    affordable = min(_USUAL_WORK // work, most)
    return next((each for each in _DEFAULT_SAMPLES if each <= affordable), _DEFAULT_SAMPLES[-1])
