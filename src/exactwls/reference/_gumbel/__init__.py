"""The Gumbel law under proved bounds, with a file for each method."""

from exactwls.reference._gumbel._integrals import KERNEL_ERROR, ProductKernel
from exactwls.reference._gumbel._printed_sums import LOG_INTEGRALS
from exactwls.reference._gumbel._routes import (
    METHODS,
    covariance_method,
    covariance_route,
    joint_mgf_method,
    joint_mgf_route,
    mgf_route,
    moments_route,
    power_covariance_route,
    power_moments_route,
    raw_moment_route,
)

__all__ = [
    "KERNEL_ERROR",
    "LOG_INTEGRALS",
    "METHODS",
    "ProductKernel",
    "covariance_method",
    "covariance_route",
    "joint_mgf_method",
    "joint_mgf_route",
    "mgf_route",
    "moments_route",
    "power_covariance_route",
    "power_moments_route",
    "raw_moment_route",
]
