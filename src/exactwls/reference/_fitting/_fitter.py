"""Fitting a sample, taken exactly, to any precision."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from exactwls._balls import first_attempt, lossless, to_mpf, to_text
from exactwls._core import (
    ArgumentError,
    LimitError,
    Real,
    brief,
    check_digits,
    method_fields,
    method_key,
)
from exactwls._core.arrays import (
    Observations,
    Values,
    as_sequence,
    bound_or_real,
    check_estimate,
    check_fixed,
    check_method,
    paired,
    usable_rows,
    warn_if_biased,
    warn_of_late_survivors,
)
from exactwls.families import Family, get_family
from exactwls.reference._fitting._exact_fit import SPARE_DIGITS, ExactFit
from exactwls.reference._fitting._solution import MAX_FAILURES, Problem

MAX_ROWS = 500_000


def fit(
    data: Iterable[Real],
    family: str,
    method: str = "wls",
    *,
    censored: Iterable[Any] | None = None,
    counts: Iterable[Any] | None = None,
    digits: int = 50,
    upper: Iterable[Real] | None = None,
    fixed: Mapping[str, Real] | None = None,
    positions: str = "benard",
    regress: str = "x",
) -> ExactFit:
    """The estimates of ``exactwls.fit``, each within 10**-digits relative under a proved bound.

    ``wls`` minimises the sum of (E[Z_r] - b y_r - c)**2 / Var(Z_r), with y the ordered x or log x
    (paper, equation 5). ``ml`` is enclosed by an interval Newton step. The data are taken exactly,
    so give decimals as strings. ``upper``, ``fixed``, ``positions`` and ``regress`` are as in
    ``exactwls.fit``.

    ``ml`` takes up to 500,000 rows that hold up to 10**12 units, and refuses what would take over
    two minutes. A regression takes 100,000 rows and as many failures, with the limits of
    ``moments``, or of ``covariance`` for ``gls`` and ``blue``, under the sample's censoring.

    >>> fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull", "ml", digits=15).printed["shape"]
    '1.86549050050449'
    >>> fit(["-2.5", "-1", "1", "2.5"], "logistic").location
    mpf('0.0')
    """
    chosen, method, digits = get_family(family), check_method(method), check_digits(digits)
    key = method_key(method, positions, regress)
    held = check_fixed(fixed, chosen, method)
    seen = _observe(data, upper, censored, counts, chosen, method)
    check_estimate(seen, chosen, method, held)
    problem = Problem(chosen, key, seen, held, digits)

    def enclose(bits: int) -> list[Any]:
        return problem.solution(bits).parameters()

    first, second = map(lossless, to_mpf(enclose, digits + SPARE_DIGITS))
    texts = tuple(to_text(enclose, digits, problem.inputs, SPARE_DIGITS))
    if method != "ml" and len(seen.groups) > 1:
        late, units = problem.sample.last_and_later()
        z = problem.solution(first_attempt(digits)).standardised(late.tolist())
        warn_of_late_survivors(chosen, method, z, units)
    warn_if_biased(method)
    return ExactFit(
        family=chosen.name,
        **method_fields(key),
        **seen.tally,
        fixed=held.name if held else None,
        _values=(first, second),
        digits=digits,
        _texts=texts,
        _problem=problem,
    )


def _observe(
    data: object, upper: object, censored: object, counts: object, family: Family, method: str
) -> Observations:
    items = as_sequence("data", data)
    if getattr(items, "ndim", 1) != 1:
        raise ArgumentError(f"data must hold one sample; got the shape {items.shape}")
    if len(items) > (limit := MAX_ROWS if method == "ml" else MAX_FAILURES):
        raise LimitError(
            f"at most {limit} values can be fitted by {method} at high precision; got {len(items)}"
        )
    tops = None if upper is None else paired("upper", upper, data, len(items), "an upper bound")

    def describe(row: int) -> str:
        top = "" if tops is None else f" and upper[{row}] is {_shown(tops[row])}"
        return f"data[{row}] is {_shown(items[row])}{top}"

    bounds = _exact("data", items), None if tops is None else _exact("upper", tops)
    with np.errstate(invalid="ignore"):
        rows = usable_rows(*bounds, family, describe, data=data, censored=censored, counts=counts)
        return rows.observations()


def _exact(name: str, items: Any) -> Values:
    exact = (bound_or_real(f"{name}[{index}]", item) for index, item in enumerate(items))
    return np.fromiter(exact, object, len(items))


def _shown(item: Real) -> str:
    return brief(item.item() if isinstance(item, np.generic) else item)
