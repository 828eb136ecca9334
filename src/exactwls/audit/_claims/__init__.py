"""The paper's claims as it prints them, with a file for each topic."""

from exactwls.audit._claims import (
    _comparisons,
    _distributions,
    _efficiency,
    _gumbel,
    _large_sample,
    _logistic,
    _matrix,
    _procedure,
    _standard_errors,
)
from exactwls.audit._claims._comparisons import TABLES
from exactwls.audit._claims._procedure import INGREDIENTS, REBUILT
from exactwls.audit._records import Claim

__all__ = ["CLAIMS", "INGREDIENTS", "REBUILT", "TABLES"]

_TOPICS = (
    _distributions,
    _logistic,
    _large_sample,
    _gumbel,
    _matrix,
    _procedure,
    _standard_errors,
    _efficiency,
    _comparisons,
)
CLAIMS: dict[str, Claim] = {
    claim.id: claim
    for claim in sorted((c for topic in _TOPICS for c in topic.CLAIMS), key=lambda c: c.section)
}
