"""The closed forms of one unit's log-likelihood, in t = exp(z), and of the gap of an interval.

Each pair of slopes is the derivative in z, and minus the second derivative.
"""

from typing import Any


def gumbel_log_density(z: Any, t: Any) -> Any:
    return z - t


def gumbel_density_slopes(t: Any) -> Any:
    return 1 - t, t


def gumbel_log_survival(t: Any) -> Any:
    return -t


def gumbel_survival_slopes(t: Any) -> Any:
    return -t, t


def gumbel_cdf_slopes(t: Any, m: Any) -> Any:
    """m is exp(t) - 1."""
    ratio = t / m
    return ratio, ratio * (ratio + t - 1)


def logistic_log_density(z: Any, t: Any, lib: Any) -> Any:
    return z - 2 * lib.log(1 + t)


def logistic_density_slopes(t: Any) -> Any:
    above = 1 / (1 + t)
    return 2 * above - 1, 2 * t * above**2


def logistic_log_survival(t: Any, lib: Any) -> Any:
    return -lib.log(1 + t)


def logistic_survival_slopes(t: Any) -> Any:
    above = 1 / (1 + t)
    return -t * above, t * above**2


def gap(m: Any, lib: Any) -> Any:
    """k = log(1 - exp(-w)), where m is exp(w) - 1."""
    return -lib.log(1 + 1 / m)


def gap_slopes(w: Any, m: Any) -> Any:
    """w k' and -w**2 k''."""
    ratio = w / m
    return ratio, ratio * (ratio + w)
