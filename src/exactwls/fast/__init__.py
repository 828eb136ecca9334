"""Order statistics in NumPy float64.

The algorithms differ from those of ``exactwls.reference`` and nothing is imported from it, so
agreement between the two is evidence. Error bounds here are measured against it, not proved.
"""

from exactwls.fast._asymptotic import asymptotic_covariance, asymptotic_moments, plotting_positions
from exactwls.fast._distribution import cdf, pdf, position, quantile, survival
from exactwls.fast._mgf import joint_mgf, mgf
from exactwls.fast._quantities import blue, covariance, moments
from exactwls.fast._simulation import SimulatedCovariance, simulated_covariance

__all__ = [
    "SimulatedCovariance",
    "asymptotic_covariance",
    "asymptotic_moments",
    "blue",
    "cdf",
    "covariance",
    "joint_mgf",
    "mgf",
    "moments",
    "pdf",
    "plotting_positions",
    "position",
    "quantile",
    "simulated_covariance",
    "survival",
]


_SHARED = ("_asymptotic", "_laws", "_progressive")
"""For the other folders of exactwls only."""
