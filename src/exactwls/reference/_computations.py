"""Each quantity as a ``Computation``: arguments are checked at once, and evaluated later."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from types import ModuleType

from exactwls._balls import Ball, Computation, Number, _linear
from exactwls._core import (
    LimitError,
    Ranks,
    Real,
    check_blue_ranks,
    check_integer,
    check_joint_mgf_domain,
    check_mgf_domain,
    check_n,
    check_pair,
    check_rank,
    check_ranks,
    exact_real,
    short_real,
)
from exactwls.families import Family, Law, get_family
from exactwls.reference import _gumbel, _kernels, _logistic
from exactwls.reference._blue import lloyd

MAX_PAIR_N = 2000
MAX_MATRIX_RANKS = 400
MAX_MOMENT_RANKS = _gumbel.MAX_RANKS
"""What either law can take at once."""
MAX_ORDER = max(_kernels.LOG_INTEGRALS)
MAX_T = 10**7

_MODULES: dict[Law, ModuleType] = {Law.GUMBEL: _gumbel, Law.LOGISTIC: _logistic}


def moment_arguments(family: str, n: int, ranks: Ranks) -> tuple[Family, int, Sequence[int]]:
    chosen, n = get_family(family), check_n(n)
    scope = f"for {chosen.name} moments at high precision"
    return chosen, n, check_ranks(n, ranks, _MODULES[chosen.law].MAX_RANKS, scope)


def matrix_arguments(family: str, n: int, ranks: Ranks) -> tuple[Family, int, Sequence[int]]:
    scope = "for covariances at high precision"
    chosen, n = get_family(family), check_n(n, MAX_PAIR_N, scope)
    return chosen, n, check_ranks(n, ranks, MAX_MATRIX_RANKS, scope, distinct=True)


def moments(family: str, n: int, ranks: Ranks) -> Computation:
    """The mean, variance and weight of the first rank, then of the second, and so on."""
    chosen, n, checked = moment_arguments(family, n, ranks)
    law, under_law = _MODULES[chosen.law], [chosen.law_rank(n, r) for r in checked]

    def enclose(bits: int) -> list[Number]:
        pairs = law.moments(n, under_law, bits)
        return [
            x for mean, var in pairs for x in (-mean if chosen.mirrored else mean, var, 1 / var)
        ]

    return Computation(enclose, law.METHODS["moments"])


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


def covariance(family: str, n: int, ranks: Ranks) -> Computation:
    """The upper triangle by rows, in the order of ``ranks``."""
    chosen, n, checked = matrix_arguments(family, n, ranks)
    law, under_law = _MODULES[chosen.law], [chosen.law_rank(n, r) for r in checked]

    def enclose(bits: int) -> list[Number]:
        entries = law.covariances(n, sorted(under_law), bits)
        return [
            entries[(r, s) if r <= s else (s, r)]
            for row, r in enumerate(under_law)
            for s in under_law[row:]
        ]

    return Computation(enclose, law.METHODS["covariance"])


def blue(family: str, n: int, ranks: Ranks) -> Computation:
    """Location and scale coefficients rank by rank, then var(location), cov and var(scale)."""
    chosen, n, checked = matrix_arguments(family, n, ranks)
    check_blue_ranks(checked)
    marginal, joint = moments(family, n, checked), covariance(family, n, checked)
    balanced = chosen.is_balanced(n, checked)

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
