"""Bad arguments get the same errors as in the other layers."""

import subprocess
import sys

import pytest
import sympy as sp

from exactwls import ArgumentError, ArgumentTypeError, DomainError, LimitError, reference, symbolic

n, r, t = sp.symbols("n r t")
positive = sp.Symbol("p", positive=True)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("moments", ("gumbel", 3)),
        ("moments", ("weibull", 3, [4])),
        ("moments", ("fisk", 3, [])),
        ("moments", ("fisk", 3, [1.0])),
        ("moments", ("fisk", 3, True)),
        ("moments", ("fisk", 3, "1")),
        ("raw_moment", ("fisk", 3, 0, 1)),
        ("raw_moment", ("fisk", 3, 1, 9)),
        ("mgf", ("fisk", 3, 1, 3)),
        ("mgf", ("weibull", 3, 2, -2)),
        ("mgf", ("gumbel_max", 3, 2, 2)),
        ("mgf", ("fisk", 3, 1, float("nan"))),
        ("mgf", ("fisk", 3, 1, 1j)),
        ("covariance", ("fisk", 3, [1, 1])),
        ("blue", ("weibull", 1)),
        ("blue", ("fisk", 3, [2])),
    ],
)
def test_the_same_error_as_reference(name, arguments):
    errors = []
    for layer in (symbolic, reference):
        with pytest.raises((ArgumentError, ArgumentTypeError)) as caught:
            getattr(layer, name)(*arguments)
        errors.append((caught.type, str(caught.value)))
    assert errors[0] == errors[1]


@pytest.mark.parametrize(
    ("name", "arguments", "error", "message"),
    [
        ("moments", ("weibull", 0), ArgumentError, "n must be"),
        ("moments", ("weibull", True), ArgumentTypeError, "n must be"),
        ("moments", ("fisk", 2.0), ArgumentTypeError, "n must be"),
        ("moments", ("weibull", 101), LimitError, "1 to 100 "),
        ("moments", ("fisk", 1001), LimitError, "1 to 1000 "),
        ("covariance", ("weibull", 21), LimitError, "1 to 20 "),
        ("covariance", ("fisk", 101), LimitError, "1 to 100 "),
        ("blue", ("weibull", 5), LimitError, "at most 4 ranks"),
        ("blue", ("weibull", 11, [1, 2]), LimitError, "1 to 10 "),
        ("blue", ("fisk", 21), LimitError, "1 to 20 "),
        ("mgf", ("weibull", 3, 1, 101), LimitError, "t must be from -100 to 100"),
        ("mgf", ("fisk", n, 1, 10**9), LimitError, "t must be from"),
        ("raw_moment", ("fisk", n, 10**9, 1), LimitError, "r must be"),
        ("moments", ("weibull", n, 1), ArgumentTypeError, "logistic law"),
        ("moments", ("weibull", 3, r), ArgumentTypeError, "logistic law"),
        ("covariance", ("fisk", n, [1]), ArgumentTypeError, "moments and MGF"),
        ("moments", ("fisk", n), ArgumentError, "ranks must be given"),
        ("moments", ("fisk", n, n + 1), ArgumentError, "from 1 to n"),
        ("moments", ("fisk", n, 0), ArgumentError, "each of ranks"),
        ("moments", ("fisk", -positive, 1), ArgumentError, "n must stand for"),
        ("moments", ("fisk", n * 0.5, 1), ArgumentError, "n must stand for"),
        ("mgf", ("fisk", n, 2, -2), DomainError, "-2 < t"),
        ("mgf", ("fisk", n, r, n - r + 1), DomainError, "exists only"),
        ("mgf", ("weibull", 3, 1, -1 - positive), DomainError, "exists only"),
        ("mgf", ("fisk", 3, 1, 0.5 * t), ArgumentError, "no float"),
    ],
)
def test_limits_and_symbols(name, arguments, error, message):
    with pytest.raises(error, match=message):
        getattr(symbolic, name)(*arguments)


def test_a_call_imports_only_the_notebooks_that_it_needs(tmp_path):
    show = "print(*(m for m in sys.modules if hasattr(sys.modules[m], 'proof')))"
    code = f"import sys; from exactwls import symbolic; {show}; symbolic.moments('fisk', 2); {show}"
    output = subprocess.check_output([sys.executable, "-c", code], text=True, cwd=tmp_path)
    before, after = ({m.split(".")[-1] for m in line.split()} for line in output.splitlines())
    assert before == set()
    assert after == {"calculus", "distributions", "order_statistics", "logistic_moments"}
