"""The digamma and trigamma functions at whole numbers and at large ones, by Stirling's series."""

from fractions import Fraction

import numpy as np

from exactwls._core.arrays import Floats, Integers, log_ratio
from exactwls.fast._floats import horner

# From here on, the series to B_10 is within 1e-18 of psi and psi', relatively.
_STIRLING_FROM = 32
_BERNOULLI = {
    10: Fraction(5, 66),
    8: Fraction(-1, 30),
    6: Fraction(1, 42),
    4: Fraction(-1, 30),
    2: Fraction(1, 6),
}


def _tables() -> tuple[Floats, Floats]:
    """psi(_STIRLING_FROM) - psi(k) and k psi'(k) - 1 at index k, each rounded once."""
    inverse = Fraction(1, _STIRLING_FROM)
    harmonic = Fraction(0)
    slope = inverse + inverse**2 / 2 + sum(b * inverse ** (j + 1) for j, b in _BERNOULLI.items())
    steps, excess = np.zeros((2, _STIRLING_FROM + 1))
    for k in range(_STIRLING_FROM - 1, 0, -1):
        harmonic, slope = harmonic + Fraction(1, k), slope + Fraction(1, k * k)
        steps[k], excess[k] = harmonic, k * slope - 1
    return steps, excess


_HARMONIC_STEPS, _EXCESSES = _tables()
_TRIGAMMA_SERIES = [float(value) for value in _BERNOULLI.values()]
_DIGAMMA_SERIES = [float(value / index) for index, value in _BERNOULLI.items()]


def trigamma_excess(k: Integers) -> Floats:
    """k psi'(k) - 1."""
    x = k.astype(np.float64)
    stirling = (0.5 + horner(_TRIGAMMA_SERIES, 1 / (x * x)) / x) / x
    return np.where(k < _STIRLING_FROM, _EXCESSES[np.minimum(k, _STIRLING_FROM)], stirling)


def trigamma(k: Integers) -> Floats:
    return 1 / k + trigamma_excess(k) / k


def real_trigamma(x: Floats) -> Floats:
    """psi'(x) for x >= 32."""
    return (1 + (0.5 + horner(_TRIGAMMA_SERIES, 1 / (x * x)) / x) / x) / x


def real_digamma_less_log(x: Floats) -> Floats:
    """psi(x) - log(x) for x >= 32."""
    return -0.5 / x - horner(_DIGAMMA_SERIES, 1 / (x * x)) / (x * x)


def digamma_difference(a: Integers, b: Integers) -> Floats:
    """psi(a) - psi(b), which is exactly odd under a swap."""
    x, y = (np.maximum(k, _STIRLING_FROM).astype(np.float64) for k in (a, b))
    rest_x, rest_y = map(real_digamma_less_log, (x, y))
    steps_a, steps_b = (_HARMONIC_STEPS[np.minimum(k, _STIRLING_FROM)] for k in (a, b))
    difference: Floats = (log_ratio(x, y) + (rest_x - rest_y)) + (steps_b - steps_a)
    return difference
