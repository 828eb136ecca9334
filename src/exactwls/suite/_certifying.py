"""A case's true values under every name, from ``reference.fit``."""

import math
import sys
import warnings
from collections.abc import Collection, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

from exactwls import reference
from exactwls._balls import Ball, Functions, Mpf, Number, bits_for, to_text
from exactwls._core import DataError, LimitError, Real, exact_real
from exactwls.families import Family, Law, get_family
from exactwls.suite._catalogue import DIGITS, Case
from exactwls.suite._value_names import BOUNDS, NAMES, REGRESSIONS

_TENTH = Fraction(1, 10)
_SPARE = 16


class Truth:
    """The fit of a case by one method. It raises DataError where there is none."""

    def __init__(self, case: Case, method: str = "ml", **variant: str) -> None:
        self.case, self.family, self.method = case, get_family(case.family), method
        self.variant = variant
        self._fit = cache(self._fit_at)

    def _fit_at(self, digits: int) -> reference.ExactFit:
        case = self.case
        rows: dict[str, Any] = {"upper": case.upper, "counts": case.counts, **self.variant}
        # Advice on the choice of a method is for those who fit, not for those who check.
        with warnings.catch_warnings(action="ignore"):
            return reference.fit(case.lower, case.family, self.method, digits=digits, **rows)

    def values(self, wanted: Collection[str] = NAMES, level: Real = "0.95") -> dict[str, str]:
        """Correctly rounded, if float64 can hold them. Bounds and ``mrr_`` must be wanted."""
        names: list[str] = []

        def enclose(bits: int) -> list[Number]:
            fit = self._fit(max(DIGITS + _SPARE, math.ceil(bits * math.log10(2))))
            found = self._enclosures(fit, wanted, level)
            # No enclosure could settle a hidden zero, such as the logarithm of a scale of 1.
            names[:] = names or [name for name, x in found.items() if not _holds_zero(x)]
            return [found[name] for name in names]

        texts = to_text(enclose, DIGITS)
        values = dict(zip(names, texts, strict=True))
        for prefix, options in REGRESSIONS.items():
            if any(name.startswith(prefix) for name in wanted):
                with suppress(DataError):
                    line = Truth(self.case, "mrr", **options)._fit(DIGITS)
                    values |= {f"{prefix}_{name}": text for name, text in line.printed.items()}
        return {name: _spelled(values[name]) for name in NAMES if _is_double(values.get(name))}

    def lost(self, first: Decimal, scale: Decimal) -> float:
        """The log-likelihood that these parameters lose. It is infinite for impossible ones."""
        positive = (first, scale) if self.family.logarithmic else (scale,)
        if not (first.is_finite() and scale.is_finite()) or min(positive) <= 0:
            return math.inf
        fit = self._fit(DIGITS + _SPARE)
        try:
            theirs = exact_real("the log-likelihood", fit.log_likelihood_at(first, scale))
            return max(0.0, float(exact_real("the maximum", fit.log_likelihood) - theirs))
        except (LimitError, OverflowError):
            return math.inf

    def _enclosures(
        self, fit: reference.ExactFit, wanted: Collection[str], level: Real
    ) -> dict[str, Any]:
        given = fit.parameters | {"log_likelihood": fit.log_likelihood, "b10": fit.quantile(_TENTH)}
        with suppress(LimitError):  # it is far beyond float64
            given["mean"] = fit.mean
        if self.method == "ml":
            given |= {f"{name}_se": error for name, error in fit.standard_errors.items()}
            given |= {"covariance": fit.covariance[0, 1]} | _bounds(fit, wanted, level)
        lib = Functions(bits_for(fit.digits) + _SPARE)
        values = {
            name: _ball(value, fit.digits, lib)
            for name, value in given.items()
            if abs(value) < sys.float_info.max and (not value or abs(value) > sys.float_info.min)
        }
        if not values.keys() >= given.keys() - {"mean", *BOUNDS}:
            raise LimitError("the fit is beyond the range of float64: change the units")
        return values | _other_forms(self.family, values, lib)


def _bounds(fit: reference.ExactFit, wanted: Collection[str], level: Real) -> dict[str, Mpf]:
    """An end that the data leave open is left out."""
    bounds: dict[str, Mpf] = {}
    for kind in dict.fromkeys(BOUNDS[name][1] for name in wanted if name in BOUNDS):
        for key, interval in fit.intervals("B10", level=level, kind=kind).items():
            ends = {"lower": interval.low, "upper": interval.high}
            name = key if isinstance(key, str) else "b10"
            bounds |= {f"{name}_{kind}_{side}": end for side, end in ends.items() if end}
    return bounds


def _ball(value: Mpf, digits: int, lib: Functions) -> Ball:
    """All that ``reference`` promises of it."""
    centre = lib.ball(exact_real("a value", value))
    return centre.widened(centre * Fraction(2, 10**digits))


def _other_forms(family: Family, values: Mapping[str, Ball], lib: Functions) -> dict[str, Any]:
    """Each with its derivatives by the two parameters, which carry the covariance over."""
    first, scale = (values[name] for name in family.parameters)
    hazard = lib.log(1 / (_TENTH if family.mirrored else 1 - _TENTH))
    z = family.sign * lib.log(hazard) if family.law is Law.GUMBEL else -lib.log(9)
    forms: dict[str, tuple[Any, Any, Any]] = {
        "log_scale": (lib.log(scale), 0, 1 / scale),
        "rate": (1 / scale, 0, -1 / (scale * scale)),
    }
    others = {}
    if family.logarithmic:
        b10, log_shape = values["b10"], lib.log(first)
        forms |= {
            "mu": forms["log_scale"],
            "sigma": (1 / first, -1 / (first * first), 0),
            "log_shape": (log_shape, 1 / first, 0),
            "log_sigma": (-log_shape, -1 / first, 0),
            "b10": (b10, -b10 * z / (first * first), b10 / scale),
        }
        if (exponent := -first * forms["log_scale"][0]).magnitude <= 10:
            others["power_rate"] = lib.exp(exponent)
    else:
        forms |= {"mu": (first, 1, 0), "sigma": (scale, 0, 1), "log_sigma": forms["log_scale"]}
        forms["b10"] = values["b10"], 1, z
    others |= {name: value for name, (value, *_) in forms.items()}
    if "covariance" not in values:
        return others
    (a, b), both = (values[f"{name}_se"] for name in family.parameters), values["covariance"]

    def covariance(one: str, other: str) -> Any:
        (_, p, q), (_, r, s) = forms[one], forms[other]
        return p * r * a * a + (p * s + q * r) * both + q * s * b * b

    others |= {f"{x}_se": lib.power(covariance(x, x), Fraction(1, 2)) for x in forms}
    return others | {f"mu_{x}_covariance": covariance("mu", x) for x in ("sigma", "log_sigma")}


def _holds_zero(number: Number) -> bool:
    return isinstance(number, Ball) and abs(number.mid) <= number.rad != 0


def _is_double(text: str | None) -> bool:
    size = math.nan if text is None else abs(float(text))
    return sys.float_info.min < size < math.inf or (size == 0 and not Decimal(text or 0))


def _spelled(text: str) -> str:
    """With no leading zeros, which pandas would count among the 17 digits that it reads."""
    return f"{Decimal(text):e}" if text.lstrip("-").startswith("0.0") and float(text) else text
