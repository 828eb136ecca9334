"""The error terms under progressive censoring that the rounding after them would hide."""

from unittest.mock import patch

import pytest

from exactwls._balls._ball import Ball
from exactwls.derivations import progressive_censoring as derived
from exactwls.derivations.tools import unfold
from exactwls.families import get_family
from exactwls.reference._progressive import _partial_fractions
from exactwls.reference._progressive._two_failures import product_moments

from oracles import assert_holds
from strategies import DISTINCT_FAMILIES

AT_RISK = [30, 29, 26, 25, 11, 2]


@pytest.mark.parametrize("name", DISTINCT_FAMILIES)
def test_the_product_moments_of_two_failures_hold_their_error(name):
    rough, error, bits = product_moments(get_family(name), AT_RISK, 8)
    sharp, sharp_error, sharp_bits = product_moments(get_family(name), AT_RISK, 200)
    shift = sharp_bits - bits
    for ours, theirs in zip(rough, sharp, strict=True):
        for found, expected in zip(ours, theirs, strict=True):
            assert abs((found << shift) - expected) <= (error << shift) + sharp_error


def test_the_divided_differences_hold_their_error():
    def covariances(prec):
        with patch.object(_partial_fractions, "Ball", lambda *parts: Ball(*parts[:3], 900)):
            family, ranks = get_family("weibull"), range(1, len(AT_RISK) + 1)
            return _partial_fractions.covariances(family, AT_RISK, [(0, 0)] * 6, ranks, prec)

    rough, sharp = covariances(1), covariances(400)
    for (r, s), ball in rough.items():
        if r < s:
            assert_holds(ball, sharp[r, s].midpoint)


def test_the_tuned_logistic_products_against_their_step():
    products, error, bits = product_moments(get_family("logistic"), AT_RISK, 100)
    for later, row in zip(AT_RISK, products, strict=True):
        for earlier, found in zip(AT_RISK, row, strict=False):
            rates = {derived.a: earlier - later, derived.h: later}
            expected = unfold(derived.logistic_product).subs(rates).doit().evalf(60)
            assert abs(int(found) - expected * 2**bits) <= error
