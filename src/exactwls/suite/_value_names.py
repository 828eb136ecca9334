"""The names of the values that a fit can report, and how their right digits are counted."""

import math
from collections.abc import Mapping
from decimal import Context, Decimal
from itertools import product

from exactwls._core import POSITIONS
from exactwls.families import Family

BOUND_KINDS = ("wald", "likelihood")
SIDES = ("lower", "upper")

_FORMS = ("mu", "sigma", "log_sigma", "log_shape", "log_scale", "rate")
_PARAMETERS = ("shape", "location", "scale")

COVARIANCES = {
    "covariance": None,
    "mu_sigma_covariance": ("mu", "sigma"),
    "mu_log_sigma_covariance": ("mu", "log_sigma"),
}
"""With the two values that each is of. The first is of the family's own parameters."""
BOUNDS = {"_".join(parts): parts for parts in product((*_PARAMETERS, "b10"), BOUND_KINDS, SIDES)}
REGRESSIONS = {f"mrr_{a}_{b}": {"positions": a, "regress": b} for a, b in product(POSITIONS, "xy")}
"""The prefix of each rank regression's parameters, with its options for ``fit``."""

NAMES = (
    *_PARAMETERS,
    *(f"{name}_se" for name in _PARAMETERS),
    "covariance",
    "log_likelihood",
    "b10",
    "b10_se",
    "mean",
    *BOUNDS,
    *(name + ending for name in _FORMS for ending in ("", "_se")),
    "mu_sigma_covariance",
    "mu_log_sigma_covariance",
    "power_rate",
    *(f"{prefix}_{name}" for prefix in REGRESSIONS for name in _PARAMETERS),
)

WIDE = Context(prec=50, Emax=10**9, Emin=-(10**9), traps=[])
"""For any number that a file can hold. What is undefined in it is NaN."""


def names_of(family: Family) -> list[str]:
    """Those that mean something in this family."""
    foreign = ("location",) if family.logarithmic else ("shape", "power")
    return [name for name in NAMES if not any(word in name for word in foreign)]


def forms(family: Family) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """For each parameter, the names that can stand for it, with its own first."""
    if family.logarithmic:
        spread = "shape", "sigma", "log_shape", "log_sigma"
        return spread, ("scale", "mu", "log_scale", "rate", "power_rate")
    return ("location", "mu"), ("scale", "sigma", "log_scale", "log_sigma", "rate")


def parameters_in(family: Family, values: Mapping[str, Decimal]) -> tuple[Decimal, Decimal] | None:
    """The family's two parameters, from whichever forms of them are given."""
    pair: list[Decimal] = []
    for names in forms(family):
        name = next((each for each in names if each in values), None)
        if name is None:
            return None
        value = values[name]
        if name.startswith("log_") or (name == "mu" and family.logarithmic):
            value = WIDE.exp(value)
        if name == "rate" or (name.endswith("sigma") and family.logarithmic):
            value = WIDE.divide(1, value)
        if name == "power_rate":
            value = WIDE.power(value, WIDE.divide(-1, pair[0]))
        pair.append(value)
    return pair[0], pair[1]


def size_of(name: str, family: Family, values: Mapping[str, Decimal]) -> Decimal:
    """The value's own size, or more for one that can pass through zero."""
    least = Decimal(0)
    if name in COVARIANCES:
        a, b = COVARIANCES[name] or family.parameters
        least = WIDE.multiply(values[f"{a}_se"], values[f"{b}_se"])
    elif name.endswith("_se"):
        pass
    elif name.startswith("log_") or (name == "mu" and family.logarithmic):
        least = Decimal(1)
    elif not family.logarithmic and name.endswith("location"):
        least = values[name.replace("location", "scale")]
    elif not family.logarithmic and name.startswith(("location", "mu", "b10", "mean")):
        least = values["scale"]
    return max(values[name].copy_abs(), least)


def digits_of(found: Decimal, true: Decimal, size: Decimal, most: float) -> float:
    """-log10 of the error over the size, from 0 to ``most``."""
    if not (found.is_finite() and true.is_finite() and size):
        return 0.0
    error = float(WIDE.divide(WIDE.subtract(found, true).copy_abs(), size))
    return min(max(0.0, -math.log10(error)), most) if error else most
