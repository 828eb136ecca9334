"""The log-likelihood of scaled observations in z = b u + c, with its gradient and Hessian.

b and c are scalars, or arrays with an entry for each sample of a batch or for each of several
points at which one sample is judged. Callers turn NumPy's warnings off: a point outside the domain
gives NaN or minus infinity.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from exactwls._core.arrays import Censoring, Floats, Group, Observations
from exactwls._likelihood._standard_laws import StandardLaw, Terms, gap

NARROWEST = 1e-150
"""An interval narrower than this has the slopes of an exact value, to the last bit."""
_FARTHEST = 1e100  # a bound out there already tells nothing, and its square is finite


class Sums(NamedTuple):
    """The value, its derivatives in b and in c, and minus its second derivatives."""

    value: Any
    b: Any
    c: Any
    bb: Any
    bc: Any
    cc: Any

    def along(self, db: Any, dc: Any) -> Any:
        """The slope in this direction."""
        return self.b * db + self.c * dc

    def curvature(self, db: Any, dc: Any) -> Any:
        return (self.bb * db + 2 * self.bc * dc) * db + self.cc * dc * dc

    @property
    def determinant(self) -> Any:
        return self.bb * self.cc - self.bc * self.bc


def within_reach(distance: Floats) -> Floats:
    return np.maximum(np.minimum(distance, _FARTHEST), -_FARTHEST)


@dataclass(frozen=True, eq=False)
class Likelihood:
    law: StandardLaw
    data: Observations

    @cached_property
    def _exact(self) -> int:
        return self.data.units(Censoring.EXACT)

    def sums(self, b: Any, c: Any) -> Sums:
        totals: list[Any] = []
        for group in self.data.groups:
            terms = self._terms(group, b[..., None], c[..., None])
            weighted = terms if group.counts is None else [term * group.counts for term in terms]
            part = [np.add.reduce(term, -1) for term in weighted]
            totals = [x + y for x, y in zip(totals, part, strict=True)] if totals else part
        if k := self._exact:  # The density of u is b times that of z.
            totals[0], totals[1] = totals[0] + k * np.log(b), totals[1] + k / b
            totals[3] = totals[3] + k / b / b
        return Sums(*totals)

    def by_row(self, b: Any, c: Any) -> tuple[Floats, Floats, Floats]:
        """For one unit of each row, the value and its derivatives in b and in c."""
        b, c, parts = b[..., None], c[..., None], []
        for group in self.data.groups:
            value, by_b, by_c, *_ = self._terms(group, b, c)
            exact = group.kind is Censoring.EXACT
            parts.append((value + np.log(b), by_b + 1 / b, by_c) if exact else (value, by_b, by_c))
        value, by_b, by_c = (np.concatenate(each, axis=-1) for each in zip(*parts, strict=True))
        return value, by_b, by_c

    @cached_property
    def counts(self) -> Floats:
        """In the order of ``by_row``."""
        return np.concatenate([group.weights for group in self.data.groups]).astype(np.float64)

    def _terms(self, group: Group, b: Floats, c: Floats) -> tuple[Floats, ...]:
        law, u = self.law, group.values
        if group.kind is Censoring.INTERVAL:
            return self._between(group, b, c)
        if group.kind is Censoring.EXACT:
            return _chained(law.failed(u * b + c), u)
        tail = law.survived if group.kind is Censoring.RIGHT else law.failed_before
        return _chained(tail(u * b + c), u)

    def _between(self, group: Group, b: Floats, c: Floats) -> tuple[Floats, ...]:
        """A survival to the lower bound, a failure before the upper one, and the gap k."""
        k, rise, bend = gap(np.maximum(group.width, NARROWEST) * b)
        rise, bend = rise / b, bend / b / b
        (p, q, r), lower, upper = self.law.shares, group.values, group.upper
        first = _chained(self.law.survived(lower * b + c - p * k), lower - p * rise)
        second = _chained(self.law.failed_before(upper * b + c + q * k), upper + q * rise)
        value, by_b, by_c, bb, bc, cc = map(np.add, first, second)
        bb = bb + (q * second[2] - p * first[2] + r) * bend
        return value + r * k, by_b + r * rise, by_c, bb, bc, cc


def _chained(terms: Terms, rate: Floats) -> tuple[Floats, ...]:
    """The ``Sums`` of a function of z, where z grows with b at this rate."""
    value, slope, curvature = terms
    moment = curvature * rate
    return value, slope * rate, slope, moment * rate, moment, curvature
