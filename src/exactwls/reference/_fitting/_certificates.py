"""Points of a likelihood with a certificate: its maximum, and where it touches a bound.

Each is the zero of two equations in (b, c). A search, which proves nothing, comes close to it. One
interval Newton step then proves that a zero lies in the balls that it returns. The log-likelihood
is concave, so a zero of its gradient is the maximum.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from exactwls import _likelihood as rough
from exactwls._balls import Ball, Functions, TooWideError
from exactwls._core.arrays import Fixed
from exactwls._likelihood import Sums
from exactwls.reference._fitting._likelihood import Likelihood

Pair: TypeAlias = tuple[Ball, Ball]
Equation: TypeAlias = Callable[[Pair, Sums], tuple[Any, Any, Any]]
"""From a point and the sums there to a value that must be 0, and its derivatives in b and c."""

_SEARCH_BITS = 128
_MAX_STEPS = 200
_MAX_HALVINGS = 200
_NEAR = -12  # the log2 of a step below which full steps are safe


def level_in_b(point: Pair, here: Sums) -> tuple[Any, Any, Any]:
    return here.b, -here.bb, -here.bc


def level_in_c(point: Pair, here: Sums) -> tuple[Any, Any, Any]:
    return here.c, -here.bc, -here.cc


def held(coordinate: int, value: int) -> Equation:
    return lambda point, here: (point[coordinate] - value, 1 - coordinate, coordinate)


def constraint(fixed: Fixed) -> Equation:
    """The data are scaled so that a fixed parameter makes b equal 1, or c equal 0."""
    return held(0, 1) if fixed.is_slope else held(1, 0)


@dataclass(frozen=True)
class System:
    likelihood: Likelihood
    equations: tuple[Equation, Equation]
    valued: bool = False
    """Whether an equation holds the log-likelihood itself. If not, the zero is a maximum."""
    unit: Ball | None = None
    """The size of b, if b itself may be 0."""

    def zero(self, start: Pair, lib: Functions) -> Pair:
        """Each step doubles the digits that are right, so only the last need all the precision."""
        point, work = start, Functions(min(_SEARCH_BITS, lib.prec))
        point = _moved(point, (work.ball(0), work.ball(0)), work)
        here = self.likelihood.sums(*point, work, self.valued)
        for _ in range(_MAX_STEPS):
            step = self._step(point, here, point, here)
            size = self._size(point, step)
            stuck = self._size(point, _radii(step)) > size - 3  # Rounding is all that is left.
            last = stuck and work.prec == lib.prec
            if last or 6 * size < 48 - lib.prec:
                try:
                    reach = size + 4 if stuck else max(2 * size + 16, -lib.prec // 2)
                    return self._finish(_moved(point, step, lib), reach, lib)
                except TooWideError:
                    if last:
                        raise
            work = Functions(min(max(work.prec << stuck, 48 - 4 * size), lib.prec))
            point, here = self._climb(point, step, size < _NEAR or self.valued, work)
        raise TooWideError("Newton's method did not converge")

    def _finish(self, centre: Pair, reach: int, lib: Functions) -> Pair:
        """One pass over a box bounds the Jacobian, and its midpoints give one more step."""
        radius = Ball(1, 0, reach, lib.prec)
        box = centre[0].widened((self.unit or centre[0]) * radius), centre[1].widened(radius)
        within = self.likelihood.sums(*box, lib, self.valued)
        midpoints = Sums(*(each.centre() for each in within))
        point = _moved(centre, self._step(centre, midpoints, centre, midpoints), lib)
        return self.certify(point, self.likelihood.sums(*point, lib, self.valued), box, within)

    def certify(self, point: Pair, here: Sums, box: Pair, within: Sums) -> Pair:
        """If the step from a point of a box stays inside it for every Jacobian in the box, then
        it ends at a zero."""
        db, dc = self._step(point, here, box, within)
        ends = point[0] + db, point[1] + dc
        if not all(map(_is_inside, (*point, *ends), box * 2)):
            raise TooWideError("the interval Newton step leaves its box")
        return ends

    def _step(self, point: Pair, here: Sums, box: Pair, within: Sums) -> Pair:
        """For the equations' values at the point, and their derivatives in the box."""
        f, g = (equation(point, here)[0] for equation in self.equations)
        (_, fb, fc), (_, gb, gc) = (equation(box, within) for equation in self.equations)
        determinant = fb * gc - fc * gb
        return (fc * g - gc * f) / determinant, (gb * f - fb * g) / determinant

    def _size(self, point: Pair, step: Pair) -> int:
        """About the log2 of a step, relative in b."""
        moves = step[0] / (self.unit or point[0]), step[1]
        return max(each.magnitude if each.mid or each.rad else -each.prec for each in moves)

    def _climb(self, point: Pair, step: Pair, whole: bool, lib: Functions) -> tuple[Pair, Sums]:
        """Unless the step is to be taken whole, halve it until the likelihood rises at its end."""
        for _ in range(_MAX_HALVINGS):
            moved = _moved(point, step, lib)
            with suppress(TooWideError):
                if self.unit or moved[0].is_positive:
                    there = self.likelihood.sums(*moved, lib, self.valued)
                    if whole or there.along(*step).is_positive:
                        return moved, there
            step = step[0] / 2, step[1] / 2
        raise TooWideError("Newton's method found no step uphill")


def _is_inside(x: Ball, box: Ball) -> bool:
    radius, offset = Ball(box.rad, 0, box.exp, box.prec), x - box.centre()
    return (radius - offset).is_positive and (radius + offset).is_positive


def _radii(step: Pair) -> Pair:
    db, dc = (Ball(0, each.rad, each.exp, each.prec) for each in step)
    return db, dc


def _moved(point: Pair, step: Pair, lib: Functions) -> Pair:
    b, c = (lib.ball(lib.ball(x) + dx).centre() for x, dx in zip(point, step, strict=True))
    return b, c


def as_point(b: float, c: float, lib: Functions) -> Pair:
    return lib.ball(Fraction(float(b))), lib.ball(Fraction(float(c)))


def maximum(likelihood: Likelihood, fixed: Fixed | None, lib: Functions) -> Pair:
    with np.errstate(all="ignore"):
        b, c = rough.maximum(likelihood.in_doubles, fixed)
    start = as_point(b, c, lib) if b > 0 and np.isfinite(b + c) else as_point(1, 0, lib)
    if fixed is None:
        return System(likelihood, (level_in_b, level_in_c)).zero(start, lib)
    free = level_in_c if fixed.is_slope else level_in_b
    return System(likelihood, (free, constraint(fixed))).zero(start, lib)
