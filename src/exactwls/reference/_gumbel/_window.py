"""The step and the ends of a trapezoid rule for Gumbel order statistics, and why they suffice.

With x = exp(z) and m = n - r + 1, the density is f(z) = C (1 - exp(-x))**(r-1) exp(-m x) x. Write
M(p) for the integral of f(z) exp(p z), and call r + p the power: the integrand falls like
x**power on the left. A ``Window`` for some ranks and a range of tilts p promises this. If g is
analytic and |g| <= |exp(p z)| within pi/2 of the real axis, then the rule errs on f g by less than
2**-bits M(p), whatever the grid's offset and for any smaller step. So it does if |g| is at most a
sum of such terms, with the sum of their M(p).

That error has three parts, each planned to be below 2**-bits/8. The plan is made in floats. Its
logarithms are below 1e10 in size, so their rounding is far inside the factor that is left.

The bound on the step takes no credit for the oscillation of f off the axis. In practice that slack
covers ``_SPARE`` and the count of the ladder's rungs, so no input shows either to be needed.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

_SPARE = 3.0  # 2/(exp(3) - 1) < 1/8
_STRIPS = 1.5 * 2.0 ** (np.arange(-42, 1)[:, None] / 3)
_LADDER = np.linspace(0, 1, 80)
_FURTHEST = 1e9


@dataclass(frozen=True)
class Tilted:
    """The log-concave function f(z) exp(p z), in floats and up to a constant factor."""

    n: int
    r: int
    power: float

    def log(self, z: float) -> float:
        x = math.exp(max(z, -700))
        shortfall = math.log(-math.expm1(-x) / x)
        return (self.r - 1) * shortfall - (self.n + 1 - self.r) * x + self.power * z

    def mode(self) -> float:
        """Near the peak. The bounds hold from any point, and are sharpest from here."""
        low, high = -60.0, 20.0
        for _ in range(26):
            z = (low + high) / 2
            x = math.exp(z)
            bend = x * math.exp(-x) / -math.expm1(-x) - 1
            rising = self.power + (self.r - 1) * bend > (self.n + 1 - self.r) * x
            low, high = (z, high) if rising else (low, z)
        return low

    def end(self, centre: float, direction: int, drop: float) -> float:
        """A point beyond which lies at most exp(-drop) of the integral, or of a grid's sum.

        By log-concavity, a move by d outwards from any point beyond the centre lowers the function
        by at least the factor that it does from the centre itself.
        """
        floor, near, far = self.log(centre) - drop, 0.0, 2.0**-10
        while self.log(centre + direction * far) > floor:
            if far > _FURTHEST:
                return direction * math.inf
            near, far = far, 2 * far
        for _ in range(6):
            middle = (near + far) / 2
            near, far = (
                (middle, far) if self.log(centre + direction * middle) > floor else (near, middle)
            )
        return centre + direction * far


@dataclass(frozen=True)
class Window:
    step: Fraction
    """A short binary fraction."""
    low: float
    high: float

    @property
    def size(self) -> float:
        return (self.high - self.low) / self.step + 2


def plan(
    n: int,
    ranks: tuple[int, int],
    tilts: tuple[Fraction, Fraction],
    bits: float,
    slack: float = 0,
) -> Window:
    """The window for every rank and tilt between these ends.

    With ``slack``, |g| may be larger by sec(b/2)**slack at a distance b from the real axis. A
    higher rank or tilt multiplies the integrand by a rising function, so the lowest has the
    heaviest left tail and the highest the heaviest right one.
    """
    lowest, highest = (Tilted(n, r, float(r + p)) for r, p in zip(ranks, tilts, strict=True))
    drop, centre = bits * math.log(2) + _SPARE, lowest.mode()
    low = lowest.end(centre, -1, drop)
    high = highest.end(centre if highest == lowest else highest.mode(), 1, drop)
    # If |f g| has an integral of at most G M(p) along both lines at a distance a from the axis,
    # Poisson's summation formula bounds the rule's error by 2 G M(p)/(exp(2 pi a/h) - 1).
    growth = _log_growth(lowest, highest, centre, min(centre - low, 40))
    growth -= slack * np.log(np.cos(_STRIPS[:, 0] / 2))
    fraction, exponent = math.frexp(np.max(2 * np.pi * _STRIPS[:, 0] / (drop + growth)))
    return Window(int(256 * fraction) * Fraction(2) ** (exponent - 8), low, high)


def _log_growth(lowest: Tilted, highest: Tilted, centre: float, reach: float) -> np.ndarray:
    """log G for each of the strips.

    With y = x cos a, |1 - exp(-x e^ia)|**2 <= (1 - exp(-y))**2 (1 + phi(y) tan(a)**2), where
    phi(y) = (y/2)**2/sinh(y/2)**2 falls from 1. So G is at most sec(a)**(1+p) times the mean of
    (1 + phi tan(a)**2)**((r-1)/2) under the tilted law. That mean is largest under the lowest law.
    Between two rungs of a ladder down from the centre, ``Tilted.end`` bounds the mass from the
    upper rung, and phi is largest at the lower.
    """
    rungs = centre - reach / 64 * (64 * max(1, 4 / reach)) ** _LADDER
    x = np.exp(np.append(centre, rungs))
    n, r = lowest.n, lowest.r
    logs = (r - 1) * np.log(-np.expm1(-x) / x) - (n + 1 - r) * x + lowest.power * np.log(x)
    y = np.minimum(x[1:], 600)
    phi = np.append((y / 2 / np.sinh(y / 2)) ** 2, 1)
    with np.errstate(under="ignore"):
        terms = logs - logs[0] + (highest.r - 1) / 2 * np.log1p(phi * np.tan(_STRIPS) ** 2)
    secants = (highest.r - 1 - highest.power) * np.log(np.cos(_STRIPS[:, 0]))
    growth: np.ndarray = np.maximum(terms.max(axis=1) + math.log(len(x)) + secants, 0)
    return growth
