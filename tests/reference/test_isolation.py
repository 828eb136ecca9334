"""Results depend on the arguments alone: not on mp.dps, threads, earlier calls or gmpy2."""

import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import mpmath
import pytest

from exactwls import fast, reference, symbolic


def everything(digits):
    """The bits of a result from each route."""
    results = []
    for family in ("weibull", "logistic"):
        results += [
            *reference.moments(family, 30, digits=digits).weight,
            *reference.moments(family, 10**6, [1000], digits=digits).mean,
            *reference.covariance(family, 40, [3, 39], digits=digits),
            *reference.blue(family, 5, digits=digits).scale,
            *reference.moments(family, 10**4, range(6000, 6040), digits=digits).mean,
            *reference.covariance(family, 10**6, [1000, 1001], digits=digits),
            reference.condition_number(family, 5, digits=digits),
            reference.mgf(family, 9, 4, "-2.5", digits=digits),
            reference.joint_mgf(family, 9, 4, 8, "-2.5", "0.3", digits=digits),
        ]
    for family in ("weibull", "loglogistic"):
        results.extend(reference.covariance(family, 6, digits=digits, shape="2.5"))
    return [tuple(map(int, value._mpf_)) for value in results]


@pytest.mark.parametrize("dps", [3, 200])
def test_the_callers_precision_is_neither_used_nor_changed(dps):
    expected = everything(40)
    with mpmath.workdps(dps):
        assert everything(40) == expected
        assert mpmath.mp.dps == dps


def test_threads():
    precisions = [10, 90, 25, 60] * 2
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(everything, precisions))
    assert found == [everything(digits) for digits in precisions[:4]] * 2
    assert mpmath.mp.dps == 15


def test_the_same_bits_without_gmpy2():
    script = (
        f"import runpy, mpmath; everything = runpy.run_path({__file__!r})['everything'];"
        "print(mpmath.libmp.BACKEND, everything(40))"
    )
    environment = {**os.environ, "MPMATH_NOGMPY": "1"}
    output = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert output == f"python {everything(40)}\n"


@pytest.mark.parametrize("layer", [reference, fast])
def test_changing_a_result_changes_no_later_one(layer):
    matrix = layer.covariance("weibull", 3)
    before = matrix[0, 1]
    matrix[0, 1] = 0
    assert layer.covariance("weibull", 3)[0, 1] == before != 0


@pytest.mark.parametrize("layer", [symbolic, reference, fast])
def test_results_compare_by_value_and_survive_pickling(layer):
    for function in (layer.moments, layer.blue):
        result = function("logistic", 3)
        assert pickle.loads(pickle.dumps(result)) == result
        assert len({result, function("logistic", 3), function("logistic", 3, [1, 2])}) == 2
    assert isinstance(reference.covariance("logistic", 3), mpmath.matrix)


def test_what_mpmath_prints_is_right_however_few_digits_were_asked_for():
    assert str(reference.moments("weibull", 1, digits=2).mean[0]) == str(-mpmath.euler)
