"""The paper's claims as it prints them, with a file for each topic."""

from exactwls.audit._claims import (
    _comparisons,
    _distributions,
    _efficiency,
    _estimator,
    _gumbel,
    _large_sample,
    _logistic,
    _matrix,
    _standard_errors,
)
from exactwls.audit._claims._estimator import INGREDIENTS, REBUILT
from exactwls.audit._records import Claim

__all__ = ["CLAIMS", "INGREDIENTS", "REBUILT"]

_TOPICS = (
    _distributions,
    _logistic,
    _large_sample,
    _gumbel,
    _matrix,
    _estimator,
    _standard_errors,
    _efficiency,
    _comparisons,
)
CLAIMS: dict[str, Claim] = {
    claim.id: claim
    for claim in sorted((c for topic in _TOPICS for c in topic.CLAIMS), key=lambda c: c.section)
}
