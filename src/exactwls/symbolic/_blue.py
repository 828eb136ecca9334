"""Lloyd's estimators, by solving the bordered system of the notebook ``least_squares``."""

from collections.abc import Sequence

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from exactwls.derivations.tools import Expr


def lloyd(means: Sequence[Expr], covariance: Expr) -> tuple[Expr, Expr]:
    """The coefficients, a row for each rank; and the 2 x 2 covariance of the estimators."""
    size = len(means)
    design = sp.Matrix([[1, mean] for mean in means])
    system = sp.Matrix([[covariance, design], [design.T, sp.zeros(2)]])
    # Expanding products of logarithms would never end, so such entries are solved for by name.
    pi2 = sp.Symbol("pi2")
    entries = [entry.xreplace({sp.pi**2: pi2}) for entry in system]
    opaque = [e for e in dict.fromkeys(entries) if e.has(sp.Function, sp.EulerGamma)]
    names = {entry: sp.Symbol(f"entry{index}") for index, entry in enumerate(opaque)}
    ring = sp.QQ[(pi2, *names.values())]
    named = sp.Matrix(size + 2, size + 2, [names.get(entry, entry) for entry in entries])
    left, right = (
        DomainMatrix.from_Matrix(part).convert_to(ring)
        for part in (named, sp.eye(size + 2)[:, size:])
    )
    # Division and gcds are quick in one variable, and far too slow in a dozen.
    numerators, denominator = left.solve_den(right, method="charpoly" if names else "rref")
    values = {name: entry.xreplace({pi2: sp.pi**2}) for entry, name in names.items()}
    values[pi2] = sp.pi**2

    def quotient(numerator: Expr) -> Expr:
        parts = (numerator, denominator) if names else numerator.cancel(denominator)
        top, bottom = (part.as_expr().xreplace(values) for part in parts)
        return top / bottom

    solution = sp.ImmutableMatrix([list(map(quotient, row)) for row in numerators.to_list()])
    return solution[:size, :], -solution[size:, :]
