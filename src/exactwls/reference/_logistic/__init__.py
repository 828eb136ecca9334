"""The logistic law under proved bounds, with a file for each method."""

from exactwls.reference._logistic._routes import (
    MAX_JOINT_T,
    MAX_RANKS,
    METHODS,
    covariances,
    joint_mgf,
    mgf,
    moments,
    raw_moment,
)

__all__ = [
    "MAX_JOINT_T",
    "MAX_RANKS",
    "METHODS",
    "covariances",
    "joint_mgf",
    "mgf",
    "moments",
    "raw_moment",
]
