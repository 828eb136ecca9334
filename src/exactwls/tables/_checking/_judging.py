"""Judging many entries, with one computation for all that share a block."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial

from exactwls._balls import (
    DOUBLE_DIGITS,
    INFINITY,
    Ball,
    Functions,
    Number,
    bits_for,
    exact_root,
    refine,
)
from exactwls._core import (
    BLUE,
    COVARIANCE,
    MAX_DIGITS,
    DomainError,
    ExactWLSError,
    LimitError,
)
from exactwls._io import track
from exactwls.tables._blocks import Block, Enclosures, Point
from exactwls.tables._checking._entries import Entry
from exactwls.tables._checking._tolerance import Tolerance
from exactwls.tables._checking._verdicts import (
    UNDEFINED,
    Verdict,
    confirm,
    decide,
    digits_given,
    error_figures,
    is_infinite,
    verdict_of_word,
)
from exactwls.tables._closed_forms import (
    AGREEMENT,
    Evaluator,
    NotAClosedFormError,
    disagreement,
)
from exactwls.tables._column_names import EXACT, INFINITE, meaning_of
from exactwls.tables._formats import is_missing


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
    whole = Outcome()
    for entry in _with_zeros_sharpened(list(entries)):
        quantity = entry.quantity
        if entry.setting.shape is not None and _is_undefined(entry):
            whole.verdicts.append(_judge_undefined(entry))
            continue
        shared = entry.point[0] if quantity.listed else entry.point
        groups[entry.family.name, quantity.name, entry.setting, shared].append(entry)
    for group in track([tile for same in groups.values() for tile in _tiles(same)], "check"):
        block = _block_of(group)
        outcome = _judge_block(block, group, tolerance)
        if excerpts and block.quantity == BLUE and len(block.ranks) < block.rank_count:
            outcome = _censored_or_excerpt(outcome, block, group, tolerance)
        whole.verdicts += outcome.verdicts
        whole.unjudged += outcome.unjudged
        whole.notes += outcome.notes
    return whole


def _is_undefined(entry: Entry) -> bool:
    """Whether this is a covariance of x at a rank whose mean is infinite."""
    if entry.quantity != COVARIANCE:
        return False
    try:
        _block_of([entry]).check("reference")
    except ExactWLSError as error:  # any other is reported with the entry's block
        return isinstance(error, DomainError)
    return False


def _judge_undefined(entry: Entry) -> Verdict:
    """The diagonal may also hold the variance, which is infinite there."""
    if entry.point[1] == entry.point[2] and is_infinite(entry):
        return verdict_of_word(entry, INFINITE, right=True)
    return verdict_of_word(entry, UNDEFINED, is_missing(entry.text))


def _with_zeros_sharpened(entries: list[Entry]) -> Iterator[Entry]:
    """Programs print an exact zero as 0 or 0.0, which would pass for any small value.

    So these take the finest decimal place in their column, or are exact if it shows none.
    """
    with_zeros = {entry.column for entry in entries if not entry.value and _is_bare_zero(entry)}
    finest: dict[str, int] = {}
    for entry in entries:
        if entry.column in with_zeros and isinstance(entry.value, Decimal) and entry.value:
            place = int(entry.value.as_tuple().exponent)
            finest[entry.column] = min(place, finest.get(entry.column, place))
    for entry in entries:
        if entry.value or not _is_bare_zero(entry):
            yield entry
        elif entry.column in finest:
            place = min(Decimal(str(entry.value)).adjusted(), finest[entry.column])
            yield replace(entry, value=Decimal((0, (0,), place)))
        else:
            yield replace(entry, value=Fraction(0))


def _is_bare_zero(entry: Entry) -> bool:
    return isinstance(entry.value, Decimal) and not entry.value and entry.value.adjusted() >= -1


def _tiles(group: list[Entry]) -> Iterable[list[Entry]]:
    """The group in parts that each stay within the ranks that one computation can take."""
    quantity, ranks = group[0].quantity, _block_of(group).ranks
    most, _ = quantity.most("ranks", "reference", group[0].family)
    if len(ranks) <= most or quantity == BLUE:  # each coefficient depends on all the ranks
        return [group]
    side = most // len(quantity.ranks)
    band = {rank: place // side for place, rank in enumerate(ranks)}
    tiles = defaultdict(list)
    for entry in group:
        tiles[frozenset(band[rank] for rank in entry.point[1:])].append(entry)
    return tiles.values()


def _block_of(group: list[Entry]) -> Block:
    first = group[0]
    n, *rest = first.point
    count = len(first.quantity.ranks)
    if not first.quantity.listed:
        return Block(
            first.quantity, first.family, n, rest[:count], tuple(rest[count:]), first.setting
        )
    ranks = sorted({rank for point in {entry.point for entry in group} for rank in point[1:]})
    return Block(first.quantity, first.family, n, ranks, (), first.setting)


def _censored_or_excerpt(
    censored: Outcome, block: Block, group: list[Entry], tolerance: Tolerance
) -> Outcome:
    """The better of the two things that coefficients for only some ranks can mean."""
    if censored.unjudged or not all(verdict.right for verdict in censored.verdicts):
        excerpt = _judge_block(
            replace(block, ranks=range(1, block.rank_count + 1)), group, tolerance
        )
        if excerpt.badness < censored.badness:
            note = "were taken for part of the complete sample's, which fit better"
            return replace(excerpt, notes=[f"BLUE coefficients for only some ranks {note}."])
    note = "were taken for those of a sample censored to these ranks"
    return replace(censored, notes=[f"BLUE coefficients for only some ranks {note}."])


def _judge_block(block: Block, group: list[Entry], tolerance: Tolerance) -> Outcome:
    lengths = [digits_given(entry.value) for entry in group]
    most = max((digits for digits in lengths if digits <= MAX_DIGITS), default=DOUBLE_DIGITS)
    bits = bits_for(most)
    try:
        block.check_cost(most)
        enclosures = Enclosures(block, most)
        numbers = refine(enclosures.all, bits, lambda number: number)
    except ExactWLSError as error:
        return Outcome(unjudged=[(entry.line, str(error)) for entry in group])
    width = len(block.quantity.columns)
    starts = {point: row * width for row, point in enumerate(block.points())}
    offsets = {column: _offset(block, column) for column in {entry.column for entry in group}}
    # The first enclosure settles nearly every entry that is a plain number.
    plain = {x for x in offsets if not x.endswith(EXACT) and not meaning_of(x).column.root_of}
    outcome, evaluator = Outcome(), cache(Evaluator)
    for entry, digits in zip(group, lengths, strict=True):
        point = entry.point
        index = starts[point if point in starts else _transposed(point)] + offsets[entry.column]
        verdict = None
        if entry.column in plain and digits <= MAX_DIGITS:
            if digits > DOUBLE_DIGITS and not tolerance.bounds:
                verdict = confirm(entry, numbers[index])
            verdict = verdict or decide(entry, digits, tolerance, numbers[index])
        try:
            outcome.verdicts.append(
                verdict
                or _refined(entry, tolerance, partial(enclosures.one, index), bits, evaluator)
            )
        except ExactWLSError as error:
            outcome.unjudged.append((entry.line, str(error)))
    return outcome


def _offset(block: Block, column: str) -> int:
    kind = meaning_of(column).column
    return block.quantity.columns.index(kind.root_of or kind.name)


def _transposed(point: Point) -> Point:
    """A covariance may be given below the diagonal."""
    return point[0], point[2], point[1]


def _refined(
    entry: Entry,
    tolerance: Tolerance,
    enclose: Callable[[int], list[Number]],
    bits: int,
    evaluator: Callable[[int], Evaluator],
) -> Verdict:
    if (digits := digits_given(entry.value)) > MAX_DIGITS:
        raise LimitError(f"an entry can have at most {MAX_DIGITS} digits")
    if entry.kind.root_of:
        enclose = partial(_square_root, enclose)
    verdict = refine(enclose, bits, partial(decide, entry, digits, tolerance))[0]
    if not entry.column.endswith(EXACT) or verdict.expected == INFINITE:
        return verdict
    if verdict.expected != "0" and not verdict._true:
        raise LimitError("a closed form cannot be judged so far out in a tail")
    try:
        error = disagreement(entry.text, enclose, evaluator)
    except NotAClosedFormError:
        return verdict  # wrong, like any cell that holds no number
    size, unit = (abs(Fraction(verdict.expected)) or Fraction(1)).as_integer_ratio()
    top, bottom = error.as_integer_ratio()
    ulps, correct = error_figures(top * size, bottom * size, bottom * unit)
    return replace(verdict, right=error <= AGREEMENT, ulps=ulps, correct_digits=correct)


def _square_root(enclose: Callable[[int], list[Number]], bits: int) -> list[Number]:
    """Exact where it is rational, since it may then be a rounding tie."""
    (square,) = enclose(bits)
    if square is INFINITY:
        return [square]
    if not isinstance(square, Ball) and (root := exact_root(square, 2)) is not None:
        return [root]
    return [Functions(bits).power(square, Fraction(1, 2))]
