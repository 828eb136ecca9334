"""Recognising the digits that an alternating sum loses in float64, and where it starts to."""

import math
import statistics
from collections.abc import Sequence

from exactwls.families import Law
from exactwls.tables._checking._noise import is_noise
from exactwls.tables._checking._tolerance import Tolerance
from exactwls.tables._checking._verdicts import Verdict

_DIGITS_LOST = 2
_CORRELATION = 0.8
_DOUBLE_DIGITS = 53 * math.log10(2)
_MISS = 3.5
"""The digits by which an error may differ from the size of the sum's terms times epsilon."""


def find_cancellation(judged: Sequence[Verdict], tolerance: Tolerance) -> str | None:
    """The sentence for one column, if its error grows as cancellation does."""
    measured = [v for v in judged if math.isfinite(v.correct_digits) and v.expected != "0"]
    wrong = [verdict for verdict in measured if not verdict.right]
    if not wrong:
        return None
    # With no tolerance, a double is wrong from its first rounding error on.
    lost = wrong if tolerance.bounds else [v for v in wrong if not is_noise(v)] or wrong
    n, r = min(verdict._entry.point[:2] for verdict in lost)
    worst: dict[int, float] = {}
    for verdict in measured:
        size = verdict._entry.point[0]
        worst[size] = min(worst.get(size, math.inf), verdict.correct_digits)
    sizes = sorted(worst)
    start = f"It starts at n = {n}"
    if n == sizes[0]:
        start = f"It starts at n = {n} or before, and there at r = {r}"
    gone = [size for size in sizes if worst[size] < 1]
    end = f"at n = {gone[0]} some entry has no correct digit" if gone else ""
    if _falls_with_n([worst[size] for size in sizes], sizes.index(n)):
        end = end or f"{worst[sizes[-1]]:.1f} at n = {sizes[-1]}"
        return (
            f"the error grows with n, as cancellation does. {start}: "
            f"{worst[sizes[0]]:.1f} digits are correct at n = {sizes[0]}, and {end}"
        )
    if _follows_the_terms([verdict for verdict in wrong if not is_noise(verdict)]):
        return (
            "the error grows with the terms of the alternating sum, as cancellation does. "
            + "; ".join(filter(None, (start, end)))
        )
    return None


def _falls_with_n(digits: list[float], first_wrong: int) -> bool:
    """Whether the worst entry of each n loses digits steadily."""
    if len(digits) < 3 or min(digits[:2]) < max(digits[-2:]):
        return False
    # The curve is flat while the digits printed are all right, and once every digit is gone.
    end = next((i + 1 for i, left in enumerate(digits) if not left and i > 1), len(digits))
    falling = digits[max(0, min(first_wrong - 1, end - 3)) : end]
    if falling[0] - falling[-1] < _DIGITS_LOST:
        return False
    return statistics.correlation(range(len(falling)), falling) < -_CORRELATION


def _follows_the_terms(wrong: list[Verdict]) -> bool:
    """Whether the entries keep the digits that the usual sum for a rank leaves them."""
    pairs = [(_digits_left(v), v.correct_digits) for v in wrong if len(v.inputs) == 2]
    telling = [(left, found) for left, found in pairs if left > 0 and found > 0]
    if len(telling) < 5 or any(len(set(each)) == 1 for each in zip(*telling, strict=True)):
        return False
    left, found = zip(*telling, strict=True)
    near = statistics.median(abs(a - b) for a, b in telling) < _MISS
    spread = max(found) - min(found) >= _DIGITS_LOST
    return near and spread and statistics.correlation(left, found) > _CORRELATION


def _digits_left(verdict: Verdict) -> float:
    """The terms for rank r add up in size to about C(n, r) 2**(r - 1) times the result."""
    family, (n, r) = verdict._entry.family, verdict._entry.point
    r = family.law_rank(n, r) if family.law is Law.GUMBEL else r
    log_size = math.lgamma(n + 1) - math.lgamma(r + 1) - math.lgamma(n - r + 1)
    return _DOUBLE_DIGITS - (log_size + (r - 1) * math.log(2)) / math.log(10)
