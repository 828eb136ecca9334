"""A fitted line at any precision, and all that follows from it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from exactwls._balls import INFINITY, Ball, Functions, Number, TooWideError, _elementary
from exactwls._core import LimitError, RankRegression
from exactwls._core.arrays import Censoring, Fixed, Floats, Observations, Sample
from exactwls._likelihood import Sums
from exactwls.families import Family, Law
from exactwls.reference import _costs
from exactwls.reference._fitting._certificates import Pair, maximum
from exactwls.reference._fitting._likelihood import Likelihood, double
from exactwls.reference._fitting._regression import Solver, regression, standard_quantile
from exactwls.reference._fitting._unit_terms import law_terms

MAX_FAILURES = 100_000
"""Of a regression."""

_GUARD = 32
_LONGEST_LOGARITHM = 40  # bits


@dataclass(frozen=True, eq=False)
class Problem:
    """All that defines a fit. A result keeps it, and computes the rest when it is asked."""

    family: Family
    method: str
    """With its options, as ``method_key`` gives it."""
    data: Observations
    fixed: Fixed | None
    digits: int

    def __getstate__(self) -> dict[str, Any]:
        return {name: vars(self)[name] for name in self.__dataclass_fields__}

    @cached_property
    def sample(self) -> Sample:
        return Sample.of(self.data, MAX_FAILURES)

    @cached_property
    def solver(self) -> Solver:
        return regression(self.family, self.method, self.sample.pattern, self.digits)

    @cached_property
    def inputs(self) -> list[Fraction]:
        """The longest of the given numbers, which sets how close to a tie a result could fall."""
        given = [x for group in self.data.groups for ends in group.bounds for x in ends.tolist()]
        finite = [x for x in given if isinstance(x, Fraction)] + [Fraction(self.data.n)]
        finite += [self.fixed.value] if self.fixed else []
        return [max(finite, key=lambda x: x.numerator.bit_length() + x.denominator.bit_length())]

    @cached_property
    def _solutions(self) -> dict[int, "Solution"]:
        return {}

    def solution(self, bits: int) -> "Solution":
        """One that aims at this many bits, or at more if that is at hand."""
        known = self._solutions
        if not any(each >= bits for each in known):
            if self.method == "ml":
                self.check_cost(bits, 1)
            known[bits] = Solution(self, Functions(bits + _GUARD))
        return known[min(each for each in known if each >= bits)]

    def check_cost(self, bits: int, points: int) -> None:
        """Refuse to certify this many points of the likelihood, if that would take minutes."""
        rows = self.data.rows + 4 * sum(g.rows for g in self.data.groups if g.upper is not None)
        each = _costs.elementary(bits) + 4 * _costs.ball_product(bits)
        seconds = (4 + bits.bit_length() // 5) * points * rows * each
        if seconds > _costs.MAX_FIT_SECONDS:
            raise LimitError(
                f"at {self.digits} digits this would take about {math.ceil(seconds / 60)} minutes "
                f"on {self.data.rows} distinct rows, and the limit is "
                f"{_costs.MAX_FIT_SECONDS // 60}: ask for fewer digits or fewer bounds"
            )

    @cached_property
    def mirror(self) -> Fraction | None:
        """2 m, or m**2 in a positive family, if the sample and the law are symmetric about m.

        Then m is the location or the scale, and the estimates have no covariance. Either may be an
        exact zero, which no enclosure could settle.
        """
        data, logarithmic = self.data, self.family.logarithmic
        if self.family.law is not Law.LOGISTIC or (self.fixed and not self.fixed.is_slope):
            return None
        if data.units(Censoring.LEFT) != data.units(Censoring.RIGHT):
            return None
        low, high = (each.item() for each in data.extremes())
        total: Fraction = low * high if logarithmic else low + high

        def reflected(x: Any) -> Any:
            return -x if isinstance(x, float) else total / x if logarithmic else total - x

        rows = list(zip(*(each.tolist() for each in data.bounds()), strict=True))
        if reflected(middle := data.middle().item()) > middle:
            return None
        present = set(rows)
        mirrored = ((reflected(upper), reflected(lower), count) for lower, upper, count in rows)
        return total if all(row in present for row in mirrored) else None

    @cached_property
    def exact_location(self) -> Fraction | None:
        """The location, or the scale of a positive family, where no enclosure is needed."""
        if self.fixed and not self.fixed.is_slope:
            return Fraction(self.fixed.value)
        if self.family.logarithmic:
            return None
        if self.method == "ml":
            return None if self.mirror is None else self.mirror / 2
        family, by_ranks, sample = self.family, RankRegression.of(self.method), self.sample
        k, x, pattern = sample.failures, sample.values, sample.pattern
        complete = k == (sample.n if by_ranks else pattern.running)
        if complete and family.is_balanced(k, range(1, k + 1)):
            sums = set(x[:k] + x[k - 1 :: -1])
            return sums.pop() / 2 if len(sums) == 1 else None
        # A line through two points, of which the second is the median of a symmetric law.
        through_median = not by_ranks and k == 2 and pattern.removals is None
        return x[1] if through_median and family.is_balanced(pattern.running, [2]) else None


class Solution:
    """The line z = b u + c, where u is x - origin or log(x/origin), in units of ``unit``.

    The origin is among the data and the unit is their span, so no digit is lost to what they share.
    """

    def __init__(self, problem: Problem, lib: Functions) -> None:
        self.problem, self.family, self.lib = problem, problem.family, lib
        if problem.method == "ml":
            self.origin, self.unit = self._frame()
            self.point: Pair = maximum(self.likelihood, problem.fixed, lib)
            b, c = self.point
            self._location, self._scale = -c / b, 1 / b
        else:
            solve = problem.solver  # It refuses what is too costly, before any logarithm is taken.
            x = problem.sample.values[: problem.sample.failures].tolist()
            self.origin, self.unit = x[len(x) // 2], self._distance(x[-1], x[0])
            scaled = {value: self.u(value) for value in set(x)}
            self._location, self._scale = solve([scaled[value] for value in x], lib)
            self.point = lib.ball(1 / self._scale), lib.ball(-self._location / self._scale)

    def _frame(self) -> tuple[Fraction, Any]:
        data, fixed = self.problem.data, self.problem.fixed
        if fixed and fixed.is_slope:
            return data.middle().item(), 1 / fixed.value if self.family.logarithmic else fixed.value
        low, high = (each.item() for each in data.extremes())
        if fixed:
            return fixed.value, self._distance(max(high, fixed.value), min(low, fixed.value))
        return data.middle().item(), self._distance(high, low)

    def _distance(self, x: Fraction, origin: Fraction) -> Any:
        return _log_ratio(x, origin, self.lib) if self.family.logarithmic else x - origin

    def u(self, x: Fraction) -> Any:
        return self._distance(x, self.origin) / self.unit

    def x(self, u: Any) -> Any:
        y = u * self.unit
        return _exp(y, self.lib) * self.origin if self.family.logarithmic else self.origin + y

    def slope_parameter(self, b: Any) -> Any:
        """The shape, or a location family's scale."""
        return b / self.unit if self.family.logarithmic else self.unit / b

    @cached_property
    def likelihood(self) -> Likelihood:
        rate = self.lib.ball(1 / self.unit)
        distance = np.frompyfunc(lambda x, origin: rate * self._distance(x, origin), 2, 1)
        scaled = self.problem.data.scaled(distance, np.array([self.origin]))
        return Likelihood(self.family, scaled, self.lib.prec)

    @cached_property
    def top(self) -> Sums:
        return self.likelihood.sums(*self.point, self.lib, valued=True)

    def parameters(self) -> list[Number]:
        """In the order of the family's names."""
        fixed, spread = self.problem.fixed, self._scale * self.unit
        if fixed and fixed.is_slope:
            spread = self.unit
        return [1 / spread, self.at(0)] if self.family.logarithmic else [self.at(0), spread]

    def at(self, z: Number) -> Any:
        if isinstance(z, Ball) or z:
            return self.x(self._location + self._scale * z)
        exact = self.problem.exact_location
        return self.x(self._location) if exact is None else exact

    def quantile(self, p: Fraction) -> Any:
        return self.at(standard_quantile(self.family, p, self.lib))

    def tail(self, name: str, x: Fraction) -> Number:
        """F(x) for the name "cdf", or else 1 - F(x)."""
        if self.family.logarithmic and x <= 0:
            return int(name != "cdf")
        return self.chance(name, self.point[0] * self.u(x) + self.point[1])

    def chance(self, name: str, z: Ball) -> Ball:
        law, far = law_terms(self.family), 2**_LONGEST_LOGARITHM
        rising = z if name == "cdf" else -z
        # The Gumbel law's steep tail is as small at 28 as any other is at exp(28).
        steep = self.family.law is Law.GUMBEL and (name == "cdf") == self.family.mirrored
        if (-rising - (_LONGEST_LOGARITHM * 7 // 10 if steep else far)).is_positive:
            raise LimitError(f"the {name} is below exp(-1e12) there, and too small to be written")
        return _exp((law.cdf if name == "cdf" else law.survival)(z, self.lib, True)[0], self.lib)

    def standardised(self, values: Sequence[Fraction]) -> Floats:
        """Roughly Z at each value."""
        b, c = (each.centre() for each in self.point)
        return np.array([double(b * self.u(x) + c) for x in values])

    def mean(self) -> Any:
        family, lib = self.family, self.lib
        if not family.logarithmic:
            return self.at(0 if family.law is Law.LOGISTIC else -family.sign * lib.euler)
        shape, scale = self.parameters()
        s: Any = Fraction(1) / shape
        if family.law is Law.GUMBEL:
            return scale * _gamma(1 + s, lib)
        if s >= 1 if isinstance(s, Fraction) else (s - 1).is_positive:
            return INFINITY
        return scale * _gamma(1 + s, lib) * _gamma(2 - s, lib) / (1 - s)

    def log_likelihood_at(self, first: Fraction, second: Fraction) -> Ball:
        """At these parameters, in the order of the family's names."""
        place, slope = (second, first) if self.family.logarithmic else (first, 1 / second)
        b = self.lib.ball(slope * self.unit)
        return self._of_x(self.likelihood.sums(b, -b * self.u(place), self.lib, valued=True).value)

    def log_likelihood(self) -> Ball:
        return self._of_x(self.top.value)

    def _of_x(self, total: Ball) -> Ball:
        """The density of x is that of u over the unit, and in a positive family over x too."""
        for group in self.problem.data.groups:
            if group.kind is Censoring.EXACT:
                total -= group.units * self.lib.log(self.unit)
                if self.family.logarithmic:
                    counts, u = group.weights.tolist(), self.likelihood.data.groups[0].values
                    total -= sum(x * count for x, count in zip(u, counts, strict=True)) * self.unit
                    total -= group.units * self.lib.log(self.origin)
        return total

    def covariance_of(self, first: tuple[Any, Any], second: tuple[Any, Any]) -> Any:
        """Of two functions of (b, c) with these gradients, from the observed information."""
        top, fixed, ((p, q), (r, s)) = self.top, self.problem.fixed, (first, second)
        if fixed:
            return q * s / top.cc if fixed.is_slope else p * r / top.bb
        return (p * r * top.cc - (p * s + q * r) * top.bc + q * s * top.bb) / top.determinant

    def covariance(self, i: int, j: int) -> Any:
        """Of the parameters at these places among the family's names."""
        fixed, names = self.problem.fixed, self.family.parameters
        if fixed and fixed.name in (names[i], names[j]):
            return 0
        if i != j and self.problem.mirror is not None:
            return 0
        (b, c), (first, second) = self.point, self.parameters()
        rate = self.unit * second if self.family.logarithmic else self.unit
        of_place = rate * c / b / b, -rate / b
        gradients = (
            ((first / b, 0), of_place) if self.family.logarithmic else (of_place, (-second / b, 0))
        )
        return self.covariance_of(gradients[i], gradients[j])

    def root(self, variance: Any) -> Any:
        return self.lib.power(variance, Fraction(1, 2)) if isinstance(variance, Ball) else 0


def _log_ratio(x: Fraction, origin: Fraction, lib: Functions) -> Ball:
    """With a small relative error, however close the two are."""
    top, bottom = x.numerator * origin.denominator, x.denominator * origin.numerator
    if top == bottom:
        return lib.ball(0)
    prec = lib.prec + max(0, bottom.bit_length() - (top - bottom).bit_length())
    shift = prec + max(0, bottom.bit_length() - top.bit_length())
    return lib.ball(_elementary.log(Ball((top << shift) // bottom, 1, -shift, prec)))


def _exp(y: Any, lib: Functions) -> Ball:
    y = lib.ball(y)
    if (y * y - 4 ** (_LONGEST_LOGARITHM + 1)).is_positive:
        raise LimitError("a result is beyond exp(1e12) or below exp(-1e12), and cannot be written")
    return lib.exp(y)


def _gamma(x: Any, lib: Functions) -> Any:
    """For x > 0.9, where the slope of log Gamma is at most x in size."""
    if not isinstance(x, Ball):
        return lib.gamma(x)
    if x.magnitude > _LONGEST_LOGARITHM - 6:
        raise LimitError("the mean is beyond exp(1e11), and cannot be written")
    if not (x - Fraction(9, 10)).is_positive:
        raise TooWideError("the argument of Gamma is not known to be large enough")
    return lib.gamma(x.midpoint) * lib.exp(Ball(0, x.rad, x.exp + x.magnitude, x.prec))
