"""What makes a sample fit to be fitted, in float64 and at any precision alike."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactwls._core import Family
from exactwls._core._arguments import MAX_N, brief, check_choice
from exactwls._core._errors import ArgumentError, ArgumentTypeError, DataError, LimitError

METHODS = ("wls", "asymptotic", "ols", "gls", "blue", "ml")

Values: TypeAlias = NDArray[Any]
"""Doubles, or exact numbers as objects."""
Flags: TypeAlias = NDArray[np.bool_]
Describe: TypeAlias = Callable[[int], str]
"""Names the value at an index and its place, for a message."""


@dataclass(frozen=True, eq=False)
class Sample:
    """The failures in ascending order, then the right-censored values in ascending order."""

    values: Values
    failures: int

    @property
    def n(self) -> int:
        return len(self.values)

    @property
    def has_known_ranks(self) -> bool:
        """Whether the failures are the first of n: no censored value lies below one."""
        k = self.failures
        return k == self.n or bool(self.values[k] >= self.values[k - 1])

    @property
    def is_type_ii(self) -> bool:
        """Whether it is complete, or was stopped at its last failure."""
        return self.has_known_ranks and bool(self.values[-1] == self.values[self.failures - 1])


def check_method(method: object) -> str:
    return check_choice("method", method, METHODS)


def warn_if_biased(method: str) -> None:
    """To be called directly by a public function."""
    if method == "gls":
        warnings.warn(
            "gls underestimates the shape (overestimates the scale of a location family), by "
            "about a third at n = 15 to 50; the method 'blue' uses the same matrix without that",
            stacklevel=3,
        )


def as_sequence(name: str, given: object) -> Any:
    """``given`` as an array or a list. Refuses what NumPy would quietly misread."""
    if isinstance(given, np.ma.MaskedArray) and given.mask.any():
        place = np.argwhere(given.mask)[0].tolist()
        raise DataError(f"{name}{place} is masked: remove the masked values yourself")
    if hasattr(given, "__array__"):
        array = np.asarray(given)
        if array.dtype.kind in "mM":
            raise ArgumentTypeError(
                f"{name} holds dates or durations: divide durations by the unit that you want"
            )
        return array
    if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
        raise ArgumentTypeError(f"{name} must be a sequence or an array; got {brief(given)}")
    items = list(islice(given, MAX_N + 1))
    if len(items) > MAX_N:
        raise LimitError(f"{name} can hold at most {MAX_N} values")
    return items


def check_support(values: Values, family: Family, describe: Describe) -> None:
    """Every value must be finite, and positive in the positive families."""
    allowed = (values > (0 if family.logarithmic else -np.inf)) & (values < np.inf)
    if not allowed.all():
        need = "positive and finite" if family.logarithmic else "finite"
        others = allowed.size - int(allowed.sum()) - 1
        raise DataError(
            f"{describe(int(allowed.argmin()))}, but {family.name} data must be {need}"
            + (f" ({others} more cannot be used either)" if others else "")
        )


def ordered_sample(values: Values, flags: Flags | None, method: str) -> Sample:
    """The sample in order, once it is known that ``method`` has an estimate for it."""
    if flags is None:
        sample = Sample(np.sort(values), len(values))
    else:
        parts = np.sort(values[~flags]), np.sort(values[flags])
        sample = Sample(np.concatenate(parts), len(parts[0]))
    _check_some_estimate(sample)
    if method != "ml":
        _check_regression(sample, method)
    return sample


def censoring_flags(censored: object, data: object, n: int) -> Flags | None:
    """A flag for each of the n values in ``data``, as the caller gave them."""
    if censored is None:
        return None
    if isinstance(data, Set) or isinstance(censored, Set):
        raise ArgumentTypeError("data and censored are paired in order, so neither can be a set")
    given = as_sequence("censored", censored)
    flags = given if isinstance(given, np.ndarray) else np.fromiter(given, object, len(given))
    if flags.shape != (n,):
        got = len(flags) if flags.ndim == 1 else f"an array of shape {flags.shape}"
        raise ArgumentError(f"censored must hold a boolean for each of the {n} values; got {got}")
    if flags.dtype != bool:
        for index, flag in enumerate(flags.tolist()):
            if not isinstance(flag, int | float | np.bool_ | np.number) or flag not in (0, 1):
                raise ArgumentError(f"censored[{index}] must be True or False; got {brief(flag)}")
    return flags.astype(bool)


def _check_some_estimate(sample: Sample) -> None:
    """Otherwise the likelihood grows without limit as the fitted law narrows or moves away."""
    values, k = sample.values, sample.failures
    if sample.n < 2:
        reason = f"two parameters need at least two values, and the sample has {sample.n}"
    elif k == 0:
        reason = "every value is censored, and at least one failure is needed"
    elif values[0] < values[k - 1] or values[0] < values[-1]:
        return
    elif k == sample.n:
        reason = f"all {k} values are equal, so they show no spread"
    else:
        which = "the only failure is" if k == 1 else f"all {k} failures are at"
        reason = f"{which} the largest time, so the sample shows no spread"
    raise DataError(f"no estimate exists: {reason}")


def _check_regression(sample: Sample, method: str) -> None:
    if not sample.has_known_ranks:
        raise DataError(
            f"the {method} regression needs the ranks of the failures, which are unknown since a "
            "censored value lies below a failure: use the method 'ml'"
        )
    if sample.values[0] == sample.values[sample.failures - 1]:
        raise DataError(
            f"no {method} estimate exists: a line needs two distinct failures. The method 'ml' "
            "has one here, since it also uses the censoring times"
        )
