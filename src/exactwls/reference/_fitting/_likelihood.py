"""Maximum likelihood with a certificate.

With z = b u + c the log-likelihood, k log b plus a term for each value, is concave in (b, c), so
a zero of its gradient is the maximum. A damped Newton search, which proves nothing, comes close
to it. One interval Newton step then proves that a zero lies in the balls that it returns.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from exactwls._balls import Ball, Functions, Number, TooWideError
from exactwls._io import track
from exactwls.families import Family, Law
from exactwls.reference._fitting._regression import Solver

Pair: TypeAlias = tuple[Ball, Ball]
Term: TypeAlias = Callable[[Ball, Functions], Pair]
"""The derivative in z of one value's log-likelihood, and minus its second derivative."""

_SEARCH_BITS = 96
_MAX_STEPS = 200
_MAX_HALVINGS = 200
_FAR = 2**20
_NEAR = -7  # the log2 of a Newton decrement below which full steps are safe


def _negligible(lib: Functions) -> Ball:
    return Ball(0, 1, -_FAR, lib.prec)


def _exp(z: Ball, lib: Functions) -> Ball:
    return _negligible(lib) if (-z - _FAR).is_positive else lib.exp(z)


def _minimum_failed(z: Ball, lib: Functions) -> Pair:
    hazard = _exp(z, lib)
    return 1 - hazard, hazard


def _minimum_survived(z: Ball, lib: Functions) -> Pair:
    hazard = _exp(z, lib)
    return -hazard, hazard


def _maximum_failed(z: Ball, lib: Functions) -> Pair:
    slope, curvature = _minimum_failed(-z, lib)
    return -slope, curvature


def _maximum_survived(z: Ball, lib: Functions) -> Pair:
    """With t = exp(-z), the hazard is t/(exp(t) - 1), which lies between 1 - t/2 and 1."""
    if (-z - 14).is_positive:  # then t > 2**20, and both are below 2 t**2 exp(-t) < 2**-t
        return _negligible(lib), _negligible(lib)
    t = _exp(-z, lib)
    hazard = lib.ball(1).widened(t) if t.magnitude < -lib.prec else t / lib.expm1(t)
    return -hazard, hazard * (hazard + t - 1)


def _logistic_survived(z: Ball, lib: Functions) -> Pair:
    odds = _exp(-z if z.mid > 0 else z, lib)
    larger = 1 / (1 + odds)
    smaller = odds * larger
    return -(larger if z.mid > 0 else smaller), larger * smaller


def _logistic_failed(z: Ball, lib: Functions) -> Pair:
    slope, curvature = _logistic_survived(z, lib)
    return 1 + 2 * slope, 2 * curvature


_TERMS: dict[tuple[Law, bool], tuple[Term, Term]] = {
    (Law.GUMBEL, False): (_minimum_failed, _minimum_survived),
    (Law.GUMBEL, True): (_maximum_failed, _maximum_survived),
    (Law.LOGISTIC, False): (_logistic_failed, _logistic_survived),
}


class _Derivatives(NamedTuple):
    """The gradient in (b, c), and minus the Hessian."""

    b: Ball
    c: Ball
    bb: Ball
    bc: Ball
    cc: Ball

    def solve(self, gradient: "_Derivatives") -> Pair:
        """The Newton step for this Hessian and that gradient."""
        determinant = self.bb * self.cc - self.bc * self.bc
        db = (self.cc * gradient.b - self.bc * gradient.c) / determinant
        return db, (self.bb * gradient.c - self.bc * gradient.b) / determinant

    def along(self, step: Pair) -> Ball:
        return self.b * step[0] + self.c * step[1]


@dataclass(frozen=True)
class _Likelihood:
    values: Sequence[tuple[Term, Number, int]]
    """Each distinct u, with its kind of term and the number of times that it occurs."""
    failures: int

    def derivatives(self, point: Pair, lib: Functions) -> _Derivatives:
        b, c = map(lib.ball, point)
        pull, zero = self.failures / b, lib.ball(0)
        by_b, by_c, bb, bc, cc = pull, zero, pull / b, zero, zero
        for term, value, count in track(self.values, "likelihood"):
            u = lib.ball(value)
            slope, curvature = (count * each for each in term(b * u + c, lib))
            moment = curvature * u
            by_b, by_c = by_b + slope * u, by_c + slope
            bb, bc, cc = bb + moment * u, bc + moment, cc + curvature
        return _Derivatives(by_b, by_c, bb, bc, cc)

    def search(self, point: Pair, lib: Functions) -> tuple[Pair, _Derivatives]:
        """A point with about 5/8 of the precision's bits right, and the derivatives there."""
        point = _moved(point, (lib.ball(0), lib.ball(0)), lib)
        here = self.derivatives(point, lib)
        for _ in range(_MAX_STEPS):
            step = here.solve(here)
            decrement = here.along(step)
            if decrement.magnitude < -5 * lib.prec // 4:
                return point, here
            point, here = self._climb(point, step, decrement.magnitude < _NEAR, lib)
        raise TooWideError("Newton's method did not converge")

    def _climb(
        self, point: Pair, step: Pair, near: bool, lib: Functions
    ) -> tuple[Pair, _Derivatives]:
        """Halve the step until the likelihood is still rising at its end."""
        for _ in range(_MAX_HALVINGS):
            moved = _moved(point, step, lib)
            with suppress(TooWideError):
                if moved[0].is_positive:
                    there = self.derivatives(moved, lib)
                    if near or there.along(step).is_positive:
                        return moved, there
            step = step[0] / 2, step[1] / 2
        raise TooWideError("Newton's method found no step uphill")

    def certify(self, point: Pair, here: _Derivatives, lib: Functions) -> Pair:
        """If the step stays inside a box for every Hessian in that box, it ends at a zero."""
        b, c = point
        radius = Ball(1, 0, -lib.prec // 2, lib.prec)
        radii = (b * radius).centre(), radius
        db, dc = self.derivatives((b.widened(radii[0]), c.widened(radii[1])), lib).solve(here)
        for reach, step in zip(radii, (db, dc), strict=True):
            if not ((reach - step).is_positive and (reach + step).is_positive):
                raise TooWideError("the interval Newton step leaves its box")
        return b + db, c + dc

    def maximum(self, lib: Functions) -> Pair:
        point, bits = (lib.ball(2), lib.ball(0)), _SEARCH_BITS
        while bits < lib.prec:
            point, bits = self.search(point, Functions(bits))[0], 3 * bits
        return self.certify(*self.search(point, lib), lib)


def _moved(point: Pair, step: Pair, lib: Functions) -> Pair:
    b, c = (lib.ball(start + change).centre() for start, change in zip(point, step, strict=True))
    return b, c


def likelihood(family: Family, failures: int) -> Solver:
    """For the failures in ascending order and then the censored values, over a span of 1."""
    failed, survived = _TERMS[family.law, family.mirrored]

    def solve(u: Sequence[Number], lib: Functions) -> tuple[Any, Any]:
        groups = (failed, Counter(u[:failures])), (survived, Counter(u[failures:]))
        values = [(term, *each) for term, counts in groups for each in counts.items()]
        b, c = _Likelihood(values, failures).maximum(lib)
        return -c / b, 1 / b

    return solve
