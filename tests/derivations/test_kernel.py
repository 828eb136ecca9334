"""Each rule of the proof kernel refuses what does not follow."""

import copy
import dataclasses
import pickle
import re
from importlib import resources
from pathlib import Path

import pytest
import sympy as sp
from sympy import Derivative, Integral, Limit, Subs, Sum, exp, log, oo

from exactwls.derivations import book, calculus, kernel
from exactwls.derivations.kernel import Domain, ProofError, Standing, Statement, Step, term
from exactwls.derivations.tools import (
    Proof,
    Substitution,
    Telescoping,
    are_equal,
    named,
    over,
    unfold,
)

x, y, u = sp.symbols("x y u", positive=True)
t, z = sp.symbols("t z", real=True)
n, r = sp.symbols("n r", integer=True, positive=True)
j = sp.Symbol("j", integer=True, nonnegative=True)
SIGNED = (1 + (-1) ** j) ** (n - 1)
DIVERGENT = Integral(1 / x, (x, 0, 1))


@pytest.fixture
def proof():
    """One that, like the book's, must show its sides to be defined."""
    return Proof("exactwls.derivations.series_forms", unit=[u])


@pytest.mark.parametrize(
    ("left", "right", "where"),
    [
        (Limit(y * (n - r) / (y * (n - r) + 1), y, oo), 1, r <= n),
        (Limit(x / (x + t**2), x, 0), 0, ()),
        (Limit(x**t, x, 0), 0, ()),
        (Sum(abs(named("g", j)), (j, -1, 1)), 0, ()),
        (Sum(sp.sqrt(named("g", j) ** 2), (j, -1, 1)), 0, ()),
        (Subs(sp.sqrt(named("g", x) ** 2), x, -1), -1, ()),
        (named("f", sp.sqrt(named("g", x) ** 2)).subs(x, -1), -1, ()),
        (Subs(Derivative(abs(t), t), t, 0), 0, ()),
        (named("f", Sum(j * n, (j, 0, 2))).subs(n, j), 5, ()),
        (abs(named("q", x * t**j + t**j)), x * t**j + t**j, ()),
        ((t + 1) * SIGNED + (-1) ** j, t * SIGNED + SIGNED + 1, ()),
        (Sum(Derivative(sp.sin(sp.pi * t), t), (t, 0, 2)), 0, ()),
        (Sum(Integral(sp.sin(sp.pi * t), (t, 0, 1)), (t, 0, 2)), 0, ()),
        (Limit(sp.polylog(2, -x) / log(x) ** 2, x, oo), 0, ()),
        (Limit(x * sp.gamma(-1 / x), x, 0), 0, ()),
        (Subs(t * z, (t, z), (z, 2)), 2 * z, ()),
        (x, x, [r < n, n < r]),
        (x, x, [x**2 < 1, x > 2]),
        (n, n, [3 * n > 4, 3 * n < 5]),
    ],
    ids=str,
)
def test_what_is_false_or_says_nothing_is_refused(left, right, where):
    assert not are_equal(left, right, where=where)
    with pytest.raises(ProofError):
        Proof().equal("It is not so", left, right, where=where)


def test_the_limit_holds_where_its_leading_term_does_not_vanish():
    assert are_equal(Limit(y * (n - r) / (y * (n - r) + 1), y, oo), 1, where=r < n)


def test_derivatives_at_the_origin_are_told_apart():
    first, second = (Subs(Derivative(named("f", t + 2 * z), v), (t, z), (0, 0)) for v in (t, z))
    assert are_equal(first, 1)
    assert are_equal(second, 2)


def test_a_step_of_the_book_shows_that_its_sides_exist(proof):
    divergent = Integral(1 / x, (x, 0, 1))
    for sides in ((divergent, divergent), (named("q", 1 / t) * (t + t**2), 1 + t)):
        with pytest.raises(ProofError):
            proof.equal("It may not exist", *sides)
    proof.equal("Either both exist or neither", divergent, divergent, if_defined=True, label="weak")
    with pytest.raises(ProofError):
        proof.equal(
            "It cancels", named("I", divergent) - named("J", 2 * divergent) / 2 + divergent, 0
        )


def test_a_step_that_may_be_undefined_cannot_be_cited():
    loose = Proof()
    loose.equal("Where it is defined", (t**2 - 1) / (t - 1), t + 1)
    with pytest.raises(ProofError, match="may be undefined"):
        kernel.instantiate(loose.steps[0], {}, Domain(), None)


def test_only_the_kernel_makes_a_step(proof):
    proof.equal("True", x + x, 2 * x)
    (step,) = proof.steps
    with pytest.raises(ProofError):
        Step("Forged", None)
    with pytest.raises(ProofError):
        dataclasses.replace(step, claim="Forged")
    with pytest.raises(ProofError):
        kernel.postulate([Statement((x, y))], Domain(), Standing.PROVED)
    for copied in (pickle.loads(pickle.dumps(step)), copy.deepcopy(step)):
        assert copied == step
        with pytest.raises(ProofError, match="did not make"):
            kernel.instantiate(copied, {}, Domain(), None)


def test_no_code_outside_the_kernel_concludes():
    root = resources.files("exactwls.derivations")
    folders = [root, root / "tools", root / "book"]
    files = [each for folder in folders for each in folder.iterdir() if each.name.endswith(".py")]
    assert [x.name for x in files if re.search(r"\bconclude\(|_seal", x.read_text("utf-8"))] == []


def test_a_prover_is_not_believed(proof):
    proof.equal("True", x + x, 2 * x)
    proof.define("A name", named("d", 1 / t))
    for wanted, offered in ((Statement((x, y)), 0), (Statement((1 / t, 1 / t)), 1)):
        with pytest.raises(ProofError):
            kernel.state([wanted], Domain(), lambda *_, step=proof.steps[offered]: step)


def test_a_rebinding_must_be_shown_and_keeps_its_conditions(proof):
    name = named("A", Integral(x**t * exp(-x), (x, 0, oo)))
    with pytest.raises(ProofError, match="no step shows"):
        name.standing_for(sp.gamma(t + 1))
    rebound = name.standing_for(proof.equal("Euler's", name, sp.gamma(t + 1), where=t > -1))
    proof.equal("Again", 2 * rebound, 2 * sp.gamma(t + 1), where=t > 0)
    assert proof.steps[-1].rests_on == (calculus.proof["gamma"],)
    with pytest.raises(ProofError):
        proof.equal("Beyond its conditions", rebound, sp.gamma(t + 1), where=[t > -2, t < -1])


def test_what_is_assumed_is_carried_through_every_step(proof):
    unknown = named("S", Sum(1 / (j + 1) ** 3, (j, 0, oo)))
    proof.assume("Given", unknown, 1, why="It is not so.", label="given")
    proof.equal("Twice", 2 * unknown, 2, by=["given"], label="twice")
    proof.equal("Thrice", 3 * unknown, 3, by=["twice"], label="thrice")
    assert proof["thrice"].uses == (proof["twice"],)
    assert proof["thrice"].rests_on == (proof["given"],)


@pytest.mark.parametrize("values", [{x: -y}, {x: t}, {x: 1 / (n - r) ** 2}, {n: x}, {n: n - 1}])
def test_an_instance_must_suit_its_symbols(proof, values):
    proof.at_most("Positive", 0, named("p", n * x))
    with pytest.raises(ProofError):
        kernel.instantiate(proof.steps[0], values, Domain(), lambda *_: proof.steps[0])


def test_induction_needs_its_start_and_its_step(proof):
    total = Integral(u**j, (u, 0, 1))
    proof.at_most("It grows", 1, 2**j, induction=(j, 0), form=(2**j - 1) + 2**j)
    for sides, start in (((2, named("p", 2**j)), 0), ((j, 1), 0), ((total, sp.S.Half), 1)):
        with pytest.raises(ProofError):
            proof.at_most("It is not so", *sides, induction=(j, start))


def test_a_hypothesis_cannot_be_taken_at_the_next_value():
    def cheat(known):
        if not known:
            return lambda wanted, domain: kernel.algebra(*wanted.sides, domain)
        return lambda _, domain: kernel.instantiate(known[0], {j: j + 1}, domain, None)[0]

    with pytest.raises(ProofError, match="fixed"):
        kernel.induction(Statement((j, sp.S.Zero)), Domain(), j, sp.S.Zero, cheat)


def test_telescoping_needs_the_right_primitive_and_convergence(proof):
    finite = Sum(1 / ((j + 1) * (j + 2)), (j, 0, n))
    proof.equal("It telescopes", finite, 1 - 1 / (n + 2), by=[Telescoping(j, 1 / (j + 1))])
    for total, value, primitive in (
        (finite, sp.S.Half - 1 / (n + 3), 1 / (j + 2)),
        (Sum((-1) ** j, (j, 0, oo)), sp.S.Half, (-1) ** j / 2),
        (Sum(1 / ((j - n) * (j - n + 1)), (j, 0, 2 * n)), -1 / n - 1 / (n + 1), 1 / (j - n)),
    ):
        with pytest.raises(ProofError):
            proof.equal("It is not so", total, value, by=[Telescoping(j, primitive)])


def test_a_change_of_variable_must_be_one_to_one_and_onto(proof):
    whole = Integral(exp(x), (x, 0, 1))
    right = Substitution(x, u**2, over(u, 0, 1), sp.sqrt(x))
    proof.equal(
        "Squares", whole, Integral(2 * u * exp(u**2), (u, 0, 1)), if_defined=True, by=[right]
    )
    for value, new, inverse in (
        (u / 2, (u, 0, 1), 2 * x),
        (2 * u, (u, 0, 1), x / 2),
        (z**2, (z, -1, 1), sp.sqrt(x)),
    ):
        changed = Integral(exp(value) * value.diff(new[0]), new)
        reason = Substitution(x, value, over(*new), inverse)
        with pytest.raises(ProofError):
            proof.equal("It is not so", whole, changed, if_defined=True, by=[reason])


def test_linearity_needs_parts_that_exist():
    parts = term(Integral(1 / x + 1, (x, 0, 1)) - Integral(1 / x, (x, 0, 1)))
    for expr in (parts, t * term(Integral(1 / x, (x, 0, 1)))):
        with pytest.raises(ProofError):
            kernel.linearity(expr, [kernel.space("integral", 0, 1)], Domain(), [])


def test_a_theorem_needs_its_premises(proof):
    signed = (x**2 - y**2) / (x**2 + y**2) ** 2  # Its two iterated integrals differ.
    sides = Integral(signed, (x, 0, 1), (y, 0, 1)), Integral(signed, (y, 0, 1), (x, 0, 1))
    tonelli = [proof.cite("calculus.tonelli", z=y)]
    squares = (Integral(signed**2, *each.limits) for each in sides)
    proof.equal("Squared", *squares, if_defined=True, by=tonelli)
    with pytest.raises(ProofError):
        proof.equal("It is not so", *sides, if_defined=True, by=tonelli)
    harmonic = calculus.falling("raabe", 1 / (calculus.ell + 1), Domain())
    with pytest.raises(ProofError):
        proof.exists(
            "It diverges", Sum(1 / (calculus.ell + 1), (calculus.ell, 0, oo)), by=[harmonic]
        )
    across_a_pole = proof.cite("calculus.fundamental", f=-1 / z, G=z**-2, a=-1, b=1)
    with pytest.raises(ProofError):
        proof.equal("It diverges", Integral(z**-2, (z, -1, 1)), -2, by=[across_a_pole])


def test_an_equation_at_one_point_does_not_rewrite_a_derivative(proof):
    size = named("A", Integral(abs(t) * exp(-x), (x, 0, oo)))
    proof.equal("On the right", size, t, where=t >= 0, label="right")
    proof.equal("Inside", Subs(Derivative(size, t), t, 1), 1, by=["right"])
    with pytest.raises(ProofError):
        proof.equal("At the edge", Subs(Derivative(size, t), t, 0), 1, by=["right"])


def test_an_inequality_is_not_an_equation(proof):
    with pytest.raises(ProofError):
        proof.holds("It is negative", named("c", Derivative(log(1 + exp(z)), (z, 2))) < 0)
    proof.holds("It is positive", named("c", Derivative(log(1 + exp(z)), (z, 2))) > 0)


def test_a_step_that_an_earlier_release_pickled_opens_but_proves_nothing():
    step = pickle.loads(Path(__file__).with_name("step-0.2.0.pickle").read_bytes())
    assert (step.label, step.standing, step.rests_on) == ("density", "proved", ())
    assert "f_r(u)" in book.step_text(step, book.References())
    assert unfold(step.statements[0].sides[0]).subs({n: 3, r: 2, u: sp.S.Half}) == sp.Rational(3, 2)
    with pytest.raises(ProofError, match="did not make"):
        kernel.instantiate(step, {}, step.domain, None)


def by_algebra(wanted, domain):
    return kernel.algebra(*wanted.sides, domain)


def nested_induction():
    i = sp.Symbol("i", integer=True, nonnegative=True)

    def outer(known):
        def inner(own):
            if not own:
                return lambda *_: known[0]
            return lambda _, domain: kernel.instantiate(own[0], {j: j + 1}, domain, None)[0]

        def step(_, domain):
            total = kernel.induction(Statement((i + j, sp.S.Zero)), domain, i, sp.S.Zero, inner)
            return kernel.instantiate(total, {i: sp.S.One}, domain, None)[0]

        return step if known else by_algebra

    return kernel.induction(Statement((j, sp.S.Zero)), Domain(), j, sp.S.Zero, outer)


def limit_at_its_own_variable():
    inner = kernel.algebra(abs(t), -t, Domain().within(kernel.positive(-t)))
    return kernel.congruence(
        kernel.bind(abs(t), t, kernel.space("above", 2 * t)), t, inner, Domain()
    )


def function_with_an_assumption():
    f = sp.Function("f", integer=True)
    half = {f: sp.Lambda(t, sp.S.Half)}
    return kernel.instantiate(kernel.algebra(f(j), f(j), Domain()), half, Domain(), None)


MISUSES = [
    nested_induction,
    limit_at_its_own_variable,
    function_with_an_assumption,
    lambda: kernel.state([Statement((sp.S.Zero,), "<")], Domain(), by_algebra),
    lambda: kernel.state(
        [Statement((sp.S.Zero, DIVERGENT), "exists")],
        Domain(),
        lambda *_: kernel.algebra(0, 0, Domain()),
    ),
    lambda: kernel.state(
        [Statement((DIVERGENT - Integral(1 / y, (y, 0, 1)), sp.S.Zero))],
        Domain(),
        lambda *_: kernel.algebra(0, 0, Domain()),
    ),
    lambda: kernel.telescope(
        term(Sum((-1) ** j, (j, 0, n))),
        (even := sp.Symbol("j", even=True)),
        -even,
        Domain(),
        lambda wanted, domain: kernel.algebra(wanted.sides[0], wanted.sides[-1], domain),
    ),
    lambda: kernel.cases(
        Statement((abs(w := sp.Symbol("w")) ** 2, w**2)), Domain(partial=True), w > 0, by_algebra
    ),
    lambda: kernel.algebra(*[sp.MatrixSymbol("X", 2, 2) * log(-x)] * 2, Domain()),
]


@pytest.mark.parametrize("misuse", MISUSES)
def test_a_rule_cannot_be_led_to_a_falsehood(misuse):
    with pytest.raises(ProofError):
        misuse()


def test_a_function_whose_square_is_real_need_not_be(proof):
    squares = [
        proof.cite("calculus.fundamental", f=primitive, G=primitive.diff(z), a=-2, b=-1)
        for primitive in (z, z**2 / 2)
    ]
    schwarz = proof.cite("calculus.schwarz", squares, f=sp.sqrt(z), G=1, mu=over(z, -2, -1))
    with pytest.raises(ProofError):
        proof.exists("It is not real", Integral(sp.sqrt(z), (z, -2, -1)), by=[schwarz])
