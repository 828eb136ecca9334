"""The law of one order statistic: its density, its two tails and its quantiles."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial

from exactwls._balls import INFINITY, Ball, Computation, Functions, Mpf, Number, exact_root
from exactwls._core import CDF, PDF, POSITION, QUANTILE, SURVIVAL, Case, Law, Real, standard_value
from exactwls.reference import _kernels
from exactwls.reference._beta import Beta, is_short
from exactwls.reference._computations import computes, evaluate

_GUARD = 40  # z is below 2**13 in size, and a shape below 2**20.
_TAIL_METHOD = "a binomial sum with a bounded tail"
_ROOT_METHOD = "Newton's method with a bound, on a series for the incomplete beta function"


def pdf(
    family: str,
    n: int,
    r: int,
    z: Real,
    *,
    shape: Real = None,
    digits: int = 50,
    as_text: bool = False,
) -> Mpf:
    """The density of Z_r at z, r C(n, r) F**(r-1) (1 - F)**(n-r) f, within 10**-digits relative.

    For n up to 10**7 and |z| <= 5000. With a ``shape`` from 0.01 to 10**6, ``z`` is a value
    x >= 0 of x itself at scale 1, and the limit is on shape * log(x). At x = 0 the density is
    infinite if r * shape < 1.

    >>> pdf("logistic", 3, 2, 0, digits=5, as_text=True)
    '0.37500'
    """
    return evaluate(_pdf(family, n, r, z, shape), digits, as_text)[0]


def cdf(
    family: str,
    n: int,
    r: int,
    z: Real,
    *,
    shape: Real = None,
    digits: int = 50,
    as_text: bool = False,
) -> Mpf:
    """P(Z_r <= z) within 10**-digits relative, with the arguments of ``pdf``.

    It is the regularised incomplete beta function I(r, n - r + 1) at F(z).

    >>> cdf("weibull", 100, 100, -10, digits=20, as_text=True)
    '5.0644496001962023025e-435'
    """
    return evaluate(_cdf(family, n, r, z, shape), digits, as_text)[0]


def survival(
    family: str,
    n: int,
    r: int,
    z: Real,
    *,
    shape: Real = None,
    digits: int = 50,
    as_text: bool = False,
) -> Mpf:
    """P(Z_r > z) within 10**-digits relative, however small, with the arguments of ``pdf``.

    >>> survival("weibull", 10, 1, 10, shape=2, digits=15, as_text=True)  # exp(-1000)
    '5.07595889754946e-435'
    """
    return evaluate(_survival(family, n, r, z, shape), digits, as_text)[0]


def quantile(
    family: str,
    n: int,
    r: int,
    p: Real,
    *,
    shape: Real = None,
    digits: int = 50,
    as_text: bool = False,
) -> Mpf:
    """The z at which ``cdf`` is p, within 10**-digits relative, for 0 < p < 1 and n up to 10**7.

    With a ``shape``, as in ``pdf``, it is the quantile of x itself.

    >>> quantile("weibull", 1, 1, "0.5", digits=20, as_text=True)  # log log 2
    '-0.36651292058166432701'
    """
    return evaluate(_quantile(family, n, r, p, shape), digits, as_text)[0]


def position(n: int, r: Real, p: Real, *, digits: int = 50, as_text: bool = False) -> Mpf:
    """The p-quantile of F(Z_r), within 10**-digits relative. It is the same in every family.

    At p = 1/2 it is the median rank, and at 0.05 and 0.95 the 5% and 95% ranks. It is the quantile
    of the beta law with the parameters r and n - r + 1, so r may be any number from 1 to n, as
    Johnson's adjusted ranks are. For 0 < p < 1 and n up to 10**7.

    >>> position(38, "6.25", "0.5", digits=20, as_text=True)
    '0.15442385367678988438'
    """
    return evaluate(_position(n, r, p), digits, as_text)[0]


@computes(PDF)
def _pdf(family: str, n: int, r: int, z: Real, shape: Real = None) -> Computation:
    case = PDF.check("reference", family, n, r, z, shape=shape)
    law, (x,) = _beta_of(case), case.arguments

    def density(bits: int) -> Number:
        if case.shape and not x:  # Near 0 it is r C(n, r) shape x**(r shape - 1).
            power = law.a * case.shape - 1
            return 0 if power > 0 else INFINITY if power else math.comb(law.n, int(law.a))
        odds, growth = _odds(case, bits + law.guard)
        value = law.slope(odds, bits)
        if case.family.law is Law.GUMBEL:
            value *= _kernels.gumbel_logit_slope(growth, odds)
        return value * (case.shape / x) if case.shape else value

    return _one_number(density, "the beta density", law.seconds)


@computes(CDF)
def _cdf(family: str, n: int, r: int, z: Real, shape: Real = None) -> Computation:
    return _tail(CDF.check("reference", family, n, r, z, shape=shape), upper=False)


@computes(SURVIVAL)
def _survival(family: str, n: int, r: int, z: Real, shape: Real = None) -> Computation:
    return _tail(SURVIVAL.check("reference", family, n, r, z, shape=shape), upper=True)


def _tail(case: Case, upper: bool) -> Computation:
    law = _beta_of(case)

    def tail(bits: int) -> Number:
        if case.shape and not case.arguments[0]:
            return int(upper)
        odds, _ = _odds(case, bits + law.guard)
        if upper == case.family.mirrored:
            return law.below(odds, bits)
        return law.mirrored.below(Fraction(1) / odds, bits)

    return _one_number(tail, _TAIL_METHOD, law.seconds)


@computes(QUANTILE)
def _quantile(family: str, n: int, r: int, p: Real, shape: Real = None) -> Computation:
    case = QUANTILE.check("reference", family, n, r, p, shape=shape)
    law, (p,) = _beta_of(case), case.arguments

    def value(bits: int) -> Number:
        lib = Functions(bits + _GUARD)
        odds = law.odds_at(1 - p if case.family.mirrored else p, bits + 8)
        growth = _growth_at(case.family.law, odds, lib)
        if case.shape:
            return _power(growth, 1 / case.shape, lib)
        return 0 if growth == 1 else case.family.sign * lib.log(growth)

    return _one_number(value, _ROOT_METHOD, lambda bits: law.seconds(bits, p))


@computes(POSITION)
def _position(n: int, r: Real, p: Real) -> Computation:
    case = POSITION.check("reference", None, n, r, p)
    law, (p,) = _beta_of(case), case.arguments
    return _one_number(partial(law.quantile, p), _ROOT_METHOD, lambda bits: law.seconds(bits, p))


def _one_number(
    value: Callable[[int], Number], method: str, seconds: Callable[[int], float]
) -> Computation:
    """A far tail can lie nearer to a tie than any rule could allow for, so fractions stay exact."""
    return Computation(lambda bits: [value(bits)], method, seconds, inputs=None)


def _beta_of(case: Case) -> Beta:
    """The law of F at the rank, for the family's law before any mirror."""
    r = case.family.law_rank(case.n, case.ranks[0])
    return Beta(r, case.n + 1 - r)


def _odds(case: Case, bits: int) -> tuple[Number, Number]:
    """F/(1 - F) and exp(z), for the family's law before any mirror."""
    (argument,), gumbel = case.arguments, case.family.law is Law.GUMBEL
    # exp(exp(z)) - 1 loses about |z|/log(2) bits on either side of zero.
    lib = Functions(bits + _GUARD + gumbel * math.ceil(1.45 * abs(standard_value(case))))
    if case.shape:
        growth = _power(argument, case.shape, lib)
    else:
        growth = lib.exp(case.family.sign * argument) if argument else 1
    return _kernels.gumbel_odds(growth, lib) if gumbel else growth, growth


def _growth_at(law: Law, odds: Number, lib: Functions) -> Number:
    """exp(z), at the z where F has these odds."""
    if law is Law.LOGISTIC:
        return odds
    wider = Functions(lib.prec - min(0, lib.ball(odds).magnitude))
    return lib.ball(_kernels.gumbel_hazard(wider.ball(odds), wider))


def _power(base: Number, exponent: Fraction, lib: Functions) -> Number:
    """Exact where it is a short fraction."""
    if not isinstance(base, Ball) and (root := exact_root(base, exponent.denominator)):
        length = (root.numerator * root.denominator).bit_length() - 1
        if is_short(length * exponent.numerator, lib.prec):
            return root**exponent.numerator
    return lib.power(base, exponent)
