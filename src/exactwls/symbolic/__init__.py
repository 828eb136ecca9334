"""Order statistics as exact SymPy expressions, taken from the derivations.

A result holds no float, and an exact zero is zero. The first call for a quantity checks the
notebooks that it rests on. For digits use ``exactwls.reference``: these forms cancel heavily.
"""

from exactwls.symbolic._distribution import cdf, pdf, position, quantile, survival
from exactwls.symbolic._quantities import blue, covariance, mgf, moments, raw_moment

__all__ = [
    "blue",
    "cdf",
    "covariance",
    "mgf",
    "moments",
    "pdf",
    "position",
    "quantile",
    "raw_moment",
    "survival",
]
