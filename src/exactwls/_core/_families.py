"""The one place that knows the families' names. ``exactwls.families`` is its public face."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction

from exactwls._core._errors import ArgumentError, ArgumentTypeError
from exactwls._core._naming import public_in


@public_in("exactwls.families")
class Law(Enum):
    """The law of the standard variable, before any mirror."""

    GUMBEL = "Gumbel"
    LOGISTIC = "logistic"


@public_in("exactwls.families")
@dataclass(frozen=True)
class Family:
    """A two-parameter family whose standard variable Z is, up to sign, one of the two laws."""

    name: str
    law: Law
    scipy_name: str
    logarithmic: bool = False
    """Z is linear in log x rather than in x."""
    mirrored: bool = False
    """-Z has the law, rather than Z."""

    def __hash__(self) -> int:
        return hash(self.name)  # quicker than all the fields, and each fit looks one up

    @property
    def parameters(self) -> tuple[str, str]:
        """The names of the two parameters."""
        return ("shape", "scale") if self.logarithmic else ("location", "scale")

    @property
    def sign(self) -> int:
        """The factor that takes Z to the law's variable."""
        return -1 if self.mirrored else 1

    @property
    def variable(self) -> str:
        """The variable whose order statistics are tabulated, in words."""
        formula = "shape * log(x/scale)" if self.logarithmic else "(x - location)/scale"
        law = f"standard {self.law.value}"
        if self.law is Law.GUMBEL:
            law += " for the maximum" if self.mirrored else " for the minimum"
        return f"Z = {formula}, {law}"

    def law_rank(self, n: int, r: int) -> int:
        """The rank under the law of this family's rank ``r``."""
        return n + 1 - r if self.mirrored else r

    def is_balanced(self, n: int, ranks: Sequence[int]) -> bool:
        """Whether reversing the sample changes neither the law nor the set of ranks."""
        return self.law is Law.LOGISTIC and set(ranks) == {n + 1 - r for r in ranks}

    def law_pair(
        self, n: int, r: int, s: int, t1: Fraction, t2: Fraction
    ) -> tuple[int, int, Fraction, Fraction]:
        """The arguments of the law's joint MGF that give this family's."""
        return (n + 1 - s, n + 1 - r, -t2, -t1) if self.mirrored else (r, s, t1, t2)


FAMILIES = (
    Family("weibull", Law.GUMBEL, "weibull_min", logarithmic=True),
    Family("loglogistic", Law.LOGISTIC, "fisk", logarithmic=True),
    Family("logistic", Law.LOGISTIC, "logistic"),
    Family("gumbel_min", Law.GUMBEL, "gumbel_l"),
    Family("gumbel_max", Law.GUMBEL, "gumbel_r", mirrored=True),
)
ANY_FAMILY = Family("any family", Law.LOGISTIC, "")
"""It stands in where none was named, for a quantity that is the same in all."""
_BY_NAME = {family.name: family for family in FAMILIES}
_ALIASES = {"log-logistic": "loglogistic", "fisk": "loglogistic"}


def get_family(family: str | Family) -> Family:
    """The family of this name, in any letter case.

    >>> get_family("Fisk").name
    'loglogistic'
    """
    if isinstance(family, Family):
        return family
    allowed = ", ".join(_BY_NAME)
    if not isinstance(family, str):
        raise ArgumentTypeError(f"family must be a name, one of {allowed}; got {family!r}")
    name = family.lower()
    if name == "gumbel":
        raise ArgumentError(f"family {family!r} is ambiguous: use gumbel_min or gumbel_max")
    try:
        return _BY_NAME[_ALIASES.get(name, name)]
    except KeyError:
        raise ArgumentError(f"family must be one of {allowed}; got {family!r}") from None
