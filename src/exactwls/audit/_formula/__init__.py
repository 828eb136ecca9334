"""Auditing a user's formula for a moment of the order statistics."""

from exactwls.audit._formula._verdict import formula

__all__ = ["formula"]
