"""Check your own order-statistic code from your own test suite."""

from typing import TYPE_CHECKING, Any

from exactwls._arguments import MAX_N, check_integer
from exactwls._extras import require

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["rank_cases", "rank_pair_cases"]


def rank_cases(max_n: int = 1000, *, min_n: int = 1) -> "SearchStrategy[tuple[int, int]]":
    """A hypothesis strategy for ``(n, r)`` with ``min_n <= n <= max_n`` and ``1 <= r <= n``.

    n is log-uniform. Extreme and central ranks, where most methods fail, are favoured.

    >>> from hypothesis import find
    >>> find(rank_cases(50), lambda case: case[1] > 2)
    (3, 3)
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
