"""What a derivation records of each step."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal, NamedTuple

import sympy as sp

from exactwls._core import public_in
from exactwls.derivations.tools._basics import Expr
from exactwls.derivations.tools._domain import Domain


@public_in("exactwls.derivations.tools")
class Standing(StrEnum):
    """What a step rests on."""

    DEFINITION = "definition"
    PROVED = "proved"
    CHECKED = "checked"
    NUMERICAL = "numerical"
    ASSUMED = "assumed"


class Statement(NamedTuple):
    """Sides that are joined by one relation. "iff" joins an integral to where it converges."""

    sides: tuple[Expr, ...]
    relation: Literal["=", "<", "<=", ">", ">=", "iff"] = "="

    @property
    def free_symbols(self) -> set[Expr]:
        return set(sp.Tuple(*self.sides).free_symbols)


@public_in("exactwls.derivations.tools")
@dataclass(frozen=True)
class Step:
    """A step that passed its check, or one that is defined or assumed and says so."""

    claim: str
    result: Expr | None
    cases: str | None = None
    """The cases of an exact or numerical check, or None if there is no such restriction."""
    standing: Standing = Standing.PROVED
    statements: tuple[Statement, ...] = ()
    domain: Domain = field(default_factory=Domain)
    why: str = ""
    label: str = ""
    """A name to refer to it by, which stays when its number changes."""
    routine: bool = False
    notebook: str = field(default="", compare=False)
    position: int = 0
    written: Mapping[Expr, str] = field(default_factory=dict, compare=False, repr=False)
    """The LaTeX of symbols that are not shown under their own names."""

    def _repr_markdown_(self) -> str:
        """How Jupyter displays it."""
        from exactwls.derivations.book import References, step_markdown

        return str(step_markdown(self, References()))
