"""From a family's arguments to the module and ranks of its law."""

from collections.abc import Sequence
from types import ModuleType

from exactwls._core import Ranks, check_n, check_ranks
from exactwls._core.arrays import Integers
from exactwls.families import Family, Law
from exactwls.fast import _gumbel, _logistic
from exactwls.fast._floats import rank_array

MAX_MATRIX_N = 5000

_MODULES = {Law.GUMBEL: _gumbel, Law.LOGISTIC: _logistic}


def law_of(family: Family) -> ModuleType:
    return _MODULES[family.law]


def law_ranks(family: Family, n: int, ranks: Sequence[int]) -> Integers:
    array = rank_array(ranks)
    return n + 1 - array if family.mirrored else array


def check_matrix(n: int, ranks: Ranks) -> tuple[int, Sequence[int]]:
    n = check_n(n, MAX_MATRIX_N, "for a float64 covariance matrix")
    return n, check_ranks(n, ranks, distinct=True)
