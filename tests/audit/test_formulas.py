"""The checks of formulas can fail: each slip in one that holds is refuted."""

from dataclasses import replace
from decimal import Decimal

import pytest
import sympy as sp

from exactwls import fast
from exactwls.audit import Verdict
from exactwls.audit._checks._identities import Identity, Region
from exactwls.audit._claims import INGREDIENTS, REBUILT
from exactwls.audit._findings import CLAIMS, judge
from exactwls.audit._lab import Lab
from exactwls.audit._notation import Digits, E, M, Var, equation, mu_r, u_r
from exactwls.audit._records import Amendment
from exactwls.derivations.symbols import beta, j, n, r, s, t, x
from exactwls.derivations.tools import value_at

LAB = Lab(0)
IDENTITIES = [claim for claim in CLAIMS.values() if isinstance(claim.check, Identity)]


def verdict(name, *statement):
    return CLAIMS[name].check(statement, LAB).verdict


def with_a_term_negated(expr):
    """The last term of the first sum that holds a symbol, outside the name of a quantity."""
    parts = sp.preorder_traversal(expr)
    for part in parts:
        if isinstance(part, sp.core.function.AppliedUndef):
            parts.skip()
        elif part.is_Add and part.free_symbols:
            return expr.xreplace({part: part - 2 * part.as_ordered_terms()[-1]})
    return expr


def slips(expr):
    if expr == 0:
        return {"constant": sp.S.One, "sign": sp.S.NegativeOne}
    found = {"sign": -expr, "constant": 2 * expr}
    if not expr.is_Matrix:
        found["inner sign"] = with_a_term_negated(expr)
        found |= {f"{index} + 1": expr.subs(index, index + 1) for index in (n, r)}
        found["s - 1"] = expr.subs(s, s - 1)
    for digits in expr.atoms(Digits):
        printed = Decimal(digits.name)
        found["last digit"] = expr.subs(digits, Digits(str(printed + 2 * last_place(printed))))
    return {name: slip for name, slip in found.items() if slip != expr}


def last_place(number):
    return Decimal(1).scaleb(number.as_tuple().exponent)


@pytest.mark.parametrize(
    "claim", [each for each in IDENTITIES if not each.check.invariant], ids=lambda claim: claim.id
)
def test_every_slip_is_refuted(claim):
    """In the printed formula if it holds, and otherwise in its correction."""
    statement = claim.amendment.statement if claim.amendment else claim.printed
    assert claim.check(statement, LAB).verdict.holds
    for formula in statement:
        for name, slip in slips(formula.rhs).items():
            outcome = claim.check((equation(formula.lhs, slip),), LAB)
            assert outcome.verdict == "refuted", f"{name}: {formula.lhs} = {slip}"
            assert outcome.counterexample.printed != outcome.counterexample.actual


def test_slips_in_the_residual_laws():
    for formula in CLAIMS["residual-laws"].amendment.statement:
        assert verdict("residual-laws", formula) == "proved"
        for slip in (formula.rhs.subs(t, -t), formula.rhs.subs(n, n + 1).subs(r, r + 1)):
            assert verdict("residual-laws", equation(formula.lhs, slip)) == "refuted"


def test_the_corrected_residual_mgfs_are_centred():
    logistic, weibull = CLAIMS["residual-laws"].amendment.statement
    for formula, family in ((logistic, "loglogistic"), (weibull, "weibull")):
        point = {n: 5, r: 2, t: 0, mu_r: fast.moments(family, 5).mean[1]}
        derivatives = (sp.Derivative(formula.rhs, (t, order)) for order in (1, 2))
        slope, curvature = (float(value_at(each, point)) for each in derivatives)
        expected = [0, fast.moments(family, 5).variance[1]]
        assert [slope, curvature] == pytest.approx(expected, abs=1e-12)
        uncentred = formula.rhs.replace(sp.exp, lambda _: 1)
        assert not verdict("residual-laws", equation(formula.lhs, uncentred)).holds


@pytest.mark.parametrize("name", INGREDIENTS)
def test_a_slip_in_any_ingredient_spoils_the_rebuilt_estimator(name):
    printed = CLAIMS[REBUILT].printed
    for formula in CLAIMS[name].printed:
        # Doubling every weight would rightly change nothing.
        slip = 2 * formula.rhs if formula.rhs.is_Matrix else formula.rhs + sp.Rational(1, 10**20)
        spoilt = [equation(each.lhs, slip) if each == formula else each for each in printed]
        assert verdict(REBUILT, *spoilt) == "refuted"


def test_a_sum_that_stops_one_term_short():
    (formula,) = CLAIMS["weibull-mean"].printed
    short = formula.rhs.replace(sp.Sum, lambda term, _: sp.Sum(term, (j, 1, r - 1)))
    assert verdict("weibull-mean", equation(formula.lhs, short)) == "refuted"


def test_the_joint_integral_with_a_wrong_tilt():
    (formula,) = CLAIMS["joint-mgf-integral"].printed
    for tilt in formula.lhs.args:
        slip = equation(formula.lhs, formula.rhs.subs(tilt, 2 * tilt))
        assert verdict("joint-mgf-integral", slip) == "refuted"


@pytest.mark.parametrize(
    "statement", [(beta > 2, beta > 2), (beta > 1, beta > 3), (beta < 1, beta > 2)], ids=str
)
def test_wrong_conditions(statement):
    assert verdict("loglogistic-moment-existence", *statement) == "refuted"


def test_the_support_needs_each_of_its_bounds():
    (support,) = CLAIMS["eq6-support"].amendment.statement
    assert verdict("eq6-support", support) == "proved"
    for bound in support.args:
        assert verdict("eq6-support", sp.And(*(set(support.args) - {bound}))) == "refuted"


def test_only_two_claims_are_regions():
    """Those are the two tested above."""
    regions = {name for name, claim in CLAIMS.items() if isinstance(claim.check, Region)}
    assert regions == {"loglogistic-moment-existence", "eq6-support"}


def test_agreement_in_small_cases_is_not_a_proof():
    (formula,) = CLAIMS["logistic-mean"].printed
    hidden = formula.rhs + sp.prod(n - size for size in range(1, 30))
    assert verdict("logistic-mean", equation(mu_r, hidden)) == "undecided"


def test_a_decimal_is_never_proved():
    assert verdict("logit-law", equation(Var(sp.Symbol("z", real=True)), Digits("3.29"))) == (
        "confirmed"
    )


def test_the_counterexample_is_the_smallest():
    (formula,) = CLAIMS["logistic-variance"].printed
    late = equation(Var(u_r), formula.rhs + (n - 1) * (n - 2) * (r - 1))
    assert CLAIMS["logistic-variance"].check((late,), LAB).counterexample.where == "n = 3, r = 2"


def test_a_mutated_record_gets_the_derived_correction():
    claim = CLAIMS["eq2"]
    wrong = equation(claim.printed[0].lhs, x / (1 + x))
    finding = judge(replace(claim, printed=(wrong,)), LAB)
    assert (finding.verdict, finding.kind) == ("refuted", "wrong formula or number")
    assert finding.correction == "F(x) = (x/alpha)^beta/((x/alpha)^beta + 1)"


def test_an_amendment_that_fails_is_not_offered():
    wrong = Amendment((equation(M(t), sp.gamma(r + t) / sp.gamma(r)),), "wrong")
    finding = judge(replace(CLAIMS["logistic-mgf"], amendment=wrong), LAB)
    assert "Gamma(n - r - t + 1)" in finding.correction


def test_an_amendment_does_not_decide_the_verdict():
    claim = replace(CLAIMS["logistic-residual-mean"], printed=(equation(E(u_r), 0),))
    finding = judge(claim, LAB)
    assert finding.verdict is Verdict.PROVED
    assert (finding.correction, finding.kind, finding.counterexample) == (None, None, None)
