"""Fitting one sample, or many of one size, in float64."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from exactwls._core import (
    ArgumentError,
    ArgumentTypeError,
    DataError,
    Estimate,
    PrecisionError,
    brief,
    method_fields,
    method_key,
)
from exactwls._core.arrays import (
    Censoring,
    Fixed,
    Floats,
    Group,
    Observations,
    Pattern,
    Sample,
    check_estimate,
    check_fixed,
    check_method,
    check_support,
    warn_if_biased,
    warn_of_late_survivors,
)
from exactwls._io import track
from exactwls._likelihood import rounding_error
from exactwls.estimation._fitted import Fit, in_range
from exactwls.estimation._fitting import (
    BLOCK_VALUES,
    Estimator,
    Lines,
    check_rounding,
    doubles,
    estimator,
    in_doubles,
    likeliest,
    observe,
)
from exactwls.estimation._intervals import correction
from exactwls.families import get_family

_MOST_ROUNDING = 1e-9


def fit(
    data: Iterable[Any],
    family: str,
    method: str = "wls",
    *,
    censored: Iterable[Any] | None = None,
    counts: Iterable[Any] | None = None,
    unbiased: bool = False,
    upper: Iterable[Any] | None = None,
    fixed: Mapping[str, Any] | None = None,
    positions: str = "benard",
    regress: str = "x",
) -> Fit:
    """Estimate a family's two parameters from a sample, in float64.

    ``wls`` is the paper's estimator (its equation 5 and section 2.2). With y the ordered x, or
    log x in the positive families, it minimises the sum of (E[Z_r] - b y_r - c)**2 / Var(Z_r).
    The other methods are ``asymptotic``, ``ols``, ``gls``, ``blue``, ``mrr`` and ``ml``.

    ``mrr`` is rank regression: an unweighted line on a probability plot. Its ``positions`` are
    "benard", "median" (exact), "filliben", "blom", "hazen" or "mean", at Johnson's adjusted ranks.
    ``regress`` is "x" for the data on the positions' quantiles, or "y" for those on the data.

    ``censored`` holds a boolean for each value, true where it is right-censored, and ``counts``
    the number of units that share it. The regressions take the order of failures and censored
    values for a progressive censoring scheme. ``unbiased`` multiplies the shape, or a location
    family's scale, by the factor that removes its mean bias.

    With ``upper``, ``data`` holds lower bounds. Equal bounds are an exact value, an upper bound of
    infinity is right-censored, and a lower bound of minus infinity (or 0, in a positive family) is
    left-censored. ``fixed``, such as ``{"shape": 2}``, holds one parameter at a known value. Only
    ``ml`` takes left- or interval-censored values, or a fixed parameter.

    For up to 10**7 rows, which hold up to 10**12 units for ``ml`` and 10**7 for a regression (5000
    failures for ``gls`` and ``blue``). Against ``reference.fit`` of the same doubles, the shape and
    scale are within 1e-12 relative (the scale within 1e-12/shape for a shape below 1), and a
    location within 1e-12 * (scale + |location|). ``gls`` and ``blue`` lose a further (n/100)**2
    past n = 100. Bounds that leave the likelihood nearly flat lose more, and past 1e-9 the fit
    raises ``PrecisionError``. A sample with no estimate raises ``DataError``.

    >>> print(fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull", "ml"))
    weibull fit by ml, n = 8
      shape  1.86549
      scale  48.6435
    >>> inspections = fit([0, 100, 200], "weibull", "ml", upper=[100, 200, "inf"], counts=[2, 5, 3])
    >>> round(inspections.shape, 4)
    2.4318
    """
    chosen, method = get_family(family), check_method(method)
    key = method_key(method, positions, regress)
    if not isinstance(unbiased, bool | np.bool_):
        raise ArgumentTypeError(f"unbiased must be True or False; got {brief(unbiased)}")
    held = in_doubles(check_fixed(fixed, chosen, method))
    seen = observe(data, upper, censored, counts, chosen, method)
    check_estimate(seen, chosen, method, held)
    if unbiased and (held or not seen.is_right_censored):
        raise ArgumentError(
            "no unbiased factor is known for a fixed parameter, or for left- or interval-censoring"
        )
    adjustment = correction(chosen, key, Sample.of(seen)) if unbiased else None
    if method == "ml":
        line = plain = likeliest(chosen, seen, held)
    else:
        sample = Sample.of(seen)
        line = plain = estimator(chosen, key, sample.pattern).lines(sample.values[None])
    if adjustment:
        factor = 1 / adjustment.factor if chosen.logarithmic else adjustment.factor
        line = replace(plain, spread=plain.spread * factor)
    first, second = map(np.ndarray.item, _parameters(line, method, None))
    if method == "ml" and (held or not seen.is_right_censored):
        _check_sharpness(plain, seen, held)
    if held:
        first, second = (first, held.value) if held.name == "scale" else (held.value, second)
    warn_if_biased(method)
    if method != "ml" and len(seen.groups) > 1:
        late, units = sample.last_and_later()
        warn_of_late_survivors(chosen, method, plain.standardised(late), units)
    return Fit(
        family=chosen.name,
        **method_fields(key),
        **seen.tally,
        fixed=held.name if held else None,
        _values=(first, second),
        correction=adjustment,
        _observations=seen,
        _line=line,
        _uncorrected=plain,
    )


def _check_sharpness(line: Lines, data: Observations, fixed: Fixed | None) -> None:
    """Two exact values would give the likelihood a curvature that rounding cannot hide."""
    profile = line.profile(data, fixed)
    with np.errstate(all="ignore"):
        error = rounding_error(profile.likelihood, profile.b, profile.c, profile.direction)
    if error > _MOST_ROUNDING:
        raise PrecisionError(
            "the likelihood is so flat that float64 cannot place its maximum: use reference.fit "
            "(--digits on the command line)"
        )


def fit_many(
    samples: Iterable[Iterable[Any]],
    family: str,
    method: str = "wls",
    *,
    positions: str = "benard",
    regress: str = "x",
) -> Estimate[Floats]:
    """``fit`` of each row of complete samples, far faster than a loop and with the same results.

    Each parameter is an array with an entry for each row. A row with no estimate raises.

    >>> fit_many([[12, 19, 27, 33], [41, 58, 64, 90]], "weibull", "ml").shape.round(4)
    array([3.2669, 3.9267])
    """
    chosen, method = get_family(family), check_method(method)
    key = method_key(method, positions, regress)
    values, given, describe = doubles("samples", samples, 2)
    check_support(values, chosen, describe)
    if given.dtype.kind != "f":
        check_rounding(values, given, chosen)
    count, n = values.shape
    if n < 2:
        raise DataError(f"no estimate exists: each sample needs at least two values; got {n}")
    fitter, step = estimator(chosen, key, Pattern(n, n)), max(1, BLOCK_VALUES // n)
    estimates = np.empty((2, count))
    for start in track(range(0, count, step), "fitting"):
        block = np.sort(np.ascontiguousarray(values[start : start + step]))
        _check_spread(block, start)
        estimates[:, start : start + step] = _parameters(_lines(fitter, block), method, start)
    warn_if_biased(method)
    both = estimates[0], estimates[1]
    return Estimate(chosen.name, n=n, failures=n, _values=both, **method_fields(key))


def _lines(fitter: Estimator, block: Floats) -> Lines:
    """``fit`` gives ``ml`` each distinct value once, so rows with ties are refitted that way."""
    lines, n = fitter.lines(block), block.shape[1]
    if fitter.method == "ml":
        first = np.column_stack([np.ones(len(block), bool), block[:, 1:] != block[:, :-1]])
        distinct = first.sum(axis=1)
        for size in np.unique(distinct[distinct < n]).tolist():
            rows = distinct == size
            starts = np.nonzero(first[rows])[1].reshape(-1, size)
            values, counts = np.take_along_axis(block[rows], starts, 1), np.diff(starts, append=n)
            tied = likeliest(fitter.family, Observations((Group(Censoring.EXACT, values, counts),)))
            lines.origin[rows], lines.offset[rows] = tied.origin, tied.offset
            lines.spread[rows] = tied.spread
    return lines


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
