"""A test of fit: how far the failures lie from the line of the paper's weighted regression.

The statistic is 1 - R**2. It does not change with the parameters, so its law can be simulated from
the standard variable under the sample's own pattern of censoring.
"""

import math
from dataclasses import dataclass

import numpy as np

from exactwls._core import DataError, LimitError, check_integer, check_seed, public_in
from exactwls._core.arrays import Floats, Observations, Sample
from exactwls._io import rounded, track
from exactwls.estimation._fitting import Lines, MeansOnData, estimator
from exactwls.estimation._intervals import block_sizes, draw_failures

_MAX_WORK = 2 * 10**9
_FEWEST_SAMPLES = 19
_MANY_TIES = 0.2


@public_in("exactwls.estimation")
@dataclass(frozen=True)
class GoodnessOfFit:
    """The result of ``Fit.goodness_of_fit``. A small ``p_value`` speaks against the family."""

    statistic: float
    """1 - R**2 of the weighted regression."""
    p_value: float
    """The chance of a statistic at least as large, if the sample is from the family."""
    p_value_error: float
    """Its Monte Carlo standard error."""
    samples: int
    seed: int
    tied: bool
    """Whether so many failures are tied that rounding alone may have made the p-value small."""

    def __str__(self) -> str:
        least = self.p_value * (self.samples + 1) < 1.5
        p = f"p = {rounded(self.p_value, self.p_value_error / 10)} +/- {self.p_value_error:.1g}"
        return (
            f"Test of fit: 1 - R^2 = {self.statistic:.4g}, "
            f"{f'p is at most about {self.p_value:.2g}' if least else p}, "
            f"from {self.samples} samples, seed {self.seed}."
        ) + "\nMany failures are tied, and rounding alone can make p small." * self.tied


def goodness_of_fit(line: Lines, data: Observations, samples: int, seed: int) -> GoodnessOfFit:
    if not data.is_right_censored:
        raise DataError("the test of fit needs a complete or a right-censored sample")
    if (distinct := data.groups[0].rows) < 3:
        raise DataError("the test of fit needs three distinct failures: any two lie on a line")
    sample, seed = Sample.of(data), check_seed(seed)
    pattern, k = sample.pattern, sample.failures
    samples = check_integer("samples", samples, _FEWEST_SAMPLES, 10**7)
    if samples * k > _MAX_WORK:
        raise LimitError(f"with {k} failures, samples can be at most {_MAX_WORK // k}")
    regression = estimator(line.family, "wls", pattern).solve
    assert isinstance(regression, MeansOnData)
    found = _unexplained(regression, line.standardised(sample.values[None, :k])).item()
    random, beyond = np.random.default_rng(seed), 0
    for size in track(list(block_sizes(samples, k)), "testing"):
        simulated = _unexplained(regression, draw_failures(random, line.family, pattern, size))
        beyond += int((simulated >= found).sum())
    # The sample's own statistic is as likely to take any of the samples + 1 ranks.
    p = (beyond + 1) / (samples + 1)
    error = math.sqrt(p * (1 - p) / samples)
    return GoodnessOfFit(found, p, error, samples, seed, distinct < (1 - _MANY_TIES) * k)


def _unexplained(regression: MeansOnData, y: Floats) -> Floats:
    """From the residuals, since R**2 is close to 1."""
    weights, contrast = regression.weights, regression.contrast
    means, centred = contrast / weights, y - (y * regression.averaging).sum(axis=1, keepdims=True)
    slope = (centred * contrast).sum(axis=1) / (weights * centred * centred).sum(axis=1)
    residuals = means - slope[:, None] * centred
    share: Floats = (weights * residuals * residuals).sum(axis=1) / (means * contrast).sum()
    return share
