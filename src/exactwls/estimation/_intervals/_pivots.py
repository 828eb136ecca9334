"""Estimates of the standard variable's location and scale, from simulated samples.

Every method is equivariant. In y = x or log x, (estimated location - location)/scale and
estimated scale/scale therefore have the law of the estimates from Z itself, whatever the
parameters.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from exactwls._core.arrays import Floats, Pattern
from exactwls._io import track
from exactwls.estimation._fitting import BLOCK_VALUES, Estimator, estimator, standard_law
from exactwls.families import Family, get_family

_CHUNK_VALUES = 2**20


class Pivots(NamedTuple):
    """One estimate of each for every sample. ``scale`` is NaN where the fit failed."""

    location: Floats
    scale: Floats

    @property
    def shape_ratio(self) -> Floats:
        """Estimated shape/shape, in a positive family."""
        return 1 / self.scale

    @property
    def log_scale_error(self) -> Floats:
        """shape * log(estimated scale/scale), in a positive family."""
        return self.location


def joined(parts: Sequence[tuple[Floats, Floats]]) -> Pivots:
    return Pivots(*map(np.concatenate, zip(*parts, strict=True)))


def block_sizes(samples: int, width: int, values: int = BLOCK_VALUES) -> Iterator[int]:
    """``samples`` split into parts of about so many values."""
    size = max(1, values // width)
    return (min(size, samples - start) for start in range(0, samples, size))


@dataclass(frozen=True)
class Chunk:
    """A share of a simulation with its own random stream, so that any process can run it."""

    estimators: tuple[Estimator, ...]
    """All for one family and pattern."""
    samples: int
    seed: int
    index: int

    def run(self) -> list[Pivots]:
        """Each estimator's results on the same samples, with units withdrawn at the failures."""
        first = self.estimators[0]
        stream = np.random.SeedSequence(self.seed, spawn_key=(first.pattern.n, self.index))
        random = np.random.default_rng(stream)
        blocks = []
        for size in block_sizes(self.samples, first.failures):
            z = draw_failures(random, first.family, first.pattern, size)
            blocks.append([each.at_failures(z) for each in self.estimators])
        return [joined(parts) for parts in zip(*blocks, strict=True)]


def draw_failures(
    random: np.random.Generator, family: Family, pattern: Pattern, samples: int
) -> Floats:
    """Ordered cumulative hazards are running sums of exponentials (Renyi), so none is sorted."""
    waits = random.standard_exponential((samples, pattern.failures)) / pattern.at_risk
    return standard_law(family).from_hazard(np.cumsum(waits, axis=1))


def chunks(estimators: Sequence[Estimator], samples: int, seed: int) -> Iterator[Chunk]:
    """The split depends on the pattern alone, so no method or worker changes a sample."""
    sizes = _chunk_sizes(estimators[0].pattern, samples)
    return (Chunk(tuple(estimators), size, seed, index) for index, size in enumerate(sizes))


def chunk_count(pattern: Pattern, samples: int) -> int:
    return -(-samples // next(_chunk_sizes(pattern, samples)))


def _chunk_sizes(pattern: Pattern, samples: int) -> Iterator[int]:
    width = pattern.n if pattern.has_known_ranks else pattern.failures
    return block_sizes(samples, width, _CHUNK_VALUES)


def simulate_pivots(
    family: str,
    n: int | Pattern,
    methods: Sequence[str],
    *,
    samples: int,
    seed: int = 0,
) -> dict[str, Pivots]:
    """Each method's estimates from the same samples: those that ``simulate`` uses for this seed.

    ``n`` is the size of a complete sample, or the pattern of a censored one.
    The samples are drawn in chunks, and only the estimates are kept. Arguments are not checked.

    >>> pivots = simulate_pivots("weibull", 15, ["wls", "ml"], samples=20_000)
    >>> [round(float(each.shape_ratio.mean()), 1) for each in pivots.values()]
    [1.0, 1.1]
    """
    pattern = n if isinstance(n, Pattern) else Pattern(n, n)
    estimators = [estimator(get_family(family), method, pattern) for method in methods]
    work = track(chunks(estimators, samples, seed), "simulating", chunk_count(pattern, samples))
    results = [chunk.run() for chunk in work]
    return dict(zip(methods, map(joined, zip(*results, strict=True)), strict=True))
