"""Judging many entries, with one computation for all that share a block."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial

from exactwls._balls import Number, bits_for, refine
from exactwls._core import MAX_DIGITS, ExactWLSError, LimitError
from exactwls._io import track
from exactwls.reference import _computations
from exactwls.tables._blocks import BLUE, COVARIANCE, EXACT, MOMENTS, Block, Point, base_column
from exactwls.tables._checking._entries import Entry
from exactwls.tables._checking._verdicts import (
    Tolerance,
    Verdict,
    decide,
    digits_given,
    error_figures,
)
from exactwls.tables._closed_forms import (
    AGREEMENT,
    Enclosures,
    Evaluator,
    NotAClosedFormError,
    disagreement,
)

_MOST_RANKS = {MOMENTS: _computations.MAX_MOMENT_RANKS, COVARIANCE: _computations.MAX_MATRIX_RANKS}


@dataclass
class Outcome:
    verdicts: list[Verdict] = field(default_factory=list)
    unjudged: list[tuple[int, str]] = field(default_factory=list)
    """The line of each row that could not be judged, and why."""
    notes: list[str] = field(default_factory=list)

    @property
    def badness(self) -> tuple[int, int, float]:
        wrong = [verdict.correct_digits for verdict in self.verdicts if not verdict.right]
        return len(self.unjudged), len(wrong), -sum(wrong)


def judge(entries: Iterable[Entry], tolerance: Tolerance, *, excerpts: bool) -> Outcome:
    """With ``excerpts``, BLUE rows for some ranks may also be those of the complete sample."""
    groups = defaultdict(list)
    for entry in _with_zeros_sharpened(list(entries)):
        shared = entry.point if entry.quantity.arguments else entry.point[0]
        groups[entry.family, entry.quantity, shared].append(entry)
    whole = Outcome()
    for group in track([tile for same in groups.values() for tile in _tiles(same)], "check"):
        block = _block_of(group)
        outcome = _judge_block(block, group, tolerance)
        if excerpts and block.quantity == BLUE and len(block.ranks) < block.n:
            outcome = _censored_or_excerpt(outcome, block, group, tolerance)
        whole.verdicts += outcome.verdicts
        whole.unjudged += outcome.unjudged
        whole.notes += outcome.notes
    return whole


def _with_zeros_sharpened(entries: list[Entry]) -> Iterator[Entry]:
    """Programs print an exact zero as 0 or 0.0, which would pass for any small value.

    So these take the finest decimal place in their column, or are exact if it shows none.
    """
    finest: dict[str, int] = {}
    for entry in entries:
        if isinstance(entry.value, Decimal) and entry.value:
            place = int(entry.value.as_tuple().exponent)
            finest[entry.column] = min(place, finest.get(entry.column, place))
    for entry in entries:
        value = entry.value
        if not isinstance(value, Decimal) or value or value.adjusted() < -1:
            yield entry
        elif entry.column in finest:
            place = min(value.adjusted(), finest[entry.column])
            yield replace(entry, value=Decimal((0, (0,), place)))
        else:
            yield replace(entry, value=Fraction(0))


def _tiles(group: list[Entry]) -> Iterable[list[Entry]]:
    """The group in parts that each stay within the ranks that one computation can take."""
    quantity, ranks = group[0].quantity, _block_of(group).ranks
    if len(ranks) <= _MOST_RANKS.get(quantity, len(ranks)):
        return [group]
    side = _MOST_RANKS[quantity] // len(quantity.ranks)
    band = {rank: place // side for place, rank in enumerate(ranks)}
    tiles = defaultdict(list)
    for entry in group:
        tiles[frozenset(band[rank] for rank in entry.point[1:])].append(entry)
    return tiles.values()


def _block_of(group: list[Entry]) -> Block:
    first = group[0]
    n, *rest = first.point
    count = len(first.quantity.ranks)
    if first.quantity.arguments:
        return Block(first.quantity, first.family, n, rest[:count], tuple(rest[count:]))
    ranks = sorted({rank for entry in group for rank in entry.point[1:]})
    return Block(first.quantity, first.family, n, ranks)


def _censored_or_excerpt(
    censored: Outcome, block: Block, group: list[Entry], tolerance: Tolerance
) -> Outcome:
    """The better of the two things that coefficients for only some ranks can mean."""
    if censored.unjudged or not all(verdict.right for verdict in censored.verdicts):
        excerpt = _judge_block(replace(block, ranks=range(1, block.n + 1)), group, tolerance)
        if excerpt.badness < censored.badness:
            note = "were taken for part of the complete sample's, which fit better"
            return replace(excerpt, notes=[f"BLUE coefficients for only some ranks {note}."])
    note = "were taken for those of a sample censored to these ranks"
    return replace(censored, notes=[f"BLUE coefficients for only some ranks {note}."])


def _judge_block(block: Block, group: list[Entry], tolerance: Tolerance) -> Outcome:
    bits = bits_for(min(max(map(digits_given, group)), MAX_DIGITS))
    try:
        enclose = Enclosures(block, bits).one
    except ExactWLSError as error:
        return Outcome(unjudged=[(entry.line, str(error)) for entry in group])
    rows = {point: row for row, point in enumerate(block.points())}
    columns = block.quantity.columns
    outcome, evaluator = Outcome(), cache(Evaluator)
    for entry in group:
        index = rows[_ordered(entry)] * len(columns) + columns.index(base_column(entry.column))
        try:
            verdict = _judge_entry(entry, tolerance, partial(enclose, index), bits, evaluator)
            outcome.verdicts.append(verdict)
        except ExactWLSError as error:
            outcome.unjudged.append((entry.line, str(error)))
    return outcome


def _ordered(entry: Entry) -> Point:
    """A covariance may be given below the diagonal."""
    return entry.point if entry.quantity.arguments else (entry.point[0], *sorted(entry.point[1:]))


def _judge_entry(
    entry: Entry,
    tolerance: Tolerance,
    enclose: Callable[[int], list[Number]],
    bits: int,
    evaluator: Callable[[int], Evaluator],
) -> Verdict:
    if digits_given(entry) > MAX_DIGITS:
        raise LimitError(f"an entry can have at most {MAX_DIGITS} digits")
    verdict = refine(enclose, bits, partial(decide, entry, tolerance))[0]
    if not entry.column.endswith(EXACT):
        return verdict
    try:
        error = disagreement(entry.text, enclose, evaluator)
    except NotAClosedFormError:
        return verdict  # wrong, like any cell that holds no number
    size = abs(Fraction(verdict.expected))
    ulps, digits = error_figures(error * (size or 1), size or Fraction(1))
    return replace(verdict, right=error <= AGREEMENT, ulps=ulps, correct_digits=digits)
