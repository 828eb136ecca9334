"""Each quantity as a ``Computation``: arguments are checked at once, and evaluated later.

Nothing is refused once evaluation has begun. Each function here raises for its arguments and
their limits, and ``check_cost(computation, digits)`` raises if the work would take too long.
Neither evaluates anything. Cost does not always rise with n or t, so to refuse a table before its
first row, pass each of its blocks to ``check_cost``.

With a ``shape``, a number may be ``INFINITY``, and the weight beside an infinite variance is 0.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from types import ModuleType
from typing import Any

from exactwls._balls import INFINITY, Ball, Computation, Number, _linear, first_attempt
from exactwls._core import (
    LimitError,
    Ranks,
    Real,
    Removals,
    Scheme,
    check_blue_ranks,
    check_digits,
    check_finite_means,
    check_integer,
    check_joint_mgf_domain,
    check_mgf_domain,
    check_n,
    check_pair,
    check_rank,
    check_scheme,
    check_shape,
    exact_real,
    mgf_domain,
    short_real,
)
from exactwls.families import Family, Law, get_family
from exactwls.reference import _costs, _gumbel, _kernels, _logistic, _progressive
from exactwls.reference._blue import lloyd
from exactwls.reference._costs import Route

MAX_MATRIX_RANKS = 400
MAX_MOMENT_RANKS = 100_000
MAX_ORDER = max(_kernels.LOG_INTEGRALS)
MAX_T = 10**7
MAX_SECONDS = 600
SECONDS_PER_NUMBER = 0.01
"""A longer result is allowed longer."""

_MODULES: dict[Law, ModuleType] = {Law.GUMBEL: _gumbel, Law.LOGISTIC: _logistic}


def check_cost(computation: Computation, digits: int) -> None:
    seconds = computation.seconds(first_attempt(check_digits(digits)))
    allowed = MAX_SECONDS + SECONDS_PER_NUMBER * computation.size
    if seconds > allowed:
        cost = f"about {math.ceil(seconds / 60)} minutes" if seconds < 1e6 else "weeks or more"
        raise LimitError(
            f"at {digits} digits this would take {cost}, and the limit for a result of this size "
            f"is {math.floor(allowed / 60)} minutes: ask for fewer digits or fewer ranks, or in "
            "an MGF for arguments further inside the domain"
        )


def _computation(
    route: Callable[[int], Route[Sequence[Number]]], method: str, size: int = 1
) -> Computation:
    planned = lru_cache(1)(route)
    return Computation(
        lambda bits: planned(bits).run(), method, lambda bits: planned(bits).seconds, size
    )


def _one_number(route: Callable[[int], Route[Number]], method: str) -> Computation:
    return _computation(lambda bits: route(bits).then(lambda value: [value]), method)


def _exactly(value: Number, method: str) -> Computation:
    return Computation(lambda bits: [value], method)


def moment_arguments(
    family: str, n: int, ranks: Ranks, removals: Removals = None
) -> tuple[Family, Scheme, Sequence[int]]:
    chosen, scheme = get_family(family), check_scheme(check_n(n), removals)
    scope = f"for {chosen.name} moments at high precision"
    checked = scheme.check_ranks(ranks, MAX_MOMENT_RANKS, scope)
    if not scheme.keeps_ranks(checked):
        check_n(n, _progressive.MAX_N, f"{scope} under progressive censoring")
    return chosen, scheme, checked


def matrix_arguments(
    family: str, n: int, ranks: Ranks, removals: Removals = None
) -> tuple[Family, Scheme, Sequence[int]]:
    scope = "for covariances at high precision"
    chosen, scheme = get_family(family), check_scheme(check_n(n), removals)
    checked = scheme.check_ranks(ranks, MAX_MATRIX_RANKS, scope, distinct=True)
    if not scheme.keeps_ranks(checked):
        scope = f"for {chosen.name} covariances at high precision under progressive censoring"
        check_n(n, _progressive.largest_n(chosen), scope)
        check_integer("each of ranks", max(checked), 1, _progressive.MAX_MATRIX_RANK, scope)
    return chosen, scheme, checked


def moments(
    family: str, n: int, ranks: Ranks, removals: Removals = None, shape: Real = None
) -> Computation:
    """The mean, variance and weight of the first rank, then of the second, and so on."""
    shape = check_shape(get_family(family), shape, removals)
    chosen, scheme, checked = moment_arguments(family, n, ranks, removals)
    law, complete = _MODULES[chosen.law], scheme.keeps_ranks(checked)

    def pairs(bits: int) -> Route[Any]:
        if shape:
            route: Route[Any] = law.power_moments_route(scheme.n, checked, 1 / shape, bits)
            return route
        if complete:
            return _complete_moments(chosen, scheme.n, checked, bits)
        observed = _observed_moments(chosen, scheme, max(checked), bits)
        return observed.then(lambda every: [every[r - 1] for r in checked])

    def flattened(found: Sequence[tuple[Number, Number]]) -> list[Number]:
        return [x for mean, variance in found for x in (mean, variance, _weight(variance))]

    method = law.METHODS["power_moments" if shape else "moments"]
    return _computation(
        lambda bits: pairs(bits).then(flattened),
        method if complete else _progressive.MOMENTS_METHOD,
        3 * len(checked),
    )


def _weight(variance: Number) -> Number:
    if isinstance(variance, Ball):
        return 1 / variance
    return 0 if variance is INFINITY else Fraction(1) / variance


def _complete_moments(
    family: Family, n: int, ranks: Sequence[int], bits: int
) -> Route[list[tuple[Number, Number]]]:
    under_law = [family.law_rank(n, r) for r in ranks]
    route: Route[Any] = _MODULES[family.law].moments_route(n, under_law, bits)
    return route.then(lambda pairs: [(-a if family.mirrored else a, b) for a, b in pairs])


def _observed_moments(
    family: Family, scheme: Scheme, last: int, bits: int
) -> Route[list[tuple[Number, Number]]]:
    """At the observed failures up to ``last``."""
    n = scheme.n
    complete = _complete_moments(family, n, range(1, n + 1), bits + _progressive.GUARD)
    return Route(
        complete.seconds + _costs.mixture(n, last, bits),
        lambda: _progressive.moments(complete.run(), scheme.at_risk[:last], bits),
    )


def raw_moment(family: str, n: int, r: int, order: int, shape: Real = None) -> Computation:
    chosen, n = get_family(family), check_n(n)
    r, order = check_rank(n, r), check_integer("order", order, 0, MAX_ORDER)
    law = _MODULES[chosen.law]
    if shape := check_shape(chosen, shape):
        if order / shape >= mgf_domain(chosen, n, r)[1]:
            return _exactly(INFINITY, law.METHODS["mgf"])
        return mgf(family, n, r, order / shape)
    if not order:
        return _exactly(1, law.METHODS["moments"])
    r, sign = chosen.law_rank(n, r), chosen.sign**order
    return _one_number(
        lambda bits: law.raw_moment_route(n, r, order, bits).then(lambda value: value * sign),
        law.METHODS["moments"],
    )


def mgf(family: str, n: int, r: int, t: Real) -> Computation:
    chosen, n = get_family(family), check_n(n)
    r, t = check_rank(n, r), exact_real("t", t)
    check_mgf_domain(chosen, n, r, t)
    _check_size("t", t, MAX_T)
    law, r, t = _MODULES[chosen.law], chosen.law_rank(n, r), chosen.sign * t
    if not t:
        return _exactly(1, law.METHODS["mgf"])
    return _one_number(lambda bits: law.mgf_route(n, r, t, bits), law.METHODS["mgf"])


def joint_mgf(family: str, n: int, r: int, s: int, t1: Real, t2: Real) -> Computation:
    chosen, n = get_family(family), check_n(n)
    r, s = check_pair(n, r, s)
    t1, t2 = exact_real("t1", t1), exact_real("t2", t2)
    check_joint_mgf_domain(chosen, n, r, s, t1, t2)
    if t1 == 0 or t2 == 0:
        return mgf(family, n, r if t1 else s, t1 + t2)
    law, arguments = _MODULES[chosen.law], chosen.law_pair(n, r, s, t1, t2)
    _check_size("t1", t1, law.MAX_JOINT_T)
    _check_size("t2", t2, law.MAX_JOINT_T)
    method = law.joint_mgf_method(n, *arguments)
    return _one_number(lambda bits: law.joint_mgf_route(n, *arguments, bits), method)


def _check_size(name: str, value: Fraction, limit: int) -> None:
    if abs(value) > limit:
        raise LimitError(f"{name} must be from -{limit} to {limit} here; got {short_real(value)}")


def covariance(
    family: str, n: int, ranks: Ranks, removals: Removals = None, shape: Real = None
) -> Computation:
    """The upper triangle by rows, in the order of ``ranks``. An undefined entry is refused."""
    shape = check_shape(get_family(family), shape, removals)
    chosen, scheme, checked = matrix_arguments(family, n, ranks, removals)
    law, n, complete = _MODULES[chosen.law], scheme.n, scheme.keeps_ranks(checked)
    keys = [chosen.law_rank(n, r) for r in checked] if complete else list(checked)
    ascending = sorted(keys)
    if shape:
        check_finite_means(chosen, n, checked, shape)
        method = law.METHODS["power_covariance"]
    else:
        method = law.covariance_method(n, keys) if complete else _progressive.COVARIANCE_METHOD

    def entries(bits: int) -> Any:
        if shape:
            return law.power_covariance_route(n, ascending, 1 / shape, bits)
        if complete:
            return law.covariance_route(n, ascending, bits)
        marginal = _observed_moments(chosen, scheme, ascending[-1], bits)
        return Route(
            marginal.seconds + _costs.divided_differences(chosen, n, ascending[-1], bits),
            lambda: _progressive.covariances(
                chosen, scheme.at_risk, marginal.run(), ascending, bits
            ),
        )

    def triangle(found: dict[tuple[int, int], Number]) -> list[Number]:
        return [
            found[(r, s) if r <= s else (s, r)] for row, r in enumerate(keys) for s in keys[row:]
        ]

    size = math.comb(len(keys) + 1, 2)
    return _computation(lambda bits: entries(bits).then(triangle), method, size)


def blue(family: str, n: int, ranks: Ranks, removals: Removals = None) -> Computation:
    """Location and scale coefficients rank by rank, then var(location), cov and var(scale)."""
    chosen, scheme, checked = matrix_arguments(family, n, ranks, removals)
    check_blue_ranks(checked)
    marginal, joint = (each(family, n, checked, scheme.removals) for each in (moments, covariance))
    balanced = scheme.keeps_ranks(checked) and chosen.is_balanced(scheme.n, checked)

    def enclose(bits: int) -> list[Number]:
        means = marginal.enclose(bits + _linear.GUARD)[::3]
        matrix = _linear.symmetric(joint.enclose(bits + _linear.GUARD))
        return lloyd(means, matrix, bits, balanced=balanced)

    def seconds(bits: int) -> float:
        parts = (each.seconds(bits + _linear.GUARD) for each in (marginal, joint))
        return sum(parts) + _costs.factoring(joint.size, bits)

    method = f"Lloyd's equations, with covariances from {joint.method}"
    return Computation(enclose, method, seconds, 2 * len(checked) + 3)


def of_covariance(
    function: Callable[[Sequence[Sequence[Number]], int], Ball], family: str, n: int, ranks: Ranks
) -> Computation:
    """One number that ``function`` takes from the covariance matrix."""
    joint = covariance(family, n, ranks)
    return Computation(
        lambda bits: [function(_linear.symmetric(joint.enclose(bits + _linear.GUARD)), bits)],
        joint.method,
        lambda bits: joint.seconds(bits + _linear.GUARD) + _costs.factoring(joint.size, bits),
    )
