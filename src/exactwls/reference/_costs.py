"""What the routes cost, so that the cheapest is taken and a hopeless request is refused.

The seconds are those of one core of a small server with gmpy2. They depend on the arguments alone,
so every machine takes the same route and refuses the same requests. No bound rests on them.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, TypeVar

from exactwls.families import Family, Law

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)
U = TypeVar("U")

MAX_FIT_SECONDS = 120
BRIEF = 0.005
"""A route this quick is taken without the work of weighing another."""


@dataclass(frozen=True)
class Route(Generic[T_co]):
    """One way to a result, not yet taken."""

    seconds: float
    run: Callable[[], T_co]

    def then(self, finish: Callable[[T_co], U]) -> "Route[U]":
        return Route(self.seconds, lambda: finish(self.run()))


def cheapest(*routes: Callable[[], Route[T]]) -> Route[T]:
    best = routes[0]()
    for other in routes[1:]:
        if best.seconds > BRIEF:
            best = min(best, other(), key=lambda route: route.seconds)
    return best


def total(seconds: Callable[[T], float], items: Sequence[T], samples: int = 16) -> float:
    """The sum over ``items``, judged from a few that are evenly spread."""
    count = min(len(items), samples)
    spread = (items[(2 * k + 1) * len(items) // (2 * count)] for k in range(count))
    return sum(map(seconds, spread)) * len(items) / max(count, 1)


def _growth(bits: float) -> float:
    return float((bits / 1000) ** 1.7)


def subtraction(bits: float) -> float:
    return 5e-8 + 1e-11 * bits


def short_product(bits: float) -> float:
    """A long integer times one short integer and over another."""
    return 1.2e-7 + 1e-10 * bits


def product(bits: float) -> float:
    return 1.2e-7 + 2e-7 * _growth(bits)


def ball_product(bits: float) -> float:
    return 2e-6 + 1.4e-6 * _growth(bits)


def elementary(bits: float) -> float:
    """The exp or the log of a ball."""
    return 2e-5 + 1.4e-5 * _growth(bits)


def special(bits: float) -> float:
    """The gamma or a polygamma function, by Stirling's series."""
    return bits * ball_product(bits) / 2


def flatness_bits(t: Fraction) -> int:
    """The bits that a variance of exp(t Z) cancels because t is small."""
    return 2 * math.floor(1 / t).bit_length()


def factoring(entries: int, bits: int) -> float:
    """Cholesky's method, on a matrix with this many entries in its upper triangle."""
    return float((2 * entries) ** 1.5 / 6 * (2e-7 + 1.4e-6 * _growth(bits + 100)))


def mixture(n: int, failures: int, bits: int) -> float:
    """The moments under progressive censoring, once a complete sample's are known."""
    width = min(failures, math.sqrt(bits * failures))
    return n * width * (1e-6 + 3e-6 * _growth(bits + 100))


def divided_differences(family: Family, n: int, top: int, bits: float) -> float:
    """The covariances under progressive censoring, up to the failure ``top``."""
    bits += top * math.log2(11 * n / top) + n * family.mirrored
    dilogarithms = 0 if family.law is Law.LOGISTIC else (n if family.mirrored else top) ** 2 / 4
    return dilogarithms * bits / 7 * product(bits) + top**3 * short_product(bits)
