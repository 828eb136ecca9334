"""What the notebooks are written and run with: the prover, the runner and the kernel printer."""

from exactwls.derivations.tools import _running
from exactwls.derivations.tools._proof import (
    Expr,
    Proof,
    ProofError,
    Step,
    are_equal,
    rational_form,
)

__all__ = ["Expr", "Proof", "ProofError", "Step", "_running", "are_equal", "rational_form"]
