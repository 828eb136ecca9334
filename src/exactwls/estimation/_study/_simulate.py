"""The paper's simulation study: the bias, mean square error and efficiency of each method."""

import math
import numbers
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from exactwls._core import (
    MAX_N,
    ArgumentError,
    ArgumentTypeError,
    LimitError,
    PrecisionError,
    Removals,
    brief,
    check_integer,
    check_scheme,
    check_seed,
    is_many,
)
from exactwls._core.arrays import Floats, Pattern, check_method
from exactwls._io import track
from exactwls.estimation._fitting import (
    check_size,
    estimator,
    work_per_sample,
)
from exactwls.estimation._intervals import (
    Chunk,
    Pivots,
    chunk_count,
    chunks,
)
from exactwls.estimation._sampling import scale_growth, scale_moments, shape_moments
from exactwls.estimation._study._information import least_variances
from exactwls.estimation._study._performance import Performance, Study
from exactwls.estimation._study._workers import Map, mapping
from exactwls.families import Family, get_family

DEFAULT_SAMPLES = 10_000

_FEWEST_SAMPLES = 100
_MAX_WORK = 10**12
_MAX_SHAPES = 1000
_SHAPE_RANGE = 0.01, 1e6
_ROUGH = 0.1  # the relative standard error of an MSE


def simulate(
    family: str,
    n: int | Iterable[int],
    shapes: float | Iterable[float] | None = None,
    methods: str | Iterable[str] = ("wls", "ml"),
    *,
    removals: Removals = None,
    samples: int = DEFAULT_SAMPLES,
    seed: int = 0,
    jobs: int = 1,
    executor: Executor | None = None,
) -> Study:
    """Bias, mean square error and efficiency, with their Monte Carlo standard errors.

    The true scale is 1, the location 0, and the shape each of ``shapes`` (default 1; from 0.01 to
    1e6). Efficiency is the paper's equation 10: the large-sample variance of maximum likelihood
    over the method's simulated variance. At each n, all methods and shapes share their samples.

    ``removals`` is the number of units withdrawn at each observed failure, for a single n.
    Efficiency is then measured by maximum likelihood under that scheme.

    The work runs in ``jobs`` processes or on any ``executor``, in chunks of bounded size. The
    numbers depend on the seed alone.

    >>> study = simulate("weibull", 15, samples=20_000)
    >>> [(row.method, round(row.bias, 1)) for row in study if row.parameter == "shape"]
    [('wls', -0.0), ('ml', 0.1)]
    """
    chosen, seed = get_family(family), check_seed(seed)
    sizes = _distinct("n", [check_integer("n", each, 2, MAX_N) for each in _several(n)])
    names = _distinct("methods", [check_method(each) for each in _several(methods)])
    true_shapes = check_shapes(chosen, shapes)
    patterns, scheme = _patterns(sizes, removals)
    samples = _check_samples(samples, patterns, names)
    rows: list[Performance] = []
    with mapping(jobs, executor) as run:
        for pattern in track(patterns, "sample sizes"):
            rows += _rows(chosen, pattern, true_shapes, names, samples, seed, run)
    return Study(tuple(rows), samples, seed, scheme)


def _patterns(sizes: list[int], removals: Removals) -> tuple[list[Pattern], tuple[int, ...] | None]:
    if removals is None:
        return [Pattern(n, n) for n in sizes], None
    if len(sizes) > 1:
        raise ArgumentError(f"removals fix the sample size, so give one n; got {len(sizes)}")
    scheme = check_scheme(sizes[0], removals)
    if scheme.failures < 2:
        raise ArgumentError("two parameters need at least two failures, and removals has one")
    return [Pattern.of(scheme.n, np.array(scheme.at_risk))], scheme.removals


def _several(given: Any) -> list[Any]:
    if isinstance(given, np.ndarray):
        return given.ravel().tolist()
    return list(given) if is_many(given) else [given]


def _distinct(name: str, values: list[Any]) -> list[Any]:
    if not values:
        raise ArgumentError(f"{name} must hold at least one value")
    return list(dict.fromkeys(values))


def check_shapes(
    family: Family, shapes: object, name: str = "each of shapes"
) -> Sequence[float | None]:
    if not family.logarithmic:
        if shapes is not None:
            raise ArgumentError(f"{family.name} has no shape, so shapes must be left out")
        return [None]
    given, (low, high) = [1] if shapes is None else _several(shapes), _SHAPE_RANGE
    if len(given) > _MAX_SHAPES:
        raise LimitError(f"shapes can hold at most {_MAX_SHAPES} values; got {len(given)}")
    for shape in given:
        message = f"{name} must be a number from {low} to {high:.0f}; got {brief(shape)}"
        if isinstance(shape, bool) or not isinstance(shape, numbers.Real):
            raise ArgumentTypeError(message)
        if shape < low or not shape <= high:
            raise ArgumentError(message)
    return _distinct("shapes", [float(shape) for shape in given])


def _check_samples(samples: object, patterns: list[Pattern], methods: list[str]) -> int:
    work = 0
    for pattern, method in product(patterns, methods):
        check_size(method, pattern)
        work += work_per_sample(method, pattern)
    most = max(_MAX_WORK // work, _FEWEST_SAMPLES)
    return check_integer("samples", samples, _FEWEST_SAMPLES, most, "for these sizes and methods")


def _rows(
    family: Family,
    pattern: Pattern,
    shapes: Sequence[float | None],
    methods: list[str],
    samples: int,
    seed: int,
    run: Map,
) -> Iterator[Performance]:
    n, standard = pattern.n, least_variances(family, pattern, samples)
    estimators = [estimator(family, method, pattern) for method in methods]
    growth = {each.method: scale_growth(each) for each in estimators if family.logarithmic}
    work = chunks(estimators, samples, seed)
    parts = track(
        run(partial(_power_sums, shapes), work), f"n = {n}", chunk_count(pattern, samples)
    )
    with np.errstate(all="ignore"):
        sums = iter(np.reshape(sum(parts), (-1, 5)))
    for shape in shapes:
        least = _large_sample_variances(family, *standard, shape)
        for (parameter, variance), method in product(least.items(), methods):
            if shape is None:
                finite = math.inf
            elif parameter == "shape":
                finite = shape_moments(pattern.failures)
            else:
                finite = scale_moments(growth[method], shape)
            figures = _figures(next(sums), variance, finite, samples)
            if any(map(math.isnan, figures)):
                raise PrecisionError(
                    f"the errors of the {parameter} at n={n} and shape {shape} overflow float64: "
                    "choose a larger shape or n"
                )
            yield Performance(family.name, n, shape, method, parameter, *figures)


def _power_sums(shapes: Sequence[float | None], chunk: Chunk) -> Floats:
    """Sums of the errors' powers 0 to 4, by shape, parameter and method."""
    fitted = [Pivots(*(part[np.isfinite(each.scale)] for part in each)) for each in chunk.run()]
    with np.errstate(over="ignore"):
        sums = [[[_powers(d) for d in _errors(each, shape)] for each in fitted] for shape in shapes]
    return np.swapaxes(sums, 1, 2)


def _powers(errors: Floats) -> list[float]:
    squares = errors * errors
    terms = errors, squares, squares * errors, squares * squares
    return [len(errors), *(float(term.sum()) for term in terms)]


def _errors(pivots: Pivots, shape: float | None) -> tuple[Floats, Floats]:
    """Estimate less true value, in the order of the family's parameters."""
    if shape is None:
        return pivots.location, pivots.scale - 1
    return shape * (pivots.shape_ratio - 1), np.expm1(pivots.log_scale_error / shape)


def _large_sample_variances(
    family: Family, location: float, scale: float, shape: float | None
) -> dict[str, float]:
    variances = (location, scale) if shape is None else (scale * shape**2, location / shape**2)
    return dict(zip(family.parameters, variances, strict=True))


def _figures(
    sums: Floats, least_variance: float, finite_moments: float, samples: int
) -> tuple[float, float, float, float, float, float, int, bool]:
    """The fields of a ``Performance`` from ``bias`` on; NaN where the sums overflowed."""
    count, failed = float(sums[0]), samples - int(sums[0])
    with np.errstate(all="ignore"):
        bias, mse, third, fourth = sums[1:] / count
        variance = (mse - bias**2) * count / (count - 1)
        central_fourth = fourth - 4 * bias * third + 6 * bias**2 * mse - 3 * bias**4
        bias_error, mse_error = np.sqrt([variance / count, (fourth - mse**2) / (count - 1)])
        efficiency = least_variance / variance
        error = efficiency * np.sqrt((central_fourth / variance**2 - 1) / count)
    if finite_moments < 1:
        bias, bias_error = math.inf, 0
    if finite_moments < 2:
        mse, mse_error, efficiency, error = math.inf, 0, 0, 0
    # The standard error of the MSE rests on the fourth moment.
    rough = 1 <= finite_moments < 4 or bool(mse_error > _ROUGH * mse)
    first, second = (float(bias), float(bias_error)), (float(mse), float(mse_error))
    return *first, *second, float(efficiency), float(error), failed, rough
