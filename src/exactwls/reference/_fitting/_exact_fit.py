"""Fitting a sample, taken exactly, to any precision."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import mpmath
import numpy as np

from exactwls._balls import Ball, Functions, Mpf, Number, to_mpf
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
    Sample,
    Values,
    as_sequence,
    censoring_flags,
    check_method,
    check_support,
    ordered_sample,
    warn_if_biased,
)
from exactwls.families import Family, get_family
from exactwls.reference._fitting._likelihood import likelihood
from exactwls.reference._fitting._regression import regression

MAX_VALUES = 100_000

_GUARD = 32
_SPARE_DIGITS = 20  # so that rounding again, to print, leaves the last digit right


@public_in("exactwls.reference")
@dataclass(frozen=True, eq=False, repr=False)
class ExactFit(Estimate[Mpf]):
    """The result of ``reference.fit``. It prints as a summary, with the digits asked for."""

    digits: int

    @property
    def printed(self) -> dict[str, str]:
        """Both estimates by name, as decimals of the digits asked for."""
        return {name: _printed(value, self.digits) for name, value in self.parameters.items()}

    def __str__(self) -> str:
        return tabulated(self, list(self.printed.items()))


def _printed(value: Mpf, digits: int) -> str:
    text: str = mpmath.nstr(value, digits, strip_zeros=False)
    return text.replace(".e", "e").removesuffix(".")


def fit(
    data: Iterable[Real],
    family: str,
    method: str = "wls",
    *,
    censored: Iterable[Any] | None = None,
    digits: int = 50,
) -> ExactFit:
    """The estimates of ``exactwls.fit``, each within 10**-digits relative under a proved bound.

    ``wls`` minimises the sum of (E[Z_r] - b y_r - c)**2 / Var(Z_r), with y the ordered x or log x
    (paper, equation 5). ``ml`` is enclosed by an interval Newton step. The data are taken exactly,
    so give decimals as strings. For up to 100,000 values; the regressions also have the limits of
    ``moments``, or of ``covariance`` for ``gls`` and ``blue``.

    >>> from mpmath import nstr
    >>> nstr(fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull", "ml", digits=25).shape, 15)
    '1.86549050050449'
    >>> fit(["-2.5", "-1", "1", "2.5"], "logistic").location
    mpf('0.0')
    """
    chosen, method, digits = get_family(family), check_method(method), check_digits(digits)
    values = _exact_values(data, chosen)
    sample = ordered_sample(values, censoring_flags(censored, data, len(values)), method)
    first, second = to_mpf(_enclosure(sample, chosen, method), digits + _SPARE_DIGITS)
    warn_if_biased(method)
    return ExactFit(chosen.name, method, sample.n, sample.failures, (first, second), digits)


def _exact_values(data: object, family: Family) -> Values:
    items = as_sequence("data", data)
    if getattr(items, "ndim", 1) != 1:
        raise ArgumentError(f"data must hold one sample; got the shape {items.shape}")
    if len(items) > MAX_VALUES:
        raise LimitError(
            f"at most {MAX_VALUES} values can be fitted at high precision; got {len(items)}"
        )
    exact = (_exact(f"data[{index}]", item) for index, item in enumerate(items))
    values = np.fromiter(exact, object, len(items))
    with np.errstate(invalid="ignore"):
        check_support(values, family, lambda index: f"data[{index}] is {_shown(items[index])}")
    return values


def _exact(place: str, item: Real) -> Fraction | float:
    """NaN and the infinities are left for ``check_support``, which words the error."""
    if isinstance(item, float | np.floating) and not math.isfinite(item):
        return float(item)
    return exact_real(place, item)


def _shown(item: Real) -> str:
    return brief(item.item() if isinstance(item, np.generic) else item)


def _enclosure(sample: Sample, family: Family, method: str) -> Callable[[int], list[Number]]:
    """Of the two parameters, in the order of the family's names."""
    k, x = sample.failures, sample.values.tolist()
    solve = likelihood(family, k) if method == "ml" else regression(family, method, sample.n, k)
    x = x if method == "ml" else x[:k]
    # From the middle failure and in units of the span, no digit is lost to what the values share.
    origin, top = x[k // 2], max(x[k - 1], x[-1])
    centre = _exact_location(sample, family, method)

    def enclose(bits: int) -> list[Number]:
        lib = Functions(bits + _GUARD)
        if not family.logarithmic:
            span = top - x[0]
            location, scale = solve([(value - origin) / span for value in x], lib)
            return [origin + location * span if centre is None else centre, scale * span]
        span = _log(top / x[0], lib)
        scaled = {value: _log(value / origin, lib) / span for value in set(x)}
        location, scale = solve([scaled[value] for value in x], lib)
        return [1 / (scale * span), lib.exp(location * span) * origin]

    return enclose


def _exact_location(sample: Sample, family: Family, method: str) -> Fraction | None:
    """The location where symmetry fixes it. It may be zero, which no enclosure could settle."""
    k, x = sample.failures, sample.values
    if k == sample.n and family.is_balanced(k, range(1, k + 1)):
        sums = set(x + x[::-1])
        return sums.pop() / 2 if len(sums) == 1 else None
    # A line through two points, of which the second is the median of a symmetric law.
    through_median = method != "ml" and k == 2 and family.is_balanced(sample.n, [2])
    return x[1] if through_median else None


def _log(ratio: Fraction, lib: Functions) -> Ball:
    """With a small relative error, however close the ratio is to 1."""
    cancelled = max(0, -lib.ball(ratio - 1).magnitude)
    return lib.ball(Functions(lib.prec + cancelled).log(ratio))
