"""What the results of ``fit``, ``fit_many`` and ``reference.fit`` have in common."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from exactwls._core._families import get_family
from exactwls._core._naming import public_in
from exactwls._core._positions import RankRegression

T = TypeVar("T")


@public_in("exactwls.estimation")
@dataclass(frozen=True, eq=False, repr=False)
class Estimate(Generic[T]):
    """``shape`` and ``scale`` in the positive families; ``location`` and ``scale`` in the rest."""

    family: str
    method: str
    n: int
    """The number of values, censored ones included."""
    failures: int
    """The number that are not right-censored."""
    _values: tuple[T, T]
    left_censored: int = field(default=0, kw_only=True)
    interval_censored: int = field(default=0, kw_only=True)
    fixed: str | None = field(default=None, kw_only=True)
    """The name of a parameter that was held at a known value."""
    positions: str | None = field(default=None, kw_only=True)
    regress: str | None = field(default=None, kw_only=True)
    """The options of ``mrr``. They are None for other methods, and in an older pickle."""

    @property
    def _key(self) -> str:
        """The method with its options."""
        if self.positions and self.regress:
            return RankRegression(self.positions, self.regress).key
        return self.method

    @property
    def parameters(self) -> dict[str, T]:
        """Both estimates, by name."""
        return dict(zip(get_family(self.family).parameters, self._values, strict=True))

    @property
    def shape(self) -> T:
        return self._parameter("shape")

    @property
    def location(self) -> T:
        return self._parameter("location")

    @property
    def scale(self) -> T:
        return self._parameter("scale")

    def _parameter(self, name: str) -> T:
        if name not in self.parameters:
            raise AttributeError(f"{self.family} has {' and '.join(self.parameters)}, not {name}")
        return self.parameters[name]

    def __repr__(self) -> str:
        named = {"family": self.family, "method": self.method, "n": self.n} | self.parameters
        return f"{type(self).__name__}({', '.join(f'{k}={v!r}' for k, v in named.items())})"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def heading(estimate: Estimate[Any]) -> str:
    unseen = estimate.left_censored + estimate.interval_censored
    kinds = {
        "observed": estimate.failures - unseen,
        "left-censored": estimate.left_censored,
        "interval-censored": estimate.interval_censored,
        "right-censored" if unseen else "censored": estimate.n - estimate.failures,
    }
    listed = ", ".join(f"{count} {kind}" for kind, count in kinds.items() if count)
    counts = f" ({listed})" if kinds["observed"] < estimate.n else ""
    held = f" with the {estimate.fixed} fixed" if estimate.fixed else ""
    if estimate._key != estimate.method:
        axes = "x on y" if estimate.regress == "x" else "y on x"
        held = f" with {estimate.positions} positions and {axes}"
    return f"{estimate.family} fit by {estimate.method}{held}, n = {estimate.n}{counts}"


def tabulated(estimate: Estimate[Any], rows: Sequence[Sequence[str]]) -> str:
    """The heading, and under it these rows in columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(["", *map(str.ljust, row, widths)]).rstrip() for row in rows]
    return "\n".join([heading(estimate), *lines])
