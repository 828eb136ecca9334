"""What the notebooks are written and run with: the prover, the runner and the kernel printer."""

from exactwls.derivations.tools import _euler, _running
from exactwls.derivations.tools._basics import Expr, ProofError
from exactwls.derivations.tools._domain import Domain
from exactwls.derivations.tools._evaluation import value_at
from exactwls.derivations.tools._names import named, unfold
from exactwls.derivations.tools._normal_form import rational_form
from exactwls.derivations.tools._proof import Proof
from exactwls.derivations.tools._prover import are_equal
from exactwls.derivations.tools._steps import Standing, Statement, Step

__all__ = [
    "Domain",
    "Expr",
    "Proof",
    "ProofError",
    "Standing",
    "Statement",
    "Step",
    "_euler",
    "_running",
    "are_equal",
    "named",
    "rational_form",
    "unfold",
    "value_at",
]
