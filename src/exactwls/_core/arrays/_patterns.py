"""The pattern of a right-censored sample: how many units were running at each failure."""

from typing import NamedTuple

import numpy as np

from exactwls._core.arrays._float64 import Integers


class Pattern(NamedTuple):
    """All that the weights of a fit and the law of its estimates depend on. It can be a key."""

    n: int
    failures: int
    packed: bytes = b""
    """The bytes of ``at_risk``; empty where the failures are the first of the n."""

    @classmethod
    def of(cls, n: int, at_risk: Integers) -> "Pattern":
        first = at_risk[-1] == n - len(at_risk) + 1
        return cls(n, len(at_risk), b"" if first else at_risk.astype(np.int64).tobytes())

    @property
    def has_known_ranks(self) -> bool:
        """Whether the failures are the first of n: no censored value lies below one."""
        return not self.packed

    @property
    def at_risk(self) -> Integers:
        """The number of units running just before each failure."""
        if self.has_known_ranks:
            return np.arange(self.n, self.n - self.failures, -1, dtype=np.int64)
        return np.frombuffer(self.packed, np.int64)

    @property
    def running(self) -> int:
        """The number of units at the first failure. Those censored before it only lower n."""
        return self.n if self.has_known_ranks else int(self.at_risk[0])

    @property
    def withdrawn(self) -> Integers:
        """The number censored at each failure, or between it and the next."""
        return -np.diff(self.at_risk, append=0) - 1

    @property
    def removals(self) -> list[int] | None:
        """The scheme for ``running`` units, or None where it is the first ranks of that many."""
        withdrawn = None if self.has_known_ranks else self.withdrawn
        return withdrawn.tolist() if withdrawn is not None and withdrawn[:-1].any() else None
