"""What a table can hold, and the blocks of rows that are computed together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations_with_replacement
from typing import Any, TypeAlias

from exactwls._balls import Computation
from exactwls._core import ArgumentError, LimitError, Real, exact_real, short_real
from exactwls.families import Family
from exactwls.reference import _computations
from exactwls.tables._setting import COMPLETE_Z, Setting

Point: TypeAlias = tuple[Any, ...]
"""The values of a quantity's keys: n, its ranks as ints, then its arguments as Fractions."""

HEX = "_hex"
EXACT = "_exact"
INFINITE = "inf"
EXACT_INFINITE = "oo"
"""The cells of an infinite moment: as a decimal or a hex float, and as a closed form."""
_MAX_ARGUMENT = 1000
"""The largest |t|. It keeps the decimal exponent of an MGF within five digits."""


@dataclass(frozen=True)
class Quantity:
    """``name`` is also that of the function in each layer."""

    name: str
    ranks: tuple[str, ...]
    arguments: tuple[str, ...]
    columns: tuple[str, ...]

    @property
    def keys(self) -> tuple[str, ...]:
        return ("n", *self.ranks, *self.arguments)


MOMENTS = Quantity("moments", ("r",), (), ("mean", "variance", "weight"))
COVARIANCE = Quantity("covariance", ("r", "s"), (), ("covariance",))
BLUE = Quantity("blue", ("r",), (), ("location", "scale"))
MGF = Quantity("mgf", ("r",), ("t",), ("mgf",))
JOINT_MGF = Quantity("joint_mgf", ("r", "s"), ("t1", "t2"), ("joint_mgf",))

QUANTITIES = {quantity.name: quantity for quantity in (MOMENTS, COVARIANCE, BLUE, MGF, JOINT_MGF)}
QUANTITY_OF = {column: quantity for quantity in QUANTITIES.values() for column in quantity.columns}
SD = "sd"
"""The standard deviation, which is checked but never tabulated."""
QUANTITY_OF[SD] = MOMENTS
INTEGER_KEYS = ("n", "r", "s")
KEYS = (*INTEGER_KEYS, "t", "t1", "t2")


def base_column(column: str) -> str:
    """``mean`` for ``mean``, ``mean_hex`` and ``mean_exact``."""
    return column.removesuffix(HEX) if column.endswith(HEX) else column.removesuffix(EXACT)


def check_argument(name: str, value: Real) -> Fraction:
    exact = exact_real(name, value)
    if abs(exact) > _MAX_ARGUMENT:
        raise LimitError(
            f"in a table, |{name}| must be at most {_MAX_ARGUMENT}; got {short_real(exact)}"
        )
    return exact


def check_setting(quantity: Quantity, setting: Setting) -> None:
    if setting.removals is not None and quantity.arguments:
        raise ArgumentError(f"removals are for moments, covariance and blue, not {quantity.name}")
    if setting.shape is not None and quantity not in (MOMENTS, COVARIANCE):
        raise ArgumentError(f"shape is for moments and covariance, not {quantity.name}")


@dataclass(frozen=True)
class Block:
    """The rows of one n at these ascending ranks or, for an MGF, a single row."""

    quantity: Quantity
    family: Family
    n: int
    ranks: Sequence[int]
    arguments: tuple[Fraction, ...] = ()
    setting: Setting = COMPLETE_Z

    @property
    def rank_count(self) -> int:
        """The number of ranks that the sample has."""
        return self.setting.failures or self.n

    def points(self) -> list[Point]:
        if self.arguments:
            return [(self.n, *self.ranks, *self.arguments)]
        chosen = combinations_with_replacement(self.ranks, len(self.quantity.ranks))
        return [(self.n, *ranks) for ranks in chosen]

    def call(self, layer: Any) -> Any:
        """What this layer's function for the quantity returns."""
        where = (*self.ranks, *self.arguments) if self.arguments else (self.ranks,)
        return getattr(layer, self.quantity.name)(
            self.family, self.n, *where, **self.setting.options
        )

    def computation(self) -> Computation:
        """The numbers row by row, not yet evaluated. Bad arguments raise here."""
        check_setting(self.quantity, self.setting)
        whole: Computation = self.call(_computations)
        if self.quantity != BLUE:
            return whole
        return replace(whole, enclose=lambda bits: whole.enclose(bits)[: 2 * len(self.ranks)])

    def check_cost(self, digits: int) -> None:
        """Raise, with no work done, if the block is not allowed or would take too long."""
        computation = self.computation()
        try:
            _computations.check_cost(computation, digits)
        except LimitError as error:
            point = self.points()[0] if self.arguments else (self.n,)
            pairs = zip(self.quantity.keys, point, strict=False)
            where = ", ".join(f"{name}={short_real(value)}" for name, value in pairs)
            raise LimitError(f"for {where}, {error}") from None

    def flatten(self, result: Any) -> list[Any]:
        """The result of ``call`` as values in the order of ``computation``."""
        if self.arguments:
            return [result]
        places = range(len(self.ranks))
        if self.quantity == COVARIANCE:
            return [result[i, j] for i, j in combinations_with_replacement(places, 2)]
        return [getattr(result, column)[i] for i in places for column in self.quantity.columns]
