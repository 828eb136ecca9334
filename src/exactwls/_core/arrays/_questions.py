"""What is asked of a fit: quantiles by their names in different trades, and kinds of bound."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Context
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from exactwls._core import (
    ArgumentError,
    Family,
    Law,
    PrecisionError,
    brief,
    check_choice,
    exact_real,
    short_real,
)
from exactwls._core.arrays._float64 import TINY, Values
from exactwls._core.arrays._units import as_sequence
from exactwls._io import percent

Quantiles: TypeAlias = Any
"""A probability or a name such as "B10", or many of them."""

SIDES = ("both", "lower", "upper")
TAILS = "F(x) is the fraction that has failed by x, and S(x) = 1 - F(x) the fraction that survives."

_NAME = re.compile(r"\s*(B|HC|T)([0-9]*\.?[0-9]+(?:e[-+]?[0-9]+)?)\s*", re.IGNORECASE | re.ASCII)
_CLOSE = 1e-8
_LEAST_TAIL = Fraction(1, 10**17)


@dataclass(frozen=True)
class Quantile:
    exact: Fraction
    label: str
    caption: str = ""
    """Which tail the name refers to."""

    @property
    def p(self) -> float:
        """The probability as a double, if that has the same quantile."""
        near = float(self.exact)
        if near < TINY or (1 - near < _CLOSE and near != self.exact):
            raise PrecisionError(
                f"the probability of {self.label} is so close to {round(near)} that rounding it to "
                "float64 would change its quantile: use reference.fit, or --digits"
            )
        return near


def read_quantiles(given: Quantiles, family: Family) -> Values:
    """One quantile or many, as an array of ``Quantile`` in the shape that was given."""
    many = isinstance(given, Iterable) and not isinstance(given, str)
    array = np.asarray(as_sequence("p", given) if many else given, dtype=object)
    found = (_read(item, family) for item in array.flat)
    return np.fromiter(found, object, array.size).reshape(array.shape)


def _read(item: object, family: Family) -> Quantile:
    match = _NAME.fullmatch(item) if isinstance(item, str) else None
    if match is None:
        if isinstance(item, float):
            return Quantile(_probability(item, brief(item)), f"B{percent(float(item))}")
        return _unnamed(_probability(exact_real("a quantile's probability", item), brief(item)))
    kind, text = match[1].upper(), match[2]
    number, label = exact_real(f"the number in {brief(item)}", text), kind + text
    if kind == "T":
        return _return_level(number, label, family)
    p = _probability(number / 100, label)
    if kind == "B":
        return _unnamed(p)
    return Quantile(p, label, f"{label} is in the lower tail: {text}% of values lie below it.")


def _probability(p: Fraction | float, shown: str) -> Fraction:
    if not 0 < p < 1:
        raise ArgumentError(
            f"a quantile's probability must lie between 0 and 1 (B10 is 0.1); got {shown}"
        )
    return Fraction(p)


def _unnamed(p: Fraction) -> Quantile:
    decimal = Context(60).divide(p.numerator, p.denominator)
    return Quantile(p, f"B{percent(decimal if decimal == p or float(p) in (0, 1) else float(p))}")


def _return_level(period: Fraction, label: str, family: Family) -> Quantile:
    """The extremes of a law of minima are low, and those of any other are taken to be high."""
    if period <= 1:
        raise ArgumentError(f"a return period must be more than 1; got {label}")
    low = family.law is Law.GUMBEL and not (family.mirrored or family.logarithmic)
    tail, side = ("lower", "below") if low else ("upper", "above")
    caption = f"{label} is in the {tail} tail: one value in {label[1:]} lies {side} it."
    return Quantile(1 / period if low else 1 - 1 / period, label, caption)


def check_has_errors(method: str) -> None:
    if method != "ml":
        raise AttributeError(
            f"standard errors come from the likelihood, and need the method 'ml'; got '{method}'"
        )


def check_side(side: object) -> str:
    return check_choice("side", side, SIDES)


def tail_chance(level: Fraction, side: str) -> Fraction:
    """The chance with which each bound is meant to miss."""
    least = 0 if side == "both" else Fraction(1, 2)
    if not least < level <= 1 - _LEAST_TAIL:
        bound = "" if side == "both" else "of a one-sided bound "
        raise ArgumentError(
            f"level {bound}must be a number between {float(least):g} and 1, such as 0.95; "
            f"got {short_real(level)}"
        )
    return (1 - level) / (2 if side == "both" else 1)


def bounds_text(low: str, high: str, side: str) -> str:
    return {"both": f"{low} to {high}", "lower": f"at least {low}", "upper": f"at most {high}"}[
        side
    ]


def bounds_title(level: Any, kind: str, side: str) -> str:
    """Such as "95% one-sided lower bounds, by the likelihood ratio"."""
    what = "two-sided intervals" if side == "both" else f"one-sided {side} bounds"
    how = {
        "wald": "Wald's method",
        "likelihood": "the likelihood ratio",
        "modified": "the modified likelihood ratio",
        "pivotal": "pivotal simulation",
        "bootstrap": "the bootstrap",
    }[kind]
    return f"{percent(level)}% {what}, by {how}"
