"""The records that the symbolic, reference and fast layers return."""

from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any, Generic, Literal, TypeAlias, TypeVar

from exactwls._core._families import get_family
from exactwls._core._naming import public_in
from exactwls._core._shapes import variable_text

RanksT = TypeVar("RanksT")
VectorT = TypeVar("VectorT")
MatrixT = TypeVar("MatrixT")

Bound: TypeAlias = Literal["exact", "proved", "estimated", "none"]


@dataclass(frozen=True, eq=False)
class _ByRank(Generic[RanksT]):
    family: str
    n: int
    ranks: RanksT
    bound: Bound
    """The standing of the error bound: "exact" (no error), "proved", "estimated" (measured
    against reference) or "none" (a large-sample approximation)."""
    removals: tuple[int, ...] | None = field(default=None, kw_only=True)
    """The progressive censoring scheme, under which ``ranks`` count the observed failures."""

    @property
    def variable(self) -> str:
        """The variable whose order statistics these are."""
        return get_family(self.family).variable

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and _contents(self) == _contents(other)

    def __hash__(self) -> int:
        return hash((self.family, self.n))


def _contents(record: Any) -> list[object]:
    """The fields, with arrays as lists, which compare as a whole."""
    values = (getattr(record, each.name) for each in fields(record))
    return [x.tolist() if hasattr(x, "tolist") else x for x in values]


@public_in("exactwls")
@dataclass(frozen=True, eq=False)
class Moments(_ByRank[RanksT], Generic[RanksT, VectorT]):
    """The mean, variance and weight (1/variance) of the order statistic at each of ``ranks``."""

    mean: VectorT
    variance: VectorT
    weight: VectorT
    shape: Fraction | None = field(default=None, kw_only=True)
    """If this is given, the moments are those of x itself at scale 1, and not those of Z."""

    @property
    def variable(self) -> str:
        """The variable whose order statistics these are."""
        return variable_text(get_family(self.family), self.shape)


@public_in("exactwls")
@dataclass(frozen=True, eq=False)
class Blue(_ByRank[RanksT], Generic[RanksT, VectorT, MatrixT]):
    """Coefficients, by rank, of the best linear unbiased estimators of location and scale.

    They apply to the ordered x, or to the ordered log x in the positive families, where location
    is log(scale) and scale is 1/shape. ``covariance`` is that of the two estimators, in units of
    the squared scale.
    """

    location: VectorT
    scale: VectorT
    covariance: MatrixT
