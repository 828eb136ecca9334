"""Order statistics to any precision, under proved error bounds.

Every result is an mpmath number with a relative error below 10**-digits, for 1 to 2000 digits;
otherwise the call raises. Real arguments are taken exactly. ``mp.dps`` is neither used nor
changed, so raise it before doing arithmetic.

To print digits, pass ``as_text=True``. Each number is then a string, correctly rounded to
``digits`` as in a table, and a matrix is a tuple of rows. A fit has them as ``printed``.
"""

from exactwls.reference._distribution import cdf, pdf, position, quantile, survival
from exactwls.reference._fitting import ExactFit, ExactInterval, fit
from exactwls.reference._quantities import (
    blue,
    condition_number,
    covariance,
    determinant,
    joint_mgf,
    mgf,
    moments,
    raw_moment,
)

__all__ = [
    "ExactFit",
    "ExactInterval",
    "blue",
    "cdf",
    "condition_number",
    "covariance",
    "determinant",
    "fit",
    "joint_mgf",
    "mgf",
    "moments",
    "pdf",
    "position",
    "quantile",
    "raw_moment",
    "survival",
]


_SHARED = ("_computations",)
"""For the other folders of exactwls only."""
