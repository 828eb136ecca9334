"""A formula keeps its meaning on the way from SymPy to LaTeX, MathML and text."""

import re

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from sympy.parsing.sympy_parser import convert_xor, implicit_multiplication, parse_expr

from exactwls._typesetting import as_text, inline_html, latex, mathml, prose_text
from exactwls.derivations.symbols import j, n, r, s, t, v, w
from exactwls.derivations.tools import named

M, mean = named("M_{#1}(#2)", t, r, t), named(r"\operatorname{E} Z", n)


@pytest.mark.parametrize(
    ("expr", "text"),
    [
        (s - r, "s - r"),
        (-r * (n + 1), "-r (n + 1)"),
        (r * (-n - 1) + 1, "-r (n + 1) + 1"),
        (-3 * r / (2 * n * (s + 1) ** 2), "-3 r/(2 n (s + 1)^2)"),
        (sp.polygamma(1, n - r), "\u03c8'(n - r)"),
        (sp.binomial(n, r) * sp.rf(t, j), "(t)_j (n choose r)"),
        (sp.Integral(v + w, (v, 0, w), (w, 0, 1)), "\u222b_0^1 \u222b_0^w (v + w) dv dw"),
        (sp.Sum(j, (j, 0, n)) ** 2, "(\u2211_(j = 0)^n j)^2"),
        (r * sp.Sum(-j, (j, 0, n)), "r (-\u2211_(j = 0)^n j)"),
        (t / (r - n - 2) ** 3, "-t/(n - r + 2)^3"),
        (mean**2 - mean * t, "(E Z)^2 - t E Z"),
        (sp.Subs(sp.Derivative(M, t, t), t, 0), "M_r''(0)"),
        (sp.Derivative(M.subs(t, -t), t), "(d/dt) M_r(-t)"),
        (sp.Symbol("alpha_hat") < sp.Symbol("x_(r)"), "\u03b1_hat < x_(r)"),
    ],
    ids=str,
)
def test_formulas_are_set_faithfully(expr, text):
    assert as_text(latex(expr)) == text


def combined(parts):
    pairs = st.tuples(parts, parts)
    operations = (sp.Add, sp.Mul, lambda a, b: a - b, lambda a, b: a / b, lambda a, b: a**-2 * b)
    return st.one_of(
        *(pairs.map(lambda pair, f=f: f(*pair)) for f in operations), parts.map(lambda a: a**s)
    )


@given(
    st.recursive(st.sampled_from([n, r, t, sp.S(2), sp.S(-3), sp.S.Half]), combined, max_leaves=8)
)
def test_the_text_reads_back_as_the_same_formula(expr):
    point = {n: 7, r: 11, s: 3, t: sp.Rational(13, 5)}
    if not expr.subs(point).is_finite:
        return
    text = as_text(latex(expr)).replace("\u22c5", "*").replace("\u00b7", "*")
    rules = (
        *sp.parsing.sympy_parser.standard_transformations,
        convert_xor,
        implicit_multiplication,
    )
    read = parse_expr(text, {str(symbol): symbol for symbol in point}, rules)
    assert read.subs(point) == expr.subs(point), text


def test_mathml_keeps_the_sides_of_a_fraction():
    fraction = re.search("<mfrac>(.*)</mfrac>", mathml(latex(-3 * r / (2 * n))))[1]
    assert re.sub(r"<.*?>", "", fraction.replace("</mrow><mrow>", "/", 1)) == "3r/2n"


def test_primes_stand_beside_their_letter():
    assert re.sub(r"</?(math|mrow|mi)>", "", mathml("M_{r}''")) == "<msub>Mr</msub>\u2032\u2032"


def test_an_unknown_command_is_an_error():
    with pytest.raises(ValueError, match="cannot be typeset"):
        mathml(r"\nosuchcommand x")


def test_prose_stays_prose():
    assert inline_html("<b> & $a < b$").startswith("&lt;b&gt; &amp; <span")
    assert (
        prose_text("one $a + b$\ntwo\n\n- item goes on", 9) == "one a + b\ntwo\n\n- item\n  goes on"
    )
