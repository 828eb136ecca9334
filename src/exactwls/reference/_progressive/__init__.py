"""Moments under progressive censoring, under proved bounds."""

from exactwls.reference._progressive._mixture import GUARD, MAX_N, MOMENTS_METHOD, moments
from exactwls.reference._progressive._partial_fractions import (
    COVARIANCE_METHOD,
    MAX_MATRIX_RANK,
    covariances,
)
from exactwls.reference._progressive._two_failures import largest_n

__all__ = [
    "COVARIANCE_METHOD",
    "GUARD",
    "MAX_MATRIX_RANK",
    "MAX_N",
    "MOMENTS_METHOD",
    "covariances",
    "largest_n",
    "moments",
]
