"""Confidence intervals from the pivots' law, simulated from the model or by resampling the data.

With (a, s) the standardised estimates, y at the standard value z is estimated location +
estimated scale * (z - a)/s, and the scale is estimated scale/s. Putting simulated (a, s) in
these gives values whose order statistics are the ends.
"""

import math
from dataclasses import dataclass

import numpy as np

from exactwls._core import ArgumentError, DataError, LimitError, check_integer
from exactwls._core.arrays import Floats, Sample
from exactwls._likelihood import tail_probabilities
from exactwls.estimation._fitting import Lines, work_per_sample
from exactwls.estimation._intervals._bootstrap import resample, resampling_work
from exactwls.estimation._intervals._interval import Interval, Request
from exactwls.estimation._intervals._pivots import Pivots, simulate_pivots

# One less than a round number, so that the usual levels are met exactly.
_DEFAULT_SAMPLES = (9999, 1999, 999, 199)
_USUAL_WORK = 5 * 10**7
_MAX_WORK = 2 * 10**9
MAX_SAMPLES = 10**7
_MAX_FAILED = 0.05


@dataclass(frozen=True, eq=False)
class Simulation:
    """One simulation, which gives the interval of any parameter or quantile of one fit."""

    line: Lines
    request: Request
    pivots: Pivots
    samples: int

    def intervals(self, z: Floats, x: Floats) -> list[Interval]:
        """For the shape or the spread, the quantile at each z, and F and 1 - F at each x.

        The intervals at x hold just the p whose quantile's interval holds x.
        """
        line, (a, s) = self.line, self.pivots
        with np.errstate(over="ignore"):
            found = [
                self._interval(s / line.spread if line.family.logarithmic else line.spread / s)
            ]
        found += [self._interval(line.at((each - a) / s)) for each in z]
        for each in line.standardised(x):
            found += map(self._interval, tail_probabilities(line.family, a + s * each).values())
        return found

    def _interval(self, values: Floats) -> Interval:
        values, count = np.sort(values), len(values)
        low = _tail_count(self.request, count) - 1
        # The number of values beyond the true end is binomial.
        wander = math.sqrt((low + 1) * (1 - (low + 1) / count))
        ends = float(values[low]), float(values[-1 - low])
        errors = _rank_error(values, low, wander), _rank_error(values[::-1], low, wander)
        level, kind, side, seed = self.request
        return Interval(*ends, *errors, level, kind, self.samples, self.samples - count, seed, side)


def _rank_error(ordered: Floats, index: int, wander: float) -> float:
    """How far the value moves over ``wander`` ranks, judged from twice that to either side."""
    reach = math.ceil(2 * wander)
    low, high = max(index - reach, 0), min(index + reach, len(ordered) - 1)
    gap = abs(float(ordered[high]) - float(ordered[low]))
    return gap * wander / (high - low) if math.isfinite(gap) else math.inf


def _tail_count(request: Request, samples: int) -> int:
    """The data's own pivot is as likely to take any of the samples + 1 ranks, so an end this far
    in misses with probability count/(samples + 1), which is no more than it is meant to."""
    count = math.floor(request.tail * (samples + 1))
    if count < 1:
        needed = math.ceil(1 / request.tail) - 1
        raise ArgumentError(
            f"level {request.level} needs samples of at least {needed}; got {samples}"
        )
    return count


def simulation(
    line: Lines, method: str, sample: Sample, request: Request, samples: int | None
) -> Simulation:
    kind, seed = request.kind, request.seed
    if sample.failures < 2:
        raise DataError(f"too few failures for a {kind} interval: at least two are needed")
    samples = _choose_samples(samples, method, sample, kind)
    _tail_count(request, samples)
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
    return Simulation(line, request, kept, samples)


def is_quick(method: str, sample: Sample) -> bool:
    """Whether the pivots can be simulated well, in about the usual time."""
    return work_per_sample(method, sample.pattern) * _DEFAULT_SAMPLES[1] <= _USUAL_WORK


def _choose_samples(samples: int | None, method: str, sample: Sample, kind: str) -> int:
    n, work, once = sample.n, work_per_sample(method, sample.pattern), 0
    if kind == "bootstrap":
        work, once = resampling_work(method, sample.pattern)
    most = min((_MAX_WORK - once) // work, MAX_SAMPLES)
    if most < _DEFAULT_SAMPLES[-1]:
        advice = "use the kind 'pivotal'" if kind == "bootstrap" else "use the method 'wls'"
        advice = "use the kind 'modified'" if method == "ml" else advice
        raise LimitError(f"n={n} is too large for a {kind} interval by {method}: {advice}")
    if samples is not None:
        return check_integer("samples", samples, 19, most, f"for {method} at n={n}")
    affordable = min(_USUAL_WORK // work, most)
    return next((each for each in _DEFAULT_SAMPLES if each <= affordable), _DEFAULT_SAMPLES[-1])
