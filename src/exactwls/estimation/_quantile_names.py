"""The names that quantiles go by in different trades: B10, HC5 and T100."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from exactwls._core import ArgumentError, brief, exact_real
from exactwls._core.arrays import Floats, as_sequence
from exactwls._io import percent
from exactwls.estimation._fitting import probability
from exactwls.families import Family, Law

_NAME = re.compile(r"\s*(B|HC|T)([0-9]*\.?[0-9]+(?:e[-+]?[0-9]+)?)\s*", re.IGNORECASE | re.ASCII)


@dataclass(frozen=True)
class Quantile:
    p: float
    label: str
    caption: str = ""
    """Which tail the name refers to."""


def read_quantiles(given: object, family: Family) -> tuple[Floats, list[Quantile]]:
    """One quantile or many, each a probability or a name: their probabilities, and their names."""
    many = isinstance(given, Iterable) and not isinstance(given, str)
    array = np.asarray(as_sequence("p", given) if many else given, dtype=object)
    found = [_read(item, family) for item in array.flat]
    return np.reshape([each.p for each in found], array.shape), found


def unnamed(p: float) -> Quantile:
    return Quantile(p, f"B{percent(p)}")


def _read(item: object, family: Family) -> Quantile:
    match = _NAME.fullmatch(item) if isinstance(item, str) else None
    if match is None:
        return unnamed(probability(item))
    kind, text = match[1].upper(), match[2]
    number, label = exact_real(f"the number in {brief(item)}", text), kind + text
    if kind == "T":
        return _return_level(number, label, family)
    p = probability(number / 100, label)
    if kind == "B":
        return unnamed(p)
    return Quantile(p, label, f"{label} is in the lower tail: {text}% of values lie below it.")


def _return_level(period: Fraction, label: str, family: Family) -> Quantile:
    """The extremes of a law of minima are low, and those of any other are taken to be high."""
    if period <= 1:
        raise ArgumentError(f"a return period must be more than 1; got {label}")
    low = family.law is Law.GUMBEL and not (family.mirrored or family.logarithmic)
    tail, side = ("lower", "below") if low else ("upper", "above")
    caption = f"{label} is in the {tail} tail: one value in {label[1:]} lies {side} it."
    return Quantile(probability(1 / period if low else 1 - 1 / period, label), label, caption)
