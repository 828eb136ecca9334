"""The order statistics of x itself, at scale 1 and a given shape: x = exp(Z/shape)."""

from fractions import Fraction

from exactwls._core._arguments import Real, exact_real, short_real
from exactwls._core._errors import ArgumentError, LimitError
from exactwls._core._families import FAMILIES, Family

SHAPES = Fraction(1, 100), Fraction(10**6)
"""The least and the greatest shape, unless a layer says otherwise."""


def check_shape(
    family: Family,
    shape: Real,
    removals: object = None,
    limits: tuple[Fraction, Fraction] = SHAPES,
    scope: str = "",
) -> Fraction | None:
    """The shape taken exactly, or None for the standard variable."""
    if shape is None:
        return None
    if not family.logarithmic:
        names = " and ".join(each.name for each in FAMILIES if each.logarithmic)
        raise ArgumentError(
            f"shape is only for {names}. {family.name} has no shape: at location 0 and scale 1, "
            "its x is the standard variable"
        )
    exact, (low, high) = exact_real("shape", shape), limits
    if exact <= 0:
        raise ArgumentError(f"shape must be positive; got {short_real(exact)}")
    if removals is not None:
        raise LimitError("shape cannot go with removals: moments of x are for complete samples")
    if not low <= exact <= high:
        allowed = f"from {short_real(low)} to {short_real(high)} {scope}".rstrip()
        raise LimitError(f"shape must be {allowed}; got {short_real(exact)}")
    return exact


def shape_text(shape: Fraction) -> str:
    """A decimal, or a short fraction that has none."""
    decimal = short_real(shape)
    return str(shape) if Fraction(decimal) != shape and shape.denominator <= 10**6 else decimal


def variable_text(family: Family, shape: Fraction | None) -> str:
    """The variable whose order statistics are meant, in words."""
    if shape is None:
        return family.variable
    return f"x itself, {family.name} with shape {shape_text(shape)} and scale 1"
