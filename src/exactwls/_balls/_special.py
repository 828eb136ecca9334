"""Special functions on balls: the ``lib`` that the generated kernels call."""

import math
from fractions import Fraction
from functools import cached_property
from itertools import count

from exactwls._balls import _elementary
from exactwls._balls._ball import Ball, Number

_LAST_EXACT_GAMMA = 2001


class Functions:
    """Functions at one precision, with proved radii. An instance remembers what it has computed."""

    def __init__(self, prec: int) -> None:
        self.prec = prec
        self._gammas: dict[Fraction | int, Ball] = {}
        self._polygammas: dict[tuple[int, Fraction | int], Ball] = {}

    def ball(self, x: Number) -> Ball:
        return Ball.of(x, self.prec)

    @cached_property
    def pi(self) -> Ball:
        return _elementary.pi(self.prec)

    @cached_property
    def euler(self) -> Ball:
        return _elementary.euler(self.prec)

    def log(self, x: Number) -> Ball:
        return _elementary.log(self.ball(x))

    def exp(self, x: Number) -> Ball:
        return _elementary.exp(self.ball(x))

    def expm1(self, x: Ball) -> Ball:
        """exp(x) - 1, at a precision raised by the bits that cancel."""
        wider = Ball.of(x, self.prec - min(0, x.magnitude))
        return self.ball(_elementary.exp(wider) - 1)

    def power(self, base: Number, exponent: Fraction | int) -> Ball:
        if exponent.denominator == 1:
            return self.ball(base) ** exponent.numerator
        return self.exp(self.log(base) * exponent)

    def zeta(self, k: int) -> Ball:
        return self.polygamma(k - 1, 1) / (_sign(k) * math.factorial(k - 1))

    def dilog(self, x: Fraction | int) -> Number:
        """Li2(x) for x <= 1. Landen's identity and Euler's reflection bring x into [0, 1/2]."""
        if x < 0:
            return -self.dilog(Fraction(x, x - 1)) - self.log(1 - x) ** 2 / 2
        if 2 * x > 1:
            logs = self.log(x) * self.log(1 - x) if x < 1 else 0
            return self.pi**2 / 6 - logs - self.dilog(1 - x)
        if not x:
            return 0
        total, power = self.ball(0), self.ball(x)
        bits_a_term = math.log2(x.denominator) - math.log2(x.numerator)
        for k in range(1, math.ceil(self.prec / bits_a_term) + 2):
            total, power = total + power / (k * k), power * x
        return total.widened(2 * power)  # each later term is under half of the one before

    def gamma(self, x: Fraction | int) -> Ball | Fraction:
        """Gamma(x) away from its poles; exact at small integers."""
        if x.denominator == 1 and x <= _LAST_EXACT_GAMMA:
            return Fraction(math.factorial(x.numerator - 1))
        if x not in self._gammas:
            steps = self._steps_to_stirling(x)
            y, rising = self.ball(x + steps), self.ball(1)
            for step in range(steps):
                rising *= x + step
            leading = (y - Fraction(1, 2)) * self.log(y) - y + self.log(2 * self.pi) / 2
            self._gammas[x] = self.exp(leading + self._stirling_series(-1, y)) / rising
        return self._gammas[x]

    def polygamma(self, k: int, x: Fraction | int) -> Ball:
        """The k-th derivative of the digamma function at x > 0."""
        known = self._polygammas
        if (k, x) not in known:
            if (k, x - 1) in known:
                known[k, x] = known[k, x - 1] + self._polygamma_step(k, x - 1)
            elif (k, x + 1) in known:
                known[k, x] = known[k, x + 1] - self._polygamma_step(k, x)
            else:
                known[k, x] = self._polygamma_by_stirling(k, x)
        return known[k, x]

    def _polygamma_step(self, k: int, x: Fraction | int) -> Ball:
        """The value at x + 1 less the value at x."""
        return self.ball(_sign(k) * math.factorial(k)) / x ** (k + 1)

    def _polygamma_by_stirling(self, k: int, x: Fraction | int) -> Ball:
        steps = self._steps_to_stirling(x)
        y = self.ball(x + steps)
        leading = math.factorial(k - 1) / y**k if k else -self.log(y)
        far = leading + math.factorial(k) / (2 * y ** (k + 1)) + self._stirling_series(k, y)
        return -_sign(k) * far - sum(self._polygamma_step(k, x + step) for step in range(steps))

    def _steps_to_stirling(self, x: Fraction | int) -> int:
        # The series' least term is about exp(-2 pi y), far below the precision at this y.
        return max(0, math.ceil(self.prec // 2 + 20 - x))

    def _stirling_series(self, k: int, y: Ball) -> Ball:
        """The sum over j >= 1 of B_2j (2j+k-1)!/((2j)! y**(2j+k)); k = -1 serves log Gamma.

        For real y > 0 the series envelops its sum: the error is at most the first term left out.
        """
        inverse_square = 1 / (y * y)
        factor = y**-k * inverse_square * Fraction(math.factorial(k + 1), 2)
        total, negligible = self.ball(0), factor.magnitude - self.prec
        for index in count(2, 2):
            term = factor * _elementary.bernoulli(index)
            if term.magnitude < negligible:
                break
            total += term
            factor *= inverse_square * ((index + k) * (index + k + 1)) / ((index + 1) * (index + 2))
        return total.widened(term)


def exact_root(x: Fraction | int, degree: int) -> Fraction | None:
    """The root of x >= 0, if it is a fraction."""
    top, bottom = (_whole_root(int(part), degree) for part in (x.numerator, x.denominator))
    return None if top is None or bottom is None else Fraction(top, bottom)


def _whole_root(x: int, degree: int) -> int | None:
    if x < 2 or degree >= x.bit_length():
        return x if x < 2 else None
    root = 1 << -(-x.bit_length() // degree)
    while (lower := ((degree - 1) * root + x // root ** (degree - 1)) // degree) < root:
        root = lower
    return root if root**degree == x else None


def _sign(k: int) -> int:
    return -1 if k % 2 else 1
