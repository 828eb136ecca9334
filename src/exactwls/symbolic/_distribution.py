"""The law of one order statistic, exactly: its density, its two tails and its quantiles."""

import sympy as sp

from exactwls._core import (
    CDF,
    PDF,
    POSITION,
    QUANTILE,
    SURVIVAL,
    Case,
    DomainError,
    Law,
    LimitError,
    Quantity,
    Real,
)
from exactwls.derivations.tools import Expr
from exactwls.symbolic._symbols import check_case, is_symbolic

_LONGEST = 10_000  # bits


def pdf(family: str, n: Expr, r: Expr, z: Real, *, shape: Real = None) -> Expr:
    """The density of Z_r at z, r C(n, r) F**(r-1) (1 - F)**(n-r) f, exactly.

    For n up to 1000. Any of n, r and z may be SymPy symbols. With a ``shape``, ``z`` is a value
    x >= 0 of x itself at scale 1.

    >>> pdf("weibull", 2, 1, 1, shape=1)
    2*exp(-2)
    """
    case = _case(PDF, family, n, r, z, shape)
    n, (r,), (z,) = case.n, case.ranks, case.arguments
    if case.shape and z.is_zero:  # Near 0 it is r C(n, r) shape x**(r shape - 1).
        power = r * sp.Rational(case.shape) - 1
        return sp.Piecewise((0, power > 0), (sp.oo, power < 0), (sp.binomial(n, r), True))
    below, above, density = _parent(case)
    return r * sp.binomial(n, r) * below ** (r - 1) * above ** (n - r) * density


def cdf(family: str, n: Expr, r: Expr, z: Real, *, shape: Real = None) -> Expr:
    """P(Z_r <= z), the sum over j >= r of C(n, j) F**j (1 - F)**(n-j), with ``pdf``'s arguments.

    Where a symbol leaves the number of terms open, the sum is a ``sympy.Sum``.

    >>> cdf("logistic", 5, 2, 0)
    13/16
    """
    case = _case(CDF, family, n, r, z, shape)
    return _binomial_sum(case, case.ranks[0], case.n)


def survival(family: str, n: Expr, r: Expr, z: Real, *, shape: Real = None) -> Expr:
    """P(Z_r > z), the terms with j < r of the sum in ``cdf``.

    >>> survival("weibull", sp.Symbol("n"), 1, 0)
    exp(-n)
    """
    case = _case(SURVIVAL, family, n, r, z, shape)
    return _binomial_sum(case, 0, case.ranks[0] - 1)


def quantile(family: str, n: Expr, r: Expr, p: Real, *, shape: Real = None) -> Expr:
    """The z at which ``cdf`` is p, wherever ``position`` has a closed form.

    With a ``shape``, it is the quantile of x itself.

    >>> quantile("weibull", 3, 2, "1/2")
    log(log(2))
    """
    case = _case(QUANTILE, family, n, r, p, shape)
    level, chosen = _position(case), case.family
    above = level if chosen.mirrored else 1 - level
    growth = level / above if chosen.law is Law.LOGISTIC else -sp.log(above)
    return (
        _power(growth, sp.Rational(1 / case.shape)) if case.shape else chosen.sign * sp.log(growth)
    )


def position(n: Expr, r: Real, p: Real) -> Expr:
    """The p-quantile of F(Z_r), where it has a closed form. It is the same in every family.

    That is at r = 1 and r = n, where n and p may be symbols, and for the median of the middle rank.
    At any other whole rank of n up to 30 it is a root of a polynomial, as a ``sympy.CRootOf``
    unless that is simpler. Anything else raises ``LimitError``.

    >>> position(sp.Symbol("n"), 1, "1/2")
    1 - (1/2)**(1/n)
    >>> position(3, 2, "5/32")
    1/4
    """
    return _position(_case(POSITION, None, n, r, p, None))


def _case(quantity: Quantity, family: str | None, n: Expr, r: Expr, x: Real, shape: Real) -> Case:
    case = check_case(quantity, tuple(Law), family, n, r, x, shape=shape)
    (x,), name = case.arguments, quantity.arguments[0]
    # Whatever is not a symbol is held to the domain and the limits.
    quantity.check("symbolic", family, 1, 1, sp.S.Half if is_symbolic(x) else x, shape=shape)
    if name == "p" and (x.is_nonpositive or (1 - x).is_nonpositive):
        raise DomainError(f"p must lie between 0 and 1, and be neither; got {x}")
    if case.shape and x.is_negative:
        raise DomainError(f"with a shape, z is a value of x, which must not be negative; got {x}")
    return case


def _parent(case: Case) -> tuple[Expr, Expr, Expr]:
    """F, 1 - F and the density of one observation."""
    (z,), family = case.arguments, case.family
    if case.shape:
        shape = sp.Rational(case.shape)
        growth, slope = z**shape, shape * z ** (shape - 1)
    else:
        growth = slope = sp.exp(family.sign * z)
    if family.law is Law.LOGISTIC:
        return growth / (1 + growth), 1 / (1 + growth), slope / (1 + growth) ** 2
    tails = 1 - sp.exp(-growth), sp.exp(-growth)
    return *tails[:: family.sign], slope * sp.exp(-growth)


def _binomial_sum(case: Case, first: Expr, last: Expr) -> Expr:
    (below, above, _), n = _parent(case), case.n

    def term(j: Expr) -> Expr:
        return sp.binomial(n, j) * below**j * above ** (n - j)

    if is_symbolic(count := sp.expand(last - first + 1)):
        j = sp.Dummy("j", integer=True)
        return sp.Sum(term(j), (j, first, last))
    return sp.Add(*(term(first + k) for k in range(count)))


def _position(case: Case) -> Expr:
    n, r, (p,) = sp.sympify(case.n), sp.sympify(case.ranks[0]), case.arguments
    if r == 1:
        return 1 - (1 - p) ** (1 / n)
    if r == n:
        return p ** (1 / n)
    if 2 * p == 1 and sp.expand(2 * r - n) == 1:
        return p
    if any(map(is_symbolic, (n, r, p))):
        raise LimitError(
            "with a symbol, a quantile has a closed form only at r = 1, at r = n, and for the "
            "median of the middle rank"
        )
    x = sp.Symbol("x")
    tail = sum(sp.binomial(n, j) * x**j * (1 - x) ** (n - j) for j in range(r, n + 1))
    polynomial = sp.Poly(tail - p, x)
    return sp.rootof(polynomial, polynomial.count_roots(sup=0))  # It rises from 0 to 1.


def _power(base: Expr, exponent: Expr) -> Expr:
    """SymPy clears a root from a denominator, and would take minutes to factor a long result."""
    if base.is_Rational and exponent.is_Rational and base.q.bit_length() * exponent.q > _LONGEST:
        return sp.Pow(base, exponent, evaluate=False)
    return base**exponent
