"""What the notebooks are written and run with. None of it is trusted: see ``kernel``."""

from exactwls.derivations.kernel import (
    Domain,
    Expr,
    Modulus,
    Premise,
    ProofError,
    Standing,
    Statement,
    Step,
)
from exactwls.derivations.tools import _euler, _running
from exactwls.derivations.tools._evaluation import value_at
from exactwls.derivations.tools._guesses import decay
from exactwls.derivations.tools._names import Named, named, unfold
from exactwls.derivations.tools._operators import (
    Against,
    Analytic,
    Entire,
    Hazard,
    Mean,
    Range,
    Running,
    outcome,
    outcomes,
    over,
    uniform,
)
from exactwls.derivations.tools._proof import Kernel, Proof, are_equal, margins, rational_form
from exactwls.derivations.tools._reasons import Substitution, Telescoping

__all__ = [
    "Against",
    "Analytic",
    "Domain",
    "Entire",
    "Expr",
    "Hazard",
    "Kernel",
    "Mean",
    "Modulus",
    "Named",
    "Premise",
    "Proof",
    "ProofError",
    "Range",
    "Running",
    "Standing",
    "Statement",
    "Step",
    "Substitution",
    "Telescoping",
    "_euler",
    "_running",
    "are_equal",
    "decay",
    "margins",
    "named",
    "outcome",
    "outcomes",
    "over",
    "rational_form",
    "unfold",
    "uniform",
    "value_at",
]
