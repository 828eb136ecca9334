"""The samples of the suite, read from the text files beside this one."""

import csv
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

from exactwls._core import public_in
from exactwls._core.arrays import Floats
from exactwls.families import Family, get_family

LEVELS = ("ordinary", "hard", "extreme")
DIGITS = 25
"""Those of a certified value."""


@public_in("exactwls.suite")
@dataclass(frozen=True, eq=False, repr=False)
class Case:
    """A sample with its certified fit. It prints as its name.

    Each row stands for ``counts`` units that lie between ``lower`` and ``upper``. Equal bounds are
    an exact value, an upper bound of infinity is right-censored, and a lower bound of minus
    infinity, or of 0 in a positive family, is left-censored.
    """

    name: str
    family: str
    level: str
    """``ordinary``, ``hard`` or ``extreme``."""
    purpose: str
    lower: Floats
    upper: Floats
    counts: NDArray[np.int64]
    certified: Mapping[str, str]
    """Correctly rounded decimals, by name. It is empty where no estimate exists."""
    attainable: Mapping[str, int]
    """The digits of each value that survive one float64 rounding of the sample's numbers."""

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<Case {self.name}>"


def cases(family: str | Family | None = None) -> list[Case]:
    """The cases of one family, or all of them. Each call gives new copies.

    >>> case = cases("weibull")[18]
    >>> case.name, case.upper.tolist(), case.counts.tolist()
    ('weibull-fleet-three-failures', [210.0, 480.0, 790.0, inf], [1, 1, 1, 9997])
    >>> case.certified["shape"][:7], case.certified["scale"][:8]
    ('1.18571', '935493.6')
    """
    wanted = None if family is None else get_family(family).name
    samples, certified, attainable = map(_by_case, ("samples", "certified", "attainable"))
    return [
        Case(
            name,
            row["family"],
            row["level"],
            row["purpose"],
            np.array([float(each["lower"]) for each in samples[name]]),
            np.array([float(each["upper"]) for each in samples[name]]),
            np.array([int(each["count"]) for each in samples[name]], np.int64),
            dict(certified.get(name, [{}])[0]),
            {key: int(digits) for key, digits in attainable.get(name, [{}])[0].items()},
        )
        for name, (row,) in _by_case("cases").items()
        if wanted in (None, row["family"])
    ]


def stored(name: str) -> str:
    """The text of a file that ships with the package."""
    return (files("exactwls.suite") / "data" / name).read_text("utf-8")


def stored_rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader(stored(f"{name}.csv").splitlines()))


@cache
def _by_case(name: str) -> dict[str, list[dict[str, str]]]:
    """Each case's rows, without its name and without empty cells."""
    groups = defaultdict(list)
    for row in stored_rows(name):
        groups[row.pop("case")].append({key: cell for key, cell in row.items() if cell})
    return dict(groups)
