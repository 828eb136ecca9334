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
from typing import Any, TypeVar

from exactwls._balls import (
    INFINITY,
    Ball,
    Computation,
    Number,
    _linear,
    first_attempt,
    lossless,
    to_mpf,
    to_text,
)
from exactwls._core import (
    BLUE,
    COVARIANCE,
    JOINT_MGF,
    MGF,
    MOMENTS,
    RAW_MOMENT,
    Case,
    LimitError,
    Quantity,
    Ranks,
    Real,
    Removals,
    Scheme,
    check_digits,
    check_integer,
    mgf_domain,
)
from exactwls.families import Family, Law
from exactwls.reference import _costs, _gumbel, _logistic, _progressive
from exactwls.reference._blue import lloyd
from exactwls.reference._costs import Route

Plan = TypeVar("Plan", bound=Callable[..., Computation])

PLANS: dict[Quantity, Callable[..., Computation]] = {}
"""For tables. Each takes the arguments of the quantity's public function."""
MAX_ORDER = max(_gumbel.LOG_INTEGRALS)
MAX_SECONDS = 600
SECONDS_PER_NUMBER = 0.01
"""A longer result is allowed longer."""

_MODULES: dict[Law, ModuleType] = {Law.GUMBEL: _gumbel, Law.LOGISTIC: _logistic}


def evaluate(computation: Computation, digits: int, as_text: bool) -> tuple[Any, ...]:
    """The numbers as mpf or as text, unless they would take too long."""
    digits = check_digits(digits)
    check_cost(computation, digits)
    if as_text:
        return tuple(to_text(computation.enclose, digits, computation.inputs))
    return tuple(map(lossless, to_mpf(computation.enclose, digits)))


def computes(quantity: Quantity) -> Callable[[Plan], Plan]:
    def register(plan: Plan) -> Plan:
        PLANS[quantity] = plan
        return plan

    return register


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
    route: Callable[[int], Route[Sequence[Number]]], method: str, case: Case, size: int = 1
) -> Computation:
    planned = lru_cache(1)(route)
    inputs = (*case.arguments, case.shape) if case.shape else case.arguments
    return Computation(
        lambda bits: planned(bits).run(), method, lambda bits: planned(bits).seconds, size, inputs
    )


def _one_number(route: Callable[[int], Route[Number]], method: str, case: Case) -> Computation:
    return _computation(lambda bits: route(bits).then(lambda value: [value]), method, case)


def _exactly(value: Number, method: str) -> Computation:
    return Computation(lambda bits: [value], method)


@computes(MOMENTS)
def moments(
    family: str, n: int, ranks: Ranks, removals: Removals = None, shape: Real = None
) -> Computation:
    """The mean, variance and weight of the first rank, then of the second, and so on."""
    case = MOMENTS.check("reference", family, n, ranks, removals=removals, shape=shape)
    chosen, scheme, checked, shape = case.family, case.scheme, case.ranks, case.shape
    law, complete = _MODULES[chosen.law], case.complete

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
        case,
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
    case = RAW_MOMENT.check("reference", family, n, r, shape=shape)
    chosen, n, (r,), shape = case.family, case.n, case.ranks, case.shape
    law, order = _MODULES[chosen.law], check_integer("order", order, 0, MAX_ORDER)
    if shape:
        if order / shape >= mgf_domain(chosen, n, r)[1]:
            return _exactly(INFINITY, law.METHODS["mgf"])
        return mgf(family, n, r, order / shape)
    if not order:
        return _exactly(1, law.METHODS["moments"])
    r, sign = chosen.law_rank(n, r), chosen.sign**order
    return _one_number(
        lambda bits: law.raw_moment_route(n, r, order, bits).then(lambda value: value * sign),
        law.METHODS["moments"],
        case,
    )


@computes(MGF)
def mgf(family: str, n: int, r: int, t: Real) -> Computation:
    case = MGF.check("reference", family, n, r, t)
    chosen, n, (r,), (t,) = case.family, case.n, case.ranks, case.arguments
    law, r, t = _MODULES[chosen.law], chosen.law_rank(n, r), chosen.sign * t
    if not t:
        return _exactly(1, law.METHODS["mgf"])
    return _one_number(lambda bits: law.mgf_route(n, r, t, bits), law.METHODS["mgf"], case)


@computes(JOINT_MGF)
def joint_mgf(family: str, n: int, r: int, s: int, t1: Real, t2: Real) -> Computation:
    case = JOINT_MGF.check("reference", family, n, r, s, t1, t2)
    n, (r, s), (t1, t2) = case.n, case.ranks, case.arguments
    if t1 == 0 or t2 == 0:
        return mgf(family, n, r if t1 else s, t1 + t2)
    law, arguments = _MODULES[case.family.law], case.family.law_pair(n, r, s, t1, t2)
    method = law.joint_mgf_method(n, *arguments)
    return _one_number(lambda bits: law.joint_mgf_route(n, *arguments, bits), method, case)


@computes(COVARIANCE)
def covariance(
    family: str, n: int, ranks: Ranks, removals: Removals = None, shape: Real = None
) -> Computation:
    """The upper triangle by rows, in the order of ``ranks``. An undefined entry is refused."""
    case = COVARIANCE.check("reference", family, n, ranks, removals=removals, shape=shape)
    chosen, scheme, checked, shape = case.family, case.scheme, case.ranks, case.shape
    law, n, complete = _MODULES[chosen.law], case.n, case.complete
    keys = [chosen.law_rank(n, r) for r in checked] if complete else list(checked)
    ascending = sorted(keys)
    if shape:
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
    return _computation(lambda bits: entries(bits).then(triangle), method, case, size)


@computes(BLUE)
def blue(family: str, n: int, ranks: Ranks, removals: Removals = None) -> Computation:
    """Location and scale coefficients rank by rank, then var(location), cov and var(scale)."""
    case = BLUE.check("reference", family, n, ranks, removals=removals)
    checked, removals = case.ranks, case.scheme.removals
    marginal, joint = (each(family, n, checked, removals) for each in (moments, covariance))
    balanced = case.complete and case.family.is_balanced(case.n, checked)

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
