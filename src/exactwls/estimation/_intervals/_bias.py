"""The factor that removes the mean bias of the shape, or of a location family's scale."""

import math
from dataclasses import dataclass
from functools import lru_cache

from exactwls._core import DataError, LimitError, public_in
from exactwls._core.arrays import Pattern, Sample
from exactwls.estimation._fitting import work_per_sample
from exactwls.estimation._intervals._pivots import simulate_pivots
from exactwls.estimation._sampling import (
    GOAL,
    Design,
    location_and_scale_errors,
    obstacle,
    shape_errors,
    shape_moments,
)
from exactwls.families import Family

_USUAL_WORK = 10**7
_MAX_WORK = 10**8
_FEWEST, _MOST = 1000, 10**6
_SEED = 2**64  # beyond users' seeds, so their own simulations are independent of the factor


@public_in("exactwls.estimation")
@dataclass(frozen=True)
class Correction:
    """What an estimate is multiplied by, to remove its bias."""

    parameter: str
    factor: float
    standard_error: float
    """The factor's Monte Carlo standard error, or if it is computed, an estimate of its error."""
    samples: int
    """The number simulated; 0 where the factor is computed or exact."""


_UNBIASED = Correction("scale", 1.0, 0.0, 0)


def _check_mean_exists(family: Family, failures: int) -> None:
    if family.logarithmic and shape_moments(failures) < 1:
        raise DataError(
            "no unbiased shape exists with fewer than 3 failures: the estimate's mean is infinite"
        )


def computed_correction(design: Design) -> Correction | None:
    """By quadrature, where that gives five decimals."""
    _check_mean_exists(design.family, design.n)
    if design.method == "blue" and not design.family.logarithmic:
        return _UNBIASED
    if obstacle(design):
        return None
    if design.family.logarithmic:
        parameter, found = "shape", shape_errors(design, 1, GOAL)
    else:
        parameter, found = "scale", location_and_scale_errors(design, GOAL)[1]
    if not found.has_five_decimals:
        return None
    bias, error = found.item(0)
    return Correction(parameter, 1 / (1 + bias), error / (1 + bias) ** 2, 0)


def correction(family: Family, method: str, sample: Sample) -> Correction:
    _check_mean_exists(family, sample.failures)
    if sample.failures < 2:
        raise DataError("no unbiased scale can be simulated with only one failure")
    pattern = sample.pattern
    is_complete = pattern.failures == pattern.n
    if is_complete and (computed := computed_correction(Design(family, pattern.n, method))):
        return computed
    if method == "blue" and not family.logarithmic:
        return _UNBIASED
    return _simulated(family, method, pattern)


@lru_cache(64)
def _simulated(family: Family, method: str, pattern: Pattern) -> Correction:
    work = work_per_sample(method, pattern)
    samples = min(max(_USUAL_WORK // work, _FEWEST), _MOST)
    if work * samples > _MAX_WORK:
        advice = "use 'blue'" if method == "gls" else "with many failures the bias is negligible"
        raise LimitError(
            f"{pattern.failures} failures are too many to simulate the factor for an unbiased "
            f"{method} estimate: {advice}"
        )
    pivots = simulate_pivots(family.name, pattern, [method], samples=samples, seed=_SEED)[method]
    ratios = pivots.shape_ratio if family.logarithmic else pivots.scale
    mean, error = float(ratios.mean()), float(ratios.std(ddof=1)) / math.sqrt(samples)
    parameter = "shape" if family.logarithmic else "scale"
    return Correction(parameter, 1 / mean, error / mean**2, samples)
