"""Choosing a file's format: the one that was named, or else the one that its ending shows."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from exactwls._core import ArgumentError, check_choice


@dataclass(frozen=True)
class Formats:
    """The formats that one kind of output can take."""

    by_ending: Mapping[str, str]
    """An ending of "" gives the format of a name that has none."""
    can_be_named: bool = True

    def check(self, format: object) -> str:
        return check_choice("format", format, list(dict.fromkeys(self.by_ending.values())))

    def choose(self, format: str | None, path: str | os.PathLike[str]) -> str:
        if format is not None:
            return self.check(format)
        ending = Path(path).suffix.lower()
        if ending not in self.by_ending:
            *others, last = filter(None, self.by_ending)
            raise ArgumentError(
                f"the name {os.fspath(path)!r} does not show a format: it must end in "
                f"{', '.join(others)} or {last}"
                + ", unless you give the format"
                * self.can_be_named
            )
        return self.by_ending[ending]
