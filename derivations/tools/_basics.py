"""The tools' one error, and the type of what they work on."""

from typing import Any, TypeAlias

from exactwls._core import ExactWLSError, public_in

Expr: TypeAlias = Any
"""A SymPy object; SymPy has no types to name here."""


@public_in("exactwls.derivations.tools")
class ProofError(ExactWLSError, ArithmeticError):
    """A step of a derivation could not be established."""
