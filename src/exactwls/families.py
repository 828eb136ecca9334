"""The families, their names and their conventions.

There are two laws underneath: the Gumbel law of the minimum (SciPy's ``gumbel_l``) and the
logistic law. A family adds a logarithm or a mirror. Ranks count from 1, ascending.
"""

from exactwls._core import FAMILIES, Family, Law, get_family

__all__ = ["FAMILIES", "Family", "Law", "get_family"]
