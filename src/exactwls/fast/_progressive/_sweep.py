"""One pass over the failures, which takes each by the cheaper method that is accurate for it.

The cumulative hazard at the i-th failure is a sum of independent exponentials, whose rates are the
numbers at risk at failures 1 to i.
"""

from collections.abc import Iterator

import numpy as np

from exactwls._core.arrays import Floats, Integers
from exactwls._io import track
from exactwls.families import Family
from exactwls.fast._floats import running_sums
from exactwls.fast._progressive import _taylor
from exactwls.fast._progressive._exponentials import Exponentials, exponentials
from exactwls.fast._progressive._transforms import Transform

_BLOCK = 1024


def cumulative(values: Floats) -> Floats:
    """Running sums of positive values, whose rounding does not grow with their number."""
    return running_sums(values, float(values.sum()))


def moments(family: Family, at_risk: Integers, ranks: Integers) -> tuple[Floats, Floats]:
    """The mean and the variance at each of these failures."""
    rule, rates = exponentials(family, int(at_risk[0])), at_risk[: ranks.max()].astype(np.float64)
    places, order = np.unique(ranks - 1, return_inverse=True)
    hazard = cumulative(1 / rates)[places]
    easy = _taylor.converges(hazard, np.cumsum(rates**-2)[places], rates[places])
    shift, variance = np.empty((2, len(places)))
    with np.errstate(under="ignore"):
        hard = np.flatnonzero(~easy)
        for index, transform in zip(hard, _transforms(rule, rates, places[hard]), strict=True):
            earlier, later = transform.factors()
            shift[index], variance[index] = transform.shift(hazard[index]), (earlier * later).sum()
        if easy.any():
            shift[easy], variance[easy] = _by_series(rule, rates, places[easy], hazard[easy])
    return (rule.value(hazard) + shift)[order], variance[order]


def covariance_product(family: Family, at_risk: Integers, ranks: Integers) -> Floats:
    """A matrix that holds the covariance wherever the row's failure is not the later."""
    rule, order = exponentials(family, int(at_risk[0])), np.argsort(ranks)
    transforms = _transforms(rule, at_risk.astype(np.float64), ranks[order] - 1)
    earlier, later = np.zeros((2, len(ranks), len(rule.t)))
    with np.errstate(under="ignore"):
        for index, transform in zip(order, transforms, strict=True):
            first, second = transform.factors()
            earlier[index, : len(first)], later[index, : len(second)] = first, second
        product: Floats = earlier @ later.T
    return product


def _transforms(rule: Exponentials, rates: Floats, places: Integers) -> Iterator[Transform]:
    """One transform, moved on to each of these ascending places in turn."""
    transform, done = Transform(rule), 0
    for place in track(places.tolist(), "moments"):
        transform.add(rates[done : place + 1])
        done = place + 1
        yield transform


def _by_series(rule: Exponentials, rates: Floats, places: Integers, hazard: Floats) -> Floats:
    """Shifts and variances, a block at a time so that memory does not grow with the failures."""
    powers, found = -np.arange(_taylor.ORDER + 1.0)[:, None], np.empty((2, len(places)))
    before = np.zeros_like(powers)
    for start in track(range(0, places[-1] + 1, _BLOCK), "moments"):
        sums = before + np.cumsum(rates[start : start + _BLOCK] ** powers, axis=1)
        before = sums[:, -1:]
        low, high = np.searchsorted(places, [start, start + _BLOCK])
        if low < high:
            chosen = sums[:, places[low:high] - start]
            found[:, low:high] = _taylor.shift_and_variance(rule, hazard[low:high], chosen)
    return found
