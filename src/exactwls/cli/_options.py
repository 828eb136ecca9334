"""Options that several commands share."""

import argparse
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeAlias

from exactwls.families import FAMILIES

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

FAMILY_HELP = ", ".join(family.name for family in FAMILIES)
MAX_LISTED = 100_000
REMOVALS_HELP = "units withdrawn at each failure, such as 0,0,3,0,5; 0*9 stands for nine zeros"


def integer_list(text: str) -> list[int]:
    """Parse ``15``, ``2..50`` or ``15,25,50``, for argparse."""
    spans = []
    for part in text.split(","):
        match = re.fullmatch(r"\s*(-?[0-9]{1,18})(?:\.\.([0-9]{1,18}))?\s*", part)
        if not match:
            raise argparse.ArgumentTypeError(
                f"expected integers such as 15, 2..50 or 15,25,50; got {text!r}"
            )
        span = range(int(match[1]), int(match[2] or match[1]) + 1)
        if not span:
            raise argparse.ArgumentTypeError(f"the range {part.strip()} is empty: it must ascend")
        spans.append(span)
    if sum(map(len, spans)) > MAX_LISTED:
        raise argparse.ArgumentTypeError(f"at most {MAX_LISTED} values can be listed; got {text!r}")
    return [value for span in spans for value in span]


def removals_list(text: str) -> list[int]:
    """Parse ``0,0,3,0,5``, or ``0*2,3,0,5`` with a repeat, for argparse."""
    removals: list[int] = []
    for part in re.split(r"\s*,\s*|\s+", text.strip()):
        match = re.fullmatch(r"([0-9]{1,18})(?:\*([0-9]{1,18}))?", part)
        if not match:
            raise argparse.ArgumentTypeError(
                "expected the number of units withdrawn at each failure, such as 0,0,3,0,5; "
                f"got {text!r}"
            )
        repeats = int(match[2] or 1)
        if len(removals) + repeats > MAX_LISTED:
            raise argparse.ArgumentTypeError(f"at most {MAX_LISTED} values can be listed")
        removals += [int(match[1])] * repeats
    return removals


def name_pairs(text: str) -> dict[str, str]:
    """Parse ``r=i,location=a``, for argparse."""
    pairs = [part.partition("=") for part in text.split(",")]
    mapping = {ours.strip().lower(): theirs.strip() for ours, equals, theirs in pairs if equals}
    if len(mapping) < len(pairs):
        raise argparse.ArgumentTypeError(
            f"expected pairs such as r=i,location=a, each of our names once; got {text!r}"
        )
    return mapping


@contextmanager
def keeping_abbreviations(parser: argparse.ArgumentParser) -> Iterator[list[str]]:
    """Flags that are added inside leave the others' abbreviations working. It lists their names."""
    flags = parser._option_string_actions
    before, added = dict(flags), list[str]()
    yield added
    new = [flag for flag in flags if flag not in before]
    added += dict.fromkeys(flags[flag].dest for flag in new)
    for short in {flag[:end] for flag in new for end in range(3, len(flag))} - flags.keys():
        meanings = [action for flag, action in before.items() if flag.startswith(short)]
        if len(meanings) == 1:
            flags[short] = meanings[0]
