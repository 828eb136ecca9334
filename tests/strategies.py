"""What the property tests draw, beside the ranks from ``exactwls.testing``."""

import math
from fractions import Fraction

from hypothesis import HealthCheck, Phase, assume, given, seed, settings
from hypothesis import strategies as st

from exactwls.testing import rank_cases, rank_pair_cases

from oracles import LAW

FAMILY_NAMES = list(LAW)
DISTINCT_FAMILIES = ["weibull", "loglogistic", "gumbel_max"]

families = st.sampled_from(FAMILY_NAMES)
digit_counts = st.sampled_from([1, 2, 15, 16, 17]) | st.integers(1, 80)
positive_families = st.sampled_from(["weibull", "loglogistic"])


def shapes(least, greatest):
    """Favouring the ends, and the shapes at and beside which a moment becomes infinite."""
    least, greatest = Fraction(least), Fraction(greatest)
    poles = st.integers(1, 10).map(lambda k: Fraction(2, k))
    beside = st.tuples(poles, st.sampled_from([-1, 1]), st.integers(1, 20)).map(
        lambda case: case[0] + Fraction(case[1], 10 ** case[2])
    )
    anywhere = st.floats(math.log(least), math.log(greatest)).map(lambda x: Fraction(math.exp(x)))
    usual = st.integers(25, 5000).map(lambda k: Fraction(k, 100))
    drawn = st.sampled_from([least, greatest]) | poles | beside | anywhere | usual
    return drawn.map(lambda shape: min(max(shape, least), greatest))


def levels(depth):
    """Probabilities: the usual ones, and those within 10**-depth of either end."""
    usual = st.sampled_from([50, 5, 95]) | st.integers(1, 99)
    tiny = st.integers(1, depth).map(lambda k: Fraction(3, 10**k))
    return usual.map(lambda k: Fraction(k, 100)) | tiny | tiny.map(lambda p: 1 - p)


def with_finite_means(family, shape, n, ranks):
    """The n that puts enough units above the ranks, and those ranks."""
    return (n + math.floor(1 / shape) if family == "loglogistic" else n), ranks


def mgf_ends(family, n, r):
    """The ends of the MGF's domain, from how the density's tails fall."""
    light_left, light_right = family == "gumbel_max", family in ("weibull", "gumbel_min")
    return -math.inf if light_left else -r, math.inf if light_right else n - r + 1


@st.composite
def reals_within(draw, low, high, margin):
    """A Fraction at least ``margin`` inside, with the edges, integers and zero favoured."""
    low, high = low + Fraction(margin), high - Fraction(margin)
    assume(low <= high)
    anywhere = st.integers(0, 1000).map(lambda k: low + (high - low) * Fraction(k, 1000))
    near_zero = st.integers(-300, 300).map(lambda k: Fraction(k, 100))
    value = draw(st.sampled_from([low, high]) | anywhere | anywhere.map(round) | near_zero)
    return min(max(Fraction(value), low), high)


@st.composite
def mgf_cases(draw, max_n, largest, margins):
    family, (n, r) = draw(families), draw(rank_cases(max_n))
    low, high = mgf_ends(family, n, r)
    margin = draw(st.sampled_from(margins))
    return family, n, r, draw(reals_within(max(low, -largest), min(high, largest), margin))


@st.composite
def joint_mgf_cases(draw, max_n, largest, margins):
    family, (n, r, s) = draw(families), draw(rank_pair_cases(max_n))
    (low_r, high_r), (low_s, high_s) = mgf_ends(family, n, r), mgf_ends(family, n, s)
    margin = draw(st.sampled_from(margins))
    t1 = draw(reals_within(max(low_r, -largest), largest, margin))
    t2 = draw(reals_within(max(low_s - t1, -largest), min(high_s, high_r - t1, largest), margin))
    return family, n, r, s, t1, t2


@st.composite
def rank_subsets(draw, max_n, most):
    """n, and two or more of its ranks in any order."""
    n, r, s = draw(rank_pair_cases(max_n))
    others = draw(st.sets(st.integers(1, n), max_size=most - 2))
    return n, draw(st.permutations(sorted({r, s} | others)))


def drawn(strategy, count):
    """A fixed list of cases, for the benchmarks."""
    cases = []

    @seed(0)
    @settings(
        max_examples=count,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(strategy)
    def collect(case):
        cases.append(case)

    collect()
    return cases
