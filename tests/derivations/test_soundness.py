"""No false identity is accepted: whatever the prover passes, the sceptic finds true.

Each pair is a formula and its image under a rewrite that is right only under some condition. The
arguments are drawn without regard to that condition, so many of the pairs are false.
"""

import sympy as sp
from hypothesis import example, given, settings
from hypothesis import strategies as st
from sympy import beta, binomial, exp, factorial, gamma, log, polygamma, rf

from exactwls.derivations.tools import (
    Domain,
    Proof,
    ProofError,
    Statement,
    Substitution,
    Telescoping,
    are_equal,
    named,
    over,
)

from sceptic import objections

n, r = sp.symbols("n r", integer=True, positive=True)
ell = sp.Symbol("l", integer=True, nonnegative=True)
m = sp.Symbol("m", integer=True)
t = sp.Symbol("t", real=True)
x = sp.Symbol("x", positive=True)

BASES = [sp.S.Zero, n, -n, n - r, ell, -ell, m, t, -t, t + ell, x, -x, sp.S.Half]
REWRITES = [
    lambda a, b, c: (rf(a, b), 0),
    lambda a, b, c: (rf(a, b), rf(c, b)),
    lambda a, b, c: (rf(a, b), gamma(a + b) / gamma(a)),
    lambda a, b, c: (rf(a, b + 1), (a + b) * rf(a, b)),
    lambda a, b, c: (rf(a, b) * rf(a + b, c), rf(a, b + c)),
    lambda a, b, c: (binomial(a, b), 0),
    lambda a, b, c: (binomial(a, b), binomial(a, a - b)),
    lambda a, b, c: (binomial(a, b), binomial(c, b)),
    lambda a, b, c: (binomial(a + 1, b + 1), binomial(a, b) + binomial(a, b + 1)),
    lambda a, b, c: (binomial(a, b) * factorial(b), rf(a - b + 1, b)),
    lambda a, b, c: (beta(a, b), 0),
    lambda a, b, c: ((a + b) * beta(a + 1, b), a * beta(a, b)),
    lambda a, b, c: (1 / gamma(a), c / gamma(a + 1)),
    lambda a, b, c: (polygamma(1, a + 1), polygamma(1, a) - 1 / c**2),
    lambda a, b, c: (log(a * b), log(a) + log(b)),
    lambda a, b, c: ((a * b) ** c, a**c * b**c),
    lambda a, b, c: ((a**2) ** c, a ** (2 * c)),
    lambda a, b, c: (a ** (b + c), a**b),
    lambda a, b, c: (exp(b * log(a)), a**c),
]
arguments = st.builds(sp.Add, st.sampled_from(BASES), st.integers(-3, 3))
domains = st.sampled_from([(), (r <= n,), (r < n,), (t > -1,), (m >= -1,), (t >= -2, t <= -2)])


def accepted_wrongly(sides, where):
    sides = tuple(map(sp.S, sides))
    if not are_equal(*sides, where=where):
        return []
    draws = (objections(Statement(sides), Domain(where), s, must_be_defined=False) for s in (0, 1))
    return [objection for draw in draws for objection in draw]


@settings(max_examples=12 * settings().max_examples)
@given(st.sampled_from(REWRITES), arguments, arguments, arguments, domains)
@example(REWRITES[0], sp.S(-2), ell, ell, ())
@example(REWRITES[1], sp.S(-1), ell, sp.S(-6), ())
@example(REWRITES[6], m, ell, ell, ())
def test_what_is_accepted_is_true(rewrite, a, b, c, where):
    try:
        sides = rewrite(a, b, c)
    except (ValueError, ZeroDivisionError):  # SymPy refuses to build some at a pole
        return
    assert accepted_wrongly(sides, where) == []


def test_the_drawn_pairs_include_false_and_accepted_ones():
    pairs = [tuple(map(sp.S, rewrite(m, ell, m))) for rewrite in REWRITES]
    false = [
        pair for pair in pairs if any("says" in x for x in objections(Statement(pair), Domain()))
    ]
    assert len(false) >= 5
    assert sum(are_equal(*rewrite(x, ell, x)) for rewrite in REWRITES) >= 10


# The same for operators. The bound variables have assumptions that their ranges may break.

j = sp.Symbol("j", integer=True, nonnegative=True)
y = sp.Symbol("y", positive=True)
SIZE = sp.sqrt(named("g", j) ** 2)
OPERATORS = [
    lambda a, b: (sp.Limit((a * y + 1) / (b * y + 2), y, sp.oo), a / b, []),
    lambda a, b: (sp.Limit(a * y / (a * y + b), y, sp.oo), 1, []),
    lambda a, b: (sp.Limit(y / (y + a), y, 0), 0, []),
    lambda a, b: (sp.Sum(SIZE, (j, a, a + 2)), 3 * a + 3, []),
    lambda a, b: (sp.Sum(j + b, (j, 0, a)), sp.Sum(j + b - 1, (j, 1, a + 1)), []),
    lambda a, b: (sp.Sum(j + b, (j, 0, a)), sp.Sum(j, (j, 0, a)) + sp.Sum(b, (j, 0, a)), []),
    lambda a, b: (sp.Sum(2 * j + 1, (j, a, b)), (b + 1) ** 2 - a**2, [Telescoping(j, -(j**2))]),
    lambda a, b: (
        sp.Sum(1 / ((j + b) * (j + b + 1)), (j, 0, a)),
        1 / b - 1 / (a + b + 1),
        [Telescoping(j, 1 / (j + b))],
    ),
    lambda a, b: (
        sp.Integral(exp(-y), (y, a, sp.oo)),
        exp(-b),
        [Substitution(y, y + b, over(y, 0, sp.oo), y - b)],
    ),
    lambda a, b: (sp.Integral(y**a * exp(-b * y), (y, 0, sp.oo)), gamma(a + 1) / b ** (a + 1), []),
]
whole = st.builds(sp.Add, st.sampled_from([sp.S.Zero, n, n - r, ell, m]), st.integers(-2, 2))


def is_proved(sides, reasons, where):
    try:
        Proof("exactwls.derivations.series_forms").equal("", *sides, where=where, by=reasons)
    except ProofError:
        return False
    return True


@settings(max_examples=5 * settings().max_examples)
@given(st.sampled_from(OPERATORS), whole, whole, st.sampled_from([(), (r <= n,), (r < n,)]))
@example(OPERATORS[1], n - r, sp.S.One, (r <= n,))
@example(OPERATORS[3], sp.S.NegativeOne, n, ())
def test_what_the_rules_prove_is_true_and_defined(operator, a, b, where):
    *sides, reasons = operator(a, b)
    if is_proved(sides, reasons, where):
        assert list(objections(Statement(tuple(map(sp.S, sides))), Domain(where))) == []


def test_every_operator_has_a_case_that_is_proved_and_one_that_is_not():
    for operator in OPERATORS:
        cases = (operator(*pair) for pair in ((n, n), (n, n + 1), (m, n - r), (m, m), (-n, -n)))
        assert {is_proved(sides, reasons, ()) for *sides, reasons in cases} == {True, False}
