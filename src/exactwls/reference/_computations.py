"""Each quantity as a ``Computation``: arguments are checked at once, and evaluated later."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from types import ModuleType

from exactwls._balls import Ball, Computation, Number, _linear
from exactwls._core import (
    LimitError,
    Ranks,
    Real,
    Removals,
    Scheme,
    check_blue_ranks,
    check_integer,
    check_joint_mgf_domain,
    check_mgf_domain,
    check_n,
    check_pair,
    check_rank,
    check_scheme,
    exact_real,
    short_real,
)
from exactwls.families import Family, Law, get_family
from exactwls.reference import _gumbel, _kernels, _logistic, _progressive
from exactwls.reference._blue import lloyd

MAX_PAIR_N = 2000
MAX_MATRIX_RANKS = 400
MAX_MOMENT_RANKS = _gumbel.MAX_RANKS
"""What either law can take at once."""
MAX_ORDER = max(_kernels.LOG_INTEGRALS)
MAX_T = 10**7

_MODULES: dict[Law, ModuleType] = {Law.GUMBEL: _gumbel, Law.LOGISTIC: _logistic}


def moment_arguments(
    family: str, n: int, ranks: Ranks, removals: Removals = None
) -> tuple[Family, Scheme, Sequence[int]]:
    chosen, scheme = get_family(family), check_scheme(check_n(n), removals)
    most, scope = _MODULES[chosen.law].MAX_RANKS, f"for {chosen.name} moments at high precision"
    checked = scheme.check_ranks(ranks, most, scope)
    if not scheme.keeps_ranks(checked):
        check_n(n, min(most, _progressive.MAX_N), f"{scope} under progressive censoring")
    return chosen, scheme, checked


def matrix_arguments(
    family: str, n: int, ranks: Ranks, removals: Removals = None
) -> tuple[Family, Scheme, Sequence[int]]:
    scope = "for covariances at high precision"
    chosen, scheme = get_family(family), check_scheme(check_n(n, MAX_PAIR_N, scope), removals)
    checked = scheme.check_ranks(ranks, MAX_MATRIX_RANKS, scope, distinct=True)
    if not scheme.keeps_ranks(checked):
        scope = f"for {chosen.name} covariances at high precision under progressive censoring"
        check_n(n, _progressive.largest_n(chosen), scope)
        check_integer("each of ranks", max(checked), 1, _progressive.MAX_MATRIX_RANK, scope)
    return chosen, scheme, checked


def moments(family: str, n: int, ranks: Ranks, removals: Removals = None) -> Computation:
    """The mean, variance and weight of the first rank, then of the second, and so on."""
    chosen, scheme, checked = moment_arguments(family, n, ranks, removals)
    complete = scheme.keeps_ranks(checked)

    def enclose(bits: int) -> list[Number]:
        if complete:
            pairs = _complete_moments(chosen, scheme.n, checked, bits)
        else:
            observed = _observed_moments(chosen, scheme, max(checked), bits)
            pairs = [observed[r - 1] for r in checked]
        return [x for mean, variance in pairs for x in (mean, variance, Fraction(1) / variance)]

    method = _MODULES[chosen.law].METHODS["moments"] if complete else _progressive.MOMENTS_METHOD
    return Computation(enclose, method)


def _complete_moments(
    family: Family, n: int, ranks: Sequence[int], bits: int
) -> list[tuple[Number, Number]]:
    pairs = _MODULES[family.law].moments(n, [family.law_rank(n, r) for r in ranks], bits)
    return [(-mean if family.mirrored else mean, variance) for mean, variance in pairs]


def _observed_moments(
    family: Family, scheme: Scheme, last: int, bits: int
) -> list[tuple[Number, Number]]:
    """At the observed failures up to ``last``."""
    n = scheme.n
    complete = _complete_moments(family, n, range(1, n + 1), bits + _progressive.GUARD)
    return _progressive.moments(complete, scheme.at_risk[:last], bits)


def raw_moment(family: str, n: int, r: int, order: int) -> Computation:
    chosen, n = get_family(family), check_n(n)
    r, order = chosen.law_rank(n, check_rank(n, r)), check_integer("order", order, 0, MAX_ORDER)
    law = _MODULES[chosen.law]
    return Computation(
        lambda bits: [law.raw_moment(n, r, order, bits) * chosen.sign**order if order else 1],
        law.METHODS["moments"],
    )


def mgf(family: str, n: int, r: int, t: Real) -> Computation:
    chosen, n = get_family(family), check_n(n)
    r, t = check_rank(n, r), exact_real("t", t)
    check_mgf_domain(chosen, n, r, t)
    _check_size("t", t, MAX_T)
    law, r, t = _MODULES[chosen.law], chosen.law_rank(n, r), chosen.sign * t
    return Computation(lambda bits: [law.mgf(n, r, t, bits) if t else 1], law.METHODS["mgf"])


def joint_mgf(family: str, n: int, r: int, s: int, t1: Real, t2: Real) -> Computation:
    chosen, n = get_family(family), check_n(n, MAX_PAIR_N, "for a joint MGF at high precision")
    r, s = check_pair(n, r, s)
    t1, t2 = exact_real("t1", t1), exact_real("t2", t2)
    check_joint_mgf_domain(chosen, n, r, s, t1, t2)
    if t1 == 0 or t2 == 0:
        return mgf(family, n, r if t1 else s, t1 + t2)
    law, arguments = _MODULES[chosen.law], chosen.law_pair(n, r, s, t1, t2)
    _check_size("t1", t1, law.MAX_JOINT_T)
    _check_size("t2", t2, law.MAX_JOINT_T)
    return Computation(lambda bits: [law.joint_mgf(n, *arguments, bits)], law.METHODS["joint_mgf"])


def _check_size(name: str, value: Fraction, limit: int) -> None:
    if abs(value) > limit:
        raise LimitError(f"{name} must be from -{limit} to {limit} here; got {short_real(value)}")


def covariance(family: str, n: int, ranks: Ranks, removals: Removals = None) -> Computation:
    """The upper triangle by rows, in the order of ``ranks``."""
    chosen, scheme, checked = matrix_arguments(family, n, ranks, removals)
    law, n, complete = _MODULES[chosen.law], scheme.n, scheme.keeps_ranks(checked)
    keys = [chosen.law_rank(n, r) for r in checked] if complete else list(checked)

    def enclose(bits: int) -> list[Number]:
        if complete:
            entries = law.covariances(n, sorted(keys), bits)
        else:
            marginal = _observed_moments(chosen, scheme, max(keys), bits)
            entries = _progressive.covariances(chosen, scheme.at_risk, marginal, sorted(keys), bits)
        return [
            entries[(r, s) if r <= s else (s, r)] for row, r in enumerate(keys) for s in keys[row:]
        ]

    method = law.METHODS["covariance"] if complete else _progressive.COVARIANCE_METHOD
    return Computation(enclose, method)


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

    return Computation(enclose, f"Lloyd's equations, with covariances from {joint.method}")


def of_covariance(
    function: Callable[[Sequence[Sequence[Number]], int], Ball], family: str, n: int, ranks: Ranks
) -> Computation:
    """One number that ``function`` takes from the covariance matrix."""
    joint = covariance(family, n, ranks)
    return Computation(
        lambda bits: [function(_linear.symmetric(joint.enclose(bits + _linear.GUARD)), bits)],
        joint.method,
    )
