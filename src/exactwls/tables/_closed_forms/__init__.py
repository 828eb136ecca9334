"""Closed forms in a table: spelling them, and reading them back."""

from exactwls.tables._closed_forms._agreement import (
    AGREEMENT,
    AGREEMENT_DIGITS,
    check_request,
    closed_forms,
    disagreement,
)
from exactwls.tables._closed_forms._expressions import Evaluator, NotAClosedFormError

__all__ = [
    "AGREEMENT",
    "AGREEMENT_DIGITS",
    "Evaluator",
    "NotAClosedFormError",
    "check_request",
    "closed_forms",
    "disagreement",
]
