"""The log-likelihood of scaled observations in z = b u + c, with its derivatives, as balls."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from operator import mul
from typing import Any, NamedTuple

import numpy as np

from exactwls import _likelihood as rough
from exactwls._balls import Ball, Functions, TooWideError, to_double
from exactwls._core.arrays import Censoring, Group, Observations
from exactwls._io import track
from exactwls._likelihood import Sums
from exactwls.families import Family
from exactwls.reference._fitting._unit_terms import Terms, gap, law_terms

_SPARE_BITS = 64


class _Column(NamedTuple):
    """Many balls in one unit, 2**-bits, so that their sums of products are sums of integers."""

    mids: Sequence[int]
    rads: Sequence[int]
    bits: int

    @classmethod
    def of(cls, balls: Iterable[Ball], bits: int) -> "_Column":
        mids, rads = zip(*(ball.fixed(bits) for ball in balls), strict=True)
        return cls(mids, rads, bits)

    def times(self, other: "_Column") -> "_Column":
        """Exactly, in a finer unit."""
        rows = zip(self.mids, self.rads, other.mids, other.rads, strict=True)
        rads = [(abs(x) + dx) * dy + abs(y) * dx for x, dx, y, dy in rows]
        return _Column(list(map(mul, self.mids, other.mids)), rads, self.bits + other.bits)

    def dot(self, other: "_Column", prec: int) -> Ball:
        pairs = (map(abs, self.mids), other.rads), (self.rads, map(abs, other.mids))
        rad = sum(sum(map(mul, *pair)) for pair in (*pairs, (self.rads, other.rads)))
        return Ball(sum(map(mul, self.mids, other.mids)), rad, -self.bits - other.bits, prec)


class Likelihood:
    """Of data whose bounds and widths are balls of ``prec`` bits."""

    def __init__(self, family: Family, data: Observations, prec: int) -> None:
        self.family, self.data, self._prec = family, data, prec
        self._law = law_terms(family)

    def sums(self, b: Ball, c: Ball, lib: Functions, valued: bool = False) -> Sums:
        """Balls that hold the sums at every (b, c) in these. The value is 0 unless asked for."""
        b, c, parts = lib.ball(b), lib.ball(c), []
        if not (b.is_positive or self.data.is_pass_or_fail):
            raise TooWideError("the likelihood needs a positive slope")
        for group in self.data.groups:
            if group.kind is Censoring.INTERVAL:
                arrays = (x.tolist() for x in (group.values, group.upper, group.width))
                rows = zip(group.weights.tolist(), *arrays, strict=True)
                for count, *bounds in track(rows, "likelihood", group.rows):
                    terms = self._between(*map(lib.ball, bounds), b=b, c=c, lib=lib, valued=valued)
                    parts.append([count * term for term in terms])
            else:
                parts.append(self._of_one_bound(group, b, c, lib, valued))
        if k := self.data.units(Censoring.EXACT):  # The density of u is b times that of z.
            parts.append([valued and k * lib.log(b), k / b, 0, k / b / b, 0, 0])
        return Sums(*(lib.ball(sum(column)) for column in zip(*parts, strict=True)))

    def _of_one_bound(
        self, group: Group, b: Ball, c: Ball, lib: Functions, valued: bool
    ) -> list[Any]:
        law = self._law
        term = {Censoring.EXACT: law.density, Censoring.LEFT: law.cdf}.get(group.kind, law.survival)
        u, powers = self._columns[group.kind]
        z = _lines(u, b, c, lib.prec)
        terms = [term(each, lib, valued) for each in track(z, "likelihood", group.rows)]
        # A unit's error is multiplied by its count, and by u twice.
        spare = _SPARE_BITS + 2 * max(0, max(map(int.bit_length, u.mids)) - u.bits)
        sums: list[Any] = []
        for balls, count in zip(zip(*terms, strict=True), (int(valued), 2, 3), strict=True):
            if not count:
                sums.append(0)
                continue
            largest = max(max(ball.magnitude for ball in balls), -4 * lib.prec)
            column = _Column.of(balls, lib.prec + spare - largest)
            sums += [column.dot(power, lib.prec) for power in powers[:count][::-1]]
        return sums

    @cached_property
    def _columns(self) -> dict[Censoring, tuple[_Column, list[_Column]]]:
        """For each group u, and its counts times 1, u and u**2."""
        found: dict[Censoring, tuple[_Column, list[_Column]]] = {}
        for group in self.data.groups:
            if group.kind is not Censoring.INTERVAL:
                u = _Column.of(group.values.tolist(), self._prec + _SPARE_BITS)
                counts = _Column(group.weights.tolist(), [0] * group.rows, 0)
                first = counts.times(u)
                found[group.kind] = u, [counts, first, first.times(u)]
        return found

    def _between(self, *bounds: Ball, b: Ball, c: Ball, lib: Functions, valued: bool) -> list[Any]:
        """A survival to the lower bound, a failure before the upper one, and the gap k."""
        (lower, upper, width), (p, q, r) = bounds, self._law.shares
        k, rise, bend = gap(b * width, lib, valued or not r)
        rise, bend = rise * width, bend * width * width
        first = self._law.survival(b * lower + c - p * k, lib, valued)
        second = self._law.cdf(b * upper + c + q * k, lib, valued)
        parts = _chained(first, lower - p * rise), _chained(second, upper + q * rise)
        value, by_b, by_c, bb, bc, cc = (x + y for x, y in zip(*parts, strict=True))
        bb += (q * second[1] - p * first[1] + r) * bend
        return [valued and value + r * k, by_b + r * rise, by_c, bb, bc, cc]

    @cached_property
    def in_doubles(self) -> rough.Likelihood:
        """For the searches, which prove nothing."""

        def near(balls: Any) -> Any:
            return None if balls is None else rough.within_reach(np.array([*map(double, balls)]))

        groups = (
            Group(kind, near(u), counts, near(upper), near(width))
            for kind, u, counts, upper, width in self.data.groups
        )
        return rough.Likelihood(rough.standard_law(self.family), Observations(tuple(groups)))


def double(ball: Ball) -> float:
    """About its midpoint."""
    exp = min(max(ball.exp, -2000 - ball.mid.bit_length()), 2000)
    return to_double(ball.mid, 1 << -exp) if exp < 0 else to_double(ball.mid << exp)


def _lines(u: _Column, b: Ball, c: Ball, prec: int) -> Iterable[Ball]:
    """b u + c for each u."""
    bits = prec + _SPARE_BITS - min(b.magnitude, 0) if b.mid else prec
    (slope, slope_rad), (start, start_rad) = b.fixed(bits), c.fixed(bits + u.bits)
    most, exp = abs(slope) + slope_rad, -bits - u.bits
    for mid, rad in zip(u.mids, u.rads, strict=True):
        spread = most * rad + slope_rad * abs(mid) + start_rad
        yield Ball(slope * mid + start, spread, exp, prec)


def _chained(terms: Terms, rate: Ball) -> tuple[Any, ...]:
    """The ``Sums`` of a function of z, where z grows with b at this rate."""
    value, slope, curvature = terms
    moment = curvature * rate
    return value, slope * rate, slope, moment * rate, moment, curvature
