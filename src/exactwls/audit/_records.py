"""What a claim is, and what its check returns."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Literal, TypeAlias

from exactwls._core import public_in
from exactwls.audit._lab import Lab

Statement: TypeAlias = tuple[Any, ...]
"""SymPy relations that are asserted together, or the cells of a printed table."""


@public_in("exactwls.audit")
class Verdict(StrEnum):
    """What a check found, in the order of the reports."""

    REFUTED = "refuted"
    UNDECIDED = "undecided"
    PROVED = "proved"
    CONFIRMED = "confirmed"

    @property
    def holds(self) -> bool:
        return self in (Verdict.PROVED, Verdict.CONFIRMED)


@public_in("exactwls.audit")
class Kind(StrEnum):
    """The sort of fault that a refutation shows."""

    FORMULA = "wrong formula or number"
    ARGUMENT = "wrong argument"
    NOTATION = "slip of notation"


@public_in("exactwls.audit")
@dataclass(frozen=True)
class Counterexample:
    """A case in which ``quantity`` is ``actual``, where the paper has ``printed``."""

    where: str
    quantity: str
    printed: str
    actual: str

    def __str__(self) -> str:
        place = f"At {self.where}, " if self.where else "Exactly, "
        return f"{place}{self.quantity} is {self.actual}; the claim has {self.printed}."


@dataclass(frozen=True)
class Outlier:
    """A number in Table 1 or 2 that chance cannot explain."""

    table: int
    n: int
    shape: float
    method: str
    parameter: str
    statistic: str
    printed: float
    expected: float
    expected_error: float
    score: float
    intended: float | None
    standard_error: float | None = None
    """That of a mean over the paper's samples."""


@dataclass(frozen=True)
class Table:
    caption: str
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    marked: frozenset[tuple[int, int]] = frozenset()
    """The row and column of each cell to stress."""


@dataclass(frozen=True)
class Series:
    label: str
    y: tuple[float, ...]
    style: Literal["solid", "dashed", "dots"]


@dataclass(frozen=True)
class Plot:
    caption: str
    x_label: str
    y_label: str
    x: tuple[int, ...]
    series: tuple[Series, ...]
    logarithmic: bool = False


@dataclass(frozen=True)
class Evidence:
    """Prose that was written from computed values, and the values."""

    text: str
    exhibits: tuple[Table | Plot, ...] = ()
    advice: tuple[str, ...] = ()
    """Lines for the summary, on which estimator to choose."""
    credit: str = ""
    """A sentence for the opening of the summary, should the claim hold."""

    def __add__(self, other: "Evidence") -> "Evidence":
        text = f"{self.text} {other.text}".strip()
        exhibits, advice = self.exhibits + other.exhibits, self.advice + other.advice
        return Evidence(text, exhibits, advice, self.credit or other.credit)


@dataclass(frozen=True)
class Amendment:
    """Another statement, shown only if the printed one is refuted and this one holds."""

    statement: Statement
    gist: str
    """The change, short enough for one line of the summary."""
    explanation: str = ""


@dataclass(frozen=True)
class Outcome:
    verdict: Verdict
    evidence: Evidence
    counterexample: Counterexample | None = None
    suggestion: Amendment | None = None
    outliers: tuple[Outlier, ...] = ()
    steps: tuple[str, ...] = ()
    """The steps of the derivations that decided it, each as "notebook.label"."""
    bound: str | None = None


Check: TypeAlias = Callable[[Statement, Lab], Outcome]


@dataclass(frozen=True)
class Claim:
    """One statement of the paper, as printed, and the check that decides it."""

    id: str
    section: str
    title: str
    printed: Statement
    check: Check
    assumptions: str
    remark: str = ""
    """True whatever the verdict."""
    background: Callable[[Lab], Evidence] | None = None
    """Measurements that bear on the claim, and play no part in its verdict."""
    kind: Kind = Kind.FORMULA
    amendment: Amendment | None = None
    same_slip_as: str | None = None
    """The claim in which the same slip first appears."""
    is_ours: bool = False
    """Whether it is a comparison of our own, which the paper does not make."""
