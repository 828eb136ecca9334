"""The proof kernel: the only code that can make a step, and so the only code that a proof trusts.

Read it in this order. ``_terms`` says what an expression means, ``_domain`` where it is defined and
what sign it has, and ``_algebra`` when it is zero. ``_steps`` has the record of a theorem. The
rules are in ``_logic``, ``_equations`` and ``_analysis``. Each computes its conclusion from earlier
steps, or raises ``ProofError``.
"""

from exactwls.derivations.kernel._analysis import (
    change_variable,
    evaluate,
    linearity,
    nest_variable,
    shift,
    telescope,
)
from exactwls.derivations.kernel._domain import Domain, conditions, is_open, moved, positive
from exactwls.derivations.kernel._equations import (
    Existing,
    algebra,
    chain,
    congruence,
    inequality,
    rewrite,
)
from exactwls.derivations.kernel._logic import (
    cases,
    claims,
    define,
    existence,
    induction,
    instantiate,
    links,
    postulate,
    state,
    sufficiency,
)
from exactwls.derivations.kernel._steps import Premise, Prover, Standing, Statement, Step
from exactwls.derivations.kernel._terms import (
    Binder,
    Dilogarithm,
    Expr,
    Modulus,
    Notation,
    OrderStatistic,
    ProofError,
    Space,
    atoms,
    bind,
    canonical,
    free,
    plain,
    space,
    substitute,
    term,
)

__all__ = [
    "Binder",
    "Dilogarithm",
    "Domain",
    "Existing",
    "Expr",
    "Modulus",
    "Notation",
    "OrderStatistic",
    "Premise",
    "ProofError",
    "Prover",
    "Space",
    "Standing",
    "Statement",
    "Step",
    "algebra",
    "atoms",
    "bind",
    "canonical",
    "cases",
    "chain",
    "change_variable",
    "claims",
    "conditions",
    "congruence",
    "define",
    "evaluate",
    "existence",
    "free",
    "induction",
    "inequality",
    "instantiate",
    "is_open",
    "linearity",
    "links",
    "moved",
    "nest_variable",
    "plain",
    "positive",
    "postulate",
    "rewrite",
    "shift",
    "space",
    "state",
    "substitute",
    "sufficiency",
    "telescope",
    "term",
]
