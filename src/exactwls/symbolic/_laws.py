"""From a family to the module of its law, which holds its formulas."""

from types import ModuleType

from exactwls.families import Family, Law
from exactwls.symbolic import _gumbel, _logistic

_MODULES = {Law.GUMBEL: _gumbel, Law.LOGISTIC: _logistic}


def law_of(family: Family) -> ModuleType:
    return _MODULES[family.law]
