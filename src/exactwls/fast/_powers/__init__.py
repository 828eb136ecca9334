"""Float64 moments of x itself, exp(Z/shape), with a file for each family."""

from exactwls.fast._powers._quantities import checked_shape, covariance, moments

__all__ = ["checked_shape", "covariance", "moments"]
