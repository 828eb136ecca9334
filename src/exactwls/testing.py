"""Check your own order-statistic code from your own test suite."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from exactwls._core import MAX_N, Ranks, Real, Removals, check_integer
from exactwls._io import require
from exactwls.families import Family
from exactwls.tables import Report, _checking

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["assert_accurate", "rank_cases", "rank_pair_cases"]


def assert_accurate(
    actual: Any,
    family: str | Family | None,
    n: int | Iterable[int],
    ranks: Ranks | Iterable[Real] = None,
    *,
    column: str,
    t: Real | Iterable[Real] = None,
    t1: Real | Iterable[Real] = None,
    t2: Real | Iterable[Real] = None,
    z: Real | Iterable[Real] = None,
    p: Real | Iterable[Real] = None,
    ulps: Real = None,
    rtol: Real = None,
    atol: Real = None,
    removals: Removals = None,
    shape: Real = None,
) -> Report:
    """Raise AssertionError, with the report of ``exactwls check``, unless every value is right.

    ``column`` is a column of ``exactwls check``, such as mean, covariance, cdf or median_rank. For
    a position, the family may be None. ``actual`` is a function of the column's inputs, such as
    ``(n, r)``, ``(n, r, s)`` or ``(n, r, z)``, or an array of its values with the last input
    varying fastest. For a covariance at one n it may be the square matrix. Under the scheme
    ``removals``, ranks count the observed failures. With ``shape``, the values are those of x
    itself, at scale 1.

    A float must be the nearest double, and a str or Decimal correctly rounded at its own digits.
    Given ``ulps``, ``rtol`` or ``atol``, a value must be within any of them instead. Proved bounds
    decide each verdict. The report is returned if all is well.

    >>> import math
    >>> def least_mean(n, r):
    ...     return -0.5772156649015329 - math.log(n)
    >>> assert_accurate(least_mean, "weibull", range(1, 51), [1], column="mean", ulps=2)
    <Report: PASS: 0 wrong of 50 entries checked as weibull>
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    tolerance, grids = (
        _checking.Tolerance.of(ulps, rtol, atol),
        {"t": t, "t1": t1, "t2": t2, "z": z, "p": p},
    )
    report = _checking.check_values(
        actual, family, n, ranks, column, grids, tolerance, removals, shape
    )
    if not report.passed:
        raise AssertionError(str(report))
    return report


def rank_cases(max_n: int = 1000, *, min_n: int = 1) -> "SearchStrategy[tuple[int, int]]":
    """A hypothesis strategy for ``(n, r)`` with ``min_n <= n <= max_n`` and ``1 <= r <= n``.

    n is log-uniform. Extreme and central ranks, where most methods fail, are favoured.

    >>> from hypothesis import find
    >>> find(rank_cases(50), lambda case: True)
    (1, 1)
    """
    st = require("hypothesis.strategies", "rank_cases")
    cases: SearchStrategy[tuple[int, int]] = _sizes(st, min_n, max_n, 1).flatmap(
        lambda n: st.tuples(st.just(n), _ranks(st, 1, n))
    )
    return cases


def rank_pair_cases(max_n: int = 1000, *, min_n: int = 2) -> "SearchStrategy[tuple[int, int, int]]":
    """A hypothesis strategy for ``(n, r, s)`` with ``min_n <= n <= max_n`` and ``1 <= r < s <= n``.

    n is log-uniform. Extreme, central and neighbouring ranks are favoured.

    >>> from hypothesis import find
    >>> find(rank_pair_cases(50), lambda case: True)
    (2, 1, 2)
    """
    st = require("hypothesis.strategies", "rank_pair_cases")
    cases: SearchStrategy[tuple[int, int, int]] = (
        _sizes(st, min_n, max_n, 2)
        .flatmap(lambda n: st.tuples(st.just(n), _ranks(st, 1, n - 1)))
        .flatmap(lambda nr: _ranks(st, nr[1] + 1, nr[0]).map(lambda s: (*nr, s)))
    )
    return cases


def _sizes(st: Any, min_n: int, max_n: int, least: int) -> Any:
    """An octave, then an n within it."""
    low = check_integer("min_n", min_n, least, MAX_N)
    high = check_integer("max_n", max_n, low, MAX_N)
    octaves = range(low.bit_length(), high.bit_length() + 1)
    return st.sampled_from(octaves).flatmap(
        lambda k: st.integers(max(low, 2 ** (k - 1)), min(high, 2**k - 1))
    )


def _ranks(st: Any, low: int, high: int) -> Any:
    middle = (low + high) // 2
    favoured = {low, low + 1, middle, middle + 1, high - 1, high}
    return st.sampled_from(sorted(r for r in favoured if low <= r <= high)) | st.integers(low, high)
