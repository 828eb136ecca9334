"""Recognising the usual approximations to median ranks, and the quantiles at them."""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from exactwls import fast
from exactwls._core import POSITION, POSITIONS, QUANTILE, ExactWLSError, Positions
from exactwls.tables._checking._entries import Entry
from exactwls.tables._checking._tolerance import Tolerance, half_unit
from exactwls.tables._checking._verdicts import Verdict

_SAMPLED = 100
_SHARE_EXPLAINED = 0.8
_FLOAT_ERROR = Fraction(1, 10**12)


def find_approximation(judged: Sequence[Verdict], tolerance: Tolerance) -> str | None:
    """The sentence for one column, if an approximation fits its medians better than the truth.

    They differ so little that the right entries must count too, to tell one from another.
    """
    medians = [v for v in judged if _is_median(v._entry)]
    wrong, right = (_sample([v for v in medians if v.right == kind]) for kind in (False, True))
    if not wrong:
        return None
    counts = {}
    for each in POSITIONS.values():
        explained, kept = (sum(_fits(v._entry, each, tolerance) for v in x) for x in (wrong, right))
        if explained >= _SHARE_EXPLAINED * len(wrong) and kept >= _SHARE_EXPLAINED * len(right):
            counts[each.title] = explained + kept
    if not counts:
        return None
    best = " or ".join(title for title, count in counts.items() if count == max(counts.values()))
    if wrong[0]._entry.quantity == POSITION:
        return f"these are {best}, and not the exact median ranks"
    return f"these are the quantiles at {best}, and not the exact medians"


def _is_median(entry: Entry) -> bool:
    return entry.quantity in (POSITION, QUANTILE) and 2 * entry.point[2] == 1


def _sample(verdicts: list[Verdict]) -> list[Verdict]:
    return verdicts[:: math.ceil(len(verdicts) / _SAMPLED) or 1]


def _fits(entry: Entry, positions: Positions, tolerance: Tolerance) -> bool:
    (n, r, _), value, offset = entry.point, entry.value, positions.offset
    if offset is None or value is None:
        return False
    levels: list[Fraction] = [(r - offset) / (n + 1 - 2 * offset)]
    if positions.exact_ends and r in (1, n):  # Programs differ on whether they keep this part.
        levels.append(Fraction(fast.position(n, r, 0.5)))
    with suppress(ExactWLSError, OverflowError):
        if entry.quantity == QUANTILE:
            quantiles = fast.quantile(entry.family.name, 1, 1, levels, shape=entry.setting.shape)
            levels = [Fraction(x) for x in quantiles.tolist()]
        found, size = Fraction(value), abs(Fraction(value))
        miss = min(abs(found - level * entry.factor) for level in levels)
        slack = half_unit(value) + _FLOAT_ERROR * (size + entry.kind.signed)
        return miss <= slack or (bool(tolerance.bounds) and tolerance.hides(value, miss, size))
    return False
