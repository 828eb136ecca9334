"""Notebooks that derive every formula from definitions, and check each step as they are imported.

Each exports its results as SymPy expressions in the symbols of ``exactwls.derivations.symbols``,
and lists its checked steps in ``proof.steps``. Importing this package runs none of them.
"""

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
    "logistic_covariance",
    "logistic_recurrences",
    "gumbel_products",
    "gumbel_spacings",
)
"""In reading order: a notebook uses only those before it."""
