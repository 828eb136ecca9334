"""Choosing the kind of confidence interval, and naming what each interval is about."""

import math
import numbers
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from exactwls._core import (
    MAX_N,
    ArgumentError,
    ArgumentTypeError,
    PrecisionError,
    brief,
    check_choice,
    check_integer,
    check_seed,
)
from exactwls._core.arrays import Fixed, Floats, Observations, Sample, check_side, tail_chance
from exactwls._likelihood import standard_law
from exactwls.estimation._fitting import Lines
from exactwls.estimation._intervals._deterministic import FromLikelihood
from exactwls.estimation._intervals._interval import Interval, Request, sided
from exactwls.estimation._intervals._simulated import MAX_SAMPLES, Simulation, is_quick, simulation

SIMULATED = ("pivotal", "bootstrap")
DETERMINISTIC = ("wald", "likelihood", "modified")


@dataclass(frozen=True, eq=False)
class Confidence:
    """The intervals of one fit, of one kind and at one level."""

    source: Simulation | FromLikelihood
    fixed: Fixed | None

    @property
    def request(self) -> Request:
        return self.source.request

    def intervals(self, p: Floats, x: Floats) -> dict[Any, Interval]:
        """By each parameter's name, by each p, and by ("cdf", x) and ("survival", x)."""
        family = self.source.line.family
        slope, place = family.parameters[:: 1 if family.logarithmic else -1]
        lowest = 0.0 if family.logarithmic else -math.inf
        ranges = [
            (slope, 0.0, math.inf),
            *((key, lowest, math.inf) for key in (place, *p.tolist())),
        ]
        ranges += [((name, each), 0.0, 1.0) for each in x.tolist() for name in ("cdf", "survival")]
        z = np.concatenate([[0], standard_law(family).quantile(p)])
        found: dict[Any, Any] = dict.fromkeys(family.parameters)
        for (key, *limits), each in zip(ranges, self.source.intervals(z, x), strict=True):
            if self.fixed and key == self.fixed.name:
                each = replace(each, low=self.fixed.value, high=self.fixed.value, unmodified=())
            found[key] = each = sided(each, *limits)
            if math.isnan(each.low) or math.isnan(each.high):
                raise PrecisionError(f"the {each.kind} bound for {key} did not converge in float64")
        return found

    def band(self, z: Floats) -> list[Interval]:
        """For the quantile at each z. An end that did not converge is NaN."""
        return [sided(each, -math.inf) for each in self.source.intervals(z, z[:0])[1:]]


def confidence(
    line: Lines,
    method: str,
    data: Observations,
    fixed: Fixed | None,
    *,
    level: float,
    kind: str | None,
    side: str,
    samples: int | None,
    seed: int,
) -> Confidence:
    side, seed = check_side(side), check_seed(seed)
    request = Request(
        _check_level(level, side), _choose_kind(kind, method, data, fixed), side, seed
    )
    if request.kind in SIMULATED:
        return Confidence(simulation(line, method, Sample.of(data), request, samples), fixed)
    if samples is not None:
        check_integer("samples", samples, 19, MAX_SAMPLES)
    return Confidence(FromLikelihood(line, request, line.profile(data, fixed)), fixed)


def _choose_kind(kind: str | None, method: str, data: Observations, fixed: Fixed | None) -> str:
    can_simulate = data.is_right_censored and not fixed and data.n <= MAX_N
    if kind is None:
        if method != "ml":
            return "pivotal"
        exact = can_simulate and data.failures > 1 and (sample := Sample.of(data)).is_planned
        return "pivotal" if exact and is_quick(method, sample) else "modified"
    kind = check_choice("kind", kind, (*SIMULATED, *DETERMINISTIC))
    if kind in DETERMINISTIC and method != "ml":
        raise ArgumentError(
            f"the kind '{kind}' needs the method 'ml'; for a regression, kind must be one of "
            f"{', '.join(SIMULATED)}"
        )
    if kind in SIMULATED and not can_simulate:
        raise ArgumentError(
            f"the kind '{kind}' takes up to {MAX_N} units, with no fixed parameter and no left- or "
            f"interval-censoring; here kind must be one of {', '.join(DETERMINISTIC)}"
        )
    return kind


def _check_level(level: object, side: str) -> float:
    message = f"level must be a number between 0 and 1, such as 0.95; got {brief(level)}"
    if not isinstance(level, numbers.Real):
        raise ArgumentTypeError(message)
    if level <= 0 or not level < 1 or float(level) == 1:
        raise ArgumentError(message)
    tail_chance(Fraction(float(level)), side)
    return float(level)
