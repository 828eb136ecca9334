"""Closed forms in a table: spelling them, reading them back, and settling ties with them."""

from exactwls.tables._closed_forms._agreement import (
    AGREEMENT,
    AGREEMENT_DIGITS,
    closed_forms,
    disagreement,
)
from exactwls.tables._closed_forms._enclosures import Enclosures
from exactwls.tables._closed_forms._expressions import Evaluator, NotAClosedFormError
from exactwls.tables._closed_forms._symbolic import check_request

__all__ = [
    "AGREEMENT",
    "AGREEMENT_DIGITS",
    "Enclosures",
    "Evaluator",
    "NotAClosedFormError",
    "check_request",
    "closed_forms",
    "disagreement",
]
