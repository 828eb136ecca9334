"""The logistic law under proved bounds, with a file for each method."""

from exactwls.reference._logistic._powers import power_covariance_route, power_moments_route
from exactwls.reference._logistic._routes import (
    METHODS,
    covariance_method,
    covariance_route,
    joint_mgf_method,
    joint_mgf_route,
    mgf_route,
    moments_route,
    raw_moment_route,
)

__all__ = [
    "METHODS",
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
