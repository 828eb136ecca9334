"""Judging a file's listings, and choosing between two things that they can mean."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

from exactwls._core import QUANTILE, DataError
from exactwls.tables._checking._entries import Entry, EntryReader
from exactwls.tables._checking._judging import Outcome, judge
from exactwls.tables._checking._subject import Subject
from exactwls.tables._checking._tolerance import Tolerance
from exactwls.tables._column_names import RANK, meaning_of
from exactwls.tables._layouts import Listing

COARSE_DIGITS = 2
_ROUGH_DIGITS = 0.5  # as even r/(n + 1) is to a median rank


@dataclass(frozen=True)
class Reading:
    listings: list[Listing]
    outcome: Outcome

    @classmethod
    def of(
        cls, listings: list[Listing], subject: Subject, tolerance: Tolerance, percent: bool
    ) -> "Reading":
        readers = [
            EntryReader(each, subject.family, subject.n, subject.setting, percent)
            for each in listings
            if each.values
        ]
        items = [item for reader in readers for item in reader.read()]
        outcome = judge((x for x in items if isinstance(x, Entry)), tolerance, excerpts=True)
        outcome.unjudged += (item for item in items if not isinstance(item, Entry))
        if names := dict.fromkeys(x for reader in readers for x in reader.in_per_cent.values()):
            outcome.notes.append(f"Read and judged in per cent: {', '.join(names)}.")
        return cls(listings, outcome)

    def near_count(self, digits: float) -> int:
        return sum(v.right or v.correct_digits > digits for v in self.outcome.verdicts)

    def is_mostly_near(self, digits: float) -> bool:
        return 2 * self.near_count(digits) > len(self.outcome.verdicts)


Read: TypeAlias = Callable[[list[Listing], Subject], Reading]


def of_x_or_of_z(read: Read, as_x: Reading, subject: Subject) -> Reading:
    """A shape in a file means values of x, unless it only records how Z was simulated."""
    if as_x.is_mostly_near(COARSE_DIGITS):
        return as_x
    plain = [each.without("shape") for each in as_x.listings]
    if subject.setting.shape:
        plain.append(Listing(plain[0].table, {}, [], unchecked=["field 'shape'"]))
        subject = replace(subject, setting=replace(subject.setting, shape=None))
    return max(as_x, read(plain, subject), key=lambda each: each.near_count(COARSE_DIGITS))


def of_z_or_of_f(read: Read, listings: list[Listing], subject: Subject) -> Reading:
    """A name such as median or 5% does not say whether it is a quantile of Z or a rank."""
    as_ranks = list(map(_as_ranks, listings))
    if all(a is b for a, b in zip(listings, as_ranks, strict=True)):
        return read(listings, subject)
    of_f = read(as_ranks, subject)
    try:
        of_z = read(listings, subject)
    except DataError:  # Only ranks can do without a family.
        if of_f.is_mostly_near(_ROUGH_DIGITS):
            return of_f
        raise
    return max(of_z, of_f, key=lambda x: (x.near_count(COARSE_DIGITS), x.near_count(_ROUGH_DIGITS)))


def _as_ranks(listing: Listing) -> Listing:
    meanings = {name: meaning_of(name) for name, _ in listing.values}
    vague = [
        name for name, each in meanings.items() if each.quantity == QUANTILE and each.arguments
    ]
    if not vague:
        return listing
    values = [(name + RANK * (name in vague), place) for name, place in listing.values]
    words = f"Taken for ranks, which are quantiles of F: {', '.join(vague)}."
    return replace(listing, values=values, readings=[*listing.readings, words])
