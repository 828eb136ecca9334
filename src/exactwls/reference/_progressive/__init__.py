"""Moments under progressive censoring, under proved bounds."""

from exactwls.reference._progressive._mixture import GUARD, MOMENTS_METHOD, moments
from exactwls.reference._progressive._partial_fractions import (
    COVARIANCE_METHOD,
    covariances,
)

__all__ = [
    "COVARIANCE_METHOD",
    "GUARD",
    "MOMENTS_METHOD",
    "covariances",
    "moments",
]
