"""Float64 moments of x itself, exp(Z/shape), with a file for each family."""

from exactwls.fast._powers._quantities import covariance, moments

__all__ = ["covariance", "moments"]
