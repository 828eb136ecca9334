"""The language of closed forms, evaluated on balls by a parser of its own. Nothing is run.

    sum     = product {("+" | "-") product}
    product = signed {("*" | "/") signed}
    signed  = "-" signed | atom ["**" signed]
    atom    = integer | constant | function "(" sum {"," sum} ")" | "(" sum ")"

Released tables hold these forms, so the language may grow but never shrink.
"""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cache

from exactwls._balls import Ball, Functions, Number

_TOKEN = re.compile(r"[0-9]+|[A-Za-z]+|\*\*|\S")
_MAX_DEPTH = 50
_MAX_BITS = 2**20
"""The size of a power. Ours are far smaller, and 9**9**9 would never finish."""
_MAX_ARGUMENT = 10**4


class NotAClosedFormError(ValueError):
    """The text is outside the language, or has no real value."""


class Evaluator:
    """Closed forms at one precision. It remembers the functions' values, which a table repeats."""

    def __init__(self, bits: int) -> None:
        self._lib = Functions(bits)
        self._apply = cache(self._function)

    def __call__(self, text: str) -> Number:
        self._tokens = ["", *reversed(_TOKEN.findall(text))]
        try:
            value = self._sum(0)
        except ZeroDivisionError:
            raise NotAClosedFormError("it divides by zero") from None
        self._expect("")
        return value

    def _take(self, *wanted: str) -> str | None:
        return self._tokens.pop() if self._tokens[-1] in wanted else None

    def _expect(self, token: str) -> None:
        if self._take(token) is None:
            raise self._unexpected()

    def _unexpected(self) -> NotAClosedFormError:
        token = self._tokens[-1]
        return NotAClosedFormError(f"{token[:20]!r} is out of place" if token else "it ends early")

    def _sum(self, depth: int) -> Number:
        total = self._product(depth)
        while sign := self._take("+", "-"):
            term = self._product(depth)
            total = total + term if sign == "+" else total - term
        return total

    def _product(self, depth: int) -> Number:
        total = self._signed(depth)
        while sign := self._take("*", "/"):
            factor = self._signed(depth)
            total = total * (factor if sign == "*" else Fraction(1) / factor)
        return total

    def _signed(self, depth: int) -> Number:
        if depth > _MAX_DEPTH:
            raise NotAClosedFormError("it is nested too deeply")
        if self._take("-"):
            return -self._signed(depth + 1)
        base = self._atom(depth + 1)
        return _power(self._lib, base, self._signed(depth + 1)) if self._take("**") else base

    def _atom(self, depth: int) -> Number:
        if re.match("[0-9]", self._tokens[-1]):
            return Fraction(Decimal(self._tokens.pop()))  # int() refuses thousands of digits
        if constant := self._take("pi", "EulerGamma"):
            return self._lib.pi if constant == "pi" else self._lib.euler
        name = self._take(*_FUNCTIONS)
        self._expect("(")
        arguments = [self._sum(depth)]
        while name == "polylog" and len(arguments) < 2:
            self._expect(",")
            arguments.append(self._sum(depth))
        self._expect(")")
        return self._apply(name, *arguments) if name else arguments[0]

    def _function(self, name: str, *arguments: Number) -> Number:
        return _FUNCTIONS[name](self._lib, *arguments)


def _rational(name: str, x: Number) -> Fraction:
    if isinstance(x, Ball) or abs(Fraction(x)) > _MAX_ARGUMENT:
        raise NotAClosedFormError(f"{name} must be a rational of size at most {_MAX_ARGUMENT}")
    return Fraction(x)


def _log(lib: Functions, x: Number) -> Number:
    if (-x).is_positive if isinstance(x, Ball) else x <= 0:
        raise NotAClosedFormError("it takes a logarithm or a root of what is not positive")
    return lib.log(x)


def _exp(lib: Functions, argument: Number) -> Number:
    x = lib.ball(argument)
    if x.magnitude >= _MAX_BITS.bit_length() and 2 * x.rad < abs(x.mid):
        raise NotAClosedFormError("a power is too large")
    return lib.exp(x)


def _power(lib: Functions, base: Number, exponent: Number) -> Number:
    power = _rational("an exponent", exponent)
    if isinstance(base, Ball):
        size = abs(base.magnitude)
    else:
        size = max(base.numerator.bit_length(), base.denominator.bit_length())
    if size * abs(power) > _MAX_BITS:
        raise NotAClosedFormError("a power is too large")
    if power.denominator > 1:
        return lib.exp(_log(lib, base) * power)
    return (base if isinstance(base, Ball) else Fraction(base)) ** power.numerator


def _gamma(lib: Functions, argument: Number) -> Number:
    x = _rational("the argument of gamma", argument)
    if x <= 0 and x.denominator == 1:
        raise NotAClosedFormError("it takes gamma at a pole")
    return lib.gamma(x)


def _polylog(lib: Functions, order: Number, argument: Number) -> Number:
    x = _rational("the argument of polylog", argument)
    if order != 2 or x > 1:
        raise NotAClosedFormError("polylog is known only as polylog(2, x), for x <= 1")
    return lib.dilog(x)


_FUNCTIONS: dict[str, Callable[..., Number]] = {
    "exp": _exp,
    "log": _log,
    "sqrt": lambda lib, x: _power(lib, x, Fraction(1, 2)),
    "gamma": _gamma,
    "polylog": _polylog,
}
