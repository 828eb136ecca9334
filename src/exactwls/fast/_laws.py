"""From a family to the module and ranks of its law."""

from collections.abc import Sequence
from types import ModuleType

from exactwls._core import MAX_FAST_MATRIX
from exactwls._core.arrays import Integers
from exactwls.families import Family, Law
from exactwls.fast import _gumbel, _logistic
from exactwls.fast._floats import rank_array

MAX_MATRIX_N = MAX_FAST_MATRIX

_MODULES = {Law.GUMBEL: _gumbel, Law.LOGISTIC: _logistic}


def law_of(family: Family) -> ModuleType:
    return _MODULES[family.law]


def law_ranks(family: Family, n: int, ranks: Sequence[int]) -> Integers:
    array = rank_array(ranks)
    return n + 1 - array if family.mirrored else array
