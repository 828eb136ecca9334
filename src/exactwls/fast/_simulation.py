"""The paper's simulation of the covariance matrix."""

from collections.abc import Iterator
from dataclasses import dataclass
from types import ModuleType

import numpy as np

from exactwls._core import COVARIANCE, Ranks, check_integer, check_seed, public_in
from exactwls._core.arrays import Floats, Integers
from exactwls._io import track
from exactwls.fast._laws import law_of, law_ranks

_MAX_DRAWS = 10**10
_CHUNK_DRAWS = 2**22


@public_in("exactwls.fast")
@dataclass(frozen=True, eq=False)
class SimulatedCovariance:
    """A sample covariance matrix, with the Monte Carlo standard error of each entry."""

    covariance: Floats
    standard_error: Floats
    samples: int
    seed: int


def simulated_covariance(
    family: str, n: int, ranks: Ranks = None, *, samples: int = 5000, seed: int = 0
) -> SimulatedCovariance:
    """Sort uniform samples, transform them to Z and take their covariance (paper, section 2).

    For n up to 5000, and from 10 to 10**10/n samples. A standard error is that of the mean of
    the centred products.

    >>> result = simulated_covariance("loglogistic", 2)
    >>> bool(abs(result.covariance[0, 1] - 1) < 4 * result.standard_error[0, 1])
    True
    """
    case = COVARIANCE.check("fast", family, n, ranks)
    chosen, n, ranks = case.family, case.n, case.ranks
    samples = check_integer("samples", samples, 10, _MAX_DRAWS // n, f"at n={n}")
    seed = check_seed(seed)
    recipe = law_of(chosen), n, law_ranks(chosen, n, ranks), samples, seed
    # Drawing the same samples twice centres them exactly without storing them.
    mean = sum(chunk.sum(axis=0) for chunk in _order_statistics(*recipe)) / samples
    products, squares = np.zeros((2, len(ranks), len(ranks)))
    for chunk in _order_statistics(*recipe):
        chunk -= mean
        products += chunk.T @ chunk
        chunk *= chunk
        squares += chunk.T @ chunk
    error = np.sqrt(squares - products**2 / samples) / (samples - 1)
    return SimulatedCovariance(products / (samples - 1), error, samples, seed)


def _order_statistics(
    law: ModuleType, n: int, ranks: Integers, samples: int, seed: int
) -> Iterator[Floats]:
    generator, size = np.random.default_rng(seed), _CHUNK_DRAWS // n
    for start in track(range(0, samples, size), "simulation"):
        uniform = np.sort(generator.random((min(size, samples - start), n)), axis=1)[:, ranks - 1]
        uniform = np.maximum(uniform, 2.0**-54)  # the generator can return 0
        yield law.quantile(uniform, 1 - uniform)
