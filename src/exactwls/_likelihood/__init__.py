"""The likelihood in float64: its terms, its maximum and its confidence bounds.

``estimation`` reports these. ``reference`` only starts from them, and proves what it reports.
"""

from exactwls._likelihood._maximum import free_direction, maximum, rounding_error
from exactwls._likelihood._profile import Aim, Ends, Profile, Targets
from exactwls._likelihood._standard_laws import StandardLaw, standard_law, tail_probabilities
from exactwls._likelihood._sums import NARROWEST, Likelihood, Sums, within_reach

__all__ = [
    "NARROWEST",
    "Aim",
    "Ends",
    "Likelihood",
    "Profile",
    "StandardLaw",
    "Sums",
    "Targets",
    "free_direction",
    "maximum",
    "rounding_error",
    "standard_law",
    "tail_probabilities",
    "within_reach",
]
