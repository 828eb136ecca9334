"""Plotting positions: the usual estimates of F at a rank, and the regressions on them."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from exactwls._core._arguments import check_choice
from exactwls._core._errors import ArgumentError


@dataclass(frozen=True)
class Positions:
    """(r - offset)/(n + 1 - 2 offset), but for the ranks that take the exact median of F."""

    title: str
    offset: Fraction | None
    """None where every rank takes the exact median."""
    exact_ends: bool = False
    """The ranks 1 and n take it."""


POSITIONS = {
    "median": Positions("exact median ranks", None),
    "benard": Positions("Benard's positions, (r - 0.3)/(n + 0.4)", Fraction(3, 10)),
    "filliben": Positions(
        "Filliben's positions, (r - 0.3175)/(n + 0.365)", Fraction("0.3175"), exact_ends=True
    ),
    "blom": Positions("Blom's positions, (r - 0.375)/(n + 0.25)", Fraction(3, 8)),
    "hazen": Positions("Hazen's positions, (r - 0.5)/n", Fraction(1, 2)),
    "mean": Positions("mean ranks, r/(n + 1)", Fraction(0)),
}


def check_positions(positions: object) -> str:
    return check_choice("positions", positions, list(POSITIONS))


class RankRegression(NamedTuple):
    """The options of the method ``mrr``."""

    positions: str = "benard"
    regress: str = "x"
    """The axis of the probability plot that is regressed on the other. The data are on x."""

    @property
    def key(self) -> str:
        """It stands for the method wherever a fit is repeated, cached or simulated."""
        return "mrr" if self == RankRegression() else ":".join(("mrr", *self))

    @classmethod
    def of(cls, key: str) -> "RankRegression | None":
        method, *options = key.split(":")
        return cls(*options) if method == "mrr" else None


def method_key(method: str, positions: object, regress: object) -> str:
    """A method that has been checked, with its options."""
    options = RankRegression(
        check_positions(positions), check_choice("regress", regress, ("x", "y"))
    )
    if method == "mrr":
        return options.key
    if options != RankRegression():
        raise ArgumentError(f"positions and regress are for the method 'mrr'; got '{method}'")
    return method


def method_fields(key: str) -> dict[str, Any]:
    """The fields of an estimate that name its method."""
    options = RankRegression.of(key)
    return {"method": "mrr", **options._asdict()} if options else {"method": key}
