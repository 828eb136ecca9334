"""The logistic law, F(z) = 1/(1 + exp(-z)): SciPy's ``logistic``.

Each function aims at ``bits`` correct bits.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise

from exactwls._balls import Ball, Functions, Number
from exactwls._io import track
from exactwls.reference import _costs, _kernels
from exactwls.reference._costs import Route
from exactwls.reference._logistic import _covariances, _hypergeometric

METHODS = {
    "moments": "polygamma functions",
    "mgf": "gamma functions",
    "power_moments": "gamma functions",
    "power_covariance": "a 3F2 series with a bounded tail, and a recurrence in s",
}

_LAST_EXACT = 64  # Longer sums and products of fractions are left to balls.
_LAST_EXACT_POWER = 200
CANCELLATION_GUARD = 48  # log Gamma(n) reaches 1e8, and a mean can be 1e-8 of psi(r).


def moments_route(
    n: int, ranks: Sequence[int], bits: int
) -> Route[Sequence[tuple[Number, Number]]]:
    # A rank next to the one before it takes one step of the polygammas' recurrence.
    apart = 1 + sum(abs(r - s) > 1 for r, s in pairwise(ranks))
    seconds = 4 * apart * _costs.special(bits) + 10 * len(ranks) * _costs.short_product(bits)
    return Route(seconds, partial(_moments, n, ranks, bits))


def _moments(n: int, ranks: Sequence[int], bits: int) -> Sequence[tuple[Number, Number]]:
    lib = Functions(bits + CANCELLATION_GUARD)
    return [(_cumulant(n, r, 1, lib), _cumulant(n, r, 2, lib)) for r in track(ranks, "moments")]


def _cumulant(n: int, r: int, order: int, lib: Functions) -> Number:
    low, high = sorted((r, n + 1 - r))
    if order % 2 and high - low <= _LAST_EXACT:
        # The polygammas differ by a short sum, which may be zero or a rounding tie.
        size = math.factorial(order - 1) * sum(Fraction(1, k**order) for k in range(low, high))
        return size if r == high else -size
    return lib.ball(_kernels.logistic_cumulant(n, r, order, lib))


def raw_moment_route(n: int, r: int, order: int, bits: int) -> Route[Number]:
    return Route(2 * order * _costs.special(bits), partial(_raw_moment, n, r, order, bits))


def _raw_moment(n: int, r: int, order: int, bits: int) -> Number:
    if order % 2 and 2 * r == n + 1:
        return 0
    lib = Functions(bits + CANCELLATION_GUARD)
    cumulants = [_cumulant(n, r, k + 1, lib) for k in range(order)]
    raw: list[Number] = [1]
    for k in range(order):
        raw.append(sum(math.comb(k, j) * cumulants[j] * raw[k - j] for j in range(k + 1)))
    return raw[order]


def mgf_route(n: int, r: int, t: Fraction, bits: int) -> Route[Number]:
    return Route(4 * _costs.special(bits), partial(mgf, n, r, t, bits))


def mgf(n: int, r: int, t: Fraction, bits: int) -> Number:
    if t.denominator == 1 and abs(t) <= _LAST_EXACT_POWER:
        rising, falling = (r, n + 1 - r) if t > 0 else (n + 1 - r, r)
        steps = abs(int(t))
        return Fraction(math.perm(rising + steps - 1, steps), math.perm(falling - 1, steps))
    value: Number = _kernels.logistic_mgf(n, r, t, Functions(bits + CANCELLATION_GUARD))
    return value


def joint_mgf_method(n: int, r: int, s: int, t1: Fraction, t2: Fraction) -> str:
    return "a 3F2 series with a bounded tail"


def joint_mgf_route(n: int, r: int, s: int, t1: Fraction, t2: Fraction, bits: int) -> Route[Number]:
    """From the paper's series, or that of the mirrored pair if it ends sooner or falls faster.

    Their two excesses add up to more than n + 1.
    """

    def merit(arguments: tuple[int, int, Fraction, Fraction]) -> tuple[bool, Fraction]:
        parameters = _kernels.logistic_joint_mgf_parameters(n, *arguments)
        ends = _hypergeometric.terminates(parameters[0])
        return ends, parameters[0] if ends else _hypergeometric.excess(parameters)

    arguments = max((r, s, t1, t2), (n + 1 - s, n + 1 - r, -t2, -t1), key=merit)

    def finish(series: Number) -> Number:
        lib = Functions(bits + CANCELLATION_GUARD)
        first: Number = _kernels.logistic_joint_mgf_first_term(n, *arguments, lib)
        return first * series

    route = _hypergeometric.route(_kernels.logistic_joint_mgf_parameters(n, *arguments), bits)
    return Route(route.seconds + 8 * _costs.special(bits), route.then(finish).run)


def covariance_method(n: int, ranks: Sequence[int]) -> str:
    return _covariances.method(n)


def covariance_route(n: int, ranks: Sequence[int], bits: int) -> Route[dict[tuple[int, int], Ball]]:
    """Cov(Z_r, Z_s) for r <= s among ascending ranks."""
    return _covariances.route(n, ranks, bits + CANCELLATION_GUARD)
