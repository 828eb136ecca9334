"""The Gumbel law under proved bounds, with a file for each method."""

from exactwls.reference._gumbel._differences import KERNEL_ERROR, ProductKernel
from exactwls.reference._gumbel._routes import (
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
    "KERNEL_ERROR",
    "MAX_JOINT_T",
    "MAX_RANKS",
    "METHODS",
    "ProductKernel",
    "covariances",
    "joint_mgf",
    "mgf",
    "moments",
    "raw_moment",
]
