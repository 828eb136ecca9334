"""Confidence bounds from one likelihood: Wald's, the likelihood ratio's and its modification.

Holding any target psi at a value keeps (b, c) on a straight line. With l the highest
log-likelihood on that line, r = +-sqrt(2 (maximum - l)) grows with psi, and a likelihood bound is
where r reaches a normal quantile. Barndorff-Nielsen's r* = r + log(u/r)/r is far closer to normal.
Severini's u needs no model of the censoring: it takes sums over the units in place of covariances.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from exactwls._core.arrays import Censoring, Floats, Integers
from exactwls._likelihood._maximum import Direction, climb
from exactwls._likelihood._sums import Likelihood, Sums

_MAX_ROUNDS = 100
# The last step of each search is not checked, and takes its error to about the square of these.
_SETTLED = 1e-8
_SETTLED_IF_MODIFIED = 1e-6
_ON_THE_RIDGE = 1e-10
_TOO_FAR = 12  # in r; such a point is a bad start for the next
_SINGULAR = 1e-10
_BLOCK = 2**18


class Aim(IntEnum):
    """What psi is."""

    SLOPE = 0
    """log b."""
    PLACE = 1
    """The u at which z takes a given value."""
    LEVEL = 2
    """The z at a given u."""


class Targets(NamedTuple):
    aims: Integers
    given: Floats

    def value(self, b: Any, c: Any) -> Floats:
        place, level = (self.given - c) / b, b * self.given + c
        return self.choose(np.log(b), np.where(self.given == c, 0, place), level)

    def gradient(self, psi: Floats, b: Any) -> tuple[Floats, Floats]:
        return self.choose(1 / b, -psi / b, self.given), self.choose(0, -1 / b, 1)

    def line(self, psi: Floats) -> tuple[Floats, Floats, Floats]:
        """The (m, n, e) for which the target is psi on m b + n c = e."""
        return (
            self.choose(1, psi, self.given),
            self.choose(0.0, 1.0, 1.0),
            self.choose(np.exp(psi), self.given, psi),
        )

    def choose(self, slope: Any, place: Any, level: Any) -> Floats:
        chosen: Floats = np.where(self.aims == 0, slope, np.where(self.aims == 1, place, level))
        return chosen

    def taken(self, index: Any) -> "Targets":
        return Targets(self.aims[index], self.given[index])


class Ends(NamedTuple):
    """Each bound, or NaN if it was not found, and the point at which it is attained."""

    psi: Floats
    b: Floats
    c: Floats


@dataclass(frozen=True, eq=False)
class Profile:
    """A likelihood with its maximum at (b, c). Each q is the normal quantile of one bound."""

    likelihood: Likelihood
    b: Any
    c: Any
    direction: Direction
    """The line that a fixed parameter leaves free."""

    @cached_property
    def top(self) -> Sums:
        return self.likelihood.sums(self.b, self.c)

    def covariances(self, targets: Targets) -> Floats:
        """The large-sample covariance matrix of the targets, from the observed information."""
        gradient = self._gradient(targets)
        matrix: Floats = np.einsum("is,ij,jt->st", gradient, self._inverse, gradient)
        return matrix

    def wald(self, targets: Targets, q: Floats) -> Floats:
        wald: Floats = targets.value(self.b, self.c) + q * self._errors(targets)
        return wald

    def _errors(self, targets: Targets) -> Floats:
        gradient = self._gradient(targets)
        errors: Floats = np.sqrt(np.einsum("it,ij,jt->t", gradient, self._inverse, gradient))
        return errors

    def _gradient(self, targets: Targets) -> Floats:
        return np.array(targets.gradient(targets.value(self.b, self.c), self.b))

    @cached_property
    def _inverse(self) -> Any:
        top = self.top
        if self.direction:
            return np.outer(self.direction, self.direction) / top.curvature(*self.direction)
        return np.array([[top.cc, -top.bc], [-top.bc, top.bb]]) / top.determinant

    def ends(self, targets: Targets, q: Floats, modified: bool = False) -> Ends:
        """Where r, or r* if ``modified``, is q. Where r never gets there, psi is infinite."""
        if self.direction is None:
            return self._in_blocks(targets, q, modified)
        # One coordinate is free, and every target moves with it or against it.
        free = Targets(np.full(len(q), Aim.SLOPE if self.direction[0] else Aim.LEVEL), 0 * q)
        by_b, by_c = self._gradient(targets)
        turn = np.sign(by_b * self.direction[0] + by_c * self.direction[1])
        levels, places = np.unique(np.where(turn < 0, -q, q), return_inverse=True)
        found = self._in_blocks(free.taken(slice(len(levels))), levels, modified)
        psi, moves = found.psi[places], turn != 0
        b = np.where(moves, np.exp(psi), self.b) if self.direction[0] else self.b + 0 * psi
        c = self.c + 0 * b if self.direction[0] else np.where(moves, psi, self.c)
        return Ends(targets.value(b, c), b, c)

    def _in_blocks(self, targets: Targets, q: Floats, modified: bool) -> Ends:
        found = np.full((3, len(q)), np.nan)
        flat, unbounded = self._flat_points(targets, q)
        if not modified:
            found[:, unbounded] = np.array([np.copysign(np.inf, q), 0 * abs(q), flat])[:, unbounded]
        wanted = np.flatnonzero(~unbounded & (not modified or self._has_scores))
        size = max(1, _BLOCK // self.likelihood.data.rows)
        for start in range(0, len(wanted), size):
            block = wanted[start : start + size]
            found[:, block] = self._solve(targets.taken(block), q[block], modified)
        return Ends(*found)

    def _flat_points(self, targets: Targets, q: Floats) -> tuple[Floats, Any]:
        """The likeliest c on b = 0 that makes each target infinite, and whether it is likely."""
        data = self.likelihood.data
        if not data.is_pass_or_fail or (self.direction and not self.direction[0]):
            return 0 * q, np.zeros(len(q), bool)
        best = self.likelihood.law.quantile(np.float64(data.units(Censoring.LEFT) / data.n))
        best = self.c if self.direction else best
        nearest = np.where(q > 0, np.minimum(best, targets.given), np.maximum(best, targets.given))
        c = targets.choose(best, nearest, best)
        likely = 2 * (self.top.value - self.likelihood.sums(0 * c, c).value) <= q * q
        return c, likely & targets.choose(q < 0, True, False)

    def _solve(self, targets: Targets, q: Floats, modified: bool) -> Floats:
        """Newton's method on psi, with a secant for r* - r, inside a bracket once there is one."""
        found, count = np.full((3, len(q)), np.nan), len(q)
        centre = targets.value(self.b, self.c)
        error = self._errors(targets)
        noise = 1e-15 * float(np.abs(self._at_top[0]) @ self.likelihood.counts + 1)
        blind = min(0.5, max(1e-3, (1e5 * noise) ** (1 / 3)))  # r* is 0/0 where r is smaller
        first = np.clip(abs(q), 1, 2) if modified else np.minimum(abs(q), 2)
        unknown = np.tile([[-np.inf], [np.inf], [np.nan], [0], [0]], count)
        top = np.tile(np.array([self.b, self.c, *self.top[3:]])[:, None], count)
        # A weak slope or a plateau has a vast standard error, which would step past all the data.
        stride = np.minimum(error, targets.choose(0.5, *[10 * (1 + abs(centre))] * 2))
        psi = centre + np.copysign(first, q) * stride
        search = _Search._make([np.arange(count), psi, *unknown, centre, *top])
        for _ in range(_MAX_ROUNDS):
            at, psi = search.entries, search.psi
            aimed = targets.taken(at)
            b, c, direction = self._held(aimed, search)
            here = self.likelihood.sums(b, c)
            r = np.copysign(
                np.sqrt(2 * np.maximum(self.top.value - here.value, 0)), psi - centre[at]
            )
            if modified:
                search = search.with_shift(r, self._shift(b, c, direction, here, r), blind)
            miss = r + search.shift - q[at]
            by_b, by_c = aimed.gradient(psi, b)
            fall = np.where(b == 0, here.c, here.along(by_b, by_c) / (by_b * by_b + by_c * by_c))
            rate = np.where(abs(r) > blind, -fall / r, 1 / error[at]) * (1 + search.bend)
            tolerance = (_SETTLED_IF_MODIFIED if modified else _SETTLED) + noise * (
                1 + 3 * modified / np.maximum(r * r, blind**2)
            ) / abs(r)
            done = abs(miss) <= np.minimum(tolerance, 1e-2)
            found[:, at[done]] = np.array([psi - miss / rate, b, c])[:, done]
            search = search.moved(miss, rate, centre[at], stride[at], (b, c, *here[3:]))
            going = ~done & search.can_go_on(centre[at], error[at])
            if modified:  # Towards b = 0, r* levels off, and the search would not end.
                going &= ~((b > 0) & (b < 1e-12 * self.b) & self.likelihood.data.is_pass_or_fail)
            if not going.any():
                break
            search = _Search(*(part[going] for part in search)) if not going.all() else search
        return found

    def _held(self, targets: Targets, search: "_Search") -> tuple[Floats, Floats, Any]:
        """The likeliest point at which each target is ``search.psi``, and its line's direction."""
        m, n, e = targets.line(search.psi)
        if self.direction:
            return np.where(n, self.b, e), np.where(n, e, self.c), None
        # Start where the quadratic model at the last point is highest on the new line.
        towards_b, towards_c = search.cc * m - search.bc * n, search.bb * n - search.bc * m
        share = (e - m * search.b - n * search.c) / (m * towards_b + n * towards_c)
        b = np.fmin(np.fmax(search.b + share * towards_b, search.b / 4), 4 * search.b)
        b = np.where(n, b, e)
        c = np.where(n, e - m * b, search.c - search.bc / search.cc * (b - search.b))
        b, c = climb(self.likelihood, b, c, (n, -m), _ON_THE_RIDGE)
        return np.maximum(b, 0), np.where(b < 0, e, c), (n, -m)

    @cached_property
    def _at_top(self) -> tuple[Floats, Floats]:
        """Each row's log-likelihood at the maximum, and its scores in the free coordinates."""
        value, by_b, by_c = self.likelihood.by_row(self.b, self.c)
        if self.direction:
            return value, (by_b * self.direction[0] + by_c * self.direction[1])[None]
        return value, np.array([by_b, by_c])

    @cached_property
    def _weighted_scores(self) -> Floats:
        return self._at_top[1] * self.likelihood.counts

    @cached_property
    def _products(self) -> Any:
        return np.einsum("ir,jr->ij", self._weighted_scores, self._at_top[1])

    @property
    def _has_scores(self) -> bool:
        """The scores add up to 0, so they span the parameters only with more rows than those."""
        products = self._products
        if self.likelihood.data.rows <= len(products):
            return False
        return bool(np.linalg.det(products) > _SINGULAR * products.diagonal().prod())

    def _shift(self, b: Floats, c: Floats, direction: Any, here: Sums, r: Floats) -> Floats:
        """r* - r, or NaN where it has no value."""
        value, by_b, by_c = self.likelihood.by_row(b, c)
        falls = np.einsum("ir,tr->it", self._weighted_scores, self._at_top[0] - value)
        if self.direction:
            u = falls[0] * np.sqrt(self.top.curvature(*self.direction))
        else:
            scores = by_b * direction[0][:, None] + by_c * direction[1][:, None]
            mixed = np.einsum("ir,tr->it", self._weighted_scores, scores)
            u = falls[0] * mixed[1] - falls[1] * mixed[0]
            u *= np.sqrt(self.top.determinant / here.curvature(*direction))
        return np.where(b > 0, np.log(abs(u / r) / np.linalg.det(self._products)) / r, np.nan)


class _Search(NamedTuple):
    """The state of each bound that is still sought."""

    entries: Any
    psi: Floats
    low: Floats
    high: Floats
    r: Floats
    """Where ``shift`` was last known."""
    shift: Floats
    """r* - r."""
    bend: Floats
    """Its slope in r."""
    last: Floats
    """The last psi that made a good start. Its point and curvatures follow."""
    b: Floats
    c: Floats
    bb: Floats
    bc: Floats
    cc: Floats

    def with_shift(self, r: Floats, shift: Floats, blind: float) -> "_Search":
        """Close to the estimate the shift is carried on from where it could be computed."""
        secant = (shift - self.shift) / (r - self.r)
        unseen = (abs(r) < blind) & np.isfinite(self.r)
        usable = ~unseen & np.isfinite(secant) & (abs(r - self.r) > 1e-7)
        bend = np.where(usable, np.clip(secant, -0.9, 10), self.bend)
        shift = np.where(unseen, self.shift + bend * (r - self.r), shift)
        return self._replace(r=r, shift=shift, bend=bend)

    def moved(
        self, miss: Floats, rate: Floats, centre: Floats, stride: Floats, point: tuple[Floats, ...]
    ) -> "_Search":
        """The next psi. One that could not be judged counts as too far out."""
        judged, psi = np.isfinite(miss), self.psi
        above = np.where(judged, miss > 0, psi > self.last)
        low, high = np.where(above, self.low, psi), np.where(above, psi, self.high)
        reach = 3 * np.maximum(abs(psi - centre), stride)
        step = np.where(rate > 0, np.minimum(abs(miss) / rate, reach), reach)
        guess = psi + np.where(above, -step, step)
        inside = judged & (low < guess) & (guess < high)
        middle = np.where(np.isfinite(low + high), (low + high) / 2, (psi + self.last) / 2)
        usable = (abs(miss) < _TOO_FAR) & (point[0] > 0)
        kept = (np.where(usable, x, y) for x, y in zip((psi, *point), self[7:], strict=True))
        return _Search(self.entries, np.where(inside, guess, middle), low, high, *self[4:7], *kept)

    def can_go_on(self, centre: Floats, error: Floats) -> Any:
        distance = abs(self.psi - centre)
        return (self.high - self.low > 1e-13 * distance) & (distance < 1e40 * error)
