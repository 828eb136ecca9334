"""Likely causes of wrong entries. These are hints from float64, and decide no verdict."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial
from typing import TypeAlias

import numpy as np

from exactwls import fast
from exactwls._balls import DOUBLE_DIGITS, to_double
from exactwls._core import BLUE, COVARIANCE, MOMENTS, POSITION, QUANTILE, ExactWLSError
from exactwls.families import Family, Law
from exactwls.tables._blocks import Block
from exactwls.tables._checking._approximations import find_approximation
from exactwls.tables._checking._entries import Entry
from exactwls.tables._checking._lost_digits import find_cancellation
from exactwls.tables._checking._moments_of_x import find_shape
from exactwls.tables._checking._noise import is_noise, passing_tolerance
from exactwls.tables._checking._tolerance import Tolerance, half_unit
from exactwls.tables._checking._verdicts import UNDEFINED, Verdict, digits_given
from exactwls.tables._column_names import EXACT, INFINITE, base_column
from exactwls.tables._setting import COMPLETE_Z

Spell: TypeAlias = Callable[[Mapping[str, str]], str]
"""Writes options as the user would give them: as flags, or as keywords."""
_Evaluate: TypeAlias = Callable[[Entry], float]

_SAMPLED = 40
_SHARE_EXPLAINED = 0.8
_FROM_ONE, _FEW_DIGITS = 1e-14, 10
_CLOSER = 100
"""How much nearer an entry must be to a mistaken value than to the true one."""


def find_causes(verdicts: Sequence[Verdict], tolerance: Tolerance, spell: Spell) -> list[str]:
    """Sentences such as "mean, weight: the ranks are reversed"."""
    failing = {verdict.column for verdict in verdicts if not verdict.right}
    if not failing:
        return []
    noisy = failing - {v.column for v in verdicts if not v.right and not _is_number_with_noise(v)}
    by_column = defaultdict(list)
    for verdict in verdicts:
        finite = verdict._entry.value is not None and verdict.expected not in (INFINITE, UNDEFINED)
        if finite and not verdict.column.endswith(EXACT):
            by_column[verdict.column].append(verdict)
    columns_of = defaultdict(list)
    evaluate = partial(_evaluate, cache(_values))
    for column, judged in by_column.items():
        if column not in noisy and (wrong := [v for v in judged if not v.right]):
            causes = list(filter(None, [find_approximation(judged, tolerance)]))
            causes = causes or _mistakes(wrong, tolerance, evaluate, spell)
            causes = causes or _faults(judged, wrong, tolerance)
            # Cancellation can pass for a small change of the shape, but never for Z.
            if not causes or judged[0]._entry.setting.shape is None:
                causes = _other_shape(judged, evaluate, spell) or causes
            for cause in causes:
                columns_of[cause].append(column)
    if noisy:
        sound = [v for x, judged in by_column.items() if x not in failing - noisy for v in judged]
        enough = spell(passing_tolerance(sound, tolerance))
        cause = f"the errors are only the noise of float64 arithmetic; they pass with {enough}"
        columns_of[cause] = [column for column in by_column if column in noisy]
    # Reversed ranks and a mirror give the same variances, but the means tell them apart.
    return [
        f"{', '.join(columns)}: {cause}"
        for cause, columns in columns_of.items()
        if cause not in _RIVALS
        or not any(set(columns) < set(columns_of.get(rival, ())) for rival in _RIVALS)
    ]


def _is_number_with_noise(verdict: Verdict) -> bool:
    """More digits than a double has claim more than float64 arithmetic, unless they are its own."""
    value = verdict._entry.value
    if value is None or not is_noise(verdict):
        return False
    if digits_given(value) <= DOUBLE_DIGITS:
        return True
    double = to_double(Fraction(value))
    return math.isfinite(double) and abs(Fraction(value) - Fraction(double)) <= half_unit(value)


_MIRRORED = "these are for the maximum where the family is for the minimum, or the other way round"
_REVERSED = "the ranks are reversed; ours ascend, so r = 1 is the smallest"
_RIVALS = (_MIRRORED, _REVERSED)


def _mistakes(
    wrong: list[Verdict], tolerance: Tolerance, evaluate: _Evaluate, spell: Spell
) -> list[str]:
    """The well-known mistakes that would give most of these entries."""
    sample = wrong[:: math.ceil(len(wrong) / _SAMPLED)]
    needed = math.ceil(_SHARE_EXPLAINED * len(sample))
    counts: dict[str, int] = defaultdict(int)
    for done, verdict in enumerate(sample):
        for cause, mistaken in _candidates(verdict._entry, evaluate, spell):
            if counts[cause] + len(sample) - done >= needed:  # it can still explain enough
                with suppress(ExactWLSError, ArithmeticError):  # no such value exists here
                    counts[cause] += _fits(verdict, mistaken(), tolerance)
    return [cause for cause, count in counts.items() if count >= needed]


def _other_shape(judged: list[Verdict], evaluate: _Evaluate, spell: Spell) -> list[str]:
    found, given = find_shape(judged, evaluate), judged[0]._entry.setting
    if found is None or found == (given, 1):
        return []
    setting, scale = found
    if scale == 1:
        return [f"these seem to be moments of {setting}: give {spell(setting.fields())}"]
    return [
        f"these seem to be moments of {setting} and scale {scale:.4g}, or thereabouts: "
        f"compute them at scale 1, and give {spell(setting.fields())}"
    ]


def _candidates(
    entry: Entry, evaluate: _Evaluate, spell: Spell
) -> Iterator[tuple[str, Callable[[], float]]]:
    n, count, column = entry.point[0], len(entry.quantity.ranks), entry.kind.name

    def moved(move: Callable[[int], int]) -> float:
        ranks = sorted(map(move, entry.point[1 : 1 + count]))
        return evaluate(replace(entry, point=(n, *ranks, *entry.point[1 + count :])))

    def instead(name: str, *arguments: Fraction) -> float:
        """The value of another column at the same rank."""
        return evaluate(replace(entry, column=name, point=(*entry.point[:2], *arguments)))

    gumbel = entry.quantity.has_family and entry.family.law is Law.GUMBEL
    if gumbel and entry.setting.shape is None:
        yield _MIRRORED, lambda: evaluate(replace(entry, family=_mirror(entry.family)))
    yield _REVERSED, partial(moved, lambda rank: (entry.setting.failures or n) + 1 - rank)
    yield "the ranks are zero-based; ours count from 1", partial(moved, lambda rank: rank + 1)
    if column in ("variance", "weight"):
        yield "the standard deviation stands for the variance", lambda: evaluate(entry) ** 0.5
        yield "variance and weight (1/variance) are exchanged", lambda: 1 / evaluate(entry)
    if column == "sd":
        yield "the variance stands for the standard deviation", lambda: evaluate(entry) ** 2
    if column == "mean":
        for name, words in ("median", "medians"), ("median_rank", "median ranks"):
            cause = f"these are {words}, and not means: give {spell({'values': name})}"
            yield cause, partial(instead, name, Fraction(1, 2))
    if column in ("cdf", "survival"):
        other = "survival" if column == "cdf" else "cdf"
        yield "cdf and survival are exchanged", partial(instead, other, entry.point[2])
    if entry.quantity in (QUANTILE, POSITION):
        cause = "these are for 1 - p; ours have the probability p of lying below"
        yield cause, partial(instead, column, 1 - entry.point[2])
    if entry.kind.probability and entry.factor == 1:
        yield "these are in per cent: a file of such needs --percent", lambda: 100 * evaluate(entry)
    if entry.setting.shape is not None:
        standard = replace(entry, setting=COMPLETE_Z)
        cause = f"these seem to be {entry.quantity.title} of Z: leave out the shape"
        yield cause, partial(evaluate, standard)
    if entry.setting.removals is not None:
        complete = replace(entry, setting=COMPLETE_Z)
        yield "these are for the complete sample, with no removals", partial(evaluate, complete)
    if entry.quantity in (MOMENTS, COVARIANCE) and column != "sd" and not entry.setting.options:
        for positions, words in (("mean", "r/(n+1)"), ("benard", "Benard's positions")):
            cause = f"this is the large-sample approximation, at {words}"
            yield cause, partial(_asymptotic, entry, positions)


def _mirror(family: Family) -> Family:
    return replace(family, mirrored=not family.mirrored)


def _values(block: Block) -> dict[tuple[object, ...], float]:
    places = ((*point, column) for point in block.points() for column in block.quantity.columns)
    with np.errstate(all="ignore"):  # a guess that gives no number is only a wrong guess
        return dict(zip(places, map(float, block.values(fast)), strict=True))


def _evaluate(values: Callable[[Block], dict[tuple[object, ...], float]], entry: Entry) -> float:
    n, count = entry.point[0], len(entry.quantity.ranks)
    ranks, arguments = sorted(entry.point[1 : 1 + count]), entry.point[1 + count :]
    every = range(1, (entry.setting.failures or n) + 1)
    needed = every if entry.quantity == BLUE else tuple(dict.fromkeys(ranks))
    block = Block(entry.quantity, entry.family, n, needed, arguments, entry.setting)
    if square := entry.kind.root_of:
        return math.sqrt(values(block)[n, *ranks, *arguments, square])
    return values(block).get((n, *ranks, *arguments, entry.kind.name), math.nan) * entry.factor


def _asymptotic(entry: Entry, positions: str) -> float:
    name, n, ranks = entry.family.name, entry.point[0], sorted(set(entry.point[1:]))
    if entry.quantity == COVARIANCE:
        return float(fast.asymptotic_covariance(name, n, ranks, positions=positions)[0, -1])
    moments = fast.asymptotic_moments(name, n, ranks, positions=positions)
    return float(getattr(moments, base_column(entry.column))[0])


def _fits(verdict: Verdict, mistaken: float, tolerance: Tolerance) -> bool:
    value = verdict._entry.value
    if value is None or not math.isfinite(mistaken):
        return False
    found, true = Fraction(value), _true(verdict)
    miss = abs(found - Fraction(mistaken))
    if math.isclose(mistaken, to_double(true), rel_tol=1e-11, abs_tol=1e-14):
        return False  # the mistake would not show here
    return tolerance.hides(value, miss, abs(found)) or miss * _CLOSER < abs(found - true)


def _true(verdict: Verdict) -> Fraction:
    return Fraction(verdict._true)


def _faults(judged: list[Verdict], wrong: list[Verdict], tolerance: Tolerance) -> list[str]:
    """Causes that lie in the arithmetic or the typing, not in the formula."""
    few = wrong if len(wrong) <= _SAMPLED else []
    swaps = [swap for verdict in few if (swap := _swapped_digits(verdict, tolerance))]
    if 2 * len(swaps) >= len(wrong):
        return swaps
    if all(v._entry.kind.probability and v.absolute_error < _FROM_ONE for v in wrong) and any(
        v.correct_digits < _FEW_DIGITS for v in wrong
    ):
        return ["a small tail has lost its digits, as when it is taken from 1"]
    if growth := find_cancellation(judged, tolerance):
        return [growth]
    if tolerance.bounds:
        return []
    if all(_off_in_last_place(verdict) for verdict in wrong):
        return ["only the last digit is off, as when it is cut off or rounded twice"]
    return []


def _off_in_last_place(verdict: Verdict) -> bool:
    value = verdict._entry.value
    if not isinstance(value, Decimal):
        return False
    return abs(Fraction(value) - _true(verdict)) <= 3 * half_unit(value)


def _swapped_digits(verdict: Verdict, tolerance: Tolerance) -> str | None:
    value, true = verdict._entry.value, _true(verdict)
    if not isinstance(value, Decimal):
        return None
    if tolerance.hides(value, abs(Fraction(value) - true) / 10, abs(true)):
        return None  # some swap would mend so small an error by chance
    sign, digits, exponent = value.as_tuple()
    digits = (0, *digits)
    for i in range(len(digits) - 1):
        swapped = (*digits[:i], digits[i + 1], digits[i], *digits[i + 2 :])
        mended = Decimal((sign, swapped, int(exponent)))
        if tolerance.hides(value, abs(Fraction(mended) - true), abs(true)):
            return f"two digits are swapped in {value}, which should be {mended}"
    return None
