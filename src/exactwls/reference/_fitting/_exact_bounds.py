"""Wald and likelihood-ratio bounds under proved error bounds.

The points (b, c) whose log-likelihood is within q**2/2 of the maximum form a convex region, and a
target keeps one value along each of a family of straight lines. So a point of the region's edge at
which the likelihood is level along that line is where the target is least or greatest.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

import numpy as np

from exactwls._balls import Ball, TooWideError
from exactwls._core import PrecisionError
from exactwls._likelihood import Aim, Profile, Sums, Targets, free_direction
from exactwls.reference._fitting._certificates import (
    Equation,
    Pair,
    System,
    as_point,
    constraint,
    held,
    level_in_c,
)
from exactwls.reference._fitting._likelihood import double
from exactwls.reference._fitting._normal import normal_quantile
from exactwls.reference._fitting._regression import standard_quantile
from exactwls.reference._fitting._solution import Solution


@dataclass(frozen=True)
class Target:
    """As ``Targets``, for one target whose given z or u is a ball."""

    aim: Aim
    given: Any

    def value(self, point: Pair, solution: Solution) -> Any:
        b, c = point
        if self.aim is Aim.SLOPE:
            return solution.lib.log(b)
        return (self.given - c) / b if self.aim is Aim.PLACE else b * self.given + c

    def gradient(self, point: Pair) -> tuple[Any, Any]:
        b, c = point
        if self.aim is Aim.SLOPE:
            return 1 / b, 0
        return ((c - self.given) / b / b, -1 / b) if self.aim is Aim.PLACE else (self.given, 1)

    def is_level(self, point: Pair, here: Sums) -> tuple[Any, Any, Any]:
        """The ``Equation`` that the likelihood has no slope along the target's line."""
        if self.aim is Aim.SLOPE:
            return level_in_c(point, here)
        place = self.aim is Aim.PLACE
        db, dc = (point[0], point[1] - self.given) if place else (1, -self.given)
        return (
            here.along(db, dc),
            place * here.b - here.bb * db - here.bc * dc,
            place * here.c - here.bc * db - here.cc * dc,
        )


@dataclass(frozen=True, eq=False)
class Bounds:
    """Of one solution, each missing with the chance ``tail``. A sign of 1 is an upper bound."""

    solution: Solution
    tail: Fraction

    @cached_property
    def _q(self) -> Ball:
        return normal_quantile(self.tail, self.solution.lib.prec)

    def wald(self, target: Target, sign: int) -> Any:
        solution = self.solution
        gradient = target.gradient(solution.point)
        error = solution.root(solution.covariance_of(gradient, gradient))
        return target.value(solution.point, solution) + sign * self._q * error

    def likelihood(self, target: Target, sign: int) -> Any:
        """A ball, or an infinity where the data do not bound the target."""
        solution, fixed = self.solution, self.solution.problem.fixed
        b, c = self._search(target, sign)
        if b == 0 and target.aim is not Aim.LEVEL:
            return self._unbounded(target, sign, c)
        other = constraint(fixed) if fixed else held(0, 0) if b == 0 else target.is_level
        if b == 0 and fixed:
            self._check_inside(solution.lib.ball(0))
            value = 0
        else:
            point = self._touching(other, b, c)
            if b == 0:
                # The likelihood must fall along the target's line, as that leaves b = 0.
                here = solution.likelihood.sums(*point, solution.lib)
                _require((-here.along(1, -target.given)).is_positive)
            else:
                _require(point[0].is_positive)
            value = target.value(point, solution)
        # On b = 0 the edge has two points, and only this tells them apart.
        _require((sign * (value - target.value(solution.point, solution))).is_positive)
        return value

    def _touching(self, other: Equation, b: float, c: float) -> Pair:
        solution = self.solution

        def on_edge(point: Pair, here: Sums) -> tuple[Any, Any, Any]:
            return here.value - self._floor, here.b, here.c

        unit = solution.point[0].centre() if b == 0 else None
        system = System(solution.likelihood, (on_edge, other), valued=True, unit=unit)
        return system.zero(as_point(b, c, solution.lib), solution.lib)

    @cached_property
    def _floor(self) -> Ball:
        floor: Ball = self.solution.top.value - self._q * self._q / 2
        return floor

    def _unbounded(self, target: Target, sign: int, near: float) -> float:
        """Pass-or-fail data may allow b = 0. Then log b has no lower bound, and a quantile has none
        on the side to which that point's c sends it."""
        lib = self.solution.lib
        c = lib.ball(Fraction(near))
        if target.aim is Aim.PLACE and not (sign * (target.given - c)).is_positive:
            _require(not self.solution.problem.fixed)
            c = lib.ball(target.given)
        self._check_inside(c)
        return sign * math.inf

    def _check_inside(self, c: Ball) -> None:
        lib = self.solution.lib
        height = self.solution.likelihood.sums(lib.ball(0), c, lib, valued=True).value
        _require((height - self._floor).is_positive)

    def _search(self, target: Target, sign: int) -> tuple[float, float]:
        """In float64, which proves nothing."""
        targets = Targets(np.array([target.aim]), np.array([double(self._ball(target.given))]))
        with np.errstate(all="ignore"):
            _, b, c = self._profile.ends(targets, np.array([sign * double(self._q)]))
        if not np.isfinite(b + c).all():
            raise PrecisionError("the search for a likelihood bound did not converge")
        return b.item(), c.item()

    def _ball(self, number: Any) -> Ball:
        return self.solution.lib.ball(number)

    @cached_property
    def _profile(self) -> Profile:
        solution, fixed = self.solution, self.solution.problem.fixed
        b, c = (np.float64(double(each)) for each in solution.point)
        return Profile(solution.likelihood.in_doubles, b, c, free_direction(fixed))


Question = tuple[str, Fraction]
"""The "slope" or "place" parameter, or a "quantile", "cdf" or "survival" with its p or x."""


class Ends:
    """Bounds on the scale on which each quantity is reported."""

    def __init__(self, bounds: Bounds, kind: str) -> None:
        self._line, self._psi = bounds.solution, cache(getattr(bounds, kind))
        self._target = cache(self._target_of)

    def _target_of(self, aim: Aim, given: Fraction | None) -> Target:
        line = self._line
        if given is None:
            return Target(aim, 0)
        at_z = aim is Aim.PLACE
        return Target(
            aim, standard_quantile(line.family, given, line.lib) if at_z else line.u(given)
        )

    def end(self, question: Question, sign: int) -> Any:
        (what, given), line = question, self._line
        family, fixed = line.family, line.problem.fixed
        if what == "slope":
            if fixed and fixed.is_slope:
                return fixed.value
            psi = self._psi(self._target(Aim.SLOPE, None), sign if family.logarithmic else -sign)
            if isinstance(psi, float):
                return 0 if family.logarithmic else math.inf
            return line.slope_parameter(line.lib.exp(psi))
        pinned = fixed.value if fixed and not fixed.is_slope else None
        if what in ("place", "quantile"):
            target = self._target(Aim.PLACE, given if what == "quantile" else None)
            if pinned is not None and not isinstance(target.given, Ball):
                return pinned
            psi = self._psi(target, sign)
            if isinstance(psi, float):
                return 0 if family.logarithmic and psi < 0 else psi
            return line.x(psi)
        if given == pinned or (family.logarithmic and given <= 0):
            return line.tail(what, given)
        psi = self._psi(self._target(Aim.LEVEL, given), sign if what == "cdf" else -sign)
        return line.chance(what, line.lib.ball(psi))


def _require(proved: bool) -> None:
    if not proved:
        raise TooWideError("a likelihood bound could not be proved")
