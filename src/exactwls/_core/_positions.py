"""Plotting positions: the usual estimates of F at a rank."""

from dataclasses import dataclass
from fractions import Fraction

from exactwls._core._arguments import check_choice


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
