"""Fitting one sample, or many of one size, in float64."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from exactwls._core import ArgumentTypeError, DataError, Estimate, PrecisionError, brief
from exactwls._core.arrays import (
    Floats,
    Pattern,
    censoring_flags,
    check_method,
    check_support,
    ordered_sample,
    select_units,
    unit_counts,
    warn_if_biased,
    warn_of_late_survivors,
)
from exactwls._io import track
from exactwls.estimation._fitted import Fit, in_range
from exactwls.estimation._fitting import (
    BLOCK_VALUES,
    Lines,
    check_rounding,
    doubles,
    estimator,
    influential,
)
from exactwls.estimation._intervals import correction
from exactwls.families import get_family


def fit(
    data: Iterable[Any],
    family: str,
    method: str = "wls",
    *,
    censored: Iterable[Any] | None = None,
    counts: Iterable[Any] | None = None,
    unbiased: bool = False,
) -> Fit:
    """Estimate a family's two parameters from a sample, in float64.

    ``wls`` is the paper's estimator (its equation 5 and section 2.2). With y the ordered x, or
    log x in the positive families, it minimises the sum of (E[Z_r] - b y_r - c)**2 / Var(Z_r).
    The other methods are ``asymptotic``, ``ols``, ``gls``, ``blue``, ``mrr`` and ``ml``.

    ``censored`` holds a boolean for each value, true where it is right-censored, and ``counts``
    the number of units that share it. The regressions take the order of failures and censored
    values for a progressive censoring scheme. ``unbiased`` multiplies the shape, or a location
    family's scale, by the factor that removes its mean bias.

    For n up to 10**7 (5000 failures for ``gls`` and ``blue``). Against ``reference.fit`` of the
    same doubles, the shape and scale are within 1e-12 relative (the scale within 1e-12/shape for
    a shape below 1), and a location within 1e-12 * (scale + |location|). ``gls`` and ``blue`` lose
    a further (n/100)**2 past n = 100. A sample with no estimate raises ``DataError``.

    >>> print(fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull", "ml"))
    weibull fit by ml, n = 8
      shape  1.86549
      scale  48.6435
    """
    chosen, method = get_family(family), check_method(method)
    if not isinstance(unbiased, bool | np.bool_):
        raise ArgumentTypeError(f"unbiased must be True or False; got {brief(unbiased)}")
    values, given, describe = doubles("data", data, 1)
    flags = censoring_flags(censored, data, len(values))
    units = select_units(values, flags, unit_counts(counts, data, len(values)), chosen, describe)
    if not isinstance(units, slice):
        values, given, flags = values[units], given[units], None if flags is None else flags[units]
    if given.dtype.kind != "f":
        used = influential(values, flags, method)
        check_rounding(values[used], given[used], chosen)
    sample = ordered_sample(values, flags, method)
    adjustment = correction(chosen, method, sample) if unbiased else None
    line = plain = estimator(chosen, method, sample.pattern).lines(sample.values[None])
    if adjustment:
        factor = 1 / adjustment.factor if chosen.logarithmic else adjustment.factor
        line = replace(plain, spread=plain.spread * factor)
    first, second = _parameters(line, method, None)
    warn_if_biased(method)
    if method != "ml" and flags is not None and len(late := sample.last_and_later) > 1:
        warn_of_late_survivors(chosen, method, plain.standardised(late))
    estimates = first.item(), second.item()
    size = sample.n, sample.failures
    return Fit(chosen.name, method, *size, estimates, adjustment, sample, line, plain)


def fit_many(
    samples: Iterable[Iterable[Any]], family: str, method: str = "wls"
) -> Estimate[Floats]:
    """``fit`` of each row of complete samples, far faster than a loop and with the same results.

    Each parameter is an array with an entry for each row. A row with no estimate raises.

    >>> fit_many([[12, 19, 27, 33], [41, 58, 64, 90]], "weibull", "ml").shape.round(4)
    array([3.2669, 3.9267])
    """
    chosen, method = get_family(family), check_method(method)
    values, given, describe = doubles("samples", samples, 2)
    check_support(values, chosen, describe)
    if given.dtype.kind != "f":
        check_rounding(values, given, chosen)
    count, n = values.shape
    if n < 2:
        raise DataError(f"no estimate exists: each sample needs at least two values; got {n}")
    fitter, step = estimator(chosen, method, Pattern(n, n)), max(1, BLOCK_VALUES // n)
    estimates = np.empty((2, count))
    for start in track(range(0, count, step), "fitting"):
        block = np.sort(np.ascontiguousarray(values[start : start + step]))
        _check_spread(block, start)
        estimates[:, start : start + step] = _parameters(fitter.lines(block), method, start)
    warn_if_biased(method)
    return Estimate(chosen.name, method, n, n, (estimates[0], estimates[1]))


def _check_spread(block: Floats, start: int) -> None:
    flat = block[:, 0] == block[:, -1]
    if flat.any():
        raise DataError(
            f"no estimate exists for samples[{start + flat.argmax()}]: its values are all equal, "
            "so they show no spread"
        )


def _parameters(lines: Lines, method: str, start: int | None) -> tuple[Floats, Floats]:
    """The estimates, if all can be given; ``start`` is the index of the first row, if many."""
    first, scale = lines.parameters()
    usable = np.isfinite(first) & in_range(scale)
    if np.count_nonzero(usable) == usable.size:
        return first, scale
    row = int(usable.argmin())
    which = "" if start is None else f" for samples[{start + row}]"
    if not np.isnan(lines.spread[row]):
        raise PrecisionError(
            f"the {method} estimate{which} is beyond the range of float64: change the units, or "
            "use reference.fit (--digits on the command line)"
        )
    if method == "ml":
        raise PrecisionError(f"the likelihood{which} did not converge: try reference.fit")
    raise DataError(f"no {method} estimate exists{which}: the fitted line does not rise")
