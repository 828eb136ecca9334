"""Pivots from n units drawn from the sample with replacement, each with its censoring."""

import math

import numpy as np

from exactwls._core import RankRegression
from exactwls._core.arrays import Floats, Pattern, Sample
from exactwls._io import track
from exactwls.estimation._fitting import (
    MATRIX_METHODS,
    Lines,
    build_estimator,
    estimator,
    work_per_sample,
)
from exactwls.estimation._intervals._pivots import Pivots, block_sizes, joined
from exactwls.families import Family


def resampling_work(method: str, pattern: Pattern) -> tuple[int, int]:
    """The cost of each resample, and of the weights that they share, counted in values."""
    n, k = pattern.n, pattern.failures
    if method == "ml":
        return n, 0
    weights = k * (500 + k * k // 500) if method in MATRIX_METHODS else 50 * k
    if not pattern.has_known_ranks:
        # Each resample has a pattern of its own, and the first thousand failures cost the most.
        exact = 0 if method == "asymptotic" else 20_000 + 1000 * min(k, 1000)
        if options := RankRegression.of(method):
            exact = 20_000 if options.positions in ("median", "filliben") else 0
        return n + 2000 + weights + exact, 0
    # Each number of failures that a resample is likely to have needs weights of its own.
    return work_per_sample(method, pattern), math.ceil(8 * math.sqrt(k * (n - k) / n)) * weights


def resample(line: Lines, method: str, sample: Sample, samples: int, seed: int) -> Pivots:
    """The number of failures is drawn first, so that resamples which share it go together."""
    random, sample = np.random.default_rng(seed), sample.unit_by_unit()
    n, k, z = sample.n, sample.failures, line.standardised(sample.values)
    one_by_one = method != "ml" and not sample.pattern.has_known_ranks
    whole = method == "ml" or one_by_one
    counts = np.unique(random.binomial(n, k / n, samples), return_counts=True)
    groups = zip(counts[0].tolist(), counts[1].tolist(), strict=True)
    width = n if whole else k
    blocks = [(found, size) for found, count in groups for size in block_sizes(count, width)]
    parts = [(np.empty(0), np.empty(0))]
    for failures, size in track(blocks, "resampling"):
        if failures >= (1 if method == "ml" else 2):
            draws = (z[:k], failures), (z[k:], n - failures if whole else 0)
            rows = np.hstack([np.sort(random.choice(pool, (size, count))) for pool, count in draws])
            if one_by_one:
                parts += [
                    _by_own_pattern(line.family, method, Sample(row, failures)) for row in rows
                ]
            else:
                fitter = estimator(line.family, method, Pattern(n, failures))
                parts.append(fitter.location_scale(rows))
    return joined(parts)


def _by_own_pattern(family: Family, method: str, sample: Sample) -> tuple[Floats, Floats]:
    return build_estimator(family, method, sample.pattern).location_scale(sample.values[None])
