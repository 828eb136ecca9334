"""The bias and mean square error of an estimator, computed with no simulation."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context
from typing import Any

import numpy as np

from exactwls._core import (
    MAX_N,
    ArgumentTypeError,
    LimitError,
    PrecisionError,
    brief,
    check_integer,
    is_many,
    public_in,
)
from exactwls._core.arrays import check_method
from exactwls._io import aligned, rounded
from exactwls.estimation._intervals import Correction, computed_correction
from exactwls.estimation._sampling import (
    GOAL,
    Approximation,
    Design,
    location_and_scale_errors,
    obstacle,
    scale_errors,
    shape_errors,
)
from exactwls.estimation._study._simulate import check_shapes
from exactwls.families import get_family

ESTIMATED = "Each error is an estimate, and no bound. The last digit may be one off."

_FINE_GOAL = GOAL / 1000


@public_in("exactwls.estimation")
@dataclass(frozen=True)
class Accuracy:
    """The bias and mean square error of one estimate. An infinite one has no error."""

    bias: float
    mse: float
    bias_error: float
    mse_error: float
    """These two are estimates of the error of quadrature, and not proved bounds."""

    @property
    def error(self) -> float:
        """The larger of the two estimates of error."""
        return max(self.bias_error, self.mse_error)


@public_in("exactwls.estimation")
@dataclass(frozen=True, repr=False)
class ComputedPerformance(Mapping[str, Accuracy]):
    """The result of ``performance``: an ``Accuracy`` for each parameter, by key or by attribute."""

    family: str
    n: int
    method: str
    true_shape: float | None
    """None in a location family."""
    _figures: tuple[Accuracy, Accuracy]
    factor: float | None
    """It removes the bias of the shape, or of a location family's scale. None if none can."""
    factor_error: float | None
    """An estimate of its error."""

    def __getitem__(self, parameter: str) -> Accuracy:
        return dict(zip(self, self._figures, strict=True))[parameter]

    def __iter__(self) -> Iterator[str]:
        return iter(get_family(self.family).parameters)

    def __len__(self) -> int:
        return len(self._figures)

    @property
    def shape(self) -> Accuracy:
        return self._parameter("shape")

    @property
    def location(self) -> Accuracy:
        return self._parameter("location")

    @property
    def scale(self) -> Accuracy:
        return self["scale"]

    def _parameter(self, name: str) -> Accuracy:
        if name not in self:
            raise AttributeError(f"{self.family} has {' and '.join(self)}, not {name}")
        return self[name]

    def __repr__(self) -> str:
        return f"<ComputedPerformance of {self.method}, {self.family}, n = {self.n}>"

    def __str__(self) -> str:
        return as_text(list(performance_rows(self)))

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def performance(
    family: str, n: int, method: str = "wls", *, shape: float = 1
) -> ComputedPerformance:
    """The bias and mean square error of both estimates from a complete sample, by quadrature.

    These are the quantities of the paper's Tables 1 and 2. The true scale is 1, the location 0, and
    ``shape`` from 0.01 to 1e6. n is from 2 to 500, or to 100,000 for "ml". "gls" is not covered.

    Each figure has an estimate of its error, which is no proved bound. At shape 1 the aim is 1e-9
    for the shape by a regression, and 1e-6 otherwise. An infinite figure is ``inf``. If one cannot
    be had to five decimals (six digits, above 10), ``PrecisionError`` is raised: use ``simulate``.

    >>> result = performance("weibull", 15)
    >>> round(result["shape"].bias, 9), round(result["scale"].mse, 6), round(result.factor, 6)
    (-0.023744349, 0.081824, 1.024322)
    """
    design, true_shape = check_request(family, n, method, shape)
    if true_shape is None:
        found, units = location_and_scale_errors(design, GOAL), (1.0, 1.0)
    else:
        of_shape = shape_errors(design, 2, GOAL if design.method == "ml" else _FINE_GOAL)
        _check_reached(of_shape, design, "the shape")
        of_scale = scale_errors(design, (true_shape,), 2, GOAL)[true_shape]
        found, units = (of_shape, of_scale), (true_shape, 1.0)
    at_shape = "" if true_shape is None else f" at shape {true_shape:g}"
    for name, each in zip(design.family.parameters, found, strict=True):
        _check_reached(each, design, f"the {name}{at_shape}")
    first, second = map(_accuracy, found, units)
    bias, error = found[true_shape is None].item(0)
    factor = (1 / (1 + bias), error / (1 + bias) ** 2) if bias < math.inf else (None, None)
    return ComputedPerformance(
        design.family.name, design.n, design.method, true_shape, (first, second), *factor
    )


def unbiasing_factor(family: str, n: int, method: str = "wls") -> Correction:
    """The factor that ``fit(..., unbiased=True)`` applies to a complete sample, by quadrature.

    It is that of ``performance``, to an estimated error below 1e-6. It needs only the mean of one
    estimate, so it is quicker and reaches smaller samples.

    >>> round(unbiasing_factor("weibull", 15, "ml").factor, 6)
    0.905009
    """
    design, _ = check_request(family, n, method, 1)
    if (found := computed_correction(design)) is None:
        raise _beyond(design, "the factor")
    return found


def check_request(
    family: str, n: int, method: str, shape: float = 1
) -> tuple[Design, float | None]:
    chosen = get_family(family)
    design = Design(chosen, check_integer("n", n, 2, MAX_N), check_method(method))
    if is_many(shape) or shape is None:
        raise ArgumentTypeError(f"shape must be one number; got {brief(shape)}")
    is_default = not chosen.logarithmic and shape == 1
    (true_shape,) = check_shapes(chosen, None if is_default else shape, "shape")
    if reason := obstacle(design):
        raise LimitError(f"{reason}: use simulate")
    return design, true_shape


def _beyond(design: Design, what: str) -> PrecisionError:
    return PrecisionError(
        f"quadrature cannot give five decimals for {what} by {design.method} at n = {design.n} "
        f"({design.family.name}): use simulate"
    )


def _check_reached(found: Approximation, design: Design, what: str) -> None:
    if not found.has_five_decimals:
        raise _beyond(design, what)


def _accuracy(found: Approximation, unit: float) -> Accuracy:
    units = np.array([unit, unit**2])
    return Accuracy(*(found.values * units).tolist(), *(found.errors * units).tolist())


def _figure(name: str, value: float | None, error: float | None) -> dict[str, str]:
    """The value with no digit past its error, and one digit of the error, rounded up."""
    texts = ["", ""]
    if value is not None and error is not None:
        size = Context(1, ROUND_CEILING).create_decimal(error)
        texts = [rounded(value, error, error), f"{size:e}" if error else "0"]
    return dict(zip((name, f"{name}_estimated_error"), texts, strict=True))


def performance_rows(result: ComputedPerformance) -> Iterator[dict[str, str]]:
    for name, figures in result.items():
        is_corrected = name == ("scale" if result.true_shape is None else "shape")
        factor, error = (result.factor, result.factor_error) if is_corrected else (None, None)
        yield {
            "family": result.family,
            "n": str(result.n),
            "shape": "" if result.true_shape is None else f"{result.true_shape:.15g}",
            "parameter": name,
            "method": result.method,
            **_figure("bias", figures.bias, figures.bias_error),
            **_figure("mse", figures.mse, figures.mse_error),
            **_figure("factor", factor, error),
        }


def factor_row(design: Design, found: Correction) -> dict[str, str]:
    return {
        "family": design.family.name,
        "n": str(design.n),
        "parameter": found.parameter,
        "method": design.method,
        **_figure("factor", found.factor, found.standard_error),
    }


def as_text(rows: Sequence[Mapping[str, str]]) -> str:
    """A table of either kind of row, for one family."""
    family = get_family(rows[0]["family"])
    names = [name for name in rows[0] if name != "family" and any(row[name] for row in rows)]
    header = ["error" if "error" in name else name.replace("mse", "MSE") for name in names]
    lines = aligned([header, *([row[name] for name in names] for row in rows)])
    truth = "scale 1" if family.logarithmic else "location 0, scale 1"
    title = f"{family.name}, {truth}: computed by quadrature"
    return "\n".join([title, *map(str.rstrip, lines), ESTIMATED])
