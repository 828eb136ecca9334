"""Quantiles of the standard normal law, which turn a confidence level into a bound."""

from fractions import Fraction
from itertools import count
from statistics import NormalDist

from exactwls._balls import Ball, Functions, TooWideError


def normal_quantile(tail: Fraction, prec: int) -> Ball:
    """The q > 0 beyond which the law has this chance, for 1e-18 < tail < 1/2.

    By the mean value theorem, the interval Newton step holds it if the step stays inside the box.
    """
    centre = Fraction(1, 2) - tail
    lib = Functions(prec + 160 + (centre.denominator // centre.numerator).bit_length())
    q = lib.ball(Fraction(-NormalDist().inv_cdf(float(tail))))
    for _ in range(lib.prec.bit_length()):
        q = (q + (centre - _central(q, lib)) / _density(q, lib)).centre()
    radius = Ball(1, 0, -lib.prec // 2, lib.prec)
    step = (centre - _central(q, lib)) / _density(q.widened(radius), lib)
    if not ((radius - step).is_positive and (radius + step).is_positive):
        raise TooWideError("the interval Newton step leaves its box")
    return Ball.of(q + step, prec)


def _density(q: Ball, lib: Functions) -> Ball:
    return lib.exp(-(q * q + lib.log(2 * lib.pi)) / 2)


def _central(q: Ball, lib: Functions) -> Ball:
    """The chance between 0 and q: the density times the sum of q**(2k + 1)/(1 3 ... (2k + 1))."""
    square, term, total = q * q, q, q
    for odd in count(3, 2):
        term = term * square / odd
        total += term
        # From here each term is less than half the last, so the rest is less than this one.
        if (odd - 2 * square).is_positive and term.magnitude < total.magnitude - lib.prec:
            break
        if not term.mid and not term.rad:
            break
    return _density(q, lib) * total.widened(term)
