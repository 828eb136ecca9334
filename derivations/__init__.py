"""Notebooks that derive every formula from definitions, and check each step as they are imported.

Each exports its results as SymPy expressions in the symbols of ``exactwls.derivations.symbols``,
and lists its checked steps in ``proof.steps``. Importing this package runs none of them.
"""

import re
from importlib import resources

__all__ = ["NOTEBOOKS", "source", "title"]

NOTEBOOKS = (
    "calculus",
    "distributions",
    "order_statistics",
    "logistic_moments",
    "gumbel_moments",
    "large_sample",
    "least_squares",
    "likelihood",
    "logistic_joint_mgf",
    "series_tail",
    "series_forms",
    "logistic_covariance",
    "logistic_recurrences",
    "gumbel_products",
    "gumbel_spacings",
    "gumbel_trapezoid",
    "weibull_moments",
    "loglogistic_moments",
    "progressive_censoring",
    "any_censoring",
    "sampling_moments",
    "rank_distribution",
)
"""In reading order: a notebook uses only those before it."""


def source(name: str) -> str:
    """The text of a notebook."""
    return resources.files("exactwls.derivations").joinpath(f"{name}.py").read_text("utf-8")


def title(name: str) -> str:
    """The heading that a notebook opens with."""
    return str(re.findall(r"(?m)^# # (.*)", source(name))[0])
