"""Float64 moments under progressive censoring, at a cost that does not depend on n."""

from exactwls.fast._progressive._sweep import covariance_product, cumulative, moments

__all__ = ["covariance_product", "cumulative", "moments"]
