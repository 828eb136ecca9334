"""Real numbers under proved bounds: arithmetic, functions, matrices, precision and rounding."""

from exactwls._balls import _elementary, _linear
from exactwls._balls._ball import Ball, Number, TooWideError
from exactwls._balls._decimals import brought_near, is_far, text_of, to_text, with_ties
from exactwls._balls._lossless import lossless
from exactwls._balls._precision import (
    INFINITY,
    Computation,
    Mpf,
    bits_for,
    first_attempt,
    refine,
    to_mpf,
)
from exactwls._balls._rounding import (
    DOUBLE_DIGITS,
    decimal_text,
    ends,
    nearest_double,
    rounded,
    scaled_ends,
    scaled_text,
    terminating_text,
    to_double,
)
from exactwls._balls._special import Functions, exact_root

__all__ = [
    "DOUBLE_DIGITS",
    "INFINITY",
    "Ball",
    "Computation",
    "Functions",
    "Mpf",
    "Number",
    "TooWideError",
    "_elementary",
    "_linear",
    "bits_for",
    "brought_near",
    "decimal_text",
    "ends",
    "exact_root",
    "first_attempt",
    "is_far",
    "lossless",
    "nearest_double",
    "refine",
    "rounded",
    "scaled_ends",
    "scaled_text",
    "terminating_text",
    "text_of",
    "to_double",
    "to_mpf",
    "to_text",
    "with_ties",
]
