"""The language of closed forms: its values against mpmath, and all that it refuses."""

from fractions import Fraction

import mpmath
import pytest
import sympy

from exactwls import PrecisionError
from exactwls._balls._rounding import ends
from exactwls._core._arguments import exact_real
from exactwls.tables import check, table
from exactwls.tables._closed_forms._expressions import Evaluator, NotAClosedFormError
from exactwls.tables._closed_forms._spelling import spell
from exactwls.tables._formats._latex import from_latex, to_latex

FORMS = [
    "-2**2+3*4/5/7-1-2**(-3)",
    "-EulerGamma-log(2)**2+pi**2/6",
    "2**(1/3)*sqrt(3)*sqrt(pi)*gamma(-7/4)/(1+log(3/2))",
    *(f"polylog(2,{x})" for x in ("-40", "-1", "-1/3", "0", "1/2", "9/10", "1")),
]


@pytest.mark.parametrize("form", FORMS)
def test_the_value_is_enclosed(form):
    low, high = ends(Evaluator(200)(form))
    with mpmath.workdps(100):
        true = exact_real("true", mpmath.mpf(sympy.re(sympy.N(form, 100))))
    assert low - Fraction(1, 10**95) <= true <= high + Fraction(1, 10**95)
    assert high - low < 1e-50


@pytest.mark.parametrize("form", FORMS)
def test_latex_reads_back(form):
    assert from_latex(to_latex("mean_exact", form)) == form


@pytest.mark.parametrize(
    "text",
    [
        *("", "1+", "(1", "1)", "1.5", "x", "log", "log(1,2)", "exit()", "pi.real"),
        *("1/0", "log(0)", "log(-pi)", "gamma(-1)", "gamma(pi)", "polylog(3,1/2)", "polylog(2,2)"),
        *("9**9**9", "(9**9999)**9999", "(" * 500 + "1" + ")" * 500),
    ],
    ids=lambda text: text[:20],
)
def test_anything_else_is_refused(text):
    with pytest.raises(NotAClosedFormError):
        Evaluator(100)(text)


def test_verdicts_on_closed_forms(tmp_path):
    forms = ["pi**2/6", "polylog(2,1)", "pi**2/6+1/10**45", "pi**2/7", f"open('{tmp_path}/x','w')"]
    rows = "".join(f'{n},1,"{form}"\n' for n, form in enumerate(forms, 1))
    (path := tmp_path / "forms.csv").write_text("n,r,variance_exact\n" + rows)
    report = check(path, "weibull")
    assert [verdict.right for verdict in report.verdicts] == [True, True, False, False, False]
    assert report.verdicts[2].correct_digits == pytest.approx(45.2, abs=0.1)
    assert list(tmp_path.iterdir()) == [path]


def test_a_title_is_passed_over_and_an_empty_cell_is_wrong(tmp_path):
    (path := tmp_path / "forms.csv").write_text("Title\nn,r,mean,mean_exact\n1,1,,0\n3,2,0,\n")
    assert [verdict.right for verdict in check(path, "logistic").verdicts] == [0, 1, 1, 0]


def test_known_forms():
    rows = table("logistic", 5, [2, 4], quantity="covariance", exact=True).rows()
    assert sympy.sympify(list(rows)[1][-1]) == 2 * sympy.pi**2 - sympy.Rational(695, 36)


def test_integers_longer_than_python_prints():
    text = spell(sympy.pi * 10**5000 / 3 + sympy.Rational(1, 10**5000))
    assert 1.047 < ends(Evaluator(50)(text))[0] / 10**5000 < 1.048


def test_a_form_that_disagrees_is_never_written(monkeypatch):
    monkeypatch.setattr("exactwls.symbolic.mgf", lambda *_: sympy.pi)
    with pytest.raises(PrecisionError, match="disagrees"):
        table("weibull", 2, quantity="mgf", t=1, exact=True).render()
