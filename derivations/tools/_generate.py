"""Print the reference layer's kernels from the notebooks.

``python -m exactwls.derivations.tools._generate`` shows how the kernels in use differ from what the
notebooks now give, and fails if they do. ``--accept`` replaces them.
"""

import argparse
import difflib
import sys
from collections.abc import Sequence
from pathlib import Path

import sympy as sp

import exactwls
from exactwls._io import replacing
from exactwls.derivations import (
    distributions,
    gumbel_moments,
    gumbel_products,
    large_sample,
    least_squares,
    logistic_joint_mgf,
    logistic_moments,
    logistic_recurrences,
    loglogistic_moments,
    order_statistics,
    series_forms,
    series_tail,
)
from exactwls.derivations.symbols import j, k, n, order, p, r, s, t, t1, t2, u
from exactwls.derivations.tools._printer import Kernel, function, lib

TARGET = Path(exactwls.__file__).parent / "reference" / "_kernels.py"
ACCEPT = "python -m exactwls.derivations.tools._generate --accept"

_HEADER = f'''"""Closed forms printed from the derivations. Do not edit; change a notebook, then run

    {ACCEPT}

Arguments are int, Fraction or Ball, and no float ever arises. ``lib`` has the special functions.
"""

# fmt: off

import math
from fractions import Fraction
from typing import Any


def _ratio(top: Any, bottom: Any) -> Any:
    if isinstance(top, int) and isinstance(bottom, int):
        return Fraction(top, bottom)
    return top / bottom
'''

_pole = sp.Symbol("j", integer=True, positive=True)
_pair = (n, r, s, t1, t2)
_fit, _tail, _steps = least_squares, series_tail, logistic_recurrences
_errors = _fit.blue_covariance
_orders = range(1, len(gumbel_moments.log_integrals))

KERNELS: dict[str, Kernel] = {
    "order_statistic_constant": Kernel("1/B(r, n - r + 1).", (n, r), order_statistics.constant),
    "logistic_cumulant": Kernel(
        "A cumulant of Z_r.", (n, r, order, lib), logistic_moments.cumulant
    ),
    "logistic_mgf": Kernel("E exp(t Z_r).", (n, r, t, lib), logistic_moments.mgf),
    **{
        f"_log_integral_{m}": Kernel(
            f"The integral of log(y)**{m} exp(-k y) over y > 0.",
            (k, lib),
            gumbel_moments.log_integrals[m],
        )
        for m in _orders
    },
    "gumbel_mgf_term": Kernel(
        "The integral of y**t exp(-k y) over y > 0, continued in t.",
        (k, t, lib),
        gumbel_moments.mgf_term,
    ),
    "gumbel_mgf_pole_term": Kernel(
        "What that term adds to the alternating sum at t = -j.",
        (k, _pole, lib),
        gumbel_moments.mgf_pole_term.subs(order, _pole),
    ),
    "gumbel_product_kernel": Kernel(
        "The integral of log(x) log(y) exp(-(k - u) x - u y) over 0 < x < y.",
        (k, u, lib),
        gumbel_products.kernel.subs(gumbel_products.upper, u),
    ),
    "gumbel_quantile": Kernel("The z with F(z) = p.", (p, lib), distributions.gumbel_quantile),
    "logistic_quantile": Kernel("The z with F(z) = p.", (p, lib), distributions.logistic_quantile),
    "gumbel_asymptotic_variance": Kernel(
        "The large-sample variance at the level p.",
        (n, p, lib),
        large_sample.gumbel_variance,
    ),
    "logistic_asymptotic_variance": Kernel(
        "The large-sample variance at the level p.",
        (n, p, lib),
        large_sample.logistic_variance,
    ),
    "wls_line": Kernel(
        "The intercept and slope, from the weighted sums of 1, x, y, x**2 and x y.",
        (_fit.sw, _fit.sx, _fit.sy, _fit.sxx, _fit.sxy),
        (_fit.intercept, _fit.slope),
    ),
    "blue_covariance": Kernel(
        "Var(location), the covariance and Var(scale), from the entries of X' S^-1 X.",
        (_fit.s11, _fit.s1m, _fit.smm),
        (_errors[0, 0], _errors[0, 1], _errors[1, 1]),
    ),
    "logistic_joint_mgf_first_term": Kernel(
        "The factor in front of the 3F2.",
        (*_pair, lib),
        logistic_joint_mgf.first_term,
    ),
    "logistic_joint_mgf_parameters": Kernel(
        "a, b, c, d and e of 3F2(a, b, c; d, e; 1).",
        _pair,
        logistic_joint_mgf.parameters,
    ),
    "series_tail_relation": Kernel(
        "The weights of S_j to S_(j+3) in the telescoped tail.",
        (_tail.a, _tail.b, _tail.c, _tail.d, _tail.e, j),
        _tail.newton_weights,
        _tail.node_values,
    ),
    "logistic_overlap_increment": Kernel(
        "(J(r, s + 1) - J(r, s))/S(r, s).",
        (n, r, s),
        _steps.overlap_increment,
    ),
    "logistic_row_step": Kernel(
        "S(r, s + 1) = first + second * S(r, s).", (n, r, s), _steps.row_step
    ),
    "logistic_diagonal_step": Kernel(
        "S(r + 1, r + 1) = first + second * S(r, r).",
        (n, r),
        _steps.diagonal_step,
    ),
    "logistic_diagonal_start": Kernel("S(0, 0).", (n, lib), _steps.diagonal_start),
    "thomae_step": Kernel(
        "The parameters of another form of 3F2(a, b, c; d, e; 1).",
        series_forms.given,
        series_forms.step,
    ),
    "logistic_mgf_step": Kernel(
        "E exp(t Z_(r+1))/E exp(t Z_r).", (n, r, t), loglogistic_moments.mean_step
    ),
    "logistic_product_drift": Kernel(
        "g(s), where P(s + 1) = g(s) P(s) + E(s) and P(s) = E exp(t Z_r + t Z_s).",
        (n, s, t),
        loglogistic_moments.drift,
    ),
    "logistic_product_step": Kernel(
        "E(s) = first * E(s - 1) + second * P(s).",
        (n, r, s, t),
        (loglogistic_moments.kept, loglogistic_moments.gained),
    ),
}


def source() -> str:
    """The text of the generated module."""
    functions = [function(name, kernel) for name, kernel in KERNELS.items()]
    table = "".join(f"    {m}: _log_integral_{m},\n" for m in _orders)
    return "\n\n".join([_HEADER, *functions, f"LOG_INTEGRALS = {{\n{table}}}\n"])


def main(argv: Sequence[str] | None = None, target: Path = TARGET) -> int:
    parser = argparse.ArgumentParser(prog="python -m exactwls.derivations.tools._generate")
    parser.add_argument("--accept", action="store_true", help="replace the kernels in use")
    accept, text = parser.parse_args(argv).accept, source()
    if accept:
        with replacing(target) as stream:
            stream.write(text.encode())
        return 0
    old, new = (part.splitlines(keepends=True) for part in (target.read_text("utf-8"), text))
    difference = "".join(difflib.unified_diff(old, new, target.name, "derived"))
    if difference:
        print(f"{difference}\nTo accept these kernels, run: {ACCEPT}")
    return 1 if difference else 0


if __name__ == "__main__":
    sys.exit(main())
