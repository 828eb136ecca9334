"""Results depend on the arguments alone: not on mp.dps, threads, earlier calls or gmpy2."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import mpmath
import pytest

from exactwls import fast, reference


def everything(digits):
    """The bits of a result from each route."""
    results = []
    for family in ("weibull", "logistic"):
        results += [
            *reference.moments(family, 30, digits=digits).weight,
            *reference.moments(family, 10**6, [1000], digits=digits).mean,
            *reference.covariance(family, 40, [3, 39], digits=digits),
            *reference.blue(family, 5, digits=digits).scale,
            reference.condition_number(family, 5, digits=digits),
            reference.mgf(family, 9, 4, "-2.5", digits=digits),
            reference.joint_mgf(family, 9, 4, 8, "-2.5", "0.3", digits=digits),
        ]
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
