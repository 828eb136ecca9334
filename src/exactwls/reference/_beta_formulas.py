"""The closed forms behind the law of an order statistic. ``w`` is the odds F/(1 - F)."""

from typing import Any


def beta_constant(a: Any, b: Any, lib: Any) -> Any:
    return lib.ball(lib.gamma(a + b)) / lib.gamma(a) / lib.gamma(b)


def binomial_ratio(a: Any, b: Any, k: Any) -> Any:
    return b - 1 - k, a + 1 + k


def beta_series_ratio(a: Any, b: Any, k: Any) -> Any:
    return a + b + k, a + 1 + k


def gumbel_odds(x: Any, lib: Any) -> Any:
    return lib.exp(x) - 1


def gumbel_logit_slope(x: Any, w: Any) -> Any:
    return x * (1 + w) / w


def gumbel_hazard(w: Any, lib: Any) -> Any:
    return lib.log(1 + w)
