"""Which order statistics are meant, beyond the family: a censoring scheme, and x in place of Z."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import groupby
from typing import Any

from exactwls._balls import terminating_text
from exactwls._core import DataError, Real, Removals, brief, check_removals, exact_real

_LONGEST_RUN = 5
_NOT_DIGITS = re.compile(r"[\s,;\"'\[\]()]+")


@dataclass(frozen=True)
class Setting:
    removals: tuple[int, ...] | None = None
    shape: Fraction | None = None

    @classmethod
    def of(cls, removals: Removals, shape: Real) -> "Setting":
        return cls(
            None if removals is None else check_removals(removals),
            None if shape is None else exact_real("shape", shape),
        )

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Every entry of a table is sorted by its setting, and a scheme may be long."""
        return hash((self.removals or (), self.shape or 0))

    @property
    def options(self) -> dict[str, Any]:
        """The keywords for a function of any layer."""
        both = {"removals": self.removals, "shape": self.shape}
        return {name: value for name, value in both.items() if value is not None}

    @property
    def failures(self) -> int | None:
        return None if self.removals is None else len(self.removals)

    @property
    def n(self) -> int | None:
        """The sample size that the removals imply."""
        return None if self.removals is None else len(self.removals) + sum(self.removals)

    def fields(self) -> dict[str, str]:
        """As a table records it."""
        fields = {} if self.removals is None else {"removals": ",".join(map(str, self.removals))}
        if self.shape is not None:
            fields["shape"] = terminating_text(self.shape) or str(self.shape)
        return fields

    def flags(self) -> list[str]:
        """As a shell takes it. Long runs are abridged, since a command's length is limited."""
        fields = self.fields()
        runs = [(str(value), len(list(run))) for value, run in groupby(self.removals or ())]
        if any(count > _LONGEST_RUN for _, count in runs):
            parts = (f"{x}*{k}" if k > _LONGEST_RUN else ",".join([x] * k) for x, k in runs)
            fields["removals"] = f"'{','.join(parts)}'"
        return [f"--{name} {text}" for name, text in fields.items()]

    def __str__(self) -> str:
        fields = self.fields()
        if len(scheme := fields.get("removals", "")) > 40:
            scheme = scheme[:40].rpartition(",")[0] + ",..."
        words = [f"x at shape {fields['shape']}"] if self.shape is not None else []
        return " ".join(words + [f"under the removals {scheme}"] * bool(scheme))


COMPLETE_Z = Setting()


def read_setting(texts: Mapping[str, str]) -> Setting:
    """The inverse of ``fields``, in any spelling that a spreadsheet or a list may have left."""
    removals, shape = (texts.get(name, "").strip(" \t,;\"'") for name in ("removals", "shape"))
    counts = [word for word in _NOT_DIGITS.split(removals) if word]
    if not all(re.fullmatch(r"[0-9]{1,9}", word) for word in counts):
        raise DataError(f"the removals must be whole numbers; got {brief(removals)}")
    return Setting.of(list(map(int, counts)) or None, shape.replace(",", ".") or None)
