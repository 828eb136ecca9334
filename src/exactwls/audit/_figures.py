"""Numbers that carry an error, of sampling or of quadrature, and arithmetic on them."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from exactwls._core.arrays import Floats
from exactwls._io import rounded, with_error

DECISIVE = 4
"""A difference counts once it exceeds this many times its error."""

_BATCHES = 100


@dataclass(frozen=True, eq=False)
class Figure:
    """A simulated or a computed value. Arithmetic carries both kinds of error along."""

    replicates: Floats
    """The value, and if it is simulated, the values with each batch of samples left out. So the
    jackknife gives the error of any function of means, with their correlation allowed for."""
    slack: float = 0
    """The estimated error of quadrature."""

    @classmethod
    def mean(cls, values: Floats) -> "Figure":
        batches = values.reshape(_BATCHES, -1).mean(axis=1)
        return cls(np.append(batches.mean(), (batches.sum() - batches) / (_BATCHES - 1)))

    @classmethod
    def computed(cls, value: float, error: float = 0) -> "Figure":
        return cls(np.array([float(value)]), error)

    @property
    def value(self) -> float:
        return float(self.replicates[0])

    @property
    def is_simulated(self) -> bool:
        return len(self.replicates) > 1

    @property
    def error(self) -> float:
        spread = float(self.replicates[1:].std()) if self.is_simulated else 0
        return self.slack + spread * math.sqrt(_BATCHES - 1)

    @property
    def sign(self) -> int:
        """0 where the error leaves it open."""
        return int(np.sign(self.value)) if abs(self.value) > DECISIVE * self.error else 0

    def __str__(self) -> str:
        return (with_error if self.is_simulated else rounded)(self.value, self.error)

    def _with(self, other: "Figure | float", operation: Callable[[Any, Any], Any]) -> "Figure":
        other = other if isinstance(other, Figure) else Figure.computed(other)
        a, b = self.value, other.value
        moved = operation(a + self.slack, b), operation(a, b + other.slack)
        slack = sum(abs(each - operation(a, b)) for each in moved)
        return Figure(operation(self.replicates, other.replicates), slack)

    def __add__(self, other: "Figure | float") -> "Figure":
        return self._with(other, operator.add)

    def __sub__(self, other: "Figure | float") -> "Figure":
        return self._with(other, operator.sub)

    def __mul__(self, other: "Figure | float") -> "Figure":
        return self._with(other, operator.mul)

    def __truediv__(self, other: "Figure | float") -> "Figure":
        return self._with(other, operator.truediv)

    def __pow__(self, other: float) -> "Figure":
        return self._with(other, operator.pow)

    def __rsub__(self, other: float) -> "Figure":
        return -self + other

    def __rtruediv__(self, other: float) -> "Figure":
        return self**-1 * other

    def __neg__(self) -> "Figure":
        return self * -1

    def __abs__(self) -> "Figure":
        return Figure(abs(self.replicates), self.slack)

    __radd__, __rmul__ = __add__, __mul__


class Accuracy(NamedTuple):
    """An estimator's bias and mean square error."""

    bias: Figure
    mse: Figure

    @classmethod
    def of(cls, errors: Floats) -> "Accuracy":
        return cls(Figure.mean(errors), Figure.mean(errors**2))

    @property
    def variance(self) -> Figure:
        return self.mse - self.bias**2

    @property
    def unbiased_mse(self) -> Figure:
        """For a true value of 1: the MSE once a constant factor has removed the bias."""
        return self.variance / (1 + self.bias) ** 2
