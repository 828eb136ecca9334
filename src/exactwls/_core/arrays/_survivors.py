"""Noticing when a regression contradicts the units that outlasted its last failure."""

import warnings

import numpy as np

from exactwls._core import Family, Law
from exactwls._core.arrays._float64 import Floats, Integers

_IMPLAUSIBLE = 1e-4


def cumulative_hazard(family: Family, z: Floats) -> Floats:
    """-log(1 - F) at the standard values z."""
    with np.errstate(all="ignore"):
        if family.law is Law.LOGISTIC:
            return np.logaddexp(0, z)
        if not family.mirrored:
            return np.exp(z)
        return np.where(z > 40, z, np.log1p(1 / np.expm1(np.exp(-z))))


def warn_of_late_survivors(family: Family, method: str, z: Floats, counts: Integers) -> None:
    """``z`` is the last failure and then the later values, standardised by the fit.

    To be called directly by a public function.
    """
    if not len(counts):
        return
    hazard = cumulative_hazard(family, z)
    with np.errstate(all="ignore"):
        expected = (counts * (hazard[1:] - hazard[0])).sum()
    if not expected < -np.log(_IMPLAUSIBLE):
        units = "1 unit" if counts.sum() == 1 else f"{counts.sum()} units"
        warnings.warn(
            f"{units} ran on after the last failure, for so long that the {method} fit gives it a "
            f"chance below {_IMPLAUSIBLE:g}. A regression ignores how long survivors ran: the "
            "method 'ml' uses it",
            stacklevel=3,
        )
