"""Fitting a sample, taken exactly, to any precision."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from exactwls._balls import Ball, Functions, Mpf, Number, lossless, to_double, to_mpf, to_text
from exactwls._core import (
    ArgumentError,
    Estimate,
    LimitError,
    Real,
    brief,
    check_digits,
    exact_real,
    public_in,
    tabulated,
)
from exactwls._core.arrays import (
    Flags,
    Floats,
    Sample,
    Values,
    as_sequence,
    censoring_flags,
    check_method,
    ordered_sample,
    select_units,
    unit_counts,
    warn_if_biased,
    warn_of_late_survivors,
)
from exactwls.families import Family, get_family
from exactwls.reference._fitting._likelihood import likelihood
from exactwls.reference._fitting._regression import regression

MAX_VALUES = 100_000

_GUARD = 32
_SPARE_DIGITS = 20


@public_in("exactwls.reference")
@dataclass(frozen=True, eq=False, repr=False)
class ExactFit(Estimate[Mpf]):
    """The result of ``reference.fit``. It prints as a summary, with the digits asked for."""

    digits: int
    _texts: tuple[str, ...] | None = None
    """None in a pickle of version 0.1.0, whose estimates are rounded as they stand."""

    @property
    def printed(self) -> dict[str, str]:
        """Both estimates by name, correctly rounded to the digits asked for, with ties to even."""
        texts = self._texts or to_text(lambda bits: list(map(_ball, self._values)), self.digits)
        return dict(zip(self.parameters, texts, strict=True))

    def __str__(self) -> str:
        return tabulated(self, list(self.printed.items()))


def _ball(value: Mpf) -> Ball:
    sign, mantissa, exponent, size = value._mpf_
    return Ball(int(-mantissa if sign else mantissa), 0, exponent, size + 64)


def fit(
    data: Iterable[Real],
    family: str,
    method: str = "wls",
    *,
    censored: Iterable[Any] | None = None,
    counts: Iterable[Any] | None = None,
    digits: int = 50,
) -> ExactFit:
    """The estimates of ``exactwls.fit``, each within 10**-digits relative under a proved bound.

    ``wls`` minimises the sum of (E[Z_r] - b y_r - c)**2 / Var(Z_r), with y the ordered x or log x
    (paper, equation 5). ``ml`` is enclosed by an interval Newton step. The data are taken exactly,
    so give decimals as strings. For up to 100,000 units; the regressions also have the limits of
    ``moments``, or of ``covariance`` for ``gls`` and ``blue``, under the sample's censoring.

    >>> fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull", "ml", digits=15).printed["shape"]
    '1.86549050050449'
    >>> fit(["-2.5", "-1", "1", "2.5"], "logistic").location
    mpf('0.0')
    """
    chosen, method, digits = get_family(family), check_method(method), check_digits(digits)
    sample = ordered_sample(*_exact_units(data, censored, counts, chosen), method)
    line = _Line(sample, chosen, method, digits)
    enclose = cache(line.enclose)
    first, second = map(lossless, to_mpf(enclose, digits + _SPARE_DIGITS))
    texts = tuple(to_text(enclose, digits, sample.values, _SPARE_DIGITS))
    if method != "ml" and len(late := sample.last_and_later) > 1:
        warn_of_late_survivors(chosen, method, line.standardised(late.tolist()))
    warn_if_biased(method)
    return ExactFit(chosen.name, method, sample.n, sample.failures, (first, second), digits, texts)


def _exact_units(
    data: object, censored: object, counts: object, family: Family
) -> tuple[Values, Flags | None]:
    items = as_sequence("data", data)
    if getattr(items, "ndim", 1) != 1:
        raise ArgumentError(f"data must hold one sample; got the shape {items.shape}")
    if len(items) > MAX_VALUES:
        raise LimitError(
            f"at most {MAX_VALUES} values can be fitted at high precision; got {len(items)}"
        )
    exact = (_exact(f"data[{index}]", item) for index, item in enumerate(items))
    values = np.fromiter(exact, object, len(items))
    flags = censoring_flags(censored, data, len(values))
    repeats = unit_counts(counts, data, len(values), MAX_VALUES)
    with np.errstate(invalid="ignore"):
        units = select_units(
            values, flags, repeats, family, lambda i: f"data[{i}] is {_shown(items[i])}"
        )
    return values[units], None if flags is None else flags[units]


def _exact(place: str, item: Real) -> Fraction | float:
    """NaN and the infinities are left for ``select_units``, which words the error."""
    if isinstance(item, float | np.floating) and not math.isfinite(item):
        return float(item)
    return exact_real(place, item)


def _shown(item: Real) -> str:
    return brief(item.item() if isinstance(item, np.generic) else item)


class _Line:
    """The fitted line, at any precision."""

    def __init__(self, sample: Sample, family: Family, method: str, digits: int) -> None:
        k, x = sample.failures, sample.values.tolist()
        self._family, self._x = family, x if method == "ml" else x[:k]
        self._solve = (
            likelihood(family, k)
            if method == "ml"
            else regression(family, method, sample.pattern, digits)
        )
        # From the middle failure and in units of the span, no digit is lost to what values share.
        self._origin, self._top = x[k // 2], max(x[k - 1], self._x[-1])
        self._centre = _exact_location(sample, family, method)

    def enclose(self, bits: int) -> list[Number]:
        """The two parameters, in the order of the family's names."""
        lib = Functions(bits + _GUARD)
        span = self._distance(self._top, self._x[0], lib)
        scaled = {value: self._distance(value, self._origin, lib) / span for value in set(self._x)}
        location, scale = self._solve([scaled[value] for value in self._x], lib)
        self._latest = offset, spread = location * span, scale * span
        if self._family.logarithmic:
            return [1 / spread, lib.exp(offset) * self._origin]
        return [self._origin + offset if self._centre is None else self._centre, spread]

    def standardised(self, values: Sequence[Fraction]) -> Floats:
        """Roughly Z at each value, by the last line that was enclosed."""
        lib = Functions(64)
        offset, spread = (lib.ball(each).centre() for each in self._latest)
        z = {x: (self._distance(x, self._origin, lib) - offset) / spread for x in set(values)}
        return np.array([to_double(z[x].midpoint) for x in values])

    def _distance(self, value: Fraction, origin: Fraction, lib: Functions) -> Any:
        return _log(value / origin, lib) if self._family.logarithmic else value - origin


def _exact_location(sample: Sample, family: Family, method: str) -> Fraction | None:
    """The location where symmetry fixes it. It may be zero, which no enclosure could settle."""
    k, x = sample.failures, sample.values
    complete = k == (sample.n if method in ("ml", "mrr") else sample.pattern.running)
    if complete and family.is_balanced(k, range(1, k + 1)):
        sums = set(x[:k] + x[k - 1 :: -1])
        return sums.pop() / 2 if len(sums) == 1 else None
    # A line through two points, of which the second is the median of a symmetric law.
    through_median = method not in ("ml", "mrr") and k == 2 and sample.pattern.removals is None
    return x[1] if through_median and family.is_balanced(sample.pattern.running, [2]) else None


def _log(ratio: Fraction, lib: Functions) -> Ball:
    """With a small relative error, however close the ratio is to 1."""
    cancelled = max(0, -lib.ball(ratio - 1).magnitude)
    return lib.ball(Functions(lib.prec + cancelled).log(ratio))
